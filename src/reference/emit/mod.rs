//! The forms in which vectors are written. All their text is made here: a number that the user
//! wrote has passed the scanner, so it holds nothing that needs quoting.

mod c;
mod rust;

use std::cmp::Ordering;

use super::provenance::{Settings, VERSION_KEY};
use super::{Flags, Number, Reference};
use crate::number::named_enum;

named_enum! {
    /// A form of output. All but the first start by saying how they were made.
    Emit {
        /// Bare `y x result` rows.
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
    /// y, x and the result.
    pub(super) numbers: [&'a Number; 3],
    pub(super) direction: Ordering,
    pub(super) flags: Flags,
    pub(super) hardness: Option<u64>,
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

    pub(super) fn name_row(&self) -> String {
        let extras = self.extras.iter().map(|extra| extra.name());
        let names: Vec<_> = ["y", "x", "result"].into_iter().chain(extras).collect();
        match self.emit {
            Emit::Text => format!("# {}\n", names.join(" ")),
            Emit::Csv => format!("{}\n", names.join(",")),
            _ => String::new(),
        }
    }

    #[inline]
    pub(super) fn row(&self, vector: &Vector, out: &mut Vec<u8>) {
        match self.emit {
            Emit::Rows | Emit::Text => self.delimited(vector, b' ', out),
            Emit::Csv => self.delimited(vector, b',', out),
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

    #[inline]
    fn delimited(&self, vector: &Vector, separator: u8, out: &mut Vec<u8>) {
        let [y, x, result] = vector.numbers;
        for input in [y, x] {
            input.write(out);
            out.push(separator);
        }
        result.write(out);
        for extra in &self.extras {
            let text = match extra {
                Extra::Direction => Some(direction_name(vector).to_owned()),
                Extra::Flags => join_flags(vector, str::to_owned, "+"),
                Extra::Hardness => vector.hardness.map(|bits| bits.to_string()),
            };
            out.push(separator);
            out.extend_from_slice(text.as_deref().unwrap_or("none").as_bytes());
        }
        out.push(b'\n');
    }

    fn json(&self, vector: &Vector, out: &mut Vec<u8>) {
        let keys = [r#"{"y":""#, r#","x":""#, r#","result":""#];
        for (key, number) in keys.iter().zip(vector.numbers) {
            out.extend_from_slice(key.as_bytes());
            number.write(out);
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

fn direction_name(vector: &Vector) -> &'static str {
    match vector.direction {
        Ordering::Less => "down",
        Ordering::Equal => "exact",
        Ordering::Greater => "up",
    }
}

/// The raised flags as a list, if there are any.
fn join_flags(vector: &Vector, spell: impl Fn(&str) -> String, separator: &str) -> Option<String> {
    let names: Vec<_> = vector.flags.names().map(spell).collect();
    (!names.is_empty()).then(|| names.join(separator))
}
