//! `apply`: just the rules that are named, from the top down, until none fits.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pattern::{Standing, Uses, same_name};
use super::rules::{BUILT_IN, BuiltIn, written};
use super::{Engine, Rule, Scope};
use crate::caps;
use crate::expr::{Condition, Expr, Function, Kind, Limit, Stop};

/// The identities that go either way, each with the rules that lead away from `atan2` and back.
const IDENTITIES: [(&str, &str, &[&str]); 3] = [
    (
        "half-angle",
        "to-half-angle",
        &["merge-branches", "from-half-angle", "half-angle"],
    ),
    (
        "overflow-safe",
        "to-overflow-safe",
        &["merge-branches", "from-overflow-safe"],
    ),
    (
        "definition",
        "to-definition",
        &["merge-branches", "from-definition"],
    ),
];

/// Why `apply` has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Endless {
    #[error("the rules loop: {} came back to an earlier form", quoted(.0))]
    Circle(BTreeSet<String>),
    #[error("the rules loop: {} still applied after {} rounds", quoted(.0), .1)]
    Growth(BTreeSet<String>, u64),
}

fn quoted(names: &BTreeSet<String>) -> String {
    Vec::from_iter(names.iter().map(|name| format!("`{name}`"))).join(", ")
}

#[derive(Clone, Copy)]
enum Source<'r> {
    Pattern(&'r Rule),
    Code(&'static BuiltIn),
}

/// What one name in `apply` stands for.
pub(crate) struct Named<'r> {
    forward: Vec<Source<'r>>,
    /// For an identity, the way back to `atan2`.
    backward: Vec<Source<'r>>,
}

fn built_in(name: &str) -> Vec<Source<'static>> {
    if let Some(own) = written::names().find(|own| same_name(own, name)) {
        return written::named(own).map(Source::Pattern).collect();
    }
    let coded = BUILT_IN.iter().filter(|rule| same_name(rule.name, name));
    coded.map(Source::Code).collect()
}

impl<'r> Named<'r> {
    /// The session's rules of this name, or else the built-in ones.
    pub(crate) fn find(name: &str, rules: &'r [Rule]) -> Option<Self> {
        let own = rules.iter().filter(|rule| rule.is_called(name));
        let (mut forward, mut backward) = (Vec::from_iter(own.map(Source::Pattern)), Vec::new());
        match IDENTITIES.iter().find(|it| same_name(it.0, name)) {
            _ if !forward.is_empty() => {}
            Some((_, away, back)) => {
                forward = built_in(away);
                backward = Vec::from_iter(back.iter().flat_map(|name| built_in(name)));
            }
            None => forward = built_in(name),
        }
        (!forward.is_empty()).then_some(Self { forward, backward })
    }

    /// Leaves out whatever has no proof.
    pub(crate) fn keep_proved(&mut self) {
        (self.forward).retain(|it| !matches!(it, Source::Pattern(rule) if !rule.is_proved()));
    }

    /// The rules behind the name that are written as patterns.
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &'r Rule> {
        (self.forward.iter().chain(&self.backward)).filter_map(|source| match source {
            Source::Pattern(rule) => Some(*rule),
            Source::Code(_) => None,
        })
    }

    pub(crate) fn built_in_names<'n>() -> impl Iterator<Item = &'n str> {
        let coded = BUILT_IN.iter().map(|rule| rule.name);
        let names = (coded.chain(written::names())).chain(IDENTITIES.map(|it| it.0));
        BTreeSet::<&'n str>::from_iter(names.map(|name| -> &'n str { name })).into_iter()
    }
}

impl Engine<'_> {
    /// An expression with the same value and domain, to which none of the rules applies.
    pub(crate) fn apply(
        &self,
        expr: &Expr,
        named: &[Named],
        uses: &Uses,
    ) -> Result<Result<Expr, Endless>, Stop> {
        let outcome = self.in_scope(|scope| {
            let has_atan2 =
                expr.contains(&|part| part.as_call().is_some_and(|(it, _)| it == Function::ATAN2));
            let mut sources = Vec::new();
            for Named { forward, backward } in named {
                let leads_back = !has_atan2
                    && !backward.is_empty()
                    && Round::new(backward, &Uses::default()).whole(expr, scope) != *expr;
                sources.extend(if leads_back { backward } else { forward });
            }
            self.until_settled(expr, &sources, scope, uses)
        })?;
        // A guard that was not proved for want of steps would change the result in silence.
        match outcome {
            Ok(_) if self.budget.is_exhausted() => Err(Stop::Limit(Limit::Steps)),
            outcome => Ok(outcome),
        }
    }

    fn until_settled(
        &self,
        expr: &Expr,
        sources: &[Source],
        scope: &Scope,
        uses: &Uses,
    ) -> Result<Expr, Endless> {
        let rounds = caps::APPLY_ROUNDS + 2 * expr.subexpressions().len() as u64;
        let largest = expr.tree_size().saturating_mul(caps::APPLY_GROWTH);
        let mut history: Vec<(Expr, BTreeSet<String>)> = Vec::new();
        let mut form = expr.clone();
        loop {
            let mut round = Round::new(sources, uses);
            let next = round.whole(&form, scope);
            if next == form {
                return Ok(form);
            }
            history.push((form, round.fired.clone()));
            let done = history.len() as u64;
            if let Some(start) = history.iter().position(|(earlier, _)| *earlier == next) {
                let circle = history.drain(start..).flat_map(|(_, fired)| fired);
                return Err(Endless::Circle(circle.collect()));
            } else if done > rounds
                || next.tree_size() > largest
                || self.budget.admit(&next).is_err()
            {
                return Err(Endless::Growth(round.fired, done));
            }
            form = next;
        }
    }
}

