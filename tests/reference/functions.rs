use std::cmp::Ordering;

use argand::Rounding;
use argand::reference::{
    AnyFunction, Audit, Emit, ErrorKind, Extra, Family, Format, Generator, Mode, Number, Reference,
    Subject, Suspect, Target, Vectors,
};
use argand::rug::float::{Constant, Round};
use argand::rug::ops::{AssignRound, Pow};
use argand::rug::{Float, Integer};

use crate::oracle::{float, min_quantum, rounded, same};
use crate::{answers, in_format, table, table_for, written};

fn computing(function: impl Into<AnyFunction>, target: Target) -> Reference {
    let mut reference = Reference::new(target);
    reference.set_function(function);
    reference
}

fn named(name: &str, format: Format) -> Reference {
    computing(
        AnyFunction::from_name(name).unwrap(),
        Target::Format(format),
    )
}

fn formula(text: &str, inputs: &[&str], target: Target) -> Reference {
    computing(AnyFunction::formula(text, inputs).unwrap(), target)
}

fn generated(reference: Reference, family: Family, count: u64) -> Vec<Vec<Number>> {
    let text = written(&Vectors::new(reference), Generator::new(family, count)).unwrap();
    let row = |line: &str| line.split(' ').flat_map(str::parse).collect();
    text.lines().map(row).collect()
}

/// Rounds into a format, with overflow, from a value that is rounded to odd.
fn into_format(value: &Float, format: Format, rounding: Rounding) -> Float {
    let (bits, least) = (format.precision(), min_quantum(format));
    let top = 3 - least - bits as i32;
    let near = rounded(value, bits, least, rounding);
    if near.get_exp().is_none_or(|size| size <= top) {
        return near;
    }
    let largest = Float::with_val(bits, (Integer::from(1) << bits) - 1) << (top - bits as i32);
    match (rounding, near < 0) {
        (Rounding::TowardZero, _) | (Rounding::Upward, true) | (Rounding::Downward, false) => {
            largest
        }
        _ => largest / 0,
    }
    .copysign(&near)
}

#[test]
fn named_functions_agree_with_mpfr_in_every_format_and_mode() {
    type Routine = fn(&mut Float, &[Float]) -> Ordering;
    let routines: [(_, Routine); 6] = [
        ("exp", |out, a| {
            out.assign_round(a[0].exp_ref(), Round::Zero)
        }),
        ("log1p", |out, a| {
            out.assign_round(a[0].ln_1p_ref(), Round::Zero)
        }),
        ("tan", |out, a| {
            out.assign_round(a[0].tan_ref(), Round::Zero)
        }),
        ("pow", |out, a| {
            out.assign_round((&a[0]).pow(&a[1]), Round::Zero)
        }),
        ("fma", |out, a| {
            out.assign_round(a[0].mul_add_ref(&a[1], &a[2]), Round::Zero)
        }),
        ("radians", |out, a| {
            out.assign_round(
                &a[0] * &(Float::with_val(900, Constant::Pi) / 180),
                Round::Zero,
            )
        }),
    ];
    let mut random = fastrand::Rng::with_seed(4);
    for (name, routine) in routines {
        for &format in Format::ALL {
            for family in [Family::Special, Family::Random, Family::Boundary] {
                let mut reference = named(name, format);
                reference.rounding = *random.choice(Rounding::ALL).unwrap();
                for mut row in generated(
                    reference,
                    family,
                    if family == Family::Special { 500 } else { 24 },
                ) {
                    let got = float(&row.pop().unwrap());
                    let mut exact = Float::new(200);
                    let side = routine(&mut exact, &Vec::from_iter(row.iter().map(float)));
                    exact.set_prec(201);
                    // Past MPFR's own range, any number far outside the format's will do.
                    match (side, exact.get_exp()) {
                        (Ordering::Equal, _) => {}
                        (_, None | Some(..-99_999)) => {
                            exact = (Float::with_val(2, 3) >> 99_999_u32).copysign(&exact)
                        }
                        (_, Some(99_999..)) => {
                            exact = (Float::with_val(2, 3) << 99_999_u32).copysign(&exact)
                        }
                        (Ordering::Less, _) => exact.next_up(),
                        (Ordering::Greater, _) => exact.next_down(),
                    }
                    if name == "fma" && exact.is_zero() {
                        // Its sign depends on the mode; see the special cases.
                        exact = exact.copysign(&got);
                    }
                    let expected = into_format(&exact, format, reference.rounding);
                    assert!(same(&got, &expected), "{reference:?} {row:?}");
                }
            }
        }
    }
}

