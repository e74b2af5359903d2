//! Rules that find one formula for several cases.

use super::{Rewrite, Scope};
use crate::caps;
use crate::exact::{Context, Signs, cost};
use crate::expr::{Condition, Curve, Domain, Edge, Expr, Function, Kind, Logic, Relation, Seam};

/// Replaces a `piecewise` by one formula that is proved equal to every branch where it is taken.
pub(super) fn merge_branches(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let Kind::Piecewise(branches) = expr.kind() else {
        return None;
    };
    if branches.len() > caps::MERGED_BRANCHES {
        return None;
    }
    let suggestions = |(value, _): &(Expr, Condition)| {
        let value = if let Kind::Where(inner, _) = value.kind() {
            inner
        } else {
            value
        };
        let slope = value.argument_of(Function::ATAN).map(|ratio| {
            // The branch has been simplified, and so has a tangent where sin/cos was written.
            let as_quotient = |factor: &Expr| match factor.argument_of(Function::TAN) {
                Some(angle) => vec![angle.sin(), angle.cos().pow(-1)],
                None => vec![factor.clone()],
            };
            let (below, above): (Vec<Expr>, _) = (ratio.factors().iter())
                .flat_map(as_quotient)
                .partition(|f| *f.as_rational_power().1 < 0);
            let inverted = below
                .iter()
                .map(Expr::as_rational_power)
                .map(|(base, n)| base.pow(-n.clone()));
            Expr::product(above).atan2(Expr::product(inverted))
        });
        let folded = (!value.is_constant()).then(|| value.abs());
        [Some(value.clone()), slope, folded].into_iter().flatten()
    };
    let mut candidates: Vec<Expr> = branches.iter().flat_map(suggestions).collect();
    candidates.sort_by_key(cost);
    let fits = |candidate: &Expr| {
        let mut untaken = scope.untraced();
        branches.iter().all(|(value, condition)| {
            let taken = untaken
                .untraced()
                .supposing(condition)
                .supposing(&value.domain());
            untaken.assume(&condition.negation());
            taken.context.is_defined(candidate) && taken.vanishes(&(candidate - value))
        })
    };
    candidates.into_iter().find(fits).map(Rewrite::to)
}

/// The form that an expression takes for one sign of something in it, if that serves for every sign:
/// as it is, or with a variable that was taken to be positive as its absolute value.
pub(super) fn merge_signs(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let context = &scope.context;
    if expr.tree_size() > caps::SIGN_SPLIT_NODES
        || !(has_seams_that_may_cancel(expr) || may_fold_at_zero(expr, context))
    {
        return None;
    }
    context.budget.shrinking_ration(caps::SIGN_SPLIT_STEPS, || {
        let mut cases = scope.split(expr)?;
        let within = |case: &Condition| scope.untraced().supposing(case);
        let last = cases.pop()?;
        let form = within(&last).value(expr);
        let folded = positive_variable(&last).and_then(|name| {
            let magnitude = [(name, Expr::symbol(name).abs())];
            form.substitute(&magnitude, context.budget).ok()
        });
        let serves = |rewrite: &Rewrite| {
            let gap = expr - &rewrite.result;
            context.sampled_signs(&gap).within(Signs::ZERO)
                && context.is_defined(&rewrite.result)
                && (cases.iter()).all(|case| within(case).vanishes_by_cases(&gap, 1))
        };
        let forms = [form].into_iter().chain(folded);
        forms
            .filter_map(|form| Rewrite::to(form).if_lighter_than(expr))
            .find(serves)
    })
}

fn has_seams_that_may_cancel(expr: &Expr) -> bool {
    let is_seam = |part: &Expr| {
        let turns_on_a_sign =
            |seam: &Seam| matches!(seam, Seam::Corner(_) | Seam::Jump(_) | Seam::Ties);
        !part.is_constant()
            && (part.argument_of(Function::MOD).is_some()
                || part.seams().iter().any(turns_on_a_sign))
    };
    // A shorthand may hide a second seam, or a cut.
    if expr.as_call().is_some_and(|(f, _)| f.is_shorthand()) {
        return expr.contains(&is_seam);
    }
    if !matches!(expr.kind(), Kind::Sum(_) | Kind::Product(_)) {
        return false;
    }
    // A lone seam has nothing to cancel against, unless an angle has its cut there.
    let is_cut = |part: &Expr| part.as_call().is_some_and(|(f, _)| f.is_atan2());
    let parts = expr.subexpressions();
    match parts.iter().filter(|part| is_seam(part)).count() {
        1 => expr.contains(&is_cut),
        seams => (2..=caps::SIGN_SPLIT_SEAMS).contains(&seams),
    }
}

/// An inverse function has a kink that no node shows where its argument touches an end of its domain
/// and turns back, as an even one may at zero: acos(cos(x)).
fn may_fold_at_zero(expr: &Expr, context: &Context) -> bool {
    let vanishes_at_an_end = |(function, curve, _): &(Function, &Curve, &Expr)| {
        let ends = curve.only_zero().map(Edge::Closed);
        matches!(function.record().domain, Domain::Within(span, _) if ends.is_some_and(|end| [span.lo, span.hi].contains(&end)))
    };
    let Some((_, _, argument)) = expr.as_curve().filter(vanishes_at_an_end) else {
        return false;
    };
    let [name] = argument.variables()[..] else {
        return false;
    };
    let variable = Expr::symbol(name);
    let mirrored = argument.substitute(&[(name, -&variable)], context.budget);
    mirrored.is_ok_and(|it| context.blank().sampled_signs(&(it - argument)) == Signs::ZERO)
        && context.signs(&variable).side().is_none()
}

fn positive_variable(case: &Condition) -> Option<&str> {
    match case.logic() {
        Logic::Compare(variable, Relation::Greater, zero) if zero.is(0) => variable.as_symbol(),
        _ => None,
    }
}
