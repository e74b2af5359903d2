//! Bounded parts that never settle, such as sin(1/x) at 0, as symbols in the coefficients.
//!
//! A symbol ranges over a closed interval, or is a phase in which coefficients are periodic, and
//! coefficients are continuous in it. So a coefficient is bounded, and one that is proved never to
//! be zero stays away from zero: it serves in every estimate as a constant would.

use super::{Expander, Expansion, Growth, Outcome, Scale, Term};
use crate::calculus::{Failure, Unproved};
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Relation};

pub(super) struct Oscillator {
    symbol: Expr,
    /// The function of the variable that the symbol stands for.
    meaning: Expr,
    course: Course,
}

/// Which values an oscillator is known to come back to, if it is the only one.
#[derive(Clone, Copy, PartialEq)]
enum Course {
    /// Every phase: it is continuous and tends to infinity.
    Turning,
    /// Every value in [0, 1): it is the fractional part of such a function.
    Sawtooth,
    /// None, though it is a true oscillator of which only the coefficient is in doubt.
    Doubtful,
    /// None: it stands for something that could not be expanded.
    Unknown,
}

impl Expander<'_> {
    fn oscillator(&mut self, meaning: Expr, course: Course) -> Expr {
        if let Some(known) = self.oscillators.iter().find(|it| it.meaning == meaning) {
            return known.symbol.clone();
        }
        // No user can write this name.
        let symbol = Expr::symbol(&format!("~{}", self.oscillators.len()));
        self.oscillators.push(Oscillator {
            symbol: symbol.clone(),
            meaning,
            course,
        });
        symbol
    }

    fn within(&mut self, symbol: Expr, low: Expr, high: Expr) -> Expr {
        let at_most =
            |a: &Expr, b: &Expr| Condition::compare(a.clone(), Relation::LessEqual, b.clone());
        let range = Condition::all([at_most(&low, &symbol), at_most(&symbol, &high)]);
        self.scope = self.scope.fork().supposing(&range);
        symbol
    }

    fn course(&self, lead: &Expr, if_unbounded: Course) -> Course {
        match self.signs(lead).within(Signs::NON_ZERO) {
            true => if_unbounded,
            false => Course::Doubtful,
        }
    }

    /// A term that grows, as a phase. Rational multiples share a symbol, so stay related.
    pub(super) fn phase(&mut self, term: &Term) -> Expr {
        let (multiple, unit) = term.coefficient.split_coefficient();
        let (sign, growth) = self.spelled(&term.growth, &self.approach.distance());
        let meaning = self.restored(&unit) * growth;
        let course = self.course(&unit, Course::Turning);
        self.oscillator(meaning, course).scaled(&(multiple * sign))
    }

    pub(super) fn unknown_phase(&mut self, meaning: &Expr) -> Expr {
        self.oscillator(meaning.clone(), Course::Unknown)
    }

    pub(super) fn unknown_within(&mut self, meaning: &Expr, low: Expr, high: Expr) -> Expr {
        let symbol = self.oscillator(meaning.clone(), Course::Unknown);
        self.within(symbol, low, high)
    }

    /// The fractional part of an argument whose first term grows.
    pub(super) fn fractional_part(&mut self, argument: &Expr, u: &Expansion) -> Expr {
        let course = self.course(&u.terms[0].coefficient, Course::Sawtooth);
        let symbol = self.oscillator(argument - argument.floor(), course);
        self.within(symbol, 0.into(), 1.into())
    }

    fn oscillators_in(&self, value: &Expr) -> impl Iterator<Item = &Oscillator> {
        (self.oscillators.iter()).filter(|it| value.mentions(&it.symbol))
    }

    pub(in crate::calculus) fn oscillates(&self, value: &Expr) -> bool {
        self.oscillators_in(value).next().is_some()
    }

    /// Whether the value holds a stand-in for something that could not be expanded.
    pub(in crate::calculus) fn is_evasive(&self, value: &Expr) -> bool {
        (self.oscillators_in(value)).any(|it| it.course == Course::Unknown)
    }

    /// The coefficient as a function of the variable.
    pub(in crate::calculus) fn restored(&self, value: &Expr) -> Expr {
        let meanings = (self.oscillators_in(value))
            .filter_map(|it| Some((it.symbol.as_symbol()?, it.meaning.clone())));
        match &Vec::from_iter(meanings)[..] {
            [] => value.clone(),
            // A budget that has stopped fails the whole calculation at its next step.
            meanings => (value.substitute(meanings, self.scope.context.budget))
                .unwrap_or_else(|_| Expr::undefined()),
        }
    }

    /// The failure to answer a question about a coefficient.
    pub(in crate::calculus) fn doubt(
        &self,
        value: &Expr,
        question: fn(Expr) -> Unproved,
    ) -> Failure {
        Failure::Undecided(match self.oscillates(value) {
            true if self.is_evasive(value) => Unproved::Terms,
            true => Unproved::Oscillation(self.restored(value)),
            false => question(value.clone()),
        })
    }

    /// Some values that the coefficient is proved to take again and again.
    pub(in crate::calculus) fn recurring_values(&self, value: &Expr) -> Outcome<Vec<Expr>> {
        let [only] = &self.oscillators[..] else {
            return Ok(Vec::new());
        };
        let places = match only.course {
            Course::Turning => Vec::from_iter((0..8).map(|k| Expr::pi() * k / 4).chain([1.into()])),
            Course::Sawtooth => Vec::from_iter((0..4).map(|k| Expr::number((k, 4)))),
            Course::Doubtful | Course::Unknown => Vec::new(),
        };
        let name = only.symbol.as_symbol().unwrap_or_default();
        let at = |place| value.substitute(&[(name, place)], self.scope.context.budget);
        (places.into_iter())
            .map(|it| Ok(self.normal(at(it)?)))
            .collect()
    }

    /// A growth as ±1 times a function of the variable. Powers that exist on both sides of the
    /// point are those of the offset, and logarithms are of `distance`.
    pub(in crate::calculus) fn spelled(&self, growth: &Growth, distance: &Expr) -> (i32, Expr) {
        let inward = if self.approach.centre.is_some() {
            -1
        } else {
            1
        };
        let (mut sign, mut factors, mut exponent) = (1, Vec::new(), Vec::new());
        for (scale, p) in growth.powers() {
            let (p, rational) = (self.restored(p), p.as_rational());
            match scale {
                Scale::Log(0) => match rational.filter(|p| p.denom().is_odd()) {
                    Some(odd_root) => {
                        sign *= if odd_root.numer().is_odd() {
                            self.approach.direction
                        } else {
                            1
                        };
                        factors.push(self.approach.offset().pow(p * inward));
                    }
                    None => factors.push(self.approach.distance().pow(p * inward)),
                },
                Scale::Log(depth) => {
                    let logarithm = (1..*depth).fold(distance.ln() * inward, |it, _| it.ln());
                    let (unit, power) = logarithm.pow(p).split_coefficient();
                    sign *= unit.cmp0() as i32;
                    factors.push(power);
                }
                Scale::Exp(inner) => {
                    let (inner_sign, inner) = self.spelled(inner, distance);
                    exponent.push(p * inner_sign * inner);
                }
            }
        }
        factors.push(Expr::sum(exponent).exp());
        (sign, Expr::product(factors))
    }
}
