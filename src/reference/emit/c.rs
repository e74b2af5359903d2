//! Vectors as C99.

use super::{Emitter, Extra, Vector, join_flags, or_nan};
use crate::number::{Class, QFormat};
use crate::reference::{Format, Notation, Number, Storage};

/// How the numbers of a column are held.
#[derive(Clone, Copy, PartialEq)]
enum Member {
    Text,
    /// One of C's floating types, by the suffix of its functions.
    Floating(&'static str),
    Pattern(Format),
    Integer(QFormat),
}

impl Member {
    fn of(storage: Option<Storage>, notation: Notation) -> Self {
        match (storage, notation) {
            (None, _) => Self::Text,
            (Some(Storage::Fixed(format)), _) => Self::Integer(format),
            (Some(Storage::Float(Format::Binary32)), Notation::Values) => Self::Floating("f"),
            (Some(Storage::Float(Format::Binary64)), Notation::Values) => Self::Floating(""),
            (Some(Storage::Float(Format::Binary80)), Notation::Values) => Self::Floating("l"),
            (Some(Storage::Float(format)), _) => Self::Pattern(format),
        }
    }

    fn declaration(self, names: &[String]) -> String {
        let integer = |prefix: &str, width: u32| match width {
            ..=64 => format!("{prefix}int{}_t", width.next_power_of_two().max(8)),
            _ => "struct { uint64_t high, low; }".to_owned(),
        };
        let (kind, note) = match self {
            Self::Text => return format!("    const char *{};\n", names.join(", *")),
            Self::Floating("f") => ("float".into(), None),
            Self::Floating("") => ("double".into(), None),
            Self::Floating(_) => ("long double".into(), Some("x87 extended precision".into())),
            Self::Pattern(format) => (integer("u", format.width()), Some("bit patterns".into())),
            Self::Integer(format) => {
                let prefix = if format.is_signed() { "" } else { "u" };
                (integer(prefix, format.width()), Some(format.to_string()))
            }
        };
        let note = note.map(|note: String| format!(" /* {note} */"));
        format!(
            "    {kind} {};{}\n",
            names.join(", "),
            note.unwrap_or_default()
        )
    }

    fn literal(self, number: &Number) -> String {
        let halves = |bits: u128| format!("{{{:#018x}, {:#018x}}}", bits >> 64, bits as u64);
        let sign = if number.is_negative() { "-" } else { "" };
        match self {
            Self::Text => format!("\"{number}\""),
            Self::Floating(suffix) => match number.class() {
                Class::Zero | Class::Finite => format!("{number}{}", suffix.replace('l', "L")),
                Class::Infinite => format!("{sign}INFINITY"),
                // Standard C has no signaling NaN before C23; GCC and Clang have this.
                Class::SignalingNan => format!("{sign}__builtin_nans{suffix}(\"\")"),
                Class::QuietNan | Class::Undefined => format!("{sign}NAN"),
            },
            Self::Pattern(format) => match (or_nan(number, format).to_bits(), format.width()) {
                (bits, 65..) => halves(bits.unwrap_or_default()),
                (bits, width) => format!("0x{:01$x}", bits.unwrap_or_default(), width as usize / 4),
            },
            Self::Integer(format) => {
                let word = number.word().unwrap_or(format.decode(0));
                match (format.width(), word.steps >> 63) {
                    (65.., _) => halves(word.extended()),
                    // A literal has no sign, and 2^63 fits no signed type.
                    (_, 1) if word.negative => "INT64_MIN".to_owned(),
                    (_, 1) => format!("{}u", { word.steps }),
                    _ => format!("{sign}{}", { word.steps }),
                }
            }
        }
    }
}

fn members(emitter: &Emitter) -> [Member; 2] {
    let reference = emitter.reference;
    [reference.inputs(), reference.target.storage()]
        .map(|storage| Member::of(storage, reference.notation))
}

pub(super) fn opening(emitter: &Emitter) -> String {
    let ([input, result], names) = (members(emitter), emitter.identifiers());
    let (input_names, result_name) = names.split_at(names.len() - 1);
    let mut members = match input == result {
        true => input.declaration(&names),
        false => input.declaration(input_names) + &result.declaration(result_name),
    };
    if emitter.reference.is_partial() {
        members += "    int status; /* 0 if there is a result, 1 if undefined, 2 if undecided */\n";
    }
    members.extend(emitter.extras.iter().map(|extra| match extra {
        Extra::Direction => "    int direction; /* the sign of result less the exact value */\n",
        Extra::Flags => "    int flags; /* as fetestexcept returns them */\n",
        Extra::Hardness => "    long hardness; /* identical bits after the round bit, or -1 */\n",
    }));
    let name = emitter.reference.function().name();
    format!(
        "#include <fenv.h>\n#include <math.h>\n#include <stdint.h>\n\n\
         struct {name}_vector {{\n{members}}};\n\n\
         static const struct {name}_vector {name}_vectors[] = {{\n"
    )
}

pub(super) fn row(emitter: &Emitter, vector: &Vector) -> String {
    let [input, result] = members(emitter);
    let flag = |name: &str| format!("FE_{}", name.to_uppercase());
    let mut members: Vec<_> = vector
        .inputs
        .iter()
        .map(|number| input.literal(number))
        .collect();
    members.push(result.literal(&vector.answer.value));
    members.extend(
        emitter
            .status(vector)
            .map(|status| (status as u8).to_string()),
    );
    members.extend(emitter.extras.iter().map(|extra| match extra {
        Extra::Direction => (vector.answer.direction as i8).to_string(),
        Extra::Flags => join_flags(vector, flag, " | ").unwrap_or("0".into()),
        Extra::Hardness => vector.hardness.map_or("-1".into(), |bits| bits.to_string()),
    }));
    format!("    {{{}}},\n", members.join(", "))
}

pub(super) fn closing(emitter: &Emitter, rows: u64) -> String {
    let filler = if rows == 0 {
        "    {0} /* C has no empty arrays */\n"
    } else {
        ""
    };
    let name = emitter.reference.function().name().to_uppercase();
    format!("{filler}}};\n\n#define {name}_VECTOR_COUNT {rows}\n")
}
