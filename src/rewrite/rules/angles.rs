//! Rules for inverse trigonometric functions: each guesses a lighter form and then proves it.

use rug::Rational;

use super::{Rewrite, Scope};
use crate::caps;
use crate::exact::{AngleSum, Context, Direction, Linear, Signs, Turns, comparison, cost};
use crate::expr::{Condition, Expr, Function};

/// A lone call of an inverse function, as the angle in radians and the factor that gives its unit.
fn lone_angle(expr: &Expr) -> Option<(Expr, Expr)> {
    expr.as_call()
        .filter(|(function, _)| function.is_angle() || function.is_atan2())?;
    let group = AngleSum::split(expr).0.pop()?;
    let (angle, coefficient) = group.terms.into_iter().next()?;
    Some((angle, group.scale.scaled(&coefficient)))
}

/// `radians` times `unit`, term by term, with `atan2pi` and `atan2d` where they fit.
fn in_unit(radians: &Expr, unit: &Expr) -> Expr {
    let term = |term: &Expr| {
        let plain = term * unit;
        let (_, bare) = term.split_coefficient();
        let Some((Function::ATAN2, [y, x])) = bare.as_call() else {
            return plain;
        };
        let variant = |call: Expr, unit_per_radian: Expr| {
            call * (term.split_coefficient().0) * (unit / unit_per_radian)
        };
        let variants = [
            variant(y.atan2pi(x), 1 / Expr::pi()),
            variant(y.atan2d(x), 180 / Expr::pi()),
        ];
        variants.into_iter().fold(plain, |best, other| {
            if cost(&other) < cost(&best) {
                other
            } else {
                best
            }
        })
    };
    Expr::sum(radians.terms().iter().map(term))
}

/// The cases of the definition in which a coordinate is zero.
pub(super) fn on_axis(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function, [y, x]) = expr.as_call().filter(|(function, _)| function.is_atan2())? else {
        return None;
    };
    let (quarters, signs) = match (scope.context.signs(y), scope.context.signs(x)) {
        (Signs::ZERO, x) => (1 - x.side()?, [Signs::ZERO, x & Signs::NON_ZERO]),
        (y, Signs::ZERO) if function == Function::ATAN2_POSITIVE => {
            (2 - y.side()?, [y & Signs::NON_ZERO, Signs::ZERO])
        }
        (y, Signs::ZERO) => (y.side()?, [y & Signs::NON_ZERO, Signs::ZERO]),
        _ => return None,
    };
    let used = Condition::all([comparison(y, signs[0]), comparison(x, signs[1])]);
    Some(Rewrite::to(Expr::pi() * quarters / 2 * lone_angle(expr)?.1).given(used))
}

/// A constant angle that is a rational multiple of π.
pub(super) fn exact_angle(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (angle, unit) = lone_angle(expr).filter(|_| expr.is_constant())?;
    let guess = Expr::pi().scaled(&scope.context.suggest_multiple_of_pi(&angle)?);
    scope
        .context
        .angles_cancel(&(angle - &guess))
        .then(|| Rewrite::to(guess * unit))
}

/// Rewrites each group of angles in a sum for which `replace` has a form in radians.
fn regrouped(
    sum: &Expr,
    replace: impl Fn(&AngleSum, &dyn Fn(&Expr) -> Expr) -> Option<Expr>,
) -> Option<Rewrite> {
    let (groups, rest) = AngleSum::split(sum);
    groups
        .iter()
        .enumerate()
        .take(caps::ANGLE_GROUPS)
        .find_map(|(place, group)| {
            let others = groups
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != place);
            let rest = Expr::sum(
                others
                    .map(|(_, other)| in_unit(&other.radians(), &other.scale))
                    .chain([rest.clone()]),
            );
            let whole = |radians: &Expr| in_unit(radians, &group.scale) + &rest;
            Rewrite::to(whole(&replace(group, &whole)?)).if_lighter_than(sum)
        })
}

/// Machin-like relations between the angles of rational points.
pub(super) fn arctangent_relation(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    expr.terms().get(1)?;
    regrouped(expr, |group, _| {
        let (rational, others) = group.partition_rational();
        rational.terms.get(1)?;
        Some(scope.context.reduce_rational_angles(&rational)? + others.radians())
    })
}

/// The half-angle formula for a point at a rational distance: atan2(4, 3) = 2·atan(1/2).
pub(super) fn rational_half_angle(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (Function::ATAN2, [y, x]) = expr.as_call()? else {
        return None;
    };
    y.as_rational().filter(|y| **y != 0).and(x.as_rational())?;
    let (length, _) = scope.context.normal_form(&y.hypot(x))?;
    length.as_rational()?;
    Some(Rewrite::to((y / (length + x)).atan() * 2))
}

