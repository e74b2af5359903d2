//! From solved branches to an answer that reads well.

mod integers;
mod merge;
mod overlap;
mod solutions;

use rug::Float;

pub use solutions::{IsolatedRoot, Solution, Solutions, Value};

use super::roots::{Found, enclose};
use super::shape::{Combination, plain};
use super::system::Branch;
use super::{Outcome, Solver, Unsolved};
use crate::caps;
use crate::exact::{Range, Signs};
use crate::expr::{Condition, Expr, Logic, Relation};
use crate::rewrite::Scope;

/// A value for each unknown. It is a solution for every choice of integers that meets the condition.
#[derive(Clone, PartialEq)]
struct Family {
    values: Vec<Expr>,
    condition: Condition,
}

impl Family {
    fn parts(&self) -> Vec<&Expr> {
        self.values.iter().chain(self.condition.sides()).collect()
    }
}

/// A constant without sums of roots in its denominator, if it has any and can lose them.
fn rationalised(scope: &Scope, value: &Expr) -> Option<Expr> {
    let divides_by_sum =
        |it: &Expr| matches!(it.as_rational_power(), (base, p) if *p < 0 && base.terms().len() > 1);
    (value.is_constant() && value.factors().iter().any(divides_by_sum)).then_some(())?;
    let expanded = scope.context.numerator(value)?;
    (scope.context.signs(&(value - &expanded)) == Signs::ZERO).then_some(expanded)
}

