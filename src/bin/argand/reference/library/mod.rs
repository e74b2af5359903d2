//! Calls a function in a shared library, in the rounding mode under audit.

#[allow(unsafe_code)]
mod call;
#[allow(unsafe_code)]
mod loader;
mod names;

use std::error::Error;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use argand::Rounding;
use argand::reference::{Format, Reference, Storage, Target};
use call::{Environment, Mode, Signature, Type};
use loader::Found;
pub use names::Name;

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("cannot load the function: {}", .0.source().unwrap_or(.0))]
    Load(#[from] libloading::Error),
    #[error("{} does not define {symbol}; its dependency {} does, so name that to audit it", library.display(), owner.display())]
    Borrowed {
        symbol: String,
        library: PathBuf,
        owner: PathBuf,
    },
    #[error("{0} is not a function")]
    NotAFunction(String),
    #[error(
        "a C function takes one to three of float, double, long double, _Float128 or an integer of \
         up to 64 bits, where the platform has them; --format and --result-format must fit"
    )]
    Type,
    #[error("C has no rounding mode {0} on this platform")]
    Rounding(Rounding),
    #[error(
        "{0} has a type that cannot be called yet; audit a wrapper that takes and returns real numbers"
    )]
    Uncallable(String),
    #[error("{0} looks like fixed point; give its --format and --result-format")]
    NeedsFormat(String),
    #[error("the language has no function {0}; say what it computes with --expr or --function")]
    NoSuchFunction(&'static str),
    #[error("{0} is C's function on {1} numbers, so that must be the format")]
    OtherFormat(String, Format),
    #[error("{0} is C's function of {1} argument{s}, so the function must have as many inputs", s = if *.1 == 1 { "" } else { "s" })]
    OtherArity(String, usize),
}

impl LoadError {
    pub fn is_usage(&self) -> bool {
        !matches!(
            self,
            Self::Load(_) | Self::Borrowed { .. } | Self::NotAFunction(_)
        )
    }
}

fn c_mode(reference: &Reference) -> Option<Mode> {
    match reference.rounding {
        // The mode then says how the routine should round, which is up to its own code.
        _ if matches!(reference.target, Target::Fixed(_)) => Some(Mode::Nearest),
        Rounding::NearestEven => Some(Mode::Nearest),
        // No angle is a tie, so the two agree.
        Rounding::NearestAway if reference.fits_version_1() => Some(Mode::Nearest),
        Rounding::Downward => Some(Mode::Downward),
        Rounding::Upward => Some(Mode::Upward),
        Rounding::TowardZero => Some(Mode::TowardZero),
        _ => None,
    }
}

/// A C function. It displays as its prototype and its file.
pub struct CFunction {
    symbol: String,
    found: Found,
    signature: Signature,
    /// Locked during calls, since the function may not be thread-safe.
    environment: Mutex<Environment>,
}

#[allow(unsafe_code)]
impl CFunction {
    /// Loads the function that `reference` gives the type and rounding mode of.
    pub fn load(path: &Path, symbol: &str, reference: &Reference) -> Result<Self, LoadError> {
        let c_type =
            |storage: Option<Storage>| storage.and_then(Type::holding).ok_or(LoadError::Type);
        let (input, result) = (
            c_type(reference.inputs())?,
            c_type(reference.target.storage())?,
        );
        let signature = Signature::new(input, result, reference.function().inputs().len());
        let signature = signature.ok_or(LoadError::Type)?;
        let no_mode = || LoadError::Rounding(reference.rounding);
        let mode = c_mode(reference).ok_or_else(no_mode)?;

        // Loading a library built with -ffast-math may switch on flush-to-zero. That belongs to
        // the function under audit, and must not reach the reference.
        let mut found = None;
        // SAFETY: the user vouches for the library by naming it, and finding computes no float.
        let environment =
            unsafe { Environment::after(&mut || found = Some(loader::find(path, symbol)), mode) };
        Ok(Self {
            symbol: symbol.to_owned(),
            found: found.expect("the library is loaded whatever the mode")?,
            signature,
            environment: Mutex::new(environment.ok_or_else(no_mode)?),
        })
    }

    pub fn call(&self, out: &mut [u128], inputs: &[u128]) {
        let environment = self
            .environment
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the user vouches for the function's type, and its library is never unloaded.
        unsafe { environment.call(self.found.address, self.signature, out, inputs) }
    }
}

impl fmt::Display for CFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} from {}",
            self.signature.declaring(&self.symbol),
            self.found.file.display()
        )
    }
}
