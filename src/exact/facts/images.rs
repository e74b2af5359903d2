//! The range of each operation, given the ranges of its operands.

use rug::float::Round;
use rug::{Integer, Rational};

use super::{Context, End, Range, Scalar};
use crate::exact::Signs;
use crate::exact::constant::rational_root;
use crate::expr::{Curve, Domain, Edge, Expr, Function, Kind, Piece, Trend};

fn unit_interval() -> Range {
    Range::closed(Scalar::new(-1), Scalar::new(1))
}

impl Context<'_> {
    /// The range of a term by its structure.
    pub(super) fn image(&self, term: &Expr) -> Range {
        if term.is_constant() {
            return self.constant_range(term);
        }
        match term.kind() {
            Kind::Sum(terms) => self.fold(terms, |a, b| a.add(&b)),
            Kind::Product(factors) => self.fold(factors, |a, b| a.mul(&b)),
            Kind::Power(base, exponent) => self.power_image(base, exponent),
            Kind::Call(function, arguments) => self.call_image(term, *function, arguments),
            Kind::Where(value, _) => self.range(value),
            Kind::Piecewise(branches) => {
                let ranges = branches.iter().map(|(value, _)| self.range(value));
                ranges.reduce(Range::hull).unwrap_or_default()
            }
            _ => Range::default(),
        }
    }

    fn fold(&self, operands: &[Expr], op: fn(Range, Range) -> Range) -> Range {
        operands
            .iter()
            .map(|operand| self.range(operand))
            .reduce(op)
            .unwrap_or_default()
    }

    fn constant_range(&self, constant: &Expr) -> Range {
        self.enclosure(constant, 64)
            .as_ref()
            .map(Range::enclosing)
            .unwrap_or_default()
    }

    /// The image of `range` under a strictly increasing function whose values lie in `within`.
    /// `at` gives the value at an end, as a linear form where it is exact.
    fn increasing(&self, range: &Range, within: Range, at: &dyn Fn(&Scalar) -> Expr) -> Range {
        let value = |end: &End| self.value_at(end, &at(&end.at));
        let lo = range.lo.as_ref().and_then(|end| value(end).lo);
        Range::new(lo, range.hi.as_ref().and_then(|end| value(end).hi)).intersect(within)
    }

    /// Bounds on `value`, the image of `end`, open if the end is.
    fn value_at(&self, end: &End, value: &Expr) -> Range {
        let mut range = self.range(value);
        for bound in [&mut range.lo, &mut range.hi].into_iter().flatten() {
            bound.open |= end.open;
        }
        range
    }

    fn power_image(&self, base: &Expr, exponent: &Expr) -> Range {
        let positive = Range::of_signs(Signs::POSITIVE);
        if matches!(base.kind(), Kind::E) {
            return self.increasing(&self.range(exponent), positive, &|u| u.to_expr().exp());
        }
        let Some(p) = exponent.as_rational().filter(|p| **p != 0) else {
            return match self.signs(base) {
                Signs::POSITIVE => self.range(&(exponent * base.ln()).exp()),
                _ if base.is(-1) => unit_interval().without(&Scalar::new(0)),
                signs if signs.within(Signs::NON_NEGATIVE) => Range::of_signs(Signs::NON_NEGATIVE),
                _ => Range::default(),
            };
        };
        let mut range = if *p < 0 {
            self.signed_range(base)
        } else {
            self.range(base)
        };
        if p.denom().is_even() {
            range = range.intersect(Range::of_signs(Signs::NON_NEGATIVE));
        } else if p.numer().is_even() {
            range = range.abs();
        }
        let magnitude = p.clone().abs();
        let at = |u: &Scalar| {
            let root = u
                .as_rational()
                .zip(p.denom().to_u32())
                .and_then(|(u, n)| rational_root(u, n));
            root.map_or_else(
                || u.to_expr().pow(&magnitude),
                |root| Expr::from(root).pow(magnitude.numer()),
            )
        };
        let power = self
            .increasing(&range, Range::of_signs(range.signs()), &at)
            .with_short_ends();
        if *p < 0 { power.recip() } else { power }
    }

    fn call_image(&self, call: &Expr, function: Function, arguments: &[Expr]) -> Range {
        let argument = &arguments[0];
        match function {
            Function::ABS => self.range(argument).abs(),
            Function::SIGN => {
                let values = self
                    .signs(argument)
                    .iter()
                    .map(|s| Range::point(Scalar::new(s as i8)));
                values.reduce(Range::hull).unwrap_or_default()
            }
            Function::SIN | Function::COS | Function::TAN => {
                self.circular_image(function, argument)
            }
            Function::ATAN2 => self.atan2_image(argument, &arguments[1]),
            Function::FLOOR => floor_image(&self.range(argument)),
            Function::MOD => {
                let divisor = self.signed_range(&arguments[1]);
                divisor.mul(&Range::new(
                    End::closed(Scalar::new(0)),
                    End::open(Scalar::new(1)),
                ))
            }
            Function::MAX => self.fold(arguments, max_image),
            Function::MIN => self.fold(arguments, |a, b| {
                max_image(a.negated(), b.negated()).negated()
            }),
            _ => self.recorded_image(call, function),
        }
    }

    /// The range of a call by its record: from its monotone pieces, or else from its formula.
    fn recorded_image(&self, call: &Expr, function: Function) -> Range {
        let is_strict = |piece: &Piece| piece.trend != Trend::Steps;
        let pieces = call
            .as_curve()
            .filter(|(_, curve, _)| curve.period.is_none() && curve.pieces.iter().all(is_strict));
        let image = match pieces {
            Some((_, curve, argument)) => self.curve_image(
                function,
                curve,
                &self.argument_range(function, curve, argument),
            ),
            None => call
                .unabbreviated()
                .map(|formula| self.range(&formula))
                .unwrap_or_default(),
        };
        image.intersect(function.record().range.into())
    }

    /// The range of an argument, sharpened at the function's zero and at the ends of its domain.
    fn argument_range(&self, function: Function, curve: &Curve, argument: &Expr) -> Range {
        let mut range = match curve.only_zero() {
            Some(zero) if !zero.is_zero() && !function.is_angle() => self.range(argument),
            _ => self.signed_range(argument),
        };
        if let Domain::Within(span, _) = function.record().domain {
            range = range.intersect(span.into());
            for edge in [span.hi, span.lo] {
                if let Edge::Closed(end) = edge
                    && argument.tree_size() > 1
                    && self
                        .signs(&(argument - end.to_expr()))
                        .within(Signs::NON_ZERO)
                {
                    range = range.without(&end.into());
                }
            }
        }
        range
    }

    fn curve_image(&self, function: Function, curve: &Curve, range: &Range) -> Range {
        let value = |u: &Scalar| match curve.points.iter().find(|(at, _)| Scalar::from(*at) == *u) {
            Some((_, exact)) => exact.to_expr(),
            None => function.of(&u.to_expr()),
        };
        let image = |piece: &Piece| {
            let part = range.clone().intersect(piece.over.into());
            let signs = match curve.only_zero() {
                Some(zero) => part.shifted(&-&Scalar::from(zero)).signs(),
                None => Signs::ANY,
            };
            // At an open end of the piece the limit bounds the values, and `onto` has it.
            let inner = |end: &Option<End>, edge: Edge| {
                end.clone()
                    .filter(|end| !matches!(edge, Edge::Open(at) if end.at == at.into()))
            };
            let ends = Range::new(
                inner(&part.lo, piece.over.lo),
                inner(&part.hi, piece.over.hi),
            );
            let (onto, signs) = (Range::from(piece.onto), Range::of_signs(signs));
            (part.signs() != Signs::NONE).then(|| match piece.trend {
                Trend::Falling => self
                    .increasing(&ends, signs, &|u| -value(u))
                    .negated()
                    .intersect(onto),
                Trend::Rising | Trend::Steps => {
                    self.increasing(&ends, signs, &value).intersect(onto)
                }
            })
        };
        curve
            .pieces
            .iter()
            .filter_map(image)
            .reduce(Range::hull)
            .unwrap_or_default()
    }

    fn atan_image(&self, range: &Range) -> Range {
        let curve = Function::ATAN.curve();
        curve.map_or_else(Range::default, |curve| {
            self.curve_image(Function::ATAN, curve, range)
        })
    }

    fn atan2_image(&self, y: &Expr, x: &Expr) -> Range {
        let (y_signs, x_signs) = (self.signs(y), self.signs(x));
        // Without knowing a sign, the facts may still keep the point off the cut.
        let off_cut = || self.is_off_cut(y, x);
        let cell = |y: i32, x: i32| {
            let (lo, hi) = match (y, x) {
                (0, 0) => return None,
                (0, 1) => (0, 0),
                (0, _) if off_cut() => return None,
                (0, _) => (2, 2),
                (_, 0) => (1, 1),
                (_, 1) => (0, 1),
                _ => (1, 2),
            };
            let end = |quarters: i32| {
                Some(End {
                    at: Scalar::pi_times((quarters, 2)),
                    open: lo != hi,
                })
            };
            Some(Range::new(end(lo), end(hi)).scaled(&(y | 1).into()))
        };
        let cells = y_signs
            .iter()
            .flat_map(|y| x_signs.iter().map(move |x| (y as i32, x as i32)));
        let range = cells
            .filter_map(|(y, x)| cell(y, x))
            .reduce(Range::hull)
            .unwrap_or_default();
        let range = range.intersect(self.diagonal_bounds(y, x, y_signs));
        let slope =
            |y: &Expr, x: &Expr| self.atan_image(&self.range(y).mul(&self.signed_range(x).recip()));
        match (x_signs, y_signs.strict_side()) {
            (Signs::POSITIVE, _) => range.intersect(slope(y, x)),
            (_, Some(side)) => {
                range.intersect(slope(x, y).negated().shifted(&Scalar::pi_times((side, 2))))
            }
            _ => range,
        }
    }

    /// What the point's side of each diagonal says of its angle.
    fn diagonal_bounds(&self, y: &Expr, x: &Expr, y_signs: Signs) -> Range {
        // x − side·y is r·√2·cos(θ + side·π/4), so its sign gives a half turn that holds θ.
        let half_plane = |side: i32| {
            let signs = self.range(&(x - y * side)).signs();
            let end = |eighths: i32| {
                Some(End {
                    at: Scalar::pi_times((eighths, 4)),
                    open: !signs.meets(Signs::ZERO),
                })
            };
            match signs.side() {
                Some(1) => Range::new(end(-2 - side), end(2 - side)),
                Some(_) if y_signs.within(Signs::NON_NEGATIVE) => Range::new(end(2 - side), None),
                Some(_) if y_signs == Signs::NEGATIVE => Range::new(None, end(-2 - side)),
                _ => Range::default(),
            }
        };
        if self.facts.forms.is_empty() {
            Range::default()
        } else {
            half_plane(1).intersect(half_plane(-1))
        }
    }

    fn circular_image(&self, function: Function, argument: &Expr) -> Range {
        let angle = self.range(argument);
        if function == Function::TAN {
            let quotient = self
                .range(&argument.sin())
                .mul(&self.range(&argument.cos()).recip());
            if !angle.is_inside(&Scalar::pi_times((1, 2))) {
                return quotient;
            }
            return self.increasing(&angle, quotient, &|u| match *u.half_turns.as_abs()
                == Rational::from((1, 4))
            {
                true if u.rational == 0 => Expr::from(&u.half_turns) * 4,
                _ => u.to_expr().tan(),
            });
        }
        let nonzero_within =
            |turns: i32| angle.nonzero && angle.is_inside(&Scalar::pi_times(turns));
        if function == Function::SIN {
            let range = self.sine_image(&angle).unwrap_or_else(unit_interval);
            if nonzero_within(1) {
                range.without(&Scalar::new(0))
            } else {
                range
            }
        } else {
            let range = self
                .sine_image(&angle.shifted(&Scalar::pi_times((1, 2))))
                .unwrap_or_else(unit_interval);
            if nonzero_within(2) {
                range.without(&Scalar::new(1))
            } else {
                range
            }
        }
    }

    /// The sine is strictly monotonic between its peaks, so the ends and the peaks inside bound it.
    fn sine_image(&self, angle: &Range) -> Option<Range> {
        let (lo, hi) = angle.lo.as_ref().zip(angle.hi.as_ref())?;
        if &hi.at - &lo.at > Scalar::pi_times(2) {
            return None;
        }
        let ends = [lo, hi].map(|end| self.value_at(end, &exact_sine(&end.at)));
        let first = lo.at.about_half_turns() - 3;
        let peaks = (0..9).map(|k| Integer::from(&first + k)).filter_map(|k| {
            let value = Range::point(Scalar::new(if k.is_even() { 1 } else { -1 }));
            angle
                .contains(&Scalar::pi_times(Rational::from((1, 2)) + k))
                .then_some(value)
        });
        let hull = ends.into_iter().chain(peaks).reduce(Range::hull)?;
        Some(Range::new(hull.lo, hull.hi).intersect(unit_interval()))
    }
}

