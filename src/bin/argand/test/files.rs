//! Finding the files to run.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Folders of build products and of other people's code.
const SKIPPED: [&str; 2] = ["target", "node_modules"];

pub struct Found {
    pub path: PathBuf,
    /// Why a folder could not be listed.
    pub unreadable: Option<io::Error>,
}

pub fn is_markdown(path: &Path) -> bool {
    has_extension(path, "md") || has_extension(path, "markdown")
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case(wanted))
}

/// One name for a file, however it was reached.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Each file once: those that are named, and those in the folders, by name.
pub fn find(paths: &[PathBuf]) -> Vec<Found> {
    let mut found = Vec::new();
    paths.iter().for_each(|path| visit(path, &mut found));
    let mut seen = HashSet::new();
    found.retain(|file| seen.insert(identity(&file.path)));
    found
}

fn visit(path: &Path, found: &mut Vec<Found>) {
    let file = |unreadable| Found {
        path: path.strip_prefix(".").unwrap_or(path).to_owned(),
        unreadable,
    };
    if !path.is_dir() {
        return found.push(file(None));
    }
    let mut entries = match fs::read_dir(path).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => return found.push(file(Some(error))),
    };
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let (name, path) = (entry.file_name(), entry.path());
        // A link to a folder is not followed, since it may lead round in a circle.
        let is_wanted = match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            true => !SKIPPED.iter().any(|skipped| name == *skipped),
            false => (has_extension(&path, "argand") || is_markdown(&path)) && path.is_file(),
        };
        if is_wanted && !name.as_encoded_bytes().starts_with(b".") {
            visit(&path, found);
        }
    }
}
