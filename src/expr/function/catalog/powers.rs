//! Roots and powers. All but the last two are powers in the graph.

use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "powers",
    records: &[
        Record {
            names: &["sqrt"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Synonym(|a| a[0].sqrt()),
            domain: Domain::Within(at_least(int(0)), Fault::NegativeBase),
            seams: smooth,
            values: Values::Real,
            range: at_least(int(0)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(at_least(int(0)), at_least(int(0)))],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].sqrt_ref(), round)),
            help: "sqrt(x)\n\
                   The square root, for x >= 0. Also written √x.\n\
                   > sqrt(9/4)\n\
                   3/2",
            spelling: Spelling {
                latex: r"\sqrt{$0}",
                c: "sqrt($0)",
                rust: "f64::sqrt($0)",
                python: "math.sqrt($0)",
                sympy: "sqrt($0)",
                mathematica: "Sqrt[$0]",
                excel: "SQRT($0)",
                javascript: "Math.sqrt($0)",
                matlab: "sqrt($0)",
                fortran: "sqrt($0)",
                also: &[(Dialect::Matlab, "realsqrt($0)")],
                stand_in: None,
            },
        },
        Record {
            names: &["cbrt"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Synonym(|a| a[0].pow(Expr::number((1, 3)))),
            domain: Domain::Everywhere,
            seams: |a| vec![Seam::Corner(a[0].clone())],
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].cbrt_ref(), round)),
            help: "cbrt(x)\n\
                   The real cube root, of a negative number too.\n\
                   > cbrt(-8)\n\
                   -2",
            spelling: Spelling {
                latex: r"\sqrt[3]{$0}",
                c: "cbrt($0)",
                rust: "f64::cbrt($0)",
                python: "",
                sympy: "",
                mathematica: "CubeRoot[$0]",
                excel: "",
                javascript: "Math.cbrt($0)",
                matlab: "nthroot($0, 3)",
                fortran: "",
                also: &[(Dialect::Python, "cbrt($0)")],
                stand_in: None,
            },
        },
        Record {
            names: &["root"],
            naming: Naming::Reserved,
            arity: 2..=2,
            definition: Definition::Synonym(|a| a[0].pow(a[1].pow(-1))),
            domain: Domain::Where(|a| a[0].pow(a[1].pow(-1)).domain(), Fault::NegativeBase),
            seams: |a| vec![Seam::Jump(a[0].clone())],
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Composed(real_root),
            help: "root(x, n)\n\
                   The real n-th root, x^(1/n). For an even n, x must not be negative.\n\
                   > root(-32, 5)\n\
                   -2",
            spelling: Spelling {
                latex: r"\sqrt[$1]{$0}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "",
                fortran: "",
                also: &[
                    (Dialect::Sympy, "real_root($0, $1)"),
                    (Dialect::Matlab, "nthroot($0, $1)"),
                    (Dialect::Mathematica, "Surd[$0, $1]"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["pow"],
            naming: Naming::Yielding,
            arity: 2..=2,
            definition: Definition::Synonym(|a| a[0].pow(&a[1])),
            domain: Domain::Where(|a| a[0].pow(&a[1]).requirement(), Fault::NegativeBase),
            seams: |a| vec![Seam::Jump(a[0].clone())],
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].pow(a[1]), round)),
            help: "pow(x, y)\n\
                   The power x^y.\n\
                   > pow(2, 10)\n\
                   1024",
            spelling: Spelling {
                latex: "{$0}^{$1}",
                c: "pow($0, $1)",
                rust: "f64::powf($0, $1)",
                python: "math.pow($0, $1)",
                sympy: "#0**#1",
                mathematica: "#0^#1",
                excel: "POWER($0, $1)",
                javascript: "Math.pow($0, $1)",
                matlab: "#0^#1",
                fortran: "#0**#1",
                also: &[
                    (Dialect::Python, "power($0, $1)"),
                    (Dialect::Python, "float_power($0, $1)"),
                    (Dialect::Sympy, "Pow($0, $1)"),
                    (Dialect::Sympy, "pow($0, $1)"),
                    (Dialect::Rust, "powi($0, $1)"),
                    (Dialect::Rust, "pow($0, $1)"),
                    (Dialect::Matlab, "power($0, $1)"),
                    (Dialect::Matlab, "realpow($0, $1)"),
                    (Dialect::Mathematica, "Power[$0, $1]"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["exp"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Synonym(|a| a[0].exp()),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: above(int(0)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(REALS, above(int(0)))],
                points: &[(int(0), int(1))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::support((0, 1), 1, 1)),
            }),
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].exp_ref(), round)),
            help: "exp(x)\n\
                   The exponential function, e^x.\n\
                   > N(exp(1), 10)\n\
                   2.718281828",
            spelling: Spelling {
                latex: "e^{$0}",
                c: "exp($0)",
                rust: "f64::exp($0)",
                python: "math.exp($0)",
                sympy: "exp($0)",
                mathematica: "Exp[$0]",
                excel: "EXP($0)",
                javascript: "Math.exp($0)",
                matlab: "exp($0)",
                fortran: "exp($0)",
                also: &[],
                stand_in: None,
            },
        },
        Record {
            names: &["exp2"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| Expr::number(2).pow(&a[0])),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: above(int(0)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(REALS, above(int(0)))],
                points: &[(int(0), int(1))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] * named("exp2").of(&a[0]) * Expr::number(2).ln()),
            enclosure: Method::Pieces(f64::exp2),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].exp2_ref(), round)),
            help: "exp2(x)\n\
                   The power 2^x.\n\
                   > exp2(-3)\n\
                   1/8",
            spelling: Spelling {
                latex: r"\exp_{2}",
                c: "exp2($0)",
                rust: "f64::exp2($0)",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "",
                fortran: "",
                also: &[(Dialect::Python, "exp2($0)"), (Dialect::Matlab, "pow2($0)")],
                stand_in: None,
            },
        },
        Record {
            names: &["expm1"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].exp() - 1),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: above(int(-1)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(REALS, above(int(-1)))],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::support((0, 0), 1, 1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] * a[0].exp()),
            enclosure: Method::Pieces(f64::exp_m1),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].exp_m1_ref(), round)),
            help: "expm1(x)\n\
                   exp(x) - 1.\n\
                   > N(expm1(1e-40), 5)\n\
                   1.0000e-40",
            spelling: Spelling {
                latex: r"\operatorname{expm1}",
                c: "expm1($0)",
                rust: "f64::exp_m1($0)",
                python: "math.expm1($0)",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "Math.expm1($0)",
                matlab: "expm1($0)",
                fortran: "",
                also: &[],
                stand_in: Some(|a| (&a[0] / 2).exp() * Function::SINH.of(&(&a[0] / 2)) * 2),
            },
        },
    ],
};

/// A degree that is no integer is odd over a power of two, so a negative number has a positive root.
fn real_root(out: &mut Float, a: &[&Float], round: Round) -> Ordering {
    let (x, degree) = (a[0], a[1]);
    if let Some(small) = degree
        .to_i32_saturating()
        .filter(|n| degree == n && *n != 0)
    {
        return out.assign_round(x.root_i_ref(small), round);
    }
    let size = inner(out, (&*x.as_abs()).pow(&inner(out, degree.recip_ref())));
    match (degree.clone() >> 1u32).is_integer() {
        _ if !degree.is_integer() => out.assign_round(size, round),
        true if *x < 0 => out.assign_round(Special::Nan, round),
        true => out.assign_round(size, round),
        false => out.assign_round(size.copysign(x), round),
    }
}
