//! Pasted formulas keep their own meaning, and what is not read is refused.

use argand::{Answer, ErrorKind, Limit, Notation, Session};

use crate::{answer, check};

const PASTED: &str = include_str!("pasted.txt");

pub fn session(notation: Option<Notation>) -> Session {
    let mut session = Session::new();
    session.set_notation(notation);
    session
}

/// Each line of `pasted.txt`, with its notation.
fn cases() -> impl Iterator<Item = (Option<Notation>, String)> {
    let sections = PASTED
        .split("\n\n[")
        .skip(1)
        .map(|it| it.split_once("]\n").unwrap());
    sections.flat_map(|(name, lines)| {
        lines
            .lines()
            .map(move |line| (name.parse().ok(), line.replace('⏎', "\n")))
    })
}

fn notes(notation: Option<Notation>, program: &str) -> String {
    let reply = session(notation).run(program).unwrap();
    Vec::from_iter(reply.notes.iter().map(ToString::to_string)).join("\n")
}

#[test]
fn pasted_formulas_are_read_or_refused_as_stated() {
    for (notation, case) in cases() {
        if let Some((program, message)) = case.rsplit_once(" =! ") {
            let error = session(notation).run(program).expect_err(&case);
            let said = format!("{error} {}", error.hint().unwrap_or_default());
            assert!(said.contains(message), "{case}: {said}");
        } else {
            let (program, plain) = case.rsplit_once(" => ").unwrap();
            let reply = session(notation).run(program).map(|it| it.to_string());
            assert_eq!(reply, Ok(answer(plain)), "{case}");
        }
    }
}

#[test]
fn translations_replay_in_argands_own_notation() {
    for (notation, case) in cases().filter(|(_, case)| !case.contains(" =! ")) {
        let (mut pasted, mut replayed) = (session(notation), Session::new());
        let program = case.rsplit_once(" => ").unwrap().0;
        for statement in pasted.statements(program).map(|at| &program[at]) {
            let reply = pasted.run(statement).unwrap();
            let again = replayed
                .run(reply.translation.as_deref().unwrap_or(statement))
                .expect(&case);
            assert_eq!(
                (again.answer, again.translation),
                (reply.answer, None),
                "{case}"
            );
        }
    }
}

/// Pieces of the cases are cut, repeated and spliced, and read in every notation.
#[test]
fn damaged_text_is_answered_or_refused_with_a_place_in_it() {
    let texts =
        Vec::from_iter(cases().map(|(notation, case)| (notation, Vec::from_iter(case.chars()))));
    let mut rng = fastrand::Rng::with_seed(1);
    let rounds = std::env::var("PROPTEST_CASES").map_or(1500, |it| it.parse().unwrap());
    for _ in 0..rounds {
        let (own, first) = &texts[rng.usize(..texts.len())];
        let second = if rng.bool() {
            first
        } else {
            &texts[rng.usize(..texts.len())].1
        };
        let (cut, from) = (rng.usize(..=first.len()), rng.usize(..=second.len()));
        let inserted = &second[from..second.len().min(from + rng.usize(..8))];
        let resumed = if rng.u8(..4) == 0 {
            first.len()
        } else {
            first.len().min(cut + rng.usize(..4))
        };
        let text = String::from_iter(first[..cut].iter().chain(inserted).chain(&first[resumed..]));
        let text = text
            .rsplit_once(" => ")
            .or(text.rsplit_once(" =! "))
            .map_or(&*text, |it| it.0);
        for notation in [*own, rng.choice(Notation::ALL).copied(), None] {
            let mut session = session(notation);
            session.limits_mut().steps = 2000;
            let outcome =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| session.run(text)));
            if let Err(error) = outcome.unwrap_or_else(|_| panic!("{notation:?}: {text}")) {
                assert!(text.get(error.span()).is_some(), "{notation:?}: {text}");
            }
        }
    }
}

#[test]
fn errors_point_into_the_pasted_text() {
    for (notation, program, culprit) in [
        (None, "1; np.sin(x) + np.frob(y)", "np.frob"),
        (Some(Notation::Excel), "=1+SIN(A1,2)", "SIN(A1,2)"),
        (Some(Notation::Latex), r"\frac{θ}{2} \pm 1", r"\pm"),
        (Some(Notation::C), "a = 1;\nb = a ^ 2;", "^"),
        (
            Some(Notation::Matlab),
            "dot([1 2], [1 2 3])",
            "[1 2], [1 2 3]",
        ),
    ] {
        let error = session(notation).run(program).unwrap_err();
        assert_eq!(&program[error.span()], culprit);
    }
}

