//! The other functions of the language: by their MPFR routines, and as formulas where those do not
//! serve.

use rug::float::{Round, Special};
use rug::{Float, Integer};

use super::formula::Formula;
use crate::expr::{Expr, Function, Routine};
use crate::number::{Class, Excerpt, Ratio, Rounding, Truncation, WideRange, exponent, scale_for};
use crate::reference::error::{Cause, Error};
use crate::reference::exact::{Beyond, Depth, Exact, ExactValues, finite_float};
use crate::reference::{Number, Reference, Target};
use crate::syntax::closest;

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    Function::names()
}

/// The function with this name, and its number of inputs: `count`, or the fewest if that is 0.
pub(super) fn find(name: &str, count: usize) -> Result<(Function, usize), Error> {
    let called = Function::called(name);
    let unknown = || Cause::NoSuchFunction(Excerpt::of(name), closest(name, names()));
    let first = called.first().ok_or_else(unknown)?;
    let count = if count == 0 {
        *first.arity().start()
    } else {
        count
    };
    let function = called
        .iter()
        .copied()
        .find(|function| function.arity().contains(&count));
    Ok((function.ok_or(Cause::Arity(first.name(), count))?, count))
}

pub(super) struct Builtin {
    function: Function,
    /// The call as a function of real numbers.
    formula: Formula,
}

impl Builtin {
    pub(super) fn new(function: Function, inputs: &[&str]) -> Result<Self, Error> {
        let call = Expr::call(
            function,
            inputs.iter().map(|name| Expr::symbol(name)).collect(),
        );
        let formula = Formula::new(&call, inputs)?;
        Ok(Self { function, formula })
    }

    /// The routine's value rounded toward zero, and whether that is inexact. Arguments past those
    /// that it takes are folded in one by one.
    fn run(&self, floats: &[Float], bits: u64) -> (Float, bool) {
        self.run_toward(floats, bits, Round::Zero)
    }

    fn run_toward(&self, floats: &[Float], bits: u64, round: Round) -> (Float, bool) {
        let rounder = self.function.record().routine.rounder();
        let (first, rest) = floats.split_at(*self.function.arity().start());
        let mut value = Float::new_64(bits);
        let mut side = rounder(&mut value, &first.iter().collect::<Vec<_>>(), round);
        for next in rest {
            let so_far = value.clone();
            side = side.then(rounder(&mut value, &[&so_far, next], round));
        }
        (value, side.is_ne())
    }

    /// A zero that the routine gives exactly. Terms that cancel give −0 when rounding downward.
    fn zero(&self, floats: &[Float], rounding: Rounding) -> Exact<Integer> {
        let round = if rounding == Rounding::Downward {
            Round::Down
        } else {
            Round::Zero
        };
        let (value, _) = self.run_toward(floats, 1, round);
        Exact::Zero {
            negative: value.is_sign_negative(),
        }
    }

    /// Whether one call of the routine is correctly rounded at these floats.
    fn is_direct(&self, floats: &[Float]) -> bool {
        let is_rounded = matches!(self.function.record().routine, Routine::Rounded(_));
        floats.len() == *self.function.arity().start()
            && (is_rounded || !floats.iter().all(Float::is_normal))
    }

    /// The value from the routine, unless it is too near a decimal boundary to tell.
    fn direct(
        &self,
        floats: &[Float],
        depth: Depth,
        reference: &Reference,
    ) -> Option<Exact<Integer>> {
        let bits = match depth {
            Depth::Bits(bits) => bits,
            Depth::Digits(digits) => Target::Digits(digits).bits() + 96,
        };
        let (value, inexact) = self.run(floats, bits);
        let negative = value.is_sign_negative();
        Some(match (special(&value), depth) {
            (Some(Exact::Zero { .. }), _) if inexact => {
                Exact::beyond(negative, Beyond::Tiny, depth, reference)
            }
            (Some(Exact::Zero { .. }), _) => self.zero(floats, reference.rounding),
            (Some(special), _) => special,
            _ if inexact && is_largest(&value) => {
                Exact::beyond(negative, Beyond::Huge, depth, reference)
            }
            (None, Depth::Bits(_)) => Exact::cut(value, inexact),
            (None, Depth::Digits(digits)) => match Exact::cut(value, inexact) {
                Exact::Nonzero { first, .. } => Exact::Nonzero {
                    negative,
                    first: in_decimal(first, digits)?,
                },
                other => other,
            },
        })
    }

