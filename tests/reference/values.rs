use argand::reference::{
    ErrorKind, Family, Format, Function, Generator, Mode, Number, Reference, Target, Vectors,
};
use argand::rug::float::Round;
use argand::rug::{Float, Integer};
use argand::{Method, Rounding};

use crate::oracle::{float, min_quantum, rounded, same, to_odd};
use crate::{in_format, written};

fn value(reference: &Reference, y: &str, x: &str) -> String {
    let answer = reference.evaluate(&y.parse().unwrap(), &x.parse().unwrap());
    answer.unwrap().value.to_string()
}

/// Every mode by every method, as a list that must not depend on the method.
fn in_each_mode(target: Target, function: Function, y: &str, x: &str) -> String {
    let mut reference = Reference::new(target);
    reference.function = function;
    let mut lists = Method::ALL.iter().map(|&method| {
        let one = |&rounding| {
            (reference.method, reference.rounding) = (method, rounding);
            value(&reference, y, x)
        };
        Rounding::ALL.iter().map(one).collect::<Vec<_>>().join(" ")
    });
    let first = lists.next().unwrap();
    lists.for_each(|list| assert_eq!(list, first));
    first
}

#[test]
fn every_format_function_mode_and_method_agrees_with_mpfr() {
    let mut random = fastrand::Rng::with_seed(1);
    let samples = [
        (Family::Special, 256),
        (Family::Random, 60),
        (Family::Boundary, 160),
        (Family::Hard, 16),
    ];
    for &format in Format::ALL {
        let (bits, least) = (format.precision(), min_quantum(format));
        let min_normal = Float::with_val(2, 1) << (least + bits as i32 - 1);
        for &function in Function::ALL {
            let mut reference = in_format(format);
            reference.function = function;
            let mut subnormal_results = 0;
            let rows = samples.iter().flat_map(|&(family, count)| {
                (0..count).map(move |i| Generator::new(family, count).point(i, format, function))
            });
            for (y, x) in rows {
                let exact = to_odd(function, &float(&y), &float(&x), bits + 8);
                for &rounding in Rounding::ALL {
                    reference.rounding = rounding;
                    reference.method = *random.choice(Method::ALL).unwrap();
                    let answer = reference.evaluate(&y, &x).unwrap();
                    let expected = rounded(&exact, bits, least, rounding);
                    let context = format!("{y} {x} {answer:?} {reference:?}");
                    assert!(same(&float(&answer.value), &expected), "{context}");

                    let side = expected
                        .partial_cmp(&exact)
                        .unwrap_or(std::cmp::Ordering::Equal);
                    let is_tiny = rounded(&exact, bits, i32::MIN, rounding).abs() < min_normal;
                    assert_eq!(answer.direction, side, "{context}");
                    assert_eq!(answer.flags.inexact, side.is_ne(), "{context}");
                    assert_eq!(answer.flags.underflow, side.is_ne() && is_tiny, "{context}");
                    subnormal_results += usize::from(is_tiny && !expected.is_zero());
                }
            }
            assert!(subnormal_results > 40, "{format} {function}");
        }
    }
}

#[test]
fn the_bulk_path_agrees_with_mpfr() {
    for format in [Format::Binary32, Format::Binary64] {
        for (&family, &rounding) in (Family::ALL.iter())
            .flat_map(|family| Rounding::ALL.iter().map(move |rounding| (family, rounding)))
        {
            let mut job = Vectors::new(in_format(format));
            job.reference.rounding = rounding;
            for row in written(&job, Generator::new(family, 256)).unwrap().lines() {
                let row: Vec<_> = row.split(' ').map(|n| float(&n.parse().unwrap())).collect();
                let exact = to_odd(Function::Atan2, &row[0], &row[1], 64);
                let expected = rounded(&exact, format.precision(), min_quantum(format), rounding);
                assert!(same(&row[2], &expected), "{format} {rounding} {row:?}");
            }
        }
    }
}

