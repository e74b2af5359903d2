//! Answers as plain records, which `argand._results` reads.

use argand::{
    Answer, Cause, Counterexample, Decimal, Discrepancy, Expr, Extended, Extremum, IsolatedRoot,
    Place, Reach, Reply, Simplified, Solution, Step, Verdict,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::limits::limit_name;
use crate::node::Node;
use crate::words::side_name;

pub type Record<'py> = PyResult<Bound<'py, PyDict>>;

fn each<'py, T>(
    py: Python<'py>,
    items: &[T],
    convert: fn(Python<'py>, &T) -> Record<'py>,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    items.iter().map(|item| convert(py, item)).collect()
}

fn point(values: &[(String, Expr)]) -> Vec<(&str, Node)> {
    let pairs = values.iter();
    pairs.map(|(name, value)| (&**name, value.into())).collect()
}

fn text(digits: &Option<Decimal>) -> Option<String> {
    digits.as_ref().map(Decimal::to_string)
}

/// A node, or an infinite float.
#[derive(IntoPyObject)]
enum End {
    Finite(Node),
    Infinite(f64),
}

impl From<&Extended> for End {
    fn from(value: &Extended) -> Self {
        match value {
            Extended::Finite(value) => Self::Finite(value.into()),
            Extended::Infinity => Self::Infinite(f64::INFINITY),
            _ => Self::Infinite(f64::NEG_INFINITY),
        }
    }
}

pub fn undefined<'py>(py: Python<'py>, cause: &Cause) -> Record<'py> {
    Ok(record!(py;
        kind: "undefined",
        reason: cause.fault.to_string(),
        subexpression: Node::from(&cause.subexpression),
        sides: cause.sides.as_deref().map(|it| (End::from(&it.0), End::from(&it.1))),
    ))
}

pub fn simplified<'py>(py: Python<'py>, result: &Simplified) -> Record<'py> {
    let record = match &result.cause {
        Some(cause) => undefined(py, cause)?,
        None => record!(py; kind: "exact", node: Node::from(&result.expr)),
    };
    record.set_item("cut_short", result.cut_short.map(limit_name))?;
    record.set_item("trusted", &result.trusted)?;
    Ok(record)
}

fn step<'py>(py: Python<'py>, step: &Step) -> Record<'py> {
    Ok(record!(py;
        rule: &step.rule,
        before: Node::from(&step.before),
        after: Node::from(&step.after),
        condition: step.condition.as_ref().map(Node::from),
    ))
}

fn counterexample<'py>(py: Python<'py>, example: &Counterexample) -> Record<'py> {
    Ok(record!(py;
        point: point(&example.point),
        sides: example.sides.as_ref().map(|it| (Node::from(&it.0), Node::from(&it.1))),
        discrepancy: match example.discrepancy {
            Discrepancy::Domain => "domain",
            Discrepancy::DomainOnly => "domain-only",
            _ => "value",
        },
    ))
}

fn place<'py>(py: Python<'py>, place: &Place) -> Record<'py> {
    let approach = place.approach.as_ref();
    Ok(record!(py;
        is_exact: place.reach == Reach::Exactly,
        point: point(&place.point),
        approach: approach.map(|it| (&it.variable, End::from(&it.limit), side_name(it.side))),
    ))
}

fn extremum<'py>(py: Python<'py>, found: &Extremum) -> Record<'py> {
    Ok(match found {
        Extremum::Value {
            digits,
            exact,
            place: at,
            ..
        } => record!(py;
            kind: "extremum",
            outcome: "value",
            digits: digits.to_string(),
            exact: exact.as_ref().map(Node::from),
            place: place(py, at)?,
        ),
        Extremum::Unbounded(at) => {
            record!(py; kind: "extremum", outcome: "unbounded", place: place(py, at)?)
        }
        Extremum::Undecided { lower, upper, .. } => record!(py;
            kind: "extremum",
            outcome: "undecided",
            lower: text(lower),
            upper: text(upper),
        ),
        _ => record!(py; kind: "extremum", outcome: "undefined"),
    })
}

fn root<'py>(py: Python<'py>, root: &IsolatedRoot) -> Record<'py> {
    let (lower, upper) = root.bounds();
    Ok(record!(py;
        name: root.name(),
        function: Node::from(root.function()),
        between: [lower, upper].map(|end| Node::from(&Expr::from(end))),
    ))
}

fn solution<'py>(py: Python<'py>, solution: &Solution) -> Record<'py> {
    let values = solution.values.iter().map(|it| {
        let guarded = solution.value(&it.unknown).as_ref().map(Node::from);
        (&it.unknown, Node::from(&it.expr), guarded, text(&it.digits))
    });
    Ok(record!(py;
        values: Vec::from_iter(values),
        integers: &solution.integers,
        condition: solution.condition.as_ref().map(Node::from),
        roots: each(py, &solution.roots, root)?,
    ))
}

/// An answer with its text, which was written where that could take long.
pub struct Printed(Answer, String);

impl From<Answer> for Printed {
    fn from(answer: Answer) -> Self {
        let text = answer.to_string();
        Self(answer, text)
    }
}

pub fn answer<'py>(py: Python<'py>, Printed(answer, text): &Printed) -> Record<'py> {
    let record = match answer {
        Answer::Nothing => record!(py; kind: "nothing"),
        Answer::Exact(value) => record!(py; kind: "exact", node: Node::from(value)),
        Answer::Digits(_) => record!(py; kind: "digits"),
        Answer::Undefined(cause) => undefined(py, cause)?,
        Answer::Condition(it) => record!(py; kind: "condition", node: Node::from(it)),
        Answer::Verdict(Verdict::True) => record!(py; kind: "verdict", truth: true),
        Answer::Verdict(Verdict::False(example)) => {
            record!(py; kind: "verdict", truth: false, counterexample: counterexample(py, example)?)
        }
        Answer::Verdict(Verdict::Undecided(doubt)) => {
            record!(py; kind: "verdict", reason: doubt.to_string())
        }
        Answer::Steps(steps, result) => {
            record!(py; kind: "steps", steps: each(py, steps, step)?, node: Node::from(result))
        }
        Answer::Extremum(found) => extremum(py, found)?,
        Answer::Float(_) => record!(py; kind: "float"),
        Answer::Vector(parts) => {
            record!(py; kind: "vector", nodes: Vec::from_iter(parts.iter().map(Node::from)))
        }
        Answer::Infinity | Answer::NegativeInfinity => record!(py; kind: "infinite"),
        Answer::Solutions(all) => {
            record!(py; kind: "solutions", solutions: each(py, all.as_slice(), solution)?)
        }
        Answer::Code(_) => record!(py; kind: "code"),
        Answer::Sexagesimal(_) => record!(py; kind: "dms"),
        Answer::Help(_) => record!(py; kind: "help"),
        _ => record!(py; kind: "other"),
    };
    record.set_item("text", text)?;
    Ok(record)
}

pub fn reply<'py>(py: Python<'py>, reply: &Reply, printed: &Printed) -> Record<'py> {
    Ok(record!(py;
        answer: answer(py, printed)?,
        exact: reply.exact.as_ref().map(Node::from),
        number: reply.number,
        cut_short: reply.cut_short.map(limit_name),
        notes: Vec::from_iter(reply.notes.iter().map(ToString::to_string)),
        translation: &reply.translation,
        trusted: &reply.trusted,
    ))
}
