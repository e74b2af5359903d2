//! `limit` and `series` as methods, under the contract of those in `typed`.

use super::scope::Passage;
use super::{Answer, Error, Session};
use crate::calculus::Side;
use crate::expr::{Expr, Extended};
use crate::rewrite::Simplified;
use crate::syntax::Span;

impl Session {
    /// The limit as `variable` tends to `point`: [`Answer::Exact`], [`Answer::Infinity`],
    /// [`Answer::NegativeInfinity`] or [`Answer::Undefined`].
    ///
    /// Assumptions that mention the variable play no part.
    ///
    /// ```
    /// use argand::{Expr, Session, Side};
    ///
    /// let angle: Expr = "atan2(y, -1)".parse()?;
    /// let below = Session::new().limit(&angle, "y", &Expr::from(0).into(), Side::Left)?;
    /// assert_eq!(below.to_string(), "-pi");
    /// # Ok::<(), argand::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is undecided, or the point mentions the variable.
    pub fn limit(
        &self,
        expr: &Expr,
        variable: &str,
        point: &Extended,
        side: Side,
    ) -> Result<Answer, Error> {
        let passage = self.passage(variable, point, side)?;
        self.perform(point.finite().into_iter().chain([expr]), |scope| {
            Ok(match scope.limit(expr, &passage)? {
                Extended::Finite(value) => match scope.report(value) {
                    Simplified {
                        cause: Some(cause), ..
                    } => Answer::Undefined(cause),
                    Simplified { expr, .. } => Answer::Exact(expr),
                },
                Extended::Infinity => Answer::Infinity,
                Extended::NegativeInfinity => Answer::NegativeInfinity,
            })
        })
    }

    /// The terms of order below `order` about `point`. Assumptions that mention the variable play
    /// no part.
    ///
    /// # Errors
    ///
    /// As for [`limit`](Self::limit).
    pub fn series(
        &self,
        expr: &Expr,
        variable: &str,
        point: &Extended,
        order: i32,
        side: Side,
    ) -> Result<Simplified, Error> {
        let passage = self.passage(variable, point, side)?;
        let inputs = point.finite().into_iter().chain([expr]);
        self.value_of(inputs, |scope| scope.series(expr, &passage, order))
    }

    fn passage<'t>(
        &self,
        variable: &'t str,
        point: &'t Extended,
        side: Side,
    ) -> Result<Passage<'t>, Error> {
        let span = Span::default();
        self.check_variable(variable, span)?;
        Ok(Passage {
            variable,
            point,
            side,
            span,
        })
    }
}
