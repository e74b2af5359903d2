//! An angle as a multiple of π/4 and an arctangent, and the precision loop that truncates it.

use crate::number::{Bounds, Magnitude, Natural, Ratio, Truncation};

/// A source of arctangents and of π on one big-number library.
pub(crate) trait Arithmetic {
    type Natural: Natural;

    /// Encloses atan(y/x) for 0 < y ≤ x, with a relative width of about 2^−`bits`.
    fn arctan(&self, y: Self::Natural, x: Self::Natural, bits: u64) -> Bounds<Self::Natural>;

    /// Encloses π likewise.
    fn pi(&self, bits: u64) -> Bounds<Self::Natural>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Radian,
    HalfTurn,
    Degree,
}

/// The working precision reached its limit before the digits were settled.
#[derive(Debug)]
pub(crate) struct PastLimit;

/// A non-negative angle: `eighths` of a turn, plus or minus an arctangent below π/4.
pub(crate) struct Angle<N> {
    eighths: u32,
    offset: Option<Offset<N>>,
    unit: Unit,
}

/// ±atan(`slope`), where 2^(`size`−1) ≤ `slope` < 2^`size` ≤ 1.
struct Offset<N> {
    slope: Ratio<N>,
    size: i128,
    subtract: bool,
}

impl<N: Natural> Angle<N> {
    /// The angle of the point (x, y) in the first quadrant, with the limits of C's Annex F: the
    /// origin counts as on the x-axis, and two infinities as on the diagonal.
    pub(crate) fn first_quadrant(y: Magnitude<N>, x: Magnitude<N>, unit: Unit) -> Self {
        use Magnitude::{Finite, Infinite, Zero};
        let (eighths, offset) = match (y, x) {
            (Infinite, Infinite) => (1, None),
            (Zero, _) | (_, Infinite) => (0, None),
            (Infinite, _) | (_, Zero) => (2, None),
            (Finite(y), Finite(x)) => {
                let slope = y.over(x);
                let top = slope.leading(1);
                let offset = |slope, size, subtract| Offset {
                    slope,
                    size,
                    subtract,
                };
                match (top.exponent, top.inexact) {
                    (0, false) => (1, None),
                    (..0, _) => (0, Some(offset(slope, top.exponent + 1, false))),
                    (_, inexact) => {
                        let size = i128::from(!inexact) - top.exponent;
                        (2, Some(offset(slope.reciprocal(), size, true)))
                    }
                }
            }
        };
        Self {
            eighths,
            offset,
            unit,
        }
    }

    /// What is left of `half_turns` half turns after this angle.
    pub(crate) fn taken_from(mut self, half_turns: u32) -> Self {
        self.eighths = 4 * half_turns - self.eighths;
        if let Some(offset) = &mut self.offset {
            offset.subtract = !offset.subtract;
        }
        self
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.eighths == 0 && self.offset.is_none()
    }

    /// An n such that a nonzero angle lies between 2^n and 2^(n+4).
    pub(crate) fn log2_below(&self) -> i128 {
        // atan t is between t and 4t/π eighths of a turn, and other angles are 1 to 8 eighths.
        let eighths = match &self.offset {
            Some(offset) if self.eighths == 0 => offset.size - 1,
            _ => 0,
        };
        match self.unit {
            Unit::Radian => eighths - 1,
            Unit::HalfTurn => eighths - 2,
            Unit::Degree => eighths + 5,
        }
    }

    /// The first `bits` bits of a nonzero angle, working with at most `limit` bits.
    pub(crate) fn leading(
        &self,
        arithmetic: &impl Arithmetic<Natural = N>,
        bits: u64,
        limit: u64,
    ) -> Result<Truncation<N>, PastLimit> {
        let twos = i128::from(bits) - 1 - self.log2_below();
        let (floor, inexact) = self.floor(arithmetic, twos, 0, limit)?;
        let whole = Truncation {
            floor,
            exponent: -twos,
            inexact,
        };
        Ok(whole.keep(bits))
    }

    /// ⌊angle·2^`twos`·5^`fives`⌋, which must be at least 1, and whether a fraction follows.
    pub(crate) fn floor(
        &self,
        arithmetic: &impl Arithmetic<Natural = N>,
        twos: i128,
        fives: i128,
        limit: u64,
    ) -> Result<(N, bool), PastLimit> {
        if self.offset.is_none() && self.unit != Unit::Radian {
            let value = self.rational_part().scaled(twos, fives);
            let whole = value.leading(value.leading(1).exponent as u64 + 1);
            return Ok((whole.floor, whole.inexact));
        }
        // 2.321928094887362348 is log2(5).
        let log2_fives = fives * 2_321_928_094_887_362_348 / 10_i128.pow(18);
        let length = (self.log2_below() + twos + log2_fives).max(0) as u64;
        let mut bits = length + 28;
        loop {
            let mut bounds = self.bounds(arithmetic, fives, bits);
            bounds.exponent += twos;
            // The angle is irrational: in radians by Lindemann's theorem, and in the other units
            // by Niven's. So it lies strictly between the ends, even where an end is an integer,
            // which settles angles a hair from an axis at once.
            let Bounds { lo, hi, .. } = bounds.at(0);
            if hi - &lo == 1.into() {
                return Ok((lo, true));
            }
            if bits >= limit {
                return Err(PastLimit);
            }
            bits = (length + 4 * (bits - length)).min(limit);
        }
    }

