//! The code of the released embedding manual, section by section.

#[test]
fn sessions() {
    use argand::{Answer, ErrorKind, Fault, Session};

    let mut session = Session::new();
    match session.run("x := 0; 1 + atan2(x, x)").unwrap().answer {
        Answer::Undefined(cause) => assert_eq!(cause.fault, Fault::Origin),
        other => panic!("{other}"),
    }

    let error = session.run("1 + sine(x)").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 4..8));
    assert_eq!(error.hint().unwrap(), "did you mean `sin`?");
}

#[test]
fn untrusted_input() {
    use argand::{ErrorKind, Limit, Session};

    let mut session = Session::new();
    session.limits_mut().digits = 1000;
    session.limits_mut().time = Some(std::time::Duration::from_secs(30));
    assert_eq!(
        session.run("N(pi, 10^6)").unwrap_err().kind(),
        ErrorKind::Limit(Limit::Digits)
    );
}

#[test]
fn expressions() {
    use argand::{Compiled, Expr, Rounding, Session};

    let t = Expr::symbol("t");
    let angle = (&t * 2).atan2(1 - t.pow(2));
    assert_eq!(angle, "atan2(2t, 1 - t^2)".parse().unwrap());

    let mut session = Session::new();
    session.define("angle", &angle).unwrap();
    assert_eq!(
        session.run("subs(angle, t = 1)").unwrap().to_string(),
        "pi/2"
    );

    let mut compiled = Compiled::new(&angle, &["t"]).unwrap();
    let half = Expr::try_from(0.5).unwrap();
    let digits = compiled
        .evaluate(&[half], 10, Rounding::NearestEven)
        .unwrap();
    assert_eq!(digits.to_string(), "0.9272952180");
}

#[test]
fn your_own_functions_and_rules() {
    use argand::{Rule, Session};

    let mut session = Session::new();
    let help = "The hyperbolic sine.";
    session
        .register_function("sinh", 1..=1, help, |u| (u[0].exp() - (-&u[0]).exp()) / 2)
        .unwrap();
    assert_eq!(session.run("N(sinh(1), 5)").unwrap().to_string(), "1.1752");

    let (pattern, replacement) = ("atan2(y, x)".parse().unwrap(), "atan(y/x)".parse().unwrap());
    let careless = Rule::new("right_half_plane", pattern, replacement).unwrap();
    assert!(careless.check().is_err());
    let rule = careless.when("x > 0".parse().unwrap()).unwrap();
    assert!(rule.check().is_ok());
    session.register_rule(rule);
}

#[test]
fn floats() {
    use argand::rug::{Float, float::Round};

    let mut angle = Float::new(256);
    let (y, x) = (Float::with_val(53, 1), Float::with_val(53, 2));
    argand::atan2_into(&mut angle, &y, &x, Round::Nearest).unwrap();

    let mut out = [0.0];
    argand::ieee::atan2_f64_slice(&mut out, &[1.0], &[2.0], Round::Nearest);
    assert_eq!(out[0], angle.to_f64());
}
