//! Running a statement so that Ctrl-C always gets the prompt back at once.
//!
//! One call into MPFR cannot be interrupted. So a statement runs on another thread, in a copy of
//! the session, and on Ctrl-C the copy is cancelled and left to wind down.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use std::{fmt, io, thread};

use argand::{Answer, Error, Expr, Reply, Rounding, Session};

use super::Angles;

const POLL: Duration = Duration::from_millis(20);
/// A preview was not asked for, so it does not try hard.
const PREVIEW_BITS: u32 = 4096;
const PREVIEW_STEPS: u64 = 100_000;

pub struct Worker {
    interrupted: Arc<AtomicBool>,
}

pub struct Done {
    pub session: Session,
    pub reply: Reply,
    pub preview: Option<Preview>,
}

#[derive(Debug, thiserror::Error)]
pub enum Abandoned {
    #[error("interrupted; the session is as it was")]
    Interrupted,
    #[error("the calculation failed; the session is as it was")]
    Panicked,
    #[error("cannot start the calculation: {0}")]
    NoThread(#[from] io::Error),
}

impl Worker {
    pub fn new() -> Self {
        let interrupted = Arc::new(AtomicBool::new(false));
        let flag = interrupted.clone();
        if let Err(error) = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed)) {
            crate::diagnostic::note(format_args!("Ctrl-C will end the session: {error}"));
        }
        Self { interrupted }
    }

    /// A Ctrl-C that came before this input is not meant for it.
    pub fn forget_interrupt(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
    }

    pub fn run(
        &self,
        session: &Session,
        statement: &str,
        angles: Angles,
    ) -> Result<Result<Done, Error>, Abandoned> {
        let (mut session, statement) = (session.clone(), statement.to_owned());
        let cancel = session.cancel_handle();
        let (sender, outcome) = channel();
        thread::Builder::new().spawn(move || {
            let _ = sender.send(session.run(&statement).map(|reply| Done {
                preview: Preview::of(&reply, &mut session, angles),
                session,
                reply,
            }));
        })?;
        while !self.interrupted.load(Ordering::Relaxed) {
            match outcome.recv_timeout(POLL) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Disconnected) => return Err(Abandoned::Panicked),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        cancel.cancel();
        Err(Abandoned::Interrupted)
    }
}

/// The first digits of an exact constant, or an angle in degrees.
pub struct Preview {
    value: Answer,
    unit: &'static str,
}

impl Preview {
    pub fn of(reply: &Reply, session: &mut Session, angles: Angles) -> Option<Self> {
        // No digit rests on a trusted rule.
        let exact = reply
            .exact
            .as_ref()
            .filter(|exact| exact.is_constant() && reply.trusted.is_empty())?;
        let is_integer = |expr: &Expr| expr.as_rational().is_some_and(|n| n.is_integer());
        let (value, unit) = match (
            exact.in_degrees().filter(|_| angles == Angles::Degrees),
            &reply.answer,
        ) {
            (Some(degrees), _) if is_integer(&degrees) => {
                return Some(Self {
                    value: Answer::Exact(degrees),
                    unit: "°",
                });
            }
            (Some(degrees), _) => (degrees, "°"),
            (None, Answer::Exact(_) | Answer::Steps(..)) if !is_integer(exact) => {
                (exact.clone(), "")
            }
            _ => return None,
        };
        let limits = session.limits().clone();
        session.limits_mut().precision_bits = limits.precision_bits.min(PREVIEW_BITS);
        session.limits_mut().steps = limits.steps.min(PREVIEW_STEPS);
        let value = session.approximate(&value, session.digits(), Rounding::default());
        *session.limits_mut() = limits;
        value.ok().map(|value| Self { value, unit })
    }
}

impl fmt::Display for Preview {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Answer::Digits(digits) => write!(f, "≈ {digits}{}", self.unit),
            Answer::Exact(exact) => write!(f, "= {exact}{}", self.unit),
            other => write!(f, "= {other}"),
        }
    }
}
