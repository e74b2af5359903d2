//! The decimal digits of a huge integer, on several threads.

use rug::{Complete, Integer};

use super::parallel;

/// Shorter integers are left to GMP whole.
const MIN_SPLIT_BITS: usize = 100_000;

/// The digits of an integer that is not negative.
pub(super) fn decimal_digits(value: Integer) -> String {
    if value.significant_digits::<bool>() < MIN_SPLIT_BITS {
        return value.to_string();
    }
    digits_in_pieces(value, parallel::threads())
}

/// GMP's own conversion starts with the same division, so splitting here adds little work.
fn digits_in_pieces(value: Integer, pieces: usize) -> String {
    let bits = value.significant_digits::<bool>();
    if pieces < 2 || bits < MIN_SPLIT_BITS {
        return value.to_string();
    }
    // Just under half the digits, since log10(2) is over 3/10.
    let count = u32::try_from(bits / 20 * 3).unwrap_or(u32::MAX);
    // Dividing by 10^count is a shift and a division by the shorter 5^count.
    let low_bits = value.keep_bits_ref(count).complete();
    let (high, rest) = (value >> count).div_rem(Integer::u_pow_u(5, count).complete());
    let low = (rest << count) + low_bits;
    let (mut digits, low) = parallel::join(
        bits as i64,
        || digits_in_pieces(high, pieces.div_ceil(2)),
        || digits_in_pieces(low, pieces.div_ceil(2)),
    );
    digits.extend(std::iter::repeat_n('0', count as usize - low.len()));
    digits + &low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_join_up_whatever_their_leading_zeros() {
        let power = |base, exponent| Integer::u_pow_u(base, exponent).complete();
        let round = power(10, 70_000);
        for value in [
            power(3, 150_000),
            round.clone() - 1,
            round.clone() + 7,
            round,
        ] {
            for pieces in 1..=4 {
                assert!(digits_in_pieces(value.clone(), pieces) == value.to_string());
            }
        }
    }
}
