//! Times `argand ref` from file to file beside a Python loop over gmpy2, at a usual size and at
//! ten times that, and measures its memory. The argument is the usual number of rows.

mod support;

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use argand::reference::{Family, Format, Function, Generator};
use support::timing::{seconds, show};

const ROUNDS: usize = 3;

/// The script that people write today. Its second argument says how the inputs are spelled.
const PYTHON_LOOP: &str = r#"
import sys, gmpy2
gmpy2.set_context(gmpy2.ieee(64))
read = float.fromhex if sys.argv[2] == "hex" else float
with open(sys.argv[1]) as rows, open(sys.argv[3], "w") as out:
    for row in rows:
        y, x = map(read, row.split())
        out.write(f"{y.hex()} {x.hex()} {float(gmpy2.atan2(y, x)).hex()}\n")
"#;

/// Writes points that are uniform in angle.
fn write_inputs(path: &Path, rows: u64, spelling: &str) {
    let mut file = BufWriter::new(File::create(path).unwrap());
    let generator = Generator::new(Family::Random, 2 * rows);
    for index in generator.indices().skip(1).step_by(2) {
        let (y, x) = generator.point(index, Format::Binary64, Function::Atan2);
        match spelling {
            "hex" => writeln!(file, "{y} {x}"),
            _ => writeln!(file, "{} {}", y.to_f64(), x.to_f64()),
        }
        .unwrap();
    }
}

fn argand(input: &Path, output: &Path, flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_argand"));
    command
        .arg("ref")
        .arg(input)
        .arg("--output")
        .arg(output)
        .args(flags.split(' '));
    command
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
fn cost(command: &mut Command, output: &Path) -> Option<Cost> {
    let before = children_seconds();
    let wall = (0..ROUNDS).try_fold(f64::INFINITY, |best, _| {
        let _ = fs::remove_file(output);
        let mut passed = false;
        let time = seconds(|| passed = command.status().is_ok_and(|status| status.success()));
        passed.then_some(best.min(time))
    })?;
    let processor = before
        .zip(children_seconds())
        .map(|(before, after)| (after - before) / ROUNDS as f64);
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

fn python_cost_per_row(folder: &Path, rows: u64, spelling: &str) -> Option<Cost> {
    let (input, output) = (folder.join("python-in"), folder.join("python-out"));
    let time = |rows| {
        write_inputs(&input, rows, spelling);
        let mut command = Command::new("python3");
        command
            .args(["-c", PYTHON_LOOP])
            .arg(&input)
            .arg(spelling)
            .arg(&output);
        cost(command.stderr(Stdio::null()), &output)
    };
    // Python is not charged for starting up.
    let (full, empty) = (time(rows)?, time(0)?);
    let per_row = |(full, empty): (f64, f64)| (full - empty) / rows as f64;
    Some(Cost {
        wall: per_row((full.wall, empty.wall)),
        processor: full.processor.zip(empty.processor).map(per_row),
    })
}

/// A time per row, and how many times as long Python takes.
fn cell(each: Option<f64>, python: Option<f64>) -> String {
    let ratio = each
        .zip(python)
        .map(|(each, python)| format!(" ({:.0}×)", python / each));
    each.map(show).unwrap_or_default() + &ratio.unwrap_or_default()
}

fn main() {
    let usual = std::env::args().find_map(|argument| argument.parse().ok());
    let usual: u64 = usual.unwrap_or(1_000_000);
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("in"), folder.path().join("out"));
    println!("Times are per row. In brackets: how many times as long Python with gmpy2 takes.\n");
    println!("| inputs | flags | rows | wall clock | processor | peak memory |");
    println!("| --- | --- | ---: | ---: | ---: | ---: |");
    for (spelling, flags, rows) in [
        ("hex", "--format binary64", usual),
        ("decimal", "--format binary64", usual),
        ("hex", "--format binary64 --verify", usual / 100),
        ("hex", "--format binary128", usual / 20),
        ("decimal", "--digits 50", usual / 100),
    ] {
        let python = (rows == usual)
            .then(|| python_cost_per_row(folder.path(), rows / 10, spelling))
            .flatten();
        for rows in [rows, 10 * rows] {
            write_inputs(&input, rows, spelling);
            let mut command = argand(&input, &output, flags);
            let memory = peak_memory(&mut command).map(|kb| format!("{:.0} MB", kb as f64 / 1e3));
            let own = cost(&mut command, &output).expect("argand ref failed");
            let per_row = |seconds| seconds / rows as f64;
            let wall = cell(Some(per_row(own.wall)), python.map(|cost| cost.wall));
            let processor = cell(
                own.processor.map(per_row),
                python.and_then(|cost| cost.processor),
            );
            let memory = memory.unwrap_or_default();
            println!("| {spelling} | `{flags}` | {rows} | {wall} | {processor} | {memory} |");
        }
    }
}