/// Recognises both half-angle formulas, and any other angle whose double is lighter.
pub(super) fn half_angle(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let is_root = |part: &Expr| {
        *part.as_rational_power().1.denom() == 2 || part.argument_of(Function::HYPOT).is_some()
    };
    lone_angle(expr).filter(|_| expr.contains(&is_root))?;
    lighter_call(expr, scope, 2, |_| true)
}

/// atan2(r·sin t, r·cos t) = t, and the like, where the range of t fixes the turn.
pub(super) fn polar_angle(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    lone_angle(expr).filter(|_| has_wave(expr))?;
    lighter_call(expr, scope, 1, is_polar)
}

/// Cancels common factors, undoes multiple angles, and picks the lightest inverse function.
pub(super) fn same_direction(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (_, arguments) = expr.as_call()?;
    let bare =
        arguments.iter().all(|a| a.as_symbol().is_some()) && arguments.first() != arguments.get(1);
    let slope = arguments.len() == 1 && arguments[0].as_rational().is_some();
    (!slope && (!bare || scope.context.has_equations()))
        .then(|| lighter_call(expr, scope, 1, |d| !is_polar(d)))?
}

/// atan2(r·sin t, r·cos t) as t brought into the range, when the turn is not known.
pub(super) fn wrapped_angle(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function, _) = expr
        .as_call()
        .filter(|(function, _)| function.is_atan2() && has_wave(expr))?;
    let ((angle, unit), context) = (lone_angle(expr)?, &scope.context);
    let polar = |direction: &&Direction| {
        is_polar(direction) && direction.x.is_constant() && direction.y.is_constant()
    };
    let directions = context.suggest_directions(&angle);
    let phase = directions
        .iter()
        .filter(polar)
        .find_map(|direction| forms(direction, context).into_iter().next())?;
    let phase = match context.half_turns(&(angle - &phase))? {
        Turns::Even => phase,
        Turns::Odd => phase + Expr::pi(),
        Turns::Exactly(_) => return None,
    };
    let turn = Expr::pi() * 2;
    let wrapped = match function {
        Function::ATAN2_POSITIVE => phase.modulo(turn),
        _ => Expr::pi() - (Expr::pi() - phase).modulo(turn),
    };
    Some(Rewrite::to(wrapped * unit))
}

/// The addition formulas: several angles as one, or as none.
pub(super) fn angle_sum(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    expr.terms().get(1)?;
    let half_turns = Linear::of(expr).constant.half_turns;
    regrouped(expr, |group, whole| {
        let combine = |terms: Vec<(Expr, Rational)>| {
            let part = AngleSum {
                scale: Expr::number(1),
                terms,
            };
            let measure = part.measure();
            // Eighths of a turn in the sum can be absorbed, as in pi/4 - atan(1/2) = atan(1/3).
            let turn = Some(&half_turns).filter(|q| {
                group.scale.is(1) && (Rational::from(*q * 4u8) / &measure).is_integer()
            });
            let turn = turn.map_or(Expr::number(0), |q| Expr::pi().scaled(q));
            if part.terms.len() == 1 && turn.is(0) {
                return None;
            }
            let others = group.radians() - part.radians() - &turn;
            let others = Expr::sum(
                others
                    .terms()
                    .iter()
                    .filter(|term| !term.factors()[0].is(0))
                    .cloned(),
            );
            let embed = |angle: &Expr| angle.distributed(&measure) + &others;
            let angle = (part.radians() + turn).distributed(&measure.clone().recip());
            let found = lightest_equal(&angle, &scope.context, cost(expr), &|_| true, &|angle| {
                whole(&embed(angle))
            })?;
            Some(embed(&found))
        };
        let terms = &group.terms;
        let pairs = (0..terms.len())
            .flat_map(|i| (0..i).map(move |j| vec![terms[j].clone(), terms[i].clone()]));
        let pairs = pairs.filter(|_| (3..=caps::PAIRED_ANGLES).contains(&terms.len()));
        Some(terms.clone())
            .filter(|all| all.len() <= caps::COMBINED_ANGLES)
            .into_iter()
            .chain(pairs)
            .find_map(combine)
    })
}

fn has_wave(expr: &Expr) -> bool {
    expr.contains(&|part| {
        part.as_call()
            .is_some_and(|(function, _)| function.is_trigonometric())
    })
}

fn is_polar(direction: &Direction) -> bool {
    !direction.offset.is(0) && direction.offset.split_coefficient().1 != Expr::pi()
}