/// The sine as a number where it is rational, at multiples of π/6.
fn exact_sine(angle: &Scalar) -> Expr {
    let sixths = Rational::from(&angle.half_turns * 6u8);
    let place = (angle.rational == 0 && sixths.is_integer()).then(|| sixths.numer().mod_u(12));
    let side = if place < Some(6) { 1 } else { -1 };
    match place.map(|place| place % 6) {
        Some(0) => Expr::number(0),
        Some(1 | 5) => Expr::number((side, 2)),
        Some(3) => Expr::number(side),
        _ => angle.to_expr().sin(),
    }
}

fn floor_image(range: &Range) -> Range {
    let lo = range
        .lo
        .as_ref()
        .map(|end| end.at.rounded(Round::Down).floor());
    let hi = range
        .hi
        .as_ref()
        .map(|end| match end.at.rounded(Round::Up) {
            above if end.open => above.ceil() - 1u8,
            above => above.floor(),
        });
    let closed = |end: Option<Rational>| End::closed(Scalar::new(end?));
    Range::new(closed(lo), closed(hi))
}

fn max_image(a: Range, b: Range) -> Range {
    let lo = Range::new(a.lo.clone(), None)
        .intersect(Range::new(b.lo.clone(), None))
        .lo;
    Range::new(lo, a.hull(b).hi)
}
