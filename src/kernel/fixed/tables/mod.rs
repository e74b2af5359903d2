//! The arctangents that the rotations use, shared between threads.
//!
//! The first stages are built in. The deeper ones are filled in proportion to the calls made: a
//! call that finds an entry missing earns a little credit, and unless there is enough to compute
//! the entry, it stops rotating there and sums a longer series.

mod built_in;
pub(super) mod layout;
mod lazy;

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicI64, AtomicU32, Ordering};

use super::limbs::{Limb, top};
use super::unrolled;
use built_in::BuiltIn;
pub(super) use layout::DIGITS;
use lazy::Lazy;

/// The tiers, narrowest first. A call uses the first that has enough limbs.
pub(super) static TIERS: [Tier; 7] = [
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

/// The stages that every call goes through, since the series is too slow with fewer.
pub(super) const LEAST_STAGES: usize = 2;

/// How many calls a tier with nothing built in turns away. Filling the first stages costs more
/// than a call without tables, which a program that makes few calls never wins back.
pub(super) const CALLS_BEFORE_TABLES: u32 = 32;

/// What setting up a tier's memory costs, in the units of [`lazy::cost`].
const ALLOCATION_COST: i64 = 10_000;

/// A range of precisions that share tables.
pub(super) struct Tier {
    /// The length of an entry.
    pub limbs: usize,
    /// The number of rotation stages with a table.
    pub stages: usize,
    built_in: BuiltIn,
    calls: AtomicU32,
    /// Work that may go into new entries, in the units of [`lazy::cost`].
    credit: AtomicI64,
    lazy: OnceLock<Lazy>,
}

impl Tier {
    pub(super) const fn new(limbs: usize, stages: usize) -> Self {
        assert!(stages <= MAX_STAGES);
        Self {
            limbs,
            stages,
            built_in: BuiltIn::serving(limbs),
            calls: AtomicU32::new(0),
            // The first entry also pays for the memory.
            credit: AtomicI64::new(-ALLOCATION_COST),
            lazy: OnceLock::new(),
        }
    }

    /// The tier for calls that work with n limbs.
    #[inline(always)]
    pub(super) fn serving(n: usize) -> Option<&'static Self> {
        TIERS.iter().find(|tier| n <= tier.limbs)
    }

    /// Counts a call, and tells whether it should use the tables.
    #[inline(always)]
    pub(super) fn admits_call(&self) -> bool {
        self.built_in.shape.stages >= LEAST_STAGES
            || self.lazy.get().is_some()
            || self.calls.fetch_add(1, Ordering::Relaxed) >= CALLS_BEFORE_TABLES
    }

    /// The tables, for one call.
    #[inline(always)]
    pub(super) fn tables(&self) -> Tables<'_> {
        Tables {
            built_in: self.built_in,
            tier: Some(self),
        }
    }

    /// The stages that are not built in, counted from 0.
    pub(super) fn filled_stages(&self) -> Range<usize> {
        self.built_in.shape.stages..self.stages
    }

    #[inline(always)]
    fn lazy(&self) -> &Lazy {
        self.lazy.get().unwrap_or_else(|| self.allocate())
    }

    #[cold]
    fn allocate(&self) -> &Lazy {
        // Made outside the lock, which a fork would otherwise leave held in the child.
        let made = Lazy::new(self.limbs, self.filled_stages());
        self.lazy.get_or_init(|| made)
    }

    /// Computes an entry, if it is indispensable or there is credit for it.
    #[cold]
    fn fill(&self, index: usize, purse: &mut Purse) -> Option<&[Limb]> {
        let stage = index / DIGITS + 1;
        if stage > LEAST_STAGES {
            let (earned, cost) = (std::mem::take(&mut purse.0), lazy::cost(self.limbs, stage));
            // Threads that race here overdraw the credit a little, and later calls pay that back.
            if self.credit.fetch_add(earned, Ordering::Relaxed) + earned < cost {
                return None;
            }
            self.credit.fetch_sub(cost, Ordering::Relaxed);
        }
        self.lazy().fill(index);
        self.lazy().arctangent(index)
    }

    /// A tier of its own whose calls can afford every entry.
    #[cfg(test)]
    pub(super) fn funded(&self) -> Self {
        let tier = Self::new(self.limbs, self.stages);
        tier.credit.store(i64::MAX / 2, Ordering::Relaxed);
        tier
    }
}

/// The credit that a call adds to its tier's, the first time that it finds an entry missing.
pub(super) struct Purse(i64);

impl Purse {
    /// For a call with n limbs: about as much work as the call itself.
    #[inline(always)]
    pub(super) fn of_call(n: usize) -> Self {
        Self((n * n) as i64)
    }
}

/// Names the table entry atan(digit/256^stage).
#[derive(Clone, Copy)]
pub(super) struct Entry(usize);

impl Entry {
    /// Stages count from 1.
    #[inline(always)]
    pub(super) fn new(stage: usize, digit: Limb) -> Self {
        debug_assert!(digit < DIGITS as Limb);
        Self((stage - 1) * DIGITS + digit as usize)
    }
}

/// Fractions of one length. Each is within 2 ulps of its value, also when cut to fewer limbs: it is
/// computed with a guard limb, to within 2^−32 ulps, and then truncated.
#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    built_in: BuiltIn,
    /// Where the stages that are not built in are kept, if there are any.
    tier: Option<&'a Tier>,
}

impl<'a> Tables<'a> {
    /// Tables with `stages` stages for n limbs, all built in.
    pub(super) const fn built_in(n: usize, stages: usize) -> Self {
        let built_in = BuiltIn::serving(n);
        assert!(stages <= built_in.shape.stages);
        Self {
            built_in,
            tier: None,
        }
    }

    /// The tier that keeps an entry which is not built in.
    #[inline(always)]
    fn keeper(self, index: usize) -> Option<&'a Tier> {
        self.tier.filter(|_| index >= self.built_in.count())
    }

    /// `count`·π/8 to n limbs, for `count` ≤ 2.
    #[inline(always)]
    pub(super) fn eighths_of_pi(self, count: usize, n: usize) -> &'a [Limb] {
        match self.keeper(0) {
            Some(tier) => top(tier.lazy().eighths_of_pi(count), n),
            None => self.built_in.entry(self.built_in.count() + count, n),
        }
    }

    /// An entry to n limbs, unless it is missing and would cost too much.
    #[inline(always)]
    pub(super) fn arctangent(
        self,
        entry: Entry,
        n: usize,
        purse: &mut Purse,
    ) -> Option<&'a [Limb]> {
        let Some(tier) = self.keeper(entry.0) else {
            return Some(self.built_in_arctangent(entry, n));
        };
        let filled = tier.lazy.get().and_then(|lazy| lazy.arctangent(entry.0));
        Some(top(filled.or_else(|| tier.fill(entry.0, purse))?, n))
    }

    /// An entry that is built in, to n limbs.
    #[inline(always)]
    pub(super) fn built_in_arctangent(self, Entry(index): Entry, n: usize) -> &'static [Limb] {
        debug_assert!(index < self.built_in.count());
        self.built_in.entry(index, n)
    }
}
