//! One JSON object for each statement. `docs/command-line.md` lists the fields; within a
//! version, fields and kinds may be added but none changes.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::advice::flag;
use super::{Answer, Error, ErrorKind, Extremum, Reply, Session};
use crate::bounds::{Place, Reach};
use crate::calculus::Side;
use crate::prove::{Counterexample, Discrepancy, Doubt, Verdict};
use crate::rewrite::Step;
use crate::solve::{IsolatedRoot, Solution};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Record<'a> {
    version: u32,
    line: usize,
    input: &'a str,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(flatten)]
    details: Map<String, Value>,
}

impl Session {
    /// The object that `argand --json` prints for a statement, on one line and without a line end.
    ///
    /// `outcome` is what this session made of `statement`, which starts on the given line.
    ///
    /// ```
    /// let mut session = argand::Session::new();
    /// let outcome = session.run("atan2(1, -1)");
    /// assert_eq!(
    ///     session.json("atan2(1, -1)", 1, &outcome),
    ///     r#"{"version":1,"line":1,"input":"atan2(1, -1)","kind":"exact","text":"3*pi/4","number":1}"#
    /// );
    /// ```
    pub fn json(&self, statement: &str, line: usize, outcome: &Result<Reply, Error>) -> String {
        let (kind, mut details) = match outcome {
            Ok(reply) => answer(&reply.answer),
            Err(error) => ("error", failure(error, self)),
        };
        let reply = outcome.as_ref().ok();
        if let Some(reply) = reply {
            let notes = Vec::from_iter(reply.notes.iter().map(ToString::to_string));
            details["notes"] = json!(Some(notes).filter(|notes| !notes.is_empty()));
            details["translation"] = json!(reply.translation);
            details["number"] = json!(reply.number);
            details["trusted"] = json!(Some(&reply.trusted).filter(|rules| !rules.is_empty()));
            details["cut_short"] = json!(reply.cut_short.map(flag));
        }
        let fields = details
            .as_object_mut()
            .map(std::mem::take)
            .unwrap_or_default();
        let record = Record {
            version: VERSION,
            line,
            input: statement,
            kind,
            text: reply
                .filter(|reply| reply.answer != Answer::Nothing)
                .map(Reply::to_string),
            details: fields
                .into_iter()
                .filter(|(_, value)| !value.is_null())
                .collect(),
        };
        serde_json::to_string(&record).expect("every key is a string")
    }
}

fn answer(answer: &Answer) -> (&'static str, Value) {
    let kind = match answer {
        Answer::Nothing => "nothing",
        Answer::Exact(_) => "exact",
        Answer::Digits(_) => "digits",
        Answer::Undefined(_) => "undefined",
        Answer::Condition(_) => "condition",
        Answer::Verdict(_) => "verdict",
        Answer::Steps(..) => "steps",
        Answer::Extremum(_) => "extremum",
        Answer::Code(_) => "code",
        Answer::Float(_) => "float",
        Answer::Vector(_) => "vector",
        Answer::Sexagesimal(_) => "dms",
        Answer::Help(_) => "help",
        Answer::Infinity | Answer::NegativeInfinity => "infinite",
        Answer::Solutions(_) => "solutions",
    };
    let details = match answer {
        Answer::Undefined(cause) => json!({
            "reason": cause.fault.to_string(),
            "subexpression": cause.subexpression.to_string(),
            "left": cause.sides.as_ref().map(|sides| sides.0.to_string()),
            "right": cause.sides.as_ref().map(|sides| sides.1.to_string()),
        }),
        Answer::Vector(components) => {
            json!({ "components": Value::from_iter(components.iter().map(ToString::to_string)) })
        }
        Answer::Extremum(found) => extremum(found),
        Answer::Verdict(Verdict::True) => json!({ "verdict": "true" }),
        Answer::Verdict(Verdict::False(example)) => {
            json!({ "verdict": "false", "counterexample": counterexample(example) })
        }
        Answer::Verdict(Verdict::Undecided(doubt)) => undecided(doubt),
        Answer::Solutions(all) => {
            json!({ "solutions": Value::from_iter(all.as_slice().iter().map(solution)) })
        }
        Answer::Steps(steps, result) => json!({
            "steps": Value::from_iter(steps.iter().map(step)),
            "result": result.to_string(),
        }),
        _ => json!({}),
    };
    (kind, details)
}

