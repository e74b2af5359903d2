//! The differences, the unused rules and the summary.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::time::Duration;

use similar::{Algorithm, ChangeTag, capture_diff_slices};

use super::files;
use super::player::Stated;
use super::run::{Check, Mode, Outcome};
use crate::repl::Paint;

const BOLD: &str = "1";
const RED: &str = "31";
const GREEN: &str = "32";
const YELLOW: &str = "33";

/// Text from a file, safe to send to a terminal or to put in XML.
pub fn visible(text: &str) -> String {
    let is_unsafe = |c: char| {
        (c.is_control() && !matches!(c, '\t' | '\n')) || matches!(c, '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_unsafe, "\u{fffd}")
}

/// The statement, then the transcript's lines with `-` and what was printed with `+`.
pub fn diff(check: &Check, paint: Paint) -> String {
    let mut text = format!("  > {}\n", visible(&check.input).replace('\n', "\n  "));
    let (old, new) = (&check.expected[..], &check.actual[..]);
    for operation in capture_diff_slices(Algorithm::Myers, old, new) {
        for change in operation.iter_changes(old, new) {
            let line = visible(&change.value());
            text += &match change.tag() {
                ChangeTag::Equal => format!("  {line}"),
                ChangeTag::Delete => paint.styled(RED, &format!("- {line}")),
                ChangeTag::Insert => paint.styled(GREEN, &format!("+ {line}")),
            };
            text.push('\n');
        }
    }
    text
}

/// Each statement of a rule that fired in no transcript.
fn unused(outcomes: &[Outcome]) -> Vec<&Stated> {
    let mut rules = BTreeMap::new();
    for rule in outcomes.iter().flat_map(|outcome| &outcome.rules) {
        let place = (files::identity(&rule.file), rule.line, &rule.name);
        let known = rules.entry(place).or_insert(rule);
        *known = if rule.used { rule } else { known };
    }
    rules.into_values().filter(|rule| !rule.used).collect()
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn render(outcomes: &[Outcome], mode: Mode, paint: Paint, time: Duration) -> String {
    let (mut text, mut passed, mut failed, mut updated) = (String::new(), 0, 0, 0);
    for Outcome {
        path,
        checks,
        trouble,
        ..
    } in outcomes
    {
        for check in checks {
            let (count, what) = match mode {
                _ if check.passed() => {
                    passed += 1;
                    continue;
                }
                Mode::Update if trouble.is_none() => (&mut updated, "updated"),
                _ => (&mut failed, "the output differs"),
            };
            *count += 1;
            let place = visible(&format!("{}:{}: {what}", path.display(), check.line));
            let _ = writeln!(
                text,
                "{}\n{}",
                paint.styled(BOLD, &place),
                diff(check, paint)
            );
        }
    }
    let unused = unused(outcomes);
    for Stated {
        name, file, line, ..
    } in &unused
    {
        let line = format!(
            "{}:{line}: no transcript used the rule `{name}`",
            file.display()
        );
        let _ = writeln!(text, "{}", paint.styled(YELLOW, &visible(&line)));
    }
    let files = outcomes.iter().filter(|it| !it.checks.is_empty()).count();
    let troubled = outcomes.iter().filter(|it| it.trouble.is_some()).count();
    let mut summary = format!("{passed} passed, {failed} failed");
    if mode == Mode::Update {
        let _ = write!(summary, ", {updated} updated");
    }
    let _ = write!(summary, " in {}", counted(files, "file"));
    for (count, noun) in [(unused.len(), "unused rule"), (troubled, "unusable file")] {
        if count > 0 {
            let _ = write!(summary, "; {}", counted(count, noun));
        }
    }
    let colour = if failed + troubled > 0 || files == 0 {
        RED
    } else {
        GREEN
    };
    // Only someone who is watching gets the time, so that a log is the same from run to run.
    let time = match paint {
        Paint::Colour => paint.faint(&format!(" ({:.2} s)", time.as_secs_f64())),
        Paint::Plain => String::new(),
    };
    format!("{text}{}{time}\n", paint.styled(colour, &summary))
}