    /// The function of real numbers.
    fn real(
        &self,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, Error> {
        // Annex F gives pow(0, 0) a value whatever the language does.
        let is_plain =
            |floats: &Vec<Float>| floats.len() == 1 || floats.iter().all(Float::is_normal);
        let unsigned =
            |input| as_float(input).map(|float| if float.is_zero() { float.abs() } else { float });
        let floats: Option<Vec<_>> = inputs.iter().map(unsigned).collect();
        let floats = floats.filter(|floats| is_plain(floats) && self.is_direct(floats));
        match floats.and_then(|floats| self.direct(&floats, depth, reference)) {
            Some(Exact::Nan | Exact::Infinite { .. }) => Ok(Exact::Undefined),
            Some(Exact::Zero { .. }) => Ok(Exact::Zero { negative: false }),
            Some(exact) => Ok(exact),
            None => self.formula.leading(inputs, depth, reference),
        }
    }

    /// The function of Annex F.
    fn ieee(
        &self,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, Error> {
        if self.is_arithmetic()
            && inputs
                .iter()
                .any(|input| input.class() == Class::SignalingNan)
        {
            return Ok(Exact::Nan);
        }
        let floats: Option<Vec<_>> = inputs.iter().map(as_float).collect();
        let floats = floats.filter(|floats| self.is_direct(floats));
        if let Some(exact) = floats.and_then(|floats| self.direct(&floats, depth, reference)) {
            return Ok(exact);
        }
        // The routine cannot give the value, but on stand-ins it still shows the special cases.
        let stand_ins = stand_ins(inputs);
        let nearby = || {
            self.run(
                &stand_ins,
                stand_ins.iter().map(Float::prec_64).max().unwrap_or(1),
            )
        };
        if !stand_ins.iter().all(Float::is_normal)
            && let (value, false) = nearby()
            && let Some(exact) =
                special(&value).or_else(|| copied(&value, &stand_ins, inputs, depth))
        {
            return Ok(if value.is_zero() {
                self.zero(&stand_ins, reference.rounding)
            } else {
                exact
            });
        }
        Ok(match self.formula.leading(inputs, depth, reference)? {
            Exact::Undefined if !stand_ins.iter().all(Float::is_finite) => Exact::Undecided,
            Exact::Undefined => match special(&nearby().0) {
                Some(pole @ Exact::Infinite { .. }) => pole,
                _ => Exact::Nan,
            },
            // Stand-ins need not cancel as the inputs do, but a remainder has its dividend's sign.
            Exact::Zero { .. } => match self.function.name() {
                "fmod" | "remainder" => Exact::Zero {
                    negative: inputs[0].is_negative(),
                },
                "mod" => Exact::Zero {
                    negative: inputs[1].is_negative(),
                },
                "fma" => Exact::Zero {
                    negative: reference.rounding == Rounding::Downward,
                },
                _ => Exact::Zero {
                    negative: matches!(special(&nearby().0), Some(Exact::Zero { negative: true })),
                },
            },
            exact => exact,
        })
    }
}

impl ExactValues for Builtin {
    fn leading(
        &self,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, Error> {
        if inputs.iter().any(|input| input.class() == Class::Undefined) {
            return Ok(Exact::Undefined);
        }
        // Reducing an angle takes as many bits of π as the angle has before its point.
        let (limit, past_limit) = reference.bit_limit();
        let is_vast = |ratio: Ratio<Integer>| ratio.leading(1).exponent > i128::from(limit);
        if self
            .function
            .curve()
            .is_some_and(|curve| curve.period.is_some())
            && inputs[0].storage().is_none()
            && inputs[0].ratio().is_some_and(is_vast)
        {
            return Err(past_limit.into());
        }
        let _range = WideRange::enter();
        match reference.is_ieee() {
            true => self.ieee(inputs, depth, reference),
            false => self.real(inputs, depth, reference),
        }
    }

    /// IEEE 754 has these two only move a sign bit.
    fn is_arithmetic(&self) -> bool {
        ![Function::ABS, const { Function::named("copysign") }].contains(&self.function)
    }
}

/// A number as a float, if it is written as one.
fn as_float(number: &Number) -> Option<Float> {
    let special = match number.class() {
        Class::Zero | Class::Finite => return finite_float(number),
        Class::Infinite => Special::Infinity,
        _ => Special::Nan,
    };
    let mut float = Float::with_val(1, special);
    if float.is_sign_negative() != number.is_negative() {
        float = -float;
    }
    Some(float)
}

/// Floats for the inputs, rounded to odd where they must be. Two quotients of n digits differ by
/// more than 10^−2n of themselves, so at 8n bits these compare with each other and with short
/// numbers such as 1 as the inputs do.
fn stand_ins(inputs: &[Number]) -> Vec<Float> {
    let longest = inputs
        .iter()
        .map(Number::literal_length)
        .max()
        .unwrap_or_default();
    let bits = 8 * longest as u64 + 256;
    let stand_in = |input: &Number| {
        let Some(ratio) = input.ratio::<Integer>() else {
            return as_float(input);
        };
        let first = ratio.leading(bits);
        let odd =
            Ratio::dyadic(first.floor | u32::from(first.inexact), first.exponent).to_float()?;
        Some(if input.is_negative() { -odd } else { odd })
    };
    inputs.iter().flat_map(stand_in).collect()
}

/// A zero, an infinity or NaN as an exact value.
fn special(value: &Float) -> Option<Exact<Integer>> {
    let negative = value.is_sign_negative();
    match value {
        _ if value.is_nan() => Some(Exact::Nan),
        _ if value.is_infinite() => Some(Exact::Infinite { negative }),
        _ => value.is_zero().then_some(Exact::Zero { negative }),
    }
}

/// Whether this is what MPFR rounds an overflow toward zero to.
fn is_largest(value: &Float) -> bool {
    exponent(value).is_some_and(|size| size > 1 << 29) && {
        let mut next = value.clone().abs();
        next.next_up();
        next.is_infinite()
    }
}

/// The true value where a special input makes the routine return ±1, or ± another input, as
/// pow(x, 0) and fmod(x, ∞) do.
fn copied(
    value: &Float,
    stand_ins: &[Float],
    inputs: &[Number],
    depth: Depth,
) -> Option<Exact<Integer>> {
    let ratio = match stand_ins
        .iter()
        .position(|other| *other.as_abs() == *value.as_abs())
    {
        Some(index) => inputs[index].ratio()?,
        None => (*value.as_abs() == 1).then(|| Ratio::dyadic(1.into(), 0))?,
    };
    let first = match depth {
        Depth::Bits(bits) => ratio.leading(bits),
        Depth::Digits(digits) => {
            let tens = scale_for(digits, ratio.leading(1).exponent as i64);
            decimal_floor(ratio, tens)
        }
    };
    Some(Exact::Nonzero {
        negative: value.is_sign_negative(),
        first,
    })
}

/// The whole part of `ratio`·10^`tens`, which is at least 1.
fn decimal_floor(ratio: Ratio<Integer>, tens: i64) -> Truncation<Integer> {
    let scaled = ratio.scaled(tens.into(), tens.into());
    let whole = scaled.leading(scaled.leading(1).exponent as u64 + 1);
    Truncation {
        exponent: (-tens).into(),
        ..whole
    }
}

/// The decimal digits of a binary truncation, if every value that it may stand for has the same.
/// An inexact one lies strictly between its floor and the next integer.
fn in_decimal(first: Truncation<Integer>, digits: u32) -> Option<Truncation<Integer>> {
    let tens = scale_for(digits, first.top() as i64);
    let end = |floor| decimal_floor(Ratio::dyadic(floor, first.exponent), tens);
    let low = end(first.floor.clone());
    if !first.inexact {
        return Some(low);
    }
    let high = end(first.floor + 1_u32);
    (high.floor - u32::from(!high.inexact) == low.floor).then_some(Truncation {
        inexact: true,
        ..low
    })
}
