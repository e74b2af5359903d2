//! `arg`, `re`, `im` and `modulus`, inside which every operation is complex, and `conj`.

use super::binder::Usage;
use super::{Evaluator, where_defined};
use crate::expr::{Complex, Expr, NotComplex, Splitter};
use crate::session::command::Command;
use crate::session::{Error, Misuse};
use crate::syntax::{Call, IMAGINARY_UNITS, Scope, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::session) enum Part {
    Argument,
    Real,
    Imaginary,
    Modulus,
    Conjugate,
}

/// How far a statement has gone into complex numbers.
#[derive(Default)]
pub(super) struct Excursions {
    /// For each call that is open, the name that it gives the imaginary unit.
    open: Vec<Option<String>>,
    /// How many have been made.
    pub(super) made: usize,
}

impl Excursions {
    pub(super) fn is_under_way(&self) -> bool {
        !self.open.is_empty()
    }
}

impl Evaluator<'_> {
    pub(super) fn complex_part(&mut self, part: Part, call: &Call) -> Result<Expr, Error> {
        let may_be_complex = self.excursions.is_under_way() || self.setting.usage == Usage::Stored;
        if part == Part::Conjugate && !may_be_complex {
            return Err(Misuse::ConjugateOutside.at(call.name.span));
        }
        let named = match call.arguments.get(1) {
            Some(tree) => {
                let unit = self.value(tree)?.as_symbol().map(str::to_owned);
                Some(unit.ok_or_else(|| Misuse::NotAUnit.at(tree.span))?)
            }
            None => self.excursions.open.last().cloned().flatten(),
        };
        self.excursions.open.push(named.clone());
        // Calls that were made outside may have been simplified as real.
        let calls = std::mem::take(&mut self.setting.calls);
        let expr = self.whole(&call.arguments[0]);
        self.setting.calls = calls;
        self.excursions.open.pop();
        self.excursions.made += 1;
        let (expr, span) = (expr?, call.arguments[0].span);
        let unit = named.map_or_else(|| self.unit_in(&expr, span), |named| Ok(Some(named)))?;
        let z = self.split(&expr, unit.as_deref(), span)?;
        let value = match part {
            Part::Argument => z.argument(),
            Part::Real => z.re(),
            Part::Imaginary => z.im(),
            Part::Modulus => z.modulus(),
            Part::Conjugate => {
                z.re() - unit.map_or(Expr::from(-1).sqrt(), |it| Expr::symbol(&it)) * z.im()
            }
        };
        Ok(where_defined(z.parts(), value))
    }

    fn split(&self, expr: &Expr, unit: Option<&str>, span: Span) -> Result<Complex, Error> {
        Splitter::new(unit, self.budget)
            .split(expr)
            .map_err(|error| match error {
                NotComplex::Stopped(stop) => stop.into(),
                error => Misuse::NotComplex(error).at(span),
            })
    }

    /// The one of `i`, `I` and `j` that occurs, other than as the variable of a `diff` or `subs`.
    fn unit_in(&self, expr: &Expr, span: Span) -> Result<Option<String>, Error> {
        let is_parameter = |name| {
            self.frame
                .function
                .iter()
                .flat_map(|it| &it.parameters)
                .any(|it| it == name)
        };
        let is_unit = |name: &&str| IMAGINARY_UNITS.contains(name);
        let mut units = Vec::from_iter(expr.variables().into_iter().filter(is_unit));
        units.retain(|name| !self.frame.bindings.contains_key(*name) || is_parameter(*name));
        match units[..] {
            [one, other, ..] => {
                Err(Misuse::SeveralUnits(one.to_owned(), other.to_owned()).at(span))
            }
            _ => Ok(units.first().map(|it| (*it).to_owned())),
        }
    }

    /// The commands work on real functions. Inside a complex one, those that only change a form
    /// are left out, and the others must not meet a complex value.
    pub(super) fn inside_complex(
        &mut self,
        command: Command,
        call: &Call,
    ) -> Result<Option<Expr>, Error> {
        match command {
            _ if !self.excursions.is_under_way() => Ok(None),
            Command::Subs | Command::Complex(_) | Command::Vector(_) => Ok(None),
            Command::Simplify | Command::Rewrite | Command::Expand => {
                self.whole(&call.arguments[0]).map(Some)
            }
            _ => {
                let Some(tree) = call.arguments.first() else {
                    return Ok(None);
                };
                let expr = self.whole(tree)?;
                let named = self.excursions.open.last().cloned().flatten();
                let unit = named
                    .map_or_else(|| self.unit_in(&expr, tree.span), |named| Ok(Some(named)))?;
                let is_imaginary = |part: &Expr| {
                    *part == Expr::from(-1).sqrt()
                        || (unit.is_some() && part.as_symbol() == unit.as_deref())
                };
                match expr.contains(&is_imaginary) {
                    true => Err(Misuse::RealOnly(call.name.text.clone()).at(call.name.span)),
                    false => Ok(None),
                }
            }
        }
    }

    /// The result of a function that took complex parts, where its arguments have complex values.
    pub(super) fn where_complex(
        &self,
        arguments: &[Expr],
        result: Expr,
        span: Span,
    ) -> Result<Expr, Error> {
        arguments.iter().try_fold(result, |result, argument| {
            let unit = self.unit_in(argument, span).unwrap_or_default();
            Ok(where_defined(
                self.split(argument, unit.as_deref(), span)?.parts(),
                result,
            ))
        })
    }
}
