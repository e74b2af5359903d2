//! The cuts of points on or next to an axis, or on a diagonal.
//!
//! There the angle may be a multiple of a cut's unit, or closer to one than any estimate shows.
//! But all such points of one kind have the same cut, so the exact path finds it once for a job.

use rug::Integer;

use super::cutter::{Cut, EXTRA_BITS, power_of_two};
use crate::number::Natural;
use crate::reference::exact::Exact;
use crate::reference::{Number, Reference, Target};

/// Next to an axis means a slope so many bits below the depth of a cut.
const MARGIN_BITS: u32 = 12;

#[derive(Clone, Copy)]
enum Kind {
    Origin,
    OnXAxis,
    OnYAxis,
    Diagonal,
    NextToXAxis,
    NextToYAxis,
}

pub(super) struct Landmarks {
    /// By the kind, and then the signs of y and x.
    cuts: [[Option<Cut>; 4]; 6],
    /// Bit patterns of magnitudes that differ by this much have a ratio of at least 2^gap, also
    /// if the smaller is subnormal.
    gap_field: u64,
}

impl Landmarks {
    pub(super) fn new(reference: &Reference, depth: u32) -> Self {
        let gap = depth + MARGIN_BITS;
        let (far, tiny) = (power_of_two(gap as i32), 0.0_f64.next_up());
        // Each kind lies between two points. The angle is monotonic from the one to the other, so
        // if they are cut alike, all between them are.
        let between = [
            [[0.0, 0.0]; 2],
            [[0.0, 1.0]; 2],
            [[1.0, 0.0]; 2],
            [[1.0, 1.0]; 2],
            [[1.0, far], [tiny, f64::MAX]],
            [[far, 1.0], [f64::MAX, tiny]],
        ];
        let cuts = between.map(|ends| {
            [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(|[y_sign, x_sign]| {
                let cut = |[y, x]: [f64; 2]| {
                    exact_cut(reference, &[y * y_sign, x * x_sign].map(Number::from))
                };
                cut(ends[0]).filter(|&first| ends[0] == ends[1] || cut(ends[1]) == Some(first))
            })
        });
        Self {
            cuts,
            gap_field: u64::from(gap) << 52,
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, [y, x]: [f64; 2]) -> Option<&Cut> {
        let (height, width) = (y.abs().to_bits(), x.abs().to_bits());
        let (small, large) = (height.min(width), height.max(width));
        let is_ordinary = (small != 0) & (small != large) & (large - small < self.gap_field);
        if is_ordinary || large >= f64::INFINITY.to_bits() {
            return None;
        }
        let kind = match (small, height < width) {
            _ if large == 0 => Kind::Origin,
            (0, true) => Kind::OnXAxis,
            (0, false) => Kind::OnYAxis,
            _ if small == large => Kind::Diagonal,
            (_, true) => Kind::NextToXAxis,
            (_, false) => Kind::NextToYAxis,
        };
        let signs = 2 * usize::from(y.is_sign_negative()) + usize::from(x.is_sign_negative());
        self.cuts[kind as usize][signs].as_ref()
    }
}

/// The cut of a point by the exact path, if its angle is a number.
pub(super) fn exact_cut(reference: &Reference, inputs: &[Number]) -> Option<Cut> {
    let leading = |depth| reference.leading(inputs, depth);
    let exact: Exact<Integer> = (reference.past_last_place(EXTRA_BITS.into(), leading)).ok()?;
    let value = reference.round(exact.clone(), inputs).value;
    let rounded = value.to_word()? as u64;
    let grid = match reference.target {
        Target::Fixed(format) => Some(i128::from(format.quantum()) - i128::from(EXTRA_BITS)),
        _ => None,
    };
    let (negative, (floor, inexact), exponent) = match exact {
        Exact::Zero { negative } => (negative, (0, false), grid.unwrap_or(0)),
        Exact::Nonzero { negative, first } => {
            let exponent = grid.unwrap_or(first.exponent);
            let (floor, dropped) = first.floor.shifted(first.exponent - exponent);
            let inexact = dropped || first.inexact;
            (negative, (floor.narrow()?, inexact), exponent)
        }
        _ => return None,
    };
    Some(Cut {
        negative,
        floor,
        exponent: exponent as i32,
        inexact,
        rounded,
    })
}
