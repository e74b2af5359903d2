//! Where an expression is defined.

use std::fmt;

use rustc_hash::FxHashSet;

use super::{Condition, Domain, Expr, Extended, Kind, Logic, Relation, deep};
use crate::caps;

/// What makes an operation undefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// `atan2` or one of its variants at (0, 0).
    Origin,
    /// A zero divisor, modulus, or base under a negative exponent.
    DivisionByZero,
    /// An even root or an irrational power of a negative number.
    NegativeBase,
    /// The logarithm of a number that is not positive.
    Logarithm,
    /// `asin` or `acos` outside [−1, 1].
    OutsideUnitInterval,
    /// `tan` at an odd multiple of π/2.
    Pole,
    /// A `where` whose condition fails, or a `piecewise` with no branch that holds.
    Condition,
    /// The literal `undefined`.
    Literal,
    /// Any other argument outside its function's domain, as in `acosh(0)`.
    OutsideDomain,
    /// A limit or a series that is not the same from the left as from the right.
    SidesDiffer,
    /// A limit of something that oscillates without settling.
    Oscillation,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Origin => "atan2 at the origin",
            Self::DivisionByZero => "division by zero",
            Self::NegativeBase => "no real power of a negative number",
            Self::Logarithm => "logarithm of a number that is not positive",
            Self::OutsideUnitInterval => "argument outside [-1, 1]",
            Self::Pole => "tan at an odd multiple of pi/2",
            Self::Condition => "no condition holds",
            Self::Literal => "computed from undefined",
            Self::OutsideDomain => "argument outside the domain",
            Self::SidesDiffer => "the two sides differ",
            Self::Oscillation => "it oscillates without settling",
        })
    }
}

/// Why a result is `undefined`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// The innermost part that has no value.
    pub subexpression: Expr,
    /// What is wrong with it.
    pub fault: Fault,
    /// With [`Fault::SidesDiffer`], the limit or series from the left and that from the right.
    pub sides: Option<Box<(Extended, Extended)>>,
}

impl Cause {
    /// Blames the operation at the top of `node`.
    pub(crate) fn at(node: &Expr) -> Self {
        let fault = match node.kind() {
            Kind::Call(function, _) => match function.record().domain {
                Domain::Everywhere => Fault::Literal,
                Domain::Within(_, fault) | Domain::Where(_, fault) => fault,
                Domain::NonZeroDivisor => Fault::DivisionByZero,
                Domain::OffOrigin => Fault::Origin,
            },
            Kind::Power(base, exponent) => {
                let odd_root = exponent.as_rational().is_some_and(|p| p.denom().is_odd());
                if odd_root || base.is(0) {
                    Fault::DivisionByZero
                } else {
                    Fault::NegativeBase
                }
            }
            Kind::Where(..) | Kind::Piecewise(_) => Fault::Condition,
            _ => Fault::Literal,
        };
        Self {
            subexpression: node.clone(),
            fault,
            sides: None,
        }
    }
}

impl Domain {
    /// The condition that these arguments lie inside.
    pub(super) fn holds(self, arguments: &[Expr]) -> Condition {
        match self {
            Self::Everywhere => Condition::always(),
            Self::Within(span, _) => span.holds(&arguments[0]),
            Self::NonZeroDivisor => Relation::NotEqual.zero(&arguments[1]),
            Self::OffOrigin => {
                Condition::any(arguments.iter().rev().map(|c| Relation::NotEqual.zero(c)))
            }
            Self::Where(condition, _) => condition(arguments),
        }
    }
}

impl Kind {
    /// Whether the operation is plainly defined whenever its operands are.
    pub(super) fn is_total(&self) -> bool {
        let nonzero =
            |e: &Expr| e.is_plainly_positive() || e.as_rational().is_some_and(|n| *n != 0);
        match self {
            Self::Undefined | Self::Where(..) | Self::Piecewise(_) => false,
            Self::Power(base, exponent) => {
                let odd_root = exponent.as_rational().filter(|p| p.denom().is_odd());
                base.is_plainly_positive() || odd_root.is_some_and(|p| *p >= 0 || nonzero(base))
            }
            Self::Call(function, arguments) => match function.record().domain {
                Domain::Everywhere => true,
                Domain::Within(span, _) => {
                    arguments[0].is_plainly_positive() && span.has_all_positives()
                }
                Domain::NonZeroDivisor => nonzero(&arguments[1]),
                Domain::OffOrigin => arguments.iter().any(nonzero),
                Domain::Where(..) => false,
            },
            _ => true,
        }
    }
}

