//! A program run in hardware floats, at several points at once, for guidance that proves nothing.

use std::array;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::f64::consts::PI;
use std::rc::Rc;

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::number::{Number, Regularity, Slot};
use super::program::{NegativeBase, Op, Program, Register, Wave};
use crate::caps;
use crate::expr::{Budget, Expr, Function, Method, Relation, deep};

/// A value at each point; NaN where it is undefined or unreliable.
pub(crate) type Rough = [f64; caps::SAMPLE_POINTS];

const UNKNOWN: Rough = [f64::NAN; caps::SAMPLE_POINTS];

/// The sign, unless rounding errors could have made it.
pub(crate) fn clear_sign(value: f64) -> Option<Ordering> {
    let clear = value == 0.0 || (1e-7..1e12).contains(&value.abs());
    value.partial_cmp(&0.0).filter(|_| clear)
}

/// A sum, with the residue of a complete cancellation removed.
pub(crate) fn total(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, bulk) = terms.into_iter().fold((0.0, 0.0), |(sum, bulk), term| {
        (sum + term, bulk + term.abs())
    });
    if sum.abs() < 1e-14 * bulk { 0.0 } else { sum }
}

/// The rough values of expressions at one set of points, each part worked out once.
pub(crate) struct Estimates {
    /// It grows as expressions are asked about, and may serve other points too.
    program: Rc<RefCell<Program>>,
    slots: RefCell<FxHashMap<Register, Slot<Rough>>>,
}

impl Estimates {
    pub(crate) fn new(program: Rc<RefCell<Program>>) -> Self {
        let slots = RefCell::default();
        Self { program, slots }
    }

    /// `coordinates` gives the values of a variable, and may itself ask for estimates.
    pub(crate) fn of(
        &self,
        expr: &Expr,
        coordinates: &dyn Fn(&Expr) -> Rough,
        budget: &Budget,
    ) -> Rough {
        let register = self.program.borrow_mut().operand(expr);
        match self.fill(register, coordinates, budget) {
            Some(()) => self.slots.borrow()[&register].value,
            None => UNKNOWN,
        }
    }

    fn fill(
        &self,
        register: Register,
        coordinates: &dyn Fn(&Expr) -> Rough,
        budget: &Budget,
    ) -> Option<()> {
        if self.slots.borrow().contains_key(&register) {
            return Some(());
        }
        let program = self.program.borrow();
        let op = &program.ops[register];
        // A sum or a product is charged for its terms, not again for joining them.
        let joins = matches!(op, Op::Number(_) | Op::Neg(_) | Op::Add(..) | Op::Div(..));
        budget.spend(u64::from(!joins))?;
        let variable = matches!(op, Op::Input(_)).then(|| program.sources[register].clone());
        let mut operands = op.operands();
        drop(program);
        operands.try_for_each(|operand| deep(|| self.fill(operand, coordinates, budget)))?;
        let mut slot = Slot::new(variable.as_ref().map_or(UNKNOWN, coordinates));
        let mut slots = self.slots.borrow_mut();
        let op = &self.program.borrow().ops[register];
        slot.execute(op, register, |operand| &slots[&operand]);
        slots.insert(register, slot);
        Some(())
    }
}

/// Each point is on its own here, with NaN for no value, so the whole is never irregular.
const POINTWISE: Regularity = Regularity::Continuous;

fn each(a: &Rough, f: impl Fn(f64) -> f64) -> Rough {
    both(a, a, |a, _| f(a))
}

fn both(a: &Rough, b: &Rough, f: impl Fn(f64, f64) -> f64) -> Rough {
    array::from_fn(|point| match f(a[point], b[point]) {
        value if value.is_finite() && !a[point].is_nan() && !b[point].is_nan() => value,
        _ => f64::NAN,
    })
}

/// A power that has underflowed would pass for an exact zero.
fn unless_lost(power: f64, base: f64) -> f64 {
    if power == 0.0 && base != 0.0 {
        f64::NAN
    } else {
        power
    }
}

