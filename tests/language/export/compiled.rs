//! The C and the Rust are compiled, run, and held against `N`.

use std::fs;
use std::process::Command;

use argand::{Answer, Expr, Session};

use super::{EXPRESSIONS, random, staircase};
use crate::answer;

/// Expressions, the points (x, y) at which each is run, and the relative error allowed there.
struct Trial {
    expressions: Vec<String>,
    points: Vec<(f64, f64)>,
    tolerance: f64,
}

impl Trial {
    fn new(expressions: &[&str], points: &[(f64, f64)], tolerance: f64) -> Self {
        Self {
            expressions: expressions.iter().map(|&it| it.into()).collect(),
            points: points.into(),
            tolerance,
        }
    }

    fn on_a_grid(expressions: Vec<String>, tolerance: f64) -> Self {
        let at = [-8.0, -1.0, -0.5, -0.0, 0.0, 1.0, 3.0];
        let points = at.into_iter().flat_map(|x| at.map(|y| (x, y))).collect();
        Self {
            expressions,
            points,
            tolerance,
        }
    }

    fn statements(&self, target: &str, statement: impl Fn(String) -> String) -> String {
        let code = |expression| answer(&format!("export({expression}, {target})"));
        self.expressions.iter().map(code).map(statement).collect()
    }

    fn in_c(&self) -> String {
        let points: String = (self.points.iter())
            .map(|(x, y)| format!("{{{x:?}, {y:?}}}, "))
            .collect();
        let count = self.points.len();
        let body = self.statements("c", |code| {
            format!(
                "for (int i = 0; i < {count}; i++) {{ double x = at[i][0], y = at[i][1]; \
                 (void)x; (void)y; printf(\"%.17g\\n\", (double)({code})); }}\n"
            )
        });
        run_c(
            &format!("double at[][2] = {{{points}}};\n{body}"),
            "-std=c99",
        )
    }

    fn in_rust(&self) -> String {
        let body = self.statements("rust", |code| {
            format!("show(|x, y| {{ let _ = (x, y); {code} }});\n")
        });
        let points = &self.points;
        let program = format!(
            "fn show(f: fn(f64, f64) -> f64) {{ for (x, y) in {points:?} {{ println!(\"{{:e}}\", f(x, y)); }} }}\n\
             fn main() {{\n{body}}}\n"
        );
        run("rustc", &["-Dwarnings", "values.rs"], "values.rs", &program)
    }

    #[track_caller]
    fn check(&self) {
        let outputs = [("C", self.in_c()), ("Rust", self.in_rust())];
        let mut outputs = (outputs.each_ref()).map(|(name, output)| (name, output.lines()));
        for expression in &self.expressions {
            for &(x, y) in &self.points {
                let exact = value(expression, x, y);
                for (language, lines) in &mut outputs {
                    let found: f64 = lines.next().unwrap().parse().unwrap();
                    let agrees = exact.map_or(found.is_nan(), |exact| {
                        (found - exact).abs() <= self.tolerance * exact.abs().max(1.0)
                    });
                    assert!(
                        agrees,
                        "{expression} at ({x}, {y}) is {exact:?}, and {found} in {language}"
                    );
                }
            }
        }
    }
}

fn value(expression: &str, x: f64, y: f64) -> Option<f64> {
    let [x, y] = [x, y].map(|coordinate| Expr::try_from(coordinate).unwrap());
    let program = format!("N(subs({expression}, x = {x}, y = {y}))");
    match Session::new().run(&program).expect(&program).answer {
        Answer::Digits(digits) => Some(digits.to_string().parse().unwrap()),
        _ => None,
    }
}

/// Builds a program and returns what it prints.
fn run(compiler: &str, flags: &[&str], file: &str, program: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(file), program).unwrap();
    let mut build = Command::new(compiler);
    let built = build
        .current_dir(&folder)
        .args(flags)
        .args(["-o", "values"]);
    let built = built.output().unwrap();
    let complaints = String::from_utf8_lossy(&built.stderr);
    assert!(built.status.success(), "{complaints}");
    let output = Command::new(folder.path().join("values")).output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

fn run_c(body: &str, mode: &str) -> String {
    let program = format!("#include <math.h>\n#include <stdio.h>\nint main(void) {{\n{body}}}\n");
    let flags = [mode, "-Wall", "-Werror", "values.c", "-lm"];
    run("cc", &flags, "values.c", &program)
}

