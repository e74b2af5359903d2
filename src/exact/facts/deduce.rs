//! The signs of an expression, by methods of rising cost.

use rug::Rational;

use super::Context;
use crate::caps;
use crate::exact::polynomial::common_measure;
use crate::exact::{Grain, Signs};
use crate::expr::{Expr, Function, Kind, Trend};

impl Context<'_> {
    /// The signs that `expr` can have.
    pub(crate) fn signs(&self, expr: &Expr) -> Signs {
        if let Some(value) = expr.as_rational() {
            return Signs::of(value);
        }
        let find = || self.deduce(expr);
        self.answers
            .signs
            .answer(expr, &self.answers.nesting, find)
            .unwrap_or(Signs::ANY)
    }

    fn deduce(&self, expr: &Expr) -> Signs {
        if self.budget.spend(1).is_none() {
            return Signs::ANY;
        }
        if expr.is_constant() {
            return self.constant_signs(expr);
        }
        let mut signs = self.range(expr).signs();
        if signs.is_settled() {
            return signs;
        }
        let seen = self.sampled_signs(expr);
        if !signs.within(seen) {
            signs = signs & self.structural_signs(expr);
        }
        if !signs.is_settled()
            && !signs.within(seen)
            && let Some(unfolded) = self.unfolded(expr)
        {
            signs = signs & self.signs(&unfolded);
        }
        if !signs.is_settled() && !signs.within(seen) && expr.terms().len() > 1 {
            signs = signs & self.range(&self.with_fractional_parts(expr)).signs();
        }
        // With no sample to call off a hopeless search, searches get a share of the steps in all.
        let (unsampled, unsampled_waste) = (!self.has_sample_point(), &self.shared.unsampled_waste);
        let (known, start, wasted) = (signs, self.budget.spent(), unsampled_waste.get());
        if unsampled && wasted > self.budget.limits().steps / caps::UNSAMPLED_SHARE {
            return signs;
        }
        let methods: [&dyn Fn() -> Signs; 3] = [
            &|| self.algebraic_signs(expr, Grain::Whole),
            &|| self.algebraic_signs(expr, Grain::Halves),
            &|| {
                if Signs::NON_ZERO.within(seen) {
                    Signs::ANY
                } else {
                    self.tangent_signs(expr)
                }
            },
        ];
        for method in methods {
            if !signs.is_settled() && !signs.within(seen) {
                signs = signs & method();
            }
        }
        if unsampled && signs == known {
            unsampled_waste.set(wasted + self.budget.spent() - start);
        }
        signs
    }

    /// The same function without shorthands, if it has any and is small enough.
    pub(crate) fn unfolded(&self, expr: &Expr) -> Option<Expr> {
        if !expr.has_shorthand() || expr.tree_size() > caps::UNFOLDED_NODES {
            return None;
        }
        self.budget.spend(expr.tree_size())?;
        let unfolded = expr.unfolding(&Function::is_shorthand, self.budget).ok()?;
        // Some formulas choose a sign, and nothing else here looks at the condition of a branch.
        let mut settle = |_: &Expr, node: Expr| match node.kind() {
            Kind::Piecewise(branches) if branches.len() == 2 && branches[1].1.is_true() => {
                match &branches[0] {
                    (value, condition) if self.holds(condition) => value.clone(),
                    (_, condition) if self.fails(condition) => branches[1].0.clone(),
                    _ => node,
                }
            }
            _ => node,
        };
        unfolded.transform(self.budget, &mut settle).ok()
    }

    /// The signs that follow from those of the operands.
    pub(in crate::exact) fn structural_signs(&self, expr: &Expr) -> Signs {
        if let Some(simpler) = self.same_sign(expr) {
            return self.signs(&simpler);
        }
        match expr.kind() {
            Kind::Sum(terms) => {
                let add = |sum: Signs, term| {
                    if sum == Signs::ANY {
                        sum
                    } else {
                        sum + self.signs(term)
                    }
                };
                terms.iter().fold(Signs::ZERO, add)
            }
            Kind::Product(factors) => factors
                .iter()
                .fold(Signs::POSITIVE, |product, f| product * self.signs(f)),
            Kind::Power(base, exponent) => match exponent.as_rational() {
                Some(p) if *p == 0 => Signs::POSITIVE,
                Some(p) => self.signs(base).power(sign_exponent(p)),
                None if self.signs(base) == Signs::POSITIVE => Signs::POSITIVE,
                None if self.signs(base).within(Signs::NON_ZERO) => Signs::NON_ZERO,
                None => Signs::ANY,
            },
            Kind::Call(Function::ABS, arguments) => self.signs(&arguments[0]).power(2),
            Kind::Call(Function::ATAN2, point) => match self.signs(&point[0]) {
                y if y.meets(Signs::ZERO) && self.signs(&point[1]).meets(Signs::NEGATIVE) => {
                    y | Signs::POSITIVE
                }
                y => y,
            },
            _ => Signs::ANY,
        }
    }

    /// A simpler expression with the same sign wherever `expr` is defined.
    pub(crate) fn same_sign(&self, expr: &Expr) -> Option<Expr> {
        if let Some((product, _)) = merged_logarithms(expr) {
            return Some(product - 1);
        } else if let [a, b] = expr.terms() {
            let ((m, a), (n, b)) = (a.split_coefficient(), b.split_coefficient());
            let (a, b) = (increasing(&a)?, b);
            let b = match (a.0, b.is(1)) {
                (Function::EXP, true) => Expr::number(0),
                _ => increasing(&b).filter(|b| b.0 == a.0)?.1.clone(),
            };
            return (m == -n).then(|| (a.1 - b).distributed(&m));
        }
        let (function, arguments) = expr.as_call()?;
        let u = &arguments[0];
        if let Some(curve) = function.curve()
            && let Some((piece, zero)) = curve.only_piece().zip(curve.only_zero())
        {
            return Some(match piece.trend {
                Trend::Falling => zero.to_expr() - u,
                Trend::Rising | Trend::Steps => u - zero.to_expr(),
            });
        }
        match function {
            Function::SIGN => Some(u.clone()),
            Function::TAN => Some(u.sin() / u.cos()),
            Function::HYPOT | Function::ATAN2_PI | Function::ATAN2_DEGREES => expr.unabbreviated(),
            Function::ATAN2
                if self.signs(&arguments[1]).within(Signs::NON_NEGATIVE)
                    || self.signs(u).within(Signs::NON_ZERO)
                    || self.is_off_cut(u, &arguments[1]) =>
            {
                Some(u.clone())
            }
            _ => None,
        }
    }

    fn algebraic_signs(&self, expr: &Expr, grain: Grain) -> Signs {
        let trigonometric = |part: &Expr| part.as_call().is_some_and(|(f, _)| f.is_trigonometric());
        let plain =
            |term: &Expr| term.split_coefficient().1.as_symbol().is_some() || term.is_constant();
        let compound = |factor: &Expr| {
            factor.as_rational_power().0.as_symbol().is_none() && !factor.is_constant()
        };
        let promising = match (grain, expr.kind()) {
            (Grain::Halves, Kind::Sum(terms)) => {
                terms.len() <= caps::HALF_ANGLE_SIGN_TERMS && expr.contains(&trigonometric)
            }
            (Grain::Halves, _) => false,
            _ if self.has_equations() => true,
            (_, Kind::Sum(terms)) => !terms.iter().all(plain),
            (_, Kind::Product(factors)) => {
                factors.iter().filter(|f| !f.is_constant()).count() > 1
                    && (factors.iter().any(compound) || !self.facts.forms.is_empty())
            }
            _ => trigonometric(expr) && expr.tree_size() > 2,
        };
        let attempt = || {
            self.with_normal_form(expr, grain, |algebra, fraction| {
                Some(algebra.fraction_signs(&fraction)).filter(|signs| *signs != Signs::ANY)
            })
        };
        promising
            .then(|| self.budget.shrinking_ration(caps::SIGN_STEPS, attempt))
            .flatten()
            .unwrap_or(Signs::ANY)
    }
}

