//! What a host needs to know about text before it runs: statements, completeness and colours.

use std::ops::Range;

use super::name::spell;
use super::token::{Symbol, Token, tokens};
use super::{Notation, Span, foreign, is_reserved};

/// A stretch of tokens up to a `;`, a line break that ends a statement, or the end of the text.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) span: Span,
    pub(super) unfinished: bool,
}

/// The first statement of the text from `start` on, by argand's own rules. `unclosed` is the end of
/// the last line that was found to leave a bracket open, so that none is searched twice.
fn own_piece(text: &str, start: usize, unclosed: &mut usize) -> Option<Piece> {
    let text = &text[start..];
    let (mut tokens, mut piece) = (tokens(text), None::<Piece>);
    let (mut open, mut closes_at) = (0_usize, 0);
    let mut rule = super::rule::Progress::default();
    let change = |token: Token| match (token.symbol, token.text(text)) {
        (Symbol::Open | Symbol::OpenSquare, _) | (_, "{") => 1,
        (Symbol::Close | Symbol::CloseSquare, _) | (_, "}") => -1,
        _ => 0,
    };
    while let Some(token) = tokens.next() {
        // A spreadsheet separates arguments with `;`, and MATLAB the rows of a vector.
        if token.symbol == Symbol::Semicolon
            && open > 0
            && token.span.start >= closes_at
            && start + token.span.start >= *unclosed
        {
            let mut depth = open;
            let end = tokens.clone().find(|&next| {
                depth = depth.saturating_add_signed(change(next));
                depth == 0 || next.symbol == Symbol::Newline
            });
            let end = end.map_or(text.len(), |it| it.span.start);
            match depth {
                0 => closes_at = end,
                _ => *unclosed = start + end,
            }
        }
        match (token.symbol, &mut piece) {
            (Symbol::Comment, _) | (Symbol::Semicolon | Symbol::Newline, None) => continue,
            (Symbol::Newline, Some(piece)) if piece.unfinished => continue,
            (Symbol::Semicolon, _) if token.span.start < closes_at => {}
            (Symbol::Semicolon | Symbol::Newline, Some(piece)) => {
                piece.unfinished = false;
                break;
            }
            _ => open = open.saturating_add_signed(change(token)),
        }
        let span = Span {
            start: start + token.span.start,
            end: start + token.span.end,
        };
        piece = Some(Piece {
            span: piece.map_or(span, |piece| piece.span.to(span)),
            unfinished: rule.advance(token.text(text)) || open > 0 || token.symbol.needs_operand(),
        });
    }
    piece
}

fn pieces(text: &str, notation: Option<Notation>) -> impl Iterator<Item = Piece> {
    let (mut start, mut unclosed) = (0, 0);
    std::iter::from_fn(move || {
        let piece = match notation {
            Some(notation) => foreign::first_piece(text, start, notation)?,
            None => {
                let own = own_piece(text, start, &mut unclosed)?;
                foreign::recognised_piece(text, own.span).unwrap_or(own)
            }
        };
        start = piece.span.end;
        Some(piece)
    })
}

pub(crate) fn statements_in(
    program: &str,
    notation: Option<Notation>,
) -> impl Iterator<Item = Range<usize>> {
    pieces(program, notation).map(|piece| piece.span.range())
}

pub(crate) fn is_complete_in(text: &str, notation: Option<Notation>) -> bool {
    pieces(text, notation)
        .last()
        .is_none_or(|piece| !piece.unfinished)
}

/// The byte ranges of a program's statements, without the separators and comments around them.
///
/// ```
/// let program = "a := 2; atan2(a,\n 1) # an angle";
/// let found: Vec<_> = argand::source::statements(program).map(|at| &program[at]).collect();
/// assert_eq!(found, ["a := 2", "atan2(a,\n 1)"]);
/// ```
pub fn statements(program: &str) -> impl Iterator<Item = Range<usize>> {
    statements_in(program, None)
}

/// Whether the text can run as it is, or stops inside parentheses or after an operator.
///
/// Complete text may still be wrong: running it says how.
pub fn is_complete(text: &str) -> bool {
    is_complete_in(text, None)
}

/// The role of a piece of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Highlight {
    /// A number literal.
    Number,
    /// `pi`, `true` and the other names with a fixed meaning.
    Constant,
    /// Any other name that is not called.
    Variable,
    /// A name that is called.
    Function,
    /// `and`, `or` or `where`.
    Keyword,
    /// An operator or a relation.
    Operator,
    /// A parenthesis, comma or semicolon.
    Punctuation,
    /// From `#` to the end of the line.
    Comment,
    /// A character outside the language.
    Invalid,
}

/// The byte range and role of each token, in order. The text need not be valid or complete.
pub fn highlight(text: &str) -> impl Iterator<Item = (Range<usize>, Highlight)> {
    let mut tokens = tokens(text)
        .filter(|t| t.symbol != Symbol::Newline)
        .peekable();
    std::iter::from_fn(move || {
        let token = tokens.next()?;
        let called = tokens
            .peek()
            .is_some_and(|next| next.symbol == Symbol::Open);
        let role = match token.symbol {
            Symbol::Number | Symbol::Superscript => Highlight::Number,
            Symbol::Name if called => Highlight::Function,
            Symbol::Name if is_reserved(&spell(token.text(text))) => Highlight::Constant,
            Symbol::Name => Highlight::Variable,
            Symbol::And | Symbol::Or | Symbol::Where => Highlight::Keyword,
            Symbol::Open
            | Symbol::Close
            | Symbol::OpenSquare
            | Symbol::CloseSquare
            | Symbol::Comma
            | Symbol::Semicolon => Highlight::Punctuation,
            Symbol::Comment => Highlight::Comment,
            Symbol::Stray => Highlight::Invalid,
            _ => Highlight::Operator,
        };
        Some((token.span.range(), role))
    })
}
