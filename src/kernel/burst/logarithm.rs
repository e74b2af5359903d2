//! The logarithm of a short rational, from one or two series.

use rug::Rational;

use super::arctangent::Arctangent;
use super::fixed::Fixed;
use super::join;
use super::kept::Kept;

/// ln x = `twos`·ln 2 + ln y, where ln y = 2·atanh((y − 1)/(y + 1)).
pub(super) struct Logarithm {
    twos: i32,
    half_rest: Arctangent,
    bits: i64,
}

/// Kept up to a million digits.
pub(super) static HALF_LN_2: Kept = Kept::new(|bits| half_ln_2().value(bits), 3_400_000);

fn half_ln_2() -> Arctangent {
    Arctangent::hyperbolic(1.into(), 3.into())
}

impl Logarithm {
    /// Takes a positive x, and brings y near 1 unless that costs more than it saves.
    pub(super) fn new(x: &Rational, bits: i64) -> Self {
        let less = |twos: i32| {
            let (p, q) = (x.clone() >> twos).into_numer_denom();
            let (p, q) = Rational::from((p.clone() - &q, p + q)).into_numer_denom();
            let half_rest = Arctangent::hyperbolic(p, q);
            Self {
                twos,
                half_rest,
                bits,
            }
        };
        let reduced = less(x.to_f64().log2().round() as i32);
        // This range keeps the argument of atanh within 1/2.
        let direct = (Rational::from((1, 3)) <= *x && *x <= 3).then(|| less(0));
        // For x = 2 both are the same series, and the reduced way keeps it.
        direct
            .filter(|direct| direct.cost() < reduced.cost())
            .unwrap_or(reduced)
    }

    /// As [`Arctangent::cost`].
    pub(super) fn cost(&self) -> f64 {
        let needs_ln_2 = self.twos != 0 && !HALF_LN_2.is_known(self.bits);
        let for_twos = needs_ln_2.then(|| half_ln_2().cost(self.bits));
        self.half_rest.cost(self.bits) + for_twos.unwrap_or(0.0)
    }

    /// ln x at `bits` bits.
    pub(super) fn value(&self) -> Fixed {
        let half_twos = || HALF_LN_2.times(self.twos, self.bits);
        let (twos, rest) = join(self.bits, half_twos, || self.half_rest.value(self.bits));
        (twos + rest) * 2
    }
}
