//! Why a statement has no answer.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use super::command::Command;
use super::remarks::probably_meant;
use super::rules::Refusal;
use crate::calculus::Unproved;
use crate::caps;
use crate::eval::{EvalError, Obstacle};
use crate::expr::{Condition, Extended, Limit, NotComplex, Stop};
use crate::prove::Counterexample;
use crate::rewrite::Endless;
use crate::solve::Unsolved;
use crate::syntax::{ParseError, Problem, Span, Unfit};

/// Why a statement has no answer, and where. `undefined` and `false` are answers, not errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    reason: Reason,
    /// `None` stands for the whole statement.
    span: Option<Span>,
    /// The user's function in whose body the error arose.
    within: Option<String>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the language, or calls a function wrongly.
    Syntax,
    /// The statement is well formed but cannot be carried out, such as `N(x)`.
    Invalid,
    /// The digits, or another result, could not be proved.
    Undecided(Obstacle),
    /// The statement is past a limit.
    Limit(Limit),
    /// A [`CancelHandle`](crate::CancelHandle) stopped it.
    Interrupted,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Reason {
    #[error(transparent)]
    Syntax(Problem),
    #[error(transparent)]
    Misuse(Misuse),
    #[error(transparent)]
    Eval(EvalError),
    #[error(transparent)]
    Expansion(Unproved),
    #[error(transparent)]
    Solving(Unsolved),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Misuse {
    #[error("expected a name")]
    NotAName,
    #[error("expected the variable to differentiate by")]
    NotAVariable,
    #[error("`{0}` is a reserved name")]
    Reserved(String),
    #[error("`{0}` is named twice")]
    Repeated(String),
    #[error("`{0}` is not defined")]
    NotDefined(String),
    #[error("`{0}` is a value, not a function")]
    NotAFunction(String),
    #[error("`{0}` must be a statement of its own")]
    Nested(String),
    #[error("expected `name = value`")]
    NotABinding,
    #[error("expected {noun}: {}", choices.join(", "))]
    Choice {
        noun: &'static str,
        choices: Vec<&'static str>,
        similar: Option<String>,
    },
    #[error("the number of digits must be a positive integer")]
    NotDigits,
    #[error("expected the number of a result, such as 3, or -2 for the last but one")]
    NotAResultNumber,
    #[error("there is no such result")]
    NoSuchResult(RangeInclusive<u64>),
    #[error("expected a literal such as 1.5, 1/3, -0, inf or nan, with an exponent below 10^15")]
    NotALiteral,
    #[error(transparent)]
    Unfit(Unfit),
    #[error("the number of decimal places must be an integer, 0 or more")]
    NotPlaces,
    #[error("there is no help on this")]
    NoHelp { similar: Option<String> },
    #[error(transparent)]
    NotComplex(NotComplex),
    #[error("both `{0}` and `{1}` could be the imaginary unit")]
    SeveralUnits(String, String),
    #[error("expected the name of the imaginary unit, which has no value")]
    NotAUnit,
    #[error("`conj` belongs inside `arg`, `re`, `im` or `modulus`")]
    ConjugateOutside,
    #[error("`{0}` takes only real functions")]
    RealOnly(String),
    #[error("a vector has 2 or 3 components, and this has {0}")]
    VectorSize(usize),
    #[error("{} does not go with {}", sized(*.0), sized(*.1))]
    Mismatched(usize, usize),
    #[error("expected a vector, found a number")]
    NotAVector,
    #[error("two vectors have no plain product")]
    VectorProduct,
    #[error(transparent)]
    Rule(Refusal),
    #[error("expected the name of a rule")]
    NotARuleName,
    #[error("there is no rule `{name}`")]
    UnknownRule {
        name: String,
        similar: Option<String>,
    },
    #[error(transparent)]
    Endless(Endless),
    #[error("this can never hold")]
    Impossible,
    #[error("this contradicts what is already assumed")]
    Contradiction,
    #[error("the parameter `{0}` does not stand for a variable inside other arguments")]
    ParameterAsVariable(String),
    #[error("the point cannot depend on `{0}`, which tends to it")]
    MovingPoint(String),
    #[error("infinity has only one side")]
    BeyondInfinity,
    #[error("the order must be an integer from -{0} to {0}", caps::SERIES_ORDER)]
    NotAnOrder,
    #[error("this limit is {0}, which is not a real value to compute with")]
    InfiniteLimit(Extended),
    #[error("expected the unknowns after the equations")]
    NoUnknown,
    #[error("expected an equation")]
    NoEquation,
    #[error("a list of solutions is not a value")]
    SolutionsAsValue,
    #[error("expected `solve(...)`, or an `ans` that stands for its result")]
    NotSolutions,
    #[error("expected the number of a solution, counting from 1; there are {0}")]
    NoSuchSolution(usize),
    #[error("expected one of the unknowns as the third argument: {}", .0.join(", "))]
    WhichUnknown(Vec<String>),
}

fn sized(components: usize) -> String {
    match components {
        1 => "a number".to_owned(),
        _ => format!("a vector of {components} components"),
    }
}

impl Misuse {
    pub(super) fn at(self, span: Span) -> Error {
        Error::new(Reason::Misuse(self), Some(span))
    }

    fn hint(&self) -> Option<String> {
        Some(match self {
            Self::Reserved(name) => format!("choose another, such as `{name}_1`"),
            Self::NotAFunction(name) => format!("write `{name}*(...)` for a product"),
            Self::Nested(name) if name == "N" => {
                "values stay exact; apply `N` last, to the whole expression".into()
            }
            Self::NotAVariable => "a second derivative is `diff(f, x, x)`".into(),
            Self::NoUnknown | Self::NoEquation => {
                "write `solve(x + y == 3, x - y == 1, x, y)`".into()
            }
            Self::SolutionsAsValue => "take one with `solution(ans, 1)`".into(),
            Self::NotABinding => "write `subs(x + y, x = 1, y = 2)`".into(),
            Self::SeveralUnits(_, unit) => {
                format!("name it in a second argument, as in `arg(z, {unit})`")
            }
            Self::RealOnly(name) => {
                format!("apply `{name}` outside, to `re(z)`, `im(z)` or `arg(z)`")
            }
            Self::NotAVector => "write `[x, y]` or `[x, y, z]`".into(),
            Self::VectorProduct => "write `dot(u, v)` or `cross(u, v)`".into(),
            Self::Rule(refusal) => refusal.hint()?,
            Self::Endless(_) => {
                "name fewer rules, or give one a condition that its result fails".into()
            }
            Self::Choice { similar, .. }
            | Self::NoHelp { similar }
            | Self::UnknownRule { similar, .. } => {
                format!("did you mean `{}`?", similar.as_ref()?)
            }
            Self::NoSuchResult(kept) if kept.is_empty() => "nothing has been computed yet".into(),
            Self::NoSuchResult(kept) => {
                format!("the results at hand are {} to {}", kept.start(), kept.end())
            }
            Self::Unfit(Unfit::Capacity { .. }) => {
                "export a part under a name of its own, and use that name in the rest".into()
            }
            Self::Contradiction => "`forget()` drops the assumptions".into(),
            Self::ParameterAsVariable(_) => {
                "name the variable itself in the body, as in `d(u) := diff(u, t)`".into()
            }
            _ => return None,
        })
    }
}

impl Error {
    fn new(reason: Reason, span: Option<Span>) -> Self {
        let within = None;
        Self(Box::new(Details {
            reason,
            span,
            within,
        }))
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        match &self.0.reason {
            Reason::Syntax(Problem::Stopped(stop)) | Reason::Eval(EvalError::Stopped(stop)) => {
                match stop {
                    Stop::Limit(limit) => ErrorKind::Limit(*limit),
                    Stop::Interrupted => ErrorKind::Interrupted,
                }
            }
            Reason::Syntax(_) => ErrorKind::Syntax,
            Reason::Misuse(Misuse::Rule(Refusal::Undecided(_))) => {
                ErrorKind::Undecided(Obstacle::Rule)
            }
            Reason::Eval(EvalError::Undecided(obstacle)) => ErrorKind::Undecided(*obstacle),
            Reason::Solving(_) => ErrorKind::Undecided(Obstacle::Solutions),
            Reason::Expansion(_) => ErrorKind::Undecided(Obstacle::Expansion),
            Reason::Misuse(_) | Reason::Eval(_) => ErrorKind::Invalid,
        }
    }

    /// The bytes at fault in the text that was run. The range is empty where something is
    /// missing, and `0..0` if no text is to blame.
    pub fn span(&self) -> Range<usize> {
        self.0.span.unwrap_or_default().range()
    }

    /// The point at which a refused rule is false.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        match &self.0.reason {
            Reason::Misuse(Misuse::Rule(Refusal::False { example, .. })) => Some(example),
            _ => None,
        }
    }

    /// A guard under which a refused rule is proved, if one was found.
    pub fn repair(&self) -> Option<&Condition> {
        match &self.0.reason {
            Reason::Misuse(Misuse::Rule(Refusal::False { repair, .. })) => repair.as_ref(),
            _ => None,
        }
    }

    /// What to try instead, if there is a likely remedy.
    pub fn hint(&self) -> Option<String> {
        match &self.0.reason {
            // Only a text that was parsed outside a session does not know a command.
            Reason::Syntax(Problem::UnknownFunction { name, .. })
                if Command::find(name).is_some() =>
            {
                Some(format!(
                    "`{name}` needs a session: pass the text to its `run`"
                ))
            }
            Reason::Syntax(problem) => problem.hint(),
            Reason::Misuse(misuse) => misuse.hint(),
            Reason::Eval(EvalError::FreeVariable(name)) if probably_meant(name).is_some() => {
                probably_meant(name).map(|meant| format!("did you mean {meant}?"))
            }
            Reason::Eval(EvalError::FreeVariable(name)) => Some(format!(
                "give it one with `subs(..., {name} = 1)` or `{name} := 1`"
            )),
            Reason::Eval(EvalError::Undecided(Obstacle::ExponentRange)) => {
                Some("work with the logarithm of the value".into())
            }
            Reason::Eval(EvalError::Undecided(_)) => Some(
                "a part may be exactly zero or exactly on a boundary: try `simplify` on it".into(),
            ),
            Reason::Expansion(Unproved::ScatteredPower(_)) => {
                Some("name the other side, `left` or `right`, as the last argument".into())
            }
            Reason::Expansion(unproved) => unproved
                .is_about_parameters()
                .then(|| "`assume` what is known of the parameters".into()),
            Reason::Solving(Unsolved::Unbounded(_) | Unsolved::TooMany) => {
                Some("give the unknown a range, as in `assume(0 <= x <= 10)`".into())
            }
            Reason::Solving(Unsolved::Equation(zero)) if zero.variables().len() > 1 => {
                Some("with one unknown and no parameters, roots need no closed form".into())
            }
            Reason::Solving(_) | Reason::Eval(_) => None,
        }
    }

    /// Whether argand has several readings of the text, which another notation's cannot settle.
    pub(super) fn is_ambiguity(&self) -> bool {
        matches!(self.0.reason, Reason::Syntax(Problem::TwoReadings(_)))
    }

    /// Whether the text goes wrong in a way that suggests argand was meant.
    pub(super) fn is_slip(&self) -> bool {
        use Problem::{
            Ambiguous, LoneEquals, NotDefinable, NotSexagesimal, Unexpected, ValueAsCondition,
        };
        matches!(
            self.0.reason,
            Reason::Syntax(
                Ambiguous(_)
                    | LoneEquals
                    | NotDefinable
                    | NotSexagesimal
                    | Unexpected(_)
                    | ValueAsCondition
            )
        )
    }

    /// For an error whose span is in another text than the one that was run.
    pub(super) fn of_whole_statement(mut self) -> Self {
        self.0.span = None;
        self
    }

    /// Points an error in the body of `function` at the call, since the body is in another text.
    pub(super) fn called_from(mut self, function: &str, call: Span) -> Self {
        self.0.span = Some(call);
        self.0.within.get_or_insert_with(|| function.to_owned());
        self
    }

    /// Makes the span relative to the program in which the statement takes up `statement`.
    pub(super) fn placed_in(mut self, statement: Range<usize>) -> Self {
        let span = self.0.span.map_or(0..statement.len(), Span::range);
        self.0.span = Some(Span {
            start: statement.start + span.start,
            end: statement.start + span.end,
        });
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.reason)?;
        match &self.0.within {
            Some(function) => write!(f, ", in the body of `{function}`"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

impl From<ParseError> for Error {
    fn from(error: ParseError) -> Self {
        Self::new(Reason::Syntax(*error.problem), Some(error.span))
    }
}

impl From<EvalError> for Error {
    fn from(error: EvalError) -> Self {
        Self::new(Reason::Eval(error), None)
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        EvalError::Stopped(stop).into()
    }
}

impl From<Unproved> for Error {
    fn from(unproved: Unproved) -> Self {
        Self::new(Reason::Expansion(unproved), None)
    }
}

impl From<Unsolved> for Error {
    fn from(unsolved: Unsolved) -> Self {
        Self::new(Reason::Solving(unsolved), None)
    }
}
