//! The decimal digits that all points of a long, narrow interval share, by multiplication alone.
//!
//! The first k digits of a fraction f depend on its leading bits, and the rest are the digits of
//! the fractional part of f·10^k. So one product splits the work in two, where an integer would
//! need a division.

use std::f64::consts::LOG2_10;

use rug::float::Round;
use rug::{Complete, Float, Integer};

use super::digits::decimal_digits;
use super::{exponent, parallel, scale};

/// Fewer digits are no faster this way.
const MIN_PLACES: u32 = 1000;

/// The most digits that are read off one product.
const MAX_LEAF: usize = 600;

/// Bits that each fraction holds beyond its digits.
const GUARD_BITS: u32 = 64;

/// The digits of ⌊|v|·10^`places`⌋, if that is one number for all v from `inner` to `outer`, and
/// each of these products has a fraction. `None` if that is not shown, or this way would be slow.
///
/// The ends have one sign, and |`inner`| ≤ |`outer`|. The caller holds `WideRange`.
pub(super) fn shared_digits(inner: &Float, outer: &Float, places: i64) -> Option<String> {
    let places = u32::try_from(places)
        .ok()
        .filter(|places| (MIN_PLACES..=1 << 30).contains(places))?;
    if exponent(inner)?.unsigned_abs() > u64::from(places) {
        return None;
    }
    let bits = bits_for(places as usize);
    let in_units = |end: &Float, round| {
        let mut magnitude = end.clone().abs();
        scale(&mut magnitude, bits.into());
        Some(magnitude.to_integer_round(round)?.0)
    };
    let low = in_units(inner, Round::Down)?;
    let width = in_units(outer, Round::Up)? - &low;
    if width.significant_digits::<bool>() > GUARD_BITS as usize {
        return None;
    }
    let whole = (&low >> bits).complete();
    let mut digits = decimal_digits(whole).into_bytes();
    let point = digits.len();
    digits.resize(point + places as usize, b'0');
    let fraction = Fraction {
        low: low.keep_bits(bits),
        width,
        bits,
    };
    let tree = Tree::new(places as usize);
    tree.write(fraction, &mut digits[point..])?;
    digits.drain(..digits.iter().position(|&digit| digit != b'0')?);
    String::from_utf8(digits).ok()
}

fn bits_for(places: usize) -> u32 {
    (places as f64 * LOG2_10) as u32 + GUARD_BITS
}

/// A fraction that, modulo 1, lies from `low` to `low` + `width`, in units of 2^−`bits`.
struct Fraction {
    low: Integer,
    width: Integer,
    bits: u32,
}

impl Fraction {
    /// With no more bits than `places` digits need. Each of the two shifts loses under a unit.
    fn shortened(&self, places: usize) -> Self {
        let dropped = self.bits.saturating_sub(bits_for(places));
        Self {
            low: (&self.low >> dropped).complete(),
            width: (&self.width >> dropped).complete() + 2u32,
            bits: self.bits - dropped,
        }
    }

    /// Exactly 10^`count` times the fraction, given 5^`count`. `low` keeps its whole part.
    fn times_power_of_ten(self, count: u32, fives: &Integer) -> Self {
        Self {
            low: self.low * fives,
            width: self.width * fives,
            bits: self.bits - count,
        }
    }
}

struct Tree {
    leaf: usize,
    /// 5^(leaf·2^i).
    fives: Vec<Integer>,
}

impl Tree {
    fn new(places: usize) -> Self {
        let leaves = places.div_ceil(MAX_LEAF).next_power_of_two();
        let leaf = places.div_ceil(leaves);
        let mut fives = vec![Integer::u_pow_u(5, leaf as u32).complete()];
        for level in 1..leaves.ilog2() as usize {
            fives.push(fives[level - 1].square_ref().complete());
        }
        Self { leaf, fives }
    }

    /// Fills `digits`, which starts as zeros.
    ///
    /// Every leaf gets an enclosure of the true fraction at its place, and succeeds only if its
    /// digits are the same throughout. That also rules out an enclosure that passes 1, both for
    /// the leaf and for each fraction that it begins.
    fn write(&self, mut fraction: Fraction, digits: &mut [u8]) -> Option<()> {
        if digits.len() <= self.leaf {
            return self.write_leaf(fraction, digits);
        }
        let level = ((digits.len() - 1) / self.leaf).ilog2() as usize;
        let (first, rest) = digits.split_at_mut(self.leaf << level);
        let (leading, count, size) = (
            fraction.shortened(first.len()),
            first.len() as u32,
            fraction.bits,
        );
        let write_rest = || {
            fraction.low.keep_bits_mut(fraction.bits - count);
            let mut later = fraction.times_power_of_ten(count, &self.fives[level]);
            later.low.keep_bits_mut(later.bits);
            self.write(later.shortened(rest.len()), rest)
        };
        let (first, rest) = parallel::join(size.into(), || self.write(leading, first), write_rest);
        first.and(rest)
    }

    fn write_leaf(&self, fraction: Fraction, digits: &mut [u8]) -> Option<()> {
        let count = digits.len() as u32;
        let Fraction { low, width, bits } = if digits.len() == self.leaf {
            fraction.times_power_of_ten(count, &self.fives[0])
        } else {
            fraction.times_power_of_ten(count, &Integer::u_pow_u(5, count).complete())
        };
        let rest = low.keep_bits_ref(bits).complete();
        if rest.is_zero() || (rest + width).significant_bits() > bits {
            return None;
        }
        let text = (low >> bits).to_string();
        let start = digits.len() - text.len();
        digits[start..].copy_from_slice(text.as_bytes());
        Some(())
    }
}

#[cfg(test)]
mod tests;
