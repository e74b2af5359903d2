//! A straight-line program of interval operations, run at any precision.

use std::cmp::Ordering;
use std::time::Duration;

use rug::float::Constant;
use rug::{Float, Integer, Rational};

use super::elementary::{NegativeBase, Wave};
use super::{Defined, Interval};
use crate::expr::{Budget, Cause, Expr, Limit, Relation, Stop};

/// The registers of one run may take this much memory; GMP would abort the process on running out.
const REGISTER_BYTES: u64 = 1 << 30;

/// An index into the tape: each operation writes one register.
pub(super) type Register = usize;

/// One operation. A condition is the number 0 or 1, so `and` is `Min` and `or` is `Max`.
pub(super) enum Op {
    Input(usize),
    Number(Rational),
    Pi,
    Undefined,
    Neg(Register),
    Add(Register, Register),
    Mul(Register, Register),
    Div(Register, Register),
    Min(Register, Register),
    Max(Register, Register),
    Abs(Register),
    Sign(Register),
    Floor(Register),
    NaturalPower(Register, Integer),
    Root(Register, u32),
    Power(Register, Register, NegativeBase),
    Exp(Register),
    Ln(Register),
    Wave(Register, Wave),
    Atan2(Register, Register),
    Compare(Register, Relation, Register),
    /// The second register if the first is 1, else the third.
    Select(Register, Register, Register),
}

struct Slot {
    interval: Interval,
    defined: Defined,
    /// The operation to blame when `defined` is `Nowhere`.
    culprit: Register,
}

/// What one run shows about the value.
pub(crate) enum Enclosure<'a> {
    /// It exists and lies in the interval.
    Value(&'a Interval),
    /// It may not exist; if it does, it lies in the interval.
    Perhaps(&'a Interval),
    /// It certainly does not exist.
    Undefined(Cause),
}

/// An expression compiled for repeated enclosure.
pub(crate) struct Tape {
    ops: Vec<Op>,
    /// The subexpression that each operation serves.
    sources: Vec<Expr>,
    result: Register,
    slots: Vec<Slot>,
    precision: u32,
}

/// A coordinate of the point at which a tape runs.
pub(crate) trait Coordinate {
    fn enclose(&self, out: &mut Interval);
}

impl Coordinate for Float {
    fn enclose(&self, out: &mut Interval) {
        out.set(self);
    }
}

impl Coordinate for &Rational {
    fn enclose(&self, out: &mut Interval) {
        match self.is_integer() {
            true => out.set(self.numer()),
            false => out.set(*self),
        }
    }
}

impl Coordinate for Interval {
    fn enclose(&self, out: &mut Interval) {
        out.set_ends(&self.lo, &self.hi);
    }
}

impl Tape {
    pub(super) fn from_ops(ops: Vec<Op>, sources: Vec<Expr>, result: Register) -> Self {
        Self {
            ops,
            sources,
            result,
            slots: Vec::new(),
            precision: 0,
        }
    }

    /// The number of operations.
    pub(crate) fn len(&self) -> usize {
        self.ops.len()
    }

    /// Encloses a constant. A variable, here as in `run`, that has no coordinate is any real.
    pub(crate) fn enclose(
        &mut self,
        precision: u32,
        budget: &Budget,
    ) -> Result<Enclosure<'_>, Stop> {
        self.run::<Float>(&[], precision, budget)
    }

    /// Encloses the value at a point.
    pub(crate) fn run<C: Coordinate>(
        &mut self,
        point: &[C],
        precision: u32,
        budget: &Budget,
    ) -> Result<Enclosure<'_>, Stop> {
        let slow = precision > 4096 || self.ops.len() > 1000;
        if slow {
            if self.ops.len() as u64 * u64::from(precision) / 4 > REGISTER_BYTES {
                return Err(Stop::Limit(Limit::PrecisionBits));
            }
            budget.afford(self.ops.iter().map(|op| op.duration(precision)).sum())?;
        }
        let fresh = std::mem::replace(&mut self.precision, 0) != precision;
        if fresh {
            self.slots = self.ops.iter().map(|op| op.slot(precision)).collect();
        }
        for (index, op) in self.ops.iter().enumerate() {
            if slow {
                budget.check()?;
            }
            if fresh || !matches!(op, Op::Number(_) | Op::Pi) {
                let (done, rest) = self.slots.split_at_mut(index);
                rest[0].execute(op, done, point);
            }
        }
        self.precision = precision;
        let slot = &self.slots[self.result];
        Ok(match slot.defined {
            Defined::Everywhere => Enclosure::Value(&slot.interval),
            Defined::Perhaps => Enclosure::Perhaps(&slot.interval),
            Defined::Nowhere => Enclosure::Undefined(Cause::at(&self.sources[slot.culprit])),
        })
    }

    /// Whether the last run met a number too large or too small for MPFR.
    pub(crate) fn left_exponent_range(&self) -> bool {
        let extreme =
            |end: &Float| crate::kernel::exponent(end).is_some_and(|e| e.abs() >= (1 << 62) - 2);
        self.slots
            .iter()
            .any(|slot| extreme(&slot.interval.lo) || extreme(&slot.interval.hi))
    }
}

