//! Whether the facts entail a condition.

use super::{Context, Linear};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Kind, Logic, Relation, deep};

impl Context<'_> {
    /// Whether the condition is proved to hold, its sides being defined, wherever the facts do.
    pub(crate) fn holds(&self, condition: &Condition) -> bool {
        self.entails(condition, caps::SPLIT_CHOICES)
    }

    /// Whether the condition is proved to hold nowhere.
    pub(crate) fn fails(&self, condition: &Condition) -> bool {
        !self.is_sampled_as(condition, true)
            && (self.plainly_fails(condition)
                || self.supposing(condition).is_absurd(caps::SPLIT_CHOICES - 1))
    }

    /// Whether the expression is proved to be defined wherever the facts hold.
    pub(crate) fn is_defined(&self, expr: &Expr) -> bool {
        let find = || {
            let mut operands = true;
            match expr.kind() {
                Kind::Piecewise(_) => {}
                Kind::Where(value, _) => operands = self.is_defined(value),
                strict => strict
                    .for_each_child(&mut |child| operands = operands && self.is_defined(child)),
            }
            operands && self.holds(&self.requirement(expr))
        };
        expr.is_total()
            || self
                .answers
                .defined
                .answer(expr, &self.answers.nesting, find)
                .unwrap_or(false)
    }

    /// Whether every requirement of the expression is itself among the facts.
    pub(super) fn is_plainly_defined(&self, expr: &Expr) -> bool {
        expr.is_total()
            || expr
                .domain()
                .conjuncts()
                .iter()
                .all(|part| self.facts.known.contains(part))
    }

    pub(super) fn plainly_fails(&self, condition: &Condition) -> bool {
        deep(|| match condition.logic() {
            Logic::Compare(left, relation, right) => {
                let difference = left - right;
                difference.is_undefined()
                    || (!self.is_sampled_as(condition, true)
                        && !self.signs(&difference).meets((*relation).into()))
            }
            Logic::All(parts) => parts.iter().any(|part| self.plainly_fails(part)),
            Logic::Any(parts) => parts.iter().all(|part| self.plainly_fails(part)),
        })
    }

    fn plainly_holds(&self, condition: &Condition) -> bool {
        self.facts.known.contains(condition)
            || deep(|| match condition.logic() {
                Logic::Compare(left, relation, right) => {
                    !self.is_sampled_as(condition, false)
                        && self.signs(&(left - right)).within((*relation).into())
                        && self.is_defined(left)
                        && self.is_defined(right)
                }
                Logic::All(parts) => parts.iter().all(|part| self.plainly_holds(part)),
                Logic::Any(parts) => parts.iter().any(|part| self.plainly_holds(part)),
            })
    }

    fn entails(&self, condition: &Condition, splits: u32) -> bool {
        if self.is_contradictory() || self.plainly_holds(condition) {
            return true;
        }
        if splits == 0 || self.is_sampled_as(condition, false) || self.budget.spend(10).is_none() {
            return false;
        }
        if let Logic::All(parts) = condition.logic() {
            return parts.iter().all(|part| deep(|| self.entails(part, splits)));
        }
        // A lone comparison has had its chance, unless the facts come in cases.
        if matches!(condition.logic(), Logic::Compare(..)) && self.choices().is_empty() {
            return false;
        }
        let refuted = || {
            Some(
                self.is_off_origin(condition)
                    || self.supposing(&condition.negation()).is_absurd(splits),
            )
        };
        self.nested_algebra(refuted).unwrap_or(false)
    }

    /// Proves a ≠ 0 or b ≠ 0 from a² + b² > 0, which often factors when neither a nor b does.
    fn is_off_origin(&self, condition: &Condition) -> bool {
        let square = |part: &Condition| match part.logic() {
            Logic::Compare(a, Relation::NotEqual, b)
                if self.is_defined(a) && self.is_defined(b) =>
            {
                Some((a - b).pow(2))
            }
            _ => None,
        };
        let squares: Option<Vec<Expr>> = condition.disjuncts().iter().map(square).collect();
        squares.is_some_and(|squares| self.signs(&Expr::sum(squares)).within(Signs::POSITIVE))
    }

    /// Whether the facts are contradictory in every case of their disjunctions.
    fn is_absurd(&self, splits: u32) -> bool {
        if self.is_contradictory() || self.has_sample_point() {
            return self.is_contradictory();
        }
        let open = |choice: &&Condition| {
            !choice
                .disjuncts()
                .iter()
                .any(|part| self.plainly_holds(part))
        };
        let mut choices = self
            .choices()
            .iter()
            .rev()
            .take(caps::RECENT_CHOICES)
            .filter(open)
            .take(splits as usize);
        choices.any(|choice| {
            choice.disjuncts().iter().all(|case| {
                self.budget.spend(10).is_some() && self.supposing(case).is_absurd(splits - 1)
            })
        })
    }

    /// Whether one of the disjunctions among the facts says y ≠ 0 or x > 0.
    pub(super) fn is_off_cut(&self, y: &Expr, x: &Expr) -> bool {
        let implies = |part: &Condition, value: &Expr, wanted: Signs| {
            let Logic::Compare(left, relation, right) = part.logic() else {
                return false;
            };
            Linear::of(value)
                .value_where_zero(&Linear::of(&(left - right)))
                .is_some_and(|(offset, ratio)| {
                    offset.sign().is_eq()
                        && (Signs::from(*relation) * Signs::of(&ratio)).within(wanted)
                })
        };
        let off_cut = |part| implies(part, y, Signs::NON_ZERO) || implies(part, x, Signs::POSITIVE);
        self.choices()
            .iter()
            .rev()
            .take(caps::OFF_CUT_CHOICES)
            .any(|choice| choice.disjuncts().iter().all(off_cut))
    }

    /// The one value that the facts leave for an expression that they mention.
    pub(crate) fn fixed_value(&self, expr: &Expr) -> Option<Expr> {
        let mentioned = !expr.is_constant() && self.facts.mentions.contains_key(expr);
        mentioned
            .then(|| self.range(expr).as_point().map(|value| value.to_expr()))
            .flatten()
    }
}
