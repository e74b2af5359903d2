//! Angles in degrees.

use super::prelude::*;
use super::units::*;

struct Degrees;

impl Unit for Degrees {
    const HALF_TURN: i32 = 180;
    const SINE: &str = "sind";
    const COSINE: &str = "cosd";
}

pub(super) const FAMILY: Family = Family {
    heading: "degrees",
    records: &[
        Record {
            names: &["degrees"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| Degrees::from_radians(&a[0])),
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
            definition: Definition::Shorthand(|a| Degrees::to_radians(&a[0])),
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
        sine::<Degrees>(words!(
            "sind",
            matlab: "sind($0)",
            "sind(t)\n\
             The sine of an angle in degrees.\n\
             > sind(30)\n\
             1/2"
        )),
        cosine::<Degrees>(words!(
            "cosd",
            matlab: "cosd($0)",
            "cosd(t)\n\
             The cosine of an angle in degrees.\n\
             > cosd(150)\n\
             -sqrt(3)/2"
        )),
        tangent::<Degrees>(words!(
            "tand",
            matlab: "tand($0)",
            "tand(t)\n\
             The tangent of an angle in degrees; undefined at odd multiples of 90.\n\
             > tand(45)\n\
             1"
        )),
        arcsine::<Degrees>(words!(
            "asind",
            matlab: "asind($0)",
            "asind(x)\n\
             The arcsine in degrees, in [-90, 90], for -1 <= x <= 1.\n\
             > asind(1/2)\n\
             30"
        )),
        arccosine::<Degrees>(words!(
            "acosd",
            matlab: "acosd($0)",
            "acosd(x)\n\
             The arccosine in degrees, in [0, 180], for -1 <= x <= 1.\n\
             > acosd(-1/2)\n\
             120"
        )),
        arctangent::<Degrees>(words!(
            "atand",
            matlab: "atand($0)",
            "atand(x)\n\
             The arctangent in degrees, in (-90, 90).\n\
             > atand(sqrt(3))\n\
             60"
        )),
    ],
};
