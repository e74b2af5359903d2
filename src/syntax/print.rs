//! The language's own notation: one line of ASCII that parses back to the same expression.

use std::fmt::{self, Write};

use super::layout::{Level, Notation, Words, chained, root_degree};
use super::number::{power_of_two, scientific};
use crate::expr::{Budget, Condition, Expr, Kind, Limit, Relation, Stop};

const WORDS: Words = Words {
    truth: ["false", "true"],
    and: " and ",
    or: " or ",
    integer: ["integer(", ")"],
    relation: Relation::symbol,
};

/// A shared graph can stand for a tree that no memory holds. `Display` cannot refuse, so past
/// these sizes it gives the start, then `...`.
const MOST_NODES: u64 = 1 << 26;
const MOST_BYTES: usize = 1 << 30;
const EXCERPT_BYTES: usize = 1 << 12;

struct Printer<'a, 'b> {
    out: &'a mut fmt::Formatter<'b>,
    /// `None` once the output has been cut off.
    room: Option<usize>,
}

impl Write for Printer<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.room = self.room.and_then(|room| room.checked_sub(text.len()));
        self.room.ok_or(fmt::Error)?;
        self.out.write_str(text)
    }
}

impl Printer<'_, '_> {
    fn call<'e>(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = &'e Expr>,
    ) -> fmt::Result {
        write!(self, "{name}(")?;
        self.separated(arguments, ", ", |this, argument| {
            this.expr(argument, Level::Where)
        })?;
        self.write_str(")")
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, place: Level) -> fmt::Result {
        match root_degree(exponent) {
            _ if matches!(base.kind(), Kind::E) => self.call("exp", [exponent]),
            Some(2) => self.call("sqrt", [base]),
            Some(3) => self.call("cbrt", [base]),
            Some(degree) => self.call("root", [base, &degree.into()]),
            None => self.grouped(Level::Power, place, |this| {
                this.expr(base, Level::Atom)?;
                this.write_str("^")?;
                this.expr(exponent, Level::Atom)
            }),
        }
    }
}

impl Notation for Printer<'_, '_> {
    fn operation(&mut self, expr: &Expr, place: Level) -> fmt::Result {
        match expr.kind() {
            Kind::Number(number) => match scientific(number) {
                Some(text) => self.write_str(&text),
                None => match power_of_two(number) {
                    Some((odd, twos)) if odd == 1 => {
                        self.grouped(Level::Power, place, |this| write!(this, "2^{twos}"))
                    }
                    Some((odd, twos)) => {
                        self.grouped(Level::Product, place, |this| write!(this, "{odd}*2^{twos}"))
                    }
                    None => write!(self, "{number}"),
                },
            },
            Kind::Pi => self.write_str("pi"),
            Kind::E => self.write_str("e"),
            Kind::Undefined => self.write_str("undefined"),
            Kind::Symbol(name) => self.write_str(name),
            Kind::Power(base, exponent) => self.power(base, exponent, place),
            Kind::Call(function, arguments) => self.call(function.name(), arguments),
            Kind::Where(value, condition) => self.grouped(Level::Where, place, |this| {
                this.expr(value, Level::Sum)?;
                this.write_str(" where ")?;
                chained(this, condition, Level::Or, &WORDS)
            }),
            Kind::Piecewise(branches) => {
                self.write_str("piecewise(")?;
                self.separated(branches, ", ", |this, (value, condition)| {
                    this.write_str("(")?;
                    this.expr(value, Level::Sum)?;
                    this.write_str(", ")?;
                    chained(this, condition, Level::Or, &WORDS)?;
                    this.write_str(")")
                })?;
                self.write_str(")")
            }
            Kind::Sum(_) | Kind::Product(_) => self.expr(expr, place),
        }
    }
}

fn print(
    out: &mut fmt::Formatter<'_>,
    nodes: u64,
    write: impl FnOnce(&mut Printer) -> fmt::Result,
) -> fmt::Result {
    let room = Some(if nodes > MOST_NODES {
        EXCERPT_BYTES
    } else {
        MOST_BYTES
    });
    let mut printer = Printer { out, room };
    let written = write(&mut printer);
    match printer.room {
        Some(_) => written,
        None => printer.out.write_str("..."),
    }
}

fn tree_size<'a>(parts: impl IntoIterator<Item = &'a Expr>) -> u64 {
    parts
        .into_iter()
        .map(Expr::tree_size)
        .fold(0, u64::saturating_add)
}

/// One line of ASCII that parses back to an equal expression. A shared graph that stands for a
/// tree of more than 2²⁶ nodes is cut off with `...`.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, self.tree_size(), |printer| {
            printer.expr(self, Level::Where)
        })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, tree_size(self.sides()), |printer| {
            chained(printer, self, Level::Or, &WORDS)
        })
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Measures output against the limit on printed size, and lets a long print be cancelled.
pub(super) struct Gauge<'a> {
    budget: &'a Budget,
    bytes: usize,
}

impl<'a> Gauge<'a> {
    /// Refuses at once if the number of nodes alone is too great.
    pub(super) fn new<'e>(
        parts: impl IntoIterator<Item = &'e Expr>,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        // `a/b` has the most nodes for its length: five in three bytes.
        let nodes = tree_size(parts);
        if nodes > MOST_NODES || nodes / 2 > budget.limits().printed_bytes as u64 {
            return Err(Stop::Limit(Limit::PrintedBytes));
        }
        Ok(Self { budget, bytes: 0 })
    }

    /// Forgets what has been written.
    pub(super) fn restart(&mut self) {
        self.bytes = 0;
    }

    /// Why a write failed.
    pub(super) fn stop(&self) -> Stop {
        self.budget
            .check()
            .err()
            .unwrap_or(Stop::Limit(Limit::PrintedBytes))
    }
}

impl Write for Gauge<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let before = self.bytes;
        self.bytes += text.len();
        let due = before >> 14 != self.bytes >> 14;
        let most = self.budget.limits().printed_bytes.min(MOST_BYTES);
        if self.bytes > most || (due && self.budget.check().is_err()) {
            return Err(fmt::Error);
        }
        Ok(())
    }
}

/// Fails unless `printed`, which shows the expressions `parts`, is within the limit.
pub(crate) fn check_printed_size<'e>(
    printed: &dyn fmt::Display,
    parts: impl IntoIterator<Item = &'e Expr>,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut gauge = Gauge::new(parts, budget)?;
    write!(gauge, "{printed}").map_err(|_| gauge.stop())
}
