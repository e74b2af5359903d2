//! Writes an expression in a programming language.

use std::fmt::{self, Write};

use rug::{Float, Rational};
use rustc_hash::FxHashMap;

use super::guard::Guards;
use super::{Decide, Dialect, ExportError, Output, names};
use crate::expr::{Condition, Expr, Function, Kind, Logic, Relation, deep};
use crate::kernel::WideRange;
use crate::syntax::layout::{Level, Notation, root_degree, slashed};

pub(super) fn write(
    out: &mut Output,
    expr: &Expr,
    dialect: Dialect,
    decide: Decide,
) -> fmt::Result {
    if dialect == Dialect::Excel {
        out.write_str("=")?;
    }
    let mut coder = Coder {
        out,
        dialect,
        names: names::rename(expr.variables(), dialect),
        guards: Guards::new(decide),
    };
    coder.guarded(expr, Level::Where)
}

struct Coder<'a, 'b> {
    out: &'a mut Output<'b>,
    dialect: Dialect,
    names: FxHashMap<&'a str, String>,
    guards: Guards<'a>,
}

/// Writes a part of the code in a place of the given level.
type Part<'p, C> = &'p dyn Fn(&mut C, Level) -> fmt::Result;

impl Write for Coder<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.out.write_str(text)
    }
}

impl Coder<'_, '_> {
    fn has(&self, name: &str) -> bool {
        self.dialect.template(name).is_some()
    }

    /// Writes a template, calling `operand` with the sigil and index of each placeholder.
    fn fill(
        &mut self,
        name: &str,
        place: Level,
        operand: impl Fn(&mut Self, char, usize) -> fmt::Result,
    ) -> fmt::Result {
        let mut rest = self.dialect.template(name).ok_or(fmt::Error)?;
        self.grouped(self.dialect.level(name), place, |this| {
            while let Some(at) = rest.find(['$', '@', '#', '%']) {
                let (sigil, digit) = (rest.as_bytes()[at], rest.as_bytes()[at + 1]);
                this.write_str(&rest[..at])?;
                operand(this, sigil.into(), usize::from(digit - b'0'))?;
                rest = &rest[at + 2..];
            }
            this.write_str(rest)
        })
    }

    fn apply(&mut self, name: &str, operands: &[&Expr], place: Level) -> fmt::Result {
        self.fill(name, place, |this, sigil, i| {
            this.expr(operands[i], level_of(sigil))?;
            // −0 + 0 is +0, which puts the negative x axis at +π.
            let may_be_signed = sigil == '%' && operands[i].as_rational().is_none();
            this.write_str(if may_be_signed { " + 0.0" } else { "" })
        })
    }

    /// The value inside its domain, and the dialect's `undefined` outside.
    fn guarded(&mut self, expr: &Expr, place: Level) -> fmt::Result {
        if let Kind::Piecewise(branches) = expr.kind() {
            return self.branches(branches, place);
        }
        let domain = self.guards.strict(&expr.domain());
        let undefined = |this: &mut Self, place| this.apply("undefined", &[], place);
        self.choose(
            &domain,
            &|this, place| this.expr(expr, place),
            &undefined,
            place,
        )
    }

    fn branches(&mut self, branches: &[(Expr, Condition)], place: Level) -> fmt::Result {
        let Some(((value, condition), others)) = branches.split_first() else {
            return self.apply("undefined", &[], place);
        };
        let test = self.guards.strict(condition);
        let then = |this: &mut Self, place| this.guarded(value, place);
        deep(|| {
            self.choose(
                &test,
                &then,
                &|this, place| this.branches(others, place),
                place,
            )
        })
    }

