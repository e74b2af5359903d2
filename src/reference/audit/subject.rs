//! The implementation under audit.

use crate::number::{Format, Number, Overflow, Storage};
use crate::reference::Reference;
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

    /// For a function, the rows supply only inputs, so any mode or format of their own gives way
    /// to that of the call.
    pub(super) fn overrule(self, rows: &mut [Row], reference: &Reference) -> Result<(), Error> {
        if !matches!(self, Self::Rows) {
            for row in rows.iter_mut().filter(|row| row.own != Own::NONE) {
                row.inputs = reference
                    .stored(&row.inputs)
                    .map_err(|error| error.at(row.place))?;
                row.own = Own::NONE;
            }
        }
        Ok(())
    }

    /// Gives each row the function's result.
    pub(super) fn call(self, rows: &mut [Row], reference: &Reference) {
        let word_of = |input: &Number| match self {
            Self::Binary32(_) => input.to_f32().to_bits().into(),
            Self::Binary64(_) => input.to_f64().to_bits().into(),
            _ => input.to_word().unwrap_or_default(),
        };
        if !matches!(self, Self::Rows) {
            let inputs = Vec::from_iter(rows.iter().flat_map(|row| &row.inputs).map(word_of));
            let mut results = vec![0; rows.len()];
            self.call_on_words(&inputs, &mut results);
            for (row, word) in rows.iter_mut().zip(results) {
                row.result = result_of(word, reference);
            }
        }
    }

    /// Sets `results` as a [`WordFunction`] does, unless the rows hold them.
    pub(super) fn call_on_words(self, inputs: &[u128], results: &mut [u128]) {
        match self {
            Self::Rows => {}
            Self::Binary32(function) => {
                let float = |word| f32::from_bits(word as u32);
                call_on_floats(function, inputs, results, float, |it| it.to_bits().into());
            }
            Self::Binary64(function) => {
                let float = |word| f64::from_bits(word as u64);
                call_on_floats(function, inputs, results, float, |it| it.to_bits().into());
            }
            Self::Words(function) => function(results, inputs),
        }
    }
}

fn call_on_floats<F: Copy + Default>(
    function: SliceFunction<F>,
    inputs: &[u128],
    results: &mut [u128],
    float: impl Fn(u128) -> F,
    word: impl Fn(F) -> u128,
) {
    let points = inputs.as_chunks().0.iter();
    let (ys, xs): (Vec<F>, Vec<F>) = points.map(|&[y, x]| (float(y), float(x))).unzip();
    let mut out = vec![F::default(); ys.len()];
    function(&mut out, &ys, &xs);
    (results.iter_mut().zip(out)).for_each(|(result, value)| *result = word(value));
}

/// An integer outside a format that saturates keeps its value, so that its whole error shows.
pub(super) fn result_of(word: u128, reference: &Reference) -> Number {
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
