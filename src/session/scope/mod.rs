//! The meaning of names and calls inside one statement.

mod strict;
mod variables;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use strict::needing;

use super::command::{Choice, Command};
use super::definition::{Closure, Definition, Recall};
use super::{Error, Misuse, Session};
use crate::expr::{Budget, Cause, Condition, Expr, Limit, Meter, Stop};
use crate::rewrite::{Engine, Form, Simplified};
use crate::syntax::{Builtin, Call, Name, Problem, Scope, Span, Tree, closest};

pub(super) struct Evaluator<'a> {
    session: &'a Session,
    budget: &'a Budget,
    meter: Meter<'a>,
    /// Those that apply at this place in the statement.
    assumptions: Vec<Condition>,
    frame: Frame,
    /// Calls already made under these assumptions, so that a double recursion stays linear.
    calls: FxHashMap<(*const Closure, Vec<Expr>), Expr>,
    stand_ins: usize,
    /// Why an inner `simplify` gave `undefined`.
    pub(super) cause: Option<Cause>,
    pub(super) cut_short: Option<Limit>,
}

#[derive(Default)]
struct Frame {
    function: Option<Arc<Closure>>,
    /// The parameters, and the variables of the enclosing `diff` and `subs`.
    bindings: FxHashMap<String, Expr>,
    depth: u32,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(session: &'a Session, assumptions: &[Condition], budget: &'a Budget) -> Self {
        Self {
            session,
            budget,
            meter: Meter::new(budget),
            assumptions: assumptions.to_vec(),
            frame: Frame::default(),
            calls: FxHashMap::default(),
            stand_ins: 0,
            cause: None,
            cut_short: None,
        }
    }

    pub(super) fn engine(&self) -> Engine<'_> {
        self.session.engine(&self.assumptions, self.budget)
    }

    /// A value that is about to be worked on or stored.
    pub(super) fn whole(&mut self, tree: &Tree) -> Result<Expr, Error> {
        let value = self.value(tree)?;
        admit_whole(&value, self.budget)?;
        Ok(value)
    }

    /// Keeps what a simplification reports on the side, and returns its result.
    pub(super) fn note(&mut self, simplified: Simplified) -> Expr {
        self.cause = self.cause.take().or(simplified.cause);
        self.cut_short = self.cut_short.or(simplified.cut_short);
        simplified.expr
    }

    fn definition(&self, name: &str) -> Option<Definition> {
        match &self.frame.function {
            Some(function) if function.name == name => Some(Definition::Function(function.clone())),
            Some(function) => function.captured.get(name).cloned(),
            None => self.session.definitions.get(name).cloned(),
        }
    }

    /// A stored value in a function's body depends on the parameters that it mentions:
    /// after `a := x^2; f(x) := a`, `f(3)` is 9.
    fn with_parameters(&self, stored: Expr) -> Result<Expr, Error> {
        if self.frame.function.is_none() || stored.is_constant() {
            return Ok(stored);
        }
        let bound = |name| Some((name, self.frame.bindings.get(name)?.clone()));
        let values: Vec<_> = stored.variables().into_iter().filter_map(bound).collect();
        Ok(stored.substitute(&values, self.budget)?)
    }

    fn recall(&self, recall: Recall, span: Span) -> Result<Expr, Error> {
        let captured = self
            .frame
            .function
            .as_ref()
            .and_then(|f| f.results.get(&recall));
        match captured {
            Some(result) => self.with_parameters(result.clone()),
            None => self.session.results.get(recall, span),
        }
    }

    fn apply(&mut self, function: Arc<Closure>, call: &Call) -> Result<Expr, Error> {
        let count = function.parameters.len();
        let key = (
            Arc::as_ptr(&function),
            self.values(call.expect(count..=count)?)?,
        );
        if let Some(known) = self.calls.get(&key) {
            return Ok(known.clone());
        }
        if self.frame.depth >= self.budget.limits().recursion {
            return Err(Stop::Limit(Limit::Recursion).into());
        }
        let inner = Frame {
            function: Some(function.clone()),
            bindings: function
                .parameters
                .iter()
                .cloned()
                .zip(key.1.clone())
                .collect(),
            depth: self.frame.depth + 1,
        };
        let outer = std::mem::replace(&mut self.frame, inner);
        let value = self.value(&function.body);
        self.frame = outer;
        let value = value.map_err(|error| error.called_from(&function.name, call.span))?;
        let value = needing(&key.1, value);
        self.calls.insert(key, value.clone());
        Ok(value)
    }

    fn command(&mut self, command: Command, call: &Call) -> Result<Expr, Error> {
        let arguments = &call.arguments;
        match command {
            Command::Simplify => {
                let expr = self.whole(&arguments[0])?;
                let simplified = self.engine().simplify(&expr)?;
                Ok(self.note(simplified))
            }
            Command::Rewrite => {
                let (expr, form) = (self.whole(&arguments[0])?, Form::read(&arguments[1])?);
                Ok(self.engine().rewrite(&expr, form)?)
            }
            Command::Diff => self.diff(&arguments[0], &arguments[1..]),
            Command::Subs => self.subs(&arguments[0], &arguments[1..]),
            _ => Err(Misuse::Nested(call.name.text.clone()).at(call.name.span)),
        }
    }
}

