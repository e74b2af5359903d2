//! Variables under names that the target language accepts and reads as variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Dialect;

/// Keeps each name where it can, and otherwise appends `_` (`$` in Mathematica) until it is free.
pub(super) fn rename(variables: Vec<&str>, dialect: Dialect) -> FxHashMap<&str, String> {
    let filler = if dialect == Dialect::Mathematica {
        '$'
    } else {
        '_'
    };
    let key = |name: &str| match dialect {
        Dialect::Excel => name.to_ascii_uppercase(),
        _ => name.to_owned(),
    };
    // A host may name a symbol anything, and that text must not become code.
    let cleaned = |name: &str| {
        let lead = (!name.starts_with(|c: char| c.is_ascii_alphabetic())).then_some('v');
        let rest = name
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c } else { filler });
        lead.into_iter().chain(rest).collect::<String>()
    };
    let (kept, changed): (Vec<_>, Vec<_>) = (variables.into_iter())
        .partition(|name| cleaned(name) == *name && !is_taken(name, dialect));
    let mut used = FxHashSet::default();
    let free_name = |name| {
        let mut new = cleaned(name);
        while is_taken(&new, dialect) || !used.insert(key(&new)) {
            new.push(filler);
        }
        (name, new)
    };
    kept.into_iter().chain(changed).map(free_name).collect()
}

fn is_taken(name: &str, dialect: Dialect) -> bool {
    match dialect {
        // Any capitalised name may be built in.
        Dialect::Mathematica => name.starts_with(char::is_uppercase) && !name.contains('$'),
        // `A1` is left to mean the cell, but `x1` was hardly meant as one, and `r` and `c` are
        // a row and a column.
        Dialect::Excel => {
            let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let cell = letters.len() < name.len()
                && letters.len() <= 3
                && letters.chars().all(|c| c.is_ascii_alphabetic());
            let undigited = name
                .replace(|c: char| c.is_ascii_digit(), "")
                .to_ascii_lowercase();
            match cell {
                true => letters.contains(char::is_lowercase),
                false => ["r", "c", "rc", "true", "false"].contains(&undigited.as_str()),
            }
        }
        _ => dialect.reserves(name),
    }
}
