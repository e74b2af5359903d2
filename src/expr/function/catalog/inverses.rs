//! The inverse circular functions, in radians.

use super::magnitude::side;
use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "inverses",
    records: &[
        Record {
            names: &["atan", "arctan"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Angle(|a| (1.into(), a[0].clone())),
            range: open(pi(-1, 2), pi(1, 2)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, open(pi(-1, 2), pi(1, 2)))],
                points: &[(int(-1), pi(-1, 4)), (int(0), int(0)), (int(1), pi(1, 4))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::diagonal(-1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] / (a[0].pow(2) + 1)),
            enclosure: Method::Of(|a| a[0].atan2(1)),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].atan_ref(), round)),
            help: "atan(x)\n\
                   The arctangent, in (-pi/2, pi/2). Also spelled arctan.\n\
                   > atan(1)\n\
                   pi/4",
            spelling: Spelling {
                latex: r"\arctan",
                c: "atan($0)",
                rust: "f64::atan($0)",
                python: "math.atan($0)",
                sympy: "atan($0)",
                mathematica: "ArcTan[$0]",
                excel: "ATAN($0)",
                javascript: "Math.atan($0)",
                matlab: "atan($0)",
                fortran: "atan($0)",
                also: &[(Dialect::Python, "arctan($0)")],
                stand_in: None,
            },
        },
        Record {
            names: &["asin", "arcsin"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Within(closed(int(-1), int(1)), Fault::OutsideUnitInterval),
            seams: smooth,
            values: Values::Angle(|a| (leg(&a[0]), a[0].clone())),
            range: closed(pi(-1, 2), pi(1, 2)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(closed(int(-1), int(1)), closed(pi(-1, 2), pi(1, 2)))],
                points: &[
                    (int(-1), pi(-1, 2)),
                    (ratio(-1, 2), pi(-1, 6)),
                    (int(0), int(0)),
                    (ratio(1, 2), pi(1, 6)),
                    (int(1), pi(1, 2)),
                ],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::diagonal(1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] / leg(&a[0])),
            enclosure: Method::Of(|a| a[0].atan2(factored_leg(&a[0]))),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].asin_ref(), round)),
            help: "asin(x)\n\
                   The arcsine, in [-pi/2, pi/2], for -1 <= x <= 1. Also spelled arcsin.\n\
                   > asin(1/2)\n\
                   pi/6",
            spelling: Spelling {
                latex: r"\arcsin",
                c: "asin($0)",
                rust: "f64::asin($0)",
                python: "math.asin($0)",
                sympy: "asin($0)",
                mathematica: "ArcSin[$0]",
                excel: "ASIN($0)",
                javascript: "Math.asin($0)",
                matlab: "asin($0)",
                fortran: "asin($0)",
                also: &[(Dialect::Python, "arcsin($0)")],
                stand_in: None,
            },
        },
        Record {
            names: &["acos", "arccos"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Within(closed(int(-1), int(1)), Fault::OutsideUnitInterval),
            seams: smooth,
            values: Values::Angle(|a| (a[0].clone(), leg(&a[0]))),
            range: closed(int(0), pi(1, 1)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[falling(closed(int(-1), int(1)), closed(int(0), pi(1, 1)))],
                points: &[
                    (int(-1), pi(1, 1)),
                    (ratio(-1, 2), pi(2, 3)),
                    (int(0), pi(1, 2)),
                    (ratio(1, 2), pi(1, 3)),
                    (int(1), int(0)),
                ],
                at_rationals: AtRationals::TranscendentalExcept(1),
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| -&d[0] / leg(&a[0])),
            enclosure: Method::Of(|a| factored_leg(&a[0]).atan2(&a[0])),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].acos_ref(), round)),
            help: "acos(x)\n\
                   The arccosine, in [0, pi], for -1 <= x <= 1. Also spelled arccos.\n\
                   > acos(-1/2)\n\
                   2*pi/3",
            spelling: Spelling {
                latex: r"\arccos",
                c: "acos($0)",
                rust: "f64::acos($0)",
                python: "math.acos($0)",
                sympy: "acos($0)",
                mathematica: "ArcCos[$0]",
                excel: "ACOS($0)",
                javascript: "Math.acos($0)",
                matlab: "acos($0)",
                fortran: "acos($0)",
                also: &[(Dialect::Python, "arccos($0)")],
                stand_in: None,
            },
        },
        Record {
            names: &["asec", "arcsec"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].pow(-1).acos()),
            domain: Domain::Where(outside_unit_interval, Fault::OutsideDomain),
            seams: smooth,
            values: Values::Real,
            range: closed(int(0), pi(1, 1)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[
                    rising(at_most(int(-1)), open_closed(pi(1, 2), pi(1, 1))),
                    rising(at_least(int(1)), closed_open(int(0), pi(1, 2))),
                ],
                points: &[
                    (int(-2), pi(2, 3)),
                    (int(-1), pi(1, 1)),
                    (int(1), int(0)),
                    (int(2), pi(1, 3)),
                ],
                at_rationals: AtRationals::TranscendentalExcept(1),
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] / (a[0].abs() * (a[0].pow(2) - 1).sqrt())),
            enclosure: Method::OfDefinition,
            routine: Routine::Composed(|out, a, round| {
                out.assign_round(inner(out, a[0].recip_ref()).acos_ref(), round)
            }),
            help: "asec(x)\n\
                   The arcsecant, acos(1/x), for abs(x) >= 1. Also spelled arcsec.\n\
                   > asec(-2)\n\
                   2*pi/3",
            spelling: Spelling {
                latex: r"\operatorname{arcsec}",
                c: "",
                rust: "",
                python: "",
                sympy: "asec($0)",
                mathematica: "ArcSec[$0]",
                excel: "",
                javascript: "",
                matlab: "asec($0)",
                fortran: "",
                also: &[],
                stand_in: None,
            },
        },
        Record {
            names: &["acsc", "arccsc"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].pow(-1).asin()),
            domain: Domain::Where(outside_unit_interval, Fault::OutsideDomain),
            seams: smooth,
            values: Values::Real,
            range: closed(pi(-1, 2), pi(1, 2)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[
                    falling(at_most(int(-1)), closed_open(pi(-1, 2), int(0))),
                    falling(at_least(int(1)), open_closed(int(0), pi(1, 2))),
                ],
                points: &[
                    (int(-2), pi(-1, 6)),
                    (int(-1), pi(-1, 2)),
                    (int(1), pi(1, 2)),
                    (int(2), pi(1, 6)),
                ],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| -&d[0] / (a[0].abs() * (a[0].pow(2) - 1).sqrt())),
            enclosure: Method::OfDefinition,
            routine: Routine::Composed(|out, a, round| {
                out.assign_round(inner(out, a[0].recip_ref()).asin_ref(), round)
            }),
            help: "acsc(x)\n\
                   The arccosecant, asin(1/x), for abs(x) >= 1. Also spelled arccsc.\n\
                   > acsc(2)\n\
                   pi/6",
            spelling: Spelling {
                latex: r"\operatorname{arccsc}",
                c: "",
                rust: "",
                python: "",
                sympy: "acsc($0)",
                mathematica: "ArcCsc[$0]",
                excel: "",
                javascript: "",
                matlab: "acsc($0)",
                fortran: "",
                also: &[],
                stand_in: None,
            },
        },
        Record {
            names: &["acot", "arccot"],
            naming: Naming::Yielding,
            arity: 1..=1,
            // The point (x, 1), turned into the right half plane.
            definition: Definition::Shorthand(|a| side(&a[0]).atan2(side(&a[0]) * &a[0])),
            domain: Domain::Everywhere,
            seams: |a| vec![Seam::Jump(a[0].clone())],
            values: Values::Real,
            range: open_closed(pi(-1, 2), pi(1, 2)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[
                    falling(below(int(0)), open(pi(-1, 2), int(0))),
                    falling(at_least(int(0)), open_closed(int(0), pi(1, 2))),
                ],
                points: &[(int(-1), pi(-1, 4)), (int(0), pi(1, 2)), (int(1), pi(1, 4))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| -&d[0] / (a[0].pow(2) + 1)),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| {
                let side = Float::with_val(1, a[0].signum_ref());
                out.assign_round(side.atan2_ref(&a[0].as_abs()), round)
            }),
            help: "acot(x)\n\
                   The arccotangent, atan(1/x), and pi/2 at 0: in (-pi/2, pi/2]. Also spelled\n\
                   arccot. For the one in (0, pi), write atan2(1, x).\n\
                   > acot(-1)\n\
                   -pi/4",
            spelling: Spelling {
                latex: r"\operatorname{arccot}",
                c: "",
                rust: "",
                python: "",
                sympy: "acot($0)",
                mathematica: "ArcCot[$0]",
                excel: "",
                javascript: "",
                matlab: "acot($0)",
                fortran: "",
                also: &[],
                stand_in: Some(|a| {
                    Expr::piecewise([
                        (Expr::pi() / 2, Relation::Equal.zero(&a[0])),
                        (a[0].pow(-1).atan(), Condition::always()),
                    ])
                }),
            },
        },
    ],
};

/// The other leg of a right triangle with hypotenuse 1.
pub(super) fn leg(side: &Expr) -> Expr {
    (1 - side.pow(2)).sqrt()
}

/// The same, in a form that does not cancel near ±1.
fn factored_leg(side: &Expr) -> Expr {
    ((1 - side) * (1 + side)).sqrt()
}

fn outside_unit_interval(a: &[Expr]) -> Condition {
    Condition::any([at_most(int(-1)), at_least(int(1))].map(|span| span.holds(&a[0])))
}
