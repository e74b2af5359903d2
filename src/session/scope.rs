//! The meaning of names and calls inside one statement.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::command::{Choice, Command};
use super::definition::{Closure, Definition, Recall};
use super::{Error, Misuse, Session};
use crate::expr::{Budget, Cause, Condition, Expr, Limit, Stop};
use crate::rewrite::{Engine, Form, Simplified};
use crate::syntax::{Builtin, Call, Meter, Name, Problem, Scope, Shape, Span, Tree, closest};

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
    /// Parameters, then the variables of the enclosing `diff` and `subs`; the last one counts.
    bindings: Vec<(String, Expr)>,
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
        Ok(stored.substitute(&borrowed(&self.frame.bindings), self.budget)?)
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

    /// Lowers `body` with the named variables free of any value or assumption, passes it through
    /// `operate` along with their symbols, and then gives them their values.
    fn binding(
        &mut self,
        variables: &[(Name, Expr)],
        body: &Tree,
        operate: impl FnOnce(&Engine, Expr, &[(String, Expr)]) -> Result<Expr, Stop>,
    ) -> Result<Expr, Error> {
        let outer_bindings = self.frame.bindings.len();
        let mut values = Vec::new();
        let mut hidden = Vec::new();
        for (name, value) in variables {
            let function = self.frame.function.as_ref();
            let symbol = if function.is_some_and(|f| f.parameters.contains(&name.text)) {
                // No user can write this name, so it cannot meet a variable of an argument.
                self.stand_ins += 1;
                let stand_in = format!("{}'{}", name.text, self.stand_ins);
                hidden.push((name, self.lookup(&name.text, name.span)?, stand_in.clone()));
                stand_in
            } else {
                name.text.clone()
            };
            self.frame
                .bindings
                .push((name.text.clone(), Expr::symbol(&symbol)));
            values.push((symbol, value.clone()));
        }
        let moved: FxHashSet<&str> = (values.iter())
            .filter(|(symbol, value)| value.as_symbol() != Some(symbol))
            .map(|(symbol, _)| symbol.as_str())
            .collect();
        let is_moved = |part: &Expr| part.as_symbol().is_some_and(|name| moved.contains(name));
        let applies = |c: &&Condition| !c.sides().iter().any(|side| side.contains(&is_moved));
        let assumptions = self.assumptions.iter().filter(applies).cloned().collect();
        let assumptions = std::mem::replace(&mut self.assumptions, assumptions);
        let calls = std::mem::take(&mut self.calls);

        let body = self.whole(body)?;
        for (name, argument, stand_in) in hidden {
            // In `d(u, x) := diff(u, x); d(t^2, t)` the honest answer, 0, is not the one meant.
            let present = body.variables();
            let meant = argument.as_symbol().is_some_and(|t| present.contains(&t));
            if meant && !present.contains(&stand_in.as_str()) {
                return Err(Misuse::ParameterAsVariable(name.text.clone()).at(name.span));
            }
        }
        let result = operate(&self.engine(), body, &values)?;

        self.frame.bindings.truncate(outer_bindings);
        (self.assumptions, self.calls) = (assumptions, calls);
        if moved.is_empty() {
            return Ok(result);
        }
        let result = result.substitute(&borrowed(&values), self.budget)?;
        Ok(needing(values.iter().map(|(_, value)| value), result))
    }

    /// The derivative at the variables' present values, if they have any.
    fn diff(&mut self, body: &Tree, variables: &[Tree]) -> Result<Expr, Error> {
        let (mut distinct, mut order) = (Vec::<(Name, Expr)>::new(), Vec::new());
        for tree in variables {
            let (text, span) = (tree.as_name().unwrap_or_default().to_owned(), tree.span);
            self.session.check_variable(&text, span)?;
            let seen = distinct.iter().position(|(name, _)| name.text == text);
            order.push(seen.unwrap_or(distinct.len()));
            if seen.is_none() {
                distinct.push((Name { text, span }, self.value(tree)?));
            }
        }
        self.binding(&distinct, body, |engine, body, symbols| {
            order
                .iter()
                .try_fold(body, |body, &i| engine.diff(&body, &symbols[i].0))
        })
    }

    fn subs(&mut self, body: &Tree, bindings: &[Tree]) -> Result<Expr, Error> {
        let (mut variables, mut seen) = (Vec::new(), FxHashSet::default());
        for tree in bindings {
            let Shape::Binding(name, value) = &tree.shape else {
                return Err(Misuse::NotABinding.at(tree.span));
            };
            self.session.check_variable(&name.text, name.span)?;
            if !seen.insert(&name.text) {
                return Err(Misuse::Repeated(name.text.clone()).at(name.span));
            }
            variables.push(((**name).clone(), self.value(value)?));
        }
        self.binding(&variables, body, |_, body, _| Ok(body))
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
        if let Some((_, value)) = self.frame.bindings.iter().rfind(|(bound, _)| bound == name) {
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

fn borrowed(bindings: &[(String, Expr)]) -> Vec<(&str, Expr)> {
    bindings
        .iter()
        .map(|(name, value)| (name.as_str(), value.clone()))
        .collect()
}

/// Whatever is computed from `undefined` is undefined, even if the formula drops the argument.
fn needing<'e>(arguments: impl IntoIterator<Item = &'e Expr>, result: Expr) -> Expr {
    let needed = Condition::all(arguments.into_iter().map(Expr::domain));
    if needed.is_true() {
        return result;
    }
    let domain = result.domain();
    let implied: FxHashSet<_> = domain.conjuncts().iter().collect();
    let missing = needed
        .conjuncts()
        .iter()
        .filter(|part| !implied.contains(part));
    result.only_where(Condition::all(missing.cloned()))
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
