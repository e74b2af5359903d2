//! Quick audits against the same audits by the exact path alone.

use std::ops::ControlFlow;

use fastrand::Rng;

use super::quick::Judge;
use super::*;
use crate::reference::bulk::tests::{SHORT, by_mpfr, generators, job};
use crate::reference::{Family, Format, Generator, Number, Storage, Table, TableOptions, Target};

const FLAWS: usize = 12;

/// An atan2 with one of the familiar flaws, or with none but those of doubles.
fn routine(flaw: usize, reference: Reference) -> impl Fn(&mut [u128], &[u128]) + Sync {
    let (inputs, results) = (
        reference.inputs().unwrap(),
        reference.target.storage().unwrap(),
    );
    let half = reference.function().angle().unwrap().half_turn();
    let one = move |words: &[u128]| {
        let [y, x] = [0, 1].map(|at| inputs.decode(words[at]).to_f64());
        let mut noise = Rng::with_seed((words[0] as u64).rotate_left(17) ^ words[1] as u64);
        let angle = y.atan2(x) * (half / std::f64::consts::PI);
        let value = match flaw {
            2 => x.atan2(y),
            3 => (y / x).atan(),
            4 => f64::from(angle as f32),
            5 => format!("{angle:.*e}", noise.usize(2..15)).parse().unwrap(),
            6 => angle * (1.0 + (noise.f64() - 0.5) * 0.5_f64.powi(noise.i32(0..52))),
            7 => [-angle, half - angle, angle * 180.0, angle + 2.0 * half][noise.usize(..4)],
            // Many rows tie for the worst.
            8 => 0.0,
            9 => [f64::NAN, f64::INFINITY, -0.0, 1e300, 1e-310, angle][noise.usize(..6)],
            _ => angle,
        };
        let word = match results {
            Storage::Float(format) => Number::from(value).round_to(format).to_bits().unwrap(),
            Storage::Fixed(format) => {
                (value * 2_f64.powi(format.fraction_bits() as i32)).round() as i128 as u128
            }
        };
        match flaw {
            1 => word.wrapping_add_signed(noise.i128(-6..=6)),
            10 => noise.u128(..) >> noise.u32(..128),
            11 => word & !0xf,
            _ => word,
        }
    };
    move |out, words| (out.iter_mut().zip(words.chunks(2))).for_each(|(out, it)| *out = one(it))
}

/// Runs a job both ways, and returns its number of rows.
fn compare(reference: Reference, listed: usize, run: impl Fn(&Audit) -> Report) -> u64 {
    assert!(Judge::new(&reference).is_some() && Judge::new(&by_mpfr(&reference)).is_none());
    let [quick, exact] = [reference, by_mpfr(&reference)].map(|reference| {
        run(&Audit {
            listed,
            ..Audit::new(reference)
        })
    });
    // A shard's report has the exact sums and every cell of the plot.
    let [quick_text, exact_text] = [&quick, &exact].map(|it| it.to_shard_json(None, "f"));
    assert_eq!(quick_text, exact_text, "{reference:?}");
    assert_eq!(quick.rms_ulp.to_bits(), exact.rms_ulp.to_bits());
    quick.rows
}

fn compare_generated(rounds: usize, count: u64) -> u64 {
    let (random, mut rows) = (&mut Rng::with_seed(1), 0);
    for round in 0..rounds * SHORT.len() * FLAWS {
        let reference = job(SHORT[round / FLAWS % SHORT.len()], random);
        let (routine, listed) = (routine(round % FLAWS, reference), random.usize(..40));
        for generator in generators(&reference, count, random.u64(..)) {
            let run = |audit: &Audit| audit.run(generator, Subject::Words(&routine), |_| {});
            rows += compare(reference, listed, |audit| run(audit).unwrap());
        }
    }
    rows
}

#[test]
fn generated_rows_give_the_report_of_the_exact_path() {
    compare_generated(1, 200);
}

#[test]
#[ignore = "takes minutes"]
fn soak_audits() {
    println!("{} rows", compare_generated(6, 10_000));
}

#[test]
fn ties_go_to_the_first_rows_of_an_exhaustive_run() {
    let random = &mut Rng::with_seed(2);
    for (formats, flaw) in [(("q7", "q7"), 8), (("uq3.4", "binary16"), 1)] {
        let reference = job(formats, random);
        let (routine, all) = (
            routine(flaw, reference),
            Generator::new(Family::Exhaustive, 20_000),
        );
        let run = |audit: &Audit| audit.run(all, Subject::Words(&routine), |_| {}).unwrap();
        compare(reference, 7, run);
    }
}

#[test]
fn a_search_takes_the_steps_of_the_exact_path() {
    let random = &mut Rng::with_seed(3);
    for (round, &formats) in SHORT.iter().enumerate() {
        let reference = job(formats, random);
        let routine = routine(round % 2, reference);
        let go_on = |_, _| ControlFlow::Continue(());
        let search =
            |audit: &Audit| audit.search(Search::new(1000), Subject::Words(&routine), go_on);
        compare(reference, 5, |audit| search(audit).unwrap());
    }
}

#[test]
fn plain_lines_keep_their_numbers_around_others() {
    let reference = Reference::new(Target::Format(Format::Binary64));
    let mut text = String::new();
    for row in 1..3000 {
        let (y, x) = (f64::from(row % 17) - 8.0, f64::from(row) / 7.0 - 200.0);
        let (result, note) = (Number::from((y / x).atan()), row % 700 == 0);
        text += &format!("{y} {x} {result}\n{}", if note { "# a note\n" } else { "" });
    }
    let table = || Table::open(text.as_bytes(), &TableOptions::default()).unwrap();
    let run = |audit: &Audit| audit.run(table(), Subject::Rows, |_| {}).unwrap();
    assert_eq!(compare(reference, 3000, run), 2999);
}

#[test]
fn a_table_may_mix_quick_rows_with_others() {
    let reference = Reference::new(Target::Format(Format::Binary32));
    let mut text = String::from("y,x,result,round\n");
    for row in 1..400_u16 {
        let (y, x) = (f32::from(row % 7) - 3.0, f32::from(row % 11) - 5.0);
        let result = if row % 50 == 0 {
            "undefined".into()
        } else {
            y.atan2(x).to_string()
        };
        text += &format!(
            "{y},{x},{result},{}\n",
            ["upward", "", ""][usize::from(row % 3)]
        );
    }
    let naive = |out: &mut [f32], ys: &[f32], xs: &[f32]| {
        (0..out.len()).for_each(|at| out[at] = (ys[at] / xs[at]).atan());
    };
    for subject in [Subject::Rows, Subject::Binary32(&naive)] {
        let table = || Table::open(text.as_bytes(), &TableOptions::default()).unwrap();
        let run = |audit: &Audit| audit.run(table(), subject, |_| {}).unwrap();
        assert_eq!(compare(reference, 30, run), 399);
    }
}
