//! stdlib's fixtures: one JSON object of parallel arrays, `{"expected": [...], "x": [...], ...}`.
//!
//! The first row needs the start of the last array, so the file is read whole.

use std::collections::BTreeMap;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::entry::{Entry, Item, Value};
use super::{Fault, Job, Reader};
use crate::number::Excerpt;
use crate::reference::AnyFunction;
use crate::reference::error::{Cause, Error, Place};
use crate::reference::rows::Columns;
use crate::reference::rows::columns::Selector;
use crate::reference::rows::logbook::Omission;
use crate::reference::rows::record::{comment, is_blank};
use crate::reference::rows::stream::TextStream;

const RESULT_NAMES: [&str; 4] = ["expected", "result", "results", "output"];

pub(super) struct Arrays {
    columns: Option<Columns>,
    /// The inputs and then any results, each as its elements joined by commas, and how far it is read.
    arrays: Option<Vec<(String, usize)>>,
    row: u64,
}

/// Whether a text that starts with this line is such an object, rather than JSON Lines.
pub(in crate::reference::rows) fn are_parallel_arrays(first_line: &str) -> bool {
    let line = &*quote_specials(first_line.trim_matches(is_blank));
    match serde_json::from_str::<BTreeMap<String, &RawValue>>(line) {
        Ok(members) => {
            let starts = || {
                members
                    .values()
                    .filter_map(|value| value.get().bytes().next())
            };
            let is_scalar = |key| {
                members
                    .get(key)
                    .is_some_and(|it| !it.get().starts_with('['))
            };
            starts().filter(|&start| start == b'[').count() > 1
                && !starts().any(|start| start == b'-' || start.is_ascii_digit())
                && !is_scalar("x")
        }
        Err(error) => error.is_eof() && (line == "{" || line.contains('[')),
    }
}

/// Python writes `NaN` and `Infinity` bare, which is not JSON.
fn quote_specials(text: &str) -> String {
    let element = |piece: &str| {
        let (value, end) = piece.split_at(piece.trim_end_matches([',', '[', ']']).len());
        match value.trim() {
            word @ ("NaN" | "Infinity" | "-Infinity") => format!("\"{word}\"{end}"),
            _ => piece.to_owned(),
        }
    };
    text.split_inclusive([',', '[', ']']).map(element).collect()
}

/// The members in order, with any that are repeated.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object of arrays")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

impl Arrays {
    pub(super) fn new(columns: Option<&Columns>) -> Self {
        Self {
            columns: columns.cloned(),
            arrays: None,
            row: 0,
        }
    }

    fn load(
        &self,
        lines: &mut TextStream,
        function: AnyFunction,
    ) -> Result<Vec<(String, usize)>, Error> {
        let (mut text, limit) = (String::new(), lines.line_limit());
        while let Some((line, _)) = lines.next_line()? {
            let line = comment(line).map_or(line.trim_matches(is_blank), |_| "");
            text.extend([line, "\n"]);
            if text.len() - 1 > limit {
                return Err(Fault::ArrayLimit(limit).into());
            }
        }
        let text = quote_specials(&text);
        let mut json = serde_json::Deserializer::from_str(&text);
        let members = json
            .deserialize_map(Members)
            .and_then(|all| json.end().map(|()| all));
        let mut members = members.map_err(Fault::Json)?;
        members.retain(|(_, value)| value.get().starts_with('['));
        let names: Vec<_> = members
            .iter()
            .map(|(name, _)| name.to_lowercase())
            .collect();
        let (mut arrays, mut first) = (Vec::new(), None);
        for index in self.chosen(&names, function)? {
            let name = Excerpt::of(&members[index].0);
            let elements: Vec<&RawValue> =
                serde_json::from_str(members[index].1.get()).map_err(Fault::Json)?;
            let (other, length) = first.get_or_insert((name.clone(), elements.len()));
            if elements.len() != *length {
                return Err(
                    Fault::UnequalArrays(name, elements.len(), other.clone(), *length).into(),
                );
            }
            if let Some(nested) = elements.iter().find(|element| element.get().contains(',')) {
                return Err(Fault::expected("a number", nested.get()));
            }
            arrays.push((elements.iter().flat_map(|it| [it.get(), ","]).collect(), 0));
        }
        Ok(arrays)
    }

    /// Which arrays hold the inputs, and then the results if some do.
    fn chosen(&self, names: &[String], function: AnyFunction) -> Result<Vec<usize>, Error> {
        let only = |test: &dyn Fn(&str) -> bool| {
            let mut found = (0..names.len()).filter(|&index| test(&names[index]));
            found.next().filter(|_| found.next().is_none())
        };
        let unknown = |role| Fault::UnknownArrays(Excerpt::of(&names.join(", ")), role).into();
        let is_result = |name: &str| RESULT_NAMES.contains(&name);
        let selectors = (self.columns.as_ref()).map(|columns| columns.selectors(function));
        let selectors = selectors.transpose()?.unwrap_or_default();
        let named = |place: usize| match selectors.get(place) {
            Some(Selector::Name(name)) => Some(
                only(&|other| other == name)
                    .ok_or_else(|| Cause::NoSuchColumn(Excerpt::of(name)).into()),
            ),
            _ => None,
        };
        let roles = function.inputs();
        let others = names.iter().filter(|name| !is_result(name)).count();
        let input = |(place, role): (usize, &&'static str)| {
            named(place).unwrap_or_else(|| match roles.len() {
                // The file of `hypot` must not pass for one of `sin`, with its y unread.
                count if count < others => Err(Fault::Inputs(others, function).into()),
                1 => only(&|name| !is_result(name)).ok_or_else(|| unknown(role)),
                _ if others == 1 => Err(Fault::Inputs(others, function).into()),
                _ => only(&|name| name == role.to_lowercase()).ok_or_else(|| unknown(role)),
            })
        };
        let result = named(roles.len()).or(only(&is_result).map(Ok));
        roles.iter().enumerate().map(input).chain(result).collect()
    }
}

impl Reader for Arrays {
    fn next(&mut self, lines: &mut TextStream, job: Job) -> Result<Option<Item>, Error> {
        if self.arrays.is_none() {
            self.arrays = Some(self.load(lines, job.function)?);
        }
        let mut values = Vec::new();
        for (text, read) in self.arrays.iter_mut().flatten() {
            let Some((element, _)) = text[*read..].split_once(',') else {
                return Ok(None);
            };
            *read += element.len() + 1;
            values.push(match element.trim_matches('"') {
                // Julia writes this for both NaN and the infinities.
                "null" => None,
                "PINF" => Some(Value::Literal("inf".into())),
                "NINF" => Some(Value::Literal("-inf".into())),
                number => Some(Value::Literal(number.into())),
            });
        }
        self.row += 1;
        let Some(mut inputs) = values.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(Some(Item::LeftOut(Omission::Null)));
        };
        let results = inputs.split_off(job.function.inputs().len());
        Ok(Some(Item::Row(Entry::new(
            Place::Generated(self.row),
            inputs,
            results,
        ))))
    }
}
