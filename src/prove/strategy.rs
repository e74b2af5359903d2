//! The methods of proof, in the order in which they are tried.

use super::bounds::Bounds;
use super::cases::Cases;
use super::mean_value::{MeanValue, ZeroDerivative};
use super::search::PointSearch;
use super::simplification::Simplification;
use super::{Cap, Counterexample, Problem};
use crate::bounds::Method;
use crate::caps;
use crate::expr::{Condition, Expr};
use crate::rewrite::Scope;

/// The cheapest come first, and the search comes before any that is slow to fail on a false claim.
pub(super) const STRATEGIES: &[&dyn Strategy] = &[
    &Simplification,
    &PointSearch,
    &Bounds("real-roots", Method::Roots),
    &Bounds("taylor-models", Method::Line(caps::FIRST_LINE_STEPS)),
    &MeanValue,
    &Cases,
    &ZeroDerivative,
    &Bounds("side-conditions", Method::Equations),
    &Bounds("homogeneity", Method::Symmetry),
    &Bounds("boxes", Method::Boxes(caps::FIRST_BOX_STEPS)),
    &Bounds("monotonicity", Method::Monotony),
    &Bounds("taylor-models", Method::Line(caps::LAST_CELL_STEPS)),
    &Bounds("boxes", Method::Boxes(caps::LAST_CELL_STEPS)),
];

/// Those that [`Cases`] tries again in each case, after simplifying.
pub(super) const IN_EACH_CASE: &[&dyn Strategy] = &[&MeanValue];

/// Something to show at every point of a scope.
pub(super) enum Goal {
    /// The expression is zero wherever it is defined.
    Vanishes(Expr),
    /// The condition holds, so its sides are defined too.
    Holds(Condition),
}

/// How an attempt ended.
pub(super) enum Outcome {
    Proved,
    /// The whole claim is false. Only [`Problem::confirm`] makes a counterexample.
    Refuted(Counterexample),
    /// The strategy does not apply, or ran to its end.
    Open,
    /// The strategy might have got further but for this cap.
    Capped(Cap),
}

impl Outcome {
    pub(super) fn is_proved(&self) -> bool {
        matches!(self, Self::Proved)
    }
}

/// One method of proof or refutation.
pub(super) trait Strategy {
    /// What an undecided answer calls it.
    fn name(&self) -> &'static str;

    /// Tries `goal`, which is one part of `problem`, under the facts of `scope`.
    fn attempt(&self, goal: &Goal, scope: &Scope, problem: &Problem) -> Outcome;
}
