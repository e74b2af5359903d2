//! An expression with the box that holds its domain, and what models say of it on each cell.

use rug::Rational;
use rustc_hash::FxHashSet;

use super::germ::{Germ, Tendency};
use super::{cost, period};
use crate::caps;
use crate::exact::{End, Range};
use crate::expr::{Condition, Expr, Kind, Relation};
use crate::interval::{
    Enclosure, Expansion, Gradient, Interval, Model, Polynomial, Regularity, Tape,
};
use crate::rewrite::Scope;

/// A part of the domain. Cells may overlap, and may reach outside it.
#[derive(Clone)]
pub(super) enum Cell {
    /// A value for each variable.
    Point(Vec<Expr>),
    /// One side for each variable, and how often it has been divided. A lone side is bounded.
    Box(Vec<Interval>, u32),
    Beside(Beside),
}

/// The points within 2^−`bits` of the anchor on one side of it, or beyond ±2^`bits`.
#[derive(Clone)]
pub(super) struct Beside {
    /// `None` is infinity.
    pub(super) anchor: Option<Expr>,
    pub(super) side: i32,
    pub(super) bits: u32,
    /// How often it has been narrowed.
    pub(super) round: u32,
}

/// On how much of a cell the expression is defined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Everywhere,
    Unknown,
    Nowhere,
}

/// What is proved of the expression on one cell.
pub(super) struct Finding {
    pub(super) presence: Presence,
    /// Holds every value that it takes there.
    pub(super) range: Interval,
    pub(super) detail: Detail,
}

pub(super) enum Detail {
    None,
    /// Its value at a point.
    Exact(Expr),
    /// Its model on a stretch, and where it is defined there if the bounds are left aside.
    Polynomial(Polynomial, Presence),
    /// Its slopes on a box.
    Slopes(Vec<Interval>),
    /// What it does towards the anchor.
    Tendency(Tendency),
}

pub(super) struct Region<'s, 'a> {
    /// A scope without facts.
    pub(super) scope: &'s Scope<'a>,
    pub(super) variables: Vec<String>,
    /// The expression is `core` where each variable lies in its bounds, and undefined elsewhere.
    pub(super) core: Expr,
    pub(super) bounds: Vec<Range>,
    whole: Expr,
    pub(super) core_tape: Tape,
    whole_tape: Tape,
    /// Bits that results should have, beyond which the working precision adds its own.
    pub(super) bits: u32,
    /// Exact points of a line at which something may change, once they are wanted.
    pub(super) landmarks: Option<Vec<(Expr, Interval)>>,
    /// Points at which nothing does.
    pub(super) ordinary: FxHashSet<Expr>,
}

impl From<Regularity> for Presence {
    fn from(regularity: Regularity) -> Self {
        match regularity {
            Regularity::Continuous | Regularity::Defined => Self::Everywhere,
            Regularity::Perhaps => Self::Unknown,
            Regularity::Nowhere => Self::Nowhere,
        }
    }
}

fn lying_in(variables: &[String], bounds: &[Range]) -> Condition {
    let limits = variables.iter().zip(bounds).flat_map(|(name, range)| {
        let limit = |end: &Option<End>, strict, weak| {
            let End { at, open } = end.as_ref()?;
            Some(Condition::compare(
                Expr::symbol(name),
                if *open { strict } else { weak },
                at.to_expr(),
            ))
        };
        [
            limit(&range.lo, Relation::Greater, Relation::GreaterEqual),
            limit(&range.hi, Relation::Less, Relation::LessEqual),
        ]
    });
    Condition::all(limits.flatten())
}

