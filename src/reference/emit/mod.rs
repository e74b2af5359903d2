//! The forms in which vectors are written. All their text is made here: a number that the user
//! wrote has passed the scanner, and a name is a variable's, so neither needs quoting.

mod c;
mod rust;

use std::cmp::Ordering;

use super::provenance::{Settings, VERSION_KEY};
use super::{Answer, Format, Notation, Number, Reference};
use crate::number::named_enum;

named_enum! {
    /// A form of output. All but the first start by saying how they were made.
    Emit {
        /// Bare rows of the inputs and the result.
        Rows = "rows",
        /// The same rows below two lines of comments.
        Text = "text",
        /// Comma-separated values.
        Csv = "csv",
        /// JSON Lines, with the numbers as strings.
        Jsonl = "jsonl",
        /// A C array of structs.
        C = "c",
        /// A Rust slice of structs.
        Rust = "rust",
    }
    besides {
        /// Stored words in hex, for Verilog's `$readmemh`. It needs a format.
        Memh = "memh",
    }
}

named_enum! {
    /// An optional column.
    Extra {
        /// Whether the result was rounded `up` or `down`, or is `exact`.
        Direction = "direction",
        /// The IEEE 754 exceptions.
        Flags = "flags",
        /// How many identical bits follow the round bit.
        Hardness = "hardness",
    }
}

pub(super) struct Vector<'a> {
    pub(super) inputs: &'a [Number],
    pub(super) answer: &'a Answer,
    pub(super) hardness: Option<u64>,
}

impl Vector<'_> {
    /// The inputs, and then the result.
    fn numbers(&self) -> impl Iterator<Item = &Number> {
        self.inputs.iter().chain([&self.answer.value])
    }
}

/// Whether a row has a result, for the forms whose types have no word for the lack of one.
#[derive(Clone, Copy)]
enum Status {
    Value = 0,
    Undefined = 1,
    Undecided = 2,
}

