//! Calls of the user's functions, and the branches that end a recursion.

use std::sync::Arc;

use super::binder::Reach;
use super::{Evaluator, Frame, where_defined};
use crate::caps;
use crate::expr::{Condition, Expr, Limit, Stop};
use crate::session::definition::Closure;
use crate::session::{Error, ErrorKind};
use crate::syntax::{Call, Scope, Tree};

/// What a recursive function knows inside a branch whose condition stays open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branches {
    /// Nothing more, so that every branch shares the calls already made.
    Shared,
    /// That the branch is taken. This ends more recursions, but can take exponential time.
    Followed,
}

impl Evaluator<'_> {
    pub(super) fn apply(&mut self, function: Arc<Closure>, call: &Call) -> Result<Expr, Error> {
        let count = function.parameters.len();
        let trees = call.expect(count..=count)?;
        let arguments = self.as_arguments(&function, |scope| scope.values(trees))?;
        let key = (Arc::as_ptr(&function), arguments);
        if let Some(known) = self.setting.calls.get(&key) {
            return Ok(known.clone());
        }
        if self.frame.depth >= self.budget.limits().recursion {
            return Err(Stop::Limit(Limit::Recursion).into());
        }
        let excursions = self.excursions.made;
        let value = match function.recursive && self.branches.is_none() {
            true => self.recursion(&function, &key.1),
            false => self.body(&function, &key.1),
        };
        let value = value.map_err(|error| error.called_from(&function.name, call.span))?;
        let value = match self.excursions.made == excursions {
            true => where_defined(&key.1, value),
            false => self.where_complex(&key.1, value, call.span)?,
        };
        self.setting.calls.insert(key, value.clone());
        Ok(value)
    }

    /// Runs `job` on a call's arguments, which end up inside whatever the function binds.
    pub(super) fn as_arguments<T>(
        &mut self,
        function: &Closure,
        job: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let anywhere = |name: &String| (name.clone(), Reach::Anywhere);
        match Vec::from_iter(function.binds.iter().map(anywhere)) {
            bound if bound.is_empty() => job(self),
            bound => self.with_bound(&bound, job),
        }
    }

    fn body(&mut self, function: &Arc<Closure>, arguments: &[Expr]) -> Result<Expr, Error> {
        let parameters = function.parameters.iter().cloned();
        let frame = Frame {
            function: Some(function.clone()),
            bindings: parameters.zip(arguments.iter().cloned()).collect(),
            depth: self.frame.depth + 1,
            ..Frame::default()
        };
        self.in_frame(frame, |scope| scope.value(&function.body))
    }

    /// The outermost call of a recursive function.
    fn recursion(&mut self, function: &Arc<Closure>, arguments: &[Expr]) -> Result<Expr, Error> {
        // No branch of a recursion holds for an undefined argument, so it might never end.
        for constant in arguments
            .iter()
            .filter(|it| it.is_constant() && !it.is_total())
        {
            if self.engine().tidy(constant)?.expr.is_undefined() {
                return Ok(constant.clone());
            }
        }
        let budget = self.budget;
        let mut attempt = |branches| {
            self.branches = Some(branches);
            let value = self.body(function, arguments);
            self.branches = None;
            value
        };
        match attempt(Branches::Shared) {
            Err(endless) if endless.kind() == ErrorKind::Limit(Limit::Recursion) => budget
                .ration(caps::FOLLOWED_RECURSION_STEPS, || {
                    attempt(Branches::Followed)
                })
                .map_err(|error| match error.kind() {
                    ErrorKind::Limit(Limit::Steps) => endless,
                    _ => error,
                }),
            outcome => outcome,
        }
    }

    /// A branch in the body of a recursive function, unless it is proved never to be taken.
    pub(super) fn settled_branch(
        &mut self,
        earlier: &[(Expr, Condition)],
        value: &Tree,
        condition: &Tree,
    ) -> Result<Option<(Expr, Condition)>, Error> {
        let untaken = earlier.iter().map(|(_, condition)| condition.negation());
        self.along(untaken, |scope| {
            let written = scope.condition(condition)?;
            let settled = scope.decide(&written)?;
            if scope.budget.is_exhausted() {
                scope.budget.check()?;
                return Err(Stop::Limit(Limit::Steps).into());
            } else if settled.is_false() {
                return Ok(None);
            }
            let value = scope.along([settled.clone()], |scope| scope.value(value))?;
            Ok(Some((value, settled)))
        })
    }

    /// Runs `job` at a place that is reached only where `path` holds.
    fn along<T>(
        &mut self,
        path: impl IntoIterator<Item = Condition>,
        job: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if self.branches != Some(Branches::Followed) {
            return job(self);
        }
        let path = path.into_iter().filter(|condition| !condition.is_true());
        let assumptions = self.setting.assumptions.iter().cloned().chain(path);
        self.in_setting(assumptions.collect(), self.setting.usage.clone(), job)
    }
}
