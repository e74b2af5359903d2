//! Identifiers, and their spelling in ASCII.

use super::token::{Symbol, tokens};
use crate::expr::{Function, Naming};

pub(super) const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi",
    "chi", "psi", "omega",
];

/// The name of a small Greek letter.
fn greek(letter: char) -> Option<&'static str> {
    match letter {
        'µ' => Some("mu"),
        'ϑ' => Some("theta"),
        'ϕ' => Some("phi"),
        'ϵ' => Some("epsilon"),
        '𝜋' => Some("pi"),
        'α'..='ω' => Some(GREEK[letter as usize - 'α' as usize]),
        _ => None,
    }
}

/// π is never part of a longer name, so that `2πr` is a product.
pub(super) fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(c, 'Α'..='Ρ' | 'Σ'..='Ω')
        || greek(c).is_some_and(|letter| letter != "pi")
}

pub(super) fn continues_name(c: char) -> bool {
    starts_name(c) || matches!(c, '0'..='9' | '_' | '₀'..='₉')
}

/// Spells out Greek letters and subscripts: `θ₁` is `theta1`.
pub(super) fn spell(written: &str) -> String {
    let mut name = String::with_capacity(written.len());
    for c in written.chars() {
        if c.is_ascii() {
            name.push(c);
        } else if let Some(letter) = greek(c) {
            name.push_str(letter);
        } else if let Some(letter) = c.to_lowercase().find_map(greek) {
            name.push_str(&letter[..1].to_ascii_uppercase());
            name.push_str(&letter[1..]);
        } else {
            name.extend(char::from_digit(c as u32 - '₀' as u32, 10));
        }
    }
    name
}

/// Whether the whole text is one identifier in ASCII.
pub(crate) fn is_name(text: &str) -> bool {
    let first = tokens(text).next();
    text.is_ascii() && first.is_some_and(|t| t.symbol == Symbol::Name && t.text(text) == text)
}

/// Whether the language gives this name a meaning that no variable or definition may take.
pub(crate) fn is_reserved(name: &str) -> bool {
    matches!(
        name,
        "pi" | "e" | "undefined" | "true" | "false" | "inf" | "nan" | "ans"
    ) || is_reserved_function(name)
}

pub(super) fn is_reserved_function(name: &str) -> bool {
    let is_reserved = |function: &Function| function.record().naming == Naming::Reserved;
    name == "piecewise" || Function::called(name).iter().any(is_reserved)
}

/// Every name that can be called in an expression or a condition, aliases included.
pub(crate) fn callable_names<'a>() -> impl Iterator<Item = &'a str> {
    Function::names().chain(["piecewise", "integer"])
}
