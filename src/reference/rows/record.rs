//! Text split into records, and records into fields.

use super::spelling::is_numeric;
use crate::reference::error::{Cause, Error};

/// The length of the first record of `text` with its line end, if it is complete. A record is a
/// line, or several where a quoted field holds line ends.
pub(super) fn record_length(text: &str) -> Option<usize> {
    let mut end = text.find('\n')?;
    if !text[..end].contains('"') || comment(&text[..end]).is_some() {
        return Some(end + 1);
    }
    let mut done = 0;
    while let Some(quote) = text[done..end].find('"').map(|offset| done + offset) {
        let before = text[..quote].chars().next_back();
        let follows_number = |(before, _): (&str, &str)| {
            let mut words = before.trim_end().rsplit([' ', '\t', ',', ';', '|']);
            words.next().is_some_and(is_numeric)
        };
        // A quote in a comment after the row opens nothing.
        if text[done..quote]
            .split_once('#')
            .is_some_and(follows_number)
        {
            break;
        }
        done = quote + 1;
        if before.is_none_or(|before| is_blank(before) || ",;|".contains(before)) {
            done += closing_quote(&text[done..])? + 1;
            if done > end {
                end = done + text[done..].find('\n')?;
            }
        }
    }
    Some(end + 1)
}

/// Where the quoted field that `text` continues ends. Two quotes stand for one.
fn closing_quote(text: &str) -> Option<usize> {
    let mut done = 0;
    loop {
        done += text[done..].find('"')?;
        if !text[done + 1..].starts_with('"') {
            return Some(done);
        }
        done += 2;
    }
}

/// Space, or a mark that is left over when files are joined or come from DOS.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\x1a')
}

/// Whether a record has nothing but separators and empty quotes.
pub(super) fn is_empty(record: &str) -> bool {
    (record.chars()).all(|character| is_blank(character) || ",;|\"".contains(character))
}

/// The text of a comment line.
pub(super) fn comment(record: &str) -> Option<&str> {
    let line = record.trim_matches(is_blank);
    let mut markers = ["#", "//", "%", "```"].into_iter();
    let text = markers.find_map(|marker| line.strip_prefix(marker))?;
    (!starts_with_cell_error(line)).then(|| text.trim_start_matches(['#', '%', '/']))
}

/// Whether `text` starts as `#DIV/0!`, `#N/A` or the `####` of a narrow column do, any of which
/// is a bad value and not a comment.
fn starts_with_cell_error(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    let (cell, after) = rest
        .split_once([',', ';', '|', '\t', ' '])
        .unwrap_or((rest, ""));
    let is_shouted = cell.contains(char::is_uppercase) && !cell.contains(char::is_lowercase);
    let next_cell = || {
        after
            .split([',', ';', '|', '\t'])
            .next()
            .unwrap_or_default()
    };
    (is_shouted && cell.ends_with(['!', '?']) && (after.is_empty() || !after.contains(' ')))
        || [
            "N/A", "NV", "N/D", "N/B", "DIV/0!", "VALUE!", "REF!", "NUM!", "NAME?",
        ]
        .contains(&cell)
        || (cell.len() > 2 && cell.bytes().all(|byte| byte == b'#') && is_numeric(next_cell()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    /// In the order to try them: a sign that numbers may hold comes after those they may not.
    pub(super) const ALL: [Self; 5] = [
        Self::Tab,
        Self::Semicolon,
        Self::Bar,
        Self::Comma,
        Self::Spaces,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Tab => "tabs",
            Self::Semicolon => "semicolons",
            Self::Bar => "bars",
            Self::Comma => "commas",
            Self::Spaces => "spaces",
        }
    }

    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Tab => b'\t',
            Self::Semicolon => b';',
            Self::Bar => b'|',
            Self::Comma => b',',
            Self::Spaces => b' ',
        }
    }

    /// Sets `fields` to those of `record`, trimmed and unquoted, up to a trailing comment and the
    /// last that is not empty.
    pub(super) fn split<'a>(self, record: &'a str, fields: &mut Vec<&'a str>) -> Result<(), Error> {
        fields.clear();
        let mut rest = record.trim_end_matches(is_blank);
        let ends_field = |character: char| match self {
            Self::Spaces => is_blank(character),
            _ => character == char::from(self.byte()),
        };
        let is_padding =
            |character| is_blank(character) && (self == Self::Spaces || !ends_field(character));
        while !rest.is_empty() {
            rest = rest.trim_start_matches(is_padding);
            let field;
            if let Some(quoted) = rest.strip_prefix('"') {
                let bad_quote = || Error::from(Cause::Quote).in_field(fields.len());
                let end = closing_quote(quoted).ok_or_else(bad_quote)?;
                field = &quoted[..end];
                rest = quoted[end + 1..].trim_start_matches(|c| is_padding(c) && !ends_field(c));
                if rest.starts_with('#') {
                    rest = "";
                } else if !rest.is_empty() && !rest.starts_with(ends_field) {
                    return Err(bad_quote());
                }
            } else {
                let whole = &rest[..rest.find(ends_field).unwrap_or(rest.len())];
                (field, rest) = match self.before_comment(whole, fields.len()) {
                    Some(field) => (field, ""),
                    None => (whole, &rest[whole.len()..]),
                };
            }
            fields.push(field.trim_matches(is_blank));
            rest = rest.strip_prefix(ends_field).unwrap_or(rest);
        }
        while fields.last().is_some_and(|field| field.is_empty()) {
            fields.pop();
        }
        Ok(())
    }

    /// The part of a field before a comment. After a word, as in `Sensor #1`, none starts.
    fn before_comment(self, field: &str, index: usize) -> Option<&str> {
        let start = field.find('#').or_else(|| field.find("//"))?;
        let (before, rest) = field.split_at(start);
        let starts_comment = if before.is_empty() {
            index > 0 && (self == Self::Spaces || rest.starts_with("# "))
        } else {
            !before.ends_with('.') && is_numeric(before.trim_end_matches(is_blank))
        };
        (starts_comment && !starts_with_cell_error(rest)).then_some(before)
    }

    /// [`Self::split`] for the usual line, which is ASCII and has no quotes, comments, padding or
    /// empty fields. Returns its length with the line end, or `None` if it may be another.
    #[inline(always)]
    pub(super) fn split_plain<'a>(self, text: &'a str, fields: &mut Vec<&'a str>) -> Option<usize> {
        fields.clear();
        let (bytes, separator, mut start) = (text.as_bytes(), self.byte(), 0);
        loop {
            let end = start + plain_length(&bytes[start..], separator)?;
            if end == start || (bytes[end] != separator && bytes[end] != b'\n') {
                return None;
            }
            fields.push(&text[start..end]);
            start = end + 1;
            if bytes[end] == b'\n' {
                return Some(start);
            }
        }
    }
}

/// Finds, eight bytes at a time, the first that is `separator`, a slash, below `+` or not ASCII.
#[inline]
fn plain_length(bytes: &[u8], separator: u8) -> Option<usize> {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    // A borrow can mark a later byte falsely, but never an earlier one.
    let below = |word: u64, bound| word.wrapping_sub(each(bound));
    (bytes.as_chunks().0.iter().enumerate()).find_map(|(index, &chunk)| {
        let word = u64::from_le_bytes(chunk);
        let equals = |byte| below(word ^ each(byte), 1);
        let marks = (word | below(word, b'+') | equals(separator) | equals(b'/')) & each(0x80);
        (marks != 0).then(|| 8 * index + marks.trailing_zeros() as usize / 8)
    })
}
