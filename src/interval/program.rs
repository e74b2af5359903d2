//! A straight-line program, into which an expression graph is lowered with each shared node once.

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use crate::expr::{Condition, Expr, Function, Kind, Logic, Method, Operation, Relation, deep};

/// An index into the program: each operation writes one register.
pub(super) type Register = usize;

/// One operation. A condition is the number 0 or 1, so `and` is `Min` and `or` is `Max`.
pub(super) enum Op {
    /// The coordinate with this index.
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
    /// A function whose record says [`Method::Pieces`].
    Pieces(Register, Function),
    Wave(Register, Wave),
    Atan2(Register, Register),
    Compare(Register, Relation, Register),
    /// The second register if the first is 1, else the third.
    Select(Register, Register, Register),
}

/// What a power of a negative base is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NegativeBase {
    Undefined,
    /// The same power of its magnitude.
    Even,
    /// Minus the same power of its magnitude.
    Odd,
    /// Not known from the exponent's form.
    Unknown,
}

/// Which of the two circular functions.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wave {
    Sine,
    Cosine,
}

impl Op {
    /// The registers that the operation reads.
    pub(super) fn operands(&self) -> impl Iterator<Item = Register> + use<> {
        use Op::*;
        let (registers, count) = match *self {
            Input(_) | Number(_) | Pi | Undefined => ([0; 3], 0),
            Neg(a) | Abs(a) | Sign(a) | Floor(a) | Exp(a) => ([a; 3], 1),
            NaturalPower(a, _) | Root(a, _) | Pieces(a, _) | Wave(a, _) => ([a; 3], 1),
            Add(a, b) | Mul(a, b) | Div(a, b) | Min(a, b) | Max(a, b) => ([a, b, b], 2),
            Power(a, b, _) | Atan2(a, b) | Compare(a, _, b) => ([a, b, b], 2),
            Select(test, a, b) => ([test, a, b], 3),
        };
        registers.into_iter().take(count)
    }
}

pub(crate) struct Program {
    pub(super) ops: Vec<Op>,
    /// The subexpression that each operation serves.
    pub(super) sources: Vec<Expr>,
    /// The index of each variable's coordinate.
    inputs: FxHashMap<Expr, usize>,
    registers: FxHashMap<Expr, Register>,
    /// The written subexpression being lowered, which takes the blame if it is undefined.
    source: Expr,
}

impl Default for Program {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl Program {
    /// An empty program. `variables` names the coordinates of the points that it will run at.
    pub(super) fn new(variables: &[&str]) -> Self {
        let symbols = variables.iter().map(|name| Expr::symbol(name));
        Self {
            ops: Vec::new(),
            sources: Vec::new(),
            inputs: symbols.zip(0..).collect(),
            registers: FxHashMap::default(),
            source: Expr::undefined(),
        }
    }

    /// The number of operations.
    pub(crate) fn len(&self) -> usize {
        self.ops.len()
    }

    fn emit(&mut self, op: Op) -> Register {
        self.ops.push(op);
        self.sources.push(self.source.clone());
        self.ops.len() - 1
    }

    /// The register that holds `expr`, which is lowered if it is new.
    pub(super) fn operand(&mut self, expr: &Expr) -> Register {
        if let Some(&register) = self.registers.get(expr) {
            return register;
        }
        let outer = std::mem::replace(&mut self.source, expr.clone());
        let register = deep(|| self.lower(expr));
        self.source = outer;
        self.registers.insert(expr.clone(), register);
        register
    }

    fn number(&mut self, value: impl Into<Rational>) -> Register {
        self.operand(&Expr::number(value))
    }

    fn lower(&mut self, expr: &Expr) -> Register {
        match expr.kind() {
            Kind::Number(value) => self.emit(Op::Number(value.clone())),
            Kind::Pi => self.emit(Op::Pi),
            Kind::E => self.power(expr, &Expr::number(1)),
            Kind::Undefined => self.emit(Op::Undefined),
            Kind::Symbol(_) => self.emit(Op::Input(
                self.inputs.get(expr).copied().unwrap_or(usize::MAX),
            )),
            Kind::Sum(terms) => self.fold(terms, Op::Add),
            Kind::Product(factors) => self.product(factors),
            Kind::Power(base, exponent) => self.power(base, exponent),
            Kind::Call(function, arguments) => self.call(expr, *function, arguments),
            Kind::Where(value, condition) => self.branches(&[(value.clone(), condition.clone())]),
            Kind::Piecewise(branches) => self.branches(branches),
        }
    }

    fn fold(&mut self, operands: &[Expr], op: fn(Register, Register) -> Op) -> Register {
        let first = self.operand(&operands[0]);
        operands[1..].iter().fold(first, |so_far, next| {
            let next = self.operand(next);
            self.emit(op(so_far, next))
        })
    }

