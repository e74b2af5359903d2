use std::f64::consts::TAU;

use argand::ieee::atan2_f64_slice;
use argand::reference::{
    Audit, ErrorKind, Family, Format, Generator, Reference, Report, Subject, Suspect, Target,
};
use argand::rug::float::Round;

use crate::{in_format, table};

fn rounded(y: f64, x: f64, round: Round) -> f64 {
    let mut out = [0.0];
    atan2_f64_slice(&mut out, &[y], &[x], round);
    out[0]
}

fn right(y: f64, x: f64) -> f64 {
    rounded(y, x, Round::Nearest)
}

type Atan2 = fn(f64, f64) -> f64;

fn audit(function: Atan2, family: Family) -> Report {
    let each = |out: &mut [f64], ys: &[f64], xs: &[f64]| {
        (0..out.len()).for_each(|i| out[i] = function(ys[i], xs[i]));
    };
    let audit = Audit::new(in_format(Format::Binary64));
    audit
        .run(
            Generator::new(family, 300),
            Subject::Binary64(&each),
            |_| {},
        )
        .unwrap()
}

fn audit_rows(target: Target, rows: &str) -> Report {
    Audit::new(Reference::new(target))
        .run(table(rows), Subject::Rows, |_| {})
        .unwrap()
}

#[test]
fn a_correct_function_passes_at_half_an_ulp() {
    for &family in Family::ALL {
        let report = audit(right, family);
        assert_eq!(
            (report.misrounded, report.special_violations),
            (0, 0),
            "{report}"
        );
        assert!(report.passes(0.5) && !report.passes(0.25) && report.suspects.is_empty());
    }
}

#[test]
fn the_gate_sees_the_smallest_misrounding() {
    // Rounding first to 64 bits goes wrong only a hair from a midpoint.
    let twice = |y, x| {
        argand::rug::Float::with_val(64, y)
            .atan2(&argand::rug::Float::with_val(64, x))
            .to_f64()
    };
    let report = audit(twice, Family::Hard);
    assert!(
        report.misrounded > 30 && !report.passes(0.5) && report.passes(0.500_001),
        "{report}"
    );
}

#[test]
fn faulty_functions_are_caught_and_explained() {
    use Family::{Boundary, Hard, Random, Special};
    use Suspect::*;
    fn flush(value: f64) -> f64 {
        if value.is_subnormal() {
            0.0 * value
        } else {
            value
        }
    }
    let faults: [(Atan2, _, _); 12] = [
        (|y, x| right(x, y), Random, SwappedArguments),
        (|y, x| (y / x).atan(), Random, WrongQuadrant),
        (|y, x| right(y + 0.0, x + 0.0), Special, SignOfZeroIgnored),
        (|y, x| right(y.abs(), x), Random, WrongSign),
        (|y, x| right(y, x.abs()), Random, MirroredX),
        (|y, x| right(y, x).rem_euclid(TAU), Random, OtherRange),
        (|y, x| right(y, x).to_degrees(), Random, OtherUnit),
        (
            |y, x| flush(right(flush(y), flush(x))),
            Boundary,
            FlushToZero,
        ),
        (|y, x| f64::from(right(y, x) as f32), Hard, NarrowerFormat),
        (
            |y, x| format!("{:.9e}", right(y, x)).parse().unwrap(),
            Hard,
            TooFewDigits,
        ),
        (
            |y, x| right(y / (x * x + y * y), x / (x * x + y * y)),
            Hard,
            IntermediateRange,
        ),
        (|y, x| rounded(y, x, Round::Zero), Random, OtherRounding),
    ];
    for (function, family, suspect) in faults {
        let report = audit(function, family);
        assert!(!report.passes(0.5), "{report}");
        let main = report.suspects.iter().max_by_key(|(_, rows)| *rows);
        assert_eq!(main.map(|found| found.0), Some(suspect), "{report}");
    }
    let noisy = audit(
        |y, x| right(y, x) * (1.0 + 1e-13 * (y.to_bits() % 7) as f64),
        Random,
    );
    assert!(
        noisy.max_ulp > 1000.0 && noisy.suspects.is_empty(),
        "{noisy}"
    );
}

#[test]
fn rows_are_counted_and_ranked() {
    let rows = "note,result,x,y\n\
        right,0x1.921fb54442d18p-1,1,1\n\
        one off,0x1.921fb54442d19p-1,1,1\n\
        three off,0x1.921fb54442d15p-1,1,1\n\
        not a number,nan,2,1\n\
        sign of zero,0,1,-0\n\
        lost nan,0,nan,1\n\
        last place of pi,0x1.921fb54442d19p+1,-1,0\n\
        subnormal,0x3p-1074,4,0x2p-1074\n";
    let report = audit_rows(Target::Format(Format::Binary64), rows);
    let counts = [
        report.rows,
        report.nan_rows,
        report.misrounded,
        report.not_finite,
    ];
    assert_eq!((counts, report.special_violations), ([8, 1, 6, 1], 2));
    let worst: Vec<_> = (report.worst.iter())
        .map(|case| (case.row, case.ulps.map(|ulps| (ulps * 1e3).round() / 1e3)))
        .collect();
    // π/4 lies 0.276 ulp above its nearest double.
    assert_eq!(
        worst,
        [
            (5, None),
            (4, Some(3.276)),
            (9, Some(2.5)),
            (3, Some(0.724)),
            (8, Some(0.724))
        ]
    );
    assert!(!report.passes(1e300));

    let json: serde_json::Value = serde_json::from_str(&report.to_json(Some(1.0))).unwrap();
    assert_eq!(
        (&json["misrounded"], &json["passed"]),
        (&6.into(), &false.into())
    );
    assert_eq!(json["violations"][0]["expected"], "-0x0p+0");
    let svg = report.to_svg();
    assert!(svg.starts_with("<svg") && svg.contains("8 rows, 6 not correctly rounded"));
    assert!(!svg.contains("='NaN") && !svg.contains("='inf"));
}

#[test]
fn decimal_results_are_measured_in_their_last_digit() {
    let report = audit_rows(
        Target::Digits(6),
        "3 5 0.54042\n0 0 undefined\n-0 1 -0\n3 5 540.422e-3\n",
    );
    assert_eq!((report.misrounded, report.special_violations), (1, 0));
    // The angle is 0.5404195002705…
    assert!((report.max_ulp - 2.499_729_5).abs() < 1e-6, "{report}");
}

#[test]
fn an_audit_of_nothing_is_no_success() {
    let audit = Audit::new(in_format(Format::Binary64));
    for (rows, message) in [
        ("y x result\n", "there are no rows to audit"),
        ("1 2\n", "line 1, column 3: the result is missing"),
        (
            "y,x,mine,theirs\n1,2,3,4\n",
            "line 1: the header `y,x,mine,theirs` does not tell",
        ),
    ] {
        let error = audit.run(table(rows), Subject::Rows, |_| {}).unwrap_err();
        assert!(error.to_string().starts_with(message), "{error}");
    }
    let generated = audit.run(Generator::new(Family::Random, 1), Subject::Rows, |_| {});
    assert_eq!(generated.unwrap_err().kind(), ErrorKind::Settings);
}