impl<'a> Scope<'a> for Evaluator<'a> {
    type Error = Error;

    fn meter(&mut self) -> &mut Meter<'a> {
        &mut self.meter
    }

    fn lookup(&mut self, name: &str, span: Span) -> Result<Expr, Error> {
        if let Some(value) = self.frame.bindings.get(name) {
            return Ok(value.clone());
        }
        match self.definition(name) {
            Some(Definition::Value(value)) => self.with_parameters(value),
            Some(_) => Err(Problem::Uncalled(name.to_owned()).at(span).into()),
            None if name == "ans" => self.recall(Recall::LAST, span),
            None => Ok(Expr::symbol(name)),
        }
    }

    fn invoke(&mut self, call: &Call) -> Result<Expr, Error> {
        if let Some(command) = Command::of(call)? {
            return self.command(command, call);
        }
        match self.definition(&call.name.text) {
            Some(Definition::Function(function)) => self.apply(function, call),
            Some(Definition::Host(function)) => {
                let arguments = self.values(call.expect(function.arity.clone())?)?;
                Ok(needing(&arguments, (function.expand)(&arguments)))
            }
            None if call.name.text == "ans" => self.recall(Recall::of(call)?, call.span),
            _ => Err(self.session.not_callable(&call.name)),
        }
    }

    fn settle(&mut self, condition: Condition) -> Result<Condition, Error> {
        if !self.frame.function.as_ref().is_some_and(|f| f.recursive) {
            return Ok(condition);
        }
        let settled = self.engine().simplify_condition(&condition)?;
        if self.budget.is_exhausted() {
            self.budget.check()?;
            return Err(Stop::Limit(Limit::Steps).into());
        }
        Ok(settled)
    }
}

impl Session {
    /// The error for calling a name that is no function.
    pub(super) fn not_callable(&self, Name { text, span }: &Name) -> Error {
        let is_value = |definition: &Definition| matches!(definition, Definition::Value(_));
        if self.definitions.get(text).is_some_and(is_value) || text == "pi" || text == "e" {
            return Misuse::NotAFunction(text.clone()).at(*span);
        }
        let defined = self
            .definitions
            .iter()
            .filter(|(_, definition)| !is_value(definition));
        let known = Builtin::names().chain(Command::names());
        let similar = closest(text, known.chain(defined.map(|(name, _)| name.as_str())));
        let name = text.clone();
        Problem::UnknownFunction { name, similar }.at(*span).into()
    }
}

/// Checks the limits on one whole expression. Counting shared parts once takes a walk, so this is
/// not done for every node.
pub(super) fn admit_whole(expr: &Expr, budget: &Budget) -> Result<(), Stop> {
    let most = budget.limits().nodes;
    if expr.tree_size() > most as u64 && expr.subexpressions().len() > most {
        return Err(Stop::Limit(Limit::Nodes));
    }
    budget.admit(expr)
}
