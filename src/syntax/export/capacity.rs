//! How long and how deep a formula each language accepts.

use super::{Dialect, Unfit};

const EXCEL_CHARACTERS: usize = 8192;
const EXCEL_LEVELS: usize = 64;
const EXCEL_ARGUMENTS: usize = 255;
const EXCEL_NAME: usize = 255;
const LONGEST_NAME: usize = 63;
const PYTHON_LEVELS: usize = 200;

pub(super) fn check(code: &str, dialect: Dialect) -> Result<(), Unfit> {
    let within = |language, what, needed, most| match needed <= most {
        true => Ok(()),
        false => Err(Unfit::Capacity {
            language,
            what,
            needed,
            most,
        }),
    };
    match dialect {
        Dialect::Excel => {
            let shape = Shape::of(code);
            let names = code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
            let name = names.map(str::len).max().unwrap_or(0);
            within("Excel", "characters", code.len(), EXCEL_CHARACTERS)?;
            within("Excel", "levels of functions", shape.calls, EXCEL_LEVELS)?;
            within("Excel", "arguments", shape.arguments, EXCEL_ARGUMENTS)?;
            within("Excel", "characters in a name", name, EXCEL_NAME)
        }
        Dialect::Python | Dialect::Sympy => {
            let levels = Shape::of(code).parentheses;
            within("Python", "levels of parentheses", levels, PYTHON_LEVELS)
        }
        Dialect::Matlab | Dialect::Fortran => {
            let names = code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
            let language = if dialect == Dialect::Matlab {
                "MATLAB"
            } else {
                "Fortran"
            };
            within(
                language,
                "characters in a name",
                names.map(str::len).max().unwrap_or(0),
                LONGEST_NAME,
            )
        }
        Dialect::C | Dialect::Rust | Dialect::Mathematica | Dialect::JavaScript => Ok(()),
    }
}

/// The greatest depths and the longest list in some code.
#[derive(Default)]
struct Shape {
    parentheses: usize,
    calls: usize,
    arguments: usize,
}

impl Shape {
    fn of(code: &str) -> Self {
        let mut most = Self::default();
        // For each open parenthesis: the calls that are open there, and its arguments so far.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut before = b' ';
        for byte in code.bytes() {
            match (byte, open.last_mut()) {
                (b'(', outer) => {
                    let calls = outer.map_or(0, |outer| outer.0);
                    open.push((calls + usize::from(before.is_ascii_alphanumeric()), 1));
                }
                (b',', Some((_, arguments))) => *arguments += 1,
                (b')', Some(&mut (calls, arguments))) => {
                    most.parentheses = most.parentheses.max(open.len());
                    most.calls = most.calls.max(calls);
                    most.arguments = most.arguments.max(arguments);
                    open.pop();
                }
                _ => {}
            }
            before = byte;
        }
        most
    }
}
