//! Takes the comments out of C, a line at a time.

#[derive(Default)]
pub(super) struct Comments {
    /// Whether a `/*` is open.
    pub(super) is_open: bool,
}

impl Comments {
    /// The line with a space for each comment, and with its strings emptied.
    pub(super) fn strip(&mut self, mut line: &str) -> String {
        let mut code = String::new();
        loop {
            if self.is_open {
                let Some((_, rest)) = line.split_once("*/") else {
                    return code;
                };
                (line, self.is_open) = (rest, false);
            }
            let (plain, rest) = line.split_at(line.find(['/', '"']).unwrap_or(line.len()));
            code += plain;
            line = match rest.as_bytes() {
                [] | [b'/', b'/', ..] => return code,
                [b'/', b'*', ..] => {
                    code.push(' ');
                    self.is_open = true;
                    &rest[2..]
                }
                [b'"', ..] => {
                    code += "\"\"";
                    string_end(&rest[1..]).map_or("", |end| &rest[end + 2..])
                }
                _ => {
                    code += &rest[..1];
                    &rest[1..]
                }
            };
        }
    }
}

fn string_end(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    text.bytes().position(|byte| {
        let ends = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        ends
    })
}
