//! `dms`: an angle in degrees, minutes and seconds, rounded once.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::scope::Evaluator;
use super::{Answer, Error, Misuse};
use crate::expr::{Expr, Limit, Stop};
use crate::kernel::Rounding;
use crate::syntax::{Scope, Tree};

/// The answer, and the exact angle.
pub(super) fn answer(
    scope: &mut Evaluator,
    arguments: &[Tree],
) -> Result<(Answer, Option<Expr>), Error> {
    scope.distrust_rules();
    let angle = scope.whole(&arguments[0])?;
    let places = match arguments.get(1) {
        Some(tree) => {
            let places = scope.whole(tree)?.as_integer().and_then(Integer::to_u32);
            places.ok_or_else(|| Misuse::NotPlaces.at(tree.span))?
        }
        None => 0,
    };
    Ok((rounded(scope, &angle, places)?, Some(angle)))
}

pub(super) fn rounded(scope: &mut Evaluator, angle: &Expr, places: u32) -> Result<Answer, Error> {
    let units = Expr::sum(
        angle
            .terms()
            .iter()
            .map(|term| term * (180 * 3600) / Expr::pi()),
    );
    let rough = match scope.approximate(&units, 3, Rounding::NearestEven)? {
        Answer::Digits(rough) => rough,
        other => return Ok(other),
    };
    // The count of last places is below 10^length. With that power of ten added, which is even,
    // rounding to length + 1 digits rounds the count to an integer, halves to even.
    let leading = rough.significand().abs().to_string().len() as i64 + rough.exponent();
    let length = u32::try_from(leading.max(0) + i64::from(places) + 1).ok();
    let length = length
        .filter(|it| *it < scope.meter().limits().digits)
        .ok_or(Stop::Limit(Limit::Digits))?;
    let ten_to = |n: u32| -> Integer { Integer::from(10).pow(n) };
    let is_negative = rough.significand() < 0;
    let size = units.distributed(&Rational::from(if is_negative {
        -ten_to(places)
    } else {
        ten_to(places)
    }));
    let count: Integer = match scope.approximate(
        &(size + Expr::number(ten_to(length))),
        length + 1,
        Rounding::NearestEven,
    )? {
        Answer::Digits(sum) => {
            sum.significand() * ten_to(sum.exponent().max(0) as u32) - ten_to(length)
        }
        other => return Ok(other),
    };
    let sign = if is_negative && count != 0 { "-" } else { "" };
    let (seconds, fraction) = count.div_rem(ten_to(places));
    let (minutes, seconds) = seconds.div_rem(60.into());
    let (degrees, minutes) = minutes.div_rem(60.into());
    let mut fraction = (fraction + ten_to(places)).to_string();
    fraction.replace_range(..1, if places == 0 { "" } else { "." });
    Ok(Answer::Sexagesimal(format!(
        "{sign}{degrees}°{minutes:02}'{seconds:02}{fraction}\""
    )))
}
