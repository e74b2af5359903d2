//! The examples as they were released, and what they printed.

mod custom_rule;
mod host_repl;
mod reference_table;

use std::env;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use crate::Outcome;

/// An example prints and reads standard input, so its test starts itself again in a child process.
fn check(name: &str, main: fn() -> Outcome) {
    const IN_CHILD: &str = "ARGAND_RUN_EXAMPLE";
    if env::var_os(IN_CHILD).is_some() {
        print!("<example>");
        main().unwrap();
        return println!("</example>");
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compatibility/examples");
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", "--nocapture", &format!("examples::{name}")])
        .env(IN_CHILD, "1")
        .stdin(File::open(folder.join("input.txt")).unwrap())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    let released = fs::read_to_string(folder.join(name).with_extension("txt")).unwrap();
    assert!(
        printed.contains(&format!("<example>{released}</example>")),
        "{printed}"
    );
}

#[test]
fn custom_rule() {
    check("custom_rule", custom_rule::main);
}

#[test]
fn host_repl() {
    check("host_repl", host_repl::main);
}

#[test]
fn reference_table() {
    check("reference_table", reference_table::main);
}
