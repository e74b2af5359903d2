//! Sets of possible signs.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

use rug::Rational;

use super::Relation;

/// The signs that a value may have. More signs mean less knowledge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signs(u8);

impl Signs {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const NEGATIVE: Self = Self(1);
    pub(crate) const ZERO: Self = Self(2);
    pub(crate) const POSITIVE: Self = Self(4);
    pub(crate) const NON_POSITIVE: Self = Self(3);
    pub(crate) const NON_NEGATIVE: Self = Self(6);
    pub(crate) const NON_ZERO: Self = Self(5);
    pub(crate) const ANY: Self = Self(7);

    pub(crate) fn of(value: &Rational) -> Self {
        value.cmp0().into()
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Ordering> + Clone {
        let all = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        all.into_iter().filter(move |&sign| self.meets(sign.into()))
    }

    /// Whether every possible sign is one of `other`.
    pub(crate) fn within(self, other: Self) -> bool {
        self & other == self
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    /// Whether at most one sign is left, so that nothing more can be learned.
    pub(crate) fn is_settled(self) -> bool {
        self.0.count_ones() <= 1
    }

    /// 1 if the value is never negative, −1 if it is never positive.
    pub(crate) fn side(self) -> Option<i32> {
        if self.within(Self::NON_NEGATIVE) {
            Some(1)
        } else {
            self.within(Self::NON_POSITIVE).then_some(-1)
        }
    }

    /// 1 if the value is positive, −1 if it is negative.
    pub(crate) fn strict_side(self) -> Option<i32> {
        self.side().filter(|_| self.within(Self::NON_ZERO))
    }

    /// The signs of a power with a nonzero integer exponent, where it is defined.
    pub(crate) fn power(self, exponent: i32) -> Self {
        let base = if exponent < 0 {
            self & Self::NON_ZERO
        } else {
            self
        };
        if exponent % 2 == 0 {
            base.iter().map(|s| Self::from(s) * s.into()).collect()
        } else {
            base
        }
    }

    /// The comparison with zero that says the same, if one does.
    pub(crate) fn relation(self) -> Option<Relation> {
        Relation::ALL
            .into_iter()
            .find(|&relation| Self::from(relation) == self)
    }

    fn pairwise(self, other: Self, op: impl Fn(Ordering, Ordering) -> Self) -> Self {
        self.iter()
            .flat_map(|a| other.iter().map(move |b| (a, b)))
            .map(|(a, b)| op(a, b))
            .collect()
    }
}

impl From<Ordering> for Signs {
    fn from(sign: Ordering) -> Self {
        Self(1 << (sign as i8 + 1))
    }
}

impl From<Relation> for Signs {
    fn from(relation: Relation) -> Self {
        Self::ANY
            .iter()
            .filter(|&sign| relation.admits(sign))
            .map(Self::from)
            .collect()
    }
}

/// The union.
impl FromIterator<Signs> for Signs {
    fn from_iter<T: IntoIterator<Item = Self>>(sets: T) -> Self {
        sets.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}

impl BitAnd for Signs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The complement.
impl Not for Signs {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }
}

impl Neg for Signs {
    type Output = Self;
    fn neg(self) -> Self {
        self.iter().map(|sign| sign.reverse().into()).collect()
    }
}

impl Add for Signs {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.pairwise(other, |a, b| {
            if a.is_ne() && a == b.reverse() {
                Self::ANY
            } else {
                a.then(b).into()
            }
        })
    }
}

impl Mul for Signs {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.pairwise(other, |a, b| (a as i8 * b as i8).cmp(&0).into())
    }
}
