//! Splitting a condition until it is a conjunction of smooth comparisons.

use crate::expr::{Budget, Condition, Expr, Function, Kind, Logic, Relation};

/// Cases that together hold exactly where the condition does, unless it is such a conjunction.
pub(super) fn cases(condition: &Condition, budget: &Budget) -> Option<Vec<Condition>> {
    let parts = Vec::from_iter(condition.conjuncts().iter().flat_map(without_outer_abs));
    if let Some((place, choices)) = parts
        .iter()
        .enumerate()
        .find_map(|(place, part)| Some((place, choices(part)?)))
    {
        let with =
            |choice| Condition::all([&parts[..place], &[choice], &parts[place + 1..]].concat());
        return Some(choices.into_iter().map(with).collect());
    }
    let whole = Condition::all(parts);
    // Outside any branch, a side is defined only where the corner's operands are.
    let has_branches = |side: &&Expr| {
        side.contains(&|it| matches!(it.kind(), Kind::Where(..) | Kind::Piecewise(_)))
    };
    let plain_sides = whole.sides().into_iter().filter(|side| !has_branches(side));
    let corner = plain_sides
        .flat_map(Expr::subexpressions)
        .filter(|part| !part.is_constant())
        .filter_map(|part| {
            let (gap, forms) = match part.as_call()? {
                (Function::ABS, [u]) => (u.clone(), [u.clone(), u.negated()]),
                (Function::MAX, [a, b]) => (a - b, [a.clone(), b.clone()]),
                (Function::MIN, [a, b]) => (a - b, [b.clone(), a.clone()]),
                _ => return None,
            };
            Some((part, gap, forms))
        })
        // The plainest corner is the likeliest to bound a variable in each case.
        .min_by_key(|(part, ..)| part.tree_size());
    let Some((corner, gap, forms)) = corner else {
        return (whole != *condition).then(|| vec![whole]);
    };
    let case = |(relation, form): (Relation, Expr)| {
        let mut replace = |old: &Expr, new| if old == corner { form.clone() } else { new };
        let mut smooth = |side: &Expr| {
            side.transform(budget, &mut replace)
                .unwrap_or_else(|_| side.clone())
        };
        Condition::all([relation.zero(&gap), whole.map_sides(&mut smooth)])
    };
    Some(
        [Relation::GreaterEqual, Relation::Less]
            .into_iter()
            .zip(forms)
            .map(case)
            .collect(),
    )
}

/// |u| < w as two comparisons, which needs no cases.
fn without_outer_abs(part: &Condition) -> Vec<Condition> {
    let both = |small: &Expr, relation: Relation, large: &Expr| {
        let u = small
            .argument_of(Function::ABS)
            .filter(|_| matches!(relation, Relation::Less | Relation::LessEqual))?;
        Some(
            [u.clone(), u.negated()]
                .map(|it| Condition::compare(it, relation, large.clone()))
                .into(),
        )
    };
    let found = match part.logic() {
        Logic::Compare(left, relation, right) => {
            both(left, *relation, right).or_else(|| both(right, relation.mirrored(), left))
        }
        _ => None,
    };
    found.unwrap_or_else(|| vec![part.clone()])
}

fn choices(part: &Condition) -> Option<Vec<Condition>> {
    match part.logic() {
        Logic::Any(choices) => Some(choices.clone()),
        // Only a comparison of bare variables is worth the cases: it orders them.
        Logic::Compare(left, Relation::NotEqual, right)
            if (left - right)
                .terms()
                .iter()
                .all(|it| it.split_coefficient().1.tree_size() == 1) =>
        {
            Some(
                [Relation::Less, Relation::Greater]
                    .map(|it| Condition::compare(left.clone(), it, right.clone()))
                    .into(),
            )
        }
        _ => None,
    }
}
