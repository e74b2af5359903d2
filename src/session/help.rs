//! Help on the language, from `help.txt`.
//!
//! There a topic starts with `== name alias ...`. Its next line is the usage, then comes the text,
//! and then examples: each a line that starts with `> `, followed by what it prints.

use std::fmt;

use super::Session;
use super::definition::Definition;
use crate::syntax::Builtin;

const TOPICS: &str = include_str!("help.txt");

/// One topic of help. It prints as a few lines for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Help {
    /// How it is written, such as `atan2(y, x)`.
    pub usage: String,
    /// What it means.
    pub text: String,
    /// Programs to run in turn in a fresh session, each with what it prints.
    pub examples: Vec<(String, String)>,
}

/// Each topic's names, and the rest of its text.
fn topics<'a>() -> impl Iterator<Item = (&'a str, &'a str)> {
    TOPICS
        .split("\n== ")
        .filter_map(|topic| topic.trim_start_matches("== ").split_once('\n'))
}

fn built_in(name: &str) -> Option<Help> {
    let name = Builtin::find(name).map_or(name, |builtin| builtin.name());
    let (_, body) = topics().find(|(names, _)| names.split(' ').any(|known| known == name))?;
    let mut parts = body.trim_end().split("\n> ");
    let (usage, text) = parts.next()?.split_once('\n')?;
    let example = |example: &str| {
        let (program, printed) = example.split_once('\n').unwrap_or((example, ""));
        (program.to_owned(), printed.to_owned())
    };
    Some(Help {
        usage: usage.to_owned(),
        text: text.to_owned(),
        examples: parts.map(example).collect(),
    })
}

impl Session {
    /// Help on one of [`help_topics`](Self::help_topics), or on a name defined in this session.
    /// The topic `overview` introduces the others.
    pub fn help(&self, topic: &str) -> Option<Help> {
        let (usage, text) = match self.definitions.get(topic) {
            Some(Definition::Host(function)) => (format!("{topic}(...)"), function.help.clone()),
            defined => match built_in(topic) {
                None => (
                    defined?.statement(topic)?,
                    "Defined in this session.".to_owned(),
                ),
                found => return found,
            },
        };
        let examples = Vec::new();
        Some(Help {
            usage,
            text,
            examples,
        })
    }

    /// The names of the built-in topics and of the registered functions.
    pub fn help_topics(&self) -> impl Iterator<Item = &str> {
        let hosted = self
            .definitions
            .iter()
            .filter(|(_, it)| matches!(it, Definition::Host(_)));
        let built_in = topics().flat_map(|(names, _)| names.split(' '));
        built_in.chain(hosted.map(|(name, _)| name.as_str()))
    }
}

impl fmt::Display for Help {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n\n{}", self.usage, self.text)?;
        if !self.examples.is_empty() {
            writeln!(f)?;
        }
        self.examples.iter().try_for_each(|(program, printed)| {
            write!(f, "\n  > {program}")?;
            printed.lines().try_for_each(|line| write!(f, "\n  {line}"))
        })
    }
}
