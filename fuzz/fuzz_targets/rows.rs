//! Any bytes as a file of rows: nothing panics or hangs, two methods agree on every row, and what
//! is written reads back as itself.

#![no_main]

use argand::reference::{
    Audit, Emit, Error, ErrorKind, Format, Mode, Reference, Subject, Table, TableOptions, Target,
    Vectors, Verification,
};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The last byte picks the settings, so that an ordinary file is a usable seed.
    let Some((&choice, file)) = data.split_last() else {
        return;
    };
    let choice = usize::from(choice);
    let formats = Format::ALL.iter().copied().map(Target::Format);
    let targets: Vec<_> = formats
        .chain([Target::Digits(5), Target::Bits(9)])
        .collect();
    let mut job = Vectors::new(Reference::new(targets[choice % 8]));
    job.reference.function = argand::reference::Function::ALL[choice / 8 % 4];
    job.reference.mode = Mode::Ieee;
    job.emit = [Emit::Rows, Emit::Text, Emit::Csv, Emit::Jsonl][choice / 32 % 4];
    job.verification = Verification::Independent;
    job.threads = 1.try_into().ok();
    let mut options = TableOptions::default();
    // Bare rows would not record a row's own settings, and so would not read back.
    options.only.rounding = Some(job.reference.rounding);
    options.only.format = job.reference.inputs();
    if choice >= 240 {
        options.columns = ["3,1,2", "b,a"][choice % 2].parse().ok();
    }

    let mut first = Vec::new();
    match Table::open(file, &options).and_then(|table| job.write(table, &mut first, |_| {})) {
        Ok(0) => return,
        Ok(_) => {}
        Err(error) => return assert_ne!(error.kind(), ErrorKind::Disagreement, "{error}"),
    }
    let reopen = || Table::open(&first[..], &TableOptions::default()).unwrap();
    let mut second = Vec::new();
    // Moving the point may take an exponent past the limit, and so may dividing y by x.
    let past_limit = |error: Error| assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    if let Err(error) = job.write(reopen(), &mut second, |_| {}) {
        return past_limit(error);
    }
    assert_eq!(
        String::from_utf8_lossy(&first),
        String::from_utf8_lossy(&second)
    );

    let mut audit = Audit::new(job.reference);
    audit.threads = job.threads;
    match audit.run(reopen(), Subject::Rows, |_| {}) {
        Ok(report) => assert!(report.misrounded == 0 && report.passes(0.5), "{report}"),
        Err(error) => past_limit(error),
    }
    if let Ok(table) = Table::open(file, &options) {
        drop(
            audit
                .run(table, Subject::Rows, |_| {})
                .map(|report| report.to_string()),
        );
    }
});
