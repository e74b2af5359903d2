//! The syntax of each programming language, as data. Lists of words are separated by spaces.

use crate::expr::Dialect;
use crate::expr::Relation::{self, Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};

pub(super) struct Grammar {
    /// Each starts a comment that runs to the end of the line.
    pub(super) comments: &'static str,
    pub(super) long_comment: Option<[&'static str; 2]>,
    /// At the end of a line, this joins the next to it.
    pub(super) continuation: &'static str,
    /// Those besides [`SHARED`].
    pub(super) operators: &'static [(&'static str, Infix)],
    /// Negations that bind like a minus sign, and those that bind looser than a comparison.
    pub(super) not: [&'static str; 2],
    pub(super) powers: Powers,
    pub(super) integers: Integers,
    pub(super) conditional: Conditional,
    pub(super) blocks: Blocks,
    pub(super) case: Case,
    pub(super) call: [&'static str; 2],
    pub(super) list: [&'static str; 2],
    /// The letters after a number that make it imaginary.
    pub(super) imaginary: &'static str,
    /// What may stand before the name of a function or a constant, and `.` or `::`.
    pub(super) namespaces: &'static str,
    pub(super) real_types: &'static str,
    pub(super) integer_types: &'static str,
    /// Other words that lead a declaration.
    pub(super) qualifiers: &'static str,
    /// The word that leads the definition of a function.
    pub(super) function: &'static str,
    /// A statement that starts with one of these says nothing about values.
    pub(super) ignored: &'static str,
    pub(super) printers: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Infix {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    And,
    Or,
    /// `&` and `|` where they bind tighter than a comparison.
    BitAnd,
    BitOr,
    Compare(Relation),
    /// It binds like a product, and means this formula of `a` and `b`.
    Formula(&'static str),
    /// Mathematica's `/.`, `->` and `//`.
    Replace,
    Rule,
    Then,
    /// With what to write instead.
    Refused(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Powers {
    /// `2^3^2` is 512, and `-2^2` is −4.
    FromRight,
    /// `2**3**2` is 512, and `-2**2` is an error.
    Unsigned,
    /// `2^3^2` is 64, and `-2^2` is −4.
    FromLeft,
    /// `2^3^2` is 64, and `-2^2` is 4.
    AfterSigns,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Integers {
    /// `1/2` is a half.
    Promoted,
    /// `1/2` is 0.
    Closed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conditional {
    /// `c ? a : b`
    Question,
    /// `a if c else b`
    Trailing,
    /// `if c { a } else { b }`
    Block,
    Function,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Blocks {
    Braces,
    Indented,
    /// Up to `end`.
    Ended,
    Absent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Case {
    Kept,
    Ignored,
}

use Infix::{
    Add, And, BitAnd, BitOr, Compare, Divide, Formula, Multiply, Or, Power, Refused, Subtract,
};

#[rustfmt::skip]
const SHARED: &[(&str, Infix)] = &[
    ("+", Add), ("-", Subtract), ("*", Multiply), ("/", Divide), ("<", Compare(Less)),
    ("<=", Compare(LessEqual)), (">", Compare(Greater)), (">=", Compare(GreaterEqual)),
    ("==", Compare(Equal)),
];

const TRUNCATED_REMAINDER: Infix = Formula("fmod(a, b)");
const STEP: Infix = Refused("write the assignment out");
const XOR: Infix = Refused("`^` is exclusive or there; a power is `**` or `pow`");

#[rustfmt::skip]
const PYTHON: Grammar = Grammar {
    comments: "#", long_comment: Some(["\"\"\"", "\"\"\""]), continuation: "\\",
    operators: &[
        ("**", Power), ("%", Formula("mod(a, b)")), ("//", Formula("floor(a/b)")),
        ("@", Formula("dot(a, b)")), ("!=", Compare(NotEqual)), ("and", And), ("or", Or),
        ("&", BitAnd), ("|", BitOr), ("^", XOR),
    ],
    not: ["~", "not"], powers: Powers::FromRight, integers: Integers::Promoted,
    conditional: Conditional::Trailing, blocks: Blocks::Indented, case: Case::Kept,
    call: ["(", ")"], list: ["[", "]"], imaginary: "j J",
    namespaces: "math cmath np numpy jnp torch linalg",
    real_types: "", integer_types: "", qualifiers: "", function: "def",
    ignored: "import from", printers: "print",
};

const SYMPY: Grammar = Grammar {
    namespaces: "sp sym smp sy sympy S",
    printers: "print pprint display",
    ..PYTHON
};

#[rustfmt::skip]
const C: Grammar = Grammar {
    comments: "//", long_comment: Some(["/*", "*/"]), continuation: "\\",
    operators: &[
        ("%", TRUNCATED_REMAINDER), ("!=", Compare(NotEqual)), ("&&", And), ("||", Or),
        ("^", XOR), ("++", STEP), ("--", STEP),
    ],
    not: ["!", ""], powers: Powers::FromRight, integers: Integers::Closed,
    conditional: Conditional::Question, blocks: Blocks::Braces, case: Case::Kept,
    call: ["(", ")"], list: ["", ""], imaginary: "i",
    namespaces: "std numbers",
    real_types: "double float float32_t float64_t",
    integer_types: "int long short int32_t int64_t",
    qualifiers: "const constexpr static inline auto", function: "",
    ignored: "using", printers: "printf cout",
};

#[rustfmt::skip]
const RUST: Grammar = Grammar {
    continuation: "",
    operators: &[
        ("%", TRUNCATED_REMAINDER), ("!=", Compare(NotEqual)), ("&&", And), ("||", Or),
        ("^", Refused("`^` is exclusive or there; a power is `powf`")),
    ],
    conditional: Conditional::Block, list: ["[", "]"], imaginary: "",
    namespaces: "std core f64 f32 consts libm",
    real_types: "f64 f32", integer_types: "i32 i64 i128 isize",
    qualifiers: "let mut const static pub", function: "fn", ignored: "use", printers: "println",
    ..C
};

#[rustfmt::skip]
const JAVASCRIPT: Grammar = Grammar {
    continuation: "",
    operators: &[
        ("**", Power), ("%", TRUNCATED_REMAINDER), ("!=", Compare(NotEqual)),
        ("===", Compare(Equal)), ("!==", Compare(NotEqual)), ("&&", And), ("||", Or),
        ("^", XOR), ("++", STEP), ("--", STEP),
    ],
    powers: Powers::Unsigned, integers: Integers::Promoted, list: ["[", "]"], imaginary: "",
    namespaces: "Math", real_types: "", integer_types: "",
    qualifiers: "const let var export", function: "function", ignored: "", printers: "console",
    ..C
};

#[rustfmt::skip]
const MATLAB: Grammar = Grammar {
    comments: "%", long_comment: Some(["%{", "%}"]), continuation: "...",
    operators: &[
        ("^", Power), (".^", Power), (".*", Multiply), ("./", Divide), ("~=", Compare(NotEqual)),
        ("!=", Compare(NotEqual)), ("&&", And), ("||", Or), ("&", And), ("|", Or),
    ],
    not: ["~ !", ""], powers: Powers::FromLeft, integers: Integers::Promoted,
    conditional: Conditional::Function, blocks: Blocks::Ended, case: Case::Kept,
    call: ["(", ")"], list: ["[", "]"], imaginary: "i j", namespaces: "",
    real_types: "", integer_types: "", qualifiers: "", function: "function",
    ignored: "syms format clc", printers: "disp fprintf",
};

#[rustfmt::skip]
const FORTRAN: Grammar = Grammar {
    comments: "!", long_comment: None, continuation: "&",
    operators: &[
        ("**", Power), ("/=", Compare(NotEqual)), (".and.", And), (".or.", Or),
        (".eq.", Compare(Equal)), (".ne.", Compare(NotEqual)), (".lt.", Compare(Less)),
        (".le.", Compare(LessEqual)), (".gt.", Compare(Greater)), (".ge.", Compare(GreaterEqual)),
    ],
    not: ["", ".not."], powers: Powers::FromRight, integers: Integers::Closed,
    case: Case::Ignored, imaginary: "",
    real_types: "real double precision complex", integer_types: "integer", function: "",
    ignored: "implicit use", printers: "print write",
    ..MATLAB
};

#[rustfmt::skip]
const EXCEL: Grammar = Grammar {
    comments: "", long_comment: None, continuation: "",
    operators: &[
        ("^", Power), ("=", Compare(Equal)), ("<>", Compare(NotEqual)),
        (":", Refused("list the cells of a range one by one")),
    ],
    not: ["", ""], powers: Powers::AfterSigns, integers: Integers::Promoted,
    conditional: Conditional::Function, blocks: Blocks::Absent, case: Case::Ignored,
    call: ["(", ")"], list: ["", ""], imaginary: "", namespaces: "",
    real_types: "", integer_types: "", qualifiers: "", function: "", ignored: "", printers: "",
};

#[rustfmt::skip]
const MATHEMATICA: Grammar = Grammar {
    long_comment: Some(["(*", "*)"]),
    operators: &[
        ("^", Power), ("!=", Compare(NotEqual)), ("&&", And), ("||", Or),
        (".", Formula("dot(a, b)")), ("/.", Infix::Replace), ("->", Infix::Rule),
        ("//", Infix::Then), ("++", STEP), ("--", STEP),
    ],
    not: ["", "!"], powers: Powers::FromRight, case: Case::Kept,
    call: ["[", "]"], list: ["{", "}"], printers: "Print",
    ..EXCEL
};

pub(super) fn among(words: &str, word: &str) -> bool {
    !word.is_empty() && words.split(' ').any(|it| it == word)
}

impl Grammar {
    pub(super) fn of(dialect: Dialect) -> &'static Self {
        match dialect {
            Dialect::C => &C,
            Dialect::Rust => &RUST,
            Dialect::Python => &PYTHON,
            Dialect::Sympy => &SYMPY,
            Dialect::Mathematica => &MATHEMATICA,
            Dialect::Excel => &EXCEL,
            Dialect::JavaScript => &JAVASCRIPT,
            Dialect::Matlab => &MATLAB,
            Dialect::Fortran => &FORTRAN,
        }
    }

    pub(super) fn same(&self, written: &str, word: &str) -> bool {
        !word.is_empty()
            && (written == word
                || (self.case == Case::Ignored && written.eq_ignore_ascii_case(word)))
    }

    pub(super) fn among(&self, words: &str, written: &str) -> bool {
        words.split(' ').any(|word| self.same(written, word))
    }

    pub(super) fn infix(&self, written: &str) -> Option<Infix> {
        let mut all = SHARED.iter().chain(self.operators);
        all.find(|(mark, _)| self.same(written, mark))
            .map(|(_, infix)| *infix)
    }

    /// Whether the word can lead a declaration.
    pub(super) fn declares(&self, written: &str) -> bool {
        [self.real_types, self.integer_types, self.qualifiers]
            .iter()
            .any(|words| self.among(words, written))
    }
}
