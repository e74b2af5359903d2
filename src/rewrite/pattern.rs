//! Rules that are a pattern and a replacement.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt;

use super::Engine;
use super::matcher::{self, Matcher};
use super::rules::Rewrite;
use crate::exact::Context;
use crate::expr::{Budget, Condition, Expr, Kind};

/// A named rewrite for `simplify`, such as `ln(a) + ln(b)` → `ln(a*b)`.
///
/// The pattern's variables match any subexpression, and the terms of a sum or the factors of a
/// product match in any order and grouping. [`Session::add_rule`](crate::Session::add_rule) proves a
/// rule. [`Session::register_rule`](crate::Session::register_rule) takes it on trust that the
/// replacement is defined and equal wherever the pattern is defined and the guard holds, so no
/// proof or digit rests on it. It prints as the statement that makes it.
#[derive(Clone, Debug)]
pub struct Rule {
    name: String,
    pattern: Expr,
    replacement: Expr,
    guard: Condition,
    standing: Standing,
}

/// On what grounds a rule is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// The host's word, for the value only. `simplify` uses it even where the result is heavier.
    Hosted,
    /// The user's word, where `prove` was undecided.
    Trusted,
    Proved,
}

/// The names of the rules that some work took.
#[derive(Default)]
pub(crate) struct Uses {
    pub(crate) fired: RefCell<BTreeSet<String>>,
    /// Those without a proof, whether they fired here or made a value that was used here.
    pub(crate) trusted: RefCell<BTreeSet<String>>,
}

impl Uses {
    pub(super) fn note(&self, rule: &Rule) {
        self.fired.borrow_mut().insert(rule.name.clone());
        if !rule.is_proved() {
            self.trusted.borrow_mut().insert(rule.name.clone());
        }
    }
}

/// A place at which a rule fits.
pub(super) struct Match {
    pub(super) rewrite: Rewrite,
    /// The guard, as it was proved there.
    pub(super) guard: Condition,
    /// What the variables stand for.
    pub(super) values: Vec<Expr>,
}

/// Hyphens and underscores are alike.
pub(super) fn same_name(a: &str, b: &str) -> bool {
    let plain = |byte| if byte == b'-' { b'_' } else { byte };
    a.bytes().map(plain).eq(b.bytes().map(plain))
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
            standing: Standing::Hosted,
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
            standing: Standing::Hosted,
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

    /// Whether a session has proved it.
    pub fn is_proved(&self) -> bool {
        self.standing == Standing::Proved
    }

    pub(crate) fn is_called(&self, name: &str) -> bool {
        same_name(&self.name, name)
    }

    pub(super) fn standing(&self) -> Standing {
        self.standing
    }

    pub(crate) fn with_standing(self, standing: Standing) -> Self {
        Self { standing, ..self }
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

    pub(super) fn may_match(&self, expr: &Expr) -> bool {
        matcher::may_match(&self.pattern, expr)
    }

    /// The first match at the top of `expr` whose result is wanted and whose guard is proved.
    pub(super) fn find(
        &self,
        expr: &Expr,
        context: &Context,
        is_wanted: &dyn Fn(&Expr) -> bool,
    ) -> Option<Match> {
        let mut found = None;
        Matcher(context.budget).within(&self.pattern, expr, &mut |bindings, embed| {
            let fill = |part: &Expr| {
                part.substitute(bindings, context.budget)
                    .unwrap_or_else(|_| Expr::undefined())
            };
            let guard = self.guard.map_sides(&mut |side| fill(side));
            let result = embed(fill(&self.replacement));
            let fits = !result.is_undefined() && is_wanted(&result) && context.holds(&guard);
            found = fits.then(|| Match {
                rewrite: Rewrite::to(result).given(guard.clone()),
                guard,
                values: bindings.iter().map(|(_, value)| value.clone()).collect(),
            });
            fits
        });
        found
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let trusted = if self.is_proved() { "" } else { "trusted " };
        let Self {
            name,
            pattern,
            replacement,
            guard,
            ..
        } = self;
        write!(f, "{trusted}rule {name}: {pattern} -> {replacement}")?;
        match guard.is_true() {
            true => Ok(()),
            false => write!(f, " when {guard}"),
        }
    }
}
