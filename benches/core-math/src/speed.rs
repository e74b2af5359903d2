//! Time per point on one thread.

use std::hint::black_box;
use std::time::Instant;

use argand::rug::float::Round;
use fastrand::Rng;

use crate::format::{Format, map};
use crate::peers::{Peer, Source};
use crate::points::Spread;

const POINTS: usize = 16_384;
const ROUNDS: usize = 100;

/// A contender runs this many times in a row, so that its code and the vector units are warm.
const STREAK: usize = 2;

pub fn print_table() {
    let peers = Source::ALL.map(Source::title).join(" | ");
    println!(
        "| format | points | argand | argand, upward | CORE-MATH | {peers} | \
         CORE-MATH ÷ argand | SLEEF, 1 ulp ÷ argand |"
    );
    println!("| --- | --- |{}", " ---: |".repeat(8));
    print_rows::<f64>();
    print_rows::<f32>();
}

fn print_rows<F: Format>() {
    let peers = Source::ALL.map(Peer::<F>::load);
    for spread in Spread::ALL {
        print_row(spread, &peers);
    }
}

/// Interleaves the contenders and keeps the best time of each, which other load disturbs least.
fn print_row<F: Format>(spread: Spread, peers: &[Option<Peer<F>>; 3]) {
    let mut rng = Rng::with_seed(1);
    let (ys, xs) = (
        spread.draw::<F>(&mut rng, POINTS),
        spread.draw::<F>(&mut rng, POINTS),
    );
    let mut out = vec![F::default(); POINTS];
    let mut best = [f64::NAN; 6];
    for _ in 0..ROUNDS {
        let mut time = |column: usize, fill: &dyn Fn(&mut [F])| {
            for _ in 0..STREAK {
                let start = Instant::now();
                fill(black_box(&mut out));
                let nanoseconds = start.elapsed().as_secs_f64() * 1e9;
                best[column] = best[column].min(nanoseconds / POINTS as f64);
            }
        };
        time(0, &|out| F::argand(out, &ys, &xs, Round::Nearest));
        time(1, &|out| F::argand(out, &ys, &xs, Round::Up));
        time(2, &|out| map(out, &ys, &xs, F::core_math));
        for (column, peer) in (3..).zip(peers) {
            if let Some(peer) = peer {
                time(column, &|out| peer.fill(out, &ys, &xs));
            }
        }
    }
    let cell = |value: f64, text: String| if value.is_nan() { "–".into() } else { text };
    let times = best.map(|time| cell(time, format!("{time:.2} ns")));
    let ratios = [best[2], best[3]].map(|time| cell(time, format!("{:.1}", time / best[0])));
    let (times, ratios) = (times.join(" | "), ratios.join(" | "));
    println!("| {} | {spread:?} | {times} | {ratios} |", F::NAME);
}
