use super::*;

#[test]
fn notation_keeps_every_digit() {
    for (significand, exponent, text) in [
        (540420, -6, "0.540420"),
        (-31416, -4, "-3.1416"),
        (100, -402, "1.00e-400"),
        (120, 0, "120"),
        (12, 1, "1.2e2"),
        (1, -6, "0.000001"),
        (1, -7, "1e-7"),
        (0, 9, "0"),
        (10, i64::MAX, "1.0e9223372036854775808"),
    ] {
        let decimal = Decimal::new(significand.into(), exponent);
        assert_eq!(decimal.to_string(), text);
        assert_eq!(decimal.significand(), significand);
    }
}

#[test]
fn rationals_round_once_in_every_mode() {
    for (fraction, digits, expected) in [
        ((1, 8), 2, "0.12 0.13 0.12 0.13 0.13 0.12"),
        ((-3, 8), 2, "-0.38 -0.38 -0.37 -0.38 -0.37 -0.38"),
        ((1999, 2), 3, "1.00e3 1.00e3 999 1.00e3 1.00e3 999"),
        ((1, 10), 3, "0.100 0.100 0.100 0.100 0.100 0.100"),
        ((2_000_000, 3), 1, "7e5 7e5 6e5 7e5 7e5 6e5"),
    ] {
        let value = Rational::from(fraction);
        let round = |&mode| Decimal::from_rational(&value, digits, mode).to_string();
        let got: Vec<_> = Rounding::ALL.iter().map(round).collect();
        assert_eq!(got.join(" "), expected);
    }
}

#[test]
fn enclosures_agree_with_their_ends() {
    let mut state = 1_u64;
    let mut below = |bound: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        (state >> 33) % bound
    };
    let mut decided = 0;
    for _ in 0..20_000 {
        let (size, reach) = (below(30) + 1, [4, 40, 900][below(3) as usize]);
        let first = (below(1 << size) + 1) as i64 * [1, -1][below(2) as usize];
        let shift = below(2 * reach) as i32 - reach as i32;
        let lo = Float::with_val(40, first) << shift;
        let hi = Float::with_val(40, first + below(3) as i64) << shift;
        let (digits, mode) = (below(9) as u32 + 1, Rounding::ALL[below(6) as usize]);
        let exact = |end: &Float| Decimal::from_rational(&end.to_rational().unwrap(), digits, mode);
        match Decimal::from_enclosure(&lo, &hi, digits, mode) {
            Some(got) => {
                assert_eq!((&got, &got), (&exact(&lo), &exact(&hi)));
                decided += 1;
            }
            None => assert_ne!(lo, hi, "a point is always decided"),
        }
    }
    assert!(decided > 10_000);
}

#[test]
fn enclosures_reach_the_widest_exponents() {
    let _range = WideRange::enter();
    for shift in [(1 << 62) - 9, 9 - (1 << 62), 1 << 40, -2046] {
        let mut value = Float::with_val(64, -7);
        crate::number::scale(&mut value, shift);
        let got = Decimal::from_enclosure(&value, &value, 17, Rounding::NearestEven).unwrap();
        let back = Float::with_val(64, Float::parse(got.to_string()).unwrap());
        assert!((back / &value - 1_u8).abs() < 1e-16, "{got}");
        assert_eq!(got.digits.len(), 17);
    }
}

#[test]
fn long_digits_round_as_the_exact_value_does() {
    // Sixteen lengths of a period of 16 end on every digit of 1/17, so also before a 0 and a 5.
    let value = Float::with_val(8000, 1) / 17u32;
    let exact = value.to_rational().unwrap();
    for (digits, &mode) in (2000..2016).flat_map(|it| Rounding::ALL.iter().map(move |m| (it, m))) {
        let expected = Decimal::from_rational(&exact, digits, mode);
        assert_eq!(
            Decimal::from_enclosure(&value, &value, digits, mode),
            Some(expected)
        );
    }
}
