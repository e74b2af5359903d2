//! Comparisons joined by `and` and `or`.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Expr, Function, deep};

/// How the two sides of a comparison relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relation {
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

impl Relation {
    pub(crate) const ALL: [Self; 6] = [
        Self::Less,
        Self::LessEqual,
        Self::Greater,
        Self::GreaterEqual,
        Self::Equal,
        Self::NotEqual,
    ];

    /// The operator in the language.
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
            Self::Equal => "==",
            Self::NotEqual => "!=",
        }
    }

    /// Whether the relation holds when the left side compares so with the right.
    pub(crate) fn admits(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::LessEqual => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::GreaterEqual => ordering.is_ge(),
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
        }
    }

    /// The relation that holds between two real numbers when this one does not.
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Less => Self::GreaterEqual,
            Self::LessEqual => Self::Greater,
            Self::Greater => Self::LessEqual,
            Self::GreaterEqual => Self::Less,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
        }
    }

    /// The relation with its sides exchanged.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessEqual => Self::GreaterEqual,
            Self::Greater => Self::Less,
            Self::GreaterEqual => Self::LessEqual,
            Self::Equal | Self::NotEqual => self,
        }
    }

    /// The comparison of `value` with zero.
    pub(crate) fn zero(self, value: &Expr) -> Condition {
        Condition::compare(value.clone(), self, Expr::number(0))
    }
}

/// A condition on real variables, such as `x > 0 or y != 0`. Parse one with [`str::parse`], or
/// build it with methods such as [`Expr::less_than`] and [`and`](Self::and).
///
/// A comparison with an undefined side is false.
#[derive(Clone)]
pub struct Condition {
    logic: Arc<Logic>,
    hash: u64,
}

impl PartialEq for Condition {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && deep(|| self.logic == other.logic)
    }
}

impl Eq for Condition {}

impl Hash for Condition {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

impl Drop for Logic {
    fn drop(&mut self) {
        if let Self::All(parts) | Self::Any(parts) = self {
            deep(|| parts.clear());
        }
    }
}

/// What a condition is. `true` is an empty `All` and `false` an empty `Any`; a chain is an `All`.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Logic {
    Compare(Expr, Relation, Expr),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    fn new(logic: Logic) -> Self {
        Self {
            hash: FxBuildHasher.hash_one(&logic),
            logic: Arc::new(logic),
        }
    }

    /// The comparison as written; nothing is folded.
    pub(crate) fn compare(left: Expr, relation: Relation, right: Expr) -> Self {
        Self::new(Logic::Compare(left, relation, right))
    }

    /// The condition `integer(value)`.
    pub fn integer(value: &Expr) -> Self {
        Self::compare(Function::TRUNC.of(value), Relation::Equal, value.clone())
    }

    /// The value, if this is `integer(value)`.
    pub(crate) fn as_integer_test(&self) -> Option<&Expr> {
        match self.logic() {
            Logic::Compare(left, Relation::Equal, right) => left
                .argument_of(Function::TRUNC)
                .filter(|value| *value == right),
            _ => None,
        }
    }

    pub(crate) fn always() -> Self {
        Self::new(Logic::All(Vec::new()))
    }

    pub(crate) fn never() -> Self {
        Self::new(Logic::Any(Vec::new()))
    }