impl<'a> Solver<'_, 'a> {
    pub(super) fn answer(
        &self,
        problem: &Condition,
        branches: Vec<Branch>,
        taken: &dyn Fn(&str) -> bool,
    ) -> Outcome<Solutions> {
        let ranges = self.ranges(problem);
        let mut families = Vec::new();
        for Branch {
            values, condition, ..
        } in branches
        {
            families.extend(self.resolved(Family { values, condition }, &ranges)?);
            if families.len() > caps::LISTED_SOLUTIONS {
                return Err(Unsolved::TooMany.into());
            }
        }
        let mut families = self.merged(families)?;
        let mut keyed = Vec::from_iter(families.drain(..).map(|it| (self.place(&it), it)));
        keyed.sort_by(|(a, _), (b, _)| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let families = self.without_overlap(keyed.into_iter().map(|(_, it)| it).collect())?;
        let solutions = families.iter().map(|family| self.named(family, taken));
        Ok(Solutions(solutions.collect::<Outcome<_>>()?))
    }

    /// Where each unknown lies, by the inequalities of the problem.
    fn ranges(&self, problem: &Condition) -> Vec<Range> {
        let is_bound =
            |it: &&Condition| !matches!(it.logic(), Logic::Compare(_, Relation::Equal, _));
        let bounds = Condition::all(problem.conjuncts().iter().filter(is_bound).cloned());
        let context = self.base.context.supposing(&bounds);
        self.unknowns.iter().map(|it| context.range(it)).collect()
    }

    /// The family with a simple condition and simple values, unless it is proved to be empty.
    fn polished(&self, family: &Family) -> Outcome<Option<Family>> {
        self.spend()?;
        let condition = self.settled(self.base, &family.condition);
        if condition.is_false() {
            return Ok(None);
        }
        let roots = Vec::from_iter(
            self.roots_in(condition.sides())
                .into_iter()
                .map(|it| it.symbol),
        );
        let is_number = |it: &Expr| {
            it.variables()
                .iter()
                .all(|name| roots.contains(&Expr::symbol(name)))
        };
        let mut parts = condition.conjuncts().iter();
        if let Some(open) = parts.find(|it| it.sides().into_iter().all(is_number)) {
            return Err(Unsolved::Candidate(open.clone()).into());
        }
        let scope = self.aware(self.base, family.parts()).supposing(&condition);
        if scope.context.is_contradictory() {
            return Ok(None);
        }
        let simple = |(value, unknown): (&Expr, &Expr)| match value == unknown {
            true => value.clone(),
            false => self.simplest(&scope, value),
        };
        let values = family
            .values
            .iter()
            .zip(&self.unknowns)
            .map(simple)
            .collect();
        Ok(Some(Family { values, condition }))
    }

    /// A value that is defined in the scope, with its multiples of integers kept apart.
    fn simplest(&self, scope: &Scope<'a>, value: &Expr) -> Expr {
        let simple = |it: &Expr| {
            let simplified = self.simple(scope, &plain(it));
            self.recognised(scope, &simplified)
                .or_else(|| rationalised(scope, &simplified))
                .unwrap_or(simplified)
        };
        let Combination { terms, rest } = Combination::of(value, &self.integers_in([value]));
        let steps = terms.iter().map(|(step, part)| simple(step) * simple(part));
        Expr::sum(steps.chain([simple(&rest)]))
    }

    /// A constant angle as the fraction of π that its digits suggest, if that is proved.
    fn recognised(&self, scope: &Scope<'a>, value: &Expr) -> Option<Expr> {
        if !value.is_constant() || !value.contains(&|it| it.as_direction().is_some()) {
            return None;
        }
        let half_turns = scope.context.enclosure(&(value / Expr::pi()), 128)?;
        let slack = rug::Rational::from((1, 1u64 << 60));
        let near = half_turns.lo.to_rational()?;
        let guess = crate::number::simplest_between(&(near.clone() - &slack), &(near + &slack));
        let angle =
            (*guess.denom() <= caps::ANGLE_DENOMINATOR).then(|| Expr::pi().scaled(&guess))?;
        (scope.context.signs(&(value - &angle)) == Signs::ZERO).then_some(angle)
    }

    /// A number near the value, if it has no variable but roots.
    fn estimate(&self, value: &Expr) -> Option<Float> {
        match enclose(value, &self.roots_in([value]), 96, self.base.context.budget) {
            Ok(Found::Value(near)) if near.is_narrow() => Some(near.lo),
            _ => None,
        }
    }

    /// General cases come before special ones, and then smaller values before larger.
    fn place(&self, family: &Family) -> (usize, Vec<f64>) {
        let is_special =
            |it: &&Condition| matches!(it.logic(), Logic::Compare(_, Relation::Equal, _));
        let integers = self.integers_in(family.parts());
        let start = |value: &Expr| self.estimate(&Combination::of(value, &integers).rest);
        (
            family
                .condition
                .conjuncts()
                .iter()
                .filter(is_special)
                .count(),
            (family
                .values
                .iter()
                .map(|it| start(it).map_or(f64::INFINITY, |it| it.to_f64())))
            .collect(),
        )
    }

    /// The solution, with names that a user can write for its integers and roots.
    fn named(&self, family: &Family, taken: &dyn Fn(&str) -> bool) -> Outcome<Solution> {
        let names = |letters: &'static [&'static str]| {
            let numbered = (1..).map(|index| format!("{}{index}", letters[0]));
            (letters.iter().map(|it| (*it).to_owned()).chain(numbered)).filter(|it| !taken(it))
        };
        let (integers, mut roots) = (
            self.integers_in(family.parts()),
            self.roots_in(family.parts()),
        );
        let integer_names = Vec::from_iter(names(&["n", "m", "k", "j"]).take(integers.len()));
        let mut family = family.clone();
        for (symbol, name) in integers.iter().zip(&integer_names) {
            family = self.at(&family, symbol, &Expr::symbol(name))?;
        }
        for (root, name) in roots.iter_mut().zip(names(&["r"])) {
            let symbol = Expr::symbol(&name);
            family = self.at(&family, &root.symbol, &symbol)?;
            root.function = self.replaced(&root.function, &root.symbol, &symbol)?;
            root.slope = self.replaced(&root.slope, &root.symbol, &symbol)?;
            root.symbol = symbol;
        }
        let values = self.unknowns.iter().zip(family.values);
        Ok(Solution {
            values: values
                .map(|(unknown, value)| Value::new(unknown, value, &integer_names))
                .collect(),
            integers: integer_names,
            condition: Some(family.condition).filter(|it| !it.is_true()),
            roots: roots.into_iter().map(IsolatedRoot).collect(),
        })
    }

    /// The family with a value put in for a symbol.
    fn at(&self, family: &Family, symbol: &Expr, value: &Expr) -> Outcome<Family> {
        let values = family
            .values
            .iter()
            .map(|it| self.replaced(it, symbol, value));
        Ok(Family {
            values: values.collect::<Result<_, _>>()?,
            condition: self.replaced_in(&family.condition, symbol, value)?,
        })
    }
}
