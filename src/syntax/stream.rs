//! The parser's input, a slice of tokens, and its errors in nom's terms.

use std::iter::{Copied, Enumerate};
use std::slice::Iter;

use nom::error::ErrorKind;
use nom::{Err, IResult, Input, Needed};

use super::token::{Symbol, Token};
use super::{ParseError, Problem, Span};

#[derive(Clone, Copy)]
pub(super) struct Stream<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: &'a [Token],
    /// The token that was taken last.
    pub(super) previous: Token,
    /// How many more levels may be opened.
    pub(super) levels: u32,
    pub(super) enclosure: Enclosure,
}

/// What was opened last. Between bars, a bar after a value closes them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosure {
    Brackets,
    Bars,
    /// MATLAB's square brackets, in which a space may separate elements.
    Row,
}

/// A mismatch only makes a combinator try something else; a fault ends the parse.
pub(super) enum Miss {
    Mismatch,
    Fault(ParseError),
}

pub(super) type Parsed<'a, T> = IResult<Stream<'a>, T, Miss>;

pub(super) fn fail<T>(problem: Problem, span: Span) -> Result<T, Err<Miss>> {
    Err(Err::Failure(Miss::Fault(problem.at(span))))
}

impl Stream<'_> {
    pub(super) fn peek(&self) -> Option<Symbol> {
        self.tokens.first().map(|token| token.symbol)
    }

    /// The next token's span, or the empty one after the last token.
    pub(super) fn here(&self) -> Span {
        let end = self.previous.span.end;
        self.tokens
            .first()
            .map_or(Span { start: end, end }, |token| token.span)
    }
}

/// Takes the next token if `select` makes something of it.
pub(super) fn token<'a, T>(
    select: impl Fn(Token) -> Option<T>,
) -> impl Fn(Stream<'a>) -> Parsed<'a, T> {
    move |input| match input.tokens.first().copied().and_then(&select) {
        Some(found) => Ok((input.take_from(1), found)),
        None => Err(Err::Error(Miss::Mismatch)),
    }
}

pub(super) fn just<'a>(symbol: Symbol) -> impl Fn(Stream<'a>) -> Parsed<'a, Token> {
    token(move |found| (found.symbol == symbol).then_some(found))
}

impl nom::error::ParseError<Stream<'_>> for Miss {
    fn from_error_kind(_: Stream<'_>, _: ErrorKind) -> Self {
        Self::Mismatch
    }

    fn append(_: Stream<'_>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl<'a> Input for Stream<'a> {
    type Item = Token;
    type Iter = Copied<Iter<'a, Token>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.tokens.len()
    }

    fn take(&self, count: usize) -> Self {
        let tokens = &self.tokens[..count];
        Self { tokens, ..*self }
    }

    fn take_from(&self, count: usize) -> Self {
        let (taken, tokens) = self.tokens.split_at(count);
        let previous = taken.last().copied().unwrap_or(self.previous);
        Self {
            tokens,
            previous,
            ..*self
        }
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Token) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.tokens.iter().copied()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        match count.checked_sub(self.tokens.len()) {
            Some(missing @ 1..) => Err(Needed::new(missing)),
            _ => Ok(count),
        }
    }
}
