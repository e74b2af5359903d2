//! Where a limit or a series is taken, and why one may not be found.

use crate::expr::{Cause, Condition, Expr, Extended, Relation, Stop};

/// The side from which a point is approached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// From both sides, or from the only one on which the expression is defined.
    Both,
    /// From below.
    Left,
    /// From above.
    Right,
}

/// What could not be proved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unproved {
    #[error("cannot tell the sign of {0}")]
    Sign(Expr),
    #[error("cannot tell whether {0} is zero")]
    Zero(Expr),
    #[error("cannot tell whether {0}")]
    Condition(Condition),
    #[error("cannot tell how {0} behaves, since it oscillates")]
    Oscillation(Expr),
    #[error("{0} has a negative base there, so it is defined at scattered points at most")]
    ScatteredPower(Expr),
    #[error("no number of terms that was tried settles it")]
    Terms,
}

impl Unproved {
    /// Whether an assumption could settle it.
    pub(crate) fn is_about_parameters(&self) -> bool {
        match self {
            Self::Sign(value) | Self::Zero(value) => !value.is_constant(),
            Self::Condition(condition) => !condition.sides().into_iter().all(Expr::is_constant),
            Self::Oscillation(_) | Self::ScatteredPower(_) | Self::Terms => false,
        }
    }
}

/// Why there is no limit or series to give.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    /// It is proved that there is none.
    Undefined(Cause),
    Undecided(Unproved),
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Unproved> for Failure {
    fn from(unproved: Unproved) -> Self {
        Self::Undecided(unproved)
    }
}

/// A variable on its way to a point, from one side.
#[derive(Clone)]
pub(super) struct Approach {
    pub(super) variable: Expr,
    /// `None` at infinity.
    pub(super) centre: Option<Expr>,
    /// The sign of the variable less the centre, or at infinity of the variable.
    pub(super) direction: i32,
}

impl Approach {
    /// The approaches that are asked for, the left one first.
    pub(super) fn all(variable: &str, point: &Extended, side: Side) -> Vec<Self> {
        let directions: &[i32] = match (point, side) {
            (Extended::Infinity, _) | (Extended::Finite(_), Side::Right) => &[1],
            (Extended::NegativeInfinity, _) | (Extended::Finite(_), Side::Left) => &[-1],
            (Extended::Finite(_), Side::Both) => &[-1, 1],
        };
        let towards = |&direction| Self {
            variable: Expr::symbol(variable),
            centre: point.finite().cloned(),
            direction,
        };
        directions.iter().map(towards).collect()
    }

    /// The variable less the centre, or at infinity the variable.
    pub(super) fn offset(&self) -> Expr {
        let centre = self.centre.iter().map(Expr::negated);
        Expr::sum(centre.chain([self.variable.clone()]))
    }

    /// The absolute value of the offset.
    pub(super) fn distance(&self) -> Expr {
        self.offset().distributed(&self.direction.into())
    }

    /// A condition that holds from some point of the way on. Any would be sound.
    pub(super) fn last_stretch(&self) -> Condition {
        let bound = |relation, limit| Condition::compare(self.distance(), relation, limit);
        match self.centre {
            Some(_) => Condition::all([
                bound(Relation::Greater, Expr::number(0)),
                bound(Relation::Less, Expr::number((1, 1 << 20))),
            ]),
            None => bound(Relation::Greater, Expr::number(1 << 20)),
        }
    }
}
