//! `limit` and `series`.

use argand::{Answer, ErrorKind, Expr, Extended, Fault, Limit, Obstacle, Rounding, Session, Side};

use crate::{answer, check, failure};

#[test]
fn limits_take_the_side_of_a_cut_a_jump_or_a_pole() {
    check(&[
        ("limit(atan2(y, -1), y, 0, left)", "-pi"),
        ("limit(atan2(-y^2, -1), y, 0)", "-pi"),
        ("limit(atan2(exp(-1/y^2), -1), y, 0)", "pi"),
        ("limit(atan2(t^2, t), t, 0, left)", "pi"),
        ("limit(atan2_positive(y, 1), y, 0, left)", "2*pi"),
        ("limit(round(x), x, 1/2, left)", "0"),
        ("limit(floor(cos(x)), x, 0)", "0"),
        ("limit(tan(x), x, pi/2, right)", "-inf"),
        ("limit(piecewise((sin(x)/x, x != 0), (0, true)), x, 0)", "1"),
        ("limit(sign(atan(x) + atan(1/x) - pi/2), x, 0, right)", "0"),
    ]);
}

#[test]
fn limits_go_through_the_domain() {
    check(&[
        ("limit(acos(x)/sqrt(1 - x), x, 1)", "sqrt(2)"),
        ("limit(ln(x), x, 0)", "-inf"),
        ("limit(sqrt(x), x, 0, left)", "undefined"),
        ("limit(sqrt(-x^2), x, 0)", "undefined"),
        ("limit(sin(a*x)/(a*x), x, 0)", "1 where a != 0"),
    ]);
}

#[test]
fn limits_compare_growth_and_squeeze_what_is_bounded() {
    check(&[
        ("limit((2^x + 3^x)^(1/x), x, inf)", "3"),
        ("limit((1 + a/x)^x, x, inf)", "exp(a)"),
        ("limit(ln(ln(x + exp(x)))/ln(x), x, inf)", "1"),
        ("limit((sin(tan(x)) - tan(sin(x)))/x^7, x, 0)", "-1/30"),
        ("limit(x*floor(1/x), x, 0)", "1"),
        ("limit(x/(2 + sin(x)), x, inf)", "inf"),
        ("limit(sin(sqrt(x + 1)) - sin(sqrt(x)), x, inf)", "0"),
        ("limit(atan(x*sin(x))/x, x, inf)", "0"),
        ("limit(sin(1/x), x, 0)", "undefined"),
        ("limit(x*sin(x), x, inf)", "undefined"),
    ]);
}

#[test]
fn series_have_poles_roots_and_logarithms() {
    check(&[
        ("series(1/sin(x), x, 0, 2)", "x/6 + 1/x"),
        ("series(acos(x), x, 1, 1)", "sqrt(2)*sqrt(1 - x)"),
        ("series(cbrt(sin(x)), x, 0, 3)", "cbrt(x) - x^(7/3)/18"),
        ("series(ln(sin(x)^2), x, 0, 3)", "2*ln(abs(x)) - x^2/3"),
        ("series(x^x, x, 0, 2, right)", "x*ln(x) + 1"),
        ("series(tanh(x), x, inf)", "1"),
        ("series(sin(x + 1/x), x, inf, 2)", "sin(x) + cos(x)/x"),
        ("series(abs(x), x)", "undefined"),
        ("series(abs(x), x, 0, 2, left)", "-x"),
    ]);
}

#[test]
fn what_is_not_proved_is_undecided() {
    for program in [
        "limit(a/x, x, 0, right)",
        "limit(atan2(y, x), x, -inf)",
        "limit(sin(a*x)/sin(b*x), x, 0)",
        "limit(sin(a*x), x, inf)",
        "limit(exp(a*x), x, inf)",
        "limit(x*tan(1/x), x, 0)",
        "limit(x*(1 + sin(x)) + sqrt(x), x, inf)",
        "limit(a*sign(x), x, 0)",
        "limit(x^x, x, 0)",
        "series(atan2(y, x), y)",
        "series(abs(a + x), x)",
    ] {
        let kind = failure(program).kind();
        assert_eq!(kind, ErrorKind::Undecided(Obstacle::Expansion), "{program}");
    }
}

#[test]
fn the_variable_is_bound_and_results_nest() {
    check(&[
        ("assume(x > 0); limit(simplify(abs(x)/x), x, 0, left)", "-1"),
        ("assume(x == 0); subs(series(sin(x), x, 0, 2), x = 5)", "5"),
        ("assume(a > 0); limit(x^a*ln(x), x, 0, right)", "0"),
        ("x := 1/2; series(sin(x), x, 0, 4)", "23/48"),
        ("f(u) := limit(sin(u*t)/t, t, 0); f(3)", "3"),
        ("N(limit((1 + 1/n)^n, n, inf), 5)", "2.7183"),
        ("diff(series(exp(x), x, 0, 3), x)", "x + 1"),
        ("limit := 2; series(n) := n*limit; series(3)", "6"),
    ]);
}

#[test]
fn misuse_and_limits_are_named() {
    for (program, message) in [
        ("1 + limit(1/x^2, x, 0)", "this limit is inf"),
        ("limit(x, x, x + 1)", "cannot depend on `x`"),
        ("limit(x, x, inf, right)", "only one side"),
        ("limit(x, x, 0, up)", "expected a side"),
        ("limit(x, 2, 0)", "expected a name"),
        ("series(x, x, 0, 1/2)", "the order must be"),
    ] {
        assert!(failure(program).to_string().contains(message), "{program}");
    }
    let mut session = Session::new();
    session.limits_mut().steps = 2000;
    let error = session.run("series(exp(sin(x)), x, 0, 500)").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Steps));
}

