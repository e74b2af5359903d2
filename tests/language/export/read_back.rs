//! Every export reads back as the same function.

use argand::{Answer, Expr, Notation, Rounding, Session};

use super::{EXPRESSIONS, random};
use crate::answer;
use crate::notations::session;

/// Code gives a negative base a power only at integers, so no other odd root of one is here.
const POINTS: [(f64, f64); 5] = [
    (0.0, 0.0),
    (-1.0, 0.0),
    (0.0, -2.0),
    (0.5, -0.25),
    (-2.5, 0.5),
];

fn value(expr: &Expr, (x, y): (f64, f64)) -> Option<f64> {
    let session = Session::new();
    let at = [("x", x.try_into().unwrap()), ("y", y.try_into().unwrap())];
    match session.approximate(
        &session.subs(expr, &at).unwrap().expr,
        17,
        Rounding::default(),
    ) {
        Ok(Answer::Digits(digits)) => digits.to_string().parse().ok(),
        Ok(_) => None,
        Err(error) => panic!("{expr} at {x}, {y}: {error}"),
    }
}

/// C writes π as a float, so values are compared to twelve digits.
fn check(expression: &str) {
    let original = Session::new().run(expression).unwrap().exact.unwrap();
    let expected = POINTS.map(|point| value(&original, point));
    let mut checked = vec![original];
    for &notation in Notation::ALL {
        let code = answer(&format!("export({expression}, {})", notation.name()));
        let read = session(Some(notation))
            .run(&code)
            .unwrap_or_else(|error| panic!("{code}: {error}"));
        let read = read.exact.unwrap();
        if checked.contains(&read) {
            continue;
        }
        for (point, expected) in POINTS.into_iter().zip(expected) {
            let agrees = match (value(&read, point), expected) {
                (Some(a), Some(b)) => (a - b).abs() <= 1e-12 * b.abs().max(1.0),
                (a, b) => a == b,
            };
            assert!(agrees, "{expression} at {point:?} in {notation}: {code}");
        }
        checked.push(read);
    }
}

#[test]
fn chosen_expressions_read_back() {
    EXPRESSIONS.into_iter().for_each(check);
}

#[test]
fn random_expressions_read_back() {
    random::expressions(14, 12).iter().for_each(|it| check(it));
}

#[test]
fn every_function_reads_back() {
    let (session, variables) = (Session::new(), ["x", "y", "x"].map(Expr::symbol));
    let calls = session.help_topics().flat_map(|name| {
        (1..=3).find_map(|count| Expr::function(name, variables[..count].to_vec()).ok())
    });
    calls.for_each(|call| check(&call.to_string()));
}
