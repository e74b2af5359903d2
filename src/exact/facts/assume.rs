//! Taking in a condition, with the simple consequences that later questions will want.

use std::rc::Rc;

use super::{Answers, Context, Facts, Linear, Range};
use crate::caps;
use crate::exact::{Grain, Signs};
use crate::expr::{Condition, Expr, Function, Kind, Logic, Relation, deep};

impl Context<'_> {
    /// Adds a condition to the facts.
    pub(crate) fn assume(&mut self, condition: &Condition) {
        if !self.budget.is_exhausted()
            && !condition
                .conjuncts()
                .iter()
                .all(|part| self.facts.known.contains(part))
        {
            self.note(condition);
            Rc::make_mut(&mut self.facts).given.push(condition.clone());
        }
    }

    /// Adds a condition that only respells the facts, and so is not quoted as one of them.
    pub(crate) fn note(&mut self, condition: &Condition) {
        if self.budget.is_exhausted()
            || self.is_contradictory()
            || self.facts.known.contains(condition)
        {
            return;
        }
        self.take(condition, caps::DERIVATIONS);
        for _ in 0..caps::DERIVATIONS {
            let before = self.facts.forms.len();
            self.revisit();
            if self.facts.forms.len() == before {
                break;
            }
        }
    }

    fn facts_mut(&mut self) -> &mut Facts {
        self.answers = Answers::default();
        Rc::make_mut(&mut self.facts)
    }

    fn take(&mut self, condition: &Condition, derivations: u32) {
        if self.facts.contradictory || condition.is_true() || self.facts.known.contains(condition) {
            return;
        }
        // A fork copies the facts when it first adds to them.
        let copied = if Rc::strong_count(&self.facts) > 1 {
            self.facts.known.len()
        } else {
            0
        };
        if self.budget.spend(5 + copied as u64).is_none() {
            return;
        }
        Rc::make_mut(&mut self.facts)
            .known
            .insert(condition.clone());
        deep(|| match condition.logic() {
            Logic::All(parts) => parts.iter().for_each(|part| self.take(part, derivations)),
            Logic::Any(parts) => self.take_choice(parts, derivations),
            Logic::Compare(left, relation, right) => {
                for side in [left, right]
                    .into_iter()
                    .filter(|side| !self.is_plainly_defined(side))
                    .collect::<Vec<_>>()
                {
                    self.take(&side.domain(), derivations);
                }
                let difference = left - right;
                self.take_signs(&difference, (*relation).into(), derivations);
                if *relation == Relation::Equal
                    && let Some(whole) = self.integer_implied_by(&difference)
                {
                    self.facts_mut().integers.push(whole);
                } else if let Some(unfolded) = self.unfolded(&difference) {
                    self.take_signs(&unfolded, (*relation).into(), derivations);
                }
            }
        });
    }

    fn take_choice(&mut self, parts: &[Condition], derivations: u32) {
        let open = Condition::any(
            parts
                .iter()
                .filter(|part| !self.plainly_fails(part))
                .cloned(),
        );
        match open.disjuncts() {
            [] => self.facts_mut().contradictory = true,
            [only] => self.take(only, derivations),
            parts => {
                let square = |part: &Condition| match part.logic() {
                    Logic::Compare(a, Relation::NotEqual, b) => (self.is_plainly_defined(a)
                        && self.is_plainly_defined(b))
                    .then(|| (a - b).pow(2)),
                    _ => None,
                };
                if let Some(squares) = parts.iter().map(square).collect::<Option<Vec<_>>>() {
                    self.record(&Expr::sum(squares), Signs::POSITIVE);
                }
                self.facts_mut().choices.push(open);
            }
        }
    }

    fn take_signs(&mut self, value: &Expr, allowed: Signs, derivations: u32) {
        let possible = self.signs(value);
        let signs = possible & allowed;
        if signs == Signs::NONE {
            self.facts_mut().contradictory = true;
            return;
        }
        let form = Linear::of(value);
        let plain = form
            .terms
            .iter()
            .all(|(term, _)| term.as_symbol().is_some());
        let news = derivations > 0 && !possible.within(allowed) && !plain;
        let restated = news.then(|| self.restate(value, allowed));
        if signs == Signs::ZERO && possible != Signs::ZERO {
            self.take_equation(value);
        }
        if !self.range(value).signs().within(signs) {
            self.record(value, signs);
        }
        if let Some(restated) = restated {
            self.take(&restated, derivations - 1);
            for (term, _) in form.terms.iter().take(caps::REVISITED_FACTS) {
                self.take_from_term(term, derivations - 1);
            }
            if signs.within(Signs::NON_ZERO) {
                self.take_half_angles(value);
            }
        }
    }

    /// Stores the signs of `value`, which must be defined wherever the facts hold.
    fn record(&mut self, value: &Expr, signs: Signs) {
        let form = Linear::of(value);
        let expanded = (!form.is_affine()).then(|| self.expanded(value)).flatten();
        let facts = self.facts_mut();
        if matches!(value.split_coefficient().1.kind(), Kind::Product(_)) {
            facts.nonlinear.push((value.clone(), signs));
        }
        for form in [form]
            .into_iter()
            .chain(expanded.filter(|e| e != value).as_ref().map(Linear::of))
        {
            facts.retire_weaker_than(&form, signs);
            for (term, _) in &form.terms {
                facts
                    .mentions
                    .entry(term.clone())
                    .or_default()
                    .push(facts.forms.len());
            }
            facts.forms.push(Rc::new((form, signs)));
        }
    }

    /// The polynomial that equals `value`, spelled as normal forms will ask about it.
    pub(in crate::exact) fn expanded(&self, value: &Expr) -> Option<Expr> {
        self.with_normal_form(value, Grain::Whole, |algebra, fraction| {
            fraction
                .denominator
                .is_constant()
                .then(|| algebra.expr(&fraction.numerator))
        })
    }

    /// Passes what is now known of a nonlinear term down to its operands.
    fn take_from_term(&mut self, term: &Expr, derivations: u32) {
        let (base, exponent) = term.as_rational_power();
        if let Some(inner) = term.argument_of(Function::ABS) {
            self.record(&(term - inner), Signs::NON_NEGATIVE);
            self.record(&(term + inner), Signs::NON_NEGATIVE);
        } else if *exponent == 2
            && let Some(end) = self.range(&term.sqrt()).hi
        {
            let allowed = if end.open {
                Signs::POSITIVE
            } else {
                Signs::NON_NEGATIVE
            };
            self.take_signs(&(end.at.to_expr() - base), allowed, 0);
            self.take_signs(&(end.at.to_expr() + base), allowed, 0);
        } else if term.factors().len() > 1 {
            let signs = self.range(term).signs();
            if signs.within(Signs::NON_ZERO) {
                self.take(&self.restate_by_factors(term, signs), derivations);
                self.take(&self.restate_by_factors(term, Signs::NON_ZERO), derivations);
            }
        }
    }

    /// From 1 + cos t ≠ 0 takes cos(t/2) ≠ 0, and the like.
    fn take_half_angles(&mut self, nonzero: &Expr) {
        if !nonzero.contains(&|part| part.as_call().is_some_and(|(f, _)| f.is_trigonometric())) {
            return;
        }
        let factors = self.with_normal_form(nonzero, Grain::Halves, |algebra, fraction| {
            let factors = algebra.factor(&fraction.numerator).powers.into_iter();
            Some(
                factors
                    .filter(|(f, _)| f.len() == 1)
                    .map(|(f, _)| algebra.expr(&f))
                    .collect::<Vec<_>>(),
            )
        });
        for factor in factors.into_iter().flatten() {
            self.take_signs(&factor, Signs::NON_ZERO, 0);
        }
    }

    /// Solves `zero` = 0 for a variable, or else keeps it for normal forms to reduce by.
    fn take_equation(&mut self, zero: &Expr) {
        let Some(zero) = self.resolved(zero) else {
            return;
        };
        let form = Linear::of(&zero).to_expr();
        let solution = form
            .variables()
            .into_iter()
            .rev()
            .map(Expr::symbol)
            .find_map(|variable| {
                let mentions = |expr: &Expr| expr.mentions(&variable);
                let (with, without): (Vec<Expr>, _) =
                    form.terms().iter().cloned().partition(mentions);
                let [term] = &with[..] else { return None };
                let slope =
                    Expr::product(term.factors().iter().filter(|f| **f != variable).cloned());
                let solvable = !mentions(&slope) && self.signs(&slope).within(Signs::NON_ZERO);
                solvable.then(|| (variable.clone(), Expr::sum(without).negated() / slope))
            });
        let polynomial = |part: &Expr| match part.kind() {
            Kind::Power(_, exponent) => exponent.as_integer().is_some_and(|n| *n > 0),
            Kind::Call(function, _) => matches!(*function, Function::SIN | Function::COS),
            Kind::Where(..) | Kind::Piecewise(_) => false,
            _ => true,
        };
        if let Some(solution) = solution {
            self.facts_mut().solved.push(solution);
        } else if self.facts.equations.len() < caps::REVISITED_FACTS
            && !form.contains(&|part| !polynomial(part))
        {
            self.facts_mut().equations.push(form);
        }
    }

    /// The expression with every solved variable replaced by its value.
    pub(crate) fn resolved(&self, expr: &Expr) -> Option<Expr> {
        self.facts
            .solved
            .iter()
            .try_fold(expr.clone(), |expr, (variable, value)| {
                expr.substitute(&[(variable.as_symbol()?, value.clone())], self.budget)
                    .ok()
            })
    }

    /// Draws from earlier facts what the newest one has unlocked.
    fn revisit(&mut self) {
        let start = self
            .facts
            .choices
            .len()
            .saturating_sub(caps::REVISITED_FACTS);
        let choices = self.facts.choices[start..].to_vec();
        for choice in choices {
            if choice
                .disjuncts()
                .iter()
                .any(|part| self.plainly_fails(part))
            {
                self.facts_mut().choices.retain(|other| *other != choice);
                self.take_choice(choice.disjuncts(), caps::DERIVATIONS);
            }
        }
        let start = self
            .facts
            .nonlinear
            .len()
            .saturating_sub(caps::REVISITED_FACTS);
        let products = self.facts.nonlinear[start..].to_vec();
        for (product, signs) in products {
            self.take(&self.restate_by_factors(&product, signs), 1);
        }
        if self.has_sample_point() {
            return;
        }
        // A new fact can clash with an old one that it shares no term with, as x == 1 and x^2 > 2.
        let recent = self
            .facts
            .forms
            .iter()
            .rev()
            .take(2 * caps::REVISITED_FACTS)
            .filter(|fact| !fact.0.is_affine());
        if recent
            .cloned()
            .collect::<Vec<_>>()
            .iter()
            .any(|fact| !self.signs(&fact.0.to_expr()).meets(fact.1))
        {
            self.facts_mut().contradictory = true;
        }
    }
}

impl Facts {
    /// Stops consulting the latest bound on a term if a new one implies it, so that a long run of
    /// branches such as x > 1, x > 2, … does not lengthen every later question about x.
    fn retire_weaker_than(&mut self, form: &Linear, signs: Signs) -> Option<usize> {
        let [(term, _)] = &form.terms[..] else {
            return None;
        };
        let places = self.mentions.get_mut(term)?;
        let (older, allowed) = &*self.forms[*places.last()?];
        let (value, ratio) = older.value_where_zero(form)?;
        let implied = Range::of_signs(signs)
            .scaled(&ratio)
            .shifted(&value)
            .signs();
        places.pop_if(|_| implied.within(*allowed))
    }
}
