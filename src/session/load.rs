//! Running a file, such as a file of rules.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Error, Session};
use crate::reference::decode_text;

/// Why a file was not loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// It could not be read.
    #[error("cannot read {}: {error}", path.display())]
    #[non_exhaustive]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        error: io::Error,
    },
    /// One of its statements failed, as a rule does that is not proved.
    #[error("{}:{line}: {error}", path.display())]
    #[non_exhaustive]
    Refused {
        /// The file.
        path: PathBuf,
        /// The line at fault, counting from 1.
        line: usize,
        /// What is wrong there.
        error: Error,
    },
}

impl Session {
    /// Runs the script in a file, and so proves and adds its rules.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or a statement fails. The session is then as it was.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<(), LoadError> {
        let (path, mut bytes) = (path.as_ref().to_owned(), Vec::new());
        // Decoding at most halves the size, so `run` refuses whatever is cut short here.
        let most = (self.limits.input_bytes as u64)
            .saturating_add(4)
            .saturating_mul(4);
        let read = std::fs::File::open(&path).and_then(|it| it.take(most).read_to_end(&mut bytes));
        if let Err(error) = read {
            return Err(LoadError::Unreadable { path, error });
        }
        let (text, mut trial) = (decode_text(&bytes), self.clone());
        trial.cancel = self.cancel.clone();
        if let Err(error) = trial.run(&text) {
            let line = 1 + text[..error.span().start].matches('\n').count();
            return Err(LoadError::Refused { path, line, error });
        }
        *self = trial;
        Ok(())
    }
}
