//! Proving and testing a rule.

use super::{Claim, Counterexample, Doubt, Problem, Verdict};
use crate::expr::{Budget, Condition, Relation, Stop};
use crate::rewrite::{Engine, Rule};

impl Engine<'_> {
    /// Whether the sides have the same value and domain under the guard alone.
    pub(crate) fn prove_rule(&self, rule: &Rule) -> Result<Verdict, Stop> {
        let (pattern, replacement, guard) = rule.parts();
        let assumptions = std::slice::from_ref(guard);
        let claim = Condition::compare(pattern.clone(), Relation::Equal, replacement.clone());
        Engine {
            assumptions,
            ..*self
        }
        .prove(&claim)
    }
}

impl Rule {
    /// Whether both sides have the same value and the same domain wherever the guard holds, within
    /// the default [`Limits`](crate::Limits). This is what the statement `rule` demands.
    ///
    /// ```
    /// use argand::{Rule, Verdict};
    ///
    /// let rule = Rule::new("slope", "atan2(y, x)".parse()?, "atan(y/x)".parse()?)?;
    /// assert!(matches!(rule.prove(), Verdict::False(_)));
    /// assert_eq!(rule.when("x > 0".parse()?)?.prove(), Verdict::True);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove(&self) -> Verdict {
        let engine = Engine {
            assumptions: &[],
            rules: &[],
            budget: &Budget::default(),
        };
        engine.prove_rule(self).unwrap_or_else(|stop| {
            Verdict::Undecided(match stop {
                Stop::Limit(limit) => Doubt::Limit(limit),
                Stop::Interrupted => Doubt::NoProof,
            })
        })
    }

    /// Tries the rule on the axes, the cut, the origin and several hundred other points.
    ///
    /// Passing is evidence; [`prove`](Self::prove) gives proof.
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
