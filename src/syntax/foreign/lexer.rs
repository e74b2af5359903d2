//! The tokens of a programming language. Operators are `Stray`s, told apart by their text.

use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till, take_while, take_while1};
use nom::character::complete::{char, digit1, one_of, satisfy};
use nom::combinator::{opt, recognize, verify};
use nom::{IResult, Parser};

use super::grammar::{Blocks, Grammar};
use crate::expr::Dialect;
use crate::syntax::Span;
use crate::syntax::name::{continues_name, starts_name};
use crate::syntax::token::{Symbol, Token, character, ends_line, is_blank};

/// Marks of several characters that are not in a grammar's operators.
const MARKS: &str = "**= //= <= >= == := :: -> => += -= *= /= %= << >> .not. .true. .false.";

/// A token's text, with pasted look-alikes as their ASCII operators.
pub(super) fn word(token: Token, text: &str) -> &str {
    match token.text(text) {
        "−" | "–" => "-",
        "×" | "·" | "⋅" => "*",
        "÷" => "/",
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "!=",
        written => written,
    }
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    dialect: Dialect,
    grammar: &'static Grammar,
    /// A spreadsheet that separates arguments with `;` writes `1,5`.
    decimal_marks: &'static str,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, range: Range<usize>, dialect: Dialect) -> Self {
        let (text, at) = (&text[..range.end], range.start);
        Self {
            text,
            at,
            dialect,
            grammar: Grammar::of(dialect),
            decimal_marks: ".",
        }
    }

    /// The tokens of one statement, without comments or the line breaks that end nothing.
    pub(super) fn significant(mut self) -> Vec<Token> {
        let (text, grammar) = (self.text, self.grammar);
        if self.dialect == Dialect::Excel && text[self.at..].contains(';') {
            self.decimal_marks = ".,";
        }
        let (mut kept, mut open) = (Vec::<Token>::new(), Vec::new());
        for token in self.filter(|it| it.symbol != Symbol::Comment) {
            let written = word(token, text);
            if token.symbol == Symbol::Newline {
                let in_brackets = open
                    .last()
                    .is_some_and(|it| *it != "{" || grammar.blocks != Blocks::Braces);
                let ends_nothing = |last: &Token| {
                    last.symbol == Symbol::Newline || needs_more(grammar, word(*last, text))
                };
                if in_brackets || kept.last().is_none_or(ends_nothing) {
                    continue;
                }
            } else if continues_line(grammar, written) {
                kept.pop_if(|last| last.symbol == Symbol::Newline);
            }
            match written {
                "(" | "[" | "{" => open.push(written),
                ")" | "]" | "}" => drop(open.pop()),
                _ => {}
            }
            kept.push(token);
        }
        kept
    }

    /// The length of the longest operator at the start of the input.
    fn mark(&self, input: &str) -> Option<usize> {
        let own = self.grammar.operators.iter().map(|(mark, _)| *mark);
        let starts = |mark: &&str| {
            input
                .get(..mark.len())
                .is_some_and(|it| self.grammar.same(it, mark))
        };
        let length = own
            .chain(MARKS.split(' '))
            .filter(starts)
            .map(str::len)
            .max()?;
        // `1/.5` is a quotient.
        let splits_number =
            input.starts_with("/.") && input[2..].starts_with(|c: char| c.is_ascii_digit());
        Some(length).filter(|_| !splits_number)
    }

    fn number(&self, input: &'a str) -> IResult<&'a str, &'a str, ()> {
        let digits = || (digit1, take_while(|c: char| c.is_ascii_digit() || c == '_'));
        let fraction = |input: &'a str| match self.mark(input) {
            Some(4..) => Err(nom::Err::Error(())),
            _ if input.starts_with("..") => Err(nom::Err::Error(())),
            _ => alt((recognize((one_of(self.decimal_marks), digits())), tag("."))).parse(input),
        };
        let significand = alt((
            recognize((digits(), opt(fraction))),
            recognize((char('.'), digits())),
        ));
        let exponent = |marker| (marker, opt(one_of("+-")), digit1);
        if self.dialect == Dialect::Mathematica {
            let precision = (
                char('`'),
                take_while(|c: char| c.is_ascii_digit() || c == '.'),
            );
            let tens = (
                alt((tag("*^"), tag_no_case("e"))),
                opt(one_of("+-")),
                digit1,
            );
            return recognize((significand, opt(precision), opt(tens))).parse(input);
        }
        let hex = take_while1(|c: char| c.is_ascii_hexdigit() || c == '.');
        let hexadecimal = recognize((tag_no_case("0x"), hex, opt(exponent(one_of("pP")))));
        let decimal = recognize((significand, opt(exponent(one_of("eEdD")))));
        let suffix = take_while(|c: char| c.is_ascii_alphanumeric() || c == '_');
        recognize((alt((hexadecimal, decimal)), suffix)).parse(input)
    }

    fn name(&self, input: &'a str) -> IResult<&'a str, &'a str, ()> {
        let dollar = matches!(self.dialect, Dialect::Excel | Dialect::Mathematica);
        let starts = |c| starts_name(c) || matches!(c, '_' | 'π') || (dollar && c == '$');
        let dotted = self.dialect == Dialect::Excel;
        let continues = |c| continues_name(c) || (dollar && c == '$') || (dotted && c == '.');
        let named_character = (
            tag("\\["),
            take_while1(|c: char| c.is_ascii_alphabetic()),
            char(']'),
        );
        let named_character = verify(recognize(named_character), |_: &str| {
            self.dialect == Dialect::Mathematica
        });
        recognize((
            alt((recognize(satisfy(starts)), named_character)),
            take_while(continues),
        ))
        .parse(input)
    }

    /// The role and the length of the token at the start of the input.
    fn token(&self, input: &'a str, first: char) -> (Symbol, usize) {
        let line = || input.find(ends_line).unwrap_or(input.len());
        let grammar = self.grammar;
        let starts = |mark: &str| !mark.is_empty() && input.starts_with(mark);
        if let Some([open, close]) = grammar.long_comment.filter(|[open, _]| starts(open)) {
            return match input[open.len()..].find(close) {
                Some(length) => (Symbol::Comment, open.len() + length + close.len()),
                None => (Symbol::Unterminated, input.len()),
            };
        }
        let begins_line = || {
            let before = self.text[..self.text.len() - input.len()].trim_end_matches(is_blank);
            before.is_empty() || before.ends_with(ends_line)
        };
        let prompt = match self.dialect {
            Dialect::Python | Dialect::Sympy => ">>>",
            Dialect::Matlab => ">>",
            _ => "",
        };
        if starts(prompt) && begins_line() {
            return (Symbol::Comment, prompt.len());
        }
        // Right after a value, MATLAB's `'` transposes it.
        let before = &self.text[..self.text.len() - input.len()];
        if first == '\''
            && self.dialect == Dialect::Matlab
            && before.ends_with(|c: char| c.is_alphanumeric() || ")]".contains(c))
        {
            return (Symbol::Stray, 1);
        }
        let is_remark =
            first == '#' && begins_line() && !(self.dialect == Dialect::C && starts("#define"));
        if is_remark || grammar.comments.split(' ').any(starts) {
            return (Symbol::Comment, line());
        } else if starts(grammar.continuation) {
            let after = input[grammar.continuation.len()..].trim_start_matches(is_blank);
            if first == '.'
                || after.is_empty()
                || after.starts_with(ends_line)
                || after.starts_with('!')
            {
                let rest = input[line()..].trim_start();
                let rest = rest.strip_prefix('&').unwrap_or(rest);
                let symbol = if rest.is_empty() {
                    Symbol::Unterminated
                } else {
                    Symbol::Comment
                };
                return (symbol, input.len() - rest.len());
            }
        }
        let quoted = |quote| {
            recognize((
                char::<_, ()>(quote),
                take_till(move |c| c == quote || ends_line(c)),
                char(quote),
            ))
        };
        if let Ok((_, written)) = self.number(input) {
            (Symbol::Number, written.len())
        } else if let Ok((_, written)) = self.name(input) {
            (Symbol::Name, written.len())
        } else if let Ok((_, written)) = alt((quoted('"'), quoted('\''))).parse(input) {
            (Symbol::Quoted, written.len())
        } else if let Some(length) = self.mark(input) {
            (Symbol::Stray, length)
        } else {
            match character(first) {
                kept @ (Symbol::Open | Symbol::OpenSquare | Symbol::Newline) => {
                    (kept, first.len_utf8())
                }
                _ => (Symbol::Stray, first.len_utf8()),
            }
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let input = self.text[self.at..].trim_start_matches(is_blank);
        let (symbol, length) = self.token(input, input.chars().next()?);
        let start = self.text.len() - input.len();
        self.at = start + length;
        let span = Span {
            start,
            end: self.at,
        };
        Some(Token { symbol, span })
    }
}

/// Whether a line that ends with this goes on. `import *` and a spreadsheet's `5%` do not.
pub(super) fn needs_more(grammar: &Grammar, last: &str) -> bool {
    let is_operator = grammar.infix(last).is_some() && !matches!(last, "++" | "--");
    match grammar.blocks {
        Blocks::Indented => is_operator && last != "*",
        Blocks::Braces => is_operator || matches!(last, "=" | "?" | ":" | "," | "=>"),
        Blocks::Ended | Blocks::Absent => is_operator || matches!(last, "=" | ":="),
    }
}

/// Whether a line that starts with this belongs to the one before.
pub(super) fn continues_line(grammar: &Grammar, first: &str) -> bool {
    grammar.blocks == Blocks::Braces
        && (grammar.infix(first).is_some() || matches!(first, "." | "?" | ":" | "{"))
}
