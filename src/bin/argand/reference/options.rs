//! The flags that say what to compute.

use std::ffi::OsStr;
use std::num::{IntErrorKind, ParseIntError};

use argand::reference::{
    AnyFunction, Format, Function, Limits, Mode, Notation, Overflow, QFormat, Reference, Storage,
    TableOptions, Target,
};
use argand::{Method, Rounding};
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::Failure;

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

/// A parser that takes more than the names which it offers for completion.
#[derive(Clone)]
struct Offering<P>(P, Vec<&'static str>);

impl<P: TypedValueParser> TypedValueParser for Offering<P> {
    type Value = P::Value;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        text: &OsStr,
    ) -> Result<P::Value, clap::Error> {
        self.0.parse_ref(command, flag, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.1.iter().map(PossibleValue::new)))
    }
}

fn format() -> impl TypedValueParser<Value = Storage> {
    let floats = Format::ALL.iter().map(|format| format.name());
    Offering(
        |name: &str| name.parse::<Storage>(),
        floats.chain(["q15", "q31"]).collect(),
    )
}

fn function() -> impl TypedValueParser<Value = String> {
    Offering(
        clap::builder::StringValueParser::new(),
        AnyFunction::names().collect(),
    )
}

#[derive(Debug, thiserror::Error)]
#[error("expected a power of two from 8 to 2^127, such as 65536")]
struct NotATurn;

/// The bits of a binary angle with so many steps to the turn.
fn turn(text: &str) -> Result<u32, NotATurn> {
    let steps = text.parse::<u128>().ok();
    steps
        .filter(|steps| steps.is_power_of_two() && *steps >= 8)
        .map(u128::ilog2)
        .ok_or(NotATurn)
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
    /// Round the inputs to nearest in this format, and the result once: binary16, bfloat16,
    /// binary32, binary64, binary80 or binary128, which imply --ieee, or fixed point as qM.N (the
    /// sign is among the M), uqM.N, q15 or q31
    #[arg(long, group = "target", value_parser = format(), hide_possible_values = true)]
    format: Option<Storage>,
    /// Give the result a format of its own
    #[arg(long, value_name = "FORMAT", value_parser = format(), hide_possible_values = true)]
    #[arg(conflicts_with_all = ["digits", "bits"])]
    result_format: Option<Storage>,
    /// What becomes of a fixed-point result that is out of range [default: saturate]
    #[arg(long, value_parser = one_of(Overflow::ALL, Overflow::name))]
    overflow: Option<Overflow>,
    /// Give a binary angle of N steps to the turn, such as 65536: signed, or unsigned with
    /// --function atan2_positive
    #[arg(long, value_name = "N", value_parser = turn)]
    #[arg(conflicts_with_all = ["digits", "bits", "result_format", "overflow", "expr"])]
    turn: Option<u32>,
    /// Read and write stored words: integers for fixed point and bit patterns for floats, or with
    /// =hex bare hex digits for both
    #[arg(long, value_name = "FORM", num_args = 0..=1, require_equals = true, default_missing_value = "words")]
    #[arg(value_parser = one_of(&[Notation::Words, Notation::Hex], Notation::name))]
    raw: Option<Notation>,
    /// Admit signed zeros, infinities and NaN, as in Annex F of the C standard
    #[arg(long)]
    ieee: bool,
    /// Any function of the language, with a column for each argument [default: atan2]
    #[arg(long, value_name = "NAME", group = "computed", value_parser = function(), hide_possible_values = true)]
    function: Option<String>,
    /// A formula to compute instead, rounded once
    #[arg(
        long,
        value_name = "FORMULA",
        group = "computed",
        allow_hyphen_values = true
    )]
    expr: Option<String>,
    /// The names of the inputs, in the order of their columns
    #[arg(
        long,
        value_name = "NAMES",
        value_delimiter = ',',
        requires = "computed"
    )]
    inputs: Vec<String>,
    /// The rounding mode [default: nearest-even]
    #[arg(long, value_name = "MODE", value_parser = one_of(Rounding::ALL, Rounding::name))]
    round: Option<Rounding>,
    /// The algorithm for atan2; all give the same bits
    #[arg(long, default_value_t, value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
}

