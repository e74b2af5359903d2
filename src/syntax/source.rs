//! What a host needs to know about text before it runs: statements, completeness and colours.

use std::ops::Range;

use super::name::spell;
use super::token::{Symbol, Token, tokens};
use super::{Span, is_reserved};

/// A stretch of tokens up to a `;`, a line break that ends a statement, or the end of the text.
struct Piece {
    span: Span,
    unfinished: bool,
}

fn next_piece(tokens: &mut impl Iterator<Item = Token>) -> Option<Piece> {
    let mut piece: Option<Piece> = None;
    let mut open = 0_usize;
    for token in tokens {
        match (token.symbol, &piece) {
            (Symbol::Comment, _) | (Symbol::Semicolon | Symbol::Newline, None) => continue,
            (Symbol::Newline, Some(piece)) if piece.unfinished => continue,
            (Symbol::Semicolon | Symbol::Newline, Some(piece)) => {
                return Some(Piece {
                    span: piece.span,
                    unfinished: false,
                });
            }
            (Symbol::Open | Symbol::OpenSquare, _) => open += 1,
            (Symbol::Close | Symbol::CloseSquare, _) => open = open.saturating_sub(1),
            _ => {}
        }
        piece = Some(Piece {
            span: piece.map_or(token.span, |piece| piece.span.to(token.span)),
            unfinished: open > 0 || token.symbol.needs_operand(),
        });
    }
    piece
}

fn pieces(text: &str) -> impl Iterator<Item = Piece> {
    let mut tokens = tokens(text);
    std::iter::from_fn(move || next_piece(&mut tokens))
}

/// The byte ranges of a program's statements, without the separators and comments around them.
///
/// ```
/// let program = "a := 2; atan2(a,\n 1) # an angle";
/// let found: Vec<_> = argand::source::statements(program).map(|at| &program[at]).collect();
/// assert_eq!(found, ["a := 2", "atan2(a,\n 1)"]);
/// ```
pub fn statements(program: &str) -> impl Iterator<Item = Range<usize>> {
    pieces(program).map(|piece| piece.span.range())
}

/// Whether the text can run as it is, or stops inside parentheses or after an operator.
///
/// Complete text may still be wrong: running it says how.
pub fn is_complete(text: &str) -> bool {
    pieces(text).last().is_none_or(|piece| !piece.unfinished)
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
