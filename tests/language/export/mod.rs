//! Exported code has the value and the domain of the expression.

mod compiled;
mod random;
mod read_back;

use argand::{ErrorKind, Expr, Session};

use crate::{answer, failure};

const EXPRESSIONS: [&str; 19] = [
    "atan2(y, x)/2 + 1/2",
    "atan2(-y, x)",
    "atan(y/x)",
    "rewrite(atan2(y, x), half_angle)",
    "rewrite(atan2(y, x), overflow_safe)",
    "rewrite(atan2(y, x), definition)",
    "atan2pi(y, x) + atan2d(y, x) - atan2_positive(y, x)",
    "-x^2 + x^(1/3) - y^(2/3) + root(x*y, 5)",
    "x^y",
    "min(sqrt(x), y, 1) + max(x, ln(y))",
    "mod(x, y) + floor(x) - ceil(y)",
    "sign(1/x)*abs(y)^(-3/2)",
    "asin(x) + acos(y)*tan(x) + hypot(x, y, 2)",
    "1 where 1/x != 2 or sqrt(y) > 1",
    "piecewise((1/y, ln(x) != 0), (e*pi, y < 0), (undefined, x == 0), (exp(-y), true))",
    "1 + piecewise((sqrt(y), x > 0), (sin(x)/cos(y), x < 0))",
    "1.5e-30*x + 2^70/3^45",
    "undefined",
    "ln(atan2(y, x)) where y != 0",
];

#[test]
fn every_target_is_as_reviewed() {
    let mut text = String::new();
    for expression in [
        EXPRESSIONS[0],
        EXPRESSIONS[7],
        EXPRESSIONS[8],
        EXPRESSIONS[13],
        EXPRESSIONS[15],
    ]
    .into_iter()
    .chain([
        "lambda + lambda_ + E*pow + theta_1*x1 + A1 + r + R + int + fn",
        "acos(sin(x)*sin(y) + cos(x)*cos(y))",
        "sqrt(x^2 - 2*x*y + y^2) + sqrt(x^2 + y^2)",
        "ln(exp(x) + exp(y))/(exp(x) + 1/exp(y))",
        "mod(x, 3)*y^(2^53 + 1)",
        "1 where piecewise((sqrt(x), y > 0), (y, x > 3)) > 1",
    ]) {
        text += &format!("{expression}\n");
        for target in [
            "latex",
            "c",
            "rust",
            "python",
            "sympy",
            "mathematica",
            "excel",
            "javascript",
            "matlab",
            "fortran",
        ] {
            text += &format!(
                "  {target}: {}\n",
                answer(&format!("export({expression}, {target})"))
            );
        }
    }
    insta::with_settings!({ snapshot_path => "../../../snapshots/language", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("export", text);
    });
}

#[test]
fn a_hosts_symbol_cannot_become_code() {
    let mut session = Session::new();
    session
        .define("a", Expr::symbol("1); system(\"x\""))
        .unwrap();
    assert_eq!(
        session.run("export(a, c)").unwrap().to_string(),
        "v1___system__x_"
    );
}

#[test]
fn a_number_that_binary64_cannot_hold_is_refused() {
    for number in ["1e400", "1e-400", "1e300000000"] {
        assert_eq!(
            failure(&format!("export({number}*x, c)")).kind(),
            ErrorKind::Invalid
        );
    }
    assert_eq!(answer("export(1e300000000, sympy)"), "Pow(10, 300000000)");
}

#[test]
fn a_constant_in_range_is_written_whatever_its_parts() {
    assert_eq!(
        answer("export(x*(2/3)^1000, c)"),
        "8.104774656527566e-177*x"
    );
    assert_eq!(
        answer("export(x + ln(1e400), rust)"),
        "x + 921.0340371976183"
    );
}

#[test]
fn a_bound_that_rounding_keeps_is_not_clamped() {
    for (program, code) in [
        ("export(sqrt(1 + x^2), c)", "sqrt(pow(x, 2.0) + 1.0)"),
        ("export(asin(sin(x)*cos(y)), c)", "asin(sin(x)*cos(y))"),
        ("assume(x > 0); export(ln(x)/x, python)", "math.log(x)/x"),
        ("export(1/(2 + cos(x)), python)", "1.0/(math.cos(x) + 2.0)"),
    ] {
        assert_eq!(answer(program), code);
    }
}

#[test]
fn python_can_read_every_integer() {
    assert_eq!(answer("export(1e5000*x, sympy)"), "(10**5000)*x");
    assert_eq!(answer("export(3e-5000, sympy)"), "Rational(3, (10**5000))");
    let hex = answer("export(2^20000 + 1, sympy)");
    assert_eq!(hex, format!("0x1{}1", "0".repeat(4999)));
}

fn staircase(steps: usize) -> String {
    let branches: Vec<_> = (1..=steps).map(|i| format!("({i}*y, x < {i})")).collect();
    format!("piecewise({})", branches.join(", "))
}

#[test]
fn many_branches_are_one_list_in_sympy() {
    let code = answer(&format!("export({}, sympy)", staircase(120)));
    assert_eq!(code.matches("Piecewise").count(), 1);
    assert!(code.ends_with("(120*y, x < 120), (nan, True))"), "{code}");
}

#[test]
fn a_formula_past_the_limits_of_its_language_is_refused() {
    let nested = |depth| format!("{}x{}", "sin(".repeat(depth), ")".repeat(depth));
    let joined = |count, part: &str, separator| {
        let parts: Vec<_> = (0..count).map(|i| format!("long_{i}{part}")).collect();
        parts.join(separator)
    };
    answer(&format!("export({}, excel)", nested(64)));
    answer(&format!("export({}, python)", nested(200)));
    for (expression, target, limit) in [
        (nested(65), "excel", "64 levels"),
        (staircase(120), "excel", "64 levels"),
        (joined(1000, "", " + "), "excel", "8192 characters"),
        (
            format!("1 where {}", joined(256, " > 0", " or ")),
            "excel",
            "255 arguments",
        ),
        ("n".repeat(256), "excel", "255 characters"),
        (nested(201), "python", "200 levels"),
        (nested(201), "sympy", "200 levels"),
    ] {
        let error = failure(&format!("export({expression}, {target})"));
        assert_eq!(error.kind(), ErrorKind::Invalid);
        assert!(error.to_string().contains(limit), "{error}");
    }
}

#[test]
fn different_variables_look_different() {
    assert_eq!(answer("export(theta_1, latex)"), r"\theta_{1}");
    assert_eq!(
        answer("export(theta1 - theta_1, latex)"),
        r"\theta_{1} - \mathit{theta\_1}"
    );
    assert_eq!(answer("export(A1 - A01, excel)"), "=A1 - A01_");
}

#[test]
fn a_variable_is_renamed_if_it_hides_a_function_that_is_called() {
    assert_eq!(answer("export(2*copysign, c)"), "2.0*copysign");
    assert!(answer("export(mod(copysign, 3), c)").starts_with("fmod(copysign_, 3.0)"));
}

#[test]
fn sympy_chooses_a_branch_before_it_calls_a_function() {
    assert_eq!(
        answer("export(min(piecewise((ln(x), y > 0), (y, true)), 1), sympy)"),
        "Piecewise((Piecewise((Min(log(x), 1), x > 0), (nan, True)), y > 0), (Min(y, 1), True))"
    );
}
