use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use super::{Compiled, EvalError, Obstacle, approximate};
use crate::expr::{Budget, CancelHandle, Expr, Fault, Limit, Limits, Stop};
use crate::kernel::Rounding::{self, *};
use crate::rewrite::Engine;

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

fn digits(text: &str, count: u32, rounding: Rounding) -> Result<String, EvalError> {
    let budget = Budget::new(
        &Limits {
            precision_bits: 20_000,
            ..Limits::default()
        },
        &CancelHandle::default(),
    );
    let engine = Engine {
        assumptions: &[],
        rules: &[],
        budget: &budget,
    };
    approximate(&engine, &parse(text), count, rounding).map(|decimal| decimal.to_string())
}

#[test]
fn hidden_ties_and_exact_values_round_by_the_mode() {
    let modes = [
        NearestEven,
        NearestAway,
        TowardZero,
        AwayFromZero,
        Upward,
        Downward,
    ];
    let cases = [
        (
            "atan2(1, 1)/pi",
            1,
            ["0.2", "0.3", "0.2", "0.3", "0.3", "0.2"],
        ),
        (
            "-sqrt(1.25)^2",
            2,
            ["-1.2", "-1.3", "-1.2", "-1.3", "-1.2", "-1.3"],
        ),
        ("sin(1)^2 + cos(1)^2", 2, ["1.0"; 6]),
        (
            "cos(1e-100000000)",
            2,
            ["1.0", "1.0", "0.99", "1.0", "1.0", "0.99"],
        ),
        (
            "atan2(-1e-50000000, 1)*1e50000000",
            2,
            ["-1.0", "-1.0", "-0.99", "-1.0", "-0.99", "-1.0"],
        ),
        (
            "0.25 + exp(-3000)",
            1,
            ["0.3", "0.3", "0.2", "0.3", "0.3", "0.2"],
        ),
    ];
    for (text, count, expected) in cases {
        assert_eq!(
            modes.map(|mode| digits(text, count, mode).unwrap()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_hidden_zero_decides_the_side_of_the_cut_and_the_origin() {
    let zeros = [
        "sqrt(3) + sqrt(5) - sqrt(8 + 2*sqrt(15))",
        "cbrt(cbrt(2) - 1) - cbrt(1/9) + cbrt(2/9) - cbrt(4/9)",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "atan(1/2) + atan(1/3) - pi/4",
        "ln(12) - 2*ln(2) - ln(3)",
        "1e100000 - 10*1e99999",
    ];
    for zero in zeros {
        assert_eq!(digits(zero, 3, Upward).unwrap(), "0", "{zero}");
        assert_eq!(
            digits(&format!("atan2(-({zero}), -1)"), 3, NearestEven).unwrap(),
            "3.14",
            "{zero}"
        );
        assert_eq!(
            digits(&format!("atan2({zero} - 1e-900, -1)"), 3, NearestEven).unwrap(),
            "-3.14",
            "{zero}"
        );
        let origin = digits(&format!("atan2({zero}, 0)"), 3, NearestEven);
        assert!(
            matches!(origin, Err(EvalError::Undefined(cause)) if cause.fault == Fault::Origin),
            "{zero}"
        );
    }
}

#[test]
fn what_cannot_be_proved_is_refused_with_its_reason() {
    let undecided = |obstacle| Err(EvalError::Undecided(obstacle));
    assert_eq!(
        digits("sin(1e100000)", 5, NearestEven),
        undecided(Obstacle::Width)
    );
    assert_eq!(
        digits("exp(exp(100))", 5, NearestEven),
        undecided(Obstacle::ExponentRange)
    );
    assert_eq!(
        digits("exp(-exp(100))", 5, NearestEven),
        undecided(Obstacle::ExponentRange)
    );
    assert_eq!(
        digits("(-2)^(e + pi)", 5, NearestEven),
        undecided(Obstacle::Domain)
    );
    assert_eq!(
        digits("(-1 - 1e-2000)^(10^2000 + 1)", 5, NearestEven).unwrap(),
        "-2.7183"
    );
    assert_eq!(
        digits("x + 1", 5, NearestEven),
        Err(EvalError::FreeVariable("x".into()))
    );
    assert_eq!(digits("pi", 0, NearestEven), Err(EvalError::NoDigits));
    assert_eq!(
        digits("pi", u32::MAX, NearestEven),
        Err(Stop::Limit(Limit::Digits).into())
    );
    assert_eq!(
        digits("atan2(1e-400000000, 1e400000000)", 2, NearestEven).unwrap(),
        "1.0e-800000000"
    );
}

#[test]
fn every_function_agrees_with_mpfr_in_every_mode() {
    type InPlace = fn(&mut Float, Round) -> Ordering;
    let functions: [(&str, InPlace); 12] = [
        ("sin", Float::sin_round),
        ("cos", Float::cos_round),
        ("tan", Float::tan_round),
        ("atan", Float::atan_round),
        ("asin", Float::asin_round),
        ("acos", Float::acos_round),
        ("exp", Float::exp_round),
        ("ln", Float::ln_round),
        ("sqrt", Float::sqrt_round),
        ("cbrt", Float::cbrt_round),
        ("abs", |x, _| {
            x.abs_mut();
            Ordering::Equal
        }),
        ("ceil", |x, _| {
            x.ceil_mut();
            Ordering::Equal
        }),
    ];
    for (name, reference) in functions {
        let mut compiled = Compiled::new(&parse(&format!("{name}(x)")), &["x"]).unwrap();
        for x in [0.0, 1.0, -1.0, 0.5, -0.3, 1e-30, 27.0, -700.25] {
            for round in [
                Round::Nearest,
                Round::Up,
                Round::Down,
                Round::Zero,
                Round::AwayZero,
            ] {
                let (mut expected, mut out) = (Float::with_val(60, x), Float::new(60));
                let error = reference(&mut expected, round);
                match compiled.evaluate_into(&mut out, &[Float::with_val(53, x)], round) {
                    Ok(found) => {
                        assert_eq!((&out, found), (&expected, error), "{name}({x}) {round:?}")
                    }
                    Err(why) => assert!(
                        matches!(why, EvalError::Undefined(_)) && !expected.is_finite(),
                        "{name}({x})"
                    ),
                }
            }
        }
    }
}

#[test]
fn a_compiled_expression_falls_back_to_proof_and_reports_misuse() {
    let mut compiled = Compiled::new(&parse("atan2(sqrt(y)^2 - y, x)"), &["y", "x"]).unwrap();
    let mut at = |y, x| {
        compiled
            .evaluate(&[parse(y), parse(x)], 4, NearestEven)
            .map(|d| d.to_string())
    };
    assert_eq!(at("2", "-1").unwrap(), "3.142");
    assert_eq!(at("pi", "1/3").unwrap(), "0");
    assert!(matches!(at("2", "0"), Err(EvalError::Undefined(_))));
    assert_eq!(
        compiled.evaluate(&[], 4, Upward),
        Err(EvalError::Coordinates {
            expected: 2,
            found: 0
        })
    );
    compiled.cancel_handle().cancel();
    assert_eq!(
        compiled.evaluate(&[4.into(), 1.into()], 4, Upward),
        Err(Stop::Interrupted.into())
    );
    assert!(compiled.evaluate(&[4.into(), 1.into()], 4, Upward).is_ok());
    assert!(
        matches!(Compiled::new(&parse("x + z"), &["x"]), Err(EvalError::FreeVariable(name)) if name == "z")
    );

    let (mut square, mut out) = (
        Compiled::new(&parse("x^2"), &["x"]).unwrap(),
        Float::with_val(53, 7),
    );
    let huge = Float::with_val(53, 1) << (rug::float::exp_max() - 9);
    let refusal = square.evaluate_into(&mut out, &[huge], Round::Nearest);
    assert_eq!(
        (refusal, out.to_f64()),
        (Err(EvalError::Undecided(Obstacle::ExponentRange)), 7.0)
    );
}

#[test]
fn thousands_of_digits_from_series_match_mpfr() {
    const COUNT: usize = 4000;
    let of = |p: i32, q: u32| Float::with_val(14_000, p) / q;
    let pi = || Float::with_val(14_000, rug::float::Constant::Pi);
    let cases = [
        ("-3*pi/4", pi() * -0.75),
        ("ln(3/7)", of(3, 7).ln()),
        ("exp(-22/7)", of(-22, 7).exp()),
        ("tan(22/7)", of(22, 7).tan()),
        ("log10(2) - sinh(1/3)", of(2, 1).log10() - of(1, 3).sinh()),
        (
            "sin(1)/e + cos(exp(1/3))",
            of(1, 1).sin() / of(1, 1).exp() + of(1, 3).exp().cos(),
        ),
    ];
    for (text, value) in cases {
        for (rounding, round) in [(NearestEven, Round::Nearest), (Upward, Round::Up)] {
            let printed = digits(text, COUNT as u32, rounding).unwrap();
            let (negative, expected, _) = value.to_sign_string_exp_round(10, Some(COUNT), round);
            assert_eq!(printed.starts_with('-'), negative, "{text}");
            assert!(printed.replace('.', "").ends_with(&expected), "{text}");
        }
    }
}
