//! Models of a function on one side of a point, or towards infinity, however it behaves there.
//!
//! With x = a ± 1/s, or x = ±s, a germ says that for every s ≥ S the function is Σ cᵢ·mᵢ(s), for
//! [`Scale`]s mᵢ and numbers cᵢ that lie in their bounds. A coefficient with an exact value is that
//! constant; any other may vary with s, which is how remainders and oscillations are carried. It
//! is a Taylor model whose terms may also be poles, roots, logarithms and exponentials.
//!
//! Terms are kept with the fastest growing first, as far as that is known. No bound relies on that.

mod coefficient;
mod scale;

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;

use coefficient::Amount;
use rug::{Float, Rational};
use scale::Scale;

use crate::exact::Signs;
use crate::expr::Expr;
use crate::interval::{Coefficient, Expansion, Interval, Smooth, compose};
use crate::rewrite::Scope;

type Term<'s, 'a> = (Scale<'s, 'a>, Amount<'s, 'a>);

/// What the germs of one run share.
struct Frame<'s, 'a> {
    scope: &'s Scope<'a>,
    one: Amount<'s, 'a>,
    /// S, as a point.
    start: Interval,
    /// Later terms are folded into the last one kept.
    length: usize,
}

#[derive(Clone)]
pub(super) struct Germ<'s, 'a> {
    frame: Rc<Frame<'s, 'a>>,
    terms: Vec<Term<'s, 'a>>,
    tails: OnceCell<Vec<Interval>>,
}

/// What a germ tends to.
pub(super) enum Tendency {
    /// The infinity with this sign.
    Infinite(i32),
    /// It comes and stays arbitrarily close to these bounds, or to the exact value.
    Bounded(Interval, Option<Expr>),
}

impl<'s, 'a> Germ<'s, 'a> {
    /// The variable on one side of `anchor`, or towards that infinity, for s ≥ 2^`bits` ≥ 2.
    pub(super) fn variable(
        scope: &'s Scope<'a>,
        anchor: Option<&Expr>,
        side: i32,
        bits: u32,
        length: usize,
        precision: u32,
    ) -> Option<Self> {
        let one = Amount::new(
            scope,
            Interval::of(Rational::ONE, precision),
            Some(1.into()),
        );
        let start = Float::with_val(2, 1) << bits;
        let start = Interval::between(&start, &start, precision);
        let step = one.like(&side.into());
        let terms = match anchor {
            None => vec![(Scale::power(1.into()), step)],
            Some(anchor) => {
                let bounds = scope.context.enclosure(anchor, precision)?;
                let bounds = Interval::between(&bounds.lo, &bounds.hi, precision);
                let value = Amount::new(scope, bounds, Some(anchor.clone()));
                vec![(Scale::default(), value), (Scale::power((-1).into()), step)]
            }
        };
        let frame = Rc::new(Frame {
            scope,
            one,
            start,
            length,
        });
        let blank = Self {
            frame,
            terms: Vec::new(),
            tails: OnceCell::new(),
        };
        Some(blank.collected(terms, length))
    }

    /// The limit, or bounds on it, if the form shows them.
    pub(super) fn tendency(&self) -> Option<Tendency> {
        let trends = self.terms.iter().map(|(scale, _)| scale.trend());
        let trends: Vec<Ordering> = trends.collect::<Option<_>>()?;
        if trends.first() == Some(&Ordering::Greater) {
            return self.tails()[0]
                .signs()
                .strict_side()
                .map(Tendency::Infinite);
        }
        let mut limit = self.frame.one.like(Rational::ZERO);
        for ((_, amount), trend) in self.terms.iter().zip(trends) {
            match trend {
                Ordering::Equal => limit = limit.plus(amount),
                Ordering::Less if amount.bounds.is_bounded() => {}
                _ => return None,
            }
        }
        Some(Tendency::Bounded(limit.bounds, limit.exact))
    }

    fn with(&self, terms: Vec<Term<'s, 'a>>) -> Self {
        let (frame, tails) = (self.frame.clone(), OnceCell::new());
        Self {
            frame,
            terms,
            tails,
        }
    }

    fn amount(&self, amount: Amount<'s, 'a>) -> Self {
        self.with(Vec::from_iter(
            (!amount.is_zero()).then(|| (Scale::default(), amount)),
        ))
    }

    fn unknown(&self) -> Self {
        self.within(Interval::entire(self.frame.start.precision()))
    }

    /// The sum of the terms, with like ones merged and at most `length` kept.
    fn collected(&self, terms: impl IntoIterator<Item = Term<'s, 'a>>, length: usize) -> Self {
        let mut sorted: Vec<Term> = Vec::new();
        for (scale, amount) in terms {
            match sorted
                .binary_search_by(|(own, _)| scale.compare(own).unwrap_or(Ordering::Greater))
            {
                Ok(place) => sorted[place].1 = sorted[place].1.plus(&amount),
                Err(place) => sorted.insert(place, (scale, amount)),
            }
        }
        sorted.retain(|(_, amount)| !amount.is_zero());
        // After a coefficient that may have either sign, smaller terms decide nothing.
        let is_vague =
            |(_, amount): &Term| amount.exact.is_none() && amount.bounds.signs() == Signs::ANY;
        let useful = sorted
            .iter()
            .position(is_vague)
            .map_or(length, |place| length.min(place + 1));
        self.with(sorted).shortened(useful)
    }

