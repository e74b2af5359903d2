//! Whether a condition holds anywhere. A claim is proved when its negation holds nowhere.

use std::collections::VecDeque;

use super::divide::sample;
use super::reduce::{self, Case, Point, restored};
use super::region::{Cell, Presence, Region};
use super::{algebraic, monotone, split};
use crate::caps;
use crate::expr::{Condition, Expr, Function};
use crate::rewrite::Scope;

/// What a search for a point that meets a condition found.
pub(crate) enum Search {
    /// It is proved that there is none.
    Impossible,
    /// There seems to be one here. Variables that are left out do not matter.
    At(Point),
    /// The method does not apply, or ran to its end.
    Open,
    /// It ran out of its steps.
    Unfinished,
}

/// A way of searching. Each may hand smaller problems to all of them.
#[derive(Clone, Copy)]
pub(crate) enum Method {
    /// Exact root isolation, in one variable.
    Roots,
    /// Taylor models on cells of one variable, within so many steps.
    Line(u64),
    /// Solving an equation for a variable.
    Equations,
    /// Fixing a variable by a symmetry.
    Symmetry,
    /// First-order models on boxes of several variables, within so many steps.
    Boxes(u64),
    /// Moving a variable to its bound, in each case of a disjunction or a sign.
    Monotony,
}

const FOR_PARTS: [Method; 7] = [
    Method::Roots,
    Method::Line(caps::PART_LINE_STEPS),
    Method::Equations,
    Method::Symmetry,
    Method::Boxes(caps::FIRST_BOX_STEPS),
    Method::Monotony,
    Method::Boxes(caps::PART_BOX_STEPS),
];

/// One search, with how deep in smaller problems it is.
#[derive(Clone, Copy)]
pub(super) struct Searcher<'s, 'a> {
    /// A scope without facts.
    pub(super) scope: &'s Scope<'a>,
    depth: u32,
}

/// The function whose domain is the condition.
fn indicator(condition: &Condition) -> Expr {
    Expr::number(0).only_where(condition.clone())
}

impl Scope<'_> {
    /// Searches for a point at which the condition holds, whatever the facts of this scope are.
    pub(crate) fn search(&self, condition: &Condition, method: Method) -> Search {
        let scope = &self.blank();
        match indicator(condition).unfolding(&Function::is_shorthand, self.context.budget) {
            Ok(expr) if expr.is_undefined() => Search::Impossible,
            Ok(expr) => Searcher { scope, depth: 0 }.by(method, &expr.value_and_guard().1),
            Err(_) => Search::Open,
        }
    }

    /// `search`, by every method in turn.
    pub(crate) fn search_fully(&self, condition: &Condition) -> Search {
        first_to_settle(|method| self.search(condition, method))
    }
}

fn first_to_settle(attempt: impl Fn(Method) -> Search) -> Search {
    let mut outcome = Search::Open;
    for method in FOR_PARTS {
        match attempt(method) {
            Search::Open => {}
            // What is left after these is the same problem, so nothing else would do better.
            Search::Unfinished if !matches!(method, Method::Equations | Method::Symmetry) => {
                outcome = Search::Unfinished
            }
            settled => return settled,
        }
    }
    outcome
}

impl Searcher<'_, '_> {
    /// Searches a smaller problem.
    pub(super) fn part(self, condition: &Condition) -> Search {
        let budget = self.scope.context.budget;
        if self.depth >= caps::SEARCH_DEPTH || budget.is_exhausted() {
            return Search::Unfinished;
        }
        // Putting a value in can leave a side that is zero throughout, which no model shows.
        let plain = budget.ration(caps::PART_SIMPLIFY_STEPS, || {
            self.scope.condition(condition)
        });
        if plain.is_false() {
            return Search::Impossible;
        }
        // Simplifying drops bounds that others imply, and a variable is removed along its bounds.
        let count = |condition| indicator(condition).variables().len();
        let is_no_smaller = count(&plain) > 1 && count(&plain) == count(condition);
        let plain = if is_no_smaller { condition } else { &plain };
        let inner = Self {
            depth: self.depth + 1,
            ..self
        };
        first_to_settle(|method| inner.by(method, plain))
    }

