//! The parser, with source spans, and the printers.
//!
//! Text becomes tokens, tokens a spanned [`Tree`], and a tree an expression. What a name stands
//! for is left to a [`Scope`], so this folder knows nothing of statements or definitions.

mod dialect;
mod error;
mod export;
pub(crate) mod foreign;
mod layout;
mod lower;
mod name;
mod notation;
mod note;
mod number;
mod parser;
mod print;
mod rule;
pub(crate) mod saved;
mod similar;
mod source;
mod stream;
mod textbook;
mod token;
mod tree;
mod unparse;

pub use error::ParseError;
pub(crate) use error::Problem;
pub(crate) use export::{ExportError, Oracle, Unfit, export};
pub(crate) use lower::{IMAGINARY_UNITS, Scope, absolute, plain_rule};
pub(crate) use name::{callable_names, is_name, is_reserved};
pub use notation::{NoSuchNotation, Notation};
pub use note::Note;
pub(crate) use note::Remark;
pub(crate) use parser::parse_statement;
pub(crate) use print::check_printed_size;
pub(crate) use rule::{Admission, WrittenRule, is_rule};
pub(crate) use similar::closest;
pub use source::{Highlight, highlight, is_complete, statements};
pub(crate) use source::{is_complete_in, statements_in};
pub(crate) use tree::{Call, Name, Operator, Shape, Span, Statement, Tree, Unary};

#[cfg(test)]
mod tests;
