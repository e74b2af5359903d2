//! Tables whose entries are computed one by one, as calls pay for them.

use std::cell::UnsafeCell;
use std::ops::Range;
use std::sync::Once;

use rug::float::{Constant, Round};
use rug::integer::Order;
use rug::{Assign, Float, Integer};

use super::DIGITS;
use crate::kernel::WideRange;
use crate::kernel::auto::without_tables;
use crate::kernel::fixed::limbs::Limb;

pub(in crate::kernel::fixed) struct Lazy {
    limbs: usize,
    /// The index of the first entry here. Those before it are built in.
    first: usize,
    /// 0, π/8 and π/4, unless they are built in.
    eighths_of_pi: Vec<Limb>,
    /// All entries in one block, so that a digit gives the address to prefetch.
    arctangents: Box<[UnsafeCell<Limb>]>,
    /// Guards the one write to each entry.
    filled: Box<[Once]>,
}

// SAFETY: an entry is written only inside its `Once`, and read only after that has completed.
unsafe impl Sync for Lazy {}

impl Lazy {
    /// Room for the entries of these stages, counted from 0.
    pub(super) fn new(limbs: usize, stages: Range<usize>) -> Self {
        let count = stages.len() * DIGITS;
        // Zeroed memory comes from the system untouched, so only entries in use take up space.
        let zeros: Box<[Limb]> = vec![0; count * limbs].into_boxed_slice();
        Self {
            limbs,
            first: stages.start * DIGITS,
            eighths_of_pi: match stages.start {
                0 => eighths_of_pi(limbs),
                _ => Vec::new(),
            },
            // SAFETY: the pointer comes from a box, and a cell has the layout of its content.
            arctangents: unsafe { Box::from_raw(Box::into_raw(zeros) as *mut [UnsafeCell<Limb>]) },
            filled: (0..count).map(|_| Once::new()).collect(),
        }
    }

    #[inline(always)]
    pub(super) fn eighths_of_pi(&self, count: usize) -> &[Limb] {
        &self.eighths_of_pi[count * self.limbs..][..self.limbs]
    }

    /// An entry, if it has been filled.
    #[inline(always)]
    pub(super) fn arctangent(&self, index: usize) -> Option<&[Limb]> {
        self.filled[index - self.first].is_completed().then(|| {
            let cells = self.cells(index);
            // SAFETY: the entry has been written, and never is again.
            unsafe { std::slice::from_raw_parts(cells.as_ptr().cast(), cells.len()) }
        })
    }

    #[inline(always)]
    fn cells(&self, index: usize) -> &[UnsafeCell<Limb>] {
        &self.arctangents[(index - self.first) * self.limbs..][..self.limbs]
    }

    pub(super) fn fill(&self, index: usize) {
        // Computed outside the lock: it may wait on rayon, which may run another call meanwhile.
        let (stage, digit) = (index / DIGITS + 1, index % DIGITS);
        let value = arctangent(digit as u32, 8 * stage as u32, guarded_bits(self.limbs));
        let entry = to_limbs(value, self.limbs);
        self.filled[index - self.first].call_once(|| {
            for (cell, limb) in self.cells(index).iter().zip(entry) {
                // SAFETY: no other thread touches this entry until its `Once` completes.
                unsafe { cell.get().write(limb) };
            }
        });
    }
}

/// About how much work an entry of a stage after the first takes: the terms of its series, times
/// their mean length in limbs with an allowance for the calls.
pub(super) fn cost(limbs: usize, stage: usize) -> i64 {
    let terms = 4 * limbs / (stage - 1) + 4;
    (terms * (limbs / 2 + 16)) as i64
}

fn guarded_bits(limbs: usize) -> u32 {
    64 * (limbs as u32 + 1)
}

fn eighths_of_pi(limbs: usize) -> Vec<Limb> {
    let _range = WideRange::enter();
    let pi = Float::with_val(guarded_bits(limbs), Constant::Pi);
    (0..3)
        .flat_map(|count| to_limbs(scaled(pi.clone() * count / 8), limbs))
        .collect()
}

/// The integer nearest to `value` · 2^(its precision).
fn scaled(value: Float) -> Integer {
    let bits = value.prec();
    (value << bits).to_integer().expect("the value is finite")
}

/// The limbs of a scaled fraction, without the guard limb.
fn to_limbs(scaled: Integer, limbs: usize) -> Vec<Limb> {
    let mut entry = vec![0; limbs];
    (scaled >> 64u32).write_digits(&mut entry, Order::Lsf);
    entry
}

/// atan(`digit`/2^`shift`) · 2^`bits`.
fn arctangent(digit: u32, shift: u32, bits: u32) -> Integer {
    if shift == 8 {
        // Taylor's series would be too slow, or diverge.
        let _range = WideRange::enter();
        let (y, x) = (Float::with_val(32, digit), Float::with_val(1, 256));
        let mut angle = Float::new(bits);
        without_tables(&mut angle, &y, &x, Round::Nearest);
        return scaled(angle);
    }
    // Terms share a division for as long as their common denominator fits a limb. A power is low
    // by under 2 units of the guard limb and a quotient off by under 1, and there are fewer terms
    // than bits.
    let mut power = Integer::from(digit) << (bits - shift);
    let (mut sum, mut group) = (Integer::new(), Integer::with_capacity(bits as usize + 128));
    let mut odd = 1u64;
    while power != 0 {
        let count = u64::from(64 / ((odd + 24).ilog2() + 1));
        let odds = (odd..odd + 2 * count).step_by(2);
        let denominator: u64 = odds.clone().product();
        group.assign(0);
        for odd in odds {
            if odd % 4 == 1 {
                group += &power * (denominator / odd);
            } else {
                group -= &power * (denominator / odd);
            }
            power *= digit * digit;
            power >>= 2 * shift;
        }
        group /= denominator;
        sum += &group;
        odd += 2 * count;
    }
    sum
}
