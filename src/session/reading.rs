//! Which notation a statement is read in: the one that was set, argand's own, or any that can.

use super::command::Command;
use super::definition::Definition;
use super::{Answer, Error, ErrorKind, Misuse, Reply, Session, remarks, statement};
use crate::expr::{Budget, Expr};
use crate::syntax::foreign::{self, Line, Meaning, Mode, Names, Reading, Sort};
use crate::syntax::{
    self, IMAGINARY_UNITS, Notation, Note, ParseError, Problem, Remark, Span, Statement,
};

pub(super) fn execute(session: &mut Session, text: &str) -> Result<Reply, Error> {
    if let Some(help) = help(session, text) {
        return help;
    }
    let budget = session.budget();
    let mut reply = match session.notation {
        None if syntax::is_rule(text) => own(session, text, &budget),
        // LaTeX would read the letters of `lat` one by one.
        Some(Notation::Latex) if text.starts_with("assume(") && !text.contains(['\\', '{']) => {
            own(session, text, &budget)
        }
        Some(notation) => {
            match foreign::read(text, notation, Mode::Asked, session, &session.limits) {
                Ok(reading) => translated(session, reading, &budget),
                // Assumptions and rules are seldom pasted, so they may be in argand's notation.
                Err(error) if text.starts_with("assume(") || syntax::is_rule(text) => {
                    own(session, text, &budget).map_err(|_| error.into())
                }
                Err(error) => Err(error.into()),
            }
        }
        None => match own(session, text, &budget) {
            Err(error) if error.kind() == ErrorKind::Syntax && !error.is_ambiguity() => {
                detected(session, text, error, &budget)
            }
            outcome => outcome,
        },
    }?;
    reply
        .notes
        .extend(remarks::on_answer(&reply.answer).map(Note));
    Ok(reply)
}

/// `help NAME`, or `help(NAME)` unless the program has its own `help`.
fn help(session: &Session, text: &str) -> Option<Result<Reply, Error>> {
    let rest = text.strip_prefix("help")?;
    let called = rest
        .trim_start()
        .strip_prefix('(')
        .and_then(|it| it.strip_suffix(')'));
    let topic = match called {
        Some(topic) if !session.definitions.contains_key("help") => topic.trim(),
        _ => rest.strip_prefix([' ', '\t'])?.trim(),
    };
    let is_word = |word: &str| {
        !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    if !topic.split('-').all(is_word) {
        return None;
    }
    Some(
        session
            .help(topic)
            .map(|help| Answer::Help(help).into())
            .ok_or_else(|| {
                let start = text.rfind(topic).unwrap_or(0);
                let similar = syntax::closest(topic, session.help_topics());
                Misuse::NoHelp { similar }.at(Span {
                    start,
                    end: start + topic.len(),
                })
            }),
    )
}

fn own(session: &mut Session, text: &str, budget: &Budget) -> Result<Reply, Error> {
    let parsed = syntax::parse_statement(text, &session.limits)?;
    carry_out(session, parsed, text, budget)
}

fn carry_out(
    session: &mut Session,
    parsed: Statement,
    text: &str,
    budget: &Budget,
) -> Result<Reply, Error> {
    let (remark, defined) = match &parsed {
        Statement::Rule(_) => (None, None),
        Statement::Bare(tree) => (remarks::on_tree(tree), None),
        Statement::Value(name, tree) | Statement::Function(name, _, tree) => {
            (remarks::on_tree(tree), Some(name.text.clone()))
        }
    };
    let mut reply = statement::execute(session, parsed, text, budget)?;
    if let Some(name) = defined {
        session.sorts.remove(&name);
    }
    reply.notes.extend(remark.map(Note));
    Ok(reply)
}

/// Runs all the lines of a reading, or none.
fn translated(session: &mut Session, reading: Reading, budget: &Budget) -> Result<Reply, Error> {
    let translation = reading.to_string();
    let before = (reading.lines.len() > 1).then(|| {
        (
            session.definitions.clone(),
            session.assumptions.clone(),
            session.sorts.clone(),
        )
    });
    let mut reply = Reply::from(Answer::Nothing);
    for line in reading.lines {
        let (text, is_rewritten) = (line.to_string(), matches!(line, Line::Text(_)));
        let parsed = line.into_statement(&session.limits).map_err(Error::from);
        reply = parsed
            .and_then(|parsed| carry_out(session, parsed, &text, budget))
            .map_err(|error| {
                if let Some(before) = before.clone() {
                    (session.definitions, session.assumptions, session.sorts) = before;
                }
                if is_rewritten {
                    error.of_whole_statement()
                } else {
                    error
                }
            })?;
    }
    session.sorts.extend(reading.sorts);
    reply.notes.extend(reading.remarks.into_iter().map(Note));
    reply.translation = Some(translation);
    Ok(reply)
}

/// Tries every notation on a text that is not argand's.
fn detected(
    session: &mut Session,
    text: &str,
    own_error: Error,
    budget: &Budget,
) -> Result<Reply, Error> {
    let (mut readings, mut errors) = (Vec::new(), Vec::new());
    for &notation in Notation::ALL {
        budget.check()?;
        match foreign::read(text, notation, Mode::Tried, session, &session.limits) {
            Ok(reading) => readings.push((notation, reading)),
            Err(error) => errors.push(error),
        }
    }
    if readings.iter().any(|(_, reading)| !reading.strained) {
        readings.retain(|(_, reading)| !reading.strained);
    }
    let mut distinct: Vec<(Vec<Notation>, String, Reading)> = Vec::new();
    for (notation, reading) in readings {
        let shown = reading.to_string();
        match distinct.iter_mut().find(|(_, known, _)| *known == shown) {
            Some((notations, ..)) => notations.push(notation),
            None => distinct.push((vec![notation], shown, reading)),
        }
    }
    if distinct.is_empty() {
        return Err(likeliest(own_error, errors));
    } else if distinct.len() > 1 && !agree(session, distinct.iter().map(|it| &it.2), budget) {
        budget.check()?;
        let readings = distinct
            .into_iter()
            .map(|(notations, shown, _)| (notations, shown));
        return Err(Problem::Readings(readings.collect())
            .at(Span {
                start: 0,
                end: text.len(),
            })
            .into());
    }
    let notations = distinct.iter().flat_map(|it| it.0.clone()).collect();
    let (_, shown, reading) = distinct.swap_remove(0);
    let mut reply = translated(session, reading, budget)?;
    if !shown.is_empty() {
        reply
            .notes
            .insert(0, Note(Remark::Detected(notations, shown)));
    }
    Ok(reply)
}

/// Whether readings that are written differently have the same exact outcome, as `7 % 3` has.
fn agree<'r>(
    session: &Session,
    readings: impl Iterator<Item = &'r Reading>,
    budget: &Budget,
) -> bool {
    let mut outcomes = readings.map(|reading| {
        let mut trial = session.clone();
        // Agreement under the present assumptions would not last.
        trial.assumptions = Default::default();
        let reply = translated(&mut trial, reading.clone(), budget).ok()?;
        let value = |line: &Line| match line {
            Line::Value(name, _) => match trial.definitions.get(&name.text)? {
                Definition::Value(value) => Some(format!(
                    "{} {}",
                    name.text,
                    trial.engine(&[], budget).tidy(value).ok()?.expr
                )),
                _ => Some(line.to_string()),
            },
            Line::Bare(_) if reply.answer != Answer::Nothing => None,
            _ => Some(line.to_string()),
        };
        let defined = Vec::from_iter(reading.lines.iter().map(value));
        let exact = reply
            .exact
            .and_then(|it| trial.engine(&[], budget).tidy(&it).ok())
            .map(|it| it.expr);
        Some((reply.answer, exact, defined))
    });
    let first = outcomes.next().flatten();
    first.is_some() && outcomes.all(|outcome| outcome == first)
}

