//! Applying rules from the leaves up, under a set of facts.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{BUILT_IN, Rewrite, Stage};
use super::{Rule, Step};
use crate::caps;
use crate::exact::Context;
use crate::expr::{Condition, Expr, Kind};

/// Which rules apply.
#[derive(Clone, Copy)]
pub(super) enum Effort<'a> {
    Tidy,
    /// All built-in rules, after these of the host.
    Full(&'a [Rule]),
}

/// The steps taken, in order.
#[derive(Default)]
pub(super) struct Trace {
    steps: RefCell<Vec<Step>>,
    seen: RefCell<FxHashSet<(Expr, Expr)>>,
}

impl Trace {
    pub(super) fn into_steps(self) -> Vec<Step> {
        self.steps.into_inner()
    }
}

/// A part of an expression in which certain facts hold.
pub(super) struct Scope<'a> {
    pub(super) context: Context<'a>,
    effort: Effort<'a>,
    trace: Option<&'a Trace>,
    /// Expressions whose domain is among the facts, each with its `where`s taken out.
    pub(super) separated: Rc<FxHashMap<Expr, Expr>>,
    values: RefCell<FxHashMap<Expr, Expr>>,
    chain: Cell<u32>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(context: Context<'a>) -> Self {
        Self {
            context,
            effort: Effort::Full(&[]),
            trace: None,
            separated: Rc::default(),
            values: RefCell::default(),
            chain: Cell::new(0),
        }
    }

    /// A scope with the same facts, other rules, and another trace or none.
    pub(super) fn with<'b>(&self, effort: Effort<'b>, trace: Option<&'b Trace>) -> Scope<'b>
    where
        'a: 'b,
    {
        Scope {
            effort,
            trace,
            separated: self.separated.clone(),
            chain: self.chain.clone(),
            ..Scope::new(self.context.fork())
        }
    }

    pub(super) fn fork(&self) -> Self {
        self.with(self.effort, self.trace)
    }

    /// A fork for trying something out, whose steps are not steps of the result.
    pub(super) fn untraced(&self) -> Self {
        self.with(self.effort, None)
    }

    /// A scope without facts, host rules or trace.
    pub(super) fn blank(&self) -> Self {
        Self {
            chain: self.chain.clone(),
            ..Self::new(self.context.blank())
        }
    }

    /// A scope with the same rules, but without facts or trace.
    pub(super) fn without_facts(&self) -> Self {
        Self {
            effort: self.effort,
            ..self.blank()
        }
    }

    pub(super) fn supposing(mut self, condition: &Condition) -> Self {
        self.assume(condition);
        self
    }

    pub(super) fn assume(&mut self, condition: &Condition) {
        self.context.assume(condition);
        self.values.take();
    }

    pub(super) fn record(&self, rule: &str, before: &Expr, rewrite: &Rewrite) {
        let Some(trace) = self.trace else { return };
        if trace
            .seen
            .borrow_mut()
            .insert((before.clone(), rewrite.result.clone()))
        {
            trace.steps.borrow_mut().push(Step {
                rule: rule.to_owned(),
                condition: Some(rewrite.condition.clone()).filter(|condition| !condition.is_true()),
                before: before.clone(),
                after: rewrite.result.clone(),
            });
        }
    }

    /// An expression that is defined and equal to `expr` wherever the facts hold. The facts must
    /// include the domain of `expr`.
    pub(super) fn value(&self, expr: &Expr) -> Expr {
        if matches!(expr.kind(), Kind::Number(_) | Kind::Pi | Kind::E)
            // Contradictory facts take in no more, so a rule that splits into cases would not advance.
            || self.context.is_contradictory()
            || self.context.budget.spend(1).is_none()
        {
            return expr.clone();
        } else if let Some(known) = self.values.borrow().get(expr) {
            return known.clone();
        }
        let rebuilt = match expr.kind() {
            // The facts say nothing of the domains inside a branch.
            Kind::Where(..) | Kind::Piecewise(_) => expr.clone(),
            _ => expr.map_children(&mut |child| self.value(child)),
        };
        let result = if rebuilt != *expr && self.context.budget.admit(&rebuilt).is_err() {
            expr.clone()
        } else if rebuilt != *expr {
            self.follow(expr, &rebuilt)
        } else if let Some((rule, rewrite)) = self.chained(|| self.first_rewrite(expr)).flatten() {
            self.record(rule, expr, &rewrite);
            self.follow(expr, &rewrite.result)
        } else {
            rebuilt
        };
        self.values
            .borrow_mut()
            .insert(expr.clone(), result.clone());
        result
    }

    /// Carries on with `next`; should that come back to `expr`, the circle ends there.
    fn follow(&self, expr: &Expr, next: &Expr) -> Expr {
        self.values.borrow_mut().insert(expr.clone(), expr.clone());
        self.chained(|| self.value(next))
            .unwrap_or_else(|| next.clone())
    }

    /// Runs one more link of the chain, unless it is at its longest.
    fn chained<T>(&self, link: impl FnOnce() -> T) -> Option<T> {
        let chain = Some(self.chain.get()).filter(|&chain| chain < caps::REWRITE_CHAIN)?;
        self.chain.set(chain + 1);
        let result = crate::expr::deep(link);
        self.chain.set(chain);
        Some(result)
    }

    fn first_rewrite(&self, expr: &Expr) -> Option<(&'a str, Rewrite)> {
        let (hosted, last_stage) = match self.effort {
            Effort::Tidy => (&[][..], Stage::Tidy),
            Effort::Full(hosted) => (hosted, Stage::Simplify),
        };
        let hosted = hosted
            .iter()
            .filter_map(|rule| Some((rule.name(), rule.apply(expr, &self.context)?)));
        let built_in = BUILT_IN.iter().filter(|rule| rule.stage <= last_stage);
        let built_in = built_in.filter_map(|rule| Some((rule.name, (rule.apply)(expr, self)?)));
        let usable = |(_, rewrite): &(&str, Rewrite)| {
            rewrite.result != *expr && self.context.budget.admit(&rewrite.result).is_ok()
        };
        hosted.chain(built_in).find(usable)
    }
}
