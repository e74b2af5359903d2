//! Guesses at simpler forms of a sum of angles. Nothing here is trusted.

use rug::Rational;

use super::Point;
use crate::caps;
use crate::exact::algebra::Algebra;
use crate::exact::constant::suggest_rational;
use crate::exact::polynomial::{Poly, common_measure};
use crate::exact::{Context, Grain};
use crate::expr::Expr;

/// The guess that an angle is, modulo π, `offset` plus `times` the angle of the point (x, y).
pub(crate) struct Direction {
    pub(crate) offset: Expr,
    pub(crate) times: i32,
    pub(crate) x: Expr,
    pub(crate) y: Expr,
}

impl Context<'_> {
    /// The rational multiple of π that a constant seems to be.
    pub(crate) fn suggest_multiple_of_pi(&self, constant: &Expr) -> Option<Rational> {
        let guess = suggest_rational(&self.enclosure(&(constant / Expr::pi()), 0)?)?;
        (*guess.denom() <= caps::ANGLE_DENOMINATOR).then_some(guess)
    }

    /// Guesses for an angle in which inverse functions have integer coefficients.
    pub(crate) fn suggest_directions(&self, angle: &Expr) -> Vec<Direction> {
        let look = |offset: &Expr| {
            self.with_algebra(
                Grain::Whole,
                |algebra| algebra.point(&(angle - offset)),
                |algebra, point| {
                    let (x, y) = algebra.shortest(&point.x, &point.y)?;
                    let mut directions = algebra.directions(offset, &x, &y);
                    directions.extend(algebra.keeping_unknown_signs(offset, point));
                    Some((directions, algebra.central_phase(&x, &y)))
                },
            )
        };
        let (mut found, phase) = look(&Expr::number(0)).unwrap_or_default();
        found.extend(
            phase
                .and_then(|phase| look(&phase))
                .into_iter()
                .flat_map(|(more, _)| more),
        );
        found
    }
}

impl Algebra<'_, '_> {
    fn directions(&self, offset: &Expr, x: &Poly, y: &Poly) -> Vec<Direction> {
        let direction = |offset: Expr, times, (x, y): &(Poly, Poly)| Direction {
            offset,
            times,
            x: self.present_poly(x),
            y: self.present_poly(y),
        };
        let mut found = vec![direction(offset.clone(), 1, &(x.clone(), y.clone()))];
        if x.len() > 1 && y.len() > 1 {
            let eighth = self
                .primitive_pair(&(x + y), &(y - x))
                .filter(|(a, b)| a.len() + b.len() < x.len() + y.len());
            found.extend(eighth.map(|point| direction(offset + Expr::pi() / 4, 1, &point)));
        }
        if x.len() + y.len() > 2 {
            found.extend(
                self.roots(x, y)
                    .into_iter()
                    .flatten()
                    .map(|(times, point)| direction(offset.clone(), times, &point)),
            );
        }
        found.extend(self.chebyshev(offset, x, y));
        found
    }

    /// sin(n·t) and cos(n·t) are polynomials of degree n in sin t or cos t, or such times the other.
    fn chebyshev(&self, offset: &Expr, x: &Poly, y: &Poly) -> Vec<Direction> {
        let multiples = |(plain, rooted): (&Poly, &Poly)| {
            let [atom] = plain.atoms()[..] else {
                return None;
            };
            let degree = Some(i32::from(plain.degree(atom))).filter(|&n| n > 2)?;
            self.last_quadratic(rooted)?;
            let u = self.expr(&Poly::atom(atom));
            let leg = (1 - u.pow(2)).sqrt();
            let (x, y) = if plain == x { (u, leg) } else { (leg, u) };
            Some([degree, -degree].map(|times| Direction {
                offset: offset.clone(),
                times,
                x: x.clone(),
                y: y.clone(),
            }))
        };
        [(x, y), (y, x)]
            .into_iter()
            .filter_map(multiples)
            .flatten()
            .collect()
    }

    /// The direction without those common factors whose sign is known, if others must stay.
    fn keeping_unknown_signs(&self, offset: &Expr, mut point: Point) -> Option<Direction> {
        let (x, y) = self.primitive_pair(&point.x, &point.y)?;
        point.divisors.push(point.x.gcd(&point.y, self.budget()));
        let (_, unknown) = self.unit_signs(&point.divisors);
        let factor = unknown
            .iter()
            .map(|poly| self.present_poly(poly))
            .reduce(|a, b| a * b)?;
        let (x, y) = (
            self.present_poly(&x) * &factor,
            self.present_poly(&y) * factor,
        );
        Some(Direction {
            offset: offset.clone(),
            times: 1,
            x,
            y,
        })
    }

    /// Points of which this one may be a power, judging by its length.
    fn roots(&self, x: &Poly, y: &Poly) -> Option<Vec<(i32, (Poly, Poly))>> {
        let norm = &self.times(x, x)? + &self.times(y, y)?;
        if let Some(length) = norm.square_root() {
            return Some(vec![(2, self.shortest(&(&length + x), y)?)]);
        }
        let [(base, times @ 3..)] = &self.factor(&norm).powers[..] else {
            return None;
        };
        let legs = base
            .terms()
            .iter()
            .map(|(m, c)| Poly::term(*m, c.clone()).square_root());
        let [a, b] = <[Poly; 2]>::try_from(legs.collect::<Option<Vec<_>>>()?).ok()?;
        Some(
            [times, &-times]
                .into_iter()
                .flat_map(|&n| [(n, (a.clone(), b.clone())), (n, (b.clone(), a.clone()))])
                .collect(),
        )
    }

    fn primitive_pair(&self, x: &Poly, y: &Poly) -> Option<(Poly, Poly)> {
        let (x, y) = self.cancel(x, y)?;
        let unit = common_measure(x.terms().iter().chain(y.terms()).map(|(_, c)| c));
        let unit = Some(if x.primitive().0 < 0 { -unit } else { unit })
            .filter(|unit| *unit != 0)?
            .recip();
        Some((x.scaled(&unit), y.scaled(&unit)))
    }

    /// The shortest multiple of a point that cancelling, and multiplying by conjugates, finds.
    fn shortest(&self, x: &Poly, y: &Poly) -> Option<(Poly, Poly)> {
        let size = |(x, y): &(Poly, Poly)| {
            let term = |(monomial, _): &(crate::exact::polynomial::Monomial, _)| {
                1 + monomial
                    .powers()
                    .map(|(atom, n)| usize::from(n) + self.atom_weight(atom))
                    .sum::<usize>()
            };
            x.terms().iter().chain(y.terms()).map(term).sum::<usize>()
        };
        let mut best = self.primitive_pair(x, y)?;
        for _ in 0..caps::DIRECTION_CONJUGATIONS {
            let rationalised = [&best.0, &best.1].map(|side| {
                let conjugate = side.conjugate(self.last_quadratic(side)?);
                self.primitive_pair(
                    &self.times(&best.0, &conjugate)?,
                    &self.times(&best.1, &conjugate)?,
                )
            });
            match rationalised.into_iter().flatten().min_by_key(size) {
                Some(shorter) if size(&shorter) < size(&best) => best = shorter,
                _ => break,
            }
        }
        Some(best)
    }

    fn atom_weight(&self, atom: usize) -> usize {
        self.expr(&Poly::atom(atom)).tree_size().min(100) as usize
    }
}
