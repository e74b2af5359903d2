//! The typed methods of a session answer as the statements do.

use argand::{Condition, Error, ErrorKind, Expr, Fault, Form, Limit, Session, Simplified, Verdict};

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

#[test]
fn each_method_agrees_with_its_statement() {
    type Method = fn(&Session, &Expr) -> Result<Simplified, Error>;
    let methods: [(&str, Method); 6] = [
        ("#", Session::evaluate),
        ("simplify(#)", Session::simplify),
        ("rewrite(#, overflow_safe)", |it, expr| {
            it.rewrite(expr, Form::OverflowSafe)
        }),
        ("diff(#, x)", |it, expr| it.diff(expr, &["x"])),
        ("diff(#, x, y, x)", |it, expr| {
            it.diff(expr, &["x", "y", "x"])
        }),
        ("subs(#, x = -y, y = 1/x)", |it, expr| {
            it.subs(expr, &[("x", parse("-y")), ("y", parse("1/x"))])
        }),
    ];
    for assumed in ["true", "x == 0", "x > 0 and y < 0"] {
        let (mut typed, mut written) = (Session::new(), Session::new());
        typed.assume(&assumed.parse().unwrap()).unwrap();
        written.run(&format!("assume({assumed})")).unwrap();
        assert_eq!(typed.assumptions(), written.assumptions());
        let mut printed = |statement: String| written.run(&statement).unwrap().to_string();
        for text in ["atan2(y, x)", "abs(x)*y", "(x^2 - 1)/(x - 1)", "ln(0)"] {
            let expr = parse(text);
            for (statement, method) in methods {
                let found = method(&typed, &expr).unwrap().to_string();
                assert_eq!(found, printed(statement.replace('#', text)), "{statement}");
            }
            let (steps, result) = typed.explain(&expr).unwrap();
            let lines: String = steps.iter().map(|step| format!("{step}\n")).collect();
            assert_eq!(
                format!("{lines}{result}"),
                printed(format!("explain({text})"))
            );
            let claim = expr.at_most(1);
            let verdict = typed.prove(&claim).unwrap().to_string();
            assert_eq!(verdict, printed(format!("prove({claim})")));
            assert_eq!(
                typed.decide(&claim).unwrap().to_string(),
                printed(claim.to_string())
            );
        }
    }
}

#[test]
fn conditions_are_built_without_text() {
    let (x, y) = (Expr::symbol("x"), Expr::symbol("y"));
    let all = x.less_than(1).and(x.at_most(&y)).and(y.greater_than(0));
    let built = all
        .or(x.at_least(2))
        .or(x.equals(y.sqrt()))
        .or(y.differs_from(3));
    let text = "x < 1 and x <= y and y > 0 or x >= 2 or x == sqrt(y) or y != 3";
    assert_eq!(built, text.parse().unwrap());
    assert_eq!(
        Condition::from(true).and(false.into()).as_bool(),
        Some(false)
    );
    assert_eq!(built.as_bool(), None);
    let opposite = Session::new().decide(&!x.sqrt().at_least(0)).unwrap();
    assert_eq!(opposite, x.less_than(0));
}

#[test]
fn a_result_says_why_it_is_undefined_or_unfinished() {
    let mut session = Session::new();
    let at_origin = [("x", 0.into()), ("y", 0.into())];
    let undefined = session.subs(&parse("1 + atan2(y, x)"), &at_origin).unwrap();
    assert!(undefined.expr.is_undefined());
    assert_eq!(undefined.cause.unwrap().fault, Fault::Origin);
    session.limits_mut().steps = 10;
    let hard = parse("2*atan((hypot(x, y) - x)/y)");
    assert_eq!(
        session.simplify(&hard).unwrap().cut_short,
        Some(Limit::Steps)
    );
}

#[test]
fn a_refused_call_changes_nothing() {
    let (mut session, x) = (Session::new(), Expr::symbol("x"));
    session.assume(&x.greater_than(0)).unwrap();
    let refusals = [
        session.assume(&x.less_than(0)).unwrap_err(),
        session.diff(&x, &["pi"]).unwrap_err(),
        session
            .subs(&x, &[("x", 1.into()), ("x", 2.into())])
            .unwrap_err(),
    ];
    assert_eq!(refusals.map(|error| error.kind()), [ErrorKind::Invalid; 3]);
    session.limits_mut().nodes = 2;
    let large = session.prove(&parse("x + y + z").equals(0)).unwrap_err();
    assert_eq!(large.kind(), ErrorKind::Limit(Limit::Nodes));
    assert_eq!(session.prove(&x.abs().equals(&x)), Ok(Verdict::True));
    session.forget_assumptions();
    assert!(session.assumptions().is_empty());
}
