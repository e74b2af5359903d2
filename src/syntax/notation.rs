//! The other notations, each of which is both read and written.

use std::fmt;
use std::str::FromStr;

use crate::expr::Dialect;

/// A notation that formulas can be read from and exported to.
///
/// ```
/// use argand::{Notation, Session};
///
/// let mut session = Session::new();
/// session.set_notation(Some(Notation::Excel));
/// assert_eq!(session.run("ATAN2(1, 2)")?.to_string(), "atan2(2, 1)");
/// # Ok::<(), argand::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// Python with `math`, `cmath` and NumPy.
    Python,
    /// SymPy.
    Sympy,
    /// C and C++.
    C,
    /// Rust.
    Rust,
    /// JavaScript.
    JavaScript,
    /// MATLAB and Octave.
    Matlab,
    /// Fortran in free form.
    Fortran,
    /// A spreadsheet formula with English function names.
    Excel,
    /// Mathematica.
    Mathematica,
    /// LaTeX's math mode.
    Latex,
}

/// In the order of the variants: the word, the name in prose, and the table that drives it.
const NOTATIONS: [(&str, &str, Option<Dialect>); 10] = [
    ("python", "Python", Some(Dialect::Python)),
    ("sympy", "SymPy", Some(Dialect::Sympy)),
    ("c", "C", Some(Dialect::C)),
    ("rust", "Rust", Some(Dialect::Rust)),
    ("javascript", "JavaScript", Some(Dialect::JavaScript)),
    ("matlab", "MATLAB", Some(Dialect::Matlab)),
    ("fortran", "Fortran", Some(Dialect::Fortran)),
    ("excel", "Excel", Some(Dialect::Excel)),
    ("mathematica", "Mathematica", Some(Dialect::Mathematica)),
    ("latex", "LaTeX", None),
];

impl Notation {
    /// Every notation.
    pub const ALL: &'static [Self] = &[
        Self::Python,
        Self::Sympy,
        Self::C,
        Self::Rust,
        Self::JavaScript,
        Self::Matlab,
        Self::Fortran,
        Self::Excel,
        Self::Mathematica,
        Self::Latex,
    ];

    /// The word for it in `export` and `--from`, which [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        NOTATIONS[self as usize].0
    }

    pub(super) fn dialect(self) -> Option<Dialect> {
        NOTATIONS[self as usize].2
    }
}

/// The name as it is written in prose.
impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NOTATIONS[*self as usize].1)
    }
}

/// A word that names no [`Notation`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a notation: {}", NOTATIONS.map(|it| it.0).join(", "))]
#[non_exhaustive]
pub struct NoSuchNotation;

impl FromStr for Notation {
    type Err = NoSuchNotation;

    fn from_str(word: &str) -> Result<Self, NoSuchNotation> {
        let found = Self::ALL
            .iter()
            .find(|it| it.name().eq_ignore_ascii_case(word));
        found.copied().ok_or(NoSuchNotation)
    }
}
