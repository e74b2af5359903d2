//! Computes the built-in tables. This is a module of the build script, not of the library.

use num_bigint::BigUint;

use crate::layout::{DIGITS, SHAPES, Shape, VECTOR_SHAPE, WORD_BITS};

/// Bits computed below each entry. An entry is a sum of at most 258 series, each of under 2,400
/// terms that lose under 3 units apiece, so even 4 times that is within 2^−32 ulps before it is
/// truncated.
const GUARD_BITS: usize = 64;

/// The limbs of all the tables in [`SHAPES`].
pub fn limb_tables() -> Vec<u64> {
    let mut limbs = Vec::new();
    for shape in SHAPES {
        let bits = 64 * shape.limbs + GUARD_BITS;
        let quarter = quarter_of_pi(bits);
        let eighths = [BigUint::ZERO, &quarter >> 1u8, quarter];
        for value in arctangents(shape, bits).chain(eighths) {
            let mut entry = (value >> GUARD_BITS).to_u64_digits();
            entry.resize(shape.limbs, 0);
            limbs.extend(entry);
        }
    }
    limbs
}

/// The words of the table with [`VECTOR_SHAPE`].
pub fn word_table() -> Vec<u64> {
    let bits = WORD_BITS as usize * VECTOR_SHAPE.limbs + GUARD_BITS;
    let quarter = quarter_of_pi(bits);
    let right_angles = [BigUint::ZERO, &quarter << 1u8, quarter << 2u8];
    let mut words = Vec::new();
    for mut value in arctangents(VECTOR_SHAPE, bits).chain(right_angles) {
        for index in 1..=VECTOR_SHAPE.limbs {
            let below = bits - WORD_BITS as usize * index;
            let word = &value >> below;
            words.push(u64::try_from(&word).expect("every angle is below 4"));
            value -= word << below;
        }
    }
    words
}

/// atan(digit/256^stage)·2^`bits`, stage by stage.
fn arctangents(shape: Shape, bits: usize) -> impl Iterator<Item = BigUint> {
    let mut angle = BigUint::ZERO;
    (0..shape.stages * DIGITS).map(move |index| {
        let (stage, digit) = (index / DIGITS + 1, (index % DIGITS) as u128);
        if stage > 1 || digit == 0 {
            return arctangent(digit, 1 << (8 * stage), bits);
        }
        // The series is slow for a ratio near 1, but fast for the step from the entry before.
        angle += arctangent(256, 256 * 256 + digit * (digit - 1), bits);
        angle.clone()
    })
}

fn quarter_of_pi(bits: usize) -> BigUint {
    arctangent(1, 2, bits) + arctangent(1, 3, bits)
}

/// atan(p/q)·2^`bits` for p/q ≤ 1/2 and q ≤ 2^48, by Euler's series: term 0 is pq/(p² + q²), and
/// term k is the one before times 2k/(2k + 1) · p²/(p² + q²).
fn arctangent(p: u128, q: u128, bits: usize) -> BigUint {
    let norm = p * p + q * q;
    let mut term = (BigUint::from(p * q) << bits) / norm;
    let mut total = BigUint::ZERO;
    let mut k = 1;
    while term != BigUint::ZERO {
        total += &term;
        term = term * (2 * k * p * p) / ((2 * k + 1) * norm);
        k += 1;
    }
    total
}
