//! What names stand for: values and functions.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Session;
use super::command::Command;
use super::results::{Finding, Recall};
use crate::expr::{Expr, deep};
use crate::rewrite::Rule;
use crate::syntax::{Operator, Shape, Tree};

pub(super) type Definitions = BTreeMap<String, Definition>;

#[derive(Clone)]
pub(super) enum Definition {
    Value(Expr),
    Vector(Vec<Expr>),
    /// A value that rests on a rule without a proof.
    Trusting(Arc<Finding>),
    Function(Arc<Closure>),
    Host(Arc<HostFunction>),
}

impl Definition {
    pub(super) fn is_value(&self) -> bool {
        matches!(self, Self::Value(_) | Self::Trusting(_) | Self::Vector(_))
    }

    pub(super) fn has_vectors(&self) -> bool {
        match self {
            Self::Function(closure) => closure.has_vectors,
            _ => matches!(self, Self::Vector(_)),
        }
    }

    /// The statement that makes this definition, unless the host made it.
    pub(super) fn statement(&self, name: &str) -> Option<String> {
        match self {
            Self::Value(value) => Some(format!("{name} := {value}")),
            Self::Vector(components) => Some(format!("{name} := {components:?}")),
            Self::Trusting(finding) => Some(format!("{name} := {}", finding.value)),
            Self::Function(closure) => Some(closure.source.clone()),
            Self::Host(_) => None,
        }
    }
}

/// A user's function, or the statement behind a result. Its body stays a tree so that it can call
/// itself, and so that `diff` and `simplify` inside it see the arguments.
pub(super) struct Closure {
    pub(super) name: String,
    pub(super) parameters: Vec<String>,
    pub(super) body: Tree,
    pub(super) source: String,
    pub(super) recursive: bool,
    /// Whether a vector may turn up in it, whatever its arguments are.
    has_vectors: bool,
    /// What the names in the body stood for when it was defined.
    pub(super) captured: Definitions,
    pub(super) results: BTreeMap<Recall, Arc<Finding>>,
    pub(super) rules: Arc<Vec<Rule>>,
    /// The variables that it binds, itself or through the functions that it calls.
    pub(super) binds: BTreeSet<String>,
}

impl Closure {
    /// Keeps what the names in `body` stand for now.
    pub(super) fn new(
        session: &Session,
        name: &str,
        parameters: Vec<String>,
        body: Tree,
        source: &str,
    ) -> Self {
        let (mut captured, mut results) = (Definitions::new(), BTreeMap::new());
        let (mut binds, mut recursive) = (BTreeSet::new(), false);
        let own: BTreeSet<&str> = parameters.iter().map(String::as_str).collect();
        for tree in body.descendants() {
            let used = match &tree.shape {
                Shape::Name(used) => used,
                Shape::Call(call) => {
                    // A parameter is bound under a name of its own, which no argument can hold.
                    let bound = Command::variables_bound_by(call).filter(|it| !own.contains(it));
                    binds.extend(bound.map(str::to_owned));
                    &call.name.text
                }
                _ => continue,
            };
            if let Some(Ok(recall)) = Recall::made_by(tree) {
                let found = session.results.get(recall, tree.span);
                results.extend(found.map(|found| (recall, found)));
            } else if used == name {
                recursive = true;
            } else if let Some(definition) = session.definitions.get(used) {
                captured.insert(used.clone(), definition.clone());
            }
        }
        for definition in captured.values() {
            if let Definition::Function(callee) = definition {
                binds.extend(callee.binds.iter().cloned());
            }
        }
        let is_vector = |tree: &Tree| matches!(tree.shape, Shape::List(Operator::Vector, _));
        let has_vectors =
            body.descendants().any(is_vector) || captured.values().any(Definition::has_vectors);
        Self {
            has_vectors,
            name: name.to_owned(),
            parameters,
            body,
            source: source.to_owned(),
            recursive,
            captured,
            results,
            rules: session.rules.clone(),
            binds,
        }
    }
}

impl Drop for Closure {
    /// Each may hold the one made before it, in a chain of any length.
    fn drop(&mut self) {
        let held = (
            std::mem::take(&mut self.captured),
            std::mem::take(&mut self.results),
        );
        deep(|| drop(held));
    }
}

type Expansion = dyn Fn(&[Expr]) -> Expr + Send + Sync;

pub(super) struct HostFunction {
    pub(super) arity: RangeInclusive<usize>,
    pub(super) help: String,
    pub(super) expand: Box<Expansion>,
}
