//! Times the Rust slice calls for `arctan2.py`, which loads this to run both on the same memory.
#![allow(unsafe_code)]

use std::slice::{from_raw_parts, from_raw_parts_mut};
use std::time::Instant;

use argand::ieee::{atan2_f32_slice, atan2_f64_slice};
use argand::rug::float::Round;

macro_rules! timer {
    ($name:ident, $float:ty, $kernel:ident) => {
        /// The seconds that one call takes.
        ///
        /// # Safety
        ///
        /// Each pointer is to `count` floats, and `out` overlaps no input.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(
            out: *mut $float,
            ys: *const $float,
            xs: *const $float,
            count: usize,
        ) -> f64 {
            // SAFETY: as the caller's.
            let (out, [ys, xs]) = unsafe {
                let inputs = [ys, xs].map(|it| from_raw_parts(it, count));
                (from_raw_parts_mut(out, count), inputs)
            };
            let start = Instant::now();
            $kernel(out, ys, xs, Round::Nearest);
            start.elapsed().as_secs_f64()
        }
    };
}

timer!(time_float32, f32, atan2_f32_slice);
timer!(time_float64, f64, atan2_f64_slice);
