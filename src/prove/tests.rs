//! No strategy proves what is false, and an undecided answer says what stopped it.

use proptest::prelude::*;

use super::mean_value::{has_signs_by_slope, holds_by_slope};
use super::{Cap, Doubt, Verdict};
use crate::exact::Signs;
use crate::expr::{Budget, Condition, Expr, Limit, Relation};
use crate::rewrite::Engine;
use crate::rewrite::tests::properties::{
    assert_same_function, assumption, config, expression, values, with_engine,
};
use crate::{Answer, Session};

/// Each claim fails only where no sample looks, so the theorem's conditions alone must stop it.
#[test]
fn slopes_prove_nothing_across_a_jump_a_pole_or_a_turn() {
    for (assumed, claim) in [
        ("x >= 0", "atan(x) >= 2*floor(x/10^9)"),
        ("x >= 0", "atan(x) >= sign(x - 10^9) + 1"),
        ("x >= 0 and cos(x/10^9) != 0", "tan(x/10^9) >= x/10^9"),
        ("x >= 0 and x != 10^9", "atan(x) + 1/(10^9 - x) >= 0"),
        ("x >= 0", "atan(x) + atan2(10^9 - x, -10^-9) >= 0"),
        ("0 <= x <= 10^9", "atan(x) >= 2*floor(x/10^9)"),
        ("x >= 0", "sin(x) >= x - x^3/6 + x^5/10^30"),
        ("x >= 0", "atan(x) >= x/(1 + x^2) + 10^-30"),
        (
            "x >= 0 and y > x - 10^9",
            "atan(x) >= x/(1 + x^2) + (x - y - 10^8)/10^20",
        ),
        ("x > -10^-30", "atan(x) >= x/(1 + x^2)"),
    ] {
        let engine = Engine {
            assumptions: &[assumed.parse().unwrap()],
            rules: &[],
            budget: &Budget::default(),
        };
        let proved =
            engine.in_scope(|scope| holds_by_slope(scope, &claim.parse().unwrap()).is_proved());
        assert_eq!(proved, Ok(false), "{claim}");
    }
}

#[test]
fn an_undecided_claim_names_what_stopped_it() {
    let doubt = |steps, program: &str| {
        let mut session = Session::new();
        session.limits_mut().steps = steps;
        session.limits_mut().precision_bits = 2000;
        match session.run(program).unwrap().answer {
            Answer::Verdict(Verdict::Undecided(doubt)) => doubt,
            other => panic!("{program}: {other}"),
        }
    };
    let capped = |strategy, cap| Doubt::Capped { strategy, cap };
    let bound = "prove(sin(x^2) + sin(x) < 2)";
    assert_eq!(doubt(5_000_000, bound), capped("taylor-models", Cap::Steps));
    assert_eq!(doubt(100, bound), Doubt::Limit(Limit::Steps));
    let close = "prove(sin(1 + 10^-5000) > sin(1))";
    assert_eq!(doubt(5_000_000, close), Doubt::Limit(Limit::PrecisionBits));
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn signs_from_slopes_are_true(expr in expression(), assumed in assumption()) {
        let Ok(start) = expr.substitute(&[("x", Expr::number(0))], &Budget::default()) else { return Ok(()) };
        let change = &expr - start;
        with_engine(&assumed, |engine| {
            for wanted in [Signs::NON_NEGATIVE, Signs::NON_POSITIVE, Signs::NON_ZERO] {
                if has_signs_by_slope(&engine.scope(), &change, wanted).is_proved() {
                    for value in values(&change.only_where(assumed.clone()), 0.0).into_iter().flatten().flatten() {
                        assert!(value.sign().is_none_or(|sign| wanted.meets(sign.into())), "{change}: {wanted:?}");
                    }
                }
            }
        });
    }

    #[test]
    fn a_verdict_never_contradicts_the_values(expr in expression(), other in expression(), assumed in assumption()) {
        let simplified = with_engine(&assumed, |engine| engine.simplify(&expr).unwrap().expr);
        let prove = |right: &Expr| {
            let claim = Condition::compare(expr.clone(), Relation::Equal, right.clone());
            with_engine(&assumed, |engine| engine.prove(&claim).unwrap())
        };
        prop_assert_eq!(prove(&simplified), Verdict::True);
        for right in [other, expr.abs()] {
            if prove(&right) == Verdict::True {
                assert_same_function(&expr, &right, &assumed);
            }
        }
    }
}
