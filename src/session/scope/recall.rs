//! `ans`: a result as it was found where that is right, and worked out again elsewhere.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::binder::{Usage, mentions};
use super::rules::Stance;
use super::{Evaluator, Frame};
use crate::expr::{Condition, Expr, Limit, Stop};
use crate::session::results::{Finding, Recall, Results};
use crate::session::{Error, ErrorKind, Misuse, query};
use crate::syntax::Span;

/// The assumptions on which the work so far depends.
#[derive(Default)]
pub(super) struct Reliance {
    /// Whether it may depend on the session's.
    on_present: bool,
    /// Those of recalled results that have been forgotten since.
    forgotten: Vec<Condition>,
}

impl Reliance {
    pub(super) fn include_present(&mut self) {
        self.on_present = true;
    }
}

impl Evaluator<'_> {
    /// Conditions under which everything lowered so far is what the statement means.
    pub(in crate::session) fn relied_on(&self) -> Arc<[Condition]> {
        let present = match self.reliance.on_present {
            true => self.session.assumptions.clone(),
            false => Arc::default(),
        };
        if self.reliance.forgotten.is_empty() {
            return present;
        }
        let together = present.iter().chain(&self.reliance.forgotten).cloned();
        Condition::all(together).conjuncts().into()
    }

    /// For a constant that was defined by the assumptions, and so keeps its meaning without them.
    pub(in crate::session) fn rely_on_nothing(&mut self) {
        self.reliance = Reliance::default();
    }

    pub(super) fn finding(&self, recall: Recall, span: Span) -> Result<Arc<Finding>, Error> {
        Ok(match &self.frame.function {
            None => self.session.results.get(recall, span)?,
            Some(function) => match function.results.get(&recall) {
                Some(captured) => captured.clone(),
                None => Results::default().get(recall, span)?,
            },
        })
    }

    pub(super) fn recall(&mut self, recall: Recall, span: Span) -> Result<Expr, Error> {
        let finding = self.finding(recall, span)?;
        if finding.solved.is_some() {
            return Err(Misuse::SolutionsAsValue.at(span));
        }
        let value = self.meaning(&finding, span)?;
        self.with_parameters(value)
    }

    /// What an earlier result stands for at this place.
    pub(in crate::session) fn meaning(
        &mut self,
        finding: &Finding,
        span: Span,
    ) -> Result<Expr, Error> {
        let is_credible = finding.trusted.is_empty() || self.stance == Stance::Trusting;
        let as_found = |scope: &Self| {
            let trusted = finding.trusted.iter().cloned();
            scope.uses.trusted.borrow_mut().extend(trusted);
            finding.value.clone()
        };
        if is_credible && (finding.assumed.is_empty() || self.adopt(&finding.assumed)) {
            return Ok(as_found(self));
        }
        match self.afresh(finding) {
            // Only the assumptions end the recursion, so the definition has to carry them.
            Err(error)
                if is_credible
                    && self.setting.usage == Usage::Stored
                    && error.kind() == ErrorKind::Limit(Limit::Recursion) =>
            {
                let assumed = Condition::all(finding.assumed.iter().cloned());
                Ok(as_found(self).only_where(assumed))
            }
            outcome => outcome.map_err(|error| error.called_from("ans", span)),
        }
    }

    /// Whether a result found under `assumed` serves here as it is. If so, notes the reliance.
    fn adopt(&mut self, assumed: &[Condition]) -> bool {
        let Usage::Pointwise(substituted) = &self.setting.usage else {
            return false;
        };
        let in_force = &self.setting.assumptions;
        let known: FxHashSet<_> = in_force.iter().flat_map(Condition::conjuncts).collect();
        let constrained: FxHashSet<_> = (in_force.iter().flat_map(Condition::sides))
            .flat_map(Expr::variables)
            .collect();
        let assumed = assumed.iter().flat_map(Condition::conjuncts);
        let (kept, lapsed): (Vec<_>, Vec<_>) = assumed.partition(|part| known.contains(part));
        // After `forget()` a result still reads as it was printed, until its variables are moved.
        let is_moved = |name: &str| substituted.contains(name) || constrained.contains(name);
        if lapsed.iter().any(|part| mentions(part, &is_moved)) {
            return false;
        }
        self.reliance.on_present |= !kept.is_empty();
        self.reliance.forgotten.extend(lapsed.into_iter().cloned());
        true
    }

    /// Carries out the statement of a result again, under the assumptions of this place.
    fn afresh(&mut self, finding: &Finding) -> Result<Expr, Error> {
        let statement = (finding.statement.as_ref()).ok_or(Stop::Limit(Limit::Recursion))?;
        let key = (Arc::as_ptr(statement), Vec::new());
        if let Some(known) = self.setting.calls.get(&key) {
            return Ok(known.clone());
        }
        let frame = Frame {
            function: Some(statement.clone()),
            ..Frame::default()
        };
        let value = self.in_frame(frame, |scope| query::exact_value(scope, &statement.body))?;
        self.setting.calls.insert(key, value.clone());
        Ok(value)
    }
}
