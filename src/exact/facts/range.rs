//! Intervals with exact ends that may be open, since a branch cut turns on `<` against `<=`.

use std::cmp::Ordering;

use rug::float::{Round, Special};
use rug::{Float, Rational};

use super::Scalar;
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Edge, Span};
use crate::interval::{Coefficient, Interval};
use crate::kernel;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct End {
    pub(crate) at: Scalar,
    pub(crate) open: bool,
}

/// Where a value may lie. A missing end means no bound.
#[derive(Clone, Debug, Default)]
pub(crate) struct Range {
    pub(crate) lo: Option<End>,
    pub(crate) hi: Option<End>,
    /// Whether zero is ruled out, even if it lies between the ends.
    pub(crate) nonzero: bool,
}

impl End {
    pub(crate) fn closed(at: Scalar) -> Option<Self> {
        Some(Self { at, open: false })
    }

    pub(crate) fn open(at: Scalar) -> Option<Self> {
        Some(Self { at, open: true })
    }

    fn negated(&self) -> Self {
        Self {
            at: -&self.at,
            open: self.open,
        }
    }

    /// How this lower end compares with another: an open end lies a little higher.
    fn cmp_lower(&self, other: &Self) -> Ordering {
        self.at.cmp(&other.at).then(self.open.cmp(&other.open))
    }

    fn cmp_upper(&self, other: &Self) -> Ordering {
        self.at.cmp(&other.at).then(other.open.cmp(&self.open))
    }

    /// A lower end, of modest size, for numbers that are at least `value`.
    fn below(value: &Float) -> Option<Self> {
        let limit = i64::from(caps::RANGE_END_BITS / 2);
        let power = |bits: i64| Scalar::new(Rational::from(1) << bits as i32);
        match kernel::exponent(value) {
            Some(e) if e > limit => End::open(power(limit - 1)).filter(|_| *value > 0),
            Some(e) if e < -limit && *value > 0 => End::open(Scalar::new(0)),
            Some(e) if e < -limit => End::open(-&power(-limit)),
            _ => End::closed(Scalar::new(value.to_rational()?)),
        }
    }
}

impl From<Span> for Range {
    fn from(span: Span) -> Self {
        let end = |edge| match edge {
            Edge::Unbounded => None,
            Edge::Open(mark) => End::open(mark.into()),
            Edge::Closed(mark) => End::closed(mark.into()),
        };
        Self::new(end(span.lo), end(span.hi))
    }
}

impl Range {
    pub(crate) fn new(lo: Option<End>, hi: Option<End>) -> Self {
        Self {
            lo,
            hi,
            nonzero: false,
        }
    }

    pub(crate) fn point(at: Scalar) -> Self {
        Self::closed(at.clone(), at)
    }

    pub(crate) fn closed(lo: Scalar, hi: Scalar) -> Self {
        Self::new(End::closed(lo), End::closed(hi))
    }

    pub(crate) fn enclosing(interval: &Interval) -> Self {
        Self::new(
            End::below(&interval.lo),
            End::below(&interval.hi.as_neg()).map(|e| e.negated()),
        )
    }

    /// An interval that holds the range.
    pub(crate) fn to_interval(&self, precision: u32) -> Interval {
        let end = |end: &Option<End>, round, unbounded| match end {
            Some(End { at, .. }) => {
                let pi = Interval::of(Rational::ONE, precision).pi();
                let bounds = pi.scaled(&at.half_turns).plus(&pi.like(&at.rational));
                if round == Round::Down {
                    bounds.lo
                } else {
                    bounds.hi
                }
            }
            None => Float::with_val(precision, unbounded),
        };
        Interval {
            lo: end(&self.lo, Round::Down, Special::NegInfinity),
            hi: end(&self.hi, Round::Up, Special::Infinity),
        }
    }

    /// Whether every point of the interval is proved to lie inside.
    pub(crate) fn surrounds(&self, interval: &Interval) -> bool {
        let clears = |end: &Option<End>, value: &Float, side: Ordering| {
            end.as_ref().is_none_or(|end| {
                let is_short =
                    crate::number::exponent(value).is_none_or(|bits| bits.abs() < 1 << 20);
                let order = is_short
                    .then(|| value.to_rational())
                    .flatten()
                    .map(|it| Scalar::new(it).cmp(&end.at));
                order == Some(side) || (order == Some(Ordering::Equal) && !end.open)
            })
        };
        clears(&self.lo, &interval.lo, Ordering::Greater)
            && clears(&self.hi, &interval.hi, Ordering::Less)
            && !(self.nonzero && interval.contains_zero())
    }