/// For a sum of small multiples of logarithms, u and c > 0 such that the sum is c·ln(u).
pub(crate) fn merged_logarithms(sum: &Expr) -> Option<(Expr, Rational)> {
    sum.terms().get(1)?;
    let logarithm = |term: &Expr| {
        let (coefficient, rest) = term.split_coefficient();
        Some((rest.argument_of(Function::LN)?.clone(), coefficient))
    };
    let terms: Vec<(Expr, Rational)> = sum.terms().iter().map(logarithm).collect::<Option<_>>()?;
    let measure =
        Some(common_measure(terms.iter().map(|(_, c)| c))).filter(|measure| *measure != 0)?;
    let power = |(base, coefficient): (Expr, Rational)| {
        Some(base.pow((coefficient / &measure).numer().to_i8()?))
    };
    Some((
        Expr::product(terms.into_iter().map(power).collect::<Option<Vec<_>>>()?),
        measure,
    ))
}

/// An integer exponent that gives a power the same sign as `exponent`, which is not zero, does.
pub(super) fn sign_exponent(exponent: &Rational) -> i32 {
    let parity = if exponent.numer().is_odd() && exponent.denom().is_odd() {
        1
    } else {
        2
    };
    parity * exponent.cmp0() as i32
}

/// The strictly increasing function at the top, and its argument.
fn increasing(term: &Expr) -> Option<(Function, &Expr)> {
    let (function, curve, argument) = term.as_curve()?;
    (curve.only_piece()?.trend == Trend::Rising).then_some((function, argument))
}
