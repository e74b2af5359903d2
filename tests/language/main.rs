//! The language, the session and the command line, through the public API and the binary.

mod binders;
#[cfg(feature = "cli")]
mod command_line;
mod complex;
#[cfg(feature = "cli")]
mod docs;
mod expansions;
mod export;
mod grammar;
mod limits;
mod notations;
#[cfg(all(feature = "cli", unix))]
mod repl;
mod rules;
mod session;
mod solve;
#[cfg(feature = "cli")]
mod transcripts;
mod typed;
mod vectors;

use argand::{Error, Session};

/// What the last statement of a program prints in a fresh session.
#[track_caller]
fn answer(program: &str) -> String {
    match Session::new().run(program) {
        Ok(reply) => reply.to_string(),
        Err(error) => panic!("{program}: {error}"),
    }
}

#[track_caller]
fn failure(program: &str) -> Error {
    Session::new().run(program).expect_err(program)
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        assert_eq!(answer(program), *expected, "{program}");
    }
}
