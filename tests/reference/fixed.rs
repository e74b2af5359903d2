use argand::Rounding;
use argand::reference::{
    AnyFunction, Audit, Emit, Extra, Family, Function, Generator, Notation, Overflow, Reference,
    Report, Storage, Subject, Vectors, Verification,
};
use argand::rug::{Float, Integer};

use crate::oracle::{rounded, to_odd};
use crate::{answers, table, written};

fn words(
    function: impl Into<AnyFunction>,
    input: &str,
    result: &str,
    overflow: Overflow,
) -> Reference {
    let mut reference = Reference::new(result.parse::<Storage>().unwrap().into());
    reference.input_format = Some(input.parse().unwrap());
    reference.set_function(function);
    (reference.overflow, reference.notation) = (overflow, Notation::Words);
    reference
}

fn audited(reference: Reference, rows: &str) -> Report {
    Audit::new(reference)
        .run(table(rows), Subject::Rows, |_| {})
        .unwrap()
}

#[test]
fn every_width_mode_and_overflow_agrees_with_integer_arithmetic() {
    let mut random = fastrand::Rng::with_seed(12);
    let product = AnyFunction::formula("a * b / 4", &["a", "b"]).unwrap();
    for _ in 0..300 {
        let mut format = || {
            let width = *random.choice(&[1, 2, 8, 13, 32, 64, 127, 128]).unwrap();
            let (signed, whole) = (random.bool(), random.u32(0..=width.min(10)));
            let whole = if random.u8(..4) == 0 {
                width
            } else {
                whole.max(signed.into())
            };
            (
                format!(
                    "{}q{whole}.{}",
                    if signed { "" } else { "u" },
                    width - whole
                ),
                signed,
                width,
                width - whole,
            )
        };
        let ((input, _, _, places), (result, signed, width, fraction)) = (format(), format());
        let function = *random
            .choice(&[
                Function::Atan2.into(),
                Function::Atan2Pi.into(),
                Function::Atan2Degrees.into(),
                product,
            ])
            .unwrap();
        let mut job = Vectors::new(words(
            function,
            &input,
            &result,
            *random.choice(Overflow::ALL).unwrap(),
        ));
        job.reference.rounding = *random.choice(Rounding::ALL).unwrap();
        if function != product {
            job.verification = Verification::Independent;
        }
        let mut generator = Generator::new(*random.choice(&Family::ALL[..3]).unwrap(), 6);
        generator.seed = random.u64(..);
        let text = written(&job, generator).unwrap();
        for line in text.lines() {
            let row = Vec::from_iter(line.split(' '));
            let [y, x] = [0, 1]
                .map(|at| Float::with_val(128, row[at].parse::<Integer>().unwrap()) >> places);
            let exact = match function {
                AnyFunction::Angle(_) if y == 0 && x == 0 => {
                    assert_eq!(row[2], "undefined");
                    continue;
                }
                AnyFunction::Angle(angle) => to_odd(angle, &y, &x, 300),
                _ => Float::with_val(300, &y * &x) / 4,
            };
            let word = rounded(&(exact << fraction), 999, 0, job.reference.rounding)
                .to_integer()
                .unwrap();
            let least = -(Integer::from(signed) << (width - 1));
            let expected = match job.reference.overflow {
                Overflow::Wrap => (word - &least).keep_bits(width) + least,
                _ => word.clamp(&least, &((Integer::from(1) << width) + &least - 1)),
            };
            assert_eq!(row[2], expected.to_string(), "{line} {:?}", job.reference);
        }
        job.emit = Emit::Csv;
        let file = written(&job, generator).unwrap();
        let report = audited(table(&file).made_with().unwrap(), &file);
        assert!(
            report.misrounded == 0 && report.max_ulp <= 1.0,
            "{file}{report}"
        );
    }
}

#[test]
fn formats_have_one_reading() {
    for (name, meaning) in [
        ("q15", "q1.15"),
        ("Q31", "q1.31"),
        ("uq0.128", "uq0.128"),
        ("q12.0", "q12.0"),
    ] {
        assert_eq!(name.parse::<Storage>().unwrap().to_string(), meaning);
    }
    for name in [
        "q16",
        "q0.15",
        "q64.65",
        "uq0.0",
        "uq15",
        "q1.+5",
        "q4294967295.2",
        "float16",
        "",
    ] {
        assert!(name.parse::<Storage>().is_err(), "{name}");
    }
}