    /// For each i, bounds on the terms from i on, divided by mᵢ: Bᵢ = cᵢ + (mᵢ₊₁/mᵢ)·Bᵢ₊₁.
    fn tails(&self) -> &[Interval] {
        self.tails.get_or_init(|| {
            let mut tails =
                Vec::from_iter(self.terms.iter().map(|(_, amount)| amount.bounds.clone()));
            for place in (1..tails.len()).rev() {
                let ratio = self.terms[place].0.over(&self.terms[place - 1].0);
                let ratio =
                    ratio.map_or_else(|| self.unknown().range(), |it| it.range(&self.frame.start));
                let (earlier, later) = tails.split_at_mut(place);
                earlier[place - 1].add_product(&ratio, &later[0]);
            }
            tails
        })
    }

    /// The same function in at most `length` terms, which is at least 1.
    fn shortened(self, length: usize) -> Self {
        if self.terms.len() <= length {
            return self;
        }
        self.with(self.first_terms(length).collect())
    }

    fn first_terms(&self, length: usize) -> impl Iterator<Item = Term<'s, 'a>> {
        self.terms
            .iter()
            .take(length)
            .enumerate()
            .map(move |(place, (scale, amount))| {
                match place + 1 == length && length < self.terms.len() {
                    true => (scale.clone(), amount.within(self.tails()[place].clone())),
                    false => (scale.clone(), amount.clone()),
                }
            })
    }

    /// Of the product of the i-th term and the j-th, at least i + j others come before it.
    fn product(&self, other: &Self, length: usize) -> Self {
        let mut terms = Vec::new();
        for (place, (scale, amount)) in self.first_terms(length).enumerate() {
            for (other_scale, other_amount) in other.first_terms(length - place) {
                let Some(scale) = scale.times(&other_scale) else {
                    return self.unknown();
                };
                terms.push((scale, amount.times(&other_amount)));
            }
        }
        let work = super::cost::GERM_TERM * terms.len() as u64;
        match self.frame.scope.context.budget.spend(work) {
            Some(()) => self.collected(terms, length),
            None => self.unknown(),
        }
    }

    /// f(c + u) = Σ f_k(c)·u^k + f_n(ξ)·u^n with k < n, where f_k = f⁽ᵏ⁾/k! and ξ lies between c and
    /// c + u (Lagrange). That holds at each s, so c may vary with it. `None` unless f is smooth there.
    fn expanded(&self, function: &Smooth, centre: &Amount<'s, 'a>) -> Option<Self> {
        let (one, order) = (&self.frame.one, self.frame.length - 1);
        if self.terms.is_empty() {
            return Some(self.amount(centre.through(function)));
        }
        let reach = centre
            .bounds
            .plus(&self.range().hull(&one.bounds.like(Rational::ZERO)));
        let needs_positive = matches!(function, Smooth::Ln | Smooth::Power(_));
        if !reach.is_bounded() || (needs_positive && reach.lo <= 0) {
            return None;
        }
        let remainder = compose(function, &[reach, one.bounds.clone()], order + 1).pop()?;
        let series = compose(function, &[centre.clone(), one.clone()], order);
        let mut sum = self.amount(one.within(remainder));
        for (kept, amount) in series.into_iter().rev().enumerate() {
            let constant = (Scale::default(), amount);
            let inner = self.product(&sum, kept + 1).terms;
            sum = self.collected(inner.into_iter().chain([constant]), kept + 2);
        }
        Some(sum)
    }

    /// The terms that grow, the constant one, and the germ of those that vanish.
    fn split(&self) -> (Vec<&Term<'s, 'a>>, Amount<'s, 'a>, Self) {
        let (mut growing, mut vanishing) = (Vec::new(), Vec::new());
        let mut constant = self.frame.one.like(Rational::ZERO);
        for term in &self.terms {
            match term.0.trend() {
                Some(Ordering::Less) => vanishing.push(term.clone()),
                Some(Ordering::Equal) => constant = constant.plus(&term.1),
                _ => growing.push(term),
            }
        }
        (growing, constant, self.with(vanishing))
    }

    /// For a germ c·m·(1 + w) with c > 0: the first term, and w.
    fn factored(&self) -> Option<(&Term<'s, 'a>, Self)> {
        let (first, rest) = self
            .terms
            .split_first()
            .filter(|(first, _)| first.1.bounds.lo > 0)?;
        let inverse = first.1.through(&Smooth::reciprocal());
        let relative =
            |(scale, amount): &Term<'s, 'a>| Some((scale.over(&first.0)?, amount.times(&inverse)));
        Some((
            first,
            self.with(rest.iter().map(relative).collect::<Option<_>>()?),
        ))
    }

