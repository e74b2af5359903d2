//! Conditions on rational functions of one variable, or of its half-angle tangent or exponential,
//! decided exactly from the signs of their polynomials between and at the real roots.

use std::cmp::Ordering;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::Search;
use crate::caps;
use crate::exact::{End, Univariate, common_measure, sign_patterns};
use crate::expr::{Budget, Condition, Expr, Function, Kind, Logic, Relation, deep};
use crate::rewrite::Scope;

/// What the polynomials' variable u stands for, with m such that every k in f(k·x) is a multiple.
enum Substitution {
    Plain,
    /// u = tan(m·x/2)
    Tangent(Rational),
    /// u = exp(m·x)
    Exponential(Rational),
}

/// A numerator and a denominator. The second vanishes only where the expression is undefined.
type Quotient = [Univariate; 2];

struct Conversion<'a> {
    variable: Expr,
    substitution: Substitution,
    budget: &'a Budget,
    /// What the expression being converted divides by.
    divisors: Vec<Univariate>,
}

fn constant(value: impl Into<Rational>) -> Univariate {
    Univariate::new([value.into()])
}

/// The k of f(k·x).
fn rate(argument: &Expr, variable: &Expr) -> Option<Rational> {
    let (rate, rest) = argument.split_coefficient();
    (rest == *variable).then_some(rate)
}

impl Substitution {
    fn suited_to(condition: &Condition, variable: &Expr) -> Self {
        let parts = condition.sides().into_iter().flat_map(Expr::subexpressions);
        let calls = parts.filter_map(|part| {
            part.as_curve()
                .and_then(|(f, _, u)| Some((f, rate(u, variable)?)))
        });
        let (growth, others): (Vec<_>, Vec<_>) =
            calls.partition(|(function, _)| *function == Function::EXP);
        let waves = others
            .iter()
            .filter(|(function, _)| function.is_trigonometric());
        match [
            common_measure(waves.map(|(_, k)| k)),
            common_measure(growth.iter().map(|(_, k)| k)),
        ] {
            [measure, _] if measure != 0 => Self::Tangent(measure),
            [_, measure] if measure != 0 => Self::Exponential(measure),
            _ => Self::Plain,
        }
    }

    fn of(&self, x: &Expr) -> Expr {
        match self {
            Self::Plain => x.clone(),
            Self::Tangent(measure) => (x.scaled(measure) / 2).tan(),
            Self::Exponential(measure) => x.scaled(measure).exp(),
        }
    }

    fn undone(&self, u: Expr) -> Expr {
        match self {
            Self::Plain => u,
            Self::Tangent(measure) => u.atan() * 2 / measure,
            Self::Exponential(measure) => u.ln() / measure,
        }
    }
}

impl Conversion<'_> {
    fn times(&self, a: &Univariate, b: &Univariate) -> Option<Univariate> {
        (a.degree() + b.degree() <= caps::ISOLATED_ROOTS_DEGREE).then(|| a.times(b, self.budget))?
    }

    fn product(&self, [a, b]: &Quotient, [c, d]: &Quotient) -> Option<Quotient> {
        Some([self.times(a, c)?, self.times(b, d)?])
    }

    fn power(&mut self, [above, below]: Quotient, exponent: i32) -> Option<Quotient> {
        let base = if exponent < 0 {
            [below, above]
        } else {
            [above, below]
        };
        self.divisors
            .extend((exponent < 0).then(|| base[1].clone()));
        (0..exponent.unsigned_abs())
            .try_fold([1, 1].map(constant), |power, _| self.product(&power, &base))
    }

    fn multiple(&self, argument: &Expr, measure: &Rational) -> Option<i32> {
        let multiple =
            Some(rate(argument, &self.variable)? / measure).filter(Rational::is_integer)?;
        multiple.numer().to_i8().map(i32::from)
    }

    fn convert(&mut self, expr: &Expr) -> Option<Quotient> {
        self.budget.spend(1)?;
        let u = || Univariate::new([0, 1].map(Rational::from));
        let part = |this: &mut Self, part: &Expr| deep(|| this.convert(part));
        match (expr.kind(), &self.substitution) {
            (Kind::Number(value), _) => Some([constant(value), constant(1)]),
            (Kind::Symbol(_), Substitution::Plain) => Some([u(), constant(1)]),
            (Kind::Sum(terms), _) => terms.iter().try_fold([0, 1].map(constant), |[a, b], term| {
                let [c, d] = part(self, term)?;
                if b == d {
                    return Some([a.plus(&c), b]);
                }
                Some([
                    self.times(&a, &d)?.plus(&self.times(&c, &b)?),
                    self.times(&b, &d)?,
                ])
            }),
            (Kind::Product(factors), _) => {
                factors
                    .iter()
                    .try_fold([1, 1].map(constant), |product, factor| {
                        let factor = part(self, factor)?;
                        self.product(&product, &factor)
                    })
            }
            (Kind::Power(base, exponent), Substitution::Exponential(measure))
                if *base == Expr::e() =>
            {
                self.power([u(), constant(1)], self.multiple(exponent, measure)?)
            }
            (Kind::Power(base, exponent), _) => {
                let base = part(self, base)?;
                self.power(base, exponent.as_integer()?.to_i8()?.into())
            }
            // cos(j·m·x) + i·sin(j·m·x) is ((1 + i·u)²/(1 + u²))^j.
            (Kind::Call(function, arguments), Substitution::Tangent(measure))
                if function.is_trigonometric() =>
            {
                let turns = self.multiple(&arguments[0], measure)?;
                let (mut cos, mut sin) = (constant(1), constant(0));
                for _ in 0..2 * turns.unsigned_abs() {
                    let turned = self.times(&sin, &u())?.scaled(Rational::NEG_ONE);
                    (cos, sin) = (cos.plus(&turned), sin.plus(&self.times(&cos, &u())?));
                }
                let sin = sin.scaled(&turns.signum().into());
                let square = Univariate::new([1, 0, 1].map(Rational::from));
                let [length, _] = self.power([square, constant(1)], turns.abs())?;
                self.divisors
                    .extend((*function == Function::TAN).then(|| cos.clone()));
                Some(match *function {
                    Function::SIN => [sin, length],
                    Function::COS => [cos, length],
                    _ => [sin, cos],
                })
            }
            _ => None,
        }
    }
}

