//! Steps 2 to 4: one rotation by three tabulated angles, a division and the series.
//!
//! Doubles only guess the rotation and a reciprocal. A lane is kept if the exact arithmetic then
//! finds what the bounds assume, so no bound depends on the guesses.

use super::points::{Octants, Points};
use super::vector::{Cpu, Integers, LANES, Mask, transpose};
use super::words::{
    BITS, Small, Words, add_multiple, add_product, carried, difference, product, product_columns,
    product_error, unrolled,
};
use crate::kernel::fixed::tables::layout::{DIGITS, VECTOR_SHAPE};

const STAGES: usize = VECTOR_SHAPE.stages;

/// The most words.
pub(super) const MAX_WORDS: usize = VECTOR_SHAPE.limbs;

/// The leading zeros of the ratio t that the rotation leaves.
const RATIO_ZEROS: usize = 8 * STAGES - 1;

/// The leading zeros of ε, where 1 − ε is the divisor times its guessed reciprocal.
const EPSILON_ZEROS: usize = 48;

// SAFETY: any bytes make words, and the sizes are checked when compiling.
pub(super) static TABLE: [[u64; MAX_WORDS]; VECTOR_SHAPE.size() / MAX_WORDS] =
    unsafe { std::mem::transmute(*include_bytes!(concat!(env!("OUT_DIR"), "/words"))) };

/// The sizes of eight angles.
pub(super) struct Angles<const L: usize> {
    pub words: Words<L>,
    /// The lanes that are off by less than [`error`] ulps.
    pub bounded: Mask,
}

/// The error of [`approximate`] in ulps of this many words, with e for that of a product.
///
/// | step | error is below | because |
/// | --- | --- | --- |
/// | load | 3 | a vector at least 1/2 long moves by less than √2 |
/// | rotate | 10 | one at least 1/4 long moves by less than √5 |
/// | scale | 5 | a divisor near 1 and a small dividend are each low by less than 4 |
/// | divide | e + 1 a factor, plus 1 | see [`quotient`]; atan does not magnify it |
/// | series | e + 2 a term, plus e | see [`arctangent`] |
/// | table | 5 | four entries are each truncated from within 2^−32 ulps |
pub(super) const fn error(words: usize) -> u64 {
    let e = product_error(words);
    3 + 10 + 5 + (e + 1) * factors(words) as u64 + 1 + (e + 2) * terms(words) as u64 + e + 5
}

/// How many factors 1 + ε^(2^k) bring the quotient within an ulp.
const fn factors(words: usize) -> usize {
    let mut count = 0;
    while (EPSILON_ZEROS << count) + RATIO_ZEROS < BITS * words {
        count += 1;
    }
    count
}

/// Term k of the series is t^(2k+1)/(2k+1). Those from this k on are below an ulp.
const fn terms(words: usize) -> usize {
    (BITS * words).div_ceil(RATIO_ZEROS) / 2
}

/// Approximates the sizes of the angles with L ≥ 2 words.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn approximate<const L: usize>(cpu: Cpu, points: &Points<'_>) -> Angles<L> {
    let Octants { a, b, steep } = points.reflected::<L>(cpu);
    let rotation = Rotation::guess(cpu, a[0], b[0]);
    let (a, b) = rotation.apply(cpu, &a, &b);
    let (ratio, bounded) = quotient(cpu, &a, &b);
    let mut columns = arctangent(cpu, &ratio);
    rotation.add_angle(cpu, &mut columns);

    // The size is a number of right angles, plus or minus atan(b/a).
    let zero = cpu.integers(0);
    let (right_angle, half_turn) = (&TABLE[STAGES * DIGITS + 1], &TABLE[STAGES * DIGITS + 2]);
    for (index, column) in columns.iter_mut().enumerate() {
        let whole = zero
            .replaced(points.leftward, cpu.integers(half_turn[index]))
            .replaced(steep, cpu.integers(right_angle[index]));
        *column = whole
            .plus(*column)
            .replaced(steep ^ points.leftward, whole.minus(*column));
    }
    let words = carried(cpu, columns, L);
    Angles {
        words,
        bounded: bounded & !words[0].is_negative(),
    }
}

