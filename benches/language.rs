//! Whether cost grows with the job: each is timed at a usual size and at ten times that.

use std::hint::black_box;
use std::time::{Duration, Instant};

use argand::{Expr, Session};

const RUNS: usize = 5;

fn long_sum(terms: usize) -> String {
    let term = |i: usize| format!("{}*atan2(y{i}, x + {i})", i % 7 + 1);
    (0..terms).map(term).collect::<Vec<_>>().join(" + ")
}

/// Every second term has something to simplify.
fn reducible_sum(terms: usize) -> String {
    let term = |i: usize| match i % 2 {
        0 => format!("x{i}*atan2({i} + 1, -{i} - 1)"),
        _ => format!("{i}*cos(x{i})"),
    };
    (0..terms).map(term).collect::<Vec<_>>().join(" + ")
}

/// A graph of about 3 × `levels` nodes, which written out would have 2^`levels`.
fn shared_graph(levels: usize) -> Session {
    let y = Expr::symbol("y");
    let graph = (0..levels).fold(Expr::symbol("x"), |a, _| a.atan2(&a + &y));
    let mut session = Session::new();
    session
        .define("a", graph)
        .expect("the graph is within the limits");
    session
}

fn fastest(mut work: impl FnMut()) -> Duration {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed()
    };
    (0..RUNS).map(timed).min().unwrap_or_default()
}

fn run(session: &mut Session, program: &str) {
    black_box(session.run(program).expect("the program has an answer"));
}

fn report(job: &str, size: usize, time: impl Fn(usize) -> Duration) {
    let (usual, large) = (time(size), time(10 * size));
    let ratio = large.as_secs_f64() / usual.as_secs_f64();
    println!("{job:<30} {size:>6} {usual:>10.2?} {large:>10.2?} {ratio:>6.1}");
}

fn main() {
    println!(
        "{:<30} {:>6} {:>10} {:>10} {:>6}",
        "job", "size", "time", "at 10x", "ratio"
    );
    report("parse a sum (terms)", 10_000, |size| {
        let text = long_sum(size);
        fastest(|| drop(black_box(text.parse::<Expr>().expect("the sum parses"))))
    });
    report("print a sum (terms)", 10_000, |size| {
        let sum: Expr = long_sum(size).parse().expect("the sum parses");
        fastest(|| drop(black_box(sum.to_string())))
    });
    report("simplify a sum (terms)", 1000, |size| {
        let program = format!("simplify({})", reducible_sum(size));
        fastest(|| run(&mut Session::new(), &program))
    });
    report("subs in a shared graph (levels)", 150, |size| {
        let mut session = shared_graph(size);
        fastest(|| run(&mut session, "b := subs(a, x = 1/t, y = t + 1)"))
    });
    report("run definitions (statements)", 10_000, |size| {
        let program: String = (0..size)
            .map(|i| format!("a{i} := atan2({i}, x)\n"))
            .collect();
        fastest(|| run(&mut Session::new(), &program))
    });
}
