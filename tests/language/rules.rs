//! Rules through the library. What the statements print is in `tests/transcripts/`.

use argand::{ErrorKind, Expr, LoadError, Obstacle, Rule, Session, Verdict};

use crate::{check, failure};

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

/// A session that trusts a plainly false rule.
fn misled() -> Session {
    let mut session = Session::new();
    session.register_rule(Rule::new("lie", parse("sin(u)"), parse("2*u")).unwrap());
    session
}

#[test]
fn nothing_proved_rests_on_trust_by_any_route() {
    let routes = [
        ("", "simplify(sin(x))"),
        ("", "apply(sin(x), lie)"),
        ("simplify(sin(x))", "ans"),
        ("explain(sin(x)); ans + 0; 2*ans", "ans/2"),
        ("assume(y > 0); simplify(sin(x)*sign(y))/sign(y)", "ans"),
        ("a := simplify(sin(x))", "a"),
        (
            "a := apply(sin(x), lie); b := a + 1; forget(a, lie)",
            "b - 1",
        ),
        ("simplify(sin(x)); a := ans", "a"),
        ("simplify(sin(t)); f(t) := ans", "f(x)"),
        ("a := simplify(sin(t)); f(t) := a", "f(x)"),
        ("f(t) := apply(sin(t), lie)", "f(x)"),
    ];
    for (setup, value) in routes {
        let mut session = misled();
        session.run(setup).unwrap();
        let reply = session.clone().run(value).unwrap();
        assert_eq!(
            (reply.to_string(), reply.trusted),
            ("2*x".into(), vec!["lie".into()]),
            "{setup}"
        );
        for (question, expected) in [
            ("prove(@ == sin(x))", "true"),
            ("N(subs(@, x = 1), 3)", "0.841"),
            ("limit(@/x, x, 0)", "1"),
            ("1 + limit(@/x, x, 0)", "2"),
            ("slope(u) := limit(u/x, x, 0); slope(@)", "1"),
            ("c := limit(@/x, x, 0); c", "1"),
            ("solve(z == subs(@, x = 0) + subs(@, x = pi), z)", "z = 0"),
            ("1 + solution(solve(z == subs(@, x = pi), z), 1)", "1"),
            ("series(@, x, 0, 2)", "x"),
            ("maximize(@ where 0 <= x <= 1, 3)", "0.841 at x = 1"),
            ("assume(z == @); prove(z <= 1)", "true"),
        ] {
            let program = question.replace('@', &format!("({value})"));
            let reply = session.clone().run(&program).unwrap();
            assert_eq!(reply.to_string(), expected, "{setup}; {program}");
            assert!(reply.trusted.is_empty(), "{setup}; {program}");
        }
    }
}

#[test]
fn the_typed_methods_report_trust() {
    let (session, wave) = (misled(), parse("sin(x)"));
    assert_eq!(session.simplify(&wave).unwrap().trusted, ["lie"]);
    assert_eq!(session.apply(&wave, &["lie"]).unwrap().trusted, ["lie"]);
    assert!(
        session
            .simplify(&parse("cos(x)"))
            .unwrap()
            .trusted
            .is_empty()
    );
}

#[test]
fn the_words_of_a_rule_stay_names() {
    check(&[
        ("rule - trusted*when + apply", "apply - trusted*when + rule"),
        ("rule(x) := x + 1; when(x) := 2*x; when(rule(1))", "4"),
        ("apply(f, x) := f - x; apply(5, 2)", "3"),
        ("rule = 3; trusted = rule\ntrusted", "3"),
        ("when := 1\nwhen\n2", "2"),
        ("rule sin(x)", "rule*sin(x)"),
    ]);
}

#[test]
fn a_repair_is_itself_accepted() {
    for (pattern, replacement) in [
        ("sqrt(a)*sqrt(b)", "sqrt(a*b)"),
        ("acos(cos(t))", "t"),
        ("atan(u) + atan(1/u)", "pi/2"),
    ] {
        let (mut session, rule) = (
            Session::new(),
            Rule::new("r", parse(pattern), parse(replacement)).unwrap(),
        );
        let refusal = session.add_rule(rule.clone()).unwrap_err();
        assert_eq!(
            rule.prove(),
            Verdict::False(refusal.counterexample().unwrap().clone())
        );
        session
            .add_rule(rule.when(refusal.repair().expect(pattern).clone()).unwrap())
            .unwrap();
        assert!(session.rules()[0].is_proved());
        Session::new().run(&session.rules()[0].to_string()).unwrap();
    }
    let undecided = failure("rule r: floor(u) + floor(u + 1/2) -> floor(2*u)");
    assert_eq!(undecided.kind(), ErrorKind::Undecided(Obstacle::Rule));
}

