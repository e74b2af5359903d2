//! Variables under names that the target language accepts and reads as variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Dialect;

const C_WORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue \
    default do double else enum extern float for goto if inline int long nullptr register \
    restrict return short signed sizeof static static_assert struct switch thread_local typedef \
    typeof typeof_unqual union unsigned void volatile while \
    acos asin atan atan2 cbrt ceil cos exp fabs floor fmax fmin hypot log pow sin sqrt tan";
/// Macros that compilers predefine, or that come with `<math.h>` and its usual companions.
const C_MACROS: &str = "i386 linux mips sparc sun unix WIN32 WIN64 WINNT \
    complex errno imaginary math_errhandling noreturn signgam stderr stdin stdout \
    BUFSIZ CHAR_BIT DECIMAL_DIG DOMAIN EDOM EILSEQ EOF ERANGE HUGE I INFINITY MAXFLOAT NAN NDEBUG \
    NULL OVERFLOW PLOSS SING TLOSS UNDERFLOW X_TLOSS CHAR_MAX CHAR_MIN FILENAME_MAX FOPEN_MAX \
    INT_MAX INT_MIN LLONG_MAX LLONG_MIN LONG_MAX LONG_MIN RAND_MAX SHRT_MAX SHRT_MIN SIZE_MAX \
    TMP_MAX UINT_MAX ULLONG_MAX ULONG_MAX";
const C_MACRO_FAMILIES: &str = "DBL_ EXIT_ FE_ FLT_ FP_ HUGE_VAL LDBL_ MATH_ERR SEEK_ SNAN";
/// These come in one version for each floating type: `M_PI`, `M_PIl`, `M_PIf128`.
const C_CONSTANTS: &str = "M_1_PI M_2_PI M_2_SQRTPI M_E M_LN10 M_LN2 M_LOG10E M_LOG2E M_PI M_PI_2 \
    M_PI_4 M_SQRT1_2 M_SQRT2";
const RUST_WORDS: &str = "abstract as async await become box break const continue crate do dyn \
    else enum extern f64 final fn for gen if impl in let loop macro match move mut override priv \
    pub ref return self static std struct super trait try type typeof unsafe unsized use virtual \
    where while yield Err None Ok Self Some";
const JAVASCRIPT_WORDS: &str = "Infinity Math NaN arguments await break case catch class const \
    continue debugger default delete do else enum eval export extends finally for function if \
    implements import in instanceof interface let new null package private protected public return \
    static super switch this throw try typeof var void while with yield";
const MATLAB_WORDS: &str = "Inf NaN break case catch classdef continue do else elseif end endif eps \
    for function global i if j otherwise parfor persistent return spmd switch try until while";
const PYTHON_WORDS: &str = "False None True and as assert async await break class continue def \
    del elif else except finally for from global if import in is lambda nonlocal not or pass \
    raise return try while with yield";
const MATH_WORDS: &str = "abs math max min";
const SYMPY_WORDS: &str = "Abs And E Eq Max Min Mod Ne Or Piecewise Pow Rational acos asin atan \
    atan2 ceiling cos exp floor log nan pi sign sin sqrt tan";

/// Keeps each name where it can, and otherwise appends `_` (`$` in Mathematica) until it is free.
/// `called` holds the names that the code itself uses.
pub(super) fn rename<'a>(
    variables: Vec<&'a str>,
    dialect: Dialect,
    called: &FxHashSet<&str>,
) -> FxHashMap<&'a str, String> {
    // Excel keeps functions apart from names.
    let is_taken = |name: &str| {
        is_reserved(name, dialect)
            || (dialect != Dialect::Excel && called.contains(name))
            || (dialect == Dialect::Fortran && called.contains(&*name.to_ascii_lowercase()))
    };
    let filler = if dialect == Dialect::Mathematica {
        '$'
    } else {
        '_'
    };
    let key = |name: &str| match dialect {
        Dialect::Excel | Dialect::Fortran => name.to_ascii_uppercase(),
        _ => name.to_owned(),
    };
    // A host may name a symbol anything, and that text must not become code.
    let cleaned = |name: &str| {
        let lead = (!name.starts_with(|c: char| c.is_ascii_alphabetic())).then_some('v');
        let rest = name
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c } else { filler });
        lead.into_iter().chain(rest).collect::<String>()
    };
    let (kept, changed): (Vec<_>, Vec<_>) =
        (variables.into_iter()).partition(|name| cleaned(name) == *name && !is_taken(name));
    let mut used = FxHashSet::default();
    let free_name = |name| {
        let mut new = cleaned(name);
        while is_taken(&new) || !used.insert(key(&new)) {
            new.push(filler);
        }
        (name, new)
    };
    kept.into_iter().chain(changed).map(free_name).collect()
}

fn is_reserved(name: &str, dialect: Dialect) -> bool {
    let among = |words: &str| words.split(' ').any(|word| word == name);
    match dialect {
        Dialect::C => among(C_WORDS) || among(C_MACROS) || is_in_macro_family(name),
        Dialect::Rust => among(RUST_WORDS),
        Dialect::JavaScript => among(JAVASCRIPT_WORDS),
        Dialect::Matlab => among(MATLAB_WORDS),
        Dialect::Fortran => false,
        Dialect::Python => among(PYTHON_WORDS) || among(MATH_WORDS),
        Dialect::Sympy => among(PYTHON_WORDS) || among(SYMPY_WORDS),
        // Any capitalised name may be built in.
        Dialect::Mathematica => name.starts_with(char::is_uppercase) && !name.contains('$'),
        // `A1` is left to mean the cell, but `x1` was hardly meant as one, and `r` and `c` are
        // a row and a column. `A01` would be the same cell as `A1`.
        Dialect::Excel => {
            let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let cell = letters.len() < name.len()
                && letters.len() <= 3
                && letters.chars().all(|c| c.is_ascii_alphabetic());
            let undigited = name
                .replace(|c: char| c.is_ascii_digit(), "")
                .to_ascii_lowercase();
            match cell {
                true => {
                    let row = &name[letters.len()..];
                    letters.contains(char::is_lowercase) || (row.len() > 1 && row.starts_with('0'))
                }
                false => ["r", "c", "rc", "true", "false"].contains(&undigited.as_str()),
            }
        }
    }
}

fn is_in_macro_family(name: &str) -> bool {
    let is_type = |suffix: &str| {
        let width = suffix.strip_prefix('f').map(|it| it.trim_end_matches('x'));
        matches!(suffix, "" | "l") || width.is_some_and(|it| it.bytes().all(|b| b.is_ascii_digit()))
    };
    let is_constant = |stem| name.strip_prefix(stem).is_some_and(is_type);
    let is_member = |prefix| name.starts_with(prefix) && !name.ends_with('_');
    C_CONSTANTS.split(' ').any(is_constant) || C_MACRO_FAMILIES.split(' ').any(is_member)
}
