use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

/// Runs a shell script in `folder`, and returns its status, standard output and standard error.
pub fn shell(folder: &Path, script: &str) -> (i32, String, String) {
    let mut command = Command::new("sh");
    command
        .current_dir(folder)
        .env("ARGAND", env!("CARGO_BIN_EXE_argand"));
    command.args(["-c", &script.replace("argand ", "\"$ARGAND\" ")]);
    let output = command.stdin(Stdio::null()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

fn files(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn each_kind_of_outcome_has_its_exit_status() {
    let folder = tempfile::tempdir().unwrap();
    for (script, status, message) in [
        ("echo 0 0 | argand ref --verify", 0, ""),
        ("argand ref ", 0, "the input has no rows"),
        ("echo 1 1 0.78 | argand audit ", 0, ""),
        (
            "echo 1 inf | argand ref ",
            1,
            "line 1, column 2: `inf` is not a real number",
        ),
        ("echo 1 q > in; argand ref in", 1, "in: line 1, column 2"),
        ("argand ref missing", 1, "cannot open missing"),
        ("argand ref .", 1, "cannot read"),
        ("argand ref -o no/folder", 1, "cannot write no/folder"),
        (
            "argand audit --generate random --library nowhere.so --symbol f",
            1,
            "nowhere.so",
        ),
        ("argand ref --digits 5 --bits 5", 2, "cannot be used with"),
        ("argand ref --with hardness", 2, "needs --format or --bits"),
        ("argand ref --generate hard --shard 0/2", 2, "K from 1 to N"),
        ("argand audit --generate random", 2, "name a function"),
        ("argand audit --max-ulp nan", 2, "number of ulps"),
        ("argand ref --raw", 2, "need --format"),
        ("argand ref --turn 65536", 2, "need --format"),
        ("argand ref --format q15 --turn 360", 2, "a power of two"),
        (
            "argand ref --format binary32 --overflow wrap",
            2,
            "only a fixed-point result",
        ),
        (
            "argand ref --function sin --method cordic",
            2,
            "atan2 family",
        ),
        (
            "argand audit --merge a --format q15",
            2,
            "cannot be used with",
        ),
        (
            "echo 1,5 | argand ref --function sin",
            1,
            "one number or two",
        ),
        (
            "echo 1e300 | argand ref --expr 'sin(exp(x))'",
            3,
            "1 of the rows could not be decided",
        ),
        ("argand ref --digits 1000000000000000", 3, "--max-digits"),
        ("argand ref --bits 70000 --verify", 3, "--max-cordic-bits"),
        (
            "echo 1 123456 | argand ref --max-line-bytes 5",
            3,
            "--max-line-bytes",
        ),
        (
            "echo 1 1 0.78 | argand audit --max-ulp 1",
            4,
            "the audit failed",
        ),
    ] {
        let (code, _, errors) = shell(folder.path(), script);
        assert!(
            code == status && errors.contains(message),
            "{script}: {code} {errors}"
        );
    }
}

#[test]
fn a_failed_job_leaves_the_old_output_in_place() {
    let folder = tempfile::tempdir().unwrap();
    let script = "echo 1 1 > v; chmod 640 v; ln -s v link; argand ref v --digits 3 -o link;
        printf '1 2\\n3 oops\\n' | argand ref -o v; cat v; ls -l v | cut -c1-10";
    assert_eq!(shell(folder.path(), script).1, "1 1 0.785\n-rw-r-----\n");
    assert_eq!(files(folder.path()), 2);
}

#[test]
fn an_interrupt_leaves_no_partial_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_argand"));
    command.current_dir(&folder).args(["ref", "--output", "v"]);
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // Held open, so that the command is still waiting for rows.
    let _input = child.stdin.take();
    while files(folder.path()) == 0 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    shell(folder.path(), &format!("kill -INT {}", child.id()));
    assert_eq!(
        (child.wait().unwrap().code(), files(folder.path())),
        (Some(130), 0)
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let script = "(argand ref --generate random --count 99999999999; echo $? >&2) | head -n 1";
    let (_, rows, errors) = shell(Path::new("."), script);
    assert_eq!((rows.lines().count(), errors.as_str()), (1, "0\n"));
}

#[test]
fn each_row_is_answered_before_the_next_is_sent() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_argand"));
    command.args(["ref", "--digits", "3", "--threads", "2"]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (row, answer) in [("1 1", "1 1 0.785"), ("0 -1", "0 -1 3.14")] {
        writeln!(child.stdin.as_ref().unwrap(), "{row}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn c_functions_are_audited_in_their_type_and_rounding_mode() {
    let folder = tempfile::tempdir().unwrap();
    let source = "#include <math.h>
        float goodf(float y, float x) { return (float)atan2(y, x); }
        double swapped(double y, double x) { return atan2(x, y); }
        double quotient(double y, double x) { return y / x; }";
    fs::write(folder.path().join("f.c"), source).unwrap();
    assert_eq!(
        shell(
            folder.path(),
            "cc -shared -fPIC -fno-builtin f.c -o f.so -lm"
        )
        .0,
        0
    );
    let audit = |rest| {
        shell(
            folder.path(),
            &format!("argand audit --library f.so --symbol {rest}"),
        )
    };

    let (status, report, _) = audit("goodf --generate special --max-ulp 1 --plot p.svg");
    assert!(
        status == 0 && report.starts_with("atan2, binary32"),
        "{report}"
    );
    assert!(
        fs::read_to_string(folder.path().join("p.svg"))
            .unwrap()
            .ends_with("</svg>\n")
    );
    let (status, report, _) = audit("swapped --generate random --count 99 --max-ulp 9 --json");
    assert!(
        status == 4 && report.contains("swapped-arguments"),
        "{report}"
    );
    assert_eq!(audit("absent --generate special").0, 1);
    assert_eq!(audit("swapped --generate special --format binary16").0, 2);

    // For so small an angle the quotient is right, if it is rounded in the mode asked for.
    fs::write(
        folder.path().join("rows"),
        "1e-30 3\n1e-30 7\n-1e-30 3\n-1e-30 7\n",
    )
    .unwrap();
    for rest in [
        "quotient rows --round upward",
        "quotient rows --round toward-zero",
    ] {
        assert!(audit(rest).1.contains("rounded:     0 of 4"), "{rest}");
    }
}
