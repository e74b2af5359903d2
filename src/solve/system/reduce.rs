//! Steps that make a system simpler before any equation is solved on its own.

use super::Branch;
use super::pairs::Quality;
use crate::exact::{Signs, cost};
use crate::expr::Expr;
use crate::rewrite::Scope;
use crate::solve::shape::{Combination, is_zero, kernels, plain};
use crate::solve::single::Case;
use crate::solve::{Outcome, Solver};

impl<'a> Solver<'_, 'a> {
    /// The branches of the best step that uses the equations together, if there is one.
    pub(super) fn combined(
        &self,
        scope: &Scope<'a>,
        branch: &Branch,
    ) -> Outcome<Option<Vec<Branch>>> {
        if branch.equations.len() < 2 {
            return Ok(None);
        } else if let Some(branches) = self.unwrapped(scope, branch) {
            return Ok(Some(branches));
        } else if let Some(branch) = self.pivoted(scope, branch)? {
            return Ok(Some(vec![branch]));
        }
        let has_lone_unknown =
            (branch.equations.iter()).any(|it| branch.unknowns_in(it).count() == 1);
        Ok(match self.best_pair(scope, branch)? {
            Some((quality, branches)) if quality < Quality::Coupled => Some(branches),
            _ if has_lone_unknown => None,
            coupled => (self.lowered(scope, branch).map(|it| vec![it])).or(coupled.map(|it| it.1)),
        })
    }

    /// Undoes a function that holds all the unknowns of an equation, such as a distance or a
    /// bearing.
    fn unwrapped(&self, scope: &Scope<'a>, branch: &Branch) -> Option<Vec<Branch>> {
        branch
            .equations
            .iter()
            .enumerate()
            .find_map(|(place, zero)| {
                let Combination { terms, rest } = Combination::of(zero, &branch.open);
                let [(a, part)] = &terms[..] else {
                    return None;
                };
                let is_wave = part.as_call().is_some_and(|(f, _)| f.is_trigonometric());
                if is_wave
                    || branch.unknowns_in(zero).count() < 2
                    || !scope.context.signs(a).within(Signs::NON_ZERO)
                {
                    return None;
                }
                let steps = self.inverted(
                    scope,
                    part,
                    &scope.value(&(rest.negated() / a)),
                    &branch.open,
                )?;
                let taking = |step: crate::solve::single::Step| {
                    branch.exchanged(&[place], [step.given, is_zero(&step.zero)])
                };
                Some(steps.into_iter().map(taking).collect())
            })
    }

    /// Eliminates an unknown that some equation has linearly, with a coefficient that is a constant
    /// other than zero. Of several, the one that leaves the lightest equations.
    fn pivoted(&self, scope: &Scope<'a>, branch: &Branch) -> Outcome<Option<Branch>> {
        let mut options = Vec::new();
        for (place, zero) in branch.equations.iter().enumerate() {
            for unknown in branch.unknowns_in(zero) {
                let linear = Combination::in_one(zero, unknown);
                if let Some([a]) = linear.coefficients(std::array::from_ref(unknown))
                    && a.is_constant()
                    && scope.context.signs(&a).within(Signs::NON_ZERO)
                {
                    let value = Some(plain(&(linear.rest.negated() / a)));
                    let case = Case {
                        value,
                        condition: true.into(),
                    };
                    options.push(self.taking(&branch.exchanged(&[place], []), unknown, &case)?);
                }
            }
        }
        Ok(options
            .into_iter()
            .min_by_key(|it| it.equations.iter().map(cost).sum::<u64>()))
    }

    /// Two polynomials in one kernel: a multiple of the lower cancels the first term of the other.
    /// That is how two circles give a line.
    fn lowered(&self, scope: &Scope<'a>, branch: &Branch) -> Option<Branch> {
        let expanded: Vec<_> = (branch
            .equations
            .iter()
            .map(|it| scope.context.numerator(it)))
        .collect::<Option<_>>()?;
        let places = 0..expanded.len();
        let pairs = places
            .clone()
            .flat_map(|i| places.clone().map(move |j| (i, j)));
        pairs.filter(|(i, j)| i != j).find_map(|(i, j)| {
            let (low, high) = (&expanded[i], &expanded[j]);
            branch.open.iter().find_map(|unknown| {
                let [kernel] = &kernels(low, std::slice::from_ref(unknown))[..] else {
                    return None;
                };
                let [p, q] =
                    [low, high].map(|it| Combination::in_one(it, unknown).polynomial(kernel));
                let (p, q) = (p?, q?);
                let (lead, gap) = (p.last()?, q.len().checked_sub(p.len())?);
                let is_safe = scope.context.signs(lead).within(Signs::NON_ZERO);
                let shift = if gap == 0 {
                    Expr::number(1)
                } else {
                    kernel.pow(Expr::number(gap))
                };
                let reduced = is_safe.then(|| {
                    scope
                        .context
                        .numerator(&(high * lead - low * &q[q.len() - 1] * shift))
                })??;
                // Steps that only trade one unknown for another could undo each other.
                let weight = |it: &Expr| (branch.unknowns_in(it).count(), degree(it, &branch.open));
                (weight(&reduced) < weight(high))
                    .then(|| branch.exchanged(&[j], [is_zero(&reduced)]))
            })
        })
    }
}

/// The most factors with an unknown in any term, a power counting as that many.
fn degree(expanded: &Expr, unknowns: &[Expr]) -> rug::Rational {
    let of_part = |(_, part): &(Expr, Expr)| {
        part.factors()
            .iter()
            .map(|it| it.as_rational_power().1)
            .sum()
    };
    Combination::of(expanded, unknowns)
        .terms
        .iter()
        .map(of_part)
        .max()
        .unwrap_or_default()
}
