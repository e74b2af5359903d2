//! Proving that a sum of angles is a particular multiple of π.

use rug::{Integer, Rational};

use super::AngleSum;
use crate::caps;
use crate::exact::{Context, Grain, Linear, Scalar, Signs, comparison};
use crate::expr::{Condition, Expr, Kind, Relation};

/// What is proved of an angle that is a whole number of half turns.
pub(crate) enum Turns {
    /// The number, which may depend on the sign of something.
    Exactly(Expr),
    /// Only that the number is even.
    Even,
    /// Only that the number is odd.
    Odd,
}

/// The product for an angle is real, with the sign of `known` times the product of `unknown`.
struct RealProduct {
    known: Signs,
    unknown: Vec<Expr>,
}

impl Context<'_> {
    /// Whether a sum that has inverse trigonometric functions among its terms is proved to be 0.
    pub(crate) fn angles_cancel(&self, sum: &Expr) -> bool {
        let (groups, rest) = AngleSum::split(sum);
        let [group] = &groups[..] else { return false };
        if !self.signs(&group.scale).within(Signs::NON_ZERO) {
            return false;
        }
        let rest = Expr::sum(rest.terms().iter().map(|term| term / &group.scale));
        let (rational, others) = group.partition_rational();
        let reduced = self.reduce_rational_angles(&rational);
        let angle = reduced.unwrap_or_else(|| rational.radians()) + others.radians() + &rest;
        match &AngleSum::split(&angle).0[..] {
            [] => self.nested_algebra(|| Some(self.signs(&angle))) == Some(Signs::ZERO),
            // Angles of coprime Gaussian integers are independent, so nothing more can cancel.
            _ if others.terms.is_empty() && Linear::of(&rest).terms.is_empty() => false,
            [group, ..] => {
                let turns = self.half_turns(&angle.distributed(&group.measure().recip()));
                matches!(turns, Some(Turns::Exactly(count)) if count.is(0))
            }
        }
    }

    /// How many half turns an angle is, wherever it is defined. Inverse functions in it must have
    /// integer coefficients.
    pub(crate) fn half_turns(&self, angle: &Expr) -> Option<Turns> {
        let product = self.real_product(angle)?;
        let parity = if product.unknown.is_empty() {
            product.known
        } else {
            Signs::NON_ZERO
        };
        if let Some(count) = self
            .count_by_range(angle, parity)
            .or_else(|| self.count_by_continuity(angle))
        {
            return Some(Turns::Exactly(count.into()));
        }
        match (self.count_by_sign(angle, &product), parity) {
            (Some(count), _) => Some(Turns::Exactly(count)),
            (None, Signs::POSITIVE) => Some(Turns::Even),
            (None, Signs::NEGATIVE) => Some(Turns::Odd),
            (None, _) => None,
        }
    }

    fn real_product(&self, angle: &Expr) -> Option<RealProduct> {
        self.with_algebra(
            Grain::Whole,
            |algebra| algebra.point(angle),
            |algebra, mut point| {
                if !algebra.is_zero(&point.y) && algebra.poly_signs(&point.y) != Signs::ZERO {
                    return None;
                }
                // No factor of the product is zero, so its real part is not.
                point.divisors.push(point.x);
                let (known, unknown) = algebra.unit_signs(&point.divisors);
                Some(RealProduct {
                    known,
                    unknown: unknown
                        .iter()
                        .map(|poly| algebra.present_poly(poly))
                        .collect(),
                })
            },
        )
    }

    /// The only k with k·π in the angle's range and (−1)^k among `parity`.
    fn count_by_range(&self, angle: &Expr, parity: Signs) -> Option<Integer> {
        let range = self.range(&self.with_fractional_parts(angle));
        let first = range.lo.as_ref()?.at.about_half_turns() - 2u8;
        let span = (range.hi.as_ref()?.at.about_half_turns() - &first)
            .to_u8()
            .filter(|&span| span < caps::ANGLE_RANGE_HALF_TURNS)?;
        let mut possible = (0..span + 3)
            .map(|k| Integer::from(&first + k))
            .filter(|k| {
                parity.meets(if k.is_even() {
                    Signs::POSITIVE
                } else {
                    Signs::NEGATIVE
                }) && range.contains(&Scalar::pi_times(k))
            });
        possible.next().filter(|_| possible.next().is_none())
    }

    /// A count that is one number where some nonzero quantity is positive and another elsewhere.
    fn count_by_sign(&self, angle: &Expr, product: &RealProduct) -> Option<Expr> {
        let heights = || {
            let angles = AngleSum::split(angle)
                .0
                .into_iter()
                .flat_map(|group| group.terms);
            let heights = angles
                .filter_map(|(angle, _)| Some(angle.as_direction()?.1))
                .take(caps::ANGLE_HEIGHTS);
            heights
                .filter(|height| self.signs(height) == Signs::NON_ZERO)
                .collect()
        };
        let pivots: Vec<Expr> = match &product.unknown[..] {
            [] => heights(),
            [only] => vec![only.clone()],
            _ => return None,
        };
        pivots.into_iter().find_map(|pivot| {
            let count = |side: Signs| {
                let parity = if product.unknown.is_empty() {
                    product.known
                } else {
                    product.known * side
                };
                self.nested_algebra(|| {
                    self.supposing(&comparison(&pivot, side))
                        .count_by_range(angle, parity)
                })
            };
            let (above, below) = (count(Signs::POSITIVE)?, count(Signs::NEGATIVE)?);
            let step = Rational::from((Integer::from(&above - &below), 2));
            Some(pivot.sign().scaled(&step) + (step + below))
        })
    }

    /// A continuous integer on a connected region is constant, so one point gives it.
    fn count_by_continuity(&self, angle: &Expr) -> Option<Integer> {
        let convex = self.convex_facts();
        let region = self.blank().supposing(&convex);
        if !self.nested_algebra(|| Some(region.is_continuous(angle)))? {
            return None;
        }
        region.real_product(angle)?;
        let point = region.inner_point(angle, &convex)?;
        self.blank().count_by_range(&point, Signs::NON_ZERO)
    }

    /// The expression at some point that is checked to meet `region`, which are this context's facts.
    fn inner_point(&self, expr: &Expr, region: &Condition) -> Option<Expr> {
        let mut guarded = expr.only_where(region.clone());
        let mut narrowed = self.fork();
        for name in guarded.clone().variables() {
            let variable = Expr::symbol(name);
            let value = narrowed.range(&variable).middle().to_expr();
            narrowed.assume(&Relation::Equal.zero(&(variable - &value)));
            guarded = guarded.substitute(&[(name, value)], self.budget).ok()?;
        }
        match guarded.kind() {
            Kind::Where(value, condition) => self.blank().holds(condition).then(|| value.clone()),
            _ => Some(guarded),
        }
    }
}
