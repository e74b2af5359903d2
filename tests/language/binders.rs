//! Assumptions choose where a result is looked at. They never change a function whose variable is
//! bound.

use argand::{ErrorKind, Limit, Session};

use crate::{answer, check, failure};

const FOLD: &str = "w(t) := piecewise((w(-t), t < 0), (t, true))";
const WRAP: &str = "w(t) := piecewise((w(t - 4), t >= 4), (t, true))";
const FACTORIAL: &str = "f(n) := piecewise((1, n <= 0), (n*f(n - 1), true))";

#[test]
fn a_nested_statement_does_not_see_the_point_of_a_derivative() {
    check(&[
        (
            "assume(y == 0, x == 1); N(diff(rewrite(atan2(y, x), overflow_safe), y), 3)",
            "1.00",
        ),
        (
            "assume(y == 0, x == -1); diff(rewrite(atan2(y, x), half_angle), y)",
            "undefined",
        ),
        ("assume(x == 1); diff(simplify(x^2), x)", "2"),
        ("assume(x == 1); prove(diff(simplify(x^2), x) == 2)", "true"),
        ("assume(x == 1, y == 2); diff(simplify(x^2*y^2), x, y)", "8"),
        (
            "assume(x >= 0); diff(simplify(abs(x)), x)",
            "1 where x != 0",
        ),
        ("assume(x > 0); diff(simplify(abs(x)), x)", "1"),
        // A strict comparison can hold on a closed set if a side jumps.
        (
            "assume(floor(x) > -1, x == 0); diff(simplify(abs(x)), x)",
            "undefined",
        ),
    ]);
    assert!(answer("assume(x == 1); prove(diff(simplify(x^2), x) == 0)").starts_with("false"));
}

#[test]
fn an_assumption_that_ties_another_variable_to_the_bound_one_is_set_aside() {
    check(&[
        ("assume(y == x); diff(simplify(x - y), x)", "1"),
        ("assume(y == z, z == x); diff(simplify(x - y), x)", "1"),
        (
            "assume(x^2 + y^2 == 1); diff(simplify(x^2 + y^2), x)",
            "2*x",
        ),
        (
            "assume(y > x > 0); subs(simplify(abs(y - x)), x = y + 1)",
            "1",
        ),
        ("assume(y > x > 0); subs(simplify(abs(x)), x = -y)", "y"),
    ]);
}

#[test]
fn an_argument_is_inside_what_the_function_binds() {
    check(&[
        ("d(u) := diff(u, t); assume(t == 1); d(simplify(t^2))", "2"),
        (
            "s(u) := subs(u, t = -1); g(u) := s(u); assume(t > 0); g(simplify(abs(t)))",
            "1",
        ),
        ("d(u) := diff(u, t); assume(t == 1); t^2; d(ans)", "2"),
        ("d(u) := diff(x*u, x); d(x^2)", "3*x^2"),
        ("f(u, x) := diff(x*u, x); f(x, 1)", "x"),
        ("f(u, x) := subs(x*u, x = 2); f(x, 1)", "2*x"),
    ]);
}

#[test]
fn a_derivative_at_a_point_leaves_the_other_branches_alone() {
    for (point, angle, form, slope) in [
        (
            "x == 0, y == -2",
            "atan2(atan2(sin(x), cos(x)), -y)",
            "definition",
            "1/2",
        ),
        (
            "x == 0, y == -2",
            "atan2(-pi, atan2(-x, y))",
            "definition",
            "undefined",
        ),
        (
            "x == 1, y == -2",
            "atan2(2, cos(2*atan2(x, x)))",
            "definition",
            "0",
        ),
        (
            "x == 1, y == -2",
            "atan2(y, atan2(sin(y), cos(y)))",
            "definition",
            "0",
        ),
        (
            "x == 1, y == 1",
            "atan2(sin(x - 2), cos(x - 2))",
            "half_angle",
            "1",
        ),
        ("x == 0, y == 1", "atan2(y, x)", "definition", "-1"),
    ] {
        let mut session = Session::new();
        session.limits_mut().steps = 300_000;
        let program = format!("assume({point}); diff(rewrite({angle}, {form}), x)");
        let reply = session.run(&program).unwrap();
        assert_eq!(
            (reply.to_string().as_str(), reply.cut_short),
            (slope, None),
            "{program}"
        );
    }
    check(&[
        // The shortened function is not taken for the whole one later.
        (
            "assume(x > 0); diff(piecewise((x, x > 0), (-x, true)), x); subs(ans, x = -1)",
            "-1",
        ),
        ("assume(a == 0); diff(a*x, x); subs(ans, a = 3)", "3"),
        (
            "assume(x == 0); diff(piecewise((x^2, x >= 0), (0, true)), x, x)",
            "undefined",
        ),
        (
            "simplify(rewrite(atan2(sin(x), cos(x)), definition))",
            "pi - mod(pi - x, 2*pi)",
        ),
    ]);
}

