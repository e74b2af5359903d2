//! The simplifier: take the domain out, rewrite the value on it, and put back what the result lost.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::conditions::arranged;
use super::rules::Rewrite;
use super::scope::Scope;
use super::trace::Action;
use crate::caps;
use crate::exact::cost;
use crate::expr::{Cause, Condition, Expr, Kind, Logic, deep};

/// Whether the form of an exponent shows which bases have that power.
fn is_settled(exponent: &Expr) -> bool {
    exponent.as_rational().is_some() || exponent.is_plainly_irrational()
}

/// One conjunct of a domain.
struct Requirement {
    /// The conjunct as some operation states it.
    stated: Condition,
    /// An equivalent, given the requirements before it.
    simplified: Condition,
}

/// Collects the conditions under which expressions are defined, assuming each as it goes.
pub(super) struct Domain<'a> {
    pub(super) scope: Scope<'a>,
    requirements: Vec<Requirement>,
}

impl<'a> Domain<'a> {
    pub(super) fn new(scope: Scope<'a>) -> Self {
        Self {
            scope,
            requirements: Vec::new(),
        }
    }

    /// The expression without its `where`s, once everything that it needs is required.
    pub(super) fn separate(&mut self, expr: &Expr) -> Result<Expr, Cause> {
        if expr.is_total() {
            return Ok(expr.clone());
        } else if let Some(known) = self.scope.separated.get(expr) {
            return Ok(known.clone());
        }
        let value = deep(|| self.separate_node(expr))?;
        // The first entry of a fork copies the others.
        let shared = Rc::strong_count(&self.scope.separated) > 1;
        let _ = self.scope.context.budget.spend(if shared {
            self.scope.separated.len() as u64
        } else {
            1
        });
        Rc::make_mut(&mut self.scope.separated).insert(expr.clone(), value.clone());
        Ok(value)
    }

    fn separate_node(&mut self, expr: &Expr) -> Result<Expr, Cause> {
        match expr.kind() {
            Kind::Where(value, condition) => {
                self.require(condition).ok_or_else(|| Cause::at(expr))?;
                return self.separate(value);
            }
            Kind::Piecewise(branches) => {
                let narrowed = self.scope.branches(expr, branches)?;
                if !matches!(narrowed.kind(), Kind::Piecewise(_)) {
                    return self.separate(&narrowed);
                }
                let defined = narrowed.requirement();
                let possible = match defined == narrowed.equals_itself() {
                    true => self.accept(&defined, defined.clone()),
                    false => self.require(&defined),
                };
                possible.ok_or_else(|| Cause::at(expr))?;
                return Ok(narrowed);
            }
            // Which bases have a power depends on the exponent's value, not its spelling.
            Kind::Power(base, exponent) if !is_settled(exponent) => {
                let plain = self.separate(exponent)?;
                let simplified = self.scope.value(&plain);
                if let Some(settled) = [&simplified, &plain].into_iter().find(|u| is_settled(u)) {
                    return self.separate(&base.pow(settled));
                } else if base.is(-1) && !self.scope.context.is_integer(&plain) {
                    let unit = base.pow(plain);
                    self.accept(&unit.equals_itself(), unit.equals_itself())
                        .ok_or_else(|| Cause::at(expr))?;
                    return Ok(unit);
                }
            }
            _ => {}
        }
        let mut outcome = Ok(());
        let value = expr.map_children(&mut |child| {
            let separated = outcome.clone().and_then(|()| self.separate(child));
            separated
                .map_err(|cause| outcome = Err(cause))
                .unwrap_or_else(|()| child.clone())
        });
        outcome?;
        self.require(&self.scope.context.requirement(expr))
            .ok_or_else(|| Cause::at(expr))?;
        Ok(value)
    }

    /// Adds a condition, or gives `None` if nothing is then left of the domain.
    pub(super) fn require(&mut self, condition: &Condition) -> Option<()> {
        condition.conjuncts().iter().try_for_each(|part| {
            let simplified = match part.logic() {
                _ if self.scope.context.budget.spend(5).is_none() => part.clone(),
                Logic::Compare(left, relation, right) => {
                    let (left, right) = (self.separate(left).ok()?, self.separate(right).ok()?);
                    self.scope.comparison(&left, *relation, &right)
                }
                _ => deep(|| self.scope.disjunction(part.disjuncts())),
            };
            self.accept(part, simplified)
        })
    }

    fn accept(&mut self, stated: &Condition, simplified: Condition) -> Option<()> {
        if simplified.is_true() {
            return Some(());
        }
        self.scope.assume(&simplified);
        self.scope.context.note(stated);
        if simplified.is_false() || self.scope.context.is_contradictory() {
            return None;
        }
        self.requirements.push(Requirement {
            stated: stated.clone(),
            simplified,
        });
        Some(())
    }

