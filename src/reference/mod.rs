//! Reference values of `atan2` for testing other implementations, and audits of those.

mod decimal;
mod digits;
mod encoding;
mod tail;

pub use decimal::Decimal;
pub use encoding::decode_text;
