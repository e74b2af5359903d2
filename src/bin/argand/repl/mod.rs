//! The interactive session.

mod command;
mod editor;
mod transcript;
mod worker;

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::Path;

use argand::{Answer, Fault, Limit, Reply, Session, reference};
pub use command::help;
use command::{Angles, Command, Mistake};
use editor::{Editor, Paint};
use transcript::Transcript;
use worker::{Preview, Worker};

use crate::diagnostic::{self, Place};
use crate::options::{self, Options};
use crate::status::Status;
use crate::{progress, script};

struct Repl {
    session: Session,
    angles: Angles,
    transcript: Transcript,
    worker: Worker,
}

pub fn run(options: &Options) -> Status {
    let mut repl = Repl {
        session: Session::new(),
        angles: Angles::Radians,
        transcript: Transcript::default(),
        worker: Worker::new(),
    };
    options.configure(&mut repl.session);
    if io::stdout().is_terminal() {
        let version = env!("CARGO_PKG_VERSION");
        say(format_args!(
            "argand {version}. Try atan2(1, -1), or type help. Ctrl-D leaves."
        ));
    }
    match Editor::new().and_then(|editor| repl.converse(editor)) {
        Ok(()) => Status::Answered,
        Err(error) => {
            diagnostic::error(format_args!("cannot read the terminal: {error}"));
            Status::BadInput
        }
    }
}

/// The session outlives a closed standard output, since it can still be saved.
fn say(line: impl std::fmt::Display) {
    Status::after_writing(writeln!(io::stdout(), "{line}"));
}

impl Repl {
    fn converse(&mut self, mut editor: Editor) -> rustyline::Result<()> {
        while let Some(input) = editor.read(&self.session)? {
            match Command::parse(&input) {
                None => self.run_text("<input>", &input),
                Some(Ok(Command::Quit)) => break,
                Some(command) => {
                    command
                        .and_then(|command| self.obey(command))
                        .unwrap_or_else(diagnostic::error);
                }
            }
        }
        Ok(())
    }

    fn obey(&mut self, command: Command) -> Result<(), Mistake> {
        match command {
            Command::Help(topic) => say(help(&self.session, topic)?),
            Command::List => self.list(),
            Command::Settings => self.show_settings(),
            Command::Digits(digits) if digits > self.session.limits().digits => {
                let advice = options::advice(Limit::Digits, &self.session);
                return Err(Mistake::TooManyDigits(advice.unwrap_or_default()));
            }
            Command::Digits(digits) => {
                self.session.set_digits(digits);
                self.show_settings();
            }
            Command::Angles(angles) => {
                self.angles = angles;
                self.show_settings();
            }
            Command::From(notation) => {
                self.session.set_notation(notation);
                self.show_settings();
            }
            Command::Save(path, clobber) => {
                self.transcript.save(&path, clobber)?;
                say(format_args!("saved to {}", path.display()));
            }
            Command::Load(path) => self
                .load(&path)
                .map_err(|error| Mistake::Read(path, error))?,
            Command::Quit => {}
        }
        Ok(())
    }

    fn show_settings(&self) {
        let from = self
            .session
            .notation()
            .map(|it| format!(", from {}", it.name()))
            .unwrap_or_default();
        say(format_args!(
            "digits {}, angles {}{from}",
            self.session.digits(),
            self.angles.name()
        ));
    }

    fn list(&self) {
        let assumed = self
            .session
            .assumptions()
            .iter()
            .map(|it| format!("assume({it})"));
        let lines: Vec<_> = self.session.definitions().chain(assumed).collect();
        if lines.is_empty() {
            say("nothing is defined or assumed");
        }
        lines.iter().for_each(say);
    }

    fn load(&mut self, path: &Path) -> io::Result<()> {
        let bytes = transcript::read(path, self.session.limits().input_bytes)?;
        let text = reference::decode_text(&bytes);
        script::check_version(&text)?;
        // A saved session is in argand's notation, whatever was typed.
        let notation = self.session.notation();
        self.session
            .set_notation(notation.filter(|_| !text.starts_with(script::HEADER)));
        self.run_text(&path.to_string_lossy(), &text);
        self.session.set_notation(notation);
        Ok(())
    }

    fn run_text(&mut self, name: &str, text: &str) {
        self.worker.forget_interrupt();
        let _ = Place::all(&self.session, name, text, 1)
            .try_for_each(|place| self.run_statement(&place));
    }

    fn run_statement(&mut self, place: &Place) -> ControlFlow<()> {
        let work = || {
            self.worker
                .run(&self.session, place.statement(), self.angles)
        };
        match progress::showing(work) {
            Ok(Ok(done)) => {
                self.session = done.session;
                let statement = done
                    .reply
                    .translation
                    .as_deref()
                    .unwrap_or(place.statement());
                self.transcript.record(statement, done.reply.number);
                show(&done.reply, done.preview);
                diagnostic::remark(&done.reply, &self.session);
                return ControlFlow::Continue(());
            }
            Ok(Err(error)) => diagnostic::report(&error, place, &self.session),
            Err(abandoned) => diagnostic::error(abandoned),
        }
        ControlFlow::Break(())
    }
}

fn show(reply: &Reply, preview: Option<Preview>) {
    let paint = Paint::for_stream(&io::stdout());
    let value = match &reply.answer {
        Answer::Nothing => return,
        Answer::Steps(steps, result) => {
            steps.iter().for_each(say);
            result.to_string()
        }
        answer => answer.to_string(),
    };
    let aside = match (&reply.answer, preview) {
        (Answer::Undefined(cause), _) if cause.fault == Fault::Literal => String::new(),
        (Answer::Undefined(cause), _) => format!(" ({}: {})", cause.fault, cause.subexpression),
        (_, Some(preview)) => format!(" {preview}"),
        (_, None) => String::new(),
    };
    let sign = if matches!(reply.answer, Answer::Digits(_)) {
        '≈'
    } else {
        '='
    };
    let label = reply
        .number
        .map(|n| format!("ans({n}) {sign} "))
        .unwrap_or_default();
    say(format_args!(
        "{}{value}{}",
        paint.faint(&label),
        paint.faint(&aside)
    ));
}
