//! Lowers an expression graph to a tape, each shared node once.

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::Tape;
use super::elementary::{NegativeBase, Wave};
use super::tape::{Op, Register};
use crate::expr::{Condition, Expr, Function, Kind, Logic, deep};

struct Compiler<'a> {
    variables: FxHashMap<&'a str, usize>,
    ops: Vec<Op>,
    sources: Vec<Expr>,
    registers: FxHashMap<Expr, Register>,
    /// The written subexpression being lowered, which takes the blame if it is undefined.
    source: Expr,
}

impl Tape {
    /// Compiles `expr`; `variables` names the coordinates of the points it will run at.
    pub(crate) fn new(expr: &Expr, variables: &[&str]) -> Self {
        let mut compiler = Compiler {
            variables: variables.iter().copied().zip(0..).collect(),
            ops: Vec::new(),
            sources: Vec::new(),
            registers: FxHashMap::default(),
            source: expr.clone(),
        };
        let result = compiler.operand(expr);
        Self::from_ops(compiler.ops, compiler.sources, result)
    }
}

impl Compiler<'_> {
    fn emit(&mut self, op: Op) -> Register {
        self.ops.push(op);
        self.sources.push(self.source.clone());
        self.ops.len() - 1
    }

    fn operand(&mut self, expr: &Expr) -> Register {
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
            Kind::Symbol(name) => self.emit(Op::Input(
                self.variables.get(&**name).copied().unwrap_or(usize::MAX),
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

    fn call(&mut self, expr: &Expr, function: Function, arguments: &[Expr]) -> Register {
        let first = &arguments[0];
        // A rational point scaled to integers is exact, so one call of the kernel encloses its angle.
        if matches!(function, Function::Atan | Function::Atan2)
            && let Some(y) = first.as_rational()
            && let Some(x) = arguments
                .get(1)
                .map_or(Some(Rational::ONE), Expr::as_rational)
        {
            let scale = Integer::from(y.denom().lcm_ref(x.denom()));
            let [y, x] = [y, x].map(|coordinate| self.number(coordinate * Rational::from(&scale)));
            return self.emit(Op::Atan2(y, x));
        }
        let a = self.operand(first);
        let op = match function {
            Function::Abs => Op::Abs(a),
            Function::Sign => Op::Sign(a),
            Function::Floor => Op::Floor(a),
            Function::Ln => Op::Ln(a),
            Function::Sin => Op::Wave(a, Wave::Sine),
            Function::Cos => Op::Wave(a, Wave::Cosine),
            Function::Tan => Op::Div(self.operand(&first.sin()), self.operand(&first.cos())),
            Function::Atan => Op::Atan2(a, self.number(1)),
            Function::Atan2 => Op::Atan2(a, self.operand(&arguments[1])),
            Function::Asin | Function::Acos => {
                let square = self.operand(&((1 - first) * (1 + first)));
                let leg = self.emit(Op::Root(square, 2));
                if function == Function::Asin {
                    Op::Atan2(a, leg)
                } else {
                    Op::Atan2(leg, a)
                }
            }
            Function::Min => return self.fold(arguments, Op::Min),
            Function::Max => return self.fold(arguments, Op::Max),
            _ => return self.abbreviation(expr, arguments),
        };
        self.emit(op)
    }

    /// Lowers the formula that a call stands for, and blames the call for what the formula adds.
    fn abbreviation(&mut self, call: &Expr, arguments: &[Expr]) -> Register {
        for argument in arguments {
            self.operand(argument);
        }
        let start = self.ops.len();
        let register = self.operand(&call.unabbreviated().unwrap_or_else(Expr::undefined));
        self.sources[start..].fill(call.clone());
        register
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
