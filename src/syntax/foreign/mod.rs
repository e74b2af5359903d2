//! Reads other notations into argand's own trees, with spans that point into the pasted text.
//!
//! One grammar reads every programming language. It is driven by the tables in `grammar` and
//! `idioms`, and by the same templates that export writes. LaTeX has a grammar of its own.

mod atoms;
mod blocks;
mod calls;
mod context;
mod definitions;
mod functions;
mod grammar;
mod idioms;
mod latex;
mod lexer;
mod operators;
mod reader;
mod split;
mod value;
mod vocabulary;

use std::fmt;
use std::ops::Range;

use context::Context;
pub(super) use split::{first_piece, recognised_piece};
pub(crate) use value::Sort;

use super::{Name, Notation, ParseError, Problem, Remark, Span, Statement, Tree};
use crate::expr::{Limit, Limits, Stop};

/// Why a text is read in a notation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// The user named the notation.
    Asked,
    /// It is one of several being tried, so the text has to look like it.
    Tried,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Value(Sort),
    /// With the sort of its result.
    Function(Sort),
}

/// What the program has made of names so far.
pub(crate) trait Names {
    fn meaning(&self, name: &str) -> Option<Meaning>;

    /// Whether this is `N`, `simplify` or another of argand's statements.
    fn is_statement(&self, name: &str) -> bool;

    /// The name in use that differs from this one at most in case.
    fn spelled_like(&self, name: &str) -> Option<String>;
}

/// One statement in argand's notation.
#[derive(Clone)]
pub(crate) enum Line {
    Bare(Tree),
    Value(Name, Tree),
    Function(Name, Vec<Name>, Tree),
    /// A statement with a syntax of its own, around formulas that have been translated.
    Text(String),
}

impl Line {
    pub(crate) fn into_statement(self, limits: &Limits) -> Result<Statement, ParseError> {
        Ok(match self {
            Self::Bare(tree) => Statement::Bare(tree),
            Self::Value(name, tree) => Statement::Value(name, tree),
            Self::Function(name, parameters, body) => Statement::Function(name, parameters, body),
            Self::Text(text) => super::parse_statement(&text, limits)?,
        })
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bare(tree) => tree.fmt(f),
            Self::Value(name, tree) => write!(f, "{} := {tree}", name.text),
            Self::Function(name, parameters, body) => {
                let parameters = Vec::from_iter(parameters.iter().map(|it| it.text.as_str()));
                write!(f, "{}({}) := {body}", name.text, parameters.join(", "))
            }
            Self::Text(text) => f.write_str(text),
        }
    }
}

/// What one pasted statement says. It prints in argand's notation.
#[derive(Clone, Default)]
pub(crate) struct Reading {
    /// Only the last has an answer.
    pub(crate) lines: Vec<Line>,
    /// The names that were declared or assigned.
    pub(crate) sorts: Vec<(String, Sort)>,
    pub(crate) remarks: Vec<Remark>,
    /// Whether the text is an unusual way to write this, so that any other reading is likelier.
    pub(crate) strained: bool,
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.lines.iter().enumerate();
        lines.try_for_each(|(i, line)| write!(f, "{}{line}", if i == 0 { "" } else { "; " }))
    }
}

/// Reads a text that holds one statement.
pub(crate) fn read(
    text: &str,
    notation: Notation,
    mode: Mode,
    names: &dyn Names,
    limits: &Limits,
) -> Result<Reading, ParseError> {
    if text.len() > limits.input_bytes {
        return Err(Problem::Stopped(Stop::Limit(Limit::InputBytes)).at(Span::default()));
    }
    let context = Context::new(text, notation, mode, names, limits);
    let lines = match rule_parts(text) {
        Some(parts) => vec![rule(&context, &parts)?],
        None => match notation.dialect() {
            Some(dialect) => reader::statement(&context, dialect)?,
            None => latex::statement(&context)?,
        },
    };
    Ok(Reading {
        lines,
        ..context.finish()
    })
}

/// The pattern, the replacement and perhaps the condition of `rule NAME: a -> b when c`.
fn rule_parts(text: &str) -> Option<Vec<Range<usize>>> {
    let (head, _) = text.split_once(':')?;
    let words = Vec::from_iter(head.split_whitespace());
    if !matches!(words[..], ["rule", _] | ["trusted", "rule", _]) {
        return None;
    }
    let arrow = head.len() + text[head.len()..].find("->")?;
    let when = text[arrow..].find(" when ").map(|at| arrow + at);
    let sides = [head.len() + 1..arrow, arrow + 2..when.unwrap_or(text.len())];
    Some(
        sides
            .into_iter()
            .chain(when.map(|at| at + " when ".len()..text.len()))
            .collect(),
    )
}

fn rule(context: &Context, parts: &[Range<usize>]) -> Result<Line, ParseError> {
    let mut text = context.text[..parts[0].start].to_owned();
    for (part, lead) in parts.iter().zip([" ", " -> ", " when "]) {
        let tree = match context.notation.dialect() {
            Some(dialect) => reader::argument(context, dialect, part.clone())?,
            None => latex::argument(context, part.clone())?,
        };
        text += &format!("{lead}{tree}");
    }
    Ok(Line::Text(text))
}
