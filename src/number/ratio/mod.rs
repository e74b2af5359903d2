//! Exact numbers with their powers left unexpanded, and their leading bits, over either
//! big-number library.

mod bounds;
mod float;
mod natural;

pub(crate) use bounds::Bounds;
pub(crate) use float::{exact_float, integer_parts};
pub(crate) use natural::Natural;

/// The size of a number.
pub(crate) enum Magnitude<N> {
    Zero,
    Finite(Ratio<N>),
    Infinite,
}

/// The positive number `numerator`/`denominator` · 2^`twos` · 5^`fives`. The powers stay
/// unexpanded, so `1e-300000000` costs no more than `0.1`.
#[derive(Clone, Debug)]
pub(crate) struct Ratio<N> {
    pub(crate) numerator: N,
    pub(crate) denominator: N,
    pub(crate) twos: i128,
    pub(crate) fives: i128,
}

/// A positive number cut short: (`floor` + a fraction if `inexact`) · radix^`exponent`.
#[derive(Clone, Debug)]
pub(crate) struct Truncation<N> {
    pub(crate) floor: N,
    pub(crate) exponent: i128,
    pub(crate) inexact: bool,
}

impl<N: Natural> Truncation<N> {
    /// The exponent of the leading bit.
    pub(crate) fn top(&self) -> i128 {
        self.exponent + i128::from(self.floor.length()) - 1
    }

    /// Drops all but the first `bits` bits.
    pub(crate) fn keep(self, bits: u64) -> Self {
        let surplus = i128::from(self.floor.length() - bits);
        let (floor, inexact) = self.floor.shifted(-surplus);
        Self {
            floor,
            exponent: self.exponent + surplus,
            inexact: inexact || self.inexact,
        }
    }
}

impl<N: Natural> Ratio<N> {
    /// The number `significand`·2^`twos`.
    pub(crate) fn dyadic(significand: N, twos: i128) -> Self {
        Self {
            numerator: significand,
            denominator: 1.into(),
            twos,
            fives: 0,
        }
    }

    /// This number times 2^`twos`·5^`fives`.
    pub(crate) fn scaled(mut self, twos: i128, fives: i128) -> Self {
        self.twos += twos;
        self.fives += fives;
        self
    }

    /// The first `bits` bits, at least one.
    pub(crate) fn leading(&self, bits: u64) -> Truncation<N> {
        let mut guard = 32;
        // This ends: a number on the grid is enclosed exactly once the precision covers its power
        // of five and its numerator, and any other number has room around it.
        loop {
            let Bounds { lo, hi, exponent } = self.bounds(bits + guard);
            let is_point = lo == hi;
            let first = Truncation {
                floor: lo,
                exponent,
                inexact: false,
            }
            .keep(bits);
            if is_point || (first.inexact && hi.shifted(exponent - first.exponent).0 == first.floor)
            {
                return first;
            }
            guard *= 4;
        }
    }

    pub(crate) fn equals(self, other: Self) -> bool {
        let top = self.over(other).leading(1);
        top.exponent == 0 && !top.inexact
    }

    pub(crate) fn over(self, other: Self) -> Self {
        Self {
            numerator: self.numerator * &other.denominator,
            denominator: self.denominator * &other.numerator,
            twos: self.twos - other.twos,
            fives: self.fives - other.fives,
        }
    }

    pub(crate) fn reciprocal(self) -> Self {
        Self {
            numerator: self.denominator,
            denominator: self.numerator,
            twos: -self.twos,
            fives: -self.fives,
        }
    }

    /// Numerator and denominator with the powers multiplied in, to `bits` bits or exactly.
    pub(crate) fn terms(&self, bits: u64) -> (Bounds<N>, Bounds<N>) {
        let above = Bounds::exact(self.numerator.clone(), self.twos);
        let below = Bounds::exact(self.denominator.clone(), 0);
        let power = || Bounds::power_of_five(self.fives.unsigned_abs(), bits);
        match self.fives {
            0 => (above, below),
            1.. => (above.times(&power()), below),
            _ => (above, below.times(&power())),
        }
    }

    /// An enclosure a few units wide, whose upper end has `bits` to `bits + 2` bits.
    pub(crate) fn bounds(&self, bits: u64) -> Bounds<N> {
        let (above, below) = self.terms(bits);
        above.over(&below, bits)
    }
}
