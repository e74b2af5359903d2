//! Vectors as C99.

use super::{Emitter, Extra, Vector, join_flags};
use crate::number::Class;
use crate::reference::{Format, Number};

pub(super) fn opening(emitter: &Emitter) -> String {
    let numbers = match emitter.reference.target.format() {
        Some(Format::Binary16 | Format::Bfloat16) => "uint16_t y, x, result; /* bit patterns */",
        Some(Format::Binary32) => "float y, x, result;",
        Some(Format::Binary64) => "double y, x, result;",
        Some(Format::Binary80) => "long double y, x, result; /* x87 extended precision */",
        Some(Format::Binary128) => {
            "struct { uint64_t high, low; } y, x, result; /* bit patterns */"
        }
        None => "const char *y, *x, *result;",
    };
    let member = |extra: &Extra| match extra {
        Extra::Direction => "    int direction; /* the sign of result less the exact value */\n",
        Extra::Flags => "    int flags; /* as fetestexcept returns them */\n",
        Extra::Hardness => "    long hardness; /* identical bits after the round bit, or -1 */\n",
    };
    let members: String = emitter.extras.iter().map(member).collect();
    let name = emitter.reference.function;
    format!(
        "#include <fenv.h>\n#include <math.h>\n#include <stdint.h>\n\n\
         struct {name}_vector {{\n    {numbers}\n{members}}};\n\n\
         static const struct {name}_vector {name}_vectors[] = {{\n"
    )
}

pub(super) fn row(emitter: &Emitter, vector: &Vector) -> String {
    let format = emitter.reference.target.format();
    let flag = |name: &str| format!("FE_{}", name.to_uppercase());
    let extra = |extra: &Extra| match extra {
        Extra::Direction => (vector.direction as i8).to_string(),
        Extra::Flags => join_flags(vector, flag, " | ").unwrap_or("0".into()),
        Extra::Hardness => vector.hardness.map_or("-1".into(), |bits| bits.to_string()),
    };
    let numbers = vector.numbers.map(|number| literal(number, format));
    let members: Vec<_> = numbers
        .into_iter()
        .chain(emitter.extras.iter().map(extra))
        .collect();
    format!("    {{{}}},\n", members.join(", "))
}

pub(super) fn closing(emitter: &Emitter, rows: u64) -> String {
    let filler = if rows == 0 {
        "    {0} /* C has no empty arrays */\n"
    } else {
        ""
    };
    let name = emitter.reference.function.name().to_uppercase();
    format!("{filler}}};\n\n#define {name}_VECTOR_COUNT {rows}\n")
}

fn literal(number: &Number, format: Option<Format>) -> String {
    let bits = number.to_bits().unwrap_or_default();
    let suffix = match format {
        None => return format!("\"{number}\""),
        Some(Format::Binary16 | Format::Bfloat16) => return format!("{bits:#06x}"),
        Some(Format::Binary128) => {
            return format!("{{{:#018x}, {:#018x}}}", bits >> 64, bits as u64);
        }
        Some(Format::Binary32) => "f",
        Some(Format::Binary64) => "",
        Some(Format::Binary80) => "l",
    };
    let sign = if number.is_negative() { "-" } else { "" };
    match number.class() {
        Class::Zero | Class::Finite => format!("{number}{}", suffix.replace('l', "L")),
        Class::Infinite => format!("{sign}INFINITY"),
        // Standard C has no signaling NaN before C23; GCC and Clang have this.
        Class::SignalingNan => format!("{sign}__builtin_nans{suffix}(\"\")"),
        Class::QuietNan | Class::Undefined => format!("{sign}NAN"),
    }
}
