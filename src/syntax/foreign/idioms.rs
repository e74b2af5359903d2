//! What other languages have that is no single function of argand's, as formulas in argand's
//! notation. The operands are `a`, `b`, `c` and `d`, and an empty formula refuses the name.

use crate::expr::Dialect::{
    self, C, Excel, Fortran, JavaScript, Mathematica, Matlab, Python, Rust, Sympy,
};

/// Names, the number of operands, and the formula.
type Functions = &'static [(&'static str, usize, &'static str)];

const HALVES_TO_EVEN: &str = "a - remainder(a, 1)";
const PLACES_TO_EVEN: &str = "a - remainder(a, 10^(-b))";
const PLACES_AWAY: &str = "round(a*10^b)/10^b";
const CLAMP: &str = "min(max(a, b), c)";
const COMPLEX: &str = "a + b*sqrt(-1)";
const CHOICE: &str = "piecewise((b, a != 0), (c, true))";
const FRACTION: &str = "a - trunc(a)";
const ACOTH: &str = "atanh(1/a)";

#[rustfmt::skip]
pub(super) fn functions(dialect: Dialect) -> Functions {
    match dialect {
        Python => &[
            ("round rint around", 1, HALVES_TO_EVEN), ("round around", 2, PLACES_TO_EVEN),
            ("float float64 float32 double array asarray tensor .item", 1, "a"),
            ("square", 1, "a^2"), ("negative", 1, "-a"), ("reciprocal", 1, "1/a"),
            ("add", 2, "a + b"), ("subtract", 2, "a - b"), ("multiply", 2, "a*b"),
            ("divide true_divide", 2, "a/b"), ("floor_divide", 2, "floor(a/b)"),
            ("clip clamp", 3, CLAMP), ("where", 3, CHOICE), ("dist", 2, "norm(a - b)"),
            ("logaddexp", 2, "ln(exp(a) + exp(b))"), ("isqrt", 1, "floor(sqrt(a))"),
            ("np.sinc", 1, "piecewise((1, a == 0), (sin(pi*a)/(pi*a), true))"),
            ("heaviside", 2, "piecewise((0, a < 0), (b, a == 0), (1, a > 0))"),
            ("complex", 2, COMPLEX), ("rect", 2, "a*exp(b*sqrt(-1))"), ("angle phase", 1, "arg(a)"),
            ("real .real", 1, "re(a)"), ("imag .imag", 1, "im(a)"),
            ("conj conjugate .conj .conjugate", 1, "conj(a)"), ("inner .dot", 2, "dot(a, b)"),
            ("np.max np.min np.log np.hypot", 3, ""), ("np.max np.min np.log", 2, ""),
        ],
        Sympy => &[
            ("S Integer Float Rational sympify Matrix .doit", 1, "a"), ("Rational", 2, "a/b"),
            ("Add", 2, "a + b"), ("Mul", 2, "a*b"), ("Eq", 2, "a == b"), ("Ne", 2, "a != b"),
            ("Lt", 2, "a < b"), ("Le", 2, "a <= b"), ("Gt", 2, "a > b"), ("Ge", 2, "a >= b"),
            ("frac", 1, "a - floor(a)"), ("sech", 1, "1/cosh(a)"), ("csch", 1, "1/sinh(a)"),
            ("coth", 1, "1/tanh(a)"), ("acoth", 1, ACOTH), ("Heaviside", 1, "(sign(a) + 1)/2"),
            ("cbrt", 1, "cbrt(a) where a >= 0"), ("root", 2, "root(a, b) where a >= 0"),
            ("conjugate .conjugate", 1, "conj(a)"), (".dot", 2, "dot(a, b)"),
            (".cross", 2, "cross(a, b)"), (".norm", 1, "norm(a)"),
            (".evalf .n", 1, "N(a)"), (".evalf .n", 2, "N(a, b)"), (".diff", 2, "diff(a, b)"),
            ("trigsimp .simplify .trigsimp", 1, "simplify(a)"),
            ("expand_trig .expand", 1, "expand(a)"),
        ],
        C => &[
            ("rint nearbyint lrint", 1, HALVES_TO_EVEN), ("double float", 1, "a"),
            ("clamp", 3, CLAMP), ("lerp", 3, "a + c*(b - a)"), ("fdim", 2, "max(a - b, 0)"),
            ("ldexp scalbn", 2, "a*2^b"), ("exp10", 1, "10^a"), ("CMPLX complex", 2, COMPLEX),
            ("polar", 2, "a*exp(b*sqrt(-1))"), ("carg", 1, "arg(a)"), ("cabs", 1, "modulus(a)"),
            ("creal real .real", 1, "re(a)"), ("cimag imag .imag", 1, "im(a)"),
            ("std.norm", 1, "modulus(a)^2"), ("cexp", 1, "exp(a)"), ("clog", 1, "ln(a)"),
            ("csqrt", 1, "sqrt(a)"), ("cpow", 2, "a^b"),
        ],
        Rust => &[
            ("round_ties_even", 1, HALVES_TO_EVEN), ("from into", 1, "a"), ("recip", 1, "1/a"),
            ("signum", 1, "copysign(1, a)"), ("fract", 1, FRACTION), ("clamp", 3, CLAMP),
            ("rem_euclid", 2, "mod(a, abs(b))"), ("div_euclid", 2, "sign(b)*floor(a/abs(b))"),
        ],
        JavaScript => &[("round", 1, "floor(a + 1/2)"), ("Number", 1, "a")],
        Matlab => &[
            ("round", 2, PLACES_AWAY), ("double single sym", 1, "a"), ("vpa", 1, "N(a, 32)"),
            ("vpa", 2, "N(a, b)"), ("mod", 2, "piecewise((a, b == 0), (mod(a, b), true))"),
            ("times", 2, "a*b"), ("plus", 2, "a + b"), ("minus", 2, "a - b"), ("rdivide", 2, "a/b"),
            ("secd", 1, "1/cosd(a)"), ("cscd", 1, "1/sind(a)"), ("cotd", 1, "cosd(a)/sind(a)"),
            ("acotd", 1, "degrees(acot(a))"), ("sech", 1, "1/cosh(a)"), ("csch", 1, "1/sinh(a)"),
            ("coth", 1, "1/tanh(a)"), ("acoth", 1, ACOTH), ("complex", 2, COMPLEX),
            ("angle", 1, "arg(a)"), ("real", 1, "re(a)"), ("imag", 1, "im(a)"),
            ("cart2pol", 2, "[atan2(b, a), hypot(a, b)]"), ("pol2cart", 2, "[b*cos(a), b*sin(a)]"),
            ("cart2sph", 3, "[atan2(b, a), atan2(c, hypot(a, b)), hypot(a, b, c)]"),
            // The upper end of each range belongs to the arguments above it.
            ("wrapTo2Pi", 1, "piecewise((2*pi - mod(-a, 2*pi), a > 0), (mod(a, 2*pi), true))"),
            ("wrapTo360", 1, "piecewise((360 - mod(-a, 360), a > 0), (mod(a, 360), true))"),
            ("wrapToPi", 1, "piecewise((pi - mod(pi - a, 2*pi), a > -pi), (mod(a + pi, 2*pi) - pi, true))"),
            ("wrapTo180", 1, "piecewise((180 - mod(180 - a, 360), a > -180), (mod(a + 180, 360) - 180, true))"),
            ("max min hypot", 3, ""), ("log", 2, ""),
        ],
        Fortran => &[
            ("real dble float sngl dfloat", 1, "re(a)"), ("real", 2, "re(a)"),
            ("dim", 2, "max(a - b, 0)"), ("merge", 3, "piecewise((a, c != 0), (b, true))"),
            ("cmplx dcmplx complex", 2, COMPLEX), ("aimag dimag", 1, "im(a)"),
            ("conjg dconjg", 1, "conj(a)"), ("dot_product", 2, "dot(a, b)"), ("norm2", 1, "norm(a)"),
            ("cotan", 1, "cot(a)"), ("log", 2, ""),
        ],
        Excel => &[
            ("pi", 0, "pi"), ("na", 0, "undefined"), ("true", 0, "true"), ("false", 0, "false"),
            ("if", 3, CHOICE), ("if", 2, "piecewise((b, a != 0), (0, true))"),
            ("iferror", 2, "piecewise((a, a == a), (b, true))"), ("round", 2, PLACES_AWAY),
            ("trunc rounddown", 2, "trunc(a*10^b)/10^b"), ("quotient", 2, "trunc(a/b)"),
            ("roundup", 2, "sign(a)*ceil(abs(a)*10^b)/10^b"), ("sqrtpi", 1, "sqrt(a*pi)"),
            ("mround", 2, "b*round(a/b) where a*b >= 0"),
            ("floor", 2, "b*floor(a/b) where a <= 0 or b > 0"),
            ("ceiling", 2, "b*ceil(a/b) where a <= 0 or b > 0"),
            ("acot", 1, "pi/2 - atan(a)"), ("sech", 1, "1/cosh(a)"), ("csch", 1, "1/sinh(a)"),
            ("coth", 1, "1/tanh(a)"), ("acoth", 1, ACOTH), ("complex", 2, COMPLEX),
            ("imargument", 1, "arg(a)"), ("imabs", 1, "modulus(a)"), ("imreal", 1, "re(a)"),
            ("imaginary", 1, "im(a)"), ("imconjugate", 1, "conj(a)"), ("imsum", 2, "a + b"),
            ("imsub", 2, "a - b"), ("improduct", 2, "a*b"), ("imdiv", 2, "a/b"),
            ("impower", 2, "a^b"), ("imsqrt", 1, "sqrt(a)"), ("imexp", 1, "exp(a)"),
            ("imln", 1, "ln(a)"),
        ],
        Mathematica => &[
            ("Round", 1, HALVES_TO_EVEN), ("Round", 2, "a - remainder(a, b)"),
            ("Floor", 2, "b*floor(a/b)"), ("Ceiling", 2, "b*ceil(a/b)"),
            ("Mod", 3, "mod(a - c, b) + c"), ("Quotient", 2, "floor(a/b)"),
            ("FractionalPart", 1, FRACTION), ("If", 3, CHOICE), ("If", 2, "b where a != 0"),
            ("ConditionalExpression", 2, "a where b != 0"), ("Boole", 1, "piecewise((1, a != 0), (0, true))"),
            ("UnitStep", 1, "piecewise((1, a >= 0), (0, a < 0))"), ("Clip", 1, "min(max(a, -1), 1)"),
            ("Rational Divide", 2, "a/b"), ("Subtract", 2, "a - b"), ("Minus", 1, "-a"),
            ("Sech", 1, "1/cosh(a)"), ("Csch", 1, "1/sinh(a)"), ("Coth", 1, "1/tanh(a)"),
            ("ArcCoth", 1, ACOTH), ("Haversine", 1, "sin(a/2)^2"),
            ("InverseHaversine", 1, "2*asin(sqrt(a))"), ("Gudermannian", 1, "atan(sinh(a))"),
            ("Sinc", 1, "piecewise((1, a == 0), (sin(a)/a, true))"), ("Complex", 2, COMPLEX),
            ("Arg", 1, "arg(a)"), ("Re", 1, "re(a)"), ("Im", 1, "im(a)"),
            ("Conjugate", 1, "conj(a)"), ("Dot", 2, "dot(a, b)"), ("Cross", 2, "cross(a, b)"),
            ("Norm", 1, "norm(a)"), ("Normalize", 1, "a/norm(a)"),
            ("VectorAngle", 2, "abs(angle(a, b))"), ("EuclideanDistance", 2, "norm(a - b)"),
            ("N", 1, "N(a)"), ("N", 2, "N(a, b)"), ("D", 2, "diff(a, b)"),
            ("D", 3, "diff(a, b, c)"), ("Simplify FullSimplify Refine", 1, "simplify(a)"),
            ("Simplify FullSimplify Refine", 2, "simplify(a where b != 0)"),
            ("Expand TrigExpand", 1, "expand(a)"), ("ComplexExpand", 1, "a"),
        ],
    }
}