    /// The conjunction, flat and without repeats, in the order given.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = distinct(parts, Self::conjuncts);
        match &parts[..] {
            _ if parts.iter().any(Self::is_false) => Self::never(),
            [only] => only.clone(),
            _ => Self::new(Logic::All(parts)),
        }
    }

    /// The disjunction, flat and without repeats, in the order given.
    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = distinct(parts, Self::disjuncts);
        match &parts[..] {
            _ if parts.iter().any(Self::is_true) => Self::always(),
            [only] => only.clone(),
            _ => Self::new(Logic::Any(parts)),
        }
    }

    pub(crate) fn logic(&self) -> &Logic {
        &self.logic
    }

    pub(crate) fn is_true(&self) -> bool {
        self.conjuncts().is_empty()
    }

    pub(crate) fn is_false(&self) -> bool {
        self.disjuncts().is_empty()
    }

    /// The parts of a conjunction, or the condition alone.
    pub(crate) fn conjuncts(&self) -> &[Self] {
        match self.logic() {
            Logic::All(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The parts of a disjunction, or the condition alone.
    pub(crate) fn disjuncts(&self) -> &[Self] {
        match self.logic() {
            Logic::Any(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Visits every comparison, left to right.
    pub(crate) fn for_each_comparison<'a>(
        &'a self,
        visit: &mut dyn FnMut(&'a Expr, Relation, &'a Expr),
    ) {
        match self.logic() {
            Logic::Compare(left, relation, right) => visit(left, *relation, right),
            Logic::All(parts) | Logic::Any(parts) => {
                parts
                    .iter()
                    .for_each(|part| deep(|| part.for_each_comparison(visit)));
            }
        }
    }

    /// Both sides of every comparison, left to right.
    pub(crate) fn sides(&self) -> Vec<&Expr> {
        let mut sides = Vec::new();
        self.for_each_comparison(&mut |left, _, right| sides.extend([left, right]));
        sides
    }

    /// The facts that share a variable with `subjects`, directly or through one another, and the rest.
    pub(crate) fn split_by_relation<'a>(
        facts: &'a [Self],
        subjects: impl IntoIterator<Item = &'a Expr>,
    ) -> (Vec<Self>, Vec<Self>) {
        let variables: Vec<Vec<&str>> = (facts.iter())
            .map(|fact| fact.sides().into_iter().flat_map(Expr::variables).collect())
            .collect();
        let mut reached = FxHashSet::from_iter(subjects.into_iter().flat_map(Expr::variables));
        let meets =
            |reached: &FxHashSet<&str>, own: &[&str]| own.iter().any(|it| reached.contains(it));
        loop {
            let count = reached.len();
            for own in &variables {
                if meets(&reached, own) {
                    reached.extend(own);
                }
            }
            if reached.len() == count {
                let mut is_related = variables.iter().map(|own| meets(&reached, own));
                return (facts.iter().cloned()).partition(|_| is_related.next() == Some(true));
            }
        }
    }

    /// The conjuncts that share a variable with `subjects`, directly or through one another.
    pub(crate) fn related_to<'a>(&'a self, subjects: impl IntoIterator<Item = &'a Expr>) -> Self {
        Self::all(Self::split_by_relation(self.conjuncts(), subjects).0)
    }

    /// Replaces every comparison.
    pub(crate) fn map_comparisons(
        &self,
        replace: &mut dyn FnMut(&Expr, Relation, &Expr) -> Self,
    ) -> Self {
        let mut each = |part: &Self| deep(|| part.map_comparisons(replace));
        match self.logic() {
            Logic::All(parts) => Self::all(parts.iter().map(each)),
            Logic::Any(parts) => Self::any(parts.iter().map(&mut each)),
            Logic::Compare(left, relation, right) => replace(left, *relation, right),
        }
    }

    /// Replaces both sides of every comparison.
    pub(crate) fn map_sides(&self, replace: &mut dyn FnMut(&Expr) -> Expr) -> Self {
        self.map_comparisons(&mut |left, relation, right| {
            Self::compare(replace(left), relation, replace(right))
        })
    }
}

fn distinct(
    conditions: impl IntoIterator<Item = Condition>,
    parts: fn(&Condition) -> &[Condition],
) -> Vec<Condition> {
    let mut seen = FxHashSet::default();
    let flat = conditions
        .into_iter()
        .flat_map(|condition| parts(&condition).to_vec());
    flat.filter(|part| seen.insert(part.clone())).collect()
}
