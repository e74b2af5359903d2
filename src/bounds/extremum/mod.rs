//! The least upper bound of an expression, by branch and bound.
//!
//! The cell with the highest upper bound is divided until that bound and the best value seen round
//! alike. Every point of the domain lies in a cell that is still open or was shown to be lower, so
//! the bound is global.

mod conclude;

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rug::Float;
use rug::float::Special;

use super::cost;
use super::divide::sample;
use super::germ::Tendency;
use super::place::{Place, Site};
use super::reduce::{self, Case};
use super::region::{Cell, Detail, Finding, Presence, Region};
use crate::caps;
use crate::expr::{Expr, Function};
use crate::interval::{Interval, Polynomial};
use crate::rewrite::Scope;

/// What is proved of a least upper bound.
pub(crate) enum Supremum {
    /// The domain is empty.
    Empty,
    Unbounded(Place),
    /// It is this constant.
    Exact(Expr, Place),
    /// It lies in an interval that the caller accepts.
    Enclosed(Interval, Place),
    /// It lies in this interval, which may be unbounded, if there is one at all.
    Undecided(Interval),
}

/// One case of the problem, with the variables that were taken out of it, last first.
struct Part<'s, 'a> {
    region: Region<'s, 'a>,
    fixed: Vec<Option<(String, Expr)>>,
    /// The signs with which the region's values count: both, if it stands for their magnitudes.
    sides: &'static [i32],
}

struct OpenCell {
    upper: Float,
    part: usize,
    cell: Cell,
    detail: Detail,
}

impl Ord for OpenCell {
    fn cmp(&self, other: &Self) -> Ordering {
        self.upper.total_cmp(&other.upper)
    }
}

impl PartialOrd for OpenCell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for OpenCell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for OpenCell {}

/// A value that the expression takes, or comes arbitrarily close to.
#[derive(Clone)]
struct Reached {
    lower: Float,
    exact: Option<Expr>,
    part: usize,
    site: Site,
}

struct Climb<'s, 'a> {
    scope: &'s Scope<'a>,
    expr: &'s Expr,
    bits: u32,
    parts: Vec<Part<'s, 'a>>,
    open: BinaryHeap<OpenCell>,
    best: Option<Reached>,
    /// The best of those whose exact value is known.
    best_exact: Option<Reached>,
    unbounded: Option<Reached>,
}

impl Scope<'_> {
    /// The least upper bound of `expr` on its domain, whatever the facts of this scope are.
    /// `is_enough` says whether an enclosure, of about `bits` bits, will do.
    pub(crate) fn supremum(
        &self,
        expr: &Expr,
        bits: u32,
        is_enough: &dyn Fn(&Interval) -> bool,
    ) -> Supremum {
        let scope = &self.blank();
        let Ok(expr) = &expr.unfolding(&Function::is_shorthand, scope.context.budget) else {
            return Supremum::Undecided(Interval::entire(bits));
        };
        let mut climb = Climb {
            scope,
            expr,
            bits,
            parts: Vec::new(),
            open: BinaryHeap::new(),
            best: None,
            best_exact: None,
            unbounded: None,
        };
        climb.add_part(expr, Vec::new());
        match climb.start() {
            Some(()) => climb.run(is_enough),
            None => Supremum::Undecided(Interval::entire(bits)),
        }
    }
}

fn greatest(range: &Interval, sides: &[i32]) -> Interval {
    if sides.len() > 1 {
        range.magnitude()
    } else {
        range.clone()
    }
}

