//! Gaussian integers. Multiplying two of them adds their angles.

use rug::{Complete, Integer};

use super::fixed::{bit_length, shifted};

/// x + i·y.
#[derive(Clone, Debug)]
pub(super) struct Gaussian {
    pub(super) x: Integer,
    pub(super) y: Integer,
}

impl Gaussian {
    pub(super) fn new(x: impl Into<Integer>, y: impl Into<Integer>) -> Self {
        Self {
            x: x.into(),
            y: y.into(),
        }
    }

    /// The product, by three multiplications.
    pub(super) fn times(&self, other: &Self) -> Self {
        let shared = (&self.x + &self.y).complete() * &other.x;
        let from_y = (&other.x + &other.y).complete() * &self.y;
        let from_x = (&other.y - &other.x).complete() * &self.x;
        Self {
            x: &shared - from_y,
            y: shared + from_x,
        }
    }

    pub(super) fn squared(self) -> Self {
        let x = (&self.x + &self.y).complete() * (&self.x - &self.y).complete();
        Self {
            x,
            y: (self.x * self.y) << 1u32,
        }
    }

    /// Turned clockwise by `count` times π/4, and lengthened.
    pub(super) fn less_eighth_turns(self, count: i32) -> Self {
        (0..count.rem_euclid(8)).fold(self, |Self { x, y }, _| Self {
            x: (&x + &y).into(),
            y: y - x,
        })
    }

    /// The shortest Gaussian integer with the same angle.
    pub(super) fn primitive(self) -> Self {
        let common = self.x.gcd_ref(&self.y).complete();
        Self {
            x: self.x / &common,
            y: self.y / &common,
        }
    }

    /// Scaled so that the larger coordinate has `bits` + 3 bits.
    ///
    /// Rounding moves a point that is over 2^(`bits` + 2) − 2 from the origin by less than √2,
    /// which turns it by less than one unit at `bits` bits.
    pub(super) fn normalized(self, bits: i64) -> Self {
        let shift = bits + 3 - bit_length(&self.x).max(bit_length(&self.y));
        Self {
            x: shifted(self.x, shift),
            y: shifted(self.y, shift),
        }
    }

    /// An r with |y/x| < 2^−r.
    pub(super) fn flatness(&self) -> i64 {
        bit_length(&self.x) - bit_length(&self.y) - 1
    }
}
