//! A handle on an expression or a condition, built from and taken apart into an operator and operands.

use std::cmp::Reverse;
use std::fmt::{self, Write};

use argand::rug::{Integer, Rational};
use argand::{Condition, ConditionView, Expr, ParseError, View};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::errors::{failed, guarded, invalid};
use crate::worker;

/// Up to this size a text is read or written without letting go of the GIL.
const SHORT_TEXT: usize = 1 << 12;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Tree {
    Value(Expr),
    Condition(Condition),
}

/// An expression or a condition.
#[pyclass(frozen, eq, hash, from_py_object, module = "argand._native")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Node(Tree);

impl From<&Expr> for Node {
    fn from(value: &Expr) -> Self {
        Self(Tree::Value(value.clone()))
    }
}

impl From<&Condition> for Node {
    fn from(condition: &Condition) -> Self {
        Self(Tree::Condition(condition.clone()))
    }
}

impl Node {
    pub fn value(&self) -> PyResult<Expr> {
        match &self.0 {
            Tree::Value(value) => Ok(value.clone()),
            Tree::Condition(_) => Err(PyTypeError::new_err("expected a value, not a condition")),
        }
    }

    pub fn condition(&self) -> PyResult<Condition> {
        match &self.0 {
            Tree::Condition(condition) => Ok(condition.clone()),
            Tree::Value(_) => Err(PyTypeError::new_err("expected a condition, not a value")),
        }
    }
}

/// Integers cross as hex, which both sides convert in linear time and Python puts no limit on.
fn integer(py: Python, hex: &str) -> PyResult<Integer> {
    Integer::from_str_radix(hex, 16).map_err(|error| invalid(py, error))
}

/// Of the two readings of a text, the one that succeeds or else gets further. At one place, the
/// shorter span names the fault: the other only says that the whole text is of the wrong sort.
fn read(text: &str) -> Result<Tree, ParseError> {
    let progress = |error: &ParseError| (error.span().start, Reverse(error.span().end));
    text.parse().map(Tree::Value).or_else(|first: ParseError| {
        let further = |second: ParseError| match progress(&second) > progress(&first) {
            true => second,
            false => first,
        };
        text.parse().map(Tree::Condition).map_err(further)
    })
}

fn connect(operator: &str, operands: &[Node]) -> PyResult<Option<Condition>> {
    let conditions = || -> PyResult<Vec<_>> { operands.iter().map(Node::condition).collect() };
    Ok(Some(match (operator, operands) {
        ("and", _) => Condition::all(conditions()?),
        ("or", _) => Condition::any(conditions()?),
        ("not", [only]) => !only.condition()?,
        ("integer", [only]) => Condition::integer(&only.value()?),
        ("<", [a, b]) => a.value()?.less_than(b.value()?),
        ("<=", [a, b]) => a.value()?.at_most(b.value()?),
        (">", [a, b]) => a.value()?.greater_than(b.value()?),
        (">=", [a, b]) => a.value()?.at_least(b.value()?),
        ("==", [a, b]) => a.value()?.equals(b.value()?),
        ("!=", [a, b]) => a.value()?.differs_from(b.value()?),
        _ => return Ok(None),
    }))
}

fn combine(py: Python, operator: &str, operands: &[Node]) -> PyResult<Expr> {
    let values = || -> PyResult<Vec<_>> { operands.iter().map(Node::value).collect() };
    Ok(match (operator, operands) {
        ("pi", []) => Expr::pi(),
        ("e", []) => Expr::e(),
        ("undefined", []) => Expr::undefined(),
        ("+", _) => Expr::sum(values()?),
        ("*", _) => Expr::product(values()?),
        ("-", [a]) => -a.value()?,
        ("-", [a, b]) => a.value()? - b.value()?,
        ("/", [a, b]) => a.value()? / b.value()?,
        ("^", [a, b]) => a.value()?.pow(b.value()?),
        ("where", [value, condition]) => value.value()?.only_where(condition.condition()?),
        ("piecewise", _) if operands.len().is_multiple_of(2) => {
            let branch = |pair: &[Node]| Ok((pair[0].value()?, pair[1].condition()?));
            let branches: PyResult<Vec<_>> = operands.chunks(2).map(branch).collect();
            Expr::piecewise(branches?)
        }
        _ => Expr::function(operator, values()?).map_err(|error| invalid(py, error))?,
    })
}

