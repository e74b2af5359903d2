//! Help on the language, from `help.txt` and from the functions' records.
//!
//! There a topic starts with `== name alias ...`. Its next line is the usage, then comes the text,
//! and then examples: each a line that starts with `> `, followed by what it prints.

use std::fmt;

use super::Session;
use super::command::Command;
use super::definition::Definition;
use crate::expr::Function;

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

/// A line for each family of functions.
fn function_list() -> String {
    let all = Vec::from_iter(Function::all());
    let line = |family: &[Function]| {
        let names = Vec::from_iter(family.iter().map(|function| function.name()));
        format!("  {:<11} {}", family[0].family(), names.join(" "))
    };
    let lines = all.chunk_by(|a, b| a.family() == b.family()).map(line);
    Vec::from_iter(lines).join("\n")
}

fn built_in(name: &str) -> Option<Help> {
    let body = match Function::called(name).last() {
        Some(function) => function.record().help,
        None => {
            topics()
                .find(|(names, _)| names.split(' ').any(|known| known == name))?
                .1
        }
    };
    let mut parts = body.trim_end().split("\n> ");
    let (usage, text) = parts.next()?.split_once('\n')?;
    let example = |example: &str| {
        let (program, printed) = example.split_once('\n').unwrap_or((example, ""));
        (program.to_owned(), printed.to_owned())
    };
    Some(Help {
        usage: usage.to_owned(),
        text: text.replace("{functions}", &function_list()),
        examples: parts.map(example).collect(),
    })
}

impl Session {
    /// Help on one of [`help_topics`](Self::help_topics), or on a name defined in this session.
    /// The topic `overview` introduces the others.
    pub fn help(&self, topic: &str) -> Option<Help> {
        let (usage, text) = match self.definitions.get(topic) {
            Some(Definition::Host(function)) => (format!("{topic}(...)"), function.help.clone()),
            // A variable may have the name of a statement, which it does not hide.
            Some(defined) if !Command::is_reserved(topic) => (
                defined.statement(topic)?,
                "Defined in this session.".to_owned(),
            ),
            _ if self.has_rule(topic) => return self.help_on_rule(topic),
            _ => return built_in(topic).or_else(|| self.help_on_rule(topic)),
        };
        let examples = Vec::new();
        Some(Help {
            usage,
            text,
            examples,
        })
    }

    /// The names of the built-in topics and of the registered functions and the rules.
    pub fn help_topics(&self) -> impl Iterator<Item = &str> {
        let hosted = self
            .definitions
            .iter()
            .filter(|(_, it)| matches!(it, Definition::Host(_)));
        let built_in = topics().flat_map(|(names, _)| names.split(' '));
        let functions = Function::all().map(|function| -> &str { function.name() });
        let built_in = built_in
            .chain(functions)
            .filter(|name| !matches!(self.definitions.get(*name), Some(Definition::Host(_))));
        let rules = self.rules.iter().map(crate::Rule::name);
        built_in
            .chain(hosted.map(|(name, _)| name.as_str()))
            .chain(rules)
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
