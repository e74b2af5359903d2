//! Removing a variable in which one comparison is monotone.
//!
//! To refute g < 0 with v between bounds that are free of v: if g is continuous there and rises
//! with v, then g(v) ≥ g(bound) for the lower bound, by the mean value theorem. So g < 0 implies
//! g(bound) < 0, which has one variable fewer. That inverts monotone functions in hypotheses, and
//! gives Lipschitz bounds. Where the slope changes sign, its root becomes a bound in two cases.

use super::isolate::{coefficients, likely_roots};
use super::satisfy::{Search, Searcher};
use crate::caps;
use crate::exact::{Linear, Signs};
use crate::expr::{Condition, Expr, Logic, Relation};

/// `value` < 0, or `value` ≤ 0.
#[derive(Clone)]
struct Negative {
    value: Expr,
    relation: Relation,
}

/// A limit on a variable, which stays on `side` of it.
#[derive(Clone)]
struct Bound {
    at: Expr,
    side: i32,
    /// How the lower of the two compares with the higher: `Less` or `LessEqual`.
    relation: Relation,
}

/// What a comparison implies, as statements that something is negative.
fn negatives(part: &Condition) -> Vec<Negative> {
    let Logic::Compare(left, relation, right) = part.logic() else {
        return Vec::new();
    };
    let (gap, negative) = (left - right, |value, relation| Negative { value, relation });
    match relation {
        Relation::Less | Relation::LessEqual => vec![negative(gap, *relation)],
        Relation::Greater | Relation::GreaterEqual => {
            vec![negative(gap.negated(), relation.mirrored())]
        }
        Relation::Equal => vec![
            negative(gap.negated(), Relation::LessEqual),
            negative(gap, Relation::LessEqual),
        ],
        Relation::NotEqual => Vec::new(),
    }
}

/// Consequences without a constant term: from A + a < 0 and B − b < 0, with a, b > 0, follows
/// b·A + a·B < 0. They may be homogeneous where the comparisons are not.
pub(super) fn without_constants(condition: &Condition) -> Vec<Condition> {
    let with_constant = |it: Negative| {
        let constant = it.value.terms().iter().find_map(Expr::as_rational)?.clone();
        (constant != 0 && it.value.variables().len() > 1).then_some((it, constant))
    };
    let all = condition.conjuncts().iter().flat_map(negatives);
    let all = Vec::from_iter(all.filter_map(with_constant).take(caps::PAIRED_COMPARISONS));
    let (above, below): (Vec<_>, Vec<_>) = all.iter().partition(|(_, constant)| *constant > 0);
    let pairs = above.iter().flat_map(|a| below.iter().map(move |b| (a, b)));
    pairs
        .map(|((first, a), (second, b))| {
            let sum = first.value.distributed(&-b.clone()) + second.value.distributed(a);
            match first.relation {
                Relation::Less => Relation::Less.zero(&sum),
                _ => second.relation.zero(&sum),
            }
        })
        .collect()
}

impl Negative {
    fn as_bound(&self, variable: &Expr) -> Option<Bound> {
        let [rest, slope] = <[Expr; 2]>::try_from(coefficients(&self.value, variable)?).ok()?;
        let slope = slope.as_rational().filter(|slope| **slope != 0)?;
        let at = rest.distributed(&-slope.clone().recip());
        Some(Bound {
            at,
            side: -(slope.cmp0() as i32),
            relation: self.relation,
        })
    }
}

impl Bound {
    fn holds(&self, variable: &Expr, relation: Relation) -> Condition {
        let relation = if self.side > 0 {
            relation.mirrored()
        } else {
            relation
        };
        Condition::compare(variable.clone(), relation, self.at.clone())
    }
}

/// One comparison and one of its variables, with what the others say of that variable.
struct Attempt<'s, 'a> {
    searcher: Searcher<'s, 'a>,
    target: Negative,
    name: &'s str,
    variable: Expr,
    bounds: Vec<Bound>,
    /// What holds whatever the variable is.
    others: Condition,
    slope: Expr,
}

/// Refutes a conjunction of comparisons, or gives up. Comparisons are dropped on the way, so a
/// point that is found says nothing.
pub(super) fn search(searcher: Searcher, condition: &Condition) -> Search {
    let domains = condition
        .conjuncts()
        .iter()
        .filter(|it| it.disjuncts().len() == 1)
        .flat_map(Condition::sides)
        .map(Expr::domain);
    let whole = Condition::all(domains.chain([condition.clone()]));
    let all = Vec::from_iter(whole.conjuncts().iter().flat_map(negatives));
    let mut targets = Vec::from_iter(condition.conjuncts().iter().flat_map(negatives));
    targets.retain(|it| {
        it.value.variables().len() > 1 && it.value.tree_size() <= caps::MEAN_VALUE_NODES
    });
    targets.sort_by_key(|it| std::cmp::Reverse(it.value.tree_size()));
    let mut attempts = Vec::new();
    for target in targets.iter().take(caps::MONOTONE_TARGETS) {
        for name in target
            .value
            .variables()
            .into_iter()
            .take(caps::MONOTONE_VARIABLES)
        {
            attempts.extend(Attempt::new(searcher, &whole, &all, target, name));
        }
    }
    let is_refuted = attempts.iter().any(|attempt| attempt.to_a_bound())
        || attempts.iter().any(|attempt| attempt.at_a_root(condition));
    match is_refuted {
        true => Search::Impossible,
        false if searcher.scope.context.budget.is_exhausted() => Search::Unfinished,
        false => Search::Open,
    }
}

