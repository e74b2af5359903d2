//! FLINT's Arb, loaded at run time from the library that `ARGAND_LIBFLINT` names.

use std::ffi::{CStr, c_char, c_int, c_long, c_ulong, c_void};

use argand::rug::Float;
use gmp_mpfr_sys::mpfr::mpfr_t;
use libloading::Library;

/// An `arb_t`: a midpoint of four words, then a radius of two. All zeros is the number 0.
type RawBall = [usize; 6];

/// A function of one ball.
#[derive(Clone, Copy)]
pub enum Function {
    Exp,
    Ln,
    Sin,
    Cos,
}

/// The functions of a loaded libflint.
pub struct Arb {
    atan2: unsafe extern "C" fn(*mut RawBall, *const RawBall, *const RawBall, c_long),
    pi: unsafe extern "C" fn(*mut RawBall, c_long),
    divide: unsafe extern "C" fn(*mut RawBall, *const RawBall, c_ulong, c_long),
    /// In the order of [`Function`].
    functions: [unsafe extern "C" fn(*mut RawBall, *const RawBall, c_long); 4],
    set_midpoint: unsafe extern "C" fn(*mut RawBall, *const mpfr_t),
    get_str: unsafe extern "C" fn(*const RawBall, c_long, c_ulong) -> *mut c_char,
    clear: unsafe extern "C" fn(*mut RawBall),
    free: unsafe extern "C" fn(*mut c_void),
    set_num_threads: unsafe extern "C" fn(c_int),
    version: String,
    _library: Library,
}

impl Arb {
    /// Loads libflint, or says on stderr why there will be no figures for Arb.
    pub fn load() -> Option<Self> {
        let Some(path) = std::env::var_os("ARGAND_LIBFLINT") else {
            eprintln!("Arb is left out: run scripts/bench, or set ARGAND_LIBFLINT to libflint.");
            return None;
        };
        Self::open(&path)
            .inspect_err(|error| eprintln!("Arb is left out: {}: {error}", path.display()))
            .ok()
    }

    fn open(path: &std::ffi::OsStr) -> Result<Self, libloading::Error> {
        // SAFETY: the user vouches that this is libflint, whose headers give these signatures.
        // The pointers stay valid because the library is stored with them.
        unsafe {
            let library = Library::new(path)?;
            let version = CStr::from_ptr(*library.get::<*const c_char>(b"flint_version")?);
            Ok(Self {
                atan2: *library.get(b"arb_atan2")?,
                pi: *library.get(b"arb_const_pi")?,
                divide: *library.get(b"arb_div_ui")?,
                functions: [
                    *library.get(b"arb_exp")?,
                    *library.get(b"arb_log")?,
                    *library.get(b"arb_sin")?,
                    *library.get(b"arb_cos")?,
                ],
                set_midpoint: *library.get(b"arf_set_mpfr")?,
                get_str: *library.get(b"arb_get_str")?,
                clear: *library.get(b"arb_clear")?,
                free: *library.get(b"flint_free")?,
                set_num_threads: *library.get(b"flint_set_num_threads")?,
                version: version.to_string_lossy().into_owned(),
                _library: library,
            })
        }
    }

    /// FLINT's version number.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// Lets FLINT use this many threads; it starts with one.
    pub fn set_threads(&self, threads: u8) {
        // SAFETY: no FLINT call is running, and the count is positive.
        unsafe { (self.set_num_threads)(threads.max(1).into()) }
    }

    /// The exact ball 0.
    pub fn zero(&self) -> Ball<'_> {
        Ball {
            raw: [0; 6],
            arb: self,
        }
    }

    /// The exact ball at `value`.
    pub fn ball(&self, value: &Float) -> Ball<'_> {
        let mut ball = self.zero();
        // SAFETY: a ball starts with its midpoint, and the float is only read.
        unsafe { (self.set_midpoint)(&mut ball.raw, value.as_raw()) };
        ball
    }
}

/// A number in Arb: a midpoint with a radius.
pub struct Ball<'a> {
    raw: RawBall,
    arb: &'a Arb,
}

impl Ball<'_> {
    /// Sets this ball to `arb_atan2(y, x)` at `bits` of precision.
    #[inline]
    pub fn assign_atan2(&mut self, y: &Self, x: &Self, bits: u32) {
        // SAFETY: all three are live balls.
        unsafe { (self.arb.atan2)(&mut self.raw, &y.raw, &x.raw, bits as c_long) }
    }

    /// Sets this ball to π.
    pub fn assign_pi(&mut self, bits: u32) {
        // SAFETY: the ball is live.
        unsafe { (self.arb.pi)(&mut self.raw, bits as c_long) }
    }

    /// Sets this ball to `function` of p/q.
    pub fn assign_call(&mut self, function: Function, (p, q): (i32, u32), bits: u32) {
        let mut x = self.arb.ball(&Float::with_val(32, p));
        let (x, bits) = (&raw mut x.raw, bits as c_long);
        // SAFETY: both balls are live, and Arb lets an output be an input.
        unsafe {
            (self.arb.divide)(x, x, q.into(), bits);
            (self.arb.functions[function as usize])(&mut self.raw, x, bits);
        }
    }

    /// Up to `digits` decimal digits, without the radius.
    pub fn to_decimal(&self, digits: u32) -> String {
        const NO_RADIUS: c_ulong = 2;
        // SAFETY: the ball is live. FLINT returns a C string, which is copied and then freed.
        unsafe {
            let raw = (self.arb.get_str)(&self.raw, digits as c_long, NO_RADIUS);
            let text = CStr::from_ptr(raw).to_string_lossy().into_owned();
            (self.arb.free)(raw.cast());
            text
        }
    }
}

impl Drop for Ball<'_> {
    fn drop(&mut self) {
        // SAFETY: the ball is live and is not used again.
        unsafe { (self.arb.clear)(&mut self.raw) }
    }
}