    /// Searches cases that together hold exactly where the condition does.
    pub(super) fn cases(self, cases: impl IntoIterator<Item = Case>) -> Search {
        let mut outcome = Search::Impossible;
        for Case { expr, fixed } in cases.into_iter().filter(|case| !case.expr.is_undefined()) {
            match self.part(&expr.value_and_guard().1) {
                Search::Impossible => {}
                Search::At(point) => {
                    return Search::At(restored(point, &fixed, self.scope.context.budget));
                }
                Search::Open | Search::Unfinished => outcome = Search::Unfinished,
            }
        }
        outcome
    }

    fn by(self, method: Method, condition: &Condition) -> Search {
        let (expr, budget) = (indicator(condition), self.scope.context.budget);
        match (method, &expr.variables()[..]) {
            (Method::Roots, [name]) => {
                let search = || algebraic::search(condition, name, self.scope);
                budget
                    .ration(caps::ROOT_STEPS, search)
                    .unwrap_or(Search::Open)
            }
            (Method::Line(steps), [] | [_]) | (Method::Boxes(steps), [_, _, ..]) => {
                budget.ration(steps, || self.by_cells(&expr))
            }
            (Method::Equations, [_, _, ..]) => match reduce::by_equation(&expr, budget) {
                Some(cases) => self.cases(cases),
                // These are only some of the cases, so finding nothing in them proves nothing.
                None => match self.cases(reduce::by_likely_roots(&expr, &self.scope.context)) {
                    Search::At(point) => Search::At(point),
                    _ => Search::Open,
                },
            },
            (Method::Symmetry, [_, _, ..]) => match reduce::by_symmetry(&expr, budget) {
                Some(cases) => self.cases(cases),
                None => self.by_consequences(condition),
            },
            (Method::Monotony, [_, _, ..]) => budget.ration(caps::MONOTONY_STEPS, || {
                match split::cases(condition, budget) {
                    Some(cases) => self.cases(cases.iter().map(|case| Case {
                        expr: indicator(case),
                        fixed: None,
                    })),
                    None => monotone::search(self, condition),
                }
            }),
            _ => Search::Open,
        }
    }

    /// Refutes a consequence that has a symmetry which the condition lacks.
    fn by_consequences(self, condition: &Condition) -> Search {
        let budget = self.scope.context.budget;
        let is_refuted = monotone::without_constants(condition)
            .iter()
            .filter_map(|consequence| reduce::by_symmetry(&indicator(consequence), budget))
            .any(|cases| matches!(self.cases(cases), Search::Impossible));
        if is_refuted {
            Search::Impossible
        } else {
            Search::Open
        }
    }

    /// Branch and bound, widest cells first, so that one hard spot does not hide a point elsewhere.
    fn by_cells(self, expr: &Expr) -> Search {
        let mut region = Region::new(expr, 0, self.scope);
        let mut pending = VecDeque::from(region.cover());
        let mut outcome = Search::Impossible;
        while let Some(cell) = pending.pop_front() {
            let Some(finding) = region.assess(&cell) else {
                return Search::Unfinished;
            };
            let inside = match (&cell, finding.presence) {
                (_, Presence::Nowhere) => continue,
                (Cell::Point(point), Presence::Everywhere) => Some(point.clone()),
                (Cell::Beside(beside), Presence::Everywhere) => Some(vec![beside.point(1)]),
                (Cell::Box(sides, _), _) => sample(sides)
                    .filter(|point| region.at_fractions(point, sides[0].precision()).is_some())
                    .map(|point| point.into_iter().map(Expr::from).collect()),
                _ => None,
            };
            if let Some(point) = inside {
                return Search::At(region.variables.iter().cloned().zip(point).collect());
            }
            match region.divide(&cell) {
                Some(parts) => pending.extend(parts),
                None => outcome = Search::Open,
            }
        }
        outcome
    }
}
