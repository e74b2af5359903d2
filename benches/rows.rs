//! Times `argand ref` and `argand audit` as whole processes, beside Python loops over gmpy2, and
//! measures their memory. The arguments are the usual number of rows, and `whole` for all Q15 pairs.

mod support;

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use argand::reference::{Family, Format, Function, Generator};
use support::timing::{seconds, show};

const ROUNDS: usize = 3;
const PYTHON_ROWS: u64 = 30_000;
/// Every x, with the 512 values of y from 0.5625 on.
const Q15_SLICE: (&str, u64) = ("37/128", 1 << 25);

/// The scripts that people write today. The arguments name the job and the file of its inputs.
const PYTHON_LOOPS: &str = r#"
import math, sys, gmpy2
job, source = sys.argv[1:]
gmpy2.set_context(gmpy2.ieee(128 if job in ("binary128", "audit") else 64))
read = float.fromhex if source.startswith("hex") else float
with open(source) as rows, open("out", "w") as out:
    if job == "binary64":
        for row in rows:
            y, x = map(read, row.split())
            out.write(f"{y.hex()} {x.hex()} {float(gmpy2.atan2(y, x)).hex()}\n")
    elif job == "binary128":
        for row in rows:
            y, x = map(read, row.split())
            out.write(f"{y.hex()} {x.hex()} {gmpy2.atan2(y, x):a}\n")
    elif job == "digits":
        gmpy2.set_context(gmpy2.context(precision=200))
        for row in rows:
            y, x = row.split()
            out.write(f"{y} {x} {gmpy2.atan2(gmpy2.mpfr(y), gmpy2.mpfr(x)):.50g}\n")
    else:
        worst = 0
        for row in rows:
            y, x = map(read, row.split())
            got = math.atan2(y, x)
            worst = max(worst, abs(got - gmpy2.atan2(y, x)) / math.ulp(got))
"#;

/// The name of a file of points that are uniform in angle, which is written if it is not there.
fn inputs(spelling: &str, rows: u64) -> String {
    let name = format!("{spelling}-{rows}");
    let Ok(file) = File::create_new(&name) else {
        return name;
    };
    let (mut file, generator) = (
        BufWriter::new(file),
        Generator::new(Family::Random, 2 * rows),
    );
    for index in generator.indices().skip(1).step_by(2) {
        let (y, x) = generator.point(index, Format::Binary64, Function::Atan2);
        match spelling {
            "hex" => writeln!(file, "{y} {x}"),
            _ => writeln!(file, "{} {}", y.to_f64(), x.to_f64()),
        }
        .unwrap();
    }
    name
}

fn quiet(program: &str, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split_whitespace());
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command
}

fn argand(arguments: &str) -> Command {
    quiet(env!("CARGO_BIN_EXE_argand"), arguments)
}

/// Seconds of wall-clock time, and of processor time where Linux reports it.
#[derive(Clone, Copy)]
struct Cost {
    wall: f64,
    processor: Option<f64>,
}

/// The user and system time of all children that have ended, which Linux counts in hundredths.
fn children_seconds() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let fields = status.rsplit_once(')')?.1.split_whitespace();
    fields
        .skip(13)
        .take(2)
        .map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0))
        .sum()
}

/// The least wall-clock and the mean processor time of several runs, each into a new file, or
/// `None` if the command fails.
fn cost(command: &mut Command, rounds: usize) -> Option<Cost> {
    let before = children_seconds();
    let wall = (0..rounds).try_fold(f64::INFINITY, |best, _| {
        let _ = fs::remove_file("out");
        let mut passed = false;
        let time = seconds(|| passed = command.status().is_ok_and(|status| status.success()));
        passed.then_some(best.min(time))
    })?;
    let processor = before
        .zip(children_seconds())
        .map(|(before, after)| (after - before) / rounds as f64);
    Some(Cost { wall, processor })
}

/// The peak resident memory in kB, where Linux reports it.
fn peak_memory(command: &mut Command) -> Option<u64> {
    let mut child = command.spawn().ok()?;
    let (path, mut peak) = (format!("/proc/{}/status", child.id()), None);
    while child.try_wait().ok()?.is_none() {
        let status = fs::read_to_string(&path).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak = line
            .and_then(|line| line.split_whitespace().next()?.parse().ok())
            .or(peak);
        std::thread::sleep(Duration::from_millis(2));
    }
    peak
}

