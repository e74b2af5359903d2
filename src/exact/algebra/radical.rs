//! Roots and absolute values as atoms, split into factors where the signs allow.

use rug::Rational;
use rug::ops::Pow;

use super::{Algebra, Fraction, Role};
use crate::caps;
use crate::exact::Signs;
use crate::exact::constant::small_factors;
use crate::exact::polynomial::{Factored, Poly};
use crate::expr::deep;

impl Algebra<'_, '_> {
    /// The real root of a value that is not negative if the degree is even.
    pub(super) fn root(&mut self, value: &Fraction, degree: u8) -> Option<Fraction> {
        if degree == 1 || value.numerator.is_zero() {
            return Some(value.clone());
        } else if degree.is_multiple_of(2) {
            let root = self.sqrt(value)?;
            return self.root(&root, degree / 2);
        }
        let factored = self
            .factor(&value.numerator)
            .over(self.factor(&value.denominator));
        let mut root = self
            .number_root(&factored.content, degree)?
            .scaled(factored.content.cmp0() as i32);
        for (factor, exponent) in factored.powers {
            let part = self.power_root(&factor, exponent, degree)?;
            root = self.mul(&root, &part)?;
        }
        Some(root)
    }

    /// `base^(exponent/degree)`, for a base that has such a root.
    fn power_root(&mut self, base: &Poly, exponent: i32, degree: u8) -> Option<Fraction> {
        let (whole, part) = (exponent / i32::from(degree), exponent % i32::from(degree));
        let whole = self.pow(&base.clone().into(), whole)?;
        if part == 0 {
            return Some(whole);
        }
        let denested = (degree == 2).then(|| self.denested(base)).flatten();
        let root = match denested.or_else(|| self.denested_constant(base, degree)) {
            Some(root) => root,
            None => self.root_atom(base, degree)?,
        };
        self.mul(&whole, &self.pow(&root, part)?)
    }

    fn root_atom(&mut self, radicand: &Poly, degree: u8) -> Option<Fraction> {
        let index = Rational::from((1, degree));
        if let Some(Role::Exp(argument)) = radicand.as_atom().map(|atom| &self.atoms[atom].role) {
            return self.exp(&argument.scaled(&index));
        }
        let expr = self.expr(radicand).pow(index);
        self.atom(
            expr,
            Role::Root(degree, radicand.clone()),
            Some((degree, radicand.clone())),
        )
    }

    /// The root of the magnitude of a nonzero rational.
    fn number_root(&mut self, value: &Rational, degree: u8) -> Option<Fraction> {
        small_factors(value).into_iter().try_fold(
            Fraction::constant(1),
            |root, (prime, exponent)| {
                let (whole, part) = (
                    exponent.div_euclid(degree.into()),
                    exponent.rem_euclid(degree.into()),
                );
                let part = self.power_root(&Poly::constant(&prime), part, degree)?;
                Some(
                    self.mul(&root, &part)?
                        .scaled(Rational::from(prime).pow(whole)),
                )
            },
        )
    }

    /// The factors of a radicand, in the spelling that shows the most squares.
    fn radicand_factors(&self, poly: &Poly) -> Factored {
        let leftover = |f: &Factored| {
            f.powers
                .iter()
                .filter(|(_, n)| n % 2 != 0)
                .map(|(p, _)| p.len())
                .sum::<usize>()
        };
        let others = self
            .variants(poly)
            .into_iter()
            .skip(1)
            .map(|variant| self.plain_factors(&variant));
        let reduced = |f: &Factored| {
            f.powers
                .iter()
                .all(|(p, _)| self.reduce(p.clone()).as_ref() == Some(p))
        };
        others
            .filter(reduced)
            .fold(self.factor(poly), |best, other| {
                if leftover(&other) < leftover(&best) {
                    other
                } else {
                    best
                }
            })
    }

    pub(super) fn sqrt(&mut self, value: &Fraction) -> Option<Fraction> {
        if value.numerator.is_zero() {
            return Some(value.clone());
        }
        let Factored { content, powers } = self
            .radicand_factors(&value.numerator)
            .over(self.radicand_factors(&value.denominator));
        let mut root = self.number_root(&content, 2)?;
        // What stays under one joint root, and the factors that come out with the side they are on.
        let (mut joint, mut sign) = (Vec::new(), content.cmp0() as i32);
        let mut split: Vec<(Poly, i32, Option<i32>)> = Vec::new();
        for (factor, exponent) in powers {
            match (exponent % 2 != 0).then(|| self.side(&factor)) {
                Some(None) => joint.push((factor, exponent)),
                side => split.push((factor, exponent, side.flatten())),
            }
        }
        // Where a factor is zero the others may have any sign, so one that can vanish comes out
        // only if what it leaves behind is known not to be negative.
        let product = |parts: &[(Poly, i32)]| {
            parts
                .iter()
                .try_fold(Poly::constant(1), |p, (f, _)| self.times(&p, f))
        };
        let split_sign: i32 = split.iter().filter_map(|(_, _, side)| *side).product();
        let rest = product(&joint)?.scaled(&(sign * split_sign).into());
        let all_split = self.known_signs(&rest).within(Signs::NON_NEGATIVE);
        let mut radicand = product(&joint)?;
        for (factor, exponent, side) in split {
            if !all_split && exponent > 0 && self.known_signs(&factor).meets(Signs::ZERO) {
                radicand = self.times(&radicand, &factor.pow(exponent.unsigned_abs())?)?;
                continue;
            }
            let part = match side {
                Some(side) => self.power_root(&factor.scaled(&side.into()), exponent, 2)?,
                None => self.magnitude_power(&factor, exponent / 2)?,
            };
            root = self.mul(&root, &part)?;
            sign *= side.unwrap_or(1);
        }
        for (factor, exponent) in joint {
            // f^n = f·f^(n − 1), and where f is zero so is the joint radicand.
            let outside = self.magnitude_power(&factor, (exponent - 1) / 2)?;
            root = self.mul(&root, &outside)?;
        }
        let radicand = radicand.scaled(&sign.into());
        match radicand.as_constant() {
            Some(one) if *one == 1 => Some(root),
            Some(_) => None,
            None => {
                let joint = self.power_root(&radicand, 1, 2)?;
                self.mul(&root, &joint)
            }
        }
    }

