//! Restating a condition on the sign of an expression as simpler conditions on its factors.

use rug::Rational;

use super::deduce::sign_exponent;
use super::{Context, Linear};
use crate::caps;
use crate::exact::{Grain, Signs};
use crate::expr::{Condition, Expr, Function, Kind, deep};

/// "`value` has one of these signs", with constants on the right and no needless minus sign.
pub(crate) fn comparison(value: &Expr, signs: Signs) -> Condition {
    let Some(relation) = signs.relation() else {
        return if signs == Signs::NONE {
            Condition::never()
        } else {
            Condition::always()
        };
    };
    let form = Linear::of(value).to_expr();
    let (constants, mut left): (Vec<Expr>, Vec<Expr>) =
        form.terms().iter().cloned().partition(Expr::is_constant);
    let Some(first) = left.first() else {
        return relation.zero(&form);
    };
    let lead = first.split_coefficient().0;
    let divides = |term: &Expr| (term.split_coefficient().0 / &lead).is_integer();
    let scale = if left.iter().all(divides) {
        lead.clone().recip()
    } else {
        lead.clone().signum()
    };
    let right = match &left[..] {
        [a, b] if constants.is_empty() && a.has_minus_sign() != b.has_minus_sign() => {
            left.split_off(1)
        }
        _ => constants,
    };
    let relation = if lead < 0 {
        relation.mirrored()
    } else {
        relation
    };
    Condition::compare(
        Expr::sum(left).distributed(&scale),
        relation,
        Expr::sum(right).distributed(&-scale),
    )
}

/// Factors whose product, times `unit`, has the sign of some expression.
struct Factors {
    unit: Signs,
    parts: Vec<Factor>,
}

struct Factor {
    base: Expr,
    /// Whether the base counts with its own sign, rather than as a square would.
    signed: bool,
    may_vanish: bool,
}

