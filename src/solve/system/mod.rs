//! Systems, by eliminating one unknown at a time.

mod pairs;
mod reduce;

use super::shape::{Combination, is_zero, mentions, plain};
use super::single::Case;
use super::{Failure, Outcome, Solver, Unsolved};
use crate::caps;
use crate::exact::{Signs, cost};
use crate::expr::{Condition, Expr, Logic, Relation};
use crate::rewrite::Scope;

/// One case of the problem. It holds where the equations and the conditions do.
#[derive(Clone)]
pub(super) struct Branch {
    /// One for each unknown, in the open ones.
    pub(super) values: Vec<Expr>,
    pub(super) condition: Condition,
    /// The unknowns that have no value yet.
    open: Vec<Expr>,
    /// Each is zero, and is defined where the condition holds.
    equations: Vec<Expr>,
    /// Unknowns in which two equations were found to be dependent here.
    degenerate: Vec<Expr>,
}

/// The sides of a comparison that is to be solved, rather than only tested.
fn as_equation<'c>(condition: &'c Condition, open: &[Expr]) -> Option<(&'c Expr, &'c Expr)> {
    match condition.logic() {
        Logic::Compare(left, Relation::Equal, right)
            if left != right
                && condition.as_integer_test().is_none()
                && mentions(condition, open) =>
        {
            Some((left, right))
        }
        _ => None,
    }
}

fn holds_equation(condition: &Condition, open: &[Expr]) -> bool {
    let mut found = false;
    condition.for_each_comparison(&mut |left, relation, right| {
        let comparison = Condition::compare(left.clone(), relation, right.clone());
        found |= as_equation(&comparison, open).is_some();
    });
    found
}

impl Branch {
    /// The branch without the equations at these places, and with more that must hold.
    fn exchanged(&self, places: &[usize], added: impl IntoIterator<Item = Condition>) -> Self {
        let kept = (self.equations.iter().enumerate()).filter(|(place, _)| !places.contains(place));
        Self {
            equations: kept.map(|(_, zero)| zero.clone()).collect(),
            condition: self.condition.clone().and(Condition::all(added)),
            ..self.clone()
        }
    }

    /// Moves each equation to where it belongs: the conditions, unless it has an open unknown.
    fn sorted(mut self) -> Self {
        let mut conditions = Vec::new();
        for part in self.condition.conjuncts() {
            match as_equation(part, &self.open) {
                Some((left, right)) => {
                    conditions.extend([left.domain(), right.domain()]);
                    self.equations.push(plain(&(left - right)));
                }
                None => conditions.push(part.clone()),
            }
        }
        let tests = self
            .equations
            .extract_if(.., |zero| !zero.mentions_any(&self.open));
        self.condition = Condition::all(conditions.into_iter().chain(tests.map(|it| is_zero(&it))));
        self
    }

    fn unknowns_in(&self, zero: &Expr) -> impl Iterator<Item = &Expr> {
        self.open.iter().filter(|unknown| zero.mentions(unknown))
    }
}

