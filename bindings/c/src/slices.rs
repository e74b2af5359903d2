//! Many points in one call.

use std::borrow::Cow;
use std::slice;

use argand::ieee;
use argand::rug::float::Round;

use crate::host;
use crate::number::{mpfr_ptr, mpfr_rnd_t, mpfr_srcptr, rounding};

/// How a call on arrays ended.
#[repr(C)]
#[allow(clippy::enum_variant_names)] // C has one scope for all enumerators.
pub enum Status {
    /// Every result is set.
    ArgandOk = 0,
    /// Some point has no angle. Its place is as it was, and the other results are set.
    ArgandUndefined = 1,
    /// A pointer is null or misaligned, or the count or the mode is impossible. Nothing is set.
    ArgandBadArgument = 2,
    /// A bug in argand ended the call. Only some of the results may be set.
    ArgandInternalError = 3,
}

/// Sets each of `count` numbers at `out` to the angle of a point, correctly rounded to its own
/// precision. For an array `mpfr_t a[n]`, pass `a[0]`.
///
/// The coordinates are real numbers: -0 is 0, and a point at the origin or with an infinite or NaN
/// coordinate is `ARGAND_UNDEFINED`. The exponent range and flags are the program's.
///
/// # Safety
///
/// Each pointer is null or points to `count` initialized numbers. The arrays may overlap, but
/// distinct numbers do not share limbs with a result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn argand_atan2_slice(
    out: mpfr_ptr,
    ys: mpfr_srcptr,
    xs: mpfr_srcptr,
    count: usize,
    round: mpfr_rnd_t,
) -> Status {
    // SAFETY: the caller promises the same.
    let fill = || unsafe {
        with_slices(out, ys, xs, count, round, |out, ys, xs, round| {
            argand::atan2_slice(out, ys, xs, round)
                .map_or(Status::ArgandUndefined, |()| Status::ArgandOk)
        })
    };
    host::as_mpfr_function(fill).unwrap_or(Status::ArgandInternalError)
}

/// Sets each `out[i]` to atan2(`ys[i]`, `xs[i]`), correctly rounded in the given mode, whatever
/// mode the processor is in. Signed zeros, infinities and NaN follow C Annex F, so no point is
/// undefined. MPFR's range and flags play no part, and the flags of fenv.h are unspecified.
///
/// # Safety
///
/// Each pointer is null or points to `count` elements. The arrays may overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn argand_atan2_f64_slice(
    out: *mut f64,
    ys: *const f64,
    xs: *const f64,
    count: usize,
    round: mpfr_rnd_t,
) -> Status {
    // SAFETY: the caller promises the same.
    unsafe { hardware(out, ys, xs, count, round, ieee::atan2_f64_slice) }
}

/// Does for `float` what `argand_atan2_f64_slice` does for `double`.
///
/// # Safety
///
/// Each pointer is null or points to `count` elements. The arrays may overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn argand_atan2_f32_slice(
    out: *mut f32,
    ys: *const f32,
    xs: *const f32,
    count: usize,
    round: mpfr_rnd_t,
) -> Status {
    // SAFETY: the caller promises the same.
    unsafe { hardware(out, ys, xs, count, round, ieee::atan2_f32_slice) }
}

/// # Safety
///
/// As for [`with_slices`].
unsafe fn hardware<T: Clone>(
    out: *mut T,
    ys: *const T,
    xs: *const T,
    count: usize,
    round: mpfr_rnd_t,
    kernel: fn(&mut [T], &[T], &[T], Round),
) -> Status {
    // SAFETY: the caller promises the same.
    let fill = || unsafe {
        with_slices(out, ys, xs, count, round, |out, ys, xs, round| {
            kernel(out, ys, xs, round);
            Status::ArgandOk
        })
    };
    host::apart(fill).unwrap_or(Status::ArgandInternalError)
}

/// Checks the arguments and calls `fill`, with a copy of an input that overlaps the results.
///
/// # Safety
///
/// Each pointer is null or points to `count` elements.
unsafe fn with_slices<T: Clone>(
    out: *mut T,
    ys: *const T,
    xs: *const T,
    count: usize,
    round: mpfr_rnd_t,
    fill: impl FnOnce(&mut [T], &[T], &[T], Round) -> Status,
) -> Status {
    let (Some(round), Ok(extent)) = (rounding(round), std::alloc::Layout::array::<T>(count)) else {
        return Status::ArgandBadArgument;
    };
    if count == 0 {
        return Status::ArgandOk;
    }
    if [out.cast_const(), ys, xs]
        .iter()
        .any(|at| at.is_null() || !at.is_aligned())
    {
        return Status::ArgandBadArgument;
    }
    let [ys, xs] = [ys, xs].map(|start| {
        // SAFETY: it points to `count` elements, which stay borrowed only if they are not results.
        let input = unsafe { slice::from_raw_parts(start, count) };
        match start.addr().abs_diff(out.addr()) < extent.size() {
            true => Cow::Owned(input.to_vec()),
            false => Cow::Borrowed(input),
        }
    });
    // SAFETY: it points to `count` elements, none of which an input still borrows.
    fill(
        unsafe { slice::from_raw_parts_mut(out, count) },
        &ys,
        &xs,
        round,
    )
}
