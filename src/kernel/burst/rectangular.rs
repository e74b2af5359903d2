//! The arctangent of a small number with a full-length significand, by rectangular splitting.

use rug::{Complete, Integer};

use super::fixed::{Fixed, bit_length, high_part, high_product};

/// atan(`slope`/2^`bits`) at `bits` bits, for an argument t below 1/4 in magnitude.
///
/// With z = t², Σ (−z)^k/(2k + 1) is cut into rows of m terms. Each row is a combination of
/// z^0 … z^(m−1) with short coefficients, and Horner's rule in z^m joins the rows, each at just
/// the precision that its weight calls for.
pub(super) fn atan(slope: &Integer, bits: i64) -> Fixed {
    // z < 2^−gain.
    let gain = 2 * (bits - bit_length(slope));
    let terms = bits / gain + 1;
    // An even width gives every row the same signs.
    let width = 2 * ((terms / 8).isqrt() + 1);
    let powers = even_powers(slope, bits, width as usize);

    // Dropping the terms from `terms` on costs less than one unit.
    let mut sum = Fixed {
        value: Integer::ZERO,
        error: 1,
    };
    for start in (0..=(terms - 1) / width).rev().map(|row| row * width) {
        let dropped = gain * start;
        let divisors = (start..terms.min(start + width)).map(|k| 2 * k as u32 + 1);
        let denominator: Integer = divisors.clone().map(Integer::from).product();
        let mut row = Integer::ZERO;
        for (i, divisor) in divisors.enumerate() {
            let coefficient = denominator.div_exact_u_ref(divisor).complete();
            let coefficient = if i % 2 == 0 {
                coefficient
            } else {
                -coefficient
            };
            row += &high_part(&powers[i], dropped) * &coefficient;
        }
        let carried = high_product(&sum.value, &powers[width as usize], bits - gain * width);
        sum.value = row / denominator + carried;
        // Each shortened power errs by 6 units, and the division by 1. As z^m < 2^(−gain·m),
        // the earlier error does not grow; the error of z^m, times a sum below 1, adds 5, and the
        // product 2.
        sum.error += 6 * width as u64 + 8;
    }
    Fixed {
        value: high_product(&sum.value, slope, bits),
        error: sum.error + 2,
    }
}

/// z^0 … z^`last` at `bits` bits. Each errs by less than 5 units: 2 from its product, and the
/// errors of two factors, scaled by z < 1/16.
fn even_powers(slope: &Integer, bits: i64, last: usize) -> Vec<Integer> {
    let mut powers = vec![
        Integer::from(1) << bits as isize,
        high_product(slope, slope, bits),
    ];
    for i in 2..=last {
        powers.push(high_product(&powers[i / 2], &powers[i - i / 2], bits));
    }
    powers
}
