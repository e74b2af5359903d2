//! Nodes of the expression graph.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rug::{Integer, Rational};
use rustc_hash::FxHasher;

use super::{Condition, Definition, Function, deep};

/// A partial function of real variables. Cloning is cheap: parts are shared.
///
/// Parse one with [`str::parse`], or build it with operators and methods. `==` compares the
/// written form; whether two expressions are the same function is a question for `prove`.
#[derive(Clone)]
pub struct Expr(Arc<Node>);

/// What a node is. Differences and quotients are sums and products with a factor or an exponent
/// of −1; roots and `exp` are powers.
#[derive(Hash)]
pub(crate) enum Kind {
    Number(Rational),
    Pi,
    E,
    Undefined,
    Symbol(Arc<str>),
    /// Two or more terms, none a sum; a number comes last.
    Sum(Vec<Expr>),
    /// Two or more factors, none a product; a number comes first.
    Product(Vec<Expr>),
    Power(Expr, Expr),
    Call(Function, Vec<Expr>),
    Where(Expr, Condition),
    Piecewise(Vec<(Expr, Condition)>),
}

struct Node {
    kind: Kind,
    hash: u64,
    size: u64,
    depth: u32,
    number_bits: u32,
    constant: bool,
    total: bool,
    shorthand: bool,
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.depth > 16 {
            let kind = std::mem::replace(&mut self.kind, Kind::Undefined);
            deep(|| drop(kind));
        }
    }
}

impl Expr {
    /// Wraps a kind that is already canonical.
    pub(super) fn node(kind: Kind) -> Self {
        let mut hasher = FxHasher::default();
        kind.hash(&mut hasher);
        let number_bits = match &kind {
            Kind::Number(n) => n
                .numer()
                .significant_bits()
                .max(n.denom().significant_bits()),
            _ => 0,
        };
        let (mut size, mut depth, mut number_bits) = (1u64, 0, number_bits);
        let mut constant = !matches!(kind, Kind::Symbol(_));
        let mut total = kind.is_total();
        let mut shorthand = matches!(kind, Kind::Call(function, _) if function.is_shorthand());
        kind.for_each_child(&mut |child| {
            size = size.saturating_add(child.0.size);
            depth = depth.max(child.0.depth);
            number_bits = number_bits.max(child.0.number_bits);
            constant &= child.0.constant;
            total &= child.0.total;
            shorthand |= child.0.shorthand;
        });
        let (hash, depth) = (hasher.finish(), depth.saturating_add(1));
        Self(Arc::new(Node {
            kind,
            hash,
            size,
            depth,
            number_bits,
            constant,
            total,
            shorthand,
        }))
    }

    /// The real variable with this name.
    ///
    /// The name should be an identifier that the language does not reserve, or the printed
    /// expression will not parse back.
    pub fn symbol(name: &str) -> Self {
        Self::node(Kind::Symbol(name.into()))
    }

    /// The constant π.
    pub fn pi() -> Self {
        Self::node(Kind::Pi)
    }

    /// The base of natural logarithms.
    pub fn e() -> Self {
        Self::node(Kind::E)
    }

    /// The function that is defined nowhere.
    pub fn undefined() -> Self {
        Self::node(Kind::Undefined)
    }

    pub(crate) fn number(value: impl Into<Rational>) -> Self {
        Self::node(Kind::Number(value.into()))
    }

    /// A call with as many arguments as `function.arity()` allows.
    pub(crate) fn call(function: Function, arguments: Vec<Self>) -> Self {
        debug_assert!(function.arity().contains(&arguments.len()));
        if arguments.iter().any(Self::is_undefined) {
            return Self::undefined();
        }
        match function.record().definition {
            Definition::Synonym(formula) => formula(&arguments),
            _ => Self::node(Kind::Call(function, arguments)),
        }
    }

    /// `self where condition`: undefined wherever the condition does not hold.
    pub fn only_where(&self, condition: Condition) -> Self {
        if condition.is_true() || self.is_undefined() {
            self.clone()
        } else if condition.is_false() {
            Self::undefined()
        } else if let Kind::Where(value, inner) = self.kind() {
            value.only_where(Condition::all([inner.clone(), condition]))
        } else {
            Self::node(Kind::Where(self.clone(), condition))
        }
    }

    /// The value, and the condition of a `where` around it.
    pub(crate) fn value_and_guard(&self) -> (Self, Condition) {
        match self.kind() {
            Kind::Where(value, guard) => (value.clone(), guard.clone()),
            _ => (self.clone(), Condition::always()),
        }
    }

    /// The value of the first branch whose condition holds; undefined where none does.
    pub fn piecewise(branches: impl IntoIterator<Item = (Self, Condition)>) -> Self {
        let mut reachable = Vec::new();
        for (value, condition) in branches.into_iter().filter(|(_, c)| !c.is_false()) {
            let last = condition.is_true();
            reachable.push((value, condition));
            if last {
                break;
            }
        }
        while reachable
            .pop_if(|(value, _)| value.is_undefined())
            .is_some()
        {}
        match &reachable[..] {
            [] => Self::undefined(),
            [(value, condition)] => value.only_where(condition.clone()),
            _ => Self::node(Kind::Piecewise(reachable)),
        }
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// Nodes in the expression written out as a tree, saturating.
    pub(crate) fn tree_size(&self) -> u64 {
        self.0.size
    }

    /// Nodes on the longest path down to a leaf.
    pub(crate) fn depth(&self) -> u32 {
        self.0.depth
    }

    /// Bits in the largest numerator or denominator anywhere inside.
    pub(crate) fn number_bits(&self) -> u32 {
        self.0.number_bits
    }

    /// Whether no variable occurs in the expression.
    pub fn is_constant(&self) -> bool {
        self.0.constant
    }

    /// Whether the form alone shows that the expression is defined everywhere.
    pub(crate) fn is_total(&self) -> bool {
        self.0.total
    }

    /// Whether some part is a call that rules see only through its formula.
    pub(crate) fn has_shorthand(&self) -> bool {
        self.0.shorthand
    }

    /// Whether this is the literal `undefined`.
    pub fn is_undefined(&self) -> bool {
        matches!(self.kind(), Kind::Undefined)
    }

    /// The value, if this is a rational literal.
    pub fn as_rational(&self) -> Option<&Rational> {
        match self.kind() {
            Kind::Number(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn as_integer(&self) -> Option<&Integer> {
        self.as_rational()
            .filter(|n| n.is_integer())
            .map(Rational::numer)
    }

    pub(crate) fn as_symbol(&self) -> Option<&str> {
        match self.kind() {
            Kind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn as_call(&self) -> Option<(Function, &[Self])> {
        match self.kind() {
            Kind::Call(function, arguments) => Some((*function, arguments)),
            _ => None,
        }
    }

    /// The first argument, if this is a call of `function`.
    pub(crate) fn argument_of(&self, function: Function) -> Option<&Self> {
        self.as_call()
            .filter(|(f, _)| *f == function)
            .map(|(_, arguments)| &arguments[0])
    }

    /// Whether this is the integer literal `value`.
    pub(crate) fn is(&self, value: i32) -> bool {
        self.as_rational().is_some_and(|n| *n == value)
    }

    pub(crate) fn digest(&self) -> u64 {
        self.0.hash
    }

    pub(super) fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }
}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
