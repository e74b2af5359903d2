//! The constants of each format's vectors. A test checks the angles against MPFR.

use std::f64::consts::FRAC_PI_2;

/// An angle is split into a head and a tail. Heads are rounded to multiples of 2^−50 in binary64
/// and of 2^−22 in binary32, so that their sums are exact. Tails are rounded to nearest.
pub(super) trait Constants: Sized {
    /// u, the most relative error of one rounding.
    const ROUNDOFF: f64;
    /// The head and the tail of π/2.
    const QUARTER_TURN: [f64; 2];
    /// The heads of atan(k/16).
    const HEADS: [Self; 16];
    const TAILS: [Self; 16];
    /// (atan(t) − t)/t³ as a polynomial in s = t² ≤ S = 1/961, within u/16.
    const SERIES: &[f64];
    /// Coordinates between this and its reciprocal are moderate: with them nothing overflows in
    /// [`super::pairs`], and the residuals and the error bound do not underflow. A tail that does
    /// loses under 2^−28 of the bound.
    const MODERATE: f64;
    /// What is added to t², if its product with t could underflow, which is slow on many CPUs.
    const SQUARE_FLOOR: Option<f64>;
    /// How much the angle counts in the error bound, beside t³.
    const HEAD_WEIGHT: f64;
}

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

impl Constants for f64 {
    const ROUNDOFF: f64 = power_of_two(-53);
    const QUARTER_TURN: [f64; 2] = [FRAC_PI_2, 6.123233995736766e-17];
    const HEADS: [Self; 16] = [
        0.0,
        0.0624188099959575,
        0.12435499454676169,
        0.1853479499956947,
        0.24497866312686423,
        0.30288486837497164,
        0.3587706702705722,
        0.4124104415973875,
        0.46364760900080615,
        0.5123894603107377,
        0.558599315343562,
        0.6022873461349638,
        0.6435011087932843,
        0.6823165548747481,
        0.7188299996216241,
        0.7531512809621947,
    ];
    const TAILS: [Self; 16] = [
        0.0,
        -1.5420474151678852e-16,
        -2.5292550468311415e-16,
        5.969184350010091e-17,
        -7.256797122815228e-17,
        -2.330554328280327e-16,
        3.088733564861919e-17,
        -1.8240997597148038e-16,
        -3.281237377829614e-17,
        -2.5462781472855804e-17,
        4.38633579301471e-16,
        3.6257121475983097e-16,
        1.2685708751395994e-16,
        6.943223671560008e-18,
        4.2261082140560565e-16,
        -3.57323842046729e-16,
    ];
    // Taylor's next term s⁵/13 is replaced by 0.94·S·s⁴/13. As |z⁴·(z − 0.94)| < 0.0602 on [0, 1],
    // that errs by under 0.0602·S⁵/13 = 0.051u, and the terms after it by under S⁶/15 = 0.001u.
    const SERIES: &[f64] = &[
        -1.0 / 3.0,
        1.0 / 5.0,
        -1.0 / 7.0,
        1.0 / 9.0,
        -1.0 / 11.0 + 0.94 / (961.0 * 13.0),
    ];
    const MODERATE: f64 = power_of_two(150);
    const SQUARE_FLOOR: Option<f64> = None;
    const HEAD_WEIGHT: f64 = power_of_two(-42);
}

impl Constants for f32 {
    const ROUNDOFF: f64 = power_of_two(-24);
    const QUARTER_TURN: [f64; 2] = [
        std::f32::consts::FRAC_PI_2.next_down() as f64,
        7.54979e-8_f32 as f64,
    ];
    const HEADS: [Self; 16] = [
        0.0, 0.0624187, 0.12435508, 0.18534803, 0.24497867, 0.30288482, 0.3587706, 0.4124105,
        0.4636476, 0.5123894, 0.55859923, 0.6022873, 0.64350104, 0.68231654, 0.7188301, 0.7531512,
    ];
    const TAILS: [Self; 16] = [
        0.0,
        1.1073143e-7,
        -8.319677e-8,
        -8.3909335e-8,
        -3.1786778e-9,
        5.1251558e-8,
        6.1368596e-8,
        -5.6068018e-8,
        5.0121587e-9,
        3.8847723e-8,
        8.1716244e-8,
        5.3654496e-8,
        6.5473586e-8,
        1.3202995e-8,
        -1.0902095e-7,
        1.0260221e-7,
    ];
    // The next term is below S³/9 = 0.003u.
    const SERIES: &[f64] = &[-1.0 / 3.0, 1.0 / 5.0, -1.0 / 7.0];
    const MODERATE: f64 = power_of_two(42);
    const SQUARE_FLOOR: Option<f64> = Some(power_of_two(-40));
    const HEAD_WEIGHT: f64 = power_of_two(-14);
}
