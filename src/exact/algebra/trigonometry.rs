//! Sines and cosines, as the point that an angle reaches on the unit circle.

use std::cell::LazyCell;

use rug::Rational;

use super::{Algebra, Family, Fraction, Role, repeated};
use crate::caps;
use crate::exact::polynomial::Poly;
use crate::exact::{Signs, comparison};
use crate::expr::{Condition, Expr, Function, Relation};

/// A cosine and a sine.
pub(in crate::exact) type UnitPoint = (Fraction, Fraction);

/// Whether the term is an inverse function with values in [−π, π].
fn is_inverse(term: &Expr) -> bool {
    term.as_call()
        .is_some_and(|(function, _)| function.is_angle() && function != Function::ATAN2_POSITIVE)
}

impl Algebra<'_, '_> {
    pub(in crate::exact) fn unit_point(&mut self, angle: &Expr) -> Option<UnitPoint> {
        let start = (Fraction::constant(1), Fraction::constant(0));
        let multiples = self.multiples(angle)?;
        let point = multiples
            .iter()
            .try_fold(start, |point, (term, multiple)| {
                let turn = self.multiple_point(term, multiple)?;
                self.rotated(&point, &turn)
            })?;
        if multiples.len() > 1 && !multiples.iter().any(|(term, _)| is_inverse(term)) {
            self.note_square(&point.0);
            self.note_square(&point.1);
        }
        Some(point)
    }

    pub(super) fn tangent(&mut self, angle: &Expr) -> Option<Fraction> {
        let multiples = self.multiples(angle)?;
        if multiples
            .iter()
            .any(|(term, multiple)| is_inverse(term) && !multiple.is_integer())
        {
            // tan u = sin 2u / (1 + cos 2u) wherever tan u is defined, and it needs no sign.
            let (cos, sin) = self.unit_point(&angle.distributed(&2.into()))?;
            return self.div(&sin, &self.add(&cos, &Fraction::constant(1))?);
        }
        let (cos, sin) = self.unit_point(angle)?;
        self.div(&sin, &cos)
    }

    fn rotated(&self, (a, b): &UnitPoint, (c, d): &UnitPoint) -> Option<UnitPoint> {
        Some((
            self.sub(&self.mul(a, c)?, &self.mul(b, d)?)?,
            self.add(&self.mul(a, d)?, &self.mul(b, c)?)?,
        ))
    }

    fn multiple_of_angle(&self, point: &UnitPoint, times: i32) -> Option<UnitPoint> {
        let start = (Fraction::constant(1), Fraction::constant(0));
        let (cos, sin) = repeated(point, times.unsigned_abs(), start, |a, b| {
            self.rotated(a, b)
        })?;
        Some((cos, sin.scaled(times.signum())))
    }

    fn multiple_point(&mut self, term: &Expr, multiple: &Rational) -> Option<UnitPoint> {
        let (pi, integers): (Vec<&Expr>, Vec<&Expr>) =
            term.factors().iter().partition(|f| **f == Expr::pi());
        if pi.len() == 1 && integers.is_empty() {
            return self.half_turns_point(multiple);
        }
        let count = LazyCell::new(|| Expr::product(integers.into_iter().cloned()));
        if pi.len() == 1 && multiple.is_integer() && self.context.is_integer(&count) {
            if multiple.numer().is_even() {
                return self.half_turns_point(Rational::ZERO);
            }
            let spelling = match self.context.has_integers() {
                true => Expr::number(-1).pow(&*count),
                false => term.cos(),
            };
            let unit = self.atom(
                spelling,
                Role::Opaque(Vec::new()),
                Some((2, Poly::constant(1))),
            )?;
            return Some((unit, Fraction::constant(0)));
        }
        let times = multiple
            .numer()
            .to_i32()
            .filter(|n| n.unsigned_abs() <= caps::EXPANDED_MULTIPLE);
        if let (true, Some(times), Some(parts @ (1 | 2 | 4))) =
            (is_inverse(term), times, multiple.denom().to_u8())
        {
            let (mut point, mut angle) = (self.inverse_point(term)?, term.clone());
            for _ in 0..parts.ilog2() {
                point = self.halved(&point, &angle)?;
                angle = angle / 2;
            }
            return self.multiple_of_angle(&point, times);
        }
        let (unit, times) = self.in_units(Family::Circular, term, multiple);
        let point = self.atom_point(unit)?;
        self.multiple_of_angle(&point, times)
    }

