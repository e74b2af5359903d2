//! How sums, products and chains are arranged on the page, in every notation.

use std::fmt::{self, Write};

use rug::Rational;

use super::number::scientific;
use crate::expr::{Condition, Expr, Kind, Logic, Relation, deep};

/// How tightly a form binds, and so how tightly its place needs it to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Where,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

/// A way of writing expressions. Signs, sums and quotients are shared; the rest is its own.
pub(super) trait Notation: Write + Sized {
    const BRACKETS: [&'static str; 2] = ["(", ")"];

    /// A node that is not a sum, a product, a quotient or negative.
    fn operation(&mut self, expr: &Expr, place: Level) -> fmt::Result;

    /// What stands before `factor` in a product.
    fn times(&self, _factor: &Expr) -> &'static str {
        "*"
    }

    fn quotient_level(&self, _quotient: &Expr) -> Level {
        Level::Product
    }

    fn quotient(&mut self, numerator: &Expr, denominator: &Expr) -> fmt::Result {
        slashed(self, numerator, denominator)
    }

    /// Writes a form of the given level, in brackets if its place binds tighter.
    fn grouped(
        &mut self,
        level: Level,
        place: Level,
        inside: impl FnOnce(&mut Self) -> fmt::Result,
    ) -> fmt::Result {
        let [open, close] = if level < place {
            Self::BRACKETS
        } else {
            ["", ""]
        };
        self.write_str(open)?;
        deep(|| inside(self))?;
        self.write_str(close)
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        items.into_iter().enumerate().try_for_each(|(i, item)| {
            self.write_str(if i == 0 { "" } else { separator })?;
            deep(|| write(self, item))
        })
    }

    fn expr(&mut self, expr: &Expr, place: Level) -> fmt::Result {
        arranged(self, expr, place)
    }
}

/// Writes the signs, sums, products and quotients at the top of an expression.
pub(super) fn arranged(out: &mut impl Notation, expr: &Expr, place: Level) -> fmt::Result {
    if matches!(expr.kind(), Kind::Sum(_)) || expr.has_minus_sign() {
        out.grouped(Level::Sum, place, |this| signed_terms(this, expr.terms()))
    } else if let Some((numerator, denominator)) = as_quotient(expr) {
        out.grouped(out.quotient_level(expr), place, |this| {
            this.quotient(&numerator, &denominator)
        })
    } else if let Kind::Product(factors) = expr.kind() {
        out.grouped(Level::Product, place, |this| {
            factors.iter().enumerate().try_for_each(|(i, factor)| {
                this.write_str(if i == 0 { "" } else { this.times(factor) })?;
                this.expr(factor, Level::Power)
            })
        })
    } else {
        deep(|| out.operation(expr, place))
    }
}

pub(super) fn slashed(
    out: &mut impl Notation,
    numerator: &Expr,
    denominator: &Expr,
) -> fmt::Result {
    out.expr(numerator, Level::Product)?;
    out.write_str("/")?;
    out.expr(denominator, Level::Power)
}

/// Starts with a positive term if there is one: `pi - atan(1/2)`.
fn signed_terms(out: &mut impl Notation, terms: &[Expr]) -> fmt::Result {
    let lead = terms
        .iter()
        .position(|term| !term.has_minus_sign())
        .unwrap_or(0);
    let order = terms[lead..=lead]
        .iter()
        .chain(&terms[..lead])
        .chain(&terms[lead + 1..]);
    order.enumerate().try_for_each(|(i, term)| {
        if term.has_minus_sign() {
            out.write_str(if i == 0 { "-" } else { " - " })?;
            out.expr(&-term, Level::Product)
        } else {
            out.write_str(if i == 0 { "" } else { " + " })?;
            out.expr(term, Level::Product)
        }
    })
}

/// The two halves of a fraction, if dividing them gives back this very expression. It does not
/// for `(1/x)^(-2)`, say, whose poles a plain denominator would merge.
fn as_quotient(expr: &Expr) -> Option<(Expr, Expr)> {
    let is_divisor = |factor: &Expr| match factor.as_rational() {
        Some(number) => !number.is_integer() && scientific(number).is_none(),
        None => {
            let (base, exponent) = factor.as_rational_power();
            *exponent < 0 && (*exponent == -1 || !matches!(base.kind(), Kind::E))
        }
    };
    if !expr.factors().iter().any(is_divisor) {
        return None;
    }
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in expr.factors() {
        if !is_divisor(factor) {
            above.push(factor.clone());
        } else if let Some(number) = factor.as_rational() {
            above.push(number.numer().into());
            below.push(number.denom().into());
        } else {
            let (base, exponent) = factor.as_rational_power();
            below.push(base.pow(Rational::from(-exponent)));
        }
    }
    let (numerator, denominator) = (Expr::product(above), Expr::product(below));
    (expr.as_rational().is_some() || &numerator / &denominator == *expr)
        .then_some((numerator, denominator))
}

/// The degree n, if the exponent is 1/n.
pub(super) fn root_degree(exponent: &Expr) -> Option<u32> {
    exponent
        .as_rational()
        .filter(|p| *p.numer() == 1)?
        .denom()
        .to_u32()
}

/// Writes a condition with chains such as `-pi < t <= pi`, given the words for its parts.
pub(super) fn chained<N: Notation>(
    out: &mut N,
    condition: &Condition,
    place: Level,
    words: &Words,
) -> fmt::Result {
    let rising = |relation| match relation {
        Relation::Less | Relation::LessEqual => Some(true),
        Relation::Greater | Relation::GreaterEqual => Some(false),
        Relation::Equal | Relation::NotEqual => None,
    };
    let linked = |a: &Condition, b: &Condition| match (a.logic(), b.logic()) {
        (Logic::Compare(_, r, shared), Logic::Compare(next, s, _)) => {
            rising(*r).is_some()
                && rising(*r) == rising(*s)
                && shared == next
                && !next.is_constant()
        }
        _ => false,
    };
    if condition.is_true() || condition.is_false() {
        return out.write_str(words.truth[usize::from(condition.is_true())]);
    }
    if let Logic::Any(parts) = condition.logic() {
        return out.grouped(Level::Or, place, |out| {
            out.separated(parts, words.or, |out, part| {
                chained(out, part, Level::And, words)
            })
        });
    }
    out.separated(
        condition.conjuncts().chunk_by(linked),
        words.and,
        |out, chain| {
            chain
                .iter()
                .enumerate()
                .try_for_each(|(i, link)| match link.logic() {
                    Logic::Compare(_, _, value) if link.as_integer_test().is_some() => {
                        out.write_str(words.integer[0])?;
                        out.expr(value, Level::Sum)?;
                        out.write_str(words.integer[1])
                    }
                    Logic::Compare(left, relation, right) => {
                        if i == 0 {
                            out.expr(left, Level::Sum)?;
                        }
                        write!(out, " {} ", (words.relation)(*relation))?;
                        out.expr(right, Level::Sum)
                    }
                    _ => chained(out, link, Level::Comparison, words),
                })
        },
    )
}

pub(super) struct Words {
    /// False, then true.
    pub(super) truth: [&'static str; 2],
    pub(super) and: &'static str,
    pub(super) or: &'static str,
    /// What stands before and after a value to say that it is an integer.
    pub(super) integer: [&'static str; 2],
    pub(super) relation: fn(Relation) -> &'static str,
}
