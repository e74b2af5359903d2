//! First-order models of several variables.
//!
//! If f is smooth on a box with centre c, then f(x) = f(c) + Σ ∂ᵢf(ξ)·(xᵢ − cᵢ) for some ξ on the
//! segment from c to x (the mean value theorem). So enclosures of the slopes over the box bound it,
//! with an excess that shrinks as the square of the box's size.

use std::rc::Rc;

use rug::Rational;

use super::series::compose;
use super::{Coefficient, Expansion, Interval, Smooth};

#[derive(Clone)]
pub(crate) struct Gradient {
    /// xᵢ − cᵢ over the box.
    offsets: Rc<[Interval]>,
    over: Interval,
    /// `None` if the function may not be smooth.
    linear: Option<Linear>,
}

#[derive(Clone)]
struct Linear {
    at_centre: Interval,
    /// `None` stands for zero.
    slopes: Vec<Option<Interval>>,
}

impl Gradient {
    /// The variables of a box.
    pub(crate) fn variables(sides: &[Interval]) -> Vec<Self> {
        let centre = |side: &Interval| {
            let inside = match (side.lo.is_finite(), side.hi.is_finite()) {
                (true, true) => side.middle(),
                (true, false) => side.lo.clone(),
                (false, true) => side.hi.clone(),
                (false, false) => rug::Float::new(2),
            };
            Interval::between(&inside, &inside, side.precision())
        };
        let offsets: Rc<[_]> = sides
            .iter()
            .map(|side| side.plus(&centre(side).negative()))
            .collect();
        let variable = |(own, side): (usize, &Interval)| {
            let slope = |other| (other == own).then(|| side.like(Rational::ONE));
            let slopes = (0..sides.len()).map(slope).collect();
            Self {
                offsets: offsets.clone(),
                over: side.clone(),
                linear: Some(Linear {
                    at_centre: centre(side),
                    slopes,
                }),
            }
        };
        sides.iter().enumerate().map(variable).collect()
    }

    /// The slope by one variable over the box, if the function is smooth there.
    pub(crate) fn slope(&self, variable: usize) -> Option<Interval> {
        let slope = self.linear.as_ref()?.slopes[variable].clone();
        Some(slope.unwrap_or_else(|| self.over.like(Rational::ZERO)))
    }

    fn with(&self, over: Interval, linear: Option<Linear>) -> Self {
        let offsets = self.offsets.clone();
        Self {
            offsets,
            over,
            linear,
        }
    }

    fn fixed(&self, value: Interval) -> Self {
        let (at_centre, slopes) = (value.clone(), vec![None; self.offsets.len()]);
        self.with(value, Some(Linear { at_centre, slopes }))
    }
}

impl Linear {
    fn slopes_times(&self, factor: &Interval) -> impl Iterator<Item = Option<Interval>> {
        self.slopes
            .iter()
            .map(|slope| Some(slope.as_ref()?.times(factor)))
    }
}

fn sum((a, b): (Option<Interval>, Option<Interval>)) -> Option<Interval> {
    a.into_iter().chain(b).reduce(|a, b| a.plus(&b))
}

impl Expansion for Gradient {
    fn constant(&self, value: &Rational) -> Self {
        self.fixed(self.over.like(value))
    }

    fn pi(&self) -> Self {
        self.fixed(self.over.pi())
    }

    fn within(&self, range: Interval) -> Self {
        let range = Interval::between(&range.lo, &range.hi, self.over.precision());
        if range.is_point() {
            self.fixed(range)
        } else {
            self.with(range, None)
        }
    }

    fn plus(&self, other: &Self) -> Self {
        let Some((a, b)) = self.linear.as_ref().zip(other.linear.as_ref()) else {
            return self.within(self.range().plus(&other.range()));
        };
        let slopes = a
            .slopes
            .iter()
            .cloned()
            .zip(b.slopes.iter().cloned())
            .map(sum)
            .collect();
        let at_centre = a.at_centre.plus(&b.at_centre);
        self.with(
            self.over.plus(&other.over),
            Some(Linear { at_centre, slopes }),
        )
    }

    fn negative(&self) -> Self {
        let linear = self.linear.as_ref().map(|linear| Linear {
            at_centre: linear.at_centre.negative(),
            slopes: linear
                .slopes
                .iter()
                .map(|slope| Some(slope.as_ref()?.negative()))
                .collect(),
        });
        self.with(self.over.negative(), linear)
    }

    fn times(&self, other: &Self) -> Self {
        let Some((a, b)) = self.linear.as_ref().zip(other.linear.as_ref()) else {
            return self.within(self.range().times(&other.range()));
        };
        let slopes = a
            .slopes_times(&other.over)
            .zip(b.slopes_times(&self.over))
            .map(sum)
            .collect();
        let at_centre = a.at_centre.times(&b.at_centre);
        self.with(
            self.over.times(&other.over),
            Some(Linear { at_centre, slopes }),
        )
    }

    fn through(&self, function: &Smooth) -> Option<Self> {
        let linear = self.linear.as_ref()?;
        if linear.slopes.iter().all(Option::is_none) {
            return Some(self.fixed(self.over.through(function)));
        }
        let mut series = compose(function, &[self.range(), self.over.like(Rational::ONE)], 2);
        let slopes = linear.slopes_times(series.get(1)?).collect();
        let at_centre = linear.at_centre.through(function);
        Some(self.with(series.swap_remove(0), Some(Linear { at_centre, slopes })))
    }

    fn range(&self) -> Interval {
        let Some(linear) = &self.linear else {
            return self.over.clone();
        };
        let mut bound = linear.at_centre.clone();
        for (slope, offset) in linear.slopes.iter().zip(&*self.offsets) {
            slope
                .iter()
                .for_each(|slope| bound.add_product(slope, offset));
        }
        bound.meet(&self.over)
    }
}
