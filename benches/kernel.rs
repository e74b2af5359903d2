//! Times `atan2_into` and `atan2_slice` beside `mpfr_atan2` and `arb_atan2`, and prints Markdown
//! tables.
//!
//! Numbers among the arguments replace the usual precisions; `warm`, `slice`, `cold` or `first`
//! picks a table.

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
const SLICE_PRECISIONS: [u32; 5] = [64, 113, 128, 256, 512];
const POINTS: usize = 2000;
/// The numbers of calls after which a new process is timed.
const MILESTONES: [usize; 8] = [1, 4, 16, 64, 256, 1024, 4096, 16384];
/// Makes this program a child that times its first calls and prints the seconds up to each
/// milestone from the one before.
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
        let contender = &mut contenders(&points, bits, arb.as_ref())[contender as usize];
        let (mut start, mut times) = (0, Vec::with_capacity(MILESTONES.len()));
        for end in MILESTONES.into_iter().filter(|&end| end <= points.len()) {
            times.push(seconds(|| contender(start..end)));
            start = end;
        }
        times.iter().for_each(|time| println!("{time}"));
        return;
    }
    let precisions = |usual: &[u32]| if numbers.is_empty() { usual } else { &numbers }.to_vec();
    if let Some(arb) = &arb {
        println!("FLINT {}\n", arb.version());
    }
    let wanted = |table| given(table) || !["warm", "slice", "cold", "first"].into_iter().any(given);
    if wanted("warm") {
        println!("warm: time per call on {POINTS} random points\n");
        print_table(&precisions(&PRECISIONS), |bits| warm(bits, arb.as_ref()));
    }
    if wanted("slice") {
        println!("slice: time per point of `atan2_slice` on {POINTS} random points\n");
        print_table(&precisions(&SLICE_PRECISIONS), |bits| {
            slice(bits, arb.as_ref())
        });
    }
    if wanted("cold") {
        println!("cold: the first call of a process, median of 101\n");
        let contenders: &[u32] = if arb.is_some() { &[0, 1, 2] } else { &[0, 1] };
        print_table(&precisions(&PRECISIONS), |bits| {
            fresh(bits, contenders, 1, 101).concat()
        });
    }
    if wanted("first") && arb.is_some() {
        println!("first: Arb ÷ argand over the calls of a process, median of 7\n");
        print_first_calls(&precisions(&PRECISIONS));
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

fn slice(bits: u32, arb: Option<&Arb>) -> Vec<f64> {
    let points = random_points(bits, POINTS, 1);
    let (ys, xs): (Vec<Float>, Vec<Float>) = points.iter().cloned().unzip();
    let mut angles = vec![Float::new(bits); POINTS];
    let mut contenders = contenders(&points, bits, arb);
    contenders[0] = Box::new(|range| {
        let (ys, xs) = (&ys[range.clone()], &xs[range.clone()]);
        argand::atan2_slice(&mut angles[range], ys, xs, black_box(Round::Nearest))
            .expect("not the origin");
    });
    let times = seconds_per_call(&mut contenders, POINTS, 200, 40);
    drop(contenders);
    for ((y, x), angle) in points.iter().zip(angles) {
        assert_eq!(
            angle,
            y.clone().atan2(x),
            "argand and MPFR differ at ({y}, {x})"
        );
    }
    times
}

/// For each contender, the median over new processes of the seconds in each stretch of calls.
fn fresh(bits: u32, contenders: &[u32], calls: u32, processes: u32) -> Vec<Vec<f64>> {
    let child = |contender: u32, seed: u32| -> Vec<f64> {
        let output = Command::new(std::env::current_exe().expect("this program's path"))
            .arg(CHILD)
            .args([contender, bits, calls, seed].map(|number| number.to_string()))
            .output()
            .expect("a child process");
        String::from_utf8_lossy(&output.stdout)
            .lines()
            .map(|line| line.parse().expect("a time"))
            .collect()
    };
    let mut samples = vec![Vec::new(); contenders.len()];
    let mut order: Vec<usize> = (0..contenders.len()).collect();
    for seed in 0..processes {
        // A process finds the processor's caches as the one before it left them.
        fastrand::Rng::with_seed(seed.into()).shuffle(&mut order);
        for &place in &order {
            samples[place].push(child(contenders[place], seed));
        }
    }
    let median = |runs: &[Vec<f64>], stretch: usize| {
        let mut times: Vec<f64> = runs.iter().map(|run| run[stretch]).collect();
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    };
    samples
        .iter()
        .map(|runs| {
            (0..runs[0].len())
                .map(|stretch| median(runs, stretch))
                .collect()
        })
        .collect()
}

/// Prints the first 256 calls together, and then each stretch by itself, where a slump would show.
fn print_first_calls(precisions: &[u32]) {
    print!("| bits | argand, first 256 | `arb_atan2`, first 256 | ratio | call 1 |");
    MILESTONES[1..].iter().for_each(|end| print!(" to {end} |"));
    println!("\n|{}", " ---: |".repeat(4 + MILESTONES.len()));
    for &bits in precisions {
        let calls = if bits > 4096 { 4096 } else { 16384 };
        let [ours, arb] = &fresh(bits, &[0, 2], calls, 7)[..] else {
            unreachable!("there are two contenders");
        };
        let [our_mean, arb_mean] = [ours, arb].map(|times| times[..5].iter().sum::<f64>() / 256.0);
        print!(
            "| {bits} | {} | {} | {:.2} |",
            show(our_mean),
            show(arb_mean),
            arb_mean / our_mean
        );
        for (ours, arb) in ours.iter().zip(arb) {
            print!(" {:.1} |", arb / ours);
        }
        print!("{}", " – |".repeat(MILESTONES.len() - ours.len()));
        println!();
    }
    println!();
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
