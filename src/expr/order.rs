//! Equality of written forms, and the order in which terms and factors are written.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::{Condition, Expr, Kind, Logic, deep};

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        equal(self, other, &mut FxHashSet::default())
    }
}

impl Eq for Expr {}

/// `matched` remembers large pairs, so that shared graphs are not compared as trees.
fn equal(a: &Expr, b: &Expr, matched: &mut FxHashSet<(usize, usize)>) -> bool {
    if a.address() == b.address() {
        return true;
    }
    if a.digest() != b.digest() || a.tree_size() != b.tree_size() {
        return false;
    }
    if a.tree_size() > 64 && !matched.insert((a.address(), b.address())) {
        return true;
    }
    let mut same = |a: &Expr, b: &Expr| {
        if equal(a, b, matched) {
            Ordering::Equal
        } else {
            Ordering::Less
        }
    };
    deep(|| compare_kinds(a.kind(), b.kind(), &mut same)).is_eq()
}

/// A total order that is `Equal` only for equal forms.
pub(super) fn structure(a: &Expr, b: &Expr) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    deep(|| compare_kinds(a.kind(), b.kind(), &mut structure))
}

/// Constants before variables, then by base, with higher powers first: `sqrt(2)*pi*x^2*sin(x)`.
pub(super) fn factors(a: &Expr, b: &Expr) -> Ordering {
    let ((a_base, m), (b_base, n)) = (a.as_rational_power(), b.as_rational_power());
    (b.is_constant().cmp(&a.is_constant()))
        .then_with(|| structure(a_base, b_base))
        .then_with(|| n.is_integer().cmp(&m.is_integer()))
        .then_with(|| n.cmp(m))
}

/// Falling degree with constants last: `x^2 + x*y + y + pi`. The terms have no rational factor.
pub(super) fn terms(a: &Expr, b: &Expr) -> Ordering {
    let key = |term: &Expr| {
        let variable = term.factors().iter().skip_while(|f| f.is_constant());
        let powers = variable
            .clone()
            .map(|f| f.as_rational_power().1.numer().to_i32().unwrap_or(0));
        let degree: i64 = powers.map(i64::from).sum();
        (
            term.is_constant(),
            -degree,
            term.factors().len() - variable.count(),
        )
    };
    let ((a_constant, a_degree, i), (b_constant, b_degree, j)) = (key(a), key(b));
    let (a, b) = (a.factors(), b.factors());
    ((a_constant, a_degree).cmp(&(b_constant, b_degree)))
        .then_with(|| lists(&a[i..], &b[j..], &mut factors))
        .then_with(|| lists(&a[..i], &b[..j], &mut factors))
}

fn lists<T>(a: &[T], b: &[T], compare: &mut dyn FnMut(&T, &T) -> Ordering) -> Ordering {
    let first_difference = a
        .iter()
        .zip(b)
        .map(|(a, b)| compare(a, b))
        .find(|o| o.is_ne());
    first_difference.unwrap_or_else(|| a.len().cmp(&b.len()))
}

type Compare<'a> = &'a mut dyn FnMut(&Expr, &Expr) -> Ordering;

fn compare_kinds(a: &Kind, b: &Kind, children: Compare) -> Ordering {
    match (a, b) {
        (Kind::Number(a), Kind::Number(b)) => a.cmp(b),
        (Kind::Symbol(a), Kind::Symbol(b)) => a.cmp(b),
        (Kind::Sum(a), Kind::Sum(b)) | (Kind::Product(a), Kind::Product(b)) => {
            lists(a, b, children)
        }
        (Kind::Power(a, m), Kind::Power(b, n)) => children(a, b).then_with(|| children(m, n)),
        (Kind::Call(f, a), Kind::Call(g, b)) => f.cmp(g).then_with(|| lists(a, b, children)),
        (Kind::Where(a, c), Kind::Where(b, d)) => {
            children(a, b).then_with(|| compare_conditions(c, d, children))
        }
        (Kind::Piecewise(a), Kind::Piecewise(b)) => lists(a, b, &mut |(a, c), (b, d)| {
            children(a, b).then_with(|| compare_conditions(c, d, children))
        }),
        _ => rank(a).cmp(&rank(b)),
    }
}

fn compare_conditions(a: &Condition, b: &Condition, children: Compare) -> Ordering {
    match (a.logic(), b.logic()) {
        (Logic::Compare(a, r, c), Logic::Compare(b, s, d)) => r
            .cmp(s)
            .then_with(|| children(a, b))
            .then_with(|| children(c, d)),
        (Logic::All(a), Logic::All(b)) | (Logic::Any(a), Logic::Any(b)) => {
            lists(a, b, &mut |a, b| {
                deep(|| compare_conditions(a, b, children))
            })
        }
        (Logic::Compare(..), _) | (Logic::All(_), Logic::Any(_)) => Ordering::Less,
        _ => Ordering::Greater,
    }
}

fn rank(kind: &Kind) -> u8 {
    match kind {
        Kind::Number(_) => 0,
        Kind::Pi => 1,
        Kind::E => 2,
        Kind::Symbol(_) => 3,
        Kind::Product(_) => 4,
        Kind::Sum(_) => 5,
        Kind::Power(..) => 6,
        Kind::Call(..) => 7,
        Kind::Where(..) => 8,
        Kind::Piecewise(_) => 9,
        Kind::Undefined => 10,
    }
}