#[test]
fn a_recursion_is_unfolded_for_every_point_that_is_looked_at() {
    let claim = answer(&format!(
        "{FOLD}; assume(x >= 0); prove(diff(w(x), x) == 1)"
    ));
    assert!(claim.starts_with("false: at x = 0 "), "{claim}");
    for (definition, program, expected) in [
        (FOLD, "simplify(w(x))", "abs(x)"),
        (FOLD, "assume(x >= 0); subs(w(x), x = -2)", "2"),
        (WRAP, "assume(x == 9); diff(w(x), x)", "1"),
        (WRAP, "assume(x == 8); diff(w(x), x)", "undefined"),
        (WRAP, "assume(0 < x < 10); subs(w(x), x = 9)", "1"),
        (FACTORIAL, "assume(n == 3); diff(x^f(n), x)", "6*x^5"),
    ] {
        let program = format!("{definition}; {program}");
        assert_eq!(answer(&program), expected, "{program}");
    }
    let endless = failure(&format!("{WRAP}; diff(w(x), x)"));
    assert_eq!(endless.kind(), ErrorKind::Limit(Limit::Recursion));
}

#[test]
fn a_result_is_not_moved_as_if_it_held_everywhere() {
    check(&[
        ("assume(x == 1); x^2; diff(ans, x)", "2"),
        ("assume(x == 1); x^2; ans + 1; 3*ans; diff(ans, x)", "6"),
        ("assume(x == 1); x^2; forget(); diff(ans, x)", "2*x"),
        (
            "assume(x == 1); x^2; forget(); ans + 1; diff(ans, x)",
            "2*x",
        ),
        ("assume(x > 0); explain(sqrt(x^2)); subs(ans, x = -1)", "1"),
        ("assume(x > 0); abs(x); forget(); assume(x == -1); ans", "1"),
        ("assume(x > 0); abs(x); a := ans; subs(a, x = -1)", "1"),
        ("assume(x > 0); abs(x); f(x) := ans; f(-1)", "1"),
        ("assume(x < 0); sqrt(x); subs(ans, x = 4)", "2"),
        // Names keep the meaning that they had.
        ("a := 2; assume(x == 1); a*x; a := 5; diff(ans, x)", "2"),
        ("assume(x > 0); abs(x); forget(); ans", "x"),
    ]);
    let carried = format!("{FACTORIAL}; assume(n == 3); f(n); a := ans; forget(); a");
    assert_eq!(answer(&carried), "6 where n == 3");
}

#[test]
fn a_long_chain_of_results_is_worked_out_once_for_each() {
    let chain = "abs(x) + (ans + ans)/2; ".repeat(500);
    assert_eq!(
        answer(&format!("assume(x > 0); 0; {chain} subs(ans, x = -1)")),
        "500"
    );
}

/// A formula in x and y with kinks, jumps, cuts and nested statements.
fn formula(random: &mut fastrand::Rng, depth: u32) -> String {
    const LEAVES: [&str; 6] = ["x", "x", "y", "x - y", "x + 1", "2"];
    const SHAPES: [&str; 17] = [
        "simplify(#)",
        "simplify((#)*(#))",
        "rewrite(atan2(x, y), half_angle) + #",
        "rewrite(atan2(x, 1 - y), overflow_safe) + #",
        "rewrite(atan2(y, x), definition) + #",
        "subs(#, y = #)",
        "same(#)",
        "w(#)",
        "abs(#)",
        "floor(#)",
        "max(#, #)",
        "sqrt(#)",
        "(#)^2",
        "(#)*(#)",
        "(#)/(#)",
        "# + #",
        "piecewise((#, # >= 0), (#, true))",
    ];
    if depth == 0 {
        return LEAVES[random.usize(..LEAVES.len())].to_owned();
    }
    let mut pieces = SHAPES[random.usize(..SHAPES.len())].split('#');
    let start = pieces.next().unwrap().to_owned();
    pieces.fold(start, |text, piece| {
        let depth = random.u32(..depth);
        text + &formula(random, depth) + piece
    })
}

#[test]
fn an_answer_at_an_assumed_point_is_the_general_answer_there() {
    const USES: [&str; 6] = [
        "diff(#, x)",
        "diff(#, x)",
        "slope(#)",
        "subs(#, x = 1 - x)",
        "subs(#, x = -2*y, y = x)",
        "subs(diff(#, x), x = x + 1)",
    ];
    let mut blank = Session::new();
    let definitions = format!("{FOLD}; same(u) := simplify(u); slope(u) := diff(u, x)");
    blank.run(&definitions).unwrap();
    let digits = |program: String| match blank.clone().run(&program) {
        Ok(reply) => reply.to_string(),
        Err(error) => panic!("{program}: {error}"),
    };
    let mut random = fastrand::Rng::with_seed(10);
    let mut defined = 0;
    for _ in 0..60 {
        let body = formula(&mut random, 2);
        let (x, y) = (random.i32(-1..=2), random.i32(-1..=1));
        let assumed = match random.u8(..3) {
            0 => format!("x == {x}, y == {y}"),
            1 => format!("y == x + {}, y == {y}", y - x),
            _ => format!("{x} <= x <= {x} and y == {y}"),
        };
        let usage = USES[random.usize(..USES.len())];
        let [direct, recalled] = [&body, "ans"].map(|body| usage.replace('#', body));
        let expected = digits(format!("a := {direct}; N(subs(a, x = {x}, y = {y}))"));
        defined += usize::from(expected != "undefined");
        for program in [
            format!("assume({assumed}); N({direct})"),
            format!("assume({assumed}); {body}; N({recalled})"),
        ] {
            assert_eq!(digits(program.clone()), expected, "{program}");
        }
    }
    assert!(defined > 30, "only {defined} answers had a value");
}
