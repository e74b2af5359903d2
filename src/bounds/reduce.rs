//! Taking a variable out of an expression without changing the set of its values.

use super::isolate::{Solution, likely_roots, solutions};
use super::symmetry::representatives;
use crate::caps;
use crate::exact::Context;
use crate::expr::{Budget, Condition, Expr, Logic, Relation};

/// A value for each variable, by name.
pub(crate) type Point = Vec<(String, Expr)>;

/// What is left of an expression in one case.
pub(super) struct Case {
    pub(super) expr: Expr,
    /// The variable that went, with its value in terms of the others.
    pub(super) fixed: Option<(String, Expr)>,
}

impl Case {
    fn fixing(expr: &Expr, name: &str, value: Expr, budget: &Budget) -> Option<Self> {
        let expr = expr.substitute(&[(name, value.clone())], budget).ok()?;
        Some(Self {
            expr,
            fixed: Some((name.to_owned(), value)),
        })
    }
}

/// `point` with the variable that was fixed. One that nothing depended on gets the value 1.
pub(super) fn restored(mut point: Point, fixed: &Option<(String, Expr)>, budget: &Budget) -> Point {
    let Some((name, value)) = fixed else {
        return point;
    };
    for free in value.variables() {
        if point.iter().all(|(known, _)| known != free) {
            point.push((free.to_owned(), 1.into()));
        }
    }
    let values = Vec::from_iter(
        point
            .iter()
            .map(|(name, value)| (name.as_str(), value.clone())),
    );
    let value = value
        .substitute(&values, budget)
        .unwrap_or_else(|_| Expr::undefined());
    point.push((name.clone(), value));
    point
}

/// Solves one of the equations that the expression is restricted by.
pub(super) fn by_equation(expr: &Expr, budget: &Budget) -> Option<Vec<Case>> {
    let (value, guard) = expr.value_and_guard();
    let zero = |part: &Condition| match part.logic() {
        Logic::Compare(left, Relation::Equal, right) => Some(left - right),
        _ => None,
    };
    let equations = Vec::from_iter(
        guard
            .conjuncts()
            .iter()
            .filter_map(|part| Some((part, zero(part)?))),
    );
    let options = equations.iter().flat_map(|(equation, zero)| {
        zero.variables()
            .into_iter()
            .filter_map(move |name| Some((*equation, name, solutions(zero, &Expr::symbol(name))?)))
    });
    // A variable that only names a root goes first, so that the others keep their plain bounds.
    let (equation, name, solutions) = options.min_by_key(|(_, name, solutions)| {
        let variable = Expr::symbol(name);
        let uses = guard
            .sides()
            .into_iter()
            .filter(|side| side.mentions(&variable))
            .count();
        let in_equations = equations
            .iter()
            .filter(|(_, zero)| zero.mentions(&variable))
            .count();
        let is_open = solutions.iter().any(|solution| solution.value.is_none());
        (in_equations, is_open, uses, solutions.len())
    })?;
    let others = guard.conjuncts().iter().filter(|part| *part != equation);
    let case = |Solution {
                    value: root,
                    condition,
                }| {
        let expr = value.only_where(Condition::all(others.clone().cloned().chain([condition])));
        match root {
            Some(root) => Case::fixing(&expr, name, root, budget),
            None => Some(Case { expr, fixed: None }),
        }
    };
    solutions.into_iter().map(case).collect()
}

/// Some solutions of equations that cannot be solved in full.
pub(super) fn by_likely_roots(expr: &Expr, context: &Context) -> Vec<Case> {
    let (_, guard) = expr.value_and_guard();
    let mut cases = Vec::new();
    for part in guard.conjuncts() {
        let Logic::Compare(left, Relation::Equal, right) = part.logic() else {
            continue;
        };
        let zero = left - right;
        for name in zero.variables() {
            let variable = Expr::symbol(name);
            let roots = likely_roots(&zero, &variable, context).into_iter();
            let roots = roots.filter(|root| !root.mentions(&variable));
            cases.extend(roots.filter_map(|root| Case::fixing(expr, name, root, context.budget)));
        }
    }
    cases.truncate(caps::LIKELY_CASES);
    cases
}

pub(super) fn by_symmetry(expr: &Expr, budget: &Budget) -> Option<Vec<Case>> {
    let (name, values) = representatives(expr)?;
    values
        .into_iter()
        .map(|value| Case::fixing(expr, &name, value, budget))
        .collect()
}
