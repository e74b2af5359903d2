//! Truncated Taylor series, by the recurrences that follow from each function's differential
//! equation. A series that is shorter than asked for goes on with zeros.

use rug::Rational;

/// A function that is analytic wherever it is used: a logarithm, and a power other than a natural
/// one, only of a positive value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Smooth {
    Exp,
    Ln,
    Sin,
    Cos,
    Atan,
    Power(Rational),
}

impl Smooth {
    pub(crate) fn reciprocal() -> Self {
        Self::Power((-1).into())
    }

    pub(crate) fn as_natural_power(&self) -> Option<u32> {
        match self {
            Self::Power(exponent) if exponent.is_integer() => exponent.numer().to_u32(),
            _ => None,
        }
    }
}

/// A real number, or a set of them, of which every operation holds all results.
pub(crate) trait Coefficient: Clone {
    /// A number of the same kind and precision as this one.
    fn like(&self, value: &Rational) -> Self;
    fn add_product(&mut self, a: &Self, b: &Self);
    fn scaled(&self, by: &Rational) -> Self;
    fn through(&self, function: &Smooth) -> Self;

    fn times(&self, other: &Self) -> Self {
        let mut product = self.like(Rational::ZERO);
        product.add_product(self, other);
        product
    }
}

/// Σ a_j·b_(k − j) over j ≥ `from`.
fn convolution<C: Coefficient>(a: &[C], b: &[C], k: usize, from: usize) -> C {
    let mut sum = b[0].like(Rational::ZERO);
    for j in from.max((k + 1).saturating_sub(b.len()))..a.len().min(k + 1) {
        sum.add_product(&a[j], &b[k - j]);
    }
    sum
}

pub(crate) fn product<C: Coefficient>(a: &[C], b: &[C], length: usize) -> Vec<C> {
    let length = length.min(a.len() + b.len() - 1);
    (0..length).map(|k| convolution(a, b, k, 0)).collect()
}

/// The series of `function` of the series `u`.
pub(crate) fn compose<C: Coefficient>(function: &Smooth, u: &[C], length: usize) -> Vec<C> {
    let mut v = vec![u[0].through(function)];
    if u.len() == 1 {
        return v;
    } else if let Some(exponent) = function.as_natural_power() {
        let mut power = natural_power(u, exponent, length);
        // An even power is not negative, which a product of two intervals does not see.
        power[0] = v.remove(0);
        return power;
    }
    // The series of t·u′, in which the equations below are written.
    let rate = Vec::from_iter(u.iter().zip(0..).map(|(u, j)| u.scaled(&j.into())));
    let over = |value: C, k: usize, side: i32| value.scaled(&(side, k as i32).into());
    match function {
        // v′ = v·u′
        Smooth::Exp => (1..length).for_each(|k| v.push(over(convolution(&rate, &v, k, 1), k, 1))),
        // sin′ = cos·u′ and cos′ = −sin·u′
        Smooth::Sin | Smooth::Cos => {
            let (partner, side) = match function {
                Smooth::Sin => (Smooth::Cos, 1),
                _ => (Smooth::Sin, -1),
            };
            let mut w = vec![u[0].through(&partner)];
            for k in 1..length {
                let next = over(convolution(&rate, &w, k, 1), k, side);
                w.push(over(convolution(&rate, &v, k, 1), k, -side));
                v.push(next);
            }
        }
        // v′ = u′/u, or u′/(1 + u²)
        Smooth::Ln | Smooth::Atan => {
            let mut divisor = u.to_vec();
            if *function == Smooth::Atan {
                divisor = compose(&Smooth::Power(2.into()), u, length);
                let one = u[0].like(Rational::ONE);
                divisor[0].add_product(&one, &one);
            }
            let inverse = compose(&Smooth::reciprocal(), &divisor, length);
            v.extend((1..length).map(|k| over(convolution(&rate, &inverse, k, 1), k, 1)));
        }
        // u·v = 1
        Smooth::Power(exponent) if *exponent == -1 => {
            let minus_inverse = v[0].scaled(Rational::NEG_ONE);
            (1..length).for_each(|k| v.push(convolution(u, &v, k, 1).times(&minus_inverse)));
        }
        // u·v′ = α·v·u′, so k·u₀·v_k = Σ (α·j − (k − j))·u_j·v_(k − j)
        Smooth::Power(exponent) => {
            let inverse = u[0].through(&Smooth::reciprocal());
            for k in 1..length {
                let weight = |j: usize| (exponent.clone() * j as i32 - (k - j) as i32) / k as i32;
                let weighted = u
                    .iter()
                    .take(k + 1)
                    .enumerate()
                    .map(|(j, u)| u.scaled(&weight(j)));
                v.push(convolution(&Vec::from_iter(weighted), &v, k, 1).times(&inverse));
            }
        }
    }
    v
}

fn natural_power<C: Coefficient>(u: &[C], exponent: u32, length: usize) -> Vec<C> {
    if let [start, slope] = u {
        // The binomial theorem, from the last term kept, so that one power of u₀ gives the others.
        let last = (length as u32 - 1).min(exponent);
        let mut powers = vec![start.through(&Smooth::Power((exponent - last).into()))];
        (0..last as usize).for_each(|i| powers.push(powers[i].times(start)));
        let mut factor = start.like(Rational::ONE);
        let term = |(k, power): (u32, &C)| {
            let term = power.times(&factor);
            factor = factor.times(slope).scaled(&(exponent - k, k + 1).into());
            term
        };
        return (0..).zip(powers.iter().rev()).map(term).collect();
    }
    let mut power = vec![u[0].like(Rational::ONE)];
    for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
        power = product(&power, &power, length);
        if exponent >> bit & 1 == 1 {
            power = product(&power, u, length);
        }
    }
    power
}
