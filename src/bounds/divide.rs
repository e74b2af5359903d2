//! Covering a region with cells, and dividing a cell into smaller ones that cover it.

use rug::{Float, Rational};

use super::region::{Beside, Cell, Presence, Region, order};
use super::{isolate, simple};
use crate::caps;
use crate::exact::{End, Scalar};
use crate::expr::{Expr, Seam};
use crate::interval::{Coefficient, Interval};
use crate::number::exponent;

/// No cell is cut beyond this power of two.
const FARTHEST_BITS: i64 = 1 << 24;

fn power_of_two(bits: i64) -> Float {
    Float::with_val(2, 1) << bits.min(FARTHEST_BITS) as i32
}

/// How many bits it takes to tell the ends of a side apart.
fn resolution(side: &Interval) -> u32 {
    let bits = exponent(&side.magnitude().hi).zip(exponent(&side.width()));
    bits.map_or(0, |(size, width)| (size - width).clamp(0, 1 << 24) as u32)
}

/// Where to cut a side: in the middle, or by size if it spans many sizes.
fn cut(side: &Interval) -> Float {
    let size = |end: &Float| exponent(end).unwrap_or(0).max(0);
    let inside = |bits| match power_of_two(bits) {
        power if side.lo < power && power < side.hi => power,
        _ => side.lo.clone(),
    };
    match (side.lo.is_finite(), side.hi.is_finite()) {
        (true, true) if (size(&side.lo) - size(&side.hi)).abs() < 4 => side.middle(),
        _ if side.lo < 0 && side.hi > 0 => Float::new(2),
        _ if side.lo < 0 => -cut(&side.negative()),
        (_, false) => inside(size(&side.lo) * 3 / 2 + 1),
        _ => inside((size(&side.lo) + size(&side.hi)) / 2),
    }
}

/// How urgent it is to cut a side, which for a long one grows only with its logarithm.
fn spread(side: &Interval) -> f64 {
    let squashed = |end: &Float| end.to_f64().clamp(-1e300, 1e300).asinh();
    match side.is_bounded() {
        true if resolution(side) > 20 => {
            side.width().to_f64() / (1.0 + side.magnitude().hi.to_f64())
        }
        true => squashed(&side.hi) - squashed(&side.lo),
        false => 4.0 / (1.0 + side.magnitude().lo.to_f64().min(1e300).asinh()),
    }
}

impl Region<'_, '_> {
    pub(super) fn cover(&mut self) -> Vec<Cell> {
        let precision = self.bits + caps::MODEL_GUARD_BITS;
        let sides = self.bounds.iter().map(|range| range.to_interval(precision));
        let mut sides = Vec::from_iter(sides);
        if sides.iter().any(|side| side.lo > side.hi) {
            return Vec::new();
        }
        let [line] = &mut sides[..] else {
            return vec![if sides.is_empty() {
                Cell::Point(Vec::new())
            } else {
                Cell::Box(sides, 0)
            }];
        };
        if let (Some(lo), Some(hi)) = (&self.bounds[0].lo, &self.bounds[0].hi)
            && lo.at >= hi.at
        {
            return vec![Cell::Point(vec![lo.at.to_expr()])];
        }
        let finite = [&line.lo, &line.hi].into_iter().filter_map(exponent);
        let bits = (finite.max().unwrap_or(0) + 1).clamp(2, FARTHEST_BITS);
        let mut cells = Vec::new();
        for (end, side) in [(&mut line.lo, -1), (&mut line.hi, 1)] {
            if end.is_infinite() {
                *end = power_of_two(bits) * side;
                cells.push(Cell::Beside(Beside {
                    anchor: None,
                    side,
                    bits: bits as u32,
                    round: 0,
                }));
            }
        }
        cells.extend(self.stretch(&line.lo, &line.hi, 0));
        cells
    }

    /// `cover`, with the ends of a line as cells of their own, since extrema often lie there.
    pub(super) fn cover_with_ends(&mut self) -> Vec<Cell> {
        let mut cells = self.cover();
        if let [line] = &self.bounds[..] {
            for (end, side) in [(&line.lo, 1), (&line.hi, -1)] {
                let Some(End { at, open }) = end else {
                    continue;
                };
                let beside = || Beside {
                    anchor: Some(at.to_expr()),
                    side,
                    bits: caps::OPEN_END_BITS,
                    round: 0,
                };
                cells.insert(
                    0,
                    if *open {
                        Cell::Beside(beside())
                    } else {
                        Cell::Point(vec![at.to_expr()])
                    },
                );
            }
        }
        cells
    }

    pub(super) fn may_divide(&self, depth: u32) -> bool {
        (depth as usize) < (caps::CELL_DEPTH + 4 * self.bits) as usize * self.variables.len()
    }

