//! Statements, definitions, limits and cancellation.

mod advice;
mod answer;
mod command;
mod complete;
mod definition;
mod dms;
mod error;
mod extremum;
mod help;
mod ieee;
mod json;
mod legible;
mod load;
mod query;
mod reading;
mod remarks;
mod results;
mod rules;
mod scope;
mod solutions;
mod statement;
mod typed;
mod typed_calculus;

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

pub use answer::{Answer, Reply};
use definition::{Definition, Definitions, HostFunction};
use error::Misuse;
pub use error::{Error, ErrorKind};
pub use extremum::Extremum;
pub use help::Help;
pub use load::LoadError;
use results::Results;
use rustc_hash::FxHashSet;

use crate::expr::{Budget, CancelHandle, Condition, Expr, Limit, Limits, Stop};
use crate::rewrite::{Engine, Rule};
use crate::syntax::foreign::Sort;
use crate::syntax::{self, Notation, Span};

/// Runs statements, and keeps the definitions, assumptions and results that they make.
///
/// Sessions share nothing, so each may run on a thread of its own. A statement that fails changes
/// nothing. A clone carries on independently, with a [`CancelHandle`] of its own.
///
/// ```
/// let mut session = argand::Session::new();
/// let reply = session.run("y := 1; atan2(y, -y)")?;
/// assert_eq!(reply.to_string(), "3*pi/4");
/// # Ok::<(), argand::Error>(())
/// ```
pub struct Session {
    limits: Limits,
    digits: u32,
    cancel: CancelHandle,
    definitions: Definitions,
    assumptions: Arc<[Condition]>,
    results: Results,
    notation: Option<Notation>,
    /// The types that pasted code has given to names.
    sorts: BTreeMap<String, Sort>,
    rules: Arc<Vec<Rule>>,
}

impl Session {
    /// A session with nothing defined or assumed, and the default limits.
    pub fn new() -> Self {
        Self::with_limits(Limits::default())
    }

    /// A session that holds each statement to `limits`.
    pub fn with_limits(limits: Limits) -> Self {
        Self {
            limits,
            digits: 20,
            cancel: CancelHandle::default(),
            definitions: Definitions::new(),
            assumptions: Arc::default(),
            results: Results::default(),
            notation: None,
            sorts: BTreeMap::new(),
            rules: Arc::default(),
        }
    }

    /// Runs the statements of a program in order, and returns the reply to the last one.
    ///
    /// To get every reply, run each of [`statements`](Self::statements).
    ///
    /// # Errors
    ///
    /// The first statement that fails ends the run. Those before it keep their effect.
    pub fn run(&mut self, program: &str) -> Result<Reply, Error> {
        self.cancel.reset();
        if program.len() > self.limits.input_bytes {
            return Err(Stop::Limit(Limit::InputBytes).into());
        }
        let mut last = Reply::from(Answer::Nothing);
        for range in self.statements(program) {
            let outcome = reading::execute(self, &program[range.clone()]);
            last = outcome.map_err(|error| error.placed_in(range))?;
        }
        Ok(last)
    }

    /// The notation in which statements are read, unless it is argand's own.
    pub fn notation(&self) -> Option<Notation> {
        self.notation
    }

    /// Reads formulas in another notation from now on, also inside `N` and the other statements.
    ///
    /// With `None`, as at first, a statement that is not valid argand is tried in every notation,
    /// and runs if all that can read it agree.
    pub fn set_notation(&mut self, notation: Option<Notation>) {
        self.notation = notation;
    }

