//! Turns the entries of a layout into the rows of a job.

use super::entry::{Entry, Item, Type, Value, stem};
use super::recognise::HEAD_BYTES;
use super::{Fault, Job, Layout, Reader, c, cmsis};
use crate::number::{Excerpt, Format, Number, Storage};
use crate::reference::error::Error;
use crate::reference::rows::logbook::Omission;
use crate::reference::rows::notice::{Notice, Recognition};
use crate::reference::rows::own::Sieve;
use crate::reference::rows::stream::TextStream;
use crate::reference::rows::{Demand, Own, Row, TableOptions};
use crate::reference::{AnyFunction, Mode, Reference, Target};

pub(in crate::reference::rows) struct Feed {
    pub(in crate::reference::rows) layout: Layout,
    reader: Box<dyn Reader>,
    /// The format that the file shows, which a job that takes only the inputs need not share.
    shown: Option<Storage>,
    /// The first function that the file names, whose rows a formula stands for.
    first_named: Option<String>,
    /// The last function that a row named, and whether it is the job's.
    last_named: Option<(String, bool)>,
}

impl Feed {
    /// Also returns the settings that the first rows show, and a notice of them.
    pub(in crate::reference::rows) fn open(
        layout: Layout,
        stream: &mut TextStream,
        options: &TableOptions,
    ) -> Result<(Self, Reference, Notice), Error> {
        if stream.pending().len() < HEAD_BYTES {
            stream.read_ahead(HEAD_BYTES)?;
        }
        let sample = sample(layout, stream.head(HEAD_BYTES), options);
        let mut names = sample.iter().filter_map(|entry| entry.function.as_deref());
        let first_named = names.clone().next();
        let function = match (
            options.function.or_else(|| names.find_map(known)),
            first_named,
        ) {
            (None, Some(name)) => return Err(Fault::UnknownFunction(Excerpt::of(name)).into()),
            (function, _) => function.unwrap_or_default(),
        };
        let is_wanted = |entry: &&Entry| {
            (entry.function.as_deref()).is_none_or(|name| is_meant(name, function, first_named))
        };
        let named = sample.iter().find(is_wanted).and_then(|entry| entry.format);
        let shown = match (named, layout) {
            (Some(Type::Float(format)), _) => Some(Storage::Float(format)),
            (Some(Type::LongDouble), _) => Some(Storage::Float(c::long_double(&sample))),
            (None, Layout::Musl) => c::musl::format_shown(&sample).map(Storage::Float),
            (None, Layout::Cmsis) => cmsis::format_shown(&sample),
            (None, _) => None,
        };
        let storage = shown.unwrap_or(Storage::Float(Format::Binary64));
        let mut settings = Reference::new(storage.into());
        settings.set_function(function);
        match storage {
            Storage::Float(_) => settings.mode = Mode::Ieee,
            Storage::Fixed(format) => {
                settings.target = Target::Fixed(cmsis::result_format(format, function));
                settings.input_format = Some(storage);
            }
        }
        let takes_columns = matches!(layout, Layout::Arrays | Layout::CTable);
        let recognition = Recognition {
            layout: layout.description(),
            assumed_function: (first_named.is_none() && options.function.is_none())
                .then_some(function),
            assumed_format: (options.only.format.is_none()
                && !matches!(named, Some(Type::Float(_))))
            .then_some((storage, settings.target.storage().unwrap_or(storage))),
            ignored_columns: options.columns.clone().filter(|_| !takes_columns),
        };
        let feed = Self {
            layout,
            reader: layout.reader(options.columns.as_ref()),
            shown: match layout {
                Layout::Musl if named.is_none() => Some(storage),
                Layout::Cmsis => shown,
                _ => None,
            },
            first_named: first_named.map(str::to_owned),
            last_named: None,
        };
        Ok((feed, settings, recognition.into()))
    }