impl<'a> Solver<'_, 'a> {
    /// Branches without equations that together hold exactly where the problem does.
    pub(super) fn system(&self, problem: &Condition) -> Outcome<Vec<Branch>> {
        self.explore(Branch {
            values: self.unknowns.clone(),
            condition: problem.clone(),
            open: self.unknowns.clone(),
            equations: Vec::new(),
            degenerate: Vec::new(),
        })
    }

    fn explore_all(&self, branches: impl IntoIterator<Item = Branch>) -> Outcome<Vec<Branch>> {
        let found: Outcome<Vec<_>> = branches.into_iter().map(|it| self.explore(it)).collect();
        Ok(found?.concat())
    }

    fn explore(&self, branch: Branch) -> Outcome<Vec<Branch>> {
        let mut branch = branch.sorted();
        let Some(first) = branch.equations.first().cloned() else {
            return self.conclude(branch);
        };
        self.deeper(&first, || {
            let (moving, fixed): (Vec<_>, Vec<_>) = (branch.condition.conjuncts().iter().cloned())
                .partition(|it| mentions(it, &branch.open));
            branch.condition = self
                .settled(self.base, &Condition::all(fixed))
                .and(Condition::all(moving));
            let known = branch.equations.iter().chain(branch.condition.sides());
            let scope = self.aware(self.base, known).supposing(&branch.condition);
            if branch.condition.is_false() || scope.context.is_contradictory() {
                return Ok(Vec::new());
            }
            let is_unmet = |zero: &Expr| {
                let signs = || scope.context.signs(zero);
                (scope
                    .context
                    .budget
                    .ration(caps::SOLUTION_STEPS / 10, signs))
                .within(Signs::NON_ZERO)
            };
            if self.unknowns.len() > 1 && branch.equations.iter().any(is_unmet) {
                return Ok(Vec::new());
            } else if branch.open.len() < self.unknowns.len() {
                // What was put in for an unknown brings whole turns and inverse functions.
                branch
                    .equations
                    .iter_mut()
                    .for_each(|zero| *zero = self.simple(&scope, zero));
                if branch
                    .equations
                    .iter()
                    .any(|zero| !zero.mentions_any(&branch.open))
                {
                    return self.explore(branch);
                }
            }
            match self.combined(&scope, &branch)? {
                Some(branches) => self.explore_all(branches),
                None => self.eliminate(&scope, &branch),
            }
        })
    }

    /// With no equation left, one may still hide in a disjunction, or show in a simpler condition.
    fn conclude(&self, mut branch: Branch) -> Outcome<Vec<Branch>> {
        if !holds_equation(&branch.condition, &branch.open) && !branch.open.is_empty() {
            branch.condition = self.settled(self.base, &branch.condition);
        }
        let mut parts = branch.condition.conjuncts().to_vec();
        let Some(place) = parts.iter().position(|it| holds_equation(it, &branch.open)) else {
            return Ok(vec![branch]);
        };
        let choice = parts.remove(place);
        let taking = |option: &Condition| Branch {
            condition: Condition::all(parts.iter().chain([option]).cloned()),
            ..branch.clone()
        };
        self.deeper(choice.sides()[0], || {
            self.explore_all(choice.disjuncts().iter().map(taking))
        })
    }

    /// Solves one equation for one unknown, trying the most promising first.
    fn eliminate(&self, scope: &Scope<'a>, branch: &Branch) -> Outcome<Vec<Branch>> {
        let mut choices = Vec::new();
        for (place, zero) in branch.equations.iter().enumerate() {
            for unknown in branch.unknowns_in(zero) {
                let terms = Combination::in_one(zero, unknown).terms;
                let is_linear = matches!(&terms[..], [(_, part)] if part == unknown);
                let rank = (
                    branch.unknowns_in(zero).count(),
                    !is_linear,
                    terms.len(),
                    cost(zero),
                );
                choices.push((rank, place, unknown));
            }
        }
        choices.sort_by_key(|(rank, ..)| *rank);
        let mut first_failure = None;
        for (_, place, unknown) in choices {
            let attempt = self
                .single(scope, &branch.equations[place], unknown)
                .and_then(|cases| {
                    let rest = branch.exchanged(&[place], []);
                    let branches = cases.iter().map(|case| self.taking(&rest, unknown, case));
                    self.explore_all(branches.collect::<Outcome<Vec<_>>>()?)
                });
            match attempt {
                Err(Failure::Undecided(unsolved)) => {
                    first_failure = first_failure.or(Some(unsolved))
                }
                outcome => return outcome,
            }
        }
        let stuck = || Unsolved::Equation(branch.equations[0].clone());
        Err(first_failure.unwrap_or_else(stuck).into())
    }

    /// The branch in one case for an unknown.
    fn taking(&self, branch: &Branch, unknown: &Expr, case: &Case) -> Outcome<Branch> {
        let mut branch = branch.exchanged(&[], [case.condition.clone()]);
        if let Some(value) = &case.value {
            for expr in branch.values.iter_mut().chain(&mut branch.equations) {
                *expr = self.replaced(expr, unknown, value)?;
            }
            branch.condition = self.replaced_in(&branch.condition, unknown, value)?;
            branch.open.retain(|other| other != unknown);
        }
        Ok(branch)
    }
}