#[test]
fn words_and_values_are_read_as_they_are_meant_or_refused() {
    let same = AnyFunction::formula("y + 0*x", &["y", "x"]).unwrap();
    let read = |format: &str, notation, text: &str| {
        let mut job = Vectors::new(words(same, format, format, Overflow::Saturate));
        job.reference.notation = notation;
        let zero = if notation == Notation::Values {
            "0"
        } else {
            "0x0"
        };
        let rows = written(&job, table(&format!("{zero} {zero}\n{text} {zero}\n")));
        rows.map_or_else(
            |error| error.to_string(),
            |rows| rows.split_whitespace().last().unwrap().to_owned(),
        )
    };
    use Notation::{Hex, Values, Words};
    for (format, notation, text, expected) in [
        ("q15", Words, "0xC000", "-16384"),
        ("q15", Words, "0xffffc000", "-16384"),
        ("q15", Words, "-0x10", "-16"),
        ("q12.0", Words, "0x800", "-2048"),
        ("uq1.15", Words, "0xC000", "49152"),
        ("q15", Hex, "C000", "c000"),
        ("q15", Values, "-0.1", "-0.100006103515625"),
        ("q15", Values, "-1", "-1"),
        ("binary32", Words, "3f800000", "0x3f800000"),
        ("binary32", Words, "0x1", "0x00000001"),
        (
            "binary80",
            Words,
            "0x3fff8000000000000000",
            "0x3fff8000000000000000",
        ),
    ] {
        assert_eq!(read(format, notation, text), expected, "{format} {text}");
    }
    for (format, notation, text, cause) in [
        ("q15", Words, "32768", "an integer from -32768 to 32767"),
        ("q15", Words, "0x1c000", "not a stored word"),
        ("q15", Words, "0.5", "not a stored word"),
        ("uq8.0", Words, "-1", "from 0 to 255"),
        ("q15", Values, "1", "outside the range of q1.15"),
        ("q16.16", Values, "0x2000", "--raw"),
        ("binary32", Words, "1", "not a stored word"),
        ("binary32", Words, "0x13f800000", "not a stored word"),
        (
            "binary80",
            Words,
            "0x3fff0000000000000000",
            "not a stored word",
        ),
    ] {
        let message = read(format, notation, text);
        assert!(
            message.starts_with("line 2, column 1") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn a_result_out_of_range_says_so() {
    let at_the_cut = |overflow| {
        answers(
            words(Function::Atan2Pi, "q15", "q15", overflow),
            &[Extra::Direction, Extra::Flags],
            "0 -1",
        )
    };
    assert_eq!(
        at_the_cut(Overflow::Saturate),
        ["32767 down overflow+inexact"]
    );
    assert_eq!(
        at_the_cut(Overflow::Wrap),
        ["-32768 exact overflow+inexact"]
    );
    // e^100 is 26881171418161354484126255515800135873611118.77….
    let exp = AnyFunction::from_name("exp").unwrap();
    let low_byte = ("26881171418161354484126255515800135873611119"
        .parse::<Integer>()
        .unwrap()
        % 256_u32)
        .to_string();
    assert_eq!(
        answers(words(exp, "q8.0", "uq8.0", Overflow::Wrap), &[], "100"),
        [low_byte]
    );
}

#[test]
fn errors_are_measured_around_the_circle_only_if_results_wrap() {
    // The angles are 1/2, 1/4 and 1 half turns: 16384, 8192 and 32768 steps.
    let rows = "5 0 16387\n7 7 8191\n0 -9 32766\n0 0 123\n";
    let wrapped = audited(words(Function::Atan2Pi, "q15", "q15", Overflow::Wrap), rows);
    assert_eq!(
        (wrapped.rows, wrapped.undefined_rows, wrapped.misrounded),
        (4, 1, 3)
    );
    assert_eq!(
        (wrapped.max_ulp, wrapped.mean_ulp, wrapped.bias_ulp),
        (3.0, 2.0, 0.0)
    );
    assert!((wrapped.rms_ulp - (14.0_f64 / 3.0).sqrt()).abs() < 1e-15 && wrapped.passes(3.0));
    let saturated = words(Function::Atan2Pi, "q15", "q15", Overflow::Saturate);
    assert_eq!(audited(saturated, "0 -9 32766\n").max_ulp, 1.0);
    assert_eq!(audited(saturated, "0 -9 -32768\n").max_ulp, 65_535.0);
    assert!(!audited(saturated, "0 0 0\n").passes(1e9));
}

#[test]
fn every_input_is_enumerated_once_and_no_wide_result_is_cut_short() {
    let reference = words(Function::Atan2Pi, "q3.0", "q1.3", Overflow::Saturate);
    let rows = written(
        &Vectors::new(reference),
        Generator::new(Family::Exhaustive, u64::MAX),
    )
    .unwrap();
    let distinct = std::collections::BTreeSet::from_iter(rows.lines());
    assert_eq!((rows.lines().count(), distinct.len()), (64, 64));
    // 16 has the low bits of 0, the angle of (1, 0).
    let sixteen = |out: &mut [u128], _: &[u128]| out.fill(16);
    let report = Audit::new(reference).run(table("0 1\n"), Subject::Words(&sixteen), |_| {});
    assert_eq!(report.unwrap().max_ulp, 16.0);
}