pub(super) struct Emitter<'a> {
    emit: Emit,
    reference: &'a Reference,
    extras: Vec<Extra>,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(emit: Emit, reference: &'a Reference, wanted: &[Extra]) -> Self {
        let mut extras = Vec::new();
        for extra in wanted {
            if !extras.contains(extra) {
                extras.push(*extra);
            }
        }
        Self {
            emit,
            reference,
            extras,
        }
    }

    pub(super) fn opening(&self, settings: &Settings) -> String {
        let list = |pair: fn(&str, &str) -> String, separator| {
            let pairs: Vec<_> = settings
                .iter()
                .map(|(key, value)| pair(key, value))
                .collect();
            pairs.join(separator)
        };
        let words = list(|key, value| format!("{key}={value}"), " ");
        match self.emit {
            Emit::Rows => String::new(),
            Emit::Text | Emit::Csv => format!("# {words}\n"),
            Emit::Memh => format!("// {words}\n"),
            Emit::Jsonl => {
                let member = |key: &str, value: &str| match key {
                    VERSION_KEY => format!("\"{key}\":{value}"),
                    _ => format!("\"{key}\":\"{value}\""),
                };
                format!("{{{}}}\n", list(member, ","))
            }
            Emit::C => format!("/* {words} */\n{}", c::opening(self)),
            Emit::Rust => format!("// {words}\n{}", rust::opening(self)),
        }
    }

    fn names(&self) -> impl Iterator<Item = &'static str> {
        self.reference
            .function()
            .inputs()
            .iter()
            .copied()
            .chain(["result"])
    }

    /// The names as members of a struct. A prefix keeps a longer one clear of keywords and macros.
    fn identifiers(&self) -> Vec<String> {
        let identifier = |name: &str| {
            let name = name.to_ascii_lowercase();
            let is_short = name.starts_with(char::is_alphabetic)
                && name.bytes().skip(1).all(|byte| byte.is_ascii_digit());
            if is_short || name == "result" {
                name
            } else {
                format!("in_{name}")
            }
        };
        self.names().map(identifier).collect()
    }

    fn status(&self, vector: &Vector) -> Option<Status> {
        self.reference
            .is_partial()
            .then(|| match &vector.answer.value {
                value if *value == Number::UNDEFINED => Status::Undefined,
                value if *value == Number::UNDECIDED => Status::Undecided,
                _ => Status::Value,
            })
    }

    pub(super) fn name_row(&self) -> String {
        let extras = self.extras.iter().map(|extra| extra.name());
        let names: Vec<_> = self.names().chain(extras).collect();
        match self.emit {
            Emit::Text => format!("# {}\n", names.join(" ")),
            Emit::Csv => format!("{}\n", names.join(",")),
            Emit::Memh => format!("// {}\n", self.names().collect::<Vec<_>>().join(" ")),
            _ => String::new(),
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, vector: &Vector, out: &mut Vec<u8>) {
        match self.emit {
            Emit::Rows | Emit::Text => self.delimited(vector, b' ', out),
            Emit::Csv => self.delimited(vector, b',', out),
            Emit::Memh => self.memory(vector, out),
            Emit::Jsonl => self.json(vector, out),
            Emit::C => out.extend_from_slice(c::row(self, vector).as_bytes()),
            Emit::Rust => out.extend_from_slice(rust::row(self, vector).as_bytes()),
        }
    }

    pub(super) fn closing(&self, rows: u64) -> String {
        match self.emit {
            Emit::C => c::closing(self, rows),
            Emit::Rust => "];\n".to_owned(),
            _ => String::new(),
        }
    }

    #[inline(always)]
    fn delimited(&self, vector: &Vector, separator: u8, out: &mut Vec<u8>) {
        self.inputs(vector, separator, out);
        self.reference.notation.write(&vector.answer.value, out);
        self.finish_row(vector, separator, out);
    }

    /// A result that is no number has Verilog's unknown digits. Its name and the extra columns go
    /// in a comment, so that every row fills as many words of the memory.
    fn memory(&self, vector: &Vector, out: &mut Vec<u8>) {
        self.inputs(vector, b' ', out);
        let value = &vector.answer.value;
        if value.storage().is_none() {
            let digits = self
                .reference
                .target
                .storage()
                .map_or(1, |format| format.hex_digits());
            out.extend_from_slice(format!("{} // ", "x".repeat(digits)).as_bytes());
        }
        Notation::Hex.write(value, out);
        if value.storage().is_some() && !self.extras.is_empty() {
            out.extend_from_slice(b" //");
        }
        self.finish_row(vector, b' ', out);
    }

    #[inline(always)]
    fn inputs(&self, vector: &Vector, separator: u8, out: &mut Vec<u8>) {
        for input in vector.inputs {
            self.reference.notation.write(input, out);
            out.push(separator);
        }
    }

    #[inline(always)]
    fn finish_row(&self, vector: &Vector, separator: u8, out: &mut Vec<u8>) {
        if !self.extras.is_empty() {
            self.extra_columns(vector, separator, out);
        }
        out.push(b'\n');
    }

    fn extra_columns(&self, vector: &Vector, separator: u8, out: &mut Vec<u8>) {
        for extra in &self.extras {
            let text = match extra {
                Extra::Direction => Some(direction_name(vector).to_owned()),
                Extra::Flags => join_flags(vector, str::to_owned, "+"),
                Extra::Hardness => vector.hardness.map(|bits| bits.to_string()),
            };
            out.push(separator);
            out.extend_from_slice(text.as_deref().unwrap_or("none").as_bytes());
        }
    }

    fn json(&self, vector: &Vector, out: &mut Vec<u8>) {
        for (index, (key, number)) in self.names().zip(vector.numbers()).enumerate() {
            out.extend_from_slice(if index == 0 { b"{\"" } else { b",\"" });
            out.extend_from_slice(key.as_bytes());
            out.extend_from_slice(b"\":\"");
            self.reference.notation.write(number, out);
            out.push(b'"');
        }
        let quoted = |name: &str| format!("\"{name}\"");
        for extra in &self.extras {
            let value = match extra {
                Extra::Direction => quoted(direction_name(vector)),
                Extra::Flags => {
                    format!("[{}]", join_flags(vector, quoted, ",").unwrap_or_default())
                }
                Extra::Hardness => vector
                    .hardness
                    .map_or("null".into(), |bits| bits.to_string()),
            };
            out.extend_from_slice(format!(",\"{extra}\":{value}").as_bytes());
        }
        out.extend_from_slice(b"}\n");
    }
}

/// The number, or NaN in place of a result that is none.
fn or_nan(number: &Number, format: Format) -> Number {
    let nan = format.encode(false, format.quiet_nan());
    number.encoded().unwrap_or(nan).into()
}

fn direction_name(vector: &Vector) -> &'static str {
    match vector.answer.direction {
        Ordering::Less => "down",
        Ordering::Equal => "exact",
        Ordering::Greater => "up",
    }
}

/// The raised flags as a list, if there are any.
fn join_flags(vector: &Vector, spell: impl Fn(&str) -> String, separator: &str) -> Option<String> {
    let names: Vec<_> = vector.answer.flags.names().map(spell).collect();
    (!names.is_empty()).then(|| names.join(separator))
}
