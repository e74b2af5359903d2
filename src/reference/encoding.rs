//! Text as editors and spreadsheets save it.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a text file: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
/// Every kind of line end becomes `\n`.
///
/// ```
/// assert_eq!(argand::reference::decode_text(b"\xff\xfe1\0\r\0\n\0"), "1\n");
/// assert_eq!(argand::reference::decode_text(b"90\xb0"), "90°");
/// ```
pub fn decode_text(bytes: &[u8]) -> String {
    let (mut decoder, mut text) = (TextDecoder::default(), String::new());
    decoder.push(bytes, &mut text);
    decoder.finish(&mut text);
    text
}

/// [`decode_text`] for bytes that arrive in pieces.
#[derive(Default)]
pub struct TextDecoder {
    scheme: Option<Scheme>,
    /// Bytes whose meaning depends on those to come.
    held: Vec<u8>,
    after_return: bool,
}

enum Scheme {
    Utf8OrCodePage,
    Utf16(Decoder),
}

impl TextDecoder {
    /// Appends to `text` what these bytes complete.
    pub fn push(&mut self, bytes: &[u8], text: &mut String) {
        if self.scheme.is_some() && self.held.is_empty() {
            return self.decode(bytes, text);
        }
        self.held.extend_from_slice(bytes);
        // A byte-order mark has up to three bytes. A shorter line must not wait for the next one.
        if self.scheme.is_some()
            || self.held.len() >= 3
            || matches!(self.held[..], [1..=255, b'\n'])
        {
            let bytes = std::mem::take(&mut self.held);
            self.decode(&bytes, text);
        }
    }

    /// Appends what is left at the end of the input.
    pub fn finish(&mut self, text: &mut String) {
        let bytes = std::mem::take(&mut self.held);
        self.decode(&bytes, text);
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(&self.held).0);
        if let Some(Scheme::Utf16(mut decoder)) = self.scheme.take() {
            // Half a character at the end is marked, not dropped.
            text.reserve(8);
            let _ = decoder.decode_to_string(&[], text, true);
        }
    }

    fn decode(&mut self, mut bytes: &[u8], text: &mut String) {
        let start = text.len();
        let scheme = self.scheme.get_or_insert_with(|| {
            let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (sniff(bytes), 0));
            bytes = &bytes[mark..];
            if encoding == UTF_8 {
                Scheme::Utf8OrCodePage
            } else {
                Scheme::Utf16(encoding.new_decoder_without_bom_handling())
            }
        });
        match scheme {
            Scheme::Utf16(decoder) => {
                text.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
                let _ = decoder.decode_to_string(bytes, text, false);
            }
            Scheme::Utf8OrCodePage => match str::from_utf8(bytes) {
                Ok(valid) => text.push_str(valid),
                Err(error) if error.error_len().is_none() => {
                    let (valid, cut_short) = bytes.split_at(error.valid_up_to());
                    text.push_str(&String::from_utf8_lossy(valid));
                    self.held = cut_short.to_vec();
                }
                // The Windows code pages agree on ASCII, the no-break space and the dashes, which
                // is all that a number can hold.
                Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(bytes).0),
            },
        }
        self.unify_line_ends(text, start);
    }

    fn unify_line_ends(&mut self, text: &mut String, start: usize) {
        if text.len() == start {
            return;
        }
        let split_pair = self.after_return && text[start..].starts_with('\n');
        self.after_return = text.ends_with('\r');
        if split_pair || has_byte(&text[start..], b'\r') {
            let added = text.split_off(start);
            for (index, line) in added[usize::from(split_pair)..].split('\r').enumerate() {
                if index > 0 && !line.starts_with('\n') {
                    text.push('\n');
                }
                text.push_str(line);
            }
        }
    }
}

/// Looks at every byte, so that the compiler compares a whole vector at a time.
pub(super) fn has_byte(text: &str, wanted: u8) -> bool {
    text.bytes()
        .fold(false, |seen, byte| seen | (byte == wanted))
}

/// Recognises unmarked UTF-16 by the zero bytes of its ASCII characters.
fn sniff(bytes: &[u8]) -> &'static Encoding {
    let pairs = bytes[..bytes.len().min(1024)].chunks_exact(2);
    let zeros = |side: usize| pairs.clone().filter(|pair| pair[side] == 0).count();
    let mostly_zero = |side: usize| 3 * zeros(side) > pairs.len() + 3 * zeros(1 - side);
    match (mostly_zero(0), mostly_zero(1)) {
        (true, _) => UTF_16BE,
        (_, true) => UTF_16LE,
        _ => UTF_8,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_reads_alike_in_pieces_of_any_size() {
        let saved = "y x\r\n–1 2°\r3 4\n\r\né";
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        let marked = format!("\u{feff}{saved}");
        for bytes in [
            saved.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            utf16(saved, u16::to_le_bytes),
            utf16(saved, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            WINDOWS_1252.encode(saved).0.into_owned(),
        ] {
            for size in 1..=bytes.len() {
                let (mut decoder, mut text) = (TextDecoder::default(), String::new());
                for piece in bytes.chunks(size) {
                    decoder.push(piece, &mut text);
                }
                decoder.finish(&mut text);
                assert_eq!(text, "y x\n–1 2°\n3 4\n\né", "{bytes:?} by {size}");
            }
        }
    }
}