impl<'s, 'a> Region<'s, 'a> {
    /// A region on which `expr`, which has no shorthands, takes the same values as on its domain.
    pub(super) fn new(expr: &Expr, bits: u32, scope: &'s Scope<'a>) -> Self {
        let (value, guard) = expr.value_and_guard();
        let variables = Vec::from_iter(expr.variables().into_iter().map(str::to_owned));
        // Only cheap facts are asked for bounds: the others are what the search is about.
        let is_small = |part: &&Condition| {
            part.sides()
                .iter()
                .map(|side| side.tree_size())
                .sum::<u64>()
                <= caps::BOUNDING_FACT_NODES
        };
        let domain = Condition::all([guard.clone(), value.domain()]);
        let facts = Condition::all(domain.conjuncts().iter().filter(is_small).cloned());
        let range = |context: &crate::exact::Context, name: &String| {
            let range = context.range(&Expr::symbol(name));
            Range::new(range.lo, range.hi)
        };
        let (mut bounds, rest) = scope.context.budget.ration(caps::BOUNDING_STEPS, || {
            let context = scope.context.supposing(&facts);
            let bounds = Vec::from_iter(variables.iter().map(|name| range(&context, name)));
            let boxed = scope.context.supposing(&lying_in(&variables, &bounds));
            let is_news = |part: &&Condition| !is_small(part) || !boxed.holds(part);
            (
                bounds,
                Condition::all(guard.conjuncts().iter().filter(is_news).cloned()),
            )
        });
        let core = value.only_where(rest);
        if let ([name], [range]) = (&variables[..], &mut bounds[..]) {
            *range = period::one_period(&core, name, range.clone());
        }
        let whole = core.only_where(lying_in(&variables, &bounds));
        let names = Vec::from_iter(variables.iter().map(String::as_str));
        let (core_tape, whole_tape) = (Tape::new(&core, &names), Tape::new(&whole, &names));
        Self {
            scope,
            variables,
            core,
            bounds,
            whole,
            core_tape,
            whole_tape,
            bits,
            landmarks: None,
            ordinary: FxHashSet::default(),
        }
    }

    /// Whether the bounds are all that restricts the value.
    pub(super) fn is_unrestricted(&self) -> bool {
        !matches!(self.core.kind(), Kind::Where(..))
    }

    /// `None` if there are no steps left.
    pub(super) fn assess(&mut self, cell: &Cell) -> Option<Finding> {
        match cell {
            Cell::Point(point) => self.at_point(point),
            Cell::Box(sides, depth) => {
                let (presence, range) = self.glance(sides)?;
                let finding = match (presence, &sides[..]) {
                    (Presence::Nowhere, _) => Finding {
                        presence,
                        range,
                        detail: Detail::None,
                    },
                    (_, [stretch]) => self.on_stretch(stretch, *depth)?.narrowed(presence, &range),
                    _ => self.on_box(sides)?.narrowed(presence, &range),
                };
                Some(Finding {
                    presence: self.bounded(finding.presence, sides),
                    ..finding
                })
            }
            Cell::Beside(beside) => self.beside(beside),
        }
    }

    /// The presence on a box, given that of the core.
    pub(super) fn bounded(&self, presence: Presence, sides: &[Interval]) -> Presence {
        let is_inside = |(side, range): (&Interval, &Range)| range.surrounds(side);
        match presence {
            Presence::Everywhere if !sides.iter().zip(&self.bounds).all(is_inside) => {
                Presence::Unknown
            }
            presence => presence,
        }
    }

    /// What plain intervals say of the core.
    pub(super) fn glance(&mut self, sides: &[Interval]) -> Option<(Presence, Interval)> {
        let (budget, precision) = (
            self.scope.context.budget,
            sides.first().map_or(self.bits, Interval::precision),
        );
        budget.spend(10 + self.core_tape.len() as u64 * cost::interval(precision))?;
        Some(match self.core_tape.run(sides, precision, budget).ok()? {
            Enclosure::Value(range) => (Presence::Everywhere, range.clone()),
            Enclosure::Perhaps(range) => (Presence::Unknown, range.clone()),
            Enclosure::Undefined(_) => (Presence::Nowhere, Interval::entire(precision)),
        })
    }

    /// The value at a point of fractions, if intervals show that it has one.
    pub(super) fn at_fractions(&mut self, point: &[Rational], precision: u32) -> Option<Interval> {
        let budget = self.scope.context.budget;
        budget.spend(10 + self.whole_tape.len() as u64 * cost::interval(precision))?;
        match self
            .whole_tape
            .run(&Vec::from_iter(point), precision, budget)
            .ok()?
        {
            Enclosure::Value(value) => Some(value.clone()),
            Enclosure::Perhaps(_) | Enclosure::Undefined(_) => None,
        }
    }

