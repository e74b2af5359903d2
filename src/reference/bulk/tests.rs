//! The estimates against their bounds, and all that is made of them against the exact path.

use fastrand::Rng;
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use super::cutter::floor_of;
use super::landmarks::exact_cut;
use super::long::ERROR_BITS;
use super::*;
use crate::kernel::batch::Unrounded;
use crate::number::WideRange;
use crate::reference::error::Place;
use crate::reference::{Family, Function, Generator, Overflow, Storage, Target};

/// Formats of inputs and of results whose values are doubles.
pub(in crate::reference) const SHORT: &[(&str, &str)] = &[
    ("binary64", "binary64"),
    ("binary32", "binary32"),
    ("binary16", "binary16"),
    ("bfloat16", "bfloat16"),
    ("binary64", "binary32"),
    ("binary32", "binary64"),
    ("binary32", "binary16"),
    ("q15", "q15"),
    ("q15", "q3.13"),
    ("q15", "uq1.15"),
    ("q7", "q9.7"),
    ("q31", "q31"),
    ("uq8.8", "q2.1"),
    ("q15", "binary32"),
    ("binary32", "q3.29"),
    ("binary64", "q10.40"),
    ("binary64", "bfloat16"),
    ("q1.52", "q3.50"),
    ("uq53.0", "uq0.53"),
    ("binary16", "q1.0"),
];

/// A job between two formats, in any unit and mode.
pub(in crate::reference) fn job((inputs, results): (&str, &str), random: &mut Rng) -> Reference {
    let results: Storage = results.parse().unwrap();
    let mut reference = any_angle(results.into(), random);
    reference.input_format = inputs.parse().ok().filter(|&inputs| inputs != results);
    if results.float().is_none() && random.bool() {
        reference.overflow = Overflow::Wrap;
    }
    reference
}

fn any_angle(target: Target, random: &mut Rng) -> Reference {
    Reference {
        function: *random.choice(Function::ALL).unwrap(),
        rounding: *random.choice(Rounding::ALL).unwrap(),
        ..Reference::new(target)
    }
}

/// The same job by MPFR, for which nothing is computed in bulk.
pub(in crate::reference) fn by_mpfr(reference: &Reference) -> Reference {
    Reference {
        method: Method::Mpfr,
        ..*reference
    }
}

/// About `count` rows of every family that the job has, the random ones first.
pub(in crate::reference) fn generators(
    reference: &Reference,
    count: u64,
    seed: u64,
) -> Vec<Generator> {
    let shares = [
        (Family::Random, count / 2),
        (Family::Boundary, count * 2 / 5),
        (Family::Hard, count / 10),
        (Family::Special, 256),
    ];
    let all = shares.map(|(family, count)| Generator {
        seed,
        ..Generator::new(family, count)
    });
    Vec::from_iter(all.into_iter().filter(|it| it.check(reference).is_ok()))
}

fn rows(reference: &Reference, count: u64, random: &mut Rng) -> Vec<Row> {
    let mut rows = Vec::new();
    for generator in generators(reference, count, random.u64(..)) {
        generator.fill(generator.indices_for(reference), reference, &mut rows);
    }
    rows
}

fn words(rows: &[Row]) -> Vec<u128> {
    let inputs = rows.iter().flat_map(|row| &row.inputs);
    inputs.map(|input| input.to_word().unwrap()).collect()
}

/// The angle by MPFR, in the job's unit.
fn angle(reference: &Reference, inputs: &[Number], precision: u32) -> Float {
    let [y, x] = [0, 1].map(|at| {
        let ratio = inputs[at].ratio::<rug::Integer>().unwrap();
        let fives = Float::with_val(precision, 5).pow(ratio.fives as i32);
        let size = (fives * ratio.numerator / ratio.denominator) << ratio.twos as i32;
        if inputs[at].is_negative() {
            -size
        } else {
            size
        }
    });
    let (angle, pi) = (y.atan2(&x), Float::with_val(precision, Constant::Pi));
    match reference.function {
        Function::Atan2Positive if angle < 0 => angle + pi * 2,
        Function::Atan2 | Function::Atan2Positive => angle,
        Function::Atan2Pi => angle / pi,
        Function::Atan2Degrees => angle / pi * 180,
    }
}

#[test]
fn estimates_keep_their_bounds_in_every_unit() {
    let (random, mut known) = (&mut Rng::with_seed(1), 0);
    for &formats in SHORT {
        for &function in Function::ALL {
            let reference = &Reference {
                function,
                ..job(formats, random)
            };
            let cutter = Cutter::new(reference).unwrap();
            let rows = rows(reference, 200, random);
            for (row, &point) in rows.iter().zip(words(&rows).as_chunks().0) {
                let (got, lift) = cutter.estimates(point);
                if got.is_known() {
                    let error = (angle(reference, &row.inputs, 200) << lift) - got.head - got.tail;
                    assert!(error.abs() < got.error, "{reference:?} {:?}", row.inputs);
                    known += 1;
                }
            }
        }
    }
    assert!(known > 10_000, "{known}");
}

