//! Asymptotic expansions on one side of a point, with exact coefficients and a bound on the rest.
//!
//! X is the reciprocal of the distance to the point, or at infinity the variable's magnitude, so
//! it always tends to +∞. Every statement here holds "from some point on", for fixed parameters.
//! An expansion that is found also proves the function defined from some point on.

mod arithmetic;
mod circular;
mod oscillation;
mod powers;
mod scale;
mod seams;

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

pub(super) use arithmetic::{Expansion, Term};
use oscillation::Oscillator;
pub(super) use scale::{Growth, Scale};

use super::approach::Approach;
use super::{Failure, Unproved};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Cause, Condition, Expr, Function, Kind, Limit, Stop, deep};
use crate::rewrite::Scope;

pub(super) type Outcome<T> = Result<T, Failure>;

pub(super) struct Expander<'a> {
    pub(super) scope: Scope<'a>,
    pub(super) approach: Approach,
    /// The most terms that an expansion keeps.
    length: usize,
    known: FxHashMap<Expr, Expansion>,
    oscillators: Vec<Oscillator>,
    /// The first question that was left open at the price of a coarser expansion.
    evaded: Option<Unproved>,
}

/// The domain of the parts that are free of the variable and that every value depends on.
pub(super) fn parameter_domain(expr: &Expr, variable: &str) -> Condition {
    let is_fixed = |side: &&Expr| !side.contains(&|part| part.as_symbol() == Some(variable));
    let domain = expr.domain();
    let parts = domain.conjuncts().iter();
    Condition::all(parts.filter(|it| it.sides().iter().all(is_fixed)).cloned())
}

impl<'a> Expander<'a> {
    /// Expands with more and more terms, from `length` on, until `read` can use the result.
    pub(super) fn refine<T>(
        scope: &Scope<'a>,
        approach: &Approach,
        expr: &Expr,
        length: usize,
        read: impl Fn(&Self, &Expansion) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut expander = Self {
            scope: scope.fork(),
            approach: approach.clone(),
            length,
            known: FxHashMap::default(),
            oscillators: Vec::new(),
            evaded: None,
        };
        loop {
            let outcome = expander.expand(expr).and_then(|it| read(&expander, &it));
            // With no steps left every question is open, which says nothing about the expression.
            if matches!(outcome, Err(Failure::Undecided(_))) {
                expander.spend()?;
            }
            let evaded = expander.evaded.take();
            let most = match evaded {
                None | Some(Unproved::Terms) => caps::EXPANSION_EXTRA_TERMS,
                Some(_) => caps::EXPANSION_EXTRA_TERMS / 4,
            };
            let extra = expander.length - length;
            match outcome {
                Err(Failure::Undecided(Unproved::Terms)) if extra < most => {
                    expander.length += extra.max(2);
                    expander.known.clear();
                    expander.oscillators.clear();
                    expander.scope = scope.fork();
                }
                Err(Failure::Undecided(Unproved::Terms)) => {
                    return Err(evaded.unwrap_or(Unproved::Terms).into());
                }
                outcome => return outcome,
            }
        }
    }

    fn expand(&mut self, expr: &Expr) -> Outcome<Expansion> {
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        self.spend()?;
        let mut expansion = deep(|| self.by_structure(expr))?;
        if expansion.terms.is_empty() && !expansion.is_zero() && self.is_hidden_zero(expr) {
            expansion = Expansion::default();
        }
        self.known.insert(expr.clone(), expansion.clone());
        Ok(expansion)
    }

    /// No number of terms shows that sin² + cos² − 1 is zero, but the simplifier does.
    fn is_hidden_zero(&self, expr: &Expr) -> bool {
        let near = self.scope.fork().supposing(&self.approach.last_stretch());
        let budget = near.context.budget;
        let simplified = budget.ration(caps::HIDDEN_ZERO_STEPS, || near.simplify(expr));
        simplified.is_ok_and(|value| match value.kind() {
            Kind::Where(value, _) => value.is(0),
            _ => value.is(0),
        })
    }

