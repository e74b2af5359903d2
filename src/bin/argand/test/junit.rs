//! JUnit XML: a suite for each file, and a case for each prompt.

use std::fmt::Write;

use super::report::{diff, visible};
use super::run::{Mode, Outcome};
use crate::repl::Paint;

fn escaped(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
    ];
    (entities.iter()).fold(visible(text), |text, (c, entity)| text.replace(*c, entity))
}

#[derive(Default)]
struct Suite {
    cases: String,
    tests: usize,
    failures: usize,
    errors: usize,
    seconds: f64,
}

impl Suite {
    fn of(outcome: &Outcome, mode: Mode) -> Self {
        let (mut suite, file) = (
            Self::default(),
            escaped(&outcome.path.display().to_string()),
        );
        let is_mended = mode == Mode::Update && outcome.trouble.is_none();
        for check in &outcome.checks {
            let (line, input, time) = (check.line, escaped(&check.input), check.time.as_secs_f64());
            let failure = (!check.passed() && !is_mended).then(|| {
                let diff = escaped(&diff(check, Paint::Plain));
                format!(r#"<failure message="the output differs">{diff}</failure>"#)
            });
            suite.tests += 1;
            suite.failures += usize::from(failure.is_some());
            suite.seconds += time;
            let _ = writeln!(
                suite.cases,
                r#"    <testcase classname="{file}" name="{line}: {input}" file="{file}" line="{line}" time="{time:.3}">{}</testcase>"#,
                failure.unwrap_or_default()
            );
        }
        if let Some(trouble) = &outcome.trouble {
            suite.add_error(&file, &escaped(&trouble.located(&outcome.path)));
        }
        suite
    }

    fn add_error(&mut self, name: &str, message: &str) {
        (self.tests, self.errors) = (self.tests + 1, self.errors + 1);
        let _ = writeln!(
            self.cases,
            r#"    <testcase classname="{name}" name="{name}"><error message="{message}"/></testcase>"#
        );
    }

    fn counts(&self) -> String {
        let Self {
            tests,
            failures,
            errors,
            seconds,
            ..
        } = self;
        format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#)
    }

    fn add_suite(&mut self, name: &str, suite: &Self) {
        let (name, counts, cases) = (escaped(name), suite.counts(), &suite.cases);
        let _ = writeln!(
            self.cases,
            "  <testsuite name=\"{name}\" {counts}>\n{cases}  </testsuite>"
        );
        self.tests += suite.tests;
        self.failures += suite.failures;
        self.errors += suite.errors;
        self.seconds += suite.seconds;
    }
}

pub fn render(outcomes: &[Outcome], mode: Mode) -> String {
    let mut all = Suite::default();
    for outcome in outcomes {
        let suite = Suite::of(outcome, mode);
        if suite.tests > 0 {
            all.add_suite(&outcome.path.display().to_string(), &suite);
        }
    }
    if all.tests == 0 {
        let mut none = Suite::default();
        none.add_error("argand", "found no test");
        all.add_suite("argand", &none);
    }
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n{}</testsuites>\n",
        all.counts(),
        all.cases
    )
}