/// Each rule meets operands that vanish, have holes, or fold into their neighbours.
#[test]
fn applying_keeps_value_and_domain() {
    let mut session = Session::new();
    let rules = "rule r0: sin(a)^2 + cos(a)^2 -> 1; rule r1: a^2 - b^2 -> (a - b)*(a + b)
        rule r2: abs(a*b) -> abs(a)*abs(b); rule r3: atan2(a, b) -> atan(a/b) when b > 0
        rule r4: sqrt(a)^2 -> a when a >= 0; rule r5: abs(a/b) -> abs(a)/abs(b)";
    session.run(rules).unwrap();
    let shapes = [
        ("r0", "2*sin(A)^2 + 2*cos(A)^2 + B"),
        ("r1", "A^2 - B^2"),
        ("r2", "abs(A*B)"),
        ("r3", "atan2(A, B)"),
        ("r4", "B*sqrt(A)^2"),
        ("r5", "abs(A/B)"),
        ("to-half-angle", "atan2(A, B)"),
        ("from-half-angle", "atan(A/(sqrt(A^2 + B^2) + B))"),
        ("from-overflow-safe", "atan((sqrt(A^2 + B^2) - B)/A)"),
    ];
    let operands = ["x", "-2*y", "1/x", "sqrt(y)", "x - y", "3", "x*y/2", "y^2"];
    let (mut random, mut fired) = (fastrand::Rng::with_seed(7), 0);
    for (rule, shape) in shapes.iter().cycle().take(72) {
        let mut operand = || format!("({})", random.choice(operands).unwrap());
        let before = parse(&shape.replace('A', &operand()).replace('B', &operand()));
        let after = session.apply(&before, &[rule]).unwrap().expr;
        fired += usize::from(after != before);
        for (x, y) in [(0, 0), (0, 2), (-3, 0), (3, 0), (-1, -2), (2, 2), (-2, 5)] {
            let digits = |expr: &Expr| {
                let program = format!("N(subs({expr}, x = {x}, y = {y}), 9)");
                Session::new().run(&program).unwrap().to_string()
            };
            assert_eq!(
                digits(&before),
                digits(&after),
                "{before} -> {after} at {x}, {y}"
            );
        }
    }
    assert!(fired > 40, "{fired}");
}

#[test]
fn a_saved_script_loads_by_its_header() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut session) = (folder.path().join("saved.argand"), Session::new());
    let excel = "excel".parse().ok();
    session.set_notation(excel);
    let saved = |version| format!("# argand script, version {version}\na := atan2(1, 0)\n");

    std::fs::write(&path, saved(2)).unwrap();
    let refusal = session.load(&path).unwrap_err().to_string();
    assert!(refusal.ends_with("it is a version 2 script, which needs a later argand"));
    assert_eq!(session.definitions().count(), 0);

    std::fs::write(&path, saved(1)).unwrap();
    session.load(&path).unwrap();
    assert_eq!(session.run("a").unwrap().to_string(), "pi/2");
    assert_eq!(session.notation(), excel);
}

#[test]
fn a_file_loads_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut session) = (folder.path().join("rules.argand"), Session::new());
    assert!(matches!(
        session.load(&path),
        Err(LoadError::Unreadable { .. })
    ));
    let good = "rule a: tan(u) -> sin(u)/cos(u)\r\n";
    std::fs::write(&path, format!("{good}\r\nrule b: abs(u) -> u\r\n")).unwrap();
    assert!(matches!(
        session.load(&path),
        Err(LoadError::Refused { line: 3, .. })
    ));
    assert!(session.rules().is_empty());
    std::fs::write(&path, good).unwrap();
    session.load(&path).unwrap();
    assert_eq!(session.rules()[0].name(), "a");
}
