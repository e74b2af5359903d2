//! Notes on valid statements that may not say what was meant.

use super::Answer;
use crate::expr::{Expr, Function};
use crate::syntax::{Remark, Shape, Tree};

/// Names that are constants or units elsewhere, each with argand's spelling.
#[rustfmt::skip]
const LOOKALIKES: [(&str, &str); 14] = [
    ("Pi", "`pi`"), ("PI", "`pi`"), ("M_PI", "`pi`"), ("M_PI_2", "`pi/2`"), ("M_PI_4", "`pi/4`"),
    ("E", "`e`"), ("M_E", "`e`"), ("oo", "`inf`"), ("Infinity", "`inf`"),
    ("I", "the imaginary unit, which it is inside `arg`, `re`, `im` and `modulus`"),
    ("deg", "`°`"), ("degree", "`°`"), ("degrees", "`°`"), ("Degree", "`°`"),
];

pub(super) fn probably_meant(name: &str) -> Option<&'static str> {
    LOOKALIKES
        .iter()
        .find(|(known, _)| *known == name)
        .map(|(_, meant)| *meant)
}

pub(super) fn on_answer(answer: &Answer) -> impl Iterator<Item = Remark> + use<> {
    let parts = match answer {
        Answer::Steps(_, result) => vec![result],
        _ => answer.parts(),
    };
    let mut names = Vec::from_iter(parts.into_iter().flat_map(Expr::variables));
    names.sort_unstable();
    names.dedup();
    let remark =
        |name: &str| probably_meant(name).map(|meant| Remark::Lookalike(name.to_owned(), meant));
    Vec::from_iter(names.into_iter().filter_map(remark)).into_iter()
}

/// Whoever writes `atan2(-0.0, -1)` expects the sign to count.
pub(super) fn on_tree(tree: &Tree) -> Option<Remark> {
    let is_negative_zero = |argument: &Tree| {
        let shape = argument.as_negative().map(|it| &it.shape);
        matches!(shape, Some(Shape::Number(digits)) if digits.parse() == Ok(0.0) && !digits.contains(['e', 'E']))
    };
    let mut calls = tree.descendants().filter_map(Tree::as_call);
    let has_one = calls.any(|call| {
        call.arguments.iter().any(is_negative_zero)
            && Function::called(&call.name.text)
                .iter()
                .any(|it| it.is_atan2())
    });
    has_one.then_some(Remark::SignedZero)
}