impl<'s, 'a> Climb<'s, 'a> {
    fn add_part(&mut self, expr: &Expr, fixed: Vec<Option<(String, Expr)>>) {
        let budget = self.scope.context.budget;
        let may_reduce = expr.variables().len() > 1 && fixed.len() < caps::SEARCH_DEPTH as usize;
        let cases = may_reduce.then(|| {
            reduce::by_equation(expr, budget).or_else(|| reduce::by_symmetry(expr, budget))
        });
        if let Some(cases) = cases.flatten() {
            for Case { expr, fixed: last } in cases {
                // A case may be empty or constant in a way that no model shows.
                let plain = budget.ration(caps::PART_SIMPLIFY_STEPS, || self.scope.simplify(&expr));
                plain.iter().for_each(|plain| {
                    self.add_part(plain, [std::slice::from_ref(&last), &fixed[..]].concat())
                });
            }
            return;
        }
        // An error crosses zero at every ripple, and its magnitude has a corner each time.
        let (value, guard) = expr.value_and_guard();
        let (value, sides): (_, &[i32]) = match value.argument_of(Function::ABS) {
            Some(inner) => (inner, &[1, -1]),
            None => (&value, &[1]),
        };
        let region = Region::new(&value.only_where(guard), self.bits, self.scope);
        self.parts.push(Part {
            region,
            fixed,
            sides,
        });
    }

    fn start(&mut self) -> Option<()> {
        for part in 0..self.parts.len() {
            for cell in self.parts[part].region.cover_with_ends() {
                self.visit(part, cell, None)?;
            }
        }
        Some(())
    }

    fn lower(&self) -> Float {
        self.best
            .as_ref()
            .map_or(Float::with_val(2, Special::NegInfinity), |best| {
                best.lower.clone()
            })
    }

    fn reach(&mut self, reached: Reached) {
        let beats = |known: &Option<Reached>| {
            known
                .as_ref()
                .is_none_or(|known| reached.lower > known.lower)
        };
        // Of equal values, one that is taken says more than one that is approached.
        let is_plainer = |known: &Reached| {
            known.lower == reached.lower
                && matches!(
                    (&known.site, &reached.site),
                    (Site::Beside(_), Site::Point(_))
                )
        };
        if reached.exact.is_some()
            && (beats(&self.best_exact) || self.best_exact.as_ref().is_some_and(is_plainer))
        {
            self.best_exact = Some(reached.clone());
        }
        if beats(&self.best) {
            self.best = Some(reached);
        }
    }

    /// Bounds a cell, by the polynomial of the cell that it came from if that is given.
    fn visit(
        &mut self,
        part: usize,
        cell: Cell,
        known: Option<(&Polynomial, Presence)>,
    ) -> Option<()> {
        let Part { region, sides, .. } = &mut self.parts[part];
        let (budget, sides) = (self.scope.context.budget, *sides);
        let finding = match (&cell, known) {
            (Cell::Box(stretch, _), Some((polynomial, presence))) => {
                budget.spend(cost::shift(polynomial.len(), stretch[0].precision()))?;
                let polynomial = polynomial.restricted(&stretch[0]);
                let range = polynomial.range();
                Finding {
                    presence: region.bounded(presence, stretch),
                    range,
                    detail: Detail::Polynomial(polynomial, presence),
                }
            }
            _ => region.assess(&cell)?,
        };
        let Finding {
            presence,
            range,
            detail,
        } = finding;
        let (range, is_defined) = (greatest(&range, sides), presence == Presence::Everywhere);
        if presence == Presence::Nowhere || range.hi < self.lower() {
            return Some(());
        }
        let region = &mut self.parts[part].region;
        let magnitude = |value: &Expr| {
            if sides.len() > 1 {
                value.abs()
            } else {
                value.clone()
            }
        };
        let reached = match (&cell, &detail) {
            (Cell::Point(point), Detail::Exact(value)) if is_defined => Some((
                range.clone(),
                Some(magnitude(value)),
                Site::Point(point.clone()),
            )),
            (Cell::Beside(beside), Detail::Tendency(tendency)) if is_defined => {
                let site = Site::Beside(beside.clone());
                match tendency {
                    Tendency::Bounded(limit, exact) => {
                        Some((greatest(limit, sides), exact.as_ref().map(magnitude), site))
                    }
                    Tendency::Infinite(side) if sides.contains(side) => {
                        self.unbounded = Some(Reached {
                            lower: range.lo.clone(),
                            exact: None,
                            part,
                            site,
                        });
                        None
                    }
                    Tendency::Infinite(_) => None,
                }
            }
            (Cell::Box(stretch, _), Detail::Polynomial(polynomial, _)) if is_defined => {
                let side = &stretch[0];
                let vertex = polynomial
                    .vertex()
                    .filter(|it| side.lo < *it && *it < side.hi);
                let at = vertex.unwrap_or_else(|| side.middle());
                Some((
                    greatest(&polynomial.at(&at), sides),
                    None,
                    Site::Near(vec![Interval::between(&at, &at, side.precision())]),
                ))
            }
            (Cell::Box(sides_of_box, _), _) => sample(sides_of_box).and_then(|point| {
                let precision = sides_of_box[0].precision();
                let value = region.at_fractions(&point, precision)?;
                Some((
                    greatest(&value, sides),
                    None,
                    Site::Near(point.iter().map(|it| Interval::of(it, precision)).collect()),
                ))
            }),
            _ => None,
        };
        if let Some((value, exact, site)) = reached {
            self.reach(Reached {
                lower: value.lo,
                exact,
                part,
                site,
            });
        }
        self.open.push(OpenCell {
            upper: range.hi,
            part,
            cell,
            detail,
        });
        Some(())
    }

