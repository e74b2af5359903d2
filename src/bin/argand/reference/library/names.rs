//! What a symbol's name says about its function and type.

use argand::reference::{AnyFunction, Format, Function, Reference, Storage};

use super::LoadError;
use super::call::long_double;

/// The functions of C and POSIX whose arguments and result are all of one real type.
const REAL: &str = "acos acosh acospi asin asinh asinpi atan atan2 atan2pi atanh atanpi cbrt ceil \
    copysign cos cosh cospi erf erfc exp exp10 exp10m1 exp2 exp2m1 expm1 fabs fdim floor fma fmax \
    fmin fmod hypot j0 j1 lgamma log log10 log10p1 log1p log2 log2p1 logb logp1 nearbyint nextafter \
    nextdown nextup pow powr remainder rint round roundeven rsqrt sin sinh sinpi sqrt tan tanh \
    tanpi tgamma trunc y0 y1";

/// Those with a complex number, an integer, a pointer or two real types in their prototype.
const OTHER: &str = "cabs cacos cacosh carg casin casinh catan catanh ccos ccosh cexp cimag clog \
    clog10 conj cpow cproj creal csin csinh csqrt ctan ctanh compoundn frexp ilogb jn ldexp llogb \
    llrint llround lrint lround modf nan nexttoward pown remquo rootn scalbln scalbn sincos yn \
    fadd fsub fmul fdiv ffma fsqrt dadd dsub dmul ddiv dfma dsqrt";

/// What a name suggests, for the settings that no flag gives.
#[derive(Default)]
pub struct Name {
    symbol: String,
    /// C's name for the function.
    base: Option<&'static str>,
    kind: Kind,
    /// Whether it is just C's name, so that its prototype is certain.
    is_standard: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    #[default]
    Unknown,
    Real(Format),
    /// Fixed point, but a name does not tell the format of the result.
    Fixed,
    Uncallable,
}

/// The type that a suffix of C, of GCC's libquadmath or of DSP libraries stands for.
fn kind_of(suffix: &str) -> Option<Kind> {
    Some(match suffix {
        "f" | "f32" => Kind::Real(Format::Binary32),
        "" | "f64" | "f32x" => Kind::Real(Format::Binary64),
        "l" | "f64x" => long_double().map_or(Kind::Uncallable, Kind::Real),
        "f128" | "q" => Kind::Real(Format::Binary128),
        "f16" | "bf16" | "f128x" | "d32" | "d64" | "d128" => Kind::Uncallable,
        _ if suffix.strip_prefix('q')?.parse::<u8>().is_ok() => Kind::Fixed,
        _ => return None,
    })
}

/// Splits a word such as `atan2f`. The longest name wins, so `erf` is no `er` on floats.
fn split(word: &str) -> Option<(&'static str, Kind)> {
    let real = REAL
        .split_whitespace()
        .filter_map(|base| Some((base, kind_of(word.strip_prefix(base)?)?)));
    let other = OTHER
        .split_whitespace()
        .filter(|base| word.strip_prefix(base).and_then(kind_of).is_some());
    real.chain(other.map(|base| (base, Kind::Uncallable)))
        .max_by_key(|(base, _)| base.len())
}

impl Name {
    /// Reads `atan2f`, and also such names as `cr_atan2f`, `__exp_finite` and `my_sin_f32`.
    pub fn read(symbol: &str) -> Self {
        let mut name = Self {
            symbol: symbol.to_owned(),
            ..Self::default()
        };
        let mut words = symbol
            .rsplit('_')
            .filter(|word| !word.is_empty() && *word != "finite")
            .peekable();
        let marked = words
            .next_if(|word| kind_of(word).is_some())
            .and_then(kind_of);
        let found = words.next().and_then(split);
        name.base = found.map(|(base, _)| base);
        name.is_standard = split(symbol).is_some();
        name.kind = marked.or(found.map(|(_, kind)| kind)).unwrap_or(
            match symbol.ends_with('f') || symbol.ends_with("f32") {
                true => Kind::Real(Format::Binary32),
                false => Kind::Unknown,
            },
        );
        // Vectors, the sign of gamma through a pointer, and CMSIS-DSP's result through one.
        let is_reentrant = symbol.starts_with("lgamma") && symbol.ends_with("_r");
        if is_reentrant
            || ["_ZGV", "arm_atan2_"]
                .iter()
                .any(|start| symbol.starts_with(start))
            || symbol == "abs"
        {
            (name.kind, name.is_standard) = (Kind::Uncallable, true);
        }
        name
    }

    /// The function, unless the name leaves it to the file or the default.
    ///
    /// # Errors
    ///
    /// The name is that of a function that the language lacks.
    pub fn function(&self) -> Result<Option<AnyFunction>, LoadError> {
        match self.base {
            _ if self.symbol.contains("atan2pi") => Ok(Some(AnyFunction::Angle(Function::Atan2Pi))),
            // `my_atan2` may well be in degrees, as its file of vectors says.
            _ if self.symbol.contains("atan2") && !self.is_standard => Ok(None),
            Some(base) if self.kind != Kind::Uncallable => self
                .known()
                .map(Some)
                .ok_or(LoadError::NoSuchFunction(base)),
            _ => Ok(None),
        }
    }

    fn known(&self) -> Option<AnyFunction> {
        AnyFunction::from_name(match self.base? {
            "fmax" => "max",
            "fmin" => "min",
            "logp1" => "log1p",
            base => base,
        })
    }

    /// The format, if the name has one.
    ///
    /// # Errors
    ///
    /// The name shows that a call with floats of one format would be wrong.
    pub fn format(&self) -> Result<Option<Format>, LoadError> {
        match self.kind {
            Kind::Unknown => Ok(None),
            Kind::Real(format) => Ok(Some(format)),
            Kind::Fixed => Err(LoadError::NeedsFormat(self.symbol.clone())),
            Kind::Uncallable => Err(LoadError::Uncallable(self.symbol.clone())),
        }
    }

    /// Refuses settings that contradict a standard prototype, since such a call returns nonsense.
    pub fn check(&self, reference: &Reference) -> Result<(), LoadError> {
        if !self.is_standard || self.kind == Kind::Fixed {
            return Ok(());
        }
        let format = self.format()?.unwrap_or(Format::Binary64);
        if [reference.inputs(), reference.target.storage()] != [Some(Storage::Float(format)); 2] {
            return Err(LoadError::OtherFormat(self.symbol.clone(), format));
        }
        match self.known().map(|function| function.inputs().len()) {
            Some(arity) if arity != reference.function().inputs().len() => {
                Err(LoadError::OtherArity(self.symbol.clone(), arity))
            }
            _ => Ok(()),
        }
    }
}
