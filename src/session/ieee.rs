//! `atan2_ieee`: C's atan2 on literals, kept apart from expressions.

use super::command::Choice;
use super::scope::Evaluator;
use super::{Error, Misuse};
use crate::expr::Expr;
use crate::number::{Format, Number};
use crate::reference::{Mode, Reference, Target};
use crate::syntax::{Scope, Tree};

pub(super) enum Angle {
    Real(Expr),
    /// A value of a format, or one that only IEEE mode has; and its real value unless NaN or −0.
    Float(Number, Option<Expr>),
}

pub(super) fn atan2(scope: &mut Evaluator, arguments: &[Tree]) -> Result<Angle, Error> {
    let (y, x) = (literal(&arguments[0])?, literal(&arguments[1])?);
    let format = arguments.get(2).map(Format::read).transpose()?;
    if format.is_none() && is_ordinary(scope, &arguments[0])? && is_ordinary(scope, &arguments[1])?
    {
        let angle = scope
            .value(&arguments[0])?
            .atan2(scope.value(&arguments[1])?);
        return Ok(Angle::Real(angle));
    }
    // With a zero or an infinity the angle is a multiple of π/4, which three digits identify.
    let mut reference = Reference::new(format.map_or(Target::Digits(3), Target::Format));
    reference.mode = Mode::Ieee;
    let refused = |_| Misuse::NotALiteral.at(arguments[0].span.to(arguments[1].span));
    let float = reference.evaluate(&y, &x).map_err(refused)?.value;
    let text = float.to_string();
    let real = text
        .parse::<Expr>()
        .ok()
        .filter(|real| !(real.is(0) && text.starts_with('-')));
    if format.is_some() || real.is_none() {
        return Ok(Angle::Float(float, real));
    }
    let eighths = (float.to_f64() / std::f64::consts::FRAC_PI_4).round() as i32;
    Ok(Angle::Real(eighths * Expr::pi() / 4))
}

fn literal(tree: &Tree) -> Result<Number, Error> {
    let number = tree.as_literal().and_then(|text| text.parse().ok());
    number.ok_or_else(|| Misuse::NotALiteral.at(tree.span))
}

/// Whether a literal is finite and not zero.
fn is_ordinary(scope: &mut Evaluator, literal: &Tree) -> Result<bool, Error> {
    let named = literal.descendants().any(|part| part.as_name().is_some());
    Ok(!named && !scope.value(literal)?.is(0))
}
