//! Exact sums of errors, and the means that they give.

use rug::{Assign, Float, Integer};

use super::ulps::Distance;

const UNITS_PER_ULP: f64 = (1_u64 << 32) as f64;

/// Sums of errors, each in whole units of 2^−32 ulp, which is as well as they are known.
#[derive(Clone, Debug, Default)]
pub(super) struct Sums {
    pub(super) count: u64,
    /// Of the results below and above the exact value.
    pub(super) sums: [Integer; 2],
    pub(super) squares: Integer,
}

/// [`Sums`] in the making. Errors below 2^31 ulps are added in machine words, which no count of
/// rows can overflow.
#[derive(Default)]
pub(super) struct Moments {
    large: Sums,
    total: u128,
    above: u128,
    /// The low and the high 64 bits of each square.
    squares: [u128; 2],
    units: Integer,
}

impl Moments {
    #[inline(always)]
    pub(super) fn add(&mut self, Distance { ulps, side }: Distance) {
        self.large.count += 1;
        let side = usize::from(side.is_gt());
        if ulps >= UNITS_PER_ULP / 2.0 {
            return self.add_large(ulps, side);
        }
        let units = u128::from((ulps * UNITS_PER_ULP) as i64 as u64);
        // Not by index: a store whose address comes late holds up the loads of the next row.
        self.total += units;
        self.above += u128::from(units as u64 * side as u64);
        self.squares[0] += u128::from((units * units) as u64);
        self.squares[1] += (units * units) >> 64;
    }

    /// From 2^31 on a double is a whole number of units, and from 2^32 on only whole ulps count.
    fn add_large(&mut self, ulps: f64, side: usize) {
        let ulps = if ulps < UNITS_PER_ULP {
            ulps
        } else {
            ulps.trunc()
        };
        let (bits, stored) = (ulps.to_bits(), f64::MANTISSA_DIGITS - 1);
        self.units.assign(bits % (1 << stored) + (1 << stored));
        self.units <<= (bits >> stored) as u32 + 32 - stored - 1023;
        self.large.sums[side] += &self.units;
        self.large.squares += self.units.square_ref();
    }
}

impl Sums {
    pub(super) fn absorb(&mut self, more: &Moments) {
        self.count += more.large.count;
        for (side, sum) in self.sums.iter_mut().enumerate() {
            *sum += &more.large.sums[side];
            *sum += [more.total - more.above, more.above][side];
        }
        self.squares += &more.large.squares;
        self.squares += (Integer::from(more.squares[1]) << 64) + more.squares[0];
    }

    /// The mean of the errors' sizes, their root mean square, and their mean with signs.
    pub(super) fn means(&self) -> [f64; 3] {
        let mean = |sum: Integer| Float::with_val(128, sum) / self.count.max(1);
        let [below, above] = &self.sums;
        let means = [
            mean((above + below).into()),
            mean(self.squares.clone()).sqrt(),
            mean((above - below).into()),
        ];
        means.map(|units| (units / UNITS_PER_ULP).to_f64())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_of_every_size_add_up_in_the_units_that_shards_record() {
        let errors = [
            0.75 / UNITS_PER_ULP,
            0.5,
            2e9 + 0.5,
            3e9 + 0.5,
            5e9 + 0.5,
            1e300,
        ];
        let units = [0.0, 0.5, 2e9 + 0.5, 3e9 + 0.5, 5e9, 1e300]
            .map(|ulps| (Float::with_val(53, ulps) << 32_u32).to_integer().unwrap());
        let (mut moments, mut sums) = (Moments::default(), Sums::default());
        let side = std::cmp::Ordering::Less;
        errors
            .into_iter()
            .for_each(|ulps| moments.add(Distance { ulps, side }));
        sums.absorb(&moments);
        assert_eq!(sums.sums, [units.iter().sum(), Integer::new()]);
        assert_eq!(
            sums.squares,
            units.map(Integer::square).iter().sum::<Integer>()
        );
    }
}
