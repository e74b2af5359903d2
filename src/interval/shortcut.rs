//! Functions of exact rationals at thousands of bits, where a series beats MPFR at both ends of an
//! enclosed argument.

use rug::float::Round;
use rug::{Float, Rational};

use super::program::{Op, Wave};
use super::{Coordinate, Enclosure, Interval, Tape};
use crate::expr::{Budget, Definition, Expr, Function, Stop};
use crate::kernel::{Elementary, RationalCall};

/// Extra bits for a definition, whose terms may cancel as far as a short argument is near zero.
/// Only the width of the result depends on it.
const CANCELLED_BITS: u32 = RationalCall::MAX_ARGUMENT_BITS + 32;

/// A faster way to the value of one operation.
pub(super) enum Shortcut {
    Series(RationalCall),
    /// The formula that defines the function, in which every costly operation has a series.
    Definition(Tape),
}

impl Shortcut {
    /// The shortcut for `op`, which is one of `ops`, if it has one at this precision.
    pub(super) fn find(ops: &[Op], op: &Op, precision: u32) -> Option<Self> {
        let Op::Number(x) = &ops[op.operands().next()?] else {
            return None;
        };
        let function = match *op {
            Op::Exp(_) => Elementary::Exp,
            Op::Wave(_, Wave::Sine) => Elementary::Sin,
            Op::Wave(_, Wave::Cosine) => Elementary::Cos,
            Op::Pieces(_, Function::LN) => Elementary::Ln,
            Op::Pieces(_, function) => return Self::by_definition(function, x, precision),
            _ => return None,
        };
        RationalCall::new(function, x, precision).map(Self::Series)
    }

    fn by_definition(function: Function, x: &Rational, precision: u32) -> Option<Self> {
        let record = function.record();
        let Definition::Shorthand(formula) = record.definition else {
            return None;
        };
        if !RationalCall::considers(x, precision) {
            return None;
        }
        // The routine finds an exact value such as log2(8), which a formula would only enclose.
        let rough = Float::with_val(RationalCall::MAX_ARGUMENT_BITS, x);
        if record.routine.rounder()(&mut rough.clone(), &[&rough], Round::Down).is_eq() {
            return None;
        }
        let tape = Tape::new(&formula(&[Expr::number(x.clone())]), &[]);
        tape.is_all_series(precision + CANCELLED_BITS)
            .then_some(Self::Definition(tape))
    }

    /// A low estimate of the running time, in products of numbers with `precision` bits.
    pub(super) fn products(&self, precision: u32) -> f64 {
        match self {
            Self::Series(call) => 4.0 * call.cost(),
            Self::Definition(tape) => tape.products(precision),
        }
    }

    /// Encloses the value in `out`, or returns false if the operation must run after all.
    pub(super) fn enclose(self, out: &mut Interval, budget: &Budget) -> Result<bool, Stop> {
        match self {
            Self::Series(call) => {
                let Some(error) = call.round_into(&mut out.lo, Round::Down) else {
                    return Ok(false);
                };
                out.set_rounded(|_| error);
            }
            Self::Definition(mut tape) => {
                let precision = out.precision() + CANCELLED_BITS;
                let Enclosure::Value(value) = tape.enclose(precision, budget)? else {
                    return Ok(false);
                };
                value.enclose(out);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::WideRange;

    const PRECISION: u32 = 40_000;

    /// Whether the call has a shortcut. Either way, its enclosure must be narrow and hold MPFR's value.
    fn has_shortcut(name: &str, (p, q): (i64, u64)) -> bool {
        let (_range, budget) = (WideRange::enter(), Budget::default());
        let call: Expr = format!("{name}({p}/{q})").parse().unwrap();
        let mut exact = Float::new(PRECISION + 200);
        let x = Float::with_val(PRECISION + 400, Rational::from((p, q)));
        let function = Function::named(name);
        function.record().routine.rounder()(&mut exact, &[&x], Round::Nearest);
        let mut tape = Tape::new(&call, &[]);
        let Enclosure::Value(value) = tape.enclose(PRECISION, &budget).unwrap() else {
            panic!("{call} has a value");
        };
        assert!(value.lo <= exact && exact <= value.hi, "{call}");
        assert!(value.width() <= exact.abs() >> (PRECISION - 4), "{call}");
        tape.is_all_series(PRECISION)
    }

    #[test]
    fn functions_of_short_rationals_take_a_series() {
        let names = "exp ln sin cos tan sinh cosh tanh atanh log2 log10 log1p expm1";
        for name in names.split(' ') {
            assert!(has_shortcut(name, (3, 7)), "{name}");
        }
        for name in ["exp", "sin", "cos", "sinh", "tanh", "expm1"] {
            assert!(has_shortcut(name, (-1, u64::MAX)), "{name}");
        }
    }

    #[test]
    fn exact_values_and_other_formulas_are_left_to_mpfr() {
        assert!(!has_shortcut("asinh", (3, 7)) && !has_shortcut("exp2", (3, 7)));
        let find =
            |name, x: i32| Shortcut::by_definition(Function::named(name), &x.into(), PRECISION);
        assert!(find("log10", 1000).is_none() && find("log10", 1001).is_some());
        assert!(find("log2", -3).is_none() && find("atanh", 1).is_none());
    }
}
