//! Sums of inverse trigonometric functions.
//!
//! An integer combination of angles is the argument of a product of complex numbers, up to whole
//! turns. `suggest` guesses simpler forms from that product and need not be right; `proof` and
//! `gaussian` prove them.

mod gaussian;
mod proof;
mod suggest;

use rug::Rational;
use rustc_hash::FxHashMap;

pub(crate) use proof::Turns;
pub(crate) use suggest::Direction;

use super::Linear;
use super::algebra::{Algebra, repeated};
use super::polynomial::{Poly, common_measure};
use crate::caps;
use crate::expr::{Expr, Function};

/// `scale` times a rational combination of calls of `atan2`, `atan`, `asin` and `acos`.
#[derive(Clone)]
pub(crate) struct AngleSum {
    pub(crate) scale: Expr,
    pub(crate) terms: Vec<(Expr, Rational)>,
}

impl AngleSum {
    /// The angles in a sum, grouped by their scale, and the remaining terms.
    pub(crate) fn split(expr: &Expr) -> (Vec<Self>, Expr) {
        let form = Linear::of(expr);
        let (mut groups, mut rest) = (Vec::<Self>::new(), vec![form.constant.to_expr()]);
        let mut places: FxHashMap<Expr, usize> = FxHashMap::default();
        for (term, coefficient) in form.terms {
            let in_radians = |factor: &Expr| match factor.as_call() {
                Some((Function::ATAN2_PI | Function::ATAN2_DEGREES, _)) => factor.unabbreviated(),
                _ => Some(factor.clone()),
            };
            let product = Expr::product(term.factors().iter().filter_map(in_radians));
            let is_angle = |factor: &Expr| factor.as_call().is_some_and(|(f, _)| f.is_angle());
            let (mut angles, others): (Vec<Expr>, Vec<Expr>) =
                product.factors().iter().cloned().partition(is_angle);
            let Some(angle) = angles.pop().filter(|_| angles.is_empty()) else {
                rest.push(term.scaled(&coefficient));
                continue;
            };
            let (unit, scale) = Expr::product(others).split_coefficient();
            let place = *places.entry(scale.clone()).or_insert(groups.len());
            if place == groups.len() {
                groups.push(Self {
                    scale,
                    terms: Vec::new(),
                });
            }
            groups[place].terms.push((angle, coefficient * unit));
        }
        (groups, Expr::sum(rest))
    }

    /// The combination without its scale.
    pub(crate) fn radians(&self) -> Expr {
        Expr::sum(
            self.terms
                .iter()
                .map(|(angle, coefficient)| angle.scaled(coefficient)),
        )
    }

    /// The greatest rational by which the combination can be divided to leave integer coefficients.
    pub(crate) fn measure(&self) -> Rational {
        let measure = common_measure(self.terms.iter().map(|(_, coefficient)| coefficient));
        if measure == 0 { 1.into() } else { measure }
    }
}

/// A point whose angle is a given one, if the product of `divisors`, which is not zero, is
/// positive, and the opposite one otherwise.
struct Point {
    x: Poly,
    y: Poly,
    divisors: Vec<Poly>,
}

impl Algebra<'_, '_> {
    /// The point for a sum of plain angles and integer multiples of inverse functions.
    fn point(&mut self, angle: &Expr) -> Option<Point> {
        let (groups, mut plain) = AngleSum::split(angle);
        let mut turns = Vec::new();
        for group in groups {
            if !group.scale.is(1) {
                plain = plain + group.radians() * &group.scale;
                continue;
            }
            for (angle, coefficient) in group.terms {
                let times = coefficient
                    .numer()
                    .to_i32()
                    .filter(|n| n.unsigned_abs() <= caps::ANGLE_MULTIPLE);
                let (x, y) = angle.as_direction()?;
                turns.push((
                    (self.convert(&x)?, self.convert(&y)?),
                    times.filter(|_| coefficient.is_integer())?,
                ));
            }
        }
        turns.push((self.unit_point(&plain)?, 1));
        let one = || (Poly::constant(1), Poly::default());
        let (mut product, mut divisors) = (one(), Vec::new());
        for ((x, y), times) in turns {
            let (only_x, only_y) = self.cancel(&x.denominator, &y.denominator)?;
            let factor = (
                self.times(&x.numerator, &only_y)?,
                self.times(&y.numerator, &only_x)?
                    .scaled(&times.signum().into()),
            );
            let power = repeated(&factor, times.unsigned_abs(), one(), |a, b| {
                self.complex_product(a, b)
            })?;
            product = self.complex_product(&product, &power)?;
            if times % 2 != 0 {
                divisors.extend([x.denominator, only_y]);
            }
        }
        Some(Point {
            x: product.0,
            y: product.1,
            divisors,
        })
    }

    fn complex_product(
        &self,
        (a, b): &(Poly, Poly),
        (c, d): &(Poly, Poly),
    ) -> Option<(Poly, Poly)> {
        Some((
            &self.times(a, c)? - &self.times(b, d)?,
            &self.times(a, d)? + &self.times(b, c)?,
        ))
    }
}
