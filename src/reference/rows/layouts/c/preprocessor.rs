//! Follows `#if` lines as far as the format decides them.

use std::mem::take;

use super::{is_in_name, words};
use crate::number::{Excerpt, Format};
use crate::reference::error::Error;
use crate::reference::rows::layouts::Fault;
use crate::reference::rows::logbook::Omission;

const DEEPEST: usize = 64;
const LONGEST: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Preprocessor {
    open: Vec<Branch>,
    /// A directive whose line ended with a backslash.
    unfinished: String,
}

/// `None` stands for a condition that the format does not decide.
struct Branch {
    holds: Option<bool>,
    /// Whether this or an earlier branch of the same `#if` holds.
    taken: Option<bool>,
    directive: String,
}

impl Preprocessor {
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Why a row in this place is not compiled, or may not be.
    pub(super) fn exclusion(&self) -> Option<Omission> {
        let first = |holds| self.open.iter().find(|branch| branch.holds == holds);
        let undecided =
            |branch: &Branch| Omission::Undecided(Excerpt::of(&branch.directive).to_string());
        (first(Some(false)).map(|_| Omission::Excluded)).or_else(|| first(None).map(undecided))
    }

    /// Takes a line without its comments, and returns whether it is a directive.
    pub(super) fn offer(&mut self, line: &str, format: Option<Format>) -> Result<bool, Error> {
        if self.unfinished.is_empty() && !line.starts_with('#') {
            return Ok(false);
        }
        // The rest of a long `#define` is of no interest, and a long condition is left undecided.
        match self.unfinished.len() + line.len() < LONGEST {
            true => self.unfinished += line.trim_end_matches('\\'),
            false if self.unfinished.len() < LONGEST => {
                let start: String = line.chars().take(16).collect();
                self.unfinished += &format!("{start} ...");
            }
            false => {}
        }
        if !line.ends_with('\\') {
            let directive = take(&mut self.unfinished);
            self.follow(directive, format)?;
        }
        Ok(true)
    }

    fn follow(&mut self, directive: String, format: Option<Format>) -> Result<(), Error> {
        let body = directive[1..].trim_start();
        let (keyword, rest) =
            body.split_at(body.find(|sign| !is_in_name(sign)).unwrap_or(body.len()));
        let holds = match keyword {
            "if" | "elif" => truth(rest, format),
            "ifdef" | "ifndef" => is_defined(rest.trim()).map(|is| is == (keyword == "ifdef")),
            _ => Some(true),
        };
        let depth = self.open.len();
        match (keyword, self.open.last_mut()) {
            ("if" | "ifdef" | "ifndef", _) if depth >= DEEPEST => {
                return Err(Fault::Unclosed("an #if").into());
            }
            ("if" | "ifdef" | "ifndef", _) => self.open.push(Branch {
                holds,
                taken: holds,
                directive,
            }),
            ("elif" | "else", Some(branch)) => {
                branch.holds = all([branch.taken.map(|taken| !taken), holds]);
                branch.taken = any([branch.taken, holds]);
                if holds.is_none() {
                    branch.directive = directive;
                }
            }
            ("endif", Some(_)) => drop(self.open.pop()),
            ("endif" | "elif" | "else", None) if rest.trim().is_empty() => {
                return Err(Fault::expected("an #if before it", &directive));
            }
            // An include guard.
            ("define", Some(branch))
                if words(&branch.directive)
                    .eq(["ifndef"].into_iter().chain(words(rest).take(1))) =>
            {
                (branch.holds, branch.taken) = (Some(true), Some(true));
            }
            _ => {}
        }
        Ok(())
    }
}

fn all(parts: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    any(parts.into_iter().map(|part| part.map(|holds| !holds))).map(|holds| !holds)
}

fn any(parts: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let parts: Vec<_> = parts.into_iter().collect();
    let holds = parts.contains(&Some(true));
    (holds || !parts.contains(&None)).then_some(holds)
}

fn is_defined(name: &str) -> Option<bool> {
    (name == "__cplusplus").then_some(false)
}

/// The parts of `text` between the occurrences of `operator` outside parentheses.
fn split<'a>(text: &'a str, operator: &str) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, sign) in text.char_indices() {
        depth += i32::from(sign == '(') - i32::from(sign == ')');
        if depth == 0 && at >= start && text[at..].starts_with(operator) {
            parts.push(&text[start..at]);
            start = at + operator.len();
        }
    }
    parts.push(&text[start..]);
    parts
}

fn truth(text: &str, format: Option<Format>) -> Option<bool> {
    // This bounds the recursion below.
    let is_shallow = text.matches(['(', '!']).count() <= DEEPEST;
    Some(value(Some(text).filter(|_| is_shallow)?, format)? != 0)
}

fn value(text: &str, format: Option<Format>) -> Option<i64> {
    let text = text.trim();
    let holds = |part: &&str| Some(value(part, format)? != 0);
    if let parts @ [_, _, ..] = &split(text, "||")[..] {
        return any(parts.iter().map(holds)).map(i64::from);
    }
    if let parts @ [_, _, ..] = &split(text, "&&")[..] {
        return all(parts.iter().map(holds)).map(i64::from);
    }
    for operator in ["==", "!=", "<=", ">=", "<", ">"] {
        if let [left, right] = split(text, operator)[..] {
            let order = value(left, format)?.cmp(&value(right, format)?);
            let sign = ["<", "=", ">"][(order as i8 + 1) as usize];
            return Some(i64::from(if operator == "!=" {
                order.is_ne()
            } else {
                operator.contains(sign)
            }));
        }
    }
    if let Some(negated) = text.strip_prefix('!') {
        return holds(&negated).map(|holds| i64::from(!holds));
    }
    match text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
    {
        Some(inside) => value(inside, format),
        None => text.parse().ok().or_else(|| property(text, format?)),
    }
}

/// The macros with which glibc and musl describe the format under test.
fn property(name: &str, format: Format) -> Option<i64> {
    let tested = |named| Some(i64::from(format == named));
    match name.strip_prefix("LDBL_").unwrap_or(name) {
        "MANT_DIG" => Some(format.precision().into()),
        "MAX_EXP" => Some(format.max_exponent() + 1),
        "MIN_EXP" => Some(2 - format.max_exponent()),
        "TEST_COND_binary32" => tested(Format::Binary32),
        "TEST_COND_binary64" => tested(Format::Binary64),
        "TEST_COND_intel96" => tested(Format::Binary80),
        "TEST_COND_binary128" => tested(Format::Binary128),
        "TEST_COND_ibm128" | "TEST_COND_m68k96" => Some(0),
        _ => None,
    }
}
