//! Limits, cancellation, and the meter that one statement runs against.

use std::cell::Cell;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::Expr;
use crate::caps;

/// How large a job may be. Past a limit the answer is a refusal that names it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in one program text.
    pub input_bytes: usize,
    /// Depth of parentheses, operators and calls.
    pub nesting: u32,
    /// Distinct nodes in one expression, a shared part counting once.
    pub nodes: usize,
    /// Bytes in one printed result.
    pub printed_bytes: usize,
    /// Significant digits in one numeric result.
    pub digits: u32,
    /// Bits of working precision beyond those that the requested digits need.
    pub precision_bits: u32,
    /// Bits in the numerator or denominator of an exact number.
    pub number_bits: u32,
    /// Elementary steps of rewriting and proving in one statement. `simplify` then returns the
    /// best form so far, and `prove` is undecided.
    pub steps: u64,
    /// Depth of calls to functions that the user defined.
    pub recursion: u32,
    /// Time for one statement, or `None` for no limit.
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            input_bytes: 16 << 20,
            nesting: 1000,
            nodes: 2_000_000,
            printed_bytes: 32 << 20,
            digits: 20_000_000,
            precision_bits: 1 << 20,
            number_bits: 1 << 24,
            steps: 5_000_000,
            recursion: 200,
            time: Some(Duration::from_secs(600)),
        }
    }
}

/// Names one field of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::input_bytes`].
    InputBytes,
    /// [`Limits::nesting`].
    Nesting,
    /// [`Limits::nodes`].
    Nodes,
    /// [`Limits::printed_bytes`].
    PrintedBytes,
    /// [`Limits::digits`].
    Digits,
    /// [`Limits::precision_bits`].
    PrecisionBits,
    /// [`Limits::number_bits`].
    NumberBits,
    /// [`Limits::steps`].
    Steps,
    /// [`Limits::recursion`].
    Recursion,
    /// [`Limits::time`].
    Time,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InputBytes => "input size",
            Self::Nesting => "nesting",
            Self::Nodes => "expression size",
            Self::PrintedBytes => "printed size",
            Self::Digits => "digits",
            Self::PrecisionBits => "working precision",
            Self::NumberBits => "exact-number size",
            Self::Steps => "rewrite steps",
            Self::Recursion => "recursion",
            Self::Time => "time",
        })
    }
}

/// Why work ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The job is past a limit.
    #[error("past the limit on {0}")]
    Limit(Limit),
    /// A [`CancelHandle`] cancelled it.
    #[error("interrupted")]
    Interrupted,
}

/// Cancels a running calculation from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct CancelHandle(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    is_cancelled: AtomicBool,
    poll: OnceLock<fn() -> ControlFlow<()>>,
}

impl CancelHandle {
    /// Asks the calculation to stop at its next step.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Has every calculation call `poll` between its steps, and stop as if cancelled on a break. A
    /// handle keeps the first function that it is given.
    ///
    /// It runs often, on the calculation's own thread. That thread then holds none of the locks on
    /// the tables that the process shares, so `poll` may wait, as for another thread to `fork`.
    ///
    /// ```
    /// let mut session = argand::Session::new();
    /// session.cancel_handle().poll_with(|| std::ops::ControlFlow::Break(()));
    /// assert_eq!(session.run("N(pi)").unwrap_err().kind(), argand::ErrorKind::Interrupted);
    /// ```
    pub fn poll_with(&self, poll: fn() -> ControlFlow<()>) {
        self.0.poll.get_or_init(|| poll);
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
            || self.0.poll.get().is_some_and(|poll| poll().is_break())
    }

    /// Withdraws the request, so that the next calculation runs.
    pub(crate) fn reset(&self) {
        self.0.is_cancelled.store(false, Ordering::Relaxed);
    }
}

