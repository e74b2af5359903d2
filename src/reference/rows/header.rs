//! Finds, among the lines above a table, the one that names its columns.

use super::Content;
use super::columns::{Columns, Layout, Naming, Selector, bare_name, naming, without_brackets};
use super::record::Separator;
use super::spelling::{is_numeric, resembles_number};
use crate::number::Excerpt;
use crate::reference::error::{Cause, Error};

/// A line above the rows.
pub(super) struct Line {
    pub(super) number: u64,
    pub(super) text: String,
    pub(super) is_comment: bool,
}

/// The line that names the columns, and what it says.
#[derive(Clone, Debug)]
pub(super) struct Header {
    pub(super) line: u64,
    pub(super) text: Excerpt,
    pub(super) names: Vec<String>,
    pub(super) layout: Layout,
}

/// How the first row is split, and what it holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) separator: Separator,
    pub(super) width: usize,
    pub(super) content: Content,
}

impl Line {
    pub(super) fn refuse(&self, cause: impl FnOnce(Excerpt) -> Cause) -> Error {
        cause(Excerpt::of(&self.text)).on_line(self.number)
    }

    fn as_header(&self, layout: Layout, names: Vec<String>) -> Header {
        Header {
            line: self.number,
            text: Excerpt::of(&self.text),
            names,
            layout,
        }
    }

    /// Whether this reads like `small x, large y`: not as a header, yet it may be meant as one.
    pub(super) fn mentions_x_first(&self, shape: Shape) -> bool {
        let (names, function) = (names_over(&self.text, shape), shape.content.function);
        names.len() == shape.width
            && matches!(naming(&names, function), Naming::All(at) if !at.is_in_order())
    }
}

/// The first of `lines` that has all the names that `columns` asks for. If it asks for none, the
/// first that looks like a header, which then needs no notice.
pub(super) fn find_chosen<'a>(
    lines: impl Iterator<Item = &'a Line>,
    columns: &Columns,
    shape: Shape,
) -> Result<Option<Header>, Error> {
    let function = shape.content.function;
    let by_name =
        (columns.selectors(function)?.iter()).any(|selector| matches!(selector, Selector::Name(_)));
    for line in lines {
        let names = names_over(&line.text, shape);
        if let Ok(layout) = Layout::chosen(columns, &names, function)
            && (by_name || matches!(naming(&names, function), Naming::All(_)))
            && !names.iter().any(|name| is_numeric(name))
        {
            let is_wider = shape.separator == Separator::Spaces && names.len() > shape.width;
            if by_name && (names.len() < shape.width || is_wider) {
                return Err(line.refuse(Cause::MisalignedHeader));
            }
            return Ok(Some(line.as_header(layout, names)));
        }
    }
    Ok(None)
}

/// The first of `lines` that names the inputs. If none does, one that leaves doubt is an error.
pub(super) fn find<'a>(
    lines: impl Iterator<Item = &'a Line>,
    shape: Shape,
) -> Result<Option<Header>, Error> {
    let mut doubt = None;
    for line in lines {
        match judge(line, shape) {
            Ok(None) => {}
            Err(error) => doubt = doubt.or(Some(error)),
            header => return header,
        }
    }
    doubt.map_or(Ok(None), Err)
}

fn judge(line: &Line, shape: Shape) -> Result<Option<Header>, Error> {
    let (names, width) = (names_over(&line.text, shape), shape.width);
    let function = shape.content.function;
    let is_remark = line.is_comment && (names.len() > width || !are_single_words(&names));
    if is_remark || names.iter().all(|name| resembles_number(name)) {
        return Ok(None);
    }
    // Real cells may hold several words, and empty ones at the end of a row are not counted.
    let has_cells = !line.is_comment
        && shape.separator != Separator::Spaces
        && line.text.contains(char::from(shape.separator.byte()));
    let lines_up = match has_cells {
        true => names.len() >= width,
        false => names.len() == width && are_single_words(&names),
    };
    let unclear = |role| Err(line.refuse(|text| Cause::UnclearHeader(text, role)));
    match naming(&names, function) {
        Naming::All(layout) if lines_up => Ok(Some(line.as_header(layout, names))),
        // A sentence that has y before x agrees with the usual order.
        Naming::All(layout) => {
            let is_table = names.len() < width || line.text.contains('\t');
            let is_harmless = layout.is_in_order() && (line.is_comment || !is_table);
            is_harmless
                .then_some(None)
                .ok_or_else(|| line.refuse(Cause::MisalignedHeader))
        }
        Naming::Unclear(role) if lines_up && !line.is_comment => unclear(role),
        // An unknown name for each input leaves them in the usual order, but more leave too much open.
        Naming::None if has_cells && names.len() == width && width > function.inputs().len() => {
            let is_row = names.iter().any(|name| resembles_number(name));
            if is_row {
                Ok(None)
            } else {
                unclear(function.inputs()[0])
            }
        }
        _ => Ok(None),
    }
}

/// Whether these could be the names of variables, rather than the parts of a sentence.
pub(super) fn are_single_words(names: &[String]) -> bool {
    let is_word = |name: &String| {
        name.chars()
            .all(|sign| sign.is_alphanumeric() || "_./".contains(sign))
            && !["and", "or", "vs", "vs."].contains(&name.as_str())
    };
    names.iter().all(is_word)
}

pub(super) fn names(line: &str, separator: Separator) -> Vec<String> {
    let line = without_brackets(line);
    let label = line
        .split_once(':')
        .filter(|(label, _)| bare_name(label) == "columns");
    let mut fields = Vec::new();
    match separator.split(label.map_or(&line, |(_, rest)| rest), &mut fields) {
        Ok(()) => fields.into_iter().map(bare_name).collect(),
        Err(_) => Vec::new(),
    }
}

/// The names in a line above rows of this shape. A typed header may have its own separator.
pub(super) fn names_over(
    line: &str,
    Shape {
        separator, width, ..
    }: Shape,
) -> Vec<String> {
    if separator == Separator::Spaces || !line.contains(char::from(separator.byte())) {
        let mut splits = Separator::ALL.into_iter().map(|own| names(line, own));
        if let Some(names) = splits.find(|names| names.len() == width) {
            return names;
        }
    }
    names(line, separator)
}
