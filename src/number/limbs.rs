//! Floats set from machine words and read as them, without allocation or a call into MPFR.

use gmp_mpfr_sys::gmp::limb_t as Limb;
use rug::Float;

/// Sets a float of at least 128 bits to ±`significand`·2^`exponent`, which is not zero. Call it
/// inside a `WideRange`, with an exponent below 2^29 in size.
#[inline(always)]
pub(crate) fn assign_dyadic(out: &mut Float, negative: bool, significand: u128, exponent: i64) {
    const FILLED: usize = (u128::BITS / Limb::BITS) as usize;
    let (precision, zeros) = (out.prec_64(), significand.leading_zeros());
    assert!(precision >= 128 && significand != 0 && exponent.unsigned_abs() < 1 << 29);
    let empty = precision.div_ceil(Limb::BITS.into()) as usize - FILLED;
    let raw = out.as_raw_mut();
    // SAFETY: a float owns this many limbs. All are written, with the top bit set and none past
    // the precision, and the exponent is within the widest range. That makes a regular float.
    unsafe {
        let limbs = (*raw).d.as_ptr();
        if empty > 0 {
            limbs.write_bytes(0, empty);
        }
        for index in 0..FILLED {
            let limb = significand << zeros >> (index as u32 * Limb::BITS);
            limbs.add(empty + index).write(limb as Limb);
        }
        (*raw).exp = (exponent + i64::from(u128::BITS - zeros)) as _;
        (*raw).sign = 1 - 2 * std::ffi::c_int::from(negative);
    }
}

/// The 64 bits of a significand that follow its first 64·`index`. Only a regular float has any
/// that are set.
#[inline(always)]
#[allow(clippy::useless_conversion)] // A limb has 32 bits on some targets.
pub(crate) fn word_of(value: &Float, index: usize) -> u64 {
    const PER_WORD: usize = (64 / Limb::BITS) as usize;
    let count = value.prec_64().div_ceil(Limb::BITS.into()) as usize;
    let count = if value.is_normal() { count } else { 0 };
    // SAFETY: a regular float has this many initialized limbs, which live as long as its borrow.
    let limbs = unsafe { std::slice::from_raw_parts((*value.as_raw()).d.as_ptr(), count) };
    (1..PER_WORD + 1).fold(0, |word, place| {
        let limb = limbs.get(count.wrapping_sub(PER_WORD * index + place));
        word | u64::from(*limb.unwrap_or(&0)) << (64 - place as u32 * Limb::BITS)
    })
}