    fn exp(&self) -> Option<Self> {
        let (growing, constant, vanishing) = self.split();
        let mut growth = Scale::default();
        for (scale, amount) in growing {
            let mut factor = Scale::default();
            amount
                .exact
                .as_ref()
                .filter(|_| scale.exponent.is_empty())?;
            if scale.logarithms == 0 {
                factor.exponent.push((scale.power.clone(), amount.clone()));
            } else if scale.logarithms == 1 && scale.power == 0 {
                factor.power = amount.as_rational()?.clone();
            } else {
                return None;
            }
            growth = growth.times(&factor)?;
        }
        let bounded = vanishing.expanded(&Smooth::Exp, &constant)?;
        Some(bounded.times(&self.with(vec![(growth, self.frame.one.clone())])))
    }

    fn ln(&self) -> Option<Self> {
        let ((scale, amount), relative) =
            self.factored().filter(|((it, _), _)| it.logarithms == 0)?;
        let logarithm = Scale {
            logarithms: 1.into(),
            ..Scale::default()
        };
        let terms = (scale.exponent.iter())
            .map(|(power, rate)| (Scale::power(power.clone()), rate.clone()))
            .chain([
                (logarithm, amount.like(&scale.power)),
                (Scale::default(), amount.through(&Smooth::Ln)),
            ])
            .chain(relative.expanded(&Smooth::Ln, &self.frame.one)?.terms);
        Some(self.collected(terms, self.frame.length))
    }

    fn natural_power(&self, exponent: u32) -> Self {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(
            self.constant(Rational::ONE),
            |power, bit| {
                let square = power.times(&power);
                if exponent >> bit & 1 == 1 {
                    square.times(self)
                } else {
                    square
                }
            },
        )
    }
}

impl Expansion for Germ<'_, '_> {
    fn constant(&self, value: &Rational) -> Self {
        self.amount(self.frame.one.like(value))
    }

    fn pi(&self) -> Self {
        self.amount(self.frame.one.pi())
    }

    fn within(&self, range: Interval) -> Self {
        self.amount(self.frame.one.within(range))
    }

    fn plus(&self, other: &Self) -> Self {
        self.collected(
            self.terms.iter().chain(&other.terms).cloned(),
            self.frame.length,
        )
    }

    fn negative(&self) -> Self {
        let terms = self.terms.iter();
        self.with(
            terms
                .map(|(scale, amount)| (scale.clone(), amount.scaled(Rational::NEG_ONE)))
                .collect(),
        )
    }

    fn times(&self, other: &Self) -> Self {
        self.product(other, self.frame.length)
    }

    fn through(&self, function: &Smooth) -> Option<Self> {
        if let Some(exponent) = function.as_natural_power() {
            // A lone coefficient knows that its even powers are not negative.
            return Some(match &self.terms[..] {
                [(scale, amount)] if exponent > 0 => self.with(vec![(
                    scale.raised(&exponent.into()),
                    amount.through(function),
                )]),
                _ => self.natural_power(exponent),
            });
        }
        match function {
            Smooth::Exp => self.exp(),
            Smooth::Ln => self.ln(),
            Smooth::Power(exponent) => {
                let ((scale, amount), relative) = self.factored()?;
                let first = self.with(vec![(scale.raised(exponent), amount.through(function))]);
                Some(relative.expanded(function, &self.frame.one)?.times(&first))
            }
            Smooth::Sin | Smooth::Cos | Smooth::Atan => match self.split() {
                (growing, constant, vanishing) if growing.is_empty() => {
                    vanishing.expanded(function, &constant)
                }
                // atan u = ±π/2 − atan(1/u), on either side of zero.
                _ if *function == Smooth::Atan => {
                    let side = self.signs().strict_side()?;
                    let size = if side > 0 {
                        self.clone()
                    } else {
                        self.negative()
                    };
                    let (inverse, half) =
                        (size.through(&Smooth::reciprocal())?, Rational::from((1, 2)));
                    inverse.split().0.is_empty().then_some(())?;
                    let angle = self
                        .pi()
                        .times(&self.constant(&half))
                        .plus(&inverse.through(function)?.negative());
                    Some(if side > 0 { angle } else { angle.negative() })
                }
                _ => None,
            },
        }
    }

    fn range(&self) -> Interval {
        let start = &self.frame.start;
        let Some((first, _)) = self.terms.first() else {
            return start.like(Rational::ZERO);
        };
        first.range(start).times(&self.tails()[0])
    }

    /// Every scale is positive, so the terms from i on have a sign that both Bᵢ and the sum of the
    /// signs of cᵢ and of the later terms allow.
    fn signs(&self) -> Signs {
        let terms = self.terms.iter().zip(self.tails()).rev();
        terms.fold(Signs::ZERO, |later, ((_, amount), tail)| {
            (amount.bounds.signs() + later) & tail.signs()
        })
    }
}
