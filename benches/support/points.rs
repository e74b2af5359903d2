//! Reproducible inputs.

use argand::rug::integer::Order;
use argand::rug::{Float, Integer};

/// `count` points (y, x) with `bits` random bits each, uniform in the square (−1, 1)².
pub fn random_points(bits: u32, count: usize, seed: u64) -> Vec<(Float, Float)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let words = bits.div_ceil(64) + 1;
    let mut coordinate = || {
        let digits: Vec<u64> = (0..words).map(|_| random.u64(..)).collect();
        let size = Float::with_val(bits, Integer::from_digits(&digits, Order::Lsf)) >> (64 * words);
        if random.bool() { -size } else { size }
    };
    (0..count).map(|_| (coordinate(), coordinate())).collect()
}
