//! Conditions on the integers of a family: listing the members that they leave.

use rug::float::Round;
use rug::{Integer, Rational};

use super::Family;
use crate::caps;
use crate::exact::{Context, Range, Signs};
use crate::expr::{Condition, Expr, Kind, Logic, Relation};
use crate::solve::roots::within;
use crate::solve::shape::{Combination, mentions, ratio};
use crate::solve::{Outcome, Solver, Unsolved};

/// Σ aᵢ·nᵢ + b ≥ 0, as the aᵢ and b.
type Inequality = (Vec<Rational>, Rational);

impl Solver<'_, '_> {
    /// Polished families with the same members, whose conditions mention as few integers as can be.
    pub(super) fn resolved(&self, family: Family, ranges: &[Range]) -> Outcome<Vec<Family>> {
        // Bounds on an integer are slow to simplify, and are gone once its values are listed.
        if let Some(members) = self.listed(&family, ranges)? {
            return Ok(members);
        }
        let Some(family) = self.polished(&family)? else {
            return Ok(Vec::new());
        };
        if let Some(members) = self.listed(&family, ranges)? {
            return Ok(members);
        }
        for integer in &self.integers_in(family.condition.sides()) {
            let period = period(&family.condition, integer);
            if (2..=caps::SPLIT_RESIDUES).contains(&period) {
                let fresh = self.integer();
                let residues = (0..period).map(|rest| period * &fresh + rest);
                return self.at_each(&family, integer, residues.collect(), ranges);
            }
        }
        let condition = family
            .condition
            .map_comparisons(&mut |left, relation, right| {
                let written = || Condition::compare(left.clone(), relation, right.clone());
                self.whole_bound(&(left - right), relation)
                    .unwrap_or_else(written)
            });
        Ok(vec![Family {
            condition,
            ..family
        }])
    }

    /// A constant bound on an integer, such as n > −1/12, with an integer for the bound.
    fn whole_bound(&self, gap: &Expr, relation: Relation) -> Option<Condition> {
        let [integer] = &self.integers_in([gap])[..] else {
            return None;
        };
        let linear = Combination::in_one(gap, integer);
        let [step] = linear.coefficients(std::array::from_ref(integer))?;
        let bound = linear.rest.negated() / &step;
        (bound.is_constant() && self.base.context.is_defined(&bound)).then_some(())?;
        let relation = match self.base.context.signs(&step).strict_side()? {
            1 => relation,
            _ => relation.mirrored(),
        };
        let whole = |value: Expr| self.base.value(&value);
        Some(match relation {
            Relation::Greater => integer.at_least(whole(bound.floor() + 1)),
            Relation::GreaterEqual => integer.at_least(whole(bound.ceil())),
            Relation::Less => integer.at_most(whole(bound.ceil() - 1)),
            Relation::LessEqual => integer.at_most(whole(bound.floor())),
            Relation::Equal | Relation::NotEqual => return None,
        })
    }

    fn at_each(
        &self,
        family: &Family,
        integer: &Expr,
        values: Vec<Expr>,
        ranges: &[Range],
    ) -> Outcome<Vec<Family>> {
        let mut members = Vec::new();
        for value in values {
            members.extend(self.resolved(self.at(family, integer, &value)?, ranges)?);
            if members.len() > caps::LISTED_SOLUTIONS {
                return Err(Unsolved::TooMany.into());
            }
        }
        Ok(members)
    }

    /// The members one by one, if the condition bounds an integer.
    fn listed(&self, family: &Family, ranges: &[Range]) -> Outcome<Option<Vec<Family>>> {
        let integers = self.integers_in(family.condition.sides());
        let Some((integer, values)) = self.bounded_integer(family, &integers, ranges) else {
            return Ok(None);
        };
        let members = self.at_each(family, &integer, values, ranges)?;
        if members.iter().filter(|it| !it.condition.is_true()).count() > 1
            && let Some(wrapped) = self.wrapped(family, &integer, ranges)?
        {
            return self.resolved(wrapped, ranges).map(Some);
        }
        Ok(Some(members))
    }

    /// An integer that the condition confines to few values, and those values.
    fn bounded_integer(
        &self,
        family: &Family,
        integers: &[Expr],
        ranges: &[Range],
    ) -> Option<(Expr, Vec<Expr>)> {
        integers.first()?;
        let parts = family.condition.conjuncts().iter();
        let others = Condition::all(parts.filter(|it| !mentions(it, integers)).cloned());
        let scope = self.aware(self.base, family.parts()).supposing(&others);
        let implied = ranges
            .iter()
            .zip(&family.values)
            .map(|(range, value)| within(range, value));
        let bounds = Condition::all(implied.chain([family.condition.clone()]));
        let inequalities = Vec::from_iter(
            (bounds.conjuncts().iter()).flat_map(|it| inequalities(&scope.context, it, integers)),
        );
        (0..integers.len()).find_map(|place| {
            let (low, high) = extent(inequalities.clone(), place)?;
            let count = Integer::from(&high - &low).max((-1).into()).to_i32()? + 1;
            let values = (0..count).map(|step| Expr::number(Integer::from(&low + step)));
            (count as usize <= caps::LISTED_SOLUTIONS)
                .then(|| (integers[place].clone(), values.collect()))
        })
    }

