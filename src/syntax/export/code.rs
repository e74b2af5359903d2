//! Writes an expression in a programming language.

use std::fmt::{self, Write};

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::{Choice, Planner};
use super::facts::Facts;
use super::guard::Guards;
use super::operand::Operand;
use super::{Dialect, ExportError, Oracle, Output, Unfit, capacity, dialect, names, numbers};
use crate::expr::{Budget, Condition, Expr, Function, Kind, Logic, Stop};
use crate::syntax::layout::{Level, Notation, arranged, root_degree};

/// Compilers recurse once for each operator of a chain, so longer ones are written in groups.
const LONGEST_CHAIN: usize = 256;

pub(super) fn write(
    out: &mut Output,
    expr: &Expr,
    dialect: Dialect,
    oracle: &dyn Oracle,
    budget: &Budget,
) -> fmt::Result {
    let facts = Facts::new(oracle);
    let mut coder = Coder {
        out,
        dialect,
        facts: &facts,
        names: FxHashMap::default(),
        templates: FxHashSet::default(),
        planner: Planner {
            guards: Guards::new(&facts, dialect),
            dialect,
            room: budget.limits().nodes,
        },
    };
    let choice = coder.planner.guarded(expr);
    let choice = choice.map_err(|stop| coder.stopped(stop))?;
    // Only the writing shows which functions are called; a variable that hides one is renamed.
    loop {
        let called = (coder.templates.iter()).flat_map(|template| dialect::words(template));
        let names = names::rename(expr.variables(), dialect, &called.collect());
        if names == coder.names && !coder.out.text.is_empty() {
            break;
        }
        coder.names = names;
        coder.out.restart();
        coder.write_str(if dialect == Dialect::Excel { "=" } else { "" })?;
        coder.choice(&choice, Level::Where)?;
    }
    capacity::check(&coder.out.text, dialect).map_err(|unfit| coder.unfit(unfit))
}

