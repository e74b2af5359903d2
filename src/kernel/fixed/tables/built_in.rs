//! The tables that the build script computes. With them, a first call has nothing to prepare.

use super::layout::{DIGITS, SHAPES, Shape};
use crate::kernel::fixed::limbs::Limb;

/// Where the table at this place in [`SHAPES`] starts.
const fn start(place: usize) -> usize {
    match place {
        0 => 0,
        _ => start(place - 1) + SHAPES[place - 1].size(),
    }
}

// SAFETY: any bytes make limbs, and the sizes are checked when compiling.
static LIMBS: [Limb; start(SHAPES.len())] =
    unsafe { std::mem::transmute(*include_bytes!(concat!(env!("OUT_DIR"), "/limbs"))) };

/// One of the tables.
#[derive(Clone, Copy)]
pub(in crate::kernel::fixed) struct BuiltIn {
    pub shape: Shape,
    start: usize,
}

impl BuiltIn {
    /// The narrowest table whose entries have n limbs or more, or else one with no entries.
    pub(in crate::kernel::fixed) const fn serving(n: usize) -> Self {
        let mut place = 0;
        while place < SHAPES.len() && SHAPES[place].limbs < n {
            place += 1;
        }
        let shape = if place < SHAPES.len() {
            SHAPES[place]
        } else {
            Shape {
                limbs: 0,
                stages: 0,
            }
        };
        Self {
            shape,
            start: start(place),
        }
    }

    /// How many arctangents it has.
    #[inline(always)]
    pub(super) fn count(self) -> usize {
        self.shape.stages * DIGITS
    }

    /// The top n limbs of an entry. The eighths of π follow the arctangents.
    #[inline(always)]
    pub(super) fn entry(self, index: usize, n: usize) -> &'static [Limb] {
        &LIMBS[self.start + (index + 1) * self.shape.limbs - n..][..n]
    }
}
