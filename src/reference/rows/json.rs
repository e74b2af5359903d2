//! Reads rows from JSON Lines.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::columns::{Columns, Selector};
use super::own::{Setting, Sieve};
use super::record::{comment, is_blank};
use super::row::{Demand, Row, read_input, read_result};
use super::spelling::{DecimalMark, Marks};
use crate::number::Excerpt;
use crate::reference::error::{Cause, Error, Place};
use crate::reference::provenance::VERSION_KEY;
use crate::reference::{AnyFunction, Notation, Number};

/// The members of an object. Values stay text, so that numbers are read exactly.
pub(super) struct Object<'a>(BTreeMap<String, &'a RawValue>);

impl<'a> Object<'a> {
    pub(super) fn parse(line: &'a str) -> Result<Self, Error> {
        let members = serde_json::from_str(line.trim_matches(is_blank));
        Ok(Self(members.map_err(Cause::Json)?))
    }

    pub(super) fn members(&self) -> impl Iterator<Item = (&str, &'a str)> {
        (self.0.iter()).map(|(key, value)| (key.as_str(), value.get().trim_matches('"').trim()))
    }

    pub(super) fn is_provenance(&self) -> bool {
        self.0.contains_key(VERSION_KEY)
    }

    fn get(&self, key: &str) -> Result<&'a str, Error> {
        let exact = self.members().find(|(name, _)| *name == key);
        let member = exact.or_else(|| self.members().find(|(name, _)| name.to_lowercase() == key));
        Ok(member.ok_or_else(|| Cause::MissingKey(Excerpt::of(key)))?.1)
    }
}

/// The keys of the inputs and of the result.
#[derive(Clone, Debug)]
pub(super) struct Keys {
    inputs: Vec<String>,
    result: String,
}

impl Keys {
    /// An object has no order, so only the names among `columns` count.
    pub(super) fn new(columns: Option<&Columns>, function: AnyFunction) -> Result<Self, Error> {
        let chosen = columns
            .map(|columns| columns.selectors(function))
            .transpose()?;
        let key =
            |(place, role): (usize, &&str)| match chosen.as_ref().and_then(|all| all.get(place)) {
                Some(Selector::Name(name)) => name.clone(),
                _ => (*role).to_owned(),
            };
        let inputs: Vec<_> = function.inputs().iter().enumerate().map(key).collect();
        let result = key((inputs.len(), &"result"));
        Ok(Self { inputs, result })
    }

    /// Appends the rows of `text`, which starts on `first_line`.
    pub(super) fn read(
        &self,
        text: &str,
        first_line: u64,
        demand: Demand,
        sieve: &Sieve,
        rows: &mut Vec<Row>,
    ) -> Result<(), Error> {
        for (line, number) in text.lines().zip(first_line..) {
            if !line.chars().all(is_blank) && comment(line).is_none() {
                let row = self.row(line, number, demand, sieve);
                rows.extend(row.map_err(|fault| fault.on_line(number))?);
            }
        }
        Ok(())
    }

    fn row(
        &self,
        text: &str,
        line: u64,
        demand: Demand,
        sieve: &Sieve,
    ) -> Result<Option<Row>, Error> {
        let object = Object::parse(text)?;
        if object.is_provenance() {
            return Ok(None);
        }
        let [rounding, format] = Setting::BOTH.map(|setting| {
            let named =
                |&(key, value): &(&str, &str)| setting.is_key(key) && setting.is_value(value);
            object.members().find(named).map(|(_, value)| value)
        });
        let Some(own) = sieve.admit_cells(rounding, format)? else {
            return Ok(None);
        };
        let (marks, reference) = (
            Marks::Seen(DecimalMark::Point),
            &own.applied_to(*demand.reference),
        );
        let field = |key: &str| {
            let field = object.get(key)?;
            if reference.notation == Notation::Values {
                sieve.logbook.check_for_word(field, line);
            }
            Ok::<_, Error>(field)
        };
        let input = |key: &String| read_input(field(key)?, marks, reference);
        let inputs = self.inputs.iter().map(input).collect::<Result<_, _>>()?;
        let result = if demand.results {
            read_result(field(&self.result)?, marks, reference)?
        } else {
            Number::UNDEFINED
        };
        Ok(Some(Row {
            own,
            ..Row::new(Place::Line(line), inputs, result)
        }))
    }
}
