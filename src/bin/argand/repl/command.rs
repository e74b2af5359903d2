//! The words that the REPL takes besides statements.

use std::io;
use std::path::PathBuf;

use argand::{Notation, Session};

pub const WORDS: [&str; 7] = ["help", "list", "set", "save", "load", "quit", "exit"];
pub const SETTINGS: [&str; 4] = ["digits ", "from ", "angles degrees", "angles radians"];

const HELP: &str = "\
In the REPL:
  set digits N          how many digits constants and N(expr) show
  set angles degrees    also show angles in degrees; `radians` turns that off
  set from NOTATION     read formulas as python, excel, ...; `argand` goes back
  list                  the definitions, rules and assumptions
  save FILE, load FILE  the session as a plain script
  Tab completes, Up recalls, Ctrl-C cancels, and Ctrl-D or quit leaves.
  A line that ends inside parentheses or after an operator continues.";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Angles {
    Radians,
    Degrees,
}

impl Angles {
    pub fn name(self) -> &'static str {
        match self {
            Self::Radians => "radians",
            Self::Degrees => "degrees",
        }
    }
}

/// Which existing files `save` may replace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clobber {
    /// Only one that holds an earlier stage of this session.
    Earlier,
    Any,
}

pub enum Command<'a> {
    Help(&'a str),
    List,
    Settings,
    Digits(u32),
    Angles(Angles),
    From(Option<Notation>),
    Save(PathBuf, Clobber),
    Load(PathBuf),
    Quit,
}

#[derive(Debug, thiserror::Error)]
pub enum Mistake {
    #[error("there is no help on `{0}`; `help` lists the topics")]
    Topic(String),
    #[error("there is no help on `{0}`; did you mean `{1}`?")]
    MistypedTopic(String, String),
    #[error(
        "expected `set digits N` with N at least 1, `set angles degrees`, `set angles radians`, or `set from` and `argand` or one in `help notations`"
    )]
    Setting,
    #[error("past the limit on digits; {0}")]
    TooManyDigits(String),
    #[error("name a file, as in `{0} angles.txt`")]
    NoFile(String),
    #[error("cannot read {}: {}", .0.display(), .1)]
    Read(PathBuf, io::Error),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, io::Error),
    #[error("{0} holds something else; `save! {0}` replaces it")]
    Occupied(String),
}

impl<'a> Command<'a> {
    /// `None` for input that is a statement, as `list := 2` and `load + 1` are.
    pub fn parse(input: &'a str) -> Option<Result<Self, Mistake>> {
        let input = input.trim();
        if let Some(topic) = input.strip_prefix('?') {
            return Some(Ok(Self::Help(topic.trim())));
        }
        let ends_word = |c: char| c.is_whitespace() || c == '(';
        let (word, rest) = input.split_at(input.find(ends_word).unwrap_or(input.len()));
        let rest = rest.trim_start();
        let operand =
            rest.starts_with(['+', '-', '*', '^', '<', '>', '=', '!']) || rest.starts_with("/ ");
        if operand || (rest.contains(":=") && rest != ":=") || rest.contains('\n') {
            return None;
        }
        let rest = rest
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .unwrap_or(rest);
        let file = || path(rest).ok_or_else(|| Mistake::NoFile(word.to_owned()));
        Some(match word {
            "help" => Ok(Self::Help(rest.trim_end_matches(['(', ')']))),
            "list" if rest.is_empty() => Ok(Self::List),
            "quit" | "exit" if rest.is_empty() => Ok(Self::Quit),
            "set" => Self::setting(rest).ok_or(Mistake::Setting),
            "digits" | "angles" if !rest.is_empty() => Self::setting(input).ok_or(Mistake::Setting),
            "save" => file().map(|path| Self::Save(path, Clobber::Earlier)),
            "save!" => file().map(|path| Self::Save(path, Clobber::Any)),
            "load" => file().map(Self::Load),
            _ => return None,
        })
    }

    fn setting(text: &str) -> Option<Self> {
        let words: Vec<_> = text
            .split([' ', '='])
            .filter(|word| !word.is_empty())
            .collect();
        match words[..] {
            [] => Some(Self::Settings),
            ["digits", count] => count
                .parse()
                .ok()
                .filter(|&count| count > 0)
                .map(Self::Digits),
            ["from", "argand"] => Some(Self::From(None)),
            ["from", name] => name.parse().ok().map(|it| Self::From(Some(it))),
            ["angles", "degrees"] | ["degrees"] => Some(Self::Angles(Angles::Degrees)),
            ["angles", "radians"] | ["radians"] => Some(Self::Angles(Angles::Radians)),
            _ => None,
        }
    }
}

/// A file name as one would type it in a shell: perhaps quoted, escaped, or starting with `~/`.
fn path(typed: &str) -> Option<PathBuf> {
    let typed = typed.trim_matches(['"', '\'']).replace("\\ ", " ");
    match typed.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => Some(home.join(rest)),
        None => (!typed.is_empty()).then(|| typed.into()),
    }
}

/// The text for `help TOPIC`, or for `help` if the topic is empty.
pub fn help(session: &Session, topic: &str) -> Result<String, Mistake> {
    let found = match topic {
        "" => session
            .help("overview")
            .map(|overview| format!("{overview}\n\n{HELP}")),
        _ if WORDS.contains(&topic) || ["digits", "angles"].contains(&topic) => Some(HELP.into()),
        _ => session.help(topic).map(|help| help.to_string()),
    };
    found.ok_or_else(|| {
        let typed = topic.to_lowercase();
        let is_near = |known: &&str| {
            strsim::damerau_levenshtein(&typed, &known.to_lowercase()) <= typed.len() / 4
        };
        match session.help_topics().find(is_near) {
            Some(known) => Mistake::MistypedTopic(topic.to_owned(), known.to_owned()),
            None => Mistake::Topic(topic.to_owned()),
        }
    })
}
