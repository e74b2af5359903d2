//! Equations: every real solution, and no other.
//!
//! The problem is kept as a disjunction of cases, and each step replaces a case by cases that
//! together hold at exactly the same points. The domain of each equation is among the conditions
//! from the start, so a step has to be right only where the equation is defined.

mod answer;
mod conditions;
mod roots;
mod shape;
mod single;
mod system;

use std::cell::{Cell, RefCell};

pub use answer::{IsolatedRoot, Solution, Solutions, Value};

use crate::caps;
use crate::expr::{Condition, Expr, Limit, Stop, deep};
use crate::rewrite::{Engine, Scope};
use roots::Root;
use shape::mentions;

/// Why the solutions are not known to be complete.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unsolved {
    #[error("found no way to solve {0} == 0")]
    Equation(Expr),
    #[error("cannot show that {0} == 0 has no roots far out")]
    Unbounded(Expr),
    #[error("cannot tell whether a candidate meets {0}")]
    Candidate(Condition),
    #[error("there are too many solutions to list")]
    TooMany,
    #[error("found no way to list the solutions")]
    Unnamed,
}

impl Unsolved {
    /// The reason, unless it would show symbols that only the solver knows.
    fn worded_with(self, names: &[&str]) -> Self {
        let shown = match &self {
            Self::Equation(zero) | Self::Unbounded(zero) => vec![zero],
            Self::Candidate(condition) => condition.sides(),
            Self::TooMany | Self::Unnamed => Vec::new(),
        };
        let is_plain = shown
            .into_iter()
            .flat_map(Expr::variables)
            .all(|it| names.contains(&it));
        if is_plain { self } else { Self::Unnamed }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Failure {
    Undecided(Unsolved),
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Unsolved> for Failure {
    fn from(unsolved: Unsolved) -> Self {
        Self::Undecided(unsolved)
    }
}

type Outcome<T> = Result<T, Failure>;

/// What one call of `solve` keeps: the symbols that it has made up, and how deep it is.
struct Solver<'s, 'a> {
    /// The assumptions about the parameters.
    base: &'s Scope<'a>,
    unknowns: Vec<Expr>,
    symbols: Cell<u32>,
    integers: RefCell<Vec<Expr>>,
    roots: RefCell<Vec<Root>>,
    depth: Cell<u32>,
    /// How often optional work has used up its steps.
    overruns: Cell<u64>,
}

impl Engine<'_> {
    /// The values of the unknowns at which `claim` and the assumptions hold. The integers and roots
    /// in the answer get names that are not `taken`.
    pub(crate) fn solve(
        &self,
        claim: &Condition,
        unknowns: &[&str],
        taken: &dyn Fn(&str) -> bool,
    ) -> Result<Solutions, Failure> {
        let unknowns = Vec::from_iter(unknowns.iter().map(|name| Expr::symbol(name)));
        let assumed = self.assumptions.iter().flat_map(Condition::conjuncts);
        let (narrowing, fixed): (Vec<_>, Vec<_>) =
            assumed.cloned().partition(|it| mentions(it, &unknowns));
        let problem = Condition::all([claim.clone()].into_iter().chain(narrowing));
        let everything = Condition::all(fixed.iter().cloned().chain([problem.clone()]));
        let used = Vec::from_iter(everything.sides().into_iter().flat_map(Expr::variables));
        let engine = Engine {
            assumptions: &fixed,
            ..*self
        };
        engine.in_scope(|base| {
            let solver = Solver {
                base,
                unknowns: unknowns.clone(),
                symbols: Cell::new(0),
                integers: RefCell::default(),
                roots: RefCell::default(),
                depth: Cell::new(0),
                overruns: Cell::new(0),
            };
            let is_taken = |name: &str| {
                taken(name) || used.contains(&name) || unknowns.contains(&Expr::symbol(name))
            };
            let solved = solver.system(&problem);
            let answer = solved.and_then(|found| solver.answer(&problem, found, &is_taken));
            // With no steps left nothing can be proved, which says nothing about the equations.
            solver.spend()?;
            answer.map_err(|failure| match failure {
                Failure::Undecided(unsolved) => unsolved.worded_with(&used).into(),
                stopped => stopped,
            })
        })?
    }
}

impl<'a> Solver<'_, 'a> {
    /// A symbol whose name no user can write.
    fn symbol(&self, stem: &str) -> Expr {
        self.symbols.set(self.symbols.get() + 1);
        Expr::symbol(&format!("{stem}'{:04}", self.symbols.get()))
    }

    /// A new symbol that ranges over the integers.
    fn integer(&self) -> Expr {
        let integer = self.symbol("n");
        self.integers.borrow_mut().push(integer.clone());
        integer
    }

    /// The solver's integers that occur in these expressions.
    fn integers_in<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Expr> {
        let (integers, mut found) = (self.integers.borrow(), Vec::new());
        for part in exprs.into_iter().flat_map(Expr::subexpressions) {
            if part.as_symbol().is_some() && integers.contains(part) && !found.contains(part) {
                found.push(part.clone());
            }
        }
        found
    }

    /// The scope, knowing what the solver's own symbols in these expressions are.
    fn aware<'e>(&self, scope: &Scope<'a>, exprs: impl IntoIterator<Item = &'e Expr>) -> Scope<'a> {
        let exprs = Vec::from_iter(exprs);
        let integers = self.integers_in(exprs.iter().copied());
        let roots = self.roots_in(exprs);
        let facts = (integers.iter().map(Condition::integer)).chain(roots.iter().map(Root::bounds));
        scope.fork().supposing(&Condition::all(facts))
    }

    fn replaced(&self, expr: &Expr, old: &Expr, new: &Expr) -> Result<Expr, Stop> {
        expr.transform(self.base.context.budget, &mut |part, rebuilt| {
            if part == old { new.clone() } else { rebuilt }
        })
    }

    fn replaced_in(
        &self,
        condition: &Condition,
        old: &Expr,
        new: &Expr,
    ) -> Result<Condition, Stop> {
        let mut outcome = Ok(());
        let replaced = condition.map_sides(&mut |side| {
            let side = self.replaced(side, old, new);
            (side.map_err(|stop| outcome = Err(stop))).unwrap_or_else(|()| Expr::undefined())
        });
        outcome.map(|()| replaced)
    }

    /// Runs work whose result is right however soon it stops. The same hard question comes back in
    /// every case, so each time that the steps run out, later work gets fewer.
    fn optional<T>(&self, work: impl FnOnce() -> T) -> T {
        let (budget, overruns) = (self.base.context.budget, self.overruns.get());
        let steps = (caps::SOLUTION_STEPS / (1 + overruns)).max(caps::SHORT_SEARCH_STEPS);
        let (result, overran) = budget.ration(steps, || (work(), budget.is_exhausted()));
        self.overruns.set(overruns + u64::from(overran));
        result
    }

    /// A simpler form of a value that is defined in the scope.
    fn simple(&self, scope: &Scope, value: &Expr) -> Expr {
        match value.is_constant() {
            true => scope.value(value),
            false => self.optional(|| scope.value(value)),
        }
    }

    fn spend(&self) -> Result<(), Stop> {
        let budget = self.base.context.budget;
        let spent = budget.spend(caps::SOLVER_STEP);
        budget.check()?;
        spent.ok_or(Stop::Limit(Limit::Steps))
    }

    /// Runs one more level of work on `zero`. Some methods can undo each other, so levels are few.
    fn deeper<T>(&self, zero: &Expr, level: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        self.spend()?;
        let depth = self.depth.get();
        if depth >= caps::SOLVER_DEPTH {
            return Err(Unsolved::Equation(zero.clone()).into());
        }
        self.depth.set(depth + 1);
        let outcome = deep(level);
        self.depth.set(depth);
        outcome
    }
}
