//! Rules that see a function such as `sec` or `sinh` through its formula.

use super::fold::Folder;
use super::{Rewrite, Scope};
use crate::caps;
use crate::exact::{ROUND_TRIP, cost};
use crate::expr::{Expr, Function, Kind};

/// The scope in which `unfolded` is rewritten. It has the domain of what it came from.
fn scope_of<'a>(unfolded: &Expr, scope: &Scope<'a>) -> Scope<'a> {
    scope.untraced().supposing(&unfolded.domain())
}

fn is_transcendental(part: &Expr) -> bool {
    match part.kind() {
        Kind::Power(_, exponent) => exponent.as_rational().is_none(),
        Kind::Call(function, _) => *function != Function::ABS,
        kind => matches!(kind, Kind::E | Kind::Piecewise(_)),
    }
}

/// Whether a call and the inverse function inside it have both gone, as in cosh(asinh(x)).
fn undoes_round_trip(call: &Expr, form: &Expr) -> bool {
    let count = |whole: &Expr| {
        whole
            .subexpressions()
            .into_iter()
            .filter(|part| is_transcendental(part))
            .count()
    };
    call.as_call().is_some() && count(form) + 2 <= count(call)
}

/// A call whose formula works out: to a plain constant, or past a seam to something lighter.
pub(super) fn special_value(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    expr.as_call()
        .filter(|(function, _)| function.is_shorthand())?;
    let has_seams = !expr.seams().is_empty();
    if !expr.is_constant() && !has_seams {
        return None;
    }
    let unfolded = scope.context.unfolded(expr)?;
    let inner = scope_of(&unfolded, scope);
    let value = inner.value(&unfolded);
    if expr.is_constant() && !value.contains(&is_transcendental) {
        let normal = inner.context.normal_form(&value).map(|(form, _)| form);
        return [value]
            .into_iter()
            .chain(normal)
            .min_by_key(cost)
            .map(Rewrite::to);
    }
    has_seams.then(|| Rewrite::to(Folder::new(expr, &inner).fold(&value)).if_lighter_than(expr))?
}

/// Simplifies with every shorthand written out, and writes back those that make the result lighter.
pub(super) fn through_formula(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let unfolded = scope.context.unfolded(expr)?;
    scope
        .context
        .budget
        .shrinking_ration(caps::UNFOLD_STEPS, || {
            let inner = scope_of(&unfolded, scope);
            let value = inner.value(&unfolded);
            let folder = Folder::new(expr, &inner);
            // Rules may have merged what would fold apart, or passed over a form that is worth
            // its weight here.
            let normal = expr
                .as_call()
                .and_then(|_| inner.context.normal_form(&value));
            let forms = [value, unfolded]
                .into_iter()
                .chain(normal.map(|(form, _)| form));
            let form = forms.map(|form| folder.fold(&form)).min_by_key(cost)?;
            let allowance = if undoes_round_trip(expr, &form) {
                ROUND_TRIP
            } else {
                0
            };
            (cost(&form) < cost(expr) + allowance).then(|| Rewrite::to(form))
        })
}
