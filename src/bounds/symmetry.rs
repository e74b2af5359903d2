//! Problems that do not change when the variables are scaled or shifted together.
//!
//! For λ > 0, let each variable be multiplied by λ, have ln λ added, or stay. If that leaves an
//! expression and its domain as they were, one variable that moves may be given a fixed value: an
//! approximation of `atan2` on the whole plane is a problem in one variable.

use rug::Rational;
use rustc_hash::FxHashMap;

use crate::caps;
use crate::expr::{Condition, Expr, Function, Kind, deep};

/// What the change does to a value.
#[derive(Clone, PartialEq)]
enum Response {
    /// It is multiplied by this power of λ, which may be 0.
    Scaled(Rational),
    /// It has this multiple of ln λ added, which is not 0.
    Shifted(Rational),
    /// It is the number 0, which every scaling keeps.
    Zero,
}

use Response::{Scaled, Shifted, Zero};

fn shifted(by: Rational) -> Response {
    if by == 0 { Scaled(by) } else { Shifted(by) }
}

impl Response {
    fn as_degree(&self) -> Option<Rational> {
        match self {
            Scaled(degree) => Some(degree.clone()),
            Shifted(_) => None,
            Zero => Some(Rational::new()),
        }
    }

    fn as_shift(&self) -> Option<Rational> {
        match self {
            Shifted(shift) => Some(shift.clone()),
            _ => self.as_degree().filter(|degree| *degree == 0),
        }
    }

    fn is_unchanged(&self) -> bool {
        self.as_shift().is_some_and(|shift| shift == 0)
    }
}

/// The response that all of these have.
fn common(responses: &[Response]) -> Option<Response> {
    let first = responses.iter().find(|it| **it != Zero).unwrap_or(&Zero);
    let fits = |it: &Response| it == first || (*it == Zero && matches!(first, Scaled(_)));
    responses.iter().all(fits).then(|| first.clone())
}

/// The response of each part, the variables' being given.
struct Change(FxHashMap<Expr, Option<Response>>);

impl Change {
    /// `None` unless the domain stays as it is too.
    fn of(&mut self, expr: &Expr) -> Option<Response> {
        if expr.is_constant() {
            return Some(if expr.is(0) {
                Zero
            } else {
                Scaled(Rational::new())
            });
        } else if let Some(known) = self.0.get(expr) {
            return known.clone();
        }
        let response = deep(|| self.by_structure(expr));
        self.0.insert(expr.clone(), response.clone());
        response
    }

    fn all<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>) -> Option<Vec<Response>> {
        parts.into_iter().map(|part| self.of(part)).collect()
    }

    /// Both sides scale or shift alike, or their difference scales.
    fn keeps(&mut self, condition: &Condition) -> bool {
        let mut kept = true;
        condition.for_each_comparison(&mut |left, _, right| {
            kept &= self
                .all([left, right])
                .is_some_and(|sides| common(&sides).is_some())
                || (left.is_total()
                    && right.is_total()
                    && self
                        .of(&(left - right))
                        .is_some_and(|gap| gap.as_degree().is_some()));
        });
        kept
    }

    fn by_structure(&mut self, expr: &Expr) -> Option<Response> {
        match expr.kind() {
            Kind::Sum(terms) => {
                let terms = self.all(terms)?;
                let shifts: Option<Rational> = terms.iter().map(Response::as_shift).sum();
                shifts
                    .map(shifted)
                    .or_else(|| common(&terms).filter(|it| matches!(it, Scaled(_))))
            }
            Kind::Product(factors) => {
                match (expr.split_coefficient(), self.all(factors)?.as_slice()) {
                    ((scale, _), [_, Shifted(shift)]) if factors[0].as_rational().is_some() => {
                        Some(shifted(scale * shift))
                    }
                    (_, factors) => factors
                        .iter()
                        .map(Response::as_degree)
                        .sum::<Option<_>>()
                        .map(Scaled),
                }
            }
            Kind::Power(base, exponent) => match (self.of(base)?, self.of(exponent)?) {
                (_, shift) if matches!(base.kind(), Kind::E) => shift.as_shift().map(Scaled),
                // Not `Zero` even for that base, since 0^0 is 1.
                (base, exponent) if base.is_unchanged() && exponent.is_unchanged() => {
                    Some(Scaled(Rational::new()))
                }
                (base, _) => Some(Scaled(base.as_degree()? * exponent.as_rational()?)),
            },
            Kind::Call(function, arguments) => {
                let arguments = self.all(arguments)?;
                let degree = || common(&arguments)?.as_degree();
                match *function {
                    _ if arguments.iter().all(Response::is_unchanged) => {
                        Some(Scaled(Rational::new()))
                    }
                    Function::MIN | Function::MAX => common(&arguments),
                    Function::ABS | Function::HYPOT | Function::MOD => degree().map(Scaled),
                    Function::LN => degree().map(shifted),
                    _ if function.is_atan2() || *function == Function::SIGN => {
                        degree().map(|_| Scaled(Rational::new()))
                    }
                    _ => None,
                }
            }
            Kind::Where(value, condition) => self.keeps(condition).then(|| self.of(value))?,
            Kind::Piecewise(branches) => {
                branches
                    .iter()
                    .all(|(_, condition)| self.keeps(condition))
                    .then_some(())?;
                common(&self.all(branches.iter().map(|(value, _)| value))?)
            }
            _ => None,
        }
    }
}

/// A variable, and values of it at which `expr` already takes every value that it takes at all.
pub(super) fn representatives(expr: &Expr) -> Option<(String, Vec<Expr>)> {
    let variables =
        Some(expr.variables()).filter(|all| (2..=caps::SYMMETRY_VARIABLES).contains(&all.len()))?;
    let motions = [Scaled(1.into()), Shifted(1.into()), Scaled(0.into())];
    (0..3usize.pow(variables.len() as u32) - 1).find_map(|code| {
        let motion = |place: usize| &motions[code / 3usize.pow(place as u32) % 3];
        let given = variables
            .iter()
            .enumerate()
            .map(|(place, name)| (Expr::symbol(name), Some(motion(place).clone())));
        Change(given.collect())
            .of(expr)
            .filter(Response::is_unchanged)?;
        let place = (0..variables.len()).find(|place| !motion(*place).is_unchanged())?;
        let values = if matches!(motion(place), Shifted(_)) {
            vec![0]
        } else {
            vec![1, -1, 0]
        };
        Some((
            variables[place].to_owned(),
            values.into_iter().map(Expr::from).collect(),
        ))
    })
}