struct Coder<'a, 'b> {
    out: &'a mut Output<'b>,
    dialect: Dialect,
    facts: &'a Facts<'a>,
    names: FxHashMap<&'a str, String>,
    /// Those that have been written.
    templates: FxHashSet<&'static str>,
    planner: Planner<'a>,
}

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
        self.templates.insert(rest);
        self.grouped(dialect::level(rest), place, |this| {
            while let Some(at) = dialect::placeholder(rest) {
                let (sigil, digit) = (rest.as_bytes()[at], rest.as_bytes()[at + 1]);
                this.write_str(&rest[..at])?;
                operand(this, sigil.into(), usize::from(digit - b'0'))?;
                rest = &rest[at + 2..];
            }
            this.write_str(rest)
        })
    }

    fn apply(&mut self, name: &str, operands: &[&Expr], place: Level) -> fmt::Result {
        let operands = operands.iter().map(|operand| Operand::plain(operand));
        self.operate(name, &operands.collect::<Vec<_>>(), place)
    }

    fn operate(&mut self, name: &str, operands: &[Operand], place: Level) -> fmt::Result {
        self.fill(name, place, |this, sigil, i| {
            this.operand(&operands[i], level_of(sigil))?;
            // −0 + 0 is +0, which puts the negative x axis at +π.
            let may_be_signed = sigil == '%' && operands[i].value.as_rational().is_none();
            this.write_str(match (may_be_signed, this.dialect) {
                (false, _) => "",
                (true, Dialect::Fortran) => " + 0.0d0",
                (true, _) => " + 0.0",
            })
        })
    }

    fn operand(&mut self, operand: &Operand, place: Level) -> fmt::Result {
        match &operand.fence {
            Some((template, edges)) => {
                let operands = std::iter::once(&operand.value).chain(edges);
                self.apply(template, &operands.collect::<Vec<_>>(), place)
            }
            None => self.expr(&operand.value, place),
        }
    }

    fn choice(&mut self, choice: &Choice, place: Level) -> fmt::Result {
        let (test, then, other) = match choice {
            Choice::Value(value) => return self.expr(value, place),
            Choice::Test(..) if self.has("cases") => {
                return self.fill("cases", place, |this, _, _| this.cases(choice));
            }
            Choice::Test(test, then, other) => (test, then, other),
        };
        self.fill("if", place, |this, sigil, i| match i {
            0 => this.test(test, Level::Or),
            1 => this.given(test, then, level_of(sigil)),
            _ => this.choice(other, level_of(sigil)),
        })
    }

    /// A chain of tests as one list, so that its length does not become depth.
    fn cases(&mut self, mut choice: &Choice) -> fmt::Result {
        while let Choice::Test(test, then, other) = choice {
            self.fill("case", Level::Where, |this, sigil, i| match i {
                0 => this.test(test, Level::Or),
                _ => this.given(test, then, level_of(sigil)),
            })?;
            choice = other;
        }
        self.fill("last case", Level::Where, |this, sigil, _| {
            this.choice(choice, level_of(sigil))
        })
    }

    fn given(&mut self, test: &Condition, then: &Choice, place: Level) -> fmt::Result {
        let mark = self.planner.guards.learn(test);
        let written = self.choice(then, place);
        self.planner.guards.forget(mark);
        written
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
        self.templates.insert(word);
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

    fn unfit(&mut self, unfit: Unfit) -> fmt::Error {
        self.out.fail(ExportError::Unfit(unfit))
    }

    fn stopped(&mut self, stop: Stop) -> fmt::Error {
        self.out.fail(ExportError::Stopped(stop))
    }

    /// A number that is not negative.
    fn number(&mut self, number: &Rational, place: Level) -> fmt::Result {
        if !self.dialect.is_exact() {
            return match numbers::nearest(number) {
                Some(value) if self.dialect == Dialect::Fortran => {
                    self.write_str(&numbers::fortran_double(value))
                }
                Some(value) if self.dialect != Dialect::Excel => write!(self, "{value:?}"),
                Some(value) if number.is_integer() && value < 1e15 => write!(self, "{value}"),
                Some(value) if value.is_normal() => write!(self, "{value:E}"),
                _ => Err(self.unfit(Unfit::OutOfRange)),
            };
        }
        if number.is_integer() && self.dialect == Dialect::Sympy {
            return self.write_str(&numbers::python_integer(number.numer()));
        } else if number.is_integer() {
            return write!(self, "{number}");
        }
        let (numerator, denominator) = (number.numer().into(), number.denom().into());
        self.grouped(self.quotient_level(&number.into()), place, |this| {
            this.quotient(&numerator, &denominator)
        })
    }

    fn power(&mut self, power: &Expr, base: &Expr, exponent: &Expr, place: Level) -> fmt::Result {
        let positive = base.is_plainly_positive();
        let signed = !positive && base.argument_of(Function::ABS).is_none();
        let huge = base.as_rational().is_some() && exponent.as_integer().is_some();
        // An odd root of a negative number is complex or NaN, and a rounded exponent is even.
        let loses_sign = |p: &Rational| match p.is_integer() {
            true => !self.dialect.is_exact() && p.numer().is_odd() && !numbers::is_float(p),
            false => p.denom().is_odd(),
        };
        let name = match (root_degree(exponent), exponent.as_rational()) {
            _ if matches!(base.kind(), Kind::E) => return self.apply("exp", &[exponent], place),
            (Some(2), _) => "sqrt",
            (Some(3), _) if self.has("cbrt") => "cbrt",
            _ if huge && !self.dialect.is_exact() => return Err(self.unfit(Unfit::OutOfRange)),
            (_, Some(p)) if signed && loses_sign(p) => {
                let size = base.abs().pow(exponent);
                let sign = match p.numer().is_odd() {
                    true => base.sign(),
                    false => 1.into(),
                };
                return self.expr(&(sign * size), place);
            }
            _ if huge && self.has("huge power") => "huge power",
            (_, p) if !positive && p.is_none_or(|p| *p == 0) && self.has("power at zero") => {
                "power at zero"
            }
            _ => "pow",
        };
        let base = Operand::of(power, base, self.facts, self.dialect);
        // Fortran gives a negative base a power only if the exponent has an integer type.
        let small = exponent.as_integer().and_then(|n| n.to_i32());
        if let Some(n) = small.filter(|n| *n >= 0 && self.dialect == Dialect::Fortran) {
            return self.fill(name, place, |this, sigil, i| match i {
                0 => this.operand(&base, level_of(sigil)),
                _ => write!(this, "{n}"),
            });
        }
        self.operate(name, &[base, Operand::plain(exponent)], place)
    }

    fn call(
        &mut self,
        call: &Expr,
        function: Function,
        arguments: &[Expr],
        place: Level,
    ) -> fmt::Result {
        if !self.has(function.name()) {
            // Exact arithmetic needs no care, and a shorthand's own formula is the plainest.
            let stand_in = function.record().spelling.stand_in;
            let formula =
                match stand_in.filter(|_| !(self.dialect.is_exact() && function.is_shorthand())) {
                    Some(formula) => formula(arguments),
                    None => call.unabbreviated().ok_or(fmt::Error)?,
                };
            return self.expr(&formula, place);
        }
        if arguments.len() <= 2 || *function.arity().end() < usize::MAX {
            let operand = |argument| Operand::of(call, argument, self.facts, self.dialect);
            let operands: Vec<_> = arguments.iter().map(operand).collect();
            return self.operate(function.name(), &operands, place);
        }
        let (left, right) = arguments.split_at(arguments.len() / 2);
        let [left, right] = [left, right].map(|half| match half {
            [only] => only.clone(),
            _ => Expr::call(function, half.to_vec()),
        });
        self.apply(function.name(), &[&left, &right], place)
    }

    fn divided_by(&mut self, denominator: &Expr) -> fmt::Result {
        self.write_str("/")?;
        let divisor = Operand::divisor(denominator, self.facts, self.dialect);
        self.operand(&divisor, Level::Power)
    }

    fn in_groups(
        &mut self,
        parts: &[Expr],
        operator: &str,
        join: fn(Vec<Expr>) -> Expr,
    ) -> fmt::Result {
        let groups = parts.chunks(LONGEST_CHAIN.max(parts.len().div_ceil(LONGEST_CHAIN)));
        self.separated(groups, operator, |this, group| {
            this.expr(&join(group.to_vec()), Level::Atom)
        })
    }
}

