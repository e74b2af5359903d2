//! Floats set from machine words and read as them, without allocation or a call into MPFR.

use gmp_mpfr_sys::gmp::limb_t as Limb;
use rug::Float;

/// Sets a float of at least 128 bits to ±`significand`·2^`exponent`, which is not zero. Call it
/// inside a `WideRange`, with an exponent below 2^29 in size.
#[inline]
pub(crate) fn assign_dyadic(out: &mut Float, negative: bool, significand: u128, exponent: i64) {
    let (precision, zeros) = (out.prec(), significand.leading_zeros());
    assert!(precision >= u128::BITS && significand != 0 && exponent.unsigned_abs() < 1 << 29);
    let (mut rest, raw) = (significand << zeros, out.as_raw_mut());
    // SAFETY: a float owns this many limbs. All are written, with the top bit set and none past
    // the precision, and the exponent is within the widest range. That makes a regular float.
    unsafe {
        for index in (0..precision.div_ceil(Limb::BITS) as usize).rev() {
            let limb = (rest >> (u128::BITS - Limb::BITS)) as Limb;
            (*raw).d.as_ptr().add(index).write(limb);
            rest <<= Limb::BITS;
        }
        (*raw).exp = (exponent + i64::from(u128::BITS - zeros)) as _;
        (*raw).sign = 1 - 2 * std::ffi::c_int::from(negative);
    }
}

/// The significand from its leading bit on, 64 bits at a time. Only a regular float has any.
#[inline]
#[allow(clippy::useless_conversion)] // A limb has 32 bits on some targets.
pub(crate) fn words_of(value: &Float) -> impl Iterator<Item = u64> {
    let count = value.prec().div_ceil(Limb::BITS) as usize * usize::from(value.is_normal());
    // SAFETY: a regular float has this many initialized limbs, which live as long as its borrow.
    let limbs = unsafe { std::slice::from_raw_parts((*value.as_raw()).d.as_ptr(), count) };
    limbs.rchunks((64 / Limb::BITS) as usize).map(|limbs| {
        let placed = |(&limb, place): (&Limb, u32)| u64::from(limb) << (64 - place * Limb::BITS);
        limbs.iter().rev().zip(1..).map(placed).sum()
    })
}
