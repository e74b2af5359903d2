//! Rules that a host writes as a pattern and a replacement.

use super::Engine;
use super::rules::Rewrite;
use crate::exact::Context;
use crate::expr::{Budget, Condition, Expr, Kind, deep};

/// A named rewrite for `simplify`, such as `ln(a) + ln(b)` → `ln(a*b)`.
///
/// The pattern's variables match any subexpression, and the terms of a sum or the factors of a
/// product match in any order. The replacement must be defined and equal wherever the pattern is
/// defined and the guard holds; the simplifier itself keeps the domain. A rule is taken on trust,
/// so `prove` and `N` never use it.
#[derive(Clone, Debug)]
pub struct Rule {
    name: String,
    pattern: Expr,
    replacement: Expr,
    guard: Condition,
}

/// Why a rule cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RuleError {
    /// The replacement or the guard uses a variable that the pattern does not bind.
    #[error("`{0}` does not occur in the pattern")]
    Unbound(String),
    /// The pattern contains `where` or `piecewise`, which rules never see.
    #[error("a pattern cannot contain `where` or `piecewise`; give the rule a guard instead")]
    Conditional,
}

type Bindings<'a> = Vec<(&'a str, Expr)>;

impl Rule {
    /// A rule that applies wherever the pattern matches.
    ///
    /// # Errors
    ///
    /// If the pattern has conditions, or the replacement has a variable that the pattern lacks.
    pub fn new(name: &str, pattern: Expr, replacement: Expr) -> Result<Self, RuleError> {
        if pattern.contains(&|part| matches!(part.kind(), Kind::Where(..) | Kind::Piecewise(_))) {
            return Err(RuleError::Conditional);
        }
        Self {
            name: name.to_owned(),
            pattern,
            replacement,
            guard: Condition::always(),
        }
        .validated()
    }

    /// The rule restricted to matches for which `guard` is proved.
    ///
    /// # Errors
    ///
    /// If the guard has a variable that the pattern lacks.
    pub fn when(self, guard: Condition) -> Result<Self, RuleError> {
        Self {
            guard: Condition::all([self.guard.clone(), guard]),
            ..self
        }
        .validated()
    }

    fn validated(self) -> Result<Self, RuleError> {
        let bound = self.pattern.variables();
        let users = self.guard.sides().into_iter().chain([&self.replacement]);
        let unbound = users
            .flat_map(Expr::variables)
            .find(|name| !bound.contains(name))
            .map(str::to_owned);
        unbound.map_or(Ok(self), |name| Err(RuleError::Unbound(name)))
    }

    /// The label that `explain` shows.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The pattern, the replacement and the guard.
    pub(crate) fn parts(&self) -> (&Expr, &Expr, &Condition) {
        (&self.pattern, &self.replacement, &self.guard)
    }

    /// The input, each step and the result of simplifying with this rule added, for a snapshot.
    pub fn trace(&self, expr: &Expr) -> String {
        let budget = Budget::default();
        let engine = Engine {
            assumptions: &[],
            rules: std::slice::from_ref(self),
            budget: &budget,
        };
        match engine.explain(expr) {
            Ok((simplified, steps)) => {
                let steps: String = steps.iter().map(|step| format!("{step}\n")).collect();
                format!("{expr}\n{steps}= {}\n", simplified.expr)
            }
            Err(stop) => format!("{expr}\n{stop}\n"),
        }
    }

    pub(super) fn apply(&self, expr: &Expr, context: &Context) -> Option<Rewrite> {
        let mut found = None;
        let mut accept = |bindings: &Bindings, embed: &dyn Fn(Expr) -> Expr| {
            let fill = |part: &Expr| {
                part.substitute(bindings, context.budget)
                    .unwrap_or_else(|_| Expr::undefined())
            };
            let (guard, result) = (
                self.guard.map_sides(&mut |side| fill(side)),
                fill(&self.replacement),
            );
            found = (!result.is_undefined() && context.holds(&guard))
                .then(|| Rewrite::to(embed(result)).given(guard));
            found.is_some()
        };
        let matcher = Matcher(context.budget);
        // At the top, a pattern may match just some of the terms or factors.
        match (self.pattern.kind(), expr.kind()) {
            (Kind::Sum(patterns), Kind::Sum(parts)) => matcher.some(
                &Vec::from_iter(patterns),
                parts,
                &Vec::new(),
                &mut |bindings, rest| {
                    accept(bindings, &|result| result + Expr::sum(rest.iter().cloned()))
                },
            ),
            (Kind::Product(patterns), Kind::Product(parts)) => matcher.some(
                &Vec::from_iter(patterns),
                parts,
                &Vec::new(),
                &mut |bindings, rest| {
                    accept(bindings, &|result| {
                        result * Expr::product(rest.iter().cloned())
                    })
                },
            ),
            _ => matcher.one(&self.pattern, expr, &Vec::new(), &mut |bindings| {
                accept(bindings, &|result| result)
            }),
        };
        found
    }
}

