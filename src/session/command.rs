//! The calls that ask for something to be done, and the words that they take.

use std::ops::RangeInclusive;

use super::{Error, Misuse};
use crate::syntax::{Call, Shape, Tree, closest};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    Approximate,
    Simplify,
    Rewrite,
    Explain,
    Prove,
    Assume,
    Forget,
    Diff,
    Subs,
    Export,
    Ieee,
}

const COMMANDS: [(&str, Command, RangeInclusive<usize>); 11] = [
    ("N", Command::Approximate, 1..=3),
    ("simplify", Command::Simplify, 1..=1),
    ("rewrite", Command::Rewrite, 2..=2),
    ("explain", Command::Explain, 1..=1),
    ("prove", Command::Prove, 1..=1),
    ("assume", Command::Assume, 1..=usize::MAX),
    ("forget", Command::Forget, 0..=usize::MAX),
    ("diff", Command::Diff, 2..=usize::MAX),
    ("subs", Command::Subs, 2..=usize::MAX),
    ("export", Command::Export, 2..=2),
    ("atan2_ieee", Command::Ieee, 2..=3),
];

impl Command {
    pub(super) fn find(name: &str) -> Option<Self> {
        COMMANDS
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }

    /// The command that a call gives, once its arguments are counted.
    pub(super) fn of(call: &Call) -> Result<Option<Self>, Error> {
        let Some((_, command, arity)) = COMMANDS.iter().find(|entry| entry.0 == call.name.text)
        else {
            return Ok(None);
        };
        call.expect(arity.clone())?;
        Ok(Some(*command))
    }

    /// The command at the top of a tree, with its arguments.
    pub(super) fn given_by(tree: &Tree) -> Result<Option<(Self, &[Tree])>, Error> {
        let Some(call) = tree.as_call() else {
            return Ok(None);
        };
        Ok(Self::of(call)?.map(|command| (command, &call.arguments[..])))
    }

    /// The names that a call binds in its first argument.
    pub(super) fn variables_bound_by(call: &Call) -> impl Iterator<Item = &str> {
        let naming = match Self::find(&call.name.text) {
            Some(Self::Diff | Self::Subs) => call.arguments.get(1..).unwrap_or_default(),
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

impl Choice for crate::syntax::Target {
    const NOUN: &'static str = "a target";

    fn choices() -> impl Iterator<Item = (&'static str, Self)> {
        Self::ALL.into_iter()
    }
}

impl Choice for crate::number::Format {
    const NOUN: &'static str = "a format";

    fn choices() -> impl Iterator<Item = (&'static str, Self)> {
        Self::ALL.iter().map(|format| (format.name(), *format))
    }
}
