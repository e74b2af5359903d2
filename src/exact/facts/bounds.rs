//! The range of an expression, from the facts about its terms and from their own structure.

use super::linear::System;
use super::{Context, Linear, Range, Scalar};
use crate::caps;
use crate::expr::Expr;

impl Context<'_> {
    /// A range that holds every value of `expr`.
    pub(crate) fn range(&self, expr: &Expr) -> Range {
        if let Some(value) = expr.as_rational() {
            return Range::point(Scalar::new(value));
        }
        let find = || self.form_range(&Linear::of(expr));
        let found = self
            .answers
            .ranges
            .answer(expr, &self.answers.nesting, find);
        found.unwrap_or_else(|| self.stated(&Linear::of(expr), Range::default()))
    }

    /// `range`, sharpened by everything that can be proved about the sign.
    pub(crate) fn signed_range(&self, expr: &Expr) -> Range {
        self.range(expr)
            .intersect(Range::of_signs(self.signs(expr)))
    }

    fn form_range(&self, form: &Linear) -> Range {
        if self.budget.spend(2 * form.terms.len() as u64).is_none() {
            return Range::default();
        }
        let parts = form
            .terms
            .iter()
            .map(|(term, by)| self.term_range(term).scaled(by));
        let sum = parts.reduce(|a, b| a.add(&b).with_short_ends());
        let range = sum
            .unwrap_or(Range::point(Scalar::new(0)))
            .shifted(&form.constant);
        let related = self.eliminated(form).unwrap_or_default();
        self.stated(form, range.intersect(related))
    }

    /// Narrows `range` by the facts that speak of this very form.
    pub(super) fn stated(&self, form: &Linear, mut range: Range) -> Range {
        let places = form
            .terms
            .first()
            .and_then(|(term, _)| self.facts.mentions.get(term));
        let _ = self.budget.spend(places.map_or(0, Vec::len) as u64);
        let mut excluded = Vec::new();
        for (other, signs) in places
            .into_iter()
            .flatten()
            .map(|&place| &*self.facts.forms[place])
        {
            if let Some((value, ratio)) = form.value_where_zero(other) {
                let offset = Range::of_signs(*signs).scaled(&ratio);
                range = range.intersect(offset.shifted(&value));
                excluded.extend(offset.nonzero.then_some(value));
            }
        }
        excluded.iter().fold(range, Range::without)
    }

    fn term_range(&self, term: &Expr) -> Range {
        let form = || Linear {
            terms: vec![(term.clone(), 1.into())],
            constant: Scalar::new(0),
        };
        let find = || match self.stated(&form(), self.image(term)) {
            range if self.has_integers() && self.is_integer(term) => range.of_integers(),
            range => range,
        };
        let found = self
            .answers
            .term_ranges
            .answer(term, &self.answers.nesting, find);
        found.unwrap_or_else(|| self.stated(&form(), Range::default()))
    }

    /// The bounds that follow from inequalities between several terms.
    fn eliminated(&self, form: &Linear) -> Option<Range> {
        let mut terms: Vec<Expr> = form.terms.iter().map(|(term, _)| term.clone()).collect();
        let mut related: Vec<usize> = Vec::new();
        let mut next = 0;
        while next < terms.len().min(caps::ELIMINATION_TERMS) {
            for &place in self.facts.mentions.get(&terms[next]).into_iter().flatten() {
                let (other, signs) = &*self.facts.forms[place];
                if other.terms.len() < 2 || signs.side().is_none() || related.contains(&place) {
                    continue;
                }
                self.budget.spend(other.terms.len() as u64)?;
                let new = other
                    .terms
                    .iter()
                    .map(|(term, _)| term)
                    .filter(|term| !terms.contains(term));
                let new: Vec<Expr> = new.cloned().collect();
                if terms.len() + new.len() <= caps::ELIMINATION_TERMS {
                    terms.extend(new);
                    related.push(place);
                }
            }
            next += 1;
        }
        related.first()?;
        let mut system = System::new(&terms);
        for (other, signs) in related.iter().map(|&place| &*self.facts.forms[place]) {
            system.constrain(other, *signs);
        }
        for term in &terms {
            system.confine(term, &self.term_range(term));
        }
        system.bound(form, self.budget)
    }
}
