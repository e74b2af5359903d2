//! Series: the terms of an expansion that are of lower order than a given one.

use std::cmp::Ordering;

use super::approach::Approach;
use super::expansion::{Expander, Expansion, Growth, Outcome, Scale};
use super::limit::{are_equal, defined_sides, sides_differ};
use super::{Failure, Side, Unproved};
use crate::caps;
use crate::expr::{Expr, Extended};
use crate::rewrite::{Engine, Scope};

/// Coefficients, each with the function of the variable that it multiplies.
type Terms = Vec<(Expr, Expr)>;

/// The terms on one side, spelled for that side alone, and so as to serve the other side too.
struct Spellings {
    own: Terms,
    shared: Terms,
}

impl Engine<'_> {
    /// The terms of order below `order` in the distance to `point`, or at infinity in the
    /// reciprocal of the variable. The rest is as for [`limit`](Self::limit).
    pub(crate) fn series(
        &self,
        expr: &Expr,
        variable: &str,
        point: &Extended,
        order: i32,
        side: Side,
    ) -> Result<Expr, Failure> {
        self.approaching(expr, variable, point, |outer, scope, domain| {
            let approaches = Approach::all(variable, point, side);
            let length = usize::try_from(order).unwrap_or(0).max(caps::LIMIT_TERMS);
            let from = |approach| {
                Expander::refine(scope, approach, expr, length, |expander, it| {
                    expander.below(it, order)
                })
            };
            let series = match &defined_sides(approaches.iter().map(from))?[..] {
                [left, right] if agree(scope, &left.shared, &right.shared)? => sum(&right.shared),
                [left, right] => {
                    return Err(sides_differ(
                        expr,
                        sum(&left.own).into(),
                        sum(&right.own).into(),
                    ));
                }
                sides => sum(&sides[0].own),
            };
            let unstated = outer.fork().supposing(&series.domain()).condition(&domain);
            Ok(series.only_where(unstated))
        })
    }
}

fn sum(terms: &Terms) -> Expr {
    Expr::sum(terms.iter().map(|(coefficient, unit)| coefficient * unit))
}

/// One coefficient that is proved to differ settles it.
fn agree(scope: &Scope, left: &Terms, right: &Terms) -> Outcome<bool> {
    let mut outcome = Ok(true);
    for (_, unit) in left.iter().chain(right) {
        let [left, right] = [left, right].map(|terms| {
            let found = terms.iter().find(|(_, other)| other == unit);
            found.map_or(Expr::number(0), |(coefficient, _)| coefficient.clone())
        });
        match are_equal(scope, &left, &right) {
            Ok(false) => return Ok(false),
            other => outcome = outcome.and(other),
        }
    }
    outcome
}

impl Expander<'_> {
    fn below(&self, expansion: &Expansion, order: i32) -> Outcome<Spellings> {
        if let Some(error) = &expansion.error
            && self.is_below(error, order)?
        {
            return Err(Unproved::Terms.into());
        }
        let (mut own, mut shared) = (Vec::new(), Vec::new());
        for term in &expansion.terms {
            if !self.is_below(&term.growth, order)? {
                break;
            } else if self.is_evasive(&term.coefficient) {
                return Err(Unproved::Terms.into());
            }
            let coefficient = self.restored(&term.coefficient);
            let distances = [self.approach.distance(), self.approach.offset().abs()];
            for (terms, distance) in [&mut own, &mut shared].into_iter().zip(distances) {
                let (sign, unit) = self.spelled(&term.growth, &distance);
                terms.push((self.normal(&coefficient * sign), unit));
            }
        }
        Ok(Spellings { own, shared })
    }

    /// X⁻ᵖ has the order p, and slower factors such as logarithms do not change it. A faster one
    /// puts a growth below every order or above all.
    fn is_below(&self, growth: &Growth, order: i32) -> Outcome<bool> {
        let mut exponent = Expr::number(0);
        if let Some((scale, power)) = growth.powers().first() {
            match self.compare_scales(scale, &Scale::VARIABLE)? {
                Ordering::Greater => return Ok(self.strict_sign(power)?.is_gt()),
                Ordering::Equal => exponent = power.clone(),
                Ordering::Less => {}
            }
        }
        Ok(self.sign_of(&self.normal(exponent + order))?.is_gt())
    }
}
