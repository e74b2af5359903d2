//! The binary with arguments, files and pipes.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

pub fn argand() -> Command {
    Command::new(env!("CARGO_BIN_EXE_argand"))
}

fn piped(arguments: &[&str]) -> std::process::Child {
    let mut command = argand();
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut child = piped(arguments);
    // The program may rightly stop reading early.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn statuses_tell_the_outcomes_apart() {
    for (arguments, status, printed) in [
        (&["atan2(0, 0); 1 > 2"][..], 0, "undefined\nfalse\n"),
        (&["-atan2(1, 1)"], 0, "-pi/4\n"),
        (&["-h*2", "--digits", "3"], 0, "-2*h\n"),
        (&["--digits=3", "-pi; N(e); x"], 0, "-3.14\n2.72\nx\n"),
        (&["--", "--abc"], 0, "abc\n"),
        (&["1; 2 +* 3; 4"], 1, "1\n"),
        (&["run", "no such file"], 1, ""),
        (&["--jsno"], 2, ""),
        (&["--digits", "0", "1"], 2, ""),
        (&["--digits", "5", "ref"], 2, ""),
        (&["--max-digits", "5", "N(pi, 6)"], 3, ""),
    ] {
        let (code, output, errors) = run(arguments, b"");
        assert_eq!(
            (code, &*output),
            (status, printed),
            "{arguments:?}: {errors}"
        );
        assert_eq!(errors.is_empty(), status == 0, "{arguments:?}");
    }
}

