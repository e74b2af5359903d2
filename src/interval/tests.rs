use rug::{Float, Rational};

use super::number::{Number, Regularity};
use super::{Enclosure, Interval, Tape};
use crate::expr::{Budget, Expr, Fault};
use crate::kernel::WideRange;

const ENDS: [f64; 9] = [
    f64::NEG_INFINITY,
    -2.0,
    -0.5,
    -0.0,
    0.0,
    0.25,
    1.0,
    3.5,
    f64::INFINITY,
];

fn interval(lo: f64, hi: f64) -> Interval {
    Interval {
        lo: Float::with_val(53, lo),
        hi: Float::with_val(53, hi),
    }
}

fn intervals() -> impl Iterator<Item = (f64, f64)> + Clone {
    let pairs = ENDS.into_iter().flat_map(|lo| ENDS.map(|hi| (lo, hi)));
    pairs.filter(|&(lo, hi)| lo <= hi && (lo < hi || lo.is_finite()))
}

/// The ends, zero and points close to it, and very large numbers, as far as they are inside.
fn points((lo, hi): (f64, f64)) -> impl Iterator<Item = f64> + Clone {
    [lo, hi, 0.0, 1e-200, -1e-200, 1e200, -1e200]
        .into_iter()
        .filter(move |v| v.is_finite() && (lo..=hi).contains(v))
}

#[test]
fn atan2_of_a_box_is_the_tightest_hull() {
    for (y, x) in intervals().flat_map(|y| intervals().map(move |x| (y, x))) {
        let corners = points(y).flat_map(|y| points(x).map(move |x| (y, x)));
        let angles: Vec<f64> = corners
            .filter(|&point| point != (0.0, 0.0))
            .map(|(y, x)| (y + 0.0).atan2(x))
            .collect();
        let mut hull = Interval::new(53);
        let defined = hull.atan2(&interval(y.0, y.1), &interval(x.0, x.1));
        assert_eq!(
            defined == Regularity::Nowhere,
            angles.is_empty(),
            "{y:?} {x:?}"
        );
        assert_eq!(
            defined <= Regularity::Defined,
            points(y).all(|v| v != 0.0) || points(x).all(|v| v != 0.0)
        );
        if let Some((lo, hi)) = angles
            .iter()
            .copied()
            .reduce(f64::min)
            .zip(angles.iter().copied().reduce(f64::max))
        {
            assert!(
                hull.lo <= lo && hull.lo > lo - 1e-15 && hull.hi >= hi && hull.hi < hi + 1e-15,
                "{y:?} {x:?}: {hull:?}"
            );
        }
    }
}