    /// √(a + b·√c) = √((a + d)/2) ± √((a − d)/2), if a ≥ 0 and a² − b²c is a square d².
    fn denested(&mut self, radicand: &Poly) -> Option<Fraction> {
        let is_root = |&atom: &usize| matches!(self.atoms[atom].role, Role::Root(2, _));
        let atom = radicand.atoms().into_iter().rfind(is_root)?;
        let [a, b] = <[Poly; 2]>::try_from(radicand.coefficients(atom)).ok()?;
        let d = self
            .times(radicand, &radicand.conjugate(atom))?
            .square_root()?;
        let side = self.known_signs(&b).side()?;
        let is_real = |radicand: Poly| self.known_signs(&radicand).within(Signs::NON_NEGATIVE);
        if !(is_real(a.clone()) || (is_real(&a + &d) && is_real(&a - &d))) {
            return None;
        }
        // Both radicands are at least 0 because a ≥ |d|; the larger must be the one that is added.
        let order = if side > 0 {
            1
        } else {
            self.known_signs(&d).side()?
        };
        let d = d.scaled(&order.into());
        let half = |poly: Poly| Fraction::from(poly).scaled((1, 2));
        let (larger, smaller) = deep(|| self.sqrt(&half(&a + &d)).zip(self.sqrt(&half(&a - &d))))?;
        self.add(&larger, &smaller.scaled(side))
    }

    pub(super) fn abs(&mut self, value: &Fraction) -> Option<Fraction> {
        let whole = self.context.signs(&self.fraction_expr(value));
        if value.numerator.len() > 1 && whole.side().is_some() && value.denominator.is_constant() {
            return Some(value.scaled(self.side(&value.numerator)?));
        }
        let factored = self
            .factor(&value.numerator)
            .over(self.factor(&value.denominator));
        let (mut magnitude, mut unknown) = (Fraction::constant(factored.content.abs()), 0);
        for (factor, exponent) in &factored.powers {
            unknown += usize::from(exponent % 2 != 0 && self.known_signs(factor).side().is_none());
            let part = self.magnitude_power(factor, *exponent)?;
            magnitude = self.mul(&magnitude, &part)?;
        }
        match whole.side() {
            Some(side) if unknown > 0 => Some(value.scaled(side)),
            _ => Some(magnitude),
        }
    }

    /// |`factor`|^`exponent` for a primitive factor.
    pub(super) fn magnitude_power(&mut self, factor: &Poly, exponent: i32) -> Option<Fraction> {
        let base = match (exponent % 2 != 0).then(|| self.side(factor)) {
            Some(None) => {
                let square = self.times(factor, factor)?;
                self.atom(
                    self.expr(factor).abs(),
                    Role::Abs(factor.clone()),
                    Some((2, square)),
                )?
            }
            side => factor.scaled(&side.flatten().unwrap_or(1).into()).into(),
        };
        self.pow(&base, exponent)
    }

    /// The last atom in the polynomial whose square is free of it: a root, `abs` or a sine.
    pub(in crate::exact) fn last_quadratic(&self, poly: &Poly) -> Option<usize> {
        poly.atoms()
            .into_iter()
            .rfind(|&atom| matches!(self.atoms[atom].relation, Some((2, _))))
    }

    /// The same quotient with a rational denominator, if that has only square roots of numbers.
    pub(super) fn over_a_rational(
        &self,
        numerator: &Poly,
        denominator: &Poly,
    ) -> Option<(Poly, Poly)> {
        let atoms = denominator.atoms();
        let numeric =
            |&atom: &usize| matches!(&self.atoms[atom].role, Role::Root(2, n) if n.is_constant());
        if atoms.is_empty() || atoms.len() > caps::RATIONALISED_ROOTS || !atoms.iter().all(numeric)
        {
            return None;
        }
        // A nonzero rational product shows that no conjugate was zero.
        let start = (numerator.clone(), denominator.clone());
        let result = atoms.iter().try_fold(start, |(above, below), &atom| {
            let conjugate = below.conjugate(atom);
            Some((
                self.times(&above, &conjugate)?,
                self.times(&below, &conjugate)?,
            ))
        })?;
        (!result.1.is_zero()).then_some(result)
    }
}
