//! The circular functions and their inverses, for any unit of angle that divides a half turn.

use super::inverses::leg;
use super::prelude::*;

pub(super) trait Unit {
    /// How many of the unit make π.
    const HALF_TURN: i32;
    const TURN: u32 = 2 * Self::HALF_TURN.unsigned_abs();
    /// The names of its sine and cosine.
    const SINE: &str;
    const COSINE: &str;

    fn to_radians(angle: &Expr) -> Expr {
        angle * Expr::pi() / Self::HALF_TURN
    }

    fn from_radians(angle: &Expr) -> Expr {
        angle * Self::HALF_TURN / Expr::pi()
    }
}

/// The part of a record that does not follow from the unit.
pub(super) struct Words {
    pub(super) names: &'static [&'static str],
    pub(super) help: &'static str,
    pub(super) latex: &'static str,
    pub(super) matlab: &'static str,
    pub(super) also: &'static [(Dialect, &'static str)],
}

/// The words for a function that LaTeX writes, and Fortran reads, under argand's own name.
macro_rules! words {
    ($name:literal, matlab: $matlab:literal, $help:literal) => {
        Words {
            names: &[$name],
            help: $help,
            latex: concat!(r"\operatorname{", $name, "}"),
            matlab: $matlab,
            also: &[(Dialect::Fortran, concat!($name, "($0)"))],
        }
    };
}
pub(super) use words;

/// What the six functions do not have in common.
struct Mathematics {
    formula: Formula,
    domain: Domain,
    range: Span,
    parity: Parity,
    period: Option<Mark>,
    pieces: &'static [Piece],
    points: &'static [(Mark, Mark)],
    slope: fn(&[Expr], &[Expr]) -> Expr,
    rounder: Rounder,
    stand_in: Option<Formula>,
}

impl Words {
    const fn of(self, function: Mathematics) -> Record {
        Record {
            names: self.names,
            naming: Naming::Yielding,
            arity: 1..=1,
            definition: Definition::Shorthand(function.formula),
            domain: function.domain,
            seams: smooth,
            values: Values::Real,
            range: function.range,
            curve: Some(Curve {
                parity: function.parity,
                period: function.period,
                pieces: function.pieces,
                points: function.points,
                at_rationals: AtRationals::Unknown,
                tangent: None,
            }),
            slope: Slope::Chain(function.slope),
            enclosure: Method::OfDefinition,
            routine: Routine::Rounded(function.rounder),
            help: self.help,
            spelling: Spelling {
                latex: self.latex,
                c: "",
                rust: "",
                python: "",
                sympy: "",
                mathematica: "",
                excel: "",
                javascript: "",
                matlab: self.matlab,
                fortran: "",
                also: self.also,
                stand_in: function.stand_in,
            },
        }
    }
}

const UNIT_INTERVAL: Span = closed(int(-1), int(1));

/// A fraction of a half turn. Marks compare as they are written, so a whole number is one.
const fn half_turns<U: Unit>(numerator: i32, denominator: i32) -> Mark {
    match numerator * U::HALF_TURN {
        size if size % denominator == 0 => int(size / denominator),
        size => ratio(size, denominator),
    }
}

pub(super) const fn sine<U: Unit>(words: Words) -> Record {
    words.of(Mathematics {
        formula: |a| U::to_radians(&a[0]).sin(),
        domain: Domain::Everywhere,
        range: UNIT_INTERVAL,
        parity: Parity::Odd,
        period: Some(half_turns::<U>(2, 1)),
        pieces: const {
            &[
                rising(
                    closed(half_turns::<U>(-1, 2), half_turns::<U>(1, 2)),
                    UNIT_INTERVAL,
                ),
                falling(
                    closed(half_turns::<U>(1, 2), half_turns::<U>(3, 2)),
                    UNIT_INTERVAL,
                ),
            ]
        },
        points: const { &[(int(0), int(0))] },
        slope: |a, d| U::to_radians(&(&d[0] * named(U::COSINE).of(&a[0]))),
        rounder: |out, a, round| out.assign_round(a[0].sin_u_ref(U::TURN), round),
        stand_in: Some(|a| reduced::<U>(&a[0], 2).sin()),
    })
}

pub(super) const fn cosine<U: Unit>(words: Words) -> Record {
    words.of(Mathematics {
        formula: |a| U::to_radians(&a[0]).cos(),
        domain: Domain::Everywhere,
        range: UNIT_INTERVAL,
        parity: Parity::Even,
        period: Some(half_turns::<U>(2, 1)),
        pieces: const {
            &[
                rising(closed(half_turns::<U>(-1, 1), int(0)), UNIT_INTERVAL),
                falling(closed(int(0), half_turns::<U>(1, 1)), UNIT_INTERVAL),
            ]
        },
        points: const { &[(int(0), int(1))] },
        slope: |a, d| U::to_radians(&(-&d[0] * named(U::SINE).of(&a[0]))),
        rounder: |out, a, round| out.assign_round(a[0].cos_u_ref(U::TURN), round),
        stand_in: Some(|a| folded_cosine::<U>(&a[0])),
    })
}

