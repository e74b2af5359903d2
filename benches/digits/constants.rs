//! `N` of π and of functions of short rationals, as text, on one thread.
//!
//! Both libraries keep what they have computed, so each measurement has a process of its own.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::Command;

use argand::Session;

use crate::cells;
use crate::support::arb::{Arb, Function};
use crate::support::timing::{seconds, show};

pub const DIGITS: [u32; 2] = [100_000, 1_000_000];

/// Each time is the least from this many processes.
const PROCESSES: usize = 5;

/// The first argument of a process that measures.
const CHILD: &str = "measure-constant";

/// A function and its argument. `None` stands for π.
type Call = Option<(Function, (i32, u32))>;

const CONSTANTS: [(&str, Call); 7] = [
    ("pi", None),
    ("ln(3/7)", Some((Function::Ln, (3, 7)))),
    ("exp(1/3)", Some((Function::Exp, (1, 3)))),
    ("sin(1)", Some((Function::Sin, (1, 1)))),
    ("ln(1009/13)", Some((Function::Ln, (1009, 13)))),
    ("exp(-22/7)", Some((Function::Exp, (-22, 7)))),
    ("cos(355/113)", Some((Function::Cos, (355, 113)))),
];

/// The seconds that the first and the second call take, and a hash of the digits.
type Measurement = ([f64; 2], u64);

pub fn print_table(digits: &[u32], arb: Option<&Arb>) {
    println!("`N` as text on one thread, in a new process: its first call, and the same again\n");
    println!(
        "| constant | digits | argand | Arb | Arb ÷ argand | argand, again | Arb, again | \
         Arb ÷ argand, again |"
    );
    println!("| --- |{}", " ---: |".repeat(7));
    for (name, _) in CONSTANTS {
        for &digits in digits {
            print_row(name, digits, arb);
        }
    }
    println!();
}

fn print_row(name: &str, digits: u32, arb: Option<&Arb>) {
    let (mut ours, mut theirs) = ([f64::INFINITY; 2], [f64::INFINITY; 2]);
    let improve = |best: &mut [f64; 2], library| {
        let (times, hash) = measure_in_child(library, name, digits);
        *best = [0, 1].map(|call| best[call].min(times[call]));
        hash
    };
    for _ in 0..PROCESSES {
        let hash = improve(&mut ours, "argand");
        let agree = arb.is_none() || hash == improve(&mut theirs, "arb");
        assert!(agree, "argand and Arb differ on {name}");
    }
    let [first, again] = [0, 1].map(|call| {
        let [arb, ratio] = cells(arb.map(|_| theirs[call]), ours[call]);
        format!("{} | {arb} | {ratio}", show(ours[call]))
    });
    println!("| `{name}` | {digits} | {first} | {again} |");
}

fn measure_in_child(library: &str, name: &str, digits: u32) -> Measurement {
    let output = Command::new(std::env::current_exe().expect("this program's path"))
        .args([CHILD, library, name, &digits.to_string()])
        .env("RAYON_NUM_THREADS", "1")
        .stderr(std::process::Stdio::inherit())
        .output()
        .expect("a process");
    serde_json::from_slice(&output.stdout).expect("a measurement")
}

/// Prints one measurement, if that is what this process was started for.
pub fn serve_as_child() -> bool {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let [CHILD, library, name, digits] = arguments[..] else {
        return false;
    };
    let digits: u32 = digits.parse().expect("a number of digits");
    let measurement = if library == "arb" {
        let arb = Arb::load().expect("the parent loaded it");
        let constant = CONSTANTS.iter().find(|constant| constant.0 == name);
        let call = constant.expect("a listed constant").1;
        measure(digits, || by_arb(&arb, call, digits))
    } else {
        let program = format!("N({name}, {digits})");
        let text = || Session::new().run(&program).expect("an answer").to_string();
        measure(digits, text)
    };
    println!("{}", serde_json::json!(measurement));
    true
}

fn by_arb(arb: &Arb, call: Call, digits: u32) -> String {
    let (mut value, bits) = (arb.zero(), (f64::from(digits) * 10f64.log2()) as u32 + 32);
    match call {
        Some((function, x)) => value.assign_call(function, x, bits),
        None => value.assign_pi(bits),
    }
    value.to_decimal(digits)
}

fn measure(digits: u32, job: impl Fn() -> String) -> Measurement {
    let mut text = String::new();
    let times = [(); 2].map(|()| seconds(|| text = job()));
    // Arb does not promise its last digit.
    let mut hasher = DefaultHasher::new();
    text[..digits.saturating_sub(10) as usize].hash(&mut hasher);
    (times, hasher.finish())
}
