//! Options for running statements.

use std::time::Duration;

use argand::{Notation, Session};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};

const LIMITS: &str = "Limits on each statement";

#[derive(Args, Default, PartialEq)]
pub struct Options {
    /// Print one JSON object for each statement, and carry on after an error
    #[arg(long)]
    pub json: bool,
    /// Evaluate constant results to N significant digits
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub digits: Option<u32>,
    /// Read formulas in another notation
    #[arg(long, value_name = "NOTATION", ignore_case = true, value_parser = notations())]
    from: Option<Notation>,

    /// Bytes of text
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_input_bytes: Option<usize>,
    /// Depth of parentheses, powers and calls
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_nesting: Option<u32>,
    /// Nodes in an expression, a shared part counting once
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_nodes: Option<usize>,
    /// Bytes in a printed result
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_printed_bytes: Option<usize>,
    /// Significant digits in a numeric result
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_digits: Option<u32>,
    /// Bits of working precision beyond those that the digits need
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_precision_bits: Option<u32>,
    /// Bits in the numerator or denominator of an exact number
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_number_bits: Option<u32>,
    /// Elementary steps of rewriting and proving
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_steps: Option<u64>,
    /// Depth of calls to your own functions
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_recursion: Option<u32>,
    /// Time, or 0 for no limit
    #[arg(long, value_name = "SECONDS", help_heading = LIMITS, value_parser = seconds)]
    max_seconds: Option<Duration>,
}

#[derive(Debug, thiserror::Error)]
#[error("expected a number of seconds, such as 30 or 0.5")]
struct NotSeconds;

fn notations() -> impl TypedValueParser<Value = Notation> {
    PossibleValuesParser::new(Notation::ALL.iter().map(|it| it.name()))
        .try_map(|it| it.parse::<Notation>())
}

fn seconds(text: &str) -> Result<Duration, NotSeconds> {
    let seconds = text.parse().map_err(|_| NotSeconds)?;
    Duration::try_from_secs_f64(seconds).map_err(|_| NotSeconds)
}

impl Options {
    /// Changes the settings that were given, and leaves the rest.
    pub fn configure(&self, session: &mut Session) {
        fn set<T>(limit: &mut T, given: Option<T>) {
            if let Some(given) = given {
                *limit = given;
            }
        }
        session.set_digits(self.digits.unwrap_or(session.digits()));
        session.set_notation(self.from.or(session.notation()));
        let limits = session.limits_mut();
        set(&mut limits.input_bytes, self.max_input_bytes);
        set(&mut limits.nesting, self.max_nesting);
        set(&mut limits.nodes, self.max_nodes);
        set(&mut limits.printed_bytes, self.max_printed_bytes);
        set(&mut limits.digits, self.max_digits);
        set(&mut limits.precision_bits, self.max_precision_bits);
        set(&mut limits.number_bits, self.max_number_bits);
        set(&mut limits.steps, self.max_steps);
        set(&mut limits.recursion, self.max_recursion);
        set(
            &mut limits.time,
            self.max_seconds
                .map(|time| (!time.is_zero()).then_some(time)),
        );
    }
}
