//! The statement `rule`, and the session's rules for a host.

use std::sync::Arc;

use super::scope::Evaluator;
use super::{Error, Help, Misuse, Session};
use crate::expr::{Budget, Condition, Expr, Limit, Stop};
use crate::prove::{Counterexample, Doubt, Verdict};
use crate::rewrite::{Named, Rule, RuleError, Simplified, Standing};
use crate::syntax::{Admission, Span, WrittenRule};

/// Why a rule is not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Refusal {
    #[error(transparent)]
    Malformed(RuleError),
    #[error(
        "the rule is false: {example}{}",
        repair.as_ref().map(|it| format!("; it holds when {it}")).unwrap_or_default()
    )]
    False {
        example: Counterexample,
        /// The whole guard, repaired.
        repair: Option<Condition>,
    },
    #[error("the rule is not proved: {0}")]
    Undecided(Doubt),
}

impl Refusal {
    pub(super) fn hint(&self) -> Option<String> {
        match self {
            Self::False { repair, .. } => Some(format!("end it with `when {}`", repair.as_ref()?)),
            Self::Undecided(_) => Some(
                "`trusted rule ...` admits it without a proof, and marks what rests on it".into(),
            ),
            Self::Malformed(_) => None,
        }
    }
}

/// Carries out `rule`.
pub(super) fn state(
    session: &mut Session,
    written: &WrittenRule,
    budget: &Budget,
) -> Result<(), Error> {
    let (pattern, replacement, guard) = Evaluator::defining(session, budget).rule_parts(written)?;
    let malformed = |span| move |error| Misuse::Rule(Refusal::Malformed(error)).at(span);
    let sides = written.pattern.span.to(written.replacement.span);
    let condition = written.guard.as_ref().map_or(sides, |guard| guard.span);
    if session.engine(&[], budget).contradicts(&guard)? {
        return Err(Misuse::Impossible.at(condition));
    }
    let rule = Rule::new(&written.name.text, pattern, replacement).map_err(malformed(sides))?;
    let rule = rule.when(guard).map_err(malformed(condition))?;
    session.admit(rule, written.admission, sides, budget)
}

impl Session {
    /// Proves a rule and adds it, as the statement `rule` does. It replaces any of the same name.
    ///
    /// # Errors
    ///
    /// If it is false or undecided. See [`Error::counterexample`] and [`Error::repair`].
    pub fn add_rule(&mut self, rule: Rule) -> Result<(), Error> {
        let (pattern, replacement, guard) = rule.parts();
        let budget = self.start(guard.sides().into_iter().chain([pattern, replacement]))?;
        self.admit(rule, Admission::Proof, Span::default(), &budget)
    }

    /// The rules that were stated, added or registered, in the order in which they are tried.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The expression after just the rules of these names, built-in ones included, as the
    /// statement `apply` gives it.
    ///
    /// # Errors
    ///
    /// If no rule has one of the names, or the rules loop.
    pub fn apply(&self, expr: &Expr, rules: &[&str]) -> Result<Simplified, Error> {
        let names = Vec::from_iter(rules.iter().map(|it| ((*it).to_owned(), Span::default())));
        self.value_of([expr], |scope| scope.apply_rules(expr, &names))
    }

    fn admit(
        &mut self,
        rule: Rule,
        admission: Admission,
        span: Span,
        budget: &Budget,
    ) -> Result<(), Error> {
        let engine = self.engine(&[], budget);
        let standing = match (engine.prove_rule(&rule)?, admission) {
            (Verdict::True, _) => Standing::Proved,
            (Verdict::Undecided(_), Admission::Trust) => Standing::Trusted,
            (Verdict::Undecided(doubt), Admission::Proof) => {
                return Err(Misuse::Rule(Refusal::Undecided(doubt)).at(span));
            }
            (Verdict::False(example), _) => {
                // Running out of time for a repair takes nothing from the refutation.
                let added = match engine.repair(&rule, &example) {
                    Err(Stop::Limit(Limit::Time)) => None,
                    added => added?,
                };
                let repair = added.map(|added| rule.parts().2.clone().and(added));
                return Err(Misuse::Rule(Refusal::False { example, repair }).at(span));
            }
        };
        let place = (self.rules.iter()).position(|old| old.is_called(rule.name()));
        self.forget_rule(rule.name());
        let rules = Arc::make_mut(&mut self.rules);
        rules.insert(place.unwrap_or(rules.len()), rule.with_standing(standing));
        Ok(())
    }

    pub(super) fn has_rule(&self, name: &str) -> bool {
        self.rules.iter().any(|rule| rule.is_called(name))
    }

    pub(super) fn forget_rule(&mut self, name: &str) {
        Arc::make_mut(&mut self.rules).retain(|rule| !rule.is_called(name));
    }

    /// The names that `apply` takes.
    pub(super) fn rule_names(&self) -> impl Iterator<Item = &str> {
        (self.rules.iter().map(Rule::name)).chain(Named::built_in_names())
    }

    pub(super) fn help_on_rule(&self, name: &str) -> Option<Help> {
        let named = Named::find(name, &self.rules)?;
        let statements = Vec::from_iter(named.patterns().map(Rule::to_string));
        let text = match self.has_rule(name) {
            false => "A built-in rule, which `apply` can name.",
            true if named.patterns().all(Rule::is_proved) => "A rule of this session, proved.",
            true => "A rule of this session, taken on trust. No proof or digit rests on it.",
        };
        Some(Help {
            usage: match statements.is_empty() {
                true => format!("apply(expr, {name})"),
                false => statements.join("\n"),
            },
            text: text.to_owned(),
            examples: Vec::new(),
        })
    }
}
