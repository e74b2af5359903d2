//! `solve`, and what can be done with its answer.

use argand::{Answer, Condition, ErrorKind, Expr, Limit, Obstacle, Rounding, Session, Solution};

use crate::{answer, check, failure};

#[test]
fn families_are_merged_listed_and_complete() {
    check(&[
        (
            "solve(cos(t) + sin(t) == -1, t)",
            "t = -pi/2 + 2*pi*n or t = pi + 2*pi*n",
        ),
        (
            "solve(tan(t) == sin(2*t), t)",
            "t = pi*n or t = pi/4 + pi*n/2",
        ),
        (
            "solve(sin(5*t) == sin(2*t), t)",
            "t = 2*pi*n/3 or t = pi/7 + 2*pi*n/7",
        ),
        (
            "solve(sin(t)^3 + cos(t)^3 == -1, t)",
            "t = -pi/2 + 2*pi*n or t = pi + 2*pi*n",
        ),
        ("solve(sin(pi*cos(t)), t)", "t = pi*n/2"),
        (
            "assume(0 <= t < 360); solve(sind(t + 30) == 2*cosd(t), t)",
            "t = 60 or t = 240",
        ),
        (
            "solve(tan(t) == 1, t > 0, t)",
            "t = pi/4 + pi*n where n >= 0",
        ),
        ("solve(sin(x) == 0, cos(3*x) == 1, x)", "x = 2*pi*n"),
        ("solve(sin(t) + cos(t) == 2, t)", "no solution"),
        ("n := 1; solve(sin(t), t)", "t = pi*m"),
    ]);
}

#[test]
fn false_roots_and_points_outside_the_domain_go() {
    check(&[
        ("solve(atan(2*x) + atan(3*x) == pi/4, x)", "x = 1/6"),
        ("solve(asin(1 - x) - 2*asin(x) == pi/2, x)", "x = 0"),
        ("solve(atan2(y, -1) == pi/4, y)", "no solution"),
        ("solve(atan2(y, -1) == -pi, y)", "no solution"),
        ("solve(atan2(0, x) == pi, x)", "any x where x < 0"),
        (
            "solve(atan2(y, 1) == a, y)",
            "y = tan(a) where -pi/2 < a < pi/2",
        ),
        ("solve(sqrt(x + 2) == x, x)", "x = 2"),
        ("solve(ln(x) + ln(x - 3) == ln(10), x)", "x = 5"),
        ("solve((x^2 - 1)/(x - 1) == 2, x)", "no solution"),
        ("solve(abs(x) == x, x)", "any x where x >= 0"),
        ("solve(floor(x) == 2, x)", "any x where 2 <= x < 3"),
    ]);
}

#[test]
fn degenerate_cases_are_kept() {
    let wave = answer("solve(a*cos(t) + b*sin(t) == c, t)");
    assert!(
        wave.ends_with("(any t where a == 0 and b == 0 and c == 0)"),
        "{wave}"
    );
    let arm = answer("solve(cos(p) + cos(p + q) == x, sin(p) + sin(p + q) == y, p, q)");
    assert!(
        arm.ends_with("(any p and q = pi + 2*pi*n where x == 0 and y == 0)"),
        "{arm}"
    );
    check(&[
        (
            "solve(a*x == b, x)",
            "(x = b/a where a != 0) or (any x where a == 0 and b == 0)",
        ),
        (
            "solve(sin(t) == s, cos(t) == c, t)",
            "t = atan2(s, c) + 2*pi*n where c^2 + s^2 == 1",
        ),
    ]);
}

