//! The top of an expression or a condition, for a host that walks or converts trees.

use rug::Rational;

use super::{Condition, Expr, Kind, Logic};

/// The operation at the top of an [`Expr`], with its operands.
///
/// Differences and quotients are sums and products with a factor or an exponent of −1. Roots and
/// `exp` are powers. Parts may be shared or deeply nested, so a walk should keep a stack of its own
/// and visit equal parts once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View<'a> {
    /// A rational literal.
    Number(&'a Rational),
    /// π.
    Pi,
    /// The base of natural logarithms.
    E,
    /// The literal `undefined`.
    Undefined,
    /// A variable.
    Symbol(&'a str),
    /// Two or more terms.
    Sum(&'a [Expr]),
    /// Two or more factors.
    Product(&'a [Expr]),
    /// A base and an exponent.
    Power(&'a Expr, &'a Expr),
    /// A call, with the name that [`Expr::function`] takes.
    Call(&'static str, &'a [Expr]),
    /// A value that is undefined wherever the condition fails.
    Where(&'a Expr, &'a Condition),
    /// The value of the first branch whose condition holds.
    Piecewise(&'a [(Expr, Condition)]),
}

/// The connective or comparison at the top of a [`Condition`], with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConditionView<'a> {
    /// Two sides, and between them one of `<`, `<=`, `>`, `>=`, `==` and `!=`.
    Comparison(&'a Expr, &'static str, &'a Expr),
    /// `integer(value)`.
    Integer(&'a Expr),
    /// A conjunction, which is `true` if it is empty.
    All(&'a [Condition]),
    /// A disjunction, which is `false` if it is empty.
    Any(&'a [Condition]),
}

impl Expr {
    /// The operation at the top.
    ///
    /// ```
    /// use argand::{Expr, View};
    ///
    /// let (y, x) = (Expr::symbol("y"), Expr::symbol("x"));
    /// assert_eq!(y.atan2(&x).view(), View::Call("atan2", &[y.clone(), x.clone()]));
    /// assert_eq!((1 / &x).view(), View::Power(&x, &Expr::from(-1)));
    /// ```
    pub fn view(&self) -> View<'_> {
        match self.kind() {
            Kind::Number(value) => View::Number(value),
            Kind::Pi => View::Pi,
            Kind::E => View::E,
            Kind::Undefined => View::Undefined,
            Kind::Symbol(name) => View::Symbol(name),
            Kind::Sum(terms) => View::Sum(terms),
            Kind::Product(factors) => View::Product(factors),
            Kind::Power(base, exponent) => View::Power(base, exponent),
            Kind::Call(function, arguments) => View::Call(function.name(), arguments),
            Kind::Where(value, condition) => View::Where(value, condition),
            Kind::Piecewise(branches) => View::Piecewise(branches),
        }
    }
}

impl Condition {
    /// The connective or comparison at the top.
    ///
    /// ```
    /// use argand::{Condition, ConditionView, Expr};
    ///
    /// let (n, one) = (Expr::symbol("n"), Expr::from(1));
    /// assert_eq!(n.at_most(1).view(), ConditionView::Comparison(&n, "<=", &one));
    /// assert_eq!(Condition::integer(&n).view(), ConditionView::Integer(&n));
    /// ```
    pub fn view(&self) -> ConditionView<'_> {
        match (self.as_integer_test(), self.logic()) {
            (Some(value), _) => ConditionView::Integer(value),
            (_, Logic::Compare(left, relation, right)) => {
                ConditionView::Comparison(left, relation.symbol(), right)
            }
            (_, Logic::All(parts)) => ConditionView::All(parts),
            (_, Logic::Any(parts)) => ConditionView::Any(parts),
        }
    }
}
