//! Tokens. Every text has them: a character outside the language is a `Stray`.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{anychar, char, one_of, satisfy};
use nom::combinator::{opt, recognize, value};
use nom::{IResult, Parser};

use super::name::{continues_name, starts_name};
use super::{Span, number};
use crate::expr::Relation;

pub(super) const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Number,
    Name,
    Superscript,
    Degree,
    Minute,
    Second,
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    Root(u8),
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Bar,
    Comma,
    Relation(Relation),
    Equals,
    Define,
    And,
    Or,
    Where,
    Semicolon,
    Newline,
    Comment,
    Stray,
    /// A string, in another notation.
    Quoted,
    /// A comment or a continued line of another notation, in which the text ends.
    Unterminated,
}

impl Symbol {
    /// Whether something must follow.
    pub(super) fn needs_operand(self) -> bool {
        use Symbol::*;
        matches!(
            self,
            Plus | Minus
                | Times
                | Divide
                | Caret
                | Root(_)
                | Relation(_)
                | Define
                | Equals
                | And
                | Or
                | Where
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) symbol: Symbol,
    pub(super) span: Span,
}

impl Token {
    pub(super) fn text(self, source: &str) -> &str {
        &source[self.span.range()]
    }
}

pub(super) fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Spaces of every width, and the invisible marks that come along with pasted text.
pub(super) fn is_blank(c: char) -> bool {
    let invisible = matches!(
        c,
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}'
    );
    invisible || (c.is_whitespace() && !ends_line(c))
}

fn word(input: &str) -> IResult<&str, Symbol, ()> {
    let word = recognize((satisfy(starts_name), take_while(continues_name)));
    word.map(|word| match word {
        "and" => Symbol::And,
        "or" => Symbol::Or,
        "where" => Symbol::Where,
        _ => Symbol::Name,
    })
    .parse(input)
}

fn digraph(input: &str) -> IResult<&str, Symbol, ()> {
    alt((
        value(Symbol::Caret, tag("**")),
        value(Symbol::Define, tag(":=")),
        value(Symbol::Relation(Relation::LessEqual), tag("<=")),
        value(Symbol::Relation(Relation::GreaterEqual), tag(">=")),
        value(Symbol::Relation(Relation::Equal), tag("==")),
        value(Symbol::Relation(Relation::NotEqual), tag("!=")),
    ))
    .parse(input)
}

pub(super) fn character(c: char) -> Symbol {
    match c {
        '+' | '＋' => Symbol::Plus,
        '-' | '−' | '–' | '‐' | '‑' | '－' => Symbol::Minus,
        '*' | '×' | '·' | '⋅' | '∙' | '∗' | '\u{2062}' => Symbol::Times,
        '/' | '÷' | '∕' | '⁄' => Symbol::Divide,
        '^' => Symbol::Caret,
        '√' => Symbol::Root(2),
        '∛' => Symbol::Root(3),
        '°' | 'º' | '˚' => Symbol::Degree,
        '\'' | '′' | '’' | '‘' | '´' | 'ʹ' => Symbol::Minute,
        '"' | '″' | '”' | '“' | 'ʺ' => Symbol::Second,
        '[' => Symbol::OpenSquare,
        ']' => Symbol::CloseSquare,
        '|' | '∣' | '‖' => Symbol::Bar,
        'π' | '𝜋' => Symbol::Name,
        '(' | '（' => Symbol::Open,
        ')' | '）' => Symbol::Close,
        ',' | '，' => Symbol::Comma,
        '<' => Symbol::Relation(Relation::Less),
        '>' => Symbol::Relation(Relation::Greater),
        '≤' | '⩽' => Symbol::Relation(Relation::LessEqual),
        '≥' | '⩾' => Symbol::Relation(Relation::GreaterEqual),
        '≠' => Symbol::Relation(Relation::NotEqual),
        '=' => Symbol::Equals,
        '≔' => Symbol::Define,
        ';' => Symbol::Semicolon,
        _ if ends_line(c) => Symbol::Newline,
        _ => Symbol::Stray,
    }
}

fn symbol(input: &str) -> IResult<&str, Symbol, ()> {
    let superscript = take_while1(|c: char| !c.is_ascii() && SUPERSCRIPT_DIGITS.contains(c));
    let single = anychar.map(character);
    // The first character picks the candidates, since trying each in turn is several times slower.
    match input.chars().next().ok_or(nom::Err::Error(()))? {
        '0'..='9' | '.' => number::literal
            .map(|_| Symbol::Number)
            .or(single)
            .parse(input),
        '\'' | '′' | '’' => value(Symbol::Second, (anychar, one_of("'′’")))
            .or(single)
            .parse(input),
        '#' => value(Symbol::Comment, take_till(ends_line)).parse(input),
        '*' | ':' | '<' | '>' | '=' | '!' => digraph.or(single).parse(input),
        c if starts_name(c) => word(input),
        c if c.is_ascii() => Ok((&input[1..], character(c))),
        _ => value(Symbol::Superscript, (opt(char('⁻')), superscript))
            .or(single)
            .parse(input),
    }
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token> + Clone {
    let mut rest = text;
    std::iter::from_fn(move || {
        let input = rest.trim_start_matches(is_blank);
        let (after, symbol) = symbol(input).ok()?;
        rest = after;
        let span = Span {
            start: text.len() - input.len(),
            end: text.len() - after.len(),
        };
        Some(Token { symbol, span })
    })
}
