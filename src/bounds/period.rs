//! Narrowing a line to one period.

use rug::Rational;

use crate::exact::{End, Linear, Range, Scalar, common_measure};
use crate::expr::{Expr, Mark};

/// A part of `range` on which `expr` takes all the values that it takes on the whole.
pub(super) fn one_period(expr: &Expr, variable: &str, range: Range) -> Range {
    let Some(period) = period(expr, &Expr::symbol(variable)) else {
        return range;
    };
    let half = period.scaled(&(1, 2).into());
    match (range.lo.clone(), range.hi.clone()) {
        (Some(lo), Some(hi)) if &hi.at - &lo.at <= period => range,
        (Some(lo), _) => Range::new(Some(lo.clone()), End::closed(&lo.at + &period)),
        (None, Some(hi)) => Range::new(End::closed(&hi.at - &period), Some(hi)),
        (None, None) => Range::closed(-&half, half),
    }
}

/// A period, if the variable occurs only as k·x + c inside periodic functions, with every k a
/// fraction, or every k a fraction of π.
fn period(expr: &Expr, variable: &Expr) -> Option<Scalar> {
    let (mut pending, mut seen) = (vec![expr], rustc_hash::FxHashSet::default());
    // Periods in a unit of x: half turns if k is a fraction, and plain numbers if it is one of π.
    let (mut rates, mut in_half_turns) = (Vec::<Rational>::new(), None);
    while let Some(part) = pending.pop() {
        if part == variable {
            return None;
        } else if part.is_constant() || !seen.insert(part) {
            continue;
        }
        let wave = part.as_curve().and_then(|(_, curve, argument)| {
            let Mark::PiTimes(p, q) = curve.period? else {
                return None;
            };
            // Terms that cancel leave no trace in the linear form, but their domains remain.
            (argument.domain().sides().into_iter())
                .all(Expr::is_constant)
                .then_some(())?;
            let mut form = Linear::of(argument).terms;
            form.retain(|(term, _)| !term.is_constant());
            let [(term, rate)] = &form[..] else {
                return None;
            };
            let is_plain = term == variable;
            (is_plain || *term == Expr::pi() * variable)
                .then(|| (rate / Rational::from((p, q)), is_plain))
        });
        match wave {
            Some((rate, is_plain)) if *in_half_turns.get_or_insert(is_plain) == is_plain => {
                rates.push(rate)
            }
            Some(_) => return None,
            None => part.kind().for_each_child(&mut |child| pending.push(child)),
        }
    }
    let length = Some(common_measure(&rates))
        .filter(|measure| *measure != 0)?
        .recip();
    Some(if in_half_turns? {
        Scalar::pi_times(length)
    } else {
        Scalar::new(length)
    })
}
