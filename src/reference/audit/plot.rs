//! The error against the angle or the first input, as SVG. Rows are counted on a grid, so any number of them fits.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::case::ulps_text;
use super::{Report, axis};
use crate::reference::Reference;

const COLUMNS: usize = 210;
/// Levels from 0 to 1 ulp. Above that they are logarithmic, and the last takes all that is left.
const LINEAR_LEVELS: usize = 50;
const LEVELS_PER_OCTAVE: usize = 8;
const LEVELS: usize = LINEAR_LEVELS + 128 * LEVELS_PER_OCTAVE;

const LEFT: f64 = 80.0;
const WIDTH: f64 = 630.0;
const TOP: f64 = 84.0;
const HEIGHT: f64 = 380.0;
const BARS_LEFT: f64 = LEFT + WIDTH + 24.0;
const BARS_WIDTH: f64 = 190.0;
/// For correct and for misrounded results. The two differ in lightness as well as hue.
const COLOURS: [&str; 2] = ["#2b6cb0", "#e8710a"];

#[derive(Clone)]
pub(super) struct Scatter {
    /// Whether a cell has been hit by a correct and by a misrounded result.
    cells: Vec<[bool; 2]>,
    counts: Vec<[u64; 2]>,
}

/// A place along the horizontal axis.
#[derive(Clone, Copy)]
pub(super) struct Column(u32);

impl Column {
    /// For a `position` from 0 to 1.
    #[inline(always)]
    pub(super) fn at(position: f64) -> Self {
        let (across, last) = (position * COLUMNS as f64, (COLUMNS - 1) as f64);
        // Unlike `clamp`, this takes NaN to the first column.
        let across = if across > 0.0 { across } else { 0.0 };
        let across = if across < last { across } else { last };
        let (whole, nearest) = nearest_whole(across);
        Self(whole - u32::from(nearest > across))
    }
}

/// Where a row is drawn: twice the number of its cell, plus one if it is misrounded.
pub(super) struct Mark(u32);

impl Mark {
    #[inline(always)]
    pub(super) fn new(column: Column, ulps: f64, misrounded: bool) -> Self {
        let ceiling = match ulps {
            ..=1.0 => {
                let height = ulps * LINEAR_LEVELS as f64;
                let (whole, nearest) = nearest_whole(height);
                (whole + u32::from(nearest < height)).max(1)
            }
            _ => (logarithmic_ceiling(ulps) as u32).min(LEVELS as u32),
        };
        Self(2 * ((ceiling - 1) * COLUMNS as u32 + column.0) + u32::from(misrounded))
    }
}

/// The integer nearest to a number from 0 to 2^31, which adding 2^52 leaves in the low bits.
/// `round` would be a call, and a cast has to saturate.
#[inline(always)]
fn nearest_whole(value: f64) -> (u32, f64) {
    const ROUNDER: f64 = 1.0 / f64::EPSILON;
    let sum = value + ROUNDER;
    (sum.to_bits() as u32, sum - ROUNDER)
}

/// The height of an error above 1 ulp, rounded up.
///
/// Its whole part is the exponent of the eighth power. Unless that power is within 2^−20 of a power
/// of two, neither its three roundings nor those of the logarithm can change it.
#[inline(always)]
fn logarithmic_ceiling(ulps: f64) -> i32 {
    const { assert!(LEVELS_PER_OCTAVE == 8) };
    let fourth = (ulps * ulps) * (ulps * ulps);
    let bits = (fourth * fourth).to_bits();
    match bits >> 32 & 0xf_ffff {
        _ if ulps > 1e39 => LEVELS as i32,
        0 | 0xf_ffff => (LINEAR_LEVELS as f64 + ulps.log2() * 8.0).ceil() as i32,
        _ => LINEAR_LEVELS as i32 + (bits >> 52) as i32 - 1022,
    }
}

/// One level of a [`Scatter`], as a shard's report carries it.
#[derive(Serialize, Deserialize)]
pub(super) struct Level {
    level: usize,
    rows: [u64; 2],
    /// A digit for each column: 1 for a correct result, plus 2 for a misrounded one.
    cells: String,
}

impl fmt::Debug for Scatter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scatter").finish_non_exhaustive()
    }
}

impl Scatter {
    pub(super) fn new() -> Self {
        Self {
            cells: vec![[false; 2]; LEVELS * COLUMNS],
            counts: vec![[0; 2]; LEVELS],
        }
    }

    pub(super) fn add(&mut self, marks: &[Mark]) {
        for &Mark(mark) in marks {
            let (cell, kind) = (mark as usize / 2, mark as usize % 2);
            self.cells[cell][kind] = true;
            self.counts[cell / COLUMNS][kind] += 1;
        }
    }

    /// The levels that have been hit.
    pub(super) fn levels(&self) -> Vec<Level> {
        let digit =
            |&[right, wrong]: &[bool; 2]| char::from(b'0' + u8::from(right) + 2 * u8::from(wrong));
        let levels = self
            .counts
            .iter()
            .zip(self.cells.chunks(COLUMNS))
            .enumerate();
        let hit = levels.filter(|(_, (rows, _))| **rows != [0; 2]);
        hit.map(|(level, (&rows, cells))| Level {
            level,
            rows,
            cells: cells.iter().map(digit).collect(),
        })
        .collect()
    }

