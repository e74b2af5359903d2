//! The statements that have an answer.

use super::command::{Choice, Command};
use super::definition::Closure;
use super::extremum::Sense;
use super::ieee::Angle;
use super::results::Finding;
use super::scope::{Evaluator, Quantity};
use super::{Answer, Error, Misuse, Reply, Session, dms, ieee, solutions};
use crate::eval;
use crate::expr::{Budget, Cause, Condition, Expr, Extended, Fault, Limit, Stop};
use crate::kernel::Rounding;
use crate::rewrite::Engine;
use crate::syntax::{self, ExportError, Notation, Scope, Span, Tree};

pub(super) fn run(session: &mut Session, tree: Tree, budget: &Budget) -> Result<Reply, Error> {
    let mut scope = Evaluator::new(session, budget);
    let ((mut answer, exact), solved) = scope.consistently(|scope| {
        Ok(match solutions::answer(scope, &tree, session.digits)? {
            Some((answer, solved)) => ((answer, None), solved),
            None => (answer(scope, &tree, session.digits)?, None),
        })
    })?;
    if scope.may_have_gaps && matches!(answer, Answer::Undefined(_)) {
        return Err(Stop::Limit(Limit::Steps).into());
    }
    if let Answer::Undefined(cause) = &mut answer
        && cause.fault == Fault::Literal
        && let Some(inner) = scope.report(Expr::undefined()).cause
    {
        *cause = inner;
    }
    session.make_legible(&mut answer, budget)?;
    syntax::check_printed_size(&answer, answer.parts(), budget)?;
    let (cut_short, assumed) = (scope.cut_short, scope.relied_on());
    let (mut reply, trusted) = (Reply::from(answer), scope.trusted());
    scope.credit_rules(&mut reply);
    let finding = exact
        .clone()
        .map(|value| match assumed.is_empty() && trusted.is_empty() {
            true => Finding::everywhere(value),
            false => Finding::under(assumed, value, Closure::new(session, "", vec![], tree, ""))
                .trusting(trusted),
        });
    let finding = finding.or(solved.map(Finding::of_solutions));
    let number = finding.map(|finding| session.results.push(finding));
    Ok(Reply {
        exact,
        number,
        cut_short,
        ..reply
    })
}

/// The answer, and the exact value for `ans` if there is one.
fn answer(
    scope: &mut Evaluator,
    tree: &Tree,
    digits: u32,
) -> Result<(Answer, Option<Expr>), Error> {
    let exact = match Command::given_by(tree, scope)? {
        Some((Command::Approximate, arguments)) => {
            scope.distrust_rules();
            let expr = match Command::given_by(&arguments[0], scope)? {
                Some((Command::Ieee, literals)) => match ieee::atan2(scope, literals)? {
                    Angle::Real(real) | Angle::Float(_, Some(real)) => real,
                    Angle::Float(special, None) => return Ok((Answer::Float(special), None)),
                },
                _ => scope.whole(&arguments[0])?,
            };
            let (digits, rounding) = precision(scope, arguments, digits)?;
            return Ok((scope.approximate(&expr, digits, rounding)?, Some(expr)));
        }
        Some((command @ (Command::Maximize | Command::Minimize), arguments)) => {
            scope.distrust_rules();
            let expr = scope.whole(&arguments[0])?;
            let digits = (arguments.get(1)).map_or(Ok(digits), |tree| digit_count(scope, tree))?;
            let sense = if command == Command::Maximize {
                Sense::Greatest
            } else {
                Sense::Least
            };
            let found = scope.extremum(&expr, sense, digits)?;
            scope.rely_on_nothing();
            return Ok(found.into_answer(&expr));
        }
        Some((Command::Explain, [argument])) => {
            let expr = scope.whole(simplified_part(argument, scope)?)?;
            let (result, steps) = scope.explain(&expr)?;
            return Ok((Answer::Steps(steps, result.clone()), Some(result)));
        }
        Some((Command::Dms, arguments)) => return dms::answer(scope, arguments),
        Some((Command::Export, [tree, target])) => return Ok((export(scope, tree, target)?, None)),
        Some((Command::Ieee, literals)) => match ieee::atan2(scope, literals)? {
            Angle::Float(float, real) => return Ok((Answer::Float(float), real)),
            Angle::Real(real) => scope.tidy(&real)?,
        },
        Some((Command::Limit, arguments)) => match scope.written_limit(arguments)? {
            Extended::Finite(value) => value,
            Extended::Infinity => return Ok((Answer::Infinity, None)),
            Extended::NegativeInfinity => return Ok((Answer::NegativeInfinity, None)),
        },
        Some((Command::Prove, [claim])) => {
            scope.distrust_rules();
            let claim = scope.condition(claim)?;
            return Ok((Answer::Verdict(scope.prove(&claim)?), None));
        }
        Some((Command::Simplify, [tree])) if scope.is_condition(tree) => {
            return decide(scope, tree);
        }
        _ if scope.is_condition(tree) => return decide(scope, tree),
        _ if scope.mentions_vector(tree) => match scope.whole_quantity(tree)? {
            Quantity::Vector(components) => return Ok((vector(scope, &components)?, None)),
            Quantity::Number(_) => shown(scope, tree)?,
        },
        _ => shown(scope, tree)?,
    };
    let answer = match exact.is_undefined() {
        true => Answer::Undefined(Cause::at(&exact)),
        false => Answer::Exact(exact.clone()),
    };
    Ok((answer, Some(exact)))
}