    /// The least range that holds the integers of this one.
    pub(crate) fn of_integers(self) -> Self {
        let least = |end: End| {
            let below = end.at.rounded(Round::Down);
            let whole = if end.open {
                below.floor() + 1u8
            } else {
                below.ceil()
            };
            End {
                at: Scalar::new(whole),
                open: false,
            }
        };
        Self {
            lo: self.lo.map(least),
            hi: self.hi.map(|end| least(end.negated()).negated()),
            nonzero: self.nonzero,
        }
    }

    pub(crate) fn of_signs(signs: Signs) -> Self {
        let nonzero = !signs.meets(Signs::ZERO);
        let zero = |beyond| {
            (!signs.meets(beyond)).then(|| End {
                at: Scalar::new(0),
                open: nonzero,
            })
        };
        Self {
            lo: zero(Signs::NEGATIVE),
            hi: zero(Signs::POSITIVE),
            nonzero,
        }
    }

    pub(crate) fn as_point(&self) -> Option<&Scalar> {
        self.lo
            .as_ref()
            .filter(|lo| !lo.open && self.hi.as_ref() == Some(lo))
            .map(|lo| &lo.at)
    }

    /// A value that is well inside, if the range has an inside.
    pub(crate) fn middle(&self) -> Scalar {
        match (&self.lo, &self.hi) {
            (Some(lo), Some(hi)) => (&lo.at + &hi.at).scaled(&(1, 2).into()),
            (Some(lo), None) => &lo.at + &Scalar::new(1),
            (None, Some(hi)) => &hi.at - &Scalar::new(1),
            (None, None) => Scalar::new(1),
        }
    }

    pub(crate) fn contains(&self, value: &Scalar) -> bool {
        let inside = |end: &Option<End>, side: Ordering| {
            end.as_ref()
                .is_none_or(|end| value.cmp(&end.at) == side || (!end.open && *value == end.at))
        };
        inside(&self.lo, Ordering::Greater)
            && inside(&self.hi, Ordering::Less)
            && !(self.nonzero && value.sign().is_eq())
    }

    fn is_empty(&self) -> bool {
        let ends = self.lo.as_ref().zip(self.hi.as_ref());
        ends.is_some_and(|(lo, hi)| lo.at > hi.at || (lo.at == hi.at && !self.contains(&lo.at)))
    }

    pub(crate) fn signs(&self) -> Signs {
        if self.is_empty() {
            return Signs::NONE;
        }
        let reaches =
            |end: &Option<End>, side| end.as_ref().is_none_or(|end| end.at.sign() == side);
        let possible = Signs::ANY.iter().filter(|&sign| match sign {
            Ordering::Less => reaches(&self.lo, sign),
            Ordering::Equal => self.contains(&Scalar::new(0)),
            Ordering::Greater => reaches(&self.hi, sign),
        });
        possible.map(Signs::from).collect()
    }

    /// Whether every value lies strictly between −`radius` and `radius`.
    pub(crate) fn is_inside(&self, radius: &Scalar) -> bool {
        self.shifted(radius).signs().within(Signs::POSITIVE)
            && self.shifted(&-radius).signs().within(Signs::NEGATIVE)
    }

    /// Rules out one value, as far as a range can say so.
    pub(crate) fn without(mut self, value: &Scalar) -> Self {
        self.nonzero |= value.sign().is_eq();
        for end in [&mut self.lo, &mut self.hi].into_iter().flatten() {
            end.open |= end.at == *value;
        }
        self
    }

    pub(crate) fn intersect(self, other: Self) -> Self {
        let lo = self.lo.into_iter().chain(other.lo).max_by(End::cmp_lower);
        let both = Self::new(
            lo,
            self.hi.into_iter().chain(other.hi).min_by(End::cmp_upper),
        );
        if self.nonzero || other.nonzero {
            both.without(&Scalar::new(0))
        } else {
            both
        }
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        let nonzero = !(self.signs() | other.signs()).meets(Signs::ZERO);
        let lo = self
            .lo
            .zip(other.lo)
            .map(|(a, b)| std::cmp::min_by(a, b, End::cmp_lower));
        let hi = self
            .hi
            .zip(other.hi)
            .map(|(a, b)| std::cmp::max_by(a, b, End::cmp_upper));
        Self { lo, hi, nonzero }
    }

    pub(crate) fn negated(&self) -> Self {
        let flip = |end: &Option<End>| end.as_ref().map(End::negated);
        Self {
            lo: flip(&self.hi),
            hi: flip(&self.lo),
            nonzero: self.nonzero,
        }
    }

