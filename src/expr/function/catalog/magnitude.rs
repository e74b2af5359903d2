//! Lengths and signs.

use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "magnitude",
    records: &[
        Record {
            names: &["hypot"],
            naming: Naming::Reserved,
            arity: 2..=usize::MAX,
            definition: Definition::Compound(|a| {
                Expr::sum(a.iter().map(|side| side.pow(2))).sqrt()
            }),
            domain: Domain::Everywhere,
            seams: |_| vec![Seam::Apex],
            values: Values::Real,
            range: at_least(int(0)),
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].hypot_ref(a[1]), round)
            }),
            help: "hypot(x, y, ...)\n\
                   The square root of the sum of the squares.\n\
                   > hypot(3, 4)\n\
                   5",
            spelling: Spelling {
                latex: r"\operatorname{hypot}",
                c: "hypot($0, $1)",
                rust: "f64::hypot($0, $1)",
                python: "math.hypot($0, $1)",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "Math.hypot($0, $1)",
                matlab: "hypot($0, $1)",
                fortran: "hypot($0, $1)",
                also: &[],
                stand_in: None,
            },
        },
        Record {
            names: &["abs", "fabs"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Everywhere,
            seams: |a| vec![Seam::Corner(a[0].clone())],
            values: Values::Real,
            range: at_least(int(0)),
            curve: Some(Curve {
                parity: Parity::Even,
                period: None,
                pieces: &[
                    falling(at_most(int(0)), at_least(int(0))),
                    rising(at_least(int(0)), at_least(int(0))),
                ],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] * a[0].sign()),
            enclosure: Method::Operation(Operation::Abs),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].abs_ref(), round)),
            help: "abs(x)\n\
                   The absolute value.\n\
                   > abs(3 - pi)\n\
                   pi - 3",
            spelling: Spelling {
                latex: r"\left|$0\right|",
                c: "fabs($0)",
                rust: "f64::abs($0)",
                python: "abs($0)",
                sympy: "Abs($0)",
                mathematica: "Abs[$0]",
                excel: "ABS($0)",
                javascript: "Math.abs($0)",
                matlab: "abs($0)",
                fortran: "abs($0)",
                also: &[
                    (Dialect::Python, "fabs($0)"),
                    (Dialect::Python, "absolute($0)"),
                    (Dialect::Sympy, "abs($0)"),
                    (Dialect::C, "abs($0)"),
                    (Dialect::C, "labs($0)"),
                    (Dialect::Rust, "fabs($0)"),
                    (Dialect::Fortran, "iabs($0)"),
                    (Dialect::Mathematica, "RealAbs[$0]"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["sign", "sgn", "signum"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Everywhere,
            seams: |a| vec![Seam::Jump(a[0].clone())],
            values: Values::Integer,
            range: closed(int(-1), int(1)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[steps(REALS, closed(int(-1), int(1)))],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: FLAT,
            enclosure: Method::Operation(Operation::Sign),
            routine: Routine::Rounded(|out, a, round| match a[0].is_zero() {
                true => out.assign_round(a[0], round),
                false => out.assign_round(a[0].signum_ref(), round),
            }),
            help: "sign(x)\n\
                   -1, 0 or 1. Also spelled sgn.\n\
                   > sign(3 - pi)\n\
                   -1",
            spelling: Spelling {
                latex: r"\operatorname{sign}",
                c: "",
                rust: "",
                python: "",
                sympy: "sign($0)",
                mathematica: "Sign[$0]",
                excel: "SIGN($0)",
                javascript: "Math.sign($0)",
                matlab: "sign($0)",
                fortran: "",
                also: &[
                    (Dialect::Python, "sign($0)"),
                    (Dialect::Mathematica, "RealSign[$0]"),
                ],
                stand_in: Some(|a| {
                    Expr::piecewise([
                        (1.into(), Relation::Greater.zero(&a[0])),
                        ((-1).into(), Relation::Less.zero(&a[0])),
                        (0.into(), Condition::always()),
                    ])
                }),
            },
        },
        Record {
            names: &["copysign"],
            naming: Naming::Yielding,
            arity: 2..=2,
            definition: Definition::Shorthand(|a| a[0].abs() * side(&a[1])),
            domain: Domain::Everywhere,
            seams: |a| vec![Seam::Jump(a[1].clone()), Seam::Corner(a[0].clone())],
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::Chain(|a, d| {
                &d[0] * a[0].sign() * named("copysign").of_pair(&1.into(), &a[1])
            }),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].copysign_ref(a[1]), round)
            }),
            help: "copysign(x, s)\n\
                   The magnitude of x with the sign of s. Zero counts as positive.\n\
                   > copysign(pi, -2)\n\
                   -pi",
            spelling: Spelling {
                latex: r"\operatorname{copysign}",
                c: "copysign($0, %1)",
                rust: "f64::copysign($0, %1)",
                python: "math.copysign($0, %1)",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "",
                fortran: "sign($0, %1)",
                also: &[(Dialect::Fortran, "isign($0, $1)")],
                stand_in: None,
            },
        },
    ],
};

/// −1 for a negative number, and otherwise 1. The zero term keeps the value's domain.
pub(super) fn side(value: &Expr) -> Expr {
    let branches = [
        ((-1).into(), Relation::Less.zero(value)),
        (1.into(), Condition::always()),
    ];
    Expr::piecewise(branches) + value.scaled(rug::Rational::ZERO)
}
