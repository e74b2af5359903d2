//! Signs and exact values of constants: numerics first, and proof where they stall on zero.

use std::cell::RefCell;
use std::cmp::Ordering;

use rug::ops::Pow;
use rug::{Float, Integer, Rational};
use rustc_hash::FxHashMap;

use super::separation::separation_bits;
use super::{Context, Grain, Signs};
use crate::caps;
use crate::expr::{Expr, Function};
use crate::interval::{Enclosure, Interval, Tape};
use crate::kernel;

/// First looks at constants. They do not depend on any facts, so all contexts share them.
#[derive(Default)]
pub(crate) struct Constants {
    glances: RefCell<FxHashMap<Expr, Option<Interval>>>,
    signs: RefCell<FxHashMap<Expr, Signs>>,
}

/// The real `degree`-th root, if it is rational.
pub(super) fn rational_root(value: &Rational, degree: u32) -> Option<Rational> {
    let root = |n: &Integer| {
        let (root, rest) = n.clone().root_rem(Integer::new(), degree);
        (rest == 0).then_some(root)
    };
    if *value < 0 && degree.is_multiple_of(2) {
        return None;
    }
    Some(Rational::from((root(value.numer())?, root(value.denom())?)))
}

/// A positive rational as a product of powers of small primes and at most two larger integers.
pub(super) fn small_factors(value: &Rational) -> Vec<(Integer, i32)> {
    let mut found = Vec::new();
    for (part, side) in [(value.numer(), 1), (value.denom(), -1)] {
        let mut rest = part.clone().abs();
        for divisor in (2..caps::TRIAL_DIVISOR).filter(|d| *d == 2 || d % 2 == 1) {
            if rest < divisor * divisor {
                break;
            } else if rest.is_divisible_u(divisor) {
                let times = rest.remove_factor_mut(&divisor.into());
                found.push((divisor.into(), side * times as i32));
            }
        }
        let mut times = side;
        for degree in [2, 3, 5] {
            while let Some(root) =
                rational_root(&Rational::from(&rest), degree).filter(|_| rest > 1)
            {
                (rest, times) = (root.into_numer_denom().0, times * degree as i32);
            }
        }
        found.extend((rest > 1).then_some((rest, times)));
    }
    found
}

/// The simplest fraction in a narrow interval, if it is far simpler than chance would allow.
pub(super) fn suggest_rational(interval: &Interval) -> Option<Rational> {
    if interval.contains_zero() {
        return Some(Rational::new());
    }
    let moderate = |end: &Float| {
        kernel::exponent(end)
            .filter(|e| e.abs() < 200)
            .and_then(|_| end.to_rational())
    };
    let (mut lo, mut hi) = (moderate(&interval.lo)?, moderate(&interval.hi)?);
    let width = Rational::from(&hi - &lo);
    // Convergents of the continued fraction that the two ends share.
    let (mut current, mut previous) = (
        (Integer::from(1), Integer::new()),
        (Integer::new(), Integer::from(1)),
    );
    loop {
        let ceiling = Integer::from(lo.ceil_ref());
        let last = ceiling <= hi;
        let digit = if last { ceiling } else { ceiling - 1u8 };
        let next = (
            &digit * current.0.clone() + &previous.0,
            &digit * current.1.clone() + &previous.1,
        );
        if &width * Rational::from(next.1.clone().pow(2u32) << 24u32) > 1 {
            return None;
        } else if last {
            return Some(next.into());
        }
        previous = std::mem::replace(&mut current, next);
        (lo, hi) = ((hi - &digit).recip(), (lo - &digit).recip());
    }
}

