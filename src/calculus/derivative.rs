//! Derivatives, with the conditions under which they exist.
//!
//! The result is never defined where the derivative does not exist. It can omit a point at which
//! the whole is differentiable although a part is not, as cbrt(x^3 + x^4)^3 would be at 0 if it
//! were not simplified first.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Function, Kind, Relation, Seam, Slope, Stop, deep};
use crate::rewrite::{Engine, Scope};

impl Engine<'_> {
    /// The derivative, with a `where` for the points at which it exists.
    pub(crate) fn diff(&self, expr: &Expr, variable: &str) -> Result<Expr, Stop> {
        self.in_scope(|scope| scope.derivative(expr, variable))?
    }
}

impl Scope<'_> {
    /// The facts play no part: one such as x == 0 would hide the neighbourhood of the point.
    pub(crate) fn derivative(&self, expr: &Expr, variable: &str) -> Result<Expr, Stop> {
        let scope = &self.without_facts();
        let Ok(function) = scope.simplify(expr) else {
            return Ok(Expr::undefined());
        };
        let mut pass = Differentiation {
            scope,
            variable: Expr::symbol(variable),
            slopes: FxHashMap::default(),
            implied: FxHashSet::default(),
        };
        let slope = pass.slope(&function)?.unwrap_or(Expr::number(0));
        let domain = function.domain();
        let needed = domain
            .conjuncts()
            .iter()
            .filter(|part| !pass.implied.contains(part));
        Ok(scope
            .simplify(&slope.only_where(Condition::all(needed.cloned())))
            .unwrap_or_else(|_| Expr::undefined()))
    }
}

struct Differentiation<'s, 'a> {
    scope: &'s Scope<'a>,
    variable: Expr,
    slopes: FxHashMap<Expr, Option<Expr>>,
    /// Requirements of the function that its slope meets in other words.
    implied: FxHashSet<Condition>,
}

/// Zero, with the domain of `expr`.
fn zero_like(expr: &Expr) -> Expr {
    expr.scaled(rug::Rational::ZERO)
}

fn compare(left: &Expr, relation: Relation, right: &Expr) -> Condition {
    Condition::compare(left.clone(), relation, right.clone())
}

impl Differentiation<'_, '_> {
    /// The derivative, or `None` if the expression does not depend on the variable.
    fn slope(&mut self, expr: &Expr) -> Result<Option<Expr>, Stop> {
        if expr.is_constant() {
            return Ok(None);
        } else if let Some(known) = self.slopes.get(expr) {
            return Ok(known.clone());
        }
        self.scope.context.budget.check()?;
        let (mut children, mut depends) = (Vec::new(), *expr == self.variable);
        expr.kind()
            .for_each_child(&mut |child| children.push(child));
        for child in children {
            depends |= deep(|| self.slope(child))?.is_some();
        }
        let slope = if depends {
            Some(self.by_structure(expr)?)
        } else {
            None
        };
        slope
            .iter()
            .try_for_each(|slope| self.scope.context.budget.admit(slope))?;
        self.slopes.insert(expr.clone(), slope.clone());
        Ok(slope)
    }

    fn of(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        Ok(self.slope(expr)?.unwrap_or(Expr::number(0)))
    }

    fn by_structure(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        Ok(match expr.kind() {
            Kind::Sum(terms) => Expr::sum(
                terms
                    .iter()
                    .map(|term| self.of(term))
                    .collect::<Result<Vec<_>, _>>()?,
            ),
            Kind::Product(factors) => self.product(factors)?,
            Kind::Power(base, exponent) => self.power(expr, base, exponent)?,
            Kind::Call(function, arguments) => self.call(expr, *function, arguments)?,
            Kind::Where(value, condition) => self.of(value)?.only_where(self.interior(condition)?),
            Kind::Piecewise(branches) => self.branches(branches)?,
            _ => Expr::number(1),
        })
    }

    fn product(&mut self, factors: &[Expr]) -> Result<Expr, Stop> {
        let mut terms = Vec::new();
        for (place, factor) in factors.iter().enumerate() {
            let Some(slope) = self.slope(factor)? else {
                continue;
            };
            let others = Expr::product([&factors[..place], &factors[place + 1..]].concat());
            let kinks = factors
                .iter()
                .filter(|other| other.argument_of(Function::ABS).is_some())
                .count();
            terms.push(match factor.argument_of(Function::ABS) {
                // A differentiable factor that vanishes at a kink smooths it.
                Some(u) if kinks == 1 => {
                    let smooth = Condition::any([self.no_kink(u)?, Relation::Equal.zero(&others)]);
                    (u.sign() * self.of(u)? * others).only_where(smooth)
                }
                _ => slope * others,
            });
            self.scope.context.budget.check()?;
        }
        Ok(Expr::sum(terms))
    }

    fn power(&mut self, power: &Expr, base: &Expr, exponent: &Expr) -> Result<Expr, Stop> {
        if let Some(growth) = self.slope(exponent)? {
            if base.is(0) {
                return Ok(zero_like(&growth).only_where(Relation::Greater.zero(exponent)));
            }
            return Ok(power * (growth * base.ln() + exponent * self.of(base)? / base));
        }
        if let (Some(u), Some(p)) = (base.argument_of(Function::ABS), exponent.as_rational())
            && *p > 1
        {
            return Ok(exponent * base.pow(exponent - 1) * u.sign() * self.of(u)?);
        }
        if exponent.as_rational().is_none() {
            // u^n is defined wherever u^(n − 1) is, which no comparison can show for u < 0.
            self.implied.insert(power.requirement());
        }
        let two_sided = match exponent.as_rational() {
            Some(p) if p.denom().is_odd() => Condition::always(),
            _ if self.scope.context.signs(base).within(Signs::NON_NEGATIVE) => Condition::always(),
            Some(_) => Relation::Greater.zero(base),
            None => Condition::any([
                Relation::NotEqual.zero(base),
                compare(exponent, Relation::Equal, &exponent.floor()),
            ]),
        };
        Ok((exponent * base.pow(exponent - 1) * self.of(base)?).only_where(two_sided))
    }

