//! The limits, under Python's names.

use std::time::Duration;

use argand::{Limit, Limits};
use pyo3::prelude::*;

/// Python's `Limits`, in which `None` stands for the default.
#[derive(FromPyObject)]
pub struct GivenLimits {
    input_bytes: Option<u64>,
    nesting: Option<u64>,
    nodes: Option<u64>,
    printed_bytes: Option<u64>,
    digits: Option<u64>,
    precision_bits: Option<u64>,
    number_bits: Option<u64>,
    steps: Option<u64>,
    recursion: Option<u64>,
    seconds: Option<f64>,
}

impl GivenLimits {
    pub fn over_defaults(self) -> Limits {
        let mut limits = Limits::default();
        macro_rules! take {
            ($($field:ident)*) => {$(
                if let Some(given) = self.$field {
                    limits.$field = given.try_into().unwrap_or(!0);
                }
            )*};
        }
        take!(input_bytes nesting nodes printed_bytes digits precision_bits number_bits recursion);
        limits.steps = self.steps.unwrap_or(limits.steps);
        if let Some(seconds) = self.seconds {
            limits.time = Duration::try_from_secs_f64(seconds).ok();
        }
        limits
    }
}

/// The field of Python's `Limits`.
pub fn limit_name(limit: Limit) -> &'static str {
    match limit {
        Limit::InputBytes => "input_bytes",
        Limit::Nesting => "nesting",
        Limit::Nodes => "nodes",
        Limit::PrintedBytes => "printed_bytes",
        Limit::Digits => "digits",
        Limit::PrecisionBits => "precision_bits",
        Limit::NumberBits => "number_bits",
        Limit::Steps => "steps",
        Limit::Recursion => "recursion",
        Limit::Time => "seconds",
        _ => "other",
    }
}