    fn at_point(&mut self, point: &[Expr]) -> Option<Finding> {
        let (context, precision) = (&self.scope.context, self.bits + caps::MODEL_GUARD_BITS);
        let names = self.variables.iter().map(String::as_str);
        let values = Vec::from_iter(names.zip(point.iter().cloned()));
        let mut value = self.whole.substitute(&values, context.budget).ok()?;
        let mut tape = Tape::new(&value, &[]);
        context
            .budget
            .spend(tape.len() as u64 * cost::interval(precision))?;
        let presence = match tape.enclose(precision, context.budget).ok()? {
            Enclosure::Undefined(_) => Presence::Nowhere,
            Enclosure::Value(_) => Presence::Everywhere,
            Enclosure::Perhaps(_) => match self.scope.simplify(&value) {
                Err(_) => Presence::Nowhere,
                Ok(plain) if context.is_defined(&plain) => {
                    value = plain;
                    Presence::Everywhere
                }
                Ok(_) => Presence::Unknown,
            },
        };
        let mut range = context.enclosure(&value, precision);
        if presence == Presence::Everywhere && range.as_ref().is_some_and(|it| !it.is_narrow()) {
            // The point may lie on a jump, which only exact arithmetic sees the side of.
            value = self.scope.simplify(&value).unwrap_or(value);
            range = context.enclosure(&value, precision);
        }
        let range = range.unwrap_or_else(|| Interval::entire(precision));
        Some(Finding {
            presence,
            range,
            detail: Detail::Exact(value),
        })
    }

    fn on_stretch(&self, stretch: &Interval, depth: u32) -> Option<Finding> {
        let (budget, precision) = (self.scope.context.budget, stretch.precision());
        let variable = Model::variable(stretch, order(depth));
        let charge = |model: &Model| budget.spend(cost::model(model.len(), precision)).is_some();
        let (model, regularity) = self.core_tape.expand(&[variable], &charge)?;
        let presence = regularity.into();
        let detail = model
            .polynomial()
            .map_or(Detail::None, |it| Detail::Polynomial(it, presence));
        Some(Finding {
            presence,
            range: model.range(),
            detail,
        })
    }

    fn on_box(&self, sides: &[Interval]) -> Option<Finding> {
        let work = self.core_tape.len() * (1 + sides.len());
        (self.scope.context.budget)
            .spend(work as u64 * cost::interval(sides[0].precision()) / 2)?;
        let (model, regularity) = self
            .core_tape
            .expand(&Gradient::variables(sides), &|_| true)?;
        let slopes: Option<_> = (0..sides.len()).map(|place| model.slope(place)).collect();
        let detail = slopes.map_or(Detail::None, Detail::Slopes);
        Some(Finding {
            presence: regularity.into(),
            range: model.range(),
            detail,
        })
    }

    fn beside(
        &self,
        Beside {
            anchor,
            side,
            bits,
            round,
        }: &Beside,
    ) -> Option<Finding> {
        let budget = self.scope.context.budget;
        let length = (caps::GERM_FIRST_TERMS + 3 * *round as usize).min(caps::GERM_TERMS);
        let precision = self.bits + caps::MODEL_GUARD_BITS + 8 * round;
        let variable =
            Germ::variable(self.scope, anchor.as_ref(), *side, *bits, length, precision)?;
        let charge = |_: &Germ| budget.spend(cost::GERM_TERM * 2).is_some();
        let (germ, regularity) = self.whole_tape.expand(&[variable], &charge)?;
        let detail = germ.tendency().map_or(Detail::None, Detail::Tendency);
        Some(Finding {
            presence: regularity.into(),
            range: germ.range(),
            detail,
        })
    }
}

/// The order of the models on a stretch that has been divided so often.
pub(super) fn order(depth: u32) -> usize {
    (caps::MODEL_FIRST_ORDER + 3 * depth as usize).min(caps::MODEL_ORDER)
}

impl Finding {
    /// With what plain intervals found too.
    fn narrowed(self, presence: Presence, range: &Interval) -> Self {
        let presence = if self.presence == Presence::Unknown {
            presence
        } else {
            self.presence
        };
        match presence {
            Presence::Nowhere => Self { presence, ..self },
            _ => Self {
                presence,
                range: self.range.meet(range),
                ..self
            },
        }
    }
}
