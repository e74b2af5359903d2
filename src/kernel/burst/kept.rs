//! A constant that is kept for later calls on any thread.

use std::sync::{Arc, Mutex, PoisonError};

use super::fixed::Fixed;

/// Extra bits, which let calls that differ by a few guard bits share the value.
const SLACK: i64 = 512;

pub(super) struct Kept {
    /// The constant at a number of bits.
    compute: fn(i64) -> Fixed,
    /// Longer values are not kept.
    max_bits: i64,
    /// The longest value so far, unless threads raced, and its number of bits.
    longest: Mutex<Option<(Arc<Fixed>, i64)>>,
}

impl Kept {
    pub(super) const fn new(compute: fn(i64) -> Fixed, max_bits: i64) -> Self {
        Self {
            compute,
            max_bits,
            longest: Mutex::new(None),
        }
    }

    fn known(&self, bits: i64) -> Option<(Arc<Fixed>, i64)> {
        let longest = self.longest.lock().unwrap_or_else(PoisonError::into_inner);
        longest.clone().filter(|&(_, kept_bits)| kept_bits >= bits)
    }

    /// Whether [`Kept::times`] would cost next to nothing.
    pub(super) fn is_known(&self, bits: i64) -> bool {
        self.known(bits).is_some()
    }

    /// `count` times the constant, at `bits` bits.
    pub(super) fn times(&self, count: i32, bits: i64) -> Fixed {
        if count == 0 {
            return Fixed::default();
        }
        let (value, value_bits) = self.known(bits).unwrap_or_else(|| {
            let longer = (Arc::new((self.compute)(bits + SLACK)), bits + SLACK);
            if bits <= self.max_bits {
                *self.longest.lock().unwrap_or_else(PoisonError::into_inner) = Some(longer.clone());
            }
            longer
        });
        value.without_bits(value_bits - bits) * count
    }

    #[cfg(test)]
    pub(super) fn most_bytes(&self) -> i64 {
        (self.max_bits + SLACK) / 8
    }
}