fn level_of(sigil: char) -> Level {
    match sigil {
        '$' => Level::Where,
        '#' => Level::Atom,
        _ => Level::Sum,
    }
}

impl Notation for Coder<'_, '_> {
    fn expr(&mut self, expr: &Expr, place: Level) -> fmt::Result {
        let folded = match self.dialect.is_exact() {
            true => None,
            false => numbers::folded(expr, self.facts.oracle),
        };
        let expr = folded.as_ref().unwrap_or(expr);
        match expr.kind() {
            Kind::Sum(terms) if terms.len() > LONGEST_CHAIN => {
                self.grouped(Level::Sum, place, |this| {
                    this.in_groups(terms, " + ", Expr::sum)
                })
            }
            Kind::Product(factors) if factors.len() > LONGEST_CHAIN => {
                self.grouped(Level::Product, place, |this| {
                    this.in_groups(factors, "*", Expr::product)
                })
            }
            _ => arranged(self, expr, place),
        }
    }

    fn operation(&mut self, expr: &Expr, place: Level) -> fmt::Result {
        match expr.kind() {
            Kind::Number(number) => self.number(number, place),
            Kind::Pi => self.apply("pi", &[], place),
            Kind::E => self.apply("e", &[], place),
            Kind::Undefined => self.apply("undefined", &[], place),
            Kind::Symbol(name) => self.out.write_str(&self.names[&**name]),
            Kind::Power(base, exponent) => self.power(expr, base, exponent, place),
            Kind::Call(function, arguments) => self.call(expr, *function, arguments, place),
            // The condition is part of the domain, which has been tested.
            Kind::Where(value, _) => self.expr(value, place),
            Kind::Piecewise(branches) => {
                let choice = self.planner.inside(branches);
                let choice = choice.map_err(|stop| self.stopped(stop))?;
                self.choice(&choice, place)
            }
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
        let (above, top) = numerator.split_coefficient();
        let (below, bottom) = denominator.split_coefficient();
        if self.has("fraction") && top.is(1) && bottom.is(1) {
            return self.apply("fraction", &[numerator, denominator], Level::Product);
        }
        if self.dialect.is_exact() || !numbers::reads_better_as_a_float(&above, &below) {
            self.expr(numerator, Level::Product)?;
            return self.divided_by(denominator);
        }
        self.number(&(above / below), Level::Product)?;
        if !top.is(1) {
            self.write_str("*")?;
            self.expr(&top, Level::Product)?;
        }
        match bottom.is(1) {
            true => Ok(()),
            false => self.divided_by(&bottom),
        }
    }
}