/// A lighter form of a lone call, found by looking at `times` the angle.
fn lighter_call(
    expr: &Expr,
    scope: &Scope,
    times: i32,
    wanted: impl Fn(&Direction) -> bool,
) -> Option<Rewrite> {
    let (angle, unit) = lone_angle(expr)?;
    let whole = |multiple: &Expr| in_unit(&multiple.distributed(&(1, times).into()), &unit);
    let found = lightest_equal(
        &(angle * times),
        &scope.context,
        cost(expr),
        &wanted,
        &whole,
    )?;
    Some(Rewrite::to(whole(&found)))
}

/// The form proved equal to `angle` that makes `whole` lightest, if that is lighter than `bound`.
fn lightest_equal(
    angle: &Expr,
    context: &Context,
    mut bound: u64,
    wanted: &dyn Fn(&Direction) -> bool,
    whole: &dyn Fn(&Expr) -> Expr,
) -> Option<Expr> {
    context
        .budget
        .shrinking_ration(caps::LIGHTER_ANGLE_STEPS, || {
            let directions = context.suggest_directions(angle);
            let mut candidates: Vec<Expr> = directions
                .iter()
                .filter(|d| wanted(d))
                .flat_map(|d| forms(d, context))
                .collect();
            let positive_range =
                angle.contains(&|part| part.argument_of(Function::ATAN2_POSITIVE).is_some());
            candidates.extend(
                directions
                    .first()
                    .filter(|_| positive_range)
                    .map(|d| d.y.atan2_positive(&d.x)),
            );
            // Whole half turns are settled by the proof, and may cancel those already in the sum.
            let least_cost = |form: &Expr| {
                let whole = whole(form);
                cost(&Expr::sum(
                    whole
                        .terms()
                        .iter()
                        .filter(|term| term.split_coefficient().1 != Expr::pi())
                        .cloned(),
                ))
            };
            let mut candidates: Vec<(u64, Expr)> = candidates
                .into_iter()
                .map(|form| (least_cost(&form), form))
                .collect();
            candidates.sort_by_key(|(least, _)| *least);
            let mut best = None;
            for (least, form) in candidates {
                if least >= bound {
                    break;
                } else if context.is_defined(&form)
                    && let Some(Turns::Exactly(count)) = context.half_turns(&(angle - &form))
                {
                    let equal =
                        form + Expr::sum(count.terms().iter().map(|term| term * Expr::pi()));
                    let weight = cost(&whole(&equal));
                    if weight < bound {
                        (bound, best) = (weight, Some(equal));
                    }
                }
            }
            best
        })
}

/// Ways to write a direction's angle, each right only modulo π and only where it is defined.
fn forms(direction: &Direction, context: &Context) -> Vec<Expr> {
    let Direction {
        offset,
        times,
        x,
        y,
    } = direction;
    let (quarter, opposite) = (Expr::pi() / 2, |e: &Expr| e.negated());
    let atan = |ratio: Expr| {
        if ratio.has_minus_sign() {
            -(-ratio).atan()
        } else {
            ratio.atan()
        }
    };
    let special = match (x.is(0), y.is(0)) {
        (true, _) => Some(Rational::from((1, 2))),
        (_, true) => Some(Rational::new()),
        _ if x.is_constant() && y.is_constant() => context.suggest_multiple_of_pi(&(y / x).atan()),
        _ => None,
    };
    let mut angles = match &special {
        Some(half_turns) => vec![Expr::pi().scaled(half_turns)],
        None => vec![
            atan(y / x),
            y.atan2(x),
            opposite(y).atan2(opposite(x)),
            -opposite(y).atan2(x),
            -y.atan2(opposite(x)),
            &quarter - atan(x / y),
            &quarter - x.atan2(y),
            &quarter + x.atan2(opposite(y)),
        ],
    };
    let has_root = |side: &Expr| side.contains(&|part| *part.as_rational_power().1.denom() == 2);
    if special.is_none()
        && (has_root(x) || has_root(y))
        && let Some((length, _)) = context.normal_form(&x.hypot(y))
    {
        let ratio = |side: &Expr| {
            if side.has_minus_sign() {
                -side / &length
            } else {
                side / &length
            }
        };
        let (sine, cosine) = (ratio(y), ratio(x));
        let inverses = [
            sine.asin(),
            cosine.acos(),
            &quarter - cosine.asin(),
            &quarter - sine.acos(),
        ];
        angles.extend(
            inverses
                .into_iter()
                .flat_map(|angle| [angle.negated(), angle])
                .rev(),
        );
    }
    angles
        .into_iter()
        .map(|angle| offset + angle.distributed(&(*times).into()))
        .collect()
}
