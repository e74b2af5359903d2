//! Vectors in the plane and in space. Each is a list of real expressions.

use std::sync::Arc;

use super::{Evaluator, Frame, where_defined};
use crate::expr::{Expr, Function, Limit, Stop, deep};
use crate::session::command::Command;
use crate::session::definition::{Closure, Definition};
use crate::session::{Error, Misuse};
use crate::syntax::{Call, Operator, Problem, Scope, Shape, Span, Tree, Unary};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::session) enum Measure {
    Dot,
    Cross,
    Norm,
    Angle,
}

pub(in crate::session) enum Quantity {
    Number(Expr),
    Vector(Vec<Expr>),
}

impl Quantity {
    pub(super) fn number(self, span: Span) -> Result<Expr, Error> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Vector(_) => Err(Problem::VectorAsValue.at(span).into()),
        }
    }

    pub(super) fn parts(&self) -> &[Expr] {
        match self {
            Self::Number(number) => std::slice::from_ref(number),
            Self::Vector(components) => components,
        }
    }

    fn map(self, mut change: impl FnMut(Expr) -> Result<Expr, Stop>) -> Result<Self, Stop> {
        Ok(match self {
            Self::Number(number) => Self::Number(change(number)?),
            Self::Vector(components) => Self::Vector(
                components
                    .into_iter()
                    .map(change)
                    .collect::<Result<_, _>>()?,
            ),
        })
    }
}

fn dot(u: &[Expr], v: &[Expr]) -> Expr {
    Expr::sum(u.iter().zip(v).map(|(a, b)| a * b))
}

fn cross(u: &[Expr], v: &[Expr]) -> Quantity {
    let minor = |(a, b): (usize, usize)| &u[a] * &v[b] - &u[b] * &v[a];
    match u.len() {
        2 => Quantity::Number(minor((0, 1))),
        _ => Quantity::Vector([(1, 2), (2, 0), (0, 1)].map(minor).into()),
    }
}

pub(super) fn norm(u: &[Expr]) -> Expr {
    Expr::call(Function::HYPOT, u.to_vec())
}

