//! Exported code has the value and the domain of the expression.

use std::fs;
use std::process::Command;

use argand::{Answer, ErrorKind, Expr, Session};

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
const COORDINATES: [f64; 7] = [-8.0, -1.0, -0.5, -0.0, 0.0, 1.0, 3.0];

fn points() -> impl Iterator<Item = (f64, f64)> {
    COORDINATES
        .into_iter()
        .flat_map(|x| COORDINATES.map(|y| (x, y)))
}

/// Builds and runs a program that prints each expression at each point, and compares the values.
fn compare(compiler: &mut Command, file: &str, program: String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(file), program).unwrap();
    let built = compiler
        .current_dir(&folder)
        .args(["-o", "values"])
        .output()
        .unwrap();
    assert!(
        built.status.success(),
        "{}",
        String::from_utf8_lossy(&built.stderr)
    );
    let output = Command::new(folder.path().join("values"))
        .output()
        .unwrap()
        .stdout;
    let mut values = str::from_utf8(&output)
        .unwrap()
        .lines()
        .map(|line| line.parse::<f64>().unwrap());

    let mut session = Session::new();
    for expression in EXPRESSIONS {
        for (x, y) in points() {
            let program = format!("N(subs({expression}, x = {x}, y = {y}))");
            let found = values.next().unwrap();
            match session.run(&program).unwrap().answer {
                Answer::Digits(digits) => {
                    let exact: f64 = digits.to_string().parse().unwrap();
                    assert!(
                        (found - exact).abs() <= 1e-13 * exact.abs().max(1.0),
                        "{program}: {found}"
                    );
                }
                _ => assert!(found.is_nan(), "{program}: {found}"),
            }
        }
    }
}

fn statements(target: &str, statement: impl Fn(String) -> String) -> String {
    let exported = EXPRESSIONS.map(|expression| answer(&format!("export({expression}, {target})")));
    exported.map(statement).concat()
}

#[test]
fn the_c_compiles_and_agrees() {
    let list = COORDINATES.map(|value| format!("{value:?}")).join(", ");
    let count = COORDINATES.len();
    let body = statements("c", |code| {
        format!(
            "for (int i = 0; i < {count}*{count}; i++) {{ double x = at[i / {count}], y = at[i % {count}]; \
             (void)x; (void)y; printf(\"%.17g\\n\", (double)({code})); }}\n"
        )
    });
    let program = format!(
        "#include <math.h>\n#include <stdio.h>\nint main(void) {{ double at[] = {{{list}}};\n{body}}}\n"
    );
    let flags = ["-std=c99", "-Wall", "-Werror", "values.c", "-lm"];
    compare(Command::new("cc").args(flags), "values.c", program);
}

#[test]
fn the_rust_compiles_and_agrees() {
    let body = statements("rust", |code| {
        format!(
            "for x in at {{ for y in at {{ let _ = (x, y); let v: f64 = {code}; println!(\"{{v:e}}\"); }} }}\n"
        )
    });
    let program = format!("fn main() {{ let at = {COORDINATES:?};\n{body}}}\n");
    compare(
        Command::new("rustc").args(["-Dwarnings", "values.rs"]),
        "values.rs",
        program,
    );
}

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
    .chain(["lambda + lambda_ + E*pow + theta_1*x1 + A1 + r + R + int + fn"])
    {
        text += &format!("{expression}\n");
        for target in [
            "latex",
            "c",
            "rust",
            "python",
            "sympy",
            "mathematica",
            "excel",
        ] {
            text += &format!(
                "  {target}: {}\n",
                answer(&format!("export({expression}, {target})"))
            );
        }
    }
    insta::with_settings!({ snapshot_path => "../../snapshots/language", prepend_module_to_snapshot => false }, {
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
