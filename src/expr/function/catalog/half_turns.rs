//! Angles in half turns.

use super::degrees::{folded_cosine, reduced};
use super::inverses::leg;
use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "half turns",
    records: &[
        Record {
            names: &["sinpi"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| (&a[0] * Expr::pi()).sin()),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: closed(int(-1), int(1)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: Some(int(2)),
                pieces: &[
                    rising(closed(ratio(-1, 2), ratio(1, 2)), closed(int(-1), int(1))),
                    falling(closed(ratio(1, 2), ratio(3, 2)), closed(int(-1), int(1))),
                ],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] * named("cospi").of(&a[0]) * Expr::pi()),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].sin_pi_ref(), round)),
            help: "sinpi(t)\n\
                   The sine of an angle in half turns.\n\
                   > sinpi(1/6)\n\
                   1/2",
            spelling: Spelling {
                latex: r"\operatorname{sinpi}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                stand_in: Some(|a| reduced(&a[0], 2, 1).sin()),
            },
        },
        Record {
            names: &["cospi"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| (&a[0] * Expr::pi()).cos()),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: closed(int(-1), int(1)),
            curve: Some(Curve {
                parity: Parity::Even,
                period: Some(int(2)),
                pieces: &[
                    rising(closed(int(-1), int(0)), closed(int(-1), int(1))),
                    falling(closed(int(0), int(1)), closed(int(-1), int(1))),
                ],
                points: &[(int(0), int(1))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| -&d[0] * named("sinpi").of(&a[0]) * Expr::pi()),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].cos_pi_ref(), round)),
            help: "cospi(t)\n\
                   The cosine of an angle in half turns.\n\
                   > cospi(1)\n\
                   -1",
            spelling: Spelling {
                latex: r"\operatorname{cospi}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                stand_in: Some(|a| folded_cosine(&a[0], 1)),
            },
        },
        Record {
            names: &["tanpi"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| (&a[0] * Expr::pi()).tan()),
            domain: Domain::Where(
                |a| Relation::NotEqual.zero(&named("cospi").of(&a[0])),
                Fault::Pole,
            ),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: Some(int(1)),
                pieces: &[rising(open(ratio(-1, 2), ratio(1, 2)), REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] / named("cospi").of(&a[0]).pow(2) * Expr::pi()),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].tan_pi_ref(), round)),
            help: "tanpi(t)\n\
                   The tangent of an angle in half turns; undefined at odd multiples of 1/2.\n\
                   > tanpi(1/4)\n\
                   1",
            spelling: Spelling {
                latex: r"\operatorname{tanpi}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                stand_in: Some(|a| reduced(&a[0], 1, 1).tan()),
            },
        },
        Record {
            names: &["asinpi"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].asin() / Expr::pi()),
            domain: Domain::Within(closed(int(-1), int(1)), Fault::OutsideUnitInterval),
            seams: smooth,
            values: Values::Real,
            range: closed(ratio(-1, 2), ratio(1, 2)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(
                    closed(int(-1), int(1)),
                    closed(ratio(-1, 2), ratio(1, 2)),
                )],
                points: &[
                    (int(-1), ratio(-1, 2)),
                    (ratio(-1, 2), ratio(-1, 6)),
                    (int(0), int(0)),
                    (ratio(1, 2), ratio(1, 6)),
                    (int(1), ratio(1, 2)),
                ],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] / leg(&a[0]) / Expr::pi()),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].asin_pi_ref(), round)),
            help: "asinpi(x)\n\
                   The arcsine in half turns, in [-1/2, 1/2], for -1 <= x <= 1.\n\
                   > asinpi(1/2)\n\
                   1/6",
            spelling: Spelling {
                latex: r"\operatorname{asinpi}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                stand_in: None,
            },
        },
        Record {
            names: &["acospi"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].acos() / Expr::pi()),
            domain: Domain::Within(closed(int(-1), int(1)), Fault::OutsideUnitInterval),
            seams: smooth,
            values: Values::Real,
            range: closed(int(0), int(1)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[falling(closed(int(-1), int(1)), closed(int(0), int(1)))],
                points: &[
                    (int(-1), int(1)),
                    (ratio(-1, 2), ratio(2, 3)),
                    (int(0), ratio(1, 2)),
                    (ratio(1, 2), ratio(1, 3)),
                    (int(1), int(0)),
                ],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| -&d[0] / leg(&a[0]) / Expr::pi()),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].acos_pi_ref(), round)),
            help: "acospi(x)\n\
                   The arccosine in half turns, in [0, 1], for -1 <= x <= 1.\n\
                   > acospi(-1)\n\
                   1",
            spelling: Spelling {
                latex: r"\operatorname{acospi}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                stand_in: None,
            },
        },
        Record {
            names: &["atanpi"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| a[0].atan() / Expr::pi()),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: open(ratio(-1, 2), ratio(1, 2)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, open(ratio(-1, 2), ratio(1, 2)))],
                points: &[
                    (int(-1), ratio(-1, 4)),
                    (int(0), int(0)),
                    (int(1), ratio(1, 4)),
                ],
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] / (a[0].pow(2) + 1) / Expr::pi()),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].atan_pi_ref(), round)),
            help: "atanpi(x)\n\
                   The arctangent in half turns, in (-1/2, 1/2).\n\
                   > atanpi(1)\n\
                   1/4",
            spelling: Spelling {
                latex: r"\operatorname{atanpi}",
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                stand_in: None,
            },
        },
    ],
};
