//! The formulas that undo one operation. Each gives candidates, and leaves it to the caller to say
//! for which values they are defined and are solutions.

use crate::expr::{Expr, Function};

/// Pairs of functions that undo each other, the second on the range of the first.
const INVERSES: [(Function, Function); 9] = [
    (Function::LN, Function::EXP),
    (Function::ATAN, Function::TAN),
    (Function::ASIN, Function::SIN),
    (Function::ACOS, Function::COS),
    (Function::SINH, Function::named("asinh")),
    (Function::named("asinh"), Function::SINH),
    (Function::TANH, Function::named("atanh")),
    (Function::named("atanh"), Function::TANH),
    (Function::named("acosh"), Function::COSH),
];

/// The function that undoes this one, if it is one to one.
pub(crate) fn inverse(function: Function) -> Option<Function> {
    INVERSES
        .iter()
        .find(|(known, _)| *known == function)
        .map(|(_, inverse)| *inverse)
}

/// The arguments at which the function has a value in its range: all of them, or for a periodic
/// function one from each class that differs by whole periods.
pub(crate) fn arguments(function: Function, value: &Expr) -> Option<Vec<Expr>> {
    // Any angle with the value serves, so the a of cos t = cos a does.
    let angle = |principal: fn(&Expr) -> Expr| {
        (value.argument_of(function).cloned()).unwrap_or_else(|| principal(value))
    };
    Some(match function {
        Function::SIN => vec![angle(Expr::asin), Expr::pi() - angle(Expr::asin)],
        Function::COS => either_sign(angle(Expr::acos)),
        Function::TAN => vec![angle(Expr::atan)],
        Function::ABS => either_sign(value.clone()),
        Function::COSH => either_sign(Function::named("acosh").of(value)),
        _ => vec![inverse(function)?.of(value)],
    })
}

/// The bases whose power, to an exponent other than zero, has this value.
pub(crate) fn bases(exponent: &Expr, value: &Expr) -> Vec<Expr> {
    let root = value.pow(exponent.pow(-1));
    match exponent.as_rational().is_some_and(|p| p.numer().is_even()) {
        true => either_sign(root),
        false => vec![root],
    }
}

/// The roots of a·x² + b·x + c, for a ≠ 0. `spell` gets the discriminant, and may simplify it.
pub(crate) fn quadratic(
    [c, b, a]: [&Expr; 3],
    spell: impl FnOnce(Expr) -> Expr,
) -> (Expr, [Expr; 2]) {
    let discriminant = spell(b.pow(2) - 4 * a * c);
    let roots = [1, -1].map(|side| (side * discriminant.sqrt() - b) / (2 * a));
    (discriminant, roots)
}

fn either_sign(size: Expr) -> Vec<Expr> {
    vec![size.clone(), -size]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Compiled, Rounding};

    fn digits(expr: &Expr) -> String {
        let mut compiled = Compiled::new(expr, &[]).unwrap();
        (compiled.evaluate(&[], 12, Rounding::NearestEven).unwrap()).to_string()
    }

    #[test]
    fn each_candidate_gives_the_value_back() {
        let undone = Function::all().filter_map(|function| {
            let value = Expr::number((if function == Function::COSH { 13 } else { 3 }, 7));
            Some((function, arguments(function, &value)?, value))
        });
        let mut count = 0;
        for (function, arguments, value) in undone {
            for argument in arguments {
                assert_eq!(
                    digits(&function.of(&argument)),
                    digits(&value),
                    "{argument}"
                );
                count += 1;
            }
        }
        assert!(count >= INVERSES.len() + 9);

        let printed = |roots: &[Expr]| Vec::from_iter(roots.iter().map(digits));
        let numbers = |roots: &[i32]| Vec::from_iter(roots.iter().map(|&it| digits(&it.into())));
        assert_eq!(
            printed(&bases(&Expr::number((2, 3)), &4.into())),
            numbers(&[8, -8])
        );
        assert_eq!(printed(&bases(&3.into(), &(-8).into())), numbers(&[-2]));
        let (_, roots) = quadratic([-12, 2, 2].map(Expr::number).each_ref(), |it| it);
        assert_eq!(printed(&roots), numbers(&[2, -3]));
    }
}
