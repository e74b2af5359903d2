//! What statements answer, and how each answer prints.

use std::fmt;

use super::Help;
use crate::expr::{Cause, Condition, Expr, Extended, Limit};
use crate::number::{Decimal, Number};
use crate::prove::Verdict;
use crate::rewrite::Step;
use crate::solve::Solutions;
use crate::syntax::Note;

/// The answer to a statement, and its place in the session. It prints as the answer does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// The answer itself.
    pub answer: Answer,
    /// The exact value that `ans` now stands for, if the statement has a value.
    pub exact: Option<Expr>,
    /// The n for which `ans(n)` gives that value.
    pub number: Option<u64>,
    /// The limit that ended a simplification early. The answer is right, but a simpler form may
    /// exist.
    pub cut_short: Option<Limit>,
    /// What a person should know about how the statement was read.
    pub notes: Vec<Note>,
    /// The statement in argand's notation, if it was read in another. It may be several
    /// statements, or none.
    pub translation: Option<String>,
    /// The names of the stated and registered rules that fired, and of built-in patterns that
    /// `apply` named, sorted.
    pub rules: Vec<String>,
    /// The rules without a proof on which the answer rests, also through `ans` or a definition.
    pub trusted: Vec<String>,
}

/// The result of a statement. It prints as on the command line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// From a definition, `assume`, `forget` or an empty program. It prints as nothing.
    Nothing,
    /// An exact value or a symbolic form.
    Exact(Expr),
    /// The exact value, rounded once.
    Digits(Decimal),
    /// There is no value, for this reason.
    Undefined(Cause),
    /// A condition, `true` or `false` where that could be shown.
    Condition(Condition),
    /// From `prove`.
    Verdict(Verdict),
    /// From `explain`: the steps taken, and the result. It prints one line for each.
    Steps(Vec<Step>, Expr),
    /// From `export`: one line in the target language.
    Code(String),
    /// From `maximize` and `minimize`, unless the domain is empty.
    Extremum(super::Extremum),
    /// From `atan2_ieee`: a value of the format that was named, NaN, or −0.
    Float(Number),
    /// The two or three components of a vector.
    Vector(Vec<Expr>),
    /// From `dms`: degrees, minutes and seconds, rounded once.
    Sexagesimal(String),
    /// From `help NAME`.
    Help(Help),
    /// From `limit`: `inf`.
    Infinity,
    /// From `limit`: `-inf`.
    NegativeInfinity,
    /// From `solve`, and from `N` of its result.
    Solutions(Solutions),
}

impl Answer {
    /// The expressions that printing writes out.
    pub(super) fn parts(&self) -> Vec<&Expr> {
        match self {
            Self::Exact(expr) => vec![expr],
            Self::Vector(components) => components.iter().collect(),
            Self::Condition(condition) => condition.sides(),
            Self::Solutions(solutions) => solutions.parts(),
            Self::Undefined(cause) => (cause.sides.iter())
                .flat_map(|sides| [&sides.0, &sides.1])
                .filter_map(Extended::finite)
                .collect(),
            Self::Steps(steps, result) => {
                let conditions = steps.iter().flat_map(|step| &step.condition);
                let changes = steps.iter().flat_map(|step| [&step.before, &step.after]);
                changes
                    .chain(conditions.flat_map(Condition::sides))
                    .chain([result])
                    .collect()
            }
            Self::Verdict(Verdict::False(example)) => {
                let sides = example.sides.iter().flat_map(|(left, right)| [left, right]);
                example
                    .point
                    .iter()
                    .map(|(_, value)| value)
                    .chain(sides)
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

impl From<Answer> for Reply {
    fn from(answer: Answer) -> Self {
        Self {
            answer,
            exact: None,
            number: None,
            cut_short: None,
            notes: Vec::new(),
            translation: None,
            rules: Vec::new(),
            trusted: Vec::new(),
        }
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.answer.fmt(f)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => Ok(()),
            Self::Exact(expr) => expr.fmt(f),
            Self::Digits(digits) => digits.fmt(f),
            Self::Undefined(_) => f.write_str("undefined"),
            Self::Condition(condition) => condition.fmt(f),
            Self::Verdict(verdict) => verdict.fmt(f),
            Self::Steps(steps, result) => {
                steps.iter().try_for_each(|step| writeln!(f, "{step}"))?;
                result.fmt(f)
            }
            Self::Code(text) | Self::Sexagesimal(text) => f.write_str(text),
            Self::Vector(components) => write!(f, "{components:?}"),
            Self::Help(help) => help.fmt(f),
            Self::Extremum(extremum) => extremum.fmt(f),
            Self::Float(float) => float.fmt(f),
            Self::Solutions(solutions) => solutions.fmt(f),
            Self::Infinity => Extended::Infinity.fmt(f),
            Self::NegativeInfinity => Extended::NegativeInfinity.fmt(f),
        }
    }
}

impl fmt::Display for Step {
    /// `rule: before -> after`, then `, since condition` if the rule had to prove one.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} -> {}", self.rule, self.before, self.after)?;
        self.condition
            .iter()
            .try_for_each(|condition| write!(f, ", since {condition}"))
    }
}