fn nodes<'a, T: 'a>(parts: impl IntoIterator<Item = &'a T>) -> Vec<Node>
where
    Node: From<&'a T>,
{
    parts.into_iter().map(Node::from).collect()
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Condition(condition) => condition.fmt(f),
        }
    }
}

/// Text that refuses to grow long.
struct Short(String);

impl Write for Short {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        match self.0.len() + text.len() {
            ..=SHORT_TEXT => self.0.write_str(text),
            _ => Err(fmt::Error),
        }
    }
}

#[pymethods]
impl Node {
    #[staticmethod]
    fn parse(py: Python, text: &str) -> PyResult<Self> {
        let tree = if text.len() <= SHORT_TEXT {
            guarded(py, || read(text))?
        } else {
            let text = text.to_owned();
            worker::run(py, move || read(&text))?
        };
        tree.map(Self)
            .map_err(|error| failed(py, &error.into(), Some(text)))
    }

    #[staticmethod]
    fn rational(py: Python, numerator: &str, denominator: &str) -> PyResult<Self> {
        let parts = (integer(py, numerator)?, integer(py, denominator)?);
        guarded(py, || Self(Tree::Value(Rational::from(parts).into())))
    }

    #[staticmethod]
    fn build(py: Python, operator: &str, operands: Vec<Node>) -> PyResult<Self> {
        guarded(py, || {
            Ok(Self(match connect(operator, &operands)? {
                Some(condition) => Tree::Condition(condition),
                None => Tree::Value(combine(py, operator, &operands)?),
            }))
        })?
    }

    #[getter]
    fn is_condition(&self) -> bool {
        matches!(self.0, Tree::Condition(_))
    }

    /// What `build` takes to make this node, or `number` or `symbol` with no operands.
    fn parts(&self, py: Python) -> PyResult<(&'static str, Vec<Node>)> {
        let unknown = || invalid(py, "the bindings do not know this kind of node");
        Ok(match &self.0 {
            Tree::Value(value) => match value.view() {
                View::Number(_) => ("number", vec![]),
                View::Symbol(_) => ("symbol", vec![]),
                View::Pi => ("pi", vec![]),
                View::E => ("e", vec![]),
                View::Undefined => ("undefined", vec![]),
                View::Sum(terms) => ("+", nodes(terms)),
                View::Product(factors) => ("*", nodes(factors)),
                View::Power(base, exponent) => ("^", nodes([base, exponent])),
                View::Call(name, arguments) => (name, nodes(arguments)),
                View::Where(value, guard) => ("where", vec![value.into(), guard.into()]),
                View::Piecewise(branches) => {
                    let pairs = branches.iter().map(|it| [(&it.0).into(), (&it.1).into()]);
                    ("piecewise", pairs.flatten().collect())
                }
                _ => return Err(unknown()),
            },
            Tree::Condition(condition) => match condition.view() {
                ConditionView::Comparison(left, relation, right) => {
                    (relation, nodes([left, right]))
                }
                ConditionView::Integer(value) => ("integer", nodes([value])),
                ConditionView::All(parts) => ("and", nodes(parts)),
                ConditionView::Any(parts) => ("or", nodes(parts)),
                _ => return Err(unknown()),
            },
        })
    }

    fn as_rational(&self) -> Option<(String, String)> {
        let value = self.value().ok()?;
        let value = value.as_rational()?;
        Some(
            [value.numer(), value.denom()]
                .map(|it| it.to_string_radix(16))
                .into(),
        )
    }

    #[getter]
    fn is_constant(&self) -> PyResult<bool> {
        Ok(self.value()?.is_constant())
    }

    fn variables(&self, py: Python) -> PyResult<Vec<String>> {
        let value = self.value()?;
        guarded(py, || {
            value.variables().into_iter().map(String::from).collect()
        })
    }

    fn requirement(&self, py: Python) -> PyResult<Self> {
        let value = self.value()?;
        guarded(py, || Self::from(&value.requirement()))
    }

    fn unabbreviated(&self, py: Python) -> PyResult<Option<Self>> {
        let value = self.value()?;
        guarded(py, || value.unabbreviated().as_ref().map(Self::from))
    }

    fn __str__(&self, py: Python) -> PyResult<String> {
        let (mut short, tree) = (Short(String::new()), self.0.clone());
        match guarded(py, || write!(short, "{tree}"))? {
            Ok(()) => Ok(short.0),
            Err(_) => worker::run(py, move || tree.to_string()),
        }
    }
}