#[test]
fn json_names_the_limit_that_left_a_claim_undecided() {
    let (_, output, _) = run(&["--json", "--max-steps=1", "prove(x^2 >= 2*x - 1)"], b"");
    assert!(output.contains(r#""limit":"steps""#), "{output}");
}

#[test]
fn an_undecided_claim_exits_3_after_the_rest_has_run() {
    let (status, output, _) = run(
        &["--max-steps=1", "prove(sin(x)^2 + cos(x)^2 == 1); 2"],
        b"",
    );
    assert!(
        output.starts_with("undecided: ") && output.ends_with("\n2\n"),
        "{output}"
    );
    assert_eq!(status, 3);
}

#[test]
fn diagnostics_are_as_reviewed() {
    let long = format!("{}1 $ 2{}", "1 + ".repeat(100), " + 1".repeat(100));
    let programs = [
        "1/2pi",
        "ArcTan[x, y]",
        "ATAN2(1, 2)",
        "np.sin(x) ^ 2",
        "a := 1\natan2(a,\n  sine(2))",
        "atan2(1,",
        "√(θ² + 1",
        "\0atan2(1, 1)",
        &long,
        "N(x + 1)",
        "N(pi, 2.5)",
        "N(pi, 5, nearest-evn)",
        "rewrite(x, half)",
        "2*N(pi)",
        "e := 0.08",
        "a := 2; a(3)",
        "assume(x > 0); assume(x < 0)",
        "subs(x, x == 1)",
        "f(x) := f(x); f(1)",
        "# argand script, version 2\n1",
    ];
    let reports = programs.map(|program| run(&[], program.as_bytes()).2);
    insta::with_settings!({ snapshot_path => "../../snapshots/language", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("diagnostics", reports.join("\n"));
    });
}

#[test]
fn saved_and_pasted_scripts_run_as_clean_ones_do() {
    let pasted = "\u{feff}a\u{a0}:= 2 × 3² # °\r\natan2(−a,\r\n\ta)\r\n\r\n90°·2";
    let utf16 =
        |order: fn(u16) -> [u8; 2]| pasted.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let code_page = b"a\xa0:= 2 \xd7 3\xb2\ratan2(\x96a, a)\r90\xb0\xb72\r".to_vec();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("script.txt");
    for bytes in [
        pasted.into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        code_page,
    ] {
        fs::write(&path, &bytes).unwrap();
        let expected = (0, "-pi/4\npi\n".to_owned(), String::new());
        assert_eq!(run(&["run", path.to_str().unwrap()], b""), expected);
        assert_eq!(run(&[], &bytes), expected);
    }
}

#[test]
fn a_statement_may_span_many_reads_but_not_pass_the_limit() {
    let script = format!("7\n{}1\n", format!("1 +{}\n", " ".repeat(200)).repeat(1000));
    assert_eq!(run(&[], script.as_bytes()).1, "7\n1001\n");
    let (status, output, errors) = run(&["--max-input-bytes=1000"], script.as_bytes());
    assert_eq!((status, &*output), (3, "7\n"));
    assert!(errors.contains("input size"), "{errors}");
}

#[test]
fn json_answers_each_line_before_the_next_is_sent() {
    let mut child = piped(&["--json"]);
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut replies = BufReader::new(output).lines();
    for (i, (line, fields)) in [
        ("1", json!({ "kind": "exact", "text": "1", "number": 1 })),
        (
            "atan2(1,",
            json!({ "kind": "error", "error": "syntax", "span": [8, 8] }),
        ),
        ("a := 0", json!({ "kind": "nothing", "text": null })),
        (
            "N(pi, 3)",
            json!({ "kind": "digits", "text": "3.14", "number": 2 }),
        ),
        (
            "atan2(a, a)",
            json!({ "kind": "undefined", "reason": "atan2 at the origin" }),
        ),
        (
            "N(pi, 10^9)",
            json!({ "kind": "error", "error": "limit", "limit": "digits" }),
        ),
        (
            "explain(atan(1))",
            json!({ "kind": "steps", "result": "pi/4" }),
        ),
        (
            "prove(x/x == 1)",
            json!({ "verdict": "false", "counterexample": {
                "point": { "x": "0" }, "sides": ["undefined", "1"], "discrepancy": "domain-only",
            } }),
        ),
    ]
    .into_iter()
    .enumerate()
    {
        input.write_all(format!("{line}\n").as_bytes()).unwrap();
        let reply: Value = serde_json::from_str(&replies.next().unwrap().unwrap()).unwrap();
        assert_eq!(
            [&reply["version"], &reply["line"], &reply["input"]],
            [&json!(1), &json!(i + 1), &json!(line)]
        );
        for (name, value) in fields.as_object().unwrap() {
            assert_eq!(reply[name], *value, "{reply}");
        }
    }
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = piped(&[]);
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"1\n2\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn the_examples_in_the_usage_run() {
    let usage = run(&["--help"], b"").1;
    let programs: Vec<_> = usage
        .lines()
        .filter_map(|line| line.strip_prefix("  argand '"))
        .collect();
    assert!(programs.len() > 2);
    for line in programs {
        assert_eq!(run(&[line.split('\'').next().unwrap()], b"").0, 0, "{line}");
    }
}

#[test]
fn the_manuals_cover_the_commands() {
    for arguments in [
        &["man"][..],
        &["completions", "bash"],
        &["completions", "zsh"],
        &["completions", "fish"],
    ] {
        let (status, text, _) = run(arguments, b"");
        assert!(
            status == 0 && text.contains("audit") && text.contains("recursion"),
            "{arguments:?}"
        );
    }
    assert!(run(&["help", "arctan2"], b"").1.starts_with("atan2(y, x)"));
    assert!(run(&["help", "ref"], b"").1.contains("--format"));
}

#[test]
fn notes_go_to_standard_error_or_into_the_record() {
    let (status, printed, notes) = run(&["=ATAN2(0, 1)"], b"");
    assert_eq!(
        (status, &*printed, &*notes),
        (0, "pi/2\n", "note: read as Excel: atan2(1, 0)\n")
    );
    let (_, record, notes) = run(&["--json", "--from", "c", "1/2"], b"");
    let record: Value = serde_json::from_str(&record).unwrap();
    assert_eq!(
        (&record["translation"], &*notes),
        (&json!("trunc(1/2)"), "")
    );
    assert!(record["notes"][0].as_str().unwrap().contains("integers"));
    assert_eq!(run(&["--from", "cobol", "1"], b"").0, 2);
}
