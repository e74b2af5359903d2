//! Roots without a closed form, each known by an interval that holds no other.

mod circle;
mod factor;
mod graph;
mod isolate;
mod refine;

pub(super) use refine::Root;

use super::Solver;
use crate::caps;
use crate::exact::{End, Range, Signs};
use crate::expr::{Condition, Expr, Relation};

/// The condition that `value` lies in the range.
pub(super) fn within(range: &Range, value: &Expr) -> Condition {
    let bound = |end: &Option<End>, open, closed| {
        let compare = |end: &End| {
            Condition::compare(
                value.clone(),
                if end.open { open } else { closed },
                end.at.to_expr(),
            )
        };
        end.as_ref().map(compare)
    };
    let bounds = [
        bound(&range.lo, Relation::Greater, Relation::GreaterEqual),
        bound(&range.hi, Relation::Less, Relation::LessEqual),
    ];
    Condition::all(bounds.into_iter().flatten())
}

impl Solver<'_, '_> {
    pub(super) fn roots_in<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Root> {
        let (exprs, roots) = (Vec::from_iter(exprs), self.roots.borrow());
        let occurs = |root: &&Root| exprs.iter().any(|it| it.mentions(&root.symbol));
        roots.iter().filter(occurs).cloned().collect()
    }

    /// The condition, with each comparison of isolated roots that their digits settle.
    pub(super) fn decided_at_roots(&self, condition: &Condition) -> Condition {
        if self.roots.borrow().is_empty() {
            return condition.clone();
        }
        condition.map_comparisons(&mut |left, relation, right| {
            let (gap, budget) = (left - right, self.base.context.budget);
            let roots = self.roots_in([&gap]);
            let signs = match refine::enclose(&gap, &roots, caps::ROOT_BITS, budget) {
                _ if roots.is_empty() => None,
                Ok(refine::Found::Value(value)) => value.sign().map(Signs::from),
                Ok(refine::Found::Undefined) => Some(Signs::NONE),
                _ => None,
            };
            match signs {
                Some(signs) => signs.meets(relation.into()).into(),
                None => Condition::compare(left.clone(), relation, right.clone()),
            }
        })
    }
}

pub(super) use refine::{Found, enclose};
