//! Any text as a program: nothing panics or outruns the limits, a failed statement changes
//! nothing, and results parse back.
//!
//! `cargo +nightly fuzz run session fuzz/corpus/session fuzz/seeds/language -- -dict=fuzz/language.dict -timeout=20`

#![no_main]

use std::time::Duration;

use argand::{Answer, Condition, Expr, Session, source};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut session = Session::new();
    let limits = session.limits_mut();
    (limits.digits, limits.precision_bits, limits.number_bits) = (200, 1024, 1 << 17);
    (limits.nodes, limits.printed_bytes, limits.steps) = (5000, 100_000, 20_000);
    (limits.nesting, limits.recursion) = (100, 20);
    limits.time = Some(Duration::from_secs(1));

    for statement in source::statements(text).map(|range| &text[range]).take(8) {
        let before = format!("{session:?}");
        match session.run(statement).map(|reply| reply.answer) {
            Ok(Answer::Exact(expr)) => assert_eq!(expr.to_string().parse::<Expr>(), Ok(expr)),
            Ok(Answer::Condition(it)) => assert_eq!(it.to_string().parse::<Condition>(), Ok(it)),
            Ok(Answer::Sexagesimal(_) | Answer::Help(_)) => {}
            Ok(answer) => assert!(answer.to_string().is_ascii()),
            Err(error) => {
                assert!(statement.get(error.span()).is_some());
                drop((error.to_string(), error.hint()));
                assert_eq!(format!("{session:?}"), before);
            }
        }
    }
    assert!(text.is_char_boundary(session.complete(text).0));
});
