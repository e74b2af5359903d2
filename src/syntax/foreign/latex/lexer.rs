//! LaTeX's tokens: a command, or one character. Spacing and sizing are left out.

use std::ops::Range;

use nom::branch::alt;
use nom::character::complete::{alpha1, anychar, char};
use nom::combinator::recognize;
use nom::{IResult, Parser};

use crate::syntax::Span;
use crate::syntax::foreign::grammar::among;
use crate::syntax::name::starts_name;
use crate::syntax::source::Piece;
use crate::syntax::token::{Symbol, Token, ends_line, is_blank};

const LAYOUT: &str = r"\, \; \: \! \quad \qquad ~ \left \right \big \Big \bigg \Bigg \bigl \bigr \Bigl \Bigr \biggl \biggr \Biggl \Biggr \displaystyle \textstyle \limits \nolimits \nonumber \notag $ \( \) \[ \]";

/// A token's text, with one spelling for each operator.
pub(super) fn word(token: Token, text: &str) -> &str {
    match token.text(text) {
        "−" | "–" => "-",
        "·" | "⋅" | "*" | r"\ast" | r"\cdotp" => r"\cdot",
        "×" => r"\times",
        "÷" | r"\div" => "/",
        "≤" | r"\leq" | r"\leqslant" | "<=" => r"\le",
        "≥" | r"\geq" | r"\geqslant" | ">=" => r"\ge",
        "≠" | r"\neq" | "!=" => r"\ne",
        r"\lt" => "<",
        r"\gt" => ">",
        "==" => "=",
        r"\coloneqq" => ":=",
        r"\vert" | r"\lvert" | r"\rvert" => "|",
        r"\Vert" | r"\lVert" | r"\rVert" => r"\|",
        r"\dfrac" | r"\tfrac" | r"\cfrac" => r"\frac",
        r"\lbrack" => "[",
        r"\rbrack" => "]",
        r"\degree" => "°",
        written => written,
    }
}

fn command(input: &str) -> IResult<&str, &str, ()> {
    recognize((char('\\'), alt((alpha1, recognize(anychar))))).parse(input)
}

fn tokens(text: &str, range: Range<usize>) -> impl Iterator<Item = Token> {
    let mut at = range.start;
    std::iter::from_fn(move || {
        let input = text[at..range.end].trim_start_matches(is_blank);
        let first = input.chars().next()?;
        let (symbol, length) = match command(input) {
            Ok((_, name)) if name[1..].starts_with(char::is_whitespace) => {
                (Symbol::Comment, name.len())
            }
            Ok((_, name)) => (Symbol::Stray, name.len()),
            _ if first == '%' || input.starts_with("# ") => (
                Symbol::Comment,
                input.find(ends_line).unwrap_or(input.len()),
            ),
            _ if ["<=", ">=", "==", "!=", ":="]
                .iter()
                .any(|it| input.starts_with(it)) =>
            {
                (Symbol::Stray, 2)
            }
            _ if first.is_ascii_digit() => (Symbol::Number, 1),
            _ if starts_name(first) || first == 'π' => (Symbol::Name, first.len_utf8()),
            _ if ends_line(first) => (Symbol::Newline, first.len_utf8()),
            _ => (Symbol::Stray, first.len_utf8()),
        };
        let start = range.end - input.len();
        at = start + length;
        Some(Token {
            symbol,
            span: Span { start, end: at },
        })
    })
    .filter(|token| token.symbol != Symbol::Comment)
}

pub(super) fn significant(text: &str, range: Range<usize>) -> Vec<Token> {
    let is_layout = |it: &Token| it.symbol == Symbol::Newline || among(LAYOUT, it.text(text));
    tokens(text, range).filter(|it| !is_layout(it)).collect()
}

pub(in crate::syntax::foreign) fn first_piece(text: &str, start: usize) -> Option<Piece> {
    let is_separator = |it: &Token| it.symbol == Symbol::Newline || it.text(text) == ";";
    let (mut piece, mut open, mut in_math) = (None::<Piece>, 0_usize, false);
    for token in tokens(text, start..text.len()).skip_while(is_separator) {
        let written = word(token, text);
        match piece {
            Some(Piece {
                unfinished: true, ..
            }) if token.symbol == Symbol::Newline => continue,
            Some(Piece { span, .. }) if is_separator(&token) && open == 0 => {
                return Some(Piece {
                    span,
                    unfinished: false,
                });
            }
            _ => {}
        }
        match written {
            "{" | "(" | "[" | r"\begin" | r"\[" | r"\(" => open += 1,
            "}" | ")" | "]" | r"\end" | r"\]" | r"\)" => open = open.saturating_sub(1),
            "$" if !text[..token.span.start].ends_with('$') => in_math = !in_math,
            _ => {}
        }
        let span = piece.map_or(token.span, |it| it.span.to(token.span));
        let unfinished = open > 0 || in_math || among(r"+ - = / \cdot \times", written);
        piece = Some(Piece { span, unfinished });
    }
    piece
}