#[test]
fn every_function_of_the_language_is_its_own_formula_where_that_has_a_value() {
    for name in AnyFunction::names() {
        let reference = named(name, Format::Binary16);
        let inputs = reference.function().inputs();
        let as_formula = formula(
            &format!("{name}({})", inputs.join(", ")),
            inputs,
            reference.target,
        );
        let mut compared = 0;
        for mut row in generated(reference, Family::Random, 24) {
            let (got, real) = (
                row.pop().unwrap().to_f64(),
                as_formula.evaluate_at(&row).unwrap().value,
            );
            let has_value = real.to_bits().is_some();
            assert!(
                if has_value {
                    real.to_f64() == got
                } else {
                    !got.is_finite()
                },
                "{name} {row:?}: {got}, {real}"
            );
            compared += usize::from(has_value);
        }
        assert!(compared > 0, "{name}");
    }
}

#[test]
fn annex_f_decides_the_special_cases_and_their_flags() {
    for (name, rounding, row, expected) in [
        (
            "exp",
            Rounding::NearestEven,
            "12",
            "inf up overflow+inexact",
        ),
        (
            "exp",
            Rounding::TowardZero,
            "12",
            "0x1.ffcp+15 down overflow+inexact",
        ),
        (
            "sinh",
            Rounding::Upward,
            "-60000",
            "-0x1.ffcp+15 up overflow+inexact",
        ),
        (
            "exp",
            Rounding::Upward,
            "-60000",
            "0x1p-24 up underflow+inexact",
        ),
        ("exp", Rounding::Upward, "inf", "inf exact none"),
        ("log", Rounding::NearestEven, "-0", "-inf exact divbyzero"),
        ("sqrt", Rounding::NearestEven, "-1", "nan exact invalid"),
        ("sqrt", Rounding::NearestEven, "-0", "-0x0p+0 exact none"),
        ("pow", Rounding::NearestEven, "nan 0", "0x1p+0 exact none"),
        ("pow", Rounding::NearestEven, "snan 0", "nan exact invalid"),
        ("abs", Rounding::NearestEven, "snan", "nan exact none"),
        (
            "copysign",
            Rounding::NearestEven,
            "1 -nan",
            "-0x1p+0 exact none",
        ),
        ("hypot", Rounding::NearestEven, "nan -inf", "inf exact none"),
        ("asec", Rounding::NearestEven, "0.5", "nan exact invalid"),
        // An exact zero from terms of opposite signs takes its sign from the mode.
        ("fma", Rounding::NearestEven, "2 3 -6", "0x0p+0 exact none"),
        ("fma", Rounding::Downward, "2 3 -6", "-0x0p+0 exact none"),
        ("fma", Rounding::Downward, "0 1 -0", "-0x0p+0 exact none"),
        ("fma", Rounding::Downward, "0 1 0", "0x0p+0 exact none"),
    ] {
        let mut reference = named(name, Format::Binary16);
        reference.rounding = rounding;
        assert_eq!(
            answers(reference, &[Extra::Direction, Extra::Flags], row),
            [expected],
            "{name} {row}"
        );
    }
}