pub(super) const fn tangent<U: Unit>(words: Words) -> Record {
    words.of(Mathematics {
        formula: |a| U::to_radians(&a[0]).tan(),
        domain: Domain::Where(
            |a| Relation::NotEqual.zero(&named(U::COSINE).of(&a[0])),
            Fault::Pole,
        ),
        range: REALS,
        parity: Parity::Odd,
        period: Some(half_turns::<U>(1, 1)),
        pieces: const {
            &[rising(
                open(half_turns::<U>(-1, 2), half_turns::<U>(1, 2)),
                REALS,
            )]
        },
        points: const { &[(int(0), int(0))] },
        slope: |a, d| U::to_radians(&(&d[0] / named(U::COSINE).of(&a[0]).pow(2))),
        rounder: |out, a, round| out.assign_round(a[0].tan_u_ref(U::TURN), round),
        stand_in: Some(|a| reduced::<U>(&a[0], 1).tan()),
    })
}

pub(super) const fn arcsine<U: Unit>(words: Words) -> Record {
    words.of(Mathematics {
        formula: |a| U::from_radians(&a[0].asin()),
        domain: Domain::Within(UNIT_INTERVAL, Fault::OutsideUnitInterval),
        range: closed(half_turns::<U>(-1, 2), half_turns::<U>(1, 2)),
        parity: Parity::Odd,
        period: None,
        pieces: const {
            &[rising(
                UNIT_INTERVAL,
                closed(half_turns::<U>(-1, 2), half_turns::<U>(1, 2)),
            )]
        },
        points: const {
            &[
                (int(-1), half_turns::<U>(-1, 2)),
                (ratio(-1, 2), half_turns::<U>(-1, 6)),
                (int(0), int(0)),
                (ratio(1, 2), half_turns::<U>(1, 6)),
                (int(1), half_turns::<U>(1, 2)),
            ]
        },
        slope: |a, d| U::from_radians(&(&d[0] / leg(&a[0]))),
        rounder: |out, a, round| out.assign_round(a[0].asin_u_ref(U::TURN), round),
        stand_in: None,
    })
}

pub(super) const fn arccosine<U: Unit>(words: Words) -> Record {
    words.of(Mathematics {
        formula: |a| U::from_radians(&a[0].acos()),
        domain: Domain::Within(UNIT_INTERVAL, Fault::OutsideUnitInterval),
        range: closed(int(0), half_turns::<U>(1, 1)),
        parity: Parity::Neither,
        period: None,
        pieces: const {
            &[falling(
                UNIT_INTERVAL,
                closed(int(0), half_turns::<U>(1, 1)),
            )]
        },
        points: const {
            &[
                (int(-1), half_turns::<U>(1, 1)),
                (ratio(-1, 2), half_turns::<U>(2, 3)),
                (int(0), half_turns::<U>(1, 2)),
                (ratio(1, 2), half_turns::<U>(1, 3)),
                (int(1), int(0)),
            ]
        },
        slope: |a, d| U::from_radians(&(-&d[0] / leg(&a[0]))),
        rounder: |out, a, round| out.assign_round(a[0].acos_u_ref(U::TURN), round),
        stand_in: None,
    })
}

pub(super) const fn arctangent<U: Unit>(words: Words) -> Record {
    words.of(Mathematics {
        formula: |a| U::from_radians(&a[0].atan()),
        domain: Domain::Everywhere,
        range: open(half_turns::<U>(-1, 2), half_turns::<U>(1, 2)),
        parity: Parity::Odd,
        period: None,
        pieces: const {
            &[rising(
                REALS,
                open(half_turns::<U>(-1, 2), half_turns::<U>(1, 2)),
            )]
        },
        points: const {
            &[
                (int(-1), half_turns::<U>(-1, 4)),
                (int(0), int(0)),
                (int(1), half_turns::<U>(1, 4)),
            ]
        },
        slope: |a, d| U::from_radians(&(&d[0] / (a[0].pow(2) + 1))),
        rounder: |out, a, round| out.assign_round(a[0].atan_u_ref(U::TURN), round),
        stand_in: None,
    })
}

/// The angle in radians, less whole periods of so many half turns. In floats that remainder is
/// exact, so a large angle loses nothing.
fn reduced<U: Unit>(angle: &Expr, period: i32) -> Expr {
    U::to_radians(&named("fmod").of_pair(angle, &(period * U::HALF_TURN).into()))
}

/// The cosine as a sine whose argument is exactly zero at a right angle, in floats too.
fn folded_cosine<U: Unit>(angle: &Expr) -> Expr {
    let rest = named("fmod").of_pair(&angle.abs(), &(2 * U::HALF_TURN).into());
    let from_zero = (rest - U::HALF_TURN).abs() - Expr::number((U::HALF_TURN, 2));
    U::to_radians(&from_zero).sin()
}
