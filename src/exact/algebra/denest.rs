//! Roots of constants that are perfect powers, up to a rational factor, among their own square roots.
//!
//! The search may fail or go astray: a result counts only once its power gives back the radicand.

use rug::Rational;

use super::{Algebra, Fraction, Role};
use crate::caps;
use crate::exact::constant::suggest_rational;
use crate::exact::polynomial::Poly;
use crate::expr::{Expr, deep};

impl Algebra<'_, '_> {
    /// The real root of a sum of square roots of numbers, without that nesting.
    pub(super) fn denested_constant(&mut self, radicand: &Poly, degree: u8) -> Option<Fraction> {
        let tower = self.tower(radicand).filter(|_| radicand.len() > 1)?;
        if degree != 2 {
            let base = self.odd_root(radicand, &tower, degree)?;
            return self.confirmed(radicand, &Poly::constant(1), &base, degree);
        }
        // A factor such as √2 may have to come out first, and then leaves a fourth root.
        let is_plain = |&&atom: &&usize| self.square_of(atom).is_some_and(Poly::is_constant);
        let plain = Vec::from_iter(tower.iter().filter(is_plain).copied());
        (0..1usize << plain.len()).find_map(|chosen| {
            let mut roots = plain
                .iter()
                .enumerate()
                .filter(|(place, _)| chosen >> place & 1 == 1);
            let twist = roots.try_fold(Poly::constant(1), |it, (_, &atom)| {
                it.mul(&Poly::atom(atom))
            })?;
            let (_, base) = self.square_part(&self.times(radicand, &twist)?, &tower)?;
            self.confirmed(radicand, &twist, &base, 2)
        })
    }

    /// The root, if the radicand is a rational times `twist` times this power of `base`.
    fn confirmed(
        &mut self,
        radicand: &Poly,
        twist: &Poly,
        base: &Poly,
        degree: u8,
    ) -> Option<Fraction> {
        let power = (0..degree).try_fold(twist.clone(), |it, _| self.times(&it, base))?;
        let scale = radicand.divided_by(&power)?.as_constant()?.clone();
        let side = if degree == 2 {
            self.known_signs(base).strict_side()?
        } else {
            1
        };
        (degree != 2 || scale > 0).then_some(())?;
        let outside = deep(|| self.root(&twist.scaled(&scale).into(), degree))?;
        self.mul(&outside, &base.scaled(&side.into()).into())
    }

    fn square_of(&self, atom: usize) -> Option<&Poly> {
        match &self.atoms[atom].role {
            Role::Root(2, square) => Some(square),
            _ => None,
        }
    }

    /// The atoms on which the polynomial depends, inner ones first, if all are square roots.
    fn tower(&self, poly: &Poly) -> Option<Vec<usize>> {
        let (mut pending, mut tower) = (poly.atoms(), Vec::new());
        while let Some(atom) = pending.pop() {
            if !tower.contains(&atom) {
                pending.extend(self.square_of(atom)?.atoms());
                tower.push(atom);
            }
        }
        tower.sort_unstable();
        (tower.len() <= caps::DENESTED_ROOTS).then_some(tower)
    }

    fn reciprocal(&self, value: &Poly) -> Option<Poly> {
        let Some(&atom) = value.atoms().last() else {
            let value = value.as_constant().filter(|it| **it != 0)?;
            return Some(Poly::constant(value.clone().recip()));
        };
        let conjugate = value.conjugate(atom);
        let norm = Some(self.times(value, &conjugate)?).filter(|it| it.degree(atom) == 0)?;
        self.times(&self.reciprocal(&norm)?, &conjugate)
    }

    /// A rational m and a β in the tower for which the value is m·β².
    ///
    /// If a + b·g = m·(x + y·g)², then a² − b²·g² is a square d², m·x² is one of (a ± d)/2, and
    /// y = b/(2·m·x). All of those lie one storey down.
    fn square_part(&self, value: &Poly, tower: &[usize]) -> Option<(Rational, Poly)> {
        let Some((&atom, lower)) = tower.split_last() else {
            return Some((
                value.as_constant().filter(|it| **it != 0)?.clone(),
                Poly::constant(1),
            ));
        };
        let (root, square) = (Poly::atom(atom), self.square_of(atom)?);
        let [a, b] = &value.coefficients(atom)[..] else {
            return self.square_part(value, lower).or_else(|| {
                let (m, y) =
                    self.square_part(&self.times(value, &self.reciprocal(square)?)?, lower)?;
                Some((m, self.times(&y, &root)?))
            });
        };
        let (m, d) = self.square_part(&self.times(value, &value.conjugate(atom))?, lower)?;
        let d = self.times(&d, &self.rational_root(&m, lower)?)?;
        [a + &d, a - &d].iter().find_map(|twice| {
            let (m, x) = self.square_part(&twice.scaled(&(1, 2).into()), lower)?;
            let y = self.times(b, &self.reciprocal(&x.scaled(&(m.clone() * 2u8)))?)?;
            Some((m, &x + &self.times(&y, &root)?))
        })
    }

    /// The square root of a rational, if it is a rational times square roots of numbers in the tower.
    fn rational_root(&self, value: &Rational, tower: &[usize]) -> Option<Poly> {
        let Some((&atom, lower)) = tower.split_last() else {
            return Poly::constant(value).square_root();
        };
        self.rational_root(value, lower).or_else(|| {
            let rest =
                Rational::from(value / self.square_of(atom)?.as_constant().filter(|it| **it != 0)?);
            self.rational_root(&rest, lower)?.mul(&Poly::atom(atom))
        })
    }

    /// For a + b·g with g² rational, the 1 + t·g of which it may be a multiple of this odd power.
    /// The roots of it and of its conjugate are then as 1 + t·g to 1 − t·g.
    fn odd_root(&self, value: &Poly, tower: &[usize], degree: u8) -> Option<Poly> {
        let [(monomial, _), _] = value.terms() else {
            return None;
        };
        let is_plain = |&atom: &usize| self.square_of(atom).is_some_and(Poly::is_constant);
        let root = Some(Poly::term(*monomial, 1.into())).filter(|_| tower.iter().all(is_plain))?;
        let [own, conjugate] = [value.clone(), value.conjugate(*root.atoms().last()?)]
            .map(|it| self.expr(&it).pow(Expr::number((1, degree))));
        let slope = (&own - &conjugate) / (own + conjugate) / self.expr(&root);
        let slope = suggest_rational(&self.context.enclosure(&slope, caps::DENESTING_BITS)?)?;
        Some(&Poly::constant(1) + &root.scaled(&slope))
    }
}