/// The processor time of a row in Python, which is not charged for starting up.
fn python(job: &str, spelling: &str) -> Option<f64> {
    let time = |rows| {
        let mut command = quiet("python3", "-c");
        cost(
            command.args([PYTHON_LOOPS, job, &inputs(spelling, rows)]),
            ROUNDS,
        )?
        .processor
    };
    Some((time(PYTHON_ROWS)? - time(0)?) / PYTHON_ROWS as f64)
}

/// What a job's processor time for a row is held against.
#[derive(Clone, Copy, Default)]
struct Peers {
    /// That of `ref --format binary64` on a file of hex floats.
    reference: Option<f64>,
    python: Option<f64>,
}

/// Prints a line of the table, and returns the processor time of a row.
fn measure(job: &str, inputs: &str, arguments: &str, rows: u64, peers: Peers) -> Option<f64> {
    let command = &mut argand(arguments);
    let (rounds, memory) = match rows {
        ..1_000_000_000 => (ROUNDS, peak_memory(command)),
        _ => (1, None),
    };
    let Some(Cost { wall, processor }) = cost(command, rounds) else {
        eprintln!("`argand {arguments}` does not run here.");
        return None;
    };
    let each = processor.map(|seconds| seconds / rows as f64);
    let digits = rows.to_string().into_bytes();
    let groups = digits.rchunks(3).rev().map(String::from_utf8_lossy);
    let cells = [
        Some(groups.collect::<Vec<_>>().join(",")),
        Some(show(wall / rows as f64)),
        each.map(show),
        (each.zip(peers.reference)).map(|(own, reference)| format!("{:.2}×", own / reference)),
        (each.zip(peers.python)).map(|(own, it)| format!("{} ({:.0}×)", show(it), it / own)),
        memory.map(|kb| format!("{:.0} MB", kb as f64 / 1e3)),
    ];
    let cells = cells.map(Option::unwrap_or_default).join(" | ");
    println!("| {job} | {inputs} | {cells} |");
    each
}

fn main() {
    let usual = std::env::args().find_map(|argument| argument.parse().ok());
    let usual: u64 = usual.unwrap_or(500_000);
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&folder).unwrap();
    println!("| job | inputs | rows | wall clock | processor | of `ref` | gmpy2 | peak memory |");
    println!("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |");

    let (mut peers, mut reference) = (Peers::default(), None);
    for (spelling, flags, rows, script) in [
        ("hex", "--format binary64", usual, Some("binary64")),
        ("decimal", "--format binary64", usual, Some("binary64")),
        ("hex", "--format binary64 --verify", usual / 50, None),
        ("hex", "--format binary128", usual, Some("binary128")),
        ("decimal", "--digits 50", usual / 5, Some("digits")),
    ] {
        peers.python = script.and_then(|script| python(script, spelling));
        let [_, larger] = [rows, 10 * rows].map(|rows| {
            let arguments = format!("ref {} --output out {flags}", inputs(spelling, rows));
            measure(&format!("`ref {flags}`"), spelling, &arguments, rows, peers)
        });
        reference = reference.or(larger);
    }

    let rows = 10 * usual;
    let (file, random) = (
        inputs("hex", rows),
        format!("--generate random --count {rows}"),
    );
    let search = format!("--search {usual}");
    for (symbol, kind, source, rows) in [
        ("atan2", "hex", &file, rows),
        ("atan2", "`--generate random`", &random, rows),
        ("atan2f", "`--generate random`", &random, rows),
        ("atan2", "`--search`", &search, usual),
    ] {
        let python = (kind == "hex").then(|| python("audit", kind)).flatten();
        let arguments = format!("audit --library libm.so.6 --symbol {symbol} {source}");
        let job = format!("`audit` of libm's `{symbol}`");
        measure(&job, kind, &arguments, rows, Peers { reference, python });
    }

    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/support/q15.c");
    let _ = quiet("cc", "-O2 -shared -fPIC -o q15.so")
        .arg(source)
        .status();
    let is_whole = std::env::args().any(|argument| argument == "whole");
    let (shard, rows) = if is_whole {
        ("1/1", 1 << 32)
    } else {
        Q15_SLICE
    };
    let sweep = format!("--format q15 --turn 65536 --generate all --shard {shard}");
    let kind = if is_whole {
        "all pairs".into()
    } else {
        format!("shard {shard} of all pairs")
    };
    for symbol in ["polynomial", "parabola"] {
        let arguments = format!("audit --library ./q15.so --symbol {symbol} {sweep}");
        let (job, python) = (format!("`audit` of a Q15 {symbol}"), None);
        measure(&job, &kind, &arguments, rows, Peers { reference, python });
    }
}
