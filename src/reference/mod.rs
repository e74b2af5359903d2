//! Reference values of `atan2` for testing other implementations, and audits of those.
//!
//! A [`Reference`] gives one correctly rounded value. [`Vectors`] streams many, for inputs read
//! from a [`Table`] or made by a [`Generator`], and an [`Audit`] holds another function's results
//! against them.
//!
//! ```
//! use argand::reference::{Format, Reference, Target};
//!
//! let reference = Reference::new(Target::Format(Format::Binary16));
//! let answer = reference.evaluate(&"3e-5".parse()?, &"7".parse()?)?;
//! assert_eq!(answer.value.to_string(), "0x1.2p-18");
//! assert!(answer.flags.underflow);
//! # Ok::<(), argand::reference::Error>(())
//! ```

mod audit;
mod emit;
mod encoding;
mod error;
mod evaluate;
mod exact;
mod generate;
mod hardness;
mod pipeline;
mod provenance;
mod rows;
mod settings;
mod vectors;

pub use audit::{Audit, Case, Report, SliceFunction, Subject, Suspect};
pub use emit::{Emit, Extra};
pub use encoding::{TextDecoder, decode_text};
pub use error::{Error, ErrorKind};
pub use evaluate::{Answer, Flags};
pub use generate::{Family, Generator, Shard};
pub use pipeline::Input;
pub use rows::{Columns, DecimalMark, Notice, Table, TableOptions};
pub use settings::{Function, Limits, Mode, Reference, Target};
pub use vectors::{Vectors, Verification};

pub use crate::number::{Decimal, Format, Number};
