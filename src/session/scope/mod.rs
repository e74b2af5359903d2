//! The meaning of names and calls inside one statement.

mod binder;
mod calls;
mod complex;
mod expansions;
mod operations;
mod recall;
mod rules;
mod solving;
mod strict;
mod variables;
mod vectors;

use std::sync::Arc;

pub(super) use binder::Reach;
use binder::Usage;
use calls::Branches;
use complex::Excursions;
pub(super) use complex::Part;
pub(super) use expansions::Passage;
use recall::Reliance;
use rules::Stance;
use rustc_hash::FxHashMap;
pub(super) use solving::Solved;
use strict::where_defined;
pub(super) use vectors::{Measure, Quantity};

use super::command::{Choice, Command};
use super::definition::{Closure, Definition};
use super::results::Recall;
use super::{Error, Misuse, Session};
use crate::expr::{Budget, Cause, Condition, Expr, Limit, Meter, Stop};
use crate::rewrite::{Engine, Form, Rule, Uses};
use crate::syntax::{Call, Name, Problem, Scope, Span, Tree, absolute, callable_names, closest};

pub(super) struct Evaluator<'a> {
    session: &'a Session,
    budget: &'a Budget,
    rules: &'a [Rule],
    stance: Stance,
    uses: Uses,
    meter: Meter<'a>,
    setting: Setting,
    frame: Frame,
    /// How the recursion in progress, if any, treats its branches.
    branches: Option<Branches>,
    reliance: Reliance,
    stand_ins: usize,
    excursions: Excursions,
    /// Why an inner `simplify` gave `undefined`.
    cause: Option<Cause>,
    pub(super) cut_short: Option<Limit>,
    /// Whether a derivative may lack points for want of the steps to show that it exists there.
    pub(super) may_have_gaps: bool,
}

/// The points at which one place in a statement is looked at.
struct Setting {
    /// These hold at all of them.
    assumptions: Vec<Condition>,
    usage: Usage,
    /// Calls already made in this setting, so that a double recursion stays linear.
    calls: FxHashMap<(*const Closure, Vec<Expr>), Expr>,
}

#[derive(Clone, Default)]
struct Frame {
    function: Option<Arc<Closure>>,
    /// The parameters, and the variables of the enclosing `diff` and `subs`.
    bindings: FxHashMap<String, Expr>,
    /// The parameters that are vectors.
    vectors: FxHashMap<String, Vec<Expr>>,
    depth: u32,
}

impl<'a> Evaluator<'a> {
    /// For a statement that is answered under the session's assumptions.
    pub(super) fn new(session: &'a Session, budget: &'a Budget) -> Self {
        let mut scope = Self::defining(session, budget);
        scope.setting.assumptions = session.assumptions.to_vec();
        scope.setting.usage = Usage::Pointwise(Default::default());
        scope
    }

    /// For a definition, which has to stay right after `forget()`.
    pub(super) fn defining(session: &'a Session, budget: &'a Budget) -> Self {
        Self {
            session,
            budget,
            rules: &session.rules,
            stance: Stance::Trusting,
            uses: Uses::default(),
            meter: Meter::new(budget),
            setting: Setting {
                assumptions: Vec::new(),
                usage: Usage::Stored,
                calls: FxHashMap::default(),
            },
            frame: Frame::default(),
            branches: None,
            reliance: Reliance::default(),
            stand_ins: 0,
            excursions: Excursions::default(),
            cause: None,
            cut_short: None,
            may_have_gaps: false,
        }
    }

