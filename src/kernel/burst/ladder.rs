//! Removes the leading bits of an angle with whole multiples of atan(2^−s), for a ladder of s.
//!
//! These bits would cost bit-burst the most, since their series converge slowest. The angles of
//! the rungs do not depend on the point, so they are kept for later calls, and the first rung
//! reaches every quadrant, so π is not needed.

use std::iter::successors;
use std::mem::take;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rug::Integer;

use super::dyadic;
use super::fixed::{Fixed, shifted};
use super::gaussian::Gaussian;
use super::join;
use super::point::Point;

/// About as many rungs as pay for themselves in a single call.
const FIRST_RUNGS: usize = 4;

/// About as many as pay once their angles are known.
const MAX_RUNGS: usize = 32;

/// The ladder for a range of precisions.
struct Shape {
    max_bits: i64,
    /// Sets the steps between the rungs. A rung s that is g bits below the last is taken up to
    /// 2^g times, and so brings up to 2^g·s bits to the Gaussian integer that turns the point.
    bits_per_rung: i64,
    /// The most memory that the table may hold.
    max_bytes: i64,
    table: Mutex<Table>,
}

/// The angles of the first rungs, at `bits` bits.
#[derive(Clone)]
struct Table {
    bits: i64,
    angles: Vec<Arc<Fixed>>,
}

static SHAPES: [Shape; 3] = [
    Shape::new(150_000, 5_000, 600_000),
    Shape::new(1_200_000, 24_000, 2_000_000),
    Shape::new(i64::MAX, 300_000, 5_000_000),
];

/// The most memory that the tables of all shapes hold.
#[cfg(test)]
pub(super) fn most_kept_bytes() -> i64 {
    SHAPES.iter().map(|shape| shape.max_bytes).sum()
}

impl Shape {
    const fn new(max_bits: i64, bits_per_rung: i64, max_bytes: i64) -> Self {
        let table = Mutex::new(Table {
            bits: 0,
            angles: Vec::new(),
        });
        Self {
            max_bits,
            bits_per_rung,
            max_bytes,
            table,
        }
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How many rungs to keep at `bits` bits.
    fn capacity(&self, bits: i64) -> usize {
        MAX_RUNGS.min((8 * self.max_bytes / bits) as usize)
    }

    /// The s of each rung. The first is taken up to π·2^s times.
    fn shifts(&self) -> impl Iterator<Item = i64> {
        let step = |shift: i64| i64::from((self.bits_per_rung / shift).ilog2());
        successors(Some(step(16)), move |&shift| Some(shift + step(shift)))
    }
}

fn rung_angle(shift: i64, bits: i64) -> Fixed {
    dyadic::atan(&Integer::from(1), shift, bits)
}

fn rung_angles(turns: &[Turn], bits: i64) -> Vec<Arc<Fixed>> {
    let Some((first, later)) = turns.split_first() else {
        return Vec::new();
    };
    let (first, mut angles) = join(
        bits,
        || rung_angle(first.shift, bits),
        || rung_angles(later, bits),
    );
    angles.insert(0, Arc::new(first));
    angles
}

/// `multiple` times atan(2^−`shift`).
struct Turn {
    shift: i64,
    multiple: i32,
}

/// A turn for each rung. Their sum is close to the angle of a point.
pub(super) struct Descent {
    shape: &'static Shape,
    bits: i64,
    /// The angles known so far, at `bits` bits or more. It is a copy, so that no lock is held
    /// while rayon may run another call on this thread.
    table: Table,
    turns: Vec<Turn>,
}

impl Descent {
    /// Each call at about the same precision doubles the rungs until the ladder is whole, so that
    /// no call spends much more on the table than on its own angle.
    pub(super) fn new(point: &Point, bits: i64) -> Self {
        let shape = &SHAPES[SHAPES.partition_point(|shape| shape.max_bits < bits)];
        let mut table = shape.table().clone();
        if table.bits < bits {
            // The slack lets calls that differ by a few guard bits share the table.
            table = Table {
                bits: bits + 512,
                angles: Vec::new(),
            };
        }
        let known = table.angles.len();
        let wanted = if table.bits > 2 * bits {
            known
        } else {
            2 * known
        };
        let rungs = wanted.min(shape.capacity(table.bits)).max(FIRST_RUNGS);
        let turns = turns(point, shape.shifts().take(rungs).collect());
        Self {
            shape,
            bits,
            table,
            turns,
        }
    }

    /// A Gaussian integer whose angle is minus [`Self::angle`], modulo 2π: the product of
    /// (2^s ∓ i)^|multiple| over all turns, with the squarings shared.
    pub(super) fn rotor(&self) -> Gaussian {
        let any = self
            .turns
            .iter()
            .fold(0, |any, turn| any | turn.multiple.unsigned_abs());
        let mut rotor = Gaussian::new(1, 0);
        for bit in (0..u32::BITS - any.leading_zeros()).rev() {
            let mut factor = Gaussian::new(1, 0);
            for &Turn { shift, multiple } in &self.turns {
                if (multiple.unsigned_abs() >> bit) & 1 == 1 {
                    let power = shifted(Integer::from(1), shift);
                    factor = factor.times(&Gaussian::new(power, -multiple.signum()));
                }
            }
            rotor = rotor.squared().times(&factor);
        }
        rotor
    }

    /// The sum of the turns.
    pub(super) fn angle(&self) -> Fixed {
        let mut table = self.table.clone();
        let missing = self.turns.get(table.angles.len()..).unwrap_or_default();
        table.angles.extend(rung_angles(missing, table.bits));
        let terms = table.angles.iter().zip(&self.turns);
        let spare_bits = table.bits - self.bits;
        let sum = terms
            .map(|(angle, turn)| angle.without_bits(spare_bits) * turn.multiple)
            .sum();
        if !missing.is_empty() && table.angles.len() <= self.shape.capacity(table.bits) {
            *self.shape.table() = table;
        }
        sum
    }
}

/// Divides a short estimate of the angle by each rung's in turn, keeping the remainder. What is
/// left is at most half the last rung's angle, plus the estimate's error.
fn turns(point: &Point, shifts: Vec<i64>) -> Vec<Turn> {
    let bits = shifts[shifts.len() - 1] + 64;
    let mut rest = point.rough_angle(bits);
    let divide = |shift| {
        let (multiple, remainder) = take(&mut rest).div_rem_round(rung_angle(shift, bits).value);
        rest = remainder;
        Turn {
            shift,
            multiple: multiple.to_i32_wrapping(),
        }
    };
    shifts.into_iter().map(divide).collect()
}
