//! A program run over intervals, at any precision.

use std::time::Duration;

use rug::{Float, Rational};

use super::number::{Number, Regularity, Slot};
use super::program::{Op, Program, Register};
use super::shortcut::Shortcut;
use super::{Expansion, Interval};
use crate::expr::{Budget, Cause, Expr, Limit, Stop};

/// The registers of one run may take this much memory; GMP would abort the process on running out.
const REGISTER_BYTES: u64 = 1 << 30;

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
    slots: Vec<Slot<Interval>>,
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
        out.set_rational(self);
    }
}

impl Coordinate for Interval {
    fn enclose(&self, out: &mut Interval) {
        out.set_ends(&self.lo, &self.hi);
    }
}

impl Tape {
    /// Compiles `expr`; `variables` names the coordinates of the points it will run at.
    pub(crate) fn new(expr: &Expr, variables: &[&str]) -> Self {
        let mut program = Program::new(variables);
        let result = program.operand(expr);
        Self {
            ops: program.ops,
            sources: program.sources,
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
            // One product of n limbs takes about 2·n^1.4 ns.
            let product = 2e-9 * (f64::from(precision) / 64.0).powf(1.4);
            budget.afford(Duration::from_secs_f64(self.products(precision) * product))?;
        }
        let fresh = std::mem::replace(&mut self.precision, 0) != precision;
        if fresh {
            self.slots = self.ops.iter().map(|op| op.slot(precision)).collect();
        }
        for (index, op) in self.ops.iter().enumerate() {
            if slow {
                budget.check()?;
                let slot = &mut self.slots[index];
                if let Some(shortcut) = Shortcut::find(&self.ops, op, precision)
                    && shortcut.enclose(&mut slot.value, budget)?
                {
                    slot.regularity = Regularity::Continuous;
                    continue;
                }
            }
            if fresh || !matches!(op, Op::Number(_) | Op::Pi) {
                let (done, rest) = self.slots.split_at_mut(index);
                if let Op::Input(place) = op {
                    match point.get(*place) {
                        Some(coordinate) => coordinate.enclose(&mut rest[0].value),
                        None => rest[0].value.set_entire(),
                    }
                }
                rest[0].execute(op, index, |register| &done[register]);
            }
        }
        self.precision = precision;
        let slot = &self.slots[self.result];
        Ok(match slot.regularity {
            Regularity::Continuous | Regularity::Defined => Enclosure::Value(&slot.value),
            Regularity::Perhaps => Enclosure::Perhaps(&slot.value),
            Regularity::Nowhere => Enclosure::Undefined(Cause::at(&self.sources[slot.culprit])),
        })
    }

    /// A low estimate of a run's time, in products of numbers with `precision` bits.
    pub(super) fn products(&self, precision: u32) -> f64 {
        let of = |op| match Shortcut::find(&self.ops, op, precision) {
            Some(shortcut) => shortcut.products(precision),
            None => op.products(),
        };
        self.ops.iter().map(of).sum()
    }

    /// Whether a run would sum series, and call none of MPFR's transcendental functions.
    pub(super) fn is_all_series(&self, precision: u32) -> bool {
        let costly = || self.ops.iter().filter(|op| op.is_transcendental_in_mpfr());
        costly().next().is_some()
            && costly().all(|op| Shortcut::find(&self.ops, op, precision).is_some())
    }

    /// Runs over expansions of the variables, of which there is at least one. The result speaks of
    /// the points at which the expression is defined. `proceed` may call the run off.
    pub(crate) fn expand<E: Expansion>(
        &self,
        variables: &[E],
        proceed: &dyn Fn(&E) -> bool,
    ) -> Option<(E, Regularity)> {
        let blank = variables[0].constant(Rational::ZERO);
        let mut slots: Vec<Slot<E>> = Vec::with_capacity(self.ops.len());
        for (index, op) in self.ops.iter().enumerate() {
            let mut slot = Slot::new(match op {
                Op::Input(place) => variables.get(*place)?.clone(),
                _ => blank.clone(),
            });
            slot.execute(op, index, |register| &slots[register]);
            proceed(&slot.value).then_some(())?;
            slots.push(slot);
        }
        let result = slots.swap_remove(self.result);
        Some((result.value, result.regularity))
    }

    /// Whether the last run proved the expression defined and continuous on its box.
    pub(crate) fn was_continuous(&self) -> bool {
        self.precision != 0 && self.slots[self.result].regularity == Regularity::Continuous
    }

    /// Whether the last run met a number too large or too small for MPFR.
    pub(crate) fn left_exponent_range(&self) -> bool {
        let extreme =
            |end: &Float| crate::kernel::exponent(end).is_some_and(|e| e.abs() >= (1 << 62) - 2);
        self.slots
            .iter()
            .any(|slot| extreme(&slot.value.lo) || extreme(&slot.value.hi))
    }
}

impl Op {
    fn slot(&self, precision: u32) -> Slot<Interval> {
        // An integer needs no more bits than it has, and short operands make the kernel faster.
        let precision = match self {
            Self::Number(n) if n.is_integer() => precision.min(n.numer().significant_bits().max(1)),
            _ => precision,
        };
        Slot::new(Interval::new(precision))
    }

    fn is_transcendental_in_mpfr(&self) -> bool {
        matches!(
            self,
            Self::Power(..) | Self::Exp(_) | Self::Pieces(..) | Self::Wave(..)
        )
    }

    fn products(&self) -> f64 {
        match self {
            Self::Mul(..) | Self::Div(..) | Self::Root(..) | Self::NaturalPower(..) => 1.0,
            Self::Pi | Self::Atan2(..) => 15.0,
            _ if self.is_transcendental_in_mpfr() => 60.0,
            _ => 0.0,
        }
    }
}
