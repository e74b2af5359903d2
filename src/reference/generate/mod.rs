//! Inputs that are worth testing.

mod draws;
mod edges;
mod families;
mod hard;
mod values;

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

pub(super) use draws::Draws;

use super::error::{Cause, Error, Place};
use super::provenance::Settings;
use super::rows::{Inputs, Row};
use super::{Format, Function, Number, Reference, Storage, Target};
use crate::number::named_enum;

named_enum! {
    /// A kind of generated input.
    Family {
        /// Every combination of zeros, the ends of the ranges, ±1, infinities, NaN and the like.
        Special = "special",
        /// By turns uniform in the finite bit patterns and uniform in the angle, or of moderate size.
        Random = "random",
        /// By turns next to an axis, a diagonal, the cut and the underflow threshold; or next to
        /// round numbers, and to where the result overflows, underflows or ceases to exist.
        Boundary = "boundary",
        /// Hard to round: at least the precision less 2 identical bits follow the round bit.
        Hard = "hard",
    }
    besides {
        /// Every bit pattern, in order, for inputs of at most 32 bits together.
        Exhaustive = "all",
    }
}

impl Family {
    /// How many rows the family has for `reference`, if it comes to an end.
    pub fn rows(self, reference: &Reference) -> Option<u64> {
        let storage = input_format(reference);
        let arity = u32::try_from(reference.function().inputs().len()).ok()?;
        match (self, storage.float().and(reference.function().angle())) {
            (Self::Special, Some(_)) => Some(families::SPECIAL_ROWS),
            (Self::Special, None) => (values::notable(storage).len() as u64).checked_pow(arity),
            (Self::Exhaustive, _) => {
                let bits = storage.width().saturating_mul(arity);
                (bits <= 32).then(|| 1 << bits)
            }
            _ => None,
        }
    }
}

/// The format of generated inputs, which is binary64 where inputs are taken exactly.
pub(super) fn input_format(reference: &Reference) -> Storage {
    reference
        .inputs()
        .unwrap_or(Storage::Float(Format::Binary64))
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

    /// The place of this part, and the number of parts.
    pub(super) fn parts(self) -> (u64, u64) {
        (self.index, self.count)
    }

    /// This part of `total` things.
    pub(super) fn of(self, total: u64) -> Range<u64> {
        let edge =
            |index: u64| (u128::from(total) * u128::from(index) / u128::from(self.count)) as u64;
        edge(self.index - 1)..edge(self.index)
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
    /// The rows of all shards together. The special and the exhaustive list may end sooner.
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

    /// The indices of this shard's rows for an angle in floating point, counted from zero.
    pub fn indices(&self) -> Range<u64> {
        self.shard.of(match self.family {
            Family::Special => self.count.min(families::SPECIAL_ROWS),
            _ => self.count,
        })
    }

    /// The indices of this shard's rows for any function and format.
    pub fn indices_for(&self, reference: &Reference) -> Range<u64> {
        self.shard.of(self
            .count
            .min(self.family.rows(reference).unwrap_or(u64::MAX)))
    }

    /// The inputs of a row, y and x. They are `undefined` if the family cannot make them.
    pub fn point(&self, index: u64, format: Format, function: Function) -> (Number, Number) {
        let reference = Reference {
            function,
            ..Reference::new(Target::Format(format))
        };
        let inputs = self
            .check(&reference)
            .map(|()| self.inputs(index, &reference));
        let mut inputs = inputs.unwrap_or_default().into_iter();
        let mut next = || inputs.next().unwrap_or(Number::UNDEFINED);
        (next(), next())
    }

    /// The inputs of a row, under settings that have been checked.
    pub(super) fn inputs(&self, index: u64, reference: &Reference) -> Inputs {
        let draws = &mut Draws::new(self.seed, index);
        let (storage, function) = (input_format(reference), reference.function());
        let arity = function.inputs().len();
        let pair = |(y, x): families::Point| Inputs::from_buf([y.into(), x.into()]);
        match (
            self.family,
            storage.float().filter(|_| function.angle().is_some()),
        ) {
            (Family::Special, Some(format)) => pair(families::special(index, format)),
            (Family::Random, Some(format)) => pair(families::random(index, format, draws)),
            (Family::Boundary, Some(format)) => pair(families::boundary(index, format, draws)),
            (Family::Hard, Some(format)) => pair(hard::point(format, reference.function, draws)),
            (Family::Exhaustive, _) => values::enumerated(index, storage, arity),
            (Family::Special, None) => values::special(index, storage, arity),
            (Family::Random, None) => values::random(index, storage, arity, draws),
            (Family::Boundary | Family::Hard, None) => {
                edges::boundary(index, storage, reference, draws)
            }
        }
    }

    /// Appends rows for `reference`.
    pub(super) fn fill(&self, indices: Range<u64>, reference: &Reference, rows: &mut Vec<Row>) {
        rows.extend(indices.map(|index| {
            Row::new(
                Place::Generated(index + 1),
                self.inputs(index, reference),
                Number::UNDEFINED,
            )
        }));
    }

    /// Appends the words of rows of two inputs in a format, as a
    /// [`WordFunction`](super::WordFunction) takes them.
    pub(super) fn fill_words(
        &self,
        indices: Range<u64>,
        reference: &Reference,
        words: &mut Vec<u128>,
    ) {
        let storage = input_format(reference);
        let start = words.len();
        words.resize(start + 2 * (indices.end - indices.start) as usize, 0);
        let rows = indices.zip(words[start..].as_chunks_mut().0);
        // Naming the busiest formats turns their parameters into constants.
        macro_rules! random {
            ($format:expr) => {
                for (index, row) in rows {
                    let (y, x) =
                        families::random(index, $format, &mut Draws::new(self.seed, index));
                    *row = [y.bits(), x.bits()];
                }
            };
        }
        match (self.family, storage) {
            (Family::Random, Storage::Float(Format::Binary32)) => random!(Format::Binary32),
            (Family::Random, Storage::Float(Format::Binary64)) => random!(Format::Binary64),
            (Family::Exhaustive, _) => {
                rows.for_each(|(index, row)| *row = values::enumerated_pair(index, storage));
            }
            _ => rows.for_each(|(index, row)| {
                let inputs = self.inputs(index, reference);
                *row = [0, 1].map(|at| inputs[at].to_word().unwrap_or_default());
            }),
        }
    }

    /// Refuses to make inputs that are meaningless for `reference`.
    pub(super) fn check(&self, reference: &Reference) -> Result<(), Error> {
        let is_angle = reference.function().angle().is_some();
        Err(match self.family {
            Family::Hard if is_angle && reference.target.storage().is_none() => {
                Cause::HardNeedsFormat
            }
            Family::Hard if !is_angle || reference.sole_format().is_none() => Cause::HardNeedsAngle,
            Family::Special if !reference.is_ieee() && reference.inputs().is_none() => {
                Cause::SpecialNeedsIeee
            }
            Family::Exhaustive if self.family.rows(reference).is_none() => Cause::TooManyInputs,
            _ => return Ok(()),
        }
        .into())
    }

    pub(super) fn rows_per_task(&self) -> usize {
        if self.family == Family::Hard {
            64
        } else {
            4096
        }
    }

    /// The same for rows made as words, so that a short job is still shared among threads.
    pub(super) fn words_per_task(&self, rows: u64) -> u64 {
        let least = self.rows_per_task() as u64;
        (rows / 64).clamp(least, 16 * least)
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
