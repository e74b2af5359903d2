//! The built-in rules. A rule's name is its label in `explain` and its handle in tests.
//!
//! A rule sees a node whose operands are already simplified, in a scope whose facts include the
//! node's domain. Its result must be defined and equal wherever those facts hold. It may be defined
//! in more places: the simplifier keeps the domain.

mod algebraic;
mod angles;
mod cases;
mod constants;
mod fold;
mod integers;
mod order;
mod shorthand;
mod waves;
pub(super) mod written;

use super::scope::Scope;
use crate::exact::cost;
use crate::expr::{Condition, Expr};

/// The least effort at which a rule applies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// Every printed result.
    Tidy,
    /// `simplify`, `prove`, `diff`, and `N` when it stalls.
    Simplify,
}

pub(super) struct BuiltIn {
    pub(super) name: &'static str,
    pub(super) stage: Stage,
    pub(super) apply: fn(&Expr, &Scope) -> Option<Rewrite>,
}

/// A rule's result, and any comparisons that it proved on the way.
pub(super) struct Rewrite {
    pub(super) result: Expr,
    pub(super) condition: Condition,
}

impl Rewrite {
    pub(super) fn to(result: Expr) -> Self {
        Self {
            result,
            condition: Condition::always(),
        }
    }

    /// Notes a proved condition for `explain`, leaving out comparisons of plain numbers. It need not
    /// be complete: `explain` finds whatever else the rule relied on.
    pub(super) fn given(self, condition: Condition) -> Self {
        let informative =
            |part: &&Condition| part.sides().iter().any(|side| side.as_rational().is_none());
        Self {
            condition: Condition::all(condition.conjuncts().iter().filter(informative).cloned()),
            ..self
        }
    }

    fn if_lighter_than(self, original: &Expr) -> Option<Self> {
        (cost(&self.result) < cost(original)).then_some(self)
    }
}

macro_rules! rules {
    ($($stage:ident $name:literal $apply:path,)*) => {
        &[$(BuiltIn { name: $name, stage: Stage::$stage, apply: $apply }),*]
    };
}

/// The first rule that applies wins.
pub(super) const BUILT_IN: &[BuiltIn] = rules![
    Tidy "assumed-value" order::assumed_value,
    Tidy "zero-and-one" constants::zero_and_one,
    Tidy "atan2-on-axis" angles::on_axis,
    Tidy "exact-angle" angles::exact_angle,
    Tidy "special-angle" constants::special_angle,
    Tidy "exact-root" constants::exact_root,
    Tidy "known-sign" order::known_sign,
    Tidy "known-order" order::known_order,
    Tidy "known-floor" order::known_floor,
    Tidy "special-value" shorthand::special_value,
    Tidy "period" integers::period,
    Tidy "half-period" integers::half_period,
    Simplify "whole-part" integers::whole_part,
    Simplify "arctangent-relation" angles::arctangent_relation,
    Tidy "exact-value" constants::exact_value,
    Simplify "symmetry" order::symmetry,
    Simplify "same-sign" order::same_sign,
    Simplify "sign-product" written::sign_product,
    Simplify "rational-half-angle" angles::rational_half_angle,
    Simplify "half-angle" angles::half_angle,
    Simplify "polar-angle" angles::polar_angle,
    Simplify "same-direction" angles::same_direction,
    Simplify "wrapped-angle" angles::wrapped_angle,
    Simplify "angle-sum" angles::angle_sum,
    Simplify "tangent-half-angle" algebraic::tangent_half_angle,
    Simplify "circular-of-inverse" algebraic::circular_of_inverse,
    Simplify "contract-quotient" waves::contract_quotient,
    Simplify "normal-form" algebraic::normal_form,
    Simplify "contract-sum" waves::contract_sum,
    Simplify "merge-logarithms" algebraic::merge_logarithms,
    Simplify "hidden-zero" algebraic::hidden_zero,
    Simplify "through-formula" shorthand::through_formula,
    Simplify "merge-branches" cases::merge_branches,
    Simplify "merge-signs" cases::merge_signs,
];
