//! The condition of each step of `explain`.
//!
//! A rule consults the facts in more ways than it could list, so nothing that it states is taken
//! for complete. Each step is instead taken again under its condition alone. Facts from its place
//! are added until that succeeds, and whatever it succeeds without is dropped.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::scope::{Effort, Scope};
use super::simplify::Domain;
use super::trace::{Action, Entry, Trace};
use super::{Engine, Simplified, Step};
use crate::caps;
use crate::exact::cost;
use crate::expr::{Condition, Expr, Kind, Stop};
use crate::kernel::WideRange;

impl Engine<'_> {
    /// `simplify`, with the steps that it took.
    pub(crate) fn explain(&self, expr: &Expr) -> Result<(Simplified, Vec<Step>), Stop> {
        let (trace, _range) = (Trace::default(), WideRange::enter());
        let simplified = self.run(expr, Effort::Full(self.rules), Some(&trace))?;
        // The checks have steps of their own, so that they never change the result.
        let mut left = self.budget.limits().steps;
        let mut steps = Vec::new();
        for entry in trace.take_entries() {
            let budget = &self.budget.with_fresh_steps(left);
            steps.push(Engine { budget, ..*self }.justified(&entry, &trace));
            budget.check()?;
            left -= budget.spent();
        }
        Ok((simplified, steps))
    }

    pub(super) fn justified(&self, entry: &Entry, trace: &Trace) -> Step {
        let facts = || {
            let all = self
                .assumptions
                .iter()
                .cloned()
                .chain(trace.facts_at(entry));
            Condition::all(all).conjuncts().to_vec()
        };
        let mut replay = Replay {
            engine: self,
            entry,
            before: &entry.before,
        };
        let guard = match &entry.action {
            Action::KeepDomain => Vec::new(),
            Action::Undefined { whole } => replay.guard(&facts).unwrap_or_else(|| {
                replay.before = whole;
                replay.guard(&facts).unwrap_or_else(facts)
            }),
            Action::Rule(_) | Action::DeadBranch => replay.guard(&facts).unwrap_or_else(facts),
        };
        let lost = replay.lost_domain(&guard);
        let condition = Condition::all(guard.into_iter().chain([lost]));
        Step {
            rule: entry.action.name().to_owned(),
            condition: Some(condition).filter(|condition| !condition.is_true()),
            before: replay.before.clone(),
            after: entry.rewrite.result.clone(),
        }
    }
}

/// One step, to be taken again under other facts.
struct Replay<'r, 'a> {
    engine: &'r Engine<'a>,
    entry: &'r Entry,
    before: &'r Expr,
}

impl Replay<'_, '_> {
    /// What the rule stated and as few facts as will do, if the step can be taken again at all.
    fn guard(&self, facts: &dyn Fn() -> Vec<Condition>) -> Option<Vec<Condition>> {
        let stated = self.entry.rewrite.condition.conjuncts();
        let mut guard = stated.to_vec();
        if !self.succeeds(&guard) {
            let related = related(facts(), self.before);
            guard.extend(related.into_iter().filter(|fact| !stated.contains(fact)));
            self.succeeds(&guard).then_some(())?;
        }
        // A stated part that holds anyway, such as x^2 + 1 > 0, explains and does not restrict.
        let holds_anyway =
            |part: &&Condition| self.on_domain(&[], |scope| scope.context.holds(part));
        let evident: Vec<&Condition> = stated.iter().filter(holds_anyway).collect();
        let drop = |guard: &mut Vec<Condition>, parts: &[Condition]| {
            let stays = |part: &&Condition| evident.contains(part) || !parts.contains(part);
            let fewer: Vec<Condition> = guard.iter().filter(stays).cloned().collect();
            if fewer.len() < guard.len() && self.succeeds(&fewer) {
                *guard = fewer;
            }
        };
        // The heaviest go first, so that of two that would serve the plainer stays. Trying halves
        // and quarters before single ones keeps a long list from taking as many tries.
        let mut order = guard.clone();
        order.sort_by_cached_key(|part| Reverse(part.sides().into_iter().map(cost).sum::<u64>()));
        let halved = |&width: &usize| (width > 1).then(|| width.div_ceil(2));
        for width in std::iter::successors(Some(order.len().div_ceil(2).max(1)), halved) {
            order
                .chunks(width)
                .for_each(|parts| drop(&mut guard, parts));
        }
        Some(guard)
    }

    fn succeeds(&self, guard: &[Condition]) -> bool {
        let (before, after) = (self.before, &self.entry.rewrite.result);
        match (&self.entry.action, before.kind()) {
            (Action::Rule(name), _) => self.on_domain(guard, |scope| {
                (scope.rewrites(before, &|rule| rule == name)).any(|(_, it)| it.result == *after)
                    || (scope.context.is_defined(after) && scope.vanishes(&(before - after)))
            }),
            (Action::DeadBranch, Kind::Piecewise(branches)) => self.under(guard, |scope| {
                scope.branches(before, branches).as_ref() == Ok(after)
            }),
            _ => self.under(guard, |scope| scope.simplify(before).is_err()),
        }
    }

    /// What the subexpression requires and its replacement does not. Rules take that as given.
    fn lost_domain(&self, guard: &[Condition]) -> Condition {
        if !matches!(self.entry.action, Action::Rule(_)) || self.before.is_total() {
            return Condition::always();
        }
        self.under(guard, |scope| {
            let mut domain = Domain::new(scope.fork());
            match domain.separate(self.before) {
                Ok(_) => domain.not_implied_by(scope, &self.entry.rewrite.result),
                Err(_) => self.before.domain(),
            }
        })
    }

    fn under<T>(&self, guard: &[Condition], job: impl FnOnce(&Scope) -> T) -> T {
        let engine = Engine {
            assumptions: guard,
            ..*self.engine
        };
        engine.budget.ration(caps::REPLAY_STEPS, || {
            job(&engine.scope().with(Effort::Full(engine.rules), None))
        })
    }

    /// Whether `test` passes under `guard` and the domain of the subexpression.
    fn on_domain(&self, guard: &[Condition], test: impl FnOnce(&Scope) -> bool) -> bool {
        self.under(guard, |scope| {
            let mut domain = Domain::new(scope.fork());
            domain.separate(self.before).is_ok() && test(&domain.scope)
        })
    }
}

/// The facts that share a variable with `expr`, directly or through one another.
fn related(facts: Vec<Condition>, expr: &Expr) -> Vec<Condition> {
    let variables: Vec<Vec<&str>> = (facts.iter())
        .map(|fact| fact.sides().into_iter().flat_map(Expr::variables).collect())
        .collect();
    let mut reached = FxHashSet::from_iter(expr.variables());
    let meets = |reached: &FxHashSet<&str>, own: &[&str]| own.iter().any(|it| reached.contains(it));
    loop {
        let count = reached.len();
        for own in &variables {
            if meets(&reached, own) {
                reached.extend(own);
            }
        }
        if reached.len() == count {
            let kept = facts.iter().zip(&variables);
            let kept = kept.filter(|(_, own)| meets(&reached, own));
            return kept.map(|(fact, _)| fact.clone()).collect();
        }
    }
}
