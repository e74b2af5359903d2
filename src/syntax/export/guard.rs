//! Conditions that are safe to evaluate from left to right.
//!
//! Other languages give atan2(0, 0) and 1/0 a value or raise an error, and hold that NaN != 0.
//! So generated code tests the domain first, and never computes an undefined value.

use rustc_hash::FxHashSet;

use super::Dialect;
use super::facts::Facts;
use crate::expr::{Condition, Expr, Kind, Logic, Relation, deep};

pub(super) struct Guards<'a> {
    facts: &'a Facts<'a>,
    dialect: Dialect,
    /// What has been tested on the way to this place in the code.
    known: FxHashSet<Condition>,
    learned: Vec<Condition>,
}

impl<'a> Guards<'a> {
    pub(super) fn new(facts: &'a Facts<'a>, dialect: Dialect) -> Self {
        Self {
            facts,
            dialect,
            known: FxHashSet::default(),
            learned: Vec::new(),
        }
    }

    /// Takes a condition as tested. Returns the mark with which `forget` undoes that.
    pub(super) fn learn(&mut self, condition: &Condition) -> usize {
        let mark = self.learned.len();
        let new = condition
            .conjuncts()
            .iter()
            .filter(|&part| self.known.insert(part.clone()));
        self.learned.extend(new.cloned());
        mark
    }

    pub(super) fn forget(&mut self, mark: usize) {
        for condition in self.learned.drain(mark..) {
            self.known.remove(&condition);
        }
    }

    /// The same condition, less what is known, with each comparison preceded by its domain.
    pub(super) fn strict(&mut self, condition: &Condition) -> Condition {
        let mark = self.learned.len();
        let strict = self.in_order(condition);
        self.forget(mark);
        strict
    }

    fn in_order(&mut self, condition: &Condition) -> Condition {
        if self.known.contains(condition) {
            return Condition::always();
        }
        let strict = deep(|| match condition.logic() {
            Logic::All(parts) => {
                // `(x != 0 or y != 0) and y != 0` needs only its second part.
                let all: FxHashSet<_> = parts.iter().collect();
                let is_implied = |part: &Condition| {
                    part.disjuncts()
                        .iter()
                        .any(|it| it != part && all.contains(it))
                };
                Condition::all(
                    parts
                        .iter()
                        .filter(|part| !is_implied(part))
                        .map(|part| self.in_order(part)),
                )
            }
            Logic::Any(parts) => Condition::any(parts.iter().map(|part| self.strict(part))),
            Logic::Compare(left, relation, right) => {
                self.comparison(condition, left, *relation, right)
            }
        });
        self.learn(condition);
        strict
    }

    fn comparison(
        &mut self,
        whole: &Condition,
        left: &Expr,
        relation: Relation,
        right: &Expr,
    ) -> Condition {
        if let Some(n) = real_sign_exponent(left, relation, right) {
            return self.in_order(&Condition::compare(n.floor(), Relation::Equal, n.clone()));
        }
        if let Some(holds) = self.facts.decide(whole) {
            return if holds {
                Condition::always()
            } else {
                Condition::never()
            };
        }
        if let Kind::Piecewise(branches) = left.kind()
            && *whole == left.equals_itself()
        {
            return self.in_order(&some_branch_has_a_value(branches));
        }
        let domain = self.in_order(&Condition::all([left.domain(), right.domain()]));
        if self.facts.proves(left, relation, right) {
            return domain;
        }
        // A float that has strayed past a bound counts as on it, as it does once it is clamped.
        let strays = |side: &Relation| {
            relation == Relation::Equal
                && !self.dialect.is_exact()
                && self.facts.rounding_may_break(left, *side, right)
        };
        let relation = [Relation::GreaterEqual, Relation::LessEqual]
            .into_iter()
            .find(strays)
            .map_or(relation, Relation::mirrored);
        let comparison = Condition::compare(left.clone(), relation, right.clone());
        Condition::all([domain, comparison])
    }
}

/// The domain of a `piecewise` that is too large to have it spelled out.
fn some_branch_has_a_value(branches: &[(Expr, Condition)]) -> Condition {
    let marks = branches.iter().flat_map(|(value, condition)| {
        let defined = Condition::all([condition.clone(), value.domain()]);
        [(1.into(), defined), (0.into(), condition.clone())]
    });
    let mark = Expr::piecewise(marks.chain([(0.into(), Condition::always())]));
    Relation::Greater.zero(&mark)
}

/// The n of `(-1)^n == (-1)^n`, which is how a domain says that a negative base has a power.
/// The only floats with an odd denominator are the integers.
fn real_sign_exponent<'e>(left: &'e Expr, relation: Relation, right: &Expr) -> Option<&'e Expr> {
    match left.kind() {
        Kind::Power(base, n) if base.is(-1) && relation == Relation::Equal && left == right => {
            n.as_rational().is_none().then_some(n)
        }
        _ => None,
    }
}
