//! Statements whose subject is a list of solutions, and `solve` as a method.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::command::{Choice, Command};
use super::query::{code, precision};
use super::scope::{Evaluator, Solved};
use super::{Answer, Error, Session};
use crate::expr::{Condition, Expr};
use crate::kernel::Rounding;
use crate::solve::Solutions;
use crate::syntax::{Notation, Span, Tree};

/// An answer, and the solutions that `ans` then stands for.
type Listing = (Answer, Option<Arc<Solved>>);

/// The answer to `solve`, or to `N` or `export` of solutions. `None` for any other statement.
pub(super) fn answer(
    scope: &mut Evaluator,
    tree: &Tree,
    digits: u32,
) -> Result<Option<Listing>, Error> {
    let command = Command::given_by(tree, scope)?;
    let subject = match command {
        Some((Command::Approximate, arguments)) => {
            scope.distrust_rules();
            &arguments[0]
        }
        Some((Command::Export, arguments)) => &arguments[0],
        _ => tree,
    };
    let Some(solved) = scope.solutions(subject)? else {
        return Ok(None);
    };
    let solutions = match command {
        Some((Command::Approximate, arguments)) => {
            let (digits, rounding) = precision(scope, arguments, digits)?;
            solved
                .solutions
                .rounded(&scope.engine(), digits, rounding)?
        }
        Some((Command::Export, [_, target])) => {
            let table = export(scope, &solved, Notation::read(target)?, subject.span)?;
            return Ok(Some((Answer::Code(table), None)));
        }
        _ => solved.solutions.clone(),
    };
    Ok(Some((Answer::Solutions(solutions), Some(solved))))
}

/// A table in the target's notation, with a row for each solution and a column for each unknown.
fn export(
    scope: &mut Evaluator,
    solved: &Solved,
    target: Notation,
    span: Span,
) -> Result<String, Error> {
    let mut rows = Vec::new();
    for solution in solved.solutions.as_slice() {
        let cell = |(_, value): (&str, Expr)| {
            let value = scope.tidy(&value)?;
            code(scope, &value, target, span)
        };
        rows.push(
            solved
                .values(solution)
                .into_iter()
                .map(cell)
                .collect::<Result<_, _>>()?,
        );
    }
    Ok(target.table(&rows))
}

impl Session {
    /// Every real solution of the equations under the assumptions, and no other. Inequalities
    /// among the equations narrow the answer as assumptions do.
    ///
    /// ```
    /// let solutions = argand::Session::new().solve(&"2*sin(t) == 1".parse()?, &["t"])?;
    /// assert_eq!(solutions.to_string(), "t = pi/6 + 2*pi*n or t = 5*pi/6 + 2*pi*n");
    /// assert_eq!(solutions.as_slice()[0].integers, ["n"]);
    /// # Ok::<(), argand::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the list cannot be proved complete, there is no equation or no unknown, or a name cannot
    /// be that of a variable or is given twice.
    pub fn solve(&self, equations: &Condition, unknowns: &[&str]) -> Result<Solutions, Error> {
        let (span, mut seen) = (Span::default(), FxHashSet::default());
        (unknowns.iter()).try_for_each(|name| self.check_new_variable(name, span, &mut seen))?;
        self.perform(equations.sides(), |scope| {
            Ok(scope.solve(equations, unknowns, span)?.solutions)
        })
    }

    /// `N` of solutions: the same, with [`Value::digits`](crate::Value::digits) filled in.
    ///
    /// # Errors
    ///
    /// If a value has a parameter, or its digits cannot be proved within the limits.
    pub fn approximate_solutions(
        &self,
        solutions: &Solutions,
        digits: u32,
        rounding: Rounding,
    ) -> Result<Solutions, Error> {
        self.perform(solutions.parts(), |scope| {
            Ok(solutions.rounded(&scope.engine(), digits, rounding)?)
        })
    }
}
