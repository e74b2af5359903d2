//! Audits of a Python callable, which is called in order and on the caller's own thread.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use argand::Rounding;
use argand::reference::{
    AnyFunction, Audit, Case, Error, Family, Format, Generator, Reference, Report, Search, Storage,
    Subject, Table, TableOptions, Target,
};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::answers::Record;
use crate::errors::{guarded, invalid, refused};
use crate::words::{Choice, Word};
use crate::worker::{self, Caller};

impl Choice for Family {
    const NOUN: &str = "a family of inputs";

    fn choices() -> Vec<(&'static str, Self)> {
        let all = Self::ALL.iter().chain([&Self::Exhaustive]);
        all.map(|it| (it.name(), *it)).collect()
    }
}

impl Choice for Format {
    const NOUN: &str = "a format of Python's floats";

    fn choices() -> Vec<(&'static str, Self)> {
        [Self::Binary16, Self::Binary32, Self::Binary64]
            .map(|it| (it.name(), it))
            .into()
    }
}

/// What to audit against, and on which inputs.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Job {
    function: String,
    variables: Vec<String>,
    count: Option<u64>,
    search: Option<u64>,
    seed: u64,
    /// Lines of inputs, in place of generated ones.
    rows: Option<String>,
    worst: usize,
}

/// These stand apart from a [`Job`], whose derived reading would hide their errors behind its own.
type Words = (Word<Format>, Word<Rounding>, Word<Family>);

/// As many rows as the command makes unless it is told.
const ROWS: u64 = 1000;

impl Job {
    fn function(&self) -> Result<AnyFunction, Error> {
        let inputs = Vec::from_iter(self.variables.iter().map(String::as_str));
        match AnyFunction::from_name(&self.function) {
            Some(_) => AnyFunction::named(&self.function, &inputs),
            None => AnyFunction::formula(&self.function, &inputs),
        }
    }

    fn run<T: Send>(
        &self,
        function: AnyFunction,
        words: Words,
        caller: &Caller<T>,
    ) -> Result<Report, Error> {
        let (Word(format), Word(rounding), Word(family)) = words;
        let mut reference = Reference::new(Target::Format(format));
        reference.set_function(function);
        reference.rounding = rounding;
        let mut audit = Audit::new(reference);
        // On one thread, an audit that waits for the callable holds no lock, and a fork may go ahead.
        (audit.listed, audit.threads) = (self.worst, Some(NonZeroUsize::MIN));
        let width = Storage::Float(format).width() as usize / 8;
        let call = |out: &mut [u128], inputs: &[u128]| {
            let bytes = inputs.iter().map(|word| word.to_le_bytes());
            let results = caller.ask(bytes.flat_map(|it| it.into_iter().take(width)).collect());
            for (out, bytes) in out.iter_mut().zip(results.chunks(width)) {
                *out = bytes
                    .iter()
                    .rfold(0, |word, &it| word << 8 | u128::from(it));
            }
        };
        let subject = Subject::Words(&call);
        if let Some(rows) = &self.rows {
            let mut options = TableOptions::default();
            options.function = Some(function);
            audit.run(Table::open(rows.as_bytes(), &options)?, subject, |_| {})
        } else if let Some(calls) = self.search {
            let mut search = Search::new(calls);
            (search.family, search.seed) = (family, self.seed);
            audit.search(search, subject, |_, _| worker::poll())
        } else {
            let count = self.count.or(family.rows(&reference)).unwrap_or(ROWS);
            let mut generator = Generator::new(family, count);
            generator.seed = self.seed;
            audit.run(generator, subject, |_| {})
        }
    }
}

/// The fields of Python's `Case`, in order.
type Fields = (u64, Vec<f64>, f64, f64, Option<f64>);

fn cases(cases: &[Case]) -> Vec<Fields> {
    let fields = |case: &Case| {
        let inputs = case.inputs.iter().map(|it| it.to_f64()).collect();
        let (got, expected) = (case.got.to_f64(), case.expected.to_f64());
        (case.row, inputs, got, expected, case.ulps)
    };
    cases.iter().map(fields).collect()
}

/// `call` gets the number of inputs and their little-endian bits, row after row, and returns the
/// bits of the results.
#[pyfunction]
pub fn audit<'py>(
    py: Python<'py>,
    job: Job,
    words: Words,
    call: &Bound<'py, PyAny>,
) -> Record<'py> {
    let function = guarded(py, || job.function())?.map_err(|error| refused(py, &error))?;
    let arity = function.inputs().len();
    // A table would pass over any further columns.
    let mut rows = job.rows.iter().flat_map(|rows| rows.lines());
    if let Some(place) = rows.position(|row| row.split_whitespace().count() != arity) {
        let (row, names) = (place + 1, function.inputs().join(", "));
        return Err(invalid(
            py,
            format!("row {row} of `inputs` should be ({names})"),
        ));
    }
    let outcome = worker::converse(
        py,
        move |caller| {
            let report = job.run(function, words, caller)?;
            let texts = (report.to_string(), report.to_json(None), report.to_svg());
            Ok((report, texts))
        },
        |inputs| {
            let results = call.call1((arity, PyBytes::new(py, &inputs)))?;
            Ok(results.cast::<PyBytes>()?.as_bytes().to_vec())
        },
    )?;
    let (report, (text, json, svg)) = outcome.map_err(|error| refused(py, &error))?;
    let causes = report.suspects.iter().map(|(it, rows)| (it.name(), *rows));
    Ok(record!(py;
        function: function.to_string(),
        variables: function.inputs(),
        rows: report.rows,
        nan_rows: report.nan_rows,
        undefined_rows: report.undefined_rows,
        undecided_rows: report.undecided_rows,
        misrounded: report.misrounded,
        not_finite: report.not_finite,
        special_violations: report.special_violations,
        max_ulp: report.max_ulp,
        mean_ulp: report.mean_ulp,
        rms_ulp: report.rms_ulp,
        bias_ulp: report.bias_ulp,
        worst: cases(&report.worst),
        violations: cases(&report.violations),
        likely_causes: Vec::from_iter(causes),
        text: text,
        json: json,
        svg: svg,
    ))
}

/// Every name of a function of the language, with the name that it is printed with.
#[pyfunction]
pub fn function_names() -> BTreeMap<&'static str, &'static str> {
    let pair = |name| Some((name, AnyFunction::from_name(name)?.name()));
    AnyFunction::names().filter_map(pair).collect()
}