    /// As [`source::statements`](crate::source::statements), in this session's notation.
    pub fn statements<'t>(&self, program: &'t str) -> impl Iterator<Item = Range<usize>> + use<'t> {
        syntax::statements_in(program, self.notation)
    }

    /// As [`source::is_complete`](crate::source::is_complete), in this session's notation.
    pub fn is_complete(&self, text: &str) -> bool {
        syntax::is_complete_in(text, self.notation)
    }

    /// Gives a name a value, as `name := value` does.
    ///
    /// # Errors
    ///
    /// If the name is not an ASCII identifier, or is reserved.
    pub fn define(&mut self, name: &str, value: impl Into<Expr>) -> Result<(), Error> {
        let value = value.into();
        self.check_variable(name, Span::default())?;
        self.check_size(&value)?;
        self.sorts.remove(name);
        self.definitions
            .insert(name.to_owned(), Definition::Value(value));
        Ok(())
    }

    /// Adds a function that statements can call but not redefine.
    ///
    /// `expand` gets as many arguments as `arity` allows, and builds the expression that the call
    /// stands for. Its digits and rewrites are then proved like any others.
    ///
    /// ```
    /// let mut session = argand::Session::new();
    /// session.register_function("bearing", 2..=2, "Degrees east of north.", |at| {
    ///     at[0].atan2d(&at[1]).modulo(360)
    /// })?;
    /// assert_eq!(session.run("bearing(-1, 0)")?.to_string(), "270");
    /// # Ok::<(), argand::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the name is not an ASCII identifier, or is that of a built-in or registered function.
    pub fn register_function(
        &mut self,
        name: &str,
        arity: RangeInclusive<usize>,
        help: &str,
        expand: impl Fn(&[Expr]) -> Expr + Send + Sync + 'static,
    ) -> Result<(), Error> {
        self.check_function(name, Span::default())?;
        let function = HostFunction {
            arity,
            help: help.to_owned(),
            expand: Box::new(expand),
        };
        self.definitions
            .insert(name.to_owned(), Definition::Host(Arc::new(function)));
        Ok(())
    }

    /// Adds a rewrite rule for `simplify` and `explain` to try before the built-in ones.
    ///
    /// They trust it, and say so in [`Reply::trusted`]. Proofs and digits do not use it.
    /// [`add_rule`](Self::add_rule) proves a rule instead.
    pub fn register_rule(&mut self, rule: Rule) {
        Arc::make_mut(&mut self.rules).push(rule);
    }

    /// A handle that stops the call of [`run`](Self::run), or of a typed method such as
    /// [`prove`](Self::prove), in progress. Each call starts afresh, so a request that comes too late
    /// harms no later one.
    pub fn cancel_handle(&self) -> CancelHandle {
        self.cancel.clone()
    }

    /// The limits on each statement.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The limits, for changing them.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.limits
    }

    /// How many digits `N(expr)` gives: 20 at first.
    pub fn digits(&self) -> u32 {
        self.digits
    }

    /// Sets how many digits `N(expr)` gives.
    pub fn set_digits(&mut self, digits: u32) {
        self.digits = digits;
    }

    /// The values and functions defined so far, each written as a statement, sorted by name.
    pub fn definitions(&self) -> impl Iterator<Item = String> {
        self.definitions
            .iter()
            .filter_map(|(name, definition)| match definition {
                Definition::Value(value) => {
                    let value = self
                        .legible(value, &self.budget())
                        .unwrap_or_else(|_| value.clone());
                    Definition::Value(value).statement(name)
                }
                Definition::Trusting(finding) => {
                    let rules = Vec::from_iter(finding.trusted.iter().cloned()).join(", ");
                    Some(format!("{} # trusts {rules}", definition.statement(name)?))
                }
                _ => definition.statement(name),
            })
    }

    /// What has been assumed, in order.
    pub fn assumptions(&self) -> &[Condition] {
        &self.assumptions
    }

    fn budget(&self) -> Budget {
        Budget::new(&self.limits, &self.cancel)
    }

    /// Holds an expression from the host to the limits on size.
    fn check_size(&self, expr: &Expr) -> Result<(), Stop> {
        scope::admit_whole(expr, &Budget::new(&self.limits, &CancelHandle::default()))
    }

    fn engine<'a>(&'a self, assumptions: &'a [Condition], budget: &'a Budget) -> Engine<'a> {
        Engine {
            assumptions,
            rules: &self.rules,
            budget,
        }
    }

    /// Whether `name` may be a variable. A statement's name may: `N` is a common one.
    fn check_variable(&self, name: &str, span: Span) -> Result<(), Error> {
        if !syntax::is_name(name) {
            Err(Misuse::NotAName.at(span))
        } else if syntax::is_reserved(name)
            || matches!(self.definitions.get(name), Some(Definition::Host(_)))
        {
            Err(Misuse::Reserved(name.to_owned()).at(span))
        } else {
            Ok(())
        }
    }

    /// Whether `name` may be one more variable of a list that holds those `seen`.
    fn check_new_variable<'n>(
        &self,
        name: &'n str,
        span: Span,
        seen: &mut FxHashSet<&'n str>,
    ) -> Result<(), Error> {
        self.check_variable(name, span)?;
        match seen.insert(name) {
            true => Ok(()),
            false => Err(Misuse::Repeated(name.to_owned()).at(span)),
        }
    }

    fn check_function(&self, name: &str, span: Span) -> Result<(), Error> {
        match command::Command::is_reserved(name) {
            true => Err(Misuse::Reserved(name.to_owned()).at(span)),
            false => self.check_variable(name, span),
        }
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Session {
    fn clone(&self) -> Self {
        Self {
            limits: self.limits.clone(),
            digits: self.digits,
            cancel: CancelHandle::default(),
            definitions: self.definitions.clone(),
            assumptions: self.assumptions.clone(),
            results: self.results.clone(),
            notation: self.notation,
            sorts: self.sorts.clone(),
            rules: self.rules.clone(),
        }
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session")
            .field("names", &self.definitions.keys())
            .field("assumptions", &self.assumptions)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
