//! Writing formulas back as the shorthands that they stand for.

use rug::Rational;

use super::Scope;
use crate::caps;
use crate::exact::{Linear, cost};
use crate::expr::{Expr, Function, Kind, deep};

/// A call, and a formula that equals it wherever both are defined.
struct Meaning {
    call: Expr,
    formula: Expr,
}

/// Folds only into the families that the user wrote, so no result has a function out of the blue.
pub(super) struct Folder<'s, 'a> {
    scope: &'s Scope<'a>,
    written: Vec<Meaning>,
    /// The shorthands of one argument in those families, each at a placeholder.
    relatives: Vec<Meaning>,
    hyperbolic: bool,
}

/// No user can write this name.
fn placeholder() -> Expr {
    Expr::symbol("'")
}

impl<'s, 'a> Folder<'s, 'a> {
    /// For forms of `original`, in a scope whose facts include their domain.
    pub(super) fn new(original: &Expr, scope: &'s Scope<'a>) -> Self {
        let mut calls = original.subexpressions();
        calls.retain(|part| part.as_call().is_some_and(|(f, _)| f.is_shorthand()));
        let is_related = |function: Function| {
            let mut written = calls.iter().filter_map(|call| call.as_call());
            written.any(|(other, _)| other.family() == function.family())
        };
        let relatives = Function::all()
            .filter(|f| f.is_shorthand() && f.curve().is_some() && is_related(*f))
            .filter_map(|function| {
                let call = function.of(&placeholder());
                // A mere change of unit would match any product with π in it.
                let formula = call
                    .unabbreviated()
                    .filter(|it| !it.factors().contains(&placeholder()))?;
                Some(Meaning { call, formula })
            });
        // The facts say nothing of the domain of a call inside a branch.
        let written = calls
            .iter()
            .filter(|call| **call != original && scope.context.is_defined(call))
            .flat_map(|&call| {
                let unfolded = scope.context.unfolded(call);
                let formulas = unfolded.into_iter().flat_map(|it| [scope.value(&it), it]);
                formulas.map(|formula| Meaning {
                    call: call.clone(),
                    formula,
                })
            });
        Self {
            scope,
            written: written.collect(),
            relatives: relatives.collect(),
            hyperbolic: is_related(Function::SINH),
        }
    }

    /// A form that is defined and equal wherever the facts hold, from the top down.
    pub(super) fn fold(&self, expr: &Expr) -> Expr {
        let context = &self.scope.context;
        if matches!(expr.kind(), Kind::Where(..) | Kind::Piecewise(_))
            || !(2..=caps::NORMAL_FORM_NODES).contains(&expr.tree_size())
            || context.budget.spend(expr.tree_size()).is_none()
        {
            return expr.clone();
        }
        let mut best = expr.clone();
        while let Some(lighter) = self.lighter_at_top(&best) {
            best = lighter;
        }
        best.map_children(&mut |child| deep(|| self.fold(child)))
    }

    fn lighter_at_top(&self, expr: &Expr) -> Option<Expr> {
        let context = &self.scope.context;
        let parts = expr.terms().iter().flat_map(Expr::factors);
        let parts = Vec::from_iter(parts.map(|factor| factor.as_rational_power().0));
        let instances = self.relatives.iter().flat_map(|relative| {
            parts
                .iter()
                .filter_map(|part| self.instance(relative, part))
        });
        let instances = Vec::from_iter(instances);
        let meanings = self.written.iter().chain(&instances);
        let has_exponential = |part: &Expr| matches!(part.kind(), Kind::E);
        let hyperbolic =
            (self.hyperbolic && expr.as_call().is_none() && expr.contains(&has_exponential))
                .then(|| context.hyperbolic_form(expr));
        let mut forms: Vec<Expr> = meanings
            .flat_map(|meaning| [meaning.in_product(expr), meaning.in_sum(expr)])
            .chain(hyperbolic)
            .flatten()
            .filter(|form| cost(form) < cost(expr))
            .collect();
        forms.sort_by_cached_key(cost);
        forms.into_iter().find(|form| context.is_defined(form))
    }

