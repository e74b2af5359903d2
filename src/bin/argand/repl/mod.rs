//! The interactive session.

mod command;
mod editor;
mod front;
mod transcript;
mod worker;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::Path;

use argand::{Limit, Session, reference};
pub use command::{Angles, help};
use command::{Command, Mistake};
use editor::Editor;
pub use editor::Paint;
use front::Terminal;
pub use front::{Front, labelled};
use transcript::Transcript;
pub use worker::Preview;
use worker::Worker;

use crate::diagnostic::{self, Place};
use crate::options::Options;
use crate::status::Status;

/// What errors call the text that is typed at the prompt.
pub const TYPED: &str = "<input>";

pub struct Repl<F> {
    session: Session,
    angles: Angles,
    transcript: Transcript,
    pub front: F,
}

pub fn run(options: &Options) -> Status {
    let mut repl = Repl::new(Terminal(Worker::new()), options);
    if io::stdout().is_terminal() {
        let version = env!("CARGO_PKG_VERSION");
        repl.front.say(format_args!(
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

impl Repl<Terminal> {
    fn converse(&mut self, mut editor: Editor) -> rustyline::Result<()> {
        while let Some(input) = editor.read(&self.session)? {
            self.front.0.forget_interrupt();
            if self.take(&input).is_break() {
                break;
            }
        }
        Ok(())
    }
}

impl<F: Front> Repl<F> {
    pub fn new(front: F, options: &Options) -> Self {
        let mut session = Session::new();
        options.configure(&mut session);
        Self {
            session,
            angles: Angles::Radians,
            transcript: Transcript::default(),
            front,
        }
    }

    /// Carries out one input, unless it asks to leave.
    pub fn take(&mut self, input: &str) -> ControlFlow<()> {
        match Command::parse(input) {
            None => self.run_text(TYPED, input),
            Some(Ok(Command::Quit)) => return ControlFlow::Break(()),
            Some(command) => {
                if let Err(mistake) = command.and_then(|command| self.obey(command)) {
                    self.front.complain(mistake);
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn obey(&mut self, command: Command) -> Result<(), Mistake> {
        match command {
            Command::Help(topic) => self.front.say(help(&self.session, topic)?),
            Command::List => self.list(),
            Command::Settings => self.show_settings(),
            Command::Digits(digits) if digits > self.session.limits().digits => {
                return Err(Mistake::TooManyDigits(self.session.advice(Limit::Digits)));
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
                let file = self.front.destination(&path);
                let file = file.map_err(|error| Mistake::Write(path.clone(), error))?;
                self.transcript.save(&file, clobber)?;
                self.front.say(format_args!("saved to {}", path.display()));
            }
            Command::Load(path) => self
                .load(&path)
                .map_err(|error| Mistake::Read(path, error))?,
            Command::Quit => {}
        }
        Ok(())
    }

    fn show_settings(&mut self) {
        let from = self
            .session
            .notation()
            .map(|it| format!(", from {}", it.name()))
            .unwrap_or_default();
        self.front.say(format_args!(
            "digits {}, angles {}{from}",
            self.session.digits(),
            self.angles.name()
        ));
    }

    fn list(&mut self) {
        let assumed = self
            .session
            .assumptions()
            .iter()
            .map(|it| format!("assume({it})"));
        let rules = self.session.rules().iter().map(ToString::to_string);
        let lines: Vec<_> = self
            .session
            .definitions()
            .chain(rules)
            .chain(assumed)
            .collect();
        if lines.is_empty() {
            self.front.say("nothing is defined or assumed");
        }
        lines.iter().for_each(|line| self.front.say(line));
    }

    fn load(&mut self, path: &Path) -> io::Result<()> {
        let bytes = transcript::read(&self.front.source(path), self.session.limits().input_bytes)?;
        let text = reference::decode_text(&bytes);
        argand::source::check_version(&text)?;
        // A saved session is in argand's notation, whatever was typed.
        let notation = self.session.notation();
        self.session
            .set_notation(notation.filter(|_| !text.starts_with(argand::source::SCRIPT_HEADER)));
        self.run_text(&path.to_string_lossy(), &text);
        self.session.set_notation(notation);
        Ok(())
    }

    fn run_text(&mut self, name: &str, text: &str) {
        let _ = Place::all(&self.session, name, text, 1)
            .try_for_each(|place| self.run_statement(&place));
    }

    fn run_statement(&mut self, place: &Place) -> ControlFlow<()> {
        let Some(reply) = self.front.perform(&mut self.session, place, self.angles) else {
            return ControlFlow::Break(());
        };
        let statement = reply.translation.as_deref().unwrap_or(place.statement());
        self.transcript.record(statement, reply.number);
        ControlFlow::Continue(())
    }
}