    fn choose(
        &mut self,
        test: &Condition,
        then: Part<Self>,
        other: Part<Self>,
        place: Level,
    ) -> fmt::Result {
        if test.is_true() {
            return then(self, place);
        } else if test.is_false() {
            return other(self, place);
        }
        // Where every operand of a test is evaluated, one that needs a guard gets a test of its own.
        if self.dialect.is_eager() && test.sides().iter().any(|side| !side.is_total()) {
            if let Logic::All(parts) = test.logic() {
                let rest = Condition::all(parts[1..].iter().cloned());
                let inner = |this: &mut Self, place| this.choose(&rest, then, other, place);
                return deep(|| self.choose(&parts[0], &inner, other, place));
            } else if let Logic::Any(parts) = test.logic() {
                let rest = Condition::any(parts[1..].iter().cloned());
                let inner = |this: &mut Self, place| this.choose(&rest, then, other, place);
                return deep(|| self.choose(&parts[0], then, &inner, place));
            }
        }
        self.fill("if", place, |this, sigil, i| match i {
            0 => this.test(test, Level::Or),
            1 => {
                let mark = this.guards.learn(test);
                let written = then(this, level_of(sigil));
                this.guards.forget(mark);
                written
            }
            _ => other(this, level_of(sigil)),
        })
    }

    fn test(&mut self, test: &Condition, place: Level) -> fmt::Result {
        let (name, parts) = match test.logic() {
            Logic::Compare(left, relation, right) if self.has(relation.symbol()) => {
                return self.apply(relation.symbol(), &[left, right], place);
            }
            Logic::Compare(left, relation, right) => {
                self.expr(left, Level::Sum)?;
                write!(self, " {} ", relation.symbol())?;
                return self.expr(right, Level::Sum);
            }
            Logic::All(parts) => ("and", parts),
            Logic::Any(parts) => ("or", parts),
        };
        let word = self.dialect.template(name).ok_or(fmt::Error)?;
        if self.dialect.is_eager() {
            self.write_str(word)?;
            self.separated(parts, ", ", |this, part| this.test(part, Level::Or))?;
            return self.write_str(")");
        }
        // `and` inside `or` gets parentheses too, or C compilers warn.
        self.grouped(Level::Or, place, |this| {
            this.separated(parts, word, |this, part| this.test(part, Level::Comparison))
        })
    }

    fn out_of_range(&mut self) -> fmt::Result {
        self.out.failure = Some(ExportError::OutOfRange);
        Err(fmt::Error)
    }

    /// A number that is not negative.
    fn number(&mut self, number: &Rational, place: Level) -> fmt::Result {
        if !self.dialect.is_exact() {
            let _range = WideRange::enter();
            return match Float::with_val(f64::MANTISSA_DIGITS, number).to_f64() {
                value if !value.is_normal() && *number != 0 => self.out_of_range(),
                value if self.dialect != Dialect::Excel => write!(self, "{value:?}"),
                value if number.is_integer() && value < 1e15 => write!(self, "{value}"),
                value => write!(self, "{value:E}"),
            };
        }
        if number.is_integer() {
            return write!(self, "{number}");
        }
        let (numerator, denominator) = (number.numer().into(), number.denom().into());
        self.grouped(self.quotient_level(&number.into()), place, |this| {
            this.quotient(&numerator, &denominator)
        })
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, place: Level) -> fmt::Result {
        let positive = base.is_plainly_positive();
        let signed = !positive && base.argument_of(Function::Abs).is_none();
        let huge = base.as_rational().is_some() && exponent.as_integer().is_some();
        match (root_degree(exponent), exponent.as_rational()) {
            _ if matches!(base.kind(), Kind::E) => self.apply("exp", &[exponent], place),
            (Some(2), _) => self.apply("sqrt", &[base], place),
            (Some(3), _) if self.has("cbrt") => self.apply("cbrt", &[base], place),
            // Elsewhere an odd root of a negative number is complex or NaN.
            (_, Some(p)) if signed && !p.is_integer() && p.denom().is_odd() => {
                let size = base.abs().pow(exponent);
                self.expr(
                    &if p.numer().is_odd() {
                        base.sign() * size
                    } else {
                        size
                    },
                    place,
                )
            }
            _ if huge && !self.dialect.is_exact() => self.out_of_range(),
            _ if huge && self.has("huge power") => {
                self.apply("huge power", &[base, exponent], place)
            }
            (_, p) if !positive && p.is_none_or(|p| *p == 0) && self.has("power at zero") => {
                self.apply("power at zero", &[base, exponent], place)
            }
            _ => self.apply("power", &[base, exponent], place),
        }
    }

