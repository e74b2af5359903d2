//! Tells a layout from the first lines, without taking them.

use super::{Layout, arm, c, cmsis, glibc, numpy};
use crate::reference::error::Error;
use crate::reference::rows::record::{comment, is_blank};
use crate::reference::rows::spelling::is_numeric;
use crate::reference::rows::stream::TextStream;

/// No licence or declaration is longer than this.
pub(super) const HEAD_BYTES: usize = 1 << 18;

enum Verdict {
    Found(Layout),
    Table,
    /// More lines may tell. Without them it is this.
    Open(Option<Layout>),
}

/// The layout, unless the text is a plain table. A row that was typed is not kept waiting.
pub(in crate::reference::rows) fn recognise(
    stream: &mut TextStream,
) -> Result<Option<Layout>, Error> {
    loop {
        // Looking again only at twice the length keeps a slow writer from making this quadratic.
        let head = stream.head(HEAD_BYTES);
        let enough = if head.len() < 4096 { 0 } else { 2 * head.len() };
        match verdict(head) {
            Verdict::Found(layout) => return Ok(Some(layout)),
            Verdict::Open(_)
                if stream.pending().len() < HEAD_BYTES && stream.read_ahead(enough)? => {}
            Verdict::Open(layout) => return Ok(layout),
            Verdict::Table => return Ok(None),
        }
    }
}

fn verdict(head: &str) -> Verdict {
    let mut source = c::Clues::default();
    let (mut before, mut has_numbers) = ("", false);
    let mut lines = head.lines().map(|line| line.trim_matches(is_blank));
    while let Some(line) = lines.next() {
        if line.starts_with("{\"") {
            return Verdict::Table;
        }
        let was_inside = source.is_inside();
        if let Some(layout) = source.offer(line) {
            return Verdict::Found(layout);
        }
        if was_inside || source.is_inside() || line.is_empty() || comment(line).is_some() {
            continue;
        }
        let signs = [
            (arm::is_row(line), Layout::Arm),
            (glibc::is_row(line), Layout::GlibcGenerated),
            (numpy::is_header(line), Layout::Numpy),
        ];
        if let Some((_, layout)) = signs.into_iter().find(|(is_there, _)| *is_there) {
            return Verdict::Found(layout);
        }
        if cmsis::is_start(before, line) {
            return match lines.find(|line| !line.is_empty()) {
                Some(next) if cmsis::is_value(next) => Verdict::Found(Layout::Cmsis),
                Some(_) => Verdict::Table,
                None => Verdict::Open(None),
            };
        }
        let mut words = line.split(|sign: char| is_blank(sign) || ",;|\"".contains(sign));
        if words.clone().next().is_some_and(is_numeric) {
            return Verdict::Table;
        }
        let is_remark = line.starts_with("; ") || line.starts_with("/*") || glibc::is_heading(line);
        has_numbers |= !is_remark && words.any(is_numeric);
        before = line;
    }
    match has_numbers && !source.is_inside() && !source.has_array {
        true => Verdict::Table,
        false => Verdict::Open(source.has_array.then_some(Layout::CTable)),
    }
}
