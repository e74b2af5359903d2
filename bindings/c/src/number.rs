//! MPFR's C types, as rug sees them.

#![allow(non_camel_case_types)] // The header takes these names from mpfr.h.

use std::ffi::c_int;
use std::ptr::NonNull;

use argand::rug::Float;
use argand::rug::float::{BorrowFloat, Round};
use gmp_mpfr_sys::gmp::{NUMB_BITS, limb_t};
use gmp_mpfr_sys::mpfr::mpfr_t;
use smallvec::SmallVec;

// A `Float` is a transparent `mpfr_t`. The program owns these, so they are never dropped or resized.
pub type mpfr_ptr = *mut Float;
pub type mpfr_srcptr = *const Float;
/// Not an enum, since C may pass any value.
pub type mpfr_rnd_t = c_int;

/// The mode that C means, if any. The nearest result is also a faithful one.
#[inline]
pub(crate) fn rounding(mode: mpfr_rnd_t) -> Option<Round> {
    use Round::{AwayZero, Down, Nearest, Up, Zero};
    // MPFR_RNDN, RNDZ, RNDU, RNDD, RNDA and RNDF.
    let modes = [Nearest, Zero, Up, Down, AwayZero, Nearest];
    modes.get(usize::try_from(mode).ok()?).copied()
}

/// The fields of a number. They still point to its limbs.
#[inline]
pub(crate) fn fields(number: &Float) -> mpfr_t {
    // SAFETY: the pointer comes from a live float.
    unsafe { *number.as_raw() }
}

/// A number that is made without MPFR, and up to 1024 bits without the heap.
pub(crate) struct Local {
    fields: mpfr_t,
    limbs: SmallVec<[limb_t; 16]>,
}

impl Local {
    pub(crate) fn copy_of(number: &Float) -> Self {
        let fields = fields(number);
        let count = (fields.prec as usize).div_ceil(NUMB_BITS as usize);
        let limbs = match number.is_normal() {
            // SAFETY: a regular number has this many limbs, all initialized.
            true => unsafe { std::slice::from_raw_parts(fields.d.as_ptr(), count) }.into(),
            false => SmallVec::from_elem(0, count),
        };
        Self { fields, limbs }
    }

    /// The least number in the exponent range that has the sign of `number`.
    pub(crate) fn least_like(number: &Float) -> Self {
        let fields = mpfr_t {
            prec: 1,
            // SAFETY: only reads this thread's state.
            exp: unsafe { gmp_mpfr_sys::mpfr::get_emin() },
            ..fields(number)
        };
        let limbs = SmallVec::from_elem(1 << (NUMB_BITS - 1), 1);
        Self { fields, limbs }
    }

    pub(crate) fn borrow(&self) -> BorrowFloat<'_> {
        let d = NonNull::from(&self.limbs[..]).cast();
        // SAFETY: both constructors make a valid number, whose limbs stay borrowed.
        unsafe { BorrowFloat::from_raw(mpfr_t { d, ..self.fields }) }
    }
}
