//! A byte stream as text, handed out in whole records.

use std::io::{self, Read};

use super::record::record_length;
use crate::reference::encoding::{TextDecoder, has_byte};
use crate::reference::error::{Cause, Error};

const READ_BYTES: usize = 1 << 20;

/// Whether quotes can hold a record together across line ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Framing {
    Lines,
    QuotedFields,
}

pub(super) struct TextStream<'a> {
    reader: Box<dyn Read + 'a>,
    bytes: Vec<u8>,
    decoder: TextDecoder,
    text: String,
    /// Where in `text` the part not yet handed out begins, and on which line.
    start: usize,
    line: u64,
    line_limit: usize,
    /// The size of the last read, which is 0 at the end.
    last_read: Option<usize>,
}

impl<'a> TextStream<'a> {
    pub(super) fn new(reader: impl Read + 'a, line_limit: usize) -> Self {
        Self {
            reader: Box::new(reader),
            bytes: vec![0; READ_BYTES],
            decoder: TextDecoder::default(),
            text: String::new(),
            start: 0,
            line: 1,
            line_limit,
            last_read: None,
        }
    }

    /// The text that has been read and not yet taken.
    pub(super) fn pending(&self) -> &str {
        &self.text[self.start..]
    }

    /// The line on which the pending text starts.
    pub(super) fn line(&self) -> u64 {
        self.line
    }

    pub(super) fn line_limit(&self) -> usize {
        self.line_limit
    }

    /// The whole lines among the first `size` pending bytes.
    pub(super) fn head(&self, size: usize) -> &str {
        let text = self.pending();
        let start = &text.as_bytes()[..size.min(text.len())];
        &text[..start
            .iter()
            .rposition(|&byte| byte == b'\n')
            .map_or(0, |end| end + 1)]
    }

    /// Reads at least once, and on until `size` bytes are pending. Returns `false` at the end.
    pub(super) fn read_ahead(&mut self, size: usize) -> Result<bool, Error> {
        let has_more = self.last_read != Some(0);
        while self.last_read != Some(0) {
            self.read_once()?;
            if self.pending().len() >= size {
                break;
            }
        }
        Ok(has_more)
    }

    /// Takes a line with its line end, waiting for it if need be, and gives its number.
    pub(super) fn next_line(&mut self) -> Result<Option<(&str, u64)>, Error> {
        loop {
            match (self.whole_records(1, Framing::Lines)?, self.line) {
                (0, _) if self.read_more()? => {}
                (0, _) => return Ok(None),
                (length, line) => return Ok(Some((self.take(length), line))),
            }
        }
    }

    /// Whether the next read may wait for a writer, as the last one found less than it asked for.
    pub(super) fn may_wait(&self) -> bool {
        self.last_read != Some(READ_BYTES)
    }

    /// How many bytes to take at a time, so that what one read brought is shared among threads.
    pub(super) fn share(&self) -> usize {
        (self.last_read.unwrap_or(0) / 8).max(4096)
    }

    /// The length of the pending whole records that first reach `size` bytes, or of all of them.
    pub(super) fn whole_records(&self, size: usize, framing: Framing) -> Result<usize, Error> {
        let text = self.pending();
        let size = size.clamp(1, self.line_limit.max(1)).min(text.len());
        let quick = text.as_bytes()[..size]
            .iter()
            .rposition(|&byte| byte == b'\n');
        if let Some(end) = quick
            && (framing == Framing::Lines || !has_byte(&text[..end], b'"'))
        {
            return Ok(end + 1);
        }
        let mut length = 0;
        while length < size {
            let rest = &text[length..];
            let record = match framing {
                Framing::Lines => rest.find('\n').map(|end| end + 1),
                Framing::QuotedFields => record_length(rest),
            };
            let fits = record.map_or(rest.len(), |record| record - 1) <= self.line_limit;
            match record {
                Some(record) if fits => length += record,
                _ if fits || length > 0 => break,
                _ => return Err(Cause::LineLimit(self.line_limit).on_line(self.line)),
            }
        }
        Ok(length)
    }

    pub(super) fn take(&mut self, length: usize) -> &str {
        let taken = &self.text[self.start..][..length];
        self.start += length;
        // Byte-sized sums let the compiler count a whole vector at a time.
        let count = |block: &[u8]| {
            block
                .iter()
                .map(|&byte| u8::from(byte == b'\n'))
                .sum::<u8>()
        };
        let blocks = taken.as_bytes().chunks(128);
        self.line += blocks.map(|block| u64::from(count(block))).sum::<u64>();
        taken
    }

    /// Reads more, when no whole record is pending. Returns `false` once nothing is left.
    pub(super) fn read_more(&mut self) -> Result<bool, Error> {
        if self.last_read == Some(0) {
            return match self.pending() {
                "" => Ok(false),
                _ => Err(Cause::Quote.on_line(self.line)),
            };
        }
        self.text.drain(..self.start);
        self.start = 0;
        // The pending text is searched again after each call, so a long record is at least doubled
        // by it, or ended.
        let (held, is_quoted) = (self.text.len(), self.text.contains('\n'));
        loop {
            let searched = self.text.len();
            self.read_once()?;
            let may_end = self.text[searched..].contains('\n') && (!is_quoted || held < 1 << 16);
            if may_end || self.text.len() >= 2 * held || self.last_read == Some(0) {
                return Ok(true);
            }
        }
    }

    fn read_once(&mut self) -> Result<(), Error> {
        let count = loop {
            match self.reader.read(&mut self.bytes) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result.map_err(Cause::Read)?,
            }
        };
        self.last_read = Some(count);
        if count > 0 {
            self.decoder.push(&self.bytes[..count], &mut self.text);
            return Ok(());
        }
        self.decoder.finish(&mut self.text);
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        Ok(())
    }
}
