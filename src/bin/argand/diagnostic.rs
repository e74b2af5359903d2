//! Errors and notes on standard error. If that is closed there is nobody to tell, so failures to
//! write are ignored.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use argand::{Answer, Doubt, Error, ErrorKind, Reply, Session, Verdict};
use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::Ansi;
use codespan_reporting::term::{self, Config};

/// Characters shown on each side of the place of an error.
const CONTEXT: usize = 60;

/// Where a statement stands.
#[derive(Clone)]
pub struct Place<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub statement: Range<usize>,
    /// The line on which the statement starts, counting from 1.
    pub line: usize,
}

impl<'a> Place<'a> {
    /// Every statement of `text`, whose first line has the number `line`.
    pub fn all(
        session: &Session,
        name: &'a str,
        text: &'a str,
        mut line: usize,
    ) -> impl Iterator<Item = Self> + use<'a> {
        let mut counted = 0;
        session.statements(text).map(move |statement| {
            line += text[counted..statement.start].matches('\n').count();
            counted = statement.start;
            Self {
                name,
                text,
                statement,
                line,
            }
        })
    }

    pub fn statement(&self) -> &'a str {
        &self.text[self.statement.clone()]
    }
}

/// Whether colour is wanted on a stream.
pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    stream.is_terminal() && !refused && !dumb
}

pub fn error(message: impl Display) {
    let _ = writeln!(io::stderr(), "error: {message}");
}

pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "note: {message}");
}

/// The trusted rules on which an answer rests, if any.
pub fn trust(reply: &Reply) -> Option<String> {
    let names = Vec::from_iter(reply.trusted.iter().map(|name| format!("`{name}`"))).join(", ");
    let noun = if reply.trusted.len() == 1 {
        "rule"
    } else {
        "rules"
    };
    (!names.is_empty()).then(|| format!("this rests on the trusted {noun} {names}"))
}

/// The cause of an error, on one line.
pub fn headline(error: &Error) -> String {
    match error.kind() {
        ErrorKind::Undecided(_) => format!("undecided: {error}"),
        _ => error.to_string(),
    }
}

/// Says what an answer leaves open.
pub fn remark(reply: &Reply, session: &Session) {
    let advice = |limit| session.advice(limit);
    reply.notes.iter().for_each(note);
    trust(reply).into_iter().for_each(note);
    if let Some(limit) = reply.cut_short {
        note(format_args!(
            "a simpler form may lie past the limit on {limit}; {}",
            advice(limit)
        ));
    }
    if let Answer::Undefined(cause) = &reply.answer
        && let Some((left, right)) = cause.sides.as_deref()
    {
        note(format_args!(
            "from the left it is {left}, and from the right {right}"
        ));
    }
    match reply.answer {
        Answer::Verdict(Verdict::Undecided(Doubt::Limit(limit)))
        | Answer::Extremum(argand::Extremum::Undecided {
            limit: Some(limit), ..
        }) => note(advice(limit)),
        Answer::Verdict(Verdict::Undecided(_)) => {
            note("try `assume` to narrow the variables, or `simplify` on the difference");
        }
        _ => {}
    }
}

/// Shows the line, a caret and the cause.
pub fn report(error: &Error, place: &Place, session: &Session) {
    let (excerpt, span) = Excerpt::new(place, error.span());
    let diagnostic = Diagnostic::error()
        .with_message(headline(error))
        .with_label(Label::primary((), span))
        .with_notes(session.hints(error));
    let (config, mut text) = (Config::default(), Vec::new());
    let _ = match wants_colour(&io::stderr()) {
        true => {
            term::emit_to_write_style(&mut Ansi::new(&mut text), &config, &excerpt, &diagnostic)
        }
        false => term::emit_to_io_write(&mut text, &config, &excerpt, &diagnostic),
    };
    let _ = writeln!(
        io::stderr(),
        "{}",
        String::from_utf8_lossy(&text).trim_end()
    );
}

/// The part of one line around an error, safe to send to a terminal.
struct Excerpt<'a> {
    name: &'a str,
    text: String,
    line: usize,
    column: usize,
}

impl<'a> Excerpt<'a> {
    /// Also returns where `span`, which is relative to the statement, lies in the excerpt.
    fn new(place: &Place<'a>, span: Range<usize>) -> (Self, Range<usize>) {
        let (start, end) = (
            place.statement.start + span.start,
            place.statement.start + span.end,
        );
        let before = place.text[..start].rsplit('\n').next().unwrap_or_default();
        let rest = place.text[start..].lines().next().unwrap_or_default();
        let (marked, after) = rest.split_at(rest.len().min(end - start));
        let column = before.chars().count() + 1;

        let visible = |c: char| {
            if c.is_control() && c != '\t' {
                '\u{fffd}'
            } else {
                c
            }
        };
        let skipped = (column - 1).saturating_sub(CONTEXT);
        let mut text = String::from(if skipped > 0 { "..." } else { "" });
        text.extend(before.chars().skip(skipped).map(visible));
        let mark = text.len();
        let mut shown = marked.chars().chain(after.chars()).map(visible);
        text.extend(shown.by_ref().take(marked.chars().count().min(CONTEXT)));
        let mark = mark..text.len();
        text.extend(shown.by_ref().take(CONTEXT));
        text.push_str(if shown.next().is_some() { "..." } else { "" });

        let line = place.line + place.statement()[..span.start].matches('\n').count();
        let name = place.name;
        (
            Self {
                name,
                text,
                line,
                column,
            },
            mark,
        )
    }
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _: usize) -> Result<usize, files::Error> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, files::Error> {
        match index {
            0 => Ok(0..self.text.len()),
            given => Err(files::Error::LineTooLarge { given, max: 0 }),
        }
    }
}
