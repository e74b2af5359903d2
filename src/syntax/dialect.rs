//! How each programming language spells what is not a function. Templates are as in a
//! [`Spelling`]. How tightly one binds is read from its operators.

use super::layout::Level;
use crate::expr::{Dialect, Function, Spelling};

/// The columns are in the order of the dialects. An empty entry
/// means that the dialect has no such thing, or no need of it.
#[rustfmt::skip]
const TEMPLATES: &[(&str, [&str; Dialect::COUNT])] = &[
    ("undefined", ["NAN", "f64::NAN", "math.nan", "nan", "Indeterminate", "NA()",
                   "NaN", "NaN", "ieee_value(1.0d0, ieee_quiet_nan)"]),
    // ISO C has no name for π.
    ("pi", ["3.141592653589793", "std::f64::consts::PI", "math.pi", "pi", "Pi", "PI()",
            "Math.PI", "pi", "acos(-1.0d0)"]),
    ("e", ["exp(1.0)", "std::f64::consts::E", "math.e", "E", "E", "EXP(1)",
           "Math.E", "exp(1.0)", "exp(1.0d0)"]),
    // For a power that may be 0^0, in the languages where that is not 1.
    ("power at zero", ["", "", "", "", "If[@1 == 0, 1, #0^#1]", "IF(@1 = 0, 1, POWER($0, $1))",
                       "", "", ""]),
    // Python's own integers would divide to a float.
    ("fraction", ["", "", "", "Rational($0, $1)", "", "", "", "", ""]),
    ("huge power", ["", "", "", "Pow($0, $1)", "", "", "", "", ""]),
    ("if", ["$0 ? @1 : $2", "if $0 { $1 } else { $2 }", "@1 if $0 else $2",
            "", "Piecewise[{{$1, $0}}, $2]", "IF($0, $1, $2)",
            "$0 ? @1 : $2", "feval(subsref({@()($2), @()($1)}, substruct('{}', {1 + ($0)})))", "merge($1, $2, $0)"]),
    ("cases", ["", "", "", "Piecewise($0)", "", "", "", "", ""]),
    ("case", ["", "", "", "($1, $0), ", "", "", "", "", ""]),
    ("last case", ["", "", "", "($0, True)", "", "", "", "", ""]),
    // Clamps. Each passes a NaN on, which `fmax` and `f64::max` would not.
    ("at least", ["@0 < @1 ? @1 : @0", "f64::clamp($0, $1, f64::INFINITY)", "max($0, $1)",
                  "", "", "MAX($0, $1)",
                  "Math.max($0, $1)", "max($0, $1)", "max($0, $1)"]),
    ("at most", ["@0 > @1 ? @1 : @0", "f64::clamp($0, f64::NEG_INFINITY, $1)", "min($0, $1)",
                 "", "", "MIN($0, $1)",
                 "Math.min($0, $1)", "min($0, $1)", "min($0, $1)"]),
    ("between", ["@0 < @1 ? @1 : @0 > @2 ? @2 : @0", "f64::clamp($0, $1, $2)",
                 "min(max($0, $1), $2)", "", "", "MIN(MAX($0, $1), $2)",
                 "Math.min(Math.max($0, $1), $2)", "min(max($0, $1), $2)", "min(max($0, $1), $2)"]),
    // For an open bound there is nothing to clamp to, but Python must be kept from raising.
    ("above", ["", "", "@0 if @0 > @1 else math.nan", "", "", "", "", "", ""]),
    ("below", ["", "", "@0 if @0 < @1 else math.nan", "", "", "", "", "", ""]),
    ("strictly between", ["", "", "@0 if @1 < @0 < @2 else math.nan", "", "", "", "", "", ""]),
    ("not zero", ["", "", "@0 or math.nan", "", "", "", "", "", ""]),
    ("==", ["", "", "", "Eq($0, $1)", "", "@0 = @1", "@0 === @1", "", ""]),
    ("!=", ["", "", "", "Ne($0, $1)", "", "@0 <> @1", "@0 !== @1", "@0 ~= @1", "@0 /= @1"]),
    ("and", [" && ", " && ", " and ", "And(", " && ", "AND(", " && ", " && ", " .and. "]),
    ("or", [" || ", " || ", " or ", "Or(", " || ", "OR(", " || ", " || ", " .or. "]),
];

impl Dialect {
    /// The template for a function of the language, or for a row of the table.
    pub(super) fn template(self, name: &str) -> Option<&'static str> {
        let template = match Function::called(name).iter().find(|it| it.name() == name) {
            Some(function) => self.column(&function.record().spelling),
            None => TEMPLATES.iter().find(|(key, _)| *key == name)?.1[self as usize],
        };
        Some(template).filter(|template| !template.is_empty())
    }

    pub(super) fn column(self, spelling: &Spelling) -> &'static str {
        match self {
            Self::C => spelling.c,
            Self::Rust => spelling.rust,
            Self::Python => spelling.python,
            Self::Sympy => spelling.sympy,
            Self::Mathematica => spelling.mathematica,
            Self::Excel => spelling.excel,
            Self::JavaScript => spelling.javascript,
            Self::Matlab => spelling.matlab,
            Self::Fortran => spelling.fortran,
        }
    }

    pub(super) fn is_exact(self) -> bool {
        matches!(self, Self::Sympy | Self::Mathematica)
    }

    /// Whether `and` and `or` evaluate all their operands, so that one cannot guard the next.
    pub(super) fn is_eager(self) -> bool {
        matches!(self, Self::Sympy | Self::Excel)
    }
}

/// How tightly what a template makes binds, from the operators outside its brackets.
pub(super) fn level(template: &str) -> Level {
    const OPERATORS: [(&[&str], Level); 4] = [
        (&[" ? ", "if ", " or "], Level::Where),
        // `-a % b` would bind the sign first.
        (&["+", "-", " % "], Level::Sum),
        (&["*", "/"], Level::Product),
        (&["^"], Level::Power),
    ];
    let mut depth = 0;
    let outside = template.chars().filter(|c| {
        depth += i32::from("([{".contains(*c)) - i32::from(")]}".contains(*c));
        depth == 0
    });
    let outside = outside.collect::<String>().replace("**", "^");
    (OPERATORS.iter())
        .find(|(operators, _)| operators.iter().any(|it| outside.contains(it)))
        .map_or(Level::Atom, |(_, level)| *level)
}

/// Where the first placeholder of a template starts.
pub(super) fn placeholder(template: &str) -> Option<usize> {
    (template.as_bytes().windows(2))
        .position(|pair| b"$@#%".contains(&pair[0]) && pair[1].is_ascii_digit())
}

/// The names in a template that a variable would hide. What follows `.` or `::` is out of reach.
pub(super) fn words(template: &str) -> impl Iterator<Item = &str> {
    let outside_path = |c: char| !(c.is_ascii_alphanumeric() || "_.:".contains(c));
    (template.split(outside_path)).filter_map(|path| path.split(['.', ':']).next())
}
