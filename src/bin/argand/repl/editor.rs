//! Line editing: history, completion, hints, colour and continuation.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

use argand::Session;
use argand::source::{self, Highlight};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, CompletionType, Config, Context, Helper};

use super::command::{Command, SETTINGS, WORDS};
use crate::diagnostic;

const HISTORY_LINES: usize = 10_000;

pub struct Editor {
    lines: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new() -> rustyline::Result<Self> {
        // With the output in a pipe, the prompt goes to the terminal all the same.
        let behavior = if io::stdout().is_terminal() {
            Behavior::Stdio
        } else {
            Behavior::PreferTerm
        };
        let config = Config::builder()
            .behavior(behavior)
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .max_history_size(HISTORY_LINES)?;
        let mut lines = rustyline::Editor::with_config(config.build())?;
        let history = history_file();
        if let Some(path) = &history {
            // There is none on the first run.
            let _ = lines.load_history(path);
        }
        Ok(Self { lines, history })
    }

    /// The next input, or `None` at Ctrl-D. Ctrl-C drops what has been typed.
    pub fn read(&mut self, session: &Session) -> rustyline::Result<Option<String>> {
        self.lines.set_helper(Some(Assistant {
            session: session.clone(),
            paint: Paint::for_stream(&io::stdout()),
        }));
        match self.lines.readline("> ") {
            Ok(input) => {
                self.remember(input.trim_end());
                Ok(Some(input))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                diagnostic::error("the terminal sent text that is not UTF-8");
                Ok(Some(String::new()))
            }
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Writes each entry at once, so that neither a crash nor a second REPL loses any.
    fn remember(&mut self, input: &str) {
        let (Ok(true), Some(path)) = (self.lines.add_history_entry(input), &self.history) else {
            return;
        };
        let folder = path
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .map_err(ReadlineError::Io);
        if let Err(error) = folder.and_then(|()| self.lines.append_history(path)) {
            diagnostic::note(format_args!(
                "history is not kept: {}: {error}",
                path.display()
            ));
            self.history = None;
        }
    }
}

/// History is state, in the terms of the XDG base directory specification.
fn history_file() -> Option<PathBuf> {
    let stated = env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    let folder = stated.or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(folder.join("argand/history"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paint {
    Plain,
    Colour,
}

impl Paint {
    pub fn for_stream(stream: &impl IsTerminal) -> Self {
        if diagnostic::wants_colour(stream) {
            Self::Colour
        } else {
            Self::Plain
        }
    }

    pub fn faint(self, text: &str) -> String {
        self.styled("2", text)
    }

    pub fn styled(self, style: &str, text: &str) -> String {
        match self {
            Self::Colour if !text.is_empty() => format!("\x1b[{style}m{text}\x1b[0m"),
            _ => text.to_owned(),
        }
    }
}

struct Assistant {
    session: Session,
    paint: Paint,
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let text = &line[..cursor];
        let among = |words: &mut dyn Iterator<Item = &str>, typed: &str| {
            let matching = words
                .filter(|word| word.starts_with(typed))
                .map(str::to_owned);
            (cursor - typed.len(), matching.collect::<Vec<_>>())
        };
        Ok(match text.split_once(' ') {
            Some(("help", typed)) => among(&mut self.session.help_topics().chain(WORDS), typed),
            Some(("set", typed)) => among(&mut SETTINGS.into_iter(), typed),
            Some(("save" | "save!" | "load", _)) => {
                let (start, files) = FilenameCompleter::new().complete_path(line, cursor)?;
                (
                    start,
                    files.into_iter().map(|file| file.replacement).collect(),
                )
            }
            _ => {
                let (start, mut candidates) = self.session.complete(text);
                candidates.extend(among(&mut WORDS.into_iter(), text).1);
                (start, candidates)
            }
        })
    }
}

/// A hint to read, which the right-arrow key does not insert.
struct Aside(String);

impl Hint for Aside {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Aside;

    /// The parameters of a function just opened, or why Enter did not run the input.
    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Aside> {
        if cursor < line.len() {
            return None;
        } else if line.ends_with('\n') && !self.session.is_complete(line) {
            return Some(Aside(
                "  unfinished: type the rest, or Ctrl-C to drop it".into(),
            ));
        }
        let (name, _) = source::highlight(line.strip_suffix('(')?).last()?;
        let usage = self.session.help(&line[name.clone()])?.usage;
        Some(Aside(
            usage
                .strip_prefix(&line[name.start..])?
                .lines()
                .next()?
                .to_owned(),
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if self.paint == Paint::Plain
            || self.session.notation().is_some()
            || Command::parse(line).is_some()
        {
            return line.into();
        }
        let (mut painted, mut copied) = (String::new(), 0);
        for (range, role) in source::highlight(line) {
            let style = match role {
                Highlight::Number | Highlight::Constant => "36",
                Highlight::Function => "32",
                Highlight::Keyword => "35",
                Highlight::Comment => "2",
                Highlight::Invalid => "31",
                _ => continue,
            };
            painted += &line[copied..range.start];
            copied = range.end;
            painted += &self.paint.styled(style, &line[range]);
        }
        (painted + &line[copied..]).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.paint.faint(hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.paint == Paint::Colour && kind != CmdKind::MoveCursor
    }
}

impl Validator for Assistant {
    /// A second Enter runs unfinished input anyway, to show what is missing.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let input = context.input();
        let ready = input.ends_with('\n')
            || self.session.is_complete(input)
            || Command::parse(input).is_some();
        Ok(if ready {
            ValidationResult::Valid(None)
        } else {
            ValidationResult::Incomplete
        })
    }
}
