//! What a number type must do for a program to run over it, and one step of a run.

use rug::{Integer, Rational};

use super::program::{NegativeBase, Op, Register, Wave};
use crate::expr::{Function, Relation};

/// How an operation behaves on the points that its operands stand for, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Regularity {
    /// It is defined and continuous on them.
    Continuous,
    /// It is defined on them, but may jump.
    Defined,
    /// It may have no value at some of them.
    Perhaps,
    /// It has a value at none of them.
    Nowhere,
}

/// Each operation writes into `self`. One that returns nothing is continuous everywhere.
pub(super) trait Number: Sized {
    fn set_rational(&mut self, value: &Rational);
    fn set_pi(&mut self);
    fn set_undefined(&mut self) -> Regularity;
    fn neg(&mut self, a: &Self);
    fn add(&mut self, a: &Self, b: &Self);
    fn mul(&mut self, a: &Self, b: &Self);
    fn div(&mut self, a: &Self, b: &Self) -> Regularity;
    fn min(&mut self, a: &Self, b: &Self);
    fn max(&mut self, a: &Self, b: &Self);
    fn abs(&mut self, a: &Self);
    fn signum(&mut self, a: &Self) -> Regularity;
    fn floor(&mut self, a: &Self) -> Regularity;
    /// `a^n` for a positive `n`.
    fn natural_power(&mut self, a: &Self, n: &Integer);
    fn root(&mut self, a: &Self, degree: u32) -> Regularity;
    fn power(&mut self, base: &Self, exponent: &Self, rule: NegativeBase) -> Regularity;
    fn exp(&mut self, a: &Self);
    fn pieces(&mut self, a: &Self, function: Function) -> Regularity;
    fn wave(&mut self, a: &Self, wave: Wave);
    fn atan2(&mut self, y: &Self, x: &Self) -> Regularity;
    /// 1 where both sides are defined and so related, and 0 elsewhere.
    fn compare(&mut self, left: &Slot<Self>, relation: Relation, right: &Slot<Self>) -> Regularity;
    /// Whether a condition holds, if that is the same at all points.
    fn truth(&self) -> Option<bool>;
    /// One value where `test` holds and another elsewhere. `None` is defined nowhere.
    fn select(&mut self, test: &Self, if_true: Option<&Self>, if_false: Option<&Self>);
}

/// The content of a register.
pub(super) struct Slot<N> {
    pub(super) value: N,
    pub(super) regularity: Regularity,
    /// The operation to blame when `regularity` is `Nowhere`.
    pub(super) culprit: Register,
}

impl<N: Number> Slot<N> {
    pub(super) fn new(value: N) -> Self {
        Self {
            value,
            regularity: Regularity::Continuous,
            culprit: 0,
        }
    }

    /// Carries out the operation of register `own`. An input is left as the caller set it.
    pub(super) fn execute<'a>(
        &mut self,
        op: &Op,
        own: Register,
        slot: impl Fn(Register) -> &'a Self,
    ) where
        N: 'a,
    {
        self.regularity = Regularity::Continuous;
        if !matches!(op, Op::Compare(..) | Op::Select(..)) {
            for operand in op.operands().map(&slot) {
                if operand.regularity > self.regularity {
                    (self.regularity, self.culprit) = (operand.regularity, operand.culprit);
                }
            }
        }
        if self.regularity == Regularity::Nowhere {
            return;
        }
        self.culprit = own;
        let (out, of) = (&mut self.value, |register: Register| &slot(register).value);
        let mut own = Regularity::Continuous;
        match *op {
            Op::Input(_) => {}
            Op::Number(ref value) => out.set_rational(value),
            Op::Pi => out.set_pi(),
            Op::Undefined => own = out.set_undefined(),
            Op::Neg(a) => out.neg(of(a)),
            Op::Add(a, b) => out.add(of(a), of(b)),
            Op::Mul(a, b) => out.mul(of(a), of(b)),
            Op::Div(a, b) => own = out.div(of(a), of(b)),
            Op::Min(a, b) => out.min(of(a), of(b)),
            Op::Max(a, b) => out.max(of(a), of(b)),
            Op::Abs(a) => out.abs(of(a)),
            Op::Sign(a) => own = out.signum(of(a)),
            Op::Floor(a) => own = out.floor(of(a)),
            Op::NaturalPower(a, ref n) => out.natural_power(of(a), n),
            Op::Root(a, degree) => own = out.root(of(a), degree),
            Op::Power(a, b, rule) => own = out.power(of(a), of(b), rule),
            Op::Exp(a) => out.exp(of(a)),
            Op::Pieces(a, function) => own = out.pieces(of(a), function),
            Op::Wave(a, wave) => out.wave(of(a), wave),
            Op::Atan2(y, x) => own = out.atan2(of(y), of(x)),
            Op::Compare(a, relation, b) => own = out.compare(slot(a), relation, slot(b)),
            Op::Select(test, a, b) => return self.select(of(test), slot(a), slot(b)),
        }
        self.regularity = self.regularity.max(own);
    }

    fn select(&mut self, test: &N, if_true: &Self, if_false: &Self) {
        use Regularity::{Defined, Nowhere, Perhaps};
        (self.regularity, self.culprit) = match test.truth() {
            Some(true) => (if_true.regularity, if_true.culprit),
            Some(false) => (if_false.regularity, if_false.culprit),
            // Two branches may not meet where one takes over from the other.
            None => match (if_true.regularity, if_false.regularity) {
                (Nowhere, Nowhere) => (Nowhere, if_false.culprit),
                (a, b) => (a.max(b).clamp(Defined, Perhaps), if_true.culprit),
            },
        };
        let [if_true, if_false] =
            [if_true, if_false].map(|slot| (slot.regularity != Nowhere).then_some(&slot.value));
        self.value.select(test, if_true, if_false);
    }
}
