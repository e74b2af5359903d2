//! Bit-for-bit comparison in every rounding mode.

use std::error::Error;
use std::ffi::{CString, c_char, c_int};

use argand::rug::float::Round;
use fastrand::Rng;

use crate::format::{Format, map};
use crate::points::Spread;

unsafe extern "C" {
    fn fesetround(mode: c_int) -> c_int;
    fn strtod(text: *const c_char, end: *mut *mut c_char) -> f64;
}

/// `FE_TONEAREST`, `FE_DOWNWARD`, `FE_UPWARD` and `FE_TOWARDZERO`.
#[cfg(target_arch = "x86_64")]
const C_MODES: [c_int; 4] = [0, 0x400, 0x800, 0xc00];
#[cfg(target_arch = "aarch64")]
const C_MODES: [c_int; 4] = [0, 0x80_0000, 0x40_0000, 0xc0_0000];

const CHUNK: usize = 100_000;

/// Checks `count` random points, and returns the number of results that differ.
pub fn random<F: Format>(count: usize) -> usize {
    let mut rng = Rng::with_seed(2);
    let chunks = (0..count)
        .step_by(CHUNK)
        .zip(Spread::ALL.into_iter().cycle());
    let check = |(start, spread): (usize, Spread)| {
        let len = CHUNK.min(count - start);
        mismatches::<F>(&spread.draw(&mut rng, len), &spread.draw(&mut rng, len))
    };
    report::<F>(count, chunks.map(check).sum())
}

/// Checks the `y,x` rows of a CORE-MATH worst-case file, with both signs of y.
pub fn rows<F: Format>(text: &str) -> Result<usize, Box<dyn Error>> {
    let (mut ys, mut xs) = (Vec::new(), Vec::new());
    for line in text.lines() {
        let row = line.split('#').next().unwrap_or_default().trim();
        if row.is_empty() {
            continue;
        }
        let (y, x) = row
            .split_once([',', ' '])
            .ok_or_else(|| format!("not a pair: {row}"))?;
        let (y, x) = (number(y)?, number(x)?);
        ys.extend([y, -y].map(F::nearest));
        xs.extend([x, x].map(F::nearest));
    }
    Ok(report::<F>(ys.len(), mismatches(&ys, &xs)))
}

fn number(text: &str) -> Result<f64, Box<dyn Error>> {
    let spelled = CString::new(text.trim().replace("snan", "nan"))?;
    let mut end = std::ptr::null_mut();
    // SAFETY: the string ends in a NUL, and `strtod` leaves `end` inside it.
    let (value, next) = unsafe { (strtod(spelled.as_ptr(), &mut end), *end) };
    if next != 0 {
        return Err(format!("not a number: {text}").into());
    }
    Ok(value)
}

fn report<F: Format>(points: usize, mismatches: usize) -> usize {
    println!(
        "{}: {points} points in five modes, {mismatches} results differ",
        F::NAME
    );
    mismatches
}

fn mismatches<F: Format>(ys: &[F], xs: &[F]) -> usize {
    let [nearest, down, up, zero] = C_MODES.map(|mode| core_math_in(mode, ys, xs));
    let outward = |i: usize| {
        if ys[i].into().is_sign_negative() {
            down[i]
        } else {
            up[i]
        }
    };
    let away: Vec<F> = (0..ys.len()).map(outward).collect();
    let mut out = vec![F::default(); ys.len()];
    let mut count = 0;
    for (round, expected) in [
        (Round::Nearest, nearest),
        (Round::Down, down),
        (Round::Up, up),
        (Round::Zero, zero),
        (Round::AwayZero, away),
    ] {
        F::argand(&mut out, ys, xs, round);
        for i in 0..ys.len() {
            let [y, x, ours, theirs]: [f64; 4] = [ys[i], xs[i], out[i], expected[i]].map(F::into);
            if ours.to_bits() != theirs.to_bits() && !(ours.is_nan() && theirs.is_nan()) {
                println!("atan2({y:e}, {x:e}), {round:?}: argand {ours:e}, core-math {theirs:e}");
                count += 1;
            }
        }
    }
    count
}

fn core_math_in<F: Format>(mode: c_int, ys: &[F], xs: &[F]) -> Vec<F> {
    let mut out = vec![F::default(); ys.len()];
    // SAFETY: until the mode is restored, only C code does floating-point arithmetic.
    unsafe {
        assert_eq!(fesetround(mode), 0);
        map(&mut out, ys, xs, F::core_math);
        fesetround(C_MODES[0]);
    }
    out
}
