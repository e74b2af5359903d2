//! Sums, products and power series of expansions.

use std::cmp::Ordering;

use super::{Expander, Growth, Outcome};
use crate::calculus::Unproved;
use crate::expr::Expr;

#[derive(Clone)]
pub(in crate::calculus) struct Term {
    pub(in crate::calculus) coefficient: Expr,
    pub(in crate::calculus) growth: Growth,
}

/// A function as a sum of terms, plus at most a constant times `error`, from some point on.
///
/// The growths fall strictly, and all are faster than the error. A coefficient may be zero for
/// some values of the parameters.
#[derive(Clone, Default)]
pub(in crate::calculus) struct Expansion {
    pub(in crate::calculus) terms: Vec<Term>,
    /// `None` if the terms are the whole function.
    pub(in crate::calculus) error: Option<Growth>,
}

/// An expansion cut into what tends to infinity, a constant, and what tends to zero.
pub(super) struct Parts {
    pub(super) large: Vec<Term>,
    pub(super) constant: Expr,
    pub(super) small: Expansion,
}

impl Expansion {
    pub(super) fn term(coefficient: Expr, growth: Growth) -> Self {
        let term = (!coefficient.is(0)).then_some(Term {
            coefficient,
            growth,
        });
        Self {
            terms: term.into_iter().collect(),
            error: None,
        }
    }

    pub(super) fn constant(value: impl Into<Expr>) -> Self {
        Self::term(value.into(), Growth::default())
    }

    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.error.is_none()
    }

    /// A growth that bounds the whole, unless that is zero.
    pub(super) fn bound(&self) -> Option<&Growth> {
        let first = self.terms.first().map(|term| &term.growth);
        first.or(self.error.as_ref())
    }

    /// The first term, and what follows it.
    pub(super) fn split_first(&self) -> Outcome<(&Term, Self)> {
        let (first, rest) = self.terms.split_first().ok_or(Unproved::Terms)?;
        let (terms, error) = (rest.to_vec(), self.error.clone());
        Ok((first, Self { terms, error }))
    }
}

impl Expander<'_> {
    /// Orders and adds up the terms. Those that the error covers go, and so do those past the
    /// length, the first of which then bounds the rest.
    pub(super) fn collected(
        &self,
        terms: impl IntoIterator<Item = Term>,
        mut error: Option<Growth>,
    ) -> Outcome<Expansion> {
        let mut groups: Vec<(Growth, Vec<Expr>)> = Vec::new();
        'terms: for term in terms {
            self.spend()?;
            if self.is_covered(&term.growth, error.as_ref())? {
                continue;
            }
            let (mut low, mut high) = (0, groups.len());
            while low < high {
                let middle = low.midpoint(high);
                match self.compare(&term.growth, &groups[middle].0)? {
                    Ordering::Greater => high = middle,
                    Ordering::Less => low = middle + 1,
                    Ordering::Equal => {
                        groups[middle].1.push(term.coefficient);
                        continue 'terms;
                    }
                }
            }
            groups.insert(low, (term.growth, vec![term.coefficient]));
        }
        let mut terms = Vec::new();
        for (growth, parts) in groups {
            if terms.len() == self.length {
                error = Some(growth);
                break;
            }
            let coefficient = self.normal(Expr::sum(parts));
            self.scope.context.budget.admit(&coefficient)?;
            if !self.vanishes(&coefficient) {
                terms.push(Term {
                    coefficient,
                    growth,
                });
            }
        }
        Ok(Expansion { terms, error })
    }

    fn is_covered(&self, growth: &Growth, error: Option<&Growth>) -> Outcome<bool> {
        error.map_or(Ok(false), |error| Ok(self.compare(growth, error)?.is_le()))
    }

    pub(super) fn sum(&self, parts: impl IntoIterator<Item = Expansion>) -> Outcome<Expansion> {
        let (mut terms, mut error) = (Vec::new(), None);
        for part in parts {
            terms.extend(part.terms);
            error = self.faster(error, part.error)?;
        }
        self.collected(terms, error)
    }

    pub(super) fn product(&self, a: &Expansion, b: &Expansion) -> Outcome<Expansion> {
        self.product_down_to(a, b, None)
    }

    /// (A + O(α))·(B + O(β)) = A·B + O(α·|b|) + O(β·|a|), where |a| bounds the whole of a.
    fn product_down_to(
        &self,
        a: &Expansion,
        b: &Expansion,
        mut error: Option<Growth>,
    ) -> Outcome<Expansion> {
        for (own, other) in [(a, b), (b, a)] {
            if let (Some(own), Some(other)) = (&own.error, other.bound()) {
                error = self.faster(error, Some(self.joint(own, other)?))?;
            }
        }
        let mut terms = Vec::new();
        for p in &a.terms {
            for q in &b.terms {
                self.spend()?;
                let growth = self.joint(&p.growth, &q.growth)?;
                if self.is_covered(&growth, error.as_ref())? {
                    break;
                }
                terms.push(Term {
                    coefficient: &p.coefficient * &q.coefficient,
                    growth,
                });
            }
        }
        self.collected(terms, error)
    }

    pub(super) fn times(&self, a: &Expansion, factor: impl Into<Expr>) -> Outcome<Expansion> {
        self.product(a, &Expansion::constant(factor))
    }

    /// Σ cₖ·hᵏ for an h that tends to zero, where `coefficient` gives c₀, c₁, … in turn.
    ///
    /// The power series must converge near 0. Its tail from hⁿ on is then O(hⁿ).
    pub(super) fn power_series(
        &self,
        h: &Expansion,
        mut coefficient: impl FnMut(u32) -> Expr,
    ) -> Outcome<Expansion> {
        let mut parts = vec![Expansion::constant(coefficient(0))];
        let Some(bound) = h.bound() else {
            return self.sum(parts);
        };
        let count = self.length as u32;
        let tail = self.raised(bound, &Expr::number(count));
        let mut power = Expansion::constant(1);
        for k in 1..count {
            power = self.product_down_to(&power, h, Some(tail.clone()))?;
            parts.push(self.times(&power, coefficient(k))?);
        }
        let (terms, error) = (Vec::new(), Some(tail));
        self.sum(parts.into_iter().chain([Expansion { terms, error }]))
    }

    /// Fails unless the error tends to zero.
    pub(super) fn parts(&self, whole: &Expansion) -> Outcome<Parts> {
        if let Some(error) = &whole.error
            && self.size(error)?.is_ge()
        {
            return Err(Unproved::Terms.into());
        }
        let (mut large, mut constant, mut terms) = (Vec::new(), Expr::number(0), Vec::new());
        for term in &whole.terms {
            match self.size(&term.growth)? {
                Ordering::Greater => large.push(term.clone()),
                Ordering::Equal => constant = term.coefficient.clone(),
                Ordering::Less => terms.push(term.clone()),
            }
        }
        let error = whole.error.clone();
        Ok(Parts {
            large,
            constant,
            small: Expansion { terms, error },
        })
    }

    /// The sign that the function has from some point on.
    pub(super) fn eventual_sign(&self, whole: &Expansion) -> Outcome<Ordering> {
        match whole.is_zero() {
            true => Ok(Ordering::Equal),
            false => self.strict_sign(&whole.split_first()?.0.coefficient),
        }
    }
}
