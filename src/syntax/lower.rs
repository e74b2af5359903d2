//! From syntax trees to expressions and conditions, within the limits.

use std::str::FromStr;

use super::name::{callable_names, is_reserved_function};
use super::parser::parse_expression;
use super::tree::{Operator, Unary};
use super::{Call, ParseError, Problem, Shape, Span, Tree, closest, number};
use crate::expr::{Budget, Condition, Expr, Function, Meter, Stop, deep};

/// The names that may stand for √−1 inside `arg` and its kin.
pub(crate) const IMAGINARY_UNITS: [&str; 3] = ["i", "I", "j"];

fn stopped(span: Span) -> impl Fn(Stop) -> ParseError {
    move |stop| Problem::Stopped(stop).at(span)
}

/// Gives names their meaning, and lowers trees with it.
pub(crate) trait Scope<'a>: Sized {
    type Error: From<ParseError>;

    fn meter(&mut self) -> &mut Meter<'a>;

    /// The value of a name that is not built in.
    fn lookup(&mut self, name: &str, span: Span) -> Result<Expr, Self::Error>;

    /// Whether the program has given this name a meaning, which then comes before a built-in one.
    fn defines(&self, _name: &str) -> bool {
        false
    }

    fn is_integer_test(&self, tree: &Tree) -> bool {
        tree.as_call()
            .is_some_and(|call| call.name.text == "integer")
            && !self.defines("integer")
    }

    /// Whether the tree is written as a condition rather than a value.
    fn is_condition(&self, tree: &Tree) -> bool {
        matches!(
            tree.shape,
            Shape::Chain(..) | Shape::List(Operator::And | Operator::Or, _)
        ) || matches!(tree.as_name(), Some("true" | "false"))
            || self.is_integer_test(tree)
    }

    /// The value of a call of a function that is not built in.
    fn invoke(&mut self, call: &Call) -> Result<Expr, Self::Error>;

    /// The value of `|operand|`.
    fn bars(&mut self, operand: &Tree) -> Result<Expr, Self::Error> {
        Ok(absolute(&self.value(operand)?, operand.span)?)
    }

    /// The branch of a `piecewise` that follows `earlier`, unless it is never taken.
    fn branch(
        &mut self,
        _earlier: &[(Expr, Condition)],
        value: &Tree,
        condition: &Tree,
    ) -> Result<Option<(Expr, Condition)>, Self::Error> {
        self.written_branch(value, condition)
    }

    /// A branch as it is written, unless its condition is `false`.
    fn written_branch(
        &mut self,
        value: &Tree,
        condition: &Tree,
    ) -> Result<Option<(Expr, Condition)>, Self::Error> {
        let condition = self.condition(condition)?;
        if condition.is_false() {
            return Ok(None);
        }
        Ok(Some((self.value(value)?, condition)))
    }

    fn value(&mut self, tree: &Tree) -> Result<Expr, Self::Error> {
        let value = deep(|| unchecked_value(self, tree))?;
        self.meter().admit(&value).map_err(stopped(tree.span))?;
        Ok(value)
    }

    fn values(&mut self, trees: &[Tree]) -> Result<Vec<Expr>, Self::Error> {
        trees.iter().map(|tree| self.value(tree)).collect()
    }

    fn condition(&mut self, tree: &Tree) -> Result<Condition, Self::Error> {
        Ok(match &tree.shape {
            Shape::Name(name) if name == "true" => Condition::always(),
            Shape::Name(name) if name == "false" => Condition::never(),
            Shape::List(Operator::And, parts) => Condition::all(conditions(self, parts)?),
            Shape::List(Operator::Or, parts) => Condition::any(conditions(self, parts)?),
            Shape::Chain(sides, relations) => {
                let sides = self.values(sides)?;
                Condition::all(sides.windows(2).zip(relations).map(|(pair, relation)| {
                    Condition::compare(pair[0].clone(), *relation, pair[1].clone())
                }))
            }
            Shape::Call(call) if self.is_integer_test(tree) => {
                let values = self.values(call.expect(1..=usize::MAX)?)?;
                Condition::all(values.iter().map(Condition::integer))
            }
            Shape::Binding(..) => return Err(Problem::LoneEquals.at(tree.span).into()),
            _ => return Err(Problem::ValueAsCondition.at(tree.span).into()),
        })
    }
}

/// Bars around a real value. Around `3 + 4i` they may well mean something else.
pub(crate) fn absolute(operand: &Expr, span: Span) -> Result<Expr, ParseError> {
    match operand
        .variables()
        .iter()
        .any(|it| IMAGINARY_UNITS.contains(it))
    {
        true => Err(
            Problem::TwoReadings(["modulus", "abs"].map(|name| format!("{name}(...)"))).at(span),
        ),
        false => Ok(operand.abs()),
    }
}

fn conditions<'a, S: Scope<'a>>(scope: &mut S, trees: &[Tree]) -> Result<Vec<Condition>, S::Error> {
    deep(|| trees.iter().map(|tree| scope.condition(tree)).collect())
}

