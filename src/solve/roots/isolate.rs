//! Bisection until each interval is proved to hold no root, or exactly one.

use rug::{Float, Rational};

use super::Root;
use super::graph::Graph;
use crate::caps;
use crate::exact::Signs;
use crate::expr::Expr;
use crate::interval::{Enclosure, Interval, Tape};
use crate::number::simplest_between;
use crate::rewrite::Scope;
use crate::solve::shape::Combination;
use crate::solve::{Outcome, Solver, Unsolved};

impl<'a> Solver<'_, 'a> {
    /// Every root that the scope's range for the unknown allows, and perhaps some beside it: each
    /// as an exact value, or as a symbol. `zero` has no other variable.
    pub(in crate::solve) fn isolate(
        &self,
        scope: &Scope<'a>,
        zero: &Expr,
        unknown: &Expr,
    ) -> Outcome<Vec<Expr>> {
        let free = scope.blank();
        let name = unknown.as_symbol().unwrap_or_default();
        let mut graph = Graph::new(&free, zero, name);
        let range = scope.context.range(unknown).to_interval(caps::ROOT_BITS);
        let range = match self.root_bound(zero, unknown) {
            Some(bound) => Interval {
                lo: range.lo.max(&-bound.clone()),
                hi: range.hi.min(&bound),
            },
            None => bounded(&mut graph, range)?.ok_or_else(|| Unsolved::Unbounded(zero.clone()))?,
        };
        let (mut pending, mut found, mut boxes) = (vec![range], Vec::new(), 0);
        while let Some(stretch) = pending.pop() {
            self.spend()?;
            if stretch.lo > stretch.hi || graph.is_clear(&stretch)? {
                continue;
            } else if let Some(root) = self.only_root(&mut graph, &stretch)? {
                found.extend((!found.contains(&root)).then_some(root));
                continue;
            }
            boxes += 1;
            let width = Float::with_val(caps::ROOT_BITS, &stretch.hi - &stretch.lo);
            let size = stretch.hi.clone().abs().max(&Float::with_val(2, 1));
            if boxes > caps::ROOT_BOXES || width < size >> (caps::ROOT_BITS / 2) {
                return Err(Unsolved::Equation(zero.clone()).into());
            }
            // Off the middle, so that a root at a round number is not met at an end.
            let cut: Float = width * 0.499_137 + &stretch.lo;
            pending.push(Interval {
                lo: cut.clone(),
                hi: stretch.hi,
            });
            pending.push(Interval {
                lo: stretch.lo,
                hi: cut,
            });
        }
        Ok(found)
    }

    /// Cauchy's bound: every root of a polynomial is below 1 + Σ|cₖ/cₙ| in magnitude.
    fn root_bound(&self, zero: &Expr, unknown: &Expr) -> Option<Float> {
        let coefficients = Combination::in_one(zero, unknown).polynomial(unknown)?;
        let lead = coefficients.last()?;
        let bound = Expr::sum(coefficients.iter().map(|it| (it / lead).abs()));
        match Tape::new(&bound, &[]).enclose(caps::ROOT_BITS, self.base.context.budget) {
            Ok(Enclosure::Value(bound)) if bound.is_bounded() => Some(bound.hi.clone()),
            _ => None,
        }
    }

    /// The root, if the interval is proved to hold one and no more.
    fn only_root(&self, graph: &mut Graph, on: &Interval) -> Outcome<Option<Expr>> {
        let ends = [graph.sign_at(0, &on.lo)?, graph.sign_at(0, &on.hi)?];
        // A function with a derivative is continuous, so a change of sign is a root.
        if let [Some(low), Some(high)] = ends
            && low != high
            && graph.sign_on(1, on)?.is_some()
        {
            let functions = [graph.derivative(0)?.clone(), graph.derivative(1)?.clone()];
            let (symbol, unknown) = (self.symbol("r"), Expr::symbol(graph.variable));
            let [function, slope] = functions.map(|it| self.replaced(&it, &unknown, &symbol));
            let budget = self.base.context.budget;
            let root = Root::new(symbol, function?, slope?, on, high, budget)?;
            let exact = self.exact_root(graph, &root.enclosure)?;
            return Ok(Some(exact.unwrap_or_else(|| {
                self.roots.borrow_mut().push(root.clone());
                root.symbol
            })));
        }
        self.exact_root(graph, on)
    }

    /// A plain fraction, or fraction of π, that is proved to be the only root in the interval.
    fn exact_root(&self, graph: &mut Graph, on: &Interval) -> Outcome<Option<Expr>> {
        let (Some(lo), Some(hi)) = (on.lo.to_rational(), on.hi.to_rational()) else {
            return Ok(None);
        };
        // Digits of π only suggest: the candidate's own enclosure joins the interval below.
        let pi = Float::with_val(caps::ROOT_BITS, rug::float::Constant::Pi).to_rational();
        let slack = Rational::from((1, 1u64 << 60));
        let pi = pi.unwrap_or_default();
        let half_turns =
            simplest_between(&(lo.clone() / &pi - &slack), &(hi.clone() / &pi + &slack));
        for (multiple, unit) in [
            (simplest_between(&lo, &hi), Expr::number(1)),
            (half_turns, Expr::pi()),
        ] {
            let candidate = unit.scaled(&multiple);
            if *multiple.denom() <= caps::ANGLE_DENOMINATOR
                && self.is_only_root(graph, on, &candidate)?
            {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// If the derivatives below some order vanish at c, and that one has no zero on an interval
    /// around c, then by Taylor's theorem f(x) = f⁽ᵏ⁾(ξ)·(x − c)ᵏ/k! has no other root there.
    fn is_only_root(&self, graph: &mut Graph, on: &Interval, candidate: &Expr) -> Outcome<bool> {
        let (scope, unknown) = (graph.scope, Expr::symbol(graph.variable));
        let Some(at) = scope.context.enclosure(candidate, caps::ROOT_BITS) else {
            return Ok(false);
        };
        let around = Interval {
            lo: on.lo.clone().min(&at.lo),
            hi: on.hi.clone().max(&at.hi),
        };
        for order in 0..caps::ROOT_MULTIPLICITY {
            if matches!(graph.enclose(order, &at)?, Enclosure::Value(it) if !it.contains_zero()) {
                break;
            }
            let value = self.replaced(graph.derivative(order)?, &unknown, candidate)?;
            if !scope.context.is_defined(&value) || scope.context.signs(&value) != Signs::ZERO {
                break;
            } else if graph.sign_on(order + 1, &around)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The range without half-lines that are proved to hold no root, if that leaves it bounded.
fn bounded(graph: &mut Graph, mut range: Interval) -> Outcome<Option<Interval>> {
    for side in [1, -1] {
        let mut reach = Float::with_val(caps::ROOT_BITS, 1.013_7 * f64::from(side));
        for _ in 0..caps::ROOT_REACH_DOUBLINGS {
            let (mut beyond, end) = (
                range.clone(),
                if side > 0 {
                    &mut range.hi
                } else {
                    &mut range.lo
                },
            );
            if end.is_finite() {
                break;
            }
            *(if side > 0 {
                &mut beyond.lo
            } else {
                &mut beyond.hi
            }) = reach.clone();
            if graph.is_clear(&beyond)? {
                *end = reach.clone();
            }
            reach *= 2;
        }
    }
    Ok(range.is_bounded().then_some(range))
}
