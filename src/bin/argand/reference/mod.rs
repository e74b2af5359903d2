//! The `ref` and `audit` commands.

mod audit;
mod interrupt;
mod library;
mod options;
mod output;
mod source;
mod vectors;

use std::io::{self, Write};
use std::path::PathBuf;

use argand::reference::{Error, ErrorKind};
pub use audit::AuditArgs;
pub use vectors::RefArgs;

/// Why a command stopped short.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Job(#[from] Error),
    #[error("{}: {}", .0.display(), .1)]
    InFile(PathBuf, Error),
    #[error("cannot open {}: {}", .0.display(), .1)]
    Open(PathBuf, io::Error),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, io::Error),
    #[error(transparent)]
    Library(#[from] library::LoadError),
    #[error("name a file of inputs, pipe them in, or use --generate")]
    NoInputs,
    #[error("the audit failed: {0} ulp is the limit, and special values must be right")]
    Gate(f64),
    #[error("interrupted after {0} calls")]
    Interrupted(u64),
    #[error("{0} of the rows could not be decided within the limits")]
    Undecided(u64),
    #[error("no row has a value that a result could be held to")]
    NothingJudged,
    #[error("--result-format and --turn need --format for the inputs")]
    NoInputFormat,
    #[error("--turn is for atan2, atan2pi and atan2_positive")]
    TurnNeedsAngle,
}

impl Failure {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Job(error) | Self::InFile(_, error) => error.kind(),
            Self::Write(_, error) => ErrorKind::Output(error.kind()),
            Self::Library(error) if error.is_usage() => ErrorKind::Settings,
            Self::Open(..) | Self::Library(_) => ErrorKind::Input,
            Self::Undecided(_) | Self::Interrupted(_) => ErrorKind::Limit,
            Self::NothingJudged => ErrorKind::Input,
            Self::NoInputs | Self::NoInputFormat | Self::TurnNeedsAngle => ErrorKind::Settings,
            Self::Gate(_) => ErrorKind::Disagreement,
        }
    }
}

/// Reports a failure, and gives the exit status.
fn conclude(outcome: Result<(), Failure>) -> u8 {
    let Err(failure) = outcome else {
        return 0;
    };
    let status = match failure.kind() {
        _ if matches!(failure, Failure::Interrupted(_)) => interrupt::STATUS,
        ErrorKind::Output(io::ErrorKind::BrokenPipe) => return 0,
        ErrorKind::Settings => 2,
        ErrorKind::Limit => 3,
        ErrorKind::Disagreement => 4,
        _ => 1,
    };
    tell("error", failure);
    status
}

fn tell(label: &str, message: impl std::fmt::Display) {
    // With standard error closed there is nobody to tell.
    let _ = writeln!(io::stderr(), "{label}: {message}");
}
