//! Seeded expressions in x and y whose floats are on the same side of every jump as their values.

use fastrand::Rng;

/// Exact in binary64 at points with few bits, so safe to compare, round or divide by.
const EXACT: [&str; 11] = [
    "(E + E)",
    "(E - E)",
    "(E*E)",
    "abs(E)",
    "floor(E/2)",
    "ceil(E/4)",
    "sign(E)",
    "mod(E, E)",
    "min(E, E)",
    "max(E, E)",
    "piecewise((E, C), (E, C))",
];
const ROUNDED: [&str; 26] = [
    "(R + R)",
    "(R - R)",
    "(R*R)",
    "(R/E)",
    "(-R)",
    "sqrt(E)",
    "sqrt(1 + R^2)",
    "cbrt(E)",
    "E^(2/5)",
    "E^(-3/2)",
    "E^E",
    "exp(sin(R))",
    "ln(E)",
    "cos(R)",
    "tan(E)",
    "asin(E)",
    "acos(E)",
    "atan(R)",
    "atan2(E, E)",
    "atan2pi(E, E)",
    "atan2d(E, E)",
    "atan2_positive(E, E)",
    "hypot(R, R)",
    "max(R, R, R)",
    "(R where C)",
    "piecewise((R, C), (R, C), (R, true))",
];
const CONDITIONS: [&str; 8] = [
    "E < E",
    "E >= E",
    "E == E",
    "E != E",
    "sqrt(E) > E",
    "1/E <= 2",
    "(C and C)",
    "(C or C)",
];
const LEAVES: [&str; 8] = ["x", "y", "x", "y", "1", "(-2)", "3", "(1/2)"];

pub(super) fn expressions(seed: u64, count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| grown('R', 3, &mut rng)).collect()
}

fn grown(symbol: char, depth: u32, rng: &mut Rng) -> String {
    let forms: &[&str] = match symbol {
        'C' if depth == 0 => &CONDITIONS[..6],
        'C' => &CONDITIONS,
        'E' | 'R' if depth == 0 => &LEAVES,
        'E' if rng.bool() => &LEAVES,
        'E' => &EXACT,
        'R' => &ROUNDED,
        _ => return symbol.into(),
    };
    let form = forms[rng.usize(..forms.len())];
    (form.chars())
        .map(|symbol| grown(symbol, depth.saturating_sub(1), rng))
        .collect()
}
