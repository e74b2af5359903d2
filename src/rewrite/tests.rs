//! Each line of each file in `tests/rewrite/` is a program whose output is kept as a snapshot.

pub(crate) mod properties;

use std::fmt::Write;
use std::fs;
use std::path::Path;

use super::rules::BUILT_IN;
use super::{Engine, Rule, RuleError};
use crate::expr::{Budget, CancelHandle, Expr, Limit, Limits};
use crate::{Answer, Session};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

#[test]
fn traces_match_their_snapshots() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(Path::new(ROOT).join("snapshots/rewrite"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _settings = settings.bind_to_scope();
    insta::glob!(Path::new(ROOT).join("tests/rewrite"), "*.argand", |path| {
        let mut transcript = String::new();
        for program in fs::read_to_string(path).unwrap().lines() {
            let reply = Session::new().run(program).unwrap();
            assert_eq!(reply.cut_short, None, "{program}");
            if let Answer::Steps(_, result) = &reply.answer {
                assert_eq!(&parse(&result.to_string()), result, "{program}");
            }
            writeln!(transcript, "> {program}\n{reply}\n").unwrap();
        }
        insta::assert_snapshot!("trace", transcript);
    });
}

#[test]
fn every_rule_is_in_a_snapshot() {
    let files = fs::read_dir(Path::new(ROOT).join("snapshots/rewrite")).unwrap();
    let paths = files.map(|file| file.unwrap().path());
    let accepted = paths.filter(|path| path.extension().is_some_and(|kind| kind == "snap"));
    let text: String = accepted
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let names = BUILT_IN.iter().map(|rule| rule.name);
    let unused: Vec<&str> = names
        .filter(|name| !text.contains(&format!("\n{name}: ")))
        .collect();
    assert!(unused.is_empty(), "no snapshot uses {unused:?}");
}

/// The sum over k of atan(1/(k² + k + 1)) telescopes, whatever the size of k and of the weight.
#[test]
fn long_relations_between_huge_arguments_are_decided() {
    let (start, weight) = (parse("10^12 + 39"), parse("123456789012345678901/7"));
    let term = |k: Expr| (1 / (k.pow(2) + &k + 1)).atan() * &weight;
    let sum = Expr::sum((0..30).map(|k| term(&start + k)));
    let ends = ((&start + 30).atan() - start.atan()) * &weight;
    let answer = |program: String| Session::new().run(&program).unwrap().to_string();
    assert_eq!(answer(format!("simplify({sum} - ({ends}))")), "0");
    assert!(answer(format!("prove({sum} + atan(1e-400) == {ends})")).starts_with("false"));
}

/// cos and sin of π/q in radicals, by halving and subtracting from those of π/3, π/5 and π/17.
#[test]
fn every_constructible_angle_up_to_120_is_recognised() {
    let seventeenth = "(1 - sqrt(17) + sqrt(34 - 2*sqrt(17)) + 2*sqrt(17 + 3*sqrt(17) \
                       + sqrt(34 - 2*sqrt(17)) + 2*sqrt(34 + 2*sqrt(17))))/16";
    let point = |cos: Expr| (cos.clone(), (1 - cos.pow(2)).sqrt());
    let minus = |(a, b): &(Expr, Expr), (c, d): &(Expr, Expr)| (a * c + b * d, b * c - a * d);
    let [third, fifth, seventeenth] =
        ["1/2", "(1 + sqrt(5))/4", seventeenth].map(|cos| point(parse(cos)));
    let odd = [
        ((1, 2), point(parse("0"))),
        ((2, 15), minus(&third, &fifth)),
        ((14, 51), minus(&third, &seventeenth)),
        ((12, 85), minus(&fifth, &seventeenth)),
        ((1, 3), third),
        ((1, 5), fifth),
        ((1, 17), seventeenth),
    ];
    for (half_turns, (mut cos, mut sin)) in odd {
        let mut half_turns = rug::Rational::from(half_turns);
        while *half_turns.denom() <= 120 {
            let reply = Session::new().run(&format!("atan2({sin}, {cos})")).unwrap();
            assert_eq!(reply.exact, Some(Expr::pi().scaled(&half_turns)));
            (cos, sin) = (((1 + &cos) / 2).sqrt(), ((1 - &cos) / 2).sqrt());
            half_turns /= 2;
        }
    }
}

#[test]
fn rules_that_split_into_cases_end_under_contradictory_facts() {
    let engine = Engine {
        assumptions: &[],
        rules: &[],
        budget: &Budget::default(),
    };
    let scope = engine
        .scope()
        .supposing(&"x > 0 and x < 0".parse().unwrap());
    for expr in ["acos(cos(y))", "abs(y) + atan(abs(y))"].map(parse) {
        assert_eq!(scope.value(&expr), expr);
        assert!(scope.vanishes(&expr));
    }
}

/// The case split assumes equations whose squares lead back to one another.
#[test]
fn squaring_ends_when_it_removes_no_root() {
    let assumed = "-pi < x <= pi and y >= x";
    let expr = parse("atan2(2*x*(pi - y^2), x^2 - (pi - y^2)^2)");
    let reply = Session::new()
        .run(&format!("assume({assumed}); simplify({expr})"))
        .unwrap();
    assert_eq!(reply.cut_short, None);
    properties::assert_same_function(&expr, &reply.exact.unwrap(), &assumed.parse().unwrap());
}

#[test]
fn a_spent_budget_leaves_a_sound_form() {
    let expr = parse("2*atan((hypot(x, y) - x)/y) + (x^2 - 1)/(x - 1) + 0*sqrt(y)");
    let mut cut_short = Vec::new();
    for steps in [0, 10, 100, 1000, 3000, 10_000, 1_000_000] {
        let budget = Budget::new(
            &Limits {
                steps,
                ..Limits::default()
            },
            &CancelHandle::default(),
        );
        let simplified = Engine {
            assumptions: &[],
            rules: &[],
            budget: &budget,
        }
        .simplify(&expr)
        .unwrap();
        properties::assert_same_function(
            &expr,
            &simplified.expr,
            &crate::expr::Condition::always(),
        );
        cut_short.push(simplified.cut_short);
    }
    assert_eq!((cut_short[0], cut_short[6]), (Some(Limit::Steps), None));
}

#[test]
fn shared_graphs_are_not_walked_as_trees() {
    for step in [
        "atan2(a, a + y)",
        "piecewise((sqrt(a), a > y), (1/a, true))",
        "a^a where a < 1/a",
    ] {
        let mut session = Session::new();
        session.limits_mut().steps = 20_000;
        session
            .run(&format!("a := x; {}", format!("a := {step}; ").repeat(60)))
            .unwrap();
        // The domain survives simplifying, and written out it would have 2^60 parts.
        let refusal = session.run("simplify(0*a + 1)").unwrap_err();
        assert!(
            refusal.to_string().contains("printed size"),
            "{step}: {refusal}"
        );
    }
}

#[test]
fn a_host_rule_fires_only_when_its_guard_is_proved() {
    let rule = Rule::new(
        "floor-shift",
        parse("floor(u + n) + floor(u)"),
        parse("2*floor(u) + n"),
    )
    .unwrap();
    let failure = rule.check().unwrap_err();
    assert_eq!(failure.point.len(), 2);
    let rule = rule.when("n == floor(n)".parse().unwrap()).unwrap();
    assert_eq!(rule.check(), Ok(()));
    assert!(
        rule.trace(&parse("floor(a*b + 3) + floor(a*b) + c"))
            .contains("floor-shift")
    );
    assert!(
        !rule
            .trace(&parse("floor(a + 1/2) + floor(a)"))
            .contains("floor-shift")
    );
    let unbound = Rule::new("loose", parse("sin(u)"), parse("v"));
    assert_eq!(unbound.unwrap_err(), RuleError::Unbound("v".into()));
}

#[test]
fn a_false_or_endless_host_rule_cannot_spoil_proofs_or_digits() {
    let mut session = Session::new();
    session.register_rule(Rule::new("false", parse("sin(u)"), parse("u")).unwrap());
    session.register_rule(Rule::new("endless", parse("atan(u)"), parse("atan(u + 1)")).unwrap());
    let mut answer = |program| session.run(program).unwrap().to_string();
    assert_eq!(answer("simplify(sin(x))"), "x");
    assert!(answer("prove(sin(x) == x)").starts_with("false"));
    assert!(answer("prove(simplify(sin(x)) == x)").starts_with("false"));
    assert_eq!(answer("N(simplify(sin(1)), 3)"), "0.841");
    assert_eq!(answer("N(sin(1)^2 + cos(1)^2, 3, downward)"), "1.00");
    assert!(answer("simplify(atan(x))").starts_with("atan(x + "));
}
