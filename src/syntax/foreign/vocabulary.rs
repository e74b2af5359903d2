//! Each language's function names, gathered from the records' templates and from the idioms.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::grammar::{Case, Grammar, among};
use super::idioms;
use crate::expr::{Dialect, Function};

pub(super) enum Entry {
    /// The function, and for each written argument its place in argand's call.
    Function(Function, Vec<usize>),
    /// The number of operands, and the formula.
    Idiom(usize, &'static str),
}

impl Entry {
    pub(super) fn takes(&self, count: usize) -> bool {
        match self {
            Self::Function(function, places) => {
                places.len() == count || (*function.arity().end() == usize::MAX && count > 0)
            }
            Self::Idiom(operands, _) => *operands == count,
        }
    }
}

type Vocabulary = FxHashMap<String, Vec<Entry>>;

/// What a name may mean, the first that fits winning. A library's own meaning is under
/// `library.name`, and a method's under `.name`.
pub(super) fn entries(dialect: Dialect, key: &str) -> &'static [Entry] {
    static ALL: [OnceLock<Vocabulary>; Dialect::COUNT] =
        [const { OnceLock::new() }; Dialect::COUNT];
    let vocabulary = ALL[dialect as usize].get_or_init(|| gather(dialect));
    vocabulary.get(key).map_or(&[], Vec::as_slice)
}

pub(super) fn constant(dialect: Dialect, key: &str) -> Option<&'static str> {
    let shared = ["pi", "inf", "true", "false"]
        .into_iter()
        .find(|it| Grammar::of(dialect).same(key, it));
    let own = idioms::constants(dialect)
        .iter()
        .find(|(names, _)| among(names, key));
    own.map(|(_, formula)| *formula).or(shared)
}

fn gather(dialect: Dialect) -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    let mut add = |name: &str, entry| {
        let key = match Grammar::of(dialect).case {
            Case::Kept => name.to_owned(),
            Case::Ignored => name.to_ascii_lowercase(),
        };
        vocabulary.entry(key).or_default().push(entry);
    };
    for (names, operands, formula) in idioms::functions(dialect) {
        names
            .split(' ')
            .for_each(|name| add(name, Entry::Idiom(*operands, formula)));
    }
    for function in Function::all() {
        let spelling = &function.record().spelling;
        if let Some((path, places)) = plain_call(dialect.column(spelling)) {
            add(
                path.rsplit(['.', ':'])
                    .next()
                    .filter(|_| dialect != Dialect::Excel)
                    .unwrap_or(path),
                Entry::Function(function, places),
            );
        }
        for (_, template) in spelling.also.iter().filter(|(own, _)| *own == dialect) {
            if let Some((name, places)) = plain_call(template) {
                add(name, Entry::Function(function, places));
            }
        }
    }
    vocabulary
}

/// The name and the order of the operands, if the template is one call of nothing but them.
fn plain_call(template: &str) -> Option<(&str, Vec<usize>)> {
    let (name, arguments) = template.strip_suffix([')', ']'])?.split_once(['(', '['])?;
    let place = |argument: &str| argument.strip_prefix(['$', '%'])?.parse().ok();
    Some((
        name,
        arguments.split(", ").map(place).collect::<Option<_>>()?,
    ))
}
