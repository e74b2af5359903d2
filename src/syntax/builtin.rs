//! The functions of the language, by name.

use std::ops::RangeInclusive;

use crate::expr::{Expr, Function};

/// How a call becomes an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Builtin {
    Node(Function),
    Sqrt,
    Cbrt,
    Root,
    Exp,
}

/// Each function with its names, the printed one first.
const NAMES: [(Builtin, &[&str]); 23] = [
    (Builtin::Node(Function::Atan2), &["atan2", "arctan2"]),
    (Builtin::Node(Function::Atan2Pi), &["atan2pi", "arctan2pi"]),
    (
        Builtin::Node(Function::Atan2Degrees),
        &["atan2d", "arctan2d"],
    ),
    (Builtin::Node(Function::Atan2Positive), &["atan2_positive"]),
    (Builtin::Node(Function::Atan), &["atan", "arctan"]),
    (Builtin::Node(Function::Asin), &["asin", "arcsin"]),
    (Builtin::Node(Function::Acos), &["acos", "arccos"]),
    (Builtin::Node(Function::Sin), &["sin"]),
    (Builtin::Node(Function::Cos), &["cos"]),
    (Builtin::Node(Function::Tan), &["tan"]),
    (Builtin::Sqrt, &["sqrt"]),
    (Builtin::Cbrt, &["cbrt"]),
    (Builtin::Root, &["root"]),
    (Builtin::Exp, &["exp"]),
    (Builtin::Node(Function::Ln), &["ln", "log"]),
    (Builtin::Node(Function::Hypot), &["hypot"]),
    (Builtin::Node(Function::Abs), &["abs", "fabs"]),
    (Builtin::Node(Function::Sign), &["sign", "sgn", "signum"]),
    (Builtin::Node(Function::Floor), &["floor"]),
    (Builtin::Node(Function::Ceil), &["ceil", "ceiling"]),
    (Builtin::Node(Function::Mod), &["mod"]),
    (Builtin::Node(Function::Min), &["min"]),
    (Builtin::Node(Function::Max), &["max"]),
];

impl Builtin {
    pub(crate) fn find(name: &str) -> Option<Self> {
        let entry = NAMES.iter().find(|(_, names)| names.contains(&name));
        entry.map(|(builtin, _)| *builtin)
    }

    /// Every name that can be called in an expression, aliases included.
    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        let names = NAMES.iter().flat_map(|(_, names)| names.iter().copied());
        names.chain(["piecewise"])
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Node(function) => function.name(),
            Self::Sqrt => "sqrt",
            Self::Cbrt => "cbrt",
            Self::Root => "root",
            Self::Exp => "exp",
        }
    }

    pub(crate) fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Node(function) => function.arity(),
            Self::Root => 2..=2,
            Self::Sqrt | Self::Cbrt | Self::Exp => 1..=1,
        }
    }

    /// There must be as many arguments as `arity` allows.
    pub(super) fn apply(self, arguments: Vec<Expr>) -> Expr {
        match self {
            Self::Node(function) => Expr::call(function, arguments),
            Self::Sqrt => arguments[0].sqrt(),
            Self::Cbrt => arguments[0].pow(Expr::number((1, 3))),
            Self::Root => arguments[0].pow(arguments[1].pow(-1)),
            Self::Exp => arguments[0].exp(),
        }
    }
}
