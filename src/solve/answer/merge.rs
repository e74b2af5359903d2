//! Fewer families with the same members.

use rug::Rational;

use super::Family;
use crate::caps;
use crate::exact::{Context, Signs};
use crate::expr::{Condition, Expr};
use crate::solve::shape::{Combination, flat, mentions, ratio};
use crate::solve::{Outcome, Solver};

/// A family whose values are linear in integers that its condition does not mention.
#[derive(Clone)]
struct Lattice {
    start: Vec<Expr>,
    /// For each integer, what it adds to each value. No two move the same unknown first.
    steps: Vec<Vec<Expr>>,
    condition: Condition,
}

fn moved(point: &[Expr], step: &[Expr], times: &Rational) -> Vec<Expr> {
    let pairs = point.iter().zip(step);
    pairs
        .map(|(at, by)| flat(&(at + by.distributed(times))))
        .collect()
}

/// The first unknown that a step moves.
fn pivot(step: &[Expr]) -> Option<usize> {
    step.iter().position(|it| !it.is(0))
}

/// The integer nearest to a quotient of constants.
fn nearest_multiple(context: &Context, value: &Expr, step: &Expr) -> Option<Rational> {
    let quotient = Some(value / step).filter(Expr::is_constant)?;
    let near = context.enclosure(&quotient, caps::FIRST_LOOK_BITS)?;
    Some(near.lo.to_rational()?.round())
}

impl Lattice {
    /// Whether the vector is shown to be a sum of whole multiples of the steps: by its form, or for
    /// constants by a proof if there is a `prover`.
    fn spans(&self, vector: &[Expr], prover: Option<&Context>) -> bool {
        let mut rest = vector.to_vec();
        for step in &self.steps {
            let times = pivot(step).and_then(|place| {
                ratio(&rest[place], &step[place])
                    .or_else(|| nearest_multiple(prover?, &rest[place], &step[place]))
            });
            if let Some(times) = times.filter(Rational::is_integer) {
                rest = moved(&rest, step, &-times);
            }
        }
        let vanishes =
            |gap: &Expr| gap.is_constant() && prover.is_some_and(|it| it.signs(gap) == Signs::ZERO);
        rest.iter().all(|gap| gap.is(0) || vanishes(gap))
    }

    fn covers(&self, other: &Self, prover: Option<&Context>) -> bool {
        let demands = other.condition.conjuncts();
        self.condition
            .conjuncts()
            .iter()
            .all(|it| demands.contains(it))
            && self.spans(&moved(&other.start, &self.start, Rational::NEG_ONE), prover)
            && other.steps.iter().all(|step| self.spans(step, None))
    }

    /// The lattice with one step cut into equal parts, if the others hold all that this adds.
    fn finer(&self, others: &[Self], prover: Option<&Context>) -> Option<Self> {
        let cuts =
            (0..self.steps.len()).flat_map(|place| caps::MERGED_PRIMES.map(|it| (place, it)));
        cuts.into_iter().find_map(|(place, parts)| {
            let is_listed = |part| {
                let start = moved(&self.start, &self.steps[place], &(part, parts).into());
                let shifted = Self {
                    start,
                    ..self.clone()
                };
                others.iter().any(|it| it.covers(&shifted, prover))
            };
            (1..parts).all(is_listed).then(|| {
                let mut finer = self.clone();
                finer.steps[place]
                    .iter_mut()
                    .for_each(|it| *it = it.distributed(&(1, parts).into()));
                finer
            })
        })
    }
}

impl Solver<'_, '_> {
    pub(super) fn merged(&self, families: Vec<Family>) -> Outcome<Vec<Family>> {
        let (mut lattices, mut others) = (Vec::<Lattice>::new(), Vec::new());
        let prover = (families.len() <= caps::COMPARED_SOLUTIONS).then_some(&self.base.context);
        for family in families {
            match self.lattice(&family) {
                Some(lattice) => self.include(&mut lattices, lattice, prover)?,
                None if others.contains(&family) => {}
                None => others.push(family),
            }
        }
        while let Some(finer) = lattices.iter().find_map(|it| {
            it.finer(&lattices, prover)
                .filter(|finer| !lattices.iter().any(|known| known.covers(finer, prover)))
        }) {
            self.include(&mut lattices, finer, prover)?;
        }
        Ok(lattices
            .into_iter()
            .map(|it| self.family(it))
            .chain(others)
            .collect())
    }

