//! argand's errors and panics as the exceptions of `argand._errors`.

use std::any::Any;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use argand::{Error, ErrorKind, LoadError, reference};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::limits::limit_name;

fn exception<'py>(
    py: Python<'py>,
    class: &str,
    message: &str,
    details: impl FnOnce() -> PyResult<Bound<'py, pyo3::types::PyDict>>,
) -> PyErr {
    let made = py
        .import("argand._errors")
        .and_then(|module| module.getattr(class)?.call((message,), Some(&details()?)));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

fn plain(py: Python, class: &str, message: &str) -> PyErr {
    exception(py, class, message, || Ok(record!(py;)))
}

/// An argument that cannot be used.
pub fn invalid(py: Python, message: impl ToString) -> PyErr {
    plain(py, "InvalidError", &message.to_string())
}

/// A range of bytes as one of characters.
fn characters(text: &str, bytes: Range<usize>) -> (usize, usize) {
    let count = |end| text.char_indices().take_while(|(at, _)| *at < end).count();
    (count(bytes.start), count(bytes.end))
}

/// `source` is the text that the error's span points into, if there was one.
pub fn failed(py: Python, error: &Error, source: Option<&str>) -> PyErr {
    let (class, limit) = match error.kind() {
        ErrorKind::Syntax => ("ParseError", None),
        ErrorKind::Undecided(_) => ("UndecidedError", None),
        ErrorKind::Limit(limit) => ("LimitError", Some(limit_name(limit))),
        _ => ("InvalidError", None),
    };
    let raise = limit.map(|name| format!("`Session(limits=Limits({name}=...))` raises the limit"));
    exception(py, class, &error.to_string(), || {
        Ok(record!(py;
            source: source,
            span: source.map(|text| characters(text, error.span())),
            hints: Vec::from_iter(error.hint().into_iter().chain(raise)),
            limit: limit,
        ))
    })
}

/// The failure of a script, with the file and the line.
pub fn not_loaded(py: Python, error: LoadError) -> PyErr {
    match error {
        LoadError::Unreadable { path, error, .. } => PyOSError::new_err((
            error.raw_os_error(),
            error.to_string(),
            path.into_os_string(),
        )),
        LoadError::Refused {
            path, line, error, ..
        } => {
            let exception = failed(py, &error, None);
            let note = format!("at {}:{line}", path.display());
            let noted = exception.value(py).call_method1("add_note", (note,));
            noted.err().unwrap_or(exception)
        }
        other => invalid(py, other),
    }
}

/// The failure of an audit.
pub fn refused(py: Python, error: &reference::Error) -> PyErr {
    let class = match error.kind() {
        reference::ErrorKind::Limit => "LimitError",
        _ => "InvalidError",
    };
    plain(py, class, &error.to_string())
}

/// PyO3's own exception for a panic is no `Exception`, and so would end most programs.
pub fn panicked(py: Python, payload: &(dyn Any + Send)) -> PyErr {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let text = owned.or(payload.downcast_ref::<&str>().copied());
    let message = format!("a bug in argand: {}", text.unwrap_or("a panic"));
    plain(py, "InternalError", &message)
}

/// Does a job on this thread, and turns a panic into an exception.
pub fn guarded<T>(py: Python, job: impl FnOnce() -> T) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(job)).map_err(|payload| panicked(py, &*payload))
}
