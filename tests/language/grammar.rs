//! Holds the parser to `grammar/`.

use std::collections::BTreeSet;

use argand::{ErrorKind, Expr, Session};

use crate::{answer, failure};

const GRAMMAR: &str = include_str!("../../grammar/argand.ebnf");
const EXAMPLES: &str = include_str!("../../grammar/examples.txt");

/// Each production with its lines.
fn sections() -> impl Iterator<Item = (&'static str, &'static str)> {
    EXAMPLES
        .split("\n[")
        .skip(1)
        .map(|section| section.split_once("]\n").unwrap())
}

#[test]
fn every_production_has_accepted_and_rejected_examples() {
    let heads = GRAMMAR.lines().filter_map(|line| line.split_once(" = "));
    let productions: BTreeSet<_> = heads.map(|(name, _)| name.trim_end()).collect();
    let covered =
        sections().filter(|(_, lines)| lines.contains("accept ") && lines.contains("reject "));
    assert_eq!(
        covered.map(|(name, _)| name).collect::<BTreeSet<_>>(),
        productions
    );
}

#[test]
fn the_examples_are_accepted_and_rejected_as_stated() {
    for line in sections().flat_map(|(_, lines)| lines.lines()) {
        let (verb, example) = line.split_once(' ').unwrap();
        let (text, expected) = example.split_once(" => ").unwrap();
        let text = text.replace("\\n", "\n");
        if verb != "reject" {
            let reply = Session::new().run(&text).expect(line);
            assert_eq!(reply.to_string(), answer(expected), "{line}");
            assert_eq!(reply.translation.is_some(), verb == "pasted", "{line}");
        } else {
            let error = failure(&text);
            let said = format!("{error} {}", error.hint().unwrap_or_default());
            assert_eq!(error.kind(), ErrorKind::Syntax, "{line}");
            assert!(said.contains(expected), "{line}: {said}");
        }
    }
}

#[test]
fn a_lone_expression_has_no_statements_in_it() {
    for (text, span) in [
        ("x; y", 1..2),
        ("1 + ans", 4..7),
        ("N(pi)", 0..1),
        ("", 0..0),
    ] {
        assert_eq!(text.parse::<Expr>().unwrap_err().span(), span, "{text}");
    }
}