    /// For final answers. A value that may reach `ans` goes through the operations instead, which
    /// note what it relies on.
    pub(super) fn engine(&self) -> Engine<'_> {
        Engine {
            assumptions: &self.setting.assumptions,
            rules: &[],
            budget: self.budget,
        }
    }

    /// A value that is about to be worked on or stored.
    pub(super) fn whole(&mut self, tree: &Tree) -> Result<Expr, Error> {
        let value = self.value(tree)?;
        admit_whole(&value, self.budget)?;
        Ok(value)
    }

    /// As [`whole`](Self::whole), where a vector will do too.
    pub(super) fn whole_quantity(&mut self, tree: &Tree) -> Result<Quantity, Error> {
        if !self.mentions_vector(tree) {
            return self.whole(tree).map(Quantity::Number);
        }
        let quantity = self.quantity(tree)?;
        quantity
            .parts()
            .iter()
            .try_for_each(|part| admit_whole(part, self.budget))?;
        Ok(quantity)
    }

    fn command_of(&self, call: &Call) -> Result<Option<Command>, Error> {
        match self.definition(&call.name.text) {
            Some(value) if value.is_value() && !Command::is_reserved(&call.name.text) => {
                Command::beside_value(call)
            }
            _ => Command::of(call, self),
        }
    }

    fn in_setting<T>(
        &mut self,
        assumptions: Vec<Condition>,
        usage: Usage,
        job: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if assumptions == self.setting.assumptions && usage == self.setting.usage {
            return job(self);
        }
        let inner = Setting {
            assumptions,
            usage,
            calls: FxHashMap::default(),
        };
        let outer = std::mem::replace(&mut self.setting, inner);
        let result = job(self);
        self.setting = outer;
        result
    }

    fn in_frame<T>(&mut self, frame: Frame, job: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = job(self);
        self.frame = outer;
        result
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

    fn command(&mut self, command: Command, call: &Call) -> Result<Expr, Error> {
        let arguments = &call.arguments;
        if let Some(value) = self.inside_complex(command, call)? {
            return Ok(value);
        }
        match command {
            Command::Complex(part) => self.complex_part(part, call),
            Command::Vector(measure) => self.measure(measure, call)?.number(call.span),
            Command::Simplify => {
                let expr = self.whole(&arguments[0])?;
                Ok(self.simplify(&expr)?)
            }
            Command::Rewrite => {
                let (expr, form) = (self.whole(&arguments[0])?, Form::read(&arguments[1])?);
                Ok(self.rewrite(&expr, form)?)
            }
            Command::Apply => self.written_apply(call),
            Command::Expand => {
                let expr = self.whole(&arguments[0])?;
                Ok(self.expand(&expr)?)
            }
            Command::Limit => self.nested_limit(call),
            Command::Series => self.written_series(arguments),
            Command::Solve => Err(Misuse::SolutionsAsValue.at(call.span)),
            Command::Solution => self.solution(call),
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
            _ if self.frame.vectors.contains_key(name) => {
                Err(Problem::VectorAsValue.at(span).into())
            }
            Some(Definition::Value(value)) => self.with_parameters(value),
            Some(Definition::Vector(_)) => Err(Problem::VectorAsValue.at(span).into()),
            Some(Definition::Trusting(finding)) => {
                let value = self.meaning(&finding, span)?;
                self.with_parameters(value)
            }
            Some(_) => Err(Problem::Uncalled(name.to_owned()).at(span).into()),
            None if name == "ans" => self.recall(Recall::LAST, span),
            None => Ok(Expr::symbol(name)),
        }
    }

    fn defines(&self, name: &str) -> bool {
        self.definition(name).is_some()
    }

    fn invoke(&mut self, call: &Call) -> Result<Expr, Error> {
        if let Some(command) = self.command_of(call)? {
            return self.command(command, call);
        }
        match self.definition(&call.name.text) {
            Some(Definition::Function(function))
                if call.arguments.iter().any(|it| self.mentions_vector(it)) =>
            {
                self.apply_to_vectors(&function, call)?.number(call.span)
            }
            Some(Definition::Function(function)) => self.apply(function, call),
            Some(Definition::Host(function)) => {
                let arguments = self.values(call.expect(function.arity.clone())?)?;
                Ok(where_defined(&arguments, (function.expand)(&arguments)))
            }
            None if call.name.text == "ans" => self.recall(Recall::of(call)?, call.span),
            _ => Err(self.session.not_callable(&call.name)),
        }
    }

    fn bars(&mut self, operand: &Tree) -> Result<Expr, Error> {
        match self.quantity(operand)? {
            Quantity::Vector(components) => Ok(vectors::norm(&components)),
            Quantity::Number(value) if self.excursions.is_under_way() => Ok(value.abs()),
            Quantity::Number(value) => Ok(absolute(&value, operand.span)?),
        }
    }

    fn branch(
        &mut self,
        earlier: &[(Expr, Condition)],
        value: &Tree,
        condition: &Tree,
    ) -> Result<Option<(Expr, Condition)>, Error> {
        match self.frame.function.as_ref().is_some_and(|f| f.recursive) {
            true => self.settled_branch(earlier, value, condition),
            false => self.written_branch(value, condition),
        }
    }
}

impl Session {
    /// The error for calling a name that is no function.
    pub(super) fn not_callable(&self, Name { text, span }: &Name) -> Error {
        let is_value = Definition::is_value;
        if self.definitions.get(text).is_some_and(is_value) || text == "pi" || text == "e" {
            return Misuse::NotAFunction(text.clone()).at(*span);
        }
        let defined = self
            .definitions
            .iter()
            .filter(|(_, definition)| !is_value(definition));
        let known = callable_names().chain(Command::names());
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