    fn atom_point(&mut self, angle: Expr) -> Option<UnitPoint> {
        let (cos, sin) = (angle.cos(), angle.sin());
        let paired = self.find(&cos).is_none() && self.find(&sin).is_none();
        let index = self.atoms.len();
        let cos = self.opaque(&cos)?;
        let square = &Poly::constant(1) - &Poly::atom(index.min(self.atoms.len() - 1)).pow(2)?;
        let sin = if paired {
            self.atom(sin, Role::Sine(angle), Some((2, square)))?
        } else {
            self.opaque(&sin)?
        };
        self.note_square(&sin);
        Some((cos, sin))
    }

    /// The point at a rational multiple of π, from an angle of at most an eighth of a turn.
    fn half_turns_point(&mut self, half_turns: &Rational) -> Option<UnitPoint> {
        let quarters = (Rational::from(half_turns * 2u8) + Rational::from((1, 2))).floor();
        let rest = half_turns - Rational::from(&quarters / 2u8);
        let (root2, root3) = (Expr::number(2).sqrt(), Expr::number(3).sqrt());
        let radicals = match Rational::from(&rest * 12u8).abs() {
            twelfths if twelfths == 0 => Some((Expr::number(1), Expr::number(0))),
            twelfths if twelfths == 1 => {
                Some((&root2 * (&root3 + 1) / 4, &root2 * (&root3 - 1) / 4))
            }
            twelfths if twelfths == 2 => Some((&root3 / 2, Expr::number((1, 2)))),
            twelfths if twelfths == 3 => Some((&root2 / 2, &root2 / 2)),
            _ => None,
        };
        let (cos, sin) = match radicals {
            Some((cos, sin)) => (self.convert(&cos)?, self.convert(&sin)?),
            None => self.atom_point(Expr::pi().scaled(&rest.clone().abs()))?,
        };
        let point = (cos, sin.scaled(rest.cmp0() as i32));
        Some((0..quarters.numer().mod_u(4)).fold(point, |(cos, sin), _| (sin.scaled(-1), cos)))
    }

    /// The point at `atan2`, `atan`, `asin` or `acos`.
    fn inverse_point(&mut self, angle: &Expr) -> Option<UnitPoint> {
        let (x, y) = angle.as_direction()?;
        let (x, y) = (self.convert(&x)?, self.convert(&y)?);
        let length = self.sqrt(&self.add(&self.mul(&x, &x)?, &self.mul(&y, &y)?)?)?;
        Some((self.div(&x, &length)?, self.div(&y, &length)?))
    }

    /// The point at half of an angle in [−π, π], whose cosine is therefore not negative.
    fn halved(&mut self, (cos, sin): &UnitPoint, angle: &Expr) -> Option<UnitPoint> {
        let one = Fraction::constant(1);
        let (cos_square, sin_square) = (
            self.add(&one, cos)?.scaled((1, 2)),
            self.sub(&one, cos)?.scaled((1, 2)),
        );
        let half_cos = self.sqrt(&cos_square)?;
        let signs = self.context.signs(angle);
        let half_sin = if let Some(side) = signs.side() {
            self.used.push(comparison(angle, signs));
            self.sqrt(&sin_square)?.scaled(side)
        } else if self
            .known_signs(&cos_square.numerator)
            .within(Signs::NON_ZERO)
        {
            self.div(sin, &half_cos.scaled(2))?
        } else {
            let branches = [
                (1, Relation::GreaterEqual.zero(angle)),
                (-1, Condition::always()),
            ];
            let side =
                Expr::piecewise(branches.map(|(side, condition)| (Expr::number(side), condition)));
            let side = self.atom(side, Role::Opaque(Vec::new()), Some((2, Poly::constant(1))))?;
            let magnitude = self.sqrt(&sin_square)?;
            self.mul(&side, &magnitude)?
        };
        Some((half_cos, half_sin))
    }
}
