//! Random points.

use fastrand::Rng;

use crate::format::Format;

/// How each coordinate is drawn.
#[derive(Clone, Copy, Debug)]
pub enum Spread {
    /// Uniform in (−1, 1).
    Square,
    /// The same, times a power of two between 2^−30 and 2^30.
    Magnitudes,
    /// Any bit pattern, so most ratios are extreme and some results underflow.
    Bits,
}

impl Spread {
    pub const ALL: [Self; 3] = [Self::Square, Self::Magnitudes, Self::Bits];

    pub fn draw<F: Format>(self, rng: &mut Rng, count: usize) -> Vec<F> {
        let coordinate = |_| {
            let unit = rng.i64(..) as f64 / i64::MAX as f64;
            match self {
                Self::Square => F::nearest(unit),
                Self::Magnitudes => F::nearest(unit * 2f64.powi(rng.i32(-30..=30))),
                Self::Bits => F::from_random_bits(rng.u64(..)),
            }
        };
        (0..count).map(coordinate).collect()
    }
}
