//! Which columns hold the inputs and the result.

use std::str::FromStr;

use crate::number::Excerpt;
use crate::reference::error::{Cause, Error};
use crate::reference::{AnyFunction, Function};

/// The columns to read, in place of what a header says.
///
/// It is written in one of two ways: what each column holds, from the left (`x,y` or
/// `id,y,x,result`), or where the inputs and the result are, by number or header name (`3,2` or
/// `north,east,bearing`).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(Vec<String>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Selector {
    Index(usize),
    Name(String),
}

impl Columns {
    /// A list for any function, which is checked when a table is opened. Parsing checks one at
    /// once, for y and x.
    pub fn new(list: &str) -> Self {
        Self(
            list.split(',')
                .map(|item| item.trim().to_lowercase())
                .collect(),
        )
    }

    /// Where each input is, and then the result if the list has it.
    pub(super) fn selectors(&self, function: AnyFunction) -> Result<Vec<Selector>, Cause> {
        let (items, count) = (&self.0, function.inputs().len());
        let roles = || {
            function
                .inputs()
                .iter()
                .chain(&["result"])
                .map(|role| role.to_lowercase())
        };
        let is_repeated = |item: &str| items.iter().filter(|other| *other == item).count() > 1;
        let position = |role: String| items.iter().position(|item| *item == role);
        let by_role: Vec<_> = roles().map_while(position).map(Selector::Index).collect();
        if by_role.len() >= count && !roles().any(|role| is_repeated(&role)) {
            return Ok(by_role);
        }
        let selector = |item: &String| match item.parse::<usize>() {
            _ if item.is_empty() || is_repeated(item) => None,
            Ok(number) => number.checked_sub(1).map(Selector::Index),
            Err(_) => Some(Selector::Name(item.clone())),
        };
        let selectors: Option<Vec<_>> = items.iter().map(selector).collect();
        let selectors = selectors.filter(|all| (count..=count + 1).contains(&all.len()));
        selectors.ok_or_else(|| Cause::ColumnList(function.inputs().join(",")))
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let columns = Self::new(list);
        columns.selectors(AnyFunction::Angle(Function::Atan2))?;
        Ok(columns)
    }
}

/// The positions of the inputs and the result among a row's fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) inputs: Vec<usize>,
    pub(super) result: Option<usize>,
}

impl Layout {
    pub(super) fn usual(function: AnyFunction) -> Self {
        let count = function.inputs().len();
        Self {
            inputs: (0..count).collect(),
            result: Some(count),
        }
    }

    /// The layout that `columns` asks for, under a header with these names.
    pub(super) fn chosen(
        columns: &Columns,
        names: &[String],
        function: AnyFunction,
    ) -> Result<Self, Cause> {
        let find = |selector: &Selector| match selector {
            Selector::Index(index) => Ok(*index),
            Selector::Name(name) => (names.iter().position(|other| *other == bare_name(name)))
                .ok_or_else(|| Cause::NoSuchColumn(Excerpt::of(name))),
        };
        let selectors = columns.selectors(function)?;
        let mut inputs = selectors.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let result = inputs.split_off(function.inputs().len()).pop();
        Ok(Self { inputs, result })
    }

    /// Whether the inputs stand in the order of the arguments.
    pub(super) fn is_in_order(&self) -> bool {
        self.inputs.is_sorted()
    }
}

/// What a line of names says about the inputs.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Naming {
    None,
    /// It names some of them but not this one, or has several candidates for this one.
    Unclear(&'static str),
    All(Layout),
}

/// Each tier of tests is tried only if the one before finds no name.
type Tiers<'a> = &'a [&'a dyn Fn(&str) -> bool];

const RESULT_WORDS: &[&str] = &["result", "actual", "got", "output", "computed"];

pub(super) fn naming(names: &[String], function: AnyFunction) -> Naming {
    let found = match function.angle() {
        Some(_) => coordinates(names),
        None => arguments(names, function.inputs()),
    };
    if found.iter().all(Vec::is_empty) {
        return Naming::None;
    }
    let mut inputs = Vec::new();
    for (candidates, role) in found.iter().zip(function.inputs()) {
        match candidates[..] {
            [only] if !inputs.contains(&only) => inputs.push(only),
            _ => return Naming::Unclear(role),
        }
    }
    let result = result_column(names, &inputs, function);
    Naming::All(Layout { inputs, result })
}

/// The candidates for each input of a function that is no angle.
fn arguments(names: &[String], roles: &[&str]) -> Vec<Vec<usize>> {
    let roles: Vec<_> = roles.iter().map(|role| role.to_lowercase()).collect();
    let beside_result = names.len() == 2 && names.iter().any(|name| has_word(name, RESULT_WORDS));
    let argument = |role: &String| {
        let mentions = |name: &str, role: &String| has_word(name, &[role]);
        let tiers: Tiers = &[
            &|name| name == role,
            &|name| {
                roles
                    .iter()
                    .all(|other| mentions(name, other) == (other == role))
            },
            &|name| roles.len() == 1 && has_word(name, &["input", "argument"]),
            &|name| roles.len() == 1 && beside_result && !has_word(name, RESULT_WORDS),
        ];
        candidates(names, tiers)
    };
    roles.iter().map(argument).collect()
}

/// The candidates for y and for x.
fn coordinates(names: &[String]) -> Vec<Vec<usize>> {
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
    vec![
        axis(
            "y",
            "x",
            &["im", "imag", "imaginary", "sin", "north", "northing"],
        ),
        axis("x", "y", &["re", "real", "cos", "east", "easting"]),
    ]
}

fn result_column(names: &[String], inputs: &[usize], function: AnyFunction) -> Option<usize> {
    let tiers: Tiers = &[
        &|name| name == "result",
        &|name| has_word(name, RESULT_WORDS),
        &|name| name.contains(function.angle().map_or(function.name(), |_| "atan2")),
        &|name| match function.angle() {
            Some(_) => has_word(name, &["angle", "theta", "phi", "phase", "arg", "value"]),
            None => has_word(name, &["value"]),
        },
        &|_| names.len() == inputs.len() + 1,
    ];
    let mut others = names.to_vec();
    inputs.iter().for_each(|&input| others[input].clear());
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