    /// Divides where it can, because a quotient is often exact when a reciprocal is not.
    fn product(&mut self, factors: &[Expr]) -> Register {
        if factors[0].is(-1) {
            let magnitude = self.product(&factors[1..]);
            return self.emit(Op::Neg(magnitude));
        }
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for factor in factors {
            match (factor.as_rational(), factor.as_rational_power()) {
                (Some(n), _) => {
                    above.push(Expr::from(n.numer()));
                    below.push((Expr::from(n.denom()), factor));
                }
                (None, (base, p)) if *p < 0 => below.push((base.pow(Rational::from(-p)), factor)),
                _ => above.push(factor.clone()),
            }
        }
        above.retain(|factor| !factor.is(1));
        below.retain(|(factor, _)| !factor.is(1));
        let numerator = if above.is_empty() {
            self.number(1)
        } else {
            self.fold(&above, Op::Mul)
        };
        below
            .into_iter()
            .fold(numerator, |so_far, (divisor, written)| {
                let divisor = self.operand(&divisor);
                self.source = written.clone();
                self.emit(Op::Div(so_far, divisor))
            })
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Register {
        if matches!(base.kind(), Kind::E) {
            let exponent = self.operand(exponent);
            return self.emit(Op::Exp(exponent));
        }
        let mut register = self.operand(base);
        // Repeated squaring takes a product per bit, so a longer exponent goes by logarithms.
        let rational = exponent.as_rational();
        let Some((p, degree)) = rational
            .filter(|p| **p != 0 && p.numer().significant_bits() <= 64)
            .and_then(|p| Some((p, p.denom().to_u32()?)))
        else {
            let rule = match rational {
                Some(p) if p.denom().is_even() => NegativeBase::Undefined,
                Some(p) if p.numer().is_odd() => NegativeBase::Odd,
                Some(_) => NegativeBase::Even,
                None if exponent.is_plainly_irrational() => NegativeBase::Undefined,
                None => NegativeBase::Unknown,
            };
            let exponent = self.operand(exponent);
            return self.emit(Op::Power(register, exponent, rule));
        };
        if degree > 1 {
            register = self.emit(Op::Root(register, degree));
        }
        let times = Integer::from(p.numer().abs_ref());
        if times > 1 {
            register = self.emit(Op::NaturalPower(register, times));
        }
        if *p < 0 {
            let one = self.number(1);
            register = self.emit(Op::Div(one, register));
        }
        register
    }

    fn call(&mut self, call: &Expr, function: Function, arguments: &[Expr]) -> Register {
        let formula = match function.record().enclosure {
            Method::Operation(operation) => return self.operation(operation, arguments),
            Method::Pieces(_) => {
                let argument = self.operand(&arguments[0]);
                return self.emit(Op::Pieces(argument, function));
            }
            Method::OfDefinition => call.unabbreviated().unwrap_or_else(Expr::undefined),
            Method::Of(formula) => formula(arguments),
        };
        // A number cannot be to blame, and the formula may have a better use for it.
        for argument in arguments.iter().filter(|it| it.as_rational().is_none()) {
            self.operand(argument);
        }
        // The call takes the blame for what the formula adds.
        let start = self.ops.len();
        let register = self.operand(&formula);
        self.sources[start..].fill(call.clone());
        register
    }

    fn operation(&mut self, operation: Operation, arguments: &[Expr]) -> Register {
        let first = &arguments[0];
        let op = match operation {
            Operation::Abs => Op::Abs(self.operand(first)),
            Operation::Sign => Op::Sign(self.operand(first)),
            Operation::Floor => Op::Floor(self.operand(first)),
            Operation::Min => return self.fold(arguments, Op::Min),
            Operation::Max => return self.fold(arguments, Op::Max),
            Operation::Sin => Op::Wave(self.operand(first), Wave::Sine),
            Operation::Cos => Op::Wave(self.operand(first), Wave::Cosine),
            Operation::Atan2 => match first.as_rational().zip(arguments[1].as_rational()) {
                // A rational point scaled to integers is exact, so one call of the kernel encloses
                // its angle.
                Some((y, x)) => {
                    let scale = Rational::from(Integer::from(y.denom().lcm_ref(x.denom())));
                    let [y, x] = [y, x].map(|coordinate| self.number(coordinate * &scale));
                    Op::Atan2(y, x)
                }
                None => Op::Atan2(self.operand(first), self.operand(&arguments[1])),
            },
        };
        self.emit(op)
    }

    fn branches(&mut self, branches: &[(Expr, Condition)]) -> Register {
        let none_holds = self.emit(Op::Undefined);
        branches
            .iter()
            .rev()
            .fold(none_holds, |otherwise, (value, condition)| {
                let (test, value) = (self.condition(condition), self.operand(value));
                self.emit(Op::Select(test, value, otherwise))
            })
    }

    fn condition(&mut self, condition: &Condition) -> Register {
        let (parts, neutral, op): (_, _, fn(Register, Register) -> Op) = match condition.logic() {
            Logic::Compare(left, relation, right) => {
                let op = Op::Compare(self.operand(left), *relation, self.operand(right));
                return self.emit(op);
            }
            Logic::All(parts) => (parts, 1, Op::Min),
            Logic::Any(parts) => (parts, 0, Op::Max),
        };
        parts.iter().fold(self.number(neutral), |so_far, part| {
            let part = deep(|| self.condition(part));
            self.emit(op(so_far, part))
        })
    }
}
