//! How other notations write a call.

use super::record::Formula;

/// A programming language that is read and written by tables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    C,
    Rust,
    Python,
    Sympy,
    Mathematica,
    Excel,
    JavaScript,
    Matlab,
    Fortran,
}

impl Dialect {
    pub(crate) const COUNT: usize = Self::Fortran as usize + 1;
}

/// Templates for a call with the fewest arguments that the function takes.
///
/// In a template, `$0` is the first operand as an argument, `@0` the same as a term, and `#0` as
/// an atom. In `%0` a zero must not be negative. An empty template means that the notation has no
/// such function with this meaning, so a formula is written instead. A template that is one call of
/// its operands is also how the function is read.
pub(crate) struct Spelling {
    /// Without a placeholder, an operator that takes its arguments in parentheses.
    pub(crate) latex: &'static str,
    pub(crate) c: &'static str,
    pub(crate) rust: &'static str,
    pub(crate) python: &'static str,
    pub(crate) sympy: &'static str,
    pub(crate) mathematica: &'static str,
    pub(crate) excel: &'static str,
    pub(crate) javascript: &'static str,
    pub(crate) matlab: &'static str,
    pub(crate) fortran: &'static str,
    /// Other calls that are read as this function, and never written.
    pub(crate) also: &'static [(Dialect, &'static str)],
    /// That formula, if the definition is none or would cancel in floats.
    pub(crate) stand_in: Option<Formula>,
}
