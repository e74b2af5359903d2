//! Earlier results, for `ans`.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::definition::Closure;
use super::scope::Solved;
use super::{Error, Misuse};
use crate::caps;
use crate::expr::{Condition, Expr};
use crate::syntax::{Call, Shape, Span, Tree};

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

    /// The reference at the top of a tree, if it is `ans` or a call of it.
    pub(super) fn made_by(tree: &Tree) -> Option<Result<Self, Error>> {
        match &tree.shape {
            Shape::Name(name) if name == "ans" => Some(Ok(Self::LAST)),
            Shape::Call(call) if call.name.text == "ans" => Some(Self::of(call)),
            _ => None,
        }
    }
}

/// The exact value of a statement, and how far it can be trusted.
pub(super) struct Finding {
    pub(super) value: Expr,
    /// `value` is what the statement means wherever these hold.
    pub(super) assumed: Arc<[Condition]>,
    /// The rules without a proof on which `value` rests.
    pub(super) trusted: BTreeSet<String>,
    /// The statement, to work out again where the assumptions or the rules may not hold.
    pub(super) statement: Option<Arc<Closure>>,
    /// The result of `solve`, which has no value of its own.
    pub(super) solved: Option<Arc<Solved>>,
    /// The longest chain of earlier statements that this one keeps alive.
    chain: usize,
}

impl Finding {
    pub(super) fn everywhere(value: Expr) -> Self {
        Self {
            value,
            assumed: Arc::default(),
            trusted: BTreeSet::new(),
            statement: None,
            solved: None,
            chain: 0,
        }
    }

    pub(super) fn of_solutions(solved: Arc<Solved>) -> Self {
        Self {
            solved: Some(solved),
            ..Self::everywhere(Expr::undefined())
        }
    }

    pub(super) fn trusting(self, trusted: BTreeSet<String>) -> Self {
        Self { trusted, ..self }
    }

    /// The same statement's value without assumptions, for a definition to keep.
    pub(super) fn restated(&self, value: Expr, trusted: BTreeSet<String>) -> Self {
        Self {
            statement: self.statement.clone().filter(|_| !trusted.is_empty()),
            trusted,
            chain: self.chain,
            ..Self::everywhere(value)
        }
    }

    pub(super) fn under(assumed: Arc<[Condition]>, value: Expr, statement: Closure) -> Self {
        let earlier = statement.results.values().map(|earlier| earlier.chain + 1);
        let chain = Some(earlier.max().unwrap_or(0)).filter(|chain| *chain < caps::KEPT_RESULTS);
        Self {
            value,
            assumed,
            trusted: BTreeSet::new(),
            statement: chain.map(|_| Arc::new(statement)),
            solved: None,
            chain: chain.unwrap_or(0),
        }
    }
}

/// The exact results so far. Old ones are let go, so that a session can run for ever.
#[derive(Clone, Default)]
pub(super) struct Results {
    recent: VecDeque<Arc<Finding>>,
    count: u64,
}

impl Results {
    /// Returns the number of the result, counting from 1.
    pub(super) fn push(&mut self, result: Finding) -> u64 {
        if self.recent.len() == caps::KEPT_RESULTS {
            self.recent.pop_front();
        }
        self.recent.push_back(Arc::new(result));
        self.count += 1;
        self.count
    }

    pub(super) fn get(&self, Recall(n): Recall, span: Span) -> Result<Arc<Finding>, Error> {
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
