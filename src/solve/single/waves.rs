//! Equations in sines and cosines of the unknown.

use super::{Equation, Plan, Step};
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Function};
use crate::solve::Solver;
use crate::solve::shape::{Combination, common_unit, flat, is_nonzero, is_zero, ratio, turns};

/// A coefficient, with its powers of the cosine and of the sine.
type Monomial = (Expr, [usize; 2]);

/// The angle whose cosine is the part, if that is a sine or a cosine.
fn phase(part: &Expr) -> Option<Expr> {
    let sine = part
        .argument_of(Function::SIN)
        .map(|it| it - Expr::pi() / 2);
    sine.or_else(|| part.argument_of(Function::COS).cloned())
}

fn rebuilt(monomials: &[Monomial], term: impl Fn(usize, usize) -> Expr) -> Expr {
    Expr::sum(
        monomials
            .iter()
            .map(|(coefficient, [i, j])| coefficient * term(*i, *j)),
    )
}

fn power(base: &Expr, degree: usize) -> Expr {
    base.pow(Expr::number(degree))
}

impl Equation<'_, '_> {
    /// The arguments, if every kernel is a sine, a cosine or a tangent.
    fn angles(&self) -> Option<Vec<Expr>> {
        let angle = |kernel: &Expr| {
            let (_, arguments) = kernel.as_call().filter(|(f, _)| f.is_trigonometric())?;
            Some(arguments[0].clone())
        };
        self.kernels().iter().map(angle).collect()
    }

    /// cos u = cos v exactly if u = ±v + 2πn.
    pub(super) fn equal_waves(&self, solver: &Solver) -> Option<Plan> {
        let Combination { terms, rest } = self.combination();
        let ([(a, first), (b, second)], true) = (&terms[..], rest.is(0)) else {
            return None;
        };
        let (u, v) = (phase(first)?, phase(second)?);
        let v = match ratio(a, b)? {
            same if same == 1 => v + Expr::pi(),
            opposite if opposite == -1 => v,
            _ => return None,
        };
        let meet = |side: i32| Step::to(flat(&(&u - side * &v - turns(&solver.integer()))));
        Some(Plan::Steps(vec![
            meet(1),
            meet(-1),
            Step::just([is_zero(a)]),
        ]))
    }

    /// Products of waves may add up to just one or two, as in tan(2t)·tan(3t) = 1.
    pub(super) fn few_waves(&self, solver: &Solver) -> Option<Plan> {
        self.angles()?;
        let zero = &self.scope.context.numerator_waves(self.zero)?;
        let waves = Equation { zero, ..*self };
        match &waves.combination().terms[..] {
            [(_, only)] if phase(only).is_some() => waves.isolated(solver),
            _ => waves
                .equal_waves(solver)
                .or_else(|| waves.linear_wave(solver)),
        }
    }

    /// All angles are multiples of one, such as 2t + 1, which then serves as the unknown.
    pub(super) fn common_angle(&self, solver: &Solver) -> Option<Plan> {
        let angles = self.angles()?;
        let (unit, counts) = common_unit(&angles)?;
        if ratio(&unit, self.unknown).is_some() {
            return None;
        }
        let (symbol, mut outer) = (solver.symbol("u"), self.zero.clone());
        for (kernel, count) in self.kernels().iter().zip(counts) {
            let wave = kernel.as_call()?.0.of(&(count * &symbol));
            outer = solver.replaced(&outer, kernel, &wave).ok()?;
        }
        Some(Plan::Substitute {
            outer,
            symbol,
            inner: unit,
        })
    }

    /// a·cos w + b·sin w = c says that w lies acos(c/√(a² + b²)) to either side of the point (a, b).
    pub(super) fn linear_wave(&self, solver: &Solver) -> Option<Plan> {
        let (w, combination) = (self.angles()?.pop()?, self.combination());
        let coefficients = combination.coefficients(&[w.cos(), w.sin()])?;
        let [a, b] = coefficients.map(|it| solver.simple(self.scope, &it));
        let c = solver.simple(self.scope, &combination.rest.negated());
        if a.is(0) || b.is(0) {
            return Some(Plan::to(a * w.cos() + b * w.sin() - c));
        }
        let flat = Step::just([&a, &b, &c].map(is_zero));
        let tilted = Condition::any([&a, &b].map(is_nonzero));
        if c.is(0) {
            let across = match self.scope.context.signs(&b).within(Signs::NON_ZERO) {
                true => (-&a / &b).atan(),
                false => a.negated().atan2(&b),
            };
            let family = &w - across - Expr::pi() * solver.integer();
            return Some(Plan::Steps(vec![Step::new([tilted], family), flat]));
        }
        let room = solver.simple(self.scope, &(a.pow(2) + b.pow(2) - c.pow(2)));
        let (centre, spread) = (b.atan2(&a), room.sqrt().atan2(&c));
        let family = |side: i32| {
            let zero = &w - &centre - side * &spread - turns(&solver.integer());
            Step::new([tilted.clone(), room.at_least(0)], zero)
        };
        Some(Plan::Steps(vec![family(1), family(-1), flat]))
    }

