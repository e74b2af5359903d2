//! Taylor models of one variable: a polynomial about the middle of a stretch, and a remainder.
//!
//! A function f with n continuous derivatives on the stretch is, at x = c + t,
//!
//! f(x) = f₀(c) + f₁(c)·t + … + f_(k−1)(c)·t^(k−1) + f_k(ξ)·t^k
//!
//! for each k ≤ n and some ξ between c and x, where f_k = f⁽ᵏ⁾/k! (Lagrange). So a model is two
//! series: one at the point c, and one that encloses each f_k over the whole stretch. The
//! recurrences hold at every ξ, so run on intervals they give such enclosures.

use std::cell::OnceCell;
use std::rc::Rc;

use rug::float::Round;
use rug::{Float, Rational};

use super::polynomial::{Polynomial, quadratic_range};
use super::series::{compose, product};
use super::{Coefficient, Expansion, Interval, Smooth};

/// What the models of one run share.
struct Frame {
    centre: Float,
    /// Holds t for every point of the stretch, and is symmetric.
    offsets: Interval,
    order: usize,
}

#[derive(Clone)]
pub(crate) struct Model {
    frame: Rc<Frame>,
    /// f_k(c) for k below the order. Empty if the function may not be smooth.
    at: Vec<Interval>,
    /// f_k over the stretch, up to the order; only the range if the function may not be smooth.
    over: Vec<Interval>,
    range: OnceCell<Interval>,
}

impl Model {
    /// The variable itself on a bounded stretch, at its precision. `order` is at least 3.
    pub(crate) fn variable(stretch: &Interval, order: usize) -> Self {
        let centre = stretch.middle();
        let point = Interval::between(&centre, &centre, stretch.precision());
        let radius = stretch.plus(&point.negative()).magnitude().hi;
        let offsets = Interval::between(&-radius.clone(), &radius, stretch.precision());
        let one = stretch.like(Rational::ONE);
        Self {
            frame: Rc::new(Frame {
                centre,
                offsets,
                order,
            }),
            at: vec![point, one.clone()],
            over: vec![stretch.clone(), one],
            range: OnceCell::new(),
        }
    }

    fn with(&self, at: Vec<Interval>, over: Vec<Interval>) -> Self {
        let (frame, range) = (self.frame.clone(), OnceCell::new());
        Self {
            frame,
            at,
            over,
            range,
        }
    }

    /// How many terms it has, which is what an operation on it costs.
    pub(crate) fn len(&self) -> usize {
        self.over.len()
    }

    fn is_smooth(&self) -> bool {
        !self.at.is_empty()
    }

    /// The polynomial and the remainder, if the function is smooth.
    pub(crate) fn polynomial(&self) -> Option<Polynomial> {
        let Frame {
            centre,
            offsets,
            order,
        } = &*self.frame;
        let reach = offsets.through(&Smooth::Power((*order as u32).into()));
        let remainder = match self.over.get(*order) {
            Some(last) => last.times(&reach),
            None => offsets.like(Rational::ZERO),
        };
        let radius = Float::with_val_round(32, &offsets.hi, Round::Up).0;
        self.is_smooth()
            .then(|| Polynomial::new(centre.clone(), radius, self.at.clone(), remainder))
    }

    /// With g_k = (f − the terms below k)/t^k, Lagrange puts g_k in `over[k]`, and also
    /// g_k = f_k(c) + t·g_(k+1). Each step keeps what both allow.
    fn nested_range(&self) -> Interval {
        let offsets = &self.frame.offsets;
        if self.at.len() < 2 {
            return self.over[0].clone();
        }
        let beyond = self.over.get(self.at.len()).cloned();
        let mut bound = beyond.unwrap_or_else(|| offsets.like(Rational::ZERO));
        let mut curvature = bound.clone();
        for (k, (at, over)) in self.at.iter().zip(&self.over).enumerate().rev() {
            let mut next = at.clone();
            next.add_product(offsets, &bound);
            bound = next.meet(over);
            if k == 2 {
                curvature = bound.clone();
            }
        }
        bound.meet(&quadratic_range(
            &self.at[0],
            &self.at[1],
            &curvature,
            &offsets.hi,
        ))
    }
}

fn termwise(a: &[Interval], b: &[Interval]) -> Vec<Interval> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let sums = long.iter().zip(short).map(|(a, b)| a.plus(b));
    sums.chain(long[short.len()..].iter().cloned()).collect()
}

impl Expansion for Model {
    fn constant(&self, value: &Rational) -> Self {
        let value = vec![self.frame.offsets.like(value)];
        self.with(value.clone(), value)
    }

    fn pi(&self) -> Self {
        let value = vec![self.frame.offsets.pi()];
        self.with(value.clone(), value)
    }

    fn within(&self, range: Interval) -> Self {
        let range = Interval::between(&range.lo, &range.hi, self.frame.offsets.precision());
        let at = Vec::from_iter(range.is_point().then(|| range.clone()));
        self.with(at, vec![range])
    }

    fn plus(&self, other: &Self) -> Self {
        match self.is_smooth() && other.is_smooth() {
            true => self.with(
                termwise(&self.at, &other.at),
                termwise(&self.over, &other.over),
            ),
            false => self.within(self.range().plus(&other.range())),
        }
    }

    fn negative(&self) -> Self {
        let [at, over] =
            [&self.at, &self.over].map(|it| it.iter().map(Interval::negative).collect());
        self.with(at, over)
    }

    fn times(&self, other: &Self) -> Self {
        let order = self.frame.order;
        match self.is_smooth() && other.is_smooth() {
            true => self.with(
                product(&self.at, &other.at, order),
                product(&self.over, &other.over, order + 1),
            ),
            false => self.within(self.range().times(&other.range())),
        }
    }

    fn through(&self, function: &Smooth) -> Option<Self> {
        let mut over = self.is_smooth().then(|| self.over.clone())?;
        over[0] = self.range();
        let order = self.frame.order;
        Some(self.with(
            compose(function, &self.at, order),
            compose(function, &over, order + 1),
        ))
    }

    fn range(&self) -> Interval {
        self.range.get_or_init(|| self.nested_range()).clone()
    }
}
