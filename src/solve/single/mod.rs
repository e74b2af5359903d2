//! One equation in one unknown. Every other symbol is a parameter here.

mod branches;
mod combine;
mod invert;
mod polynomial;
mod waves;

use super::shape::{Combination, is_nonzero, is_zero, kernels, mentions, plain};
use super::{Failure, Outcome, Solver, Unsolved};
use crate::caps;
use crate::expr::{Condition, Expr, Kind};
use crate::rewrite::Scope;

/// One way for an equation to hold.
#[derive(Clone)]
pub(super) struct Case {
    /// `None` if the equation leaves the unknown free.
    pub(super) value: Option<Expr>,
    /// It may mention the unknown.
    pub(super) condition: Condition,
}

/// One of the simpler problems into which an equation splits: `given`, and `zero == 0`.
#[derive(Clone)]
pub(super) struct Step {
    /// `zero` is defined wherever this and the scope's facts hold.
    pub(super) given: Condition,
    pub(super) zero: Expr,
}

impl Step {
    pub(super) fn new(given: impl IntoIterator<Item = Condition>, zero: Expr) -> Self {
        let given = Condition::all(given);
        Self { given, zero }
    }

    fn to(zero: Expr) -> Self {
        Self::new([], zero)
    }

    /// Nothing is left to solve.
    fn just(given: impl IntoIterator<Item = Condition>) -> Self {
        Self::new(given, Expr::number(0))
    }
}

/// `zero == 0`, to be solved for `unknown` at the points of a scope, where `zero` is defined.
#[derive(Clone, Copy)]
struct Equation<'e, 'a> {
    scope: &'e Scope<'a>,
    zero: &'e Expr,
    unknown: &'e Expr,
}

/// What a method makes of an equation.
enum Plan {
    Steps(Vec<Step>),
    /// Solve `outer` for the symbol, and then set `inner` to each of its values.
    Substitute {
        outer: Expr,
        symbol: Expr,
        inner: Expr,
    },
    /// Solve something that the equation implies, and keep the equation as a condition.
    Implied(Expr),
    /// The cases of a plan, and those of a step for the points that it cannot reach.
    Both(Box<Plan>, Step),
    Done(Vec<Case>),
}

impl Plan {
    fn to(zero: Expr) -> Self {
        Self::Steps(vec![Step::to(zero)])
    }
}

impl Equation<'_, '_> {
    fn moves(&self, expr: &Expr) -> bool {
        expr.mentions(self.unknown)
    }

    fn kernels(&self) -> Vec<Expr> {
        kernels(self.zero, std::slice::from_ref(self.unknown))
    }

    fn combination(&self) -> Combination {
        Combination::in_one(self.zero, self.unknown)
    }

    /// A product is zero where a factor is.
    fn factors(&self) -> Option<Plan> {
        let roots = self.zero.factors().iter().filter_map(|factor| {
            let (base, exponent) = factor.as_rational_power();
            (*exponent > 0 && base.as_rational().is_none()).then(|| Step::to(base.clone()))
        });
        let is_composite = matches!(self.zero.kind(), Kind::Product(_))
            || self.zero.as_rational_power().0 != self.zero;
        is_composite.then(|| Plan::Steps(roots.collect()))
    }

    /// a·part + b = 0, where only the one part holds the unknown.
    fn isolated(&self, solver: &Solver) -> Option<Plan> {
        let Combination { terms, rest } = self.combination();
        let [(a, part)] = &terms[..] else {
            return terms.is_empty().then(|| Plan::to(rest));
        };
        let value = plain(&(rest.negated() / a));
        if part.factors().len() > 1 {
            return None;
        } else if a.as_rational().is_none() {
            let steps = vec![
                Step::new([is_nonzero(a)], part - value),
                Step::just([is_zero(a), is_zero(&rest)]),
            ];
            return Some(Plan::Steps(steps));
        } else if part == self.unknown {
            let (value, condition) = (Some(value), Condition::always());
            return Some(Plan::Done(vec![Case { value, condition }]));
        }
        let value = solver.simple(self.scope, &value);
        solver
            .inverted(self.scope, part, &value, std::slice::from_ref(self.unknown))
            .map(Plan::Steps)
    }

    /// The unknown occurs only inside one part, which then serves as the unknown.
    fn through(&self, solver: &Solver, inner: &Expr) -> Option<Plan> {
        // An equation that is linear in the part would only come back as it is.
        if self
            .combination()
            .coefficients(std::array::from_ref(inner))
            .is_some()
        {
            return None;
        }
        let symbol = solver.symbol("u");
        let outer = solver.replaced(self.zero, inner, &symbol).ok()?;
        (inner != self.unknown && !self.moves(&outer)).then(|| Plan::Substitute {
            outer,
            symbol,
            inner: inner.clone(),
        })
    }

    /// The methods that go by the form in which the equation is written.
    fn as_written(&self, solver: &Solver) -> Option<Plan> {
        (self.factors())
            .or_else(|| self.isolated(solver))
            .or_else(|| self.equal_waves(solver))
            .or_else(|| match &self.kernels()[..] {
                [only] => self.through(solver, only),
                _ => None,
            })
            .or_else(|| self.branches(solver))
            .or_else(|| self.unfolded(solver))
            .or_else(|| self.common_angle(solver))
            .or_else(|| self.linear_wave(solver))
            .or_else(|| self.complement(solver))
            .or_else(|| self.angle_sum())
            .or_else(|| self.logarithms())
            .or_else(|| self.exponentials(solver))
    }

