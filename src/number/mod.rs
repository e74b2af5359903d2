//! Formats, rounding, and the reading and printing of numbers.

#[allow(unsafe_code)]
mod caches;
mod decimal;
mod digits;
mod fixed;
mod format;
mod fraction;
mod hex;
#[allow(unsafe_code)]
mod limbs;
mod literal;
mod misread;
mod named;
pub(crate) mod parallel;
mod quick;
#[allow(unsafe_code)]
mod range;
mod ratio;
mod remainder_tree;
mod rounding;
mod stack;
mod storage;
mod tail;
mod value;

pub(crate) use caches::{Sharing, free_caches_at_thread_exit};
pub use decimal::Decimal;
pub(crate) use decimal::{LeadingDigits, scale_for};
pub(crate) use fixed::{Fitted, Word};
pub use fixed::{Overflow, QFormat};
pub use format::Format;
pub(crate) use format::{Encoded, Unrounded};
pub(crate) use fraction::simplest_between;
pub(crate) use hex::long_hex;
pub(crate) use limbs::{assign_dyadic, word_of};
pub(crate) use literal::Literal;
pub(crate) use misread::{Excerpt, Misread};
pub(crate) use named::named_enum;
pub(crate) use quick::read_quickly;
pub(crate) use range::{WideRange, exponent, fit_to_range, scale};
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
pub(crate) use range::{raise_inexact, range_includes};
pub(crate) use ratio::{Bounds, Magnitude, Natural, Ratio, Truncation, exact_float, integer_parts};
pub use rounding::Rounding;
pub(crate) use stack::deep;
pub use storage::{Notation, Storage, UnknownFormat};
pub(crate) use tail::Tail;
pub(crate) use value::Class;
pub use value::Number;