impl<'s, 'a> Attempt<'s, 'a> {
    fn new(
        searcher: Searcher<'s, 'a>,
        whole: &Condition,
        all: &[Negative],
        target: &Negative,
        name: &'s str,
    ) -> Option<Self> {
        let variable = Expr::symbol(name);
        let rest = all
            .iter()
            .filter(|it| it.value != target.value && it.value != target.value.negated());
        let bounds = Vec::from_iter(rest.filter_map(|it| it.as_bound(&variable)));
        let (lower, upper): (Vec<&Bound>, Vec<_>) = bounds.iter().partition(|bound| bound.side > 0);
        let ordered = lower
            .iter()
            .flat_map(|a| upper.iter().map(move |b| (a, b)))
            .map(|(a, b)| {
                let relation = if a.relation == Relation::Less {
                    a.relation
                } else {
                    b.relation
                };
                Condition::compare(a.at.clone(), relation, b.at.clone())
            });
        let is_free = |part: &&Condition| {
            !part
                .sides()
                .into_iter()
                .any(|side| side.mentions(&variable))
        };
        let others = Condition::all(
            whole
                .conjuncts()
                .iter()
                .filter(is_free)
                .cloned()
                .chain(ordered),
        );
        let slope = searcher.scope.derivative(&target.value, name).ok()?;
        Some(Self {
            searcher,
            target: target.clone(),
            name,
            variable,
            bounds,
            others,
            slope,
        })
    }

    /// The points from `bound` to those on the far side, which hold the way from it to the variable.
    fn stretch(&self, bound: &Bound, near: Relation, far: Option<Relation>) -> Condition {
        let beyond = self.bounds.iter().filter(|other| other.side != bound.side);
        let beyond = beyond.map(|other| other.holds(&self.variable, far.unwrap_or(other.relation)));
        Condition::all(
            [self.others.clone(), bound.holds(&self.variable, near)]
                .into_iter()
                .chain(beyond),
        )
    }

    fn is_impossible(&self, condition: &Condition) -> bool {
        matches!(self.searcher.part(condition), Search::Impossible)
    }

    fn to_a_bound(&self) -> bool {
        self.bounds
            .iter()
            .rev()
            .take(caps::MONOTONE_BOUNDS)
            .any(|bound| self.to(bound))
    }

    fn to(&self, bound: &Bound) -> bool {
        let context = &self.searcher.scope.context;
        // The slope away from the bound, strictly between it and the variable.
        let (rise, inside) = (
            &self.slope * bound.side,
            self.stretch(bound, Relation::Less, Some(Relation::Less)),
        );
        let (plain_rise, _) = self.slope.value_and_guard();
        let facts = context.supposing(&inside);
        if facts
            .sampled_signs(&(plain_rise * bound.side))
            .meets(Signs::NEGATIVE)
            || !context
                .supposing(&self.stretch(bound, Relation::LessEqual, None))
                .is_continuous(&self.target.value)
        {
            return false;
        }
        let Ok(there) = self
            .target
            .value
            .substitute(&[(self.name, bound.at.clone())], context.budget)
        else {
            return false;
        };
        let refutes = |slope: Relation, value: Relation| {
            let claim = slope.zero(&rise);
            self.is_impossible(&Condition::all([self.others.clone(), value.zero(&there)]))
                && (facts.holds(&claim)
                    || self.is_impossible(&Condition::all([inside.clone(), claim.negation()])))
        };
        // If it rises strictly over a way that is not empty, g(bound) is below g(v), so below 0.
        let may_sharpen =
            self.target.relation == Relation::LessEqual && bound.relation == Relation::Less;
        refutes(Relation::GreaterEqual, self.target.relation)
            || (may_sharpen && refutes(Relation::Greater, Relation::Less))
    }

    fn at_a_root(&self, condition: &Condition) -> bool {
        let (scope, variable) = (self.searcher.scope, &self.variable);
        let (slope, _) = self.slope.value_and_guard();
        let facts = scope.context.supposing(&Condition::all(
            self.bounds
                .iter()
                .map(|it| it.holds(variable, it.relation))
                .chain([self.others.clone()]),
        ));
        let is_new = |root: &Expr| {
            let gap = variable - root;
            !root.mentions(variable)
                && self.bounds.iter().all(|bound| bound.at != *root)
                && facts.signs(&gap).side().is_none()
                && !facts.fails(&root.domain())
        };
        // Where two variables are equal, a Lipschitz bound is attained.
        let is_diagonal = |other: &Expr| {
            let there = (self.target.value).substitute(&[(self.name, other.clone())], facts.budget);
            there.is_ok_and(|it| Linear::of(&it).to_expr().is(0))
        };
        let others = self.target.value.variables().into_iter().map(Expr::symbol);
        let Some(root) = others
            .filter(is_diagonal)
            .chain(likely_roots(&slope, variable, &facts))
            .filter_map(|root| scope.simplify(&root).ok())
            .find(is_new)
        else {
            return false;
        };
        let sides = [Relation::LessEqual, Relation::Greater]
            .map(|it| Condition::compare(variable.clone(), it, root.clone()));
        let mut cases = sides.into_iter().chain([root.domain().negation()]);
        cases.all(|case| self.is_impossible(&Condition::all([condition.clone(), case])))
    }
}