fn extremum(found: &Extremum) -> Value {
    match found {
        Extremum::Value {
            digits,
            exact,
            place,
            ..
        } => json!({
            "outcome": "value",
            "value": digits.to_string(),
            "exact": exact.as_ref().map(ToString::to_string),
            "place": location(place),
        }),
        Extremum::Unbounded(place) => json!({ "outcome": "unbounded", "place": location(place) }),
        Extremum::Undecided {
            lower,
            upper,
            limit,
            ..
        } => json!({
            "outcome": "undecided",
            "lower": lower.as_ref().map(ToString::to_string),
            "upper": upper.as_ref().map(ToString::to_string),
            "limit": limit.map(flag),
        }),
        Extremum::Undefined => json!({}),
    }
}

fn location(place: &Place) -> Value {
    let point = place
        .point
        .iter()
        .map(|(name, value)| (name.clone(), json!(value.to_string())));
    let approach = place.approach.as_ref().map(|approach| {
        let side = if approach.side == Side::Left {
            "left"
        } else {
            "right"
        };
        json!({
            "variable": approach.variable,
            "limit": approach.limit.to_string(),
            "side": approach.limit.finite().map(|_| side),
        })
    });
    json!({ "exact": place.reach == Reach::Exactly, "point": Map::from_iter(point), "approach": approach })
}

fn undecided(doubt: &Doubt) -> Value {
    let mut details = json!({ "verdict": "undecided", "reason": doubt.to_string() });
    match doubt {
        Doubt::Limit(limit) => {
            details["limit"] = json!(flag(*limit));
        }
        Doubt::Capped { strategy, cap, .. } => {
            details["strategy"] = json!(strategy);
            details["cap"] = json!(cap.to_string());
        }
        _ => {}
    }
    details
}

fn solution(solution: &Solution) -> Value {
    let values = (solution.values.iter()).map(|value| (&value.unknown, value.to_string()));
    let root = |root: &IsolatedRoot| {
        let (lower, upper) = root.bounds();
        json!({
            "name": root.name(),
            "function": root.function().to_string(),
            "between": [lower.to_string(), upper.to_string()],
        })
    };
    let mut fields = json!({
        "values": Value::from_iter(values),
        "integers": solution.integers,
        "condition": solution.condition.as_ref().map(ToString::to_string),
    });
    if !solution.roots.is_empty() {
        fields["roots"] = solution.roots.iter().map(root).collect();
    }
    fields
}

fn step(step: &Step) -> Value {
    json!({
        "rule": step.rule,
        "before": step.before.to_string(),
        "after": step.after.to_string(),
        "condition": step.condition.as_ref().map(ToString::to_string),
    })
}

fn counterexample(example: &Counterexample) -> Value {
    let point = example
        .point
        .iter()
        .map(|(name, value)| (name, value.to_string()));
    json!({
        "point": Value::from_iter(point),
        "sides": example.sides.as_ref().map(|(left, right)| [left.to_string(), right.to_string()]),
        "discrepancy": match example.discrepancy {
            Discrepancy::Domain => "domain",
            Discrepancy::DomainOnly => "domain-only",
            _ => "value",
        },
    })
}

fn failure(error: &Error, session: &Session) -> Value {
    let (class, limit) = match error.kind() {
        ErrorKind::Syntax => ("syntax", None),
        ErrorKind::Undecided(_) => ("undecided", None),
        ErrorKind::Limit(limit) => ("limit", Some(flag(limit))),
        _ => ("invalid", None),
    };
    json!({
        "error": class,
        "message": error.to_string(),
        "span": [error.span().start, error.span().end],
        "counterexample": error.counterexample().map(counterexample),
        "repair": error.repair().map(ToString::to_string),
        "hints": session.hints(error),
        "limit": limit,
    })
}
