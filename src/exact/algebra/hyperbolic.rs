//! Quotients of polynomials in exponentials, spelled with `sinh`, `cosh` and `tanh`.

use std::collections::BTreeMap;

use rug::Rational;

use super::{Algebra, Fraction, Grain, Role};
use crate::exact::polynomial::{Monomial, Poly};
use crate::exact::{Context, cost};
use crate::expr::{Expr, Function};

/// Polynomials with their exponents.
type Powers = Vec<(Poly, i32)>;

impl Context<'_> {
    /// The lightest spelling in hyperbolic functions that equals `expr` wherever it is defined.
    pub(crate) fn hyperbolic_form(&self, expr: &Expr) -> Option<Expr> {
        self.with_normal_form(expr, Grain::Whole, |algebra, fraction| {
            algebra.hyperbolic(&fraction)
        })
    }
}

impl Algebra<'_, '_> {
    fn exponentials(&self) -> impl Iterator<Item = (usize, &Expr)> {
        let atoms = self.atoms.iter().enumerate();
        atoms.filter_map(|(index, atom)| match &atom.role {
            Role::Exp(argument) => Some((index, argument)),
            _ => None,
        })
    }

    /// E² − 1 is a sinh but factors into E − 1 and E + 1, so several groupings are tried.
    fn hyperbolic(&self, fraction: &Fraction) -> Option<Expr> {
        self.exponentials()
            .next()
            .filter(|_| !fraction.numerator.is_zero())?;
        let factored = self
            .factor(&fraction.numerator)
            .over(self.factor(&fraction.denominator));
        let content = [(Poly::constant(&factored.content), 1)];
        let factors: Powers = factored.powers.into_iter().chain(content).collect();
        let own = |poly: &Poly| {
            let present = self
                .exponentials()
                .filter(|(atom, _)| poly.degree(*atom) > 0);
            Vec::from_iter(present.map(|(atom, _)| atom))
        };
        let groupings = [
            Some(vec![
                (fraction.numerator.clone(), 1),
                (fraction.denominator.clone(), -1),
            ]),
            self.grouped(&factors, |poly| own(poly).is_empty()),
            self.grouped(&factors, own),
            Some(factors),
        ];
        let spellings = groupings
            .iter()
            .flatten()
            .map(|powers| self.spell_hyperbolic(powers));
        spellings.min_by_key(cost)
    }

    /// Multiplies together the factors that have the same exponent and the same key.
    fn grouped<K: Ord>(&self, factors: &Powers, key: impl Fn(&Poly) -> K) -> Option<Powers> {
        let mut groups: BTreeMap<(i32, K), Poly> = BTreeMap::new();
        for (factor, exponent) in factors {
            let group = groups
                .entry((*exponent, key(factor)))
                .or_insert(Poly::constant(1));
            *group = self.times(group, factor)?;
        }
        Some(groups.into_iter().map(|((n, _), poly)| (poly, n)).collect())
    }

    fn spell_hyperbolic(&self, powers: &Powers) -> Expr {
        let (mut factors, mut growth) = (Vec::new(), Vec::new());
        for (poly, exponent) in powers {
            let (centred, centre) = self.centred(poly);
            factors.push(centred.pow(*exponent));
            growth.push(centre.distributed(&(*exponent).into()));
        }
        let mut factors = Expr::product(factors).factors().to_vec();
        for place in 0..factors.len() {
            let (base, exponent) = factors[place].as_rational_power();
            let Some(argument) = base.argument_of(Function::SINH) else {
                continue;
            };
            let partner = Function::COSH.of(argument).pow(-exponent.clone());
            let tangent = Function::TANH.of(argument).pow(exponent);
            if let Some(other) = factors.iter().position(|factor| *factor == partner) {
                (factors[place], factors[other]) = (tangent, Expr::number(1));
            }
        }
        Expr::product(factors) * Expr::sum(growth).exp()
    }

    /// Writes the polynomial as exp(c) times a sum of terms in cosh θ and sinh θ, since
    /// a·exp(θ) + b·exp(−θ) = (a + b)·cosh θ + (a − b)·sinh θ. Gives that sum, and c.
    fn centred(&self, poly: &Poly) -> (Expr, Expr) {
        let degrees = |atom: usize| poly.terms().iter().map(move |(m, _)| i32::from(m.0[atom]));
        let middle = |atom| degrees(atom).min().unwrap_or(0) + degrees(atom).max().unwrap_or(0);
        let doubled_centre = Vec::from_iter(self.exponentials().map(|(atom, _)| middle(atom)));
        let phase = |doubled: &[i32]| {
            let parts = self.exponentials().zip(doubled);
            Expr::sum(parts.map(|((_, argument), n)| argument.scaled(&(*n, 2).into())))
        };
        let mut waves: BTreeMap<Vec<i32>, [Vec<(Monomial, Rational)>; 2]> = BTreeMap::new();
        for (monomial, coefficient) in poly.terms() {
            let offsets = self.exponentials().zip(&doubled_centre);
            let offsets =
                offsets.map(|((atom, _), centre)| 2 * i32::from(monomial.0[atom]) - centre);
            let offsets = Vec::from_iter(offsets);
            let side = offsets.iter().find(|n| **n != 0).map_or(0, |n| n.signum());
            let rest = self
                .exponentials()
                .fold(*monomial, |rest, (atom, _)| rest.with(atom, 0));
            let [even, odd] = waves
                .entry(offsets.iter().map(|n| n * side).collect())
                .or_default();
            even.push((rest, coefficient.clone()));
            odd.push((rest, coefficient.clone() * side));
        }
        let terms = waves.into_iter().flat_map(|(offsets, amplitudes)| {
            let theta = phase(&offsets);
            let shapes = match theta.is(0) {
                true => [Expr::number(1), Expr::number(0)],
                false => [Function::COSH.of(&theta), Function::SINH.of(&theta)],
            };
            let amplitudes = amplitudes.map(Poly::from_terms).into_iter().zip(shapes);
            let present = amplitudes.filter(|(amplitude, _)| !amplitude.is_zero());
            present.map(|(amplitude, shape)| self.present_poly(&amplitude) * shape)
        });
        (Expr::sum(terms), phase(&doubled_centre))
    }
}
