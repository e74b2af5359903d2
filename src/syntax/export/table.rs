//! Rows of formulas that are already in a target's notation, as one value of that target.

use super::Notation;

impl Notation {
    /// A nested list or a matrix. For Excel it is lines of cells between tabs, to paste into a sheet.
    pub(crate) fn table(self, rows: &[Vec<String>]) -> String {
        let joined = |[open, close]: [&str; 2], between_cells, between_rows| {
            let row = |cells: &Vec<String>| format!("{open}{}{close}", cells.join(between_cells));
            Vec::from_iter(rows.iter().map(row)).join(between_rows)
        };
        match self {
            Self::Latex => format!(
                r"\begin{{bmatrix}} {} \end{{bmatrix}}",
                joined(["", ""], " & ", r" \\ ")
            ),
            Self::Excel => joined(["", ""], "\t", "\n"),
            Self::C | Self::Mathematica => {
                format!("{{{}}}", joined(["{", "}"], ", ", ", "))
            }
            Self::Matlab => format!("[{}]", joined(["", ""], ", ", "; ")),
            Self::Fortran => format!(
                "reshape([double precision :: {}], [{}, {}], order=[2, 1])",
                joined(["", ""], ", ", ", "),
                rows.len(),
                rows.first().map_or(0, Vec::len)
            ),
            Self::Python | Self::Sympy | Self::Rust | Self::JavaScript => {
                format!("[{}]", joined(["[", "]"], ", ", ", "))
            }
        }
    }
}
