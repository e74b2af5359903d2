//! `maximize` beside Sollya's `supnorm`, on the errors of polynomial approximations of `atan`.
//!
//! Both are asked for the same accuracy, and each must agree with the other. Sollya is timed inside
//! its own process, so its start-up does not count. Its column is empty where it does not finish in
//! time, or is not on the path, and such rows are left out of the mean.

#[path = "support/timing.rs"]
mod timing;

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};

use argand::rug::float::Constant;
use argand::rug::{Float, Rational};
use argand::{Expr, Extremum, Session};
use timing::{seconds_per_call, show};

const DEGREES: [usize; 8] = [5, 10, 15, 20, 25, 30, 35, 40];
/// Ten digits need an enclosure of at most this relative width, as a power of two.
const DIGITS: u32 = 10;
const ACCURACY_BITS: u32 = 33;
const RUNS: usize = 5;
const BITS: u32 = 500;
/// Seconds for all of Sollya's runs on one polynomial.
const PATIENCE: &str = "190";

/// The polynomial that meets `atan` at the Chebyshev nodes of [0, 1], in Horner's form. Its error
/// has degree + 2 peaks of nearly one height, as that of a minimax polynomial has.
fn approximation(degree: usize) -> String {
    let node = |k: usize| {
        let angle =
            Float::with_val(BITS, Constant::Pi) * (2 * k + 1) as u32 / (2 * degree + 2) as u32;
        (angle.cos() + 1u8) / 2u8
    };
    let nodes = Vec::from_iter((0..=degree).map(node));
    let mut c = Vec::from_iter(nodes.iter().map(|x| x.clone().atan()));
    // Newton's divided differences, then his form multiplied out.
    for order in 1..=degree {
        for k in (order..=degree).rev() {
            c[k] = (c[k].clone() - &c[k - 1]) / (nodes[k].clone() - &nodes[k - order]);
        }
    }
    for first in (0..degree).rev() {
        for k in first..degree {
            c[k] = c[k].clone() - c[k + 1].clone() * &nodes[first];
        }
    }
    let places = 40 + 3 * degree as u32;
    let stored = |value: &Float| {
        format!(
            "({}/2^{places})",
            (value.clone() << places)
                .round()
                .to_integer()
                .expect("it is finite")
        )
    };
    let inner_first = c.iter().rev().map(stored);
    inner_first
        .reduce(|inner, c| format!("({c} + x*{inner})"))
        .expect("there is a coefficient")
}

/// Sollya's fastest time, and its upper bound.
fn sollya(polynomial: &str) -> Option<(f64, f64)> {
    let script = format!(
        "verbosity = 0!; prec = 200!; p = {polynomial}; best = 1000;
         for i from 1 to {RUNS} do {{
             t = time({{ bound = supnorm(p, atan(x), [0; 1], absolute, 2^-{ACCURACY_BITS}); }});
             if t < best then best = t;
         }};
         print(best, sup(bound)); quit;"
    );
    let mut child = (Command::new("timeout")
        .args(["-s", "KILL", PATIENCE, "sollya"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped()))
    .spawn()
    .ok()?;
    child.stdin.take()?.write_all(script.as_bytes()).ok()?;
    let printed = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    let (seconds, bound) = printed.lines().last()?.split_once(' ')?;
    Some((seconds.parse().ok()?, bound.parse().ok()?))
}

fn main() {
    println!("degree  largest error        argand     Sollya  ratio");
    let mut ratios = Vec::new();
    for degree in DEGREES {
        let polynomial = approximation(degree);
        let error: Expr = format!("abs({polynomial} - atan(x)) where 0 <= x <= 1")
            .parse()
            .expect("it parses");
        let find = || {
            Session::new()
                .maximize(&error, DIGITS)
                .expect("no limit is near")
        };
        let Extremum::Value { digits, .. } = find() else {
            panic!("degree {degree} was not decided");
        };
        let own = seconds_per_call(&mut [Box::new(|_| drop(black_box(find())))], 1, 1, RUNS)[0];
        print!("{degree:>6}  {:<16} {:>10}", digits.to_string(), show(own));
        if let Some((seconds, bound)) = sollya(&polynomial) {
            let exact: Expr = digits.to_string().parse().expect("digits parse");
            let value = exact.as_rational().map_or(f64::NAN, Rational::to_f64);
            assert!((bound / value - 1.0).abs() < 1e-8, "Sollya finds {bound}");
            ratios.push(seconds / own);
            print!(" {:>10} {:>6.2}", show(seconds), seconds / own);
        }
        println!();
    }
    if !ratios.is_empty() {
        let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
        println!("geometric mean: {:.2} times as fast as Sollya", mean.exp());
    }
}
