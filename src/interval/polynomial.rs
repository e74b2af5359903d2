//! A polynomial with a remainder, which can stand for its function on any part of its stretch
//! without running the tape again.

use rug::float::Round;
use rug::{Float, Rational};

use super::{Coefficient, Interval, Smooth};

/// At `centre` + t with |t| ≤ `radius`, the function is in Σ `coefficients[k]`·t^k + `remainder`,
/// wherever it is defined on the stretch that this was made for.
#[derive(Clone)]
pub(crate) struct Polynomial {
    centre: Float,
    radius: Float,
    coefficients: Vec<Interval>,
    remainder: Interval,
}

/// Encloses a + b·t + c·t² for |t| ≤ `radius`.
///
/// With m ≥ |b| and s = |t| it is at most a + m·s + c·s² for the greatest a and c. That rises up to
/// s = m/(−2c), or for ever if c ≥ 0, so its maximum is at the radius or else is m²/(−4c). The
/// least value is the greatest of the negative.
pub(super) fn quadratic_range(
    a: &Interval,
    b: &Interval,
    c: &Interval,
    radius: &Float,
) -> Interval {
    if !b.is_bounded() || !c.is_bounded() {
        return Interval::entire(a.precision());
    }
    let point = |value: &Float| Interval::between(value, value, a.precision());
    let (slope, radius) = (point(&b.magnitude().hi), point(radius));
    let rise = |c: Interval| {
        let (c, mut at_radius) = (point(&c.hi), slope.clone());
        at_radius.add_product(&c, &radius);
        let is_rising = at_radius.plus(&c.times(&radius)).lo >= 0;
        match is_rising || c.lo >= 0 {
            true => at_radius.times(&radius).hi,
            false => {
                let inverse = c.scaled(&(-4).into()).through(&Smooth::reciprocal());
                slope.times(&slope).times(&inverse).hi
            }
        }
    };
    a.plus(&Interval::between(
        &-rise(c.negative()),
        &rise(c.clone()),
        a.precision(),
    ))
}

impl Polynomial {
    pub(super) fn new(
        centre: Float,
        radius: Float,
        mut coefficients: Vec<Interval>,
        remainder: Interval,
    ) -> Self {
        coefficients.resize(coefficients.len().max(3), remainder.like(Rational::ZERO));
        Self {
            centre,
            radius,
            coefficients,
            remainder,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// The part of the uncertainty that taking a shorter stretch does not lessen.
    pub(crate) fn slack(&self) -> Float {
        self.remainder.plus(&self.coefficients[0]).width()
    }

    fn offsets(&self) -> Interval {
        Interval::between(
            &-self.radius.clone(),
            &self.radius,
            self.remainder.precision(),
        )
    }

    fn offset_of(&self, points: &Interval) -> Interval {
        let centre = Interval::between(&self.centre, &self.centre, self.remainder.precision());
        centre.negative().plus(points)
    }

    /// Horner's rule for the terms from `first` on, divided by t^`first`.
    fn horner(&self, first: usize, t: &Interval) -> Interval {
        let terms = self.coefficients[first..].iter().rev();
        terms.fold(t.like(Rational::ZERO), |inner, coefficient| {
            let mut next = coefficient.clone();
            next.add_product(t, &inner);
            next
        })
    }

    pub(crate) fn range(&self) -> Interval {
        let (c, curvature) = (&self.coefficients, self.horner(2, &self.offsets()));
        quadratic_range(&c[0], &c[1], &curvature, &self.radius).plus(&self.remainder)
    }

    /// The value at a point of the stretch.
    pub(crate) fn at(&self, point: &Float) -> Interval {
        let point = Interval::between(point, point, self.remainder.precision());
        self.horner(0, &self.offset_of(&point))
            .plus(&self.remainder)
    }

    /// A guess at where the slope is zero.
    pub(crate) fn vertex(&self) -> Option<Float> {
        let offset = (self.coefficients[1].lo.clone() / &self.coefficients[2].lo) >> 1u32;
        offset.is_finite().then(|| -offset + &self.centre)
    }

    /// The same polynomial about the middle of `part`, which lies in the stretch. Last terms that
    /// are smaller there than the remainder join it.
    pub(crate) fn restricted(&self, part: &Interval) -> Self {
        let centre = part.middle();
        let point = Interval::between(&centre, &centre, part.precision());
        let shift = self.offset_of(&point);
        let mut coefficients = self.coefficients.clone();
        for done in 0..coefficients.len() - 1 {
            for k in (done..coefficients.len() - 1).rev() {
                let (low, high) = coefficients.split_at_mut(k + 1);
                low[k].add_product(&shift, &high[0]);
            }
        }
        let radius = part.plus(&point.negative()).magnitude().hi;
        let radius = Float::with_val_round(32, radius, Round::Up).0;
        let mut moved = Self::new(centre, radius, coefficients, self.remainder.clone());
        let (offsets, negligible) = (moved.offsets(), self.slack() >> 4u32);
        while moved.coefficients.len() > 3 {
            let degree = moved.coefficients.len() - 1;
            let reach = offsets.through(&Smooth::Power((degree as u32).into()));
            let term = moved.coefficients[degree].times(&reach);
            if term.magnitude().hi > negligible {
                break;
            }
            moved.remainder = moved.remainder.plus(&term);
            moved.coefficients.pop();
        }
        moved
    }
}
