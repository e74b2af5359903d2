//! Rules that follow from a sign, an order or a range.

use rug::float::Round;

use super::{Rewrite, Scope};
use crate::caps;
use crate::exact::{Signs, comparison};
use crate::expr::{Condition, Expr, Function, Logic, Parity, Relation};

/// An expression for which the facts leave one value.
pub(super) fn assumed_value(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let context = &scope.context;
    let solved = context
        .solution(expr)
        .and_then(|value| context.resolved(value))
        .filter(Expr::is_constant);
    let value = solved.or_else(|| context.fixed_value(expr))?;
    Some(Rewrite::to(value.clone()).given(Condition::compare(expr.clone(), Relation::Equal, value)))
}

/// `abs` and `sign` of something whose sign is known.
pub(super) fn known_sign(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function @ (Function::ABS | Function::SIGN), [u]) = expr.as_call()? else {
        return None;
    };
    let signs = scope.context.signs(u);
    let result = match function {
        _ if signs == Signs::ZERO => Expr::number(0),
        Function::ABS => u.distributed(&signs.side()?.into()),
        _ => Expr::number(signs.strict_side()?),
    };
    Some(Rewrite::to(result).given(comparison(u, signs)))
}

/// Drops an argument of `min` or `max` that another always beats.
pub(super) fn known_order(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function @ (Function::MIN | Function::MAX), arguments) = expr.as_call()? else {
        return None;
    };
    let beats = if function == Function::MAX {
        Relation::GreaterEqual
    } else {
        Relation::LessEqual
    };
    let (mut kept, mut used): (Vec<&Expr>, _) = (Vec::new(), Vec::new());
    let mut is_beaten = |loser: &Expr, winner: &Expr| {
        let beaten = scope.context.signs(&(winner - loser)).within(beats.into());
        used.extend(beaten.then(|| Condition::compare(winner.clone(), beats, loser.clone())));
        beaten
    };
    for argument in arguments {
        // Only the latest few are compared, so that a long list costs linear time.
        let mut recent = kept.split_off(kept.len().saturating_sub(caps::COMPARED_EXTREMA));
        if !recent.iter().any(|other| is_beaten(argument, other)) {
            recent.retain(|other| !is_beaten(other, argument));
            recent.push(argument);
        }
        kept.extend(recent);
    }
    let result = match kept[..] {
        [only] => only.clone(),
        _ => Expr::call(function, kept.into_iter().cloned().collect()),
    };
    Some(Rewrite::to(result).given(Condition::all(used)))
}

/// `floor`, `ceil` and `mod` of something that stays between two neighbouring integers.
pub(super) fn known_floor(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function, arguments) = expr.as_call()?;
    let u = &arguments[0];
    let quotient = match function {
        Function::FLOOR => u.clone(),
        Function::CEIL => u.negated(),
        Function::MOD => u / &arguments[1],
        _ => return None,
    };
    let context = &scope.context;
    let guesses = match quotient.is_constant() {
        true => {
            let bits = context
                .enclosure(&quotient, 0)
                .and_then(|glance| crate::kernel::exponent(&glance.hi))
                .unwrap_or(0);
            let close = context.enclosure(
                &quotient,
                u16::try_from(bits.max(0))
                    .ok()
                    .map(|bits| u32::from(bits) + 64)?,
            )?;
            let moderate = |end: &rug::Float| {
                crate::kernel::exponent(end).is_none_or(|bits| bits <= i64::from(u16::MAX))
            };
            [close.lo, close.hi].map(|end| Some(end).filter(moderate)?.floor().to_integer())
        }
        false => {
            let range = context.range(&quotient);
            let middle = range.lo.is_some() && range.hi.is_some();
            [
                middle.then(|| {
                    range
                        .middle()
                        .rounded(Round::Down)
                        .floor()
                        .into_numer_denom()
                        .0
                }),
                Some(0.into()),
            ]
        }
    };
    let whole = guesses
        .into_iter()
        .flatten()
        .map(Expr::from)
        .find(|whole| {
            context
                .signs(&(&quotient - whole))
                .within(Signs::NON_NEGATIVE)
                && context
                    .signs(&(&quotient - whole - 1))
                    .within(Signs::NEGATIVE)
        })?;
    let bounds = [
        Condition::compare(whole.clone(), Relation::LessEqual, quotient.clone()),
        Condition::compare(quotient, Relation::Less, &whole + 1),
    ];
    let result = match function {
        Function::FLOOR => whole,
        Function::CEIL => -whole,
        _ => u - &arguments[1] * whole,
    };
    Some(Rewrite::to(result).given(Condition::all(bounds)))
}

/// Takes a minus sign out of an odd or even function, and out of `atan2` away from the cut.
pub(super) fn symmetry(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function, arguments) = expr.as_call()?;
    let u = Some(&arguments[0])
        .filter(|u| u.terms().iter().all(Expr::has_minus_sign))?
        .negated();
    match (function, function.parity()) {
        (_, Parity::Even) => Some(Rewrite::to(function.of(&u))),
        (_, Parity::Odd) => Some(Rewrite::to(-function.of(&u))),
        (Function::ATAN2 | Function::ATAN2_PI | Function::ATAN2_DEGREES, _) => {
            let x = &arguments[1];
            let reasons = [Relation::NotEqual.zero(&u), Relation::GreaterEqual.zero(x)];
            let off_cut = reasons
                .iter()
                .cloned()
                .chain([Condition::any(reasons.clone())])
                .find(|c| scope.context.holds(c))?;
            Some(Rewrite::to(-function.of_pair(&u, x)).given(off_cut))
        }
        _ => None,
    }
}

/// The sign of something simpler with the same sign: sign(atan(u)) = sign(u).
pub(super) fn same_sign(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let u = expr
        .argument_of(Function::SIGN)
        .filter(|u| u.as_symbol().is_none())?;
    let [above, below] =
        [Signs::POSITIVE, Signs::NEGATIVE].map(|side| scope.context.restate(u, side));
    let (Logic::Compare(a, relation, b), Logic::Compare(c, mirrored, d)) =
        (above.logic(), below.logic())
    else {
        return None;
    };
    let side = Signs::from(*relation)
        .strict_side()
        .filter(|_| (a, b, relation.mirrored()) == (c, d, *mirrored))?;
    Rewrite::to((a - b).sign() * side).if_lighter_than(expr)
}
