//! Which assumptions reach the body of a construct that binds a variable.
//!
//! Assumptions say at which points a statement is looked at, so whatever is worked out under them
//! is right only at those points. A construct that binds a variable looks at its body at other
//! points. The body is therefore lowered under just what is still true at all of them.

use std::collections::BTreeSet;

use super::{Evaluator, where_defined};
use crate::caps;
use crate::exact::Context;
use crate::expr::{Condition, Expr, Relation, Stop};
use crate::kernel::WideRange;
use crate::session::Error;

/// Where a construct looks at its body as one variable changes.
#[derive(Clone)]
pub(in crate::session) enum Reach {
    /// At this value only, as `subs` does.
    At(Expr),
    /// In an arbitrarily small neighbourhood of this value, as `diff` does.
    Near(Expr),
    /// At every value.
    Anywhere,
}

impl Reach {
    fn centre(&self) -> Option<&Expr> {
        match self {
            Self::At(value) | Self::Near(value) => Some(value),
            Self::Anywhere => None,
        }
    }
}

/// What the constructs around a place in a statement do with its value.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Usage {
    /// They put values in for these variables, if any.
    Pointwise(BTreeSet<String>),
    /// They study it as a function. How much they can find depends on its form, so it has the form
    /// that it would have without assumptions, which only serve to end a recursion.
    AsFunction,
    /// A definition keeps it, and has to stay right after `forget()`.
    Stored,
}

impl Usage {
    fn binding(&self, variables: &[(String, Reach)]) -> Self {
        let pointwise = variables.iter().all(|(_, it)| matches!(it, Reach::At(_)));
        match self {
            Self::Pointwise(names) if pointwise => {
                let added = variables.iter().map(|(name, _)| name);
                Self::Pointwise(names.iter().chain(added).cloned().collect())
            }
            Self::Pointwise(_) | Self::AsFunction => Self::AsFunction,
            Self::Stored => Self::Stored,
        }
    }
}

pub(super) fn mentions(condition: &Condition, is_meant: &dyn Fn(&str) -> bool) -> bool {
    let is_variable = |part: &Expr| part.as_symbol().is_some_and(is_meant);
    (condition.sides().into_iter()).any(|side| side.contains(&is_variable))
}

impl Evaluator<'_> {
    /// The value of a construct that binds these variables and finds its result by `job`. Each
    /// variable whose reach has a centre is then given that value.
    pub(in crate::session) fn bind(
        &mut self,
        variables: &[(String, Reach)],
        job: impl FnOnce(&mut Self) -> Result<Expr, Error>,
    ) -> Result<Expr, Error> {
        let result = self.with_bound(variables, job)?;
        let values: Vec<_> = (variables.iter())
            .filter_map(|(symbol, reach)| Some((symbol.as_str(), reach.centre()?.clone())))
            .filter(|(symbol, value)| value.as_symbol() != Some(symbol))
            .collect();
        if values.is_empty() {
            return Ok(result);
        }
        let result = result.substitute(&values, self.budget)?;
        Ok(where_defined(values.iter().map(|(_, value)| value), result))
    }

    /// Runs `job` as the body of a construct that binds these variables.
    pub(super) fn with_bound<T>(
        &mut self,
        variables: &[(String, Reach)],
        job: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let outer = self
            .setting
            .assumptions
            .iter()
            .flat_map(Condition::conjuncts);
        let kept = outer.map(|assumption| self.still_true(assumption, variables));
        let mut assumptions: Vec<_> =
            (self.budget).ration(caps::BINDER_STEPS, || kept.collect::<Result<_, _>>())?;
        assumptions.retain(|assumption| !assumption.is_true());
        self.in_setting(assumptions, self.setting.usage.binding(variables), job)
    }

    /// As much of an assumption as is proved at every point that the variables reach.
    fn still_true(
        &self,
        assumption: &Condition,
        variables: &[(String, Reach)],
    ) -> Result<Condition, Stop> {
        let (mut centre, mut nearby) = (Vec::new(), false);
        for (name, reach) in variables {
            if !mentions(assumption, &|other| other == name) {
                continue;
            }
            let Some(value) = reach.centre() else {
                return Ok(Condition::always());
            };
            nearby |= matches!(reach, Reach::Near(_));
            if value.as_symbol() != Some(name) {
                centre.push((name.as_str(), value.clone()));
            }
        }
        if !centre.is_empty() {
            // Too large a side is no reason to refuse the statement: the assumption just goes.
            let moved = assumption.map_sides(&mut |side| {
                (side.substitute(&centre, self.budget)).unwrap_or_else(|_| Expr::undefined())
            });
            if !self.engine().implies(&moved)? {
                return Ok(Condition::always());
            }
        }
        Ok(match nearby {
            true => self.opened(assumption),
            false => assumption.clone(),
        })
    }

    /// A condition that holds in a neighbourhood of every point at which `condition` does.
    fn opened(&self, condition: &Condition) -> Condition {
        let _range = WideRange::enter();
        let everywhere = Context::new(self.budget);
        // Any positive margin is sound. A small one keeps the most of what was assumed.
        let margin = Expr::number((1, 1 << 20));
        condition.map_comparisons(&mut |left, relation, right| {
            let compare = |relation, right| Condition::compare(left.clone(), relation, right);
            let below = || compare(Relation::Less, right + &margin);
            let above = || compare(Relation::Greater, right - &margin);
            // A strict comparison of continuous sides holds on an open set.
            match relation {
                _ if !everywhere.is_continuous(left) || !everywhere.is_continuous(right) => {
                    Condition::always()
                }
                Relation::LessEqual => below(),
                Relation::GreaterEqual => above(),
                Relation::Equal => Condition::all([above(), below()]),
                Relation::Less | Relation::Greater | Relation::NotEqual => {
                    compare(relation, right.clone())
                }
            }
        })
    }
}
