//! Running a program from an argument, a file or a pipe.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::ops::ControlFlow;
use std::path::Path;

use argand::source::{SCRIPT_HEADER, check_version};
use argand::{Answer, Error, Notation, Reply, Rounding, Session};

use crate::diagnostic::{self, Place};
use crate::input::{Input, Progress};
use crate::options::Options;
use crate::progress;
use crate::status::Status;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Text,
    Json,
}

/// Whether an unfinished statement waits for the next line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lines {
    Continued,
    /// A program that drives us waits for a reply to each line, even to `atan2(1,`.
    Separate,
}

pub struct Script {
    session: Session,
    style: Style,
    digits: Option<u32>,
    status: Status,
}

impl Script {
    /// Later options override earlier ones.
    pub fn new(options: &[&Options]) -> Self {
        // Nothing is kept, so there is no need to wait for the calculation to notice. Without the
        // handler the signal ends the process all the same.
        let _ = ctrlc::set_handler(|| {
            diagnostic::error("interrupted");
            std::process::exit(Status::Interrupted as i32);
        });
        let mut session = Session::new();
        options
            .iter()
            .for_each(|given| given.configure(&mut session));
        let json = options.iter().any(|given| given.json);
        Self {
            session,
            style: if json { Style::Json } else { Style::Text },
            digits: options.iter().rev().find_map(|given| given.digits),
            status: Status::Answered,
        }
    }

    pub fn run_argument(mut self, program: &str) -> Status {
        let _ = self.run_text("<argument>", program, 1);
        if self.status == Status::BadInput && Path::new(program).is_file() {
            diagnostic::note(format_args!("to run the file, use `argand run {program}`"));
        }
        self.status
    }

    pub fn run_stdin(self) -> Status {
        let lines = match self.style {
            Style::Text => Lines::Continued,
            Style::Json => Lines::Separate,
        };
        self.run_source("<stdin>", Ok(io::stdin()), lines)
    }

    pub fn run_file(self, path: &Path) -> Status {
        match path.to_str() {
            Some("-") => self.run_source("<stdin>", Ok(io::stdin()), Lines::Continued),
            _ => self.run_source(&path.to_string_lossy(), File::open(path), Lines::Continued),
        }
    }

    fn run_source(
        mut self,
        name: &str,
        reader: io::Result<impl Read + Send + 'static>,
        lines: Lines,
    ) -> Status {
        match reader
            .and_then(Input::new)
            .and_then(|input| self.stream(name, input, lines))
        {
            Ok(()) => self.status,
            Err(error) => {
                diagnostic::error(format_args!("cannot read {name}: {error}"));
                Status::BadInput
            }
        }
    }

    /// Runs each statement as soon as all of it has arrived.
    fn stream(&mut self, name: &str, mut input: Input, lines: Lines) -> io::Result<()> {
        let (mut pending, mut line) = (String::new(), 1);
        loop {
            let progress = input.read(&mut pending)?;
            // A saved session is in argand's notation, whatever was typed.
            if line == 1 && pending.starts_with(SCRIPT_HEADER) {
                self.session.set_notation(None);
            }
            let ready = match progress {
                Progress::Ended => pending.len(),
                Progress::More => finished_length(&self.session, &pending, lines),
            };
            // Text past the limit is run as it stands, for its refusal, and nothing after it is.
            let overlong = pending.len() - ready > self.session.limits().input_bytes;
            let overlong = overlong.then(|| pending.split_off(ready));
            if line == 1 {
                check_version(&pending[..ready])?;
            }
            let ends_piece = |c| c == '\n' && lines == Lines::Separate;
            for piece in pending[..ready].split_inclusive(ends_piece) {
                if self.run_text(name, piece, line).is_break() {
                    return Ok(());
                }
                line += piece.matches('\n').count();
            }
            if let Some(text) = &overlong {
                let statement = 0..text.len();
                let _ = self.run_statement(&Place {
                    name,
                    text,
                    statement,
                    line,
                });
            }
            if overlong.is_some() || progress == Progress::Ended {
                return Ok(());
            }
            pending.drain(..ready);
        }
    }

    fn run_text(&mut self, name: &str, text: &str, line: usize) -> ControlFlow<()> {
        Place::all(&self.session, name, text, line).try_for_each(|place| self.run_statement(&place))
    }

    fn run_statement(&mut self, place: &Place) -> ControlFlow<()> {
        let outcome =
            progress::showing(|| answer(&mut self.session, place.statement(), self.digits));
        self.status = self.status.or(Status::of(&outcome));
        let mut out = BufWriter::new(io::stdout().lock());
        let written = match (&outcome, self.style) {
            (_, Style::Json) => {
                let object = self.session.json(place.statement(), place.line, &outcome);
                writeln!(out, "{object}")
            }
            (Ok(reply), _) if reply.answer == Answer::Nothing => Ok(()),
            (Ok(reply), _) => writeln!(out, "{reply}"),
            (Err(error), _) => {
                diagnostic::report(error, place, &self.session);
                return ControlFlow::Break(());
            }
        };
        if let failed @ Err(_) = written.and_then(|()| out.flush()) {
            self.status = self.status.or(Status::after_writing(failed));
            return ControlFlow::Break(());
        }
        if let (Ok(reply), Style::Text) = (&outcome, self.style) {
            diagnostic::remark(reply, &self.session);
        }
        ControlFlow::Continue(())
    }
}

/// Runs a statement, and gives a constant result as `digits` digits if they are wanted.
pub fn answer(session: &mut Session, statement: &str, digits: Option<u32>) -> Result<Reply, Error> {
    let mut reply = session.run(statement)?;
    if let (Some(digits), Answer::Exact(exact)) = (digits, &reply.answer)
        && exact.is_constant()
    {
        if reply.trusted.is_empty() {
            reply.answer = session.approximate(exact, digits, Rounding::default())?;
        } else if let Ok(proved) = session.clone().run(&format!("N(ans, {digits})")) {
            // `N` works the value out again without the trusted rules.
            (reply.answer, reply.trusted) = (proved.answer, proved.trusted);
        }
    }
    if let (Some(digits), Answer::Solutions(exact)) = (digits, &reply.answer)
        && (exact.as_slice().iter().flat_map(|it| &it.values)).all(|it| it.digits.is_none())
    {
        match session.approximate_solutions(exact, digits, Rounding::default()) {
            // Like an expression, solutions that have a parameter stay exact.
            Err(error) if error.kind() == argand::ErrorKind::Invalid => {}
            rounded => reply.answer = Answer::Solutions(rounded?),
        }
    }
    Ok(reply)
}

/// How much of the text is statements that nothing still to come can extend.
fn finished_length(session: &Session, text: &str, lines: Lines) -> usize {
    let whole_lines = &text[..text.rfind('\n').map_or(0, |end| end + 1)];
    // In these the next line may go on with an operator, until a `;` or a blank line.
    let runs_on = matches!(
        session.notation(),
        Some(Notation::C | Notation::Rust | Notation::JavaScript)
    ) && !whole_lines.trim_end().ends_with(';')
        && !whole_lines.ends_with("\n\n");
    if lines == Lines::Separate || (!runs_on && session.is_complete(whole_lines)) {
        return whole_lines.len();
    }
    session
        .statements(whole_lines)
        .last()
        .map_or(0, |last| last.start)
}
