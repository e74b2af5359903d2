//! The time that `simplify` and `prove` take per case, and a compiled expression per point.
//!
//! With no arguments the cases are the programs in `tests/rewrite/` and generated Machin-like
//! formulas. Each argument names a tab-separated file to time instead, whose header has an `input`
//! or `expression` column and perhaps an `assume` column.

#[path = "support/timing.rs"]
mod timing;

use std::hint::black_box;
use std::ops::Range;
use std::process::Command;
use std::{env, fs};

use argand::{Compiled, Expr, Rounding, Session};
use timing::{seconds_per_call, show};

const RUNS: usize = 5;
const POINTS: i32 = 2000;
const FORMULA: &str = "atan2(y, x) - atan2(sqrt(x*x + 1), y + 2) + 2*atan2(y, sqrt(x*x + y*y) + x)";

/// Prints the seconds per point that mpmath takes at 50 digits, on numbers already converted.
const MPMATH: &str = "
import sys, time
from mpmath import mp, mpf, atan2, sqrt
mp.dps = 50
formula, count = eval('lambda y, x: ' + sys.argv[1]), int(sys.argv[2])
points = [(mpf(2*k - count + 1)/701, mpf(k*37 % 1999 - 1000)/307) for k in range(count)]
def run(first):
    start = time.perf_counter()
    for y, x in points[first:first + 50]: formula(y, x)
    return time.perf_counter() - start
rounds = [[run(first) for first in range(0, count, 50)] for _ in range(15)]
print(sum(map(min, zip(*rounds)))/count)
";

fn report(name: &str, programs: &[String]) {
    let time = |program: &String| {
        let run = Box::new(|_| drop(black_box(Session::new().run(program))));
        seconds_per_call(&mut [run], 1, 1, RUNS)[0]
    };
    let mut times: Vec<(f64, &String)> = programs
        .iter()
        .map(|program| (time(program), program))
        .collect();
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (median, (slowest, program)) = (times[times.len() / 2].0, times[times.len() - 1]);
    println!(
        "{name:<20} {:>5} {:>10} {:>10}  {program:.70}",
        times.len(),
        show(median),
        show(slowest)
    );
}

fn snapshot_programs() -> Vec<String> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rewrite"))
        .expect("the cases are there");
    let text = |file: std::io::Result<fs::DirEntry>| fs::read_to_string(file?.path());
    let texts = files.map(|file| text(file).expect("a case file is readable"));
    texts
        .flat_map(|text| text.lines().map(str::to_owned).collect::<Vec<_>>())
        .collect()
}

/// Telescoping sums of 30 arctangents with 25-digit arguments and a fractional weight.
fn machin_programs() -> Vec<String> {
    let program = |seed: u64| {
        let start = 3_000_000_000_000 + 7919 * u128::from(seed);
        let terms: String = (start..start + 28)
            .map(|k| format!(" + 62324/3*atan(1/{})", k * k + k + 1))
            .collect();
        format!(
            "simplify(62324/3*atan(1/{}) - 62324/3*atan(1/{start}){terms})",
            start + 28
        )
    };
    (0..20).map(program).collect()
}

fn file_programs(path: &str) -> Vec<String> {
    let text = fs::read_to_string(path).expect("the file of cases is readable");
    let mut rows = text
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>());
    let header = rows.next().unwrap_or_default();
    let column = |names: &[&str]| header.iter().position(|name| names.contains(name));
    let (input, assume) = (
        column(&["input", "expression"]).expect("a column has the input"),
        column(&["assume"]),
    );
    let program = |row: Vec<&str>| {
        let assumption = assume
            .and_then(|column| row.get(column))
            .filter(|text| !text.is_empty());
        let statement = ["N(", "prove("]
            .iter()
            .any(|name| row[input].starts_with(name));
        let query = if statement {
            row[input].to_owned()
        } else {
            format!("simplify({})", row[input])
        };
        assumption.map_or(query.clone(), |assumption| {
            format!("assume({assumption}); {query}")
        })
    };
    rows.map(program).collect()
}

fn compiled() {
    let formula: Expr = FORMULA.parse().expect("the formula parses");
    let mut compiled = Compiled::new(&formula, &["y", "x"]).expect("the variables are listed");
    let point = |k: i32| {
        [
            Expr::from(2 * k - POINTS + 1) / 701,
            Expr::from(k * 37 % 1999 - 1000) / 307,
        ]
    };
    let points: Vec<[Expr; 2]> = (0..POINTS).map(point).collect();
    let run = Box::new(|range: Range<usize>| {
        for point in &points[range] {
            black_box(compiled.evaluate(point, 50, Rounding::NearestEven))
                .expect("the formula has a value");
        }
    });
    let ours = seconds_per_call(&mut [run], points.len(), 50, 15)[0];
    println!("\n{FORMULA}\nto 50 digits: {} a point", show(ours));
    let output = Command::new("python3")
        .args(["-c", MPMATH, FORMULA, &POINTS.to_string()])
        .output();
    match output
        .ok()
        .and_then(|output| String::from_utf8_lossy(&output.stdout).trim().parse().ok())
    {
        Some(theirs) => println!(
            "mpmath: {} a point, {:.1} times as long",
            show(theirs),
            theirs / ours
        ),
        None => println!("mpmath is not installed, so there is nothing to compare with"),
    }
}

fn main() {
    println!(
        "{:<20} {:>5} {:>10} {:>10}  slowest case",
        "cases", "count", "median", "slowest"
    );
    let files: Vec<String> = env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for path in &files {
        report(
            path.rsplit('/').next().unwrap_or(path),
            &file_programs(path),
        );
    }
    if files.is_empty() {
        report("snapshot programs", &snapshot_programs());
        report("Machin-like", &machin_programs());
        compiled();
    }
}
