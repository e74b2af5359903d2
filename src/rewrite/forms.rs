//! Writing `atan2` with `atan`.

use super::rules::written;
use super::scope::{Effort, Scope};
use super::{Engine, Form};
use crate::expr::{Condition, Expr, Function, Kind, Stop};

impl Engine<'_> {
    /// Writes every `atan2` in the given form, with the branches that keep the function whole.
    pub(crate) fn rewrite(&self, expr: &Expr, form: Form) -> Result<Expr, Stop> {
        self.in_scope(|scope| {
            let scope = scope.with(Effort::Tidy, None);
            let mut outcome = Ok(());
            let mut expand = |node: Expr| match node.as_call() {
                Some((Function::ATAN2, [y, x])) => branches(form, y, x, &scope)
                    .map_err(|stop| outcome = Err(stop))
                    .map_or(node.clone(), |branches| scope.possible_branches(branches)),
                _ => node,
            };
            let in_radians = expr.transform(self.budget, &mut |_, node| {
                let is_variant = node
                    .as_call()
                    .is_some_and(|(function, _)| function.is_atan2());
                node.unabbreviated().filter(|_| is_variant).unwrap_or(node)
            })?;
            let expanded = in_radians.transform(self.budget, &mut |_, node| expand(node));
            outcome.and(expanded)
        })?
    }
}

/// The branches of the form's built-in rule, at this point.
fn branches(form: Form, y: &Expr, x: &Expr, scope: &Scope) -> Result<Vec<(Expr, Condition)>, Stop> {
    let name = match form {
        Form::HalfAngle => "to-half-angle",
        Form::OverflowSafe => "to-overflow-safe",
        Form::Definition => "to-definition",
    };
    let mut filled = Vec::new();
    let mut fill = |old: &Expr, new: Expr| match (old.as_symbol(), old.argument_of(Function::ATAN))
    {
        (Some(name), _) => if name == "y" { y } else { x }.clone(),
        (_, Some(_)) => match new
            .argument_of(Function::ATAN)
            .filter(|it| it.is_constant())
        {
            Some(ratio) => scope.simplify(ratio).map_or(new.clone(), |it| it.atan()),
            None => new,
        },
        _ => new,
    };
    for rule in written::named(name) {
        let Kind::Piecewise(branches) = rule.parts().1.kind() else {
            continue;
        };
        for (value, condition) in branches {
            let value = value.transform(scope.context.budget, &mut fill)?;
            // Each side of a condition is a coordinate or zero.
            filled.push((value, condition.map_sides(&mut |it| fill(it, it.clone()))));
        }
    }
    Ok(filled)
}

impl Scope<'_> {
    /// The branches without the comparisons that the facts settle.
    pub(super) fn possible_branches(&self, branches: Vec<(Expr, Condition)>) -> Expr {
        let branches = branches.into_iter();
        Expr::piecewise(branches.map(|(value, condition)| (value, self.unsettled(&condition))))
    }

    /// The condition without the comparisons that the facts settle.
    pub(super) fn unsettled(&self, condition: &Condition) -> Condition {
        condition.map_comparisons(&mut |left, relation, right| {
            let comparison = Condition::compare(left.clone(), relation, right.clone());
            if self.context.holds(&comparison) {
                Condition::always()
            } else if self.context.fails(&comparison) {
                Condition::never()
            } else {
                comparison
            }
        })
    }
}
