//! Hands out a table's rows in blocks, for threads to work on.

use super::own::Sieve;
use super::stream::Framing;
use super::{Demand, Row, Syntax, Table, Words};
use crate::reference::error::{Cause, Error};

/// A row of a layout counts as this many bytes towards the size of a block.
const ROW_BYTES: usize = 32;

pub(in crate::reference) enum Block {
    /// Whole records, and the line on which they start.
    Text(String, u64),
    /// Rows that had to be read in order, and the failure that cut them short.
    Rows(Vec<Row>, Result<(), Error>),
}

/// Turns blocks into rows, on any thread.
pub(in crate::reference) struct Parser<'d> {
    syntax: Syntax,
    sieve: Sieve,
    /// What the table itself must supply.
    demand: Demand<'d>,
}

impl Parser<'_> {
    /// Takes the plain rows at the start of a block, which are quicker to read as words, and gives
    /// the line of the first.
    pub(in crate::reference) fn take_words(&self, block: &mut Block) -> (Words, u64) {
        let mut words = Words::default();
        let (Syntax::Delimited(dialect), Block::Text(text, line)) = (&self.syntax, block) else {
            return (words, 0);
        };
        text.drain(..dialect.read_words(text, self.demand, &mut words));
        let next = *line + words.results.len() as u64;
        (words, std::mem::replace(line, next))
    }

    /// The rows of a block, as far as the first bad one.
    pub(in crate::reference) fn read(&self, block: Block) -> (Vec<Row>, Result<(), Error>) {
        let (text, line) = match block {
            Block::Text(text, line) => (text, line),
            Block::Rows(rows, outcome) => return (rows, outcome),
        };
        let mut rows = Vec::with_capacity(text.len() / 32);
        let (demand, sieve) = (self.demand, &self.sieve);
        let outcome = match &self.syntax {
            Syntax::Empty => Ok(()),
            Syntax::Delimited(dialect) => dialect.read(&text, line, demand, sieve, &mut rows),
            Syntax::Json(keys) => keys.read(&text, line, demand, sieve, &mut rows),
        };
        (rows, outcome)
    }
}

impl Table<'_> {
    pub(in crate::reference) fn parser<'d>(
        &mut self,
        mut demand: Demand<'d>,
    ) -> Result<Parser<'d>, Error> {
        let inputs = self.content.function.inputs();
        if inputs != demand.reference.function().inputs() {
            return Err(Cause::OtherInputs(inputs.join(", ")).into());
        }
        let sieve = Sieve::new(self.only, self.logbook(), demand);
        self.results.take_if(|_| !demand.results);
        demand.results &= self.results.is_none();
        match &self.syntax {
            Syntax::Delimited(dialect) if demand.results && dialect.layout.result.is_none() => Err(
                match dialect.header.as_ref().filter(|_| !dialect.is_chosen) {
                    Some(header) => {
                        Cause::UnclearHeader(header.text.clone(), "the result").on_line(header.line)
                    }
                    None => Cause::NoResultColumn.into(),
                },
            ),
            syntax => Ok(Parser {
                syntax: syntax.clone(),
                sieve,
                demand,
            }),
        }
    }

    /// Takes up to about `size` bytes of what has been read, if that holds a whole record.
    pub(in crate::reference) fn next_block(
        &mut self,
        size: usize,
        parser: &Parser,
    ) -> Result<Option<Block>, Error> {
        let block = match &mut self.feed {
            Some(feed) => {
                let mut rows = Vec::new();
                let supply = std::iter::from_fn(|| {
                    feed.next(&mut self.stream, parser.demand, &parser.sieve)
                        .transpose()
                });
                let outcome = supply
                    .take(size.div_ceil(ROW_BYTES))
                    .try_for_each(|row| row.map(|row| rows.push(row)));
                (!rows.is_empty() || outcome.is_err()).then_some(Block::Rows(rows, outcome))
            }
            None => self.next_text(size)?,
        };
        let Some(results) = &mut self.results else {
            return Ok(block);
        };
        Ok(block.map(|block| {
            let (mut rows, outcome) = parser.read(block);
            let mut completed = 0;
            let completion = rows.iter_mut().try_for_each(|row| {
                results
                    .complete(row, &parser.sieve.job)
                    .map(|()| completed += 1)
            });
            rows.truncate(completed);
            Block::Rows(rows, completion.and(outcome))
        }))
    }

    fn next_text(&mut self, size: usize) -> Result<Option<Block>, Error> {
        let framing = match self.syntax {
            Syntax::Json(_) => Framing::Lines,
            _ => Framing::QuotedFields,
        };
        let length = self
            .stream
            .whole_records(size.min(self.stream.share()), framing)?;
        let line = self.stream.line();
        Ok((length > 0).then(|| Block::Text(self.stream.take(length).to_owned(), line)))
    }

    pub(in crate::reference) fn may_wait(&self) -> bool {
        self.stream.may_wait()
    }

    /// Reads more, when there is no block. Returns `false` once nothing is left.
    pub(in crate::reference) fn read_more(&mut self, parser: &Parser) -> Result<bool, Error> {
        let has_more = self.feed.is_none() && self.stream.read_more()?;
        if let Some(results) = self.results.as_mut().filter(|_| !has_more) {
            results.finish(&parser.sieve.job)?;
        }
        Ok(has_more)
    }
}