    fn call(
        &mut self,
        call: &Expr,
        function: Function,
        arguments: &[Expr],
        place: Level,
    ) -> fmt::Result {
        if !self.has(function.name()) {
            return self.expr(
                &formula(call, function, arguments).ok_or(fmt::Error)?,
                place,
            );
        }
        if arguments.len() <= 2 {
            return self.apply(function.name(), &Vec::from_iter(arguments), place);
        }
        let (left, right) = arguments.split_at(arguments.len() / 2);
        let [left, right] = [left, right].map(|half| match half {
            [only] => only.clone(),
            _ => Expr::call(function, half.to_vec()),
        });
        self.apply(function.name(), &[&left, &right], place)
    }
}

fn level_of(sigil: char) -> Level {
    match sigil {
        '$' => Level::Where,
        '#' => Level::Atom,
        _ => Level::Sum,
    }
}

/// What stands in for a function that a dialect lacks.
fn formula(call: &Expr, function: Function, arguments: &[Expr]) -> Option<Expr> {
    let first = &arguments[0];
    match function {
        Function::Sign => Some(Expr::piecewise([
            (1.into(), Relation::Greater.zero(first)),
            ((-1).into(), Relation::Less.zero(first)),
            (0.into(), Condition::always()),
        ])),
        // π − atan2(y, −x) would cancel for small angles.
        Function::Atan2Positive => {
            let angle = first.atan2(&arguments[1]);
            let wrapped = (&angle + 2 * Expr::pi(), Relation::Less.zero(first));
            Some(Expr::piecewise([wrapped, (angle, Condition::always())]))
        }
        _ => call.unabbreviated(),
    }
}

impl Notation for Coder<'_, '_> {
    fn operation(&mut self, expr: &Expr, place: Level) -> fmt::Result {
        match expr.kind() {
            Kind::Number(number) => self.number(number, place),
            Kind::Pi => self.apply("pi", &[], place),
            Kind::E => self.apply("e", &[], place),
            Kind::Undefined => self.apply("undefined", &[], place),
            Kind::Symbol(name) => self.out.write_str(&self.names[&**name]),
            Kind::Power(base, exponent) => self.power(base, exponent, place),
            Kind::Call(function, arguments) => self.call(expr, *function, arguments, place),
            // The condition is part of the domain, which has been tested.
            Kind::Where(value, _) => self.expr(value, place),
            Kind::Piecewise(branches) => self.branches(branches, place),
            Kind::Sum(_) | Kind::Product(_) => self.expr(expr, place),
        }
    }

    fn quotient_level(&self, quotient: &Expr) -> Level {
        match quotient.as_rational() {
            Some(_) if self.has("fraction") => Level::Atom,
            _ => Level::Product,
        }
    }

    fn quotient(&mut self, numerator: &Expr, denominator: &Expr) -> fmt::Result {
        if let (Some(above), Some(below)) = (numerator.as_rational(), denominator.as_rational()) {
            let bits = numerator.number_bits().max(denominator.number_bits());
            if self.has("fraction") {
                return self.apply("fraction", &[numerator, denominator], Level::Product);
            } else if !self.dialect.is_exact() && bits > f64::MANTISSA_DIGITS && *below != 0 {
                return self.number(&Rational::from(above / below), Level::Product);
            }
        }
        slashed(self, numerator, denominator)
    }
}