impl Evaluator<'_> {
    /// Whether a vector may turn up in the tree.
    pub(in crate::session) fn mentions_vector(&self, tree: &Tree) -> bool {
        let names_vector = |name: &str| {
            self.frame.vectors.contains_key(name)
                || self.definition(name).is_some_and(|it| it.has_vectors())
        };
        tree.descendants().any(|part| match &part.shape {
            Shape::List(Operator::Vector, _) => true,
            Shape::Name(name) => names_vector(name),
            Shape::Call(call) => names_vector(&call.name.text),
            _ => false,
        })
    }

    /// The value of a tree that may be a vector.
    pub(in crate::session) fn quantity(&mut self, tree: &Tree) -> Result<Quantity, Error> {
        let quantity = deep(|| self.unchecked_quantity(tree))?;
        quantity
            .parts()
            .iter()
            .try_for_each(|part| self.meter.admit(part))?;
        Ok(quantity)
    }

    fn unchecked_quantity(&mut self, tree: &Tree) -> Result<Quantity, Error> {
        Ok(match &tree.shape {
            Shape::List(Operator::Vector, items) if matches!(items.len(), 2 | 3) => {
                Quantity::Vector(self.values(items)?)
            }
            Shape::List(Operator::Vector, items) => {
                return Err(Misuse::VectorSize(items.len()).at(tree.span));
            }
            Shape::Name(name) if !self.frame.bindings.contains_key(name) => {
                match (self.frame.vectors.get(name), self.definition(name)) {
                    (Some(components), _) => Quantity::Vector(components.clone()),
                    (_, Some(Definition::Vector(stored))) => Quantity::Vector(
                        stored
                            .into_iter()
                            .map(|it| self.with_parameters(it))
                            .collect::<Result<_, _>>()?,
                    ),
                    _ => Quantity::Number(self.value(tree)?),
                }
            }
            Shape::Unary(Unary::Negative, operand) => self.quantity(operand)?.map(|it| Ok(-it))?,
            Shape::List(Operator::Sum, terms) => self.vector_sum(terms)?,
            Shape::List(Operator::Product, factors) => self.scaled_vector(factors)?,
            Shape::Call(call) => match (self.command_of(call)?, self.definition(&call.name.text)) {
                (Some(Command::Vector(measure)), _) => self.measure(measure, call)?,
                (Some(Command::Simplify), _) if !self.excursions.is_under_way() => self
                    .quantity(&call.arguments[0])?
                    .map(|it| self.simplify(&it))?,
                (None, Some(Definition::Function(function))) if self.mentions_vector(tree) => {
                    self.apply_to_vectors(&function, call)?
                }
                _ => Quantity::Number(self.value(tree)?),
            },
            _ => Quantity::Number(self.value(tree)?),
        })
    }

    fn vector_sum(&mut self, trees: &[Tree]) -> Result<Quantity, Error> {
        let terms: Vec<_> = trees
            .iter()
            .map(|it| self.quantity(it))
            .collect::<Result<_, _>>()?;
        let size = terms[0].parts().len();
        if let Some((other, tree)) = terms
            .iter()
            .zip(trees)
            .find(|(it, _)| it.parts().len() != size)
        {
            return Err(
                Misuse::Mismatched(size, other.parts().len()).at(trees[0].span.to(tree.span))
            );
        }
        self.meter
            .afford_sum(terms.iter().flat_map(Quantity::parts))?;
        let sum = |place: usize| Expr::sum(terms.iter().map(|it| it.parts()[place].clone()));
        Ok(if size == 1 {
            Quantity::Number(sum(0))
        } else {
            Quantity::Vector((0..size).map(sum).collect())
        })
    }

    fn scaled_vector(&mut self, trees: &[Tree]) -> Result<Quantity, Error> {
        let (mut numbers, mut vector) = (Vec::new(), None);
        for tree in trees {
            match self.quantity(tree)? {
                Quantity::Number(number) => numbers.push(number),
                _ if vector.is_some() => {
                    return Err(Misuse::VectorProduct.at(trees[0].span.to(tree.span)));
                }
                found => vector = Some(found),
            }
        }
        self.meter.afford_product(&numbers)?;
        let scale = Expr::product(numbers);
        Ok(vector
            .unwrap_or(Quantity::Number(1.into()))
            .map(|it| Ok(it * &scale))?)
    }

    fn vector(&mut self, tree: &Tree) -> Result<Vec<Expr>, Error> {
        match self.quantity(tree)? {
            Quantity::Vector(components) => Ok(components),
            Quantity::Number(_) => Err(Misuse::NotAVector.at(tree.span)),
        }
    }

    pub(super) fn measure(&mut self, measure: Measure, call: &Call) -> Result<Quantity, Error> {
        let u = self.vector(&call.arguments[0])?;
        if measure == Measure::Norm {
            return Ok(Quantity::Number(norm(&u)));
        }
        let v = self.vector(&call.arguments[1])?;
        if u.len() != v.len() {
            return Err(Misuse::Mismatched(u.len(), v.len())
                .at(call.arguments[0].span.to(call.arguments[1].span)));
        }
        Ok(match (measure, cross(&u, &v)) {
            (Measure::Cross, product) => product,
            (Measure::Angle, Quantity::Number(sine)) => Quantity::Number(sine.atan2(dot(&u, &v))),
            (Measure::Angle, Quantity::Vector(normal)) => {
                Quantity::Number(norm(&normal).atan2(dot(&u, &v)))
            }
            _ => Quantity::Number(dot(&u, &v)),
        })
    }

    /// A call of the program's function, whose arguments or result may be vectors.
    pub(super) fn apply_to_vectors(
        &mut self,
        function: &Arc<Closure>,
        call: &Call,
    ) -> Result<Quantity, Error> {
        let count = function.parameters.len();
        let trees = call.expect(count..=count)?;
        let arguments: Vec<_> = self.as_arguments(function, |scope| {
            trees.iter().map(|it| scope.quantity(it)).collect()
        })?;
        if self.frame.depth >= self.budget.limits().recursion {
            return Err(Stop::Limit(Limit::Recursion).into());
        }
        let mut frame = Frame {
            function: Some(function.clone()),
            depth: self.frame.depth + 1,
            ..Frame::default()
        };
        for (name, argument) in function.parameters.iter().cloned().zip(&arguments) {
            match argument {
                Quantity::Number(number) => drop(frame.bindings.insert(name, number.clone())),
                Quantity::Vector(components) => {
                    drop(frame.vectors.insert(name, components.clone()))
                }
            }
        }
        let result = self.in_frame(frame, |scope| scope.quantity(&function.body));
        let result = result.map_err(|error| error.called_from(&function.name, call.span))?;
        Ok(result.map(|it| {
            Ok(where_defined(
                arguments.iter().flat_map(Quantity::parts),
                it,
            ))
        })?)
    }
}