impl Context<'_> {
    /// A condition that, wherever `value` is defined, holds exactly when it has an allowed sign.
    pub(crate) fn restate(&self, value: &Expr, allowed: Signs) -> Condition {
        self.restate_within(value, allowed, caps::RESTATED_FACTORINGS)
    }

    fn restate_within(&self, value: &Expr, allowed: Signs, factorings: u32) -> Condition {
        let possible = self.signs(value);
        if possible.within(allowed) {
            return Condition::always();
        } else if !possible.meets(allowed) {
            return Condition::never();
        }
        let allowed = match (possible & allowed, possible & !allowed) {
            (Signs::ZERO, _) => Signs::ZERO,
            (_, Signs::ZERO) => Signs::NON_ZERO,
            _ => allowed,
        };
        self.by_factors(value, allowed, factorings)
    }

    /// Like `restate`, without first asking whether the facts already settle the whole.
    pub(super) fn restate_by_factors(&self, value: &Expr, allowed: Signs) -> Condition {
        self.by_factors(value, allowed, caps::RESTATED_FACTORINGS)
    }

    fn by_factors(&self, value: &Expr, allowed: Signs, factorings: u32) -> Condition {
        if allowed == Signs::ANY {
            return Condition::always();
        } else if !allowed.meets(Signs::ZERO) {
            return self.by_factors(value, !allowed, factorings).opposite();
        }
        let mut factors = Factors {
            unit: Signs::POSITIVE,
            parts: Vec::new(),
        };
        self.collect_factors(value, 1, factorings, &mut factors);
        let (signed, squares): (Vec<&Factor>, _) = factors
            .parts
            .iter()
            .partition(|f| f.signed && allowed != Signs::ZERO);
        let vanishing = squares
            .iter()
            .filter(|f| f.may_vanish)
            .map(|f| self.zero_set(&f.base, factorings));
        let signed: Vec<Expr> = signed.iter().map(|factor| factor.base.clone()).collect();
        let product = match allowed {
            Signs::ZERO => Condition::never(),
            _ => self.product_has(&signed, allowed * factors.unit),
        };
        Condition::any([product].into_iter().chain(vanishing))
    }

    /// Adds the factors of `expr` to the power `exponent`, of which sign and parity matter.
    fn collect_factors(&self, expr: &Expr, exponent: i32, factorings: u32, found: &mut Factors) {
        let mut inner = |part: &Expr, power: i32, factorings| {
            let exponent =
                if (exponent * power) % 2 == 0 { 2 } else { 1 } * (exponent * power).signum();
            let signs = self.signs(part).power(exponent);
            match signs.strict_side().filter(|_| signs != Signs::NONE) {
                Some(_) => found.unit = found.unit * signs,
                None => deep(|| self.collect_factors(part, exponent, factorings, found)),
            }
        };
        let (base, power) = expr.as_rational_power();
        if let Some(simpler) = self.same_sign(expr) {
            return inner(&simpler, 1, factorings);
        } else if let Kind::Product(factors) = expr.kind() {
            return factors
                .iter()
                .for_each(|factor| inner(factor, 1, factorings));
        } else if base != expr && *power != 0 {
            return inner(base, sign_exponent(power), factorings);
        } else if let Some(argument) = expr.argument_of(Function::ABS) {
            return inner(argument, 2, factorings);
        }
        if factorings > 0
            && let Some(parts) = self.factors_of_sum(expr)
        {
            return parts
                .iter()
                .for_each(|(part, power)| inner(part, *power, factorings - 1));
        }
        let signs = self.signs(expr);
        let signed = exponent % 2 != 0 && signs.side().is_none();
        if exponent % 2 != 0 && signs.side() == Some(-1) {
            found.unit = -found.unit;
        }
        let may_vanish = exponent > 0 && signs.meets(Signs::ZERO);
        match found.parts.iter_mut().find(|known| known.base == *expr) {
            Some(known) => {
                (known.signed, known.may_vanish) =
                    (known.signed != signed, known.may_vanish && may_vanish)
            }
            None => found.parts.push(Factor {
                base: expr.clone(),
                signed,
                may_vanish,
            }),
        }
    }

    /// Powers whose product has the sign of a nonlinear sum, if they are other than the sum itself.
    fn factors_of_sum(&self, sum: &Expr) -> Option<Vec<(Expr, i32)>> {
        if sum.terms().len() < 2 || Linear::of(sum).is_affine() {
            return None;
        }
        let parts = self.with_normal_form(sum, Grain::Whole, |algebra, fraction| {
            let factored = algebra
                .factor(&fraction.numerator)
                .over(algebra.factor(&fraction.denominator));
            let spelled = factored.powers.iter().map(|(factor, power)| {
                (
                    algebra.present_poly(
                        &algebra
                            .without_root(factor)
                            .unwrap_or_else(|| factor.clone()),
                    ),
                    *power,
                )
            });
            Some(
                spelled
                    .chain([(Expr::number(factored.content.clone().signum()), 1)])
                    .collect::<Vec<_>>(),
            )
        })?;
        let unchanged = matches!(&parts[..], [(only, 1), (unit, _)] if only.distributed(&unit.split_coefficient().0) == *sum);
        (!unchanged && !parts.iter().any(|(part, _)| part.is(0))).then_some(parts)
    }

    /// Where a factor is zero.
    fn zero_set(&self, factor: &Expr, factorings: u32) -> Condition {
        let plain = || comparison(factor, Signs::ZERO);
        if factorings == 0 || factor.terms().len() < 2 {
            return plain();
        }
        let has = |(part, signs): (Expr, Signs)| self.restate_within(&part, signs, factorings - 1);
        let terms = factor.terms().iter();
        if terms
            .clone()
            .map(|term| self.signs(term))
            .collect::<Signs>()
            .side()
            .is_some()
        {
            return Condition::all(terms.map(|term| has((term.clone(), Signs::ZERO))));
        }
        let parts = self.with_normal_form(factor, Grain::Whole, |algebra, fraction| {
            algebra.root_equation(&fraction.numerator)
        });
        parts.map_or_else(plain, |parts| Condition::all(parts.map(has)))
    }

    /// Where a product has an allowed sign; `allowed` is zero and one side.
    fn product_has(&self, factors: &[Expr], allowed: Signs) -> Condition {
        if factors.is_empty() {
            return if allowed.meets(Signs::POSITIVE) {
                Condition::always()
            } else {
                Condition::never()
            };
        }
        // Two factors in a known order change sign one after the other: an interval or its outside.
        let slope = |factor: &Expr| factor.terms()[0].split_coefficient().0;
        if let [a, b] = factors
            && slope(a) != 0
            && slope(b) != 0
        {
            let (m, n) = (slope(a), slope(b));
            let allowed = allowed * Signs::of(&Rational::from(&m * &n));
            let (a, b) = (a.distributed(&m.recip()), b.distributed(&n.recip()));
            if let Some(side) = self.signs(&(&a - &b)).side() {
                let (larger, smaller) = if side > 0 { (a, b) } else { (b, a) };
                return match allowed {
                    Signs::NON_POSITIVE => Condition::all([
                        comparison(&larger, Signs::NON_NEGATIVE),
                        comparison(&smaller, allowed),
                    ]),
                    _ => Condition::any([
                        comparison(&larger, Signs::NON_POSITIVE),
                        comparison(&smaller, allowed),
                    ]),
                };
            }
        }
        let product = Expr::product(factors.iter().cloned());
        let expanded = (factors.len() > 1)
            .then(|| self.normal_form(&product))
            .flatten();
        comparison(&expanded.map_or(product, |(form, _)| form), allowed)
    }
}
