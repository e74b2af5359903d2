//! Applying rules from the leaves up, under a set of facts.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::rules::{BUILT_IN, Rewrite, Stage};
use super::trace::{Action, Tracer};
use super::{Rule, Standing, Uses};
use crate::caps;
use crate::exact::{Context, cost};
use crate::expr::{Condition, Expr, Kind};

/// Which rules apply.
#[derive(Clone, Copy)]
pub(super) enum Effort<'a> {
    Tidy,
    /// All built-in rules, after these of the session, with where to note those that fire.
    Full(&'a [Rule], Option<&'a Uses>),
}

impl Effort<'_> {
    pub(super) const BUILT_IN: Self = Self::Full(&[], None);
}

/// A part of an expression in which certain facts hold.
pub(crate) struct Scope<'a> {
    pub(crate) context: Context<'a>,
    effort: Effort<'a>,
    trace: Option<Tracer<'a>>,
    /// Expressions whose domain is among the facts, each with its `where`s taken out.
    pub(super) separated: Rc<FxHashMap<Expr, Expr>>,
    values: RefCell<FxHashMap<Expr, Expr>>,
    chain: Cell<u32>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(context: Context<'a>) -> Self {
        Self {
            context,
            effort: Effort::BUILT_IN,
            trace: None,
            separated: Rc::default(),
            values: RefCell::default(),
            chain: Cell::new(0),
        }
    }

    /// A scope with the same facts, other rules, and another trace or none.
    pub(super) fn with<'b>(&self, effort: Effort<'b>, trace: Option<Tracer<'b>>) -> Scope<'b>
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

    pub(crate) fn fork(&self) -> Self {
        self.with(self.effort, self.trace)
    }

    /// A fork for trying something out, whose steps are not steps of the result.
    pub(crate) fn untraced(&self) -> Self {
        self.with(self.effort, None)
    }

    /// A scope without facts, host rules or trace.
    pub(crate) fn blank(&self) -> Self {
        Self {
            chain: self.chain.clone(),
            ..Self::new(self.context.blank())
        }
    }

    /// A scope with the same rules, but without facts or trace.
    pub(crate) fn without_facts(&self) -> Self {
        Self {
            effort: self.effort,
            ..self.blank()
        }
    }

    pub(crate) fn supposing(mut self, condition: &Condition) -> Self {
        self.assume(condition);
        self
    }

    pub(super) fn assume(&mut self, condition: &Condition) {
        self.context.assume(condition);
        self.values.take();
        if let Some(tracer) = &mut self.trace {
            tracer.assume(condition);
        }
    }

    pub(super) fn record(&self, action: impl FnOnce() -> Action, before: &Expr, rewrite: Rewrite) {
        if let Some(tracer) = &self.trace {
            tracer.record(action(), before, rewrite);
        }
    }

    /// An expression that is defined and equal to `expr` wherever the facts hold. The facts must
    /// include the domain of `expr`.
    pub(crate) fn value(&self, expr: &Expr) -> Expr {
        if matches!(expr.kind(), Kind::Number(_) | Kind::Pi | Kind::E)
            // Contradictory facts take in no more, so a rule that splits into cases would not advance.
            || self.context.is_contradictory()
            || self.context.budget.spend(1).is_none()
        {
            return expr.clone();
        } else if let Some(known) = self.values.borrow().get(expr) {
            return known.clone();
        }
        // A stated rule gets its turn before the built-in ones change the operands that it names.
        let is_stated = |rule: &Rule| rule.standing() != Standing::Hosted;
        if let Some((rule, rewrite)) = self.by_session(expr, is_stated).next() {
            let result = rewrite.result.clone();
            self.record(|| Action::Rule(rule.to_owned()), expr, rewrite);
            let result = self.follow(expr, &result);
            (self.values.borrow_mut()).insert(expr.clone(), result.clone());
            return result;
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
            let result = rewrite.result.clone();
            self.record(|| Action::Rule(rule.to_owned()), expr, rewrite);
            self.follow(expr, &result)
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
        self.rewrites(expr, &|_| true).find(|(_, rewrite)| {
            rewrite.result != *expr && self.context.budget.admit(&rewrite.result).is_ok()
        })
    }

    /// What each rule with a wanted name makes of the top of `expr`, in the order of the rules.
    pub(super) fn rewrites(
        &self,
        expr: &Expr,
        is_wanted: &impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = (&'a str, Rewrite)> {
        let last_stage = match self.effort {
            Effort::Tidy => Stage::Tidy,
            Effort::Full(..) => Stage::Simplify,
        };
        let hosted = self.by_session(expr, |rule| is_wanted(rule.name()));
        let built_in = (BUILT_IN.iter())
            .filter(move |rule| rule.stage <= last_stage && is_wanted(rule.name))
            .filter_map(|rule| Some((rule.name, (rule.apply)(expr, self)?)));
        hosted.chain(built_in)
    }

    /// The same for the session's rules alone. A stated one may not make `expr` heavier.
    fn by_session(
        &self,
        expr: &Expr,
        is_wanted: impl Fn(&Rule) -> bool,
    ) -> impl Iterator<Item = (&'a str, Rewrite)> {
        let (rules, uses) = match self.effort {
            Effort::Tidy => (&[][..], None),
            Effort::Full(rules, uses) => (rules, uses),
        };
        (rules.iter().filter(move |rule| is_wanted(rule))).filter_map(move |rule| {
            let found = rule.find(expr, &self.context, &|result| {
                result != expr
                    && (rule.standing() == Standing::Hosted || cost(result) <= cost(expr))
                    && self.context.budget.admit(result).is_ok()
            })?;
            uses.inspect(|uses| uses.note(rule));
            Some((rule.name(), found.rewrite))
        })
    }
}