    /// The cell from `lo` to `hi`, with the precision that its models need, unless it is empty.
    fn stretch(&self, lo: &Float, hi: &Float, depth: u32) -> Option<Cell> {
        let exact = Interval {
            lo: lo.clone(),
            hi: hi.clone(),
        };
        let needed = self.bits
            + caps::MODEL_GUARD_BITS
            + 3 * order(depth) as u32
            + 2 * resolution(&exact)
            + 2 * depth;
        let precision = needed.next_multiple_of(64) - 1;
        (lo < hi).then(|| Cell::Box(vec![Interval::between(lo, hi, precision)], depth))
    }

    /// `None` if the cell is as small as cells get.
    pub(super) fn divide(&mut self, cell: &Cell) -> Option<Vec<Cell>> {
        match cell {
            Cell::Point(_) => None,
            Cell::Box(_, depth) if !self.may_divide(*depth) => None,
            Cell::Box(sides, depth) => Some(match &sides[..] {
                [stretch] => match self.special_point(stretch) {
                    Some((point, at)) => self.around(stretch, *depth, point, &at),
                    None => self.halves(stretch, *depth),
                },
                _ => self.boxes(sides, *depth, &|place| spread(&sides[place])),
            }),
            Cell::Beside(beside)
                if beside.bits >= caps::CELL_DEPTH + 4 * self.bits
                    && beside.round >= caps::GERM_ROUNDS =>
            {
                None
            }
            Cell::Beside(beside) => {
                let (bits, round) = (
                    beside.bits + 2 + beside.round * beside.round / 2,
                    beside.round + 1,
                );
                let nearer = Beside {
                    bits,
                    round,
                    ..beside.clone()
                };
                let (a, b) = (self.far_end(beside)?, self.far_end(&nearer)?);
                let between = a.hull(&b);
                let between = self.stretch(&between.lo, &between.hi, round.min(caps::GERM_ROUNDS));
                Some(between.into_iter().chain([Cell::Beside(nearer)]).collect())
            }
        }
    }

    pub(super) fn halves(&self, stretch: &Interval, depth: u32) -> Vec<Cell> {
        let middle = cut(stretch);
        let halves = [(&stretch.lo, &middle), (&middle, &stretch.hi)];
        match stretch.lo < middle && middle < stretch.hi {
            true => halves
                .into_iter()
                .filter_map(|(lo, hi)| self.stretch(lo, hi, depth + 1))
                .collect(),
            // The ends are neighbours at this precision, and the next has more.
            false => vec![Cell::Box(
                vec![Interval::between(
                    &stretch.lo,
                    &stretch.hi,
                    stretch.precision() + 64,
                )],
                depth + 1,
            )],
        }
    }

    /// Cuts the side with the greatest weight.
    pub(super) fn boxes(
        &self,
        sides: &[Interval],
        depth: u32,
        weight: &dyn Fn(usize) -> f64,
    ) -> Vec<Cell> {
        let place = (0..sides.len())
            .max_by(|&a, &b| weight(a).total_cmp(&weight(b)))
            .unwrap_or(0);
        let finest = sides.iter().map(resolution).max().unwrap_or(0);
        let precision = (self.bits + caps::MODEL_GUARD_BITS + 2 * finest).next_multiple_of(64) - 1;
        let (side, middle) = (&sides[place], cut(&sides[place]));
        let half = |(lo, hi)| {
            let ends = sides.iter().enumerate().map(|(own, it)| {
                if own == place {
                    (lo, hi)
                } else {
                    (&it.lo, &it.hi)
                }
            });
            Cell::Box(
                ends.map(|(lo, hi)| Interval::between(lo, hi, precision))
                    .collect(),
                depth + 1,
            )
        };
        [(&side.lo, &middle), (&middle, &side.hi)].map(half).into()
    }

    /// Encloses the end of a cell that is away from its anchor.
    fn far_end(&self, beside: &Beside) -> Option<Interval> {
        let precision = 2 * beside.bits + self.bits + 4 * caps::MODEL_GUARD_BITS;
        let end = self.scope.context.enclosure(&beside.point(0), precision)?;
        Some(end).filter(Interval::is_bounded)
    }

    /// Covers a stretch by an exact point in it, the two sides of that point, and what is left.
    pub(super) fn around(
        &self,
        stretch: &Interval,
        depth: u32,
        point: Expr,
        at: &Interval,
    ) -> Vec<Cell> {
        let mut cells = vec![Cell::Point(vec![point.clone()])];
        for (side, end) in [(-1, &stretch.lo), (1, &stretch.hi)] {
            let room = Interval::between(end, end, at.precision())
                .plus(&at.negative())
                .scaled(&side.into())
                .hi;
            let bound = if side < 0 {
                &self.bounds[0].lo
            } else {
                &self.bounds[0].hi
            };
            if room <= 0 || bound.as_ref().is_some_and(|end| end.at.to_expr() == point) {
                continue;
            }
            let bits = (-exponent(&room).unwrap_or(0)).max(0) as u32 + 2;
            let beside = Beside {
                anchor: Some(point.clone()),
                side,
                bits,
                round: 0,
            };
            // Without an enclosure of the far end, the rest overlaps the whole cell beside the point.
            let from = self.far_end(&beside).unwrap_or_else(|| at.clone());
            cells.extend(match side {
                -1 => self.stretch(end, &from.hi, depth + 1),
                _ => self.stretch(&from.lo, end, depth + 1),
            });
            cells.push(Cell::Beside(beside));
        }
        cells
    }

