//! Narrowing an isolated root to any width.

use std::cmp::Ordering;

use rug::{Float, Rational};

use super::graph::point;
use crate::caps;
use crate::expr::{Budget, Condition, Expr, Limit, Stop};
use crate::interval::{Enclosure, Interval, Tape};
use crate::number::simplest_between;

/// The one root of a function that is strictly monotone between two rationals.
#[derive(Clone, Debug)]
pub(in crate::solve) struct Root {
    /// It stands for the root in values, and for the variable in the function.
    pub(in crate::solve) symbol: Expr,
    pub(in crate::solve) function: Expr,
    pub(in crate::solve) slope: Expr,
    pub(in crate::solve) between: (Rational, Rational),
    /// The function's sign above the root.
    pub(in crate::solve) trend: Ordering,
    pub(in crate::solve) enclosure: Interval,
}

/// What is known of a value that depends on roots.
pub(in crate::solve) enum Found {
    Value(Interval),
    Undefined,
    Unknown,
}

fn exact(end: &Float) -> Rational {
    end.to_rational().unwrap_or_default()
}

impl Root {
    /// The function's signs at the ends of `on` differ, and its slope has no zero between them.
    pub(super) fn new(
        symbol: Expr,
        function: Expr,
        slope: Expr,
        on: &Interval,
        trend: Ordering,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (lo, hi) = (exact(&on.lo), exact(&on.hi));
        let (between, enclosure) = ((lo.clone(), hi.clone()), on.clone());
        let mut root = Self {
            symbol,
            function,
            slope,
            between,
            trend,
            enclosure,
        };
        root.enclosure = root.narrowed(caps::ROOT_BITS, budget)?;
        // Ends that read well: the simplest that lie within an eighth of the root, and clear of it.
        let (below, above) = (exact(&root.enclosure.lo), exact(&root.enclosure.hi));
        let near = Rational::from((1, 8));
        let (lo, hi) = (lo.max(below.clone() - &near), hi.min(above.clone() + &near));
        let beside = |near: Rational, far: &Rational| (near * 15u8 + far) / 16u8;
        root.between = (
            simplest_between(&lo, &beside(below, &lo)),
            simplest_between(&beside(above, &hi), &hi),
        );
        Ok(root)
    }

    /// The narrowest bounds at hand, as facts.
    pub(in crate::solve) fn bounds(&self) -> Condition {
        let slack = Rational::from((1, 1u64 << 60));
        let (lo, hi) = (exact(&self.enclosure.lo), exact(&self.enclosure.hi));
        let (lo, hi) = (
            simplest_between(&(lo.clone() - &slack), &lo),
            simplest_between(&hi, &(hi.clone() + &slack)),
        );
        self.symbol.at_least(lo).and(self.symbol.at_most(hi))
    }

    /// An enclosure that is at most 2^−`bits` wide, or that much of its magnitude.
    ///
    /// By the mean value theorem the root lies in m − f(m)/f′(X) for any m in an enclosure X. Where
    /// that gains little, the sign of f(m) halves X.
    fn narrowed(&self, bits: u32, budget: &Budget) -> Result<Interval, Stop> {
        let (name, middle) = (
            self.symbol.as_symbol().unwrap_or_default(),
            Expr::symbol("'m"),
        );
        let at_middle = self
            .function
            .substitute(&[(name, middle.clone())], budget)?;
        let mut newton = Tape::new(&(&middle - at_middle / &self.slope), &["'m", name]);
        let mut function = Tape::new(&self.function, &[name]);
        let (mut x, mut guard) = (self.enclosure.clone(), 64u32);
        let accuracy = |x: &Interval| {
            let width = Float::with_val(8, &x.hi - &x.lo).get_exp();
            let size = x.hi.get_exp().unwrap_or(0).max(0);
            width.map_or(i64::MAX, |width| i64::from(size) - i64::from(width))
        };
        while accuracy(&x) < i64::from(bits) {
            budget.check()?;
            let known = accuracy(&x).max(0) as u32;
            let precision = (2 * known).min(bits).max(x.lo.prec().min(bits)) + guard;
            let m = point(&(Float::with_val(precision, &x.lo + &x.hi) / 2));
            if let Enclosure::Value(next) =
                newton.run(&[m.clone(), x.clone()], precision, budget)?
            {
                x.lo = if next.lo > x.lo {
                    next.lo.clone()
                } else {
                    x.lo
                };
                x.hi = if next.hi < x.hi {
                    next.hi.clone()
                } else {
                    x.hi
                };
            }
            if accuracy(&x) > i64::from(known) + 1 {
                continue;
            }
            let sign = match function.run(std::slice::from_ref(&m), precision, budget)? {
                Enclosure::Value(value) => value.sign(),
                _ => None,
            };
            match sign {
                Some(Ordering::Equal) => x = m,
                Some(sign) if sign == self.trend && m.hi < x.hi => x.hi = m.hi,
                Some(sign) if sign != self.trend && m.lo > x.lo => x.lo = m.lo,
                Some(_) if m.lo < x.lo || m.hi > x.hi => {}
                _ if guard >= budget.limits().precision_bits => {
                    return Err(Stop::Limit(Limit::PrecisionBits));
                }
                _ => guard = guard.saturating_mul(2),
            }
        }
        Ok(x)
    }
}

/// Encloses a value in which these roots occur, each narrowed to `bits`.
pub(in crate::solve) fn enclose(
    value: &Expr,
    roots: &[Root],
    bits: u32,
    budget: &Budget,
) -> Result<Found, Stop> {
    let names = Vec::from_iter(roots.iter().filter_map(|root| root.symbol.as_symbol()));
    let at: Vec<_> =
        (roots.iter().map(|it| it.narrowed(bits, budget))).collect::<Result<_, _>>()?;
    Ok(
        match Tape::new(value, &names).run(&at, bits + 32, budget)? {
            Enclosure::Value(value) => Found::Value(value.clone()),
            Enclosure::Undefined(_) => Found::Undefined,
            Enclosure::Perhaps(_) => Found::Unknown,
        },
    )
}