/// Multiplication by p − iq = Π (1 − i·j/256^stage)/2, over a digit j for each stage.
struct Rotation {
    digits: [Integers; STAGES],
    p: Integers,
    q: Integers,
}

impl Rotation {
    /// Takes each digit from the ratio that the stages before it leave of (`a`, `b`).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn guess(cpu: Cpu, a: Integers, b: Integers) -> Self {
        let (mut a, mut b, zero) = (a.to_doubles(), b.to_doubles(), cpu.doubles(0.0));
        // Scaled like this, p and q end as multiples of 8 below 2^52, and every step is exact.
        let (mut p, mut q) = (cpu.doubles((1u64 << (BITS - 1)) as f64), zero);
        let mut digits = [cpu.integers(0); STAGES];
        for (index, place) in digits.iter_mut().enumerate() {
            let scale = (1u64 << (8 * (index + 1))) as f64;
            let most = if index == 0 { 255 } else { DIGITS - 1 };
            let digit = b.times(cpu.doubles(scale)).over(a).floor();
            let digit = digit.clamp(zero, cpu.doubles(most as f64));
            let c = digit.times(cpu.doubles(1.0 / scale));
            (a, b) = (a.plus_product(c, b), b.minus_product(c, a));
            (p, q) = (p.minus_product(c, q), q.plus_product(c, p));
            *place = digit.truncated();
        }
        Self {
            digits,
            p: p.truncated(),
            q: q.truncated(),
        }
    }

    /// The new a is low by less than 2 ulps, and the new b off by less than 1 and maybe negative.
    ///
    /// The caps on the digits keep p and q nonnegative and the multiplier between 1/2 and 0.706 in
    /// size. The vector was between 1/2 and √2·(1 + 2^−63) long, so now 1/4 ≤ |(a, b)| < 0.999.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<const L: usize>(&self, cpu: Cpu, a: &Words<L>, b: &Words<L>) -> (Words<L>, Words<L>) {
        let [mut new_a, mut gain, mut loss] = [[cpu.integers(0); L]; 3];
        add_multiple(&mut new_a, a, self.p);
        add_multiple(&mut new_a, b, self.q);
        add_multiple(&mut gain, b, self.p);
        add_multiple(&mut loss, a, self.q);
        (
            carried(cpu, new_a, L),
            carried(cpu, difference(gain, &loss), L),
        )
    }

    /// Adds the angle that the rotation takes off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_angle<const L: usize>(&self, cpu: Cpu, columns: &mut Words<L>) {
        let mut digits = [[0; LANES]; STAGES];
        for (array, vector) in digits.iter_mut().zip(self.digits) {
            *array = vector.to_array();
        }
        unrolled!(for block in 0..L.div_ceil(LANES) => {
            let (start, count) = (LANES * block, LANES.min(L - LANES * block));
            let mut rows = [cpu.integers(0); LANES];
            for (lane, row) in rows.iter_mut().enumerate() {
                for (stage, digits) in digits.iter().enumerate() {
                    let entry = &TABLE[stage * DIGITS + digits[lane] as usize];
                    *row = row.plus(cpu.load_first(&entry[start..], count));
                }
            }
            let sums = transpose(rows);
            for index in 0..count {
                columns[start + index] = columns[start + index].plus(sums[index]);
            }
        });
    }
}

