//! Runs a job over rows on several threads, in order and in bounded memory.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::mpsc::{Receiver, sync_channel};

use super::error::{Cause, Error};
use super::rows::{Block, Demand, Parser, Row};
use super::{Generator, Reference, Table};
use crate::number::Sharing;

/// Where rows come from.
#[non_exhaustive]
pub enum Input<'a> {
    /// They are read.
    Table(Box<Table<'a>>),
    /// They are made.
    Generated(Generator),
}

impl<'a> From<Table<'a>> for Input<'a> {
    fn from(table: Table<'a>) -> Self {
        Self::Table(Box::new(table))
    }
}

impl From<Generator> for Input<'_> {
    fn from(generator: Generator) -> Self {
        Self::Generated(generator)
    }
}

impl Input<'_> {
    /// Refuses settings that cannot work, before anything is written.
    pub(super) fn check(&self, reference: &Reference) -> Result<(), Error> {
        reference.check()?;
        match self {
            Self::Table(_) => Ok(()),
            Self::Generated(generator) => generator.check(reference),
        }
    }
}

/// What was made of some rows, and the failure that cut them short.
pub(super) type Partial<T> = (T, Result<(), Error>);

/// More threads than this would only take memory.
const MAX_THREADS: usize = 1024;

/// How many threads to work on. An MPFR that was built without thread-local storage shares its
/// exponent range, flags and caches between threads, and so gets one.
fn thread_count(wanted: Option<NonZeroUsize>, mpfr: Sharing) -> usize {
    let threads = wanted.or_else(|| std::thread::available_parallelism().ok());
    match mpfr {
        Sharing::PerThread => threads.map_or(1, NonZeroUsize::get).min(MAX_THREADS),
        Sharing::Global => 1,
    }
}

pub(super) struct Pipeline<'a> {
    pub(super) demand: Demand<'a>,
    pub(super) rows_per_task: usize,
    pub(super) threads: Option<NonZeroUsize>,
}

enum Step<P> {
    Piece(P),
    /// The next step may wait for input, which may in turn be waiting for the output so far.
    Pause,
    End,
}

impl Pipeline<'_> {
    /// Hands `consume` the `work` done on successive runs of rows. Everything before the first bad
    /// row is consumed, so even a failed job's output does not depend on the threads.
    pub(super) fn run<T: Send>(
        &self,
        input: Input,
        work: impl Fn(Vec<Row>) -> Partial<T> + Sync,
        consume: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match input {
            Input::Table(table) => {
                let task = |parser: &Parser, block| {
                    let (rows, supplied) = parser.read(block);
                    let (done, worked) = work(rows);
                    (done, worked.and(supplied))
                };
                self.run_on_blocks(*table, task, consume)
            }
            Input::Generated(generator) => {
                let task = |indices: Range<u64>| {
                    let mut rows = Vec::new();
                    generator.fill(indices, self.demand.reference, &mut rows);
                    work(rows)
                };
                let size = self.rows_per_task.min(generator.rows_per_task()) as u64;
                Workers::new(self.threads)?.map(
                    pieces(generator.indices_for(self.demand.reference), size),
                    task,
                    consume,
                )
            }
        }
    }

    /// The same for a `task` that reads each block of a table itself.
    pub(super) fn run_on_blocks<T: Send>(
        &self,
        mut table: Table,
        task: impl Fn(&Parser, Block) -> Partial<T> + Sync,
        consume: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let workers = Workers::new(self.threads)?;
        let parser = table.parser(self.demand)?;
        let mut has_paused = false;
        // Short rows have 4 bytes and usual ones 40, so this is within a few times the aim.
        let size = self.rows_per_task * 16;
        let next = || loop {
            if let Some(block) = table.next_block(size, &parser)? {
                return Ok(Step::Piece(block));
            }
            has_paused = !has_paused && table.may_wait();
            if has_paused {
                return Ok(Step::Pause);
            }
            if !table.read_more(&parser)? {
                return Ok(Step::End);
            }
        };
        workers.in_order(next, |block| task(&parser, block), consume)
    }
}

/// A range cut into consecutive pieces of at most `size`.
pub(super) fn pieces(
    Range { start, end }: Range<u64>,
    size: u64,
) -> impl Iterator<Item = Range<u64>> {
    let starts = (start..end).step_by(size as usize);
    starts.map(move |start| start..end.min(start.saturating_add(size)))
}

/// The threads of a job. One alone is the caller's own.
pub(super) struct Workers(Option<rayon::ThreadPool>);

impl Workers {
    pub(super) fn new(wanted: Option<NonZeroUsize>) -> Result<Self, Error> {
        let threads = thread_count(wanted, Sharing::of_linked_mpfr());
        let pool =
            (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
        Ok(Self(pool.transpose().map_err(Cause::Threads)?))
    }

    /// Hands `consume` the work on each piece, in order.
    pub(super) fn map<P: Send, T: Send>(
        &self,
        mut pieces: impl Iterator<Item = P>,
        task: impl Fn(P) -> Partial<T> + Sync,
        consume: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.in_order(
            || Ok(pieces.next().map_or(Step::End, Step::Piece)),
            task,
            consume,
        )
    }

    /// Reads and consumes on this thread while a pool works on a bounded window of pieces.
    fn in_order<P: Send, T: Send>(
        &self,
        mut next: impl FnMut() -> Result<Step<P>, Error>,
        task: impl Fn(P) -> Partial<T> + Sync,
        mut consume: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut deliver = |(done, outcome): Partial<T>| consume(done).and(outcome);
        let Some(pool) = &self.0 else {
            loop {
                match next()? {
                    Step::Piece(piece) => deliver(task(piece))?,
                    Step::Pause => {}
                    Step::End => return Ok(()),
                }
            }
        };
        pool.in_place_scope_fifo(|scope| {
            let mut window = VecDeque::<Receiver<Partial<T>>>::new();
            loop {
                let step = next();
                let (keep, end) = match step {
                    Ok(Step::Piece(piece)) => {
                        let ((sender, receiver), task) = (sync_channel(1), &task);
                        // The send fails only if the job has already failed.
                        scope.spawn_fifo(move |_| drop(sender.send(task(piece))));
                        window.push_back(receiver);
                        (2 * pool.current_num_threads() + 2, None)
                    }
                    Ok(Step::Pause) => (0, None),
                    Ok(Step::End) => (0, Some(Ok(()))),
                    Err(error) => (0, Some(Err(error))),
                };
                for oldest in window.drain(..window.len().saturating_sub(keep)) {
                    // A task that sends nothing has panicked, and the scope passes that on.
                    let Ok(partial) = oldest.recv() else {
                        return Ok(());
                    };
                    deliver(partial)?;
                }
                if let Some(end) = end {
                    return end;
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_mpfr_with_global_state_gets_one_thread() {
        let four = NonZeroUsize::new(4);
        assert_eq!(thread_count(four, Sharing::PerThread), 4);
        assert_eq!(thread_count(four, Sharing::Global), 1);
        assert_eq!(thread_count(None, Sharing::Global), 1);
    }
}
