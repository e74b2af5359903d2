//! Polynomials in sines and cosines as sums of waves, which turns products into sums of angles.

use std::collections::BTreeMap;

use rug::Rational;

use super::{Algebra, Role};
use crate::exact::polynomial::{Monomial, Poly};
use crate::expr::Expr;

/// How many times each of the ring's angles occurs in a wave's phase.
type Frequency = Vec<i32>;

/// The real and imaginary part of the coefficient of each exp(i·phase).
type Spectrum = BTreeMap<Frequency, [Poly; 2]>;

impl Algebra<'_, '_> {
    /// The atom of each sine, with its angle. The cosine is the atom before.
    pub(super) fn sines(&self) -> impl Iterator<Item = (usize, &Expr)> {
        self.atoms
            .iter()
            .enumerate()
            .filter_map(|(index, atom)| match &atom.role {
                Role::Sine(angle) => Some((index, angle)),
                _ => None,
            })
    }

    fn phase(&self, frequency: &[i32], scale: &Rational) -> Expr {
        Expr::sum(
            self.sines()
                .zip(frequency)
                .map(|((_, angle), &n)| angle.scaled(&(scale.clone() * n))),
        )
    }

    /// Substitutes cos = (w + 1/w)/2 and sin = (w − 1/w)/2i for each angle.
    fn spectrum(&self, re: &Poly, im: &Poly) -> Option<Spectrum> {
        let sines: Vec<usize> = self.sines().map(|(sine, _)| sine).collect();
        let mut terms: BTreeMap<Frequency, [Vec<(Monomial, Rational)>; 2]> = BTreeMap::new();
        for (quarter_turns, poly) in [(0, re), (1, im)] {
            for (monomial, coefficient) in poly.terms() {
                let mut waves = BTreeMap::from([(vec![0; sines.len()], coefficient.clone())]);
                let (mut rest, mut quarter_turns) = (*monomial, quarter_turns);
                for (place, &sine) in sines.iter().enumerate() {
                    for (atom, mirror) in [(sine - 1, 1), (sine, -1)] {
                        for _ in 0..monomial.0[atom] {
                            self.context.budget.spend(2 * waves.len() as u64)?;
                            waves = modulated(waves, place, mirror);
                        }
                    }
                    quarter_turns += 3 * usize::from(monomial.0[sine]);
                    rest = rest.with(sine - 1, 0).with(sine, 0);
                }
                for (frequency, amplitude) in waves {
                    let amplitude = if quarter_turns % 4 < 2 {
                        amplitude
                    } else {
                        -amplitude
                    };
                    terms.entry(frequency).or_default()[quarter_turns % 2].push((rest, amplitude));
                }
            }
        }
        let spectrum = terms
            .into_iter()
            .map(|(frequency, parts)| (frequency, parts.map(Poly::from_terms)));
        Some(
            spectrum
                .filter(|(_, parts)| !parts.iter().all(Poly::is_zero))
                .collect(),
        )
    }

    /// The polynomial as coefficients times 1 or single sines and cosines of sums of angles.
    pub(super) fn fourier_terms(&self, poly: &Poly) -> Option<Vec<(Poly, Expr)>> {
        let mut waves = Vec::new();
        for (frequency, [re, im]) in self.spectrum(poly, &Poly::default())? {
            let phase = self.phase(&frequency, Rational::ONE);
            match frequency.iter().find(|&&n| n != 0) {
                None => waves.push((re, Expr::number(1))),
                Some(1..) => waves.extend([
                    (re.scaled(&2.into()), phase.cos()),
                    (im.scaled(&(-2).into()), phase.sin()),
                ]),
                Some(_) => {}
            }
        }
        waves.retain(|(amplitude, _)| !amplitude.is_zero());
        Some(waves)
    }

    /// The angle φ to try if x + iy is exp(iφ) times something whose direction no angle changes.
    ///
    /// The spectrum of a real factor is symmetric about zero, so φ is the centre of the whole.
    pub(in crate::exact) fn central_phase(&self, x: &Poly, y: &Poly) -> Option<Expr> {
        self.sines().next()?;
        let spectrum = self.spectrum(x, y)?;
        let doubled = |place: usize| {
            let all = spectrum.keys().map(|frequency| frequency[place]);
            Some(all.clone().min()? + all.max()?)
        };
        let centre: Frequency = (0..self.sines().count())
            .map(doubled)
            .collect::<Option<_>>()?;
        Some(self.phase(&centre, &(1, 2).into())).filter(|phase| !phase.is(0))
    }
}

/// Multiplies by (w + `mirror`/w)/2 for the angle at `place`.
fn modulated(
    waves: BTreeMap<Frequency, Rational>,
    place: usize,
    mirror: i32,
) -> BTreeMap<Frequency, Rational> {
    let mut result: BTreeMap<Frequency, Rational> = BTreeMap::new();
    for (frequency, amplitude) in waves {
        for (step, weight) in [(1, 1), (-1, mirror)] {
            let mut frequency = frequency.clone();
            frequency[place] += step;
            *result.entry(frequency).or_default() += Rational::from((weight, 2)) * &amplitude;
        }
    }
    result
}
