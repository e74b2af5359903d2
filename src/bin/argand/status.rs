//! Exit statuses.

use std::io;

use argand::{Answer, Error, ErrorKind, Reply, Verdict};

use crate::diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Answered = 0,
    BadInput = 1,
    BadUsage = 2,
    Undecided = 3,
    Failed = 4,
    Interrupted = 130,
}

impl Status {
    pub fn of(outcome: &Result<Reply, Error>) -> Self {
        match outcome
            .as_ref()
            .map(|reply| &reply.answer)
            .map_err(Error::kind)
        {
            Ok(
                Answer::Verdict(Verdict::Undecided(_))
                | Answer::Extremum(argand::Extremum::Undecided { .. }),
            ) => Self::Undecided,
            Ok(_) => Self::Answered,
            Err(ErrorKind::Undecided(_) | ErrorKind::Limit(_)) => Self::Undecided,
            Err(ErrorKind::Interrupted) => Self::Interrupted,
            Err(_) => Self::BadInput,
        }
    }

    /// A reader that has seen enough and closed the pipe is no failure.
    pub fn after_writing(written: io::Result<()>) -> Self {
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                diagnostic::error(format_args!("cannot write the output: {error}"));
                Self::BadInput
            }
            _ => Self::Answered,
        }
    }

    /// The first status that is not a success.
    pub fn or(self, later: Self) -> Self {
        if self == Self::Answered { later } else { self }
    }
}