/// Backtracking: each method calls `then` for one way to match after another, until it accepts.
struct Matcher<'b>(&'b Budget);

impl Matcher<'_> {
    fn one<'p>(
        &self,
        pattern: &'p Expr,
        expr: &Expr,
        bound: &Bindings<'p>,
        then: &mut dyn FnMut(&Bindings<'p>) -> bool,
    ) -> bool {
        if self.0.spend(1).is_none() {
            return false;
        }
        deep(|| match (pattern.kind(), expr.kind()) {
            (Kind::Symbol(name), _) => match bound.iter().find(|(known, _)| *known == &**name) {
                Some((_, value)) => value == expr && then(bound),
                None => then(&[bound.as_slice(), &[(&**name, expr.clone())]].concat()),
            },
            _ if pattern.is_constant() => pattern == expr && then(bound),
            (Kind::Sum(patterns), Kind::Sum(parts)) => {
                self.all(patterns, parts, Expr::sum, bound, then)
            }
            (Kind::Product(patterns), Kind::Product(parts)) => {
                self.all(patterns, parts, Expr::product, bound, then)
            }
            (Kind::Power(a, b), Kind::Power(c, d)) => {
                self.one(a, c, bound, &mut |bound| self.one(b, d, bound, then))
            }
            (Kind::Call(f, patterns), Kind::Call(g, parts)) if f == g => {
                self.in_order(patterns, parts, bound, then)
            }
            _ => false,
        })
    }

    fn in_order<'p>(
        &self,
        patterns: &'p [Expr],
        parts: &[Expr],
        bound: &Bindings<'p>,
        then: &mut dyn FnMut(&Bindings<'p>) -> bool,
    ) -> bool {
        match (patterns, parts) {
            ([], []) => then(bound),
            ([pattern, patterns @ ..], [part, parts @ ..]) => {
                self.one(pattern, part, bound, &mut |bound| {
                    self.in_order(patterns, parts, bound, then)
                })
            }
            _ => false,
        }
    }

    /// Matches each pattern to a different part, and hands on the parts left over.
    fn some<'p>(
        &self,
        patterns: &[&'p Expr],
        parts: &[Expr],
        bound: &Bindings<'p>,
        then: &mut dyn FnMut(&Bindings<'p>, &[Expr]) -> bool,
    ) -> bool {
        let Some((pattern, patterns)) = patterns.split_first() else {
            return then(bound, parts);
        };
        (0..parts.len()).any(|place| {
            self.one(pattern, &parts[place], bound, &mut |bound| {
                self.some(
                    patterns,
                    &[&parts[..place], &parts[place + 1..]].concat(),
                    bound,
                    then,
                )
            })
        })
    }

    /// Matches all the parts; the last bare variable among the patterns takes whatever is left.
    fn all<'p>(
        &self,
        patterns: &'p [Expr],
        parts: &[Expr],
        join: fn(Vec<Expr>) -> Expr,
        bound: &Bindings<'p>,
        then: &mut dyn FnMut(&Bindings<'p>) -> bool,
    ) -> bool {
        let mut patterns: Vec<&Expr> = patterns.iter().collect();
        let greedy = patterns
            .iter()
            .rposition(|p| p.as_symbol().is_some())
            .map(|place| patterns.remove(place));
        self.some(&patterns, parts, bound, &mut |bound, rest| match greedy {
            Some(variable) => {
                !rest.is_empty() && self.one(variable, &join(rest.to_vec()), bound, then)
            }
            None => rest.is_empty() && then(bound),
        })
    }
}
