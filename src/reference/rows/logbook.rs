//! What a table comes upon while its rows are read, and the user should hear of.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::notice::{Notice, Topic};
use crate::number::{Excerpt, Format, Rounding};

/// Further reasons are counted together, so that memory stays constant.
const MOST_REASONS: usize = 24;

/// What a [`Table`](super::Table) finds after it has been handed to a job: rows that are left out or
/// have their own settings, and numbers that may be bit patterns. All clones show the same entries.
#[derive(Clone, Debug, Default)]
pub struct Logbook(Arc<Mutex<Entries>>);

#[derive(Debug, Default)]
struct Entries {
    left_out: BTreeMap<Omission, u64>,
    /// The rows that keep settings of their own, and those that supply only their inputs.
    own: u64,
    overruled: u64,
    /// The first hex integer that looks like a stored word, with its line.
    word: Option<(u64, Excerpt)>,
}

/// Why a row is left out. Text from the file is quoted already.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Omission {
    LackingFormat(String),
    OtherFormat(&'static str),
    OtherRounding(&'static str),
    OtherFunction(String),
    Excluded,
    Undecided(String),
    Inclusion,
    Complex,
    NoResult,
    EitherSign,
    Null,
    Various,
}

impl Omission {
    pub(super) fn lacking_format(name: &str) -> Self {
        Self::LackingFormat(Excerpt::of(name).to_string())
    }

    pub(super) fn other_function(name: &str) -> Self {
        Self::OtherFunction(Excerpt::of(name).to_string())
    }

    pub(super) fn other_format(format: Format) -> Self {
        Self::OtherFormat(format.name())
    }

    pub(super) fn other_rounding(rounding: Rounding) -> Self {
        Self::OtherRounding(rounding.name())
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LackingFormat(name) => write!(f, "in {name}, a format that argand lacks"),
            Self::OtherFormat(name) => write!(f, "in {name}, which is not this job's format"),
            Self::OtherRounding(name) => write!(f, "rounded {name}, which is not this job's mode"),
            Self::OtherFunction(name) => write!(f, "of {name}, which is not this job's function"),
            Self::Excluded => f.write_str("under an #if that fails for this format"),
            Self::Undecided(line) => write!(f, "under {line}, which the format does not decide"),
            Self::Inclusion => f.write_str("for tests that are in another file"),
            Self::Complex => f.write_str("of complex numbers"),
            Self::NoResult => f.write_str("without a result"),
            Self::EitherSign => f.write_str("where the result may have either sign"),
            Self::Null => f.write_str("with `null`, which may be NaN or an infinity"),
            Self::Various => f.write_str("for other reasons"),
        }
    }
}

impl Logbook {
    /// How many rows have been left out so far.
    pub fn left_out(&self) -> u64 {
        self.entries().left_out.values().sum()
    }

    /// The entries so far. Show these to the user when the job ends, even if it has failed.
    pub fn notices(&self) -> Vec<Notice> {
        let entries = self.entries();
        let word = (entries.word.clone()).map(|(line, text)| Topic::Word(line, text));
        let counts = entries.left_out.iter();
        let left_out = counts.map(|(omission, &count)| Topic::LeftOut(count, omission.clone()));
        let own = (entries.own > 0).then_some(Topic::Own(entries.own));
        let overruled = (entries.overruled > 0).then_some(Topic::Overruled(entries.overruled));
        let topics = [word, own, overruled].into_iter().flatten();
        topics.chain(left_out).map(Notice).collect()
    }

    /// How many rows so far have kept a rounding mode or a format that is not the job's.
    pub fn own_rows(&self) -> u64 {
        self.entries().own
    }

    pub(super) fn count_own(&self) {
        self.entries().own += 1;
    }

    pub(super) fn count_overruled(&self) {
        self.entries().overruled += 1;
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn leave_out(&self, omission: Omission) {
        let left_out = &mut self.entries().left_out;
        let has_room = left_out.len() < MOST_REASONS || left_out.contains_key(&omission);
        *left_out
            .entry(if has_room {
                omission
            } else {
                Omission::Various
            })
            .or_default() += 1;
    }

    /// Notes a field that has been read as a value, if it looks like a stored word.
    pub(super) fn check_for_word(&self, field: &str, line: u64) {
        let Some(digits) = field.strip_prefix("0x").or(field.strip_prefix("0X")) else {
            return;
        };
        // A short one is more likely a plain integer, unless it is a byte with the sign bit set.
        let is_wide = digits.len() > 2 || (digits.len() == 2 && digits >= "8");
        if is_wide && digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            let word = &mut self.entries().word;
            if word.as_ref().is_none_or(|(first, _)| line < *first) {
                *word = Some((line, Excerpt::of(field)));
            }
        }
    }
}
