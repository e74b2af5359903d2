//! Rough values at a few points that meet the facts, to see which proofs are not worth trying.
//!
//! Samples only ever stop a search. One that is wrong costs an answer, never the truth of one.

use std::array;
use std::cell::{OnceCell, RefCell};
use std::f64::consts::PI;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::{Context, End, Linear, Range, Scalar};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Logic, deep};
use crate::interval::{self, Estimates, Program, Rough, total};

#[derive(Default)]
pub(super) struct Samples {
    estimates: OnceCell<Estimates>,
    meets_facts: OnceCell<[bool; caps::SAMPLE_POINTS]>,
}

/// The program that the contexts of one statement share, so that each part is lowered once.
#[derive(Default)]
pub(super) struct SharedProgram(RefCell<Rc<RefCell<Program>>>);

impl SharedProgram {
    fn estimates(&self) -> Estimates {
        let mut program = self.0.borrow_mut();
        if program.borrow().len() > caps::SAMPLED_OPERATIONS {
            *program = Rc::default();
        }
        Estimates::new(program.clone())
    }
}

fn clear_sign(value: f64) -> Option<Signs> {
    interval::clear_sign(value).map(Signs::from)
}

fn estimate(scalar: &Scalar) -> f64 {
    scalar.rational.to_f64() + scalar.half_turns.to_f64() * PI
}

impl Context<'_> {
    /// Signs that the expression is seen to take.
    pub(crate) fn sampled_signs(&self, expr: &Expr) -> Signs {
        let values = self.sample(expr);
        self.points()
            .filter_map(|point| clear_sign(values[point]))
            .collect()
    }

    /// Whether the condition is seen to have this truth value somewhere.
    pub(super) fn is_sampled_as(&self, condition: &Condition, truth: bool) -> bool {
        let truths = self.truths(condition);
        self.points().any(|point| truths[point] == Some(truth))
    }

    /// Whether some point is seen to meet the facts.
    pub(super) fn has_sample_point(&self) -> bool {
        self.points().next().is_some()
    }

    fn points(&self) -> impl Iterator<Item = usize> {
        let meets = *self.answers.samples.meets_facts.get_or_init(|| {
            let facts = &self.facts;
            let mut meets = [!facts.contradictory
                && facts.forms.len() + facts.choices.len() <= caps::SAMPLED_FACTS;
                caps::SAMPLE_POINTS];
            for (form, allowed) in facts
                .forms
                .iter()
                .take(caps::SAMPLED_FACTS)
                .map(|fact| &**fact)
            {
                let terms: Vec<_> = form
                    .terms
                    .iter()
                    .map(|(term, by)| (self.sample(term), by.to_f64()))
                    .collect();
                let constant = estimate(&form.constant);
                for (point, meets) in meets.iter_mut().enumerate().filter(|(_, meets)| **meets) {
                    let value = total(
                        terms
                            .iter()
                            .map(|(values, by)| values[point] * by)
                            .chain([constant]),
                    );
                    *meets = clear_sign(value).is_some_and(|sign| sign.within(*allowed));
                }
            }
            for truths in facts
                .choices
                .iter()
                .take(caps::SAMPLED_FACTS)
                .map(|choice| self.truths(choice))
            {
                meets = array::from_fn(|point| meets[point] && truths[point] == Some(true));
            }
            meets
        });
        (0..caps::SAMPLE_POINTS).filter(move |&point| meets[point])
    }

    fn truths(&self, condition: &Condition) -> [Option<bool>; caps::SAMPLE_POINTS] {
        if self.budget.spend(1).is_none() {
            return [None; caps::SAMPLE_POINTS];
        }
        let (parts, decisive) = match condition.logic() {
            Logic::Compare(left, relation, right) => {
                let (left, right) = (self.sample(left), self.sample(right));
                let sign = |point: usize| clear_sign(total([left[point], -right[point]]));
                return array::from_fn(|point| {
                    sign(point).map(|sign| sign.within((*relation).into()))
                });
            }
            Logic::All(parts) => (parts, false),
            Logic::Any(parts) => (parts, true),
        };
        parts
            .iter()
            .fold([Some(!decisive); caps::SAMPLE_POINTS], |so_far, part| {
                let next = deep(|| self.truths(part));
                array::from_fn(|p| {
                    if [so_far[p], next[p]].contains(&Some(decisive)) {
                        Some(decisive)
                    } else {
                        so_far[p].and(next[p])
                    }
                })
            })
    }

    fn sample(&self, expr: &Expr) -> Rough {
        let coordinates = |variable: &Expr| match self.solution(variable) {
            Some(value) => self.sample(value),
            None if self.is_integer(variable) => self.coordinates(variable).map(f64::round),
            None => self.coordinates(variable),
        };
        let estimates = &self.answers.samples.estimates;
        (estimates.get_or_init(|| self.shared.program.estimates())).of(
            expr,
            &coordinates,
            self.budget,
        )
    }

    /// Values scattered over the bounds that are stated for a variable.
    fn coordinates(&self, variable: &Expr) -> Rough {
        let range = self.stated(&Linear::of(variable), Range::default());
        let [lo, hi] =
            [&range.lo, &range.hi].map(|end| end.as_ref().map(|End { at, .. }| estimate(at)));
        array::from_fn(|point| {
            let noise = FxBuildHasher.hash_one((
                FxBuildHasher.hash_one((variable.digest(), point)) >> 7,
                point,
            ));
            let fraction = ((noise >> 8 & 0xffff) as f64 + 0.5) / 65536.0;
            let magnitude = (4.0 * fraction - 2.0).exp();
            match (lo, hi) {
                _ if point == 0 => lo.or(hi).unwrap_or(0.0),
                _ if point < caps::SPECIAL_SAMPLE_POINTS => {
                    [0.0, lo.unwrap_or(-1.0), hi.unwrap_or(1.0)][(fraction * 3.0) as usize]
                }
                (Some(lo), Some(hi)) => lo + (hi - lo) * fraction,
                (Some(lo), None) => lo + magnitude,
                (None, Some(hi)) => hi - magnitude,
                (None, None) => {
                    if noise >> 30 & 1 == 0 {
                        magnitude
                    } else {
                        -magnitude
                    }
                }
            }
        })
    }
}
