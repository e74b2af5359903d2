//! The points at which counterexamples are sought: the axes, and the edges of domains.

use rustc_hash::FxHashSet;

use crate::caps;
use crate::expr::{Condition, Expr, Function, Kind, Logic};
use crate::rewrite::Scope;

/// A value for a variable, in terms of others, at which something changes.
pub(super) struct Landmark {
    variable: usize,
    value: Expr,
    /// Whether the assumptions demand it.
    demanded: bool,
}

impl Scope<'_> {
    /// Solves everything that marks an edge, a pole, a kink or a cut for each of its variables.
    pub(super) fn landmarks(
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
                Kind::Call(Function::MIN | Function::MAX, arguments) => {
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
    pub(super) fn scattered_point(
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

/// Counts through the points with coordinates 0, −1 and 1; further variables repeat the pattern.
pub(super) fn axis_point(index: usize, dimension: usize) -> Vec<Expr> {
    (0..dimension)
        .map(|place| Expr::number([0, -1, 1][index / 3usize.pow(place as u32 % 5) % 3]))
        .collect()
}

/// A fixed xorshift sequence, so that every run tries the same points.
pub(super) struct Random(u64);

impl Default for Random {
    fn default() -> Self {
        Self(0x9e37_79b9_7f4a_7c15)
    }
}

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
