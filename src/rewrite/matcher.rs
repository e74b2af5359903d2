//! Matching a pattern, modulo the order and grouping of sums and products.
//!
//! Every match is an identity: the pattern over the bindings has the value and the domain of what
//! it matched. No match invents a factor, as `2*x` would for `t` with x = t/2, since a rule could
//! then fire on its own result for ever.

use rug::Rational;
use rug::ops::Pow;

use crate::caps;
use crate::exact::cost;
use crate::expr::{Budget, Expr, Kind, deep};

pub(super) type Bindings<'p> = Vec<(&'p str, Expr)>;
type Then<'t, 'p> = &'t mut dyn FnMut(&Bindings<'p>) -> bool;
/// Also gets the terms or factors that are left over.
type ThenWithRest<'t, 'p> = &'t mut dyn FnMut(&Bindings<'p>, &[Expr]) -> bool;
/// Puts a replacement among the terms or factors that the pattern left over.
pub(super) type Embed<'e> = &'e dyn Fn(Expr) -> Expr;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Sum,
    Product,
}

impl Operation {
    fn join(self, parts: &[Expr]) -> Expr {
        match self {
            Self::Sum => Expr::sum(parts.iter().cloned()),
            Self::Product => Expr::product(parts.iter().cloned()),
        }
    }

    /// The parts that are left once those of `value` are taken out.
    fn without(self, parts: &[Expr], value: &Expr) -> Option<Vec<Expr>> {
        let (mut rest, value) = (parts.to_vec(), self.join(std::slice::from_ref(value)));
        let (wanted, neutral) = match self {
            Self::Sum => (value.terms(), 0),
            Self::Product => (value.factors(), 1),
        };
        for part in wanted.iter().filter(|part| !part.is(neutral)) {
            if let Some(place) = rest.iter().position(|own| own == part) {
                rest.remove(place);
            } else {
                let divisor = part.as_rational().filter(|_| self == Self::Product)?;
                let coefficient = rest.first_mut()?;
                *coefficient = Expr::number(cofactor(coefficient.as_rational()?, divisor)?);
            }
        }
        Some(rest)
    }

    /// Whether a pattern may stand for several parts: `x`, or in a product also `x^2` and `1/x`.
    fn is_elastic(self, pattern: &Expr) -> bool {
        let (base, exponent) = pattern.as_rational_power();
        base.as_symbol().is_some()
            && (*exponent == 1 || (self == Self::Product && exponent.is_integer()))
    }
}

/// `whole / part`, if the numerator, the denominator and any minus sign of `part` are in `whole`.
fn cofactor(whole: &Rational, part: &Rational) -> Option<Rational> {
    let divides = *part != 0
        && whole.numer().is_divisible(part.numer())
        && whole.denom().is_divisible(part.denom())
        && (*part > 0 || *whole < 0);
    divides.then(|| Rational::from(whole / part))
}

/// An expression whose power `n` is written as `expr`: (2*t)^2 is kept as 4*t^2.
fn root(expr: &Expr, n: i32) -> Option<Expr> {
    let of_factor = |factor: &Expr| match factor.as_rational() {
        Some(number) => {
            let degree = n.unsigned_abs();
            let is_real = *number > 0 || (*number < 0 && degree % 2 == 1);
            let of = |part: &rug::Integer| part.clone().root(degree);
            (is_real && (n > 0 || !number.is_integer())).then(|| {
                let root = Rational::from((of(number.numer()), of(number.denom())));
                Expr::number(root.pow(n.signum()))
            })
        }
        None => {
            let (base, exponent) = factor.as_rational_power();
            let share = Rational::from(exponent / n);
            (share.is_integer() && share > 0).then(|| base.pow(Expr::number(share)))
        }
    };
    let factors: Option<Vec<_>> = expr.factors().iter().map(of_factor).collect();
    Some(Expr::product(factors?)).filter(|root| root.pow(n) == *expr)
}

/// The places of each group of `count` parts, the small groups first. A long list has too many,
/// and gives only each part alone and all of them together.
fn groups(count: usize) -> Vec<Vec<usize>> {
    if count > caps::REGROUPED_PARTS {
        let alone = (0..count).map(|place| vec![place]);
        return alone.chain([(0..count).collect()]).collect();
    }
    let members = |set: u32| (0..count).filter(|place| set >> place & 1 == 1).collect();
    let mut all: Vec<Vec<usize>> = (1..1 << count).map(members).collect();
    all.sort_by_key(Vec::len);
    all
}