#[test]
fn a_failed_statement_assigns_none_of_its_names() {
    let mut session = session(Some(Notation::Python));
    session.run("a, b = 1, np.inf").unwrap_err();
    assert_eq!(session.definitions().count(), 0);
}

#[test]
fn what_may_surprise_gets_a_note() {
    for (notation, program, expected) in [
        (None, "=ATAN2(1, 2)", "read as Excel: atan2(2, 1)"),
        (Some(Notation::C), "1/2*x", "`1/2` has only integers"),
        (Some(Notation::C), "e*e", "the variable `e_`"),
        (Some(Notation::Latex), r"\log x", "natural logarithm"),
        (None, "2*M_PI", "did you mean `pi`"),
        (None, "Pi + E + oo + I", "`oo` is a variable"),
        (None, "sin(30 deg)", "did you mean `°`"),
        (None, "atan2(-0.0, -1)", "`atan2_ieee`"),
    ] {
        assert!(notes(notation, program).contains(expected), "{program}");
    }
    assert_eq!(
        notes(None, "E := 2; atan2(0, -E)") + &notes(Some(Notation::C), "4/2*x"),
        ""
    );
}

#[test]
fn the_limits_hold_in_every_notation() {
    let limit = |notation, program: &str| {
        let mut session = session(Some(notation));
        (session.limits_mut().nesting, session.limits_mut().nodes) = (50, 2000);
        session.run(program).unwrap_err().kind()
    };
    for &notation in Notation::ALL {
        let deep = format!("{}1{}", "(".repeat(51), ")".repeat(51));
        assert_eq!(
            limit(notation, &deep),
            ErrorKind::Limit(Limit::Nesting),
            "{notation}"
        );
        assert_eq!(
            limit(notation, &["x"; 3000].join("+")),
            ErrorKind::Limit(Limit::Nodes),
            "{notation}"
        );
        assert_eq!(
            session(Some(notation))
                .run(&["1"; 20_000].join("+"))
                .unwrap()
                .to_string(),
            "20000"
        );
    }
    for (notation, program, expected) in [
        (
            Notation::Python,
            format!("{}x{}", "round(".repeat(40), ")".repeat(40)),
            Limit::Nodes,
        ),
        (Notation::Python, ["x"; 60].join(" % "), Limit::Nesting),
        (
            Notation::Rust,
            format!("x{}", ".sin()".repeat(60)),
            Limit::Nesting,
        ),
        (
            Notation::C,
            format!("if (x > 0) {{ {} }}", "a = a*a + a;".repeat(40)),
            Limit::Nodes,
        ),
        (
            Notation::C,
            format!("{}a = 1;", "if (x > 0) ".repeat(60)),
            Limit::Nesting,
        ),
        (
            Notation::Latex,
            format!("{}x", r"\sin".repeat(60) + " "),
            Limit::Nesting,
        ),
    ] {
        assert_eq!(
            limit(notation, &program),
            ErrorKind::Limit(expected),
            "{program}"
        );
    }
}

#[test]
fn degrees_minutes_and_seconds_are_rounded_once() {
    check(&[
        ("dms(atan2(120, -85), 3)", "125°18'40.368\""),
        ("dms(40°26'46\" S)", "-40°26'46\""),
        ("dms(59°59'59.96\", 1)", "60°00'00.0\""),
        ("dms(0°0'0.5\")", "0°00'00\""),
        ("dms(0°0'1.5\")", "0°00'02\""),
        ("dms(0°0'2.5000000000000000000001\")", "0°00'03\""),
        ("dms(-1e-30, 2)", "0°00'00.00\""),
        ("dms(0)", "0°00'00\""),
        ("dms(atan2(0, 0))", "undefined"),
        ("dms(pi/7); ans", "pi/7"),
    ]);
}

#[test]
fn help_works_in_any_program_that_has_not_taken_the_name() {
    for notation in [None, Some(Notation::Latex)] {
        let reply = session(notation).run("help atan2").unwrap();
        assert!(matches!(reply.answer, Answer::Help(help) if help.usage == "atan2(y, x)"));
    }
    check(&[("help + 1", "help + 1"), ("help(x) := 2*x; help(y)", "2*y")]);
}
