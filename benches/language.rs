//! Whether cost grows with the job: each is timed at a usual size and at ten times that.

use std::hint::black_box;
use std::time::{Duration, Instant};

use argand::{Expr, Session};

const RUNS: usize = 5;
const SAMPLE: Duration = Duration::from_millis(300);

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

fn timed(repeats: u32, work: &mut impl FnMut()) -> Duration {
    let start = Instant::now();
    (0..repeats).for_each(|_| work());
    start.elapsed() / repeats
}

fn run(session: &mut Session, program: &str) {
    black_box(session.run(program).expect("the program has an answer"));
}

/// The two sizes take turns in samples of about equal length, so that load slows both alike.
fn report<W: FnMut()>(job: &str, size: usize, prepare: impl Fn(usize) -> W) {
    let (mut small_job, mut large_job) = (prepare(size), prepare(10 * size));
    let repeats = SAMPLE.div_duration_f64(timed(1, &mut large_job)).ceil() as u32;
    let (mut usual, mut large) = (Duration::MAX, Duration::MAX);
    for _ in 0..RUNS {
        usual = usual.min(timed(10 * repeats, &mut small_job));
        large = large.min(timed(repeats, &mut large_job));
    }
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
        move || drop(black_box(text.parse::<Expr>().expect("the sum parses")))
    });
    report("print a sum (terms)", 10_000, |size| {
        let sum: Expr = long_sum(size).parse().expect("the sum parses");
        move || drop(black_box(sum.to_string()))
    });
    report("simplify a sum (terms)", 1000, |size| {
        let program = format!("simplify({})", reducible_sum(size));
        move || run(&mut Session::new(), &program)
    });
    report("subs in a shared graph (levels)", 150, |size| {
        let mut session = shared_graph(size);
        move || run(&mut session, "b := subs(a, x = 1/t, y = t + 1)")
    });
    report("run definitions (statements)", 10_000, |size| {
        let program: String = (0..size)
            .map(|i| format!("a{i} := atan2({i}, x)\n"))
            .collect();
        move || run(&mut Session::new(), &program)
    });
}
