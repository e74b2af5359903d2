//! Whose variables a function's `diff`, `subs`, `limit`, `series` and `solve` act on.
//!
//! In `f(x) := diff(x*y, y)` the body supplies the y, and f is the identity whatever it is called
//! on. In `d(u) := diff(u, y)` only an argument can supply one, so d is an operator on formulas.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::command::Command;
use super::definition::{Closure, Definition};
use super::results::Recall;
use crate::expr::Expr;
use crate::syntax::{Shape, Tree};

/// The variables that a function binds.
#[derive(Default)]
pub(super) struct Bound {
    /// Those that it looks for in its arguments, itself or through the functions that it calls.
    pub(super) shared: BTreeSet<String>,
    /// The rest. An argument's variable of the same name is another variable.
    pub(super) own: BTreeSet<String>,
}

impl Bound {
    pub(super) fn by(function: &Closure) -> Self {
        let Self {
            mut shared,
            mut own,
        } = Self::default();
        for definition in function.captured.values() {
            if let Definition::Function(callee) = definition {
                shared.extend(callee.bound.shared.iter().cloned());
            }
        }
        let parameters = FxHashSet::from_iter(function.parameters.iter().map(String::as_str));
        for tree in function.body.descendants() {
            let Shape::Call(call) = &tree.shape else {
                continue;
            };
            let Some(binder) = Command::binder(call).filter(|_| !parameters.is_empty()) else {
                continue;
            };
            let supplied = variables_of(binder.operands, function);
            for name in binder.variables {
                match parameters.contains(name) {
                    // The others bind a parameter under a name that no argument can hold.
                    true if binder.command != Command::Solve => false,
                    false if !supplied.contains(name) => shared.insert(name.to_owned()),
                    _ => own.insert(name.to_owned()),
                };
            }
        }
        own.retain(|name| !shared.contains(name));
        Self { shared, own }
    }
}

/// The variables that parts of a function's body hold whatever its arguments are: as they are
/// written, or through the values, results and functions that they name.
fn variables_of<'f>(parts: &'f [Tree], function: &'f Closure) -> FxHashSet<&'f str> {
    let (mut found, mut entered) = (FxHashSet::default(), FxHashSet::default());
    let mut pending = Vec::from_iter(parts.iter().map(|part| (part, function)));
    while let Some((part, within)) = pending.pop() {
        let mut removed = FxHashSet::default();
        for tree in part.descendants() {
            if let Some(Ok(recall)) = Recall::made_by(tree) {
                let result = within.results.get(&recall);
                found.extend(result.iter().flat_map(|it| it.value.variables()));
                continue;
            }
            let name = match &tree.shape {
                Shape::Name(name) if within.parameters.contains(name) => continue,
                Shape::Name(_) if removed.contains(&std::ptr::from_ref(tree)) => continue,
                Shape::Name(name) => {
                    found.insert(name.as_str());
                    name
                }
                Shape::Call(call) => {
                    let binder = Command::binder(call).filter(|it| it.removes_variables());
                    if let Some(binder) = binder {
                        let variables = FxHashSet::from_iter(binder.variables);
                        let is_bound =
                            |it: &&Tree| it.as_name().is_some_and(|it| variables.contains(it));
                        removed.extend(tree.descendants().filter(is_bound).map(std::ptr::from_ref));
                    }
                    &call.name.text
                }
                _ => continue,
            };
            match within.captured.get(name) {
                Some(Definition::Value(value)) => found.extend(value.variables()),
                Some(Definition::Trusting(finding)) => found.extend(finding.value.variables()),
                Some(Definition::Vector(parts)) => {
                    found.extend(parts.iter().flat_map(Expr::variables));
                }
                Some(Definition::Function(callee)) if entered.insert(&raw const **callee) => {
                    pending.push((&callee.body, callee));
                }
                _ => {}
            }
        }
    }
    found
}
