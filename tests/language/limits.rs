//! Each limit refuses by name, and nothing overflows a small stack.

use std::thread;
use std::time::Duration;

use argand::{Condition, ErrorKind, Expr, Limit, Limits, Session};

use crate::{answer, failure};

#[test]
fn each_limit_is_adjustable_and_named() {
    type Tighten = fn(&mut Limits);
    let cases: [(Limit, Tighten, &str); 9] = [
        (Limit::InputBytes, |it| it.input_bytes = 4, "1 + 2"),
        (Limit::Nesting, |it| it.nesting = 2, "sin(sin(sin(x)))"),
        (
            Limit::Nodes,
            |it| it.nodes = 6,
            "a := w + x + y + z; b := atan2(a, u*v)",
        ),
        (Limit::PrintedBytes, |it| it.printed_bytes = 10, "3^100"),
        (
            Limit::PrintedBytes,
            |it| it.printed_bytes = 20,
            "export(atan2(y, x), c)",
        ),
        (Limit::Digits, |it| it.digits = 10, "N(pi, 11)"),
        (
            Limit::NumberBits,
            |it| it.number_bits = 64,
            "a := 3^40; a*a",
        ),
        (
            Limit::Recursion,
            |it| it.recursion = 1,
            "g(x) := x; f(x) := g(x); f(1)",
        ),
        (Limit::Time, |it| it.time = Some(Duration::ZERO), "1 + 1"),
    ];
    for (limit, tighten, program) in cases {
        let mut session = Session::new();
        session.clone().run(program).unwrap();
        tighten(session.limits_mut());
        let error = session.run(program).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(limit), "{program}");
        assert!(error.to_string().contains(&limit.to_string()));
    }
}

#[test]
fn short_texts_cannot_ask_for_unbounded_work() {
    let repeated =
        |first: &str, step: &str, times| format!("{first}\n{}a", format!("{step}\n").repeat(times));
    let listed = |item: &str, separator: &str, count| {
        Vec::from_iter((1..=count).map(|i: u32| item.replace('#', &i.to_string()))).join(separator)
    };
    for (limit, program) in [
        (Limit::Nesting, "(".repeat(5000)),
        (Limit::Nesting, "2^".repeat(5000) + "2"),
        (Limit::Nesting, "√".repeat(5000) + "2"),
        (Limit::Nesting, "x".to_owned() + &"°".repeat(5000)),
        (Limit::Nesting, repeated("a := x", "a := sin(a)", 5000)),
        (Limit::NumberBits, repeated("a := 3", "a := a*a", 40)),
        (
            Limit::NumberBits,
            format!("a := 3^30000; {}", ["a"; 2000].join("*")),
        ),
        (
            Limit::PrintedBytes,
            repeated("a := x", "a := atan2(a, a + y)", 60),
        ),
        (
            Limit::Recursion,
            "f(x) := f(x + 1) + f(x - 1); f(0)".to_owned(),
        ),
        (Limit::Digits, "N(pi, 10^15)".to_owned()),
        (
            Limit::NumberBits,
            format!("subs({}, x = 3^30000)", listed("(x + #)", "*", 2000)),
        ),
        (
            Limit::Nodes,
            format!(
                "a := 3^30000; a := a*a*a*a*a*a*a*a; subs({}, x = a)",
                listed("sin(x + #)", "+", 10_000)
            ),
        ),
        (Limit::Digits, "N(pi, 10^10^9)".to_owned()),
    ] {
        let shown: String = program.chars().take(40).collect();
        assert_eq!(failure(&program).kind(), ErrorKind::Limit(limit), "{shown}");
    }
}

#[test]
fn long_flat_input_is_answered() {
    assert_eq!(answer(&["1"; 20_000].join("+")), "20000");
    assert_eq!(answer(&("-".repeat(20_001) + "1")), "-1");
}

#[test]
fn depth_never_overflows_a_small_stack() {
    const DEPTH: usize = 3000;
    let work = || {
        let mut session = Session::new();
        session.limits_mut().nesting = u32::MAX;
        let nested =
            |open: &str, core: &str| format!("{}{core}{}", open.repeat(DEPTH), ")".repeat(DEPTH));
        let deep = nested("sin(", "x");
        assert_eq!(session.run(&deep).unwrap().to_string(), deep);
        assert!(
            session
                .run("export(ans, c)")
                .unwrap()
                .to_string()
                .starts_with("sin(sin(")
        );

        let condition = nested("x > 0 or y > 0 and (", "z > 0");
        session
            .run(&format!(
                "a := 1 where {condition}; b := 1 where {condition}; c := a - b"
            ))
            .unwrap();
        assert!(
            session
                .definitions()
                .all(|statement| statement.len() > DEPTH)
        );

        session.run("f(x) := x").unwrap();
        session
            .run(&"g(x) := f(x); f(x) := g(x);".repeat(5 * DEPTH))
            .unwrap();
        drop((0..100_000).fold(Expr::symbol("x"), |inner, _| inner.atan()));
        assert!(condition.parse::<Condition>().is_err());
    };
    thread::Builder::new()
        .stack_size(512 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn running_out_of_steps_never_changes_an_answer() {
    let fold = "w(t) := piecewise((w(-t), t < 0), (t, true))";
    for program in [
        "N(subs(diff(sqrt(x^4), x), x = 0))",
        "N(subs(diff(rewrite(atan2(y, x), overflow_safe), y), x = 1, y = 0))",
        "assume(x == 2); N(x^2)",
        "assume(x > 0); simplify(sqrt(x^2)); N(subs(ans, x = -3))",
        "assume(x == 0); prove(diff(sqrt(x^4), x) == 0)",
        &format!("{fold}; assume(x >= 0); N(subs(w(x), x = -2))"),
    ] {
        let expected = answer(program);
        for steps in [0, 3, 30, 300, 3000, 30_000] {
            let mut session = Session::new();
            session.limits_mut().steps = steps;
            match session.run(program).map(|reply| reply.to_string()) {
                Ok(found) if found.starts_with("undecided") => assert!(found.contains("steps")),
                Ok(found) => assert_eq!(found, expected, "{program} in {steps} steps"),
                Err(error) => assert_eq!(error.kind(), ErrorKind::Limit(Limit::Steps), "{program}"),
            }
        }
    }
}

#[test]
fn a_definition_says_that_it_was_cut_short() {
    let mut session = Session::new();
    session.limits_mut().steps = 3;
    let reply = session.run("a := diff(sqrt(x^4), x)").unwrap();
    assert_eq!(reply.cut_short, Some(Limit::Steps));
}
