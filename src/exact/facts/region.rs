//! The shape of the region that the facts describe, for arguments by continuity.

use super::{Context, comparison};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Kind, Relation, Seam};
use crate::interval::Tape;

impl Context<'_> {
    /// The facts that describe half-spaces. Together they describe a convex, so connected, region
    /// that holds every point of this context.
    pub(crate) fn convex_facts(&self) -> Condition {
        let convex = self
            .facts
            .forms
            .iter()
            .filter(|fact| fact.0.is_affine() && fact.1 != Signs::NON_ZERO);
        Condition::all(convex.map(|fact| comparison(&fact.0.to_expr(), fact.1)))
    }

    /// The facts as they were given.
    pub(crate) fn given(&self) -> Condition {
        Condition::all(self.facts.given.iter().cloned())
    }

    /// The facts that stay true as `variable` changes, since they do not mention it.
    pub(crate) fn facts_free_of(&self, variable: &Expr) -> Condition {
        let mentions = |side: &Expr| side.contains(&|part| part == variable);
        let given = self.facts.given.iter().flat_map(Condition::conjuncts);
        Condition::all(
            given
                .filter(|fact| !fact.sides().into_iter().any(mentions))
                .cloned(),
        )
    }

    /// Whether the expression is proved defined and continuous on the points that meet the facts.
    pub(crate) fn is_continuous(&self, expr: &Expr) -> bool {
        let may_jump = |part: &Expr| match part.kind() {
            _ if part.is_constant() => false,
            Kind::Where(..) | Kind::Piecewise(_) => true,
            Kind::Power(base, exponent) => {
                exponent.as_rational().is_none() && self.signs(base) != Signs::POSITIVE
            }
            _ => part.seams().iter().any(|seam| self.may_jump_at(seam)),
        };
        self.is_defined(expr) && (!expr.contains(&may_jump) || self.is_continuous_on_box(expr))
    }

    fn may_jump_at(&self, seam: &Seam) -> bool {
        match seam {
            Seam::Corner(_) | Seam::Ties | Seam::Apex => false,
            Seam::Jump(at) => !self.signs(at).within(Signs::NON_ZERO),
            Seam::Steps { .. } => true,
            Seam::Cut { y, x } => {
                let off_cut = [Relation::NotEqual.zero(y), Relation::Greater.zero(x)];
                !self.signs(y).within(Signs::NON_NEGATIVE) && !self.holds(&Condition::any(off_cut))
            }
        }
    }

    /// Whether intervals find no jump on the box of the variables' ranges, which holds every point.
    fn is_continuous_on_box(&self, expr: &Expr) -> bool {
        let (variables, bits) = (expr.variables(), caps::CONTINUITY_BITS);
        let side = |name: &&str| self.range(&Expr::symbol(name)).to_interval(bits);
        let sides = Vec::from_iter(variables.iter().map(side));
        let mut tape = Tape::new(expr, &variables);
        self.budget.spend(4 * tape.len() as u64).is_some()
            && tape.run(&sides, bits, self.budget).is_ok()
            && tape.was_continuous()
    }
}
