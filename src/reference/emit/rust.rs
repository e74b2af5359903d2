//! Vectors as Rust items, for `mod` or `include!`.

use super::{Emitter, Extra, Status, Vector, join_flags, or_nan};
use crate::reference::{Format, Notation, Number, Storage};

/// The type that holds the numbers of a column.
fn type_of(storage: Option<Storage>, notation: Notation) -> String {
    let integer = |prefix, width: u32| format!("{prefix}{}", width.next_power_of_two().max(8));
    match (storage, notation) {
        (None, _) => "&'static str".to_owned(),
        (
            Some(Storage::Float(format @ (Format::Binary32 | Format::Binary64))),
            Notation::Values,
        ) => integer('f', format.width()),
        (Some(Storage::Fixed(format)), _) if format.is_signed() => integer('i', format.width()),
        (Some(storage), _) => integer('u', storage.width()),
    }
}

/// The storage of each input, and then of the result.
fn columns<'a>(emitter: &'a Emitter) -> impl Iterator<Item = Option<Storage>> + 'a {
    let reference = emitter.reference;
    let inputs = reference
        .function()
        .inputs()
        .iter()
        .map(|_| reference.inputs());
    inputs.chain([reference.target.storage()])
}

pub(super) fn opening(emitter: &Emitter) -> String {
    let notation = emitter.reference.notation;
    let field = |(name, storage)| format!("    pub {name}: {},\n", type_of(storage, notation));
    let mut fields: String = emitter
        .identifiers()
        .into_iter()
        .zip(columns(emitter))
        .map(field)
        .collect();
    if emitter.reference.is_partial() {
        fields += "    /// `value` if there is a result, or else `undefined` or `undecided`.\n    \
                   pub status: &'static str,\n";
    }
    fields.extend(emitter.extras.iter().map(|extra| match extra {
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
    }));
    let is_stored = |storage| type_of(storage, notation).starts_with(['i', 'u']);
    let note = if columns(emitter).any(is_stored) {
        ", as bit patterns"
    } else {
        ""
    };
    let function = emitter.reference.function().name();
    format!(
        "\n/// A point and its correctly rounded `{function}`{note}.\n\
         #[derive(Clone, Copy, Debug)]\npub struct Vector {{\n{fields}}}\n\n\
         #[rustfmt::skip]\npub static VECTORS: &[Vector] = &[\n"
    )
}

pub(super) fn row(emitter: &Emitter, vector: &Vector) -> String {
    let numbers = vector.numbers().zip(columns(emitter));
    let literals =
        numbers.map(|(number, storage)| literal(number, storage, emitter.reference.notation));
    let named = emitter.identifiers().into_iter().zip(literals);
    let mut fields: Vec<_> = named
        .map(|(name, literal)| format!("{name}: {literal}"))
        .collect();
    fields.extend(emitter.status(vector).map(|status| match status {
        Status::Value => "status: \"value\"".to_owned(),
        _ => format!("status: \"{}\"", vector.answer.value),
    }));
    fields.extend(emitter.extras.iter().map(|extra| match extra {
        Extra::Direction => format!(
            "direction: core::cmp::Ordering::{:?}",
            vector.answer.direction
        ),
        Extra::Flags => {
            let flags = join_flags(vector, |name| format!("{name:?}"), ", ");
            format!("flags: &[{}]", flags.unwrap_or_default())
        }
        Extra::Hardness => format!("hardness: {:?}", vector.hardness),
    }));
    format!("    Vector {{ {} }},\n", fields.join(", "))
}

fn literal(number: &Number, storage: Option<Storage>, notation: Notation) -> String {
    match storage {
        None => format!("\"{number}\""),
        Some(Storage::Fixed(_)) if number.word().is_none() => "0".to_owned(),
        Some(Storage::Fixed(_)) => Notation::Words.text(number),
        Some(Storage::Float(format)) => {
            let bits = Notation::Words.text(&or_nan(number, format));
            match type_of(storage, notation) {
                float if float.starts_with('f') => format!("{float}::from_bits({bits})"),
                _ => bits,
            }
        }
    }
}
