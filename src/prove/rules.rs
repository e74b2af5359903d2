//! Testing a host's rule.

use super::{Claim, Counterexample, Problem};
use crate::expr::Budget;
use crate::rewrite::{Engine, Rule};

impl Rule {
    /// Tries the rule on the axes, the cut, the origin and several hundred other points.
    ///
    /// Passing is evidence, not proof.
    ///
    /// # Errors
    ///
    /// A point at which the rule is proved to change the value or to lose it.
    pub fn check(&self) -> Result<(), Counterexample> {
        let budget = Budget::default();
        let engine = Engine {
            assumptions: &[],
            rules: &[],
            budget: &budget,
        };
        let (pattern, replacement, guard) = self.parts();
        let found = engine.in_scope(|scope| {
            let applies = [pattern.domain(), guard.clone()];
            Problem::new(Claim::Same(pattern, replacement), &applies, scope).search()
        });
        found.ok().flatten().map_or(Ok(()), Err)
    }
}