/// One undefined component leaves no vector.
fn vector(scope: &mut Evaluator, components: &[Expr]) -> Result<Answer, Stop> {
    let tidied: Vec<_> = components
        .iter()
        .map(|it| scope.tidy(it))
        .collect::<Result<_, _>>()?;
    Ok(match tidied.iter().find(|it| it.is_undefined()) {
        Some(undefined) => Answer::Undefined(Cause::at(undefined)),
        None => Answer::Vector(tidied),
    })
}

/// The value that a statement leaves in `ans`, without the rest of its answer.
pub(super) fn exact_value(scope: &mut Evaluator, tree: &Tree) -> Result<Expr, Error> {
    match Command::given_by(tree, scope)? {
        Some((Command::Approximate | Command::Dms, arguments)) => scope.whole(&arguments[0]),
        Some((Command::Explain, [argument])) => {
            let expr = scope.whole(simplified_part(argument, scope)?)?;
            Ok(scope.simplify(&expr)?)
        }
        _ => shown(scope, tree),
    }
}

/// The form in which a value is shown: tidied, unless a form was asked for.
fn shown(scope: &mut Evaluator, tree: &Tree) -> Result<Expr, Error> {
    let expr = scope.whole(tree)?;
    if let Some((Command::Simplify | Command::Rewrite | Command::Apply | Command::Expand, _)) =
        Command::given_by(tree, scope)?
    {
        return Ok(expr);
    }
    Ok(scope.tidy(&expr)?)
}

fn export(scope: &mut Evaluator, tree: &Tree, target: &Tree) -> Result<Answer, Error> {
    let (target, expr) = (Notation::read(target)?, shown(scope, tree)?);
    code(scope, &expr, target, tree.span).map(Answer::Code)
}

pub(super) fn code(
    scope: &Evaluator,
    expr: &Expr,
    target: Notation,
    span: Span,
) -> Result<String, Error> {
    let engine = scope.engine();
    match syntax::export(expr, target, engine.budget, &engine) {
        Ok(code) => Ok(code),
        Err(ExportError::Unfit(unfit)) => Err(Misuse::Unfit(unfit).at(span)),
        Err(ExportError::Stopped(stop)) => Err(stop.into()),
    }
}

impl syntax::Oracle for Engine<'_> {
    fn decide(&self, test: &Condition) -> Option<bool> {
        self.simplify_condition(test).ok()?.as_bool()
    }

    fn value(&self, constant: &Expr) -> Option<f64> {
        let digits = eval::approximate(self, constant, 40, Rounding::NearestEven).ok()?;
        let digits = digits.to_string();
        let value: f64 = digits.parse().ok()?;
        (value.is_normal() || digits == "0").then_some(value)
    }
}

/// `explain(simplify(x))` means `explain(x)`, not the no steps that are left to take.
fn simplified_part<'t>(tree: &'t Tree, scope: &Evaluator) -> Result<&'t Tree, Error> {
    match Command::given_by(tree, scope)? {
        Some((Command::Simplify, [inner])) => Ok(inner),
        _ => Ok(tree),
    }
}

fn decide(scope: &mut Evaluator, tree: &Tree) -> Result<(Answer, Option<Expr>), Error> {
    let condition: Condition = scope.condition(tree)?;
    Ok((Answer::Condition(scope.decide(&condition)?), None))
}

/// The digits and the rounding that the arguments of `N` ask for.
pub(super) fn precision(
    scope: &mut Evaluator,
    arguments: &[Tree],
    default: u32,
) -> Result<(u32, Rounding), Error> {
    let digits = (arguments.get(1)).map_or(Ok(default), |tree| digit_count(scope, tree))?;
    let rounding = arguments.get(2).map(Rounding::read).transpose()?;
    Ok((digits, rounding.unwrap_or_default()))
}

fn digit_count(scope: &mut Evaluator, tree: &Tree) -> Result<u32, Error> {
    let mut count = scope.whole(tree)?;
    if count.as_rational().is_none() {
        count = scope.tidy(&count)?;
    }
    let (base, exponent) = count.as_rational_power();
    match base
        .as_integer()
        .filter(|base| **base > 0 && exponent.is_integer() && *exponent > 0)
    {
        // A power of an integer stays unexpanded only if it is huge.
        Some(_) if *exponent != 1 => Err(Stop::Limit(Limit::Digits).into()),
        Some(count) => Ok(count.to_u32().ok_or(Stop::Limit(Limit::Digits))?),
        None => Err(Misuse::NotDigits.at(tree.span)),
    }
}
