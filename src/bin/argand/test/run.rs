//! One file, in a fresh session.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};

use super::document::{self, Entry, Orphan};
use super::files::{self, Found};
use super::player::{Player, Stated, Style, rule_name};
use super::text::{Piece, Text, Unencodable};
use crate::diagnostic::Place;
use crate::options::Options;
use crate::repl::Repl;
use crate::replace::replace;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Compare,
    Update,
}

/// One prompt, as it ran.
pub struct Check {
    pub line: usize,
    pub input: String,
    pub expected: Vec<String>,
    pub actual: Vec<String>,
    pub time: Duration,
}

impl Check {
    pub fn passed(&self) -> bool {
        self.expected == self.actual
    }
}

/// Why a file could not be run or updated.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error("cannot read it: {0}")]
    Unreadable(io::Error),
    #[error("this line is no comment, and comes before the first `> `")]
    Orphan(usize),
    #[error("not updated: {0}")]
    Unencodable(#[from] Unencodable),
    #[error("not updated: it was changed while its test ran")]
    Changed,
    #[error("not updated: {0}")]
    Unwritable(io::Error),
}

impl Trouble {
    pub fn located(&self, path: &Path) -> String {
        match self {
            Self::Orphan(line) => format!("{}:{line}: {self}", path.display()),
            _ => format!("{}: {self}", path.display()),
        }
    }
}

#[derive(Default)]
pub struct Outcome {
    pub path: PathBuf,
    pub checks: Vec<Check>,
    pub rules: Vec<Stated>,
    pub trouble: Option<Trouble>,
}

pub fn file(found: &Found, mode: Mode, options: &Options) -> Outcome {
    let mut outcome = Outcome {
        path: found.path.clone(),
        ..Outcome::default()
    };
    outcome.trouble = match &found.unreadable {
        Some(error) => Some(Trouble::Unreadable(error.kind().into())),
        None => outcome.run(mode, options).err(),
    };
    outcome
}

impl Outcome {
    fn run(&mut self, mode: Mode, options: &Options) -> Result<(), Trouble> {
        let bytes = fs::read(&self.path).map_err(Trouble::Unreadable)?;
        let (text, is_markdown) = (Text::new(&bytes), files::is_markdown(&self.path));
        let entries = match is_markdown {
            true => document::of_markdown(&text.lines),
            false => document::of_transcript(&text.lines),
        };
        let entries = entries.map_err(|Orphan(place)| Trouble::Orphan(place + 1))?;
        if entries.is_empty() && !is_markdown {
            self.list_rules(&argand::reference::decode_text(&bytes));
            return Ok(());
        }
        let mut shown = entries.iter().flat_map(|entry| &entry.output).peekable();
        let is_fresh_page = is_markdown && shown.peek().is_none();
        let style = match is_fresh_page || shown.any(|(_, line)| line.starts_with("ans(")) {
            true => Style::Labelled,
            false => Style::Plain,
        };
        self.play(&entries, style, options);
        if mode == Mode::Compare || self.checks.iter().all(Check::passed) {
            return Ok(());
        }
        let updated = text.assemble(&self.updated(&entries, text.lines.len()))?;
        if fs::read(&self.path).map_err(Trouble::Unreadable)? != bytes {
            return Err(Trouble::Changed);
        }
        replace(&self.path, &updated).map_err(Trouble::Unwritable)
    }

    /// A script is not run, but its rules count as unused unless a transcript loads and uses them.
    fn list_rules(&mut self, script: &str) {
        self.rules.extend(
            Place::all(&argand::Session::new(), "", script, 1).filter_map(|place| {
                Some(Stated {
                    name: rule_name(place.statement())?.to_owned(),
                    file: self.path.clone(),
                    line: place.line,
                    used: false,
                })
            }),
        );
    }

    fn play(&mut self, entries: &[Entry], style: Style, options: &Options) {
        let mut repl = Repl::new(Player::new(&self.path, style, options.digits), options);
        for entry in entries {
            let (start, line) = (Instant::now(), entry.lines.start + 1);
            repl.front.line = line;
            // `quit` has no output, and must not hide the lines after it from the test.
            let _: ControlFlow<()> = repl.take(&entry.input);
            let printed = std::mem::take(&mut repl.front.printed);
            let expected = Vec::from_iter(entry.output.iter().map(|(_, line)| line.clone()));
            let plain = document::output_lines(&printed.plain);
            let actual = match style == Style::Plain || plain == expected {
                true => plain,
                false => document::output_lines(&printed.labelled),
            };
            let (input, time) = (entry.input.clone(), start.elapsed());
            self.checks.push(Check {
                line,
                input,
                expected,
                actual,
                time,
            });
        }
        self.rules = repl.front.rules;
    }

    /// The file's lines, with new output in the places of the old, and what is left after them.
    fn updated(&self, entries: &[Entry], count: usize) -> Vec<Piece> {
        let mut changes = BTreeMap::<usize, Vec<Piece>>::new();
        for (entry, check) in entries.iter().zip(&self.checks).filter(|it| !it.1.passed()) {
            let new = |line: &String| Piece::New(format!("{}{line}", entry.indent));
            let (mut actual, mut last) = (check.actual.iter(), entry.lines.end - 1);
            for (place, old) in &entry.output {
                let piece = (actual.next()).map(|line| {
                    if line == old {
                        Piece::Kept(*place)
                    } else {
                        new(line)
                    }
                });
                changes.insert(*place, Vec::from_iter(piece));
                last = *place;
            }
            let at_end = changes
                .entry(last)
                .or_insert_with(|| vec![Piece::Kept(last)]);
            at_end.extend(actual.map(new));
        }
        let pieces = |place| {
            changes
                .remove(&place)
                .unwrap_or_else(|| vec![Piece::Kept(place)])
        };
        (0..count).flat_map(pieces).collect()
    }
}