    /// The relative at the argument for which its formula has `part` in it.
    fn instance(&self, relative: &Meaning, part: &Expr) -> Option<Meaning> {
        let argument = solved(key(&relative.formula)?.0, part)?;
        let (function, _) = relative.call.as_call()?;
        let call = function.of(&argument);
        let formula = call.unabbreviated()?;
        Some(Meaning { call, formula })
    }
}

/// The heaviest factor of a formula's first term, with its exponent.
fn key(formula: &Expr) -> Option<(&Expr, &Rational)> {
    let powers = formula.terms()[0]
        .factors()
        .iter()
        .map(Expr::as_rational_power);
    powers.max_by_key(|(base, _)| (!base.is_constant(), base.tree_size()))
}

/// A guess at the value of the placeholder for which `pattern` is `target`.
fn solved(pattern: &Expr, target: &Expr) -> Option<Expr> {
    let (mut open, mut fixed) = (Vec::new(), Vec::new());
    pattern
        .kind()
        .for_each_child(&mut |child| match child.is_constant() {
            true => fixed.push(child.clone()),
            false => open.push(child),
        });
    match (pattern.kind(), target.kind(), &open[..]) {
        (Kind::Symbol(_), ..) => Some(target.clone()),
        (Kind::Sum(_), _, [inner]) => solved(inner, &(target - Expr::sum(fixed))),
        (Kind::Product(_), _, [inner]) => {
            let scale = Expr::product(fixed);
            solved(
                inner,
                &Expr::sum(target.terms().iter().map(|term| term / &scale)),
            )
        }
        (Kind::Power(inner, exponent), ..) if exponent.is(-1) => {
            let (base, power) = target.as_rational_power();
            solved(inner, &base.pow(-power.clone()))
        }
        (Kind::Power(base, inner), Kind::Power(other, exponent), _) if base == other => {
            solved(inner, exponent)
        }
        (Kind::Call(f, _), Kind::Call(g, arguments), [inner]) if f == g => {
            solved(inner, &arguments[0])
        }
        _ => None,
    }
}

impl Meaning {
    /// Divides a power of the formula out of a product, and multiplies that of the call in. All
    /// exponents are integers, so the two agree wherever both are defined.
    fn in_product(&self, product: &Expr) -> Option<Expr> {
        let (key, own) = key(&self.formula).filter(|_| self.formula.terms().len() == 1)?;
        let power = |factor: &Expr| {
            let (base, exponent) = factor.as_rational_power();
            match exponent.is_integer() {
                true => (base.clone(), exponent.clone()),
                false => (factor.clone(), Rational::from(1)),
            }
        };
        let mut powers = Vec::from_iter(product.factors().iter().map(power));
        let (_, present) = powers.iter().find(|(base, _)| base == key)?;
        let times = Some(Rational::from(
            present / Some(own).filter(|own| **own != 0)?,
        ))
        .filter(Rational::is_integer)?;
        for (base, exponent) in self.formula.factors().iter().map(power) {
            let change = exponent * &times;
            match powers.iter_mut().find(|(known, _)| *known == base) {
                Some((_, total)) => *total -= change,
                None => powers.push((base, -change)),
            }
        }
        let rest = powers.into_iter().filter(|(_, exponent)| *exponent != 0);
        Some(Expr::product(rest.map(|(base, exponent)| base.pow(exponent))) * self.call.pow(times))
    }

    /// Subtracts a multiple of the formula from a sum, and adds that of the call.
    fn in_sum(&self, sum: &Expr) -> Option<Expr> {
        sum.terms().get(1)?;
        let formula = Linear::of(&self.formula);
        let (term, own) = formula.terms.first()?;
        let form = Linear::of(sum);
        let (_, present) = form.terms.iter().find(|(other, _)| other == term)?;
        let times = Rational::from(present / own);
        let rest = Linear::of(&(sum - self.formula.distributed(&times)));
        Some(rest.to_expr() + self.call.scaled(&times))
    }
}