/// Names with their formula. `pi`, `inf`, `true` and `false` are constants everywhere.
#[rustfmt::skip]
pub(super) fn constants(dialect: Dialect) -> &'static [(&'static str, &'static str)] {
    match dialect {
        Python => &[
            ("e", "e"), ("math.tau cmath.tau", "2*pi"), ("nan NaN", "undefined"), ("True", "true"),
            ("False", "false"), ("None", ""),
        ],
        Sympy => &[
            ("E Exp1", "e"), ("Pi", "pi"), ("I ImaginaryUnit", "sqrt(-1)"), ("oo Infinity", "inf"),
            ("nan NaN", "undefined"), ("True", "true"), ("False", "false"), ("S.Half", "1/2"),
            ("S.One", "1"), ("S.Zero", "0"), ("GoldenRatio", "(1 + sqrt(5))/2"),
            ("zoo EulerGamma Catalan None", ""),
        ],
        C => &[
            ("M_PI M_PIf M_PIl PI pi_v", "pi"), ("M_PI_2 HALF_PI", "pi/2"), ("M_PI_4", "pi/4"),
            ("TWO_PI", "2*pi"), ("M_1_PI std.inv_pi", "1/pi"), ("M_2_PI", "2/pi"),
            ("M_2_SQRTPI", "2/sqrt(pi)"), ("M_E std.e", "e"), ("M_LN2 std.ln2", "ln(2)"),
            ("M_LN10 std.ln10", "ln(10)"), ("M_LOG2E std.log2e", "1/ln(2)"),
            ("M_LOG10E std.log10e", "1/ln(10)"), ("M_SQRT2 std.sqrt2", "sqrt(2)"),
            ("M_SQRT1_2", "1/sqrt(2)"), ("std.sqrt3", "sqrt(3)"), ("RAD_TO_DEG", "180/pi"),
            ("DEG_TO_RAD", "pi/180"), ("NAN", "undefined"), ("INFINITY HUGE_VAL", "inf"),
            ("_Complex_I", "sqrt(-1)"),
            ("DBL_EPSILON DBL_MAX DBL_MIN FLT_EPSILON FLT_MAX FLT_MIN INT_MAX INT_MIN", ""),
        ],
        Rust => &[
            ("PI", "pi"), ("TAU", "2*pi"), ("E", "e"), ("FRAC_PI_2", "pi/2"), ("FRAC_PI_3", "pi/3"),
            ("FRAC_PI_4", "pi/4"), ("FRAC_PI_6", "pi/6"), ("FRAC_PI_8", "pi/8"),
            ("FRAC_1_PI", "1/pi"), ("FRAC_2_PI", "2/pi"), ("FRAC_2_SQRT_PI", "2/sqrt(pi)"),
            ("SQRT_2", "sqrt(2)"), ("FRAC_1_SQRT_2", "1/sqrt(2)"), ("LN_2", "ln(2)"),
            ("LN_10", "ln(10)"), ("LOG2_E", "1/ln(2)"), ("LOG10_E", "1/ln(10)"),
            ("LOG2_10", "log2(10)"), ("LOG10_2", "log10(2)"), ("NAN", "undefined"),
            ("INFINITY", "inf"), ("NEG_INFINITY", "-inf"),
        ],
        JavaScript => &[
            ("PI", "pi"), ("Math.E", "e"), ("SQRT2", "sqrt(2)"), ("SQRT1_2", "1/sqrt(2)"),
            ("LN2", "ln(2)"), ("LN10", "ln(10)"), ("LOG2E", "1/ln(2)"), ("LOG10E", "1/ln(10)"),
            ("NaN", "undefined"), ("Infinity", "inf"), ("null undefined", ""),
        ],
        Matlab => &[
            ("e", "e"), ("i j", "sqrt(-1)"), ("NaN nan", "undefined"), ("Inf", "inf"),
            ("ans", "ans"), ("eps realmax realmin", ""),
        ],
        Fortran | Excel => &[],
        Mathematica => &[
            ("Pi", "pi"), ("E", "e"), ("I", "sqrt(-1)"), ("Degree", "pi/180"), ("True", "true"),
            ("False", "false"), ("Infinity", "inf"), ("Indeterminate Undefined", "undefined"),
            ("GoldenRatio", "(1 + sqrt(5))/2"),
            ("EulerGamma Catalan ComplexInfinity GoldenAngle Glaisher Khinchin Reals Null", ""),
        ],
    }
}

/// In the languages where 1/2 is 0: the functions that give an integer, and those that give one
/// for integers.
#[rustfmt::skip]
pub(super) fn integer_valued(dialect: Dialect) -> [&'static str; 2] {
    match dialect {
        C => ["int lround lrint", "abs labs min max clamp"],
        Rust => ["", "abs min max clamp pow signum rem_euclid div_euclid"],
        Fortran => ["int nint floor ceiling ifix idint idnint", "abs iabs min max mod modulo sign isign dim merge"],
        _ => ["", ""],
    }
}
