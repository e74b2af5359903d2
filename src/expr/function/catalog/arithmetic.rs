//! Extremes of several values, and the fused product and sum.

use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "arithmetic",
    records: &[
        Record {
            names: &["min"],
            naming: Naming::Reserved,
            arity: 2..=usize::MAX,
            definition: Definition::Primitive,
            domain: Domain::Everywhere,
            seams: |_| vec![Seam::Ties],
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::Of(|a| by_distance(Function::MIN, a, -1)),
            enclosure: Method::Operation(Operation::Min),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].min_ref(a[1]), round)),
            help: "min(a, b, ...)\n\
                   The smallest of the values.\n\
                   > min(pi, 22/7)\n\
                   pi",
            spelling: Spelling {
                latex: r"\min",
                c: "fmin($0, $1)",
                rust: "f64::min($0, $1)",
                python: "min($0, $1)",
                sympy: "Min($0, $1)",
                mathematica: "Min[$0, $1]",
                excel: "MIN($0, $1)",
                javascript: "Math.min($0, $1)",
                matlab: "min($0, $1)",
                fortran: "min($0, $1)",
                also: &[
                    (Dialect::Python, "minimum($0, $1)"),
                    (Dialect::Python, "fmin($0, $1)"),
                    (Dialect::C, "min($0, $1)"),
                    (Dialect::Fortran, "amin1($0, $1)"),
                    (Dialect::Fortran, "dmin1($0, $1)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["max"],
            naming: Naming::Reserved,
            arity: 2..=usize::MAX,
            definition: Definition::Primitive,
            domain: Domain::Everywhere,
            seams: |_| vec![Seam::Ties],
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::Of(|a| by_distance(Function::MAX, a, 1)),
            enclosure: Method::Operation(Operation::Max),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].max_ref(a[1]), round)),
            help: "max(a, b, ...)\n\
                   The largest of the values.\n\
                   > max(pi, 22/7)\n\
                   22/7",
            spelling: Spelling {
                latex: r"\max",
                c: "fmax($0, $1)",
                rust: "f64::max($0, $1)",
                python: "max($0, $1)",
                sympy: "Max($0, $1)",
                mathematica: "Max[$0, $1]",
                excel: "MAX($0, $1)",
                javascript: "Math.max($0, $1)",
                matlab: "max($0, $1)",
                fortran: "max($0, $1)",
                also: &[
                    (Dialect::Python, "maximum($0, $1)"),
                    (Dialect::Python, "fmax($0, $1)"),
                    (Dialect::C, "max($0, $1)"),
                    (Dialect::Fortran, "amax1($0, $1)"),
                    (Dialect::Fortran, "dmax1($0, $1)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["fma"],
            naming: Naming::Yielding,
            arity: 3..=3,
            definition: Definition::Shorthand(|a| &a[0] * &a[1] + &a[2]),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].mul_add_ref(a[1], a[2]), round)
            }),
            help: "fma(a, b, c)\n\
                   a*b + c. Exported C and Rust round it once.\n\
                   > fma(2, 3, 4)\n\
                   10",
            spelling: Spelling {
                latex: r"\operatorname{fma}",
                c: "fma($0, $1, $2)",
                rust: "f64::mul_add($0, $1, $2)",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "",
                fortran: "",
                also: &[(Dialect::Python, "fma($0, $1, $2)")],
                stand_in: None,
            },
        },
    ],
};

/// The larger of two is their mean plus half their distance; `side` −1 gives the smaller.
fn by_distance(function: Function, arguments: &[Expr], side: i32) -> Expr {
    let (u, v) = match arguments {
        [u, v] => (u, v.clone()),
        _ => (&arguments[0], Expr::call(function, arguments[1..].to_vec())),
    };
    (u + &v + (u - &v).abs() * side) / 2
}
