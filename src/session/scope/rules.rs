//! Rules inside one statement: which may be used, and which were.
//!
//! A proof, a digit, a limit or a solution must not rest on a rule without a proof. A statement
//! that makes one calls `distrust_rules`. From then on no such rule fires, and a value that one made
//! earlier is worked out again from the statement that made it.

use std::collections::BTreeSet;

use super::Evaluator;
use crate::expr::{Condition, Expr};
use crate::rewrite::{Named, Uses};
use crate::session::{Error, Misuse, Reply};
use crate::syntax::{self, Call, Scope, Span, Tree, WrittenRule, closest};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Stance {
    #[default]
    Trusting,
    Distrusting,
}

impl Evaluator<'_> {
    /// From here on nothing rests on a rule that has no proof.
    pub(in crate::session) fn distrust_rules(&mut self) {
        (self.rules, self.stance) = (&[], Stance::Distrusting);
    }

    /// Runs a whole statement. If it came to distrust rules after it had used one, as when an
    /// argument ends up inside a `limit`, it runs again.
    pub(in crate::session) fn consistently<T>(
        &mut self,
        job: impl Fn(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let outcome = job(self);
        if self.stance == Stance::Trusting || self.trusted().is_empty() {
            return outcome;
        }
        (self.uses, self.cause) = (Uses::default(), None);
        self.setting.calls.clear();
        job(self)
    }

    /// The rules without a proof on which the work so far rests.
    pub(in crate::session) fn trusted(&self) -> BTreeSet<String> {
        self.uses.trusted.borrow().clone()
    }

    /// Says in a reply which rules it took.
    pub(in crate::session) fn credit_rules(&self, reply: &mut Reply) {
        reply.rules = self.uses.fired.borrow().iter().cloned().collect();
        reply.trusted = self.trusted().into_iter().collect();
    }

    /// The pattern, the replacement and the guard. A name in the pattern is a variable, whatever it
    /// means outside.
    pub(in crate::session) fn rule_parts(
        &mut self,
        rule: &WrittenRule,
    ) -> Result<(Expr, Expr, Condition), Error> {
        self.distrust_rules();
        for name in rule.pattern.descendants().filter_map(Tree::as_name) {
            if self.defines(name) && !syntax::is_reserved(name) {
                (self.frame.bindings).insert(name.to_owned(), Expr::symbol(name));
            }
        }
        let (pattern, replacement) = (self.whole(&rule.pattern)?, self.whole(&rule.replacement)?);
        let guard = rule.guard.as_ref().map(|guard| self.condition(guard));
        Ok((
            pattern,
            replacement,
            guard.transpose()?.unwrap_or_else(Condition::always),
        ))
    }

    pub(super) fn written_apply(&mut self, call: &Call) -> Result<Expr, Error> {
        let name = |tree: &Tree| match tree.as_rule_name() {
            Some(name) => Ok((name, tree.span)),
            None => Err(Misuse::NotARuleName.at(tree.span)),
        };
        let names: Result<Vec<_>, _> = call.arguments[1..].iter().map(name).collect();
        let expr = self.whole(&call.arguments[0])?;
        self.apply_rules(&expr, &names?)
    }

    pub(in crate::session) fn apply_rules(
        &mut self,
        expr: &Expr,
        names: &[(String, Span)],
    ) -> Result<Expr, Error> {
        // Like every other name in a function's body, a rule's means what it did at the definition.
        let function = self.frame.function.clone();
        let rules = function
            .as_ref()
            .map_or(&self.session.rules, |it| &it.rules);
        let mut named = Vec::new();
        for (name, span) in names {
            let mut found = Named::find(name, rules).ok_or_else(|| {
                let others = self.session.rule_names().filter(|known| known != name);
                let (name, similar) = (name.clone(), closest(name, others));
                Misuse::UnknownRule { name, similar }.at(*span)
            })?;
            if self.stance == Stance::Distrusting {
                found.keep_proved();
            }
            named.push(found);
        }
        let span = names.iter().map(|(_, span)| *span).reduce(Span::to);
        let applied = (self.rewriter().apply(expr, &named, &self.uses)?)
            .map_err(|endless| Misuse::Endless(endless).at(span.unwrap_or_default()))?;
        // No rule fits what has no value, but the answer is `undefined` all the same.
        if !applied.is_total() && self.rewriter().tidy(&applied)?.expr.is_undefined() {
            return Ok(self.tidy(&applied)?);
        }
        Ok(self.derived(expr, applied))
    }
}