impl Context<'_> {
    /// An interval that holds the constant's value, if it has one.
    pub(crate) fn enclosure(&self, constant: &Expr, precision: u32) -> Option<Interval> {
        if precision > caps::FIRST_LOOK_BITS {
            return self.enclose(&mut Tape::new(constant, &[]), constant, precision);
        }
        if let Some(known) = self.shared.constants.glances.borrow().get(constant) {
            return known.clone();
        }
        let found = self.enclose(
            &mut Tape::new(constant, &[]),
            constant,
            caps::FIRST_LOOK_BITS,
        );
        if !self.budget.is_exhausted() {
            self.shared
                .constants
                .glances
                .borrow_mut()
                .insert(constant.clone(), found.clone());
        }
        found
    }

    fn enclose(&self, tape: &mut Tape, constant: &Expr, precision: u32) -> Option<Interval> {
        self.budget
            .spend(constant.tree_size().min(tape.len() as u64) * u64::from(4 + precision / 1024))?;
        match tape.enclose(precision, self.budget).ok()? {
            Enclosure::Value(interval) | Enclosure::Perhaps(interval) => Some(interval.clone()),
            Enclosure::Undefined(_) => None,
        }
    }

    pub(super) fn constant_signs(&self, constant: &Expr) -> Signs {
        if let Some(&known) = self.shared.constants.signs.borrow().get(constant) {
            return known;
        }
        let Some(glance) = self.enclosure(constant, caps::FIRST_LOOK_BITS) else {
            return Signs::ANY;
        };
        let signs = match glance.sign() {
            Some(sign) => sign.into(),
            // The facts play no part, so that the answer can be shared with other contexts.
            None => {
                self.shared
                    .constants
                    .signs
                    .borrow_mut()
                    .insert(constant.clone(), Signs::ANY);
                self.blank().stalled_signs(constant)
            }
        };
        let mut known = self.shared.constants.signs.borrow_mut();
        if signs.is_settled() || self.tried_every_method() {
            known.insert(constant.clone(), signs);
        } else {
            known.remove(constant);
        }
        signs
    }

    fn stalled_signs(&self, constant: &Expr) -> Signs {
        if self.angles_cancel(constant) {
            return Signs::ZERO;
        }
        let mut structural = self.structural_signs(constant);
        if !structural.is_settled()
            && let Some(unfolded) = self.unfolded(constant)
        {
            structural = structural & self.tangent_signs(constant);
            if !structural.is_settled() {
                return structural & self.signs(&unfolded);
            }
        }
        if structural.is_settled() {
            return structural;
        }
        let normal = self.with_normal_form(constant, Grain::Whole, |algebra, fraction| {
            Some(match algebra.is_zero(&fraction.numerator) {
                true => Expr::number(0),
                false => algebra.expr(&fraction.numerator) / algebra.expr(&fraction.denominator),
            })
        });
        let mut signs = structural;
        for form in normal.iter().chain([constant]) {
            if !signs.is_settled() {
                let by_parts = || Some(self.structural_signs(form));
                signs = signs
                    & self.tangent_signs(form)
                    & self.nested_algebra(by_parts).unwrap_or(Signs::ANY);
            }
        }
        if signs.is_settled() {
            signs
        } else {
            signs & self.numeric_signs(normal.as_ref().unwrap_or(constant))
        }
    }

    /// The signs of a constant, using all the working precision that the limits allow.
    pub(crate) fn signs_at_full_precision(&self, constant: &Expr) -> Signs {
        match self.signs(constant) {
            signs if signs.is_settled() => signs,
            signs => signs & self.refined_signs(constant, u32::MAX),
        }
    }

    pub(super) fn numeric_signs(&self, constant: &Expr) -> Signs {
        self.refined_signs(
            constant,
            caps::UNBOUNDED_SIGN_BITS.saturating_add(constant.number_bits().saturating_mul(4)),
        )
    }

    /// Raises the precision until the sign shows, or the separation bound proves a zero.
    fn refined_signs(&self, constant: &Expr, effort: u32) -> Signs {
        if let Some(value) = constant.as_rational() {
            return Signs::of(value);
        }
        let limit = self.budget.limits().precision_bits;
        let separation = separation_bits(constant).filter(|&bits| bits < limit);
        let last = separation
            .map_or(effort, |bits| effort.saturating_add(bits).saturating_mul(4))
            .min(limit);
        let (mut tape, mut precision) = (Tape::new(constant, &[]), caps::FIRST_LOOK_BITS);
        loop {
            let Some(interval) = self.enclose(&mut tape, constant, precision) else {
                return Signs::ANY;
            };
            if let Some(sign) = interval.sign() {
                return sign.into();
            }
            let tiny = |bits: u32, end: &Float| {
                end.is_zero() || kernel::exponent(end).is_some_and(|e| e <= -i64::from(bits))
            };
            if separation.is_some_and(|bits| tiny(bits, &interval.lo) && tiny(bits, &interval.hi)) {
                return Signs::ZERO;
            } else if precision >= last {
                return Signs::ANY;
            }
            let enough = separation
                .map(|bits| bits.saturating_add(caps::FIRST_LOOK_BITS))
                .filter(|&bits| bits > precision);
            precision = precision
                .saturating_mul(4)
                .min(enough.unwrap_or(last))
                .min(last);
        }
    }

    /// Bounds a sum by replacing a function of a small argument with its tangent at zero.
    ///
    /// This settles comparisons such as atan(u) < u that no affordable precision would.
    pub(super) fn tangent_signs(&self, sum: &Expr) -> Signs {
        let terms = sum.terms();
        if terms.len() < 2 || terms.len() > caps::TANGENT_BOUND_TERMS {
            return Signs::ANY;
        }
        let bound = |place: usize| {
            let term = &terms[place];
            let factors = term.factors();
            let (at, (tangent, error)) = factors
                .iter()
                .enumerate()
                .find_map(|(at, f)| Some((at, self.tangent(f)?)))?;
            let scale = Expr::product([&factors[..at], &factors[at + 1..]].concat());
            let rest =
                Expr::sum([&terms[..place], &terms[place + 1..], &[&scale * tangent]].concat());
            self.nested_algebra(|| {
                let error = error * self.signs(&scale);
                let promising = self.sampled_signs(&rest) + error != Signs::ANY;
                promising.then(|| self.signs(&rest) + error)
            })
        };
        (0..terms.len())
            .filter_map(bound)
            .fold(Signs::ANY, |a, b| a & b)
    }

    /// A tangent line to a function, and the signs of the function minus that line.
    fn tangent(&self, term: &Expr) -> Option<(Expr, Signs)> {
        if let Some((Function::ATAN2, [y, x])) = term.as_call() {
            return (self.signs(x) == Signs::POSITIVE).then(|| (y / x, -self.signs(y)));
        }
        let (_, curve, u) = term.as_curve()?;
        let tangent = curve.tangent?;
        if tangent
            .reach
            .is_some_and(|reach| !self.range(u).is_inside(&reach.into()))
        {
            return None;
        }
        let offset = u - tangent.at.0;
        let error = self.signs(&offset).power(tangent.order) * Signs::of(&tangent.side.into());
        let line = if tangent.slope == 0 {
            tangent.at.1.into()
        } else {
            offset + tangent.at.1
        };
        Some((line, error))
    }

    /// The constant as a rational or the square root of one: guessed from digits, then proved.
    pub(crate) fn recognised(&self, constant: &Expr) -> Option<Expr> {
        let glance = self.enclosure(constant, caps::FIRST_LOOK_BITS)?;
        let guess = match suggest_rational(&glance) {
            Some(value) => Expr::number(value),
            None => {
                let (near, far) = (glance.lo.clone().square(), glance.hi.clone().square());
                let (mut lo, mut hi) = (near.clone().min(&far), near.max(&far));
                lo.next_down();
                hi.next_up();
                let root = Expr::number(suggest_rational(&Interval { lo, hi })?).sqrt();
                if glance.sign() == Some(Ordering::Less) {
                    -root
                } else {
                    root
                }
            }
        };
        (guess != *constant && self.signs(&(constant - &guess)) == Signs::ZERO).then_some(guess)
    }
}
