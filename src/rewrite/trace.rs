//! The record that `explain` keeps while simplifying: each step, and the facts at its place.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use super::rules::Rewrite;
use crate::expr::{Condition, Expr};

/// What took a step.
pub(super) enum Action {
    Rule(String),
    /// A part has no value. That may be only because of what the rest of `whole` requires.
    Undefined {
        whole: Expr,
    },
    DeadBranch,
    KeepDomain,
}

impl Action {
    pub(super) fn name(&self) -> &str {
        match self {
            Self::Rule(name) => name,
            Self::Undefined { .. } => "undefined",
            Self::DeadBranch => "dead-branch",
            Self::KeepDomain => "keep-domain",
        }
    }
}

/// A step as it was taken.
pub(super) struct Entry {
    pub(super) action: Action,
    pub(super) before: Expr,
    pub(super) rewrite: Rewrite,
    latest_fact: Option<usize>,
}

#[derive(Default)]
pub(super) struct Trace {
    entries: RefCell<Vec<Entry>>,
    seen: RefCell<FxHashSet<(Expr, Expr)>>,
    /// A tree, since scopes fork: each fact comes with the place of the one before it.
    facts: RefCell<Vec<(Condition, Option<usize>)>>,
}

impl Trace {
    /// The steps, in order.
    pub(super) fn take_entries(&self) -> Vec<Entry> {
        self.entries.take()
    }

    /// What held at a step besides the assumptions, oldest first.
    pub(super) fn facts_at(&self, entry: &Entry) -> Vec<Condition> {
        let facts = self.facts.borrow();
        let places = std::iter::successors(entry.latest_fact, |&place| facts[place].1);
        let mut found: Vec<_> = places.map(|place| facts[place].0.clone()).collect();
        found.reverse();
        found
    }
}

/// One scope's handle on a trace.
#[derive(Clone, Copy)]
pub(super) struct Tracer<'a> {
    trace: &'a Trace,
    latest_fact: Option<usize>,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(trace: &'a Trace) -> Self {
        Self {
            trace,
            latest_fact: None,
        }
    }

    pub(super) fn assume(&mut self, fact: &Condition) {
        let mut facts = self.trace.facts.borrow_mut();
        facts.push((fact.clone(), self.latest_fact));
        self.latest_fact = Some(facts.len() - 1);
    }

    /// Adds a step, unless the same one was taken before.
    pub(super) fn record(&self, action: Action, before: &Expr, rewrite: Rewrite) {
        let change = (before.clone(), rewrite.result.clone());
        if self.trace.seen.borrow_mut().insert(change) {
            self.trace.entries.borrow_mut().push(Entry {
                action,
                before: before.clone(),
                rewrite,
                latest_fact: self.latest_fact,
            });
        }
    }
}
