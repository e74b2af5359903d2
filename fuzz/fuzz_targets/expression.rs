//! Any text as an expression or a condition: nothing panics or hangs, an error points into the
//! text, and what parses prints as text that parses back to it.
//!
//! `cargo +nightly fuzz run expression fuzz/corpus/expression fuzz/seeds/language -- -dict=fuzz/language.dict`

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use argand::{Condition, Expr, ParseError, source};

fn round_trip<T: FromStr<Err = ParseError> + Display + Debug + PartialEq>(text: &str) {
    match text.parse::<T>() {
        Ok(parsed) => {
            let printed = parsed.to_string();
            assert!(printed.is_ascii() && !printed.contains('\n'));
            match printed.parse::<T>() {
                Ok(again) => assert_eq!(again, parsed),
                // Printing adds parentheses, which may take a deep expression past a limit.
                Err(error) => assert!(error.to_string().contains("limit"), "{printed}: {error}"),
            }
        }
        Err(error) => {
            assert!(text.get(error.span()).is_some());
            drop(error.hint());
        }
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert!(source::highlight(text).all(|(range, _)| text.get(range).is_some()));
    for statement in source::statements(text).map(|range| &text[range]) {
        assert_eq!(source::statements(statement).count(), 1);
        round_trip::<Expr>(statement);
        round_trip::<Condition>(statement);
    }
});
