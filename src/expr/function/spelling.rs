//! How other notations write a call.

use super::record::Formula;

/// Templates for a call with the fewest arguments that the function takes.
///
/// In a template, `$0` is the first operand as an argument, `@0` the same as a term, and `#0` as
/// an atom. In `%0` a zero must not be negative. An empty template means that the notation has no
/// such function with this meaning, so a formula is written instead.
pub(crate) struct Spelling {
    /// Without a placeholder, an operator that takes its arguments in parentheses.
    pub(crate) latex: &'static str,
    pub(crate) c: &'static str,
    pub(crate) rust: &'static str,
    pub(crate) python: &'static str,
    pub(crate) sympy: &'static str,
    pub(crate) mathematica: &'static str,
    pub(crate) excel: &'static str,
    /// That formula, if the definition is none or would cancel in floats.
    pub(crate) stand_in: Option<Formula>,
}
