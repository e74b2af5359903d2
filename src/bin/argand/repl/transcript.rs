//! The statements that succeeded, as a script that rebuilds the session.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use argand::source::{self, SCRIPT_HEADER, SCRIPT_VERSION};

use super::command::{Clobber, Mistake};
use crate::replace::replace;

pub struct Transcript {
    script: String,
    results: u64,
}

impl Default for Transcript {
    fn default() -> Self {
        Self {
            script: format!("{SCRIPT_HEADER}{SCRIPT_VERSION}\n"),
            results: 0,
        }
    }
}

impl Transcript {
    /// Writes `ans(3)` as a count back from the last result, so that the script means the same
    /// when it is loaded after other work.
    pub fn record(&mut self, statement: &str, number: Option<u64>) {
        let tokens: Vec<_> = source::highlight(statement)
            .map(|(range, _)| range)
            .collect();
        let mut copied = 0;
        for call in tokens.windows(4) {
            if let ["ans", "(", n, ")"] = [0, 1, 2, 3].map(|i| &statement[call[i].clone()])
                && let Some(back) = n
                    .parse()
                    .ok()
                    .and_then(|n| (self.results + 1).checked_sub(n))
            {
                self.script += &format!("{}-{back}", &statement[copied..call[2].start]);
                copied = call[2].end;
            }
        }
        self.script += &statement[copied..];
        self.script.push('\n');
        self.results = number.unwrap_or(self.results);
    }

    /// A failed save leaves the old file whole.
    pub fn save(&self, path: &Path, clobber: Clobber) -> Result<(), Mistake> {
        let holds_only_our_work = || {
            read(path, self.script.len()).is_ok_and(|old| {
                let old = String::from_utf8_lossy(&old);
                let mut ours = self.script.lines();
                old.lines().all(|line| ours.any(|own| own == line))
            })
        };
        if clobber == Clobber::Earlier && path.is_file() && !holds_only_our_work() {
            return Err(Mistake::Occupied(path.display().to_string()));
        }
        replace(path, self.script.as_bytes())
            .map_err(|error| Mistake::Write(path.to_owned(), error))
    }
}

/// The whole file, if it has no more than `most` bytes.
pub fn read(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take((most as u64).saturating_add(1))
        .read_to_end(&mut bytes)?;
    if bytes.len() > most {
        return Err(io::Error::other(argand::Stop::Limit(
            argand::Limit::InputBytes,
        )));
    }
    Ok(bytes)
}