    /// Adds another's level; `None` if there is no such level, or it would hold over `most` rows.
    pub(super) fn absorb(&mut self, Level { level, rows, cells }: &Level, most: u64) -> Option<()> {
        for (count, more) in self.counts.get_mut(*level)?.iter_mut().zip(rows) {
            *count = count.checked_add(*more).filter(|&count| count <= most)?;
        }
        for (cell, digit) in self.cells[level * COLUMNS..][..COLUMNS]
            .iter_mut()
            .zip(cells.bytes())
        {
            *cell = [cell[0] || digit & 1 != 0, cell[1] || digit & 2 != 0];
        }
        Some(())
    }

    pub(super) fn draw(&self, report: &Report) -> String {
        let highest = self
            .counts
            .iter()
            .rposition(|&counts| counts != [0; 2])
            .unwrap_or(0);
        let octaves = (highest + 1)
            .saturating_sub(LINEAR_LEVELS)
            .div_ceil(LEVELS_PER_OCTAVE);
        let axis = ErrorAxis::new(octaves);
        let mut svg = String::from(
            "<svg xmlns='http://www.w3.org/2000/svg' width='960' height='530' viewBox='0 0 960 530' \
             font-family='sans-serif' font-size='13' fill='#222'>\n\
             <rect width='960' height='530' fill='white'/>\n",
        );
        svg += &heading(report);
        svg += &axis.draw();
        svg += &horizontal_axis(&report.reference);
        svg += &self.dots(&axis);
        svg += &self.bars(&axis);
        for (left, width) in [(LEFT, WIDTH), (BARS_LEFT, BARS_WIDTH)] {
            svg += &format!(
                "<rect x='{left}' y='{TOP}' width='{width}' height='{HEIGHT}' fill='none' stroke='#666'/>\n"
            );
        }
        svg + "</svg>\n"
    }

    fn dots(&self, axis: &ErrorAxis) -> String {
        let layer = |(kind, colour): (usize, &str)| {
            let hits = self.cells.iter().enumerate().filter(|(_, cell)| cell[kind]);
            let dot = |(cell, _)| {
                let x = LEFT + ((cell % COLUMNS) as f64 + 0.5) * WIDTH / COLUMNS as f64;
                format!("M{x:.1} {:.1}h0", axis.y((cell / COLUMNS) as f64 + 0.5))
            };
            let (path, size): (String, _) = (hits.map(dot).collect(), 3 + kind);
            format!(
                "<path d='{path}' stroke='{colour}' stroke-width='{size}' stroke-linecap='round'/>\n"
            )
        };
        COLOURS.into_iter().enumerate().map(layer).collect()
    }

    /// The counts are on a logarithmic scale, so that a few bad rows show beside millions.
    fn bars(&self, axis: &ErrorAxis) -> String {
        // One bar for each linear level.
        let height = axis.y(0.0) - axis.y(1.0);
        let mut bars = [[0_u64; 2]; 2 * LINEAR_LEVELS];
        for (level, counts) in self
            .counts
            .iter()
            .enumerate()
            .filter(|(_, c)| **c != [0; 2])
        {
            let bar = ((axis.y(level as f64 + 0.5) - TOP) / height) as usize;
            let bar = &mut bars[bar];
            *bar = [0, 1].map(|kind| bar[kind].saturating_add(counts[kind]));
        }
        let decades = bars
            .as_flattened()
            .iter()
            .max()
            .map_or(0, |most| most.max(&1).ilog10())
            + 1;
        let length =
            |count: u64| ((count as f64).log10() + 0.3) / (f64::from(decades) + 0.3) * BARS_WIDTH;
        let mut svg = String::new();
        for decade in (0..decades).step_by(decades.div_ceil(5) as usize) {
            let label = if decade < 4 {
                10_u64.pow(decade).to_string()
            } else {
                format!("1e{decade}")
            };
            svg += &x_tick(BARS_LEFT + length(10_u64.pow(decade)), &label);
        }
        for (index, counts) in bars.iter().enumerate() {
            let y = TOP + index as f64 * height;
            // The shorter bar goes in front.
            let order = if counts[0] >= counts[1] {
                [0, 1]
            } else {
                [1, 0]
            };
            for kind in order.into_iter().filter(|&kind| counts[kind] > 0) {
                let (width, colour) = (length(counts[kind]), COLOURS[kind]);
                svg += &format!(
                    "<rect x='{BARS_LEFT}' y='{y:.1}' width='{width:.1}' height='{height:.1}' fill='{colour}'/>\n"
                );
            }
        }
        svg + &text(
            BARS_LEFT + BARS_WIDTH / 2.0,
            TOP + HEIGHT + 44.0,
            "middle",
            "rows",
        )
    }
}

/// Linear up to 1 ulp, and then logarithmic for as many octaves as there are errors.
struct ErrorAxis {
    octaves: usize,
    octaves_per_tick: usize,
}

