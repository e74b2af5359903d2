//! Proved signs of a function of one variable, and of its derivatives, on intervals.

use std::cmp::Ordering;

use rug::Float;

use crate::caps;
use crate::expr::{Expr, Stop};
use crate::interval::{Enclosure, Interval, Tape};
use crate::rewrite::Scope;

pub(super) struct Graph<'s, 'a> {
    pub(super) scope: &'s Scope<'a>,
    pub(super) variable: &'s str,
    /// The function and the derivatives that were needed so far.
    orders: Vec<(Expr, Tape)>,
}

pub(super) fn point(at: &Float) -> Interval {
    Interval {
        lo: at.clone(),
        hi: at.clone(),
    }
}

impl<'s, 'a> Graph<'s, 'a> {
    pub(super) fn new(scope: &'s Scope<'a>, function: &Expr, variable: &'s str) -> Self {
        let orders = vec![(function.clone(), Tape::new(function, &[variable]))];
        Self {
            scope,
            variable,
            orders,
        }
    }

    pub(super) fn derivative(&mut self, order: usize) -> Result<&Expr, Stop> {
        while self.orders.len() <= order {
            let last = &self.orders[self.orders.len() - 1].0;
            let next = self.scope.derivative(last, self.variable)?;
            let tape = Tape::new(&next, &[self.variable]);
            self.orders.push((next, tape));
        }
        Ok(&self.orders[order].0)
    }

    pub(super) fn enclose(&mut self, order: usize, on: &Interval) -> Result<Enclosure<'_>, Stop> {
        self.derivative(order)?;
        let (tape, budget) = (&mut self.orders[order].1, self.scope.context.budget);
        let _ = budget.spend(tape.len() as u64);
        tape.run(std::slice::from_ref(on), caps::ROOT_BITS, budget)
    }

    /// The sign at a point, if there is a value and it is proved not to be zero.
    pub(super) fn sign_at(&mut self, order: usize, at: &Float) -> Result<Option<Ordering>, Stop> {
        Ok(match self.enclose(order, &point(at))? {
            Enclosure::Value(value) => value.sign().filter(|sign| sign.is_ne()),
            _ => None,
        })
    }

    /// The sign on the whole interval, if the derivative is proved to exist and not to vanish.
    ///
    /// Where the enclosure is too wide, the next derivative may show it monotone. It then has the
    /// sign of the end at which it is nearest to zero.
    pub(super) fn sign_on(
        &mut self,
        order: usize,
        on: &Interval,
    ) -> Result<Option<Ordering>, Stop> {
        let Enclosure::Value(value) = self.enclose(order, on)? else {
            return Ok(None);
        };
        if let Some(sign) = value.sign() {
            return Ok(Some(sign).filter(|sign| sign.is_ne()));
        } else if order >= caps::ROOT_DERIVATIVES {
            return Ok(None);
        }
        let Some(trend) = self.sign_on(order + 1, on)? else {
            return Ok(None);
        };
        for (end, sign) in [(&on.lo, trend), (&on.hi, trend.reverse())] {
            if end.is_finite() && self.sign_at(order, end)? == Some(sign) {
                return Ok(Some(sign));
            }
        }
        Ok(None)
    }

    /// Whether the interval is proved to hold no root.
    pub(super) fn is_clear(&mut self, on: &Interval) -> Result<bool, Stop> {
        let plainly = match self.enclose(0, on)? {
            Enclosure::Undefined(_) => true,
            Enclosure::Value(value) | Enclosure::Perhaps(value) => !value.contains_zero(),
        };
        Ok(plainly || self.sign_on(0, on)?.is_some())
    }
}
