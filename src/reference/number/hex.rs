//! Hex floats as C's `%a` prints them, but with subnormals normalised.

use super::{Class, Encoded};
use crate::kernel::ratio::Natural;

impl Encoded {
    /// Appends the value. This runs three times a row, so it avoids `fmt`.
    #[inline]
    pub(super) fn write(self, out: &mut Vec<u8>) {
        // The sign is pushed and taken back, because a branch on it would be unpredictable.
        out.push(b'-');
        out.truncate(out.len() - usize::from(!self.negative));
        let word = match self.class() {
            Class::Finite => return self.write_finite(out),
            Class::Zero => "0x0p+0",
            Class::Infinite => "inf",
            Class::SignalingNan => "snan",
            Class::QuietNan | Class::Undefined => "nan",
        };
        out.extend_from_slice(word.as_bytes());
    }

    #[inline]
    fn write_finite(self, out: &mut Vec<u8>) {
        let (significand, quantum) = self.parts();
        let fraction = significand << significand.leading_zeros() << 1;
        let digits = 32 - fraction.trailing_zeros() as usize / 4;
        let start = out.len();
        out.extend_from_slice(b"0x1.");
        out.extend_from_slice(&hex_digits((fraction >> 64) as u64));
        if digits > 16 {
            out.extend_from_slice(&hex_digits(fraction as u64));
        }
        out.truncate(start + 3 + usize::from(digits > 0) + digits);

        let exponent = quantum + i64::from(significand.ilog2());
        let size = exponent.unsigned_abs() as u32;
        let digit = |place: u32| b'0' + (size / place % 10) as u8;
        let padded = [
            digit(10_000),
            digit(1000),
            digit(100),
            digit(10),
            digit(1),
            0,
            0,
            0,
        ];
        let length = size.max(1).ilog10() as usize + 1;
        out.extend_from_slice(&[b'p', if exponent < 0 { b'-' } else { b'+' }]);
        out.extend_from_slice(&(u64::from_le_bytes(padded) >> (8 * (5 - length))).to_le_bytes());
        out.truncate(out.len() - (8 - length));
    }
}

#[inline]
fn hex_digits(value: u64) -> [u8; 16] {
    let mut digits = [0; 16];
    for (pair, byte) in digits.chunks_exact_mut(2).zip(value.to_be_bytes()) {
        pair.copy_from_slice(&HEX_PAIRS[usize::from(byte)]);
    }
    digits
}

const HEX_PAIRS: [[u8; 2]; 256] = {
    let (digits, mut pairs, mut byte) = (b"0123456789abcdef", [[0; 2]; 256], 0);
    while byte < 256 {
        pairs[byte] = [digits[byte / 16], digits[byte % 16]];
        byte += 1;
    }
    pairs
};

/// The same notation for the nonzero ±`significand`·2^`exponent` of any length.
pub(in crate::reference) fn long_hex<N: Natural>(
    negative: bool,
    significand: N,
    exponent: i128,
) -> String {
    let fraction_bits = significand.length() - 1;
    let padding = fraction_bits.next_multiple_of(4) - fraction_bits;
    let digits = format!("{:x}", significand << padding as usize);
    let fraction = digits[1..].trim_end_matches('0');
    let sign = if negative { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    let exponent = exponent + i128::from(fraction_bits);
    format!("{sign}0x1{point}{fraction}p{exponent:+}")
}