    /// If an unknown is confined to exactly one period, the one member that lies in it.
    fn wrapped(
        &self,
        family: &Family,
        integer: &Expr,
        ranges: &[Range],
    ) -> Outcome<Option<Family>> {
        for (place, (value, range)) in family.values.iter().zip(ranges).enumerate() {
            let linear = Combination::in_one(value, integer);
            let (Some(lo), Some(hi), Some([step])) = (
                &range.lo,
                &range.hi,
                linear.coefficients(std::array::from_ref(integer)),
            ) else {
                continue;
            };
            let (low, high) = (lo.at.to_expr(), hi.at.to_expr());
            let width = &high - &low;
            if lo.open == hi.open || ratio(&step, &width).is_none_or(|it| it.abs() != 1) {
                continue;
            }
            let inside = match lo.open {
                true => &high - (&high - &linear.rest).modulo(&width),
                false => &low + (&linear.rest - &low).modulo(&width),
            };
            // The count of periods is an integer, though it is now written without the symbol.
            let mut member = self.at(family, integer, &((&inside - &linear.rest) / step))?;
            member.values[place] = inside;
            return Ok(Some(member));
        }
        Ok(None)
    }
}

/// Linear inequalities in the integers that follow from one comparison.
fn inequalities(context: &Context, comparison: &Condition, integers: &[Expr]) -> Vec<Inequality> {
    let Logic::Compare(left, relation, right) = comparison.logic() else {
        return Vec::new();
    };
    let implied = |side: i32| {
        let signs = Signs::from(*relation) * Signs::of(&side.into());
        let linear = Combination::of(&(left - right).distributed(&side.into()), integers);
        let unit = linear.terms.first()?.0.abs();
        let sign = context.signs(&linear.terms[0].0).strict_side()?;
        let mut slopes = vec![Rational::new(); integers.len()];
        for (coefficient, part) in &linear.terms {
            let place = integers.iter().position(|it| it == part)?;
            slopes[place] = ratio(coefficient, &linear.terms[0].0)? * sign;
        }
        let most = context
            .range(&linear.rest)
            .mul(&context.range(&unit).recip())
            .hi?;
        signs
            .within(Signs::NON_NEGATIVE)
            .then(|| (slopes, most.at.rounded(Round::Up)))
    };
    [1, -1].into_iter().filter_map(implied).collect()
}

/// The least and the greatest value of one integer, by Fourier–Motzkin elimination of the others.
fn extent(mut system: Vec<Inequality>, kept: usize) -> Option<(Integer, Integer)> {
    for place in (0..system.first()?.0.len()).filter(|&it| it != kept) {
        let bounds = Vec::from_iter(system.extract_if(.., |(slopes, _)| slopes[place] != 0));
        for (a, b) in bounds.iter().filter(|it| it.0[place] > 0) {
            for (c, d) in bounds.iter().filter(|it| it.0[place] < 0) {
                let weight = -Rational::from(&a[place] / &c[place]);
                let slopes = a.iter().zip(c).map(|(a, c)| weight.clone() * c + a);
                system.push((slopes.collect(), weight.clone() * d + b));
            }
        }
        // Fewer inequalities only give a wider extent.
        system.truncate(caps::INTEGER_INEQUALITIES);
    }
    let limits = |sign| {
        let facing = system
            .iter()
            .filter(move |(slopes, _)| slopes[kept].cmp0() == sign);
        facing.map(|(slopes, constant)| -Rational::from(constant / &slopes[kept]))
    };
    let low = limits(std::cmp::Ordering::Greater).max()?.ceil();
    let high = limits(std::cmp::Ordering::Less).min()?.floor();
    Some((low.numer().clone(), high.numer().clone()))
}

/// The least step of the integer that turns every sine and cosine in the condition by whole turns.
fn period(condition: &Condition, integer: &Expr) -> i32 {
    let mut period = Integer::from(1);
    for part in condition.sides().into_iter().flat_map(Expr::subexpressions) {
        if let Some((_, [angle])) = part.as_call().filter(|(f, _)| f.is_trigonometric())
            && let Some([step]) =
                Combination::in_one(angle, integer).coefficients(std::array::from_ref(integer))
            && let Some(turns) = ratio(&step, &(2 * Expr::pi()))
        {
            period.lcm_mut(turns.denom());
        } else if let Kind::Power(base, exponent) = part.kind()
            && base.is(-1)
            && exponent == integer
        {
            period.lcm_u_mut(2);
        }
    }
    period.to_i32().unwrap_or(0)
}