    /// The methods for a factor of the normal form.
    fn as_factor(&self, solver: &Solver) -> Option<Plan> {
        (self.as_written(solver))
            .or_else(|| self.polynomial(solver))
            .or_else(|| self.wave_polynomial(solver))
            .or_else(|| self.common_root(solver))
            .or_else(|| self.radical(solver))
    }

    fn unfolded(&self, solver: &Solver) -> Option<Plan> {
        let mut calls = self.kernels().into_iter();
        let (call, formula) = calls.find_map(|it| Some((it.clone(), it.unabbreviated()?)))?;
        solver
            .replaced(self.zero, &call, &formula)
            .ok()
            .map(Plan::to)
    }
}

impl<'a> Solver<'_, 'a> {
    /// The cases in which `zero` is zero, at the points of the scope. It must be defined at all.
    pub(super) fn single(
        &self,
        scope: &Scope<'a>,
        zero: &Expr,
        unknown: &Expr,
    ) -> Outcome<Vec<Case>> {
        self.deeper(zero, || {
            let zero = &plain(zero);
            if !zero.mentions(unknown) {
                let condition = self.settled(scope, &is_zero(zero));
                let case = (!condition.is_false()).then_some(Case {
                    value: None,
                    condition,
                });
                return Ok(case.into_iter().collect());
            } else if zero.tree_size() > caps::SOLVED_NODES {
                return Err(Unsolved::Equation(zero.clone()).into());
            }
            let scope = &self.aware(scope, [zero]);
            let equation = Equation {
                scope,
                zero,
                unknown,
            };
            let outcome = match equation
                .as_written(self)
                .or_else(|| equation.few_waves(self))
            {
                Some(plan) => self.carry_out(equation, plan),
                None => self.by_factors(equation),
            };
            self.or_numerically(equation, outcome)
        })
    }

    fn by_factors(&self, equation: Equation<'_, 'a>) -> Outcome<Vec<Case>> {
        let stuck = |zero: &Expr| Failure::from(Unsolved::Equation(zero.clone()));
        let factors = equation.scope.context.numerator_factors(equation.zero);
        let mut cases = Vec::new();
        for zero in &factors.unwrap_or_else(|| vec![equation.zero.clone()]) {
            let factor = Equation { zero, ..equation };
            let outcome = match factor.moves(zero) {
                true => (factor.as_factor(self).ok_or_else(|| stuck(zero)))
                    .and_then(|plan| self.carry_out(factor, plan)),
                false => self.single(factor.scope, zero, factor.unknown),
            };
            cases.extend(match zero == equation.zero {
                true => outcome?,
                false => self.or_numerically(factor, outcome)?,
            });
        }
        Ok(cases)
    }

    /// Where there is no closed form and no parameter, the roots are isolated instead.
    fn or_numerically(
        &self,
        at: Equation<'_, 'a>,
        outcome: Outcome<Vec<Case>>,
    ) -> Outcome<Vec<Case>> {
        if !matches!(outcome, Err(Failure::Undecided(_))) || at.zero.variables().len() > 1 {
            return outcome;
        }
        let roots = self.isolate(at.scope, at.zero, at.unknown)?;
        let case = |root| Case {
            value: Some(root),
            condition: Condition::always(),
        };
        Ok(roots.into_iter().map(case).collect())
    }

    fn carry_out(&self, equation: Equation<'_, 'a>, plan: Plan) -> Outcome<Vec<Case>> {
        let Equation {
            scope,
            zero,
            unknown,
        } = equation;
        let mut cases = Vec::new();
        match plan {
            Plan::Done(found) => cases = found,
            Plan::Steps(steps) => {
                for step in steps {
                    cases.extend(self.follow(scope, &step, unknown)?);
                }
            }
            Plan::Both(plan, step) => {
                cases = self.carry_out(equation, *plan)?;
                cases.extend(self.follow(scope, &step, unknown)?);
            }
            Plan::Implied(consequence) => {
                cases = self.single(scope, &consequence, unknown)?;
                for case in &mut cases {
                    case.condition = case.condition.clone().and(is_zero(zero));
                }
            }
            Plan::Substitute {
                outer,
                symbol,
                inner,
            } => {
                let range = scope.context.range(&inner);
                let within = super::roots::within(&range, &symbol);
                for case in self.single(&scope.fork().supposing(&within), &outer, &symbol)? {
                    let known = case.value.as_ref().unwrap_or(&inner);
                    let given = self.replaced_in(&case.condition, &symbol, known)?;
                    let zero = case.value.map_or(Expr::number(0), |value| &inner - value);
                    let step = Step::new([given, inner.requirement()], zero);
                    cases.extend(self.follow(scope, &step, unknown)?);
                }
            }
        }
        Ok(cases)
    }

    fn follow(&self, scope: &Scope<'a>, step: &Step, unknown: &Expr) -> Outcome<Vec<Case>> {
        let (moving, fixed): (Vec<_>, Vec<_>) = (step.given.conjuncts().iter().cloned())
            .partition(|it| mentions(it, std::slice::from_ref(unknown)));
        let given = self
            .settled(scope, &Condition::all(fixed))
            .and(Condition::all(moving));
        if given.is_false() {
            return Ok(Vec::new());
        }
        let scope = self.aware(scope, given.sides()).supposing(&given);
        if scope.context.is_contradictory() {
            return Ok(Vec::new());
        }
        let mut cases = self.single(&scope, &step.zero, unknown)?;
        for case in &mut cases {
            case.condition = given.clone().and(case.condition.clone());
        }
        Ok(cases)
    }
}