    /// An exact point in the stretch next to which intervals cannot show the core to be regular.
    fn special_point(&mut self, stretch: &Interval) -> Option<(Expr, Interval)> {
        let precision = stretch.precision() + 2 * caps::MODEL_GUARD_BITS;
        let overlaps = |at: &Interval| at.lo <= stretch.hi && stretch.lo <= at.hi;
        let known = self.landmarks().iter().filter(|(_, at)| overlaps(at));
        let candidates = Vec::from_iter(
            known
                .map(|(point, _)| point.clone())
                .chain(simple::notable(stretch)),
        );
        candidates.into_iter().find_map(|point| {
            if !self.ordinary.insert(point.clone()) {
                return None;
            }
            let at = self.scope.context.enclosure(&point, precision)?;
            let at = Interval::between(&at.lo, &at.hi, precision);
            let margin = (at.magnitude().hi + 1u8) >> (precision - caps::MODEL_GUARD_BITS);
            let near = at.plus(&Interval::between(&-margin.clone(), &margin, precision));
            let (presence, _) = self.glance(&[near])?;
            if presence == Presence::Nowhere || self.core_tape.was_continuous() {
                return None;
            }
            self.ordinary.remove(&point);
            overlaps(&at).then_some((point, at))
        })
    }

    /// The ends of the line, and the points at which a small comparison, a domain or a seam turns.
    fn landmarks(&mut self) -> &[(Expr, Interval)] {
        let (context, core, bounds) = (&self.scope.context, &self.core, &self.bounds[0]);
        let variable = Expr::symbol(&self.variables[0]);
        self.landmarks.get_or_insert_with(|| {
            let mut turning: Vec<Expr> = Vec::new();
            for part in core.subexpressions() {
                if !matches!(part.kind(), crate::expr::Kind::Piecewise(_)) {
                    (part.requirement())
                        .for_each_comparison(&mut |left, _, right| turning.push(left - right));
                } else {
                    let mut sides = Vec::new();
                    part.kind().for_each_child(&mut |child| sides.push(child));
                    turning.extend(sides.windows(2).map(|pair| pair[0] - pair[1]));
                }
                turning.extend(part.seams().into_iter().filter_map(|seam| match seam {
                    Seam::Corner(at) | Seam::Jump(at) | Seam::Cut { y: at, .. } => Some(at),
                    Seam::Ties | Seam::Apex | Seam::Steps { .. } => None,
                }));
            }
            turning.retain(|it| !it.is_constant() && it.tree_size() <= caps::BOUNDING_FACT_NODES);
            turning.truncate(caps::LANDMARK_EXPRESSIONS);
            let ends = [&bounds.lo, &bounds.hi]
                .into_iter()
                .flatten()
                .map(|End { at, .. }| Scalar::to_expr(at));
            let roots = context.budget.ration(caps::BOUNDING_STEPS, || {
                let roots = turning
                    .iter()
                    .flat_map(|zero| isolate::likely_roots(zero, &variable, context));
                Vec::from_iter(
                    roots
                        .filter_map(|root| self.scope.simplify(&root).ok())
                        .filter(|root| context.is_defined(root)),
                )
            });
            let placed = |point: Expr| Some((point.clone(), context.enclosure(&point, 0)?));
            ends.chain(roots).filter_map(placed).collect()
        })
    }
}

impl Beside {
    /// The point that is `further` bits nearer to the anchor than the far end.
    pub(super) fn point(&self, further: u32) -> Expr {
        let step = Rational::from(self.side) << (self.bits + further);
        match &self.anchor {
            Some(anchor) => anchor + step.recip(),
            None => step.into(),
        }
    }
}

/// A short point near the middle of a box.
pub(super) fn sample(sides: &[Interval]) -> Option<Vec<Rational>> {
    let coordinate = |side: &Interval| {
        let centre = cut(side);
        let centre = Interval::between(&centre, &centre, side.precision());
        let toward = |end: &Float| {
            let end = if end.is_finite() {
                Interval::between(end, end, side.precision())
            } else {
                centre.clone()
            };
            end.plus(&centre.scaled(&3.into())).scaled(&(1, 4).into())
        };
        simple::simplest(&toward(&side.lo).hull(&toward(&side.hi)))
    };
    sides.iter().map(coordinate).collect()
}