impl Op {
    fn slot(&self, precision: u32) -> Slot {
        // An integer needs no more bits than it has, and short operands make the kernel faster.
        let precision = match self {
            Self::Number(n) if n.is_integer() => precision.min(n.numer().significant_bits().max(1)),
            _ => precision,
        };
        Slot {
            interval: Interval::new(precision),
            defined: Defined::Everywhere,
            culprit: 0,
        }
    }

    /// A low estimate of the running time, from one product of n limbs taking about 2·n^1.4 ns.
    fn duration(&self, precision: u32) -> Duration {
        let products = match self {
            Self::Mul(..) | Self::Div(..) | Self::Root(..) | Self::NaturalPower(..) => 1.0,
            Self::Pi | Self::Atan2(..) => 15.0,
            Self::Power(..) | Self::Exp(_) | Self::Ln(_) | Self::Wave(..) => 60.0,
            _ => 0.0,
        };
        Duration::from_secs_f64(products * 2e-9 * (f64::from(precision) / 64.0).powf(1.4))
    }

    /// The operands without which the operation has no value.
    fn strict_operands(&self) -> Option<[Register; 2]> {
        use Op::*;
        match *self {
            Input(_) | Number(_) | Pi | Undefined | Compare(..) | Select(..) => None,
            Neg(a) | Abs(a) | Sign(a) | Floor(a) | Exp(a) | Ln(a) => Some([a, a]),
            NaturalPower(a, _) | Root(a, _) | Wave(a, _) => Some([a, a]),
            Add(a, b) | Mul(a, b) | Div(a, b) | Min(a, b) | Max(a, b) => Some([a, b]),
            Power(a, b, _) | Atan2(a, b) => Some([a, b]),
        }
    }
}

impl Slot {
    fn execute<C: Coordinate>(&mut self, op: &Op, done: &[Self], point: &[C]) {
        self.defined = Defined::Everywhere;
        for operand in op.strict_operands().into_iter().flatten().map(|r| &done[r]) {
            if operand.defined > self.defined {
                (self.defined, self.culprit) = (operand.defined, operand.culprit);
            }
        }
        if self.defined == Defined::Nowhere {
            return;
        }
        self.culprit = done.len();
        let (out, of) = (&mut self.interval, |register: Register| {
            &done[register].interval
        });
        let mut defined = Defined::Everywhere;
        match *op {
            Op::Input(index) => match point.get(index) {
                Some(coordinate) => coordinate.enclose(out),
                None => out.set_entire(),
            },
            Op::Number(ref value) => value.enclose(out),
            Op::Pi => out.set(Constant::Pi),
            Op::Undefined => defined = Defined::Nowhere,
            Op::Neg(a) => out.set_ends(-&of(a).hi, -&of(a).lo),
            Op::Add(a, b) => out.add(of(a), of(b)),
            Op::Mul(a, b) => out.mul(of(a), of(b)),
            Op::Div(a, b) => defined = out.div(of(a), of(b)),
            Op::Min(a, b) => out.min(of(a), of(b)),
            Op::Max(a, b) => out.max(of(a), of(b)),
            Op::Abs(a) => out.abs(of(a)),
            Op::Sign(a) => out.signum(of(a)),
            Op::Floor(a) => out.floor(of(a)),
            Op::NaturalPower(a, ref n) => out.natural_power(of(a), n),
            Op::Root(a, degree) => defined = out.root(of(a), degree),
            Op::Power(a, b, rule) => defined = out.power(of(a), of(b), rule),
            Op::Exp(a) => out.exp(of(a)),
            Op::Ln(a) => defined = out.ln(of(a)),
            Op::Wave(a, wave) => out.wave(of(a), wave),
            Op::Atan2(y, x) => defined = out.atan2(of(y), of(x)),
            Op::Compare(a, relation, b) => compare(out, &done[a], relation, &done[b]),
            Op::Select(test, a, b) => return self.select(of(test), &done[a], &done[b]),
        }
        self.defined = self.defined.max(defined);
    }

    fn select(&mut self, test: &Interval, if_true: &Self, if_false: &Self) {
        let (first, second) = match test.sign() {
            Some(Ordering::Equal) => (if_false, if_false),
            Some(_) => (if_true, if_true),
            None if if_true.defined == Defined::Nowhere => (if_false, if_true),
            None => (if_true, if_false),
        };
        self.culprit = first.culprit;
        self.defined = if first.defined == second.defined {
            first.defined
        } else {
            Defined::Perhaps
        };
        first.interval.enclose(&mut self.interval);
        if second.defined != Defined::Nowhere {
            self.interval.include(&second.interval);
        }
    }
}

fn compare(out: &mut Interval, left: &Slot, relation: Relation, right: &Slot) {
    let (a, b) = (&left.interval, &right.interval);
    let possible = [
        (Ordering::Less, a.lo < b.hi),
        (Ordering::Equal, a.lo <= b.hi && b.lo <= a.hi),
        (Ordering::Greater, a.hi > b.lo),
    ];
    let may = |relation: Relation| {
        possible
            .iter()
            .any(|&(order, is)| is && relation.admits(order))
    };
    let defined = left.defined.max(right.defined);
    let must_hold = defined == Defined::Everywhere && !may(relation.opposite());
    let may_hold = defined != Defined::Nowhere && may(relation);
    out.set_ends(i32::from(must_hold), i32::from(may_hold));
}
