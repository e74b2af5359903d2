//! Where a conversation takes place: on a terminal, or in a transcript under test.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use argand::{Answer, Error, Fault, Reply, Session};

use super::Angles;
use super::editor::Paint;
use super::worker::{Abandoned, Preview, Worker};
use crate::diagnostic::{self, Place};
use crate::progress;
use crate::status::Status;

pub trait Front {
    /// A line that a command prints.
    fn say(&mut self, line: impl Display);

    /// Why a command failed.
    fn complain(&mut self, mistake: impl Display);

    /// Runs a statement and shows its reply or its error. `None` if it failed.
    fn perform(&mut self, session: &mut Session, place: &Place, angles: Angles) -> Option<Reply>;

    /// The file that `save` writes for this name.
    fn destination(&mut self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }

    /// The file that `load` reads for this name.
    fn source(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

pub struct Terminal(pub Worker);

impl Front for Terminal {
    /// The session outlives a closed standard output, since it can still be saved.
    fn say(&mut self, line: impl Display) {
        Status::after_writing(writeln!(io::stdout(), "{line}"));
    }

    fn complain(&mut self, mistake: impl Display) {
        diagnostic::error(mistake);
    }

    fn perform(&mut self, session: &mut Session, place: &Place, angles: Angles) -> Option<Reply> {
        let outcome: Result<Result<_, Error>, Abandoned> =
            progress::showing(|| self.0.run(session, place.statement(), angles));
        match outcome {
            Ok(Ok(done)) => {
                *session = done.session;
                let paint = Paint::for_stream(&io::stdout());
                if let Some(text) = labelled(&done.reply, done.preview, paint) {
                    self.say(text);
                }
                diagnostic::remark(&done.reply, session);
                return Some(done.reply);
            }
            Ok(Err(error)) => diagnostic::report(&error, place, session),
            Err(abandoned) => diagnostic::error(abandoned),
        }
        None
    }
}

/// A reply as the REPL shows it, with its number and an aside.
pub fn labelled(reply: &Reply, preview: Option<Preview>, paint: Paint) -> Option<String> {
    let (steps, value) = match &reply.answer {
        Answer::Nothing => return None,
        Answer::Steps(steps, result) => (&steps[..], result.to_string()),
        answer => (&[][..], answer.to_string()),
    };
    let steps: String = steps.iter().map(|step| format!("{step}\n")).collect();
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
    Some(format!(
        "{steps}{}{value}{}",
        paint.faint(&label),
        paint.faint(&aside)
    ))
}
