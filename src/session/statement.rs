//! Carrying out one statement. The session changes only once nothing more can fail.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::command::{Choice, Command};
use super::definition::{Closure, Definition, Definitions, Recall};
use super::scope::Evaluator;
use super::{Answer, Error, Misuse, Reply, Session};
use crate::eval::{self, EvalError};
use crate::expr::{Budget, Cause, Condition, Expr, Fault, Limit, Stop};
use crate::kernel::Rounding;
use crate::rewrite::Engine;
use crate::syntax::{self, Builtin, Name, Scope, Shape, Statement, Tree};

pub(super) fn execute(session: &mut Session, text: &str) -> Result<Reply, Error> {
    let budget = session.budget();
    match syntax::parse_statement(text, &session.limits)? {
        Statement::Value(name, tree) => {
            session.check_variable(&name.text, name.span)?;
            // Without the assumptions, the value stays right after `forget()`.
            let value = Evaluator::new(session, &[], &budget).whole(&tree)?;
            session
                .definitions
                .insert(name.text, Definition::Value(value));
        }
        Statement::Function(name, parameters, body) => {
            let function = Arc::new(close_over(session, &name, parameters, body, text)?);
            session
                .definitions
                .insert(name.text, Definition::Function(function));
        }
        Statement::Bare(tree) => match command(&tree)? {
            Some((Command::Assume, conditions)) => assume(session, conditions, &budget)?,
            Some((Command::Forget, names)) => forget(session, names)?,
            _ => return query(session, &tree, &budget),
        },
    }
    Ok(Answer::Nothing.into())
}

fn command(tree: &Tree) -> Result<Option<(Command, &[Tree])>, Error> {
    let Some(call) = tree.as_call() else {
        return Ok(None);
    };
    Ok(Command::of(call)?.map(|command| (command, &call.arguments[..])))
}

/// Checks the names in a function's body and keeps what they stand for now.
fn close_over(
    session: &Session,
    name: &Name,
    parameters: Vec<Name>,
    body: Tree,
    source: &str,
) -> Result<Closure, Error> {
    session.check_function(&name.text, name.span)?;
    let mut own = FxHashSet::from_iter([name.text.as_str()]);
    for Name { text, span } in &parameters {
        session.check_variable(text, *span)?;
        if !own.insert(text) {
            return Err(Misuse::Repeated(text.clone()).at(*span));
        }
    }
    let (mut captured, mut results, mut recursive) = (Definitions::new(), BTreeMap::new(), false);
    for tree in body.descendants() {
        let (used, call) = match &tree.shape {
            Shape::Name(used) => (used, None),
            Shape::Call(call) => (&call.name.text, Some(call)),
            _ => continue,
        };
        let definition = session.definitions.get(used);
        if used == "ans" {
            let recall = call.map_or(Ok(Recall::LAST), |call| Recall::of(call))?;
            results.insert(recall, session.results.get(recall, tree.span)?);
        } else if *used == name.text {
            recursive = true;
        } else if let Some(definition) = definition {
            captured.insert(used.clone(), definition.clone());
        } else if let Some(call) = call
            && !Builtin::names()
                .chain(Command::names())
                .any(|known| known == used)
        {
            return Err(session.not_callable(&call.name));
        }
    }
    Ok(Closure {
        name: name.text.clone(),
        parameters: parameters.into_iter().map(|name| name.text).collect(),
        body,
        source: source.to_owned(),
        recursive,
        captured,
        results,
    })
}

fn assume(session: &mut Session, conditions: &[Tree], budget: &Budget) -> Result<(), Error> {
    let mut assumptions = session.assumptions.clone();
    for tree in conditions {
        let condition = Evaluator::new(session, &assumptions, budget).condition(tree)?;
        if session
            .engine(&assumptions, budget)
            .contradicts(&condition)?
        {
            let alone = session.engine(&[], budget).contradicts(&condition)?;
            let misuse = if alone {
                Misuse::Impossible
            } else {
                Misuse::Contradiction
            };
            return Err(misuse.at(tree.span));
        }
        if !condition.is_true() && !assumptions.contains(&condition) {
            assumptions.push(condition);
        }
    }
    session.assumptions = assumptions;
    Ok(())
}