#[test]
fn a_floor_is_given_only_if_the_whole_interval_has_it() {
    let (mut random, mut counts) = (Rng::with_seed(6), [0; 2]);
    for _ in 0..30_000 {
        // Values at and around a whole number of units, and of last places, up to 2^55 of those.
        let units = random.u128(1..1 << 87) >> random.u32(..80);
        let units = units
            .max(1)
            .next_multiple_of(1 << [0, 31, 32][random.usize(..3)]);
        let units = [units, units.next_power_of_two()][usize::from(random.u8(..8) == 0)];
        let mut small = || (random.f64() - 0.5) * 0.5_f64.powi(random.i32(0..30));
        let (offset, error) = (small(), small().abs() / 4.0);
        let value = Float::with_val(300, units) + offset;
        let head = value.to_f64();
        let tail = (value - head).to_f64();
        let middle = Float::with_val(300, head) + tail;
        let sign = if random.bool() { 1.0 } else { -1.0 };
        let angle = Unrounded {
            head: head * sign,
            tail: tail * sign,
            error,
        };
        let floor = floor_of(angle, EXTRA_BITS as i32);
        let is_inside = |floor| middle.clone() - error > floor && middle + error < floor + 1;
        assert!(floor.is_none_or(is_inside), "{angle:?}: {floor:?}");
        counts[usize::from(floor.is_none())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 5000), "{counts:?}");
}

/// Returns how many rows were cut, and how many were left.
fn compare_cuts(rounds: usize, count: u64) -> [usize; 2] {
    let (random, mut counts) = (&mut Rng::with_seed(2), [0; 2]);
    for &formats in SHORT.iter().cycle().take(rounds * SHORT.len()) {
        let reference = &job(formats, random);
        let (rows, exact) = (rows(reference, count, random), &by_mpfr(reference));
        let cutter = Cutter::new(reference).unwrap();
        cutter.cut_each::<128>(&words(&rows), |Seen { index, cut, .. }| {
            let inputs = &rows[index].inputs;
            let is_alike = cut.is_none() || cut == exact_cut(exact, inputs);
            assert!(is_alike, "{reference:?} {inputs:?}: {cut:?}");
            counts[usize::from(cut.is_none())] += 1;
        });
    }
    counts
}

#[test]
fn cuts_are_those_of_the_exact_path() {
    let [cut, left] = compare_cuts(6, 300);
    assert!(cut > 4 * left && left > 0, "{cut} {left}");
}

#[test]
#[ignore = "takes minutes"]
fn soak_cuts() {
    println!("cut and left: {:?}", compare_cuts(80, 9000));
}

#[test]
fn random_rows_are_cut_and_hard_ones_are_left() {
    for &function in Function::ALL {
        let reference = &Reference {
            function,
            ..Reference::new(Target::Format(Format::Binary64))
        };
        let left = |family| {
            let (mut words, mut left) = (Vec::new(), 0);
            Generator::new(family, 0).fill_words(0..500, reference, &mut words);
            let count = |seen: Seen| left += usize::from(seen.cut.is_none());
            Cutter::new(reference).unwrap().cut_each::<8>(&words, count);
            left
        };
        assert!(left(Family::Random) < 5);
        assert_eq!(left(Family::Hard), 500);
    }
}

/// A long job, with rows in formats or of literals.
fn long_job(round: usize, count: u64, random: &mut Rng) -> (Reference, Vec<Row>) {
    let formats = [
        ("binary128", "binary128"),
        ("binary80", "binary80"),
        ("binary128", "binary32"),
        ("q63", "q63"),
        ("q64.64", "uq3.125"),
    ];
    let most = if random.u8(..16) == 0 { 1000 } else { 70 };
    let reference = match round % 10 {
        kind @ ..5 => job(formats[kind], random),
        5 | 6 => any_angle(Target::Bits(random.u32(1..3 * most)), random),
        7 => any_angle(Target::Digits(50), random),
        _ => any_angle(Target::Digits(random.u32(1..most)), random),
    };
    if reference.inputs().is_some() || random.u8(..4) == 0 {
        return (reference, rows(&reference, count, random));
    }
    let row = |index| {
        let inputs = match index % 8 {
            0 => hard_literals(&reference, random),
            _ => [(); 2].map(|()| literal(random)),
        };
        let inputs = inputs.iter().map(|text| text.parse().unwrap()).collect();
        Row::new(Place::Line(index), inputs, Number::UNDEFINED)
    };
    (reference, (0..count).map(row).collect())
}

fn literal(random: &mut Rng) -> String {
    let length = random.choice([1, 2, 17, 17, 19, 40, 90]).unwrap();
    let digits = String::from_iter((0..length).map(|_| random.digit(10)));
    let (sign, reach) = (["", "-"][random.usize(..2)], 1 << random.u32(..11));
    let exponent = random.i32(-reach..reach);
    match random.u8(..16) {
        0 => format!("{sign}{digits}/7"),
        1 | 2 => format!("{sign}0x{digits}.fp{exponent}"),
        3..8 => format!("{sign}{digits}e{exponent}"),
        _ => format!("{sign}0.{digits}"),
    }
}

