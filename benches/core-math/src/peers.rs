//! Vector `atan2` from other libraries, loaded at run time. None of them rounds correctly.

use libloading::Library;

use crate::format::Format;

/// A library's function for one format, at the widest vectors that this processor has.
pub struct Peer<F> {
    function: *const (),
    apply: Apply<F>,
    _library: Library,
}

/// Calls a function of two vectors along slices of one length, a multiple of the vectors'.
type Apply<F> = unsafe fn(*const (), &mut [F], &[F], &[F]);

#[derive(Clone, Copy, Debug)]
pub enum Source {
    SleefOneUlp,
    SleefFast,
    Libmvec,
}

impl Source {
    pub const ALL: [Self; 3] = [Self::SleefOneUlp, Self::SleefFast, Self::Libmvec];

    pub fn title(self) -> &'static str {
        match self {
            Self::SleefOneUlp => "SLEEF, 1 ulp",
            Self::SleefFast => "SLEEF, 3.5 ulp",
            Self::Libmvec => "libmvec",
        }
    }

    /// The library and the symbol for vectors of `bytes` bytes.
    fn names<F>(self, bytes: usize) -> (&'static str, String) {
        let lanes = bytes / size_of::<F>();
        let (letter, suffix) = match size_of::<F>() {
            4 => ('f', "f"),
            _ => ('d', ""),
        };
        let (extension, class) = match bytes {
            64 => ("avx512f", 'e'),
            _ => ("avx2", 'd'),
        };
        let sleef = |ulps| format!("Sleef_atan2{letter}{lanes}_u{ulps}{extension}");
        match self {
            Self::SleefOneUlp => ("libsleef.so.3", sleef(10)),
            Self::SleefFast => ("libsleef.so.3", sleef(35)),
            Self::Libmvec => (
                "libmvec.so.1",
                format!("_ZGV{class}N{lanes}vv_atan2{suffix}"),
            ),
        }
    }
}

impl<F: Format> Peer<F> {
    /// Loads the function, or says on stderr why there will be no figures for it.
    pub fn load(source: Source) -> Option<Self> {
        let left_out = |reason: &dyn std::fmt::Display| {
            eprintln!("{} is left out for {}: {reason}", source.title(), F::NAME);
        };
        let Some((bytes, apply)) = widest::<F>() else {
            left_out(&"it is timed only with AVX2 or AVX-512");
            return None;
        };
        let (file, symbol) = source.names::<F>(bytes);
        // SAFETY: these are system libraries. The pointer stays valid because the library is
        // stored with it.
        let loaded = unsafe {
            Library::new(file).and_then(|library| {
                Ok(Self {
                    function: *library.get(symbol.as_bytes())?,
                    apply,
                    _library: library,
                })
            })
        };
        loaded.inspect_err(|error| left_out(error)).ok()
    }

    /// Leaves out the last points if they do not fill a vector.
    pub fn fill(&self, out: &mut [F], ys: &[F], xs: &[F]) {
        // SAFETY: `apply` was chosen for this processor, and the symbol for its vectors.
        unsafe { (self.apply)(self.function, out, ys, xs) }
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn widest<F>() -> Option<(usize, Apply<F>)> {
    None
}

/// The size of the widest vectors in bytes, and the loop for them.
#[cfg(target_arch = "x86_64")]
fn widest<F>() -> Option<(usize, Apply<F>)> {
    use std::arch::x86_64::{__m256, __m512};

    // Vectors of floats and of doubles are passed in the same registers.
    macro_rules! apply_with {
        ($feature:tt, $vector:ty) => {{
            #[target_feature(enable = $feature)]
            #[allow(improper_ctypes_definitions)]
            unsafe fn apply<F>(function: *const (), out: &mut [F], ys: &[F], xs: &[F]) {
                let lanes = size_of::<$vector>() / size_of::<F>();
                let inputs = ys.chunks_exact(lanes).zip(xs.chunks_exact(lanes));
                // SAFETY: the caller vouches for the signature, and each chunk is one vector.
                unsafe {
                    let atan2: extern "C" fn($vector, $vector) -> $vector =
                        std::mem::transmute(function);
                    for (out, (ys, xs)) in out.chunks_exact_mut(lanes).zip(inputs) {
                        let y = ys.as_ptr().cast::<$vector>().read_unaligned();
                        let x = xs.as_ptr().cast::<$vector>().read_unaligned();
                        out.as_mut_ptr()
                            .cast::<$vector>()
                            .write_unaligned(atan2(y, x));
                    }
                }
            }
            is_x86_feature_detected!($feature).then_some((size_of::<$vector>(), apply as Apply<F>))
        }};
    }
    apply_with!("avx512f", __m512).or(apply_with!("avx2", __m256))
}