    fn by_structure(&mut self, expr: &Expr) -> Outcome<Expansion> {
        if self.is_fixed(expr) {
            return self.fixed(expr);
        }
        match expr.kind() {
            Kind::Sum(terms) => {
                let terms = self.each(terms)?;
                self.sum(terms)
            }
            Kind::Product(factors) => (self.each(factors)?.iter())
                .try_fold(Expansion::constant(1), |a, b| self.product(&a, b)),
            Kind::Power(base, exponent) => self.power(expr, base, exponent),
            Kind::Call(function, arguments) => self.call(expr, *function, arguments),
            Kind::Where(value, condition) => self.branch(expr, [(value, condition)]),
            Kind::Piecewise(branches) => self.branch(expr, branches.iter().map(|(v, c)| (v, c))),
            _ => {
                let exponent = if self.approach.centre.is_some() {
                    -1
                } else {
                    1
                };
                let offset = Growth::power(Scale::VARIABLE, exponent.into());
                let centre = self.approach.centre.clone().map(Expansion::constant);
                let offset = Expansion::term(self.approach.direction.into(), offset);
                self.sum(centre.into_iter().chain([offset]))
            }
        }
    }

    /// One part that is proved undefined settles the whole, even if another is undecided.
    fn each(&mut self, parts: &[Expr]) -> Outcome<Vec<Expansion>> {
        let mut outcomes = Vec::new();
        for part in parts {
            match self.expand(part) {
                Err(failure @ (Failure::Undefined(_) | Failure::Stopped(_))) => {
                    return Err(failure);
                }
                outcome => outcomes.push(outcome),
            }
        }
        outcomes.into_iter().collect()
    }

    fn is_fixed(&self, expr: &Expr) -> bool {
        !expr.mentions(&self.approach.variable)
    }

    fn fixed(&self, expr: &Expr) -> Outcome<Expansion> {
        let value = self.scope.simplify(expr).map_err(Failure::Undefined)?;
        if value.is_undefined() {
            return Err(Failure::Undefined(Cause::at(expr)));
        } else if !self.scope.context.is_defined(expr) && !self.scope.context.is_defined(&value) {
            return Err(Unproved::Condition(value.domain()).into());
        }
        self.sum([Expansion::constant(value)])
    }

    fn call(&mut self, call: &Expr, function: Function, arguments: &[Expr]) -> Outcome<Expansion> {
        let expansions = self.each(arguments)?;
        let (argument, u) = (&arguments[0], &expansions[0]);
        let outcome = match function {
            Function::SIN | Function::COS => self.wave(function, argument, u),
            Function::TAN => self.expand(&(argument.sin() / argument.cos())),
            Function::LN => self.logarithm(call, u),
            Function::ABS => self.magnitude(u),
            Function::SIGN => self.sign(call, u),
            Function::FLOOR => self.floor(argument, u),
            Function::MIN | Function::MAX => self.extreme(function, expansions),
            _ => match (call.unabbreviated(), call.as_direction()) {
                (Some(formula), _) => self.expand(&formula),
                (None, Some((x, y))) => self.angle(call, &x, &y),
                (None, None) => Err(Unproved::Terms.into()),
            },
        };
        // The arguments are defined, so a part of a formula that is not stands for the call.
        outcome.map_err(|failure| match failure {
            Failure::Undefined(_) => Failure::Undefined(Cause::at(call)),
            other => other,
        })
    }

    fn spend(&self) -> Result<(), Stop> {
        let budget = self.scope.context.budget;
        if budget.spend(1).is_none() {
            budget.check()?;
            return Err(Stop::Limit(Limit::Steps));
        }
        Ok(())
    }

    /// A coefficient or an exponent in its simplest form. It must be defined.
    pub(super) fn normal(&self, value: Expr) -> Expr {
        match value.as_rational() {
            Some(_) => value,
            None => self.scope.value(&value),
        }
    }

    fn signs(&self, value: &Expr) -> Signs {
        (value.as_rational()).map_or_else(|| self.scope.context.signs(value), Signs::of)
    }

    fn vanishes(&self, value: &Expr) -> bool {
        value.is(0) || (value.as_rational().is_none() && self.signs(value) == Signs::ZERO)
    }

    pub(super) fn sign_of(&self, value: &Expr) -> Outcome<Ordering> {
        let signs = self.signs(value);
        let only = Signs::ANY.iter().find(|&sign| signs == sign.into());
        only.ok_or_else(|| self.doubt(value, Unproved::Sign))
    }

    /// The sign of a first coefficient, which stands for the whole only if it is not zero.
    pub(super) fn strict_sign(&self, value: &Expr) -> Outcome<Ordering> {
        match self.signs(value).strict_side() {
            Some(side) => Ok(side.cmp(&0)),
            None => Err(self.doubt(value, Unproved::Sign)),
        }
    }

    /// The open question in `outcome` is put aside, to be reported if the coarser answer that the
    /// caller now gives proves too coarse.
    fn evade<T>(&mut self, outcome: Outcome<T>) -> Outcome<Option<T>> {
        match outcome {
            Err(Failure::Undecided(unproved)) => {
                self.evaded.get_or_insert(unproved);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}
