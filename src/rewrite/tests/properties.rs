//! Seeded random expressions, compared by interval arithmetic on the axes, the cut and the origin.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use rug::Float;

use super::parse;
use crate::exact::Signs;
use crate::expr::{Budget, Condition, Expr, Relation};
use crate::interval::{Enclosure, Interval, Tape};
use crate::kernel::WideRange;
use crate::rewrite::rules::BUILT_IN;
use crate::rewrite::scope::Effort;
use crate::rewrite::trace::Trace;
use crate::rewrite::{Engine, Form};

const COORDINATES: [f64; 9] = [0.0, 1.0, -1.0, 0.5, -0.25, 2.0, -3.0, 4.0, -6.5];
const LEAVES: [&str; 10] = ["x", "y", "x", "y", "x - y", "0", "1", "-2", "1/2", "pi"];
const SHAPES: [&str; 44] = [
    "atan2(a, b)",
    "atan2(a*c, b*c)",
    "atan2(-a, b) + atan2(a, b)",
    "atan2(a, -b) - atan2(a, b)",
    "atan2(a, 0)",
    "atan2(b*sin(a), b*cos(a))",
    "atan2_positive(a, b)",
    "atan2d(a, a)",
    "atan2(2*a*b, a^2 - b^2)",
    "atan(a/(b + hypot(a, b)))",
    "atan((hypot(a, b) - b)/a)",
    "atan(a) - atan(b)",
    "atan(a/b) + atan(b/a)",
    "sin(atan2(a, b)/2)",
    "cos(atan2(a, b))",
    "tan(acos(a)/2)",
    "asin(a) + acos(b)",
    "acos(cos(a))",
    "sqrt(a*b^2)",
    "sqrt(a*b)*sqrt(a)",
    "cbrt(a^3*b)",
    "a^(2/3)",
    "a^b",
    "ln(a*b) - ln(a)",
    "exp(ln(a) + b)",
    "abs(a*b)",
    "sign(a)*a",
    "sign(a/b)",
    "floor(a)",
    "ceil(a/2)",
    "mod(a, b)",
    "max(a, b)",
    "min(a, b, c)",
    "sin(a)^2",
    "tan(a)*cos(a)",
    "sqrt(1 - cos(a))",
    "a + b",
    "a - b*c",
    "a/b",
    "(a^2 - b^2)/(a - b)",
    "a where b*c > 0",
    "a where 1/b <= c or b == 0",
    "piecewise((a, sqrt(b) < 1), (c, true))",
    "piecewise((a, b >= 0), (-a, c != 1))",
];
const ASSUMPTIONS: [&str; 10] = [
    "true",
    "true",
    "x > 0",
    "x <= 0 and y < 0",
    "x == 0",
    "x == 2*y",
    "x*y > 0",
    "abs(x) < 1 and y != 0",
    "-pi < x <= pi and y >= x",
    "x^2 + y^2 == 1",
];

pub(crate) fn expression() -> impl Strategy<Value = Expr> {
    let fill = |(shape, a, b, c)| {
        parse(shape)
            .substitute(&[("a", a), ("b", b), ("c", c)], &Budget::default())
            .unwrap()
    };
    let leaf = select(&LEAVES[..]).prop_map(parse);
    let inner = prop_oneof![2 => leaf.clone(), 1 => (select(&SHAPES[..]), leaf.clone(), leaf.clone(), leaf).prop_map(fill)];
    (select(&SHAPES[..]), inner.clone(), inner.clone(), inner).prop_map(fill)
}

pub(crate) fn assumption() -> impl Strategy<Value = Condition> {
    select(&ASSUMPTIONS[..]).prop_map(|text| text.parse().unwrap())
}

/// What an expression certainly is at each point of the grid; `None` where intervals cannot tell.
pub(crate) fn values(expr: &Expr, shift: f64) -> Vec<Option<Option<Interval>>> {
    let (mut tape, budget) = (Tape::new(expr, &["x", "y"]), Budget::default());
    let points = COORDINATES
        .iter()
        .flat_map(|&x| COORDINATES.map(|y| [x + shift, y].map(|c| Float::with_val(53, c))));
    let value = |point: [Float; 2]| match tape.run(&point, 128, &budget).unwrap() {
        Enclosure::Value(interval) => Some(Some(interval.clone())),
        Enclosure::Undefined(_) => Some(None),
        Enclosure::Perhaps(_) => None,
    };
    points.map(value).collect()
}

pub(crate) fn assert_same_function(before: &Expr, after: &Expr, assumed: &Condition) {
    let _range = WideRange::enter();
    let [a, b] = [before, after].map(|expr| values(&expr.only_where(assumed.clone()), 0.0));
    for (point, pair) in a.into_iter().zip(b).enumerate() {
        let agree = match pair {
            (Some(Some(a)), Some(Some(b))) => a.lo <= b.hi && b.lo <= a.hi,
            (Some(a), Some(b)) => a.is_none() && b.is_none(),
            _ => true,
        };
        let (x, y) = (
            COORDINATES[point / COORDINATES.len()],
            COORDINATES[point % COORDINATES.len()],
        );
        assert!(
            agree,
            "given {assumed}, {before} became {after}, which differs at x = {x}, y = {y}"
        );
    }
}