    /// The next row of the job's function. What is passed over is entered in the logbook.
    pub(in crate::reference::rows) fn next(
        &mut self,
        stream: &mut TextStream,
        demand: Demand,
        sieve: &Sieve,
    ) -> Result<Option<Row>, Error> {
        let job = Job {
            function: demand.reference.function(),
            storage: match sieve.has_results {
                true => demand.reference.inputs(),
                false => self.shown.or(demand.reference.inputs()),
            },
        };
        while let Some(item) = self.reader.next(stream, job)? {
            match item {
                Item::LeftOut(omission) => sieve.logbook.leave_out(omission),
                Item::Row(Entry {
                    function: Some(name),
                    ..
                }) if !self.wants(&name, job.function) => {
                    sieve.logbook.leave_out(Omission::other_function(&name));
                }
                Item::Row(entry) => {
                    let row = row(&entry, job.storage, demand, sieve)
                        .map_err(|error| error.at(entry.place))?;
                    if row.is_some() {
                        return Ok(row);
                    }
                }
            }
        }
        Ok(None)
    }

    fn wants(&mut self, name: &str, function: AnyFunction) -> bool {
        match &self.last_named {
            Some((last, verdict)) if last == name => *verdict,
            _ => {
                let first = self.first_named.get_or_insert_with(|| name.to_owned());
                let verdict = is_meant(name, function, Some(first));
                self.last_named = Some((name.to_owned(), verdict));
                verdict
            }
        }
    }
}

fn row(
    entry: &Entry,
    stored: Option<Storage>,
    demand: Demand,
    sieve: &Sieve,
) -> Result<Option<Row>, Error> {
    let job = demand.reference;
    let named = Own {
        rounding: entry.rounding,
        format: entry.format.map(|named| named.format(job.inputs())),
    };
    let Some(own) = sieve.admit(named)? else {
        return Ok(None);
    };
    let reference = own.applied_to(*job);
    if entry.inputs.len() != job.function().inputs().len() {
        return Err(Fault::Inputs(entry.inputs.len(), job.function()).into());
    }
    let input = |value: &Value| {
        // An input is first what it is in its file, and then what the job makes of that.
        let first = named.format.map(Storage::Float).or(stored);
        let number = match (value.read(first)?, reference.inputs()) {
            (number, Some(storage)) => storage.nearest(&number)?,
            (number, None) => number,
        };
        reference.admit(&number).map(|()| number)
    };
    let inputs = entry.inputs.iter().map(input).collect::<Result<_, _>>()?;
    let result = match &entry.results[..] {
        _ if !demand.results => Number::UNDEFINED,
        [result] => result.read(reference.target.storage())?,
        [] => return Err(Fault::NoResults.into()),
        several => return Err(Fault::Results(several.len()).into()),
    };
    Ok(Some(Row {
        own,
        ..Row::new(entry.place, inputs, result)
    }))
}

/// The entries at the start of the text. An error among them is met again in its turn.
fn sample(layout: Layout, head: &str, options: &TableOptions) -> Vec<Entry> {
    if layout == Layout::Arrays {
        return Vec::new();
    }
    // The preprocessor may keep all the rows for one format.
    let under = |format| {
        let job = Job {
            function: options.function.unwrap_or_default(),
            storage: options.only.format.or(Some(Storage::Float(format))),
        };
        let mut lines = TextStream::new(head.as_bytes(), options.limits.line_bytes);
        let mut reader = layout.reader(options.columns.as_ref());
        let items = std::iter::from_fn(|| reader.next(&mut lines, job).ok().flatten());
        let entries = items.filter_map(|item| match item {
            Item::Row(entry) => Some(entry),
            Item::LeftOut(_) => None,
        });
        entries.collect::<Vec<_>>()
    };
    let formats = [Format::Binary64, Format::Binary80, Format::Binary128];
    (formats
        .into_iter()
        .map(under)
        .find(|entries| !entries.is_empty()))
    .unwrap_or_default()
}

/// The function of the language that a C library means by this name.
fn known(name: &str) -> Option<AnyFunction> {
    AnyFunction::from_name(match stem(name) {
        "fabs" => "abs",
        "fmin" => "min",
        "fmax" => "max",
        // Arm tests the two results of `sincosf` apart.
        "sincosf_sin" => "sin",
        "sincosf_cos" => "cos",
        stem => stem,
    })
}

fn is_meant(name: &str, function: AnyFunction, first_named: Option<&str>) -> bool {
    match function.text() {
        Some(_) => first_named.map(stem) == Some(stem(name)),
        None => known(name).is_some_and(|named| named.name() == function.name()),
    }
}