#[test]
fn roots_without_a_closed_form_are_isolated() {
    check(&[
        (
            "solve(x*ln(x) == 1, x)",
            "x = r where r*ln(r) - 1 == 0 and 5/3 < r < 9/5",
        ),
        // The fixed point of the cosine.
        (
            "N(solve(cos(x) == x, x), 30)",
            "x = 0.739085133215160641655312087674",
        ),
        (
            "N(solve(tan(x) == x, 0 <= x <= 8, x), 6)",
            "x = 0 or x = 4.49341 or x = 7.72525",
        ),
        (
            "N(solve(2^x == x^2, x), 3)",
            "x = -0.767 or x = 2.00 or x = 4.00",
        ),
        ("N(solve(tan(t) == 2, t), 3, downward)", "t = 1.10 + pi*n"),
        ("solve(exp(x) == x + 1, x)", "x = 0"),
        ("solve(exp(x) == x + 1 - 1e-20, x)", "no solution"),
        (
            "solve(8*x^3 + 4*x^2 - 4*x == 1, x > 0, x)",
            "x = cos(2*pi/7)",
        ),
    ]);
    let close = answer("N(solve(exp(x) == x + 1 + 2e-20, x), 3)");
    assert_eq!(close.matches("x = ").count(), 2, "{close}");
}

#[test]
fn an_incomplete_list_is_undecided() {
    for program in [
        "solve(x*sin(x) == 1, x)",
        "solve(x + sin(x) == a, x)",
        "solve(x^x == 4, x)",
    ] {
        let kind = failure(program).kind();
        assert_eq!(kind, ErrorKind::Undecided(Obstacle::Solutions), "{program}");
    }
    let mut session = Session::new();
    session.limits_mut().steps = 100;
    let error = session
        .run("solve(sin(t) + sin(2*t) == sin(3*t), t)")
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Steps));
}

#[test]
fn a_solution_goes_into_the_next_statement() {
    check(&[
        ("solve(x^2 == 2, x); solution(ans, 2)^2", "2"),
        (
            "solve(x + y == 3, x - y == 1, x, y); subs(x*y + x, solution(ans, 1))",
            "4",
        ),
        (
            "solve(tan(t) == 1, t); subs(solution(ans, 1), n = 1)",
            "5*pi/4",
        ),
        (
            "solve(tan(t) == 1, t); subs(solution(ans, 1), n = 1/2)",
            "undefined",
        ),
        (
            "solve(exp(x) == a, x); f(a) := solution(ans, 1); 7; f(1)",
            "0",
        ),
        ("f(a) := solution(solve(x^3 == a, x), 1); f(8)", "2"),
        (
            "assume(a > 0); solve(abs(a)*x == a, x); b := solution(ans, 1); forget(); b",
            "1 where a > 0",
        ),
        (
            "x := 5; solve(x^2 == 1, x); N(ans, 2)",
            "x = -1.0 or x = 1.0",
        ),
        (
            "export(solve(x^2 == 1, y == 2*x, x, y), python)",
            "[[-1.0, -2.0], [1.0, 2.0]]",
        ),
        ("solve := 2; solution(x) := solve*x; solution(3)", "6"),
    ]);
}

#[test]
fn misuse_is_named() {
    for (program, message) in [
        ("solve(x == 1, y == 2)", "expected the unknowns"),
        ("solve(x > 1, x)", "expected an equation"),
        ("solve(x == 1, x, x)", "named twice"),
        ("solve(x == 1, pi)", "reserved"),
        ("1 + solve(x == 1, x)", "not a value"),
        ("solve(x == 1, x); ans + 1", "not a value"),
        ("solve(x == 1, x); solution(ans, 2)", "there are 1"),
        (
            "solve(x == 1, y == 1, x, y); solution(ans, 1)",
            "unknowns as the third argument: x, y",
        ),
        ("1; solution(ans, 1)", "expected `solve"),
        ("N(solve(x == a, x))", "`a` has no value"),
    ] {
        assert!(failure(program).to_string().contains(message), "{program}");
    }
}

/// Left sides in x, where each `#` is a small integer other than zero.
const SHAPES: &[&str] = &[
    "#*sin(#*x + #)",
    "#*cos(x) + #*sin(x)",
    "#*cos(2*x) + #*sin(x)",
    "#*sin(x)^2 + #*sin(x)*cos(x)",
    "#*tan(x) + #*sin(2*x)",
    "sin(x)*cos(x) + #*cos(x)",
    "abs(sin(x)) + #*cos(x)",
    "atan(#*x) + atan(x + #)",
    "atan2(x + #, #*x + #)",
    "atan2(sin(x), cos(x) + #)",
    "asin(x/4) - acos(x/5)",
    "sqrt(x + 5) + #*x",
    "sqrt(x^2 + 1) + #*abs(x + #)",
    "max(x, #*x + #)*x",
    "(x + #)/(x^2 + #*x + 7)",
    "x^3 + #*x^2 + #*x",
    "exp(x) + #*exp(-x)",
    "ln(x + 5) + #*ln(6 - x)",
    "#*x + sin(x)",
];