/// Checks a file of boxes and hulls in ITF1788's columns: `ylo yhi xlo xhi lo hi`, tab-separated.
#[test]
#[ignore = "needs the file that ARGAND_ITF names"]
fn atan2_encloses_the_itf1788_rows() {
    let text = std::fs::read_to_string(std::env::var("ARGAND_ITF").unwrap()).unwrap();
    let number = |field: &str| match field.split_once('p').filter(|_| field.contains("0x")) {
        Some((digits, exponent)) => {
            let digits = Float::parse_radix(digits.replace("0x", ""), 16).unwrap();
            Some(Float::with_val(53, digits) << exponent.parse::<i32>().unwrap())
        }
        None => Float::parse(field)
            .ok()
            .map(|infinity| Float::with_val(53, infinity)),
    };
    let mut checked = 0;
    for row in text.lines().skip(1) {
        let fields: Vec<&str> = row.split('\t').collect();
        let span = |place: usize| {
            Some(Interval {
                lo: number(fields[place])?,
                hi: number(fields[place + 1])?,
            })
        };
        let Some((y, x)) = span(0).zip(span(2)) else {
            continue;
        };
        let mut hull = Interval::new(53);
        let defined = hull.atan2(&y, &x);
        match span(4) {
            Some(tight) => assert!(
                hull.lo == tight.lo && hull.hi == tight.hi,
                "{row}: {hull:?}"
            ),
            None => assert_eq!(defined, Regularity::Nowhere, "{row}"),
        }
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
fn every_operation_encloses_its_values_at_the_points_inside() {
    let (_range, budget) = (WideRange::enter(), Budget::default());
    let operations = [
        "a*b",
        "a/b",
        "a - b",
        "a^b",
        "a^2",
        "a^3",
        "a^-2",
        "a^(2/3)",
        "a^pi",
        "sqrt(a)",
        "cbrt(a)",
        "exp(a)",
        "ln(a)",
        "sin(2*a)",
        "cos(a)",
        "tan(a)",
        "asin(a)",
        "acos(a)",
        "abs(a)",
        "sign(a)",
        "ceil(a)",
        "mod(a, b)",
        "min(a, b)",
        "max(a, b)",
        "a where a < b",
        "piecewise((1/a, a <= b), (sqrt(b), a != 1))",
    ];
    for text in operations {
        let expr: Expr = text.parse().unwrap();
        let (mut wide, mut narrow) = (Tape::new(&expr, &["a", "b"]), Tape::new(&expr, &["a", "b"]));
        let seconds = intervals().take(if text.contains('b') { usize::MAX } else { 1 });
        for (a, b) in intervals().flat_map(|a| seconds.clone().map(move |b| (a, b))) {
            let hull = wide
                .run(&[interval(a.0, a.1), interval(b.0, b.1)], 53, &budget)
                .unwrap();
            for point in points(a).take(3).flat_map(|a| {
                points(b)
                    .take(3)
                    .map(move |b| [a, b].map(|v| Float::with_val(53, v)))
            }) {
                let consistent = match (&hull, narrow.run(&point, 100, &budget).unwrap()) {
                    (Enclosure::Value(h) | Enclosure::Perhaps(h), Enclosure::Value(v)) => {
                        h.lo <= v.hi && v.lo <= h.hi
                    }
                    (Enclosure::Undefined(_), Enclosure::Value(_))
                    | (Enclosure::Value(_), Enclosure::Undefined(_)) => false,
                    _ => true,
                };
                assert!(consistent, "{text} on {a:?}, {b:?} at {point:?}");
            }
        }
    }
}

#[test]
fn a_peak_between_the_ends_is_enclosed() {
    for (text, peak) in [
        ("sin(a + pi/2)", 1),
        ("cos(a)", 1),
        ("cos(a + pi)", -1),
        ("sin(a - pi/2)", -1),
    ] {
        for radius in [0.49, 1e-3, 1e-7, 1e-12] {
            let mut tape = Tape::new(&text.parse().unwrap(), &["a"]);
            let Enclosure::Value(hull) = tape
                .run(&[interval(-radius, radius)], 53, &Budget::default())
                .unwrap()
            else {
                panic!("{text} is defined everywhere");
            };
            assert!(hull.lo <= peak && hull.hi >= peak, "{text} within {radius}");
        }
    }
}

#[test]
fn the_innermost_undefined_operation_is_blamed() {
    let cases = [
        ("1 + sin(atan2d(a, a))", "atan2d(a, a)", Fault::Origin),
        ("ln(2/a)", "1/a", Fault::DivisionByZero),
        ("2*asin(a - 2)", "asin(a - 2)", Fault::OutsideUnitInterval),
        ("mod(1, a)", "mod(1, a)", Fault::DivisionByZero),
        ("hypot(sqrt(a - 1), 1)", "sqrt(a - 1)", Fault::NegativeBase),
        ("1 where a > 0", "1 where a > 0", Fault::Condition),
    ];
    for (text, culprit, fault) in cases {
        let mut tape = Tape::new(&text.parse().unwrap(), &["a"]);
        let Enclosure::Undefined(cause) =
            tape.run(&[Rational::ZERO], 53, &Budget::default()).unwrap()
        else {
            panic!("{text} is undefined at 0");
        };
        assert_eq!(
            (cause.subexpression.to_string().as_str(), cause.fault),
            (culprit, fault)
        );
    }
}