pub(crate) fn with_engine<T>(assumed: &Condition, job: impl FnOnce(Engine) -> T) -> T {
    let _range = WideRange::enter();
    job(Engine {
        assumptions: std::slice::from_ref(assumed),
        rules: &[],
        budget: &Budget::default(),
    })
}

/// A fixed seed and few cases, unless `PROPTEST_RNG_SEED` or `PROPTEST_CASES` asks for a soak.
pub(crate) fn config(cases: u32) -> Config {
    let given = Config::default();
    Config {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() {
            given.cases
        } else {
            cases
        },
        rng_seed: if given.rng_seed == RngSeed::Random {
            RngSeed::Fixed(2)
        } else {
            given.rng_seed
        },
        failure_persistence: None,
        max_shrink_iters: 50,
        ..given
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn simplifying_keeps_the_function_and_is_idempotent(expr in expression(), assumed in assumption()) {
        let once = with_engine(&assumed, |engine| engine.simplify(&expr).unwrap());
        assert_same_function(&expr, &once.expr, &assumed);
        prop_assert_eq!(once.cut_short, None);
        let twice = with_engine(&assumed, |engine| engine.simplify(&once.expr).unwrap().expr);
        prop_assert_eq!(&twice, &once.expr);
        assert_same_function(&expr, &with_engine(&assumed, |engine| engine.tidy(&expr).unwrap().expr), &assumed);
    }

    #[test]
    fn each_step_is_true_under_its_condition_which_holds_at_its_place(expr in expression(), assumed in assumption()) {
        with_engine(&assumed, |engine| {
            let trace = Trace::default();
            engine.run(&expr, Effort::BUILT_IN, Some(&trace)).unwrap();
            for entry in trace.take_entries() {
                let step = engine.justified(&entry, &trace, 100_000);
                let condition = step.condition.unwrap_or_else(Condition::always);
                if step.rule != "keep-domain" {
                    assert_same_function(&step.before, &step.after, &condition);
                }
                let place = Condition::all(trace.facts_at(&entry).into_iter().chain([assumed.clone()]));
                assert_same_function(&Expr::number(1), &Expr::number(1).only_where(condition), &place);
            }
        });
    }

    #[test]
    fn each_rule_keeps_the_value_on_the_domain(expr in expression(), assumed in assumption()) {
        with_engine(&assumed, |engine| {
            for node in expr.subexpressions() {
                let scope = engine.scope().supposing(&node.domain());
                for rewrite in BUILT_IN.iter().filter_map(|rule| (rule.apply)(node, &scope)) {
                    assert_same_function(node, &rewrite.result.only_where(node.domain()), &assumed);
                }
            }
        });
    }

    #[test]
    fn deduced_signs_and_restated_conditions_are_true(expr in expression(), assumed in assumption()) {
        with_engine(&assumed, |engine| {
            let context = engine.scope().supposing(&expr.domain()).context;
            let signs = context.signs(&expr);
            for value in values(&expr.only_where(assumed.clone()), 0.0).into_iter().flatten().flatten() {
                assert!(value.sign().is_none_or(|sign| signs.meets(Signs::from(sign))), "{expr}: {signs:?}");
            }
            for relation in [Relation::Less, Relation::GreaterEqual, Relation::NotEqual] {
                let restated = expr.only_where(context.restate(&expr, relation.into()));
                assert_same_function(&expr.only_where(relation.zero(&expr)), &restated, &assumed);
            }
        });
    }

    #[test]
    fn every_form_keeps_the_function(expr in expression(), assumed in assumption()) {
        for form in [Form::HalfAngle, Form::OverflowSafe, Form::Definition] {
            assert_same_function(&expr, &with_engine(&assumed, |engine| engine.rewrite(&expr, form).unwrap()), &assumed);
        }
    }

    #[test]
    fn a_derivative_matches_the_slopes_on_both_sides(expr in expression()) {
        const STEP: f64 = 1.0 / (1u64 << 44) as f64;
        let slope = with_engine(&Condition::always(), |engine| engine.diff(&expr, "x").unwrap());
        let _range = WideRange::enter();
        for step in [STEP, -STEP] {
            let rows = values(&slope, 0.0).into_iter().zip(values(&expr, 0.0)).zip(values(&expr, step));
            for (point, ((claimed, here), there)) in rows.enumerate() {
                let (Some(Some(claimed)), Some(here), Some(there)) = (claimed, here, there) else { continue };
                prop_assert!(here.is_some() && there.is_some(), "{expr} has no slope {slope} at point {point}");
                let (here, there) = here.zip(there).unwrap();
                if here.is_narrow() && there.is_narrow() && claimed.is_narrow() {
                    // The hull of two branches can be as wide as the step, so the quotient is an interval.
                    let [a, b] = [there.lo - here.hi, there.hi - here.lo].map(|rise| rise.to_f64() / step);
                    let claimed = claimed.lo.to_f64();
                    let measured = claimed.clamp(a.min(b), a.max(b));
                    prop_assert!((measured - claimed).abs() < 0.01 * (1.0 + claimed.abs()), "{expr}: {slope} at point {point}");
                }
            }
        }
    }
}
