//! A bound on the work of building one expression.

use rug::Rational;
use rustc_hash::FxHashSet;

use super::{Budget, Expr, Limit, Limits, Stop};

/// Counts what is handed to the constructors, which cannot fail or be interrupted, so that a short
/// text cannot make them copy a large value without end.
pub(crate) struct Meter<'a> {
    budget: &'a Budget,
    used: usize,
}

impl<'a> Meter<'a> {
    /// A node is counted again in each sum or product that it is flattened into.
    const USES_PER_NODE: usize = 4;
    /// About the cost of one node.
    const BITS_PER_NODE: usize = 256;

    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self { budget, used: 0 }
    }

    pub(crate) fn limits(&self) -> &Limits {
        self.budget.limits()
    }

    /// [`Budget::admit`], and charges for what a sum or product above `expr` would copy.
    pub(crate) fn admit(&mut self, expr: &Expr) -> Result<(), Stop> {
        let parts = expr.terms().iter().flat_map(Expr::factors);
        self.used += parts
            .map(|part| 1 + own_bits(part) as usize / Self::BITS_PER_NODE)
            .sum::<usize>();
        if self.used / Self::USES_PER_NODE > self.limits().nodes {
            return Err(Stop::Limit(Limit::Nodes));
        }
        self.budget.admit(expr)
    }

    /// Refuses a sum whose common denominator is likely far past the limit.
    pub(crate) fn afford_sum<'e>(
        &self,
        terms: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<(), Stop> {
        let leading = terms
            .into_iter()
            .flat_map(Expr::terms)
            .map(|term| &term.factors()[0]);
        let fractions = leading
            .filter_map(Expr::as_rational)
            .filter(|n| !n.is_integer());
        let denominators: FxHashSet<_> = fractions.map(Rational::denom).collect();
        self.afford_bits(denominators.iter().map(|d| d.significant_bits()))
    }

    /// Refuses a product whose coefficient is likely far past the limit.
    pub(crate) fn afford_product<'e>(
        &self,
        factors: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<(), Stop> {
        let leading = factors.into_iter().map(|factor| &factor.factors()[0]);
        self.afford_bits(leading.map(|first| own_bits(first).saturating_sub(1)))
    }

    fn afford_bits(&self, bits: impl Iterator<Item = u32>) -> Result<(), Stop> {
        if bits.map(u64::from).sum::<u64>() > 2 * u64::from(self.limits().number_bits) {
            return Err(Stop::Limit(Limit::NumberBits));
        }
        Ok(())
    }
}

/// The size of a number, and 0 for anything else.
fn own_bits(expr: &Expr) -> u32 {
    expr.as_rational().map_or(0, |_| expr.number_bits())
}
