//! A tree in argand's notation, as it was written and with nothing worked out.

use std::fmt::{self, Write};

use super::layout::Level;
use super::tree::{Operator, Unary};
use super::{Shape, Tree};
use crate::expr::deep;

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(f, self, Level::Where)
    }
}

fn level(tree: &Tree) -> Level {
    match &tree.shape {
        Shape::List(Operator::Where, _) | Shape::Binding(..) => Level::Where,
        Shape::List(Operator::Or, _) => Level::Or,
        Shape::List(Operator::And, _) => Level::And,
        Shape::Chain(..) => Level::Comparison,
        Shape::List(Operator::Sum, _) | Shape::Unary(Unary::Negative, _) => Level::Sum,
        Shape::List(Operator::Product, _) | Shape::Unary(Unary::Reciprocal, _) => Level::Product,
        Shape::Power(..) => Level::Power,
        _ => Level::Atom,
    }
}

fn write(f: &mut fmt::Formatter<'_>, tree: &Tree, place: Level) -> fmt::Result {
    match level(tree) < place {
        true => between(f, "(", tree, Level::Where, ")"),
        false => deep(|| bare(f, tree)),
    }
}

fn between(
    f: &mut fmt::Formatter<'_>,
    before: &str,
    tree: &Tree,
    place: Level,
    after: &str,
) -> fmt::Result {
    f.write_str(before)?;
    write(f, tree, place)?;
    f.write_str(after)
}

fn joined(f: &mut fmt::Formatter<'_>, parts: &[Tree], by: &str, place: Level) -> fmt::Result {
    let mut parts = parts.iter().enumerate();
    parts.try_for_each(|(i, part)| between(f, if i == 0 { "" } else { by }, part, place, ""))
}

fn enclosed(f: &mut fmt::Formatter<'_>, [open, close]: [char; 2], parts: &[Tree]) -> fmt::Result {
    f.write_char(open)?;
    joined(f, parts, ", ", Level::Where)?;
    f.write_char(close)
}

fn bare(f: &mut fmt::Formatter<'_>, tree: &Tree) -> fmt::Result {
    match &tree.shape {
        Shape::Number(text) | Shape::Name(text) => f.write_str(text),
        Shape::Call(call) => {
            f.write_str(&call.name.text)?;
            enclosed(f, ['(', ')'], &call.arguments)
        }
        Shape::Unary(operator, operand) => match operator {
            Unary::Negative => between(f, "-", operand, Level::Product, ""),
            Unary::Reciprocal => between(f, "1/", operand, Level::Power, ""),
            Unary::Degrees => between(f, "", operand, Level::Atom, "°"),
            Unary::Root(2) => between(f, "sqrt(", operand, Level::Where, ")"),
            Unary::Root(_) => between(f, "cbrt(", operand, Level::Where, ")"),
            Unary::Bars => between(f, "|", operand, Level::Sum, "|"),
        },
        Shape::Power(base, exponent) => {
            between(f, "", base, Level::Atom, "^")?;
            write(f, exponent, Level::Atom)
        }
        Shape::List(Operator::Sum, terms) => {
            write(f, &terms[0], Level::Sum)?;
            terms[1..]
                .iter()
                .try_for_each(|term| match term.as_negative() {
                    Some(size) => between(f, " - ", size, Level::Product, ""),
                    None => between(f, " + ", term, Level::Product, ""),
                })
        }
        Shape::List(Operator::Product, factors) => {
            write(f, &factors[0], Level::Product)?;
            factors[1..]
                .iter()
                .try_for_each(|factor| match &factor.shape {
                    Shape::Unary(Unary::Reciprocal, divisor) => {
                        between(f, "/", divisor, Level::Power, "")
                    }
                    _ => between(f, "*", factor, Level::Power, ""),
                })
        }
        Shape::List(Operator::And, parts) => joined(f, parts, " and ", Level::And),
        Shape::List(Operator::Or, parts) => joined(f, parts, " or ", Level::Or),
        Shape::List(Operator::Where, parts) => joined(f, parts, " where ", Level::Or),
        Shape::List(Operator::Comma, parts) => enclosed(f, ['(', ')'], parts),
        Shape::List(Operator::Vector, parts) => enclosed(f, ['[', ']'], parts),
        Shape::Chain(sides, relations) => {
            write(f, &sides[0], Level::Sum)?;
            relations
                .iter()
                .zip(&sides[1..])
                .try_for_each(|(relation, side)| {
                    between(f, &format!(" {} ", relation.symbol()), side, Level::Sum, "")
                })
        }
        Shape::Binding(name, value) => {
            between(f, &format!("{} = ", name.text), value, Level::Where, "")
        }
    }
}
