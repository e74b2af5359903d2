//! Inputs that are worth testing.

mod draws;
mod families;
mod hard;

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use draws::Draws;

use super::error::{Cause, Error, Place};
use super::provenance::Settings;
use super::rows::Row;
use super::{Format, Function, Number, Reference};
use crate::number::named_enum;

named_enum! {
    /// A kind of generated input.
    Family {
        /// Every pair of 16 values: zeros, the ends of the ranges, ±1, infinities and NaN.
        Special = "special",
        /// By turns uniform in the finite bit patterns and uniform in the angle.
        Random = "random",
        /// By turns next to an axis, a diagonal, the cut and the underflow threshold.
        Boundary = "boundary",
        /// Hard to round: at least the precision less 2 identical bits follow the round bit.
        Hard = "hard",
    }
}

/// The K-th of N consecutive parts of a job, written `K/N` and counted from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    /// The whole job.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Part `index` of `count`, or `None` unless 1 ≤ `index` ≤ `count`.
    pub fn new(index: u64, count: u64) -> Option<Self> {
        (1..=count)
            .contains(&index)
            .then_some(Self { index, count })
    }

    pub(super) fn is_first(self) -> bool {
        self.index == 1
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parse =
            |(index, count): (&str, &str)| Self::new(index.parse().ok()?, count.parse().ok()?);
        Ok(text.split_once('/').and_then(parse).ok_or(Cause::Shard)?)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// A repeatable list of inputs. Given the format and the function, row i depends only on the
/// family, the seed and i.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// The kind of input.
    pub family: Family,
    /// The rows of all shards together. The special table ends after 256.
    pub count: u64,
    /// Selects one of the possible lists.
    pub seed: u64,
    /// The part of the rows to make.
    pub shard: Shard,
}

impl Generator {
    /// The first `count` rows for the seed 0.
    pub fn new(family: Family, count: u64) -> Self {
        Self {
            family,
            count,
            seed: 0,
            shard: Shard::WHOLE,
        }
    }

    /// The indices of this shard's rows, counted from zero.
    pub fn indices(&self) -> Range<u64> {
        let count = match self.family {
            Family::Special => self.count.min(families::SPECIAL_ROWS),
            _ => self.count,
        };
        let shards = u128::from(self.shard.count);
        let edge = |index: u64| (u128::from(count) * u128::from(index) / shards) as u64;
        edge(self.shard.index - 1)..edge(self.shard.index)
    }

    /// The inputs y and x of a row. `function` matters only for what is hard to round.
    pub fn point(&self, index: u64, format: Format, function: Function) -> (Number, Number) {
        let draws = &mut Draws::new(self.seed, index);
        let (y, x) = match self.family {
            Family::Special => families::special(index, format),
            Family::Random => families::random(index, format, draws),
            Family::Boundary => families::boundary(index, format, draws),
            Family::Hard => hard::point(format, function, draws),
        };
        (y.into(), x.into())
    }

    /// Appends rows for `reference`. A target that is not a format gets binary64 inputs.
    pub(super) fn fill(&self, indices: Range<u64>, reference: &Reference, rows: &mut Vec<Row>) {
        let format = reference.target.format().unwrap_or(Format::Binary64);
        rows.extend(indices.map(|index| {
            let (y, x) = self.point(index, format, reference.function);
            let (place, result) = (Place::Generated(index + 1), Number::UNDEFINED);
            Row {
                place,
                y,
                x,
                result,
            }
        }));
    }

    /// Refuses to make inputs that are meaningless for `reference`.
    pub(super) fn check(&self, reference: &Reference) -> Result<(), Error> {
        match self.family {
            Family::Hard if reference.target.format().is_none() => {
                Err(Cause::HardNeedsFormat.into())
            }
            Family::Special if !reference.is_ieee() => Err(Cause::SpecialNeedsIeee.into()),
            _ => Ok(()),
        }
    }

    pub(super) fn rows_per_task(&self) -> usize {
        if self.family == Family::Hard {
            64
        } else {
            4096
        }
    }

    pub(super) fn describe(&self) -> Settings {
        vec![
            ("generate", self.family.to_string()),
            ("count", self.count.to_string()),
            ("seed", self.seed.to_string()),
            ("shard", self.shard.to_string()),
        ]
    }
}
