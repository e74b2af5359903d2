//! Keeps a rounded operand inside the domain of its operation.
//!
//! A test that is proved over the reals is left out, yet the float may fail it:
//! sin(x)² + cos(x)² can round to more than 1. The bounds come from the operation's own domain.

use super::Dialect;
use super::facts::Facts;
use crate::expr::{Expr, Kind, Logic, Relation};

pub(super) struct Operand {
    pub(super) value: Expr,
    /// The template that holds the value in, and its bounds.
    pub(super) fence: Option<(&'static str, Vec<Expr>)>,
}

/// Each template with the bounds that it enforces, the most complete first.
const FENCES: [(&str, &[Relation]); 7] = [
    ("between", &[Relation::GreaterEqual, Relation::LessEqual]),
    ("strictly between", &[Relation::Greater, Relation::Less]),
    ("above", &[Relation::Greater]),
    ("below", &[Relation::Less]),
    ("at least", &[Relation::GreaterEqual]),
    ("at most", &[Relation::LessEqual]),
    ("not zero", &[Relation::NotEqual]),
];

impl Operand {
    pub(super) fn plain(value: &Expr) -> Self {
        Self {
            value: value.clone(),
            fence: None,
        }
    }

    /// `value` as an operand of `operation`.
    pub(super) fn of(operation: &Expr, value: &Expr, facts: &Facts, dialect: Dialect) -> Self {
        let mut bounds = bounds(operation, value);
        bounds.retain(|(relation, edge)| {
            let enforces = |(template, relations): &(&str, &[Relation])| {
                relations.contains(relation) && dialect.template(template).is_some()
            };
            FENCES.iter().any(enforces) && facts.rounding_may_break(value, *relation, edge)
        });
        let edge = |relation: &Relation| {
            let (_, edge) = bounds.iter().find(|(bound, _)| bound == relation)?;
            (*relation != Relation::NotEqual || edge.is(0)).then(|| edge.clone())
        };
        let fence = FENCES.iter().find_map(|(template, relations)| {
            Some((
                *template,
                relations.iter().map(edge).collect::<Option<_>>()?,
            ))
        });
        Self {
            value: value.clone(),
            fence,
        }
    }

    /// A denominator, whose factors are the reciprocals of powers.
    pub(super) fn divisor(value: &Expr, facts: &Facts, dialect: Dialect) -> Self {
        let may_vanish = |factor: &Expr| {
            let (base, _) = factor.as_rational_power();
            !base.is_constant() && facts.rounding_may_break(base, Relation::NotEqual, &0.into())
        };
        let fenced =
            dialect.template("not zero").is_some() && value.factors().iter().any(may_vanish);
        Self {
            value: value.clone(),
            fence: fenced.then(|| ("not zero", Vec::new())),
        }
    }
}

/// What the operation asks of this operand, whatever the others are.
fn bounds(operation: &Expr, operand: &Expr) -> Vec<(Relation, Expr)> {
    // Under such an exponent, a base that has strayed below zero has no power.
    if let Kind::Power(_, exponent) = operation.kind()
        && exponent.as_rational().is_none()
    {
        return [Relation::Greater, Relation::GreaterEqual]
            .map(|relation| (relation, 0.into()))
            .into();
    }
    let requirement = operation.requirement();
    (requirement.conjuncts().iter())
        .filter_map(|part| match part.logic() {
            Logic::Compare(left, relation, edge) if left == operand => {
                Some((*relation, edge.clone()))
            }
            _ => None,
        })
        .collect()
}
