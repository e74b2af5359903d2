use std::f64::consts::PI;

use argand::reference::{Emit, Family, Format, Function, Generator, Shard, Vectors};

use crate::{in_format, written};

#[test]
fn shards_concatenate_to_the_whole() {
    let mut job = Vectors::new(in_format(Format::Binary32));
    job.emit = Emit::Csv;
    for &family in Family::ALL {
        let mut generator = Generator::new(family, 23);
        generator.seed = 9;
        let mut rows = |index, count| {
            generator.shard = Shard::new(index, count).unwrap();
            let text = written(&job, generator).unwrap();
            text.split_once('\n').unwrap().1.to_owned()
        };
        let whole = rows(1, 1);
        assert_eq!(whole.lines().count(), 24);
        for count in [2, 5, 30] {
            assert_eq!(
                (1..=count)
                    .map(|index| rows(index, count))
                    .collect::<String>(),
                whole
            );
        }
    }
    for text in ["0/4", "5/4", "1/0", "3", "a/b"] {
        assert!(text.parse::<Shard>().is_err());
    }
}

/// People keep a seed in place of the rows, so these may change only with the format version.
#[test]
fn a_seed_gives_the_same_rows_in_every_release() {
    let mut text = String::new();
    for &family in Family::ALL {
        for (format, seed) in [(Format::Binary16, 0), (Format::Binary64, 7)] {
            let mut generator = Generator::new(family, 4);
            generator.seed = seed;
            text += &format!("# {family}, {format}, seed {seed}\n");
            text += &written(&Vectors::new(in_format(format)), generator).unwrap();
        }
    }
    insta::with_settings!({ snapshot_path => "../../snapshots/reference", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("generated_rows", text);
    });
}

#[test]
fn hard_inputs_are_hard_in_every_format_and_function() {
    for &format in Format::ALL {
        for &function in Function::ALL {
            let mut reference = in_format(format);
            reference.function = function;
            for index in 0..10 {
                let (y, x) = Generator::new(Family::Hard, 10).point(index, format, function);
                let hardness = reference.hardness(&y, &x).unwrap().unwrap();
                assert!(hardness + 2 >= u64::from(format.precision()), "{y} {x}");
            }
        }
    }
}

#[test]
fn families_cover_what_they_promise() {
    let points = |family, first: u64, step| {
        let generator = Generator::new(family, 0);
        (first..).step_by(step).take(8000).map(move |index| {
            let (y, x) = generator.point(index, Format::Binary64, Function::Atan2);
            (y.to_f64(), x.to_f64())
        })
    };
    let mut sectors = [0; 16];
    for (y, x) in points(Family::Random, 1, 2) {
        sectors[((y.atan2(x) + PI) / PI * 8.0) as usize] += 1;
    }
    assert!(
        sectors.iter().all(|count| (420..580).contains(count)),
        "{sectors:?}"
    );
    let huge = points(Family::Random, 0, 2)
        .filter(|(y, _)| y.abs() > 1e154)
        .count();
    assert!((1850..2150).contains(&huge));

    let share = |first, test: fn(f64) -> bool| {
        points(Family::Boundary, first, 4)
            .filter(|(y, x)| test(y.atan2(*x).abs()))
            .count()
            / 80
    };
    assert!(share(0, |angle| (angle - PI / 2.0).abs() < 1e-3) > 50);
    assert!(share(1, |angle| (angle % (PI / 2.0) - PI / 4.0).abs() < 1e-12) > 90);
    assert!(share(2, |angle| PI - angle < 1e-3) > 85);
    assert!(share(3, f64::is_subnormal) > 50 && share(3, f64::is_normal) > 10);
}
