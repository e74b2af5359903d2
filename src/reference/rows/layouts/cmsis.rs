//! CMSIS-DSP's patterns: a letter for the width, a count, and then each value as a comment with six
//! decimals and a line with its bits. Inputs and results are in two files.

use super::entry::{Entry, Item, Value};
use super::{Fault, Job, Reader};
use crate::number::{Format, Number, QFormat, Storage};
use crate::reference::error::{Error, Place};
use crate::reference::rows::record::{comment, is_blank};
use crate::reference::rows::stream::TextStream;
use crate::reference::{AnyFunction, Function};

#[derive(Default)]
pub(super) struct Pattern {
    width: Option<u32>,
    announced: Option<u64>,
    read: u64,
}

pub(super) struct Word {
    bits: u64,
    width: u32,
    /// The format that the comment agrees with, if that is only one.
    shown: Option<Storage>,
}

fn width(letter: &str) -> Option<u32> {
    Some(
        8 << ["B", "H", "W", "D"]
            .iter()
            .position(|known| *known == letter)?,
    )
}

pub(super) fn is_start(first: &str, second: &str) -> bool {
    width(first).is_some() && second.parse::<u64>().is_ok()
}

pub(super) fn is_value(line: &str) -> bool {
    ["//", "0x", "0X"]
        .iter()
        .any(|start| line.starts_with(start))
}

pub(super) fn format_shown(sample: &[Entry]) -> Option<Storage> {
    (sample.iter().flat_map(Entry::values)).find_map(|value| match value {
        Value::Word(word) => word.shown,
        _ => None,
    })
}

/// The library's `atan2` leaves room for ±π.
pub(super) fn result_format(inputs: QFormat, function: AnyFunction) -> QFormat {
    let wider = QFormat::signed(3, inputs.width() - 3);
    wider
        .filter(|_| function == AnyFunction::Angle(Function::Atan2))
        .unwrap_or(inputs)
}

impl Pattern {
    /// The next word and its line.
    pub(super) fn word(&mut self, lines: &mut TextStream) -> Result<Option<(Word, u64)>, Error> {
        let mut remark = None;
        while let Some((line, number)) = lines.next_line()? {
            let line = line.trim_matches(is_blank);
            let expected = |what| Fault::expected(what, line).on_line(number);
            match (comment(line), self.width, self.announced) {
                _ if line.is_empty() => {}
                (Some(text), ..) => remark = text.trim().parse::<f64>().ok(),
                (None, None, _) => {
                    self.width = Some(width(line).ok_or_else(|| expected("B, H, W or D"))?)
                }
                (None, _, None) => {
                    self.announced = Some(line.parse().map_err(|_| expected("a count"))?)
                }
                (None, Some(width), _) => {
                    let digits = line.strip_prefix("0x").or(line.strip_prefix("0X"));
                    let bits = (digits.filter(|digits| !digits.starts_with('+')))
                        .and_then(|digits| u64::from_str_radix(digits, 16).ok())
                        .filter(|bits| bits >> (width - 1) <= 1)
                        .ok_or_else(|| expected("0x and a word of the file's width"))?;
                    self.read += 1;
                    return Ok(Some((Word::new(bits, width, remark), number)));
                }
            }
        }
        match self.announced {
            Some(announced) if announced != self.read => {
                Err(Fault::Count(announced, self.read).into())
            }
            _ => Ok(None),
        }
    }
}

impl Reader for Pattern {
    fn next(&mut self, lines: &mut TextStream, job: Job) -> Result<Option<Item>, Error> {
        let Some((first, line)) = self.word(lines)? else {
            return Ok(None);
        };
        let (mut inputs, arity) = (vec![Value::Word(first)], job.function.inputs().len());
        while inputs.len() < arity {
            let (word, _) = self
                .word(lines)?
                .ok_or(Fault::PartialRow(self.read, arity))?;
            inputs.push(Value::Word(word));
        }
        Ok(Some(Item::Row(Entry::new(
            Place::Line(line),
            inputs,
            Vec::new(),
        ))))
    }
}

impl Word {
    fn new(bits: u64, width: u32, remark: Option<f64>) -> Self {
        let floats = [Format::Binary16, Format::Binary32, Format::Binary64].map(Storage::Float);
        let fixed = QFormat::signed(1, width - 1).map(Storage::Fixed);
        // The comment is the value before it was rounded to the format: within 2^-10 of a float,
        // and within a step of a fixed-point word. Its six decimals add 10^-6.
        let agrees = |storage: &Storage| {
            let value = storage.decode(bits.into()).to_f64();
            let slack = match storage {
                Storage::Float(_) => value.abs() / 1024.0,
                Storage::Fixed(_) => 0.5_f64.powi(width as i32 - 1),
            };
            remark.is_some_and(|remark| {
                value == remark || (value.is_finite() && (value - remark).abs() <= slack + 1e-6)
            })
        };
        let candidates = floats.into_iter().chain(fixed);
        let mut agreeing = candidates.filter(|it| it.width() == width).filter(agrees);
        let shown = agreeing.next().filter(|_| agreeing.next().is_none());
        Self { bits, width, shown }
    }

    pub(super) fn read(&self, storage: Option<Storage>) -> Result<Number, Error> {
        let fitting = storage.filter(|storage| storage.width() == self.width);
        match (fitting.ok_or(Fault::WordWidth(self.width))?, self.shown) {
            (storage @ Storage::Fixed(_), Some(Storage::Float(_))) => {
                Err(Fault::WordKind("floating point", storage).into())
            }
            (storage @ Storage::Float(_), Some(shown)) if shown != storage => {
                let kind = if shown.float().is_some() {
                    "binary16"
                } else {
                    "fixed point"
                };
                Err(Fault::WordKind(kind, storage).into())
            }
            (storage, _) => Ok(storage.decode(self.bits.into())),
        }
    }
}
