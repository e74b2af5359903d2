//! `argand test`: running transcripts, and comparing or updating their output.

mod document;
mod files;
mod junit;
mod player;
mod report;
mod run;
mod text;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Instant;

use clap::Args;

use crate::diagnostic;
use crate::options::Options;
use crate::repl::Paint;
use crate::status::Status;
use run::{Mode, Outcome};

const EXAMPLE: &str = "\
A transcript is a *.argand file, or the `repl` blocks of a Markdown file. A line that starts
with `> ` is a statement, and the lines below it are its output:

  # A comment.
  > load rules.argand
  > atan2(1, -1)
  3*pi/4

Exit status: 0 passed or updated, 1 a file could not be used, 4 a difference or no test";

/// Run transcripts, and compare their output
#[derive(Args)]
#[command(after_help = EXAMPLE, mut_arg("json", |it| it.hide(true)))]
pub struct TestArgs {
    /// Transcripts, or folders to search for them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Rewrite the output lines that differ
    #[arg(long)]
    update: bool,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl TestArgs {
    pub fn run(self) -> Status {
        if self.options.json {
            diagnostic::error("`test` has no --json; use --junit FILE");
            return Status::BadUsage;
        }
        // An update replaces each file at once, so there is nothing to wind down.
        let _ = ctrlc::set_handler(|| {
            diagnostic::error("interrupted");
            std::process::exit(Status::Interrupted as i32);
        });
        let start = Instant::now();
        let mode = if self.update {
            Mode::Update
        } else {
            Mode::Compare
        };
        let found = files::find(&self.paths);
        let outcomes = in_parallel(&found, |file| run::file(file, mode, &self.options));
        let paint = Paint::for_stream(&io::stdout());
        let text = report::render(&outcomes, mode, paint, start.elapsed());
        let mut status = Status::after_writing(io::stdout().write_all(text.as_bytes()));
        for Outcome { path, trouble, .. } in &outcomes {
            if let Some(trouble) = trouble {
                diagnostic::error(trouble.located(path));
                status = Status::BadInput;
            }
        }
        if let Some(path) = &self.junit
            && let Err(error) =
                crate::replace::replace(path, junit::render(&outcomes, mode).as_bytes())
        {
            diagnostic::error(format_args!("cannot write {}: {error}", path.display()));
            status = Status::BadInput;
        }
        let mut checks = outcomes
            .iter()
            .flat_map(|outcome| &outcome.checks)
            .peekable();
        if checks.peek().is_none() && status == Status::Answered {
            diagnostic::error(
                "found no test: that is a line that starts with `> `, in a *.argand file or in a \
                 `repl` block of a Markdown file",
            );
            return Status::Failed;
        }
        match mode == Mode::Compare && checks.any(|check| !check.passed()) {
            true => status.or(Status::Failed),
            false => status,
        }
    }
}

/// The results in the order of the items. The jobs get threads of their own, because a thread of
/// the library's pool that waited inside one statement could take up another file there.
fn in_parallel<T: Sync, R: Send>(items: &[T], job: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let work = || {
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|it| *it < items.len());
        Vec::from_iter(std::iter::from_fn(take).map(|place| (place, job(&items[place]))))
    };
    let threads = thread::available_parallelism().map_or(1, usize::from);
    let mut results = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let others = Vec::from_iter((1..threads.min(items.len())).filter_map(spawn));
        let mut results = work();
        for other in others {
            results.extend(
                other
                    .join()
                    .unwrap_or_else(|it| std::panic::resume_unwind(it)),
            );
        }
        results
    });
    results.sort_by_key(|(place, _)| *place);
    results.into_iter().map(|(_, result)| result).collect()
}
