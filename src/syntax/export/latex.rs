//! Writes an expression for LaTeX's math mode, with `amsmath`.

use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Output;
use super::dialect::placeholder;
use crate::expr::{Expr, Function, Kind, Relation};
use crate::syntax::layout::{Level, Notation, Words, chained, root_degree};
use crate::syntax::name::GREEK;
use crate::syntax::number::scientific;

const WORDS: Words = Words {
    truth: [r"\text{false}", r"\text{true}"],
    and: r" \text{ and } ",
    or: r" \text{ or } ",
    integer: ["", r" \in \mathbf{Z}"],
    relation: |relation| match relation {
        Relation::LessEqual => r"\le",
        Relation::GreaterEqual => r"\ge",
        Relation::Equal => "=",
        Relation::NotEqual => r"\ne",
        Relation::Less | Relation::Greater => relation.symbol(),
    },
};

/// The capitals that differ from Latin ones, and so have commands.
const GREEK_CAPITALS: [&str; 11] = [
    "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
];

pub(super) fn write(out: &mut Output, expr: &Expr) -> fmt::Result {
    let symbols = symbols(expr.variables());
    Latex { out, symbols }.expr(expr, Level::Where)
}

/// `theta1` and `theta_1` are both θ with a subscript. Where they meet, the second is written as
/// it was typed.
fn symbols(variables: Vec<&str>) -> FxHashMap<&str, String> {
    let mut used = FxHashSet::from_iter([r"\pi".to_owned(), "e".to_owned()]);
    let distinct = |name| {
        let mut symbol = subscripted(name);
        if used.contains(&symbol) {
            symbol = as_typed(name);
        }
        while !used.insert(symbol.clone()) {
            symbol = format!("{{{symbol}'}}");
        }
        (name, symbol)
    };
    variables.into_iter().map(distinct).collect()
}

fn subscripted(name: &str) -> String {
    let digits = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    match name.split_once('_').unwrap_or(name.split_at(digits)) {
        ("", _) | (_, "") => word(name),
        (stem, subscript) => format!("{}_{{{}}}", word(stem), word(subscript)),
    }
}

fn word(word: &str) -> String {
    let is_letter = word.len() == 1 && word.starts_with(|c: char| c.is_ascii_alphabetic());
    if (GREEK.contains(&word) && word != "omicron") || GREEK_CAPITALS.contains(&word) {
        format!(r"\{word}")
    } else if is_letter || word.bytes().all(|byte| byte.is_ascii_digit()) {
        word.to_owned()
    } else {
        as_typed(word)
    }
}

fn as_typed(name: &str) -> String {
    let letters = name.replace(|c: char| !c.is_ascii_alphanumeric(), r"\_");
    format!(r"\mathit{{{letters}}}")
}

struct Latex<'a, 'b> {
    out: &'a mut Output<'b>,
    symbols: FxHashMap<&'a str, String>,
}

impl Write for Latex<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.out.write_str(text)
    }
}

impl Latex<'_, '_> {
    fn between(&mut self, before: &str, expr: &Expr, after: &str) -> fmt::Result {
        self.write_str(before)?;
        self.expr(expr, Level::Where)?;
        self.write_str(after)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, place: Level) -> fmt::Result {
        match root_degree(exponent) {
            Some(2) => self.between(r"\sqrt{", base, "}"),
            Some(degree) => self.between(&format!(r"\sqrt[{degree}]{{"), base, "}"),
            None => self.grouped(Level::Power, place, |this| {
                this.expr(base, Level::Atom)?;
                this.between("^{", exponent, "}")
            }),
        }
    }

    fn call(&mut self, function: Function, arguments: &[Expr]) -> fmt::Result {
        let mut rest = function.record().spelling.latex;
        if placeholder(rest).is_some() {
            while let Some(at) = placeholder(rest) {
                let index = usize::from(rest.as_bytes()[at + 1] - b'0');
                self.between(&rest[..at], &arguments[index], "")?;
                rest = &rest[at + 2..];
            }
            return self.write_str(rest);
        }
        self.write_str(rest)?;
        self.write_str(Self::BRACKETS[0])?;
        self.separated(arguments, ", ", |this, argument| {
            this.expr(argument, Level::Where)
        })?;
        self.write_str(Self::BRACKETS[1])
    }
}

impl Notation for Latex<'_, '_> {
    const BRACKETS: [&'static str; 2] = [r"\left(", r"\right)"];

    fn operation(&mut self, expr: &Expr, place: Level) -> fmt::Result {
        match expr.kind() {
            Kind::Number(number) => match scientific(number)
                .as_ref()
                .and_then(|n| n.split_once('e'))
            {
                Some((digits, tens)) => self.grouped(Level::Power, place, |this| match digits {
                    "1" => write!(this, "10^{{{tens}}}"),
                    _ => write!(this, r"{digits} \cdot 10^{{{tens}}}"),
                }),
                None => write!(self, "{number}"),
            },
            Kind::Pi => self.write_str(r"\pi"),
            Kind::E => self.write_str("e"),
            Kind::Undefined => self.write_str(r"\text{undefined}"),
            Kind::Symbol(name) => self.out.write_str(&self.symbols[&**name]),
            Kind::Power(base, exponent) => self.power(base, exponent, place),
            Kind::Call(function, arguments) => self.call(*function, arguments),
            Kind::Where(value, condition) => self.grouped(Level::Where, place, |this| {
                this.between("", value, r" \quad \text{where } ")?;
                chained(this, condition, Level::Or, &WORDS)
            }),
            Kind::Piecewise(branches) => self.grouped(Level::Where, place, |this| {
                this.write_str(r"\begin{cases} ")?;
                // Cases are usually read as exclusive, so "else" says that the order matters.
                this.separated(
                    branches.iter().enumerate(),
                    r" \\ ",
                    |this, (i, (value, condition))| {
                        if condition.is_true() {
                            return this.between("", value, r" & \text{otherwise}");
                        }
                        let lead = if i == 0 {
                            r" & \text{if } "
                        } else {
                            r" & \text{else if } "
                        };
                        this.between("", value, lead)?;
                        chained(this, condition, Level::Or, &WORDS)
                    },
                )?;
                this.write_str(r" \end{cases}")
            }),
            Kind::Sum(_) | Kind::Product(_) => self.expr(expr, place),
        }
    }

    /// Two numerals side by side would read as one.
    fn times(&self, factor: &Expr) -> &'static str {
        match factor.kind() {
            Kind::Power(base, exponent)
                if base.as_rational().is_some() && root_degree(exponent).is_none() =>
            {
                r" \cdot "
            }
            _ => " ",
        }
    }

    fn quotient(&mut self, numerator: &Expr, denominator: &Expr) -> fmt::Result {
        self.between(r"\frac{", numerator, "}")?;
        self.between("{", denominator, "}")
    }
}