impl Number for Rough {
    fn set_rational(&mut self, value: &Rational) {
        let rough = Some(value.to_f64()).filter(|rough| *value == 0 || rough.is_normal());
        self.fill(rough.unwrap_or(f64::NAN));
    }

    fn set_pi(&mut self) {
        self.fill(PI);
    }

    fn set_undefined(&mut self) -> Regularity {
        *self = UNKNOWN;
        POINTWISE
    }

    fn neg(&mut self, a: &Self) {
        *self = a.map(|a| -a);
    }

    fn add(&mut self, a: &Self, b: &Self) {
        *self = both(a, b, |a, b| total([a, b]));
    }

    fn mul(&mut self, a: &Self, b: &Self) {
        *self = both(a, b, |a, b| a * b);
    }

    fn div(&mut self, a: &Self, b: &Self) -> Regularity {
        *self = both(a, b, |a, b| a / b);
        POINTWISE
    }

    fn min(&mut self, a: &Self, b: &Self) {
        *self = both(a, b, f64::min);
    }

    fn max(&mut self, a: &Self, b: &Self) {
        *self = both(a, b, f64::max);
    }

    fn abs(&mut self, a: &Self) {
        *self = a.map(f64::abs);
    }

    fn signum(&mut self, a: &Self) -> Regularity {
        *self = each(a, |a| if a == 0.0 { 0.0 } else { a.signum() });
        POINTWISE
    }

    fn floor(&mut self, a: &Self) -> Regularity {
        *self = a.map(f64::floor);
        POINTWISE
    }

    fn natural_power(&mut self, a: &Self, n: &Integer) {
        let n = n.to_f64();
        *self = each(a, |a| {
            unless_lost(if n == 2.0 { a * a } else { a.powf(n) }, a)
        });
    }

    fn root(&mut self, a: &Self, degree: u32) -> Regularity {
        *self = each(a, |a| match degree {
            2 => a.sqrt(),
            _ if degree % 2 == 1 => a.abs().powf(f64::from(degree).recip()).copysign(a),
            _ => a.powf(f64::from(degree).recip()),
        });
        POINTWISE
    }

    fn power(&mut self, base: &Self, exponent: &Self, _: NegativeBase) -> Regularity {
        *self = both(base, exponent, |a, b| unless_lost(a.powf(b), a));
        POINTWISE
    }

    fn exp(&mut self, a: &Self) {
        *self = each(a, |a| unless_lost(a.exp(), 1.0));
    }

    fn pieces(&mut self, a: &Self, function: Function) -> Regularity {
        *self = match function.record().enclosure {
            Method::Pieces(rough) => each(a, rough),
            _ => UNKNOWN,
        };
        POINTWISE
    }

    fn wave(&mut self, a: &Self, wave: Wave) {
        *self = each(a, |angle| {
            let value = match wave {
                Wave::Sine => angle.sin(),
                Wave::Cosine => angle.cos(),
            };
            // The angle's own rounding error hides a value this small.
            if value.abs() < 1e-15 * angle.abs() {
                0.0
            } else {
                value
            }
        });
    }

    fn atan2(&mut self, y: &Self, x: &Self) -> Regularity {
        // Adding zero turns −0 into +0, which keeps the cut on the upper side.
        *self = both(y, x, |y, x| match y != 0.0 || x != 0.0 {
            true => (y + 0.0).atan2(x),
            false => f64::NAN,
        });
        POINTWISE
    }

    fn compare(&mut self, left: &Slot<Self>, relation: Relation, right: &Slot<Self>) -> Regularity {
        *self = both(&left.value, &right.value, |a, b| {
            clear_sign(total([a, -b])).map_or(f64::NAN, |sign| relation.admits(sign).into())
        });
        POINTWISE
    }

    fn truth(&self) -> Option<bool> {
        None
    }

    fn select(&mut self, test: &Self, if_true: Option<&Self>, if_false: Option<&Self>) {
        *self = array::from_fn(|point| match test[point] {
            1.0 => if_true.unwrap_or(&UNKNOWN)[point],
            0.0 => if_false.unwrap_or(&UNKNOWN)[point],
            _ => f64::NAN,
        });
    }
}
