//! C's types and floating-point environment, through `call.c`.

use std::ffi::{c_int, c_void};
use std::fmt;
use std::ptr::NonNull;

use argand::reference::{Format, Storage};

/// As the first enum in `call.c`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub enum Type {
    Binary32,
    Binary64,
    Binary80,
    Binary128,
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
}

/// As the second.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum Mode {
    Nearest,
    Downward,
    Upward,
    TowardZero,
}

#[repr(C)]
struct Job {
    function: Address,
    input: Type,
    result: Type,
    arity: c_int,
    rows: usize,
    inputs: *const u8,
    results: *mut u8,
}

/// A function of a type that is known only at run time.
pub type Address = unsafe extern "C" fn();

unsafe extern "C" {
    safe fn argand_long_double_precision() -> c_int;
    safe fn argand_size_of(kind: Type) -> usize;
    fn argand_environment_after(
        load: unsafe extern "C" fn(*mut c_void),
        context: *mut c_void,
        mode: Mode,
    ) -> *mut c_void;
    fn argand_call(job: &Job, environment: *const c_void);
}

/// The format of `long double`, if argand has it.
pub fn long_double() -> Option<Format> {
    let precision = argand_long_double_precision();
    (Format::ALL.iter().copied()).find(|format| format.precision() as c_int == precision)
}

impl Type {
    /// The type that holds a format on this platform: for fixed point, the narrowest integer.
    pub fn holding(storage: Storage) -> Option<Self> {
        use Type::*;
        let kind = match storage {
            Storage::Float(Format::Binary32) => Binary32,
            Storage::Float(Format::Binary64) => Binary64,
            Storage::Float(Format::Binary80) => Binary80,
            Storage::Float(Format::Binary128) => Binary128,
            Storage::Fixed(format) => {
                let widths = if format.is_signed() {
                    [I8, I16, I32, I64]
                } else {
                    [U8, U16, U32, U64]
                };
                widths
                    .into_iter()
                    .find(|kind| 8 * kind.size() >= format.width() as usize)?
            }
            _ => return None,
        };
        (kind.size() > 0).then_some(kind)
    }

    fn size(self) -> usize {
        argand_size_of(self)
    }

    /// Where in a `u128` the bytes of a value of this type start.
    fn offset(self) -> usize {
        if cfg!(target_endian = "big") {
            16 - self.size()
        } else {
            0
        }
    }

    fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32 | Self::I64)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Binary32 => f.write_str("float"),
            Self::Binary64 => f.write_str("double"),
            Self::Binary80 => f.write_str("long double"),
            Self::Binary128 => f.write_str("_Float128"),
            _ => write!(
                f,
                "{}int{}_t",
                if self.is_signed() { "" } else { "u" },
                8 * self.size()
            ),
        }
    }
}

/// The type of a function of one to three inputs.
#[derive(Clone, Copy)]
pub struct Signature {
    input: Type,
    result: Type,
    arity: usize,
}

impl Signature {
    pub fn new(input: Type, result: Type, arity: usize) -> Option<Self> {
        (1..=3).contains(&arity).then_some(Self {
            input,
            result,
            arity,
        })
    }

    /// The prototype of a function with this name.
    pub fn declaring(self, name: &str) -> String {
        let inputs = vec![self.input.to_string(); self.arity];
        format!("{} {name}({})", self.result, inputs.join(", "))
    }
}

/// A floating-point environment that C code is run in. It is never freed or changed.
pub struct Environment(NonNull<c_void>);

// SAFETY: it is only read, and holds no pointer to anything of its thread.
unsafe impl Send for Environment {}

impl Environment {
    /// Runs `load`, and keeps the environment that it leaves, set to `mode` if the platform has that.
    ///
    /// # Safety
    ///
    /// Rust assumes the default environment, so `load` must not compute with floats once it has
    /// changed it.
    pub unsafe fn after(mut load: &mut dyn FnMut(), mode: Mode) -> Option<Self> {
        unsafe extern "C" fn run(load: *mut c_void) {
            // SAFETY: the pointer is to the `load` below, which outlives this call.
            unsafe { (*load.cast::<&mut dyn FnMut()>())() }
        }
        // SAFETY: C calls `run` once with the context, before it returns.
        NonNull::new(unsafe { argand_environment_after(run, (&raw mut load).cast(), mode) })
            .map(Self)
    }

    /// Calls `function` on each row, with words as a [`WordFunction`](argand::reference::WordFunction).
    ///
    /// # Safety
    ///
    /// The function has that signature, and may be called with any values.
    pub unsafe fn call(
        &self,
        function: Address,
        signature: Signature,
        out: &mut [u128],
        words: &[u128],
    ) {
        let Signature {
            input,
            result,
            arity,
        } = signature;
        let job = Job {
            function,
            input,
            result,
            arity: arity as c_int,
            rows: out.len().min(words.len() / arity),
            inputs: words.as_ptr().cast::<u8>().wrapping_add(input.offset()),
            results: out.as_mut_ptr().cast::<u8>().wrapping_add(result.offset()),
        };
        // SAFETY: both slices have a slot for each value of `rows` rows, in which it fits from its
        // offset on, and the caller vouches for the rest.
        unsafe { argand_call(&job, self.0.as_ptr()) };
        // Only the result's own bytes were written. No integer has more than 64 bits.
        let (size, is_signed) = (8 * result.size(), result.is_signed());
        for word in out {
            *word = match is_signed {
                true => ((*word as i64) << (64 - size) >> (64 - size)) as u128,
                false => *word & u128::MAX >> (128 - size),
            };
        }
    }
}
