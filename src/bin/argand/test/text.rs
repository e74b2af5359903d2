//! A file as lines that keep their bytes, so that an update changes nothing but the output.

use argand::reference::decode_text;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Line<'b> {
    pub text: String,
    body: &'b [u8],
    /// Empty on a last line that has no end.
    end: &'b [u8],
}

pub struct Text<'b> {
    encoding: &'static Encoding,
    mark: &'b [u8],
    pub lines: Vec<Line<'b>>,
}

/// A line of the updated file.
pub enum Piece {
    Kept(usize),
    /// It ends as the line before it does.
    New(String),
}

#[derive(Debug, thiserror::Error)]
#[error("the file's encoding, Windows-1252, cannot hold the output `{0}`; save it as UTF-8")]
pub struct Unencodable(String);

impl<'b> Text<'b> {
    pub fn new(bytes: &'b [u8]) -> Self {
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
            [1..=255, 0, ..] => (UTF_16LE, 0),
            [0, 1..=255, ..] => (UTF_16BE, 0),
            _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
            _ => (WINDOWS_1252, 0),
        });
        let (mark, mut rest) = bytes.split_at(mark);
        let mut text = Self {
            encoding,
            mark,
            lines: Vec::new(),
        };
        let ends = ["\r\n", "\n", "\r"].map(|end| text.encode(end).unwrap_or_default());
        let unit = ends[1].len();
        while !rest.is_empty() {
            let end_at =
                |at: usize| Some((at, ends.iter().find(|it| rest[at..].starts_with(it))?.len()));
            let (at, width) =
                ((0..rest.len()).step_by(unit).find_map(end_at)).unwrap_or((rest.len(), 0));
            let (body, end) = (&rest[..at], &rest[at..at + width]);
            let decoded = match unit {
                1 => decode_text(body),
                _ => encoding.decode_without_bom_handling(body).0.into_owned(),
            };
            text.lines.push(Line {
                text: decoded,
                body,
                end,
            });
            rest = &rest[at + width..];
        }
        text
    }

    fn encode(&self, text: &str) -> Result<Vec<u8>, Unencodable> {
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        } else if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        match self.encoding.encode(text) {
            (_, _, true) => Err(Unencodable(text.to_owned())),
            (bytes, ..) => Ok(bytes.into_owned()),
        }
    }

    /// The file with these lines. It ends with a line end if it did before.
    pub fn assemble(&self, pieces: &[Piece]) -> Result<Vec<u8>, Unencodable> {
        let (mut bytes, newline) = (self.mark.to_vec(), self.encode("\n")?);
        let mut end = &newline[..];
        for piece in pieces {
            match piece {
                Piece::Kept(place) => {
                    let line = &self.lines[*place];
                    bytes.extend(line.body);
                    end = if line.end.is_empty() { end } else { line.end };
                }
                Piece::New(text) => bytes.extend(self.encode(text)?),
            }
            bytes.extend(end);
        }
        if !pieces.is_empty() && self.lines.last().is_some_and(|last| last.end.is_empty()) {
            bytes.truncate(bytes.len() - end.len());
        }
        Ok(bytes)
    }
}
