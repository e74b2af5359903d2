//! Tables whose entries are computed when first used.

use std::cell::UnsafeCell;
use std::sync::Once;

use rug::float::{Constant, Round};
use rug::integer::Order;
use rug::{Assign, Float, Integer};

use super::{DIGITS, prefetch};
use crate::kernel::WideRange;
use crate::kernel::auto::without_tables;
use crate::kernel::fixed::limbs::Limb;

pub(in crate::kernel::fixed) struct Lazy {
    limbs: usize,
    pub(super) eighths_of_pi: [Box<[Limb]>; 3],
    /// All entries in one block, so that a digit gives the address to prefetch.
    arctangents: Box<[UnsafeCell<Limb>]>,
    /// Guards the one write to each entry.
    filled: Box<[Once]>,
}

// SAFETY: an entry is written only inside its `Once`, and read only after that has completed.
unsafe impl Sync for Lazy {}

impl Lazy {
    pub(super) fn new(limbs: usize, stages: usize) -> Self {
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

    #[inline(always)]
    pub(super) fn prefetch(&self, index: usize, n: usize) {
        prefetch(self.filled.as_ptr().wrapping_add(index));
        let end = self
            .arctangents
            .as_ptr()
            .wrapping_add((index + 1) * self.limbs);
        for line in 0..=(n - 1).div_ceil(8) {
            prefetch(end.wrapping_sub(n.min(8 * line + 1)));
        }
    }

    #[inline(always)]
    pub(super) fn arctangent(&self, index: usize) -> &[Limb] {
        if !self.filled[index].is_completed() {
            self.fill(index);
        }
        let cells = self.cells(index);
        // SAFETY: the entry has been written, and never is again.
        unsafe { std::slice::from_raw_parts(cells.as_ptr().cast(), cells.len()) }
    }

    #[inline(always)]
    fn cells(&self, index: usize) -> &[UnsafeCell<Limb>] {
        &self.arctangents[index * self.limbs..][..self.limbs]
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
