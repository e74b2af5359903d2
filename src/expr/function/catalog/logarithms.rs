//! Logarithms.

use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "logarithms",
    records: &[
        Record {
            names: &["ln", "log"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Within(above(int(0)), Fault::Logarithm),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(above(int(0)), REALS)],
                points: &[(int(1), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(1),
                tangent: Some(Tangent::support((1, 0), 1, -1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] / &a[0]),
            enclosure: Method::Pieces(f64::ln),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].ln_ref(), round)),
            help: "ln(x)\n\
                   The natural logarithm, for x > 0. Also spelled log.\n\
                   > ln(e)\n\
                   1",
            spelling: Spelling {
                latex: r"\ln",
                c: "log($0)",
                rust: "f64::ln($0)",
                python: "math.log($0)",
                sympy: "log($0)",
                mathematica: "Log[$0]",
                excel: "LN($0)",
                javascript: "Math.log($0)",
                matlab: "log($0)",
                fortran: "log($0)",
                also: &[
                    (Dialect::Sympy, "ln($0)"),
                    (Dialect::Matlab, "reallog($0)"),
                    (Dialect::Fortran, "alog($0)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["log"],
            naming: Naming::Reserved,
            arity: 2..=2,
            definition: Definition::Shorthand(|a| a[0].ln() / a[1].ln()),
            domain: Domain::Where(
                |a| {
                    let not_one = Condition::compare(a[1].clone(), Relation::NotEqual, 1.into());
                    Condition::all([
                        Relation::Greater.zero(&a[0]),
                        Relation::Greater.zero(&a[1]),
                        not_one,
                    ])
                },
                Fault::OutsideDomain,
            ),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Composed(|out, a, round| {
                let [above, below] = [a[0], a[1]].map(|value| inner(out, value.ln_ref()));
                out.assign_round(&above / &below, round)
            }),
            help: "log(x[, base])\n\
                   The logarithm of x > 0 to a positive base other than 1; without one, ln(x).\n\
                   > log(81, 3)\n\
                   4",
            spelling: Spelling {
                latex: r"\log_{$1}\left($0\right)",
                c: "",
                rust: "f64::log($0, $1)",
                python: "math.log($0, $1)",
                sympy: "log($0, $1)",
                mathematica: "Log[$1, $0]",
                excel: "LOG($0, $1)",
                javascript: "",
                matlab: "",
                fortran: "",
                also: &[],
                stand_in: None,
            },
        },
        Record {
            names: &["log10"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].ln() / Expr::number(10).ln()),
            domain: Domain::Within(above(int(0)), Fault::Logarithm),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(above(int(0)), REALS)],
                points: &[(int(1), int(0)), (int(10), int(1))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] / &a[0] / Expr::number(10).ln()),
            enclosure: Method::Pieces(f64::log10),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].log10_ref(), round)),
            help: "log10(x)\n\
                   The logarithm to base 10, for x > 0.\n\
                   > log10(1000)\n\
                   3",
            spelling: Spelling {
                latex: r"\log_{10}",
                c: "log10($0)",
                rust: "f64::log10($0)",
                python: "math.log10($0)",
                sympy: "log($0, 10)",
                mathematica: "Log10[$0]",
                excel: "LOG($0, 10)",
                javascript: "Math.log10($0)",
                matlab: "log10($0)",
                fortran: "log10($0)",
                also: &[
                    (Dialect::Fortran, "alog10($0)"),
                    (Dialect::Excel, "LOG($0)"),
                    (Dialect::Excel, "LOG10($0)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["log2"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].ln() / Expr::number(2).ln()),
            domain: Domain::Within(above(int(0)), Fault::Logarithm),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(above(int(0)), REALS)],
                points: &[(int(1), int(0)), (int(2), int(1))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] / &a[0] / Expr::number(2).ln()),
            enclosure: Method::Pieces(f64::log2),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].log2_ref(), round)),
            help: "log2(x)\n\
                   The logarithm to base 2, for x > 0.\n\
                   > log2(1/8)\n\
                   -3",
            spelling: Spelling {
                latex: r"\log_{2}",
                c: "log2($0)",
                rust: "f64::log2($0)",
                python: "math.log2($0)",
                sympy: "log($0, 2)",
                mathematica: "Log2[$0]",
                excel: "LOG($0, 2)",
                javascript: "Math.log2($0)",
                matlab: "log2($0)",
                fortran: "",
                also: &[],
                stand_in: None,
            },
        },
        Record {
            names: &["log1p"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| (&a[0] + 1).ln()),
            domain: Domain::Within(above(int(-1)), Fault::Logarithm),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(above(int(-1)), REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::support((0, 0), 1, -1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] / (&a[0] + 1)),
            enclosure: Method::Pieces(f64::ln_1p),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].ln_1p_ref(), round)),
            help: "log1p(x)\n\
                   ln(1 + x), for x > -1.\n\
                   > N(log1p(1e-40), 5)\n\
                   1.0000e-40",
            spelling: Spelling {
                latex: r"\operatorname{log1p}",
                c: "log1p($0)",
                rust: "f64::ln_1p($0)",
                python: "math.log1p($0)",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "Math.log1p($0)",
                matlab: "log1p($0)",
                fortran: "",
                also: &[],
                stand_in: None,
            },
        },
    ],
};
