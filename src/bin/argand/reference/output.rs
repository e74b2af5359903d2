//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use super::Failure;

/// The temporary file being written, where the interrupt handler can reach it. Dropping it
/// removes the file.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

fn unfinished() -> MutexGuard<'static, Option<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process, and leaves no partial file.
pub fn abandon(status: i32) -> ! {
    let mut temporary = unfinished();
    drop(temporary.take());
    std::process::exit(status);
}

/// A file that takes the place of its target only on [`Self::commit`]. One exists at a time.
pub struct Replacement {
    pub file: File,
    named: PathBuf,
    target: PathBuf,
}

impl Replacement {
    pub fn create(path: &Path) -> Result<Self, Failure> {
        // Following links first keeps them pointing at the new contents.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let file = open_beside(&target).map_err(|error| Failure::Write(path.into(), error))?;
        let named = path.into();
        Ok(Self {
            file,
            named,
            target,
        })
    }

    pub fn commit(self) -> Result<(), Failure> {
        self.rename().map_err(|error| self.failure(error))
    }

    pub fn failure(&self, error: io::Error) -> Failure {
        Failure::Write(self.named.clone(), error)
    }

    fn rename(&self) -> io::Result<()> {
        // Without this, a crash could leave the new name on contents that never reached the disk.
        // Where nothing is replaced there is nothing to lose.
        if self.target.is_file() {
            self.file.sync_data()?;
        }
        let mut temporary = unfinished();
        temporary
            .take()
            .map_or(Ok(()), |path| Ok(path.persist(&self.target)?))
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        drop(unfinished().take());
    }
}

fn open_beside(target: &Path) -> io::Result<File> {
    let existing = fs::metadata(target).ok();
    if let Some(existing) = &existing {
        // This refuses a write-protected file. A device or a pipe is written as it is.
        let file = OpenOptions::new().write(true).open(target)?;
        if !existing.is_file() {
            return Ok(file);
        }
    }
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let mut temporary = unfinished();
    let (file, path) = tempfile::Builder::new()
        .prefix(".argand-")
        .suffix(".partial")
        .make_in(folder.unwrap_or(Path::new(".")), |path| {
            File::create_new(path)
        })?
        .into_parts();
    if let Some(existing) = existing {
        file.set_permissions(existing.permissions())?;
    }
    *temporary = Some(path);
    Ok(file)
}
