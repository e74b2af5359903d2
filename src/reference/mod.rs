//! Reference values of any function, for testing other implementations, and audits of those.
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

mod answer;
mod audit;
mod bulk;
mod emit;
mod encoding;
mod error;
mod evaluate;
mod exact;
mod function;
mod generate;
mod hardness;
mod pipeline;
mod provenance;
mod rows;
mod settings;
mod vectors;

pub use answer::{Answer, Flags};
pub use audit::{
    Audit, Case, Merge, Report, Search, SliceFunction, Subject, Suspect, WordFunction,
};
pub use emit::{Emit, Extra};
pub use encoding::{TextDecoder, decode_text};
pub use error::{Error, ErrorKind};
pub use function::{AnyFunction, Definition, Function};
pub use generate::{Family, Generator, Shard};
pub use pipeline::Input;
pub use rows::{Columns, DecimalMark, Logbook, Notice, Selection, Table, TableOptions};
pub use settings::{Limits, Mode, Reference, Target};
pub use vectors::{Vectors, Verification, Written};

pub use crate::number::{
    Decimal, Format, Notation, Number, Overflow, QFormat, Storage, UnknownFormat,
};