impl ErrorAxis {
    fn new(octaves: usize) -> Self {
        let octaves_per_tick = octaves.div_ceil(6).next_power_of_two();
        Self {
            octaves: octaves.next_multiple_of(octaves_per_tick),
            octaves_per_tick,
        }
    }

    fn y(&self, level: f64) -> f64 {
        let linear = level / LINEAR_LEVELS as f64;
        let share = match self.octaves {
            0 => linear,
            _ if linear <= 1.0 => linear / 2.0,
            octaves => {
                0.5 + (level - LINEAR_LEVELS as f64) / (2 * octaves * LEVELS_PER_OCTAVE) as f64
            }
        };
        TOP + HEIGHT * (1.0 - share)
    }

    fn draw(&self) -> String {
        let linear =
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|ulps| (ulps * LINEAR_LEVELS as f64, ulps.to_string()));
        let logarithmic = (0..=self.octaves)
            .step_by(self.octaves_per_tick)
            .skip(1)
            .map(|octave| {
                let label = match octave {
                    ..=12 => (1 << octave).to_string(),
                    _ => format!("2<tspan dy='-5' font-size='10'>{octave}</tspan>"),
                };
                ((LINEAR_LEVELS + octave * LEVELS_PER_OCTAVE) as f64, label)
            });
        let tick = |(level, label): (f64, String)| {
            let y = self.y(level);
            format!(
                "<path d='M{LEFT} {y:.1}h{WIDTH}M{BARS_LEFT} {y:.1}h{BARS_WIDTH}' stroke='#ddd'/>\n"
            ) + &text(LEFT - 8.0, y + 4.0, "end", &label)
        };
        let scale = if self.octaves > 0 {
            " (logarithmic above 1)"
        } else {
            ""
        };
        let name = text(
            -TOP - HEIGHT / 2.0,
            26.0,
            "middle",
            &format!("error in ulps{scale}"),
        );
        let ticks: String = linear.into_iter().chain(logarithmic).map(tick).collect();
        format!("{ticks}<g transform='rotate(-90)'>{name}</g>\n")
    }
}

fn heading(report: &Report) -> String {
    let mut summary = format!(
        "{} rows, {} not correctly rounded, largest error {} ulp",
        report.rows,
        report.misrounded,
        ulps_text(report.max_ulp)
    );
    if report.not_finite > 0 {
        summary += &format!(
            "; {} infinite or NaN results are not drawn",
            report.not_finite
        );
    }
    let title = report
        .title()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    let mut svg = format!(
        "<title>{title}</title>\n<g font-size='18'>{}</g>\n",
        text(LEFT, 30.0, "start", &title)
    );
    svg += &text(LEFT, 51.0, "start", &summary);
    for (x, colour, label) in [
        (LEFT, COLOURS[0], "correctly rounded"),
        (LEFT + 160.0, COLOURS[1], "misrounded"),
    ] {
        svg += &format!("<circle cx='{}' cy='68' r='4' fill='{colour}'/>\n", x + 4.0);
        svg += &text(x + 14.0, 72.0, "start", label);
    }
    svg
}

fn horizontal_axis(reference: &Reference) -> String {
    let (name, labels) = axis::labels(reference);
    let tick = |(place, label): &(f64, String)| x_tick(LEFT + WIDTH * place, label);
    let ticks: String = labels.iter().map(tick).collect();
    ticks + &text(LEFT + WIDTH / 2.0, TOP + HEIGHT + 44.0, "middle", &name)
}

fn x_tick(x: f64, label: &str) -> String {
    format!("<path d='M{x:.1} {TOP}v{HEIGHT}' stroke='#ddd'/>\n")
        + &text(x, TOP + HEIGHT + 20.0, "middle", label)
}

/// `content` is markup.
fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{content}</text>\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_is_the_position_rounded_down() {
        let edges = (-2..425).map(|half| f64::from(half) / 420.0);
        let near = edges.flat_map(|edge| [edge.next_down(), edge, edge.next_up()]);
        for position in near.chain([f64::NAN, f64::INFINITY, -f64::INFINITY, -0.0]) {
            let column = ((position * COLUMNS as f64) as usize).min(COLUMNS - 1);
            assert_eq!(Column::at(position).0 as usize, column);
        }
    }

    #[test]
    fn a_level_is_the_height_rounded_up() {
        let linear = (0..=50).map(|level| f64::from(level) / 50.0);
        let edges = linear.chain((0..1100).map(|level| (f64::from(level) / 8.0).exp2()));
        for edge in edges.chain([1e300]) {
            let offsets = (3..54).flat_map(|bits| [1.0, -1.0].map(|it| it * 0.5_f64.powi(bits)));
            for ulps in offsets.map(|offset| edge * (1.0 + offset)) {
                let height = if ulps <= 1.0 {
                    ulps * 50.0
                } else {
                    50.0 + ulps.log2() * 8.0
                };
                let level = (height.ceil() as usize).clamp(1, LEVELS) - 1;
                assert_eq!(
                    Mark::new(Column(0), ulps, false).0 as usize,
                    2 * COLUMNS * level,
                    "{ulps}"
                );
            }
        }
    }
}
