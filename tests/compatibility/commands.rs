//! Runs each line of `released/commands.txt`, and compares with what the released binary printed.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Fields whose wording is for people, and the version of the program.
const MAY_CHANGE: [&str; 5] = ["reason", "message", "hints", "explanation", "argand"];

/// Whether every released field is there unchanged. Fields may have been added.
fn keeps(now: &Value, released: &Value) -> bool {
    match (now, released) {
        (Value::Object(now), Value::Object(released)) => released.iter().all(|(key, old)| {
            now.get(key)
                .is_some_and(|new| match MAY_CHANGE.contains(&&**key) {
                    true => std::mem::discriminant(new) == std::mem::discriminant(old),
                    false => keeps(new, old),
                })
        }),
        (Value::Array(now), Value::Array(released)) => {
            now.len() == released.len() && now.iter().zip(released).all(|(a, b)| keeps(a, b))
        }
        _ => now == released,
    }
}

fn check(select: impl Fn(&str) -> bool) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compatibility/released");
    let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
    let commands = read("commands.txt");
    let commands: Vec<Vec<_>> = (commands.lines().filter(|line| !line.starts_with('#')))
        .map(|line| line.split_whitespace().collect())
        .filter(|words: &Vec<_>| select(words[2]))
        .collect();
    assert!(!commands.is_empty());
    for command in commands {
        let (status, file, arguments) = (command[0], command[1], &command[2..]);
        let mut argand = Command::new(env!("CARGO_BIN_EXE_argand"));
        let output = argand
            .current_dir(&folder)
            .args(arguments)
            .output()
            .unwrap();
        let (now, released) = (str::from_utf8(&output.stdout).unwrap(), read(file));
        assert_eq!(
            output.status.code(),
            status.parse().ok(),
            "{command:?}: {output:?}"
        );
        assert_eq!(
            now.lines().count(),
            released.lines().count(),
            "{command:?}: {now}"
        );
        for (now, released) in now.lines().zip(released.lines()) {
            if file.contains(".json") {
                let [new, old] = [now, released].map(|line| serde_json::from_str(line).unwrap());
                assert!(keeps(&new, &old), "{command:?}:\n{now}\nwas\n{released}");
            } else {
                let version = concat!("argand=", env!("CARGO_PKG_VERSION"));
                assert_eq!(
                    now,
                    released.replace("argand=0.1.0", version),
                    "{command:?}"
                );
            }
        }
    }
}

#[test]
fn scripts_and_json_replies_are_as_released() {
    check(|command| command == "run");
}

#[test]
fn vector_files_are_written_and_read_as_released() {
    check(|command| command == "ref");
}

#[test]
fn audits_are_as_released() {
    check(|command| command == "audit");
}