    /// The requirements that `outer`, the scope around this one, and `result` do not imply.
    pub(super) fn not_implied_by(self, outer: &Scope, result: &Expr) -> Condition {
        if self.requirements.is_empty() {
            return Condition::always();
        }
        let own = result.domain();
        let stated: FxHashSet<&Condition> = own.conjuncts().iter().collect();
        let missing = self
            .requirements
            .into_iter()
            .filter(|r| !stated.contains(&r.stated));
        let mut left = Condition::all(missing.map(|r| r.simplified))
            .conjuncts()
            .to_vec();
        if left.is_empty() || outer.context.budget.is_exhausted() {
            return Condition::all(left);
        }
        let mut implied = Domain::new(outer.untraced());
        if implied.separate(result).is_err() {
            return Condition::never();
        }
        let context = &implied.scope.context;
        left.retain(|condition| !context.holds(condition));
        // The heaviest go first, so that of two equivalent conditions the plainer stays.
        let mut candidates = left.clone();
        candidates.sort_by_key(|c| std::cmp::Reverse(c.sides().into_iter().map(cost).sum::<u64>()));
        for candidate in candidates
            .iter()
            .filter(|_| (2..=caps::COMPARED_REQUIREMENTS).contains(&candidates.len()))
        {
            let others: Vec<Condition> = left
                .iter()
                .filter(|other| *other != candidate)
                .cloned()
                .collect();
            if context
                .supposing(&Condition::all(others.clone()))
                .holds(candidate)
            {
                left = others;
            }
        }
        arranged(left)
    }
}

impl Scope<'_> {
    /// The simplest form found with the same value and domain, or why there is no value anywhere.
    pub(crate) fn simplify(&self, expr: &Expr) -> Result<Expr, Cause> {
        let mut forms = vec![expr.clone()];
        loop {
            let last = &forms[forms.len() - 1];
            let next = self.pass(last).inspect_err(|cause| {
                let action = || Action::Undefined {
                    whole: last.clone(),
                };
                self.record(action, &cause.subexpression, Rewrite::to(Expr::undefined()));
            })?;
            if let Some(start) = forms.iter().position(|form| *form == next) {
                // Every member of a circle picks the same one, so simplifying again changes nothing.
                let lightest = forms
                    .drain(start..)
                    .min_by_key(|form| (cost(form), form.tree_size(), form.digest()));
                return Ok(lightest.unwrap_or(next));
            } else if forms.len() == caps::SIMPLIFY_PASSES || self.context.budget.is_exhausted() {
                return Ok(next);
            }
            forms.push(next);
        }
    }

    /// One pass of `simplify`.
    pub(super) fn pass(&self, expr: &Expr) -> Result<Expr, Cause> {
        let mut domain = Domain::new(self.fork());
        let plain = domain.separate(expr)?;
        let value = domain.scope.value(&plain);
        let result = value.only_where(domain.not_implied_by(self, &value));
        if result.is_undefined() {
            return Err(Cause::at(expr));
        } else if result != value && result != *expr {
            self.record(|| Action::KeepDomain, &value, Rewrite::to(result.clone()));
        }
        Ok(result)
    }

    /// Simplifies each branch where it is taken, and drops those that never are.
    pub(super) fn branches(
        &self,
        whole: &Expr,
        branches: &[(Expr, Condition)],
    ) -> Result<Expr, Cause> {
        let (mut untaken, mut kept, mut cause) =
            (self.fork(), Vec::<(Expr, Condition)>::new(), None);
        for (value, condition) in branches {
            if self.context.budget.spend(5).is_none() {
                return Ok(whole.clone());
            }
            // A branch keeps its own words unless the earlier ones settle it.
            let own = self.condition(condition);
            if own.is_false() || untaken.context.fails(&own) {
                continue;
            }
            let own = if untaken.context.holds(&own) {
                Condition::always()
            } else {
                own
            };
            let value = untaken.fork().supposing(&own).pass(value);
            let value = value
                .map_err(|why| cause = Some(why))
                .unwrap_or_else(|()| Expr::undefined());
            let region = match kept.pop_if(|(previous, _)| *previous == value) {
                Some((_, earlier)) => Condition::any([earlier, own.clone()]),
                None => own.clone(),
            };
            kept.push((value, region));
            untaken.assume(&own.negation());
        }
        let result = Expr::piecewise(kept);
        let count = |expr: &Expr| {
            if let Kind::Piecewise(branches) = expr.kind() {
                branches.len()
            } else {
                1
            }
        };
        if result.is_undefined() {
            return Err(cause.unwrap_or_else(|| Cause::at(whole)));
        } else if count(&result) < count(whole) {
            self.record(|| Action::DeadBranch, whole, Rewrite::to(result.clone()));
        }
        Ok(result)
    }
}
