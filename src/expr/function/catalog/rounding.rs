//! Rounding to integers, and the remainders that go with each way of it.

use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "rounding",
    records: &[
        Record {
            names: &["floor"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Everywhere,
            seams: |a| vec![steps_at(a[0].clone())],
            values: Values::Integer,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[steps(REALS, REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: FLAT,
            enclosure: Method::Operation(Operation::Floor),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].floor_ref(), round)),
            help: "floor(x)\n\
                   The greatest integer that is not above x.\n\
                   > floor(-pi)\n\
                   -4",
            spelling: Spelling {
                latex: r"\left\lfloor $0\right\rfloor",
                c: "floor($0)",
                rust: "f64::floor($0)",
                python: "math.floor($0)",
                sympy: "floor($0)",
                mathematica: "Floor[$0]",
                excel: "INT($0)",
                javascript: "Math.floor($0)",
                matlab: "floor($0)",
                fortran: "aint($0) - merge(1.0d0, 0.0d0, aint($0) > @0)",
                also: &[
                    (Dialect::Fortran, "floor($0)"),
                    (Dialect::Excel, "FLOOR.MATH($0)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["ceil", "ceiling"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Compound(|a| -(-&a[0]).floor()),
            domain: Domain::Everywhere,
            seams: |a| vec![steps_at(a[0].clone())],
            values: Values::Integer,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[steps(REALS, REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].ceil_ref(), round)),
            help: "ceil(x)\n\
                   The least integer that is not below x.\n\
                   > ceil(pi)\n\
                   4",
            spelling: Spelling {
                latex: r"\left\lceil $0\right\rceil",
                c: "ceil($0)",
                rust: "f64::ceil($0)",
                python: "math.ceil($0)",
                sympy: "ceiling($0)",
                mathematica: "Ceiling[$0]",
                excel: "",
                javascript: "Math.ceil($0)",
                matlab: "ceil($0)",
                fortran: "aint($0) + merge(1.0d0, 0.0d0, aint($0) < @0)",
                also: &[
                    (Dialect::Fortran, "ceiling($0)"),
                    (Dialect::Excel, "CEILING.MATH($0)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["mod"],
            naming: Naming::Reserved,
            arity: 2..=2,
            definition: Definition::Compound(|a| &a[0] - &a[1] * (&a[0] / &a[1]).floor()),
            domain: Domain::NonZeroDivisor,
            seams: |a| vec![steps_at(&a[0] / &a[1])],
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(floored_remainder),
            help: "mod(a, b)\n\
                   The remainder a - b*floor(a/b), which has the sign of b.\n\
                   > mod(-90, 360)\n\
                   270",
            spelling: Spelling {
                latex: r"\operatorname{mod}",
                c: "fmod($0, $1) + (fmod($0, $1)*copysign(1.0, $1) < 0.0 ? @1 : 0.0)",
                rust: "f64::signum($1)*f64::rem_euclid(f64::signum($1)*#0, $1)",
                python: "#0 % #1",
                sympy: "Mod($0, $1)",
                mathematica: "Mod[$0, $1]",
                excel: "MOD($0, $1)",
                javascript: "#0 % #1 + (#0 % #1*Math.sign($1) < 0.0 ? @1 : 0.0)",
                matlab: "mod($0, $1)",
                fortran: "modulo($0, $1)",
                also: &[
                    (Dialect::Python, "mod($0, $1)"),
                    (Dialect::Python, "np.remainder($0, $1)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["round"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].sign() * plus_half(&a[0].abs()).floor()),
            domain: Domain::Everywhere,
            seams: |a| vec![steps_at(plus_half(&a[0]))],
            values: Values::Integer,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[steps(REALS, REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: FLAT,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].round_ref(), round)),
            help: "round(x)\n\
                   The nearest integer. Halves go away from zero, as in C.\n\
                   > round(-5/2)\n\
                   -3",
            spelling: Spelling {
                latex: r"\operatorname{round}",
                c: "round($0)",
                rust: "f64::round($0)",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "ROUND($0, 0)",
                javascript: "",
                matlab: "round($0)",
                fortran: "anint($0)",
                also: &[
                    (Dialect::C, "lround($0)"),
                    (Dialect::Fortran, "nint($0)"),
                    (Dialect::Fortran, "idnint($0)"),
                    (Dialect::Fortran, "dnint($0)"),
                ],
                stand_in: Some(|a| Function::TRUNC.of(&(&a[0] * 2)) - Function::TRUNC.of(&a[0])),
            },
        },
        Record {
            names: &["trunc"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].sign() * a[0].abs().floor()),
            domain: Domain::Everywhere,
            seams: |a| vec![steps_off_zero(a[0].clone(), &a[0])],
            values: Values::Integer,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[steps(REALS, REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: FLAT,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].trunc_ref(), round)),
            help: "trunc(x)\n\
                   The integer part: x rounded toward zero.\n\
                   > trunc(-pi)\n\
                   -3",
            spelling: Spelling {
                latex: r"\operatorname{trunc}",
                c: "trunc($0)",
                rust: "f64::trunc($0)",
                python: "math.trunc($0)",
                sympy: "",
                mathematica: "IntegerPart[$0]",
                excel: "TRUNC($0)",
                javascript: "Math.trunc($0)",
                matlab: "fix($0)",
                fortran: "aint($0)",
                also: &[
                    (Dialect::Python, "int($0)"),
                    (Dialect::Python, "fix($0)"),
                    (Dialect::C, "int($0)"),
                    (Dialect::Fortran, "int($0)"),
                    (Dialect::Fortran, "ifix($0)"),
                    (Dialect::Fortran, "idint($0)"),
                    (Dialect::Fortran, "dint($0)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["fmod"],
            naming: Naming::Yielding,
            arity: 2..=2,
            definition: Definition::Shorthand(|a| {
                &a[0] - &a[1] * Function::TRUNC.of(&(&a[0] / &a[1]))
            }),
            domain: Domain::NonZeroDivisor,
            seams: |a| vec![steps_off_zero(&a[0] / &a[1], &a[0])],
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::Chain(|a, d| &d[0] - &d[1] * Function::TRUNC.of(&(&a[0] / &a[1]))),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0] % a[1], round)),
            help: "fmod(a, b)\n\
                   The remainder a - b*trunc(a/b), which has the sign of a, as in C.\n\
                   > fmod(-90, 360)\n\
                   -90",
            spelling: Spelling {
                latex: r"\operatorname{fmod}",
                c: "fmod($0, $1)",
                rust: "#0 % #1",
                python: "math.fmod($0, $1)",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "#0 % #1",
                matlab: "rem($0, $1)",
                fortran: "mod($0, $1)",
                also: &[(Dialect::Fortran, "amod($0, $1)")],
                stand_in: Some(|a| a[0].sign() * a[0].abs().modulo(a[1].abs())),
            },
        },
        Record {
            names: &["remainder"],
            naming: Naming::Yielding,
            arity: 2..=2,
            definition: Definition::Shorthand(|a| nearest_remainder(&a[0], &a[1])),
            domain: Domain::NonZeroDivisor,
            seams: |a| vec![steps_at(plus_half(&(&a[0] / &a[1])))],
            values: Values::Real,
            range: REALS,
            curve: None,
            slope: Slope::Chain(|a, d| &d[0] - &d[1] * named("round").of(&(&a[0] / &a[1]))),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].remainder_ref(a[1]), round)
            }),
            help: "remainder(a, b)\n\
                   a less the nearest multiple of b, and at a tie the even multiple, as in C.\n\
                   > remainder(7*pi/4, 2*pi)\n\
                   -pi/4",
            spelling: Spelling {
                latex: r"\operatorname{remainder}",
                c: "remainder($0, $1)",
                rust: "",
                python: "math.remainder($0, $1)",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "",
                fortran: "",
                also: &[],
                stand_in: Some(|a| {
                    nearest_remainder(&named("fmod").of_pair(&a[0], &(&a[1] * 2)), &a[1])
                }),
            },
        },
    ],
};