/// The value to within 10⁻⁹, or `None` if it has none.
fn number(session: &Session, value: &Expr) -> Option<f64> {
    // The offset keeps an exact zero, and a tie, from having to be proved.
    let offset: Expr = "100 + 1/7".parse().unwrap();
    match session.approximate(&(value + offset), 13, Rounding::default()) {
        Ok(Answer::Digits(digits)) => {
            Some(digits.to_string().parse::<f64>().unwrap() - 100.0 - 1.0 / 7.0)
        }
        _ => None,
    }
}

/// The members of a rounded solution near zero. Its one value is linear in its integer, if any.
fn members(session: &Session, solution: &Solution) -> Vec<f64> {
    let value = &solution.values[0];
    let start: f64 = value.digits.as_ref().unwrap().to_string().parse().unwrap();
    let Some(integer) = solution.integers.first() else {
        return vec![start];
    };
    let step = session.diff(&value.expr, &[integer]).unwrap().expr;
    let roots = Vec::from_iter(solution.roots.iter().map(|it| (it.name(), Expr::from(0))));
    let step = number(session, &session.subs(&step, &roots).unwrap().expr);
    (-4..=4)
        .map(|n| start + f64::from(n) * step.unwrap_or(std::f64::consts::TAU))
        .collect()
}

#[test]
fn a_planted_solution_is_found_and_no_false_one() {
    let count = std::env::var("PROPTEST_CASES").map_or(SHAPES.len(), |it| it.parse().unwrap());
    let (mut rng, mut session, mut solved) = (fastrand::Rng::with_seed(15), Session::new(), 0);
    session.limits_mut().steps = 1_000_000;
    for shape in SHAPES.iter().cycle().take(count) {
        let planted = ["0", "1", "-1", "2", "1/2", "pi", "pi/2", "-pi/3", "3*pi/4"];
        let planted = &planted[..if shape.contains("sin(x)") { 9 } else { 5 }];
        let planted: Expr = rng.choice(planted).unwrap().parse().unwrap();
        let fill = |c| match c {
            '#' => format!("({})", rng.choice([-3, -2, -1, 1, 2, 3]).unwrap()),
            _ => c.to_string(),
        };
        let side: Expr = String::from_iter(shape.chars().map(fill)).parse().unwrap();
        let at = |x: Expr| session.subs(&side, &[("x", x)]).unwrap().expr;
        let equation: Condition = side.equals(at(planted.clone()));
        let Some(target) = number(&session, &at(planted.clone())) else {
            solved += 1;
            continue;
        };
        let Ok(exact) = session.solve(&equation, &["x"]) else {
            continue;
        };
        solved += 1;
        let rounded = session
            .approximate_solutions(&exact, 16, Rounding::default())
            .unwrap();
        let (wanted, mut found) = (number(&session, &planted).unwrap(), false);
        for solution in rounded.as_slice() {
            if solution.values[0].digits.is_none() {
                let inside = solution.value("x").unwrap();
                let inside = session.subs(&inside, &[("x", planted.clone())]).unwrap();
                found |= !inside.expr.is_undefined();
                continue;
            }
            for x in members(&session, solution) {
                found |= (x - wanted).abs() < 1e-7;
                // The nearest double may lie across a cut from the solution.
                let fits = |x: f64| {
                    let value = number(&session, &at(x.try_into().unwrap()));
                    value.is_some_and(|it| (it - target).abs() < 1e-3)
                };
                assert!(
                    [x, x - 1e-8, x + 1e-8].into_iter().any(fits),
                    "{equation}: {x} in {exact}"
                );
            }
        }
        assert!(found, "{equation}: {planted} is not in {exact}");
    }
    assert!(
        solved * 10 >= count * 9,
        "only {solved} of {count} were solved"
    );
}
