//! A symbolic and arbitrary-precision engine built around `atan2`.

#[allow(unsafe_code)]
mod kernel;

pub use kernel::{Method, Rounding, Undefined, atan2_into};

pub use rug;
