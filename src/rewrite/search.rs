//! The search for counterexamples: intervals pick the points, and exact arithmetic confirms them.

use rustc_hash::FxHashSet;

use super::scope::Scope;
use super::{Counterexample, Discrepancy};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Function, Kind, Logic};
use crate::interval::{Enclosure, Interval, Tape};

/// What a counterexample must refute.
pub(super) enum Claim<'a> {
    /// The two are defined at the same points and agree there.
    Same(&'a Expr, &'a Expr),
    Holds(&'a Condition),
}

/// What intervals say of a claim at a point.
#[derive(PartialEq)]
enum Screening {
    Fails,
    Unclear,
    /// It holds, or its sides agree to every bit looked at.
    Plausible,
}

/// A value for a variable, in terms of others, at which something changes.
struct Landmark {
    variable: usize,
    value: Expr,
    /// Whether the assumptions demand it.
    demanded: bool,
}

impl Scope<'_> {
    /// A point at which the assumptions are proved to hold and the claim is proved to fail.
    pub(super) fn counterexample(
        &self,
        claim: &Claim,
        assumptions: &[Condition],
    ) -> Option<Counterexample> {
        let (scope, assumed) = (self.blank(), Condition::all(assumptions.iter().cloned()));
        let indicator = |condition: &Condition| Expr::number(1).only_where(condition.clone());
        let sides = match claim {
            Claim::Same(left, right) => [(*left).clone(), (*right).clone()],
            Claim::Holds(condition) => [indicator(condition), Expr::number(1)],
        };
        let subjects = [sides[0].clone(), sides[1].clone(), indicator(&assumed)];
        let mut variables: Vec<&str> = subjects.iter().flat_map(Expr::variables).collect();
        variables.sort_unstable();
        variables.dedup();
        let mut tapes = subjects
            .each_ref()
            .map(|subject| Tape::new(subject, &variables));
        let work = 10 + tapes.iter().map(Tape::len).sum::<usize>() as u64;
        let landmarks =
            std::cell::LazyCell::new(|| scope.landmarks(&subjects, &assumed, &variables));
        let axis_points = 3usize
            .saturating_pow(variables.len().min(8) as u32)
            .min(caps::AXIS_POINTS);
        let mut random = Random(0x9e37_79b9_7f4a_7c15);
        let (mut seen, mut unclear, mut plausible) = (FxHashSet::default(), 0, 0);
        (0..axis_points
            + if variables.is_empty() {
                0
            } else {
                caps::SCATTERED_POINTS
            })
            .find_map(|index| {
                self.context.budget.spend(work)?;
                let point = match index < axis_points {
                    true => axis_point(index, variables.len()),
                    false => scope.scattered_point(&variables, &landmarks, &mut random)?,
                };
                if !seen.insert(point.clone()) {
                    return None;
                }
                // Sides that differ far down look plausible everywhere, so a few such points count too.
                let (looks, most) = match scope.screen(&mut tapes, &point)? {
                    Screening::Fails => (&mut 0, 1),
                    Screening::Unclear => (&mut unclear, caps::UNCLEAR_POINTS),
                    Screening::Plausible if index < axis_points && index > 0 => return None,
                    Screening::Plausible => (&mut plausible, caps::PLAUSIBLE_POINTS),
                };
                *looks += 1;
                (*looks <= most).then(|| {
                    scope.confirm(
                        claim,
                        &assumed,
                        &variables.iter().copied().zip(point).collect::<Vec<_>>(),
                    )
                })?
            })
    }

    /// `None` if the point is certainly outside the assumptions.
    fn screen(&self, [left, right, assumed]: &mut [Tape; 3], point: &[Expr]) -> Option<Screening> {
        let point: Vec<Interval> = point
            .iter()
            .map(|c| self.context.enclosure(c, caps::SEARCH_BITS))
            .collect::<Option<_>>()?;
        let budget = self.context.budget;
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

    fn confirm(
        &self,
        claim: &Claim,
        assumed: &Condition,
        point: &[(&str, Expr)],
    ) -> Option<Counterexample> {
        let at = |expr: &Expr| expr.substitute(point, self.context.budget).ok();
        // The exact value or `undefined`, if it is proved to be one or the other.
        let value = |expr: &Expr| match self.simplify(&at(expr)?) {
            Ok(value) => self.context.is_defined(&value).then_some(value),
            Err(_) => Some(Expr::undefined()),
        };
        let truth = |condition: &Condition| {
            Some(!value(&Expr::number(1).only_where(condition.clone()))?.is_undefined())
        };
        if point
            .iter()
            .any(|(_, coordinate)| !self.context.is_defined(coordinate))
            || !truth(assumed)?
        {
            return None;
        }
        let (left, allowed, right) = match claim {
            Claim::Same(left, right) => (*left, Signs::ZERO, *right),
            Claim::Holds(condition) => match condition.logic() {
                Logic::Compare(left, relation, right) => (left, (*relation).into(), right),
                _ => {
                    return (!truth(condition)?)
                        .then(|| counterexample(point, None, Discrepancy::Value));
                }
            },
        };
        let (left, right) = (value(left)?, value(right)?);
        let discrepancy = match (left.is_undefined(), right.is_undefined()) {
            (true, true) if matches!(claim, Claim::Same(..)) => return None,
            (false, false) => {
                let gap = self.value(&(&left - &right));
                let signs = if point.is_empty() {
                    self.context.signs_at_full_precision(&gap)
                } else {
                    self.context.signs(&gap)
                };
                (signs != Signs::NONE && !signs.meets(allowed)).then_some(Discrepancy::Value)?
            }
            _ => Discrepancy::Domain,
        };
        Some(counterexample(point, Some((left, right)), discrepancy))
    }

    /// Solves everything that marks an edge, a pole, a kink or a cut for each of its variables.
    fn landmarks(
        &self,
        subjects: &[Expr; 3],
        assumed: &Condition,
        variables: &[&str],
    ) -> Vec<Landmark> {
        let mut critical: Vec<(Expr, bool)> = Vec::new();
        for part in assumed.conjuncts() {
            if let Logic::Compare(left, crate::expr::Relation::Equal, right) = part.logic() {
                critical.push((left - right, true));
            }
        }
        for part in subjects.iter().rev().flat_map(Expr::subexpressions) {
            part.requirement()
                .for_each_comparison(&mut |left, _, right| critical.push((left - right, false)));
            match part.kind() {
                Kind::Call(Function::Min | Function::Max, arguments) => {
                    critical.push((&arguments[0] - &arguments[1], false))
                }
                Kind::Call(_, arguments) => {
                    critical.extend(arguments.iter().map(|argument| (argument.clone(), false)))
                }
                _ => {}
            }
        }
        let mut seen = FxHashSet::default();
        critical.retain(|(expr, _)| !expr.is_constant() && seen.insert(expr.clone()));
        let mut found = Vec::new();
        for (expr, demanded) in critical.into_iter().take(caps::LANDMARK_EXPRESSIONS) {
            for (variable, name) in variables
                .iter()
                .enumerate()
                .filter(|(_, name)| expr.variables().contains(name))
                .take(caps::LANDMARK_VARIABLES)
            {
                let roots = self.context.suggest_roots(&expr, &Expr::symbol(name));
                found.extend(roots.into_iter().map(|value| Landmark {
                    variable,
                    value,
                    demanded,
                }));
            }
        }
        found
    }

    /// Gives the variables values in a random order: plain ones, or ones at or near a landmark.
    fn scattered_point(
        &self,
        variables: &[&str],
        landmarks: &[Landmark],
        random: &mut Random,
    ) -> Option<Vec<Expr>> {
        let mut unset: Vec<usize> = (0..variables.len()).collect();
        let mut values: Vec<(&str, Expr)> = Vec::new();
        while !unset.is_empty() {
            let variable = unset.swap_remove(random.below(unset.len()));
            let is_set = |name: &&str| values.iter().any(|(known, _)| known == name);
            let ready = landmarks.iter().filter(|mark| {
                mark.variable == variable && mark.value.variables().iter().all(is_set)
            });
            let (demanded, optional): (Vec<&Landmark>, _) = ready.partition(|mark| mark.demanded);
            let style = random.below(6);
            let mut pick = |marks: &[&Landmark]| {
                marks[random.below(marks.len())]
                    .value
                    .substitute(&values, self.context.budget)
                    .ok()
            };
            let value = match style {
                _ if !demanded.is_empty() => pick(&demanded)?,
                0 if !optional.is_empty() => pick(&optional)?,
                1 if !optional.is_empty() => (pick(&optional)? * 2 + pick(&optional)?) / 3,
                2 if !optional.is_empty() => pick(&optional)? + random.plain_value() / 16,
                _ => random.plain_value(),
            };
            values.push((variables[variable], value));
        }
        values.sort_by_key(|(name, _)| *name);
        values
            .iter()
            .map(|(_, value)| {
                if value.tree_size() < 4 {
                    Some(value.clone())
                } else {
                    self.simplify(value).ok()
                }
            })
            .collect()
    }
}

