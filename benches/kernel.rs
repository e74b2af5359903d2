//! Times `atan2_into` beside `mpfr_atan2` and `arb_atan2`, and prints Markdown tables.
//!
//! Numbers among the arguments replace the usual precisions; `warm` or `cold` picks one table.

mod support;

use std::hint::black_box;
use std::process::Command;

use argand::rug::Float;
use argand::rug::float::Round;
use argand::rug::ops::AssignRound;

use support::arb::Arb;
use support::points::random_points;
use support::timing::{Contender, seconds, seconds_per_call, show};

const PRECISIONS: [u32; 8] = [64, 113, 128, 256, 512, 1024, 4096, 16384];
const POINTS: usize = 2000;
const COLD_PROCESSES: u64 = 41;
/// Makes this program a child that times one call and prints the seconds.
const FIRST_CALL: &str = "--first-call";

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let given = |word: &str| arguments.iter().any(|argument| argument == word);
    let numbers: Vec<u32> = arguments
        .iter()
        .filter_map(|word| word.parse().ok())
        .collect();
    let arb = Arb::load();
    if given(FIRST_CALL) {
        let [contender, bits, seed] = numbers[..] else {
            panic!("{FIRST_CALL} takes a contender, a precision and a seed");
        };
        let points = random_points(bits, 1, seed.into());
        let mut contenders = contenders(&points, bits, arb.as_ref());
        println!("{}", seconds(|| contenders[contender as usize](0..1)));
        return;
    }
    let precisions = if numbers.is_empty() {
        &PRECISIONS[..]
    } else {
        &numbers
    };
    if let Some(arb) = &arb {
        println!("FLINT {}\n", arb.version());
    }
    if !given("cold") {
        println!("Warm: time per call on {POINTS} random points\n");
        print_table(precisions, |bits| warm(bits, arb.as_ref()));
    }
    if !given("warm") {
        println!("Cold: the first call of a process, median of {COLD_PROCESSES}\n");
        let count = if arb.is_some() { 3 } else { 2 };
        print_table(precisions, |bits| cold(bits, count));
    }
}

/// argand, MPFR and, if it is loaded, Arb, each with its inputs converted and its output allocated.
fn contenders<'a>(
    points: &'a [(Float, Float)],
    bits: u32,
    arb: Option<&'a Arb>,
) -> Vec<Contender<'a>> {
    let (mut ours, mut theirs) = (Float::new(bits), Float::new(bits));
    let mut contenders: Vec<Contender<'a>> = vec![
        Box::new(move |range| {
            for (y, x) in &points[range] {
                black_box(argand::atan2_into(&mut ours, y, x, black_box(Round::Nearest)).ok());
            }
        }),
        Box::new(move |range| {
            for (y, x) in &points[range] {
                black_box(theirs.assign_round(y.atan2_ref(x), Round::Nearest));
            }
        }),
    ];
    if let Some(arb) = arb {
        let balls: Vec<_> = points
            .iter()
            .map(|(y, x)| (arb.ball(y), arb.ball(x)))
            .collect();
        let mut out = arb.zero();
        contenders.push(Box::new(move |range| {
            for (y, x) in &balls[range] {
                out.assign_atan2(y, x, bits);
            }
        }));
    }
    contenders
}

fn warm(bits: u32, arb: Option<&Arb>) -> Vec<f64> {
    let points = random_points(bits, POINTS, 1);
    let run = (8192 / bits as usize).max(1);
    let rounds = (40_000 / bits as usize).clamp(3, 40);
    let times = seconds_per_call(&mut contenders(&points, bits, arb), POINTS, run, rounds);
    let mut angle = Float::new(bits);
    for (y, x) in &points {
        argand::atan2_into(&mut angle, y, x, Round::Nearest).expect("not the origin");
        assert_eq!(
            angle,
            y.clone().atan2(x),
            "argand and MPFR differ at ({y}, {x})"
        );
    }
    times
}

fn cold(bits: u32, contenders: usize) -> Vec<f64> {
    let first_call = |contender: usize, seed: u64| -> f64 {
        let output = Command::new(std::env::current_exe().expect("this program's path"))
            .arg(FIRST_CALL)
            .args([contender.to_string(), bits.to_string(), seed.to_string()])
            .output()
            .expect("a child process");
        String::from_utf8_lossy(&output.stdout)
            .trim()
            .parse()
            .expect("a time")
    };
    let mut samples = vec![Vec::new(); contenders];
    for seed in 0..COLD_PROCESSES {
        for (contender, samples) in samples.iter_mut().enumerate() {
            samples.push(first_call(contender, seed));
        }
    }
    let median = |mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    };
    samples.into_iter().map(median).collect()
}

/// Prints a row for each precision, from the times of the contenders in their order.
fn print_table(precisions: &[u32], measure: impl Fn(u32) -> Vec<f64>) {
    let ratio = |ratio: Option<f64>| ratio.map_or("–".into(), |ratio| format!("{ratio:.2}"));
    println!("| bits | argand | `mpfr_atan2` | `arb_atan2` | MPFR ÷ argand | Arb ÷ argand |");
    println!("| ---: | ---: | ---: | ---: | ---: | ---: |");
    let (mut mpfr_product, mut arb_product) = (1.0, Some(1.0));
    for &bits in precisions {
        let times = measure(bits);
        let (ours, mpfr, arb) = (times[0], times[1], times.get(2).copied());
        let arb_ratio = arb.map(|arb| arb / ours);
        println!(
            "| {bits} | {} | {} | {} | {:.2} | {} |",
            show(ours),
            show(mpfr),
            arb.map_or("–".into(), show),
            mpfr / ours,
            ratio(arb_ratio),
        );
        mpfr_product *= mpfr / ours;
        arb_product = arb_product
            .zip(arb_ratio)
            .map(|(product, ratio)| product * ratio);
    }
    let mean = |product: f64| product.powf(1.0 / precisions.len() as f64);
    println!(
        "| geometric mean | | | | {:.2} | {} |\n",
        mean(mpfr_product),
        ratio(arb_product.map(mean)),
    );
}