fn steps_at(at: Expr) -> Seam {
    let unless = Condition::never();
    Seam::Steps { at, unless }
}

/// Rounding toward zero is flat on both sides of zero.
fn steps_off_zero(at: Expr, dividend: &Expr) -> Seam {
    let unless = Relation::Equal.zero(dividend);
    Seam::Steps { at, unless }
}

fn plus_half(value: &Expr) -> Expr {
    value + Expr::number((1, 2))
}

/// The nearest integer, and at a tie the even one. Over q in [0, 2) the terms step at q = 3/2,
/// inclusive, and at q = 1/2, exclusive.
fn nearest_even(q: &Expr) -> Expr {
    let (half, quarter) = (q / 2, Expr::number((1, 4)));
    (&half + &quarter).floor() + (half - quarter).ceil()
}

fn nearest_remainder(a: &Expr, b: &Expr) -> Expr {
    a - b * nearest_even(&(a / b))
}

/// `fmod` is exact with the bits of both operands, so only adding the divisor rounds.
fn floored_remainder(out: &mut Float, a: &[&Float], round: Round) -> Ordering {
    let rest = Float::with_val(a[0].prec().max(a[1].prec()), a[0] % a[1]);
    if rest.is_zero() {
        out.assign_round(rest.copysign_ref(a[1]), round)
    } else if rest.is_sign_negative() == a[1].is_sign_negative() {
        out.assign_round(&rest, round)
    } else {
        out.assign_round(&rest + a[1], round)
    }
}
