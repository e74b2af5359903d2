//! Which columns hold y, x and the result.

use std::str::FromStr;

use crate::number::Excerpt;
use crate::reference::error::{Cause, Error};

/// The columns to read, in place of what a header says.
///
/// It is written in one of two ways: what each column holds, from the left (`x,y` or
/// `id,y,x,result`), or where y, x and the result are, by number or header name (`3,2` or
/// `north,east,bearing`).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(super) Vec<Selector>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Selector {
    Index(usize),
    Name(String),
}

pub(super) const ROLES: [&str; 3] = ["y", "x", "result"];

impl FromStr for Columns {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let items: Vec<_> = list
            .split(',')
            .map(|item| item.trim().to_lowercase())
            .collect();
        let is_repeated = |item: &str| items.iter().filter(|other| *other == item).count() > 1;
        let position = |role: &&str| items.iter().position(|item| item == role);
        let by_role: Vec<_> = ROLES
            .iter()
            .map_while(position)
            .map(Selector::Index)
            .collect();
        if by_role.len() >= 2 && !ROLES.into_iter().any(is_repeated) {
            return Ok(Self(by_role));
        }
        let selector = |item: &String| match item.parse::<usize>() {
            _ if item.is_empty() || is_repeated(item) => None,
            Ok(number) => number.checked_sub(1).map(Selector::Index),
            Err(_) => Some(Selector::Name(item.clone())),
        };
        let selectors: Option<Vec<_>> = items.iter().map(selector).collect();
        let selectors = selectors.filter(|selectors| matches!(selectors.len(), 2 | 3));
        Ok(Self(selectors.ok_or(Cause::ColumnList)?))
    }
}

/// The positions of y, x and the result among a row's fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) y: usize,
    pub(super) x: usize,
    pub(super) result: Option<usize>,
}

impl Layout {
    pub(super) const USUAL: Self = Self {
        y: 0,
        x: 1,
        result: Some(2),
    };

    /// The layout that `columns` asks for, under a header with these names.
    pub(super) fn chosen(columns: &Columns, names: &[String]) -> Result<Self, Cause> {
        let find = |selector: &Selector| match selector {
            Selector::Index(index) => Ok(*index),
            Selector::Name(name) => (names.iter().position(|other| *other == bare_name(name)))
                .ok_or_else(|| Cause::NoSuchColumn(Excerpt::of(name))),
        };
        Ok(Self {
            y: find(&columns.0[0])?,
            x: find(&columns.0[1])?,
            result: columns.0.get(2).map(find).transpose()?,
        })
    }
}

/// What a line of names says about y and x.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Neither,
    /// It names one of them but not this one, or has several candidates for this one.
    Unclear(&'static str),
    Both(Layout),
}

/// Each tier of tests is tried only if the one before finds no name.
type Tiers<'a> = &'a [&'a dyn Fn(&str) -> bool];

pub(super) fn naming(names: &[String]) -> Naming {
    let axis = |letter: &str, other: &str, aliases: &[&str]| {
        // As `dx` beside `dy`, or `xval` beside `yval`.
        let has_twin = |name: &str| {
            let twin = |(at, _)| format!("{}{other}{}", &name[..at], &name[at + 1..]);
            let twins = || name.match_indices(letter).map(twin);
            name.len() < 40 && names.len() < 1000 && twins().any(|twin| names.contains(&twin))
        };
        let tiers: Tiers = &[
            &|name| name == letter,
            &|name| has_word(name, &[letter]) && !has_word(name, &[other]),
            &has_twin,
            &|name| has_word(name, aliases),
        ];
        candidates(names, tiers)
    };
    let ys = axis(
        "y",
        "x",
        &["im", "imag", "imaginary", "sin", "north", "northing"],
    );
    let xs = axis("x", "y", &["re", "real", "cos", "east", "easting"]);
    match (&ys[..], &xs[..]) {
        ([], []) => Naming::Neither,
        (&[y], &[x]) if y != x => Naming::Both(Layout {
            y,
            x,
            result: result_column(names, y, x),
        }),
        ([_], _) => Naming::Unclear("x"),
        _ => Naming::Unclear("y"),
    }
}

fn result_column(names: &[String], y: usize, x: usize) -> Option<usize> {
    let tiers: Tiers = &[
        &|name| name == "result",
        &|name| has_word(name, &["result", "actual", "got", "output", "computed"]),
        &|name| name.contains("atan2"),
        &|name| has_word(name, &["angle", "theta", "phi", "phase", "arg", "value"]),
        &|_| names.len() == 3,
    ];
    let mut others = names.to_vec();
    others[y].clear();
    others[x].clear();
    <[usize; 1]>::try_from(candidates(&others, tiers))
        .ok()
        .map(|[index]| index)
}

fn candidates(names: &[String], tiers: Tiers) -> Vec<usize> {
    let matching = |test: &&dyn Fn(&str) -> bool| -> Vec<usize> {
        let passes = |&index: &usize| !names[index].is_empty() && test(&names[index]);
        (0..names.len()).filter(passes).collect()
    };
    (tiers.iter().map(matching).find(|found| !found.is_empty())).unwrap_or_default()
}

fn has_word(name: &str, words: &[&str]) -> bool {
    (name.split(|character: char| !character.is_alphabetic())).any(|word| words.contains(&word))
}

/// A name in lower case, without the unit or the arguments that it has in brackets.
pub(super) fn bare_name(name: &str) -> String {
    without_brackets(name)
        .trim()
        .trim_matches('\'')
        .to_lowercase()
}

pub(super) fn without_brackets(text: &str) -> String {
    let mut depth = 0_usize;
    let is_outside = |&character: &char| {
        depth += usize::from("([".contains(character));
        let outside = depth == 0;
        depth = depth.saturating_sub(")]".contains(character).into());
        outside
    };
    text.chars().filter(is_outside).collect()
}