/// A test that costs no step and no allocation, and that nearly every node fails.
pub(super) fn may_match(pattern: &Expr, expr: &Expr) -> bool {
    let function = |part: &Expr| part.as_call().map(|(function, _)| function);
    match (pattern.kind(), expr.kind()) {
        (Kind::Symbol(_), _) | (Kind::Sum(_), Kind::Sum(_)) => true,
        (Kind::Power(..), Kind::Power(..)) => true,
        (Kind::Product(patterns), Kind::Product(parts)) => (patterns.iter().filter_map(function))
            .all(|wanted| parts.iter().any(|part| function(part) == Some(wanted))),
        (Kind::Call(f, _), Kind::Call(g, _)) => f == g,
        _ => pattern == expr,
    }
}

/// Backtracking: each method calls `then` for one way to match after another, until it accepts.
pub(super) struct Matcher<'b>(pub(super) &'b Budget);

impl Matcher<'_> {
    /// Matches the whole of `expr`, or some of its terms or factors.
    pub(super) fn within<'p>(
        &self,
        pattern: &'p Expr,
        expr: &Expr,
        accept: &mut dyn FnMut(&Bindings<'p>, Embed) -> bool,
    ) -> bool {
        let unbound = &Vec::new();
        match (pattern.kind(), expr.kind()) {
            _ if !may_match(pattern, expr) => false,
            (Kind::Sum(patterns), Kind::Sum(terms)) => {
                Self::scales(patterns, terms).iter().any(|scale| {
                    let inverse = scale.clone().recip();
                    let terms = Vec::from_iter(terms.iter().map(|term| term.scaled(&inverse)));
                    let list = List::open(Operation::Sum);
                    let patterns = Vec::from_iter(patterns);
                    self.parts(list, &patterns, &terms, unbound, &mut |bound, rest| {
                        accept(bound, &|result| {
                            let rest = rest.iter().map(|term| term.scaled(scale));
                            Expr::sum(rest.chain([result.scaled(scale)]))
                        })
                    })
                })
            }
            (Kind::Product(patterns), Kind::Product(factors)) => {
                let (list, patterns) = (List::open(Operation::Product), Vec::from_iter(patterns));
                self.parts(list, &patterns, factors, unbound, &mut |bound, rest| {
                    accept(bound, &|result| result * Operation::Product.join(rest))
                })
            }
            _ => self.one(pattern, expr, unbound, &mut |bound| {
                accept(bound, &|result| result)
            }),
        }
    }

    /// The multiples of a sum to look for, 1 first: `3*a + 3*b + c` holds `a + b` three times.
    fn scales(patterns: &[Expr], terms: &[Expr]) -> Vec<Rational> {
        let mut scales = vec![Rational::from(1)];
        let heaviest = patterns.iter().max_by_key(|pattern| cost(pattern));
        let Some((own, shape)) = heaviest.map(Expr::split_coefficient) else {
            return scales;
        };
        for (coefficient, rest) in terms.iter().map(Expr::split_coefficient) {
            if own != 0 && coefficient != 0 && may_match(&shape, &rest) {
                let scale = coefficient / &own;
                if scales.len() < caps::MATCHED_SCALES && !scales.contains(&scale) {
                    scales.push(scale);
                }
            }
        }
        scales
    }

    /// The pattern over the bindings, if they cover all its variables.
    fn instance(&self, pattern: &Expr, bound: &Bindings) -> Option<Expr> {
        let is_free = |part: &Expr| {
            (part.as_symbol()).is_some_and(|name| bound.iter().all(|(known, _)| *known != name))
        };
        match pattern.is_constant() {
            true => Some(pattern.clone()),
            false if bound.is_empty() || pattern.contains(&is_free) => None,
            false => pattern.substitute(bound, self.0).ok(),
        }
    }

    fn one<'p>(
        &self,
        pattern: &'p Expr,
        expr: &Expr,
        bound: &Bindings<'p>,
        then: Then<'_, 'p>,
    ) -> bool {
        if self.0.spend(1).is_none() {
            return false;
        } else if let Some(instance) = self.instance(pattern, bound) {
            return instance == *expr && then(bound);
        }
        let mut all = |list: List, patterns: &'p [Expr], parts: &[Expr]| {
            let patterns = Vec::from_iter(patterns);
            self.parts(list, &patterns, parts, bound, &mut |bound, _| then(bound))
        };
        match pattern.kind() {
            Kind::Sum(patterns) => {
                return deep(|| all(List::closed(Operation::Sum), patterns, expr.terms()));
            }
            Kind::Product(patterns) => {
                // 1/t is a quotient whose numerator is not written.
                let divides = |part: &Expr| *part.as_rational_power().1 < 0;
                let mut factors = expr.factors().to_vec();
                if patterns.iter().any(divides) && factors.iter().all(divides) {
                    factors.push(Expr::number(1));
                }
                return deep(|| all(List::closed(Operation::Product), patterns, &factors));
            }
            _ => {}
        }
        deep(|| match (pattern.kind(), expr.kind()) {
            (Kind::Symbol(name), _) => {
                then(&[bound.as_slice(), &[(&**name, expr.clone())]].concat())
            }
            (Kind::Power(base, exponent), _) if exponent.as_integer().is_some_and(|n| *n != 0) => {
                let n = exponent.as_integer().and_then(rug::Integer::to_i32);
                let written = match expr.kind() {
                    Kind::Power(own, power) if power == exponent => Some(own.clone()),
                    _ => n.and_then(|n| root(expr, n)),
                };
                written.is_some_and(|root| {
                    self.one(base, &root, bound, then)
                        || (n.is_some_and(|n| n % 2 == 0) && self.one(base, &-root, bound, then))
                })
            }
            (Kind::Power(a, b), Kind::Power(c, d)) => {
                self.one(b, d, bound, &mut |bound| self.one(a, c, bound, then))
            }
            (Kind::Call(f, patterns), Kind::Call(g, parts)) if f == g => {
                let mut pairs = Vec::from_iter(patterns.iter().zip(parts));
                // The plain arguments bind the variables that the others then only have to check.
                pairs.sort_by_key(|(pattern, _)| pattern.tree_size());
                patterns.len() == parts.len() && self.each(&pairs, bound, then)
            }
            _ => false,
        })
    }

    fn each<'p>(
        &self,
        pairs: &[(&'p Expr, &Expr)],
        bound: &Bindings<'p>,
        then: Then<'_, 'p>,
    ) -> bool {
        match pairs {
            [] => then(bound),
            [(pattern, part), pairs @ ..] => self.one(pattern, part, bound, &mut |bound| {
                self.each(pairs, bound, then)
            }),
        }
    }

    /// Matches each pattern to parts of its own: first those that are known, then those that take
    /// one part, then those that may take several.
    fn parts<'p>(
        &self,
        list: List,
        patterns: &[&'p Expr],
        parts: &[Expr],
        bound: &Bindings<'p>,
        then: ThenWithRest<'_, 'p>,
    ) -> bool {
        let List { operation, rest } = list;
        if patterns.is_empty() {
            let is_unit = |part: &Expr| operation == Operation::Product && part.is(1);
            return (rest == Rest::Allowed || parts.iter().all(is_unit)) && then(bound, parts);
        } else if self.0.spend(1 + parts.len() as u64 / 16).is_none() {
            return false;
        }
        let others = |place: usize| [&patterns[..place], &patterns[place + 1..]].concat();
        let known = patterns.iter().map(|pattern| self.instance(pattern, bound));
        if let Some((place, value)) = (0..).zip(known).find_map(|(i, it)| Some((i, it?))) {
            return (operation.without(parts, &value))
                .is_some_and(|left| deep(|| self.parts(list, &others(place), &left, bound, then)));
        }
        let rigid = patterns.iter().position(|it| !operation.is_elastic(it));
        let place = rigid.unwrap_or(0);
        let choices = match rigid {
            Some(_) => (0..parts.len()).map(|place| vec![place]).collect(),
            None if parts.is_empty() => Vec::new(),
            None if patterns.len() == 1 && rest == Rest::Refused => {
                vec![(0..parts.len()).collect()]
            }
            None => groups(parts.len()),
        };
        let (pattern, others) = (patterns[place], others(place));
        choices.iter().any(|chosen: &Vec<usize>| {
            let group = match chosen[..] {
                [only] => parts[only].clone(),
                _ => operation.join(&Vec::from_iter(chosen.iter().map(|&i| parts[i].clone()))),
            };
            self.one(pattern, &group, bound, &mut |bound| {
                let left = (0..parts.len()).filter(|i| chosen.binary_search(i).is_err());
                let left = Vec::from_iter(left.map(|i| parts[i].clone()));
                self.parts(list, &others, &left, bound, then)
            })
        })
    }
}

/// Whether parts may be left over, as they may at the top of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rest {
    Allowed,
    Refused,
}

#[derive(Clone, Copy)]
struct List {
    operation: Operation,
    rest: Rest,
}

impl List {
    fn open(operation: Operation) -> Self {
        let rest = Rest::Allowed;
        Self { operation, rest }
    }

    fn closed(operation: Operation) -> Self {
        let rest = Rest::Refused;
        Self { operation, rest }
    }
}
