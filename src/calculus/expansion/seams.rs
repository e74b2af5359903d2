//! Corners, jumps and branches. On one side of a point each is settled by an eventual sign.

use std::cmp::Ordering;

use rug::Rational;

use super::{Expander, Expansion, Outcome};
use crate::calculus::{Failure, Unproved};
use crate::exact::Signs;
use crate::expr::{Cause, Condition, Expr, Function, Logic, deep};

impl Expander<'_> {
    pub(super) fn magnitude(&mut self, u: &Expansion) -> Outcome<Expansion> {
        let lead = u.terms.first().map(|term| &term.coefficient);
        if let Some(lead) = lead.filter(|it| self.signs(it) == Signs::NON_ZERO) {
            return self.times(u, lead.sign());
        }
        match self.evade(self.eventual_sign(u))? {
            Some(sign) => self.times(u, sign as i32),
            None => self.coarse_power(u, Rational::ONE, Expr::abs),
        }
    }

    pub(super) fn sign(&mut self, call: &Expr, u: &Expansion) -> Outcome<Expansion> {
        if let Ok((lead, rest)) = u.split_first()
            && !self.oscillates(&lead.coefficient)
            && (rest.is_zero() || self.signs(&lead.coefficient).within(Signs::NON_ZERO))
        {
            return Ok(Expansion::constant(self.normal(lead.coefficient.sign())));
        }
        Ok(Expansion::constant(
            match self.evade(self.eventual_sign(u))? {
                Some(sign) => Expr::from(sign as i32),
                None => self.unknown_within(call, (-1).into(), 1.into()),
            },
        ))
    }

    pub(super) fn floor(&mut self, argument: &Expr, u: &Expansion) -> Outcome<Expansion> {
        let fraction = match self.evade(self.settled_floor(u))? {
            Some(Some(floor)) => return Ok(Expansion::constant(floor)),
            Some(None) => self.fractional_part(argument, u),
            None => self.unknown_within(&(argument - argument.floor()), 0.into(), 1.into()),
        };
        self.sum([u.clone(), Expansion::constant(-fraction)])
    }

    /// The value at which the floor comes to rest, or `None` if u has terms that grow.
    fn settled_floor(&self, u: &Expansion) -> Outcome<Option<Expr>> {
        if let Some(lead) = u.terms.first()
            && self.size(&lead.growth)?.is_gt()
        {
            return Ok(None);
        }
        let parts = self.parts(u)?;
        if self.oscillates(&parts.constant) {
            return Err(self.doubt(&parts.constant, Unproved::Sign));
        }
        let floor = self.normal(parts.constant.floor());
        // The floor is continuous from above.
        let from = self.eventual_sign(&parts.small);
        if from.as_ref().is_ok_and(|sign| sign.is_ge()) {
            return Ok(Some(floor));
        }
        let fraction = self.normal(&parts.constant - &floor);
        if self.signs(&fraction).within(Signs::NON_ZERO) {
            return Ok(Some(floor));
        }
        from.map(|_| Some(self.normal(parts.constant.ceil() - 1)))
    }

    /// `min` or `max`. Where no operand is proved to win, it is (a + b ± |a − b|)/2.
    pub(super) fn extreme(&mut self, f: Function, of: Vec<Expansion>) -> Outcome<Expansion> {
        let side = if f == Function::MAX { 1 } else { -1 };
        let mut operands = of.into_iter();
        let first = operands.next().unwrap_or_default();
        operands.try_fold(first, |a, b| {
            let gap = self.sum([a.clone(), self.times(&b, -1)?])?;
            if let Ok(sign) = self.eventual_sign(&gap) {
                return Ok(if sign as i32 == side { a } else { b });
            }
            let distance = self.magnitude(&gap)?;
            let doubled = self.sum([a, b, self.times(&distance, side)?])?;
            self.times(&doubled, Expr::number((1, 2)))
        })
    }

    pub(super) fn branch<'e>(
        &mut self,
        whole: &Expr,
        branches: impl IntoIterator<Item = (&'e Expr, &'e Condition)>,
    ) -> Outcome<Expansion> {
        for (value, condition) in branches {
            if self.eventually(condition)? {
                return self.expand(value);
            }
        }
        Err(Failure::Undefined(Cause::at(whole)))
    }

    /// Whether the condition holds from some point on, or else fails from some point on.
    fn eventually(&mut self, condition: &Condition) -> Outcome<bool> {
        let (parts, decisive) = match condition.logic() {
            _ if condition.sides().into_iter().all(|it| self.is_fixed(it)) => {
                let open = self.scope.condition(condition);
                return Ok(open.as_bool().ok_or(Unproved::Condition(open))?);
            }
            Logic::Compare(left, relation, right) => {
                return match self.expand(&(left - right)) {
                    Err(Failure::Undefined(_)) => Ok(false),
                    gap => {
                        let sign: Ordering = self.eventual_sign(&gap?)?;
                        Ok(relation.admits(sign))
                    }
                };
            }
            Logic::All(parts) => (parts, false),
            Logic::Any(parts) => (parts, true),
        };
        let mut outcome = Ok(!decisive);
        for part in parts {
            match deep(|| self.eventually(part)) {
                Ok(truth) if truth == decisive => return Ok(decisive),
                Ok(_) => {}
                open => outcome = outcome.and(open),
            }
        }
        outcome
    }
}
