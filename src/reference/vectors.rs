//! Test vectors: rows of inputs with their reference values.

use std::cmp::Ordering;
use std::io::Write;
use std::num::NonZeroUsize;

use super::emit::{Emit, Emitter, Extra, Vector};
use super::error::{Cause, Error};
use super::pipeline::{Partial, Pipeline};
use super::rows::{Demand, Row};
use super::{Flags, Input, Number, Reference, provenance};

/// Whether each row is computed a second time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verification {
    /// It is computed once.
    #[default]
    Off,
    /// As by [`Reference::evaluate_verified`].
    Independent,
}

/// A job that writes test vectors.
///
/// ```
/// use argand::reference::{Format, Reference, Table, TableOptions, Target, Vectors};
///
/// let table = Table::open("x;y\n-1;0,5\n".as_bytes(), &TableOptions::default())?;
/// let vectors = Vectors::new(Reference::new(Target::Format(Format::Binary32)));
/// let mut text = Vec::new();
/// vectors.write(table, &mut text, |_rows| {})?;
/// assert_eq!(text, b"0x1p-1 -0x1p+0 0x1.56c6e8p+1\n");
/// # Ok::<(), argand::reference::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vectors {
    /// What to compute.
    pub reference: Reference,
    /// The form of the output.
    pub emit: Emit,
    /// The columns after the result.
    pub extras: Vec<Extra>,
    /// Whether each row is computed a second time.
    pub verification: Verification,
    /// The number of threads, which does not change the output; by default one for each core.
    pub threads: Option<NonZeroUsize>,
}

impl Vectors {
    /// A job that writes bare `y x result` rows.
    pub fn new(reference: Reference) -> Self {
        Self {
            reference,
            emit: Emit::Rows,
            extras: Vec::new(),
            verification: Verification::Off,
            threads: None,
        }
    }

    /// Streams the vectors to `out` in the order of the input, and returns how many there were.
    /// `progress` is told from time to time how many have been written.
    ///
    /// # Errors
    ///
    /// The first failure in the order of the input. The rows before it have been written.
    pub fn write<'a>(
        &self,
        input: impl Into<Input<'a>>,
        mut out: impl Write,
        mut progress: impl FnMut(u64),
    ) -> Result<u64, Error> {
        let input = input.into();
        let pipeline = self.plan(&input)?;
        let emitter = Emitter::new(self.emit, &self.reference, &self.extras);
        let mut send = |bytes: &[u8]| {
            let sent = out.write_all(bytes).and_then(|()| out.flush());
            sent.map_err(|error| Error::from(Cause::Write(error)))
        };
        send(self.opening(&emitter, &input).as_bytes())?;
        let mut written = 0;
        let consume = |(text, rows): (Vec<u8>, u64)| {
            send(&text)?;
            written += rows;
            progress(written);
            Ok(())
        };
        pipeline.run(input, |rows| self.render(&emitter, &rows), consume)?;
        send(emitter.closing(written).as_bytes())?;
        Ok(written)
    }

    fn plan(&self, input: &Input) -> Result<Pipeline<'_>, Error> {
        let reference = &self.reference;
        input.check(reference)?;
        let mut rows_per_task = reference.rows_per_task();
        if self.verification != Verification::Off {
            reference.independent().check()?;
            rows_per_task = rows_per_task.min(reference.independent().rows_per_task());
        }
        if self.extras.contains(&Extra::Hardness) {
            reference.check_hardness()?;
        }
        let results = false;
        Ok(Pipeline {
            demand: Demand { reference, results },
            rows_per_task,
            threads: self.threads,
        })
    }

    fn opening(&self, emitter: &Emitter, input: &Input) -> String {
        let mut settings = provenance::describe(&self.reference);
        if self.verification != Verification::Off {
            settings.push(("verified", self.reference.independent().method.to_string()));
        }
        let mut continues = false;
        if let Input::Generated(generator) = input {
            settings.extend(generator.describe());
            continues = !generator.shard.is_first();
        }
        let mut opening = emitter.opening(&settings);
        // Later shards leave out the row of names, so that shards join into one table.
        if !continues {
            opening += &emitter.name_row();
        }
        opening
    }

    /// The text of some rows, and how many of them it holds.
    fn render(&self, emitter: &Emitter, rows: &[Row]) -> Partial<(Vec<u8>, u64)> {
        let needs_only_values = self.extras.iter().all(|&extra| extra == Extra::Hardness);
        let points = rows.iter().map(|row| (&row.y, &row.x));
        let bulk = needs_only_values.then(|| self.reference.evaluate_in_bulk(points));
        let values = bulk.flatten().unwrap_or_default();
        let mut text = Vec::with_capacity(rows.len() * 80);
        for (index, row) in rows.iter().enumerate() {
            if let Err(error) = self.render_row(emitter, row, values.get(index), &mut text) {
                return ((text, index as u64), Err(error.at(row.place)));
            }
        }
        ((text, rows.len() as u64), Ok(()))
    }

    #[inline]
    fn render_row(
        &self,
        emitter: &Emitter,
        Row { y, x, .. }: &Row,
        known: Option<&Number>,
        text: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let reference = &self.reference;
        let answer;
        let (result, direction, flags) = if let Some(value) = known {
            if self.verification == Verification::Independent {
                reference.confirm(y, x, value)?;
            }
            // No column shows the rest.
            (value, Ordering::Equal, Flags::default())
        } else {
            answer = match self.verification {
                Verification::Off => reference.evaluate(y, x)?,
                Verification::Independent => reference.evaluate_verified(y, x)?,
            };
            (&answer.value, answer.direction, answer.flags)
        };
        let wants_hardness = self.extras.contains(&Extra::Hardness);
        let hardness = if wants_hardness {
            reference.hardness(y, x)?
        } else {
            None
        };
        let numbers = [y, x, result];
        emitter.row(
            &Vector {
                numbers,
                direction,
                flags,
                hardness,
            },
            text,
        );
        Ok(())
    }
}
