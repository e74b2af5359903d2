//! Any bytes as another project's vector file: nothing panics or hangs, a pipe is read as a file is,
//! and the reference values for its inputs pass an audit.

#![no_main]

use std::io::{self, Read};

use argand::reference::{
    AnyFunction, Audit, Columns, Emit, Error, Reference, Subject, Table, TableOptions, Vectors,
};

/// Hands out a few bytes at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..61])
    }
}

fn settings(table: &Table, options: &TableOptions) -> Option<Reference> {
    let mut reference = table.made_with().filter(|_| table.is_foreign())?;
    if let Some(format) = options.only.format {
        (reference.target, reference.input_format) = (format.into(), None);
    }
    reference.limits.bits = 1 << 12;
    Some(reference)
}

fn audit<'a>(
    inputs: impl Read + 'a,
    results: Option<&'a [u8]>,
    options: &TableOptions,
) -> Result<Option<String>, Error> {
    let mut table = Table::open(inputs, options)?;
    let Some(reference) = settings(&table, options) else {
        return Ok(None);
    };
    if let Some(results) = results {
        table.take_results_from(results)?;
    }
    let mut audit = Audit::new(reference);
    audit.threads = 1.try_into().ok();
    let logbook = table.logbook();
    let report = audit.run(table, Subject::Rows, |_| {})?;
    let notes: String = logbook.notices().iter().map(ToString::to_string).collect();
    Ok(Some(report.to_json(None) + &notes))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The last byte picks the settings, and a form feed starts a file of results.
    let Some((&choice, files)) = data.split_last() else {
        return;
    };
    let mut files = files.splitn(2, |&byte| byte == b'\x0c');
    let (file, results) = (files.next().unwrap_or_default(), files.next());
    let choice = usize::from(choice ^ b'\n');
    let mut options = TableOptions::default();
    options.function = AnyFunction::from_name(["", "atan", "hypot", "atan2"][choice % 4]);
    let formats = [
        "",
        "binary16",
        "binary32",
        "binary64",
        "binary80",
        "binary128",
        "q15",
        "q31",
    ];
    options.only.format = formats[choice / 4 % 8].parse().ok();
    options.columns = (choice >= 128).then(|| Columns::new("2,1,3"));

    let whole = audit(file, results, &options).map_err(|error| error.to_string());
    if let (Ok(Some(whole)), true) = (whole, file.is_ascii())
        && let Some(piped) = audit(Trickle(file), results, &options).unwrap_or_default()
    {
        assert_eq!(whole, piped);
    }

    let Ok(table) = Table::open(file, &options) else {
        return;
    };
    let Some(reference) = settings(&table, &options) else {
        return;
    };
    let (mut job, mut written) = (Vectors::new(reference), Vec::new());
    (job.emit, job.threads) = (Emit::Text, 1.try_into().ok());
    if job
        .write(table, &mut written, |_| {})
        .is_ok_and(|rows| rows > 0)
    {
        let table = Table::open(&written[..], &TableOptions::default()).unwrap();
        let mut audit = Audit::new(reference);
        audit.threads = job.threads;
        let report = audit.run(table, Subject::Rows, |_| {}).unwrap();
        assert_eq!(report.misrounded, 0, "{report}");
    }
});