fn counterexample(
    point: &[(&str, Expr)],
    sides: Option<(Expr, Expr)>,
    discrepancy: Discrepancy,
) -> Counterexample {
    let point = point
        .iter()
        .map(|(name, value)| ((*name).to_owned(), value.clone()))
        .collect();
    Counterexample {
        point,
        sides,
        discrepancy,
    }
}

/// Counts through the points with coordinates 0, −1 and 1; further variables repeat the pattern.
fn axis_point(index: usize, dimension: usize) -> Vec<Expr> {
    (0..dimension)
        .map(|place| Expr::number([0, -1, 1][index / 3usize.pow(place as u32 % 5) % 3]))
        .collect()
}

/// A fixed xorshift sequence, so that every run tries the same points.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 32) as usize % bound
    }

    fn plain_value(&mut self) -> Expr {
        const RATIOS: [(i32, i32); 12] = [
            (0, 1),
            (1, 1),
            (2, 1),
            (1, 2),
            (3, 1),
            (1, 3),
            (4, 1),
            (3, 2),
            (7, 1),
            (1, 10),
            (100, 1),
            (1, 1000),
        ];
        let ratio = Expr::number(RATIOS[self.below(RATIOS.len())]) * [1, -1][self.below(2)];
        if self.below(5) == 0 {
            ratio * Expr::pi()
        } else {
            ratio
        }
    }
}
