//! Step 3: the one division, b/a.

use std::hint::select_unpredictable;

use super::limbs::{Arithmetic, Limb, funnel, join, split, top, wide_mul};
use super::rotate::Vector;

/// Sets the n-limb `quotient` to b/a, for a ≥ 1/4 and b < a/2, and uses up the vector. Returns the
/// error in ulps.
///
/// This is long division that drops one more limb of the divisor for each digit. With a scaled to
/// [1/2, 1), a digit times the dropped limbs is under an ulp of the remainder, or 2 of the quotient.
/// Discarding the last remainder costs one more.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn divide<A: Arithmetic>(quotient: &mut [Limb], vector: Vector<'_>) -> u64 {
    let n = quotient.len();
    let Vector {
        a: divisor,
        b: remainder,
    } = vector;
    let shift = u32::from(divisor[n] >> 63 == 0);
    for index in (1..=n).rev() {
        divisor[index] = funnel(divisor[index], divisor[index - 1], shift);
        remainder[index] = funnel(remainder[index], remainder[index - 1], shift);
    }
    remainder[0] <<= shift;

    let leading = TwoLimbDivisor::new(divisor[n], divisor[n - 1]);
    let mut saturated = false;
    A::repeat(
        n - 1,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |index| {
            let length = n - index;
            let (remainder, divisor) = (&mut remainder[..=length], top(divisor, length));
            // A remainder below the last divisor can equal this shorter one. The digits to come
            // are then all ones, to within the error allowed for them.
            saturated = saturated
                || (join(remainder[length], remainder[length - 1]) == leading.value
                    && remainder[1..].iter().zip(divisor).all(|(r, d)| r == d));
            quotient[length - 1] = if saturated {
                Limb::MAX
            } else {
                next_digit::<A>(remainder, divisor, &leading)
            };
        },
    );
    quotient[0] = if saturated {
        Limb::MAX
    } else {
        leading.divide(join(remainder[1], remainder[0]), 0).0
    };
    2 * n as u64 + 1
}

/// Divides m + 1 limbs by m ≥ 2, where the quotient fits a limb, and leaves the remainder in the
/// low m limbs.
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_digit<A: Arithmetic>(
    remainder: &mut [Limb],
    divisor: &[Limb],
    leading: &TwoLimbDivisor,
) -> Limb {
    let m = divisor.len();
    let upper = join(remainder[m], remainder[m - 1]);
    let tied = upper == leading.value;
    // The digit of the leading limbs is right or, rarely, one too large. On a tie it is B − 1.
    let (mut digit, rest) = if tied {
        (Limb::MAX, upper.wrapping_add(remainder[m - 2].into()))
    } else {
        leading.divide(upper, remainder[m - 2])
    };
    let borrow = A::sub_multiple(&mut remainder[..m - 2], &divisor[..m - 2], digit);
    let (rest, negative) = rest.overflowing_sub(borrow.into());
    (remainder[m - 1], remainder[m - 2]) = split(rest);
    if negative && !tied {
        digit -= 1;
        A::add(&mut remainder[..m], divisor);
    }
    digit
}

/// A two-limb divisor with its top bit set, and the reciprocal ⌊(B³ − 1)/value⌋ − B that turns
/// division by it into multiplication (Möller and Granlund's 3-by-2 division).
struct TwoLimbDivisor {
    value: u128,
    reciprocal: Limb,
}

impl TwoLimbDivisor {
    #[inline(always)]
    fn new(high: Limb, low: Limb) -> Self {
        let value = join(high, low);
        // The reciprocal of `high` alone is too large by at most 4. What it leaves of B³ − 1 is
        // `rest`·B + B − 1 − (B + reciprocal)·`low`; each step down adds `value` to that.
        let dividend = join(!high, Limb::MAX);
        let mut reciprocal = (dividend / u128::from(high)) as Limb;
        let rest = Limb::MAX.wrapping_sub(reciprocal.wrapping_mul(high));
        let (left, first) = join(rest, Limb::MAX).overflowing_sub(join(low, 0));
        let (mut left, second) = left.overflowing_sub(wide_mul(reciprocal, low));
        let mut owed = Limb::from(first) + Limb::from(second);
        for _ in 0..4 {
            reciprocal -= Limb::from(owed != 0);
            let carried;
            (left, carried) = left.overflowing_add(value);
            owed = owed.saturating_sub(carried.into());
        }
        Self { value, reciprocal }
    }

    /// The quotient and remainder of the three limbs (`upper`, `lowest`), for `upper` < `value`.
    #[inline(always)]
    fn divide(&self, upper: u128, lowest: Limb) -> (Limb, u128) {
        let ((high, middle), (divisor_high, divisor_low)) = (split(upper), split(self.value));
        let (estimate, fraction) = split(wide_mul(high, self.reciprocal).wrapping_add(upper));
        let rest = join(
            middle.wrapping_sub(estimate.wrapping_mul(divisor_high)),
            lowest,
        )
        .wrapping_sub(self.value)
        .wrapping_sub(wide_mul(estimate, divisor_low));
        let too_large = split(rest).0 >= fraction;
        let digit = estimate.wrapping_add(Limb::from(!too_large));
        let rest = rest.wrapping_add(select_unpredictable(too_large, self.value, 0));
        if rest >= self.value {
            rarely();
            return (digit + 1, rest - self.value);
        }
        (digit, rest)
    }
}

/// Tells the optimizer to branch around its caller's block rather than wait on both outcomes.
#[cold]
#[inline]
fn rarely() {}
