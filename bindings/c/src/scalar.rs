//! The replacement for `mpfr_atan2`.

use std::cmp::Ordering;
use std::ffi::c_int;

use argand::atan2_into;
use argand::rug::float::{MiniFloat, Round, Special};
use argand::rug::ops::NegAssign;
use argand::rug::{Assign, Float};
use gmp_mpfr_sys::mpfr;

use crate::host;
use crate::number::{Local, fields, mpfr_ptr, mpfr_rnd_t, mpfr_srcptr, rounding};

/// Sets `out` to atan2(y, x), correctly rounded, and returns the ternary value, as `mpfr_atan2`
/// does: with its special values, and the exponent range and flags of the program's own MPFR.
/// `MPFR_RNDF` rounds to nearest.
///
/// After a null pointer, an unknown rounding mode or an internal error it returns 0, raises the
/// NaN and erange flags, and sets `out`, unless that is null, to NaN.
///
/// # Safety
///
/// Each pointer is null or points to an initialized number. They may be the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn argand_atan2(
    out: mpfr_ptr,
    y: mpfr_srcptr,
    x: mpfr_srcptr,
    round: mpfr_rnd_t,
) -> c_int {
    let is_given = !(out.is_null() || y.is_null() || x.is_null());
    let ternary = rounding(round).filter(|_| is_given).and_then(|round| {
        // SAFETY: the pointers are not null, so they point to numbers.
        host::as_mpfr_function(|| unsafe { perhaps_in_place(out, y, x, round) })
    });
    // SAFETY: `out` is null or points to a number, and the inputs are no longer borrowed.
    ternary.map_or_else(|| refuse(unsafe { out.as_mut() }), |it| it as c_int)
}

#[cold]
fn refuse(mut out: Option<&mut Float>) -> c_int {
    host::as_mpfr_function(|| {
        out.iter_mut().for_each(|out| out.assign(Special::Nan));
        // SAFETY: sets only this thread's state.
        unsafe {
            mpfr::set_nanflag();
            mpfr::set_erangeflag();
        }
    });
    0
}

/// # Safety
///
/// The pointers point to numbers.
#[inline]
unsafe fn perhaps_in_place(
    out: mpfr_ptr,
    y: mpfr_srcptr,
    x: mpfr_srcptr,
    round: Round,
) -> Ordering {
    // SAFETY: `out` is borrowed mutably only beside inputs that have other limbs, and so are other
    // numbers. Comparing limbs also finds a shallow copy of `out`.
    unsafe {
        let is_out = |input: mpfr_srcptr| fields(&*input).d == fields(&*out).d;
        if is_out(y) || is_out(x) {
            let (y, x) = (Local::copy_of(&*y), Local::copy_of(&*x));
            atan2(&mut *out, &y.borrow(), &x.borrow(), round)
        } else {
            atan2(&mut *out, &*y, &*x, round)
        }
    }
}

#[inline]
fn atan2(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    match y.is_normal() && x.is_normal() {
        true => real_angle(out, y, x, round),
        false => special_angle(out, y, x, round),
    }
}

#[inline]
fn real_angle(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    atan2_into(out, y, x, round).expect("the point is finite, and not the origin")
}

/// C Annex F, where a coordinate is zero, infinite or NaN: the angle of an axis or a diagonal.
#[cold]
fn special_angle(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    if y.is_nan() || x.is_nan() {
        out.assign(Special::Nan);
        // SAFETY: sets only this thread's state.
        unsafe { mpfr::set_nanflag() };
        return Ordering::Equal;
    }
    let (zero, up, across) = (MiniFloat::new(), Local::least_like(y), Local::least_like(x));
    let (zero, up, across) = (zero.borrow(), up.borrow(), across.borrow());
    if y.is_infinite() && x.is_infinite() {
        real_angle(out, &up, &across, round)
    } else if y.is_infinite() || y.is_normal() && x.is_zero() {
        real_angle(out, &up, &zero, round)
    } else if y.is_sign_positive() {
        real_angle(out, &zero, &across, round)
    } else {
        // The real numbers have no angle −0 or −π.
        let ternary = real_angle(out, &zero, &across, round.reverse());
        out.neg_assign();
        ternary.reverse()
    }
}
