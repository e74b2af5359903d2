//! What names stand for: values, functions and earlier results.

use std::collections::{BTreeMap, VecDeque};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Error, Misuse};
use crate::expr::{Expr, deep};
use crate::syntax::{Call, Shape, Span, Tree};

pub(super) type Definitions = BTreeMap<String, Definition>;

#[derive(Clone)]
pub(super) enum Definition {
    Value(Expr),
    Function(Arc<Closure>),
    Host(Arc<HostFunction>),
}

impl Definition {
    /// The statement that makes this definition, unless the host made it.
    pub(super) fn statement(&self, name: &str) -> Option<String> {
        match self {
            Self::Value(value) => Some(format!("{name} := {value}")),
            Self::Function(closure) => Some(closure.source.clone()),
            Self::Host(_) => None,
        }
    }
}

/// A user's function. Its body stays a tree so that it can call itself, and so that `diff` and
/// `simplify` inside it see the arguments.
pub(super) struct Closure {
    pub(super) name: String,
    pub(super) parameters: Vec<String>,
    pub(super) body: Tree,
    pub(super) source: String,
    pub(super) recursive: bool,
    /// What the names in the body stood for when it was defined.
    pub(super) captured: Definitions,
    pub(super) results: BTreeMap<Recall, Expr>,
}

impl Drop for Closure {
    /// Each function may hold the one defined before it, in a chain of any length.
    fn drop(&mut self) {
        let captured = std::mem::take(&mut self.captured);
        deep(|| drop(captured));
    }
}

type Expansion = dyn Fn(&[Expr]) -> Expr + Send + Sync;

pub(super) struct HostFunction {
    pub(super) arity: RangeInclusive<usize>,
    pub(super) help: String,
    pub(super) expand: Box<Expansion>,
}

/// A reference to a result: by its number if positive, else counting back, with −1 for `ans`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Recall(i64);

impl Recall {
    pub(super) const LAST: Self = Self(-1);

    pub(super) fn of(call: &Call) -> Result<Self, Error> {
        let argument = &call.expect(1..=1)?[0];
        let (sign, digits) = argument
            .as_negative()
            .map_or((1, argument), |digits| (-1, digits));
        match &digits.shape {
            Shape::Number(text) => text.parse::<i64>().ok().map(|n| Self(sign * n)),
            _ => None,
        }
        .ok_or_else(|| Misuse::NotAResultNumber.at(argument.span))
    }
}

/// The exact results so far. Old ones are let go, so that a session can run for ever.
#[derive(Clone, Default)]
pub(super) struct Results {
    recent: VecDeque<Expr>,
    count: u64,
}

impl Results {
    const KEPT: usize = 10_000;

    /// Returns the number of the result, counting from 1.
    pub(super) fn push(&mut self, result: Expr) -> u64 {
        if self.recent.len() == Self::KEPT {
            self.recent.pop_front();
        }
        self.recent.push_back(result);
        self.count += 1;
        self.count
    }

    pub(super) fn get(&self, Recall(n): Recall, span: Span) -> Result<Expr, Error> {
        let back = match n {
            ..0 => Some(n.unsigned_abs() - 1),
            _ => self.count.checked_sub(n.unsigned_abs()),
        };
        let found = back.and_then(|back| self.recent.iter().rev().nth(back.try_into().ok()?));
        let kept = self.count + 1 - self.recent.len() as u64..=self.count;
        found
            .cloned()
            .ok_or_else(|| Misuse::NoSuchResult(kept).at(span))
    }
}
