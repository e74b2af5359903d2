//! Times `atan2` from 65,536 bits to a million digits, and `N` of other constants, beside MPFR and
//! Arb, and prints Markdown tables.
//!
//! `constants`, `decimal` or `random` picks a table. Numbers among the arguments replace the usual
//! precisions of `random`, in bits, and of `constants`, in digits, if that is picked.

#[path = "digits/constants.rs"]
mod constants;
mod support;

use std::hint::black_box;

use argand::rug::Float;
use argand::rug::float::Round;
use argand::{Session, atan2_into};

use support::arb::Arb;
use support::points::random_points;
use support::timing::{Contender, seconds, seconds_per_call, show};

const PRECISIONS: [u32; 3] = [65_536, 332_193, 3_321_929];
const POINTS: usize = 4;
const DIGITS: u32 = 1_000_000;

fn main() {
    if constants::serve_as_child() {
        return;
    }
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let given = |word: &str| arguments.iter().any(|argument| argument == word);
    let numbers: Vec<u32> = arguments
        .iter()
        .filter_map(|word| word.parse().ok())
        .collect();
    let precisions = if numbers.is_empty() {
        &PRECISIONS[..]
    } else {
        &numbers
    };
    let tables = ["constants", "decimal", "random"];
    let wanted = |table| given(table) || !tables.into_iter().any(given);
    let arb = Arb::load();
    // This comes first, while neither library has anything cached.
    if wanted("decimal") {
        print_decimal_table(arb.as_ref());
    }
    if wanted("constants") {
        let chosen = given("constants") && !numbers.is_empty();
        constants::print_table(
            if chosen { &numbers } else { &constants::DIGITS },
            arb.as_ref(),
        );
    }
    if wanted("random") {
        let threads = rayon::current_num_threads();
        println!("Time per call on {POINTS} random points, warm but for the first column\n");
        println!(
            "| bits | argand, first call | argand | argand, {threads} threads | `mpfr_atan2` | \
             `arb_atan2` | Arb, {threads} threads | Arb ÷ argand | Arb ÷ argand, {threads} threads each |"
        );
        println!("|{}", " ---: |".repeat(9));
        for &bits in precisions {
            print_random_row(bits, arb.as_ref());
        }
    }
}

fn one_thread() -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .expect("a thread")
}

/// Runs `job` while FLINT may use as many threads as argand does.
fn with_arb_threads<T>(arb: &Arb, job: impl FnOnce() -> T) -> T {
    arb.set_threads(rayon::current_num_threads().try_into().unwrap_or(u8::MAX));
    let result = job();
    arb.set_threads(1);
    result
}

/// Arb's time and its ratio to argand's, as two cells.
fn cells(arb: Option<f64>, ours: f64) -> [String; 2] {
    arb.map_or(["–".into(), "–".into()], |arb| {
        [show(arb), format!("{:.2}", arb / ours)]
    })
}

fn print_random_row(bits: u32, arb: Option<&Arb>) {
    let points = random_points(bits, POINTS, 1);
    let rounds = (2_000_000 / bits as usize).max(2);
    let angle = |(y, x): &(Float, Float)| {
        let mut angle = Float::new(bits);
        atan2_into(&mut angle, y, x, Round::Nearest).expect("not the origin");
        angle
    };
    let run = |range| {
        for point in &points[range] {
            black_box(angle(point));
        }
    };
    let pool = one_thread();
    let first = seconds(|| pool.install(|| run(0..1)));

    // Checking the results also warms the tables.
    let mut mpfr = f64::INFINITY;
    for point @ (y, x) in &points {
        let mut expected = y.clone();
        mpfr = mpfr.min(seconds(|| expected.atan2_mut(x)));
        assert!(
            angle(point) == expected,
            "argand and MPFR differ at {bits} bits"
        );
    }

    let mut contenders: Vec<Contender<'_>> =
        vec![Box::new(|range| pool.install(|| run(range))), Box::new(run)];
    if let Some(arb) = arb {
        let balls: Vec<_> = points
            .iter()
            .map(|(y, x)| (arb.ball(y), arb.ball(x)))
            .collect();
        contenders.push(Box::new(move |range| {
            for (y, x) in &balls[range] {
                arb.zero().assign_atan2(y, x, bits);
            }
        }));
    }
    let times = seconds_per_call(&mut contenders, POINTS, 1, rounds);
    let arb_on_all = arb.map(|arb| {
        with_arb_threads(arb, || {
            seconds_per_call(&mut contenders[2..], POINTS, 1, rounds)[0]
        })
    });
    let [arb_one, ratio_one] = cells(times.get(2).copied(), times[0]);
    let [arb_all, ratio_all] = cells(arb_on_all, times[1]);
    let [first, one, all, mpfr] = [first, times[0], times[1], mpfr].map(show);
    println!(
        "| {bits} | {first} | {one} | {all} | {mpfr} | {arb_one} | {arb_all} | {ratio_one} | {ratio_all} |"
    );
}

fn print_decimal_table(arb: Option<&Arb>) {
    let program = format!("N(atan2(1, 2), {DIGITS})");
    let ours = || Session::new().run(&program).expect("an answer").to_string();
    let theirs = |arb: &Arb| {
        let [y, x] = [1, 2].map(|side| arb.ball(&Float::with_val(2, side)));
        let mut angle = arb.zero();
        angle.assign_atan2(&y, &x, (f64::from(DIGITS) * 10f64.log2()) as u32 + 32);
        angle.to_decimal(DIGITS)
    };
    let best_of = |runs, job: &dyn Fn() -> String| {
        (0..runs)
            .map(|_| seconds(|| drop(job())))
            .fold(f64::INFINITY, f64::min)
    };
    let print_row = |label: &str, ours: f64, arb: Option<f64>| {
        let [arb, ratio] = cells(arb, ours);
        println!("| {label} | {} | {arb} | {ratio} |", show(ours));
    };
    let threads = rayon::current_num_threads();
    println!("`{program}` as text, beside `arb_atan2` and `arb_get_str`\n");
    println!("| call | argand | Arb | Arb ÷ argand |\n| --- | ---: | ---: | ---: |");
    for (call, runs) in [("first", 1), ("later", 3)] {
        let time = best_of(runs, &ours);
        let arb = arb.map(|arb| with_arb_threads(arb, || best_of(runs, &|| theirs(arb))));
        print_row(&format!("{call}, {threads} threads"), time, arb);
    }
    let pool = one_thread();
    let time = best_of(3, &|| pool.install(ours));
    print_row(
        "later, one thread",
        time,
        arb.map(|arb| best_of(3, &|| theirs(arb))),
    );
    println!();
    if let Some(arb) = arb {
        // Arb does not promise its last digit.
        let shared = ..DIGITS as usize - 10;
        assert!(
            ours()[shared] == theirs(arb)[shared],
            "argand and Arb differ"
        );
    }
}