    pub(crate) fn scaled(&self, by: &Rational) -> Self {
        let times = |end: &Option<End>| {
            end.as_ref().map(|e| End {
                at: e.at.scaled(by),
                open: e.open,
            })
        };
        match by.cmp0() {
            Ordering::Equal => Self::point(Scalar::new(0)),
            Ordering::Greater => Self {
                lo: times(&self.lo),
                hi: times(&self.hi),
                nonzero: self.nonzero,
            },
            Ordering::Less => Self {
                lo: times(&self.hi),
                hi: times(&self.lo),
                nonzero: self.nonzero,
            },
        }
    }

    pub(crate) fn shifted(&self, by: &Scalar) -> Self {
        if by.sign().is_eq() {
            self.clone()
        } else {
            self.add(&Self::point(by.clone()))
        }
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        let plus = |a: &Option<End>, b: &Option<End>| {
            let (a, b) = a.as_ref().zip(b.as_ref())?;
            Some(End {
                at: &a.at + &b.at,
                open: a.open || b.open,
            })
        };
        Self::new(plus(&self.lo, &other.lo), plus(&self.hi, &other.hi))
    }

    /// The same range with ends of modest size.
    pub(crate) fn with_short_ends(self) -> Self {
        let lower = |end: End| match end.at.bits() > caps::RANGE_END_BITS {
            true => {
                End::below(&Float::with_val_round(64, end.at.rounded(Round::Down), Round::Down).0)
            }
            false => Some(end),
        };
        let hi = self
            .hi
            .and_then(|hi| lower(hi.negated()))
            .map(|end| end.negated());
        Self {
            lo: self.lo.and_then(lower),
            hi,
            nonzero: self.nonzero,
        }
    }

    pub(crate) fn abs(&self) -> Self {
        match self.signs().side() {
            Some(side) => self.scaled(&side.into()),
            None => self
                .clone()
                .hull(self.negated())
                .intersect(Self::of_signs(self.signs().power(2))),
        }
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        let products = self.halves().flat_map(|(a, a_side)| {
            other
                .halves()
                .map(move |(b, b_side)| a.mul_non_negative(&b).scaled(&(a_side * b_side).into()))
        });
        let hull = products
            .reduce(Self::hull)
            .unwrap_or_default()
            .with_short_ends();
        hull.intersect(Self::of_signs(self.signs() * other.signs()))
    }

    /// The magnitudes of the values on each side of zero, with the side.
    fn halves(&self) -> impl Iterator<Item = (Self, i32)> {
        let sides = self.signs().side().map_or(vec![1, -1], |side| vec![side]);
        let half = |side: i32| {
            self.scaled(&side.into())
                .intersect(Self::of_signs(Signs::NON_NEGATIVE))
        };
        sides.into_iter().map(move |side| (half(side), side))
    }

    fn mul_non_negative(&self, other: &Self) -> Self {
        let times = |a: &Option<End>, b: &Option<End>, round| {
            let zero = |end: &&End| !end.open && end.at.sign().is_eq();
            if let Some(zero) = a.iter().chain(b).find(zero) {
                return Some(zero.clone());
            }
            let (a, b) = a.as_ref().zip(b.as_ref())?;
            let open = a.open || b.open;
            match (a.at.as_rational(), b.at.as_rational()) {
                (Some(by), _) => Some(End {
                    at: b.at.scaled(by),
                    open,
                }),
                (_, Some(by)) => Some(End {
                    at: a.at.scaled(by),
                    open,
                }),
                _ => End::open(Scalar::new(a.at.rounded(round) * b.at.rounded(round))),
            }
        };
        Self::new(
            times(&self.lo, &other.lo, Round::Down),
            times(&self.hi, &other.hi, Round::Up),
        )
    }

    /// The reciprocals of the nonzero values.
    pub(crate) fn recip(&self) -> Self {
        let signs = self.signs() & Signs::NON_ZERO;
        let Some(side) = signs.side().map(Rational::from) else {
            return Self::of_signs(signs);
        };
        let inverse = |end: &Option<End>, round| {
            let end = end.as_ref()?;
            let near = Some(end.at.rounded(round)).filter(|near| *near > 0)?;
            Some(End {
                at: Scalar::new(near.recip()),
                open: end.open || end.at.half_turns != 0,
            })
        };
        let positive = self.scaled(&side);
        let lo = inverse(&positive.hi, Round::Up).or(End::open(Scalar::new(0)));
        Self::new(lo, inverse(&positive.lo, Round::Down)).scaled(&side)
    }
}
