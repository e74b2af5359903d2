//! NumPy's validation sets: `dtype,input,output,ulperrortol`, with the numbers as bit patterns.

use super::entry::{Entry, Item, Type, Value};
use super::{Fault, Job, Reader};
use crate::number::{Notation, Storage};
use crate::reference::error::{Error, Place};
use crate::reference::rows::header::names;
use crate::reference::rows::logbook::Omission;
use crate::reference::rows::own::format_named;
use crate::reference::rows::record::{Separator, comment, is_empty};
use crate::reference::rows::stream::TextStream;

#[derive(Default)]
pub(super) struct ValidationSet(Option<Header>);

struct Header {
    separator: Separator,
    width: usize,
    dtype: usize,
    inputs: Vec<usize>,
    output: usize,
}

impl Header {
    fn of(line: &str) -> Option<Self> {
        let line = Some(line).filter(|line| line.len() < 1000)?;
        Separator::ALL.into_iter().find_map(|separator| {
            let names = names(line, separator);
            let find = |wanted: &str| names.iter().position(|name| name == wanted);
            let numbered = (1..).map_while(|n| find(&format!("input{n}")));
            let inputs: Vec<_> = find("input").into_iter().chain(numbered).collect();
            Some(Self {
                separator,
                width: names.len(),
                dtype: find("dtype")?,
                output: find("output")?,
                inputs: Some(inputs).filter(|inputs| !inputs.is_empty())?,
            })
        })
    }

    fn item(&self, line: &str, number: u64) -> Result<Item, Error> {
        let mut fields = Vec::new();
        self.separator.split(line, &mut fields)?;
        let needed = self
            .inputs
            .iter()
            .fold(self.dtype.max(self.output), |a, &b| a.max(b));
        if fields.len() <= needed || fields.len() > self.width {
            return Err(Fault::expected(
                "a field under each name of the header",
                line,
            ));
        }
        let dtype = fields[self.dtype];
        let format = match format_named(dtype) {
            Some(format) => format,
            None if dtype.starts_with("np.") => {
                return Ok(Item::LeftOut(Omission::lacking_format(dtype)));
            }
            None => {
                return Err(
                    Fault::expected("a type such as np.float32", dtype).in_field(self.dtype)
                );
            }
        };
        let value =
            |&index: &usize| match Storage::Float(format).read(fields[index], Notation::Words) {
                Ok(number) => Ok(Value::Decoded(number)),
                Err(misread) => Err(Error::from(misread).in_field(index)),
            };
        let inputs = self.inputs.iter().map(value).collect::<Result<_, _>>()?;
        Ok(Item::Row(Entry {
            format: Some(Type::Float(format)),
            ..Entry::new(Place::Line(number), inputs, vec![value(&self.output)?])
        }))
    }
}

pub(super) fn is_header(line: &str) -> bool {
    Header::of(line).is_some()
}

impl Reader for ValidationSet {
    fn next(&mut self, lines: &mut TextStream, _: Job) -> Result<Option<Item>, Error> {
        while let Some((line, number)) = lines.next_line()? {
            if is_empty(line) || comment(line).is_some() {
                continue;
            }
            let item = self.0.as_ref().map(|header| header.item(line, number));
            match (
                item,
                Some(line)
                    .filter(|line| !line.contains("0x"))
                    .and_then(Header::of),
            ) {
                (_, Some(header)) => self.0 = Some(header),
                (Some(item), None) => return item.map(Some).map_err(|error| error.on_line(number)),
                (None, None) if line.contains("0x") => {
                    return Err(Fault::expected("the header first", line).on_line(number));
                }
                (None, None) => {}
            }
        }
        Ok(None)
    }
}
