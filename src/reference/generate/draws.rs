//! Random numbers that depend on nothing but a seed and a row.

/// SplitMix64. It is written out because stored seeds must give the same rows in every release.
pub(in crate::reference) struct Draws(u64);

impl Draws {
    #[inline]
    pub(in crate::reference) fn new(seed: u64, row: u64) -> Self {
        Self(Self(Self(seed).word() ^ row).word())
    }

    #[inline]
    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut word = self.0;
        word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ (word >> 31)
    }

    /// A number of 1 to 128 random bits.
    #[inline]
    pub(in crate::reference) fn bits(&mut self, count: u32) -> u128 {
        (u128::from(self.word()) << 64 | u128::from(self.word())) >> (128 - count)
    }

    /// A number below the positive `bound`, each as likely.
    #[inline]
    pub(in crate::reference) fn below(&mut self, bound: u128) -> u128 {
        loop {
            let draw = self.bits(bound.ilog2() + 1);
            if draw < bound {
                return draw;
            }
        }
    }

    /// A number from `first` to `last`.
    #[inline]
    pub(in crate::reference) fn between(&mut self, first: i64, last: i64) -> i64 {
        first + self.below((last - first + 1) as u128) as i64
    }

    #[inline]
    pub(in crate::reference) fn coin(&mut self) -> bool {
        self.word() >> 63 == 1
    }

    /// A number of exactly `count` bits.
    #[inline]
    pub(in crate::reference) fn significand(&mut self, count: u32) -> u128 {
        self.bits(count) | 1 << (count - 1)
    }
}
