//! The arctangents that the rotations use. Threads share them, and each is computed on first use.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use rug::float::Constant;
use rug::integer::Order;
use rug::{Float, Integer};

use super::limbs::Limb;
use super::rotate::DIGITS;
use super::unrolled;
use crate::kernel::WideRange;

/// The tiers, narrowest first. A call uses the first that has enough limbs.
pub(super) static TIERS: [Tier; 7] = [
    Tier::new(unrolled::MAX_LIMBS, 8),
    Tier::new(20, 8),
    Tier::new(36, 12),
    Tier::new(68, 16),
    Tier::new(132, 24),
    Tier::new(264, 32),
    Tier::new(520, 24),
];

/// How many calls a tier turns away before it starts on its tables. While entries are missing, a
/// call can cost a few times what MPFR takes, which a program that makes few calls never wins back.
pub(super) const CALLS_BEFORE_TABLES: u32 = 32;

/// A range of precisions that share tables.
pub(super) struct Tier {
    /// The length of an entry.
    pub limbs: usize,
    /// The number of rotation stages with a table.
    pub stages: usize,
    calls: AtomicU32,
    tables: OnceLock<Tables>,
}

impl Tier {
    pub(super) const fn new(limbs: usize, stages: usize) -> Self {
        Self {
            limbs,
            stages,
            calls: AtomicU32::new(0),
            tables: OnceLock::new(),
        }
    }

    /// The tier for calls that work with n limbs.
    #[inline(always)]
    pub(super) fn serving(n: usize) -> Option<&'static Self> {
        TIERS.iter().find(|tier| n <= tier.limbs)
    }

    /// Counts a call, and gives it the tables if enough have come before it.
    #[inline(always)]
    pub(super) fn tables_if_earned(&self) -> Option<&Tables> {
        self.tables.get().or_else(|| {
            let earned = self.calls.fetch_add(1, Ordering::Relaxed) >= CALLS_BEFORE_TABLES;
            earned.then(|| self.tables())
        })
    }

    #[cold]
    pub(super) fn tables(&self) -> &Tables {
        self.tables
            .get_or_init(|| Tables::new(self.limbs, self.stages))
    }
}

/// Fractions of one length. Each is within 2 ulps of its value, also when cut to fewer limbs: it is
/// computed with a guard limb, to within 2^−32 ulps, and then truncated.
pub(super) struct Tables {
    limbs: usize,
    eighths_of_pi: [Box<[Limb]>; 3],
    arctangents: Box<[OnceLock<Box<[Limb]>>]>,
}

impl Tables {
    fn new(limbs: usize, stages: usize) -> Self {
        let _range = WideRange::enter();
        let pi = Float::with_val(guarded_bits(limbs), Constant::Pi);
        Self {
            limbs,
            eighths_of_pi: [0, 1, 2].map(|count| entry(scaled(pi.clone() * count / 8), limbs)),
            arctangents: (0..stages * DIGITS).map(|_| OnceLock::new()).collect(),
        }
    }

    /// `count`·π/8, for `count` ≤ 2.
    #[inline(always)]
    pub(super) fn eighths_of_pi(&self, count: usize) -> &[Limb] {
        &self.eighths_of_pi[count]
    }

    /// atan(`digit`/256^`stage`), with stages counted from 1.
    #[inline(always)]
    pub(super) fn arctangent(&self, stage: usize, digit: usize) -> &[Limb] {
        self.arctangents[(stage - 1) * DIGITS..][..DIGITS][digit]
            .get_or_init(move || arctangent(digit as u32, 8 * stage as u32, self.limbs))
    }
}

fn guarded_bits(limbs: usize) -> u32 {
    64 * (limbs as u32 + 1)
}

/// The integer nearest to `value` · 2^(its precision).
fn scaled(value: Float) -> Integer {
    let bits = value.prec();
    (value << bits).to_integer().expect("the value is finite")
}

/// The limbs of a scaled fraction, without the guard limb.
fn entry(scaled: Integer, limbs: usize) -> Box<[Limb]> {
    let mut entry = vec![0; limbs].into_boxed_slice();
    (scaled >> 64u32).write_digits(&mut entry, Order::Lsf);
    entry
}

/// The entry for atan(`digit`/2^`shift`).
#[cold]
fn arctangent(digit: u32, shift: u32, limbs: usize) -> Box<[Limb]> {
    let bits = guarded_bits(limbs);
    if shift == 8 {
        // Only here is the ratio too large for the series.
        let _range = WideRange::enter();
        return entry(
            scaled((Float::with_val(bits, digit) >> shift).atan()),
            limbs,
        );
    }
    // Each term is off by under 3 units of the guard limb, and there are fewer terms than bits.
    let mut power = Integer::from(digit) << (bits - shift);
    let (mut sum, mut term) = (Integer::new(), Integer::new());
    let mut k = 0u32;
    while power != 0 {
        rug::Assign::assign(&mut term, &power / (2 * k + 1));
        if k.is_multiple_of(2) {
            sum += &term;
        } else {
            sum -= &term;
        }
        power *= digit * digit;
        power >>= 2 * shift;
        k += 1;
    }
    entry(sum, limbs)
}
