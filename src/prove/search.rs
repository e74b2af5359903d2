//! The search for counterexamples: intervals pick the points, and exact arithmetic confirms them.

use rustc_hash::FxHashSet;

use super::points::{Random, axis_point};
use super::strategy::{Goal, Outcome, Strategy};
use super::{Claim, Counterexample, Problem};
use crate::caps;
use crate::expr::{Condition, Expr};
use crate::interval::{Enclosure, Interval, Tape};
use crate::rewrite::Scope;

pub(super) struct PointSearch;

impl Strategy for PointSearch {
    fn name(&self) -> &'static str {
        "point-search"
    }

    fn attempt(&self, _: &Goal, _: &Scope, problem: &Problem) -> Outcome {
        if problem.searched.replace(true) {
            return Outcome::Open;
        }
        problem.search().map_or(Outcome::Open, Outcome::Refuted)
    }
}

/// What intervals say of a claim at a point.
#[derive(PartialEq)]
enum Screening {
    Fails,
    Unclear,
    /// It holds, or its sides agree to every bit looked at.
    Plausible,
}

impl Problem<'_> {
    /// A point at which the assumptions are proved to hold and the claim is proved to fail.
    pub(super) fn search(&self) -> Option<Counterexample> {
        let (scope, assumed) = (&self.scope, &self.assumed);
        let indicator = |condition: &Condition| Expr::number(1).only_where(condition.clone());
        let sides = match &self.claim {
            Claim::Same(left, right) => [(*left).clone(), (*right).clone()],
            Claim::Holds(condition) => [indicator(condition), Expr::number(1)],
        };
        let subjects = [sides[0].clone(), sides[1].clone(), indicator(assumed)];
        let mut variables: Vec<&str> = subjects.iter().flat_map(Expr::variables).collect();
        variables.sort_unstable();
        variables.dedup();
        let mut tapes = subjects
            .each_ref()
            .map(|subject| Tape::new(subject, &variables));
        let work = 10 + tapes.iter().map(Tape::len).sum::<usize>() as u64;
        let landmarks =
            std::cell::LazyCell::new(|| scope.landmarks(&subjects, assumed, &variables));
        let axis_points = 3usize
            .saturating_pow(variables.len().min(8) as u32)
            .min(caps::AXIS_POINTS);
        let mut random = Random::default();
        let (mut seen, mut unclear, mut plausible) = (FxHashSet::default(), 0, 0);
        (0..axis_points
            + if variables.is_empty() {
                0
            } else {
                caps::SCATTERED_POINTS
            })
            .find_map(|index| {
                self.scope.context.budget.spend(work)?;
                let point = match index < axis_points {
                    true => axis_point(index, variables.len()),
                    false => scope.scattered_point(&variables, &landmarks, &mut random)?,
                };
                if !seen.insert(point.clone()) {
                    return None;
                }
                // Sides that differ far down look plausible everywhere, so a few such points count too.
                let (looks, most) = match self.screen(&mut tapes, &point)? {
                    Screening::Fails => (&mut 0, 1),
                    Screening::Unclear => (&mut unclear, caps::UNCLEAR_POINTS),
                    Screening::Plausible if index < axis_points && index > 0 => return None,
                    Screening::Plausible => (&mut plausible, caps::PLAUSIBLE_POINTS),
                };
                *looks += 1;
                (*looks <= most)
                    .then(|| self.confirm(&Vec::from_iter(variables.iter().copied().zip(point))))?
            })
    }

    /// `None` if the point is certainly outside the assumptions.
    fn screen(&self, [left, right, assumed]: &mut [Tape; 3], point: &[Expr]) -> Option<Screening> {
        let point: Vec<Interval> = point
            .iter()
            .map(|c| self.scope.context.enclosure(c, caps::SEARCH_BITS))
            .collect::<Option<_>>()?;
        let budget = self.scope.context.budget;
        if matches!(
            assumed.run(&point, caps::SEARCH_BITS, budget).ok()?,
            Enclosure::Undefined(_)
        ) {
            return None;
        }
        Some(
            match (
                left.run(&point, caps::SEARCH_BITS, budget).ok()?,
                right.run(&point, caps::SEARCH_BITS, budget).ok()?,
            ) {
                (Enclosure::Undefined(_), Enclosure::Undefined(_)) => Screening::Plausible,
                (Enclosure::Undefined(_), Enclosure::Value(_))
                | (Enclosure::Value(_), Enclosure::Undefined(_)) => Screening::Fails,
                (Enclosure::Value(a), Enclosure::Value(b)) if a.hi < b.lo || b.hi < a.lo => {
                    Screening::Fails
                }
                (Enclosure::Value(a), Enclosure::Value(b)) if a.is_narrow() && b.is_narrow() => {
                    Screening::Plausible
                }
                _ => Screening::Unclear,
            },
        )
    }
}
