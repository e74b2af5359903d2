//! Whatever is computed from `undefined` is undefined, even if the formula drops the argument.

use rustc_hash::FxHashSet;

use crate::expr::{Condition, Expr, Kind, Relation};

/// `result`, restricted to where the arguments are defined unless it plainly is already.
pub(super) fn where_defined<'e>(
    arguments: impl IntoIterator<Item = &'e Expr>,
    result: Expr,
) -> Expr {
    let needed = Condition::all(arguments.into_iter().flat_map(requirements));
    if needed.is_true() {
        return result;
    }
    let met = Condition::all(requirements(&result));
    let met: FxHashSet<_> = met.conjuncts().iter().collect();
    let missing = needed.conjuncts().iter().filter(|part| !met.contains(part));
    result.only_where(Condition::all(missing.cloned()))
}

/// Conditions that all hold exactly where `expr` is defined, found in time linear in the graph.
/// [`Expr::domain`] spells out each `piecewise`, which can take exponentially longer.
fn requirements(expr: &Expr) -> Vec<Condition> {
    let (mut pending, mut seen, mut found) = (vec![expr], FxHashSet::default(), Vec::new());
    while let Some(part) = pending.pop() {
        if part.is_total() || !seen.insert(part) {
            continue;
        }
        match part.kind() {
            Kind::Piecewise(_) => {
                found.push(Condition::compare(
                    part.clone(),
                    Relation::Equal,
                    part.clone(),
                ));
                continue;
            }
            Kind::Where(value, _) => pending.push(value),
            strict => strict.for_each_child(&mut |child| pending.push(child)),
        }
        found.push(part.requirement());
    }
    found.reverse();
    found
}
