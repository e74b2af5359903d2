//! What statements mean, and what a host can do with a session.

use std::sync::mpsc::channel;
use std::thread;

use argand::source::{Highlight, highlight, is_complete};
use argand::{Answer, Discrepancy, ErrorKind, Expr, Fault, Rounding, Session, Verdict};

use crate::{answer, check, failure};

#[test]
fn definitions_take_what_names_stand_for_at_the_time() {
    check(&[
        ("a := 2; a := a + 1; a", "3"),
        ("a := 2; f(x) := a*x; a := 5; f(3)", "6"),
        ("g(x) := x + 1; f(x) := g(x); g(x) := 0; f(1)", "2"),
        ("a := x^2; f(x) := a; f(3)", "9"),
        ("x^2; f(x) := ans; 0; f(3)", "9"),
        ("x := 7; f(x) := x; f(1)", "1"),
        ("f(x, y) := x - y; f(y, x)", "y - x"),
        ("N := 5; N(pi, N)", "3.1416"),
        (
            "f(n) := piecewise((n, n < 2), (f(n - 1) + f(n - 2), true)); f(90)",
            "2880067194370816120",
        ),
    ]);
}

#[test]
fn no_assumption_outlives_forget() {
    check(&[
        (
            "assume(x > 0); a := simplify(abs(x)); forget(); subs(a, x = -1)",
            "1",
        ),
        (
            "assume(x > 0); a := diff(abs(x), x); forget(); subs(a, x = -1)",
            "-1",
        ),
        (
            "assume(x > 0); f(t) := simplify(abs(t)); forget(); subs(f(x), x = -1)",
            "1",
        ),
    ]);
}

#[test]
fn diff_and_subs_set_aside_the_value_of_their_variable() {
    check(&[
        ("x := 3; diff(x^2, x)", "6"),
        ("x := 3; diff(x^3, x, x)", "18"),
        ("x := 3; subs(x^2, x = x + 1)", "16"),
        ("f(x) := diff(diff(x^3, x), x); f(2)", "12"),
        ("f(x, u) := diff(x*u, x); f(2, x)", "x"),
        ("f(x, y) := diff(x*y, x); f(t, t)", "t"),
        ("d(u) := diff(u, t); d(t^2)", "2*t"),
        ("assume(x > 0); subs(simplify(abs(x)), x = -1)", "1"),
        ("assume(x > 0); x := -2; diff(abs(x), x)", "-1"),
    ]);
    assert_eq!(
        failure("d(u, x) := diff(u, x); d(t^2, t)").kind(),
        ErrorKind::Invalid
    );
}

#[test]
fn an_undefined_argument_is_never_dropped() {
    check(&[
        ("f(x) := 1; f(atan2(0, 0))", "undefined"),
        (
            "f(x) := piecewise((1, x > 0), (2, true)); f(1/0)",
            "undefined",
        ),
        ("subs(x - x, x = ln(0))", "undefined"),
        (
            "f(n) := piecewise((1, n <= 0), (n*f(n - 1), true)); f(1/0)",
            "undefined",
        ),
        (
            "f(x) := 1; subs(f(piecewise((1, y > 0), (2, y < 0))), y = 0)",
            "undefined",
        ),
        ("f(x) := 1; f(1/y)", "1 where y != 0"),
    ]);
}

#[test]
fn results_are_numbered_and_stay_exact() {
    check(&[
        ("N(pi/3, 2); 3*ans", "pi"),
        ("5; a := 1; prove(1 < 2); 7; ans(1)*10 + ans(2)", "57"),
        ("5; 6; 7; ans(-3)", "5"),
    ]);
    for program in ["ans", "1; ans(2)", "1; ans(0)", "1; ans(-2)", "1; ans(x)"] {
        assert_eq!(failure(program).kind(), ErrorKind::Invalid, "{program}");
    }
}

#[test]
fn ieee_mode_has_signed_zeros_and_infinities_but_lets_none_out() {
    check(&[
        ("atan2_ieee(0, -0)", "pi"),
        ("atan2_ieee(-0, -0)", "-pi"),
        ("atan2_ieee(-0, 0)", "-0"),
        ("atan2_ieee(1e-400, inf)", "0"),
        ("atan2_ieee(-inf, -inf)", "-3*pi/4"),
        ("atan2_ieee(1/3, -0)", "pi/2"),
        ("atan2_ieee(nan, 1)", "nan"),
        ("atan2_ieee(-2, 2)", "-pi/4"),
        ("atan2_ieee(1e-400, -1, binary64)", "0x1.921fb54442d18p+1"),
        ("N(atan2_ieee(-0.0, -1), 4)", "-3.142"),
        ("atan2(-0, -1)", "pi"),
    ]);
    for program in [
        "1 + atan2_ieee(1, 1)",
        "atan2_ieee(pi, 1)",
        "atan2_ieee(nan, 1); ans",
    ] {
        assert_eq!(failure(program).kind(), ErrorKind::Invalid, "{program}");
    }
}

