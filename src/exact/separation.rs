//! A root-separation bound: how close to zero an algebraic constant can be without being zero.
//!
//! Write the value as U/L with algebraic integers U and L, all of whose conjugates are at most
//! u ≥ 1 and l ≥ 1 in magnitude, in a field of degree at most D. If U ≠ 0 its norm is a nonzero
//! integer, so |U| ≥ u^(1 − D), and the value is at least 1/(u^(D − 1)·l) in magnitude.

use rug::{Integer, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::{Expr, Function, Kind};

/// Upper bounds on log₂ u and log₂ l.
#[derive(Clone, Copy)]
struct Height {
    above: f64,
    below: f64,
}

/// Each step multiplies by this, which outweighs the few roundings of relative size 2⁻⁵³ in it.
const SLACK: f64 = 1.0 + 1e-12;

impl Height {
    fn of(value: &Rational) -> Self {
        let bits = |n: &Integer| match n.significant_bits() {
            0..=53 => n.to_f64().abs().max(1.0).log2(),
            bits => f64::from(bits),
        };
        Self {
            above: bits(value.numer()),
            below: bits(value.denom()),
        }
    }

    /// U₁/L₁ · U₂/L₂.
    fn times(self, other: Self) -> Self {
        Self {
            above: self.above + other.above,
            below: self.below + other.below,
        }
    }

    /// Σ Uᵢ/Lᵢ over the denominator ΠLᵢ; each of the n terms above is at most max(uᵢ/lᵢ)·Πlᵢ.
    fn sum(terms: &[Self]) -> Self {
        let below: f64 = terms.iter().map(|term| term.below * SLACK).sum();
        let largest = terms
            .iter()
            .map(|term| term.above - term.below)
            .fold(f64::MIN, f64::max);
        let count = terms.len() as f64;
        Self {
            above: (largest + below + count.log2()).max(0.0) + count * below * 1e-15,
            below,
        }
    }

    /// The k-th root of U/L is ±(U·L^(k − 1))^(1/k) / L, and the numerator is again an integer.
    fn power(self, exponent: &Rational) -> Self {
        let (times, k) = (exponent.numer().to_f64().abs(), exponent.denom().to_f64());
        let above = (self.above + (k - 1.0) * self.below) / k * times;
        let below = self.below * times;
        if *exponent < 0 {
            Self {
                above: below,
                below: above,
            }
        } else {
            Self { above, below }
        }
    }
}

/// A number of bits b such that the constant, if defined, is 0 or at least 2⁻ᵇ in magnitude.
///
/// Covers rationals, roots, `abs`, and `sin`, `cos` and `tan` of rational multiples of π.
pub(super) fn separation_bits(constant: &Expr) -> Option<u32> {
    let mut field = Field {
        roots: FxHashSet::default(),
        order: 4,
        heights: FxHashMap::default(),
    };
    let height = field.height(constant)?;
    // Sines and cosines of multiples of 2π/n, with 4 | n, lie in a field of degree φ(n)/2.
    let cyclotomic = (1..=field.order)
        .filter(|k| num_integer::gcd(*k, field.order) == 1)
        .count()
        / 2;
    let degree = field
        .roots
        .iter()
        .map(|(_, k)| f64::from(*k))
        .product::<f64>()
        * cyclotomic as f64;
    let bits = ((degree - 1.0) * height.above + height.below) * SLACK + 2.0;
    (bits < f64::from(u32::MAX)).then_some(bits as u32)
}

struct Field {
    /// Each distinct root multiplies the degree by at most its index.
    roots: FxHashSet<(Expr, u32)>,
    order: u32,
    heights: FxHashMap<Expr, Height>,
}

impl Field {
    fn height(&mut self, expr: &Expr) -> Option<Height> {
        if let Some(&known) = self.heights.get(expr) {
            return Some(known);
        }
        let Height { above, below } = crate::expr::deep(|| self.measure(expr))?;
        let height = Height {
            above: above * SLACK,
            below: below * SLACK,
        };
        self.heights.insert(expr.clone(), height);
        (above + below).is_finite().then_some(height)
    }

    fn measure(&mut self, expr: &Expr) -> Option<Height> {
        let mut all = |parts: &[Expr]| {
            parts
                .iter()
                .map(|part| self.height(part))
                .collect::<Option<Vec<_>>>()
        };
        match expr.kind() {
            Kind::Number(value) => Some(Height::of(value)),
            Kind::Sum(terms) => Some(Height::sum(&all(terms)?)),
            Kind::Product(factors) => {
                let padded = |a: Height, b| {
                    let Height { above, below } = a.times(b);
                    Height {
                        above: above * SLACK,
                        below: below * SLACK,
                    }
                };
                all(factors)?.into_iter().reduce(padded)
            }
            Kind::Power(base, exponent) => {
                let exponent = exponent.as_rational()?;
                self.roots
                    .insert((base.clone(), exponent.denom().to_u32()?));
                Some(self.height(base)?.power(exponent))
            }
            Kind::Call(Function::ABS, arguments) => self.height(&arguments[0]),
            Kind::Call(Function::HYPOT, _) => self.height(&expr.unabbreviated()?),
            Kind::Call(function, arguments) if function.is_trigonometric() => {
                let (half_turns, unit) = arguments[0].split_coefficient();
                let order = 2 * u32::from(half_turns.denom().to_u16()?);
                self.order = num_integer::lcm(u64::from(self.order), order.into())
                    .try_into()
                    .ok()?;
                // Twice a sine or cosine is a sum of two roots of unity, and a tangent their ratio.
                (unit == Expr::pi() && self.order <= 100_000).then_some(Height {
                    above: 1.0,
                    below: 1.0,
                })
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::separation_bits;
    use crate::exact::Context;
    use crate::expr::{Budget, Expr};
    use crate::kernel;

    /// Nonzero constants that come about as close to zero as their size allows.
    #[test]
    fn near_misses_respect_the_bound() {
        let budget = Budget::default();
        for text in [
            "665857 - 470832*sqrt(2)",
            "sqrt(10^30 + 1) - 10^15",
            "(sqrt(2) - 1)^100",
            "1/(sqrt(3) + sqrt(2))^41",
            "cbrt(10^30 + 1) - 10^10",
            "sqrt(10) + sqrt(11) - sqrt(5) - sqrt(18)",
            "sqrt(1000001) - 2*sqrt(1000002) + sqrt(1000003)",
            "(1 - cos(pi/60))^9",
            "tan(pi/7) - 13/27",
            "hypot(10^9, 1/3) - abs(-10^9)",
            "1/3^50",
        ] {
            let constant: Expr = text.parse().unwrap();
            let enclosure = Context::new(&budget).enclosure(&constant, 2000).unwrap();
            let magnitude = kernel::exponent(&enclosure.lo).unwrap() - 1;
            assert!(
                enclosure.sign().is_some()
                    && magnitude >= -i64::from(separation_bits(&constant).unwrap()),
                "{text}"
            );
        }
    }

    #[test]
    fn transcendental_constants_have_no_bound() {
        for text in [
            "pi - 3",
            "sin(1)",
            "cos(sqrt(2)*pi)",
            "2^sqrt(2)",
            "exp(1/2)",
            "ln(2)",
        ] {
            assert_eq!(separation_bits(&text.parse().unwrap()), None, "{text}");
        }
    }
}
