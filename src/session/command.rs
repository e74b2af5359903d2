//! The calls that ask for something to be done, and the words that they take.

use std::ops::RangeInclusive;

use super::scope::{Measure, Part};
use super::{Error, Misuse};
use crate::expr::Naming;
use crate::syntax::{Call, Scope, Shape, Tree, closest};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    Approximate,
    Simplify,
    Rewrite,
    Apply,
    Explain,
    Prove,
    Assume,
    Forget,
    Diff,
    Subs,
    Export,
    Ieee,
    Dms,
    Complex(Part),
    Vector(Measure),
    Expand,
    Maximize,
    Minimize,
    Limit,
    Series,
    Solve,
    Solution,
}

#[rustfmt::skip]
const COMMANDS: &[(&str, Command, RangeInclusive<usize>, Naming)] = &[
    ("N", Command::Approximate, 1..=3, Naming::Reserved),
    ("simplify", Command::Simplify, 1..=1, Naming::Reserved),
    ("rewrite", Command::Rewrite, 2..=2, Naming::Reserved),
    ("apply", Command::Apply, 2..=usize::MAX, Naming::Yielding),
    ("explain", Command::Explain, 1..=1, Naming::Reserved),
    ("prove", Command::Prove, 1..=1, Naming::Reserved),
    ("assume", Command::Assume, 1..=usize::MAX, Naming::Reserved),
    ("forget", Command::Forget, 0..=usize::MAX, Naming::Reserved),
    ("diff", Command::Diff, 2..=usize::MAX, Naming::Reserved),
    ("subs", Command::Subs, 2..=usize::MAX, Naming::Reserved),
    ("export", Command::Export, 2..=2, Naming::Reserved),
    ("atan2_ieee", Command::Ieee, 2..=3, Naming::Reserved),
    ("dms", Command::Dms, 1..=2, Naming::Yielding),
    ("arg", Command::Complex(Part::Argument), 1..=2, Naming::Yielding),
    ("re", Command::Complex(Part::Real), 1..=2, Naming::Yielding),
    ("im", Command::Complex(Part::Imaginary), 1..=2, Naming::Yielding),
    ("modulus", Command::Complex(Part::Modulus), 1..=2, Naming::Yielding),
    ("conj", Command::Complex(Part::Conjugate), 1..=2, Naming::Yielding),
    ("dot", Command::Vector(Measure::Dot), 2..=2, Naming::Yielding),
    ("cross", Command::Vector(Measure::Cross), 2..=2, Naming::Yielding),
    ("norm", Command::Vector(Measure::Norm), 1..=1, Naming::Yielding),
    ("angle", Command::Vector(Measure::Angle), 2..=2, Naming::Yielding),
    ("expand", Command::Expand, 1..=1, Naming::Yielding),
    ("maximize", Command::Maximize, 1..=2, Naming::Yielding),
    ("minimize", Command::Minimize, 1..=2, Naming::Yielding),
    ("limit", Command::Limit, 3..=4, Naming::Yielding),
    ("series", Command::Series, 2..=5, Naming::Yielding),
    ("solve", Command::Solve, 2..=usize::MAX, Naming::Yielding),
    ("solution", Command::Solution, 2..=3, Naming::Yielding),
];

impl Command {
    pub(super) fn find(name: &str) -> Option<Self> {
        COMMANDS
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }

    /// Whether no function may take this name. Later commands yield theirs to a definition.
    pub(super) fn is_reserved(name: &str) -> bool {
        COMMANDS
            .iter()
            .any(|entry| entry.0 == name && entry.3 == Naming::Reserved)
    }

