//! Rates of growth: products of powers of X, ln X, ln ln X, … and exponentials, as X → ∞.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Expander, Outcome};
use crate::expr::{Expr, deep};

/// A function that tends to infinity. Of two different ones, the faster outgrows every power of
/// the slower.
#[derive(Clone, PartialEq)]
pub(in crate::calculus) enum Scale {
    /// The logarithm of X, taken this many times.
    Log(u32),
    /// The exponential of a growth that tends to infinity and is not itself `Log(k + 1)`.
    Exp(Growth),
}

/// A product of powers of scales, the fastest first. It is positive.
#[derive(Clone, Default, PartialEq)]
pub(in crate::calculus) struct Growth(Rc<[(Scale, Expr)]>);

impl Scale {
    /// X itself.
    pub(in crate::calculus) const VARIABLE: Self = Self::Log(0);

    pub(super) fn exponential(growth: &Growth) -> Self {
        match growth.powers() {
            [(Self::Log(depth @ 1..), exponent)] if exponent.is(1) => Self::Log(depth - 1),
            _ => Self::Exp(growth.clone()),
        }
    }

    pub(super) fn logarithm(&self) -> Growth {
        match self {
            Self::Log(depth) => Growth::power(Self::Log(depth + 1), 1.into()),
            Self::Exp(growth) => growth.clone(),
        }
    }
}

impl Growth {
    pub(super) fn power(scale: Scale, exponent: Expr) -> Self {
        Self([(scale, exponent)].into())
    }

    pub(in crate::calculus) fn powers(&self) -> &[(Scale, Expr)] {
        &self.0
    }
}

impl Expander<'_> {
    pub(in crate::calculus) fn compare_scales(&self, a: &Scale, b: &Scale) -> Outcome<Ordering> {
        match (a, b) {
            (Scale::Log(a), Scale::Log(b)) => Ok(b.cmp(a)),
            _ => deep(|| self.compare(&a.logarithm(), &b.logarithm())),
        }
    }

    /// `Greater` if a/b tends to infinity, `Less` if to zero, and `Equal` if it is 1.
    pub(super) fn compare(&self, a: &Growth, b: &Growth) -> Outcome<Ordering> {
        let (mut a, mut b) = (a.powers(), b.powers());
        while let Some((_, own, other)) = self.next_scale(&mut a, &mut b)? {
            let order = match (own, other) {
                (Some(p), Some(q)) => match (p.as_rational(), q.as_rational()) {
                    (Some(p), Some(q)) => p.cmp(q),
                    _ => self.sign_of(&self.normal(p - q))?,
                },
                (Some(p), None) => self.sign_of(p)?,
                (None, Some(q)) => self.sign_of(q)?.reverse(),
                (None, None) => Ordering::Equal,
            };
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }

    /// `Greater` if it tends to infinity, `Less` if to zero, and `Equal` if it is 1.
    pub(in crate::calculus) fn size(&self, growth: &Growth) -> Outcome<Ordering> {
        self.compare(growth, &Growth::default())
    }

    /// Takes the fastest scale off the two lists, with the exponent that it has in each.
    #[allow(clippy::type_complexity)]
    fn next_scale<'g>(
        &self,
        a: &mut &'g [(Scale, Expr)],
        b: &mut &'g [(Scale, Expr)],
    ) -> Outcome<Option<(&'g Scale, Option<&'g Expr>, Option<&'g Expr>)>> {
        let (order, scale) = match (a.first(), b.first()) {
            (None, None) => return Ok(None),
            (Some((scale, _)), None) => (Ordering::Greater, scale),
            (None, Some((scale, _))) => (Ordering::Less, scale),
            (Some((own, _)), Some((other, _))) => match self.compare_scales(own, other)? {
                Ordering::Less => (Ordering::Less, other),
                order => (order, own),
            },
        };
        let own = order.is_ge().then(|| a.split_off_first()).flatten();
        let other = order.is_le().then(|| b.split_off_first()).flatten();
        Ok(Some((scale, own.map(|it| &it.1), other.map(|it| &it.1))))
    }

    pub(super) fn joint(&self, a: &Growth, b: &Growth) -> Outcome<Growth> {
        let (mut a, mut b, mut powers) = (a.powers(), b.powers(), Vec::new());
        while let Some((scale, own, other)) = self.next_scale(&mut a, &mut b)? {
            let exponent = self.normal(Expr::sum(own.into_iter().chain(other).cloned()));
            if !exponent.is(0) {
                powers.push((scale.clone(), exponent));
            }
        }
        Ok(Growth(powers.into()))
    }

    pub(super) fn raised(&self, growth: &Growth, by: &Expr) -> Growth {
        let raise = |(scale, exponent): &(Scale, Expr)| (scale.clone(), self.normal(exponent * by));
        let powers = growth.powers().iter().map(raise);
        Growth(powers.filter(|(_, exponent)| !exponent.is(0)).collect())
    }

    /// The faster of two growths, where `None` stands for zero.
    pub(super) fn faster(&self, a: Option<Growth>, b: Option<Growth>) -> Outcome<Option<Growth>> {
        Ok(match (a, b) {
            (Some(a), Some(b)) => Some(if self.compare(&a, &b)?.is_ge() { a } else { b }),
            (a, b) => a.or(b),
        })
    }
}
