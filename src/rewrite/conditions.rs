//! Simplifying conditions.

use std::collections::BTreeSet;

use super::scope::Scope;
use super::simplify::Domain;
use crate::caps;
use crate::exact::{Signs, comparison, cost};
use crate::expr::{Condition, Expr, Function, Logic, Relation};

/// The weight of the heaviest comparison: many plain ones read better than one that is involved.
fn weight(condition: &Condition) -> u64 {
    let mut heaviest = 0;
    condition.for_each_comparison(&mut |left, _, right| {
        heaviest = heaviest.max(cost(left) + cost(right))
    });
    heaviest
}

impl Scope<'_> {
    /// A condition that holds at the same points of this scope.
    pub(crate) fn condition(&self, condition: &Condition) -> Condition {
        let mut domain = Domain::new(self.fork());
        match domain.require(condition) {
            Some(()) => domain.not_implied_by(self, &Expr::number(0)),
            None => Condition::never(),
        }
    }

    /// Simplifies a comparison whose sides are defined throughout this scope.
    pub(super) fn comparison(&self, left: &Expr, relation: Relation, right: &Expr) -> Condition {
        let is_integer_test =
            relation == Relation::Equal && left.argument_of(Function::TRUNC) == Some(right);
        let (left, right) = (self.value(left), self.value(right));
        let difference = &left - &right;
        let difference = match difference.is_constant() || !right.is_constant() {
            true => self.value(&difference),
            false => difference,
        };
        let restated = self.context.restate(&difference, relation.into());
        if restated.is_true() || restated.is_false() {
            return restated;
        } else if is_integer_test {
            return Condition::integer(&right);
        }
        let written = [
            comparison(&difference, relation.into()),
            Condition::compare(left, relation, right),
        ];
        written
            .into_iter()
            .chain([restated])
            .min_by_key(weight)
            .unwrap_or_else(Condition::never)
    }

    pub(super) fn disjunction(&self, parts: &[Condition]) -> Condition {
        let joined = |parts: Vec<Condition>| {
            Condition::any(merged(Condition::any(parts).disjuncts(), |a, b| a | b))
        };
        let simplified = joined(parts.iter().map(|part| self.condition(part)).collect());
        let mut parts = simplified.disjuncts().to_vec();
        if !(2..=caps::COMPARED_CONDITIONS).contains(&parts.len()) {
            return simplified;
        } else if let Some(factored) = self.with_common_conjuncts(&parts) {
            return factored;
        } else if self.context.holds(&simplified) {
            return Condition::always();
        } else if are_independent(&parts) {
            return simplified;
        }
        // Each part matters only where the others fail.
        for place in (0..parts.len()).rev() {
            let others = Condition::any([&parts[..place], &parts[place + 1..]].concat());
            let elsewhere = self.untraced().supposing(&others.negation());
            let narrowed = match elsewhere.context.fails(&parts[place]) {
                true => Condition::never(),
                false => elsewhere.condition(&parts[place]),
            };
            let size = |condition: &Condition| condition.sides().into_iter().map(cost).sum::<u64>();
            if size(&narrowed) < size(&parts[place]) {
                parts[place] = narrowed;
            }
        }
        joined(parts)
    }

    /// (a and b) or (a and c) as a and (b or c).
    fn with_common_conjuncts(&self, parts: &[Condition]) -> Option<Condition> {
        let in_all =
            |conjunct: &&Condition| parts.iter().all(|part| part.conjuncts().contains(conjunct));
        let common: Vec<Condition> = parts[0]
            .conjuncts()
            .iter()
            .filter(in_all)
            .cloned()
            .collect();
        common.first()?;
        let rest = |part: &Condition| {
            Condition::all(
                part.conjuncts()
                    .iter()
                    .filter(|c| !common.contains(c))
                    .cloned(),
            )
        };
        let rest = Condition::any(parts.iter().map(rest));
        Some(self.condition(&Condition::all(common.into_iter().chain([rest]))))
    }
}

/// Whether each condition compares a different variable with a constant.
fn are_independent(parts: &[Condition]) -> bool {
    let variable = |part: &'_ Condition| match part.logic() {
        Logic::Compare(left, _, right) if right.is_constant() => {
            left.as_symbol().map(str::to_owned)
        }
        _ => None,
    };
    let variables: Option<BTreeSet<String>> = parts.iter().map(variable).collect();
    variables.is_some_and(|variables| variables.len() == parts.len())
}

/// Joins comparisons of the same two sides, combining the signs that they allow.
fn merged(parts: &[Condition], combine: fn(Signs, Signs) -> Signs) -> Vec<Condition> {
    let mut result: Vec<Condition> = Vec::new();
    for part in parts {
        let join = |known: &Condition| match (known.logic(), part.logic()) {
            (Logic::Compare(a, r, b), Logic::Compare(c, s, d)) if (a, b) == (c, d) => {
                Some(Condition::compare(
                    a.clone(),
                    combine((*r).into(), (*s).into()).relation()?,
                    b.clone(),
                ))
            }
            _ => None,
        };
        match result
            .iter()
            .enumerate()
            .rev()
            .take(caps::COMPARED_CONDITIONS)
            .find_map(|(place, known)| Some((place, join(known)?)))
        {
            Some((place, joined)) => result[place] = joined,
            None => result.push(part.clone()),
        }
    }
    result
}

/// The conjunction, with a lower and an upper bound on one expression written as a chain.
pub(super) fn arranged(parts: Vec<Condition>) -> Condition {
    let mut pending = merged(&parts, |a, b| a & b);
    let bound = |condition: &Condition, side: i32| match condition.logic() {
        Logic::Compare(value, relation, limit)
            if limit.is_constant() && *relation != Relation::Equal =>
        {
            (Signs::from(*relation).side() == Some(side))
                .then(|| (value.clone(), *relation, limit.clone()))
        }
        _ => None,
    };
    let mut result = Vec::new();
    pending.reverse();
    while let Some(part) = pending.pop() {
        let chain = |other: &Condition| {
            let (lower, upper) = if bound(&part, 1).is_some() {
                (&part, other)
            } else {
                (other, &part)
            };
            let ((value, relation, limit), (bounded, ..)) = (bound(lower, 1)?, bound(upper, -1)?);
            (value == bounded).then(|| {
                [
                    Condition::compare(limit, relation.mirrored(), value),
                    upper.clone(),
                ]
            })
        };
        match pending
            .iter()
            .enumerate()
            .rev()
            .take(caps::COMPARED_CONDITIONS)
            .find_map(|(place, other)| Some((place, chain(other)?)))
        {
            Some((place, chain)) => {
                pending.remove(place);
                result.extend(chain);
            }
            None => result.push(part),
        }
    }
    Condition::all(result)
}
