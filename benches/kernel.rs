//! Times `atan2_into` beside `mpfr_atan2` and `arb_atan2`, and prints Markdown tables.
//!
//! Numbers among the arguments replace the usual precisions; `warm`, `cold` or `filling` picks a table.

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
/// Tables for the first calls of a process: name, calls in a process, processes.
const FRESH: [(&str, u32, u32); 2] = [("cold", 1, 101), ("filling", 256, 5)];
/// Makes this program a child that times its first calls and prints the seconds per call.
const CHILD: &str = "--child";

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let given = |word: &str| arguments.iter().any(|argument| argument == word);
    let numbers: Vec<u32> = arguments
        .iter()
        .filter_map(|word| word.parse().ok())
        .collect();
    let arb = Arb::load();
    if given(CHILD) {
        let [contender, bits, calls, seed] = numbers[..] else {
            panic!("{CHILD} takes a contender, a precision, a count and a seed");
        };
        let points = random_points(bits, calls as usize, seed.into());
        let mut contenders = contenders(&points, bits, arb.as_ref());
        let total = seconds(|| contenders[contender as usize](0..points.len()));
        println!("{}", total / f64::from(calls));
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
    let all = !given("warm") && !FRESH.iter().any(|(name, ..)| given(name));
    if all || given("warm") {
        println!("warm: time per call on {POINTS} random points\n");
        print_table(precisions, |bits| warm(bits, arb.as_ref()));
    }
    for (name, calls, processes) in FRESH {
        if all || given(name) {
            println!(
                "{name}: time per call over a process's first {calls}, median of {processes}\n"
            );
            let contenders = if arb.is_some() { 3 } else { 2 };
            print_table(precisions, |bits| fresh(bits, contenders, calls, processes));
        }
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

fn fresh(bits: u32, contenders: usize, calls: u32, processes: u32) -> Vec<f64> {
    let child = |contender: usize, seed: u32| -> f64 {
        let output = Command::new(std::env::current_exe().expect("this program's path"))
            .arg(CHILD)
            .args([contender as u32, bits, calls, seed].map(|number| number.to_string()))
            .output()
            .expect("a child process");
        String::from_utf8_lossy(&output.stdout)
            .trim()
            .parse()
            .expect("a time")
    };
    let mut samples = vec![Vec::new(); contenders];
    let mut order: Vec<usize> = (0..contenders).collect();
    for seed in 0..processes {
        // A process finds the processor's caches as the one before it left them.
        fastrand::Rng::with_seed(seed.into()).shuffle(&mut order);
        for &contender in &order {
            samples[contender].push(child(contender, seed));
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
