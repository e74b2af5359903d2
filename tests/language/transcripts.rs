//! `argand test`.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::command_line::argand;

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

/// The exit status, and standard output followed by standard error.
fn run(folder: impl AsRef<Path>, arguments: &[&str]) -> (i32, String) {
    let output = argand()
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn the_manual_the_example_and_the_transcripts_pass() {
    for path in ["docs", "examples/lower_atan2", "tests/transcripts"] {
        let (status, text) = run(env!("CARGO_MANIFEST_DIR"), &["test", path]);
        assert_eq!(status, 0, "{text}");
        assert!(
            path == "tests/transcripts" || !text.contains("unused"),
            "{text}"
        );
    }
}

#[test]
fn a_difference_shows_its_place_and_each_file_has_a_session_of_its_own() {
    let folder = folder(&[
        ("a.argand", b"> a := 1\n\n# why\n> a + 1; a < 2\n3\ntrue\n"),
        (
            "deep/b.argand",
            b"> a\na\n> atan2(1,\n    1)\npi/4\n> N(a)\nerror: `a` has no value\n",
        ),
        (".hidden/c.argand", b"> 1\n2\n"),
    ]);
    let shown = "a.argand:4: the output differs\n  > a + 1; a < 2\n- 3\n+ 2\n  true\n\n\
                 4 passed, 1 failed in 2 files\n";
    assert_eq!(
        run(&folder, &["test", ".", "a.argand", "--junit", "out.xml"]),
        (4, shown.into())
    );
    let xml = fs::read_to_string(folder.path().join("out.xml")).unwrap();
    assert!(
        xml.contains(r#"<testsuites tests="5" failures="1" errors="0""#),
        "{xml}"
    );
    assert!(
        xml.contains(r#"name="4: a + 1; a &lt; 2""#) && !xml.contains("a < 2"),
        "{xml}"
    );
}

#[test]
fn an_update_keeps_comments_encoding_and_line_ends() {
    let before = "# é\n> 1 + 1\n# kept\n3\n4\n\n> a := 1\nstale\n> 90°  \npi/2 \n> 2; 3";
    let after = "# é\n> 1 + 1\n# kept\n2\n\n> a := 1\n> 90°  \npi/2 \n> 2; 3\n2\n3";
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for (encode, end) in encodings
        .iter()
        .flat_map(|it| ["\n", "\r\n", "\r"].map(|end| (it, end)))
    {
        let folder = folder(&[("t.argand", &encode(&before.replace('\n', end)))]);
        let (status, text) = run(&folder, &["test", "t.argand", "--update"]);
        assert!(
            status == 0 && text.ends_with("1 passed, 0 failed, 3 updated in 1 file\n"),
            "{text}"
        );
        let updated = fs::read(folder.path().join("t.argand")).unwrap();
        assert_eq!(updated, encode(&after.replace('\n', end)));
        assert_eq!(run(&folder, &["test"]).0, 0);
    }
}

#[test]
fn only_the_repl_blocks_of_a_page_are_run_and_they_write_no_file() {
    let page = |shown| {
        format!(
            "> A quotation.\n\n````text\n```repl\n> 1\n```\n````\n\n1. A list.\n\n   ```repl\n   \
             > a := 2; a\n{shown}   ```\n\n~~~repl\n> save a.txt\nsaved to a.txt\n> a\n2\n~~~\n"
        )
    };
    let folder = folder(&[("page.md", page("   ans(1) = 3\n").as_bytes())]);
    assert_eq!(run(&folder, &["test", "--update"]).0, 0);
    assert_eq!(
        fs::read_to_string(folder.path().join("page.md")).unwrap(),
        page("   ans(1) = 2\n")
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_rule_is_unused_unless_some_transcript_fires_it() {
    let folder = folder(&[
        (
            "rules.argand",
            b"rule a: tan(u) -> sin(u)/cos(u)\nrule b: abs(u) -> u when u > 0\n",
        ),
        (
            "spare.argand",
            b"\ntrusted rule c: cot(u) -> cos(u)/sin(u)\n",
        ),
        (
            "t/1.argand",
            b"> load ../rules.argand\n> apply(abs(x), b)\nabs(x)\n",
        ),
        (
            "t/2.argand",
            b"> load ../rules.argand\n> apply(tan(x), a)\nsin(x)/cos(x)\n",
        ),
    ]);
    let shown = "rules.argand:2: no transcript used the rule `b`\n\
                 spare.argand:2: no transcript used the rule `c`\n\
                 4 passed, 0 failed in 2 files; 2 unused rules\n";
    assert_eq!(run(&folder, &["test"]), (0, shown.into()));
}

#[test]
fn no_test_and_no_file_are_failures() {
    let folder = folder(&[
        ("script.argand", b"1 + 1\n"),
        ("bad.txt", b"# ok\n2\n> 2\n"),
    ]);
    for (path, code, said) in [
        (".", 4, "found no test"),
        ("missing", 1, "missing: cannot read it"),
        ("bad.txt", 1, "bad.txt:2: this line is no comment"),
    ] {
        let (status, text) = run(&folder, &["test", path, "--update"]);
        assert!(status == code && text.contains(said), "{text}");
    }
}

#[test]
fn trust_and_refusals_show_in_text_and_json() {
    let program = "trusted rule h: floor(u) + floor(u + 1/2) -> floor(2*u)
        apply(floor(x) + floor(x + 1/2), h); rule r: abs(u) -> u";
    let (status, text) = run(".", &[program]);
    assert!(
        status == 1 && text.contains("rests on the trusted rule `h`"),
        "{text}"
    );
    let (_, json) = run(".", &["--json", program]);
    let replies: Vec<serde_json::Value> = json.lines().map(|it| it.parse().unwrap()).collect();
    assert_eq!(replies[1]["trusted"][0], "h");
    assert_eq!(replies[2]["repair"], "u >= 0");
    assert_eq!(replies[2]["counterexample"]["point"]["u"], "-1");
}
