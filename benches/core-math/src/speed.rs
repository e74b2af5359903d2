//! Time per point on one thread.

use std::hint::black_box;
use std::time::Instant;

use argand::rug::float::Round;
use fastrand::Rng;

use crate::format::{Format, map};
use crate::points::Spread;

const POINTS: usize = 16_384;
const ROUNDS: usize = 100;

pub fn print_table() {
    println!("| format | points | argand | argand, upward | core-math | core-math ÷ argand |");
    println!("| --- | --- | ---: | ---: | ---: | ---: |");
    Spread::ALL.into_iter().for_each(print_row::<f64>);
    Spread::ALL.into_iter().for_each(print_row::<f32>);
}

/// Interleaves the contenders and keeps the best time of each, which other load disturbs least.
fn print_row<F: Format>(spread: Spread) {
    let mut rng = Rng::with_seed(1);
    let (ys, xs) = (
        spread.draw::<F>(&mut rng, POINTS),
        spread.draw::<F>(&mut rng, POINTS),
    );
    let mut out = vec![F::default(); POINTS];
    let mut best = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        let mut time = |column: usize, fill: &dyn Fn(&mut [F])| {
            let start = Instant::now();
            fill(black_box(&mut out));
            best[column] = best[column].min(start.elapsed().as_secs_f64() * 1e9 / POINTS as f64);
        };
        time(0, &|out| F::argand(out, &ys, &xs, Round::Nearest));
        time(1, &|out| F::argand(out, &ys, &xs, Round::Up));
        time(2, &|out| map(out, &ys, &xs, F::core_math));
    }
    let [nearest, upward, theirs] = best;
    let (name, ratio) = (F::NAME, theirs / nearest);
    println!(
        "| {name} | {spread:?} | {nearest:.2} ns | {upward:.2} ns | {theirs:.2} ns | {ratio:.1} |"
    );
}
