//! The REPL's front in a test: it keeps what is printed, and watches the rules.

use std::fmt::{Display, Write};
use std::io;
use std::path::{Path, PathBuf};

use argand::{Reply, Session, source};
use tempfile::TempDir;

use crate::diagnostic::{self, Place};
use crate::repl::{Angles, Front, Paint, Preview, labelled};

/// How a transcript shows a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// As `argand run` does.
    Plain,
    /// As the REPL does: `ans(1) = pi ≈ 3.14`.
    Labelled,
}

/// A statement that makes a rule.
pub struct Stated {
    pub name: String,
    pub file: PathBuf,
    pub line: usize,
    pub used: bool,
}

/// What one input printed, in each style.
#[derive(Default)]
pub struct Printed {
    pub plain: String,
    pub labelled: String,
}

pub struct Player {
    transcript: PathBuf,
    style: Style,
    /// `--digits`.
    digits: Option<u32>,
    /// The line of the transcript on which the present input starts.
    pub line: usize,
    pub printed: Printed,
    pub rules: Vec<Stated>,
    /// What `save` wrote, by name. It goes to folders of its own, so a test changes no file.
    saved: Vec<(PathBuf, TempDir)>,
}

/// The name in a `rule` statement that was accepted, or is meant to be.
pub fn rule_name(statement: &str) -> Option<&str> {
    let mut tokens = source::highlight(statement).map(|(range, _)| range);
    let keyword = tokens.find(|range| &statement[range.clone()] != "trusted")?;
    let (name, _) = statement[keyword.end..].split_once(':')?;
    let name = name.trim();
    let is_name = name
        .chars()
        .all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
    (&statement[keyword] == "rule" && is_name && !name.is_empty()).then_some(name)
}

impl Player {
    pub fn new(transcript: &Path, style: Style, digits: Option<u32>) -> Self {
        Self {
            transcript: transcript.to_owned(),
            style,
            digits,
            line: 1,
            printed: Printed::default(),
            rules: Vec::new(),
            saved: Vec::new(),
        }
    }

    fn saved_as(&self, path: &Path) -> Option<PathBuf> {
        let (_, folder) = self.saved.iter().find(|(name, _)| name == path)?;
        Some(folder.path().join("saved"))
    }

    fn watch_rules(&mut self, place: &Place, reply: &Reply) {
        for name in &reply.rules {
            if let Some(rule) = self.rules.iter_mut().rfind(|rule| rule.name == *name) {
                rule.used = true;
            }
        }
        let (file, line) = match Path::new(place.name) {
            _ if place.name == crate::repl::TYPED => {
                (self.transcript.clone(), self.line + place.line - 1)
            }
            // A saved session only says again what was stated elsewhere.
            name if self.saved_as(name).is_some() => return,
            name => (self.source(name), place.line),
        };
        if let Some(name) = rule_name(place.statement()) {
            let (name, used) = (name.to_owned(), false);
            self.rules.push(Stated {
                name,
                file,
                line,
                used,
            });
        }
    }
}

impl Front for Player {
    fn say(&mut self, line: impl Display) {
        let line = format!("{line}\n");
        self.printed.plain += &line;
        self.printed.labelled += &line;
    }

    fn complain(&mut self, mistake: impl Display) {
        self.say(format_args!("error: {mistake}"));
    }

    fn perform(&mut self, session: &mut Session, place: &Place, angles: Angles) -> Option<Reply> {
        let reply = match crate::script::answer(session, place.statement(), self.digits) {
            Ok(reply) => reply,
            Err(error) => {
                let message = diagnostic::headline(&error);
                match place.name {
                    crate::repl::TYPED => self.complain(message),
                    name => self.complain(format_args!("{name}:{}: {message}", place.line)),
                }
                return None;
            }
        };
        let _ = writeln!(self.printed.plain, "{reply}");
        if self.style == Style::Labelled {
            let text = labelled(&reply, Preview::of(&reply, session, angles), Paint::Plain);
            let _ = writeln!(self.printed.labelled, "{}", text.unwrap_or_default());
        }
        if let Some(note) = diagnostic::trust(&reply) {
            self.say(format_args!("note: {note}"));
        }
        self.watch_rules(place, &reply);
        Some(reply)
    }

    fn destination(&mut self, path: &Path) -> io::Result<PathBuf> {
        if self.saved_as(path).is_none() {
            self.saved.push((path.to_owned(), TempDir::new()?));
        }
        Ok(self.source(path))
    }

    fn source(&self, path: &Path) -> PathBuf {
        (self.saved_as(path)).unwrap_or_else(|| self.transcript.with_file_name("").join(path))
    }
}