#[test]
fn every_function_agrees_on_the_axes_and_the_cut() {
    Trial::on_a_grid(EXPRESSIONS.map(String::from).into(), 1e-13).check();
}

#[test]
fn random_expressions_agree() {
    let seed = std::env::var("PROPTEST_RNG_SEED").map_or(1, |seed| seed.parse().unwrap());
    Trial::on_a_grid(random::expressions(seed, 80), 1e-11).check();
}

#[test]
fn a_rounded_argument_stays_inside_a_proved_bound() {
    let expressions = [
        "acos(sin(x)*sin(y) + cos(x)*cos(y))",
        "asin(-sin(x)*sin(y) - cos(x)*cos(y))",
        "sqrt(x^2 - 2*x*y + y^2)",
        "sqrt(1 - sin(x)*sin(y) - cos(x)*cos(y))",
        "(x^2 - 2*x*y + y^2)^(3/2)",
        "(x^2 - 2*x*y + y^2)^pi",
        "(x^2 - 2*x*y + y^2)^(1 + y)",
        "sqrt((x^2 - 2*x*y + y^2)/x^2)",
        "acos(2*x*y/(x^2 + y^2))",
        "piecewise((1, sqrt(x^2 - 2*x*y + y^2) < x), (2, true))",
    ];
    let diagonal = (1..=40).map(|i| f64::from(i) * 0.11);
    let points: Vec<_> = diagonal.flat_map(|x| [(x, x), (x, x.next_up())]).collect();
    // Next to a square-root singularity, half of the bits are lost.
    Trial::new(&expressions, &points, 1e-6).check();
}

#[test]
fn large_numbers_keep_their_remainders_and_signs() {
    let remainders = ["mod(x, 3)", "mod(x, y)", "mod(-x, -y)/2", "1e20*mod(y, x)"];
    let points = [
        (1e17, 3.0),
        (-1e17, 7.0),
        (1e17, -0.1),
        (3.0, 1e-20),
        (6.0, -3.0),
    ];
    Trial::new(&remainders, &points, 1e-15).check();
    let powers = [
        "x^(2^53 + 1)",
        "x^(2^70 + 2)",
        "y/x^(3^40)",
        "1e176*(x + (2/3)^1000*y - x)",
        "(2/3)^1000*1e176*y/x",
        "x*(1 + 1e-9)^(10^9)",
        "y*2^100000/3^63093",
        "x + sqrt(1e400)/1e200 + sin(10^22 + 1)",
        "x + (2/3)^1000",
    ];
    Trial::new(&powers, &[(-1.0, 2.0), (1.0, 3.0)], 1e-15).check();
}

#[test]
fn long_formulas_agree() {
    let partial: Vec<_> = (1..=60)
        .map(|i| format!("(sqrt(y + {i})/x, x < {i} - 5)"))
        .collect();
    let terms: Vec<_> = (1..=300).map(|i| format!("sin({i}*x)")).collect();
    let expressions = [
        &*format!("1 + piecewise({})", partial.join(", ")),
        &terms.join(" - "),
        &staircase(120),
    ];
    let points = [(-8.0, -3.0), (0.0, 1.0), (3.0, -8.0), (200.0, 1.0)];
    Trial::new(&expressions, &points, 1e-12).check();
}

#[test]
fn no_macro_of_the_c_compiler_is_left_as_a_variable() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("macros.c");
    fs::write(&file, "#include <math.h>\n").unwrap();
    let flags = ["-D_GNU_SOURCE", "-dM", "-E"];
    let listing = Command::new("cc").args(flags).arg(file).output().unwrap();
    let listing = String::from_utf8(listing.stdout).unwrap();
    let macros = (listing.lines().filter_map(|line| line.split(' ').nth(1)))
        .filter(|name| !name.starts_with('_') && !name.contains('('));
    let names: Vec<_> = macros.chain(["linux", "NULL", "M_PI_2", "EOF"]).collect();
    let body: String = (names.iter())
        .map(|name| answer(&format!("export({name}, c)")))
        .map(|name| format!("{{ double {name} = 1; printf(\"%g\", {name}); }}\n"))
        .collect();
    assert_eq!(run_c(&body, "-D_GNU_SOURCE"), "1".repeat(names.len()));
}
