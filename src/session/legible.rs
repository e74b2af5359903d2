//! A printed result means the same when it is typed back in. So a built-in function whose name the
//! program has taken is shown as its formula.

use super::{Answer, Session};
use crate::expr::{Budget, Expr, Function, Stop};
use crate::prove::Verdict;

impl Session {
    fn hides(&self, function: Function) -> bool {
        // `integer(n)` is how a comparison with `trunc` is printed.
        self.definitions.contains_key(function.name())
            || (function == Function::TRUNC && self.definitions.contains_key("integer"))
    }

    pub(super) fn legible(&self, expr: &Expr, budget: &Budget) -> Result<Expr, Stop> {
        // Every function that yields its name is a shorthand, or never stays a call.
        match expr.has_shorthand() && Function::all().any(|function| self.hides(function)) {
            true => expr.unfolding(&|function| self.hides(function), budget),
            false => Ok(expr.clone()),
        }
    }

    pub(super) fn make_legible(&self, answer: &mut Answer, budget: &Budget) -> Result<(), Stop> {
        let mut outcome = Ok(());
        let mut legible = |expr: &Expr| {
            let shown = self
                .legible(expr, budget)
                .map_err(|stop| outcome = Err(stop));
            shown.unwrap_or_else(|()| expr.clone())
        };
        match answer {
            Answer::Exact(value) => *value = legible(value),
            Answer::Vector(components) => components.iter_mut().for_each(|it| *it = legible(it)),
            Answer::Condition(condition) => *condition = condition.map_sides(&mut legible),
            Answer::Solutions(solutions) => solutions.respell(&mut legible),
            Answer::Steps(steps, result) => {
                for step in steps {
                    (step.before, step.after) = (legible(&step.before), legible(&step.after));
                    let condition = step.condition.as_ref();
                    step.condition = condition.map(|it| it.map_sides(&mut legible));
                }
                *result = legible(result);
            }
            Answer::Verdict(Verdict::False(example)) => {
                let sides = example
                    .sides
                    .iter_mut()
                    .flat_map(|(left, right)| [left, right]);
                for value in example
                    .point
                    .iter_mut()
                    .map(|(_, value)| value)
                    .chain(sides)
                {
                    *value = legible(value);
                }
            }
            _ => {}
        }
        outcome
    }
}
