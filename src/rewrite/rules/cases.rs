//! Rules that find one formula for several cases.

use super::{Rewrite, Scope};
use crate::caps;
use crate::exact::{Signs, cost};
use crate::expr::{Condition, Expr, Function, Kind};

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
        let slope = value.argument_of(Function::Atan).map(|ratio| {
            let (below, above): (Vec<Expr>, _) = ratio
                .factors()
                .iter()
                .cloned()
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

/// The form that an expression takes for one sign of something in it, if that serves for every sign.
pub(super) fn merge_signs(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let is_seam = |part: &Expr| {
        let folds = [
            Function::Abs,
            Function::Sign,
            Function::Mod,
            Function::Min,
            Function::Max,
        ];
        !part.is_constant() && part.as_call().is_some_and(|(f, _)| folds.contains(&f))
    };
    if !matches!(expr.kind(), Kind::Sum(_) | Kind::Product(_))
        || expr.tree_size() > caps::SIGN_SPLIT_NODES
    {
        return None;
    }
    // A lone seam has nothing to cancel against, unless an angle has its cut there.
    let is_cut = |part: &Expr| part.as_call().is_some_and(|(f, _)| f.is_atan2());
    let parts = expr.subexpressions();
    let seams = parts.iter().filter(|part| is_seam(part)).count();
    if seams == 0 || seams > caps::SIGN_SPLIT_SEAMS || (seams == 1 && !expr.contains(&is_cut)) {
        return None;
    }
    let context = &scope.context;
    context.budget.shrinking_ration(caps::SIGN_SPLIT_STEPS, || {
        let mut cases = scope.split(expr)?;
        let within = |case: &Condition| scope.untraced().supposing(case);
        let rewrite = Rewrite::to(within(&cases.pop()?).value(expr)).if_lighter_than(expr)?;
        let gap = expr - &rewrite.result;
        (context.sampled_signs(&gap).within(Signs::ZERO)
            && context.is_defined(&rewrite.result)
            && cases
                .iter()
                .all(|case| within(case).vanishes_by_cases(&gap, 1)))
        .then_some(rewrite)
    })
}
