//! The public ways to build calls.

use super::Function;
use crate::expr::Expr;

/// The language has no function of this name that takes so many arguments.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no function `{name}` of {count} arguments")]
pub struct NoSuchFunction {
    name: String,
    count: usize,
}

macro_rules! unary_methods {
    ($($method:ident $function:ident $doc:literal;)*) => {$(
        #[doc = $doc]
        pub fn $method(&self) -> Self {
            Function::$function.of(self)
        }
    )*};
}

macro_rules! binary_methods {
    ($($method:ident($other:ident) $function:ident $doc:literal;)*) => {$(
        #[doc = $doc]
        pub fn $method(&self, $other: impl Into<Self>) -> Self {
            Function::$function.of_pair(self, &$other.into())
        }
    )*};
}

impl Expr {
    /// A call of any function of the language.
    ///
    /// ```
    /// use argand::Expr;
    ///
    /// let gudermannian = Expr::function("sinh", [Expr::symbol("x")])?.atan();
    /// assert_eq!(gudermannian.to_string(), "atan(sinh(x))");
    /// # Ok::<(), argand::NoSuchFunction>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the name is unknown, or the number of arguments is wrong.
    pub fn function(
        name: &str,
        arguments: impl IntoIterator<Item = Self>,
    ) -> Result<Self, NoSuchFunction> {
        let arguments = Vec::from_iter(arguments);
        let count = arguments.len();
        let mut functions = Function::called(name).iter();
        match functions.find(|function| function.arity().contains(&count)) {
            Some(function) => Ok(Self::call(*function, arguments)),
            None => Err(NoSuchFunction {
                name: name.to_owned(),
                count,
            }),
        }
    }

    unary_methods! {
        abs ABS "The absolute value.";
        sign SIGN "−1, 0 or 1.";
        ln LN "The natural logarithm.";
        sin SIN "The sine of an angle in radians.";
        cos COS "The cosine of an angle in radians.";
        tan TAN "The tangent of an angle in radians.";
        atan ATAN "The arctangent, in (−π/2, π/2).";
        asin ASIN "The arcsine, in [−π/2, π/2].";
        acos ACOS "The arccosine, in [0, π].";
        floor FLOOR "The greatest integer that is not above the value.";
        ceil CEIL "The least integer that is not below the value.";
    }

    binary_methods! {
        atan2(x) ATAN2 "The angle of the point (`x`, `self`), in (−π, π].";
        atan2pi(x) ATAN2_PI "The angle of the point (`x`, `self`) in half turns, in (−1, 1].";
        atan2d(x) ATAN2_DEGREES "The angle of the point (`x`, `self`) in degrees, in (−180, 180].";
        atan2_positive(x) ATAN2_POSITIVE "The angle of the point (`x`, `self`), in [0, 2π).";
        hypot(other) HYPOT "The square root of the sum of the two squares.";
        modulo(divisor) MOD "The remainder that has the sign of the divisor.";
        min(other) MIN "The smaller of the two.";
        max(other) MAX "The larger of the two.";
    }

    /// The square root.
    pub fn sqrt(&self) -> Self {
        self.pow(Self::number((1, 2)))
    }

    /// The exponential function.
    pub fn exp(&self) -> Self {
        Self::e().pow(self)
    }

    /// The angle in degrees, if this is written as an angle in radians: a rational combination of
    /// π and inverse trigonometric functions, perhaps plus a number.
    pub fn in_degrees(&self) -> Option<Self> {
        let is_angle = |term: &Self| {
            let (_, unit) = term.split_coefficient();
            let is_angle = |call: &Self| call.as_call().is_some_and(|(f, _)| f.is_angle());
            unit == Self::pi()
                || is_angle(&unit)
                || unit.unabbreviated().is_some_and(|it| is_angle(&it))
        };
        let fits = |term: &Self| is_angle(term) || term.as_rational().is_some();
        let degrees = self.terms().iter().map(|term| term * 180 / Self::pi());
        (self.as_rational().is_none() && self.terms().iter().all(fits)).then(|| Self::sum(degrees))
    }
}
