//! The coefficients of a germ: exact where that is known, so that terms can cancel.

use rug::Rational;

use crate::caps;
use crate::exact::Signs;
use crate::expr::Expr;
use crate::interval::{Coefficient, Interval, Smooth};
use crate::rewrite::Scope;

/// A constant, or a function of which only the bounds are known.
#[derive(Clone)]
pub(super) struct Amount<'s, 'a> {
    scope: &'s Scope<'a>,
    pub(super) bounds: Interval,
    /// The constant, which is defined.
    pub(super) exact: Option<Expr>,
}

impl<'s, 'a> Amount<'s, 'a> {
    /// Keeps the exact form short, and finds out whether a value near zero is zero.
    pub(super) fn new(scope: &'s Scope<'a>, bounds: Interval, exact: Option<Expr>) -> Self {
        let context = &scope.context;
        let exact = exact.and_then(|exact| match exact.as_rational() {
            Some(_) => Some(exact).filter(|it| it.number_bits() <= caps::GERM_NUMBER_BITS),
            None if bounds.contains_zero() && context.signs(&exact) == Signs::ZERO => {
                Some(Expr::number(0))
            }
            None if exact.tree_size() <= caps::GERM_TIDY_NODES => Some(exact),
            None => {
                let (short, _) = context.normal_form(&exact)?;
                Some(short).filter(|it| it.tree_size() <= caps::GERM_EXACT_NODES)
            }
        });
        let bounds = match exact.as_ref().and_then(Expr::as_rational) {
            Some(value) => bounds.like(value),
            None => bounds,
        };
        Self {
            scope,
            bounds,
            exact,
        }
    }

    pub(super) fn within(&self, bounds: Interval) -> Self {
        let bounds = Interval::between(&bounds.lo, &bounds.hi, self.bounds.precision());
        let is_short = bounds.is_point()
            && crate::number::exponent(&bounds.lo).is_none_or(|bits| bits.abs() < 64);
        let exact = is_short.then(|| Expr::try_from(&bounds.lo).ok()).flatten();
        Self {
            bounds,
            exact,
            ..*self
        }
    }

    pub(super) fn pi(&self) -> Self {
        Self::new(self.scope, self.bounds.pi(), Some(Expr::pi()))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.bounds.lo.is_zero() && self.bounds.hi.is_zero()
    }

    pub(super) fn as_rational(&self) -> Option<&Rational> {
        self.exact.as_ref()?.as_rational()
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let exact = self.exact.as_ref().zip(other.exact.as_ref());
        Self::new(
            self.scope,
            self.bounds.plus(&other.bounds),
            exact.map(|(a, b)| a + b),
        )
    }
}

impl Coefficient for Amount<'_, '_> {
    fn like(&self, value: &Rational) -> Self {
        let (bounds, exact) = (self.bounds.like(value), Some(value.into()));
        Self {
            bounds,
            exact,
            ..*self
        }
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        if !a.is_zero() && !b.is_zero() {
            *self = self.plus(&a.times(b));
        }
    }

    fn times(&self, other: &Self) -> Self {
        let exact = match (self.as_rational(), other.as_rational()) {
            (Some(by), _) => return other.scaled(by),
            (_, Some(by)) => return self.scaled(by),
            _ => self
                .exact
                .as_ref()
                .zip(other.exact.as_ref())
                .map(|(a, b)| a * b),
        };
        Self::new(self.scope, self.bounds.times(&other.bounds), exact)
    }

    fn scaled(&self, by: &Rational) -> Self {
        let exact = match &self.exact {
            _ if *by == 0 => return self.like(by),
            Some(exact) if exact.as_rational().is_some() => {
                return Self::new(self.scope, self.bounds.scaled(by), Some(exact.scaled(by)));
            }
            exact => exact.as_ref().map(|exact| exact.distributed(by)),
        };
        Self {
            bounds: self.bounds.scaled(by),
            exact,
            ..*self
        }
    }

    fn through(&self, function: &Smooth) -> Self {
        let exact = self.exact.as_ref().map(|value| {
            self.scope.value(&match function {
                Smooth::Exp => value.exp(),
                Smooth::Ln => value.ln(),
                Smooth::Sin => value.sin(),
                Smooth::Cos => value.cos(),
                Smooth::Atan => value.atan(),
                Smooth::Power(exponent) => value.pow(exponent),
            })
        });
        Self::new(self.scope, self.bounds.through(function), exact)
    }
}
