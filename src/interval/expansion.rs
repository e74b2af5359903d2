//! Number types that keep a function's local form, not only its range, so that terms cancel.
//!
//! Such a type has only sums, products and smooth functions. Every other operation is one of those
//! wherever the signs of its operands are known, and elsewhere keeps just the range.

use rug::{Integer, Rational};

use super::number::{Number, Regularity, Slot};
use super::program::{NegativeBase, Wave};
use super::{Coefficient, Interval, Smooth};
use crate::expr::{Function, Relation, Signs};

/// A function on a set of points that all values of one run share.
pub(crate) trait Expansion: Clone {
    fn constant(&self, value: &Rational) -> Self;
    fn pi(&self) -> Self;
    /// A function of which only the range is known.
    fn within(&self, range: Interval) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn negative(&self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// `None` if this type cannot do better than the range. See [`Smooth`] for the domain.
    fn through(&self, function: &Smooth) -> Option<Self>;
    fn range(&self) -> Interval;

    fn signs(&self) -> Signs {
        self.range().signs()
    }
}

/// The value of an operation on the operands' ranges alone.
fn by_ranges<E: Expansion>(
    out: &mut E,
    operands: [&E; 2],
    operation: impl FnOnce(&mut Interval, &Interval, &Interval) -> Regularity,
) -> Regularity {
    let [a, b] = operands.map(E::range);
    let mut range = Interval::new(a.precision());
    let regularity = operation(&mut range, &a, &b);
    *out = out.within(range);
    regularity
}

fn smooth<E: Expansion>(a: &E, function: &Smooth) -> E {
    let by_range = || {
        let range = a.range();
        match function {
            // The value is positive even where its range reaches zero, so it has these bounds.
            Smooth::Ln if range.contains_zero() => {
                range.made(|out| out.pieces(&range, Function::LN))
            }
            Smooth::Power(p) if function.as_natural_power().is_none() && range.contains_zero() => {
                range.made(|out| {
                    out.power(&range.magnitude(), &range.like(p), NegativeBase::Undefined)
                })
            }
            _ => range.through(function),
        }
    };
    a.through(function).unwrap_or_else(|| a.within(by_range()))
}

fn signed<E: Expansion>(a: &E, side: i32) -> E {
    if side < 0 { a.negative() } else { a.clone() }
}

/// An odd power of a value that is proved to keep to one side of zero.
fn odd_power<E: Expansion>(a: &E, side: i32, exponent: Rational) -> E {
    signed(&smooth(&signed(a, side), &Smooth::Power(exponent)), side)
}

fn quotient<E: Expansion>(a: &E, b: &E, side: i32) -> E {
    a.times(&odd_power(b, side, (-1).into()))
}

/// The side of zero that the value is strictly on.
fn strict_side<E: Expansion>(a: &E) -> Option<i32> {
    Some(a.signs())
        .filter(|signs| *signs != Signs::NONE)?
        .strict_side()
}

/// Sets `out` to the larger operand for `side` 1, and to the smaller for −1.
fn extreme<E: Expansion>(out: &mut E, a: &E, b: &E, side: i32) {
    match a.plus(&b.negative()).signs().side() {
        Some(order) => *out = if order == side { a } else { b }.clone(),
        None => drop(by_ranges(out, [a, b], |out, a, b| {
            if side > 0 {
                out.max(a, b)
            } else {
                out.min(a, b)
            }
            Regularity::Continuous
        })),
    }
}

impl<E: Expansion> Number for E {
    fn set_rational(&mut self, value: &Rational) {
        *self = self.constant(value);
    }

    fn set_pi(&mut self) {
        *self = self.pi();
    }

    fn set_undefined(&mut self) -> Regularity {
        Regularity::Nowhere
    }

    fn neg(&mut self, a: &Self) {
        *self = a.negative();
    }

    fn add(&mut self, a: &Self, b: &Self) {
        *self = a.plus(b);
    }

    fn mul(&mut self, a: &Self, b: &Self) {
        *self = a.times(b);
    }

    fn div(&mut self, a: &Self, b: &Self) -> Regularity {
        let Some(side) = strict_side(b) else {
            return by_ranges(self, [a, b], Interval::div);
        };
        *self = quotient(a, b, side);
        Regularity::Continuous
    }

    fn min(&mut self, a: &Self, b: &Self) {
        extreme(self, a, b, -1);
    }

    fn max(&mut self, a: &Self, b: &Self) {
        extreme(self, a, b, 1);
    }

    fn abs(&mut self, a: &Self) {
        *self = match a.signs().side() {
            Some(side) => signed(a, side),
            None => a.within(a.range().magnitude()),
        };
    }

    fn signum(&mut self, a: &Self) -> Regularity {
        let Some(side) = strict_side(a) else {
            return by_ranges(self, [a, a], |out, a, _| out.signum(a));
        };
        *self = a.constant(&side.into());
        Regularity::Continuous
    }

