//! The condition of each step of `explain`.
//!
//! A rule consults the facts in more ways than it could list, so nothing that it states is taken
//! for complete. A condition starts as that and every fact at the place of the step, and loses
//! whatever the step can be taken again without.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::scope::{Effort, Scope};
use super::simplify::Domain;
use super::trace::{Action, Entry, Trace};
use super::{Engine, Simplified, Step, Uses};
use crate::caps;
use crate::exact::{Signs, cost};
use crate::expr::{Condition, Expr, Kind, Stop};
use crate::kernel::WideRange;

impl Engine<'_> {
    /// `simplify`, with the steps that it took.
    pub(crate) fn explain(&self, expr: &Expr) -> Result<(Simplified, Vec<Step>), Stop> {
        self.explain_noting(expr, &Uses::default())
    }

    /// `explain`, noting which of the session's rules it took.
    pub(crate) fn explain_noting(
        &self,
        expr: &Expr,
        uses: &Uses,
    ) -> Result<(Simplified, Vec<Step>), Stop> {
        let (trace, _range) = (Trace::default(), WideRange::enter());
        let start = self.budget.spent();
        let simplified = self.run(expr, Effort::Full(self.rules, Some(uses)), Some(&trace))?;
        let ration = self.budget.spent() - start + caps::REPLAY_STEPS;
        // The checks have steps of their own, so that they never change the result.
        let mut left = self.budget.limits().steps;
        let mut steps = Vec::new();
        for entry in trace.take_entries() {
            let budget = &self.budget.with_fresh_steps(left);
            steps.push(Engine { budget, ..*self }.justified(&entry, &trace, ration));
            budget.check()?;
            left -= budget.spent();
        }
        Ok((simplified, steps))
    }

    /// A step with its condition. Each replay may take `ration` steps.
    pub(super) fn justified(&self, entry: &Entry, trace: &Trace, ration: u64) -> Step {
        let facts = Condition::all(
            self.assumptions
                .iter()
                .cloned()
                .chain(trace.facts_at(entry)),
        );
        let mut replay = Replay {
            engine: self,
            entry,
            before: &entry.before,
            ration,
        };
        if let Action::Undefined { whole } = &entry.action
            && *whole != entry.before
            && !replay.succeeds(facts.conjuncts())
        {
            replay.before = whole;
        }
        let guard = match entry.action {
            Action::KeepDomain => Vec::new(),
            _ => replay.guard(facts.conjuncts()),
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
    ration: u64,
}

impl Replay<'_, '_> {
    /// As little as will do of what the rule stated and of the facts.
    fn guard(&self, facts: &[Condition]) -> Vec<Condition> {
        let stated = self.entry.rewrite.condition.conjuncts();
        if facts.is_empty() {
            return stated.to_vec();
        }
        let (related, unrelated) = Condition::split_by_relation(facts, [self.before]);
        // What holds anyway restricts nothing. It stays if the rule stated it, as x^2 + 1 > 0.
        let mut open: Vec<Condition> = stated.iter().chain(&related).cloned().collect();
        let mut evident = Vec::new();
        self.test(&[], |scope| {
            evident.extend(open.extract_if(.., |part| scope.context.holds(part)));
            true
        });
        let related: Vec<Condition> = (related.into_iter())
            .filter(|fact| !stated.contains(fact) && !evident.contains(fact))
            .collect();
        let mut guard = [stated, &related, &unrelated].concat();
        let mut drop = |parts: &[Condition]| {
            let parts = FxHashSet::from_iter(parts);
            let fewer: Vec<_> = (guard.iter().filter(|it| !parts.contains(it)).cloned()).collect();
            if fewer.len() < guard.len() && self.succeeds(&fewer) {
                guard = fewer;
            }
        };
        drop(&[&related[..], &unrelated].concat());
        if !related.is_empty() {
            drop(&unrelated);
        }
        // The heaviest go first, so that of two that would serve the plainer stays. A long list
        // goes by halves and quarters before single ones, so that it does not take as many tries.
        open.sort_by_cached_key(|part| Reverse(part.sides().into_iter().map(cost).sum::<u64>()));
        let halves = std::iter::successors(Some(open.len() / 2), |width| Some(width / 2));
        for width in halves.take_while(|width| *width > 2).chain([1]) {
            let has_steps = |_: &&[Condition]| !self.engine.budget.is_exhausted();
            open.chunks(width).take_while(has_steps).for_each(&mut drop);
        }
        guard
    }

    fn succeeds(&self, guard: &[Condition]) -> bool {
        let (before, after) = (self.before, &self.entry.rewrite.result);
        // A sample at which the sides differ saves a search that would fail.
        let may_agree =
            |scope: &Scope| (scope.context.sampled_signs(&(before - after))).within(Signs::ZERO);
        self.test(guard, |scope| match (&self.entry.action, before.kind()) {
            (Action::Rule(name), _) => {
                let is_hosted = self.engine.rules.iter().any(|rule| rule.name() == name);
                (is_hosted || may_agree(scope))
                    && (scope.rewrites(before, &|rule| rule == name))
                        .any(|(_, rewrite)| rewrite.result == *after)
            }
            (Action::DeadBranch, Kind::Piecewise(branches)) => {
                may_agree(scope) && scope.branches(before, branches).as_ref() == Ok(after)
            }
            _ => scope.simplify(before).is_err(),
        })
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
        engine.budget.ration(self.ration, || {
            job(&engine.scope().with(Effort::Full(engine.rules, None), None))
        })
    }

    /// Whether `test` passes under `guard`, and for a rule the domain of the subexpression.
    fn test(&self, guard: &[Condition], test: impl FnOnce(&Scope) -> bool) -> bool {
        self.under(guard, |scope| {
            if !matches!(self.entry.action, Action::Rule(_)) {
                return test(scope);
            }
            let mut domain = Domain::new(scope.fork());
            domain.separate(self.before).is_ok() && test(&domain.scope)
        })
    }
}
