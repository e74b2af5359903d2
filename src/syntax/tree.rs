//! The syntax tree: what was written, and where.

use std::ops::{Range, RangeInclusive};

use super::{ParseError, Problem};
use crate::expr::{Relation, deep};

/// A range of bytes in the source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// The least span that holds this one and `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self {
            start: self.start.min(last.start),
            end: self.end.max(last.end),
        }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// An identifier, spelled in ASCII.
#[derive(Clone)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

pub(crate) enum Statement {
    Bare(Tree),
    Value(Name, Tree),
    Function(Name, Vec<Name>, Tree),
    Rule(Box<super::WrittenRule>),
}

pub(crate) struct Tree {
    pub(crate) span: Span,
    pub(crate) shape: Shape,
}

/// Values and conditions share one tree, since a parenthesis may open either.
#[derive(Clone)]
pub(crate) enum Shape {
    /// An unsigned literal as written.
    Number(String),
    Name(String),
    Call(Box<Call>),
    Unary(Unary, Box<Tree>),
    Power(Box<Tree>, Box<Tree>),
    List(Operator, Vec<Tree>),
    /// One more side than relations.
    Chain(Vec<Tree>, Vec<Relation>),
    /// `name = value`, as an argument.
    Binding(Box<Name>, Box<Tree>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unary {
    Negative,
    Reciprocal,
    Degrees,
    Root(u8),
    /// `|x|`: an absolute value, a modulus or a length.
    Bars,
}

/// What joins two or more trees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Sum,
    Product,
    And,
    Or,
    Where,
    Comma,
    Vector,
}

#[derive(Clone)]
pub(crate) struct Call {
    pub(crate) name: Name,
    pub(crate) arguments: Vec<Tree>,
    pub(crate) span: Span,
}

impl Call {
    /// The arguments, if there are as many as the function takes.
    pub(crate) fn expect(&self, arity: RangeInclusive<usize>) -> Result<&[Tree], ParseError> {
        let found = self.arguments.len();
        if arity.contains(&found) {
            return Ok(&self.arguments);
        }
        let name = self.name.text.clone();
        Err(Problem::Arity { name, arity, found }.at(self.span))
    }
}

impl Tree {
    pub(super) fn number(text: &str, span: Span) -> Self {
        let shape = Shape::Number(text.to_owned());
        Self { span, shape }
    }

    pub(super) fn unary(operator: Unary, span: Span, operand: Self) -> Self {
        let shape = Shape::Unary(operator, Box::new(operand));
        Self { span, shape }
    }

    pub(super) fn call(name: Name, arguments: Vec<Self>, span: Span) -> Self {
        let shape = Shape::Call(Box::new(Call {
            name,
            arguments,
            span,
        }));
        Self { span, shape }
    }

    /// One or more parts, joined if there are several.
    pub(super) fn list(operator: Operator, mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        let shape = Shape::List(operator, parts);
        Self { span, shape }
    }

    pub(super) fn raised(self, exponent: Self) -> Self {
        let span = self.span.to(exponent.span);
        let shape = Shape::Power(Box::new(self), Box::new(exponent));
        Self { span, shape }
    }

    pub(super) fn over(self, divisor: Self) -> Self {
        let reciprocal = Self::unary(Unary::Reciprocal, divisor.span, divisor);
        Self::list(Operator::Product, vec![self, reciprocal])
    }

    pub(super) fn spanning(mut self, span: Span) -> Self {
        self.span = span;
        self
    }

    pub(crate) fn as_name(&self) -> Option<&str> {
        match &self.shape {
            Shape::Name(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn as_call(&self) -> Option<&Call> {
        match &self.shape {
            Shape::Call(call) => Some(call),
            _ => None,
        }
    }

    /// The operand, if this is a negation.
    pub(crate) fn as_negative(&self) -> Option<&Self> {
        match &self.shape {
            Shape::Unary(Unary::Negative, operand) => Some(operand),
            _ => None,
        }
    }

    /// The text of a name, or of a word such as `toward-zero` with underscores for its hyphens.
    pub(crate) fn as_word(&self) -> Option<String> {
        let Shape::List(Operator::Sum, parts) = &self.shape else {
            return self.as_name().map(str::to_owned);
        };
        let others = parts[1..].iter().map(|part| part.as_negative()?.as_name());
        let names: Option<Vec<_>> = [parts[0].as_name()].into_iter().chain(others).collect();
        Some(names?.join("_"))
    }

    /// The text of a number or a name, perhaps negated, or of a quotient of two numbers.
    pub(crate) fn as_literal(&self) -> Option<String> {
        let unsigned = |tree: &Self| match &tree.shape {
            Shape::Number(text) | Shape::Name(text) => Some(text.replace(['−', '–'], "-")),
            _ => None,
        };
        let signed = |tree: &Self| match tree.as_negative() {
            Some(magnitude) => Some(format!("-{}", unsigned(magnitude)?)),
            None => unsigned(tree),
        };
        match &self.shape {
            Shape::List(Operator::Product, parts) => match (&parts[1].shape, parts.len()) {
                (Shape::Unary(Unary::Reciprocal, divisor), 2) => {
                    Some(format!("{}/{}", signed(&parts[0])?, unsigned(divisor)?))
                }
                _ => None,
            },
            _ => signed(self),
        }
    }

    /// This tree and every tree inside it.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let tree = pending.pop()?;
            match &tree.shape {
                Shape::Number(_) | Shape::Name(_) => {}
                Shape::Call(call) => pending.extend(call.arguments.iter().rev()),
                Shape::Unary(_, part) | Shape::Binding(_, part) => pending.push(part),
                Shape::Power(base, exponent) => pending.extend([&**exponent, &**base]),
                Shape::List(_, parts) | Shape::Chain(parts, _) => {
                    pending.extend(parts.iter().rev());
                }
            }
            Some(tree)
        })
    }
}

impl Clone for Tree {
    fn clone(&self) -> Self {
        let (span, shape) = (self.span, deep(|| self.shape.clone()));
        Self { span, shape }
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        if !matches!(self.shape, Shape::Number(_) | Shape::Name(_)) {
            let shape = std::mem::replace(&mut self.shape, Shape::Name(String::new()));
            deep(|| drop(shape));
        }
    }
}
