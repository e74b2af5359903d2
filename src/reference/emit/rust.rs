//! Vectors as Rust items, for `mod` or `include!`.

use super::{Emitter, Extra, Vector, join_flags};
use crate::reference::{Format, Number};

pub(super) fn opening(emitter: &Emitter) -> String {
    let (number, note) = match emitter.reference.target.format() {
        Some(Format::Binary16 | Format::Bfloat16) => ("u16", ", as bit patterns"),
        Some(Format::Binary32) => ("f32", ""),
        Some(Format::Binary64) => ("f64", ""),
        Some(Format::Binary80 | Format::Binary128) => ("u128", ", as bit patterns"),
        None => ("&'static str", ""),
    };
    let field = |extra: &Extra| match extra {
        Extra::Direction => {
            "    /// How the result compares with the exact value.\n    \
             pub direction: core::cmp::Ordering,\n"
        }
        Extra::Flags => {
            "    /// The IEEE 754 exceptions.\n    pub flags: &'static [&'static str],\n"
        }
        Extra::Hardness => {
            "    /// Identical bits after the round bit.\n    pub hardness: Option<u64>,\n"
        }
    };
    let fields: String = emitter.extras.iter().map(field).collect();
    let function = emitter.reference.function;
    format!(
        "\n/// A point and its correctly rounded `{function}`{note}.\n\
         #[derive(Clone, Copy, Debug)]\npub struct Vector {{\n    \
         pub y: {number},\n    pub x: {number},\n    pub result: {number},\n{fields}}}\n\n\
         #[rustfmt::skip]\npub static VECTORS: &[Vector] = &[\n"
    )
}

pub(super) fn row(emitter: &Emitter, vector: &Vector) -> String {
    let [y, x, result] = vector
        .numbers
        .map(|n| literal(n, emitter.reference.target.format()));
    let field = |extra: &Extra| match extra {
        Extra::Direction => format!(", direction: core::cmp::Ordering::{:?}", vector.direction),
        Extra::Flags => {
            let flags = join_flags(vector, |name| format!("{name:?}"), ", ");
            format!(", flags: &[{}]", flags.unwrap_or_default())
        }
        Extra::Hardness => format!(", hardness: {:?}", vector.hardness),
    };
    let fields: String = emitter.extras.iter().map(field).collect();
    format!("    Vector {{ y: {y}, x: {x}, result: {result}{fields} }},\n")
}

fn literal(number: &Number, format: Option<Format>) -> String {
    let Some((format, bits)) = format.zip(number.to_bits()) else {
        return format!("\"{number}\"");
    };
    let bits = format!("0x{bits:0digits$x}", digits = format.width() as usize / 4);
    match format {
        Format::Binary32 => format!("f32::from_bits({bits})"),
        Format::Binary64 => format!("f64::from_bits({bits})"),
        _ => bits,
    }
}
