//! What is assumed, and what follows from it.
//!
//! Every answer about an expression speaks of the points at which the facts hold *and the
//! expression is defined*. Only [`Context::holds`] and [`Context::is_defined`] vouch for a domain.

mod assume;
mod bounds;
mod deduce;
mod entail;
mod images;
mod integers;
mod linear;
mod memo;
mod range;
mod region;
mod restate;
mod samples;
mod scalar;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use deduce::merged_logarithms;
pub(crate) use linear::Linear;
use memo::{Memo, Nesting};
pub(crate) use range::{End, Range};
pub(crate) use restate::comparison;
pub(crate) use scalar::Scalar;

use super::Signs;
use super::constant::Constants;
use super::polynomial::{Factored, Poly};
use crate::caps;
use crate::expr::{Budget, Condition, Expr};

/// A set of facts, with the deductions made from them so far.
pub(crate) struct Context<'a> {
    pub(crate) budget: &'a Budget,
    pub(super) shared: Rc<Shared>,
    facts: Rc<Facts>,
    answers: Answers,
    /// Normal forms under construction, here and in the contexts that this one came from.
    algebra_depth: Cell<u32>,
}

/// What depends on no fact, and so serves every context of a statement.
#[derive(Default)]
pub(super) struct Shared {
    pub(super) constants: Constants,
    program: samples::SharedProgram,
    pub(super) factorings: RefCell<FxHashMap<Poly, Factored>>,
    /// Steps spent in vain on signs in contexts that have no sample point.
    unsampled_waste: Cell<u64>,
}

#[derive(Clone, Default)]
struct Facts {
    /// The conditions that were news when they were assumed.
    given: Vec<Condition>,
    /// Every condition taken in, derived ones too.
    known: FxHashSet<Condition>,
    /// The possible signs of linear forms.
    forms: Vec<Rc<(Linear, Signs)>>,
    /// The places in `forms` at which each term occurs.
    mentions: FxHashMap<Expr, Vec<usize>>,
    /// Disjunctions of which no single part is known.
    choices: Vec<Condition>,
    /// Signs of nonlinear expressions, which may say more once the signs of factors are known.
    nonlinear: Vec<(Expr, Signs)>,
    /// Variables that equal an expression in others, without cycles.
    solved: Vec<(Expr, Expr)>,
    /// Other expressions, free of roots, that are zero.
    equations: Vec<Expr>,
    /// Linear forms that are integers.
    integers: Vec<Linear>,
    contradictory: bool,
}

#[derive(Default)]
struct Answers {
    nesting: Nesting,
    ranges: Memo<Range>,
    term_ranges: Memo<Range>,
    signs: Memo<Signs>,
    defined: Memo<bool>,
    samples: samples::Samples,
}

impl<'a> Context<'a> {
    /// A context that assumes nothing.
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self {
            budget,
            shared: Rc::default(),
            facts: Rc::default(),
            answers: Answers::default(),
            algebra_depth: Cell::new(0),
        }
    }

    /// A context with the same facts, to which more can be added.
    pub(crate) fn fork(&self) -> Self {
        Self {
            facts: self.facts.clone(),
            ..self.blank()
        }
    }

    /// A context without the facts.
    pub(crate) fn blank(&self) -> Self {
        Self {
            shared: self.shared.clone(),
            algebra_depth: self.algebra_depth.clone(),
            ..Self::new(self.budget)
        }
    }

    /// A context in which `condition` holds too.
    pub(crate) fn supposing(&self, condition: &Condition) -> Self {
        let mut context = self.fork();
        context.assume(condition);
        context
    }

    /// Whether the facts are proved to hold nowhere.
    pub(crate) fn is_contradictory(&self) -> bool {
        self.facts.contradictory
    }

    /// The expression that a variable is known to equal.
    pub(crate) fn solution(&self, variable: &Expr) -> Option<&Expr> {
        self.facts
            .solved
            .iter()
            .find(|(known, _)| known == variable)
            .map(|(_, value)| value)
    }

    pub(super) fn equations(&self) -> &[Expr] {
        &self.facts.equations
    }

    /// Whether the facts let some variable be written in terms of others.
    pub(crate) fn has_equations(&self) -> bool {
        !self.facts.solved.is_empty() || !self.facts.equations.is_empty()
    }

    /// The disjunctions among the facts.
    pub(crate) fn choices(&self) -> &[Condition] {
        &self.facts.choices
    }

    /// Whether a question just answered had every method open to it, so asking again is no use.
    pub(super) fn tried_every_method(&self) -> bool {
        self.algebra_depth.get() == 0 && !self.budget.is_exhausted()
    }

    /// Runs `job` unless normal forms are already nested too deeply: building one asks for signs,
    /// and finding a sign builds one.
    pub(super) fn nested_algebra<T>(&self, job: impl FnOnce() -> Option<T>) -> Option<T> {
        let depth = self.algebra_depth.get();
        if depth >= caps::NESTED_NORMAL_FORMS {
            self.answers.nesting.cut();
            return None;
        }
        self.algebra_depth.set(depth + 1);
        let result = job();
        self.algebra_depth.set(depth);
        result
    }
}
