//! Solutions that differ only in their conditions, or that a more general one already gives.

use super::Family;
use crate::caps;
use crate::expr::{Condition, Expr};
use crate::solve::shape::{Combination, mentions, ratio};
use crate::solve::{Outcome, Solver};

impl Solver<'_, '_> {
    /// Folds each conditional family into an earlier one whose formulas serve for it too.
    pub(super) fn without_overlap(&self, families: Vec<Family>) -> Outcome<Vec<Family>> {
        let (mut kept, budget) = (Vec::<Family>::new(), self.base.context.budget);
        let is_short = families.len() <= caps::COMPARED_SOLUTIONS;
        for family in families {
            self.spend()?;
            let absorb = |general: &mut Family| {
                let joint =
                    budget.ration(caps::SOLUTION_STEPS / 4, || self.joint(general, &family));
                joint
                    .map(|condition| general.condition = condition)
                    .is_some()
            };
            if !is_short || !kept.iter_mut().any(absorb) {
                kept.push(family);
            }
        }
        Ok(kept)
    }

    /// The condition under which the values of `general` give the members of both.
    fn joint(&self, general: &Family, special: &Family) -> Option<Condition> {
        let integers = self.integers_in(general.parts().into_iter().chain(special.parts()));
        let conditions = [&general.condition, &special.condition];
        if conditions[0] == conditions[1] || conditions.iter().any(|it| mentions(it, &integers)) {
            return None;
        }
        // The two must step alike, each value by an integer of its own.
        let (own, other) = (
            self.integers_in(&general.values),
            self.integers_in(&special.values),
        );
        let scope = self
            .aware(self.base, special.parts())
            .supposing(&special.condition);
        let mut stepping = 0;
        for (a, b) in general.values.iter().zip(&special.values) {
            let (a, b) = (Combination::of(a, &own), Combination::of(b, &other));
            let gap = || {
                scope
                    .context
                    .is_defined(&a.rest)
                    .then(|| scope.value(&(&a.rest - &b.rest)))
            };
            let is_met = match (&a.terms[..], &b.terms[..]) {
                ([], []) => gap()?.is(0),
                ([(step, n)], [(same, m)])
                    if step == same && own.contains(n) && other.contains(m) =>
                {
                    stepping += 1;
                    ratio(&gap()?, step)?.is_integer()
                }
                _ => false,
            };
            is_met.then_some(())?;
        }
        if (own.len(), other.len()) != (stepping, stepping) {
            return None;
        } else if scope.context.holds(&general.condition) {
            return Some(general.condition.clone());
        }
        let either = self.settled(self.base, &Condition::any(conditions.map(Clone::clone)));
        let size = |it: &Condition| it.sides().into_iter().map(Expr::tree_size).sum::<u64>();
        (size(&either) < size(conditions[0]) + size(conditions[1])).then_some(either)
    }
}
