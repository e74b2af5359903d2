//! Building conditions from expressions, without text.

use std::ops::Not;

use super::{Condition, Expr, Relation};

macro_rules! comparisons {
    ($($method:ident $relation:ident $doc:literal,)*) => {
        impl Expr {$(
            #[doc = $doc]
            pub fn $method(&self, other: impl Into<Self>) -> Condition {
                Condition::compare(self.clone(), Relation::$relation, other.into())
            }
        )*}
    };
}

comparisons! {
    less_than Less "The condition `self < other`.",
    at_most LessEqual "The condition `self <= other`.",
    greater_than Greater "The condition `self > other`.",
    at_least GreaterEqual "The condition `self >= other`.",
    equals Equal "The condition `self == other`.",
    differs_from NotEqual "The condition `self != other`.",
}

impl Condition {
    /// The condition `self and other`.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self::all([self, other])
    }

    /// The condition `self or other`.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self::any([self, other])
    }

    /// The truth value, if this is the literal `true` or `false`.
    pub fn as_bool(&self) -> Option<bool> {
        (self.is_true() || self.is_false()).then(|| self.is_true())
    }
}

impl From<bool> for Condition {
    fn from(truth: bool) -> Self {
        if truth { Self::always() } else { Self::never() }
    }
}

impl Not for Condition {
    type Output = Self;

    /// The condition that holds exactly where this one does not, so also where a side is undefined.
    fn not(self) -> Self {
        self.negation()
    }
}
