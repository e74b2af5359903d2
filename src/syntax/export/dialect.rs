//! How each programming language spells things.
//!
//! In a template, `$0` is the first operand as an argument, `@0` the same as a term, and `#0` as
//! an atom. `%0` is an ordinate, whose zero must not be negative. How tightly a template binds
//! is read from its operators, and clamps follow from the function's domain.

use crate::syntax::layout::Level;

/// The order is that of the columns below.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    C,
    Rust,
    Python,
    Sympy,
    Mathematica,
    Excel,
}

/// An empty entry means that the dialect has no such function, so a formula stands in.
#[rustfmt::skip]
const TEMPLATES: &[(&str, [&str; 6])] = &[
    ("undefined", ["NAN", "f64::NAN", "math.nan", "nan", "Indeterminate", "NA()"]),
    // ISO C has no name for π.
    ("pi", ["3.141592653589793", "std::f64::consts::PI", "math.pi", "pi", "Pi", "PI()"]),
    ("e", ["exp(1.0)", "std::f64::consts::E", "math.e", "E", "E", "EXP(1)"]),
    ("atan2", ["atan2(%0, $1)", "f64::atan2(%0, $1)", "math.atan2(%0, $1)",
               "atan2($0, $1)", "ArcTan[$1, $0]", "ATAN2($1, $0)"]),
    ("atan", ["atan($0)", "f64::atan($0)", "math.atan($0)", "atan($0)", "ArcTan[$0]", "ATAN($0)"]),
    ("asin", ["asin($0)", "f64::asin($0)", "math.asin($0)", "asin($0)", "ArcSin[$0]", "ASIN($0)"]),
    ("acos", ["acos($0)", "f64::acos($0)", "math.acos($0)", "acos($0)", "ArcCos[$0]", "ACOS($0)"]),
    ("sin", ["sin($0)", "f64::sin($0)", "math.sin($0)", "sin($0)", "Sin[$0]", "SIN($0)"]),
    ("cos", ["cos($0)", "f64::cos($0)", "math.cos($0)", "cos($0)", "Cos[$0]", "COS($0)"]),
    ("tan", ["tan($0)", "f64::tan($0)", "math.tan($0)", "tan($0)", "Tan[$0]", "TAN($0)"]),
    ("sqrt", ["sqrt($0)", "f64::sqrt($0)", "math.sqrt($0)", "sqrt($0)", "Sqrt[$0]", "SQRT($0)"]),
    ("cbrt", ["cbrt($0)", "f64::cbrt($0)", "", "", "CubeRoot[$0]", ""]),
    ("exp", ["exp($0)", "f64::exp($0)", "math.exp($0)", "exp($0)", "Exp[$0]", "EXP($0)"]),
    ("ln", ["log($0)", "f64::ln($0)", "math.log($0)", "log($0)", "Log[$0]", "LN($0)"]),
    ("hypot", ["hypot($0, $1)", "f64::hypot($0, $1)", "math.hypot($0, $1)", "", "", ""]),
    ("abs", ["fabs($0)", "f64::abs($0)", "abs($0)", "Abs($0)", "Abs[$0]", "ABS($0)"]),
    ("sign", ["", "", "", "sign($0)", "Sign[$0]", "SIGN($0)"]),
    ("floor", ["floor($0)", "f64::floor($0)", "math.floor($0)", "floor($0)", "Floor[$0]", "INT($0)"]),
    ("ceil", ["ceil($0)", "f64::ceil($0)", "math.ceil($0)", "ceiling($0)", "Ceiling[$0]", ""]),
    ("mod", ["fmod($0, $1) + (fmod($0, $1)*copysign(1.0, $1) < 0.0 ? @1 : 0.0)",
             "f64::signum($1)*f64::rem_euclid(f64::signum($1)*#0, $1)", "#0 % #1",
             "Mod($0, $1)", "Mod[$0, $1]", "MOD($0, $1)"]),
    ("min", ["fmin($0, $1)", "f64::min($0, $1)", "min($0, $1)",
             "Min($0, $1)", "Min[$0, $1]", "MIN($0, $1)"]),
    ("max", ["fmax($0, $1)", "f64::max($0, $1)", "max($0, $1)",
             "Max($0, $1)", "Max[$0, $1]", "MAX($0, $1)"]),
    ("power", ["pow($0, $1)", "f64::powf($0, $1)", "math.pow($0, $1)",
               "#0**#1", "#0^#1", "POWER($0, $1)"]),
    // For a power that may be 0^0, in the languages where that is not 1.
    ("power at zero", ["", "", "", "", "If[@1 == 0, 1, #0^#1]", "IF(@1 = 0, 1, POWER($0, $1))"]),
    // Python's own integers would divide to a float.
    ("fraction", ["", "", "", "Rational($0, $1)", "", ""]),
    ("huge power", ["", "", "", "Pow($0, $1)", "", ""]),
    ("if", ["$0 ? @1 : $2", "if $0 { $1 } else { $2 }", "@1 if $0 else $2",
            "", "Piecewise[{{$1, $0}}, $2]", "IF($0, $1, $2)"]),
    ("cases", ["", "", "", "Piecewise($0)", "", ""]),
    ("case", ["", "", "", "($1, $0), ", "", ""]),
    ("last case", ["", "", "", "($0, True)", "", ""]),
    // Clamps. Each passes a NaN on, which `fmax` and `f64::max` would not.
    ("at least", ["@0 < @1 ? @1 : @0", "f64::clamp($0, $1, f64::INFINITY)", "max($0, $1)",
                  "", "", "MAX($0, $1)"]),
    ("at most", ["@0 > @1 ? @1 : @0", "f64::clamp($0, f64::NEG_INFINITY, $1)", "min($0, $1)",
                 "", "", "MIN($0, $1)"]),
    ("between", ["@0 < @1 ? @1 : @0 > @2 ? @2 : @0", "f64::clamp($0, $1, $2)",
                 "min(max($0, $1), $2)", "", "", "MIN(MAX($0, $1), $2)"]),
    // For an open bound there is nothing to clamp to, but Python must be kept from raising.
    ("above", ["", "", "@0 if @0 > @1 else math.nan", "", "", ""]),
    ("below", ["", "", "@0 if @0 < @1 else math.nan", "", "", ""]),
    ("strictly between", ["", "", "@0 if @1 < @0 < @2 else math.nan", "", "", ""]),
    ("not zero", ["", "", "@0 or math.nan", "", "", ""]),
    ("==", ["", "", "", "Eq($0, $1)", "", "@0 = @1"]),
    ("!=", ["", "", "", "Ne($0, $1)", "", "@0 <> @1"]),
    ("and", [" && ", " && ", " and ", "And(", " && ", "AND("]),
    ("or", [" || ", " || ", " or ", "Or(", " || ", "OR("]),
];

impl Dialect {
    pub(super) fn template(self, name: &str) -> Option<&'static str> {
        let (_, row) = TEMPLATES.iter().find(|(key, _)| *key == name)?;
        Some(row[self as usize]).filter(|template| !template.is_empty())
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
