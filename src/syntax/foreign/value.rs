//! Trees with what the pasted language knows of their type, and the ways to join them.

use crate::expr::{Relation, deep};
use crate::syntax::tree::{Operator, Unary};
use crate::syntax::{Name, Shape, Span, Tree};

/// As much of a type as changes what an operator means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    Integer,
    Real,
    Complex,
    Vector(usize),
    /// Python's list or tuple, or JavaScript's array, which `+` and `*` do not treat as a vector.
    List(usize),
}

impl Sort {
    pub(super) fn size(self) -> Option<usize> {
        match self {
            Self::Vector(size) | Self::List(size) => Some(size),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub(super) struct Value {
    pub(super) tree: Tree,
    pub(super) sort: Sort,
}

impl Value {
    pub(super) fn real(tree: Tree) -> Self {
        let sort = Sort::Real;
        Self { tree, sort }
    }

    pub(super) fn map(self, change: impl FnOnce(Tree) -> Tree) -> Self {
        Self {
            tree: change(self.tree),
            ..self
        }
    }

    /// A condition counts as 1 or 0.
    pub(super) fn numeric(self) -> Self {
        if !is_condition(&self.tree) {
            return self;
        }
        let span = self.tree.span;
        let branches = vec![
            (Tree::number("1", span), Some(self.tree)),
            (Tree::number("0", span), None),
        ];
        Self {
            tree: piecewise(branches, span),
            sort: Sort::Integer,
        }
    }

    /// A number counts as true unless it is 0.
    pub(super) fn truth(self) -> Tree {
        let zero = Tree::number("0", self.tree.span);
        match is_condition(&self.tree) {
            true => self.tree,
            false => compared(self.tree, Relation::NotEqual, zero),
        }
    }

    pub(super) fn truncated(self) -> Self {
        let span = self.tree.span;
        let tree = match self.sort {
            Sort::Integer => self.tree,
            _ => call("trunc", vec![self.tree], span),
        };
        Self {
            tree,
            sort: Sort::Integer,
        }
    }
}

pub(super) fn is_condition(tree: &Tree) -> bool {
    matches!(
        tree.shape,
        Shape::Chain(..) | Shape::List(Operator::And | Operator::Or, _)
    ) || matches!(tree.as_name(), Some("true" | "false"))
        || tree
            .as_call()
            .is_some_and(|call| call.name.text == "integer")
}

pub(super) fn name(text: &str, span: Span) -> Tree {
    let shape = Shape::Name(text.to_owned());
    Tree { span, shape }
}

pub(super) fn call(name: &str, arguments: Vec<Tree>, span: Span) -> Tree {
    let text = name.to_owned();
    Tree::call(Name { text, span }, arguments, span)
}

pub(super) fn negative(tree: Tree) -> Tree {
    Tree::unary(Unary::Negative, tree.span, tree)
}

pub(super) fn reciprocal(tree: Tree) -> Tree {
    Tree::unary(Unary::Reciprocal, tree.span, tree)
}

pub(super) fn compared(left: Tree, relation: Relation, right: Tree) -> Tree {
    let span = left.span.to(right.span);
    let shape = Shape::Chain(vec![left, right], vec![relation]);
    Tree { span, shape }
}

/// Extends the list on the left if there is one, so that length does not become depth.
pub(super) fn joined(mut left: Tree, operator: Operator, right: Tree) -> Tree {
    let span = left.span.to(right.span);
    match &mut left.shape {
        Shape::List(own, parts) if *own == operator => parts.push(right),
        _ => return Tree::list(operator, vec![left, right]),
    }
    left.spanning(span)
}

/// A branch without a condition is the last.
pub(super) fn piecewise(mut branches: Vec<(Tree, Option<Tree>)>, span: Span) -> Tree {
    if let [(_, None)] = branches[..] {
        return branches.remove(0).0;
    }
    let pair = |(value, condition): (Tree, Option<Tree>)| {
        Tree::list(
            Operator::Comma,
            vec![value, condition.unwrap_or_else(|| name("true", span))],
        )
    };
    call("piecewise", branches.into_iter().map(pair).collect(), span)
}

/// The opposite of a condition wherever its sides are defined.
pub(super) fn opposite(tree: &Tree) -> Tree {
    let span = tree.span;
    deep(|| match &tree.shape {
        Shape::Chain(sides, relations) => {
            let link = |(pair, relation): (&[Tree], &Relation)| {
                compared(pair[0].clone(), relation.opposite(), pair[1].clone())
            };
            Tree::list(
                Operator::Or,
                sides.windows(2).zip(relations).map(link).collect(),
            )
        }
        Shape::List(Operator::And, parts) => {
            Tree::list(Operator::Or, parts.iter().map(opposite).collect())
        }
        Shape::List(_, parts) => Tree::list(Operator::And, parts.iter().map(opposite).collect()),
        Shape::Call(test) if !test.arguments.is_empty() => {
            let fractional = |it: &Tree| {
                compared(
                    call("floor", vec![it.clone()], span),
                    Relation::NotEqual,
                    it.clone(),
                )
            };
            Tree::list(
                Operator::Or,
                test.arguments.iter().map(fractional).collect(),
            )
        }
        _ if tree.as_name() == Some("false") => name("true", span),
        _ => name("false", span),
    })
}

/// The items of a list or a tuple.
pub(super) fn items(tree: &Tree) -> Option<&[Tree]> {
    match &tree.shape {
        Shape::List(Operator::Vector, items) => Some(items),
        _ => None,
    }
}

/// `name == value` as `name = value`, which `subs` takes.
pub(super) fn as_binding(mut tree: Tree) -> Tree {
    if let Shape::Chain(sides, relations) = &mut tree.shape
        && relations[..] == [Relation::Equal]
        && let Some(text) = sides[0].as_name().map(str::to_owned)
    {
        let span = sides[0].span;
        tree.shape = Shape::Binding(Box::new(Name { text, span }), Box::new(sides.remove(1)));
    }
    tree
}
