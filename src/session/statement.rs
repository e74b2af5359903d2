//! Carrying out one statement. The session changes only once nothing more can fail.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::command::Command;
use super::definition::{Closure, Definition};
use super::results::{Finding, Recall};
use super::scope::{Evaluator, Quantity};
use super::{Answer, Error, Misuse, Reply, Session, query};
use crate::expr::Budget;
use crate::syntax::{Name, Scope, Statement, Tree, callable_names};

pub(super) fn execute(
    session: &mut Session,
    statement: Statement,
    text: &str,
    budget: &Budget,
) -> Result<Reply, Error> {
    let mut reply = Reply::from(Answer::Nothing);
    match statement {
        Statement::Value(name, tree) => {
            session.check_variable(&name.text, name.span)?;
            let mut scope = Evaluator::defining(session, budget);
            let quantity = scope.consistently(|scope| {
                let quantity = scope.whole_quantity(&tree)?;
                // A stored vector keeps no statement from which to work it out again.
                if matches!(quantity, Quantity::Vector(_)) {
                    scope.distrust_rules();
                }
                Ok(quantity)
            })?;
            reply.cut_short = scope.cut_short;
            scope.credit_rules(&mut reply);
            let definition = match (quantity, scope.trusted()) {
                (Quantity::Vector(components), _) => Definition::Vector(components),
                (Quantity::Number(value), trusted) if trusted.is_empty() => {
                    Definition::Value(value)
                }
                (Quantity::Number(value), trusted) => {
                    let statement = Closure::new(session, "", vec![], tree, "");
                    let finding = Finding::under(Arc::default(), value, statement);
                    Definition::Trusting(Arc::new(finding.trusting(trusted)))
                }
            };
            session.definitions.insert(name.text, definition);
        }
        Statement::Rule(rule) => super::rules::state(session, &rule, budget)?,
        Statement::Function(name, parameters, body) => {
            let function = Arc::new(close_over(session, &name, parameters, body, text, budget)?);
            session
                .definitions
                .insert(name.text, Definition::Function(function));
        }
        Statement::Bare(tree) => {
            match Command::given_by(&tree, &Evaluator::defining(session, budget))? {
                Some((Command::Assume, conditions)) => assume(session, conditions, budget)?,
                Some((Command::Forget, names)) => forget(session, names)?,
                _ => return query::run(session, tree, budget),
            }
        }
    }
    Ok(reply)
}

/// Checks the names in a function's body and keeps what they stand for now.
fn close_over(
    session: &Session,
    name: &Name,
    parameters: Vec<Name>,
    body: Tree,
    source: &str,
    budget: &Budget,
) -> Result<Closure, Error> {
    session.check_function(&name.text, name.span)?;
    let mut own = FxHashSet::from_iter([name.text.as_str()]);
    for Name { text, span } in &parameters {
        session.check_new_variable(text, *span, &mut own)?;
    }
    for tree in body.descendants() {
        if let Some(recall) = Recall::made_by(tree) {
            session.results.get(recall?, tree.span)?;
        } else if let Some(call) = tree.as_call()
            && call.name.text != name.text
            && !session.definitions.contains_key(&call.name.text)
            && !callable_names()
                .chain(Command::names())
                .any(|known| known == call.name.text)
        {
            return Err(session.not_callable(&call.name));
        }
    }
    let (parameters, span) = (parameters.into_iter().map(|name| name.text), body.span);
    let mut function = Closure::new(session, &name.text, parameters.collect(), body, source);
    for result in (function.results.values_mut()).filter(|it| it.solved.is_none()) {
        let mut scope = Evaluator::defining(session, budget);
        let value = scope.consistently(|scope| scope.meaning(result, span))?;
        *result = Arc::new(result.restated(value, scope.trusted()));
    }
    Ok(function)
}

fn assume(session: &mut Session, trees: &[Tree], budget: &Budget) -> Result<(), Error> {
    let mut scope = Evaluator::new(session, budget);
    scope.distrust_rules();
    let conditions: Result<Vec<_>, _> = trees.iter().map(|tree| scope.condition(tree)).collect();
    let span = trees[0].span.to(trees[trees.len() - 1].span);
    session.add_assumptions(conditions?, span, budget)
}

/// With no names, drops the assumptions; otherwise drops those definitions or rules.
fn forget(session: &mut Session, names: &[Tree]) -> Result<(), Error> {
    let mut rules = Vec::new();
    for tree in names {
        let name = tree.as_rule_name().unwrap_or_default();
        let is_defined = session.definitions.contains_key(&name);
        if !is_defined && session.has_rule(&name) {
            rules.push(name);
            continue;
        } else if !name.contains('-') {
            session.check_variable(&name, tree.span)?;
        }
        if !is_defined {
            return Err(Misuse::NotDefined(name).at(tree.span));
        }
    }
    for name in names.iter().filter_map(Tree::as_name) {
        session.definitions.remove(name);
        session.sorts.remove(name);
    }
    rules.iter().for_each(|name| session.forget_rule(name));
    if names.is_empty() {
        session.forget_assumptions();
    }
    Ok(())
}
