//! A decision procedure for rational combinations of π and the angles of rational points.
//!
//! Up to a positive factor and eighths of a turn, each point is a Gaussian integer with coprime
//! parts and an odd norm. Such a number shares no factor with its conjugate. Gcds refine these
//! numbers into a base whose members and their conjugates are pairwise coprime; by unique
//! factorisation the base's angles and π are then linearly independent over the rationals.

use rug::{Integer, Rational};

use super::AngleSum;
use crate::exact::Context;
use crate::exact::constant::rational_root;
use crate::exact::polynomial::common_measure;
use crate::expr::{Budget, Expr};

#[derive(Clone)]
struct Gaussian {
    re: Integer,
    im: Integer,
    norm: Integer,
}

impl Gaussian {
    fn new(re: Integer, im: Integer) -> Self {
        let norm = Integer::from(re.square_ref()) + im.square_ref();
        Self { re, im, norm }
    }

    /// The number with coprime parts and an odd norm whose angle differs by a multiple of π/4.
    fn of_angle(angle: &Expr) -> Option<Self> {
        let rational = |coordinate: Expr| {
            let (base, exponent) = coordinate.as_rational_power();
            rational_root(
                base.as_rational().filter(|_| *exponent.numer() == 1)?,
                exponent.denom().to_u32()?,
            )
        };
        let (x, y) = angle.as_direction()?;
        let (x, y) = (rational(x)?, rational(y)?);
        let unit = Some(common_measure([&x, &y])).filter(|unit| *unit != 0)?;
        let [x, y] = [x, y].map(|coordinate| (coordinate / &unit).into_numer_denom().0);
        Some(match x.is_odd() && y.is_odd() {
            true => Self::new(Integer::from(&x + &y) / 2u8, (y - x) / 2u8),
            false => Self::new(x, y),
        })
    }

    fn conjugate(&self) -> Self {
        Self {
            im: Integer::from(-&self.im),
            ..self.clone()
        }
    }

    /// The nearest quotient.
    fn quotient(&self, by: &Self) -> (Integer, Integer) {
        let re = Integer::from(&self.re * &by.re) + &self.im * &by.im;
        let im = Integer::from(&self.im * &by.re) - &self.re * &by.im;
        (
            re.div_rem_round(by.norm.clone()).0,
            im.div_rem_round(by.norm.clone()).0,
        )
    }

    fn over(&self, divisor: &Self) -> Self {
        let (re, im) = self.quotient(divisor);
        Self::new(re, im)
    }

    fn gcd(&self, other: &Self, budget: &Budget) -> Option<Self> {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.norm != 0 {
            budget.spend(1 + u64::from(a.norm.significant_bits() / 256))?;
            let (p, q) = a.quotient(&b);
            let rest = Self::new(
                a.re - &p * &b.re + &q * &b.im,
                a.im - &p * &b.im - &q * &b.re,
            );
            a = std::mem::replace(&mut b, rest);
        }
        Some(a)
    }

    /// Plus or minus an arctangent below π/4 that is the angle modulo π/2.
    fn angle(&self) -> Expr {
        let (re, im) = (&self.re, &self.im);
        let slope = match im.cmp_abs(re).is_lt() {
            true => Rational::from((im, re)),
            false => -Rational::from((re, im)),
        };
        Expr::number(slope.clone().abs())
            .atan()
            .scaled(&slope.signum())
    }
}

/// Rewrites a weighted list of angles over a coprime base, keeping the sum modulo eighth turns.
fn over_coprime_base(
    mut pending: Vec<(Gaussian, Rational)>,
    budget: &Budget,
) -> Option<Vec<(Gaussian, Rational)>> {
    let mut base: Vec<(Gaussian, Rational)> = Vec::new();
    while let Some((mut number, mut weight)) = pending.pop() {
        if number.norm == 1 || weight == 0 {
            continue;
        }
        budget
            .spend(1 + base.len() as u64 * u64::from(1 + number.norm.significant_bits() / 256))?;
        let shares = |(member, _): &(Gaussian, Rational)| {
            Integer::from(member.norm.gcd_ref(&number.norm)) != 1
        };
        let Some(place) = base.iter().position(shares) else {
            base.push((number, weight));
            continue;
        };
        // Norms with a common prime mean a factor in common with the member or with its conjugate.
        let (member, member_weight) = base.swap_remove(place);
        let mut common = member.gcd(&number, budget)?;
        if common.norm == 1 {
            (number, weight) = (number.conjugate(), -weight);
            common = member.gcd(&number, budget)?;
        }
        // The product of all norms falls with each split, so the refinement ends.
        let common_weight = Rational::from(&weight + &member_weight);
        pending.extend([
            (number.over(&common), weight),
            (member.over(&common), member_weight),
            (common, common_weight),
        ]);
    }
    Some(base)
}

impl AngleSum {
    /// The terms whose angles are those of rational points, and the others.
    pub(crate) fn partition_rational(&self) -> (Self, Self) {
        let (rational, others) = self
            .terms
            .iter()
            .cloned()
            .partition(|(angle, _)| Gaussian::of_angle(angle).is_some());
        (
            Self {
                scale: self.scale.clone(),
                terms: rational,
            },
            Self {
                scale: self.scale.clone(),
                terms: others,
            },
        )
    }
}

impl Context<'_> {
    /// The combination, in radians, as a multiple of π plus independent arctangents.
    pub(crate) fn reduce_rational_angles(&self, sum: &AngleSum) -> Option<Expr> {
        let weighted =
            |(angle, weight): &(Expr, Rational)| Some((Gaussian::of_angle(angle)?, weight.clone()));
        let base = over_coprime_base(
            sum.terms.iter().map(weighted).collect::<Option<_>>()?,
            self.budget,
        )?;
        let independent = Expr::sum(
            base.iter()
                .map(|(member, weight)| member.angle().scaled(weight)),
        );
        // Every weight above is a multiple of the measure, and each step was right modulo π/4 times
        // a weight, so the difference is an integer in these units; an enclosure says which.
        let unit = Expr::pi().scaled(&sum.measure()) / 4;
        let count = (sum.radians() - &independent) / &unit;
        let weights = Expr::sum(
            sum.terms
                .iter()
                .map(|(_, weight)| Expr::from(weight.clone().abs() / sum.measure())),
        );
        let enclosure = self.enclosure(&count, weights.number_bits().checked_add(64)?)?;
        let (least, greatest) = (
            enclosure.lo.ceil().to_integer()?,
            enclosure.hi.floor().to_integer()?,
        );
        (least == greatest).then(|| independent + unit * least)
    }
}