/// With no names, drops the assumptions; otherwise drops those definitions.
fn forget(session: &mut Session, names: &[Tree]) -> Result<(), Error> {
    for tree in names {
        let name = tree.as_name().unwrap_or_default();
        session.check_variable(name, tree.span)?;
        if !session.definitions.contains_key(name) {
            return Err(Misuse::NotDefined(name.to_owned()).at(tree.span));
        }
    }
    for name in names.iter().filter_map(Tree::as_name) {
        session.definitions.remove(name);
    }
    if names.is_empty() {
        session.assumptions.clear();
    }
    Ok(())
}

fn query(session: &mut Session, tree: &Tree, budget: &Budget) -> Result<Reply, Error> {
    let mut scope = Evaluator::new(session, &session.assumptions, budget);
    let (mut answer, exact) = answer(&mut scope, tree, session.digits)?;
    if let Answer::Undefined(cause) = &mut answer
        && cause.fault == Fault::Literal
        && let Some(inner) = scope.cause
    {
        *cause = inner;
    }
    syntax::check_printed_size(&answer, answer.parts(), budget)?;
    let cut_short = scope.cut_short;
    let number = exact.map(|exact| session.results.push(exact));
    Ok(Reply {
        answer,
        number,
        cut_short,
    })
}

/// The answer, and the exact value for `ans` if there is one.
fn answer(
    scope: &mut Evaluator,
    tree: &Tree,
    digits: u32,
) -> Result<(Answer, Option<Expr>), Error> {
    let exact = match command(tree)? {
        Some((Command::Approximate, arguments)) => {
            let expr = scope.whole(&arguments[0])?;
            let digits = arguments
                .get(1)
                .map_or(Ok(digits), |tree| digit_count(scope, tree))?;
            let rounding = arguments
                .get(2)
                .map(Rounding::read)
                .transpose()?
                .unwrap_or_default();
            return Ok((
                approximate(&scope.engine(), &expr, digits, rounding)?,
                Some(expr),
            ));
        }
        Some((Command::Explain, [argument])) => {
            let expr = scope.whole(simplified_part(argument)?)?;
            let mut simplified = scope.engine().simplify(&expr)?;
            let steps = std::mem::take(&mut simplified.steps);
            let result = scope.note(simplified);
            return Ok((Answer::Steps(steps, result.clone()), Some(result)));
        }
        Some((Command::Prove, [claim])) => {
            let claim = scope.condition(claim)?;
            return Ok((Answer::Verdict(scope.engine().prove(&claim)?), None));
        }
        Some((Command::Simplify, [tree])) if tree.is_condition() => return decide(scope, tree),
        Some((Command::Simplify | Command::Rewrite, _)) => scope.whole(tree)?,
        _ if tree.is_condition() => return decide(scope, tree),
        _ => {
            let expr = scope.whole(tree)?;
            let tidied = scope.engine().tidy(&expr)?;
            scope.note(tidied)
        }
    };
    let answer = match exact.is_undefined() {
        true => Answer::Undefined(Cause::at(&exact)),
        false => Answer::Exact(exact.clone()),
    };
    Ok((answer, Some(exact)))
}

/// `explain(simplify(x))` means `explain(x)`, not the no steps that are left to take.
fn simplified_part(tree: &Tree) -> Result<&Tree, Error> {
    match command(tree)? {
        Some((Command::Simplify, [inner])) => Ok(inner),
        _ => Ok(tree),
    }
}

fn decide(scope: &mut Evaluator, tree: &Tree) -> Result<(Answer, Option<Expr>), Error> {
    let condition: Condition = scope.condition(tree)?;
    Ok((
        Answer::Condition(scope.engine().simplify_condition(&condition)?),
        None,
    ))
}

fn digit_count(scope: &mut Evaluator, tree: &Tree) -> Result<u32, Error> {
    let mut count = scope.whole(tree)?;
    if count.as_rational().is_none() {
        count = scope.engine().tidy(&count)?.expr;
    }
    match count.as_integer().filter(|count| **count > 0) {
        Some(count) => Ok(count.to_u32().ok_or(Stop::Limit(Limit::Digits))?),
        None => Err(Misuse::NotDigits.at(tree.span)),
    }
}

pub(super) fn approximate(
    engine: &Engine,
    expr: &Expr,
    digits: u32,
    rounding: Rounding,
) -> Result<Answer, Error> {
    match eval::approximate(engine, expr, digits, rounding) {
        Ok(digits) => Ok(Answer::Digits(digits)),
        Err(EvalError::Undefined(cause)) => Ok(Answer::Undefined(cause)),
        Err(error) => Err(error.into()),
    }
}
