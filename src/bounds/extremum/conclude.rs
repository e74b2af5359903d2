//! What can be said of the best value seen: its closed form, and where it is taken.

use rug::Rational;

use super::{Climb, Part, Reached, Supremum, greatest};
use crate::bounds::place::{Place, Site};
use crate::bounds::reduce::{Point, restored};
use crate::bounds::region::Cell;
use crate::bounds::{Search, simple};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Relation};
use crate::interval::Interval;
use crate::number::exponent;

impl Climb<'_, '_> {
    /// Proves that nothing exceeds a value that is reached exactly, at a simple point or as a limit.
    pub(super) fn exactly(&mut self, bounds: &Interval, tried: &mut Vec<Expr>) -> Option<Supremum> {
        if let Some(Reached {
            site: Site::Near(point),
            part,
            ..
        }) = self.best.clone()
        {
            let settled = exponent(&bounds.width()).map_or(0, |size| (-size).max(0) as u32);
            let guess = |side: &Interval| simple::nearby(side, self.bits.max(settled));
            for point in simple::combinations(point.iter().map(guess).collect()) {
                self.visit(part, Cell::Point(point), None);
            }
        }
        let (context, best) = (&self.scope.context, self.best_exact.clone()?);
        let value = self.scope.simplify(best.exact.as_ref()?).ok()?;
        if tried.contains(&value)
            || context
                .enclosure(&value, self.bits + caps::MODEL_GUARD_BITS)?
                .hi
                < bounds.lo
        {
            return None;
        }
        tried.push(value.clone());
        let (expr, guard) = self.expr.value_and_guard();
        let higher = Condition::all([
            guard.clone(),
            Condition::compare(expr.clone(), Relation::Greater, value.clone()),
        ]);
        let is_bound = context.budget.ration(caps::EXACT_EXTREMUM_STEPS * 4, || {
            let plainly = || {
                context
                    .supposing(&guard)
                    .signs(&(&expr - &value))
                    .within(Signs::NON_POSITIVE)
            };
            matches!(self.scope.search_fully(&higher), Search::Impossible) || plainly()
        });
        is_bound.then(|| Supremum::Exact(value, self.place(&best)))
    }

    /// A short point at which the value is proved to round as the bound does, or else the place of
    /// the best value as it was found.
    pub(super) fn near(
        &mut self,
        bounds: &Interval,
        is_enough: &dyn Fn(&Interval) -> bool,
    ) -> Option<Place> {
        let mut best = self.best.clone()?;
        let (context, bits) = (&self.scope.context, self.bits);
        let precision = bits + 4 * caps::MODEL_GUARD_BITS;
        let Part { region, sides, .. } = &mut self.parts[best.part];
        let mut will_do = |point: &Vec<Rational>| {
            region.at_fractions(point, precision).is_some_and(|value| {
                is_enough(&Interval {
                    lo: greatest(&value, sides).lo,
                    hi: bounds.hi.clone(),
                })
            })
        };
        let decimals = |point: &[Interval], digits| -> Option<Vec<Rational>> {
            let decimal = |it: &Interval| simple::decimal(&it.lo, digits);
            point.iter().map(decimal).collect()
        };
        let point = match &best.site {
            Site::Point(_) => None,
            Site::Near(point) => {
                let short = (1..=bits).filter_map(|digits| decimals(point, digits));
                let simplest = point.iter().map(simple::simplest).collect::<Option<_>>();
                let found = short.chain(simplest).find(&mut will_do);
                if found.is_none() && point.iter().any(|it| it.lo != it.hi) {
                    return None;
                }
                found
            }
            // A limit that only rounds like the bound may not be the bound, and may not exist.
            Site::Beside(beside) => (0..=bits.ilog2() + 2).find_map(|doublings| {
                let point = [context.enclosure(&beside.point(1 << doublings), precision)?];
                decimals(&point, precision / 3).filter(&mut will_do)?;
                (1..=precision / 3)
                    .filter_map(|digits| decimals(&point, digits))
                    .find(&mut will_do)
            }),
        };
        if let Some(point) = point {
            best.site = Site::Point(point.into_iter().map(Expr::from).collect());
        }
        Some(self.place(&best).loosely())
    }

    /// Looks for growth without bound as one variable moves from the best point.
    pub(super) fn along_a_line(&self) -> Option<Place> {
        let Reached {
            site: Site::Near(point),
            part,
            ..
        } = self.best.as_ref()?
        else {
            return None;
        };
        let (names, budget) = (
            &self.parts[*part].region.variables,
            self.scope.context.budget,
        );
        (names.len() > 1 && self.parts[*part].fixed.is_empty()).then_some(())?;
        // Any line will do, so it goes through a short point.
        let values = point
            .iter()
            .map(|it| simple::decimal(&it.lo, 1).map(Expr::from));
        let values: Vec<(&str, Expr)> = names
            .iter()
            .map(String::as_str)
            .zip(values.collect::<Option<Vec<_>>>()?)
            .collect();
        (0..names.len()).find_map(|free| {
            let others = [&values[..free], &values[free + 1..]].concat();
            let line = self.expr.substitute(&others, budget).ok()?;
            match budget.ration(caps::EXACT_EXTREMUM_STEPS, || {
                self.scope.supremum(&line, self.bits, &|_| true)
            }) {
                Supremum::Unbounded(place) => Some(place.with(&others)),
                _ => None,
            }
        })
    }

    pub(super) fn place(&self, reached: &Reached) -> Place {
        let Part { region, fixed, .. } = &self.parts[reached.part];
        let budget = self.scope.context.budget;
        let with_fixed = |point: Point| {
            let point = fixed
                .iter()
                .fold(point, |point, fixed| restored(point, fixed, budget));
            let tidy = |(name, value): (String, Expr)| {
                let plain = self.scope.simplify(&value).unwrap_or(value);
                (name, plain.value_and_guard().0)
            };
            point.into_iter().map(tidy).collect()
        };
        Place::new(&reached.site, &region.variables, with_fixed)
    }
}
