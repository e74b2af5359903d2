//! Printing and parsing undo each other.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::expr::{Condition, Expr, Relation};

fn leaf() -> impl Strategy<Value = Expr> {
    let exponents = select(vec![
        -300_000_000,
        -16_001,
        -40,
        -16,
        16,
        40,
        16_000,
        300_000_000,
    ]);
    prop_oneof![
        6 => select(vec!["x", "y", "theta_1"]).prop_map(Expr::symbol),
        4 => (-3..4).prop_map(Expr::from),
        2 => (-5..6, 1..7).prop_map(Expr::number),
        1 => select(vec![Expr::pi(), Expr::e()]),
        1 => (-3..4, select(vec![-32_001, -200, 128, 32_000]))
            .prop_map(|(m, n): (i32, i32)| Expr::scientific(m.into(), 2, n.into())),
        1 => (-20..20, exponents).prop_map(|(m, n): (i32, i32)| Expr::scientific(m.into(), 10, n.into())),
    ]
}

fn condition(side: BoxedStrategy<Expr>) -> impl Strategy<Value = Condition> {
    let relation = || select(Relation::ALL.to_vec());
    let chain = (vec(side, 2..4), relation(), relation()).prop_map(|(sides, r, s)| {
        let link =
            |(pair, r): (&[Expr], _)| Condition::compare(pair[0].clone(), r, pair[1].clone());
        Condition::all(sides.windows(2).zip([r, s]).map(link))
    });
    chain.prop_recursive(2, 4, 2, |part| {
        prop_oneof![
            vec(part.clone(), 0..3).prop_map(Condition::all),
            vec(part, 0..3).prop_map(Condition::any),
        ]
    })
}

fn expression() -> impl Strategy<Value = Expr> {
    let functions = Vec::from_iter(crate::expr::Function::all());
    leaf().prop_recursive(5, 40, 3, move |part| {
        let call = |(function, arguments): (crate::expr::Function, Vec<Expr>)| {
            let count = (arguments.len()).clamp(*function.arity().start(), *function.arity().end());
            Expr::call(
                function,
                arguments.into_iter().cycle().take(count).collect(),
            )
        };
        let branch = (part.clone(), condition(part.clone()));
        prop_oneof![
            4 => vec(part.clone(), 2..4).prop_map(Expr::sum),
            4 => vec(part.clone(), 2..4).prop_map(Expr::product),
            3 => (part.clone(), part.clone()).prop_map(|(a, b)| a / b),
            2 => (part.clone(), part.clone()).prop_map(|(a, b)| a - b),
            3 => (part.clone(), -3..4, 1..4).prop_map(|(a, p, q)| a.pow(Expr::number((p, q)))),
            1 => (part.clone(), part.clone()).prop_map(|(a, b)| a.pow(b)),
            2 => (select(functions.clone()), vec(part, 2..4)).prop_map(call),
            1 => vec(branch, 1..3).prop_map(Expr::piecewise),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn printed_expressions_parse_back(batch in vec(expression(), 8)) {
        for expr in batch {
            let printed = expr.to_string();
            prop_assert!(printed.is_ascii() && !printed.contains('\n'));
            prop_assert_eq!(printed.parse(), Ok(expr));
        }
    }

    #[test]
    fn printed_conditions_parse_back(condition in condition(leaf().boxed())) {
        prop_assert_eq!(condition.to_string().parse(), Ok(condition));
    }
}

#[test]
fn results_read_as_a_mathematician_writes_them() {
    for (written, printed) in [
        ("-atan(0.5) + pi", "pi - atan(1/2)"),
        ("-a + b", "b - a"),
        ("pi*0.75", "3*pi/4"),
        ("-1*y*(y^2 + x^2)^-1", "-y/(x^2 + y^2)"),
        ("t where -pi < t and t <= pi", "t where -pi < t <= pi"),
        (
            "x^(1/2) + y^(1/3) + z^(1/5) + e^t",
            "sqrt(x) + cbrt(y) + root(z, 5) + exp(t)",
        ),
        ("x^(-3/2)/2", "1/(2*x^(3/2))"),
        ("1e300000000", "10^300000000"),
        ("3e-300000000", "3/10^300000000"),
        ("15*10^-31*x + 10^400", "1.5e-30*x + 1e400"),
        ("0x3p-1074 + x*0x1p200", "2^200*x + 3/2^1074"),
        ("(1/x)^-2", "(1/x)^(-2)"),
        ("θ₁ + 2πr", "2*pi*r + theta1"),
    ] {
        assert_eq!(written.parse::<Expr>().unwrap().to_string(), printed);
    }
}

#[test]
fn a_graph_too_large_to_write_out_is_cut_off() {
    let doubled = (0..200).fold(Expr::symbol("x"), |a, _| a.atan2(&a + 1));
    let printed = format!("{doubled:?}");
    assert!(printed.starts_with("atan2(atan2(") && printed.ends_with("..."));
    assert!(printed.len() < 5000);
}
