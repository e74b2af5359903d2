//! The time that `solve` takes on textbook, navigation and kinematics equations.

use std::hint::black_box;
use std::time::{Duration, Instant};

use argand::Session;

const RUNS: usize = 5;

/// One program on each line.
const PROGRAMS: &str = include_str!("equations.argand");

/// The fastest of a few runs, each in a fresh session, parsing and printing included.
fn time(program: &str) -> Duration {
    let run = |_| {
        let start = Instant::now();
        let reply = Session::new().run(program).expect("the equation is solved");
        black_box(reply.to_string());
        start.elapsed()
    };
    (0..RUNS).map(run).min().unwrap_or_default()
}

fn main() {
    let mut times = Vec::from_iter(PROGRAMS.lines().map(|program| (time(program), program)));
    times.sort();
    for (time, program) in &times {
        println!("{time:>10.2?}  {program}");
    }
    let at = |share: usize| times[(times.len() - 1) * share / 100].0;
    println!(
        "{} equations: median {:.2?}, 90th percentile {:.2?}, slowest {:.2?}",
        times.len(),
        at(50),
        at(90),
        at(100)
    );
}
