//! Signs of polynomials in atoms.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Algebra, Fraction, Role, remembered};
use crate::caps;
use crate::exact::Signs;
use crate::exact::facts::End;
use crate::exact::polynomial::{Factored, Monomial, Poly};
use crate::expr::Expr;

impl Algebra<'_, '_> {
    pub(in crate::exact) fn fraction_signs(&self, fraction: &Fraction) -> Signs {
        let factored = self
            .factor(&fraction.numerator)
            .over(self.factor(&fraction.denominator));
        let by_factors = self.factored_signs(&factored, caps::SIGN_REDUCTIONS);
        if by_factors.is_settled() {
            return by_factors;
        }
        by_factors
            & (self.ranged_signs(&fraction.numerator)
                * self.ranged_signs(&fraction.denominator).power(-1))
    }

    /// The signs of a product of polynomials none of which vanishes.
    pub(in crate::exact) fn unit_signs(&self, polys: &[Poly]) -> (Signs, Vec<Poly>) {
        let mut factored = polys.iter().fold(Factored::one(), |product, poly| {
            product.times(self.factor(poly))
        });
        factored.powers.retain(|(_, exponent)| exponent % 2 != 0);
        factored
            .powers
            .iter_mut()
            .for_each(|(_, exponent)| *exponent = -1);
        if let Some(side) = self.factored_signs(&factored, caps::SIGN_REDUCTIONS).side() {
            return (Signs::of(&side.into()), Vec::new());
        }
        let (mut signs, mut unknown) = (Signs::of(&factored.content), Vec::new());
        for (factor, _) in factored.powers {
            match self.factor_signs(&factor, caps::SIGN_REDUCTIONS).side() {
                Some(side) => signs = signs * Signs::of(&side.into()),
                None => unknown.push(factor),
            }
        }
        (signs, unknown)
    }

    /// Whether the polynomial is proved to vanish, hidden relations between constants included.
    pub(in crate::exact) fn is_zero(&self, poly: &Poly) -> bool {
        let is_algebraic = |atom: usize| {
            let expr = &self.atoms[atom].expr;
            expr.is_constant() && crate::exact::separation::separation_bits(expr).is_some()
        };
        let algebraic: Vec<usize> = poly
            .atoms()
            .into_iter()
            .filter(|&atom| is_algebraic(atom))
            .collect();
        let mut groups: FxHashMap<Monomial, Vec<_>> = FxHashMap::default();
        for (monomial, coefficient) in poly.terms() {
            let rest = algebraic
                .iter()
                .fold(*monomial, |rest, &atom| rest.with(atom, 0));
            let part = algebraic.iter().fold(Monomial::ONE, |part, &atom| {
                part.with(atom, monomial.0[atom])
            });
            groups
                .entry(rest)
                .or_default()
                .push((part, coefficient.clone()));
        }
        groups.values().all(|terms| terms.len() > 1)
            && groups.into_values().all(|terms| {
                self.context
                    .numeric_signs(&self.expr(&Poly::from_terms(terms).primitive().1))
                    == Signs::ZERO
            })
    }

    pub(in crate::exact) fn poly_signs(&self, poly: &Poly) -> Signs {
        self.reduced_signs(poly, caps::SIGN_REDUCTIONS)
    }

    fn reduced_signs(&self, poly: &Poly, reductions: u32) -> Signs {
        self.factored_signs(&self.factor(poly), reductions)
    }

    fn ranged_signs(&self, poly: &Poly) -> Signs {
        self.context.range(&self.expr(poly)).signs()
    }

    fn factored_signs(&self, factored: &Factored, reductions: u32) -> Signs {
        let mut known = Signs::of(&factored.content);
        // A fact may speak of the product of factors whose own signs are unknown.
        let (mut unknown, mut joint, mut count) = (Signs::POSITIVE, Some(Poly::constant(1)), 0);
        for (factor, exponent) in &factored.powers {
            let signs = self.factor_signs(factor, reductions).power(*exponent);
            if signs.side().is_some() {
                known = known * signs;
            } else {
                (unknown, count) = (unknown * signs, count + 1);
                joint = joint.and_then(|joint| self.times(&joint, factor));
            }
        }
        known
            * (unknown
                & joint
                    .filter(|_| count > 1)
                    .map_or(Signs::ANY, |joint| self.ranged_signs(&joint)))
    }

