//! Any text in any notation: nothing panics or outruns the limits, errors point into the text, a
//! failed statement changes nothing, and a translation is valid argand with the same answer.
//!
//! `cargo +nightly fuzz run notation fuzz/corpus/notation fuzz/seeds/notations -- -timeout=20`

#![no_main]

use std::time::Duration;

use argand::{ErrorKind, Notation, Session};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The first line names the notation. Any other leaves it to be detected.
    let (name, text) = text.split_once('\n').unwrap_or(("", text));
    let mut session = Session::new();
    session.set_notation(name.parse::<Notation>().ok());
    let limits = session.limits_mut();
    (limits.digits, limits.precision_bits, limits.number_bits) = (200, 1024, 1 << 17);
    (limits.nodes, limits.printed_bytes, limits.steps) = (5000, 100_000, 20_000);
    (limits.nesting, limits.recursion) = (100, 20);
    limits.time = Some(Duration::from_secs(1));

    for statement in session.statements(text).map(|range| &text[range]).take(8) {
        let mut before = session.clone();
        match session.run(statement) {
            Ok(reply) => {
                before.set_notation(None);
                match reply
                    .translation
                    .map(|translation| before.run(&translation))
                {
                    Some(Ok(again)) => {
                        assert_eq!((again.answer, again.translation), (reply.answer, None))
                    }
                    Some(Err(error)) => assert!(matches!(error.kind(), ErrorKind::Limit(_))),
                    None => {}
                }
            }
            Err(error) => {
                assert!(statement.get(error.span()).is_some());
                drop((error.to_string(), error.hint()));
                assert_eq!(format!("{session:?}"), format!("{before:?}"));
            }
        }
    }
});
