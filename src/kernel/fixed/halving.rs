//! Steps 1 to 3 without tables, for the calls that come before tables pay.
//!
//! The half-angle formula is applied until the angle is small. That needs no constant, not even π.

use rug::integer::Order;
use rug::{Assign, Integer};

use super::limbs::{Limb, Scratch, copy_shifted, leading_zeros};
use super::mpn::Mpn;
use super::octant::Octant;
use super::series;

/// The most limbs. The error bound fits a limb and the extra guard holds far beyond this.
pub(super) const MAX_LIMBS: usize = 256;

/// The guard bits that halving needs beyond the usual ones.
pub(super) const GUARD_BITS: u64 = 32;

/// Sets `quarter` to a quarter of the size of the angle, and returns the error in ulps.
///
/// Loading turns the vector by less than 6 ulps. A halving makes it at least √2 times as long, and
/// k of them at least 2^k/√8 times, so truncating a root moves the angle, scaled back up, by less
/// than 12 ulps. The errors of the quotient and the series are scaled up by 2^k.
pub(super) fn approximate(quarter: &mut [Limb], octant: &Octant<'_>) -> u64 {
    let n = quarter.len();
    let mut spare = vec![0; 2 * n + series::workspace::<Mpn>(n)];
    let mut scratch = Scratch(&mut spare);
    let (ratio, angle) = (scratch.take(n), scratch.take(n));
    octant.load(ratio, angle);
    let [mut x, mut y] = [&*ratio, &*angle].map(|limbs| Integer::from_digits(limbs, Order::Lsf));
    if octant.steep {
        std::mem::swap(&mut x, &mut y);
    }

    let mut halvings = 0;
    let mut radius = Integer::new();
    let mut y_squared = y.clone().square();
    let mut add_radius = |x: &mut Integer, y_squared: &Integer| {
        radius.assign(x.square_ref());
        radius += y_squared;
        radius.sqrt_mut();
        *x += &radius;
        halvings += 1;
    };
    if octant.leftward {
        // Half the angle of (−x, y) is that of (y, r + x), where nothing cancels.
        add_radius(&mut x, &y_squared);
        std::mem::swap(&mut x, &mut y);
        y_squared.assign(y.square_ref());
    }
    // A root costs a few products, and each one shortens the series less than the last.
    let zeros = 4 + 2 * n.ilog2();
    while x.significant_bits() <= y.significant_bits() + zeros {
        add_radius(&mut x, &y_squared);
    }

    ((y << (64 * n)) / x).write_digits(ratio, Order::Lsf);
    angle.fill(0);
    let error = 1 + series::add_arctangent::<Mpn>(angle, ratio, leading_zeros(ratio), scratch);
    copy_shifted(quarter, angle, halvings - 2);
    (6 + 12 * halvings as u64 + (error << halvings)).div_ceil(4) + 1
}
