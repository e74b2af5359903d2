//! A condition under which a false rule would be true.
//!
//! Conditions are guessed from the shape of the rule, the weakest first. Each counterexample strikes
//! out the guesses that it meets, and only a guess under which the rule is proved is offered.

use rustc_hash::FxHashSet;

use super::{Counterexample, Verdict};
use crate::caps;
use crate::expr::{Condition, Expr, Kind, Relation, Stop};
use crate::rewrite::{Engine, Rule};

impl Engine<'_> {
    /// What to add to the guard of a rule that fails at `example`.
    pub(crate) fn repair(
        &self,
        rule: &Rule,
        example: &Counterexample,
    ) -> Result<Option<Condition>, Stop> {
        let (pattern, replacement, guard) = rule.parts();
        let claim = Condition::compare(pattern.clone(), Relation::Equal, replacement.clone());
        let simple = self.guesses(pattern, replacement)?;
        let pairs = (0..simple.len()).flat_map(|i| (0..i).map(move |j| (j, i)));
        let pairs = pairs.map(|(j, i)| simple[j].clone().and(simple[i].clone()));
        let (mut examples, mut proofs) = (vec![example.clone()], 0);
        self.budget.ration(caps::REPAIR_STEPS, || {
            for guess in simple.iter().cloned().chain(pairs) {
                if self.budget.is_exhausted() || proofs == caps::REPAIR_PROOFS {
                    break;
                } else if !self.excludes(&guess, &examples)? {
                    continue;
                }
                let assumptions = &[guard.clone(), guess.clone()];
                let engine = Engine {
                    assumptions,
                    ..*self
                };
                // A rule that could never fire is no repair.
                if engine.implies(&pattern.domain().negation())?
                    || self.contradicts(&Condition::all(assumptions.clone()))?
                {
                    continue;
                }
                proofs += 1;
                match (self.budget).ration(caps::REPAIR_PROOF_STEPS, || engine.prove(&claim))? {
                    Verdict::True => return Ok(Some(guess)),
                    Verdict::False(example) => examples.push(example),
                    Verdict::Undecided(_) => {}
                }
            }
            Ok(None)
        })
    }

    /// Whether the guess is false at each of the points.
    fn excludes(&self, guess: &Condition, examples: &[Counterexample]) -> Result<bool, Stop> {
        self.in_scope(|scope| {
            examples.iter().rev().all(|example| {
                let point = example.point.iter();
                let point = Vec::from_iter(point.map(|(name, it)| (name.as_str(), it.clone())));
                let there = Expr::number(1).only_where(guess.clone());
                (self.budget.spend(there.tree_size()))
                    .and_then(|()| there.substitute(&point, self.budget).ok())
                    .is_some_and(|there| scope.simplify(&there).is_err())
            })
        })
    }

    fn guesses(&self, pattern: &Expr, replacement: &Expr) -> Result<Vec<Condition>, Stop> {
        use Relation::{Greater, GreaterEqual, Less, LessEqual, NotEqual};
        let domains = [pattern.domain(), replacement.domain()];
        let mut guesses = Vec::new();
        for domain in domains.iter().chain([&Condition::all(domains.clone())]) {
            guesses.push(self.simplify_condition(domain)?);
        }
        let variables = Vec::from_iter(pattern.variables().into_iter().map(Expr::symbol));
        let mut subjects = variables.clone();
        for part in [pattern, replacement]
            .into_iter()
            .flat_map(Expr::subexpressions)
        {
            match part.kind() {
                Kind::Call(_, arguments) => subjects.extend(arguments.iter().cloned()),
                Kind::Power(base, _) => subjects.push(base.clone()),
                _ => {}
            }
        }
        let mut seen = FxHashSet::default();
        subjects.retain(|it| !it.is_constant() && seen.insert(it.clone()));
        subjects.truncate(caps::REPAIR_SUBJECTS);
        for part in pattern.subexpressions() {
            if let Some((_, [y, x])) = part.as_call().filter(|(it, _)| it.is_atan2()) {
                let off_the_cut = NotEqual.zero(y).or(Greater.zero(x));
                guesses.push(self.simplify_condition(&off_the_cut)?);
            }
        }
        for relation in [NotEqual, GreaterEqual, Greater, LessEqual, Less] {
            guesses.extend(subjects.iter().map(|it| relation.zero(it)));
        }
        // The ranges of the inverse functions, and of their arguments.
        let (zero, one, pi) = (Expr::number(0), Expr::number(1), Expr::pi());
        let ranges = [
            (-&pi, Less, LessEqual, pi.clone()),
            (-&pi, Less, Less, pi.clone()),
            (&pi / -2, LessEqual, LessEqual, &pi / 2),
            (&pi / -2, Less, Less, &pi / 2),
            (zero.clone(), LessEqual, LessEqual, pi.clone()),
            (-&one, LessEqual, LessEqual, one.clone()),
            (-&one, Less, Less, one.clone()),
            (zero, LessEqual, Less, one),
        ];
        for (low, above, below, high) in ranges {
            guesses.extend(variables.iter().take(caps::REPAIR_SUBJECTS).map(|it| {
                let from = Condition::compare(low.clone(), above, it.clone());
                from.and(Condition::compare(it.clone(), below, high.clone()))
            }));
        }
        guesses.extend(
            variables
                .iter()
                .take(caps::REPAIR_SUBJECTS)
                .map(Condition::integer),
        );
        let mut seen = FxHashSet::default();
        guesses.retain(|it| it.as_bool().is_none() && seen.insert(it.clone()));
        Ok(guesses)
    }
}
