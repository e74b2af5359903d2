//! The circular functions of an angle in radians.

use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "circular",
    records: &[
        Record {
            names: &["sin"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: closed(int(-1), int(1)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: Some(pi(2, 1)),
                pieces: &[
                    rising(closed(pi(-1, 2), pi(1, 2)), closed(int(-1), int(1))),
                    falling(closed(pi(1, 2), pi(3, 2)), closed(int(-1), int(1))),
                ],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::diagonal(-1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] * a[0].cos()),
            enclosure: Method::Operation(Operation::Sin),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].sin_ref(), round)),
            help: "sin(t)\n\
                   The sine of an angle in radians.\n\
                   > sin(pi/6)\n\
                   1/2",
            spelling: Spelling {
                latex: r"\sin",
                c: "sin($0)",
                rust: "f64::sin($0)",
                python: "math.sin($0)",
                sympy: "sin($0)",
                mathematica: "Sin[$0]",
                excel: "SIN($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["cos"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: closed(int(-1), int(1)),
            curve: Some(Curve {
                parity: Parity::Even,
                period: Some(pi(2, 1)),
                pieces: &[
                    rising(closed(pi(-1, 1), int(0)), closed(int(-1), int(1))),
                    falling(closed(int(0), pi(1, 1)), closed(int(-1), int(1))),
                ],
                points: &[(int(0), int(1))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::support((0, 1), 0, -1).within(pi(2, 1))),
            }),
            slope: Slope::Chain(|a, d| -&d[0] * a[0].sin()),
            enclosure: Method::Operation(Operation::Cos),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].cos_ref(), round)),
            help: "cos(t)\n\
                   The cosine of an angle in radians.\n\
                   > cos(60°)\n\
                   1/2",
            spelling: Spelling {
                latex: r"\cos",
                c: "cos($0)",
                rust: "f64::cos($0)",
                python: "math.cos($0)",
                sympy: "cos($0)",
                mathematica: "Cos[$0]",
                excel: "COS($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["tan"],
            naming: Naming::Reserved,
            arity: 1..=1,
            definition: Definition::Primitive,
            domain: Domain::Where(|a| Relation::NotEqual.zero(&a[0].cos()), Fault::Pole),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: Some(pi(1, 1)),
                pieces: &[rising(open(pi(-1, 2), pi(1, 2)), REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::diagonal(1).within(pi(1, 2))),
            }),
            slope: Slope::Chain(|a, d| &d[0] / a[0].cos().pow(2)),
            enclosure: Method::Of(|a| a[0].sin() / a[0].cos()),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].tan_ref(), round)),
            help: "tan(t)\n\
                   The tangent of an angle in radians; undefined at odd multiples of pi/2.\n\
                   > tan(pi/4)\n\
                   1\n\
                   > tan(pi/2)\n\
                   undefined",
            spelling: Spelling {
                latex: r"\tan",
                c: "tan($0)",
                rust: "f64::tan($0)",
                python: "math.tan($0)",
                sympy: "tan($0)",
                mathematica: "Tan[$0]",
                excel: "TAN($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["sec"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| 1 / a[0].cos()),
            domain: Domain::Where(
                |a| Relation::NotEqual.zero(&a[0].cos()),
                Fault::DivisionByZero,
            ),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Even,
                period: Some(pi(2, 1)),
                pieces: &[
                    falling(open_closed(pi(-1, 2), int(0)), at_least(int(1))),
                    rising(closed_open(int(0), pi(1, 2)), at_least(int(1))),
                    rising(open_closed(pi(1, 2), pi(1, 1)), at_most(int(-1))),
                    falling(closed_open(pi(1, 1), pi(3, 2)), at_most(int(-1))),
                ],
                points: &[(int(0), int(1))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::support((0, 1), 0, 1).within(pi(1, 2))),
            }),
            slope: Slope::Chain(|a, d| &d[0] * named("sec").of(&a[0]) * a[0].tan()),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].sec_ref(), round)),
            help: "sec(t)\n\
                   The secant, 1/cos(t).\n\
                   > sec(pi/3)\n\
                   2",
            spelling: Spelling {
                latex: r"\sec",
                c: "",
                rust: "",
                python: "",
                sympy: "sec($0)",
                mathematica: "Sec[$0]",
                excel: "SEC($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["csc"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| 1 / a[0].sin()),
            domain: Domain::Where(
                |a| Relation::NotEqual.zero(&a[0].sin()),
                Fault::DivisionByZero,
            ),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: Some(pi(2, 1)),
                pieces: &[
                    rising(open_closed(pi(-1, 1), pi(-1, 2)), at_most(int(-1))),
                    falling(closed_open(pi(-1, 2), int(0)), at_most(int(-1))),
                    falling(open_closed(int(0), pi(1, 2)), at_least(int(1))),
                    rising(closed_open(pi(1, 2), pi(1, 1)), at_least(int(1))),
                ],
                points: &[(pi(1, 2), int(1))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| -&d[0] * named("csc").of(&a[0]) * named("cot").of(&a[0])),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].csc_ref(), round)),
            help: "csc(t)\n\
                   The cosecant, 1/sin(t).\n\
                   > csc(pi/4)\n\
                   sqrt(2)",
            spelling: Spelling {
                latex: r"\csc",
                c: "",
                rust: "",
                python: "",
                sympy: "csc($0)",
                mathematica: "Csc[$0]",
                excel: "CSC($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["cot"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].cos() / a[0].sin()),
            domain: Domain::Where(
                |a| Relation::NotEqual.zero(&a[0].sin()),
                Fault::DivisionByZero,
            ),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: Some(pi(1, 1)),
                pieces: &[falling(open(int(0), pi(1, 1)), REALS)],
                points: &[(pi(1, 2), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| -&d[0] * named("csc").of(&a[0]).pow(2)),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].cot_ref(), round)),
            help: "cot(t)\n\
                   The cotangent, cos(t)/sin(t). Unlike 1/tan(t), it is defined at pi/2.\n\
                   > cot(pi/2)\n\
                   0",
            spelling: Spelling {
                latex: r"\cot",
                c: "",
                rust: "",
                python: "",
                sympy: "cot($0)",
                mathematica: "Cot[$0]",
                excel: "COT($0)",
                stand_in: None,
            },
        },
    ],
};
