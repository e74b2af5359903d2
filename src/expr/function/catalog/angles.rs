//! The angle of a point, in each range and unit.

use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "angles",
    records: &[
        Record {
            names: &["atan2", "arctan2"],
            naming: Naming::Reserved,
            arity: 2..=2,
            definition: Definition::Primitive,
            domain: Domain::OffOrigin,
            seams: cut,
            values: Values::Angle(point),
            range: open_closed(pi(-1, 1), pi(1, 1)),
            curve: None,
            slope: Slope::Chain(|a, d| {
                (&a[1] * &d[0] - &a[0] * &d[1]) / (a[1].pow(2) + a[0].pow(2))
            }),
            enclosure: Method::Operation(Operation::Atan2),
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].atan2_ref(a[1]), round)
            }),
            help: "atan2(y, x)\n\
                   The angle of the point (x, y), in (-pi, pi]. Note that y comes first.\n\
                   It is undefined at the origin only. Also spelled arctan2.\n\
                   > atan2(0, -1)\n\
                   pi\n\
                   > atan2(-sqrt(3), 1)\n\
                   -pi/3\n\
                   > atan2(0, 0)\n\
                   undefined",
            spelling: Spelling {
                latex: r"\operatorname{atan2}",
                c: "atan2(%0, $1)",
                rust: "f64::atan2(%0, $1)",
                python: "math.atan2(%0, $1)",
                sympy: "atan2($0, $1)",
                mathematica: "ArcTan[$1, $0]",
                excel: "ATAN2($1, $0)",
                javascript: "Math.atan2(%0, $1)",
                matlab: "atan2(%0, $1)",
                fortran: "atan2(%0, $1)",
                also: &[
                    (Dialect::Python, "arctan2($0, $1)"),
                    (Dialect::Fortran, "atan($0, $1)"),
                ],
                stand_in: None,
            },
        },
        Record {
            names: &["atan2pi", "arctan2pi"],
            naming: Naming::Reserved,
            arity: 2..=2,
            definition: Definition::Compound(|a| a[0].atan2(&a[1]) / Expr::pi()),
            domain: Domain::OffOrigin,
            seams: cut,
            values: Values::Real,
            range: open_closed(int(-1), int(1)),
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].atan2_pi_ref(a[1]), round)
            }),
            help: "atan2pi(y, x)\n\
                   The angle of the point (x, y) in half turns, in (-1, 1].\n\
                   > atan2pi(-1, 0)\n\
                   -1/2",
            spelling: Spelling {
                latex: r"\operatorname{atan2pi}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "",
                fortran: "",
                also: &[(Dialect::Fortran, "atan2pi($0, $1)")],
                stand_in: None,
            },
        },
        Record {
            names: &["atan2d", "arctan2d"],
            naming: Naming::Reserved,
            arity: 2..=2,
            definition: Definition::Compound(|a| a[0].atan2(&a[1]) * 180 / Expr::pi()),
            domain: Domain::OffOrigin,
            seams: cut,
            values: Values::Real,
            range: open_closed(int(-180), int(180)),
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                out.assign_round(a[0].atan2_u_ref(a[1], 360), round)
            }),
            help: "atan2d(y, x)\n\
                   The angle of the point (x, y) in degrees, in (-180, 180].\n\
                   To give an angle in degrees, write 30° or 30*pi/180.\n\
                   > atan2d(1, -1)\n\
                   135\n\
                   > sin(30°)\n\
                   1/2",
            spelling: Spelling {
                latex: r"\operatorname{atan2d}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "atan2d(%0, $1)",
                fortran: "",
                also: &[(Dialect::Fortran, "atan2d($0, $1)")],
                stand_in: None,
            },
        },
        Record {
            names: &["atan2_positive"],
            naming: Naming::Reserved,
            arity: 2..=2,
            // Mirroring the point in the y axis moves the cut to the positive axis.
            definition: Definition::Compound(|a| Expr::pi() - a[0].atan2(-&a[1])),
            domain: Domain::OffOrigin,
            seams: |a| {
                vec![Seam::Cut {
                    y: a[0].clone(),
                    x: -&a[1],
                }]
            },
            values: Values::Angle(point),
            range: closed_open(int(0), pi(2, 1)),
            curve: None,
            slope: Slope::OfDefinition,
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(positive_angle),
            help: "atan2_positive(y, x)\n\
                   The angle of the point (x, y), in [0, 2*pi).\n\
                   > atan2_positive(-1, 1)\n\
                   7*pi/4",
            spelling: Spelling {
                latex: r"\operatorname{atan2\_positive}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: "",
                fortran: "",
                also: &[],
                stand_in: Some(|a| {
                    let angle = a[0].atan2(&a[1]);
                    let wrapped = (&angle + 2 * Expr::pi(), Relation::Less.zero(&a[0]));
                    Expr::piecewise([wrapped, (angle, Condition::always())])
                }),
            },
        },
    ],
};

fn cut(point: &[Expr]) -> Vec<Seam> {
    let (y, x) = (point[0].clone(), point[1].clone());
    vec![Seam::Cut { y, x }]
}

fn point(arguments: &[Expr]) -> (Expr, Expr) {
    (arguments[1].clone(), arguments[0].clone())
}

/// Below the axis the angle is a turn more than `atan2`. That is no float, so its bounds end up
/// rounding alike.
fn positive_angle(out: &mut Float, a: &[&Float], round: Round) -> Ordering {
    let on_positive_axis = a[0].is_zero() && a[1].is_sign_positive();
    if a[0].is_sign_positive() || on_positive_axis || a[0].is_nan() || a[1].is_nan() {
        return out.assign_round(a[0].atan2_ref(a[1]), round);
    }
    let mut precision = out.prec();
    loop {
        precision = 2 * precision + 32;
        let [lo, hi] = [Round::Down, Round::Up].map(|side| {
            let (pi, _) = Float::with_val_round(precision, Constant::Pi, side);
            let (angle, _) = Float::with_val_round(precision, a[0].atan2_ref(a[1]), side);
            let (bound, _) = Float::with_val_round(precision, &(pi << 1u32) + &angle, side);
            Float::with_val_round(out.prec(), bound, round)
        });
        if lo == hi && lo.1.is_ne() {
            *out = lo.0;
            return lo.1;
        }
    }
}
