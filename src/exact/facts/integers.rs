//! Which expressions take only integer values.

use std::cell::LazyCell;

use rug::Rational;

use super::{Context, Linear};
use crate::expr::{Condition, Expr, Function, Kind, Relation, Values, deep};

impl Context<'_> {
    /// Whether the expression is proved to be an integer wherever it is defined.
    pub(crate) fn is_integer(&self, expr: &Expr) -> bool {
        let form = LazyCell::new(|| Linear::of(expr));
        let follows_from = |known: &Linear| {
            form.value_where_zero(known).is_some_and(|(offset, ratio)| {
                ratio.is_integer() && offset.as_rational().is_some_and(Rational::is_integer)
            })
        };
        deep(|| self.is_integer_by_form(expr)) || self.facts.integers.iter().any(follows_from)
    }

    fn is_integer_by_form(&self, expr: &Expr) -> bool {
        let all = |parts: &[Expr]| {
            self.budget.spend(1).is_some() && parts.iter().all(|part| self.is_integer(part))
        };
        match expr.kind() {
            Kind::Number(value) => value.is_integer(),
            Kind::Sum(parts) | Kind::Product(parts) => all(parts),
            Kind::Power(base, exponent) if base.is(-1) => self.is_integer(exponent),
            Kind::Power(base, exponent) => {
                exponent.as_integer().is_some_and(|n| *n >= 0) && self.is_integer(base)
            }
            Kind::Call(Function::ABS | Function::MIN | Function::MAX | Function::MOD, parts) => {
                all(parts)
            }
            Kind::Call(function, _) => matches!(function.record().values, Values::Integer),
            _ => false,
        }
    }

    /// Whether some fact says that something is an integer.
    pub(crate) fn has_integers(&self) -> bool {
        !self.facts.integers.is_empty()
    }

    /// What `zero` = 0 shows to be an integer: all of it but a call that plainly is one.
    pub(super) fn integer_implied_by(&self, zero: &Expr) -> Option<Linear> {
        let mut form = Linear::of(zero);
        let is_whole = |(term, _): &(Expr, Rational)| {
            term.as_call()
                .is_some_and(|(f, _)| matches!(f.record().values, Values::Integer))
        };
        let (_, scale) = form.terms.remove(form.terms.iter().position(is_whole)?);
        let rest = Linear::of(&form.to_expr().distributed(&-scale.recip()));
        (!rest.terms.is_empty()).then_some(rest)
    }

    /// Writes each `floor(u)` among the terms as u less its fractional part, which is bounded.
    pub(in crate::exact) fn with_fractional_parts(&self, sum: &Expr) -> Expr {
        let split = |term: &Expr| {
            let factors = term.factors();
            let (place, whole, side) = factors.iter().enumerate().find_map(|(place, factor)| {
                match factor.as_call()? {
                    (Function::FLOOR, [u]) => Some((place, u.clone(), 1)),
                    (Function::CEIL, [u]) => Some((place, u.negated(), -1)),
                    _ => None,
                }
            })?;
            let scale = Expr::product([&factors[..place], &factors[place + 1..]].concat()) * side;
            Some(self.expanded(&(&whole * &scale))? - scale * whole.modulo(1))
        };
        Expr::sum(
            sum.terms()
                .iter()
                .map(|term| split(term).unwrap_or_else(|| term.clone())),
        )
    }

    /// [`Expr::requirement`], knowing that every base has a power with an integer exponent.
    pub(crate) fn requirement(&self, expr: &Expr) -> Condition {
        match expr.kind() {
            Kind::Power(base, exponent)
                if !exponent.is_constant() && !expr.is_total() && self.is_integer(exponent) =>
            {
                Condition::any([
                    Relation::NotEqual.zero(base),
                    Relation::GreaterEqual.zero(exponent),
                ])
            }
            _ => expr.requirement(),
        }
    }
}
