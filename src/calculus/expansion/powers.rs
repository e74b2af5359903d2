//! Powers, exponentials and logarithms of expansions.

use std::cmp::Ordering;

use rug::Rational;

use super::{Expander, Expansion, Growth, Outcome, Scale, Term};
use crate::calculus::{Failure, Unproved};
use crate::exact::Signs;
use crate::expr::{Cause, Expr};

impl Expander<'_> {
    pub(super) fn power(&mut self, whole: &Expr, base: &Expr, by: &Expr) -> Outcome<Expansion> {
        let operands = self.each(&[base.clone(), by.clone()])?;
        let (u, exponent) = (&operands[0], &operands[1]);
        let undefined = || Err(Failure::Undefined(Cause::at(whole)));
        if *base == Expr::e() {
            return self.exponential(exponent);
        } else if exponent.is_zero() {
            return Ok(Expansion::constant(1));
        } else if u.is_zero() {
            return match self.eventual_sign(exponent)? {
                Ordering::Less => undefined(),
                _ => Ok(Expansion::default()),
            };
        }
        let fixed = match &exponent.terms[..] {
            [only] if exponent.error.is_none() && only.growth == Growth::default() => {
                Some(&only.coefficient).filter(|p| !self.oscillates(p))
            }
            _ => None,
        };
        let rational = fixed.and_then(Expr::as_rational);
        let natural = rational.filter(|p| p.is_integer());
        if let Some(count) = natural.and_then(|p| p.numer().to_u32()) {
            return self.natural_power(u, count);
        }
        let takes_negatives = rational.is_some_and(|p| p.denom().is_odd())
            || fixed.is_some_and(|p| self.scope.context.is_integer(p));
        let sign = match takes_negatives {
            true => self.nonzero_lead(u).map(|()| Ordering::Greater),
            false => self.eventual_sign(u),
        };
        let is_real = || takes_negatives || self.signs(base).within(Signs::NON_NEGATIVE);
        if let Some(p) = rational.filter(|p| sign.is_err() && **p > 0 && is_real()) {
            self.evade(sign)?;
            return self.coarse_power(u, p, |c| c.pow(p));
        }
        match (sign?, fixed) {
            (Ordering::Less, Some(p)) if rational.is_some() || p.is_plainly_irrational() => {
                undefined()
            }
            (Ordering::Less, _) => Err(Unproved::ScatteredPower(whole.clone()).into()),
            (_, Some(p)) => self.binomial(u, p),
            (_, None) => self.exponential(&self.product(exponent, &self.logarithm(whole, u)?)?),
        }
    }

    fn nonzero_lead(&self, u: &Expansion) -> Outcome<()> {
        let lead = &u.split_first()?.0.coefficient;
        match self.signs(lead).within(Signs::NON_ZERO) {
            true => Ok(()),
            false => Err(self.doubt(lead, Unproved::Zero)),
        }
    }

    fn natural_power(&self, u: &Expansion, count: u32) -> Outcome<Expansion> {
        let mut power = Expansion::constant(1);
        for bit in (0..u32::BITS - count.leading_zeros()).rev() {
            power = self.product(&power, &power)?;
            if count >> bit & 1 == 1 {
                power = self.product(&power, u)?;
            }
        }
        Ok(power)
    }

    /// u as c·g·(1 + h), where c·g is its first term and c is not zero. It gives that term and h.
    fn relative<'u>(&self, u: &'u Expansion) -> Outcome<(&'u Term, Expansion)> {
        let (lead, rest) = u.split_first()?;
        let inverse = Expansion::term(
            self.normal(lead.coefficient.pow(-1)),
            self.raised(&lead.growth, &(-1).into()),
        );
        Ok((lead, self.product(&rest, &inverse)?))
    }

    /// uᵖ = cᵖ·gᵖ·(1 + h)ᵖ, for a first coefficient c that is not zero and has that power.
    pub(super) fn binomial(&self, u: &Expansion, p: &Expr) -> Outcome<Expansion> {
        let (lead, h) = self.relative(u)?;
        let mut choose = Expr::number(1);
        let series = self.power_series(&h, |k| {
            if k > 0 {
                choose = self.normal(&choose * (p - Expr::number(k - 1)) / Expr::number(k));
            }
            choose.clone()
        })?;
        let factor = self.normal(lead.coefficient.pow(p));
        self.product(
            &series,
            &Expansion::term(factor, self.raised(&lead.growth, p)),
        )
    }

    /// `f(u)`, where |f(u)| = |u|ᵖ with p > 0, for a first coefficient that may be zero.
    ///
    /// With u = c·g + r: for p ≤ 1, f is Hölder continuous, so |f(u) − f(c·g)| ≤ 2·|r|ᵖ. For p > 1
    /// the mean value theorem bounds it by p·max(|u|, |c·g|)ᵖ⁻¹·|r|, which is O(gᵖ⁻¹·r).
    pub(super) fn coarse_power(
        &self,
        u: &Expansion,
        p: &Rational,
        f: impl Fn(&Expr) -> Expr,
    ) -> Outcome<Expansion> {
        let exponent = Expr::from(p);
        let Ok((lead, rest)) = u.split_first() else {
            let error = u.bound().map(|bound| self.raised(bound, &exponent));
            return self.collected([], error);
        };
        let error = match rest.bound() {
            None => None,
            Some(r) if *p <= 1 => Some(self.raised(r, &exponent)),
            Some(r) => Some(self.joint(r, &self.raised(&lead.growth, &(&exponent - 1)))?),
        };
        let term = Term {
            coefficient: f(&lead.coefficient),
            growth: self.raised(&lead.growth, &exponent),
        };
        self.collected([term], error)
    }

    fn exponential(&self, u: &Expansion) -> Outcome<Expansion> {
        let parts = self.parts(u)?;
        let mut growth = Growth::default();
        for term in parts.large {
            let factor = Growth::power(Scale::exponential(&term.growth), term.coefficient);
            growth = self.joint(&growth, &factor)?;
        }
        let series = self.power_series(&parts.small, reciprocal_factorials())?;
        self.product(
            &series,
            &Expansion::term(self.normal(parts.constant.exp()), growth),
        )
    }

    /// ln u = ln c + ln g + ln(1 + h).
    pub(super) fn logarithm(&self, whole: &Expr, u: &Expansion) -> Outcome<Expansion> {
        if self.eventual_sign(u)?.is_le() {
            return Err(Failure::Undefined(Cause::at(whole)));
        }
        let (lead, h) = self.relative(u)?;
        let series = self.power_series(&h, |k| match k {
            0 => self.normal(lead.coefficient.ln()),
            _ => Expr::number((if k % 2 == 1 { 1 } else { -1 }, k)),
        })?;
        let of_scale = |(scale, p): &(Scale, Expr)| Expansion::term(p.clone(), scale.logarithm());
        self.sum(lead.growth.powers().iter().map(of_scale).chain([series]))
    }
}

/// 1/k!, for k = 0, 1, … in turn.
pub(super) fn reciprocal_factorials() -> impl FnMut(u32) -> Expr {
    let mut value = Rational::from(1);
    move |k| {
        value /= k.max(1);
        Expr::from(&value)
    }
}