    /// Divides the highest cell. `None` if that cannot be done, and then it stays.
    fn step(&mut self) -> Option<()> {
        let top = self.open.pop()?;
        let excess = Float::with_val(32, &top.upper - &self.lower());
        let region = &mut self.parts[top.part].region;
        let known = match &top.detail {
            Detail::Polynomial(polynomial, Presence::Everywhere)
                if polynomial.slack() * 8u8 < excess && excess.is_finite() =>
            {
                Some((polynomial, Presence::Everywhere))
            }
            _ => None,
        };
        let cells = match (&top.cell, &top.detail) {
            (Cell::Box(sides, depth), _) if known.is_some() && region.may_divide(*depth) => {
                Some(region.halves(&sides[0], *depth))
            }
            (Cell::Box(sides, depth), Detail::Slopes(slopes))
                if region.may_divide(*depth)
                    && sides.iter().chain(slopes).all(Interval::is_bounded)
                    && region.is_unrestricted() =>
            {
                let change =
                    |place: usize| (slopes[place].magnitude().hi * sides[place].width()).to_f64();
                Some(region.boxes(sides, *depth, &change))
            }
            _ => region.divide(&top.cell),
        };
        let done = cells.and_then(|cells| {
            cells
                .into_iter()
                .try_for_each(|cell| self.visit(top.part, cell, known))
        });
        if done.is_none() {
            self.open.push(top);
        }
        done
    }

    fn run(mut self, is_enough: &dyn Fn(&Interval) -> bool) -> Supremum {
        let mut tried: Vec<Expr> = Vec::new();
        for count in 1u64.. {
            if let Some(reached) = &self.unbounded {
                return Supremum::Unbounded(self.place(reached));
            }
            let Some(top) = self.open.peek() else {
                return Supremum::Empty;
            };
            let bounds = Interval {
                lo: self.lower(),
                hi: top.upper.clone(),
            };
            if bounds.is_bounded() && is_enough(&bounds) {
                let exact = self
                    .scope
                    .context
                    .budget
                    .ration(caps::EXACT_EXTREMUM_STEPS, || {
                        self.exactly(&bounds, &mut tried)
                    });
                return exact
                    .or_else(|| {
                        Some(Supremum::Enclosed(
                            bounds.clone(),
                            self.near(&bounds, is_enough)?,
                        ))
                    })
                    .unwrap_or(Supremum::Undecided(bounds));
            }
            // Zero and ties never round from an enclosure, and a ridge takes too many cells.
            let is_stuck = self.step().is_none();
            if (is_stuck || (count >= 64 && count.is_power_of_two()))
                && let Some(found) = self.exactly(&bounds, &mut tried)
            {
                return found;
            } else if is_stuck || (count >= caps::UNBOUNDED_CELLS && !bounds.hi.is_finite()) {
                return self
                    .along_a_line()
                    .map_or(Supremum::Undecided(bounds), Supremum::Unbounded);
            }
        }
        unreachable!("the steps run out first")
    }
}