    /// The whole eighths: in degrees if that is the unit, and otherwise in half turns.
    fn rational_part(&self) -> Ratio<N> {
        Ratio::dyadic((self.half_turn() * u128::from(self.eighths)).into(), -2)
    }

    fn half_turn(&self) -> u128 {
        if self.unit == Unit::Degree { 180 } else { 1 }
    }

    /// Encloses the angle times 5^`fives`, with a relative width of about 2^−`bits`.
    fn bounds(
        &self,
        arithmetic: &impl Arithmetic<Natural = N>,
        fives: i128,
        bits: u64,
    ) -> Bounds<N> {
        let unscaled = match &self.offset {
            Some(offset) if self.eighths == 0 => {
                if self.unit == Unit::Radian && offset.is_tiny(bits) {
                    return offset.tiny_bounds(fives, bits);
                }
                self.offset_bounds(offset, arithmetic, bits)
            }
            _ => self.sum_bounds(arithmetic, bits),
        };
        let power = || Bounds::power_of_five(fives.unsigned_abs(), bits);
        match fives {
            0 => unscaled,
            1.. => unscaled.times(&power()),
            _ => unscaled.over(&power(), bits),
        }
    }

    fn sum_bounds(&self, arithmetic: &impl Arithmetic<Natural = N>, bits: u64) -> Bounds<N> {
        let whole = self.rational_part();
        let mut whole = Bounds::exact(whole.numerator, whole.twos);
        if self.unit == Unit::Radian {
            whole = whole.times(&arithmetic.pi(bits));
        }
        let Some(offset) = &self.offset else {
            return whole;
        };
        let exponent = self.log2_below() - i128::from(bits);
        let needed = (i128::from(bits) + offset.size).max(16) as u64;
        let part = self.offset_bounds(offset, arithmetic, needed).at(exponent);
        let whole = whole.at(exponent);
        let (lo, hi) = if offset.subtract {
            (whole.lo - &part.hi, whole.hi - &part.lo)
        } else {
            (whole.lo + &part.lo, whole.hi + &part.hi)
        };
        Bounds { lo, hi, exponent }
    }

    fn offset_bounds(
        &self,
        offset: &Offset<N>,
        arithmetic: &impl Arithmetic<Natural = N>,
        bits: u64,
    ) -> Bounds<N> {
        let radians = offset.bounds(arithmetic, bits);
        if self.unit == Unit::Radian {
            return radians;
        }
        radians
            .times(&Bounds::exact(self.half_turn().into(), 0))
            .over(&arithmetic.pi(bits), bits)
    }
}

impl<N: Natural> Offset<N> {
    fn is_tiny(&self, bits: u64) -> bool {
        -2 * self.size >= i128::from(bits) + 2
    }

    /// Encloses 5^`fives`·atan t by t(1 − t²) < atan t < t. The upper end is below 2^(bits+2)
    /// units and t² below 2^−(bits+2), so one unit covers the difference. The power of five joins
    /// the slope's own first, so that a slope that is a short decimal gives an exact upper end.
    fn tiny_bounds(&self, fives: i128, bits: u64) -> Bounds<N> {
        let bounds = self.slope.clone().scaled(0, fives).bounds(bits);
        Bounds {
            lo: bounds.lo - 1,
            ..bounds
        }
    }

    fn bounds(&self, arithmetic: &impl Arithmetic<Natural = N>, bits: u64) -> Bounds<N> {
        if self.is_tiny(bits) {
            return self.tiny_bounds(0, bits);
        }
        // Exact terms go in as they are, since methods are quicker on short ones.
        let (y, x) = self.slope.terms(bits);
        if y.lo == y.hi && x.lo == x.hi {
            let unit = y.exponent.min(x.exponent);
            return arithmetic.arctan(y.at(unit).lo, x.at(unit).lo, bits);
        }
        // atan rises with a slope of at most 1, so widening by the width of t covers its far end.
        let slope = y.over(&x, bits);
        let width = Bounds::exact(slope.hi - &slope.lo, slope.exponent);
        let one = N::from(1).shifted(-slope.exponent).0;
        let near = arithmetic.arctan(slope.lo, one, bits);
        Bounds {
            hi: near.hi + &width.at(near.exponent).hi,
            ..near
        }
    }
}
