//! `limit` and `series`.

use super::Evaluator;
use super::binder::Reach;
use crate::calculus::{Failure, Side};
use crate::caps;
use crate::expr::{Expr, Extended};
use crate::session::command::Choice;
use crate::session::{Error, Misuse};
use crate::syntax::{Call, Name, Scope, Span, Tree};

/// The order below which `series` gives the terms, unless it is told one.
const DEFAULT_ORDER: i32 = 6;

impl Choice for Side {
    const NOUN: &'static str = "a side";

    fn choices() -> impl Iterator<Item = (&'static str, Self)> {
        [("left", Self::Left), ("right", Self::Right)].into_iter()
    }
}

/// Where a statement takes a limit or a series.
pub(in crate::session) struct Passage<'t> {
    pub(in crate::session) variable: &'t str,
    pub(in crate::session) point: &'t Extended,
    pub(in crate::session) side: Side,
    /// Where the point is written.
    pub(in crate::session) span: Span,
}

impl Passage<'_> {
    fn check(&self) -> Result<(), Error> {
        match (self.point, self.side) {
            (Extended::Infinity, Side::Right) | (Extended::NegativeInfinity, Side::Left) => {
                Err(Misuse::BeyondInfinity.at(self.span))
            }
            (Extended::Finite(point), _) if point.variables().contains(&self.variable) => {
                Err(Misuse::MovingPoint(self.variable.to_owned()).at(self.span))
            }
            _ => Ok(()),
        }
    }
}

impl Evaluator<'_> {
    pub(in crate::session) fn limit(
        &mut self,
        expr: &Expr,
        at: &Passage,
    ) -> Result<Extended, Error> {
        at.check()?;
        self.distrust_rules();
        let limit = self.engine().limit(expr, at.variable, at.point, at.side);
        self.found(limit)
    }

    pub(in crate::session) fn series(
        &mut self,
        expr: &Expr,
        at: &Passage,
        order: i32,
    ) -> Result<Expr, Error> {
        at.check()?;
        self.distrust_rules();
        if order.unsigned_abs() > caps::SERIES_ORDER {
            return Err(Misuse::NotAnOrder.at(Span::default()));
        }
        let series = (self.engine()).series(expr, at.variable, at.point, order, at.side);
        self.found(series)
    }

    fn found<T: From<Expr>>(&mut self, outcome: Result<T, Failure>) -> Result<T, Error> {
        if !self.setting.assumptions.is_empty() {
            self.reliance.include_present();
        }
        match outcome {
            Ok(value) => Ok(value),
            Err(Failure::Undefined(cause)) => {
                self.cause.get_or_insert(cause);
                Ok(Expr::undefined().into())
            }
            Err(Failure::Undecided(unproved)) => Err(unproved.into()),
            Err(Failure::Stopped(stop)) => Err(stop.into()),
        }
    }

    /// `limit(expr, x, a[, side])`.
    pub(in crate::session) fn written_limit(&mut self, given: &[Tree]) -> Result<Extended, Error> {
        let (name, point) = (self.variable(&given[1])?, self.point(&given[2])?);
        let side = given.get(3).map_or(Ok(Side::Both), Side::read)?;
        let (mut limit, span) = (Extended::Infinity, given[2].span);
        self.binding(
            &[(name, Reach::Anywhere)],
            &given[0],
            |scope, body, symbols| {
                let (variable, point) = (symbols[0].0.as_str(), &point);
                limit = scope.limit(
                    &body,
                    &Passage {
                        variable,
                        point,
                        side,
                        span,
                    },
                )?;
                Ok(body)
            },
        )?;
        Ok(limit)
    }

    /// A limit inside an expression, where it has to be real.
    pub(super) fn nested_limit(&mut self, call: &Call) -> Result<Expr, Error> {
        match self.written_limit(&call.arguments)? {
            Extended::Finite(value) => Ok(value),
            infinite => Err(Misuse::InfiniteLimit(infinite).at(call.span)),
        }
    }

    /// `series(expr, x[, a[, n[, side]]])`, at the variable's present value if it has one.
    pub(super) fn written_series(&mut self, given: &[Tree]) -> Result<Expr, Error> {
        let (name, present) = (self.variable(&given[1])?, self.value(&given[1])?);
        let point = (given.get(2)).map_or(Ok(Expr::number(0).into()), |tree| self.point(tree))?;
        let order = given
            .get(3)
            .map_or(Ok(DEFAULT_ORDER), |it| self.order(it))?;
        let side = given.get(4).map_or(Ok(Side::Both), Side::read)?;
        let span = given.get(2).unwrap_or(&given[1]).span;
        self.binding(
            &[(name, Reach::Anywhere)],
            &given[0],
            |scope, body, symbols| {
                let (variable, point) = (symbols[0].0.as_str(), &point);
                let series = scope.series(
                    &body,
                    &Passage {
                        variable,
                        point,
                        side,
                        span,
                    },
                    order,
                )?;
                let moved = series.substitute(&[(variable, present.clone())], scope.budget)?;
                Ok(super::where_defined([&present], moved))
            },
        )
    }

    pub(super) fn variable(&self, tree: &Tree) -> Result<Name, Error> {
        let (text, span) = (tree.as_name().unwrap_or_default().to_owned(), tree.span);
        self.session.check_variable(&text, span)?;
        Ok(Name { text, span })
    }

    fn point(&mut self, tree: &Tree) -> Result<Extended, Error> {
        Ok(match tree.as_literal().as_deref() {
            Some("inf") => Extended::Infinity,
            Some("-inf") => Extended::NegativeInfinity,
            _ => self.whole(tree)?.into(),
        })
    }

    fn order(&mut self, tree: &Tree) -> Result<i32, Error> {
        let written = self.whole(tree)?;
        let order = self.tidy(&written)?.as_integer().and_then(|n| n.to_i32());
        let order = order.filter(|n| n.unsigned_abs() <= caps::SERIES_ORDER);
        order.ok_or_else(|| Misuse::NotAnOrder.at(tree.span))
    }
}