    fn include(
        &self,
        lattices: &mut Vec<Lattice>,
        new: Lattice,
        prover: Option<&Context>,
    ) -> Outcome<()> {
        self.spend()?;
        if !lattices.iter().any(|known| known.covers(&new, prover)) {
            lattices.retain(|known| !new.covers(known, prover));
            lattices.push(new);
        }
        Ok(())
    }

    fn lattice(&self, family: &Family) -> Option<Lattice> {
        let integers = self.integers_in(&family.values);
        if mentions(&family.condition, &self.integers.borrow()) {
            return None;
        }
        let mut steps = vec![vec![Expr::number(0); family.values.len()]; integers.len()];
        let mut start = Vec::new();
        for (place, value) in family.values.iter().enumerate() {
            let linear = Combination::of(value, &integers);
            for (step, part) in linear.terms {
                steps[integers.iter().position(|it| *it == part)?][place] = step;
            }
            start.push(linear.rest);
        }
        let mut lattice = Lattice {
            start,
            steps: echelon(steps)?,
            condition: family.condition.clone(),
        };
        self.centre(&mut lattice);
        Some(lattice)
    }

    /// Moves the start by whole steps, to within half a step of zero and rather above than below.
    fn centre(&self, lattice: &mut Lattice) {
        for step in &lattice.steps {
            let Some(place) = pivot(step) else { continue };
            let terms = flat(&lattice.start[place]);
            let fixed = terms
                .terms()
                .iter()
                .filter(|it| it.is_constant() || !self.roots_in([*it]).is_empty());
            let share = self.estimate(&(Expr::sum(fixed.cloned()) / &step[place]));
            let whole = share.and_then(|it| (it - 0.500_001f64).ceil().to_rational());
            if let Some(whole) = whole.filter(|it| *it != 0) {
                lattice.start = moved(&lattice.start, step, &-whole);
            }
        }
    }

    fn family(&self, mut lattice: Lattice) -> Family {
        self.centre(&mut lattice);
        let mut values = lattice.start;
        // Moving the start can add a half turn to an angle that has a shorter name.
        let is_angle =
            |it: &Expr| it.is_constant() && it.contains(&|part| part.as_direction().is_some());
        for value in values.iter_mut().filter(|it| is_angle(it)) {
            *value = self.base.value(value);
        }
        for step in &lattice.steps {
            let integer = self.integer();
            for (value, by) in values.iter_mut().zip(step) {
                *value = &*value + by * &integer;
            }
        }
        Family {
            values,
            condition: lattice.condition,
        }
    }
}

/// Steps with the same whole combinations, in which each unknown leads at most one, by Euclid's
/// algorithm. `None` if two steps of one unknown have no rational ratio.
fn echelon(mut pending: Vec<Vec<Expr>>) -> Option<Vec<Vec<Expr>>> {
    let mut done = Vec::<Vec<Expr>>::new();
    while let Some(mut step) = pending.pop() {
        let Some(place) = pivot(&step) else { continue };
        if let Some(index) = done.iter().position(|it| pivot(it) == Some(place)) {
            let known = done.swap_remove(index);
            let times = ratio(&step[place], &known[place])?;
            if times.clone().abs() < 1 {
                pending.extend([known, step]);
            } else {
                pending.push(moved(&step, &known, &-times.round()));
                done.push(known);
            }
            continue;
        } else if step[place].has_minus_sign() {
            step = step.iter().map(Expr::negated).collect();
        }
        done.push(step);
    }
    done.sort_by_key(|it| pivot(it));
    // A later step takes what it can out of the earlier ones.
    for later in 1..done.len() {
        let (place, step) = (pivot(&done[later])?, done[later].clone());
        for earlier in &mut done[..later] {
            if let Some(times) = ratio(&earlier[place], &step[place]) {
                *earlier = moved(earlier, &step, &-times.trunc());
            }
        }
    }
    Some(done)
}
