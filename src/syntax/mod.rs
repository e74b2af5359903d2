//! The parser, with source spans, and the printers.
//!
//! Text becomes tokens, tokens a spanned [`Tree`], and a tree an expression. What a name stands
//! for is left to a [`Scope`], so this folder knows nothing of statements or definitions.

mod builtin;
mod error;
mod export;
mod layout;
mod lower;
mod name;
mod number;
mod parser;
mod print;
mod source;
mod stream;
mod token;
mod tree;

pub(crate) use builtin::Builtin;
pub use error::ParseError;
pub(crate) use error::{Problem, closest};
pub(crate) use export::{ExportError, Oracle, Target, Unfit, export};
pub(crate) use lower::Scope;
pub(crate) use name::{is_name, is_reserved};
pub(crate) use parser::parse_statement;
pub(crate) use print::check_printed_size;
pub use source::{Highlight, highlight, is_complete, statements};
pub(crate) use tree::{Call, Name, Shape, Span, Statement, Tree};

#[cfg(test)]
mod tests;