/// One pass, which rewrites each outermost part that a rule fits.
struct Round<'r> {
    sources: &'r [Source<'r>],
    uses: &'r Uses,
    fired: BTreeSet<String>,
}

impl<'r> Round<'r> {
    fn new(sources: &'r [Source<'r>], uses: &'r Uses) -> Self {
        let fired = BTreeSet::new();
        Self {
            sources,
            uses,
            fired,
        }
    }

    /// Under facts that no part seen so far was rewritten under.
    fn whole(&mut self, expr: &Expr, scope: &Scope) -> Expr {
        self.part(expr, scope, &mut FxHashMap::default())
    }

    fn part(&mut self, expr: &Expr, scope: &Scope, done: &mut FxHashMap<Expr, Expr>) -> Expr {
        if let Some(known) = done.get(expr) {
            return known.clone();
        } else if scope.context.budget.spend(1).is_none() {
            return expr.clone();
        }
        let result = (self.at_top(expr, scope)).unwrap_or_else(|| self.inside(expr, scope, done));
        done.insert(expr.clone(), result.clone());
        result
    }

    fn inside(&mut self, expr: &Expr, scope: &Scope, done: &mut FxHashMap<Expr, Expr>) -> Expr {
        let mut branch = |value: &Expr, condition: &Condition, before: &Scope| {
            crate::expr::deep(|| {
                let value = self.whole(value, &before.fork().supposing(condition));
                (
                    value,
                    condition.map_sides(&mut |side| self.part(side, scope, done)),
                )
            })
        };
        match expr.kind() {
            Kind::Where(value, condition) => {
                let (value, condition) = branch(value, condition, scope);
                value.only_where(condition)
            }
            Kind::Piecewise(branches) => {
                let mut untaken = scope.fork();
                Expr::piecewise(Vec::from_iter(branches.iter().map(|(value, condition)| {
                    let rewritten = branch(value, condition, &untaken);
                    untaken.assume(&condition.negation());
                    rewritten
                })))
            }
            _ => match expr.map_children(&mut |child| self.part(child, scope, done)) {
                same if same == *expr => same,
                changed => hoisted(&changed),
            },
        }
    }

    /// What the first rule that fits makes of `expr`, with the domain put back.
    fn at_top(&mut self, expr: &Expr, scope: &Scope) -> Option<Expr> {
        let on_domain = std::cell::LazyCell::new(|| scope.fork().supposing(&expr.domain()));
        let is_new = |result: &Expr| result != expr;
        let (name, result, needed) = self.sources.iter().find_map(|source| match source {
            Source::Pattern(rule) if !rule.may_match(expr) => None,
            _ if on_domain.context.is_contradictory() => None,
            Source::Code(rule) => {
                let result = Some((rule.apply)(expr, &on_domain)?.result).filter(is_new)?;
                Some((rule.name, result, expr.domain()))
            }
            Source::Pattern(rule) => {
                let found = rule.find(expr, &on_domain.context, &is_new)?;
                self.uses.note(rule);
                // Where its guard holds and its variables have values, a rule that was put to
                // `prove` keeps the domain by itself.
                let keeps_domain =
                    rule.standing() != Standing::Hosted && scope.context.holds(&found.guard);
                let needed = match keeps_domain {
                    true => Condition::all(found.values.iter().map(Expr::domain)),
                    false => expr.domain(),
                };
                Some((rule.name(), found.rewrite.result, needed))
            }
        })?;
        let result = restricted(&settled(&hoisted(&result), scope), &needed, scope);
        is_new(&result).then(|| {
            self.fired.insert(name.to_owned());
            result
        })
    }
}

/// The node with the `where`s of its operands moved outside it.
fn hoisted(expr: &Expr) -> Expr {
    if matches!(expr.kind(), Kind::Where(..) | Kind::Piecewise(_)) {
        return expr.clone();
    }
    let mut conditions = Vec::new();
    let value = expr.map_children(&mut |child| match hoisted_factor(child).kind() {
        Kind::Where(value, condition) => {
            conditions.push(condition.clone());
            value.clone()
        }
        _ => child.clone(),
    });
    value.only_where(Condition::all(conditions))
}

/// A multiple of a replacement is a product inside the sum that it went into.
fn hoisted_factor(term: &Expr) -> Expr {
    match term.factors() {
        [scale, _] if scale.as_rational().is_some() => hoisted(term),
        _ => term.clone(),
    }
}

/// A replacement without the comparisons that the facts settle.
fn settled(result: &Expr, scope: &Scope) -> Expr {
    match result.kind() {
        Kind::Piecewise(branches) => scope.possible_branches(branches.to_vec()),
        Kind::Where(value, condition) if scope.context.holds(condition) => value.clone(),
        Kind::Where(value, condition) => value.only_where(scope.unsettled(condition)),
        _ => result.clone(),
    }
}

/// `result`, where as much of `needed` holds as it does not require by itself.
fn restricted(result: &Expr, needed: &Condition, scope: &Scope) -> Expr {
    if needed.is_true() {
        return result.clone();
    }
    let own = result.domain();
    let (stated, context) = (
        FxHashSet::from_iter(own.conjuncts()),
        scope.context.supposing(&own),
    );
    let is_lost = |part: &&Condition| !stated.contains(part) && !context.holds(part);
    result.only_where(Condition::all(
        needed.conjuncts().iter().filter(is_lost).cloned(),
    ))
}
