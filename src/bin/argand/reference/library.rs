//! Calls a function in a shared library, in the rounding mode under audit.

use std::error::Error;
use std::ffi::c_int;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use argand::Rounding;

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("cannot load the function: {}", .0.source().unwrap_or(.0))]
    Load(#[from] libloading::Error),
    #[error("a C function takes float or double, so --format must be binary32 or binary64")]
    Type,
    #[error("C has no rounding mode {0} on this processor")]
    Rounding(Rounding),
}

impl LoadError {
    pub fn is_usage(&self) -> bool {
        !matches!(self, Self::Load(_))
    }
}

/// Room for C's `fenv_t`, which has at most 32 bytes on any platform that Rust supports.
#[repr(C, align(16))]
struct Environment([u8; 128]);

unsafe extern "C" {
    fn fegetenv(environment: *mut Environment) -> c_int;
    fn fesetenv(environment: *const Environment) -> c_int;
    fn fesetround(mode: c_int) -> c_int;
}

impl Environment {
    fn current() -> Self {
        let mut environment = Self([0; 128]);
        // SAFETY: the buffer is larger and more aligned than a `fenv_t`.
        unsafe { fegetenv(&mut environment) };
        environment
    }

    /// # Safety
    ///
    /// Rust assumes the default environment, so no Rust code may compute with floats in another.
    unsafe fn install(&self) {
        // SAFETY: `fegetenv` filled the buffer.
        unsafe { fesetenv(self) };
    }
}

/// The value of C's macro for a rounding mode.
fn c_mode(rounding: Rounding) -> Option<c_int> {
    let [downward, upward, toward_zero] = match rounding {
        // No angle is a tie, so the two agree.
        Rounding::NearestEven | Rounding::NearestAway => return Some(0),
        _ if cfg!(windows) => return None,
        _ if cfg!(any(target_arch = "x86", target_arch = "x86_64")) => [0x400, 0x800, 0xc00],
        _ if cfg!(any(target_arch = "arm", target_arch = "aarch64")) => [2 << 22, 1 << 22, 3 << 22],
        _ if cfg!(target_arch = "riscv64") => [2, 3, 1],
        _ if cfg!(target_arch = "powerpc64") => [3, 2, 1],
        _ => return None,
    };
    match rounding {
        Rounding::Downward => Some(downward),
        Rounding::Upward => Some(upward),
        Rounding::TowardZero => Some(toward_zero),
        _ => None,
    }
}

/// A C function `F f(F y, F x)`.
pub struct CFunction<F> {
    /// Locked during calls, since the function may not be thread-safe.
    function: Mutex<unsafe extern "C" fn(F, F) -> F>,
    environment: Environment,
}

impl<F: Copy> CFunction<F> {
    pub fn load(path: &Path, symbol: &str, rounding: Rounding) -> Result<Self, LoadError> {
        let mode = c_mode(rounding).ok_or(LoadError::Rounding(rounding))?;
        // The loader would look for a bare name only on the system's search path.
        let local = Path::new(".").join(path);
        let path = if local.is_file() { &local } else { path };

        // Loading a library built with -ffast-math may switch on flush-to-zero. That belongs to
        // the function under audit, and must not reach the reference.
        let own = Environment::current();
        // SAFETY: the user vouches for the library by naming it. No float is computed here before
        // the environment is restored.
        let (library, refused, environment) = unsafe {
            let library = libloading::Library::new(path);
            let refused = fesetround(mode) != 0;
            let environment = Environment::current();
            own.install();
            (library, refused, environment)
        };
        // It stays loaded, since its threads or destructors may outlive the audit.
        let library = Box::leak(Box::new(library?));
        if refused {
            return Err(LoadError::Rounding(rounding));
        }
        // SAFETY: the user vouches for the symbol's type, and the library is never unloaded.
        let function = Mutex::new(*unsafe { library.get(symbol) }?);
        Ok(Self {
            function,
            environment,
        })
    }

    pub fn call(&self, out: &mut [F], ys: &[F], xs: &[F]) {
        let function = self.function.lock().unwrap_or_else(PoisonError::into_inner);
        let own = Environment::current();
        // SAFETY: the function has this type, as the user vouched. The loop only copies floats.
        unsafe {
            self.environment.install();
            for ((out, &y), &x) in out.iter_mut().zip(ys).zip(xs) {
                *out = function(y, x);
            }
            own.install();
        }
    }
}
