//! Finds the elements of arrays in C source, whether or not their declaration is there.
//!
//! Other statements are passed over, as is all but the rows in a function. Text that is neither is an error,
//! so that a damaged row is never lost in silence.

use std::collections::VecDeque;
use std::mem::take;
use std::rc::Rc;

use super::comments::Comments;
use super::preprocessor::Preprocessor;
use super::{glibc, is_in_name, words};
use crate::number::Format;
use crate::reference::error::Error;
use crate::reference::rows::layouts::Fault;
use crate::reference::rows::logbook::Omission;
use crate::reference::rows::record::is_blank;
use crate::reference::rows::stream::TextStream;

const LONGEST_STATEMENT: usize = 1 << 14;

/// `NAME(a, b)`, or `{a, b}` with an empty name. Inner braces are dropped.
pub(super) struct Element {
    pub(super) line: u64,
    pub(super) name: String,
    pub(super) fields: Vec<String>,
    /// What stands before the `=` of the array, if anything does.
    pub(super) declaration: Rc<str>,
    /// Why the preprocessor would not keep it.
    pub(super) excluded: Option<Omission>,
}

impl Element {
    pub(super) fn is_not(&self, what: &'static str) -> Error {
        let [open, close] = if self.name.is_empty() {
            ['{', '}']
        } else {
            ['(', ')']
        };
        Fault::expected(
            what,
            &format!("{}{open}{}{close}", self.name, self.fields.join(", ")),
        )
    }
}

#[derive(Default)]
pub(super) struct Scanner {
    comments: Comments,
    preprocessor: Preprocessor,
    /// The statement or element so far, the line on which it starts, and its open brackets.
    text: String,
    line: u64,
    depth: usize,
    /// The open braces of a body that is being passed over.
    skipping: usize,
    array: Option<Rc<str>>,
    /// The rest of the line in hand, so that a file of one line is not all held as elements.
    rest: VecDeque<char>,
    rest_line: u64,
}

impl Scanner {
    pub(super) fn next(
        &mut self,
        lines: &mut TextStream,
        format: Option<Format>,
    ) -> Result<Option<Element>, Error> {
        loop {
            while let Some(sign) = self.rest.pop_front() {
                let element = self
                    .take_in(sign)
                    .map_err(|error| error.on_line(self.line))?;
                if element.is_some() {
                    return Ok(element);
                }
            }
            let Some((line, number)) = lines.next_line()? else {
                return self.finish().map(|()| None);
            };
            let code = self.comments.strip(line);
            let code = code.trim_matches(is_blank);
            self.rest_line = number;
            let was_directive = self.preprocessor.offer(code, format);
            if !was_directive.map_err(|error| error.on_line(number))? {
                self.rest.extend(code.chars().chain([' ']));
            } else if self.array.is_some() && words(code).next() == Some("include") {
                return Ok(Some(self.element("#include", "")));
            }
        }
    }

    fn finish(&self) -> Result<(), Error> {
        let open = [
            (self.comments.is_open, "a comment"),
            (self.depth > 0 || self.skipping > 0, "a bracket"),
            (self.array.is_some(), "the array"),
            (self.preprocessor.is_open(), "an #if"),
        ];
        match open.into_iter().find(|(is_open, _)| *is_open) {
            Some((_, what)) => Err(Fault::Unclosed(what).on_line(self.line.max(1))),
            None if self.text.is_empty() => Ok(()),
            None => Err(self.stray().on_line(self.line)),
        }
    }

    fn stray(&self) -> Error {
        Fault::expected("a row or a declaration", &self.text)
    }

    fn take_in(&mut self, sign: char) -> Result<Option<Element>, Error> {
        let is_passed_over = match (self.depth, self.skipping) {
            (0, 0) => self.between_elements(sign)?,
            (0, _) => self.in_body(sign),
            _ => false,
        };
        if is_passed_over {
            return Ok(None);
        }
        if self.text.is_empty() {
            self.line = self.rest_line;
        } else if self.text.len() > LONGEST_STATEMENT {
            return Err(Fault::LongStatement(LONGEST_STATEMENT).into());
        }
        self.text.push(sign);
        match sign {
            '(' | '{' => self.depth += 1,
            ')' | '}' if self.depth == 0 => return Err(self.stray()),
            ')' | '}' => {
                self.depth -= 1;
                if self.depth == 0 {
                    return self.closed();
                }
            }
            _ => {}
        }
        Ok(None)
    }

