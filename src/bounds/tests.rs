//! Models against plain intervals at single points, and bounds tightened just past the truth.

use rug::{Float, Rational};

use super::region::{Beside, Cell, Detail, Presence, Region};
use crate::exact::Context;
use crate::expr::{Budget, Expr, Function};
use crate::interval::{Enclosure, Interval, Tape};
use crate::number::WideRange;
use crate::rewrite::{Engine, Scope};
use crate::{Extremum, Session};

const SHAPES: [&str; 30] = [
    "a + b",
    "a - b",
    "a*b",
    "a/b",
    "a^2 - b",
    "a^3",
    "a^5/7 + b",
    "1/a",
    "sqrt(a)",
    "cbrt(a)",
    "a^b",
    "exp(a)",
    "exp(-a^2)",
    "ln(a)",
    "ln(1 + a^2)",
    "sin(a)",
    "cos(a) - 1",
    "tan(a)",
    "atan(a) - a",
    "asin(a)",
    "atan2(a, b)",
    "abs(a)",
    "sign(a)*b",
    "min(a, b)",
    "max(a, b)",
    "floor(a)",
    "tanh(a)",
    "hypot(a, b)",
    "piecewise((a, b > 0), (b, a < 1))",
    "copysign(a, b)",
];

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

fn random_expr(random: &mut fastrand::Rng, leaves: &[&str], depth: u32) -> Expr {
    if depth == 0 {
        return parse(leaves[random.usize(..leaves.len())]);
    }
    let depths = [depth - 1, random.u32(..depth)];
    let [a, b] = depths.map(|depth| random_expr(random, leaves, depth));
    let budget = Budget::default();
    let expr =
        parse(SHAPES[random.usize(..SHAPES.len())]).substitute(&[("a", a), ("b", b)], &budget);
    expr.unwrap()
        .unfolding(&Function::is_shorthand, &budget)
        .unwrap()
}

fn in_scope(job: impl FnOnce(&Scope)) {
    let engine = Engine {
        assumptions: &[],
        rules: &[],
        budget: &Budget::default().with_fresh_steps(40_000),
    };
    // Running out of steps only cuts a case short, and each test counts what it compared.
    engine.in_scope(job).ok();
}

/// Holds what the region says of a cell against MPFR at points of it. Counts the values compared.
fn check_cell(region: &mut Region, cell: &Cell, points: &[Vec<Expr>]) -> usize {
    let Some(finding) = region.assess(cell) else {
        return 0;
    };
    let (budget, expr) = (Budget::default(), region.core.clone());
    let mut tape = Tape::new(
        &expr,
        &Vec::from_iter(region.variables.iter().map(String::as_str)),
    );
    let overlap = |a: &Interval, b: &Interval| a.lo <= b.hi && b.lo <= a.hi;
    let mut compared = 0;
    for point in points {
        let at = Vec::from_iter(
            point
                .iter()
                .map(|it| Context::new(&budget).enclosure(it, 600).unwrap()),
        );
        let is_inside = region.bounded(Presence::Everywhere, &at) == Presence::Everywhere;
        match tape.run(&at, 600, &budget).unwrap() {
            Enclosure::Undefined(_) => assert!(
                finding.presence != Presence::Everywhere,
                "{expr} at {point:?}"
            ),
            Enclosure::Value(value) if is_inside => {
                assert!(finding.presence != Presence::Nowhere, "{expr} at {point:?}");
                assert!(overlap(&finding.range, value), "{expr} at {point:?}");
                if let (Detail::Polynomial(polynomial, _), Cell::Box(sides, _)) =
                    (&finding.detail, cell)
                {
                    let part = Interval::between(&sides[0].lo, &at[0].hi, 200);
                    assert!(
                        overlap(&polynomial.at(&at[0].lo), value),
                        "{expr} at {point:?}"
                    );
                    assert!(
                        overlap(&polynomial.restricted(&part).range(), value),
                        "{expr} at {point:?}"
                    );
                }
                compared += 1;
            }
            _ => {}
        }
    }
    compared
}