#[test]
fn decimal_inputs_are_taken_exactly() {
    let mut random = fastrand::Rng::with_seed(2);
    let modes = [
        (Rounding::NearestEven, Round::Nearest),
        (Rounding::Upward, Round::Up),
        (Rounding::TowardZero, Round::Zero),
    ];
    for _ in 0..1500 {
        let reach = random.choice([2, 30, 300]).unwrap();
        let [(y, y_exact), (x, x_exact)] = [(); 2].map(|()| {
            let digits = random.i64(1..=1 << random.clone().u32(..60)) * [1, -1][random.usize(..2)];
            let tens = random.i32(-reach..=reach);
            let whole = Integer::from(Integer::u_pow_u(10, (tens + reach) as u32)) * digits;
            (format!("{digits}e{tens}"), Float::with_val(1500, whole))
        });
        let (count, (rounding, round)) = (random.u32(1..90), random.choice(modes).unwrap());
        let mut reference = Reference::new(Target::Bits(count));
        reference.function = *random.choice(Function::ALL).unwrap();
        reference.method = *random.choice(Method::ALL).unwrap();
        reference.rounding = rounding;
        let exact = to_odd(reference.function, &y_exact, &x_exact, 4500);
        let context = format!("{y} {x} {reference:?}");

        let got = float(&value(&reference, &y, &x).parse().unwrap());
        assert_eq!(got, rounded(&exact, count, i32::MIN, rounding), "{context}");

        reference.target = Target::Digits(count);
        let read = |text: &str| Float::with_val(400, Float::parse(text).unwrap());
        let expected = exact.to_string_radix_round(10, Some(count as usize), round);
        assert_eq!(
            read(&value(&reference, &y, &x)),
            read(&expected),
            "{context}"
        );
    }
}

#[test]
fn exact_results_terminate_and_ties_follow_the_mode() {
    use Function::{Atan2Degrees, Atan2Pi};
    let degrees = in_each_mode(Target::Digits(1), Atan2Degrees, "0.1", "1/10");
    assert_eq!(degrees, "4e1 5e1 4e1 5e1 5e1 4e1");
    let turns = in_each_mode(Target::Bits(1), Atan2Pi, "-5e99", "-0.5e100");
    assert_eq!(turns, "-0x1p+0 -0x1p+0 -0x1p-1 -0x1p+0 -0x1p-1 -0x1p+0");
    assert_eq!(
        in_each_mode(Target::Digits(3), Atan2Pi, "7", "0"),
        ["0.500"; 6].join(" ")
    );
}

#[test]
fn angles_a_hair_from_a_boundary_are_settled_at_any_exponent() {
    let (tiny, huge) = ("1e-1000000000000000", "1e1000000000000000");
    let (near, short) = ("1.0e-2000000000000000", "9.9e-2000000000000001");
    assert_eq!(
        in_each_mode(Target::Digits(2), Function::Atan2, tiny, huge),
        [near, near, short, near, near, short].join(" ")
    );
    let (near, short) = ("0x1p-5000000000", "0x1.ep-5000000001");
    assert_eq!(
        in_each_mode(Target::Bits(4), Function::Atan2, near, "1"),
        [near, near, short, near, near, short].join(" ")
    );
    assert_eq!(
        in_each_mode(Target::Digits(3), Function::Atan2Degrees, huge, "-3"),
        "90.0 90.0 90.0 90.1 90.1 90.0"
    );
    assert_eq!(
        in_each_mode(Target::Digits(3), Function::Atan2Positive, "-1", huge),
        "6.28 6.28 6.28 6.29 6.29 6.28"
    );
    // 10^−300000000 and 2^−996578428 are of a size, and neither is ever written out.
    assert_eq!(
        in_each_mode(
            Target::Digits(4),
            Function::Atan2,
            "1e-300000000",
            "0x1p-996578428"
        ),
        "0.6266 0.6266 0.6265 0.6266 0.6266 0.6265"
    );
}

#[test]
fn only_ieee_mode_knows_signed_zeros_and_infinities() {
    let mut reference = Reference::new(Target::Digits(3));
    assert_eq!(value(&reference, "-0", "0"), "undefined");
    assert_eq!(value(&reference, "-0", "-1"), "3.14");
    assert_eq!(value(&reference, "-0", "1"), "0");
    assert_eq!(value(&reference, "1", "-0"), "1.57");
    let refusal = reference.evaluate(&f64::INFINITY.into(), &1.0.into());
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Input);
    reference.mode = Mode::Ieee;
    assert_eq!(value(&reference, "-0", "0"), "-0");
    assert_eq!(value(&reference, "-0", "-0"), "-3.14");
    assert_eq!(value(&reference, "inf", "-inf"), "2.36");
    for (nan, invalid) in [("snan", true), ("-nan", false)] {
        let answer = reference
            .evaluate(&nan.parse().unwrap(), &1.0.into())
            .unwrap();
        assert_eq!(
            (answer.value.to_string(), answer.flags.invalid),
            ("nan".into(), invalid)
        );
    }
}