    fn floor(&mut self, a: &Self) -> Regularity {
        let range = a.range();
        let is_moderate = range.is_bounded() && range.magnitude().hi < 1e30;
        let gap = |whole: &Rational| a.plus(&a.constant(&-whole.clone())).signs();
        let fits = |whole: &Rational| {
            gap(whole).within(Signs::NON_NEGATIVE)
                && gap(&(whole.clone() + 1)).within(Signs::NEGATIVE)
        };
        let guess = is_moderate.then(|| range.middle().floor().to_rational());
        *self = match guess.flatten().filter(fits) {
            Some(whole) => {
                *self = a.constant(&whole);
                return Regularity::Continuous;
            }
            None if is_moderate => a.within(range.made(|out| out.floor(&range))),
            None => a.plus(&a.within(range.made(|out| out.set_ends(-1, 0)))),
        };
        Regularity::Defined
    }

    fn natural_power(&mut self, a: &Self, n: &Integer) {
        *self = match n.to_u16() {
            Some(_) => smooth(a, &Smooth::Power(n.into())),
            None => a.within(a.range().through(&Smooth::Power(n.into()))),
        };
    }

    fn root(&mut self, a: &Self, degree: u32) -> Regularity {
        match strict_side(a) {
            Some(-1) if degree.is_multiple_of(2) => return Regularity::Nowhere,
            Some(side) => *self = odd_power(a, side, (1, degree).into()),
            None => return by_ranges(self, [a, a], |out, a, _| out.root(a, degree)),
        }
        Regularity::Continuous
    }

    fn power(&mut self, base: &Self, exponent: &Self, rule: NegativeBase) -> Regularity {
        match strict_side(base) {
            Some(1) => *self = smooth(&smooth(base, &Smooth::Ln).times(exponent), &Smooth::Exp),
            Some(_) if rule == NegativeBase::Undefined => return Regularity::Nowhere,
            _ => return by_ranges(self, [base, exponent], |out, a, b| out.power(a, b, rule)),
        }
        Regularity::Continuous
    }

    fn exp(&mut self, a: &Self) {
        *self = smooth(a, &Smooth::Exp);
    }

    fn pieces(&mut self, a: &Self, function: Function) -> Regularity {
        match strict_side(a).filter(|_| function == Function::LN) {
            Some(1) => *self = smooth(a, &Smooth::Ln),
            Some(_) => return Regularity::Nowhere,
            None => return by_ranges(self, [a, a], |out, a, _| out.pieces(a, function)),
        }
        Regularity::Continuous
    }

    fn wave(&mut self, a: &Self, wave: Wave) {
        *self = match wave {
            Wave::Sine => smooth(a, &Smooth::Sin),
            Wave::Cosine => smooth(a, &Smooth::Cos),
        };
    }

    /// By the cases of the definition, dividing by the coordinate that keeps further from zero.
    fn atan2(&mut self, y: &Self, x: &Self) -> Regularity {
        let turned = |angle: Self, quarters: i32| {
            angle.plus(&y.pi().times(&y.constant(&(quarters, 2).into())))
        };
        let (y_side, x_side) = (strict_side(y), strict_side(x));
        let is_steep =
            || y.range().magnitude().lo > x.range().magnitude().lo && x.range().width() > 0;
        let slope = |side| smooth(&quotient(y, x, side), &Smooth::Atan);
        *self = match (y_side, x_side) {
            (Some(side), _) if x_side.is_none() || is_steep() => turned(
                smooth(&quotient(x, y, side), &Smooth::Atan).negative(),
                side,
            ),
            (_, Some(1)) => slope(1),
            (Some(-1), Some(_)) => turned(slope(-1), -2),
            (_, Some(_)) if y.signs().within(Signs::NON_NEGATIVE) => turned(slope(-1), 2),
            _ => return by_ranges(self, [y, x], Interval::atan2),
        };
        Regularity::Continuous
    }

    fn compare(&mut self, left: &Slot<Self>, relation: Relation, right: &Slot<Self>) -> Regularity {
        let sides = left.regularity.max(right.regularity);
        let signs = match sides {
            Regularity::Nowhere => Signs::NONE,
            _ => left.value.plus(&right.value.negative()).signs(),
        };
        *self = if !signs.meets(relation.into()) {
            self.constant(Rational::ZERO)
        } else if sides <= Regularity::Defined && signs.within(relation.into()) {
            self.constant(Rational::ONE)
        } else {
            *self = self.within(Interval::new(8).made(|out| out.set_ends(0, 1)));
            return Regularity::Defined;
        };
        Regularity::Continuous
    }

    fn truth(&self) -> Option<bool> {
        self.range().truth()
    }

    fn select(&mut self, test: &Self, if_true: Option<&Self>, if_false: Option<&Self>) {
        let truth = test.truth();
        let if_true = if_true.filter(|_| truth != Some(false));
        match (if_true, if_false.filter(|_| truth != Some(true))) {
            (Some(a), Some(b)) => *self = a.within(a.range().hull(&b.range())),
            // Where the other branch is taken there is no value, so this one's form serves.
            (Some(only), None) | (None, Some(only)) => *self = only.clone(),
            (None, None) => {}
        }
    }
}