impl Settings {
    /// The function, if a flag names one.
    pub fn function(&self) -> Result<Option<AnyFunction>, Failure> {
        let inputs: Vec<_> = self.inputs.iter().map(|name| name.trim()).collect();
        let named = self
            .function
            .as_ref()
            .map(|name| AnyFunction::named(name, &inputs));
        let formula = self
            .expr
            .as_ref()
            .map(|text| AnyFunction::formula(text, &inputs));
        Ok(named.or(formula).transpose()?)
    }

    /// What the rows hold, as far as the flags say.
    pub fn table_options(&self, limits: Limits) -> Result<TableOptions, Failure> {
        let mut options = TableOptions::default();
        (options.function, options.notation, options.limits) = (self.function()?, self.raw, limits);
        (options.only.rounding, options.only.format) = (self.round, self.format);
        Ok(options)
    }

    pub fn has_target(&self) -> bool {
        self.digits.is_some() || self.bits.is_some() || self.format.is_some()
    }

    /// `fallback`, changed as the flags say.
    pub fn reference(&self, fallback: Reference, limits: Limits) -> Result<Reference, Failure> {
        let mut reference = fallback;
        reference.set_function(self.function()?.unwrap_or(fallback.function()));
        reference.rounding = self.round.unwrap_or(fallback.rounding);
        reference.notation = self.raw.unwrap_or(fallback.notation);
        reference.mode = if self.ieee { Mode::Ieee } else { fallback.mode };
        reference.method = self.method;
        reference.limits = limits;
        if let Some(target) = self
            .digits
            .map(Target::Digits)
            .or(self.bits.map(Target::Bits))
        {
            // A file's stored words mean nothing without their format.
            let has_words = fallback.notation != Notation::Values;
            (reference.target, reference.input_format) =
                (target, fallback.inputs().filter(|_| has_words));
        } else if let Some(format) = self
            .format
            .filter(|&format| Some(format) != fallback.inputs())
        {
            (reference.target, reference.input_format) = (format.into(), None);
        }
        if reference.target != fallback.target {
            reference.overflow = Overflow::default();
        }
        if let Some(format) = self.result_format {
            set_result_format(&mut reference, format)?;
        }
        reference.overflow = self.overflow.unwrap_or(reference.overflow);
        if let Some(bits) = self.turn {
            set_binary_angle(&mut reference, bits)?;
        }
        Ok(reference)
    }
}

fn set_result_format(reference: &mut Reference, format: Storage) -> Result<(), Failure> {
    let inputs = reference.inputs().ok_or(Failure::NoInputFormat)?;
    if reference.target != format.into() {
        reference.overflow = Overflow::default();
    }
    reference.input_format = Some(inputs).filter(|&inputs| inputs != format);
    reference.target = format.into();
    Ok(())
}

/// A binary angle is the angle in half turns, wrapped into one whole bit.
fn set_binary_angle(reference: &mut Reference, bits: u32) -> Result<(), Failure> {
    let format = match reference.function() {
        AnyFunction::Angle(Function::Atan2 | Function::Atan2Pi) => QFormat::signed(1, bits - 1),
        AnyFunction::Angle(Function::Atan2Positive) => {
            // A negative angle is rounded before it wraps, but stands for a positive one.
            reference.rounding = match reference.rounding {
                Rounding::TowardZero => Rounding::Downward,
                Rounding::AwayFromZero => Rounding::Upward,
                other => other,
            };
            QFormat::unsigned(1, bits - 1)
        }
        _ => None,
    };
    set_result_format(
        reference,
        Storage::Fixed(format.ok_or(Failure::TurnNeedsAngle)?),
    )?;
    reference.set_function(Function::Atan2Pi);
    reference.overflow = Overflow::Wrap;
    Ok(())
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
