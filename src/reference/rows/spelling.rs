//! Numbers as people and spreadsheets spell them.

use std::borrow::Cow;

use crate::number::Excerpt;
use crate::number::named_enum;
use crate::number::{Literal, Misread};
use crate::reference::error::{Cause, Error};
use crate::reference::{Notation, Number, Storage};

named_enum! {
    /// The sign between the whole part of a number and its decimals.
    DecimalMark {
        /// As in `1,234.5`.
        Point = "point",
        /// As in `1.234,5`.
        Comma = "comma",
    }
}

/// What is known of a file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Marks {
    /// The user said so. The other sign groups thousands.
    Given(DecimalMark),
    /// The first rows show it.
    Seen(DecimalMark),
    Unknown,
}

/// What a column is read into, and how it is spelled.
#[derive(Clone, Copy, Default)]
pub(super) struct Form {
    /// `None` keeps a number exact.
    pub(super) storage: Option<Storage>,
    pub(super) notation: Notation,
}

impl Form {
    fn read(self, text: &str) -> Result<Number, Misread> {
        match self.storage {
            Some(storage) => storage.read(text, self.notation),
            None => Number::read(text, None),
        }
    }
}

/// What the points and commas of a number allow.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// There are none, or they make no sense.
    Neutral,
    Only(DecimalMark),
    /// As in `1,234`: this sign is the decimal mark, or it groups thousands.
    Either(DecimalMark),
}

impl DecimalMark {
    fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point {
            Self::Comma
        } else {
            Self::Point
        }
    }
}

impl Marks {
    /// Learns the mark from the first field that allows only one.
    pub(super) fn shown_by(field: &str) -> Option<Self> {
        match reading(&to_ascii(field)) {
            Reading::Only(mark) if is_numeric(field) => Some(Self::Seen(mark)),
            _ => None,
        }
    }

    /// Whether a number with a point, such as `1.234`, can be taken as it stands.
    pub(super) fn admits_point(self) -> bool {
        use DecimalMark::Comma;
        !matches!(self, Self::Given(Comma) | Self::Seen(Comma))
    }

    /// Reads a field, exactly or to the nearest value of a format.
    pub(super) fn read(self, field: &str, form: Form) -> Result<Number, Error> {
        if form.storage.is_some() && form.notation != Notation::Values {
            return Ok(form.read(&to_ascii(field))?);
        }
        if self.admits_point()
            && let Ok(number) = form.read(field)
        {
            return Ok(number);
        }
        self.read_unusual(field, form)
    }

    fn read_unusual(self, field: &str, form: Form) -> Result<Number, Error> {
        let ascii = to_ascii(field);
        let refuse = |cause: Cause| {
            let numeric = is_numeric(field);
            Err(if numeric {
                cause
            } else {
                Cause::Misread(Misread::NotANumber(Excerpt::of(field)))
            }
            .into())
        };
        let mark = match (reading(&ascii), self) {
            (Reading::Neutral, _) => DecimalMark::Point,
            (Reading::Only(mark), Self::Given(known)) if mark != known => {
                return refuse(Cause::OtherMark(Excerpt::of(field), known));
            }
            // Among decimal points, a comma more likely separates two numbers.
            (Reading::Only(DecimalMark::Comma), Self::Seen(known @ DecimalMark::Point)) => {
                return refuse(Cause::OtherMark(Excerpt::of(field), known));
            }
            (Reading::Only(mark), _) | (Reading::Either(_), Self::Given(mark)) => mark,
            (Reading::Either(mark), Self::Seen(known)) if mark == known => mark,
            (Reading::Either(mark @ DecimalMark::Point), Self::Unknown) => mark,
            (Reading::Either(_), _) => return refuse(Cause::AmbiguousMark(Excerpt::of(field))),
        };
        match respell(&ascii, mark) {
            Some(text) => Ok(form.read(&text)?),
            None => Err(Misread::NotANumber(Excerpt::of(field)).into()),
        }
    }
}

/// Whether a field is a number under either decimal mark.
pub(super) fn is_numeric(field: &str) -> bool {
    let ascii = to_ascii(field);
    (DecimalMark::ALL.iter()).any(|&mark| respell(&ascii, mark).is_some())
}

/// Whether a field may be a number gone wrong, or stand for a missing one.
pub(super) fn resembles_number(field: &str) -> bool {
    let ascii = to_ascii(field).to_ascii_lowercase();
    let start = ascii.trim_start_matches(['+', '-', '.', '(', '$', '<', '>', '~', '"', '[', '{']);
    start.starts_with(|first: char| first.is_ascii_digit() || first == '#')
        || ["n/a", "na", "null", "none", "missing", "?"].contains(&start)
        || is_numeric(field)
}

/// Replaces typographic and full-width signs, and the infinities of old Windows runtimes.
fn to_ascii(field: &str) -> Cow<'_, str> {
    let field = field.trim_matches(['\'', '‘', '’', '“', '”']);
    if field.is_ascii() && !field.contains('#') {
        return field.into();
    }
    let plain = |character: char| match character {
        '−' | '–' | '‐' | '‑' | '‒' | '﹣' => '-',
        '’' => '\'',
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        _ if character.is_whitespace() => ' ',
        _ => character,
    };
    let text: String = field.chars().map(plain).collect();
    let text = text.replace('∞', "inf");
    let Some((sign, word)) = text.split_once("1.#") else {
        return text.into();
    };
    match word.trim_end_matches('0') {
        "IND" => format!("{sign}nan").into(),
        word @ ("INF" | "QNAN" | "SNAN") => format!("{sign}{word}").into(),
        _ => text.into(),
    }
}

fn reading(text: &str) -> Reading {
    use DecimalMark::{Comma, Point};
    let present = if text.contains(',') { Comma } else { Point };
    if !text.contains(present.sign()) {
        return Reading::Neutral;
    }
    match (respell(text, Point), respell(text, Comma)) {
        (Some(_), Some(_)) => Reading::Either(present),
        (Some(_), None) => Reading::Only(Point),
        (None, Some(_)) => Reading::Only(Comma),
        (None, None) => Reading::Neutral,
    }
}

/// The literal that `text` spells if `mark` is its decimal mark.
fn respell(text: &str, mark: DecimalMark) -> Option<String> {
    let unsigned = text.trim_start_matches(['+', '-']);
    let sign = &text[..text.len() - unsigned.len()];
    let (whole, decimals) = match unsigned.split_once(mark.sign()) {
        // `1,` is a number and a separator.
        Some((_, "")) if mark == DecimalMark::Comma => return None,
        Some((whole, decimals)) => (whole, format!(".{decimals}")),
        None => (unsigned, String::new()),
    };
    let is_grouping = |sign: char| sign == mark.other().sign() || " '_".contains(sign);
    let whole = match whole.chars().find(|&sign| is_grouping(sign)) {
        Some(grouping) if is_grouped(whole, grouping) => whole.replace(grouping, ""),
        Some('.') => return None,
        _ => whole.to_owned(),
    };
    let literal = format!("{sign}{whole}{decimals}");
    Literal::scan(&literal).is_some().then_some(literal)
}

/// Whether `whole` is an integer with its thousands set off by `grouping`.
pub(super) fn is_grouped(whole: &str, grouping: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(grouping);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_digits(first)
        && groups.all(|group| group.len() == 3 && is_digits(group))
}