fn unchecked_value<'a, S: Scope<'a>>(scope: &mut S, tree: &Tree) -> Result<Expr, S::Error> {
    let refuse = |problem: Problem| Err(problem.at(tree.span).into());
    let stopped = stopped(tree.span);
    Ok(match &tree.shape {
        Shape::Number(text) => number::value(text, scope.meter().limits()).map_err(stopped)?,
        Shape::Name(name) => match name.as_str() {
            "pi" => Expr::pi(),
            "e" => Expr::e(),
            "undefined" => Expr::undefined(),
            "true" | "false" => return refuse(Problem::ConditionAsValue),
            "and" | "or" | "where" => return refuse(Problem::NotAValue(name.clone())),
            "inf" | "nan" => return refuse(Problem::NotReal(name.clone())),
            _ if is_reserved_function(name) => {
                return refuse(Problem::Uncalled(name.clone()));
            }
            _ => scope.lookup(name, tree.span)?,
        },
        Shape::Call(call) if call.name.text == "piecewise" => piecewise(scope, call)?,
        _ if scope.is_integer_test(tree) => return refuse(Problem::ConditionAsValue),
        Shape::Call(call) => match Function::called(&call.name.text) {
            functions @ [_, ..] if !scope.defines(&call.name.text) => {
                built_in(scope, functions, call)?
            }
            _ => scope.invoke(call)?,
        },
        Shape::Unary(Unary::Bars, operand) => scope.bars(operand)?,
        Shape::Unary(operator, operand) => {
            let operand = scope.value(operand)?;
            match operator {
                Unary::Negative => -operand,
                Unary::Reciprocal => operand.pow(-1),
                Unary::Degrees => operand * Expr::pi() / 180,
                Unary::Bars => operand.abs(),
                Unary::Root(degree) => operand.pow(Expr::number((1, *degree))),
            }
        }
        Shape::Power(base, exponent) => scope.value(base)?.pow(scope.value(exponent)?),
        Shape::List(Operator::Sum, terms) => {
            let terms = scope.values(terms)?;
            scope.meter().afford_sum(&terms).map_err(stopped)?;
            Expr::sum(terms)
        }
        Shape::List(Operator::Product, factors) => {
            let factors = scope.values(factors)?;
            scope.meter().afford_product(&factors).map_err(stopped)?;
            Expr::product(factors)
        }
        Shape::List(Operator::Where, parts) => {
            let value = scope.value(&parts[0])?;
            value.only_where(Condition::all(conditions(scope, &parts[1..])?))
        }
        Shape::List(Operator::Vector, _) => return refuse(Problem::VectorAsValue),
        Shape::List(Operator::Comma, _) => return refuse(Problem::MisplacedPair),
        Shape::List(Operator::And | Operator::Or, _) | Shape::Chain(..) => {
            return refuse(Problem::ConditionAsValue);
        }
        Shape::Binding(..) => return refuse(Problem::LoneEquals),
    })
}

/// A call of whichever function of this name takes so many arguments.
fn built_in<'a, S: Scope<'a>>(
    scope: &mut S,
    functions: &[Function],
    call: &Call,
) -> Result<Expr, S::Error> {
    let (first, last) = (functions[0], functions[functions.len() - 1]);
    let arguments = scope.values(call.expect(*first.arity().start()..=*last.arity().end())?)?;
    let fits = |function: &&Function| function.arity().contains(&arguments.len());
    Ok(Expr::call(
        *functions.iter().find(fits).unwrap_or(&last),
        arguments,
    ))
}

fn piecewise<'a, S: Scope<'a>>(scope: &mut S, call: &Call) -> Result<Expr, S::Error> {
    let mut branches = Vec::new();
    for branch in call.expect(1..=usize::MAX)? {
        let (value, written) = match &branch.shape {
            Shape::List(Operator::Comma, pair) if pair.len() == 2 => (&pair[0], &pair[1]),
            _ => return Err(Problem::NotABranch.at(branch.span).into()),
        };
        // A branch that cannot be taken is not lowered: this is what ends a recursion.
        if branches
            .last()
            .is_some_and(|(_, last)| Condition::is_true(last))
        {
            continue;
        }
        let next = scope.branch(&branches, value, written)?;
        branches.extend(next);
    }
    Ok(Expr::piecewise(branches))
}

/// The scope outside any session, where every name is a variable.
struct Plain<'a>(Meter<'a>);

impl<'a> Scope<'a> for Plain<'a> {
    type Error = ParseError;

    fn meter(&mut self) -> &mut Meter<'a> {
        &mut self.0
    }

    fn lookup(&mut self, name: &str, span: Span) -> Result<Expr, ParseError> {
        match name {
            "ans" => Err(Problem::NoSession.at(span)),
            _ => Ok(Expr::symbol(name)),
        }
    }

    fn invoke(&mut self, call: &Call) -> Result<Expr, ParseError> {
        let name = call.name.text.clone();
        let similar = closest(&name, callable_names());
        Err(Problem::UnknownFunction { name, similar }.at(call.name.span))
    }
}

/// The pattern, the replacement and the guard of a `rule` statement, outside any session.
pub(crate) fn plain_rule(text: &str) -> Result<(Expr, Expr, Condition), ParseError> {
    let budget = Budget::default();
    let super::Statement::Rule(rule) = super::parse_statement(text, budget.limits())? else {
        return Err(Problem::NotARule("a rule").at(Span::default()));
    };
    let mut scope = Plain(Meter::new(&budget));
    let guard = (rule.guard.as_ref()).map_or(Ok(Condition::always()), |it| scope.condition(it))?;
    Ok((
        scope.value(&rule.pattern)?,
        scope.value(&rule.replacement)?,
        guard,
    ))
}

impl FromStr for Expr {
    type Err = ParseError;

    /// Parses one expression within the default [`Limits`](crate::Limits). `diff`, `simplify` and
    /// the other statements need a [`Session`](crate::Session).
    fn from_str(text: &str) -> Result<Self, ParseError> {
        let budget = Budget::default();
        Plain(Meter::new(&budget)).value(&parse_expression(text, budget.limits())?)
    }
}

impl FromStr for Condition {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let budget = Budget::default();
        Plain(Meter::new(&budget)).condition(&parse_expression(text, budget.limits())?)
    }
}
