//! The arctangents that the rotations use, shared between threads.

mod compiled;
mod lazy;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::limbs::{Limb, top};
use super::rotate::DIGITS;
use super::unrolled;
use lazy::Lazy;

/// The tiers, narrowest first. A call uses the first that has enough limbs.
pub(super) static TIERS: [Tier; 9] = [
    Tier::new(compiled::LIMBS, compiled::STAGES),
    Tier::new(5, 4),
    Tier::new(unrolled::MAX_LIMBS, 6),
    Tier::new(20, 8),
    Tier::new(36, 12),
    Tier::new(68, 16),
    Tier::new(132, 28),
    Tier::new(264, 32),
    Tier::new(520, 24),
];

/// The most stages that a tier has.
pub(super) const MAX_STAGES: usize = 32;

/// How many calls a tier turns away before it starts on its tables. While entries are missing, a
/// call costs more than one without tables, which a program that makes few calls never wins back.
pub(super) const CALLS_BEFORE_TABLES: u32 = 32;

/// A range of precisions that share tables.
pub(super) struct Tier {
    /// The length of an entry.
    pub limbs: usize,
    /// The number of rotation stages with a table.
    pub stages: usize,
    calls: AtomicU32,
    lazy: OnceLock<Lazy>,
}

impl Tier {
    pub(super) const fn new(limbs: usize, stages: usize) -> Self {
        assert!(stages <= MAX_STAGES);
        Self {
            limbs,
            stages,
            calls: AtomicU32::new(0),
            lazy: OnceLock::new(),
        }
    }

    /// The tier for calls that work with n limbs.
    #[inline(always)]
    pub(super) fn serving(n: usize) -> Option<&'static Self> {
        TIERS.iter().find(|tier| n <= tier.limbs)
    }

    /// Counts a call, and gives it the tables if they cost nothing or enough calls have come before.
    #[inline(always)]
    pub(super) fn tables_if_earned(&self) -> Option<Tables<'_>> {
        let earned = self.limbs == compiled::LIMBS
            || self.lazy.get().is_some()
            || self.calls.fetch_add(1, Ordering::Relaxed) >= CALLS_BEFORE_TABLES;
        earned.then(|| self.tables())
    }

    #[inline(always)]
    pub(super) fn tables(&self) -> Tables<'_> {
        if self.limbs == compiled::LIMBS {
            return Tables::Compiled;
        }
        Tables::Lazy(self.lazy.get_or_init(|| Lazy::new(self.limbs, self.stages)))
    }
}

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

/// Fractions of one length. Each is within 2 ulps of its value, also when cut to fewer limbs: it is
/// computed with a guard limb, to within 2^−32 ulps, and then truncated.
#[derive(Clone, Copy)]
pub(super) enum Tables<'a> {
    Compiled,
    Lazy(&'a Lazy),
}

impl<'a> Tables<'a> {
    /// `count`·π/8 to n limbs, for `count` ≤ 2.
    #[inline(always)]
    pub(super) fn eighths_of_pi(self, count: usize, n: usize) -> &'a [Limb] {
        match self {
            Self::Compiled => top(&compiled::EIGHTHS_OF_PI[count], n),
            Self::Lazy(lazy) => top(&lazy.eighths_of_pi[count], n),
        }
    }

    /// An entry to n limbs.
    #[inline(always)]
    pub(super) fn arctangent(self, Entry(index): Entry, n: usize) -> &'a [Limb] {
        match self {
            Self::Compiled => top(&compiled::ARCTANGENTS[usize::from(index)], n),
            Self::Lazy(lazy) => top(lazy.arctangent(index.into()), n),
        }
    }

    /// Starts to fetch those limbs, which are seldom in the nearest cache.
    #[inline(always)]
    pub(super) fn prefetch(self, Entry(index): Entry, n: usize) {
        match self {
            Self::Compiled => prefetch(compiled::ARCTANGENTS.as_ptr().wrapping_add(index.into())),
            Self::Lazy(lazy) => lazy.prefetch(index.into(), n),
        }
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