#[test]
fn decimal_inputs_are_exact_for_every_function() {
    for (name, mode, row, expected) in [
        ("sin", Mode::Real, "0.1", "0.099833"),
        ("tanh", Mode::Real, "1000", "0.99999"),
        ("pow", Mode::Real, "10 -1", "0.10000"),
        ("fmod", Mode::Real, "0.3 0.1", "0"),
        ("log", Mode::Real, "0", "undefined"),
        ("sin", Mode::Real, "-0", "0"),
        ("sin", Mode::Ieee, "-0", "-0"),
        ("fmod", Mode::Ieee, "-0.3 0.1", "-0"),
        ("fmod", Mode::Ieee, "0.1 inf", "0.10000"),
        ("copysign", Mode::Ieee, "0.1 -0", "-0.10000"),
        ("pow", Mode::Ieee, "0.1 -inf", "inf"),
        ("pow", Mode::Ieee, "-0.1 0.5", "nan"),
    ] {
        let mut reference = computing(AnyFunction::from_name(name).unwrap(), Target::Digits(5));
        (reference.mode, reference.rounding) = (mode, Rounding::TowardZero);
        assert_eq!(answers(reference, &[], row), [expected], "{name} {row}");
    }
    let sine = computing(AnyFunction::from_name("sin").unwrap(), Target::Bits(9));
    let vast = sine.evaluate_at(&["0x1p99999999999".parse().unwrap()]);
    assert_eq!(vast.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_formula_is_rounded_once_or_says_why_not() {
    let binary64 = Target::Format(Format::Binary64);
    for (text, rows, expected) in [
        (
            "sqrt(x + 1) - sqrt(x)",
            "0x1p200\n-1\ninf",
            &["0x1p-101", "undefined", "undefined"][..],
        ),
        ("sin(x)^2 + cos(x)^2 - 1", "3", &["0x0p+0"]),
        ("x * exp(-x^2)", "1e300\n-1e300", &["0x0p+0", "-0x0p+0"]),
        ("exp(x) - 1", "1e300\n-1e300", &["inf", "-0x1p+0"]),
        ("ln(1 + exp(x))", "0x1p40\n-0x1p40", &["0x1p+40", "0x0p+0"]),
        ("sin(exp(x))", "1e300", &["undecided"]),
    ] {
        assert_eq!(
            answers(formula(text, &[], binary64), &[], rows),
            expected,
            "{text}"
        );
    }
    let job = Vectors::new(formula("sin(exp(x))", &[], binary64));
    let counts = job
        .write_counting(
            table_for(job.reference.function(), "1\n1e300\n"),
            std::io::sink(),
            |_| {},
        )
        .unwrap();
    assert_eq!((counts.rows, counts.undecided), (2, 1));
    let report = Audit::new(job.reference)
        .run(
            table_for(job.reference.function(), "1e300 0\n"),
            Subject::Rows,
            |_| {},
        )
        .unwrap();
    assert!(report.undecided_rows == 1 && !report.passes(1.0) && !report.fails(1.0));
}

#[test]
fn what_cannot_be_computed_is_refused_with_the_cause() {
    for (function, cause) in [
        (AnyFunction::named("sinf", &[]), "did you mean `sin`"),
        (
            AnyFunction::named("sin", &["a", "b"]),
            "sin cannot take 2 inputs",
        ),
        (AnyFunction::formula("a - b", &[]), "--inputs"),
        (AnyFunction::formula("a - b", &["a"]), "the variable `b`"),
        (
            AnyFunction::formula("a - A", &["a", "A"]),
            "`A` cannot name an input",
        ),
        (
            AnyFunction::formula("x", &["x", "a b"]),
            "`a b` cannot name an input",
        ),
        (AnyFunction::formula("1 + * x", &[]), "at character 5"),
    ] {
        let error = function.unwrap_err();
        assert!(
            error.kind() == ErrorKind::Settings && error.to_string().contains(cause),
            "{error}"
        );
    }
    let mut job = Vectors::new(named("exp", Format::Binary32));
    let refusal = |job: &Vectors, family| {
        written(job, Generator::new(family, 1))
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(&job, Family::Hard).starts_with("hard inputs are made for the atan2 family"));
    assert!(
        refusal(
            &Vectors::new(in_format(Format::Binary32)),
            Family::Exhaustive
        )
        .contains("32 bits")
    );
    job.verification = argand::reference::Verification::Independent;
    assert!(refusal(&job, Family::Random).starts_with("--verify is for the atan2 family"));
}

#[test]
fn boundary_rows_find_where_a_function_overflows_or_ends() {
    for (name, edge) in [
        ("exp", 88.722_84_f32),
        ("exp", -87.336_55),
        ("acos", -1.0),
        ("sin", std::f32::consts::PI),
    ] {
        let rows = generated(named(name, Format::Binary32), Family::Boundary, 600);
        let is_near = |row: &Vec<Number>| {
            (row[0].to_f32() / edge).fract().abs() < 1e-6 && row[0].to_f32() / edge > 0.9
        };
        assert!(rows.iter().any(is_near), "{name} {edge}");
    }
}

#[test]
fn hardness_counts_for_any_function_and_ends() {
    let hardness = |name, input: f64| {
        named(name, Format::Binary64)
            .hardness_at(&[input.into()])
            .unwrap()
    };
    // e^x is 1 + x + …, and the round bit is at 2^−53.
    assert_eq!(hardness("exp", 2_f64.powi(-300)), Some(246));
    assert_eq!(hardness("tanh", 1e300), Some(65_536));
    assert_eq!(
        (hardness("exp", 1e300), hardness("sqrt", 4.0)),
        (None, None)
    );
}

#[test]
fn vectors_read_back_with_their_formula_and_stay_text_in_a_plot() {
    let text = "piecewise((theta*b/2, theta < b),\n (1/b, true)) # */ \"<svg>\\";
    for emit in [Emit::Text, Emit::Csv, Emit::Jsonl, Emit::Memh] {
        let mut job = Vectors::new(formula(
            text,
            &["theta", "b"],
            Target::Format(Format::Binary16),
        ));
        job.emit = emit;
        let vectors = written(&job, Generator::new(Family::Special, 999)).unwrap();
        let audit = Audit::new(table(&vectors).made_with().unwrap());
        assert_eq!(audit.reference.function(), job.reference.function());
        let report = audit.run(table(&vectors), Subject::Rows, |_| {}).unwrap();
        assert!(
            report.rows == 484 && report.undefined_rows > 0 && report.passes(0.5),
            "{report}"
        );
        let svg = report.to_svg();
        assert!(svg.contains("theta &lt; b") && !svg.contains("<svg>") && !svg.contains("NaN "));
    }
}

#[test]
fn audits_judge_overflow_zeros_and_domains() {
    let audit = |name, rounding, rows: &str| {
        let mut audit = Audit::new(named(name, Format::Binary16));
        audit.reference.rounding = rounding;
        let rows = table_for(audit.reference.function(), rows);
        let report = audit.run(rows, Subject::Rows, |_| {}).unwrap();
        (
            report.misrounded,
            report.not_finite,
            report.special_violations,
            report.max_ulp,
        )
    };
    assert_eq!(
        audit("exp", Rounding::TowardZero, "100 65504\n"),
        (0, 0, 0, 0.0)
    );
    assert_eq!(
        audit("exp", Rounding::NearestEven, "100 65504\n"),
        (1, 0, 0, 1.0)
    );
    assert_eq!(
        audit("exp", Rounding::NearestEven, "1 inf\n"),
        (1, 1, 0, 0.0)
    );
    assert_eq!(
        audit("log", Rounding::NearestEven, "1 0x3p-24\n"),
        (1, 0, 0, 3.0)
    );
    assert_eq!(
        audit("log", Rounding::NearestEven, "-1 0\n-1 -inf\n1 -0\n"),
        (3, 0, 3, 0.0)
    );
    assert_eq!(
        audit("max", Rounding::NearestEven, "0 -0 -0\n"),
        (0, 0, 0, 0.0)
    );

    let swapped = |out: &mut [f64], xs: &[f64], ys: &[f64]| {
        (0..out.len()).for_each(|i| out[i] = ys[i] % xs[i])
    };
    let audit = Audit::new(named("fmod", Format::Binary64));
    let report = audit
        .run(
            Generator::new(Family::Random, 50),
            Subject::Binary64(&swapped),
            |_| {},
        )
        .unwrap();
    assert_eq!(report.suspects[0].0, Suspect::SwappedArguments);
}