/// A point whose angle is up to 60 bits past the last place from a result or a midpoint.
fn hard_literals(reference: &Reference, random: &mut Rng) -> [String; 2] {
    let bits = reference.target.bits() as u32;
    let inputs = [random.f64() + 0.01, 1.0].map(Number::from);
    let near = Float::with_val(bits + 200, angle(reference, &inputs, bits + 200));
    let boundary = match reference.target {
        Target::Digits(digits) => {
            let text = near.to_string_radix(10, Some(digits as usize));
            let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            let last = ["", "5"][random.usize(..2)];
            Float::with_val(
                bits + 200,
                Float::parse(format!("{digits}{last}e{exponent}")).unwrap(),
            )
        }
        _ => Float::with_val(bits + 200, Float::with_val(bits + 1, &near)),
    };
    let radians = Float::with_val(bits + 200, inputs[0].to_f64()).atan() * boundary / near;
    let digits = (bits + random.u32(4..60)) as usize * 3 / 10;
    [
        radians.tan().to_string_radix(10, Some(digits)),
        "1".to_owned(),
    ]
}

#[test]
fn long_angles_keep_their_bound() {
    let (random, _range, mut worst) = (&mut Rng::with_seed(3), WideRange::enter(), 0.0_f64);
    for round in 0..200 {
        let (reference, rows) = long_job(round, 60, random);
        let (long, rows) = (Long::new(&reference).unwrap(), &rows[..50]);
        let (space, precision) = (&mut long.workspace(rows.len()), long.precision);
        let loaded = rows.iter().zip(space.compute(rows)).filter(|it| it.1);
        for (place, (row, _)) in loaded.enumerate() {
            let tens = long.scale(space, place).unwrap();
            let exact = angle(&reference, &row.inputs, precision + 64);
            let exact = exact * Float::with_val(precision + 64, 10).pow(tens);
            let error =
                (((exact.clone() - &space.angles[place]) / exact).abs() << precision).to_f64();
            assert!(error < 8.1, "{reference:?} {:?}: {error}", row.inputs);
            worst = worst.max(error);
        }
    }
    // A decimal fraction loses one unit more as it is put in place.
    assert!(worst > 2.0 && 9.1 < f64::from(1 << ERROR_BITS), "{worst}");
}

/// Returns how many values were settled, and how many were left.
fn compare_values(jobs: impl Iterator<Item = (Reference, Vec<Row>)>) -> [usize; 2] {
    let mut counts = [0; 2];
    for (reference, rows) in jobs {
        for (row, value) in rows
            .iter()
            .zip(Bulk::new(&reference).unwrap().values(&rows))
        {
            let is_alike = |value| by_mpfr(&reference).value(&row.inputs).unwrap() == value;
            let inputs = &row.inputs;
            assert!(
                value.clone().is_none_or(is_alike),
                "{reference:?} {inputs:?}: {value:?}"
            );
            counts[usize::from(value.is_none())] += 1;
        }
    }
    counts
}

#[test]
fn values_are_those_of_the_exact_path() {
    let random = &mut Rng::with_seed(4);
    let [settled, left] = compare_values((0..200).map(|round| long_job(round, 150, random)));
    assert!(settled > left && left > 0, "{settled} {left}");
    let short = SHORT.iter().map(|&formats| {
        let reference = job(formats, random);
        (reference, rows(&reference, 400, random))
    });
    let [settled, left] = compare_values(short);
    assert!(settled > 4 * left && left > 0, "{settled} {left}");
}

#[test]
#[ignore = "takes minutes"]
fn soak_long_values() {
    let random = &mut Rng::with_seed(5);
    let counts = compare_values((0..3000).map(|round| long_job(round, 4500, random)));
    println!("settled and left: {counts:?}");
}

#[test]
fn a_long_value_is_left_only_next_to_a_boundary() {
    let is_settled = |function, [y, x]: [&str; 2]| {
        let reference = Reference {
            function,
            ..Reference::new(Target::Digits(20))
        };
        let inputs = [y, x].map(|text| text.parse().unwrap());
        let row = Row::new(Place::Line(1), inputs.into(), Number::UNDEFINED);
        Bulk::new(&reference).unwrap().values(&[row])[0].is_some()
    };
    assert!(is_settled(Function::Atan2, ["0.3", "-4e-3"]));
    assert!(is_settled(Function::Atan2Degrees, ["0x1.8p0", "7"]));
    assert!(!is_settled(Function::Atan2Degrees, ["0.3", "0.3"]));
    // The tangent of 1/2.
    let tangent = "0.546302489843790513255179465780285383";
    assert!(!is_settled(Function::Atan2, [tangent, "1"]));
}