    fn call(&mut self, call: &Expr, function: Function, arguments: &[Expr]) -> Result<Expr, Stop> {
        let chain = match function.record().slope {
            Slope::Chain(chain) => chain,
            Slope::OfDefinition => {
                return self.of(&call.unabbreviated().unwrap_or_else(Expr::undefined));
            }
            Slope::Of(formula) => return self.of(&formula(arguments)),
        };
        let slopes = arguments.iter().map(|argument| self.of(argument));
        let slope = chain(arguments, &slopes.collect::<Result<Vec<_>, _>>()?);
        let smooth = call.seams().into_iter().map(|seam| self.smooth_at(seam));
        Ok(slope.only_where(Condition::all(smooth.collect::<Result<Vec<_>, _>>()?)))
    }

    /// Where a seam does not keep the chain rule from holding.
    fn smooth_at(&mut self, seam: Seam) -> Result<Condition, Stop> {
        Ok(match seam {
            Seam::Corner(at) => self.no_kink(&at)?,
            Seam::Jump(at) => Condition::any([Relation::NotEqual.zero(&at), self.is_flat(&at)?]),
            Seam::Steps { at, unless } => Condition::any([
                compare(&at, Relation::NotEqual, &at.floor()),
                unless,
                self.is_flat(&at)?,
            ]),
            // The angle jumps only if the point passes from the cut to below it.
            Seam::Cut { y, .. }
                if self.slope(&y)?.is_none()
                    || self.scope.context.signs(&y).within(Signs::NON_NEGATIVE) =>
            {
                Condition::always()
            }
            Seam::Cut { y, x } => Condition::any([
                Relation::NotEqual.zero(&y),
                Relation::Greater.zero(&x),
                self.is_flat(&y)?,
            ]),
            // Functions with these go by a formula.
            Seam::Ties | Seam::Apex => Condition::never(),
        })
    }

    /// Where |u| is differentiable, given that u is.
    fn no_kink(&mut self, u: &Expr) -> Result<Condition, Stop> {
        Ok(Condition::any([
            Relation::NotEqual.zero(u),
            Relation::Equal.zero(&self.of(u)?),
        ]))
    }

    /// Where `u` does not change with the variable: where a slope that is free of it is zero.
    fn is_flat(&mut self, u: &Expr) -> Result<Condition, Stop> {
        let slope = self.of(u)?;
        let mut fixed = Vec::new();
        for factor in u.factors() {
            if self.slope(factor)?.is_none() {
                fixed.push(Relation::Equal.zero(factor));
            }
        }
        let linear = slope.is_total() && !slope.mentions(&self.variable);
        Ok(Condition::any(
            fixed
                .into_iter()
                .chain(linear.then(|| Relation::Equal.zero(&slope))),
        ))
    }

    /// A condition under which `condition` holds on both sides of the point too.
    fn interior(&mut self, condition: &Condition) -> Result<Condition, Stop> {
        let mut outcome = Ok(());
        let mut strict =
            |left: &Expr, relation: Relation, right: &Expr| -> Result<Condition, Stop> {
                let gap = left - right;
                let Some(slope) = self.slope(&gap)? else {
                    return Ok(compare(left, relation, right));
                };
                // A strict comparison of differentiable, so continuous, sides holds in a neighbourhood.
                let continuous = slope.domain();
                let apart = Condition::any([Relation::NotEqual.zero(&gap), self.is_flat(&gap)?]);
                Ok(Condition::all([
                    compare(left, relation, right),
                    continuous,
                    apart,
                ]))
            };
        let interior = condition.map_comparisons(&mut |left, relation, right| {
            strict(left, relation, right)
                .map_err(|stop| outcome = Err(stop))
                .unwrap_or_else(|()| Condition::never())
        });
        outcome.map(|()| interior)
    }

    /// Each branch's slope inside it, and at a seam the common slope of two that meet smoothly.
    fn branches(&mut self, branches: &[(Expr, Condition)]) -> Result<Expr, Stop> {
        let (mut regions, mut untaken) = (Vec::new(), Vec::new());
        for (_, condition) in branches {
            regions.push(Condition::all(
                untaken.iter().cloned().chain([condition.clone()]),
            ));
            // An opaque negation is itself a `piecewise`; the opposite comparison is part of it.
            let opaque = condition.sides().into_iter().any(Expr::has_opaque_domain);
            untaken.push(if opaque {
                condition.opposite()
            } else {
                condition.negation()
            });
        }
        let mut result = Vec::new();
        for ((value, _), region) in branches.iter().zip(&regions) {
            result.push((
                self.of(value)? + zero_like(value),
                self.interior(&self.scope.condition(region))?,
            ));
        }
        for (i, j) in (0..branches.len().min(caps::SMOOTH_SEAM_BRANCHES))
            .flat_map(|j| (0..j).map(move |i| (i, j)))
        {
            let union = self
                .scope
                .condition(&Condition::any([regions[i].clone(), regions[j].clone()]));
            let (a, b) = (&branches[i].0, &branches[j].0);
            let (da, db) = (self.of(a)?, self.of(b)?);
            let smooth = [
                self.interior(&union)?,
                compare(a, Relation::Equal, b),
                compare(&da, Relation::Equal, &db),
            ];
            result.push((da, Condition::all(smooth)));
        }
        Ok(Expr::piecewise(result))
    }
}
