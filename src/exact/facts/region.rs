//! The shape of the region that the facts describe, for arguments by continuity.

use super::{Context, comparison};
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Function, Kind, Relation};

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
            Kind::Call(Function::Atan2, point) => {
                let off_cut = Condition::any([
                    Relation::NotEqual.zero(&point[0]),
                    Relation::Greater.zero(&point[1]),
                ]);
                !self.signs(&point[0]).within(Signs::NON_NEGATIVE) && !self.holds(&off_cut)
            }
            Kind::Call(function, _) => {
                function.is_atan2()
                    || matches!(
                        function,
                        Function::Sign | Function::Floor | Function::Ceil | Function::Mod
                    )
            }
            _ => false,
        };
        self.is_defined(expr) && !expr.contains(&may_jump)
    }
}
