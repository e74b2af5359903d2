//! Other ways to write an equation. Wherever `expr` is defined, it is zero exactly if they are.

use super::Grain;
use crate::caps;
use crate::exact::Context;
use crate::expr::Expr;

impl Context<'_> {
    /// The numerator of the normal form, multiplied out.
    pub(crate) fn numerator(&self, expr: &Expr) -> Option<Expr> {
        self.budget.ration(caps::NORMAL_FORM_STEPS, || {
            self.with_normal_form(expr, Grain::Whole, |algebra, fraction| {
                Some(algebra.expr(&fraction.numerator))
            })
        })
    }

    /// The distinct factors of the numerator, each multiplied out. One of them is zero if it is.
    pub(crate) fn numerator_factors(&self, expr: &Expr) -> Option<Vec<Expr>> {
        self.budget.ration(caps::NORMAL_FORM_STEPS, || {
            self.with_normal_form(expr, Grain::Whole, |algebra, fraction| {
                if fraction.numerator.is_zero() {
                    return Some(vec![Expr::number(0)]);
                }
                let factors = algebra.factor(&fraction.numerator).powers;
                Some(factors.iter().map(|(it, _)| algebra.expr(it)).collect())
            })
        })
    }

    /// The numerator as a sum of single sines and cosines.
    pub(crate) fn numerator_waves(&self, expr: &Expr) -> Option<Expr> {
        self.budget.ration(caps::NORMAL_FORM_STEPS, || {
            self.with_normal_form(expr, Grain::Whole, |algebra, fraction| {
                let waves = algebra.fourier_terms(&fraction.numerator)?;
                let terms = waves.iter().map(|(size, wave)| algebra.expr(size) * wave);
                Some(Expr::sum(terms))
            })
        })
    }
}