#[test]
fn models_of_boxes_hold_the_values_at_random_points() {
    let (mut random, mut compared) = (fastrand::Rng::with_seed(5), 0);
    for round in 0..cases(400) {
        let leaves: &[&str] = if round % 3 == 0 {
            &["x", "y", "x - y", "2", "pi"]
        } else {
            &["x", "x", "x/3 + 1", "-x", "1/2"]
        };
        let expr = random_expr(&mut random, leaves, 3);
        in_scope(|scope| {
            let mut region = Region::new(&expr, 0, scope);
            let ends = Vec::from_iter(region.variables.iter().map(|_| {
                let lo = Rational::from((random.i32(-24..24), 8));
                (lo, Rational::from(1) >> random.u32(0..7))
            }));
            let side = |(lo, width): &(Rational, Rational)| {
                Interval::of(lo, 127).hull(&Interval::of(&(lo.clone() + width), 127))
            };
            let point = |step: i32| {
                ends.iter()
                    .map(|(lo, width)| {
                        Expr::from(lo)
                            + Expr::from(width)
                                * (if step < 2 {
                                    step * 64
                                } else {
                                    random.i32(0..=64)
                                })
                                / 64
                    })
                    .collect()
            };
            let points = Vec::from_iter((0..6).map({
                let mut point = point;
                move |step| point(step)
            }));
            if !ends.is_empty() {
                let cell = Cell::Box(ends.iter().map(side).collect(), round % 4);
                compared += check_cell(&mut region, &cell, &points);
            }
        });
    }
    assert!(compared > 800, "{compared}");
}

#[test]
fn germs_hold_the_values_beside_their_anchors() {
    let (mut random, mut compared) = (fastrand::Rng::with_seed(6), 0);
    for round in 0..cases(120) {
        let expr = random_expr(
            &mut random,
            &["x", "x", "1/x", "x - 1", "-x", "2", "pi*x"],
            3,
        );
        let anchor = [None, None, Some("0"), Some("0"), Some("1"), Some("pi/2")][random.usize(..6)];
        let beside = Beside {
            anchor: anchor.map(parse),
            side: 1 - 2 * random.i32(0..2),
            bits: random.u32(1..7),
            round: round % 2,
        };
        let points = [0, 1, 2, 5, 12].map(|further| vec![beside.point(further)]);
        in_scope(|scope| {
            if !expr.is_constant() {
                compared += check_cell(
                    &mut Region::new(&expr, 0, scope),
                    &Cell::Beside(beside),
                    &points,
                );
            }
        });
    }
    assert!(compared > 150, "{compared}");
}

/// A few cases, unless `PROPTEST_CASES` asks for a soak.
fn cases(usual: u32) -> u32 {
    std::env::var("PROPTEST_CASES").map_or(usual, |count| count.parse().unwrap())
}

/// The greatest of many sampled values is certainly reached, so no bound below it may be proved,
/// and no maximum may be lower.
#[test]
fn a_bound_tightened_past_the_extremum_is_never_proved() {
    let (_range, mut random, mut proved) = (WideRange::enter(), fastrand::Rng::with_seed(7), 0);
    for _ in 0..cases(24) {
        let expr = random_expr(&mut random, &["x", "x", "x/3 + 1", "-x", "1/2"], 2);
        let lo = random.i32(-3..2);
        let range = format!("{lo} <= x <= {}", lo + 2);
        let (mut tape, budget) = (Tape::new(&expr, &["x"]), Budget::default());
        let mut value = |x: Float| match tape.run(&[x], 128, &budget).unwrap() {
            Enclosure::Value(value) => value.lo.to_rational(),
            _ => None,
        };
        let Some(seen) = (0..=256)
            .filter_map(|k| value(Float::with_val(20, k) / 128 + lo))
            .max()
        else {
            continue;
        };
        let mut session = Session::new();
        session.limits_mut().steps = 60_000;
        session.run(&format!("assume({range})")).unwrap();
        let greatest = session.maximize(&expr, 12);
        let mut verdict = |bound: Expr| {
            session
                .run(&format!("prove({expr} <= {bound})"))
                .map_or(String::new(), |reply| reply.to_string())
        };
        let seen = Expr::from(seen);
        assert_ne!(verdict(&seen - parse("1e-30")), "true", "{expr} on {range}");
        let Ok(Extremum::Value { digits, .. }) = greatest else {
            continue;
        };
        let (top, margin) = (
            parse(&digits.to_string()),
            parse(&format!("1e-10*(abs({digits}) + 1e-9)")),
        );
        assert_eq!(
            Session::new()
                .run(&format!("{top} + {margin} > {seen}"))
                .unwrap()
                .to_string(),
            "true",
            "{expr} on {range}"
        );
        assert_ne!(verdict(&top - &margin), "true", "{expr} on {range}");
        proved += usize::from(verdict(top + margin) == "true");
    }
    assert!(proved > 6, "{proved}");
}

#[test]
fn no_symmetry_or_period_is_taken_from_a_part_that_hides_a_value_or_a_domain() {
    for false_claim in [
        "assume(x > 0, z >= 0); prove(atan2(x, 0^z) > 1/10^30)",
        "assume(abs(sin(x + 0*sqrt(x^2 - 100)) - 0.9) < 1/10^9); prove(cos(x) > 0.5)",
    ] {
        let mut session = Session::new();
        session.limits_mut().steps = 300_000;
        assert_ne!(session.run(false_claim).unwrap().to_string(), "true");
    }
}