    fn wave_monomials(&self, w: &Expr) -> Option<Vec<Monomial>> {
        self.combination().monomials(&[w.cos(), w.sin()])
    }

    /// A factor of the normal form that is a polynomial in the cosine and sine of one angle.
    pub(super) fn wave_polynomial(&self, solver: &Solver) -> Option<Plan> {
        let w = self.angles()?.pop()?;
        let monomials = self.wave_monomials(&w)?;
        self.in_one_wave(solver, &monomials, &w)
            .or_else(|| self.symmetric(solver, &w))
            .or_else(|| Some(self.by_tangent(solver, &monomials, &w)))
    }

    /// A polynomial that is even in the cosine or in the sine is one in the other.
    fn in_one_wave(&self, solver: &Solver, monomials: &[Monomial], w: &Expr) -> Option<Plan> {
        let even = (0..2).find(|&it| monomials.iter().all(|(_, degrees)| degrees[it] % 2 == 0))?;
        let symbol = solver.symbol("u");
        let outer = rebuilt(monomials, |i, j| {
            let (squared, kept) = if even == 0 { (i, j) } else { (j, i) };
            power(&(1 - symbol.pow(2)), squared / 2) * power(&symbol, kept)
        });
        let inner = if even == 0 { w.sin() } else { w.cos() };
        Some(Plan::Substitute {
            outer,
            symbol,
            inner,
        })
    }

    /// One that is symmetric in the two, up to signs, is so after an eighth of a turn.
    fn symmetric(&self, solver: &Solver, w: &Expr) -> Option<Plan> {
        let (unknown, eighth) = (&solver.symbol("u"), Expr::pi() / 4);
        let mut turned = self.zero.clone();
        for wave in [Function::COS, Function::SIN] {
            turned =
                (solver.replaced(&turned, &wave.of(w), &wave.of(&(unknown + &eighth)))).ok()?;
        }
        let zero = &self.scope.context.numerator(&turned)?;
        let monomials = Equation {
            zero,
            unknown,
            ..*self
        }
        .wave_monomials(unknown)?;
        self.in_one_wave(solver, &monomials, &(w - eighth))
    }

    /// With u = tan(w/2), cos w = (1 − u²)/(1 + u²) and sin w = 2u/(1 + u²), except at w = π. If
    /// all terms are of even degree, or all of odd, u = tan w serves, except at w = π/2.
    fn by_tangent(&self, solver: &Solver, monomials: &[Monomial], w: &Expr) -> Plan {
        let degree = monomials.iter().map(|(_, [i, j])| i + j).max().unwrap_or(0);
        let u = solver.symbol("u");
        let (norm, alike) = (
            1 + u.pow(2),
            monomials
                .iter()
                .all(|(_, [i, j])| (degree - i - j) % 2 == 0),
        );
        let (outer, angle, missed) = match alike {
            true => (
                rebuilt(monomials, |i, j| {
                    power(&u, j) * power(&norm, (degree - i - j) / 2)
                }),
                w.clone(),
                [0, 1],
            ),
            false => (
                rebuilt(monomials, |i, j| {
                    power(&(1 - u.pow(2)), i) * power(&(2 * &u), j) * power(&norm, degree - i - j)
                }),
                w / 2,
                [-1, 0],
            ),
        };
        let [cos, sin] = missed.map(Expr::number);
        let there = rebuilt(monomials, |i, j| power(&cos, i) * power(&sin, j));
        Plan::Both(
            Box::new(Plan::Substitute {
                outer,
                symbol: u,
                inner: angle.tan(),
            }),
            Step::new([is_zero(&there)], angle.cos()),
        )
    }
}