impl Expr {
    /// Where the operation at the top is defined, given that its operands are.
    pub fn requirement(&self) -> Condition {
        if self.kind().is_total() {
            return Condition::always();
        }
        match self.kind() {
            Kind::Power(base, exponent) => power_requirement(base, exponent),
            Kind::Call(function, arguments) => function.record().domain.holds(arguments),
            Kind::Where(_, condition) => condition.clone(),
            // Spelling out many partial branches takes quadratic time, and shared ones exponential.
            Kind::Piecewise(branches)
                if self.tree_size() > caps::SPELLED_DOMAIN_NODES
                    && branches.iter().any(|(value, _)| !value.is_total()) =>
            {
                self.equals_itself()
            }
            Kind::Piecewise(branches) => {
                // A branch counts if it is defined and no earlier branch was taken and undefined.
                let mut no_failure = Vec::new();
                Condition::any(branches.iter().map(|(value, condition)| {
                    let defined = deep(|| value.domain());
                    let taken = no_failure
                        .iter()
                        .cloned()
                        .chain([condition.clone(), defined.clone()]);
                    let taken = Condition::all(taken);
                    if !defined.is_true() {
                        no_failure.push(Condition::any([condition.negation(), defined]));
                    }
                    taken
                }))
            }
            _ => Condition::never(),
        }
    }

    /// The domain in the words that always serve: a comparison with an undefined side is false.
    pub(crate) fn equals_itself(&self) -> Condition {
        Condition::compare(self.clone(), Relation::Equal, self.clone())
    }

    /// The condition that holds exactly where the expression is defined, inner parts first.
    pub(crate) fn domain(&self) -> Condition {
        fn collect<'a>(expr: &'a Expr, seen: &mut FxHashSet<&'a Expr>, found: &mut Vec<Condition>) {
            if expr.is_total() || !seen.insert(expr) {
                return;
            }
            deep(|| match expr.kind() {
                Kind::Piecewise(_) => {}
                Kind::Where(value, _) => collect(value, seen, found),
                strict => strict.for_each_child(&mut |child| collect(child, seen, found)),
            });
            found.push(expr.requirement());
        }
        let mut found = Vec::new();
        collect(self, &mut FxHashSet::default(), &mut found);
        Condition::all(found)
    }
}

fn power_requirement(base: &Expr, exponent: &Expr) -> Condition {
    match exponent.as_rational() {
        Some(p) if p.denom().is_odd() => Relation::NotEqual.zero(base),
        Some(p) if *p > 0 => Relation::GreaterEqual.zero(base),
        Some(_) => Relation::Greater.zero(base),
        None if exponent.is_plainly_irrational() => Condition::any([
            Relation::Greater.zero(base),
            Condition::all([Relation::Equal.zero(base), Relation::Greater.zero(exponent)]),
        ]),
        // No comparison says "a rational with an odd denominator", so the power speaks for itself.
        None => {
            let real_unit = Expr::number(-1).pow(exponent).equals_itself();
            Condition::any([
                Relation::Greater.zero(base),
                Condition::all([
                    Relation::Equal.zero(base),
                    Relation::GreaterEqual.zero(exponent),
                ]),
                Condition::all([Relation::Less.zero(base), real_unit]),
            ])
        }
    }
}

impl Condition {
    /// The condition that holds exactly where this one does not, undefined sides included.
    pub(crate) fn negation(&self) -> Self {
        self.dual(&|left, relation, right| {
            let comparison = Self::compare(left.clone(), relation, right.clone());
            if left.has_opaque_domain() || right.has_opaque_domain() {
                let branches = [
                    (Expr::number(1), comparison),
                    (Expr::number(0), Self::always()),
                ];
                return Relation::Equal.zero(&Expr::piecewise(branches));
            }
            // Each requirement has defined sides wherever those before it hold.
            Self::all([left.domain(), right.domain(), comparison]).opposite()
        })
    }

    /// The negation on the points where all sides are defined.
    pub(crate) fn opposite(&self) -> Self {
        self.dual(&|left, relation, right| {
            Self::compare(left.clone(), relation.opposite(), right.clone())
        })
    }

    /// De Morgan's laws, with `negate` for the comparisons.
    fn dual(&self, negate: &dyn Fn(&Expr, Relation, &Expr) -> Self) -> Self {
        let each = |part: &Self| deep(|| part.dual(negate));
        match self.logic() {
            Logic::All(parts) => Self::any(parts.iter().map(each)),
            Logic::Any(parts) => Self::all(parts.iter().map(each)),
            Logic::Compare(left, relation, right) => negate(left, *relation, right),
        }
    }
}

impl Expr {
    /// Whether some requirement inside may itself have an undefined side.
    pub(crate) fn has_opaque_domain(&self) -> bool {
        let partial = |c: &Condition| c.sides().into_iter().any(|side| !side.is_total());
        !self.is_total()
            && self.contains(&|part| match part.kind() {
                Kind::Power(_, exponent) => {
                    exponent.as_rational().is_none() && !part.kind().is_total()
                }
                Kind::Where(_, condition) => partial(condition),
                Kind::Piecewise(all) => all.iter().any(|(v, c)| !v.is_total() || partial(c)),
                _ => false,
            })
    }
}
