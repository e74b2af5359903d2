//! The statements of a transcript, and the output that it shows for each.

use std::ops::Range;

use argand::source;

use super::text::Line;

/// One prompt.
pub struct Entry {
    /// The places of the prompt's line and of those that continue it.
    pub lines: Range<usize>,
    pub input: String,
    /// The place and text of each line of output.
    pub output: Vec<(usize, String)>,
    /// What the lines of its block start with, as in a list.
    pub indent: String,
}

/// The place of a line that would be output if a statement came before it.
pub struct Orphan(pub usize);

/// The entries of a `*.argand` file. One without a prompt is a script, and has none.
pub fn of_transcript(lines: &[Line]) -> Result<Vec<Entry>, Orphan> {
    block(lines, 0..lines.len(), "").or_else(|orphan| {
        match lines.iter().any(|line| prompted(&line.text).is_some()) {
            true => Err(orphan),
            false => Ok(Vec::new()),
        }
    })
}

/// The entries of the `repl` blocks of a Markdown file.
pub fn of_markdown(lines: &[Line]) -> Result<Vec<Entry>, Orphan> {
    let (mut entries, mut place) = (Vec::new(), 0);
    while place < lines.len() {
        let line = &lines[place].text;
        place += 1;
        let Some((opening, info)) = fence(line) else {
            continue;
        };
        let closes = |line: &Line| {
            fence(&line.text)
                .is_some_and(|(marks, info)| marks.starts_with(opening) && info.is_empty())
        };
        let end = (lines[place..].iter().position(closes)).map_or(lines.len(), |it| place + it);
        if info.split([' ', ',']).next() == Some("repl") {
            let indent = &line[..line.len() - line.trim_start().len()];
            entries.extend(block(lines, place..end, indent)?);
        }
        place = end + 1;
    }
    Ok(entries)
}

/// The marks of a code fence, and the words after them.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (marks, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (marks.len() >= 3 && !info.contains('`')).then(|| (marks, info.trim()))
}

fn prompted(line: &str) -> Option<&str> {
    line.strip_prefix("> ").or((line == ">").then_some(""))
}

fn block(lines: &[Line], places: Range<usize>, indent: &str) -> Result<Vec<Entry>, Orphan> {
    let mut entries: Vec<Entry> = Vec::new();
    for place in places {
        let text = &lines[place].text;
        let text = text.strip_prefix(indent).unwrap_or(text).trim_end();
        match (prompted(text), entries.last_mut()) {
            (Some(input), _) => entries.push(Entry {
                lines: place..place + 1,
                input: input.to_owned(),
                output: Vec::new(),
                indent: indent.to_owned(),
            }),
            (_, Some(entry))
                if entry.lines.end == place
                    && text.starts_with([' ', '\t'])
                    && !source::is_complete(&entry.input) =>
            {
                entry.lines.end += 1;
                entry.input.extend(["\n", text]);
            }
            _ if text.is_empty() || text.trim_start().starts_with('#') => {}
            (_, Some(entry)) => entry.output.push((place, text.to_owned())),
            (_, None) => return Err(Orphan(place)),
        }
    }
    Ok(entries)
}

/// Printed text as the lines of a transcript. One that would not be read back as output is escaped.
pub fn output_lines(printed: &str) -> Vec<String> {
    let lines = printed
        .split(['\n', '\r'])
        .map(str::trim_end)
        .filter(|line| !line.is_empty());
    let is_misread = |line: &str| {
        prompted(line).is_some() || line.trim_start().starts_with('#') || fence(line).is_some()
    };
    lines
        .map(|line| format!("{}{line}", if is_misread(line) { "\\" } else { "" }))
        .collect()
}
