//! `solve`, and the statements that take its answer further.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::binder::{Reach, mentions};
use super::{Evaluator, admit_whole};
use crate::expr::{Condition, Expr, Relation};
use crate::session::command::Command;
use crate::session::results::Recall;
use crate::session::{Error, Misuse};
use crate::solve::{Failure, Solution, Solutions};
use crate::syntax::{Call, Name, Scope, Span, Tree};

/// Solutions, with the assumptions about the parameters under which they were found.
pub(in crate::session) struct Solved {
    pub(in crate::session) solutions: Solutions,
    pub(in crate::session) assumed: Condition,
}

impl Solved {
    /// The value of each unknown in one of the solutions, defined only where it is that.
    pub(in crate::session) fn values<'s>(&self, solution: &'s Solution) -> Vec<(&'s str, Expr)> {
        let names = solution.values.iter().map(|it| it.unknown.as_str());
        let value = |name| Some((name, solution.value(name)?.only_where(self.assumed.clone())));
        names.filter_map(value).collect()
    }
}

impl Evaluator<'_> {
    pub(in crate::session) fn solve(
        &mut self,
        equations: &Condition,
        unknowns: &[&str],
        span: Span,
    ) -> Result<Solved, Error> {
        self.distrust_rules();
        let mut has_equation = false;
        equations
            .for_each_comparison(&mut |_, relation, _| has_equation |= relation == Relation::Equal);
        if unknowns.is_empty() {
            return Err(Misuse::NoUnknown.at(span));
        } else if !has_equation {
            return Err(Misuse::NoEquation.at(span));
        }
        let solutions = match self
            .engine()
            .solve(equations, unknowns, &|name| self.defines(name))
        {
            Ok(solutions) => solutions,
            Err(Failure::Undecided(unsolved)) => return Err(unsolved.into()),
            Err(Failure::Stopped(stop)) => return Err(stop.into()),
        };
        let assumed = self.assumed_about(equations, unknowns);
        Ok(Solved { solutions, assumed })
    }

    /// The assumptions that are free of the unknowns and may bear on the equations.
    fn assumed_about(&self, equations: &Condition, unknowns: &[&str]) -> Condition {
        let mut others = Vec::from_iter(
            self.setting
                .assumptions
                .iter()
                .flat_map(Condition::conjuncts),
        );
        let mut linked = vec![equations];
        loop {
            let sides = linked.iter().flat_map(|it| it.sides());
            let names: FxHashSet<_> = sides
                .flat_map(Expr::variables)
                .chain(unknowns.iter().copied())
                .collect();
            let count = linked.len();
            linked.extend(others.extract_if(.., |it| mentions(it, &|name| names.contains(name))));
            if linked.len() == count {
                let is_fixed = |it: &&Condition| !mentions(it, &|name| unknowns.contains(&name));
                return Condition::all(linked[1..].iter().copied().filter(is_fixed).cloned());
            }
        }
    }

    /// `solve(equation, ..., x, ...)`: the bare names at the end are the unknowns.
    fn written_solve(&mut self, given: &[Tree]) -> Result<Solved, Error> {
        self.distrust_rules();
        let names = given[1..]
            .iter()
            .rev()
            .take_while(|it| it.as_name().is_some());
        let (equations, names) = given.split_at(given.len() - names.count());
        let (mut frame, mut seen) = (self.frame.clone(), FxHashSet::default());
        let unknowns = Vec::from_iter(names.iter().filter_map(Tree::as_name));
        for (name, tree) in unknowns.iter().zip(names) {
            self.session
                .check_new_variable(name, tree.span, &mut seen)?;
            frame
                .bindings
                .insert((*name).to_owned(), Expr::symbol(name));
        }
        let bound = Vec::from_iter(
            unknowns
                .iter()
                .map(|it| ((*it).to_owned(), Reach::Anywhere)),
        );
        let parts = self.with_bound(&bound, |scope| {
            scope.in_frame(frame, |scope| {
                equations
                    .iter()
                    .map(|it| scope.equation(it))
                    .collect::<Result<Vec<_>, _>>()
            })
        })?;
        self.solve(
            &Condition::all(parts),
            &unknowns,
            given[0].span.to(given[given.len() - 1].span),
        )
    }

    fn equation(&mut self, tree: &Tree) -> Result<Condition, Error> {
        let is_written_so =
            self.is_condition(tree) || matches!(tree.shape, crate::syntax::Shape::Binding(..));
        let equation = match is_written_so {
            true => self.condition(tree)?,
            false => self.value(tree)?.equals(0),
        };
        (equation.sides().into_iter()).try_for_each(|side| admit_whole(side, self.budget))?;
        Ok(equation)
    }

    /// The solutions that a tree stands for, if it is a `solve` or recalls one.
    pub(in crate::session) fn solutions(
        &mut self,
        tree: &Tree,
    ) -> Result<Option<Arc<Solved>>, Error> {
        if let Some((Command::Solve, given)) = Command::given_by(tree, self)? {
            return Ok(Some(Arc::new(self.written_solve(given)?)));
        }
        let recall = Recall::made_by(tree).and_then(Result::ok);
        let finding = recall.and_then(|it| self.finding(it, tree.span).ok());
        Ok(finding.and_then(|it| it.solved.clone()))
    }

    /// The unknowns of `solution(solutions, k)`, with their values.
    fn chosen(&mut self, given: &[Tree]) -> Result<Vec<(String, Expr)>, Error> {
        let solved =
            (self.solutions(&given[0])?).ok_or_else(|| Misuse::NotSolutions.at(given[0].span))?;
        let (list, number) = (solved.solutions.as_slice(), self.whole(&given[1])?);
        let place = number
            .as_integer()
            .and_then(|it| it.to_usize()?.checked_sub(1));
        let solution = place.and_then(|it| list.get(it));
        let solution =
            solution.ok_or_else(|| Misuse::NoSuchSolution(list.len()).at(given[1].span))?;
        let own = |(name, value): (&str, Expr)| Ok((name.to_owned(), self.with_parameters(value)?));
        match Recall::made_by(&given[0]) {
            Some(_) => solved.values(solution).into_iter().map(own).collect(),
            None => Ok((solved.values(solution).into_iter())
                .map(|(name, it)| (name.to_owned(), it))
                .collect()),
        }
    }

    /// `solution(solutions, k[, x])`.
    pub(super) fn solution(&mut self, call: &Call) -> Result<Expr, Error> {
        let (values, wanted) = (self.chosen(&call.arguments)?, call.arguments.get(2));
        let found = match wanted {
            Some(tree) => values.iter().find(|(name, _)| tree.as_name() == Some(name)),
            None => values.first().filter(|_| values.len() == 1),
        };
        found.map(|(_, value)| value.clone()).ok_or_else(|| {
            let names = values.iter().map(|(name, _)| name.clone()).collect();
            Misuse::WhichUnknown(names).at(wanted.map_or(call.span, |tree| tree.span))
        })
    }

    /// What `solution(solutions, k)` binds as an argument of `subs`, if the tree is that.
    pub(super) fn solution_bindings(
        &mut self,
        tree: &Tree,
    ) -> Result<Option<Vec<(Name, Reach)>>, Error> {
        // A function's arguments are lowered before it is known which variables this would bind.
        let has_arguments = self
            .frame
            .function
            .as_ref()
            .is_some_and(|it| !it.parameters.is_empty());
        let Some((Command::Solution, given @ [_, _])) =
            Command::given_by(tree, self)?.filter(|_| !has_arguments)
        else {
            return Ok(None);
        };
        let bind = |(text, value)| {
            (
                Name {
                    text,
                    span: tree.span,
                },
                Reach::At(value),
            )
        };
        Ok(Some(self.chosen(given)?.into_iter().map(bind).collect()))
    }
}
