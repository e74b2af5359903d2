//! `atan2` on contiguous buffers, where they lie.

use std::ops::Range;
use std::time::Instant;

use argand::Rounding;
use argand::ieee::{atan2_f32_slice, atan2_f64_slice};
use argand::rug::float::Round;
use pyo3::buffer::{Element, PyUntypedBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::environment::with_default_floats;
use crate::errors::guarded;
use crate::process::Process;
use crate::words::Word;
use crate::worker::PATIENCE;

/// Elements between two looks at the clock: milliseconds even if all take the slow path.
const STRETCH: usize = 1 << 15;
/// Elements that are not worth letting go of the GIL for.
const FEW: usize = 256;
/// Elements that are worked at once where the output is also an input.
const BLOCK: usize = 512;

type Kernel<F> = fn(&mut [F], &[F], &[F], Round);

/// Aligned runs of `length` floats. The first is writable, and it is either the very same run as
/// another, or apart from it.
struct Runs<F> {
    out: *mut F,
    inputs: [*const F; 2],
    length: usize,
}

// SAFETY: these are plain numbers, in buffers that stay exported for as long as this lives.
unsafe impl<F> Sync for Runs<F> {}

impl<F: Element + Default> Runs<F> {
    /// # Safety
    ///
    /// The buffers outlive the result.
    unsafe fn new(buffers: &[PyUntypedBuffer; 3]) -> PyResult<Self> {
        let length = buffers[0].item_count();
        for buffer in buffers {
            // This checks the format and the alignment.
            if !buffer.as_typed::<F>()?.is_c_contiguous() || buffer.item_count() != length {
                return Err(PyValueError::new_err("expected contiguous, equal buffers"));
            }
        }
        let [out, ys, xs] = buffers.each_ref().map(|it| it.buf_ptr().cast::<F>());
        let overlaps =
            |it: *mut F| (1..buffers[0].len_bytes()).contains(&it.addr().abs_diff(out.addr()));
        if buffers[0].readonly() || overlaps(ys) || overlaps(xs) {
            return Err(PyValueError::new_err("the output is read-only or overlaps"));
        }
        Ok(Self {
            out,
            inputs: [ys, xs],
            length,
        })
    }

    fn fill(&self, kernel: Kernel<F>, round: Round, Range { start, end }: Range<usize>) {
        use std::slice::{from_raw_parts, from_raw_parts_mut};

        assert!(start <= end && end <= self.length);
        let inputs = |at, count| {
            // SAFETY: this stays within the runs, and no mutable slice below overlaps it. As with
            // NumPy's own functions, other threads must leave the arrays alone meanwhile.
            let slice = |run: *const F| unsafe { from_raw_parts(run.add(at), count) };
            self.inputs.map(slice)
        };
        if self.inputs.contains(&self.out.cast_const()) {
            let mut block = [F::default(); BLOCK];
            for at in (start..end).step_by(BLOCK) {
                let count = BLOCK.min(end - at);
                let [ys, xs] = inputs(at, count);
                kernel(&mut block[..count], ys, xs, round);
                // SAFETY: as above; the slices of the inputs are not used again.
                unsafe { self.out.add(at).copy_from(block.as_ptr(), count) };
            }
        } else {
            let [ys, xs] = inputs(start, end - start);
            // SAFETY: as above.
            let out = unsafe { from_raw_parts_mut(self.out.add(start), end - start) };
            kernel(out, ys, xs, round);
        }
    }

    /// Works from `start` until it is time to look for signals, and says how far it got.
    fn advance(&self, kernel: Kernel<F>, round: Round, mut start: usize) -> usize {
        let began = Instant::now();
        with_default_floats(|| {
            loop {
                let end = self.length.min(start + STRETCH);
                self.fill(kernel, round, start..end);
                start = end;
                if end == self.length || began.elapsed() > PATIENCE {
                    return end;
                }
            }
        })
    }
}

fn fill<F: Element + Default>(
    py: Python,
    buffers: &[PyUntypedBuffer; 3],
    kernel: Kernel<F>,
    round: Round,
) -> PyResult<()> {
    // SAFETY: the buffers are borrowed for the whole of this function.
    let runs = unsafe { Runs::new(buffers) }?;
    let mut done = 0;
    while done < runs.length {
        done = guarded(py, || match runs.length {
            ..=FEW => runs.advance(kernel, round, done),
            _ => py.detach(|| {
                let _inside = Process::current().enter();
                runs.advance(kernel, round, done)
            }),
        })?;
        py.check_signals()?;
    }
    Ok(())
}

/// Sets each `out[i]` to `atan2(ys[i], xs[i])`, in contiguous buffers of one type and length.
#[pyfunction]
pub fn atan2_into(
    out: &Bound<PyAny>,
    ys: &Bound<PyAny>,
    xs: &Bound<PyAny>,
    round: Word<Rounding>,
) -> PyResult<()> {
    let round = match round.0 {
        Rounding::TowardZero => Round::Zero,
        Rounding::AwayFromZero => Round::AwayZero,
        Rounding::Upward => Round::Up,
        Rounding::Downward => Round::Down,
        // No angle is a tie.
        _ => Round::Nearest,
    };
    let get = PyUntypedBuffer::get;
    let buffers = [get(out)?, get(ys)?, get(xs)?];
    match buffers[0].item_size() {
        _ if buffers[0].item_count() == 0 => Ok(()),
        4 => fill(out.py(), &buffers, atan2_f32_slice, round),
        _ => fill(out.py(), &buffers, atan2_f64_slice, round),
    }
}
