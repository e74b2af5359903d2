//! The flags that say what to compute.

use std::num::{IntErrorKind, ParseIntError};

use argand::reference::{Format, Function, Limits, Mode, Reference, Target};
use argand::{Method, Rounding};
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// Parses one of `all` by its name.
pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    let values = all
        .iter()
        .map(move |&value| PossibleValue::new(name(value)));
    PossibleValuesParser::new(values).map(move |text| {
        let found = all.iter().find(|&&value| name(value) == text);
        *found.expect("clap admits only these names")
    })
}

/// A count too large to hold is still a count, and is refused as past the limit.
fn precision(text: &str) -> Result<u32, ParseIntError> {
    text.parse()
        .or_else(|error: ParseIntError| match error.kind() {
            IntErrorKind::PosOverflow => Ok(u32::MAX),
            _ => Err(error),
        })
}

#[derive(Args, Debug)]
#[command(next_help_heading = "What to compute")]
pub struct Settings {
    /// Round to N significant digits, taking the inputs exactly
    #[arg(long, value_name = "N", group = "target", value_parser = precision)]
    digits: Option<u32>,
    /// Round to N significant bits, taking the inputs exactly
    #[arg(long, value_name = "N", group = "target", value_parser = precision)]
    bits: Option<u32>,
    /// Round the inputs to nearest in this format, and the result once; implies --ieee
    #[arg(long, group = "target", value_parser = one_of(Format::ALL, Format::name))]
    format: Option<Format>,
    /// Admit signed zeros, infinities and NaN, as in Annex F of the C standard
    #[arg(long)]
    ieee: bool,
    /// The function [default: atan2]
    #[arg(long, value_parser = one_of(Function::ALL, Function::name))]
    function: Option<Function>,
    /// The rounding mode [default: nearest-even]
    #[arg(long, value_name = "MODE", value_parser = one_of(Rounding::ALL, Rounding::name))]
    round: Option<Rounding>,
    /// The algorithm; all give the same bits
    #[arg(long, default_value_t, value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
}

impl Settings {
    /// `fallback`, changed as the flags say.
    pub fn reference(&self, fallback: Reference, limits: Limits) -> Reference {
        let mut reference = fallback;
        reference.target = (self.digits.map(Target::Digits))
            .or(self.bits.map(Target::Bits))
            .or(self.format.map(Target::Format))
            .unwrap_or(fallback.target);
        reference.function = self.function.unwrap_or(fallback.function);
        reference.rounding = self.round.unwrap_or(fallback.rounding);
        reference.mode = if self.ieee { Mode::Ieee } else { fallback.mode };
        reference.method = self.method;
        reference.limits = limits;
        reference
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Limits")]
pub struct Resources {
    /// Work on N threads, with the same output [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<std::num::NonZeroUsize>,
    /// The most digits of a result
    #[arg(long, value_name = "N", default_value_t = Limits::default().digits)]
    max_digits: u32,
    /// The most bits of a result, and of the working precision
    #[arg(long, value_name = "N", default_value_t = Limits::default().bits)]
    max_bits: u32,
    /// The same for CORDIC
    #[arg(long, value_name = "N", default_value_t = Limits::default().cordic_bits)]
    max_cordic_bits: u32,
    /// The longest line of input
    #[arg(long, value_name = "N", default_value_t = Limits::default().line_bytes)]
    max_line_bytes: usize,
}

impl Resources {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.digits = self.max_digits;
        limits.bits = self.max_bits;
        limits.cordic_bits = self.max_cordic_bits;
        limits.line_bytes = self.max_line_bytes;
        limits
    }
}
