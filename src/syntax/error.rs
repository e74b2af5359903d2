//! What can be wrong with a text, and what to do about it.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use super::note::listed;
use super::{Notation, Span};
use crate::expr::Stop;

/// Why a text is not an expression or a condition.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{problem}")]
pub struct ParseError {
    pub(crate) problem: Box<Problem>,
    pub(crate) span: Span,
}

impl ParseError {
    /// The bytes at fault. The range is empty where something is missing.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }

    /// What to write instead, if there is a likely remedy.
    pub fn hint(&self) -> Option<String> {
        self.problem.hint()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Problem {
    #[error("unexpected character {}", Quoted(*.0))]
    Stray(char),
    #[error("expected a value, found `{0}`")]
    NotAValue(String),
    #[error("expected a value, but the statement ends here")]
    EndsEarly,
    #[error("expected an operator before this")]
    MissingOperator,
    #[error("unexpected `{0}`")]
    Unexpected(String),
    #[error("this parenthesis is never closed")]
    Unclosed,
    #[error("a product without `*` is ambiguous after {0}")]
    Ambiguous(&'static str),
    #[error("this has two readings: `{}` and `{}`", .0[0], .0[1])]
    TwoReadings([String; 2]),
    #[error("minutes and seconds are below 60, follow a whole number, and take `'` and `\"`")]
    NotSexagesimal,
    #[error("`{what}` is not read in {notation}")]
    NotRead {
        what: String,
        notation: Notation,
        hint: &'static str,
    },
    #[error("this is not argand, and other notations disagree on it: {}", Readings(.0))]
    Readings(Vec<(Vec<Notation>, String)>),
    #[error("this value is complex")]
    ComplexValue,
    #[error("expected a number, found a vector")]
    VectorAsValue,
    #[error("`{0}` is called with square brackets")]
    SquareCall(String),
    #[error("`=` only defines a name, or names a value in `subs`")]
    LoneEquals,
    #[error("only a name or a function of names can be defined")]
    NotDefinable,
    #[error("expected {0}")]
    NotARule(&'static str),
    #[error("unknown function `{name}`")]
    UnknownFunction {
        name: String,
        similar: Option<String>,
    },
    #[error("`{name}` takes {}, but has {found}", Arguments(arity))]
    Arity {
        name: String,
        arity: RangeInclusive<usize>,
        found: usize,
    },
    #[error("`{0}` is a function and needs arguments")]
    Uncalled(String),
    #[error("`{0}` is not a real number")]
    NotReal(String),
    #[error("expected a value, found a condition")]
    ConditionAsValue,
    #[error("expected a condition, found a value")]
    ValueAsCondition,
    #[error("a pair belongs only in `piecewise`")]
    MisplacedPair,
    #[error("a branch of `piecewise` is a pair `(value, condition)`")]
    NotABranch,
    #[error("`ans` has a value only in a session")]
    NoSession,
    #[error(transparent)]
    Stopped(Stop),
}

impl Problem {
    pub(crate) fn at(self, span: Span) -> ParseError {
        let problem = Box::new(self);
        ParseError { problem, span }
    }

    pub(crate) fn hint(&self) -> Option<String> {
        let fixed = match self {
            Self::Stray('{' | '}') => "group with parentheses",
            Self::NotARule(_) => "write `rule NAME: pattern -> replacement when condition`",
            Self::Stray('&') => "write `and`",
            Self::Stray('|') => "write `abs(x)` for an absolute value, `or` between conditions",
            Self::Stray('%') => "write `mod(a, b)` for a remainder, `ans` for the last result",
            Self::Stray('!') => "write `!=` for \"not equal\"",
            Self::Stray(':') => "write `:=` to define a name",
            Self::Stray('∞') | Self::NotReal(_) => "only `atan2_ieee` takes `inf` and `nan`",
            Self::Stray('\0' | '\u{fffd}') => "save the text as UTF-8",
            Self::Stray(c) if c.is_alphabetic() => "names are made of ASCII and Greek letters",
            Self::MissingOperator => "write `*` for a product, and parentheses around arguments",
            Self::Unexpected(text) if text == "," => "a decimal number takes a point: `1.5`",
            Self::Ambiguous("`/`") => "write `1/(2*pi)` or `(1/2)*pi`",
            Self::Ambiguous("`^`") => "write `e^(2*x)` or `e^2*x`",
            Self::Ambiguous(_) => "write `sqrt(2*x)` or `sqrt(2)*x`",
            Self::SquareCall(name) if name.eq_ignore_ascii_case("arctan") => {
                "ArcTan[x, y] takes x first; here it is `atan2(y, x)`, with y first"
            }
            Self::SquareCall(_) => "arguments go in parentheses: `sin(x)`",
            Self::NotRead { hint, .. } if !hint.is_empty() => hint,
            Self::Readings(_) => {
                "write the one that you mean, or name the notation, as with `--from`"
            }
            Self::ComplexValue => {
                "values are real: take its argument, its modulus or one of its parts"
            }
            Self::TwoReadings(_) => "write the one that you mean",
            Self::VectorAsValue => "`dot`, `norm` and `angle` make numbers of vectors",
            Self::LoneEquals => "write `==` to compare, `:=` to define",
            Self::NotDefinable => "write `a := 1` or `f(x, y) := x + y`",
            Self::UnknownFunction { name, similar } => return unknown_hint(name, similar),
            Self::Arity { name, found: 2, .. } if name.ends_with("tan") && name != "tan" => {
                "the angle of the point (x, y) is `atan2(y, x)`, with y first"
            }
            Self::Uncalled(name) => return Some(format!("write `{name}(...)`")),
            Self::ConditionAsValue => "write `value where condition` to restrict a value",
            Self::ValueAsCondition => "a condition compares values, as in `x > 0` or `a == b`",
            _ => return None,
        };
        Some(fixed.to_owned())
    }
}

fn unknown_hint(name: &str, similar: &Option<String>) -> Option<String> {
    Some(match (name, similar) {
        ("ArcTan" | "ATAN2", _) => format!(
            "write `atan2(y, x)`, with y first; {name} in {} takes x first",
            if name == "ArcTan" {
                "Mathematica"
            } else {
                "a spreadsheet"
            }
        ),
        (_, Some(similar)) => format!("did you mean `{similar}`?"),
        _ if name.len() <= 2 => {
            format!("write `{name}*(...)` for a product, or define it with `:=`")
        }
        _ => return None,
    })
}

struct Readings<'a>(&'a [(Vec<Notation>, String)]);

impl fmt::Display for Readings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .enumerate()
            .try_for_each(|(i, (notations, reading))| {
                let lead = if i == 0 { "" } else { ", " };
                match reading.as_str() {
                    "" => write!(f, "{lead}nothing in {}", listed(notations)),
                    _ => write!(f, "{lead}`{reading}` in {}", listed(notations)),
                }
            })
    }
}

struct Quoted(char);

impl fmt::Display for Quoted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            c if c.is_ascii_graphic() => write!(f, "`{c}`"),
            c if c.escape_debug().len() == 1 => write!(f, "`{c}` (U+{:04X})", c as u32),
            c => write!(f, "U+{:04X}", c as u32),
        }
    }
}

struct Arguments<'a>(&'a RangeInclusive<usize>);

impl fmt::Display for Arguments<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (*self.0.start(), *self.0.end()) {
            (1, 1) => write!(f, "1 argument"),
            (fewest, usize::MAX) => write!(f, "{fewest} or more arguments"),
            (fewest, most) if fewest == most => write!(f, "{most} arguments"),
            (fewest, most) => write!(f, "{fewest} to {most} arguments"),
        }
    }
}
