//! The tests that lead to a value, as a tree.

use std::rc::Rc;

use super::Dialect;
use super::guard::Guards;
use crate::expr::{Condition, Expr, Kind, Limit, Logic, Stop, deep};

pub(super) enum Choice {
    Value(Expr),
    /// A test that is safe to evaluate, and what follows if it holds and if not.
    Test(Condition, Rc<Choice>, Rc<Choice>),
}

impl Drop for Choice {
    fn drop(&mut self) {
        if let Self::Test(_, then, other) = self {
            deep(|| (*then, *other) = (undefined(), undefined()));
        }
    }
}

type Planned = Result<Rc<Choice>, Stop>;

fn undefined() -> Rc<Choice> {
    Rc::new(Choice::Value(Expr::undefined()))
}

pub(super) struct Planner<'a> {
    pub(super) guards: Guards<'a>,
    pub(super) dialect: Dialect,
    /// How many more tests may be made. Taking a `piecewise` out of a comparison multiplies them.
    pub(super) room: usize,
}

impl Planner<'_> {
    /// The value inside its domain, and `undefined` outside.
    pub(super) fn guarded(&mut self, expr: &Expr) -> Planned {
        if let Kind::Piecewise(branches) = expr.kind() {
            return self.branches(branches, Self::guarded, undefined());
        }
        // SymPy's `Min` raises an error for an argument that is not real, even in a dead branch.
        let hides_cases =
            |part: &Expr| part.as_call().is_some() && outermost_piecewise(part).is_some();
        if self.dialect == Dialect::Sympy
            && expr.contains(&hides_cases)
            && let Some(piecewise) = outermost_piecewise(expr)
            && let Kind::Piecewise(branches) = piecewise.kind()
        {
            let no_branch = (Expr::undefined(), Condition::always());
            let cases: Vec<_> = (branches.iter().chain([&no_branch]))
                .map(|(value, condition)| (replaced(expr, piecewise, value), condition.clone()))
                .collect();
            return self.branches(&cases, Self::guarded, undefined());
        }
        let domain = self.guards.strict(&expr.domain());
        self.choose(&domain, Rc::new(Choice::Value(expr.clone())), undefined())
    }

    /// A `piecewise` whose domain has been tested, so that some branch holds and has a value.
    pub(super) fn inside(&mut self, branches: &[(Expr, Condition)]) -> Planned {
        let bare = |_: &mut Self, value: &Expr| Ok(Rc::new(Choice::Value(value.clone())));
        let mut defined = branches.to_vec();
        defined.retain(|(value, _)| !value.is_undefined());
        match defined.split_last() {
            Some(((last, _), others)) => {
                let last = bare(self, last)?;
                self.branches(others, bare, last)
            }
            None => Ok(undefined()),
        }
    }

    fn branches(
        &mut self,
        branches: &[(Expr, Condition)],
        plan: fn(&mut Self, &Expr) -> Planned,
        last: Rc<Choice>,
    ) -> Planned {
        (branches.iter().rev()).try_fold(last, |other, (value, condition)| {
            let test = self.guards.strict(condition);
            let mark = self.guards.learn(&test);
            let then = deep(|| plan(self, value));
            self.guards.forget(mark);
            self.choose(&test, then?, other)
        })
    }

    fn choose(&mut self, test: &Condition, then: Rc<Choice>, other: Rc<Choice>) -> Planned {
        self.room = self.room.checked_sub(1).ok_or(Stop::Limit(Limit::Nodes))?;
        if test.is_true() {
            return Ok(then);
        } else if test.is_false() {
            return Ok(other);
        }
        // Where every operand of a test is evaluated, one that needs a guard gets a test of its own.
        if self.dialect.is_eager() && test.sides().iter().any(|side| !side.is_total()) {
            match test.logic() {
                Logic::All(parts) => {
                    let rest = Condition::all(parts[1..].iter().cloned());
                    let then = deep(|| self.choose(&rest, then, other.clone()))?;
                    return deep(|| self.choose(&parts[0], then, other));
                }
                Logic::Any(parts) => {
                    let rest = Condition::any(parts[1..].iter().cloned());
                    let other = deep(|| self.choose(&rest, then.clone(), other))?;
                    return deep(|| self.choose(&parts[0], then, other));
                }
                Logic::Compare(..) if self.dialect == Dialect::Sympy => {
                    if let Some(piecewise) = test.sides().into_iter().find_map(outermost_piecewise)
                    {
                        return self.by_cases(test, piecewise, then, other);
                    }
                }
                Logic::Compare(..) => {}
            }
        }
        Ok(Rc::new(Choice::Test(test.clone(), then, other)))
    }

    /// SymPy compares every branch of a `Piecewise`, taken or not, and raises an error for one
    /// that is not real. So the branch is chosen first, and then compared.
    fn by_cases(
        &mut self,
        comparison: &Condition,
        piecewise: &Expr,
        then: Rc<Choice>,
        other: Rc<Choice>,
    ) -> Planned {
        let Kind::Piecewise(branches) = piecewise.kind() else {
            return Ok(other);
        };
        (branches.iter().rev()).try_fold(other.clone(), |later, (value, condition)| {
            let case = comparison.map_sides(&mut |side| replaced(side, piecewise, value));
            let test = self.guards.strict(condition);
            let mark = self.guards.learn(&test);
            let case = self.guards.strict(&case);
            let compared = deep(|| self.choose(&case, then.clone(), other.clone()));
            self.guards.forget(mark);
            deep(|| self.choose(&test, compared?, later))
        })
    }
}

fn outermost_piecewise(expr: &Expr) -> Option<&Expr> {
    (expr.subexpressions().into_iter()).rfind(|part| matches!(part.kind(), Kind::Piecewise(_)))
}

fn replaced(expr: &Expr, old: &Expr, new: &Expr) -> Expr {
    match expr {
        _ if expr == old => new.clone(),
        _ if expr.is_total() => expr.clone(),
        _ => expr.map_children(&mut |child| replaced(child, old, new)),
    }
}
