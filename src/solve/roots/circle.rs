//! Roots of polynomials that are cosines or tangents of fractions of π.

use rug::{Float, Rational};

use super::Root;
use crate::caps;
use crate::expr::{Expr, Function};
use crate::number::simplest_between;
use crate::solve::Solver;

/// Σ cₖ·zᵏ with zᵐ = 1, as its m coefficients.
type Cyclic = Vec<Rational>;

/// A few terms of such a sum: each power with its coefficient.
type Sparse = [(usize, i32)];

fn times(value: &Cyclic, factor: &Sparse) -> Cyclic {
    let mut product = vec![Rational::new(); value.len()];
    for (power, coefficient) in factor {
        for (place, own) in value.iter().enumerate() {
            product[(place + power) % value.len()] += Rational::from(own * coefficient);
        }
    }
    product
}

/// Whether the polynomial vanishes at above/below, for z = exp(2πi/`order`).
///
/// A sum with rational coefficients that vanishes at one primitive root of unity does at all. The
/// factors z^(m/p) − 1 vanish at just the other roots, so the product is then zero modulo zᵐ − 1.
fn vanishes(coefficients: &[Rational], above: &Sparse, below: &Sparse, order: usize) -> bool {
    let (mut sum, mut scale) = (vec![Rational::new(); order], vec![Rational::new(); order]);
    scale[0] += 1;
    for coefficient in coefficients.iter().rev() {
        sum = times(&sum, above);
        (sum.iter_mut().zip(&scale)).for_each(|(sum, it)| *sum += Rational::from(it * coefficient));
        scale = times(&scale, below);
    }
    let is_prime = |p: &usize| (2..*p).all(|d| !p.is_multiple_of(d));
    for prime in (2..=order)
        .filter(|p| order.is_multiple_of(*p))
        .filter(is_prime)
    {
        sum = times(&sum, &[(order / prime, 1), (0, -1)]);
    }
    sum.iter().all(|it| *it == 0)
}

impl Solver<'_, '_> {
    /// The root of this polynomial as such a value, if its digits suggest one and that is proved.
    pub(in crate::solve) fn on_circle(
        &self,
        coefficients: &[Rational],
        root: &Root,
    ) -> Option<Expr> {
        let near = &root.enclosure.lo;
        let guesses = [
            (Function::COS, near.clone().acos()),
            (Function::TAN, near.clone().atan()),
        ];
        guesses.into_iter().find_map(|(function, angle)| {
            let pi = Float::with_val(caps::ROOT_BITS, rug::float::Constant::Pi);
            let (share, slack) = ((angle / pi).to_rational()?, Rational::from((1, 1u64 << 60)));
            let share = simplest_between(&(share.clone() - &slack), &(share + slack));
            let parts = share
                .denom()
                .to_u32()
                .filter(|it| *it <= caps::ANGLE_DENOMINATOR)?;
            // With z of order 4q, i is z^q, and w = exp(2iθ) for θ = pπ/q is z^(4p).
            let (quarter, order) = (parts as usize, 4 * parts as usize);
            let half = 2 * share.numer().mod_u(2 * parts) as usize;
            let is_root = match function {
                Function::COS => {
                    vanishes(coefficients, &[(2 * half, 1), (0, 1)], &[(half, 2)], order)
                }
                _ => {
                    let below = [(2 * half + quarter, 1), (quarter, 1)];
                    parts != 2 && vanishes(coefficients, &[(2 * half, 1), (0, -1)], &below, order)
                }
            };
            let value = function.of(&Expr::pi().scaled(&share));
            let digits = self.base.context.enclosure(&value, caps::ROOT_BITS)?;
            (is_root && digits.lo > root.between.0 && digits.hi < root.between.1).then_some(value)
        })
    }
}