#[test]
fn inputs_round_to_the_nearest_value_of_the_format() {
    let mut random = fastrand::Rng::with_seed(3);
    for &format in Format::ALL {
        let (bits, least) = (format.precision(), min_quantum(format));
        let overflow = Float::with_val(2, 1) << (4 - least - bits as i32 - 1);
        let mut literal = || {
            let reach = random.choice([8, 20 - least]).unwrap();
            let twos = random.i32(-reach..reach);
            let digits = random.u128(..) >> random.u32(..128) | 1;
            if random.bool() {
                let text = format!("0x{digits:x}p{twos}");
                return (float(&text.parse().unwrap()), text);
            }
            let text = format!("{digits}e{}", twos * 3 / 10 - 10);
            (Float::with_val(1000, Float::parse(&text).unwrap()), text)
        };
        let (exact, rows): (Vec<_>, Vec<_>) = (0..400).map(|_| literal()).unzip();
        let text = rows.join(" 1\n") + " 1\n";
        let output = written(&Vectors::new(in_format(format)), crate::table(&text)).unwrap();
        for ((exact, row), text) in exact.iter().zip(output.lines()).zip(&rows) {
            let got = float(&row.split(' ').next().unwrap().parse().unwrap());
            let nearest = rounded(exact, bits, least, Rounding::NearestEven);
            let overflows = nearest >= overflow && got.is_infinite();
            assert!(
                overflows || (got == nearest && got < overflow),
                "{text} in {format}"
            );
        }
    }
    // A tie, and a digit far behind it that breaks the tie.
    let tie = "1.00000000000000011102230246251565404236316680908203125";
    let nearest = |text: &str| text.parse::<Number>().unwrap().to_f64();
    assert_eq!(nearest(&format!("{tie}{:02000}", 0)), 1.0);
    assert_eq!(nearest(&format!("{tie}{:02000}", 1)), 1.0 + f64::EPSILON);
}

#[test]
fn leading_zeros_change_nothing() {
    for count in [15, 16, 33, 64, 5000] {
        let zeros = "0".repeat(count);
        for three in [
            format!("0x{zeros}3"),
            format!("0x0.{zeros}3p{}", 4 * count + 4),
            format!("0.{zeros}3e{}", count + 1),
            format!("{zeros}6/{zeros}2"),
        ] {
            for target in [Target::Digits(20), Target::Format(Format::Binary80)] {
                let angle = |y| in_each_mode(target, Function::Atan2, y, "4");
                assert_eq!(angle(&three), angle("3"));
            }
        }
    }
}

#[test]
fn hardness_is_the_run_after_the_round_bit() {
    for format in [Format::Binary16, Format::Binary64] {
        for &function in Function::ALL {
            let mut reference = in_format(format);
            reference.function = function;
            for (index, &family) in (0..80).zip([Family::Boundary, Family::Hard].iter().cycle()) {
                let (y, x) = Generator::new(family, 0).point(index / 2, format, function);
                let exact = to_odd(function, &float(&y), &float(&x), 5000).abs();
                let size = exact.get_exp().unwrap_or(0) - format.precision() as i32;
                let after = (exact >> (size.max(min_quantum(format)) - 1)).fract();
                let gap = after.clone().min(&Float::with_val(8000, 1 - &after));
                let expected = gap.get_exp().map(|size| -size as u64);
                assert_eq!(
                    reference.hardness(&y, &x).unwrap(),
                    expected,
                    "{y} {x} {function}"
                );
            }
        }
    }
}

#[test]
fn oversized_jobs_are_refused() {
    let kind = |reference: Reference, y: &str| {
        let result = y
            .parse()
            .and_then(|y| reference.evaluate_verified(&y, &1.0.into()));
        result.unwrap_err().kind()
    };
    for target in [
        Target::Digits(u32::MAX),
        Target::Bits(u32::MAX),
        Target::Digits(30_000),
    ] {
        assert_eq!(kind(Reference::new(target), "0"), ErrorKind::Limit);
    }
    assert_eq!(
        kind(Reference::new(Target::Bits(0)), "1"),
        ErrorKind::Settings
    );
    let mut reference = Reference::new(Target::Digits(5));
    assert_eq!(
        kind(reference, "1e99999999999999999999999"),
        ErrorKind::Limit
    );
    assert_eq!(kind(reference, &"7".repeat(30_000)), ErrorKind::Limit);

    // This slope is within 10^−600 of tan(1/2), so 1,810 bits do not tell which side the angle is on.
    let slope = format!("{:.600}", Float::with_val(3000, 0.5).tan());
    (reference.rounding, reference.limits.bits) = (Rounding::Upward, 1810);
    assert_eq!(kind(reference, &slope), ErrorKind::Limit);
    reference.limits.bits = 4000;
    assert!(["0.50000", "0.50001"].contains(&&*value(&reference, &slope, "1")));

    reference.target = Target::Bits(8);
    let endless = reference.hardness(&"0x1p-9999999".parse().unwrap(), &1.0.into());
    assert_eq!(endless.unwrap_err().kind(), ErrorKind::Limit);
}
