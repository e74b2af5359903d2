//! Settings that Python names with a string.

use argand::{Form, Notation, Rounding, Side};
use pyo3::prelude::*;

use crate::errors::invalid;

/// A choice that was read from its name. Hyphens and underscores are alike.
pub struct Word<T>(pub T);

/// A fixed set of named choices.
pub trait Choice: Sized {
    const NOUN: &str;

    fn choices() -> Vec<(&'static str, Self)>;
}

impl<T: Choice> FromPyObject<'_, '_> for Word<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        let word: String = object.extract()?;
        let plain = |name: &str| name.replace('_', "-").to_lowercase();
        let mut choices = T::choices();
        match choices.iter().position(|it| plain(it.0) == plain(&word)) {
            Some(place) => Ok(Self(choices.swap_remove(place).1)),
            None => {
                let names = Vec::from_iter(choices.iter().map(|it| it.0)).join(", ");
                let message = format!("`{word}` is not {}; expected {names}", T::NOUN);
                Err(invalid(object.py(), message))
            }
        }
    }
}

impl Choice for Rounding {
    const NOUN: &str = "a rounding mode";

    fn choices() -> Vec<(&'static str, Self)> {
        Self::ALL.iter().map(|it| (it.name(), *it)).collect()
    }
}

impl Choice for Notation {
    const NOUN: &str = "a notation";

    fn choices() -> Vec<(&'static str, Self)> {
        Self::ALL.iter().map(|it| (it.name(), *it)).collect()
    }
}

impl Choice for Form {
    const NOUN: &str = "a form";

    fn choices() -> Vec<(&'static str, Self)> {
        vec![
            ("half_angle", Self::HalfAngle),
            ("overflow_safe", Self::OverflowSafe),
            ("definition", Self::Definition),
        ]
    }
}

impl Choice for Side {
    const NOUN: &str = "a side";

    fn choices() -> Vec<(&'static str, Self)> {
        [Self::Both, Self::Left, Self::Right]
            .map(|side| (side_name(side), side))
            .into()
    }
}

pub fn side_name(side: Side) -> &'static str {
    match side {
        Side::Left => "left",
        Side::Right => "right",
        _ => "both",
    }
}
