//! The arctangents that the rotations use. Threads share them, and each is computed on first use.

use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Once, OnceLock};

use rug::float::{Constant, Round};
use rug::integer::Order;
use rug::{Assign, Float, Integer};

use super::limbs::Limb;
use super::rotate::DIGITS;
use super::unrolled;
use crate::kernel::WideRange;
use crate::kernel::auto::without_tables;

/// The tiers, narrowest first. A call uses the first that has enough limbs.
pub(super) static TIERS: [Tier; 9] = [
    Tier::new(3, 3),
    Tier::new(5, 5),
    Tier::new(unrolled::MAX_LIMBS, 8),
    Tier::new(20, 8),
    Tier::new(36, 12),
    Tier::new(68, 16),
    Tier::new(132, 28),
    Tier::new(264, 32),
    Tier::new(520, 24),
];

/// The most stages that a tier has.
pub(super) const MAX_STAGES: usize = 48;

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
        assert!(stages <= MAX_STAGES);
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
    /// All entries in one block, so that a digit gives the address to prefetch.
    arctangents: Box<[UnsafeCell<Limb>]>,
    /// Guards the one write to each entry.
    filled: Box<[Once]>,
}

// SAFETY: an entry is written only inside its `Once`, and read only after that has completed.
unsafe impl Sync for Tables {}

/// Names the table entry atan(digit/256^stage).
#[derive(Clone, Copy, Default)]
pub(super) struct Entry(u16);

impl Entry {
    /// Stages count from 1.
    #[inline(always)]
    pub(super) fn new(stage: usize, digit: Limb) -> Self {
        debug_assert!(digit < DIGITS as Limb);
        Self(((stage - 1) * DIGITS + digit as usize) as u16)
    }
}

impl Tables {
    fn new(limbs: usize, stages: usize) -> Self {
        let _range = WideRange::enter();
        let pi = Float::with_val(guarded_bits(limbs), Constant::Pi);
        // Zeroed memory comes from the system untouched, so only entries in use take up space.
        let zeros: Box<[Limb]> = vec![0; stages * DIGITS * limbs].into_boxed_slice();
        Self {
            limbs,
            eighths_of_pi: [0, 1, 2].map(|count| to_limbs(scaled(pi.clone() * count / 8), limbs)),
            // SAFETY: the pointer comes from a box, and a cell has the layout of its content.
            arctangents: unsafe { Box::from_raw(Box::into_raw(zeros) as *mut [UnsafeCell<Limb>]) },
            filled: (0..stages * DIGITS).map(|_| Once::new()).collect(),
        }
    }

    /// `count`·π/8, for `count` ≤ 2.
    #[inline(always)]
    pub(super) fn eighths_of_pi(&self, count: usize) -> &[Limb] {
        &self.eighths_of_pi[count]
    }

    /// Starts to fetch the top n limbs of an entry, which are seldom in the nearest cache.
    #[inline(always)]
    pub(super) fn prefetch(&self, Entry(index): Entry, n: usize) {
        let index = usize::from(index);
        prefetch(self.filled.as_ptr().wrapping_add(index));
        let end = self
            .arctangents
            .as_ptr()
            .wrapping_add((index + 1) * self.limbs);
        for line in 0..=(n - 1).div_ceil(8) {
            prefetch(end.wrapping_sub(n.min(8 * line + 1)));
        }
    }

    /// The top n limbs of an entry.
    #[inline(always)]
    pub(super) fn arctangent(&self, Entry(index): Entry, n: usize) -> &[Limb] {
        let index = usize::from(index);
        if !self.filled[index].is_completed() {
            self.fill(index);
        }
        let cells = &self.cells(index)[self.limbs - n..];
        // SAFETY: the entry has been written, and never is again.
        unsafe { std::slice::from_raw_parts(cells.as_ptr().cast(), n) }
    }

    #[inline(always)]
    fn cells(&self, index: usize) -> &[UnsafeCell<Limb>] {
        &self.arctangents[index * self.limbs..(index + 1) * self.limbs]
    }

    #[cold]
    fn fill(&self, index: usize) {
        // Computed outside the lock: it may wait on rayon, which may run another call meanwhile.
        let (stage, digit) = (index / DIGITS + 1, index % DIGITS);
        let value = arctangent(digit as u32, 8 * stage as u32, guarded_bits(self.limbs));
        self.filled[index].call_once(|| {
            for (cell, limb) in self.cells(index).iter().zip(to_limbs(value, self.limbs)) {
                // SAFETY: no other thread touches this entry until its `Once` completes.
                unsafe { cell.get().write(limb) };
            }
        });
    }
}

#[inline(always)]
fn prefetch<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing, and every x86-64 has the instruction.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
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
fn to_limbs(scaled: Integer, limbs: usize) -> Box<[Limb]> {
    let mut entry = vec![0; limbs].into_boxed_slice();
    (scaled >> 64u32).write_digits(&mut entry, Order::Lsf);
    entry
}

/// atan(`digit`/2^`shift`) · 2^`bits`.
fn arctangent(digit: u32, shift: u32, bits: u32) -> Integer {
    if shift <= 16 {
        // The plain series would be too slow for the first two stages.
        let _range = WideRange::enter();
        let (y, x) = (
            Float::with_val(32, digit),
            Float::with_val(1, 1u32 << shift),
        );
        let mut angle = Float::new(bits);
        without_tables(&mut angle, &y, &x, Round::Nearest);
        return scaled(angle);
    }
    // Each term is off by under 3 units of the guard limb, and there are fewer terms than bits.
    let mut power = Integer::from(digit) << (bits - shift);
    let (mut sum, mut term) = (Integer::new(), Integer::new());
    let mut k = 0u32;
    while power != 0 {
        term.assign(&power / (2 * k + 1));
        if k.is_multiple_of(2) {
            sum += &term;
        } else {
            sum -= &term;
        }
        power *= digit * digit;
        power >>= 2 * shift;
        k += 1;
    }
    sum
}
