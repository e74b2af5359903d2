//! Writing `atan2` with `atan`.

use super::scope::{Effort, Scope};
use super::{Engine, Form};
use crate::expr::{Condition, Expr, Function, Relation, Stop};

impl Engine<'_> {
    /// Writes every `atan2` in the given form, with the branches that keep the function whole.
    pub(crate) fn rewrite(&self, expr: &Expr, form: Form) -> Result<Expr, Stop> {
        self.in_scope(|scope| {
            let scope = scope.with(Effort::Tidy, None);
            let expand = |node: Expr| match node.as_call() {
                Some((Function::ATAN2, [y, x])) => {
                    scope.possible_branches(branches(form, y, x, &scope))
                }
                _ => node,
            };
            let in_radians = expr.transform(self.budget, &mut |_, node| {
                let is_variant = node
                    .as_call()
                    .is_some_and(|(function, _)| function.is_atan2());
                node.unabbreviated().filter(|_| is_variant).unwrap_or(node)
            })?;
            in_radians.transform(self.budget, &mut |_, node| expand(node))
        })?
    }
}

/// Every condition speaks of both coordinates or guards a formula that does, so that the result is
/// undefined wherever one of them is.
fn branches(form: Form, y: &Expr, x: &Expr, scope: &Scope) -> Vec<(Expr, Condition)> {
    use Relation::*;
    let both = |on_x: Relation, on_y: Relation| Condition::all([on_x.zero(x), on_y.zero(y)]);
    let atan = |ratio: Expr| match ratio.is_constant() {
        true => scope.simplify(&ratio).unwrap_or(ratio).atan(),
        false => ratio.atan(),
    };
    let (length, pi) = ((x.pow(2) + y.pow(2)).sqrt(), Expr::pi());
    match form {
        Form::HalfAngle => vec![
            (
                atan(y / (length + x)) * 2,
                Condition::any([NotEqual.zero(y), Greater.zero(x)]),
            ),
            (pi, both(Less, Equal)),
        ],
        Form::OverflowSafe => vec![
            (atan((length - x) / y) * 2, NotEqual.zero(y)),
            (Expr::number(0), both(Greater, Equal)),
            (pi, both(Less, Equal)),
        ],
        Form::Definition => vec![
            (atan(y / x), Greater.zero(x)),
            (atan(y / x) + &pi, both(Less, GreaterEqual)),
            (atan(y / x) - &pi, both(Less, Less)),
            (&pi / 2, both(Equal, Greater)),
            (&pi / -2, both(Equal, Less)),
        ],
    }
}

impl Scope<'_> {
    /// The branches without the comparisons that the facts settle.
    fn possible_branches(&self, branches: Vec<(Expr, Condition)>) -> Expr {
        let mut settled = |left: &Expr, relation, right: &Expr| {
            let comparison = Condition::compare(left.clone(), relation, right.clone());
            if self.context.holds(&comparison) {
                Condition::always()
            } else if self.context.fails(&comparison) {
                Condition::never()
            } else {
                comparison
            }
        };
        Expr::piecewise(
            branches
                .into_iter()
                .map(|(value, condition)| (value, condition.map_comparisons(&mut settled))),
        )
    }
}
