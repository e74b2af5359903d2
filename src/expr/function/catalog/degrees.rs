//! Angles in degrees.

use super::inverses::leg;
use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "degrees",
    records: &[
        Record {
            names: &["degrees"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| degrees(&a[0])),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, REALS)],
                points: &[(int(0), int(0)), (pi(1, 1), int(180))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Composed(|out, a, round| {
                let scaled = inner(out, a[0] * 180u8);
                out.assign_round(&scaled / &inner(out, Constant::Pi), round)
            }),
            help: "degrees(t)\n\
                   An angle in radians as one in degrees, t*180/pi. To give an angle in degrees,\n\
                   write 30° or radians(30).\n\
                   > degrees(atan2(1, -1))\n\
                   135",
            spelling: Spelling {
                latex: r"\operatorname{degrees}",
                c: "",
                rust: "f64::to_degrees($0)",
                python: "math.degrees($0)",
                sympy: "",
                mathematica: "",
                excel: "DEGREES($0)",
                javascript: "",
                matlab: "rad2deg($0)",
                fortran: "",
                also: &[
                    (Dialect::Python, "rad2deg($0)"),
                    (Dialect::Sympy, "deg($0)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["radians"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| radians(&a[0])),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, REALS)],
                points: &[(int(0), int(0)), (int(180), pi(1, 1))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Composed(|out, a, round| {
                let scaled = inner(out, Constant::Pi) * a[0];
                out.assign_round(&scaled / 180u8, round)
            }),
            help: "radians(t)\n\
                   An angle in degrees as one in radians, t*pi/180.\n\
                   > radians(135)\n\
                   3*pi/4",
            spelling: Spelling {
                latex: r"\operatorname{radians}",
                c: "",
                rust: "f64::to_radians($0)",
                python: "math.radians($0)",
                sympy: "",
                mathematica: "",
                excel: "RADIANS($0)",
                javascript: "",
                matlab: "deg2rad($0)",
                fortran: "",
                also: &[
                    (Dialect::Python, "deg2rad($0)"),
                    (Dialect::Sympy, "rad($0)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["sind"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| radians(&a[0]).sin()),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: closed(int(-1), int(1)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: Some(int(360)),
                pieces: &[
                    rising(closed(int(-90), int(90)), closed(int(-1), int(1))),
                    falling(closed(int(90), int(270)), closed(int(-1), int(1))),
                ],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| radians(&(&d[0] * named("cosd").of(&a[0])))),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].sin_u_ref(360), round)),
            help: "sind(t)\n\
                   The sine of an angle in degrees.\n\
                   > sind(30)\n\
                   1/2",
            spelling: Spelling {
                latex: r"\operatorname{sind}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "sind($0)",
                fortran: "",
                also: &[(Dialect::Fortran, "sind($0)")],
                stand_in: Some(|a| reduced(&a[0], 360, 180).sin()),
            },
        },
        Record {
            names: &["cosd"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| radians(&a[0]).cos()),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: closed(int(-1), int(1)),
            curve: Some(Curve {
                parity: Parity::Even,
                period: Some(int(360)),
                pieces: &[
                    rising(closed(int(-180), int(0)), closed(int(-1), int(1))),
                    falling(closed(int(0), int(180)), closed(int(-1), int(1))),
                ],
                points: &[(int(0), int(1))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| radians(&(-&d[0] * named("sind").of(&a[0])))),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].cos_u_ref(360), round)),
            help: "cosd(t)\n\
                   The cosine of an angle in degrees.\n\
                   > cosd(150)\n\
                   -sqrt(3)/2",
            spelling: Spelling {
                latex: r"\operatorname{cosd}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "cosd($0)",
                fortran: "",
                also: &[(Dialect::Fortran, "cosd($0)")],
                stand_in: Some(|a| folded_cosine(&a[0], 180)),
            },
        },
        Record {
            names: &["tand"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| radians(&a[0]).tan()),
            domain: Domain::Where(
                |a| Relation::NotEqual.zero(&named("cosd").of(&a[0])),
                Fault::Pole,
            ),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: Some(int(180)),
                pieces: &[rising(open(int(-90), int(90)), REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| radians(&(&d[0] / named("cosd").of(&a[0]).pow(2)))),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].tan_u_ref(360), round)),
            help: "tand(t)\n\
                   The tangent of an angle in degrees; undefined at odd multiples of 90.\n\
                   > tand(45)\n\
                   1",
            spelling: Spelling {
                latex: r"\operatorname{tand}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "tand($0)",
                fortran: "",
                also: &[(Dialect::Fortran, "tand($0)")],
                stand_in: Some(|a| reduced(&a[0], 180, 180).tan()),
            },
        },
        Record {
            names: &["asind"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| degrees(&a[0].asin())),
            domain: Domain::Within(closed(int(-1), int(1)), Fault::OutsideUnitInterval),
            seams: smooth,
            values: Values::Real,
            range: closed(int(-90), int(90)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(closed(int(-1), int(1)), closed(int(-90), int(90)))],
                points: &[
                    (int(-1), int(-90)),
                    (ratio(-1, 2), int(-30)),
                    (int(0), int(0)),
                    (ratio(1, 2), int(30)),
                    (int(1), int(90)),
                ],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| degrees(&(&d[0] / leg(&a[0])))),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].asin_u_ref(360), round)
            }),
            help: "asind(x)\n\
                   The arcsine in degrees, in [-90, 90], for -1 <= x <= 1.\n\
                   > asind(1/2)\n\
                   30",
            spelling: Spelling {
                latex: r"\operatorname{asind}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "asind($0)",
                fortran: "",
                also: &[(Dialect::Fortran, "asind($0)")],
                stand_in: None,
            },
        },
        Record {
            names: &["acosd"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| degrees(&a[0].acos())),
            domain: Domain::Within(closed(int(-1), int(1)), Fault::OutsideUnitInterval),
            seams: smooth,
            values: Values::Real,
            range: closed(int(0), int(180)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[falling(closed(int(-1), int(1)), closed(int(0), int(180)))],
                points: &[
                    (int(-1), int(180)),
                    (ratio(-1, 2), int(120)),
                    (int(0), int(90)),
                    (ratio(1, 2), int(60)),
                    (int(1), int(0)),
                ],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| degrees(&(-&d[0] / leg(&a[0])))),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].acos_u_ref(360), round)
            }),
            help: "acosd(x)\n\
                   The arccosine in degrees, in [0, 180], for -1 <= x <= 1.\n\
                   > acosd(-1/2)\n\
                   120",
            spelling: Spelling {
                latex: r"\operatorname{acosd}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "acosd($0)",
                fortran: "",
                also: &[(Dialect::Fortran, "acosd($0)")],
                stand_in: None,
            },
        },
        Record {
            names: &["atand"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| degrees(&a[0].atan())),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: open(int(-90), int(90)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, open(int(-90), int(90)))],
                points: &[(int(-1), int(-45)), (int(0), int(0)), (int(1), int(45))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| degrees(&(&d[0] / (a[0].pow(2) + 1)))),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].atan_u_ref(360), round)
            }),
            help: "atand(x)\n\
                   The arctangent in degrees, in (-90, 90).\n\
                   > atand(sqrt(3))\n\
                   60",
            spelling: Spelling {
                latex: r"\operatorname{atand}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "atand($0)",
                fortran: "",
                also: &[(Dialect::Fortran, "atand($0)")],
                stand_in: None,
            },
        },
    ],
};

fn degrees(radians: &Expr) -> Expr {
    radians * 180 / Expr::pi()
}

fn radians(degrees: &Expr) -> Expr {
    degrees * Expr::pi() / 180
}

/// An angle in radians, from one in a unit with `half_turn` to π. In floats the remainder by a
/// period is exact, so a large angle loses nothing.
pub(super) fn reduced(angle: &Expr, period: i32, half_turn: i32) -> Expr {
    named("fmod").of_pair(angle, &period.into()) * Expr::pi() / half_turn
}

/// The cosine as a sine whose argument is exactly zero at a right angle, in floats too.
pub(super) fn folded_cosine(angle: &Expr, half_turn: i32) -> Expr {
    let rest = named("fmod").of_pair(&angle.abs(), &(2 * half_turn).into());
    let from_zero = (rest - half_turn).abs() - Expr::number((half_turn, 2));
    (from_zero * Expr::pi() / half_turn).sin()
}