    /// Keeps only the last word of a body. Returns `false` where that opens a row.
    fn in_body(&mut self, sign: char) -> bool {
        match sign {
            '(' if is_row(self.text.trim_end()) => return false,
            _ if is_blank(sign) && self.text.ends_with(is_in_name) => self.text.push(' '),
            _ if is_blank(sign) => {}
            _ if is_in_name(sign) => {
                if self.text.ends_with(' ') || self.text.len() > LONGEST_STATEMENT {
                    self.text.clear();
                }
                self.text.push(sign);
                self.line = self.rest_line;
            }
            _ => self.text.clear(),
        }
        self.skipping = self.skipping + usize::from(sign == '{') - usize::from(sign == '}');
        true
    }

    /// Deals with a sign outside all brackets. Returns `false` if it belongs to the text.
    fn between_elements(&mut self, sign: char) -> Result<bool, Error> {
        let text = self.text.trim_end();
        let is_statement = self.array.is_none()
            && text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
        match sign {
            _ if is_blank(sign) => return Ok(self.text.is_empty()),
            // newlib ends an array with a bare 0.
            ',' | '}' if text.is_empty() || text == "0" => {
                self.array.take_if(|_| sign == '}');
            }
            ';' if text.is_empty() || is_statement => {}
            '{' if text.is_empty() => return Ok(false),
            '{' if is_statement && text.ends_with('=') => self.array = Some(text.into()),
            '{' if matches!(words(text).next(), Some("namespace" | "extern"))
                && !text.contains('(') => {}
            '{' if is_statement && (text.ends_with(')') || words(text).any(is_type_keyword)) => {
                self.skipping = 1
            }
            '{' | '}' | ';' => return Err(self.stray()),
            // A row after other text would vanish with the next `;`.
            '(' if !is_row(text) && words(text).next_back().is_some_and(is_row) => {
                return Err(self.stray());
            }
            _ => return Ok(false),
        }
        self.text.clear();
        Ok(true)
    }

    /// The text has closed its last bracket.
    fn closed(&mut self) -> Result<Option<Element>, Error> {
        let open = self.text.find(['(', '{']).unwrap_or(0);
        let name = self.text[..open].trim_end();
        let is_matched = self.text[open..].starts_with('{') == self.text.ends_with('}');
        if is_matched
            && (name.is_empty() || is_row(name) || self.array.is_some())
            && name.chars().all(is_in_name)
        {
            let text = take(&mut self.text);
            return Ok(Some(self.element(
                text[..open].trim_end(),
                &text[open + 1..text.len() - 1],
            )));
        }
        match is_matched && self.array.is_none() {
            true => Ok(None),
            false => Err(self.stray()),
        }
    }

    fn element(&self, name: &str, inside: &str) -> Element {
        let (mut fields, mut depth) = (vec![String::new()], 0);
        for sign in inside.chars().filter(|sign| !"{}".contains(*sign)) {
            depth += i32::from(sign == '(') - i32::from(sign == ')');
            match (sign, fields.last_mut()) {
                (',', _) if depth == 0 => fields.push(String::new()),
                (_, Some(field)) if !(field.is_empty() && is_blank(sign)) => field.push(sign),
                _ => {}
            }
        }
        fields
            .iter_mut()
            .for_each(|field| field.truncate(field.trim_end().len()));
        fields.pop_if(|last| last.is_empty());
        Element {
            line: self.line,
            name: name.to_owned(),
            fields,
            declaration: self.array.clone().unwrap_or_default(),
            excluded: self.preprocessor.exclusion(),
        }
    }
}

fn is_row(name: &str) -> bool {
    name == "T" || glibc::is_macro(name)
}

fn is_type_keyword(word: &str) -> bool {
    matches!(word, "struct" | "union" | "enum" | "class")
}
