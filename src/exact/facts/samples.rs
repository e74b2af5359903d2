//! Rough values at a few points that meet the facts, to see which proofs are not worth trying.
//!
//! Samples only ever stop a search. One that is wrong costs an answer, never the truth of one.

use std::array;
use std::cell::{OnceCell, RefCell};
use std::f64::consts::{E, PI};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Context, End, Linear, Range, Scalar};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Function, Kind, Logic, deep};

/// A value at each point; NaN where it is undefined or unreliable.
type Values = [f64; caps::SAMPLE_POINTS];

#[derive(Default)]
pub(super) struct Samples {
    values: RefCell<FxHashMap<Expr, Values>>,
    meets_facts: OnceCell<[bool; caps::SAMPLE_POINTS]>,
}

/// The sign, unless rounding errors could have made it.
fn clear_sign(value: f64) -> Option<Signs> {
    let clear = value == 0.0 || (1e-7..1e12).contains(&value.abs());
    value.partial_cmp(&0.0).filter(|_| clear).map(Signs::from)
}

/// A sum, with the residue of a complete cancellation removed.
fn total(terms: impl Iterator<Item = f64>) -> f64 {
    let (sum, bulk) = terms.fold((0.0, 0.0), |(sum, bulk), term| {
        (sum + term, bulk + term.abs())
    });
    if sum.abs() < 1e-14 * bulk { 0.0 } else { sum }
}

fn estimate(scalar: &Scalar) -> f64 {
    scalar.rational.to_f64() + scalar.half_turns.to_f64() * PI
}

fn apply(function: Function, a: f64, b: f64) -> f64 {
    let wave = |value: f64| {
        if value.abs() < 1e-15 * a.abs() {
            0.0
        } else {
            value
        }
    };
    match function {
        _ if a.is_nan() || b.is_nan() => f64::NAN,
        Function::Abs => a.abs(),
        Function::Sign if a == 0.0 => 0.0,
        Function::Sign => a.signum(),
        Function::Ln => a.ln(),
        Function::Sin => wave(a.sin()),
        Function::Cos => wave(a.cos()),
        Function::Tan => wave(a.sin()) / wave(a.cos()),
        Function::Atan => a.atan(),
        Function::Asin => a.asin(),
        Function::Acos => a.acos(),
        Function::Floor => a.floor(),
        Function::Min => a.min(b),
        Function::Max => a.max(b),
        // Adding zero turns −0 into +0, which keeps the cut on the upper side.
        Function::Atan2 if a != 0.0 || b != 0.0 => (a + 0.0).atan2(b),
        _ => f64::NAN,
    }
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
                let sign =
                    |point: usize| clear_sign(total([left[point], -right[point]].into_iter()));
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

    fn sample(&self, expr: &Expr) -> Values {
        if let Some(value) = expr.as_rational() {
            return [Some(value.to_f64())
                .filter(|estimate| *value == 0 || estimate.is_normal())
                .unwrap_or(f64::NAN); caps::SAMPLE_POINTS];
        } else if let Some(&known) = self.answers.samples.values.borrow().get(expr) {
            return known;
        } else if self.budget.spend(1).is_none() {
            return [f64::NAN; caps::SAMPLE_POINTS];
        }
        let values = deep(|| self.compute(expr))
            .map(|value| if value.is_finite() { value } else { f64::NAN });
        self.answers
            .samples
            .values
            .borrow_mut()
            .insert(expr.clone(), values);
        values
    }

    fn compute(&self, expr: &Expr) -> Values {
        let all = |parts: &[Expr]| {
            parts
                .iter()
                .map(|part| self.sample(part))
                .collect::<Vec<_>>()
        };
        match expr.kind() {
            Kind::Pi => [PI; caps::SAMPLE_POINTS],
            Kind::E => [E; caps::SAMPLE_POINTS],
            Kind::Symbol(_) => self
                .solution(expr)
                .map_or_else(|| self.coordinates(expr), |value| self.sample(value)),
            Kind::Sum(terms) => {
                let terms = all(terms);
                array::from_fn(|point| total(terms.iter().map(|term| term[point])))
            }
            Kind::Product(factors) => {
                let factors = all(factors);
                array::from_fn(|point| factors.iter().map(|factor| factor[point]).product())
            }
            Kind::Power(base, exponent) => {
                let (bases, exponents) = (self.sample(base), self.sample(exponent));
                array::from_fn(|p| {
                    Some(bases[p].powf(exponents[p]))
                        .filter(|v| *v != 0.0 || bases[p] == 0.0)
                        .unwrap_or(f64::NAN)
                })
            }
            Kind::Call(function, arguments) => match (expr.unabbreviated(), &all(arguments)[..]) {
                (Some(formula), _) => self.sample(&formula),
                (None, [a]) => a.map(|a| apply(*function, a, 0.0)),
                (None, [a, b]) => array::from_fn(|point| apply(*function, a[point], b[point])),
                _ => [f64::NAN; caps::SAMPLE_POINTS],
            },
            _ => [f64::NAN; caps::SAMPLE_POINTS],
        }
    }

    /// Values scattered over the bounds that are stated for a variable.
    fn coordinates(&self, variable: &Expr) -> Values {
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
