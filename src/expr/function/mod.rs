//! The functions of the language, each described by one [`Record`] in the catalog.

mod catalog;
mod methods;
mod record;
mod span;
mod spelling;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use catalog::FAMILIES;
pub use methods::NoSuchFunction;
pub(crate) use record::{
    AtRationals, Curve, Definition, Domain, Method, Naming, Operation, Parity, Piece, Record,
    Routine, Seam, Slope, Trend, Values,
};
pub(crate) use span::{Edge, Mark, Span};
pub(crate) use spelling::{Dialect, Spelling};

use super::{Budget, Expr, Kind, Stop};

/// A built-in function, as the place of its record. Calls are written in the order of the places.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Function {
    family: u8,
    place: u8,
}

macro_rules! known_by_name {
    ($($constant:ident $name:literal)*) => {
        /// The functions that some rule or formula names. Most need no such constant.
        impl Function {
            $(pub(crate) const $constant: Self = Self::named($name);)*
        }
    };
}

known_by_name! {
    HYPOT "hypot" ABS "abs" SIGN "sign" EXP "exp" LN "ln" SIN "sin" COS "cos" TAN "tan"
    ATAN2 "atan2" ATAN2_PI "atan2pi" ATAN2_DEGREES "atan2d" ATAN2_POSITIVE "atan2_positive"
    ATAN "atan" ASIN "asin" ACOS "acos" FLOOR "floor" CEIL "ceil" MOD "mod" TRUNC "trunc"
    MIN "min" MAX "max" SINH "sinh" COSH "cosh" TANH "tanh"
}

impl Function {
    /// The function with this printed name. In a constant, a wrong name does not compile.
    pub(crate) const fn named(name: &str) -> Self {
        let (mut family, mut place) = (0, 0);
        loop {
            let records = FAMILIES[family].records;
            if place == records.len() {
                (family, place) = (family + 1, 0);
            } else if (records[place].names[0].as_bytes()).eq_ignore_ascii_case(name.as_bytes()) {
                return Self {
                    family: family as u8,
                    place: place as u8,
                };
            } else {
                place += 1;
            }
        }
    }

    /// Every function, family by family.
    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        FAMILIES.iter().zip(0..).flat_map(|(members, family)| {
            (0..members.records.len() as u8).map(move |place| Self { family, place })
        })
    }

    /// The functions that answer to a name, those with fewer arguments first: `log` has two.
    pub(crate) fn called(name: &str) -> &'static [Self] {
        static BY_NAME: LazyLock<FxHashMap<&str, Vec<Function>>> = LazyLock::new(|| {
            let mut by_name = FxHashMap::<_, Vec<_>>::default();
            for function in Function::all() {
                for name in function.record().names {
                    by_name.entry(*name).or_default().push(function);
                }
            }
            by_name
        });
        BY_NAME.get(name).map_or(&[], Vec::as_slice)
    }

    /// Every name of every function.
    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        Self::all().flat_map(|function| function.record().names.iter().copied())
    }

    pub(crate) fn record(self) -> &'static Record {
        &FAMILIES[usize::from(self.family)].records[usize::from(self.place)]
    }

    /// The heading under which help lists it.
    pub(crate) fn family(self) -> &'static str {
        FAMILIES[usize::from(self.family)].heading
    }

    /// The name that it is printed with.
    pub(crate) fn name(self) -> &'static str {
        self.record().names[0]
    }

    /// How many arguments a call takes.
    pub(crate) fn arity(self) -> RangeInclusive<usize> {
        self.record().arity.clone()
    }

    pub(crate) fn curve(self) -> Option<&'static Curve> {
        self.record().curve.as_ref()
    }

    pub(crate) fn parity(self) -> Parity {
        self.curve().map_or(Parity::Neither, |curve| curve.parity)
    }

    /// Whether this is `atan2` in any range or unit.
    pub(crate) fn is_atan2(self) -> bool {
        matches!(self.record().domain, Domain::OffOrigin)
    }

    /// Whether the value is the angle of a point, in radians.
    pub(crate) fn is_angle(self) -> bool {
        matches!(self.record().values, Values::Angle(_))
    }

    /// Whether this is `sin`, `cos` or `tan`.
    pub(crate) fn is_trigonometric(self) -> bool {
        matches!(self, Self::SIN | Self::COS | Self::TAN)
    }

    /// Whether rules see it only through its formula.
    pub(crate) fn is_shorthand(self) -> bool {
        matches!(self.record().definition, Definition::Shorthand(_))
    }

    /// The call with one argument.
    pub(crate) fn of(self, argument: &Expr) -> Expr {
        Expr::call(self, vec![argument.clone()])
    }

    /// The call with two arguments.
    pub(crate) fn of_pair(self, first: &Expr, second: &Expr) -> Expr {
        Expr::call(self, vec![first.clone(), second.clone()])
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Expr {
    /// The function of one argument at the top, with its graph. `exp` counts, though it is a power.
    pub(crate) fn as_curve(&self) -> Option<(Function, &'static Curve, &Self)> {
        let (function, argument) = match self.kind() {
            Kind::Power(base, exponent) if matches!(base.kind(), Kind::E) => {
                (Function::EXP, exponent)
            }
            Kind::Call(function, arguments) => (*function, &arguments[0]),
            _ => return None,
        };
        Some((function, function.curve()?, argument))
    }

    /// For a call of an inverse trigonometric function, a point (x, y) with that angle.
    pub(crate) fn as_direction(&self) -> Option<(Self, Self)> {
        let (function, arguments) = self.as_call()?;
        match function.record().values {
            Values::Angle(point) => Some(point(arguments)),
            Values::Real | Values::Integer => None,
        }
    }

    /// Where the call at the top may jump or have a corner.
    pub(crate) fn seams(&self) -> Vec<Seam> {
        self.as_call().map_or(Vec::new(), |(function, arguments)| {
            (function.record().seams)(arguments)
        })
    }

    /// The call at the top as the formula that defines it, if one does.
    pub fn unabbreviated(&self) -> Option<Self> {
        let (function, arguments) = self.as_call()?;
        match function.record().definition {
            Definition::Primitive => None,
            Definition::Compound(formula)
            | Definition::Shorthand(formula)
            | Definition::Synonym(formula) => Some(formula(arguments)),
        }
    }

    /// The same function, with each call of an `unwanted` function written as its formula.
    pub(crate) fn unfolding(
        &self,
        unwanted: &dyn Fn(Function) -> bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let is_unwanted = |part: &Self| part.as_call().is_some_and(|(f, _)| unwanted(f));
        let mut whole = self.clone();
        // A formula may itself call such a function, but none leads back to its own.
        loop {
            let next = whole.transform(budget, &mut |_, node| {
                let formula = is_unwanted(&node).then(|| node.unabbreviated());
                formula.flatten().unwrap_or(node)
            })?;
            if next == whole || !next.contains(&is_unwanted) {
                return Ok(next);
            }
            whole = next;
        }
    }
}