/// t = b/a, and the lanes in which 0 ≤ t < 2^−23 and the bound holds.
///
/// Both are scaled by a guess at 1/a, to 1 − ε and s, and then t = s(1 + ε)(1 + ε²)(1 + ε⁴)…. Each
/// factor loses less than e in its product, and the error of its power of ε is multiplied by t. The
/// factors left out are worth less than an ulp. Every loss makes the quotient smaller.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn quotient<const L: usize>(cpu: Cpu, a: &Words<L>, b: &Words<L>) -> (Words<L>, Mask) {
    let (zero, one) = (cpu.integers(0), cpu.integers(1));
    let quarter_reciprocal = cpu
        .doubles((1u128 << (2 * BITS - 2)) as f64)
        .over(a[0].plus(one).to_doubles())
        .truncated()
        .minus(one);
    let [mut scaled_a, mut scaled_b] = [[zero; L]; 2];
    add_multiple(&mut scaled_a, a, quarter_reciprocal);
    add_multiple(&mut scaled_b, b, quarter_reciprocal);
    for index in 0..L {
        let whole = cpu.integers(u64::from(index == 0) << BITS);
        scaled_a[index] = whole.minus(scaled_a[index].left(2));
        scaled_b[index] = scaled_b[index].left(2);
    }
    let (mut epsilon, mut ratio) = (carried(cpu, scaled_a, L), carried(cpu, scaled_b, L));
    // With s under 3/4 of the limit for t, the factors cannot take it there.
    let bounded = !b[0].is_negative()
        & epsilon[0].below(cpu.integers(1 << (BITS - EPSILON_ZEROS)))
        & ratio[0].below(cpu.integers(3 << (BITS - RATIO_ZEROS - 2)));

    unrolled!(for factor in 0..const { factors(L) } => {
        let zeros = EPSILON_ZEROS << factor;
        if factor > 0 {
            let root = Small(&epsilon, zeros / 2);
            epsilon = product(cpu, root, root);
        }
        let mut columns = ratio;
        add_product(&mut columns, Small(&ratio, RATIO_ZEROS), Small(&epsilon, zeros), L);
        ratio = carried(cpu, columns, L);
    });
    (ratio, bounded)
}

/// The columns of atan t = t − t³·(1/3 − u·(1/5 − u·(…))), where u = t².
///
/// The bracket that starts at 1/(2k + 1) ends up multiplied by t^(2k+1), so it is computed without
/// the words that this power shifts out, and its own ulps shrink to the result's. It is off by
/// less than 1 for the fraction and e for the product. The error of u is multiplied by t³; that of
/// t³, under e + 1, by 1/3; the last product adds e, and the terms left out less than 1.
#[cfg_attr(not(debug_assertions), inline(always))]
fn arctangent<const L: usize>(cpu: Cpu, ratio: &Words<L>) -> Words<L> {
    let t = Small(ratio, RATIO_ZEROS);
    let square = Small(&product(cpu, t, t), 2 * RATIO_ZEROS);
    let cube = Small(&product(cpu, t, square), 3 * RATIO_ZEROS);
    let mut bracket = [cpu.integers(0); L];
    unrolled!(for step in 1..const { terms(L) } => {
        let k = const { terms(L) } - step;
        let length = L - (2 * k + 1) * RATIO_ZEROS / BITS;
        let later = product_columns(cpu, square, Small(&bracket, 0), if step > 1 { length } else { 0 });
        for index in 0..length {
            bracket[index] = cpu.integers(ODD_RECIPROCALS[k][index]).minus(later[index]);
        }
        bracket = carried(cpu, bracket, length);
    });
    difference(*ratio, &product_columns(cpu, cube, Small(&bracket, 0), L))
}

/// 1/(2k + 1) for k ≥ 1, by long division.
const ODD_RECIPROCALS: &[[u64; MAX_WORDS]; terms(MAX_WORDS)] = &{
    let mut table = [[0; MAX_WORDS]; terms(MAX_WORDS)];
    let mut k = 1;
    while k < table.len() {
        let (divisor, mut remainder, mut index) = (2 * k as u64 + 1, 1, 0);
        while index < MAX_WORDS {
            table[k][index] = (remainder << BITS) / divisor;
            remainder = (remainder << BITS) % divisor;
            index += 1;
        }
        k += 1;
    }
    table
};
