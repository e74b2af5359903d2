//! Running a file, such as a file of rules.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Error, Session};
use crate::reference::decode_text;
use crate::syntax::saved::{SCRIPT_HEADER, check_version};

/// Why a file was not loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// It could not be read, or a later release saved it.
    #[error("cannot read {}: {error}", path.display())]
    #[non_exhaustive]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said, or which version the file has.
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
    /// Runs the script in a file, and so proves and adds its rules. A saved session is read in
    /// argand's notation, whichever is set.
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
        let text = decode_text(&bytes);
        if let Err(error) = read.and_then(|_| check_version(&text)) {
            return Err(LoadError::Unreadable { path, error });
        }
        let mut trial = self.clone();
        trial.cancel = self.cancel.clone();
        trial.notation = self.notation.filter(|_| !text.starts_with(SCRIPT_HEADER));
        if let Err(error) = trial.run(&text) {
            let line = 1 + text[..error.span().start].matches('\n').count();
            return Err(LoadError::Refused { path, line, error });
        }
        trial.notation = self.notation;
        *self = trial;
        Ok(())
    }
}
