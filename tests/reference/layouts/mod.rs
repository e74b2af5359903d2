//! Other projects' layouts. The samples rest on a few angles that are known to many digits.

mod c_source;
mod lines;
mod own_settings;
mod two_files;

use argand::reference::{AnyFunction, Audit, Error, Report, Subject, Table, TableOptions};

use crate::in_format;

/// atan(1/2), rounded down in binary64 (which is also to nearest) and up.
const BELOW: &str = "0x1.dac670561bb4fp-2";
const ABOVE: &str = "0x1.dac670561bb5p-2";

const MUSL: &str = include_str!("samples/musl.h");
const GLIBC_OUT: &str = include_str!("samples/glibc-out");
const GLIBC_INC: &str = include_str!("samples/glibc.inc");
const ARM: &str = include_str!("samples/arm.tst");
const BIONIC: &str = include_str!("samples/bionic.h");
const NEWLIB: &str = include_str!("samples/newlib.c");
const STDLIB: &str = include_str!("samples/stdlib.json");
const NUMPY: &str = include_str!("samples/numpy.csv");

/// An audit of a text, with the settings that the command would take from flags.
#[derive(Clone, Default)]
struct Job {
    options: TableOptions,
    results: Option<String>,
}

struct Audited {
    report: Report,
    notes: String,
}

impl Job {
    fn of(function: &str) -> Self {
        let mut job = Self::default();
        job.options.function = Some(AnyFunction::from_name(function).unwrap());
        job
    }

    fn in_format(mut self, format: &str) -> Self {
        self.options.only.format = Some(format.parse().unwrap());
        self
    }

    fn with_results(self, results: &str) -> Self {
        let results = Some(results.to_owned());
        Self { results, ..self }
    }

    fn run(&self, text: impl AsRef<[u8]>) -> Result<Audited, Error> {
        let mut table = Table::open(text.as_ref(), &self.options)?;
        if let Some(results) = &self.results {
            table.take_results_from(results.as_bytes())?;
        }
        let binary64 = in_format(argand::reference::Format::Binary64);
        let mut reference = table.made_with().unwrap_or(binary64);
        reference.set_function(self.options.function.unwrap_or(reference.function()));
        reference.rounding = self.options.only.rounding.unwrap_or_default();
        if let Some(format) = self.options.only.format {
            (reference.target, reference.input_format) = (format.into(), None);
        }
        let (mut notices, logbook) = (table.notices().to_vec(), table.logbook());
        let report = Audit::new(reference).run(table, Subject::Rows, |_| {})?;
        notices.extend(logbook.notices());
        let notes = notices.iter().map(|notice| format!("{notice}\n")).collect();
        Ok(Audited { report, notes })
    }

    /// Asserts that the text has so many rows, all right, and returns the notes.
    #[track_caller]
    fn passes(&self, text: impl AsRef<[u8]>, rows: u64) -> String {
        let Audited { report, notes } = self.run(text).unwrap_or_else(|error| panic!("{error}"));
        let figures = (report.rows, report.misrounded, report.special_violations);
        assert_eq!(figures, (rows, 0, 0), "{report}{notes}");
        notes
    }

    #[track_caller]
    fn fails(&self, text: impl AsRef<[u8]>, cause: &str) {
        match self.run(text) {
            Ok(Audited { report, .. }) => panic!("no error about {cause}: {report}"),
            Err(error) => assert_has(&error.to_string(), cause),
        }
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in: {text}");
}

fn samples() -> [(Job, &'static str, u64, &'static str); 8] {
    [
        (Job::default(), MUSL, 6, "libc-test"),
        (Job::default(), GLIBC_OUT, 5, "auto-libm-test-out"),
        (Job::default(), GLIBC_INC, 9, "TEST_ macros"),
        (Job::default(), ARM, 4, "Arm"),
        (Job::default(), BIONIC, 2, "bionic"),
        (Job::default(), NEWLIB, 2, "newlib"),
        (Job::default(), STDLIB, 2, "stdlib"),
        (Job::of("atan"), NUMPY, 3, "NumPy"),
    ]
}

#[test]
fn each_layout_is_recognised_however_it_is_saved() {
    for (job, text, rows, name) in samples() {
        assert_has(&job.passes(text, rows), name);
        job.passes(text.trim_end(), rows);
        job.passes(
            format!("\u{feff}\n{}\n\x1a", text.replace('\n', " \r\n")),
            rows,
        );
        let utf16 = format!("\u{feff}{text}");
        job.passes(
            Vec::from_iter(utf16.encode_utf16().flat_map(u16::to_le_bytes)),
            rows,
        );
    }
}

#[test]
fn a_wrong_result_is_found_in_each_layout() {
    let slips = [
        (
            "0x1.dac670561bb5p-2, 0x1.2",
            "0x1.dac670561bb4fp-2, 0x1.2",
            4,
        ),
        ("0x7.6b19c8p-4", "0x7.6b19cp-4", 3),
        ("0, lit_pi_2_d", "0, lit_pi_3_d", 9),
        ("bfc90fda.a22", "bfc90fda.722", 5),
        ("0x1.dac670", "0x1.dac672", 6),
        ("0x0561bb4f", "0x0561bb50", 3),
        ("-0.7853981633974483", "-0.7853981633974484", 2),
        ("0x3eed6338", "0x3eed6339", 3),
    ];
    for ((job, text, ..), (right, wrong, row)) in samples().into_iter().zip(slips) {
        let report = job.run(text.replace(right, wrong)).unwrap().report;
        let rows: Vec<_> = (report.worst.iter().chain(&report.violations))
            .map(|case| case.row)
            .collect();
        assert_eq!(rows, [row], "{wrong}");
    }
}

/// Hands out a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8]);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..3])
    }
}

#[test]
fn a_pipe_is_read_as_a_file_is() {
    for (job, text, rows, _) in samples() {
        let whole = Table::open(text.as_bytes(), &job.options).unwrap();
        let table = Table::open(Trickle(text.as_bytes()), &job.options).unwrap();
        assert_eq!(
            (table.notices(), table.made_with()),
            (whole.notices(), whole.made_with())
        );
        let audit = Audit::new(table.made_with().unwrap());
        assert_eq!(audit.run(table, Subject::Rows, |_| {}).unwrap().rows, rows);
    }
}

#[test]
fn a_file_longer_than_what_is_looked_at_first_is_read_to_its_end() {
    Job::default().passes(MUSL.repeat(700), 4200);
}

#[test]
fn plain_tables_that_resemble_a_layout_stay_plain() {
    let row = format!("1 2 {BELOW}\n");
    for above in [
        "/* my angles */\n",
        "# see data/*.csv\n",
        "# func=atan2 op1=y\n",
        "// T(RN, y, x) was here\n",
        "Results in data/*.txt\n",
        "W\n",
        "TEST_A_B (first try)\n",
    ] {
        let notes = Job::default().passes(format!("{above}{row}{row}"), 2);
        assert!(!notes.contains("read as"), "{notes}");
    }
    Job::default().passes(format!("1,2,{BELOW},{{note}}\n"), 1);
    Job::default()
        .with_results("H\n0\n0\n")
        .passes("0 1\n0 2\n", 2);
    let object = format!("{{\"a\":[1],\"b\":[2],\"y\":1,\"x\":2,\"result\":\"{BELOW}\"}}\n");
    Job::default().passes(object.repeat(2), 2);
}