    /// The command that a call gives, once its arguments are counted.
    pub(super) fn of<'a>(call: &Call, scope: &impl Scope<'a>) -> Result<Option<Self>, Error> {
        match COMMANDS.iter().find(|entry| entry.0 == call.name.text) {
            Some((name, command, arity, naming))
                if *naming == Naming::Reserved || !scope.defines(name) =>
            {
                call.expect(arity.clone())?;
                Ok(Some(*command))
            }
            _ => Ok(None),
        }
    }

    /// The function of vectors or of complex numbers that a call names, if any. Pasted code often
    /// has a value named `dot` or `angle` beside the function, and a value cannot be called.
    pub(super) fn beside_value(call: &Call) -> Result<Option<Self>, Error> {
        match COMMANDS.iter().find(|entry| entry.0 == call.name.text) {
            Some((_, command @ (Self::Complex(_) | Self::Vector(_)), arity, _)) => {
                call.expect(arity.clone())?;
                Ok(Some(*command))
            }
            _ => Ok(None),
        }
    }

    /// The command at the top of a tree, with its arguments.
    pub(super) fn given_by<'t, 'a>(
        tree: &'t Tree,
        scope: &impl Scope<'a>,
    ) -> Result<Option<(Self, &'t [Tree])>, Error> {
        let Some(call) = tree.as_call() else {
            return Ok(None);
        };
        Ok(Self::of(call, scope)?.map(|command| (command, &call.arguments[..])))
    }

    /// The names that a call binds in its first argument.
    pub(super) fn variables_bound_by(call: &Call) -> impl Iterator<Item = &str> {
        let naming = match Self::find(&call.name.text) {
            Some(Self::Diff | Self::Subs | Self::Solve) => {
                call.arguments.get(1..).unwrap_or_default()
            }
            Some(Self::Limit | Self::Series) => call.arguments.get(1..2).unwrap_or_default(),
            _ => &[],
        };
        naming.iter().filter_map(|tree| match &tree.shape {
            Shape::Binding(name, _) => Some(name.text.as_str()),
            _ => tree.as_name(),
        })
    }

    pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
        COMMANDS.iter().map(|entry| entry.0)
    }
}

/// A fixed set of words, one of which an argument must be.
pub(super) trait Choice: Copy + 'static {
    const NOUN: &'static str;

    fn choices() -> impl Iterator<Item = (&'static str, Self)>;

    fn words() -> Vec<&'static str> {
        Self::choices().map(|(name, _)| name).collect()
    }

    /// Hyphens and underscores are alike, and so are capitals and small letters.
    fn read(tree: &Tree) -> Result<Self, Error> {
        let word = tree.as_word().unwrap_or_default();
        let alike = |name: &str| name.replace('-', "_").eq_ignore_ascii_case(&word);
        let found = Self::choices().find(|(name, _)| alike(name));
        found.map(|(_, choice)| choice).ok_or_else(|| {
            let choices = Self::words();
            let similar = closest(&word, choices.iter().copied());
            let noun = Self::NOUN;
            Misuse::Choice {
                noun,
                choices,
                similar,
            }
            .at(tree.span)
        })
    }
}

impl Choice for crate::kernel::Rounding {
    const NOUN: &'static str = "a rounding mode";

    fn choices() -> impl Iterator<Item = (&'static str, Self)> {
        Self::ALL.iter().map(|mode| (mode.name(), *mode))
    }
}

impl Choice for crate::rewrite::Form {
    const NOUN: &'static str = "a form";

    fn choices() -> impl Iterator<Item = (&'static str, Self)> {
        let forms = [
            ("half_angle", Self::HalfAngle),
            ("overflow_safe", Self::OverflowSafe),
            ("definition", Self::Definition),
        ];
        forms.into_iter()
    }
}

impl Choice for crate::syntax::Notation {
    const NOUN: &'static str = "a target";

    fn choices() -> impl Iterator<Item = (&'static str, Self)> {
        Self::ALL
            .iter()
            .map(|notation| (notation.name(), *notation))
    }
}

impl Choice for crate::number::Format {
    const NOUN: &'static str = "a format";

    fn choices() -> impl Iterator<Item = (&'static str, Self)> {
        Self::ALL.iter().map(|format| (format.name(), *format))
    }
}
