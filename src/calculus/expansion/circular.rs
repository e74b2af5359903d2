//! Sines, cosines and angles of expansions.

use super::powers::reciprocal_factorials;
use super::{Expander, Expansion, Growth, Outcome};
use crate::calculus::{Failure, Unproved};
use crate::exact::Signs;
use crate::expr::{Cause, Condition, Expr, Function, Relation};

impl Expander<'_> {
    /// `sin` or `cos`, by Taylor's series about the part of u that does not tend to zero.
    pub(super) fn wave(&mut self, f: Function, of: &Expr, u: &Expansion) -> Outcome<Expansion> {
        let Some(parts) = self.evade(self.parts(u))? else {
            return Ok(Expansion::constant(f.of(&self.unknown_phase(of))));
        };
        let turning = Vec::from_iter(parts.large.iter().map(|term| self.phase(term)));
        let phase = Expr::sum(turning) + parts.constant;
        let (sin, cos) = (self.normal(phase.sin()), self.normal(phase.cos()));
        let slopes = [sin.clone(), cos.clone(), -sin, -cos];
        let (start, mut weight) = (usize::from(f == Function::COS), reciprocal_factorials());
        self.power_series(&parts.small, |k| {
            &slopes[(start + k as usize) % 4] * weight(k)
        })
    }

    /// The call, which is the angle of the point (x, y).
    pub(super) fn angle(&mut self, call: &Expr, x: &Expr, y: &Expr) -> Outcome<Expansion> {
        let point = self.each(&[x.clone(), y.clone()])?;
        let angle = self.angle_of(call, &point[0], &point[1]);
        let off_origin = |u: &Expansion| self.eventual_sign(u).is_ok_and(|sign| sign.is_ne());
        let is_defined =
            !call.as_call().is_some_and(|(f, _)| f.is_atan2()) || point.iter().any(off_origin);
        if !is_defined {
            return angle;
        }
        Ok(match self.evade(angle)? {
            Some(angle) => angle,
            None => Expansion::constant(self.unknown_within(call, -Expr::pi(), Expr::pi())),
        })
    }

    /// The point tends to the direction (x₀, y₀) of its fastest terms. Turned back by that, it has
    /// the small angle atan(w) with w = (x₀·y − y₀·x)/(x₀·x + y₀·y).
    fn angle_of(&self, call: &Expr, x: &Expansion, y: &Expansion) -> Outcome<Expansion> {
        let Some(fastest) = self.faster(x.bound().cloned(), y.bound().cloned())? else {
            return Err(Failure::Undefined(Cause::at(call)));
        };
        let (x0, y0) = (self.share(x, &fastest)?, self.share(y, &fastest)?);
        let holds = |parts| self.require(&Condition::any(parts));
        holds([&x0, &y0].map(|it| Relation::NotEqual.zero(it)))?;
        let keeps_its_side = y.terms.len() == 1 && y.error.is_none() && !self.oscillates(&y0);
        let direction = if y0.is(0) && self.strict_sign(&x0)?.is_lt() {
            // On the cut the side decides, however small y is.
            Expr::pi()
                * if self.eventual_sign(y)?.is_lt() {
                    -1
                } else {
                    1
                }
        } else {
            if !keeps_its_side {
                holds([Relation::NotEqual.zero(&y0), Relation::Greater.zero(&x0)])?;
            }
            self.direction(call, &fastest, &x0, &y0)
        };
        let across = self.sum([self.times(y, &x0)?, self.times(x, -&y0)?])?;
        let along = self.sum([self.times(x, &x0)?, self.times(y, &y0)?])?;
        // The first term of `across` is x₀·y₀ − y₀·x₀, and that of `along` is x₀² + y₀² > 0.
        if self
            .compare(across.bound().unwrap_or(&fastest), &fastest)?
            .is_ge()
            && !across.is_zero()
        {
            return Err(Unproved::Terms.into());
        }
        let w = self.product(&across, &self.binomial(&along, &(-1).into())?)?;
        self.power_series(&w, |k| match k % 4 {
            _ if k == 0 => direction.clone(),
            1 => Expr::number((1, k)),
            3 => Expr::number((-1, k)),
            _ => Expr::number(0),
        })
    }

    /// The angle of (x₀, y₀), by the function of the call where that has a finite argument.
    fn direction(&self, call: &Expr, fastest: &Growth, x0: &Expr, y0: &Expr) -> Expr {
        self.normal(match call.as_call() {
            Some((f @ (Function::ATAN | Function::ASIN), _)) if fastest.powers().is_empty() => {
                f.of(y0)
            }
            Some((Function::ACOS, _)) if fastest.powers().is_empty() => x0.acos(),
            _ => y0.atan2(x0),
        })
    }

    /// The coefficient of a growth that bounds u.
    fn share(&self, u: &Expansion, growth: &Growth) -> Outcome<Expr> {
        match u.bound() {
            Some(bound) if self.compare(bound, growth)?.is_eq() => {
                Ok(u.split_first()?.0.coefficient.clone())
            }
            _ => Ok(Expr::number(0)),
        }
    }

    /// Fails unless one of the comparisons with zero is proved, or that one must hold.
    fn require(&self, choice: &Condition) -> Outcome<()> {
        let mut proved = false;
        choice.for_each_comparison(&mut |value, relation, _| {
            proved = proved || self.signs(value).within(Signs::from(relation));
        });
        if proved || self.scope.context.holds(choice) {
            return Ok(());
        }
        let open = self.scope.condition(choice);
        match choice.sides().into_iter().find(|it| self.oscillates(it)) {
            _ if open.is_true() => Ok(()),
            Some(side) => Err(self.doubt(side, Unproved::Sign)),
            None => Err(Unproved::Condition(open).into()),
        }
    }
}