#[test]
fn answers_are_typed() {
    let mut session = Session::new();
    let mut run = |program| session.run(program).unwrap().answer;
    assert_eq!(run("atan2(1, 0)"), Answer::Exact(Expr::pi() / 2));
    for program in [
        "1 + atan2(0, 0)",
        "N(2*atan2(0, 0))",
        "N(simplify(atan2(0, 0)))",
    ] {
        let Answer::Undefined(cause) = run(program) else {
            panic!("{program}")
        };
        assert_eq!(
            (cause.fault, cause.subexpression),
            (Fault::Origin, Expr::from(0).atan2(0))
        );
    }
    let Answer::Verdict(Verdict::False(example)) = run("prove(x/x == 1)") else {
        panic!()
    };
    assert_eq!(example.discrepancy, Discrepancy::DomainOnly);
    assert_eq!(example.point, [("x".to_owned(), 0.into())]);
    let Answer::Digits(digits) = run("N(-pi, 3, away-from-zero)") else {
        panic!()
    };
    assert_eq!(
        (digits.significand(), digits.exponent()),
        ((-315).into(), -2)
    );
}

#[test]
fn a_failed_statement_changes_nothing() {
    let mut session = Session::new();
    session.run("a := 1; b := 2; assume(x > 0); 42").unwrap();
    for program in [
        "a := sine(1)",
        "assume(y > 0, x < 0)",
        "forget(a, c)",
        "N(x)",
        "a(t) := g(t)",
    ] {
        let span = session.run(program).unwrap_err().span();
        assert!(!program[span].is_empty());
        assert_eq!(
            session.definitions().collect::<Vec<_>>(),
            ["a := 1", "b := 2"]
        );
        assert_eq!(session.assumptions(), ["x > 0".parse().unwrap()]);
        assert_eq!(session.clone().run("ans").unwrap().to_string(), "42");
    }
}

#[test]
fn an_error_points_into_the_program_that_was_run() {
    let program = "f(x) := N(x)\n1; 2 + f(1)";
    assert_eq!(&program[failure(program).span()], "f(1)");
}

#[test]
fn a_host_adds_values_and_functions() {
    let mut session = Session::new();
    session
        .define("tenth", Expr::try_from(0.1).unwrap())
        .unwrap();
    session
        .register_function("first", 1..=2, "The first.", |all| all[0].clone())
        .unwrap();
    let mut run = |program| session.run(program).map(|reply| reply.to_string());
    assert_eq!(
        run("first(tenth, 1)").unwrap(),
        "3602879701896397/36028797018963968"
    );
    assert_eq!(run("first(1, 1/0)").unwrap(), "undefined");
    for refused in ["first()", "first(x) := 1", "first := 1", "forget(first)"] {
        assert!(run(refused).is_err(), "{refused}");
    }
    assert_eq!(session.help("first").unwrap().text, "The first.");
    assert_eq!(session.complete("2fi"), (1, vec!["first(".to_owned()]));
    for name in ["", "a b", "pi", "sin", "where", "θ"] {
        assert!(session.define(name, 1).is_err(), "{name}");
    }
    let third = session
        .approximate(&(Expr::from(1) / 3), 2, Rounding::Upward)
        .unwrap();
    assert_eq!(third.to_string(), "0.34");
}

#[test]
fn cancelling_stops_one_run_only() {
    let mut session = Session::new();
    let cancel = session.cancel_handle();
    let trip = move |all: &[Expr]| {
        cancel.cancel();
        all[0].clone()
    };
    session.register_function("trip", 1..=1, "", trip).unwrap();
    assert_eq!(
        session.run("a := trip(1)").unwrap_err().kind(),
        ErrorKind::Interrupted
    );
    assert_eq!(session.run("a").unwrap().to_string(), "a");
}

#[test]
fn many_sessions_on_many_threads_answer_as_one_does() {
    let programs = [
        "N(atan2(1, 2), 400)",
        "N(atan2(1e-300000000, 1), 9)",
        "simplify(atan(2) + atan(3))",
    ];
    let (sender, answers) = channel();
    for mut session in vec![Session::new(); 6] {
        let sender = sender.clone();
        thread::spawn(move || sender.send(programs.map(|it| session.run(it).unwrap().to_string())));
    }
    drop(sender);
    assert_eq!(
        answers.iter().collect::<Vec<_>>(),
        vec![programs.map(answer); 6]
    );
}

#[test]
fn the_examples_in_the_help_are_true() {
    let blank = Session::new();
    for topic in blank.help_topics() {
        let (help, mut session) = (blank.help(topic).unwrap(), Session::new());
        assert!(!help.examples.is_empty(), "{topic}");
        for (program, printed) in help.examples {
            assert_eq!(
                session.run(&program).unwrap().to_string(),
                printed,
                "{program}"
            );
        }
    }
}

#[test]
fn whatever_completes_has_help() {
    let session = Session::new();
    for name in session.complete("").1 {
        assert!(session.help(name.trim_end_matches('(')).is_some(), "{name}");
    }
    assert_eq!(
        session.complete("N(sin(x), 5, nearest-e").1,
        ["nearest-even"]
    );
    assert_eq!(
        session.complete("export(atan2(y, x), ma"),
        (20, vec!["mathematica".to_owned(), "matlab".to_owned()])
    );
}

#[test]
fn unfinished_text_is_told_from_wrong_text() {
    for unfinished in ["atan2(1,", "1 +", "f(x) :=\n", "1; (2 # )"] {
        assert!(!is_complete(unfinished), "{unfinished}");
    }
    for complete in ["", "1)", "1 + 2 # (", "(1;", "x y"] {
        assert!(is_complete(complete), "{complete}");
    }
    use Highlight::*;
    let roles: Vec<_> = highlight("f(π*x) or 2$ #").map(|(_, role)| role).collect();
    let call = [
        Function,
        Punctuation,
        Constant,
        Operator,
        Variable,
        Punctuation,
    ];
    assert_eq!(
        roles,
        [&call[..], &[Keyword, Number, Invalid, Comment]].concat()
    );
}