/// What one statement has left.
pub(crate) struct Budget {
    limits: Limits,
    cancel: CancelHandle,
    deadline: Option<Instant>,
    spent: Cell<u64>,
    /// Steps may be spent up to this count.
    ceiling: Cell<u64>,
    /// Steps that went into long attempts that found nothing.
    wasted: Cell<u64>,
    stop: Cell<Option<Stop>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(&Limits::default(), &CancelHandle::default())
    }
}

impl Budget {
    /// Starts the clock.
    pub(crate) fn new(limits: &Limits, cancel: &CancelHandle) -> Self {
        Self {
            limits: limits.clone(),
            cancel: cancel.clone(),
            deadline: limits
                .time
                .and_then(|time| Instant::now().checked_add(time)),
            spent: Cell::new(0),
            ceiling: Cell::new(limits.steps),
            wasted: Cell::new(0),
            stop: Cell::new(None),
        }
    }

    /// A budget with the same clock and cancellation, and `steps` of its own.
    pub(crate) fn with_fresh_steps(&self, steps: u64) -> Self {
        Self {
            deadline: self.deadline,
            ceiling: Cell::new(steps),
            ..Self::new(&self.limits, &self.cancel)
        }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Fails once the statement is cancelled or out of time.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        self.afford(Duration::ZERO)
    }

    /// Like `check`, and also refuses to start uninterruptible work that would overrun the time.
    pub(crate) fn afford(&self, estimate: Duration) -> Result<(), Stop> {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
        if self.cancel.is_cancelled() {
            self.stop.set(Some(Stop::Interrupted));
        } else if self
            .deadline
            .is_some_and(|deadline| left(deadline) <= estimate)
        {
            self.stop.set(Some(Stop::Limit(Limit::Time)));
        }
        self.stop.get().map_or(Ok(()), Err)
    }

    /// `check`, and the limits on nesting and on exact numbers, for a node just built.
    pub(crate) fn admit(&self, expr: &Expr) -> Result<(), Stop> {
        // One level of written nesting can make a sum, a product, a power and a call.
        if expr.depth() / 4 > self.limits.nesting {
            Err(Stop::Limit(Limit::Nesting))
        } else if expr.number_bits() > self.limits.number_bits {
            Err(Stop::Limit(Limit::NumberBits))
        } else {
            self.check()
        }
    }

    /// Takes `steps`. `None` means that optional work must give up; `check` says if all must.
    #[must_use]
    pub(crate) fn spend(&self, steps: u64) -> Option<()> {
        let before = self.spent.get();
        if self.is_exhausted() {
            return None;
        }
        let after = before.saturating_add(steps).min(self.ceiling.get());
        self.spent.set(after);
        if before >> 9 != after >> 9 {
            self.check().ok()?;
        }
        (!self.is_exhausted()).then_some(())
    }

    /// The steps taken so far.
    pub(crate) fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.spent.get() >= self.ceiling.get() || self.stop.get().is_some()
    }

    /// Runs an attempt on at most `steps`, so that a hopeless one leaves some for the others.
    pub(crate) fn ration<T>(&self, steps: u64, attempt: impl FnOnce() -> T) -> T {
        let outer = self.ceiling.get();
        self.ceiling
            .set(outer.min(self.spent.get().saturating_add(steps)));
        let result = attempt();
        self.ceiling.set(outer);
        result
    }

    /// Like `ration`, with fewer steps the more have been wasted: a hard question comes back in
    /// every case and pass, and should not cost as much each time.
    pub(crate) fn shrinking_ration<T>(
        &self,
        steps: u64,
        attempt: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        // Wasting this share of the limit halves the ration, so a higher limit is more patient.
        let patience = (self.limits.steps / caps::WASTE_SHARE).max(1);
        let (spent, wasted) = (self.spent.get(), self.wasted.get());
        let result = self.ration(
            (steps / (1 + wasted / patience)).max(caps::SHORT_SEARCH_STEPS),
            attempt,
        );
        if result.is_none() {
            // This includes what the attempts inside this one wasted.
            self.wasted
                .set(wasted + (self.spent.get() - spent).saturating_sub(caps::SHORT_SEARCH_STEPS));
        }
        result
    }
}
