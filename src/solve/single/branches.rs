//! Corners, jumps and branches, as cases.

use super::{Equation, Plan, Step};
use crate::expr::{Condition, Expr, Function, Kind};
use crate::solve::Solver;
use crate::solve::shape::is_zero;

const ACOT: Function = Function::named("acot");

impl Equation<'_, '_> {
    /// Replaces one such part by each value that it can take.
    pub(super) fn branches(&self, solver: &Solver) -> Option<Plan> {
        let mut parts = self.kernels().into_iter();
        let (part, values) = parts.find_map(|it| Some((it.clone(), values(&it, solver)?)))?;
        let step = |(value, region): (Expr, Condition)| {
            let zero = solver.replaced(self.zero, &part, &value).ok()?;
            Some(Step::new([region, value.domain()], zero))
        };
        values
            .into_iter()
            .map(step)
            .collect::<Option<_>>()
            .map(Plan::Steps)
    }
}

/// The values of a part that has several formulas, each with where it holds.
fn values(part: &Expr, solver: &Solver) -> Option<Vec<(Expr, Condition)>> {
    if let Kind::Piecewise(branches) = part.kind() {
        let taken = |(place, (value, condition)): (usize, &(Expr, Condition))| {
            let untaken = branches[..place].iter().map(|(_, it)| it.negation());
            (
                value.clone(),
                Condition::all(untaken.chain([condition.clone()])),
            )
        };
        return Some(branches.iter().enumerate().map(taken).collect());
    }
    let (function, arguments) = part.as_call()?;
    let u = &arguments[0];
    Some(match function {
        Function::ABS => vec![(u.clone(), u.at_least(0)), (u.negated(), u.less_than(0))],
        Function::SIGN => vec![
            (1.into(), u.greater_than(0)),
            (0.into(), is_zero(u)),
            ((-1).into(), u.less_than(0)),
        ],
        ACOT => vec![
            (Expr::pi() / 2 - u.atan(), u.at_least(0)),
            (-Expr::pi() / 2 - u.atan(), u.less_than(0)),
        ],
        Function::FLOOR => {
            let whole = solver.integer();
            let region = u.at_least(&whole).and(u.less_than(&whole + 1));
            vec![(whole, region)]
        }
        Function::MIN | Function::MAX => {
            let wins = |own: &Expr| {
                let beats = |other| match function {
                    Function::MIN => own.at_most(other),
                    _ => own.at_least(other),
                };
                let others = arguments.iter().filter(|it| *it != own);
                (own.clone(), Condition::all(others.map(beats)))
            };
            arguments.iter().map(wins).collect()
        }
        _ => return None,
    })
}
