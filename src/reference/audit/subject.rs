//! The implementation under audit.

use crate::number::{Format, Number, Overflow, Storage};
use crate::reference::Reference;
use crate::reference::bulk::map_slices;
use crate::reference::error::{Cause, Error};
use crate::reference::rows::{Own, Row};

/// Sets each `out[i]` from `ys[i]` and `xs[i]`, given in that order. It may be called on several
/// threads at once.
pub type SliceFunction<'a, F> = &'a (dyn Fn(&mut [F], &[F], &[F]) + Sync);

/// Sets each result in its first slice from the next inputs in its second, where they stand row
/// after row. A float is its bit pattern, and a fixed-point number its stored integer, cast to
/// `u128`. It may be called on several threads at once.
pub type WordFunction<'a> = &'a (dyn Fn(&mut [u128], &[u128]) + Sync);

/// Where the results under audit come from.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// The rows hold them.
    Rows,
    /// A function of two `f32`.
    Binary32(SliceFunction<'a, f32>),
    /// A function of two `f64`.
    Binary64(SliceFunction<'a, f64>),
    /// A function of any inputs, in the formats of the reference.
    Words(WordFunction<'a>),
}

impl Subject<'_> {
    /// Refuses a function that cannot compute `reference`.
    pub(super) fn check(self, reference: &Reference) -> Result<(), Error> {
        let format = match self {
            Self::Words(_) if reference.target.storage().is_none() => {
                return Err(Cause::SubjectNeedsFormat.into());
            }
            Self::Rows | Self::Words(_) => return Ok(()),
            Self::Binary32(_) => Format::Binary32,
            Self::Binary64(_) => Format::Binary64,
        };
        if reference.sole_format() != Some(format) {
            return Err(Cause::SubjectFormat(format).into());
        }
        match reference.function().inputs().len() {
            2 => Ok(()),
            _ => Err(Cause::Arity(reference.function().name(), 2).into()),
        }
    }

    /// Gives each row the function's result. The rows then supply only inputs, so any mode or
    /// format of their own gives way to that of the call.
    pub(super) fn call(self, rows: &mut [Row], reference: &Reference) -> Result<(), Error> {
        if !matches!(self, Self::Rows) {
            for row in rows.iter_mut().filter(|row| row.own != Own::NONE) {
                row.inputs = reference
                    .stored(&row.inputs)
                    .map_err(|error| error.at(row.place))?;
                row.own = Own::NONE;
            }
        }
        let results = match self {
            Self::Rows => return Ok(()),
            Self::Binary32(function) => map_slices(rows, Number::to_f32, function),
            Self::Binary64(function) => map_slices(rows, Number::to_f64, function),
            Self::Words(function) => {
                let inputs: Vec<_> = rows
                    .iter()
                    .flat_map(|row| &row.inputs)
                    .map(word_of)
                    .collect();
                let mut results = vec![0; rows.len()];
                function(&mut results, &inputs);
                results
                    .into_iter()
                    .map(|word| result_of(word, reference))
                    .collect()
            }
        };
        rows.iter_mut()
            .zip(results)
            .for_each(|(row, result)| row.result = result);
        Ok(())
    }
}

fn word_of(input: &Number) -> u128 {
    let integer = input.word().map(|word| word.extended());
    integer.or(input.to_bits()).unwrap_or_default()
}

/// An integer outside a format that saturates keeps its value, so that its whole error shows.
fn result_of(word: u128, reference: &Reference) -> Number {
    match reference.target.storage() {
        Some(Storage::Fixed(format))
            if reference.overflow == Overflow::Saturate
                && format.decode(word).extended() != word =>
        {
            format.widest().decode(word).into()
        }
        storage => storage.map_or(Number::UNDEFINED, |storage| storage.decode(word)),
    }
}