#[test]
fn differing_sides_are_the_reason() {
    let angle: Expr = "atan2(y, -1)".parse().unwrap();
    let limit = Session::new().limit(&angle, "y", &Expr::from(0).into(), Side::Both);
    let Ok(Answer::Undefined(cause)) = limit else {
        panic!("{limit:?}");
    };
    assert_eq!(cause.fault, Fault::SidesDiffer);
    assert_eq!(
        *cause.sides.unwrap(),
        ((-Expr::pi()).into(), Expr::pi().into())
    );
}

const UNARY: &str = "sin cos tan sec csc cot atan asin acos asec acsc acot sinh cosh tanh asinh \
    acosh atanh exp ln log2 log10 log1p expm1 exp2 sqrt cbrt abs sign floor ceil round trunc sind \
    cosd tand asind acosd atand sinpi cospi tanpi asinpi acospi atanpi degrees radians";
const BINARY: &str =
    "atan2 atan2pi atan2d atan2_positive hypot min max mod fmod remainder copysign log";

#[test]
fn every_function_has_a_series() {
    for name in UNARY.split_whitespace() {
        let program = |at| format!("series({name}(x), x, {at}, 3, right)");
        assert!(
            ["1/3", "3"]
                .iter()
                .any(|at| answer(&program(at)) != "undefined"),
            "{name}"
        );
    }
    for name in BINARY.split_whitespace() {
        assert_ne!(
            answer(&format!("series({name}(x, 2 + x), x, 1, 3)")),
            "undefined"
        );
    }
}

fn random(rng: &mut fastrand::Rng, depth: u32) -> String {
    if depth == 0 {
        let leaves = [
            "x", "x", "(-x)", "x^2", "(1/x)", "(1 - x)", "1", "(-1)", "2",
        ];
        return leaves[rng.usize(..leaves.len())].into();
    }
    let lower = rng.u32(..depth);
    let (a, b) = (random(rng, depth - 1), random(rng, lower));
    let name = |rng: &mut fastrand::Rng, names: &'static str| {
        rng.choice(Vec::from_iter(names.split_whitespace()))
            .unwrap()
    };
    match rng.u8(..6) {
        0..3 => format!("{}({a})", name(rng, UNARY)),
        3 => format!("{}({a}, {b})", name(rng, BINARY)),
        _ => format!("({a} {} {b})", name(rng, "+ - * /")),
    }
}

/// At a distance of 10⁻³⁰, what a series of order 3 leaves out is far below 10⁻⁷⁵, and a term that
/// is wrong far above it. A limit is held to less, since it may be approached as slowly as 1/ln.
#[test]
fn random_series_and_limits_match_the_digits() {
    let count = std::env::var("PROPTEST_CASES").map_or(60, |it| it.parse().unwrap());
    let (mut rng, mut session, mut checked) = (fastrand::Rng::with_seed(7), Session::new(), 0);
    session.limits_mut().precision_bits = 4096;
    session.limits_mut().steps = 100_000;
    let step = Expr::from(10).pow(-30);
    for _ in 0..count {
        let depth = rng.u32(1..4);
        let f: Expr = random(&mut rng, depth).parse().unwrap();
        let (sign, centre) = (rng.choice([-1, 1]).unwrap(), rng.i32(-1..3));
        let side = if sign > 0 { Side::Right } else { Side::Left };
        let (point, side, near) = match centre {
            2 if sign > 0 => (Extended::Infinity, Side::Both, 1 / &step),
            2 => (Extended::NegativeInfinity, Side::Both, -1 / &step),
            _ => (Expr::from(centre).into(), side, centre + sign * &step),
        };
        // `None` if the digits are out of reach, and NaN where there is no value.
        let at = |value: &Expr| {
            let value = session.subs(value, &[("x", near.clone())]).ok()?.expr;
            let digits = session.approximate(&value, 8, Rounding::default()).ok()?;
            Some(digits.to_string().parse().unwrap_or(f64::NAN))
        };
        let case = format!("{f} at {point}, {side:?}");
        if let (Ok(series), Some(value)) = (session.series(&f, "x", &point, 3, side), at(&f)) {
            assert_eq!(
                series.expr.is_undefined(),
                value.is_nan(),
                "{case}: {series}"
            );
            let rest = at(&((&f - &series.expr) * Expr::from(10).pow(75) + 1));
            assert!(
                value.is_nan() || rest.is_none_or(|it| (it - 1.0).abs() < 1.0),
                "{case}"
            );
            checked += 1;
        }
        let holds = match (session.limit(&f, "x", &point, side), at(&f)) {
            (Ok(Answer::Exact(limit)), Some(value)) => {
                at(&limit).is_none_or(|limit| (value - limit).abs() < 0.3 * limit.abs().max(4.0))
            }
            (Ok(Answer::Infinity), Some(value)) => value > 1.0,
            (Ok(Answer::NegativeInfinity), Some(value)) => value < -1.0,
            _ => true,
        };
        assert!(holds, "the limit of {case}");
    }
    assert!(checked * 4 > count * 3, "only {checked} were decided");
}