/// The error of the notation that read furthest, with argand's own winning a tie.
fn likeliest(own: Error, foreign: Vec<ParseError>) -> Error {
    let reach = |error: &ParseError| (error.span.end, error.hint().is_some());
    match foreign.into_iter().rev().max_by_key(reach) {
        Some(error) if error.span.end > own.span().end && !own.is_slip() => error.into(),
        _ => own,
    }
}

impl Names for Session {
    fn meaning(&self, name: &str) -> Option<Meaning> {
        let declared = self.sorts.get(name).copied();
        let is_imaginary = |part: &Expr| {
            part.as_symbol()
                .is_some_and(|it| IMAGINARY_UNITS.contains(&it))
        };
        Some(match self.definitions.get(name) {
            Some(Definition::Value(value))
                if declared.is_none() && value.contains(&is_imaginary) =>
            {
                Meaning::Value(Sort::Complex)
            }
            Some(Definition::Value(_) | Definition::Trusting(_)) => Meaning::Value(
                declared
                    .filter(|it| *it <= Sort::Complex)
                    .unwrap_or(Sort::Real),
            ),
            Some(Definition::Vector(parts)) => Meaning::Value(
                declared
                    .filter(|it| *it > Sort::Complex)
                    .unwrap_or(Sort::Vector(parts.len())),
            ),
            Some(_) => Meaning::Function(declared.unwrap_or(Sort::Real)),
            None => Meaning::Value(declared.filter(|it| *it == Sort::Integer)?),
        })
    }

    fn is_statement(&self, name: &str) -> bool {
        !matches!(
            Command::find(name),
            None | Some(Command::Complex(_) | Command::Vector(_))
        )
    }

    fn spelled_like(&self, name: &str) -> Option<String> {
        let assumed = self
            .assumptions
            .iter()
            .flat_map(|it| it.sides())
            .flat_map(Expr::variables);
        let known = self
            .definitions
            .keys()
            .chain(self.sorts.keys())
            .map(String::as_str)
            .chain(assumed);
        known
            .filter(|it| it.eq_ignore_ascii_case(name))
            .max_by_key(|it| *it == name)
            .map(str::to_owned)
    }
}
