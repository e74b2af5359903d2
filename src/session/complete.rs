//! Completion of the word at the cursor.

use std::collections::BTreeSet;

use super::Session;
use super::command::{Choice, Command};
use super::definition::Definition;
use crate::calculus::Side;
use crate::kernel::Rounding;
use crate::number::Format;
use crate::rewrite::Form;
use crate::syntax::{Highlight, Notation, callable_names, highlight};

const WORDS: [&str; 8] = [
    "pi",
    "ans",
    "undefined",
    "true",
    "false",
    "and",
    "or",
    "where",
];

impl Session {
    /// Ways to finish `text`, which ends at the cursor: the byte offset of the unfinished word,
    /// and the sorted candidates to put in its place. A function comes with its `(`.
    ///
    /// ```
    /// let session = argand::Session::new();
    /// assert_eq!(session.complete("1 + hyp"), (4, vec!["hypot(".into()]));
    /// assert_eq!(session.complete("rewrite(t, h"), (11, vec!["half_angle".into()]));
    /// ```
    pub fn complete(&self, text: &str) -> (usize, Vec<String>) {
        let choices = choices_at_end(text, self);
        let hyphenated = choices.is_some();
        let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || (c == '-' && hyphenated);
        let word =
            text[text.trim_end_matches(in_word).len()..].trim_start_matches(char::is_numeric);
        let candidates: BTreeSet<String> = match choices {
            Some(choices) => choices.into_iter().map(str::to_owned).collect(),
            None => self.names().collect(),
        };
        let matching = candidates
            .into_iter()
            .filter(|candidate| candidate.starts_with(word));
        (text.len() - word.len(), matching.collect())
    }

    fn names(&self) -> impl Iterator<Item = String> {
        let defined = self
            .definitions
            .iter()
            .map(|(name, definition)| match definition {
                Definition::Value(_) | Definition::Vector(_) | Definition::Trusting(_) => {
                    name.clone()
                }
                _ => format!("{name}("),
            });
        let functions = callable_names()
            .chain(Command::names())
            .map(|name| format!("{name}("));
        functions.chain(WORDS.map(str::to_owned)).chain(defined)
    }
}

/// The words allowed in the argument in which `text` ends, if it takes only fixed words.
fn choices_at_end<'s>(text: &str, session: &'s Session) -> Option<Vec<&'s str>> {
    let (mut open, mut previous) = (Vec::new(), "");
    for (range, role) in highlight(text) {
        match (&text[range], open.last_mut()) {
            (_, _) if role == Highlight::Comment => {}
            ("(", _) => open.push((std::mem::take(&mut previous), 0)),
            (")", _) => open.truncate(open.len().saturating_sub(1)),
            (",", Some((_, commas))) => *commas += 1,
            (token, _) => {
                previous = if role == Highlight::Function {
                    token
                } else {
                    ""
                }
            }
        }
    }
    let (function, commas) = open.pop()?;
    match (Command::find(function)?, commas) {
        (Command::Approximate, 2) => Some(Rounding::words()),
        (Command::Rewrite, 1) => Some(Form::words()),
        (Command::Apply, 1..) => Some(session.rule_names().collect()),
        (Command::Export, 1) => Some(Notation::words()),
        (Command::Limit, 3) | (Command::Series, 4) => Some(Side::words()),
        (Command::Ieee, 2) => Some(Format::words()),
        _ => None,
    }
}
