//! Hex floats as C's `%a` prints them, but with subnormals normalised.

use std::ops::Range;

use super::{Class, Encoded, Format, Natural};

impl Encoded {
    /// Appends the value. This runs three times a row, so it avoids `fmt`.
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        // Naming the busiest formats turns their parameters into constants.
        match self.format {
            Format::Binary32 => Format::Binary32
                .encode(self.negative, (self.rank as u32).into())
                .spell(out),
            Format::Binary64 => Format::Binary64
                .encode(self.negative, (self.rank as u64).into())
                .spell(out),
            Format::Binary128 => (Format::Binary128.encode(self.negative, self.rank)).spell(out),
            _ => self.spell(out),
        }
    }

    #[inline(always)]
    fn spell(self, out: &mut Vec<u8>) {
        let word = match self.class() {
            Class::Finite => return self.spell_finite(out),
            Class::Zero => "-0x0p+0",
            Class::Infinite => "-inf",
            Class::SignalingNan => "-snan",
            Class::QuietNan | Class::Undefined => "-nan",
        };
        out.extend_from_slice(&word.as_bytes()[usize::from(!self.negative)..]);
    }

    /// Each part is written at its full width and the next one over its unused end, since branches
    /// on signs and lengths would be unpredictable.
    #[inline(always)]
    fn spell_finite(self, out: &mut Vec<u8>) {
        let start = out.len();
        out.extend_from_slice(&[b'-'; 48]);
        let sign = usize::from(self.negative);
        let room = &mut out[start + sign..][..47];

        let stored = self.format.precision() - 1;
        let (fraction, exponent) = match (self.rank >> stored) as i64 {
            0 => {
                let top = self.format.min_quantum() + i64::from(self.rank.ilog2());
                (self.rank << self.rank.leading_zeros() << 1, top)
            }
            biased => (
                self.rank << (128 - stored),
                biased - self.format.max_exponent(),
            ),
        };
        let digits = 32 - fraction.trailing_zeros() as usize / 4;
        room[..4].copy_from_slice(b"0x1.");
        let (bytes, pairs) = (fraction.to_be_bytes(), room[4..].as_chunks_mut().0);
        let mut spell = |range: Range<usize>| {
            range.for_each(|at| pairs[at] = HEX_PAIRS[usize::from(bytes[at])]);
        };
        let count = (stored as usize).div_ceil(8);
        spell(0..count.min(8));
        if count > 8 && digits > 16 {
            spell(8..count);
        }
        let end = 3 + usize::from(digits > 0) + digits;

        let size = exponent.unsigned_abs() as usize;
        let text = match EXPONENTS.get(size) {
            Some(&text) => u64::from(text),
            None => decimal_digits(size as u64),
        };
        let length = 8 - text.leading_zeros() as usize / 8;
        let exponent_sign = b'+' + 2 * u8::from(exponent < 0);
        let text = text << 16 | u64::from(exponent_sign) << 8 | u64::from(b'p');
        room[end..end + 8].copy_from_slice(&text.to_le_bytes());
        out.truncate(start + sign + end + 2 + length);
    }
}

/// The digits of a number below 10^5, the first in the lowest byte.
const fn decimal_digits(size: u64) -> u64 {
    // A decimal digit in each byte, the highest first. 103/1024 divides both pairs by ten.
    let pairs = (size / 100 % 100) | (size % 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0xf_000f;
    let padded = (size / 10_000) | tens << 8 | (pairs - 10 * tens) << 16;
    let zeros = (padded | 1 << 32).trailing_zeros() / 8;
    (padded | 0x30_3030_3030) >> (8 * zeros)
}

/// The digits of every exponent that binary64 has.
static EXPONENTS: [u32; 1075] = {
    let (mut texts, mut size) = ([0; 1075], 0);
    while size < texts.len() {
        texts[size] = decimal_digits(size as u64) as u32;
        size += 1;
    }
    texts
};

const HEX_PAIRS: [[u8; 2]; 256] = {
    let (digits, mut pairs, mut byte) = (b"0123456789abcdef", [[0; 2]; 256], 0);
    while byte < 256 {
        pairs[byte] = [digits[byte / 16], digits[byte % 16]];
        byte += 1;
    }
    pairs
};

/// The same notation for the nonzero ±`significand`·2^`exponent` of any length.
pub(crate) fn long_hex<N: Natural>(negative: bool, significand: N, exponent: i128) -> String {
    let fraction_bits = significand.length() - 1;
    let padding = fraction_bits.next_multiple_of(4) - fraction_bits;
    let digits = format!("{:x}", significand << padding as usize);
    let fraction = digits[1..].trim_end_matches('0');
    let sign = if negative { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    let exponent = exponent + i128::from(fraction_bits);
    format!("{sign}0x1{point}{fraction}p{exponent:+}")
}