/// The places in a list of polynomials of a comparison's numerator, its denominator, and whatever
/// else must not vanish for it to be defined.
type Places = FxHashMap<Condition, Vec<usize>>;

/// Whether the condition may hold, counting a comparison that has no polynomials as true.
fn may_hold(condition: &Condition, places: &Places, signs: &[Ordering]) -> bool {
    let each = |part: &Condition| deep(|| may_hold(part, places, signs));
    match condition.logic() {
        Logic::All(parts) => parts.iter().all(each),
        Logic::Any(parts) => parts.iter().any(each),
        Logic::Compare(_, relation, _) => places.get(condition).is_none_or(|own| {
            let sign = (signs[own[0]] as i8 * signs[own[1]] as i8).cmp(&0);
            own[1..].iter().all(|place| signs[*place].is_ne()) && relation.admits(sign)
        }),
    }
}

/// Decides a condition on one variable, in a scope without facts.
pub(super) fn search(condition: &Condition, name: &str, scope: &Scope) -> Option<Search> {
    let (variable, budget) = (Expr::symbol(name), scope.context.budget);
    let substitution = Substitution::suited_to(condition, &variable);
    let mut conversion = Conversion {
        variable: variable.clone(),
        substitution,
        budget,
        divisors: Vec::new(),
    };
    let (mut polynomials, mut places) = (Vec::<Univariate>::new(), Places::default());
    let mut place = |poly: Univariate| {
        polynomials
            .iter()
            .position(|known| *known == poly)
            .unwrap_or_else(|| {
                polynomials.push(poly);
                polynomials.len() - 1
            })
    };
    let mut is_whole = true;
    let converted = condition.map_comparisons(&mut |left, relation, right| {
        let comparison = Condition::compare(left.clone(), relation, right.clone());
        let quotient = conversion.convert(&(left - right));
        let divisors = std::mem::take(&mut conversion.divisors);
        is_whole &= quotient.is_some();
        let Some(quotient) = quotient else {
            return Condition::always();
        };
        places.insert(
            comparison.clone(),
            quotient
                .into_iter()
                .chain(divisors)
                .map(&mut place)
                .collect(),
        );
        comparison
    });
    let is_telling = |side: &&Expr| side.tree_size() > 1 && !side.is_constant();
    converted
        .sides()
        .iter()
        .find(|side| is_whole || is_telling(side))?;
    // What the facts say of x itself bounds u.
    let (facts, u) = (
        scope.context.supposing(condition),
        conversion.substitution.of(&variable),
    );
    let range = facts.range(&u);
    let limits =
        [(range.lo, Ordering::Less), (range.hi, Ordering::Greater)].map(|(end, beyond)| {
            let End { at, open } = end?;
            Some((
                place(Univariate::new([-at.as_rational()?.clone(), 1.into()])),
                beyond,
                open,
            ))
        });
    let is_inside = |signs: &[Ordering]| {
        limits
            .iter()
            .flatten()
            .all(|&(place, beyond, open)| signs[place] != beyond && !(open && signs[place].is_eq()))
    };
    let mut patterns = sign_patterns(&polynomials, budget)?;
    patterns.retain(|it| is_inside(&it.signs) && may_hold(&converted, &places, &it.signs));
    if let Some(first) = patterns.first() {
        // The value may be far from simple, which the other methods do better.
        let sample = first.sample.clone().filter(|_| is_whole)?;
        return Some(Search::At(vec![(
            name.to_owned(),
            conversion.substitution.undone(sample.into()),
        )]));
    }
    if let Substitution::Tangent(measure) = &conversion.substitution {
        // The tangent misses one point of each period.
        let missed = [(name, Expr::pi() / measure)];
        let there = converted.map_sides(&mut |side| {
            side.substitute(&missed, budget)
                .unwrap_or_else(|_| side.clone())
        });
        let is_avoided =
            || facts.holds(&Relation::NotEqual.zero(&(variable.scaled(measure) / 2).cos()));
        (scope.condition(&there).is_false() || is_avoided()).then_some(())?;
    }
    Some(Search::Impossible)
}