    fn factor_signs(&self, factor: &Poly, reductions: u32) -> Signs {
        let find = || self.deduce(factor, reductions);
        remembered(&self.factor_signs, (factor.clone(), reductions), find)
    }

    fn deduce(&self, factor: &Poly, reductions: u32) -> Signs {
        let expr = self.expr(factor);
        if factor.len() == 1 || expr.is_constant() {
            return self.context.signs(&expr) & self.context.range(&expr).signs();
        }
        let mut signs = self.ranged_signs(factor);
        let affine = factor.terms().iter().all(|(m, _)| {
            m.powers().all(|(atom, n)| n == 1 && self.is_variable(atom)) && m.powers().count() < 2
        });
        if affine || self.context.budget.spend(factor.weight()).is_none() {
            return signs;
        }
        let seen = self.context.sampled_signs(&expr);
        // The methods below show that a polynomial keeps to one side.
        if Signs::NON_ZERO.within(seen) {
            return signs;
        }
        let mut narrow = |method: &dyn Fn() -> Option<Signs>| {
            if !signs.is_settled() && !signs.within(seen) {
                signs = signs & method().unwrap_or(Signs::ANY);
            }
        };
        narrow(&|| Some(self.context.structural_signs(&expr)));
        narrow(&|| self.is_zero(factor).then_some(Signs::ZERO));
        if reductions > 0 && factor.len() <= caps::SIGN_REDUCED_TERMS {
            narrow(&|| self.by_squaring(factor, reductions - 1));
            narrow(&|| {
                Some(
                    self.other_spellings(factor)
                        .iter()
                        .fold(Signs::ANY, |s, e| s & self.context.range(e).signs()),
                )
            });
            for atom in factor
                .atoms()
                .into_iter()
                .rev()
                .take(caps::SIGN_REDUCED_ATOMS)
            {
                narrow(&|| self.by_discriminant(factor, atom, reductions - 1));
                narrow(&|| self.by_bounds(factor, atom, reductions - 1));
            }
        }
        signs
    }

    fn is_variable(&self, atom: usize) -> bool {
        self.atoms[atom].expr.as_symbol().is_some() || self.atoms[atom].expr.is_constant()
    }

    /// For a + b·r, where r² is free of r: a, b·r, and a² − b²r², which says which is larger.
    fn split_at_root(&self, poly: &Poly) -> Option<[Poly; 3]> {
        let atom = self.last_quadratic(poly)?;
        let [a, _] = <[Poly; 2]>::try_from(poly.coefficients(atom)).ok()?;
        let norm = self.times(poly, &poly.conjugate(atom))?;
        Some([a.clone(), poly - &a, norm])
    }

    fn by_squaring(&self, poly: &Poly, reductions: u32) -> Option<Signs> {
        let [a, b, norm] = self.split_at_root(poly)?;
        let [a, b] = [a, b].map(|part| self.reduced_signs(&part, reductions));
        // Removing a root is progress, and so is free, unless factoring brings the root back.
        let (norm, root) = (self.factor(&norm), self.last_quadratic(poly));
        let removed = norm
            .powers
            .iter()
            .all(|(factor, _)| self.last_quadratic(factor) < root);
        let free = removed && a.side().is_some() && b.side().is_some();
        let norm = self.factored_signs(&norm, reductions + u32::from(free));
        let sum = |a: Ordering, b: Ordering, norm: Ordering| match norm {
            Ordering::Greater => a.is_ne().then_some(a),
            Ordering::Less => b.is_ne().then_some(b),
            Ordering::Equal if a.is_eq() != b.is_eq() => None,
            Ordering::Equal => Some(if a == b { a } else { Ordering::Equal }),
        };
        let cases = a.iter().flat_map(|a| {
            b.iter()
                .flat_map(move |b| norm.iter().map(move |n| (a, b, n)))
        });
        Some(
            cases
                .filter_map(|(a, b, norm)| sum(a, b, norm))
                .map(Signs::from)
                .collect(),
        )
    }

