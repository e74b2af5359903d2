//! The known name that an unknown one was meant to be. A name that may mean something else gets no
//! suggestion: `sech` is no slip for `sec`.

/// Other names for the same thing, and the keys beside a digit that is no base or width.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &str)] = &[
    ("atan1", "atan2"), ("atan3", "atan2"), ("sine", "sin"), ("cosine", "cos"), ("tangent", "tan"),
    ("tg", "tan"), ("ctg", "cot"), ("cotan", "cot"), ("cosec", "csc"), ("arcsine", "asin"),
    ("arccosine", "acos"), ("arctangent", "atan"), ("arctg", "atan"), ("fmin", "min"),
    ("fmax", "max"), ("power", "pow"), ("logp1", "log1p"), ("rad2deg", "degrees"),
    ("deg2rad", "radians"), ("degree", "degrees"), ("radian", "radians"), ("truncate", "trunc"),
    ("float16", "binary16"), ("half", "binary16"), ("float32", "binary32"), ("single", "binary32"),
    ("float64", "binary64"), ("double", "binary64"), ("quad", "binary128"), ("bf16", "bfloat16"),
    ("nearest", "nearest-even"), ("py", "python"),
];

/// What the names of circular and hyperbolic functions are made of, each list optional but one.
const PREFIXES: [&str; 4] = ["", "a", "ar", "arc"];
const STEMS: [&str; 8] = ["sin", "cos", "tan", "cot", "sec", "csc", "tan2", "cis"];
const SUFFIXES: [&str; 8] = ["", "h", "d", "c", "pi", "hpi", "hd", "hc"];

/// Whether the name follows the pattern of a function's, and so is likely one that argand lacks.
fn is_well_formed(name: &str) -> bool {
    let unprefixed = PREFIXES
        .iter()
        .filter_map(|prefix| name.strip_prefix(prefix));
    let mut endings =
        unprefixed.flat_map(|rest| STEMS.iter().filter_map(|stem| rest.strip_prefix(stem)));
    endings.any(|ending| SUFFIXES.contains(&ending))
}

/// Whether `typed` can be a slip for `known`. In names of functions the first and last letters
/// and the digits carry meaning, and a short name differs from others in any one letter.
fn is_slip(typed: &str, known: &str) -> bool {
    let sorted = |name: &str| {
        let mut letters = Vec::from_iter(name.chars());
        letters.sort_unstable();
        letters
    };
    let digits = |name: &str| String::from_iter(name.chars().filter(char::is_ascii_digit));
    let ends = |name: &str| (name.chars().next(), name.chars().next_back());
    let same_frame =
        typed.len() > 3 && ends(typed) == ends(known) && digits(typed) == digits(known);
    let cut_short = known.len() > 6 && known.starts_with(typed) && digits(typed) == digits(known);
    !is_well_formed(typed) && (sorted(typed) == sorted(known) || same_frame || cut_short)
}

/// The known name that `name` is most likely meant for, if one stands out.
pub(crate) fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let name = name.get(..64).unwrap_or(name).to_ascii_lowercase();
    let synonym = SYNONYMS.iter().find(|(other, _)| *other == name);
    // C marks the `float` and `long double` versions with a letter, but `modf` is no `mod`.
    let untyped = name.strip_suffix(['f', 'l']).filter(|_| name != "modf");
    let score = |known: &'a str| {
        let spelled = known.to_ascii_lowercase().replace('-', "_");
        if spelled == name || untyped == Some(known) || synonym.is_some_and(|(_, it)| *it == known)
        {
            return Some((0, known));
        }
        let distance = strsim::damerau_levenshtein(&name, spelled.get(..64).unwrap_or(&spelled));
        (distance <= name.len() / 3 && is_slip(&name, &spelled)).then_some((distance, known))
    };
    let mut scored = Vec::from_iter(known.into_iter().filter_map(score));
    scored.sort_unstable();
    scored.dedup();
    match scored[..] {
        [(best, _), (second, _), ..] if best == second && best > 0 => None,
        _ => scored.first().map(|(_, known)| (*known).to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::closest;
    use crate::syntax::callable_names;

    fn suggestion(name: &str) -> Option<String> {
        let words = [
            "simplify",
            "binary16",
            "bfloat16",
            "binary32",
            "nearest-even",
            "upward",
        ];
        closest(name, callable_names().chain(words))
    }

    #[test]
    fn slips_and_other_spellings_get_the_name_that_was_meant() {
        for (typed, meant) in [
            ("sine", "sin"),
            ("Sinh", "sinh"),
            ("atna2", "atan2"),
            ("atan2f", "atan2"),
            ("hypto", "hypot"),
            ("simplfy", "simplify"),
            ("simplif", "simplify"),
            ("flor", "floor"),
            ("float16", "binary16"),
            ("nearest_evn", "nearest-even"),
            ("cosec", "csc"),
        ] {
            assert_eq!(suggestion(typed).as_deref(), Some(meant), "{typed}");
        }
    }

    #[test]
    fn a_function_of_another_meaning_is_never_suggested() {
        for typed in [
            "sech", "coth", "csch", "acoth", "asech", "sinc", "secd", "cotd", "cotpi", "acotd",
            "exp10", "exp2m1", "log3", "logb", "log2p1", "rsqrt", "sqr", "modf", "rand", "dot",
            "mix", "cis", "rint", "roots", "argmax", "binary8", "gamma", "erf", "expi",
        ] {
            assert_eq!(suggestion(typed), None, "{typed}");
        }
    }
}
