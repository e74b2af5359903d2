//! Test vectors: rows of inputs with their reference values.

use std::io::Write;
use std::num::NonZeroUsize;

use super::bulk::Bulk;
use super::emit::{Emit, Emitter, Extra, Vector};
use super::error::{Cause, Error};
use super::pipeline::{Partial, Pipeline};
use super::rows::{Demand, Row};
use super::{Answer, Input, Notation, Number, Reference, provenance};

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
    /// A job that writes bare rows.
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
        out: impl Write,
        progress: impl FnMut(u64),
    ) -> Result<u64, Error> {
        Ok(self.write_counting(input, out, progress)?.rows)
    }

    /// [`Self::write`], which also tells how many rows are undecided.
    ///
    /// # Errors
    ///
    /// Those of [`Self::write`].
    pub fn write_counting<'a>(
        &self,
        input: impl Into<Input<'a>>,
        mut out: impl Write,
        mut progress: impl FnMut(u64),
    ) -> Result<Written, Error> {
        let mut input = input.into();
        // A heading states one format and one mode for all the rows.
        if let (Input::Table(table), false) = (&mut input, self.emit == Emit::Rows) {
            table.hold_to(&self.reference);
        }
        input.check(&self.reference)?;
        let bulk = (self.needs_only_values().then(|| Bulk::new(&self.reference))).flatten();
        let pipeline = self.plan(bulk.as_ref())?;
        let shown = self.as_shown();
        let emitter = Emitter::new(self.emit, &shown, &self.extras);
        let mut send = |bytes: &[u8]| {
            let sent = out.write_all(bytes).and_then(|()| out.flush());
            sent.map_err(|error| Error::from(Cause::Write(error)))
        };
        send(self.opening(&emitter, &input).as_bytes())?;
        let mut written = Written::default();
        let consume = |(text, more): (Vec<u8>, Written)| {
            send(&text)?;
            written.rows += more.rows;
            written.undecided += more.undecided;
            progress(written.rows);
            Ok(())
        };
        pipeline.run(
            input,
            |rows| self.render(&emitter, bulk.as_ref(), &rows),
            consume,
        )?;
        send(emitter.closing(written.rows).as_bytes())?;
        Ok(written)
    }

    /// The settings, with the notation of the output.
    fn as_shown(&self) -> Reference {
        let notation = match self.emit {
            Emit::Memh => Notation::Hex,
            _ => self.reference.notation,
        };
        Reference {
            notation,
            ..self.reference
        }
    }

    fn plan(&self, bulk: Option<&Bulk>) -> Result<Pipeline<'_>, Error> {
        let reference = &self.reference;
        let mut rows_per_task = match bulk {
            Some(_) => reference.rows_per_bulk_task(),
            None => reference.rows_per_task(),
        };
        if self.verification != Verification::Off {
            reference.check_verification()?;
            rows_per_task = rows_per_task.min(reference.independent().rows_per_task());
        }
        if self.extras.contains(&Extra::Hardness) {
            reference.check_hardness()?;
        }
        if self.emit == Emit::Memh && reference.target.storage().is_none() {
            return Err(Cause::WordsNeedFormat.into());
        }
        let results = false;
        Ok(Pipeline {
            demand: Demand { reference, results },
            rows_per_task,
            threads: self.threads,
        })
    }

    fn opening(&self, emitter: &Emitter, input: &Input) -> String {
        let mut settings = provenance::describe(&self.as_shown());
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

    fn needs_only_values(&self) -> bool {
        self.extras.iter().all(|&extra| extra == Extra::Hardness)
    }

    /// The text of some rows, and how many of them it holds.
    fn render(
        &self,
        emitter: &Emitter,
        bulk: Option<&Bulk>,
        rows: &[Row],
    ) -> Partial<(Vec<u8>, Written)> {
        let mut values = bulk.map_or(Vec::new(), |it| it.values(rows)).into_iter();
        let room = 80 + self.reference.target.bits() as usize / 3;
        let (mut text, mut written) = (Vec::with_capacity(rows.len() * room), Written::default());
        let is_plain = self.extras.is_empty() && self.verification == Verification::Off;
        let outcome = rows.iter().try_for_each(|row| {
            let found = match values.next().flatten() {
                // The busiest case, with nothing that can fail.
                Some(value) if is_plain => {
                    let vector = Vector {
                        inputs: &row.inputs,
                        answer: &Answer::exact(value),
                        hardness: None,
                    };
                    emitter.row(&vector, &mut text);
                    written.rows += 1;
                    return Ok(());
                }
                known => self.answer(row, known),
            };
            let (answer, hardness) = &found.map_err(|error| error.at(row.place))?;
            emitter.row(
                &Vector {
                    inputs: &row.inputs,
                    answer,
                    hardness: *hardness,
                },
                &mut text,
            );
            written.rows += 1;
            written.undecided += u64::from(answer.value.is_undecided());
            Ok(())
        });
        ((text, written), outcome)
    }

    /// The answer for a row, and its hardness if that is wanted. A `known` value is all that the
    /// columns show.
    #[inline]
    fn answer(&self, row: &Row, known: Option<Number>) -> Result<(Answer, Option<u64>), Error> {
        let (reference, inputs) = (|| row.own.applied_to(self.reference), &row.inputs[..]);
        let answer = match (known, self.verification) {
            (Some(value), Verification::Off) => Answer::exact(value),
            (Some(value), _) => reference()
                .confirm(inputs, &value)
                .map(|()| Answer::exact(value))?,
            (None, Verification::Off) if self.needs_only_values() => {
                Answer::exact(reference().value(inputs)?)
            }
            (None, Verification::Off) => reference().answer(inputs)?,
            (None, _) => reference().verified_answer(inputs)?,
        };
        match self.extras.contains(&Extra::Hardness) {
            true => Ok((answer, reference().hardness_at(inputs)?)),
            false => Ok((answer, None)),
        }
    }
}

/// How many rows a job wrote.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// All of them.
    pub rows: u64,
    /// Those whose result is `undecided`.
    pub undecided: u64,
}
