//! The hyperbolic functions and their inverses.

use super::prelude::*;

pub(super) const FAMILY: Family = Family {
    heading: "hyperbolic",
    records: &[
        Record {
            names: &["sinh"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| (a[0].exp() - a[0].negated().exp()) / 2),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::diagonal(1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] * Function::COSH.of(&a[0])),
            enclosure: Method::Pieces(f64::sinh),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].sinh_ref(), round)),
            help: "sinh(x)\n\
                   The hyperbolic sine, (exp(x) - exp(-x))/2.\n\
                   > sinh(ln(2))\n\
                   3/4",
            spelling: Spelling {
                latex: r"\sinh",
                c: "sinh($0)",
                rust: "f64::sinh($0)",
                python: "math.sinh($0)",
                sympy: "sinh($0)",
                mathematica: "Sinh[$0]",
                excel: "SINH($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["cosh"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| (a[0].exp() + a[0].negated().exp()) / 2),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: at_least(int(1)),
            curve: Some(Curve {
                parity: Parity::Even,
                period: None,
                pieces: &[
                    falling(at_most(int(0)), at_least(int(1))),
                    rising(at_least(int(0)), at_least(int(1))),
                ],
                points: &[(int(0), int(1))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::support((0, 1), 0, 1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] * Function::SINH.of(&a[0])),
            enclosure: Method::Pieces(f64::cosh),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].cosh_ref(), round)),
            help: "cosh(x)\n\
                   The hyperbolic cosine, (exp(x) + exp(-x))/2.\n\
                   > simplify(cosh(x)^2 - sinh(x)^2)\n\
                   1",
            spelling: Spelling {
                latex: r"\cosh",
                c: "cosh($0)",
                rust: "f64::cosh($0)",
                python: "math.cosh($0)",
                sympy: "cosh($0)",
                mathematica: "Cosh[$0]",
                excel: "COSH($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["tanh"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| {
                ((&a[0] * 2).exp() - 1) / ((&a[0] * 2).exp() + 1)
            }),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: open(int(-1), int(1)),
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, open(int(-1), int(1)))],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::diagonal(-1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] / Function::COSH.of(&a[0]).pow(2)),
            enclosure: Method::Pieces(f64::tanh),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].tanh_ref(), round)),
            help: "tanh(x)\n\
                   The hyperbolic tangent, sinh(x)/cosh(x).\n\
                   > prove(atan(sinh(x)) == 2*atan(tanh(x/2)))\n\
                   true",
            spelling: Spelling {
                latex: r"\tanh",
                c: "tanh($0)",
                rust: "f64::tanh($0)",
                python: "math.tanh($0)",
                sympy: "tanh($0)",
                mathematica: "Tanh[$0]",
                excel: "TANH($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["asinh", "arcsinh", "arsinh"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| (&a[0] + (a[0].pow(2) + 1).sqrt()).ln()),
            domain: Domain::Everywhere,
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(REALS, REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::diagonal(-1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] / (a[0].pow(2) + 1).sqrt()),
            enclosure: Method::Pieces(f64::asinh),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].asinh_ref(), round)),
            help: "asinh(x)\n\
                   The inverse of sinh. Also spelled arcsinh and arsinh.\n\
                   > simplify(cosh(asinh(x)))\n\
                   sqrt(x^2 + 1)",
            spelling: Spelling {
                latex: r"\operatorname{arsinh}",
                c: "asinh($0)",
                rust: "f64::asinh($0)",
                python: "math.asinh($0)",
                sympy: "asinh($0)",
                mathematica: "ArcSinh[$0]",
                excel: "ASINH($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["acosh", "arccosh", "arcosh"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| (&a[0] + (a[0].pow(2) - 1).sqrt()).ln()),
            domain: Domain::Within(at_least(int(1)), Fault::OutsideDomain),
            seams: smooth,
            values: Values::Real,
            range: at_least(int(0)),
            curve: Some(Curve {
                parity: Parity::Neither,
                period: None,
                pieces: &[rising(at_least(int(1)), at_least(int(0)))],
                points: &[(int(1), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(1),
                tangent: None,
            }),
            slope: Slope::Chain(|a, d| &d[0] / (a[0].pow(2) - 1).sqrt()),
            enclosure: Method::Pieces(f64::acosh),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].acosh_ref(), round)),
            help: "acosh(x)\n\
                   The inverse of cosh that is not negative, for x >= 1. Also spelled arccosh and\n\
                   arcosh.\n\
                   > acosh(1)\n\
                   0",
            spelling: Spelling {
                latex: r"\operatorname{arcosh}",
                c: "acosh($0)",
                rust: "f64::acosh($0)",
                python: "math.acosh($0)",
                sympy: "acosh($0)",
                mathematica: "ArcCosh[$0]",
                excel: "ACOSH($0)",
                stand_in: None,
            },
        },
        Record {
            names: &["atanh", "arctanh", "artanh"],
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(|a| ((1 + &a[0]) / (1 - &a[0])).ln() / 2),
            domain: Domain::Within(open(int(-1), int(1)), Fault::OutsideDomain),
            seams: smooth,
            values: Values::Real,
            range: REALS,
            curve: Some(Curve {
                parity: Parity::Odd,
                period: None,
                pieces: &[rising(open(int(-1), int(1)), REALS)],
                points: &[(int(0), int(0))],
                at_rationals: AtRationals::TranscendentalExcept(0),
                tangent: Some(Tangent::diagonal(1)),
            }),
            slope: Slope::Chain(|a, d| &d[0] / (1 - a[0].pow(2))),
            enclosure: Method::Pieces(f64::atanh),
            routine: Routine::Rounded(|out, a, round| out.assign_round(a[0].atanh_ref(), round)),
            help: "atanh(x)\n\
                   The inverse of tanh, for -1 < x < 1. Also spelled arctanh and artanh.\n\
                   > diff(atanh(x), x)\n\
                   1/(1 - x^2) where -1 < x < 1",
            spelling: Spelling {
                latex: r"\operatorname{artanh}",
                c: "atanh($0)",
                rust: "f64::atanh($0)",
                python: "math.atanh($0)",
                sympy: "atanh($0)",
                mathematica: "ArcTanh[$0]",
                excel: "ATANH($0)",
                stand_in: None,
            },
        },
    ],
};
