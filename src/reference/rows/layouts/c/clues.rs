//! What tells the layouts in C apart.

use super::comments::Comments;
use super::{bionic, glibc, musl, words};
use crate::reference::rows::layouts::Layout;

#[derive(Default)]
pub(in crate::reference::rows::layouts) struct Clues {
    comments: Comments,
    /// Whether the initialiser of an array has begun, or is about to.
    in_array: bool,
    /// Whether a brace has opened a row, which only a field on a later line may confirm.
    in_row: bool,
    /// Whether any array has been declared.
    pub(in crate::reference::rows::layouts) has_array: bool,
}

impl Clues {
    /// Whether the next line is inside a comment or an array, and so is no row of a plain table.
    pub(in crate::reference::rows::layouts) fn is_inside(&self) -> bool {
        self.comments.is_open || self.in_array || self.in_row
    }

    /// Takes the next line, and returns the layout once that is clear.
    pub(in crate::reference::rows::layouts) fn offer(&mut self, line: &str) -> Option<Layout> {
        // `# see data/*.csv` is a comment of a plain table.
        if !self.comments.is_open && line.starts_with(['#', '%', ';']) {
            return None;
        }
        let starts_comment = self.is_inside() || line.starts_with("/*") || line.contains('{');
        let code = self.comments.strip(line);
        self.comments.is_open &= starts_comment;
        let code = code.trim();
        let (declaration, rows) = match code.split_once('=') {
            Some((left, right)) if left.trim_end().ends_with(']') && is_initialiser(right) => {
                (self.in_array, self.has_array) = (true, true);
                (left, right)
            }
            _ => ("", code),
        };
        let opens_row = rows.starts_with('{') && declaration.is_empty();
        let row = rows.trim_start_matches(['{', ' ', '\t']);
        let has_number =
            row.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
        if musl::is_row(row) {
            Some(Layout::Musl)
        } else if glibc::is_row(row) {
            Some(Layout::GlibcSource)
        } else if words(declaration).any(bionic::is_type)
            || (opens_row && line.contains("// Entry"))
        {
            Some(Layout::Bionic)
        } else if words(declaration).any(|word| word == "one_line_type")
            || (opens_row && row.contains("__LINE__"))
        {
            Some(Layout::Newlib)
        } else if has_number
            && row.contains(',')
            && (rows.trim_start().starts_with('{') || self.in_row)
        {
            Some(Layout::CTable)
        } else {
            self.in_row = (opens_row || self.in_row) && row.is_empty();
            self.in_array &= !code.ends_with(';');
            None
        }
    }
}

fn is_initialiser(text: &str) -> bool {
    text.trim().is_empty() || text.trim_start().starts_with('{')
}