    /// A polynomial with the same sign and one root fewer, for parts that pull opposite ways.
    pub(in crate::exact) fn without_root(&self, poly: &Poly) -> Option<Poly> {
        let [a, b, norm] = self
            .split_at_root(poly)
            .filter(|_| self.ends_in_root(poly))?;
        let (a, b) = (self.poly_signs(&a).side()?, self.poly_signs(&b).side()?);
        (a != b).then(|| norm.scaled(&a.into()))
    }

    /// Signs that together say a + b·√c = 0: the parts are equally large and not on one side.
    pub(in crate::exact) fn root_equation(&self, poly: &Poly) -> Option<[(Expr, Signs); 2]> {
        let [a, b, norm] = self
            .split_at_root(poly)
            .filter(|_| self.ends_in_root(poly))?;
        let side = self.poly_signs(&b).side()?;
        Some([
            (self.present_poly(&norm), Signs::ZERO),
            (
                self.present_poly(&a.scaled(&side.into())),
                Signs::NON_POSITIVE,
            ),
        ])
    }

    fn ends_in_root(&self, poly: &Poly) -> bool {
        self.last_quadratic(poly)
            .map(|atom| &self.atoms[atom])
            .is_some_and(|atom| {
                matches!(atom.role, Role::Root(..) | Role::Abs(_)) && !atom.expr.is_constant()
            })
    }

    /// 4a·(a·t² + b·t + c) = (2a·t + b)² − (b² − 4ac).
    fn by_discriminant(&self, poly: &Poly, atom: usize, reductions: u32) -> Option<Signs> {
        let [c, b, a] = <[Poly; 3]>::try_from(poly.coefficients(atom))
            .ok()
            .filter(|parts| !parts[1].is_zero())?;
        let lead = Signs::of(&self.reduced_signs(&a, 0).strict_side()?.into());
        let discriminant = &self.times(&b, &b)? - &self.times(&a, &c)?.scaled(&4.into());
        Some(lead * (Signs::NON_NEGATIVE + -self.reduced_signs(&discriminant, reductions)))
    }

    /// Expands about a rational bound on the atom, or interpolates between two if it is linear.
    fn by_bounds(&self, poly: &Poly, atom: usize, reductions: u32) -> Option<Signs> {
        let range = self.context.range(&self.atoms[atom].expr);
        let rational = |end: &Option<End>| Some(Poly::constant(end.as_ref()?.at.as_rational()?));
        let distance = |end: &Option<End>| {
            if end.as_ref().is_some_and(|e| e.open) {
                Signs::POSITIVE
            } else {
                Signs::NON_NEGATIVE
            }
        };
        let signs_of = |poly: Option<Poly>| {
            poly.map_or(Signs::ANY, |poly| self.reduced_signs(&poly, reductions))
        };
        let (bound, side) = match (rational(&range.lo), rational(&range.hi)) {
            _ if self.atoms[atom].expr.is_constant() => return None,
            (Some(lo), Some(hi)) if poly.degree(atom) == 1 && lo != hi => {
                let low = signs_of(poly.replace_power(atom, 1, &lo));
                let high = signs_of(
                    poly.replace_power(atom, 1, &hi)
                        .filter(|_| low != Signs::ANY),
                );
                // The weights of the ends are the distances to the other end, and sum to 1.
                let mix = low * distance(&range.hi) + high * distance(&range.lo);
                return Some(if (low | high).is_settled() { low } else { mix });
            }
            (Some(lo), _) if !lo.is_zero() => (lo, distance(&range.lo)),
            (_, Some(hi)) if !hi.is_zero() => (hi, -distance(&range.hi)),
            _ => return None,
        };
        let shifted = poly.replace_power(atom, 1, &(&Poly::atom(atom) + &bound))?;
        let mut power = Signs::POSITIVE;
        shifted
            .coefficients(atom)
            .into_iter()
            .try_fold(Signs::ZERO, |sum, coefficient| {
                let sum = sum + signs_of(Some(coefficient)) * power;
                power = power * side;
                (sum != Signs::ANY).then_some(sum)
            })
    }
}
