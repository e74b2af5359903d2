//! The `ref` and `audit` commands.

mod audit;
#[allow(unsafe_code)]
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
}

impl Failure {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Job(error) | Self::InFile(_, error) => error.kind(),
            Self::Write(_, error) => ErrorKind::Output(error.kind()),
            Self::Library(error) if error.is_usage() => ErrorKind::Settings,
            Self::Open(..) | Self::Library(_) => ErrorKind::Input,
            Self::NoInputs => ErrorKind::Settings,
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
