//! The functions that have reference values.

mod angle;
mod builtin;
mod family;
mod formula;

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

pub(super) use angle::AngleKind;
use builtin::Builtin;
pub use family::Function;
use formula::Formula;

use super::Extra;
use super::error::{Cause, Error};
use super::exact::ExactValues;
use crate::expr::Expr;
use crate::number::Excerpt;

/// What is computed. Each is rounded once, not derived from a rounded part.
///
/// ```
/// use argand::reference::{AnyFunction, Reference, Target};
///
/// let mut reference = Reference::new(Target::Digits(6));
/// reference.set_function(AnyFunction::formula("sqrt(a + 1) - sqrt(a)", &["a"])?);
/// let answer = reference.evaluate_at(&["1e40".parse()?])?;
/// assert_eq!(answer.value.to_string(), "5.00000e-21");
/// assert_eq!(AnyFunction::from_name("hypot").unwrap().inputs(), ["x", "y"]);
/// # Ok::<(), argand::reference::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyFunction {
    /// One of the atan2 family.
    Angle(Function),
    /// Another function of the language, or a formula.
    Other(Definition),
}

/// What an [`AnyFunction::Other`] computes. So that a `Reference` can be copied, each distinct one
/// is made once and kept until the process ends.
#[derive(Clone, Copy)]
pub struct Definition(&'static Parts);

struct Parts {
    key: Key,
    inputs: Vec<&'static str>,
    values: Box<dyn ExactValues>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Key {
    body: Body,
    inputs: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Body {
    Named(&'static str),
    Formula(String),
}

impl Default for AnyFunction {
    fn default() -> Self {
        Function::default().into()
    }
}

impl From<Function> for AnyFunction {
    fn from(angle: Function) -> Self {
        Self::Angle(angle)
    }
}

impl AnyFunction {
    /// The name of every function of the language.
    pub fn names() -> impl Iterator<Item = &'static str> {
        builtin::names()
    }

    /// The function of the language with this name, on as few inputs as it takes.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::named(name, &[]).ok()
    }

    /// The function of the language with this name, on inputs with these names. Without any, it has
    /// as few as it takes, called x, y and z.
    ///
    /// # Errors
    ///
    /// There is no such function of so many inputs, or a name cannot head a column.
    pub fn named(name: &str, inputs: &[&str]) -> Result<Self, Error> {
        let (function, arity) = builtin::find(name, inputs.len())?;
        let name = function.name();
        if let Some(angle) = Function::from_name(name).map(Self::Angle) {
            let is_usual = inputs.is_empty() || inputs == angle.inputs();
            return is_usual.then_some(angle).ok_or(Cause::AngleInputs.into());
        }
        let inputs = if inputs.is_empty() {
            &["x", "y", "z"][..arity]
        } else {
            inputs
        };
        Self::define(Body::Named(name), inputs, || {
            Ok(Box::new(Builtin::new(function, inputs)?))
        })
    }

    /// A formula of the language, as a function of real numbers. `inputs` gives the order of its
    /// variables, and may be empty if it has just one.
    ///
    /// # Errors
    ///
    /// The text is no formula, or its variables are not the inputs.
    pub fn formula(text: &str, inputs: &[&str]) -> Result<Self, Error> {
        let text = text.trim();
        let expr: Expr = text.parse().map_err(|error| Cause::formula(text, error))?;
        let variables = expr.variables();
        let inputs = match (inputs, &variables[..]) {
            ([], only @ [_]) => only,
            ([], _) => return Err(Cause::NoInputNames.into()),
            _ => inputs,
        };
        let values = || Ok(Box::new(Formula::new(&expr, inputs)?) as _);
        Self::define(Body::Formula(text.to_owned()), inputs, values)
    }

    fn define(
        body: Body,
        inputs: &[&str],
        values: impl FnOnce() -> Result<Box<dyn ExactValues>, Error>,
    ) -> Result<Self, Error> {
        static KEPT: Mutex<BTreeMap<Key, &'static Parts>> = Mutex::new(BTreeMap::new());
        check_names(inputs)?;
        let inputs = inputs.iter().map(|&name| name.to_owned()).collect();
        let key = Key { body, inputs };
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(parts) = kept.get(&key) {
            return Ok(Self::Other(Definition(parts)));
        }
        let values = values()?;
        let inputs = key
            .inputs
            .iter()
            .map(|name| &*name.clone().leak())
            .collect();
        let parts = Box::leak(Box::new(Parts {
            key: key.clone(),
            inputs,
            values,
        }));
        kept.insert(key, parts);
        Ok(Self::Other(Definition(parts)))
    }

    /// The name used on the command line, or `formula`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Angle(angle) => angle.name(),
            Self::Other(Definition(parts)) => match parts.key.body {
                Body::Named(name) => name,
                Body::Formula(_) => "formula",
            },
        }
    }

    /// The names of the inputs, in order.
    pub fn inputs(self) -> &'static [&'static str] {
        match self {
            Self::Other(Definition(parts)) => &parts.inputs,
            Self::Angle(_) => &["y", "x"],
        }
    }

    /// The text of a formula.
    pub(super) fn text(self) -> Option<&'static str> {
        match self {
            Self::Other(Definition(Parts {
                key:
                    Key {
                        body: Body::Formula(text),
                        ..
                    },
                ..
            })) => Some(text),
            _ => None,
        }
    }

    pub(super) fn angle(self) -> Option<&'static AngleKind> {
        match self {
            Self::Angle(angle) => Some(angle.kind()),
            Self::Other(_) => None,
        }
    }

    pub(super) fn values(self) -> &'static dyn ExactValues {
        match self {
            Self::Other(Definition(parts)) => &*parts.values,
            Self::Angle(angle) => angle.kind(),
        }
    }
}

/// Refuses names that would make a header ambiguous, or that are no names.
fn check_names(inputs: &[&str]) -> Result<(), Error> {
    let extras = Extra::ALL.iter().map(|extra| extra.name());
    let mut taken: Vec<String> = extras
        .chain(["result", "status"])
        .map(String::from)
        .collect();
    for name in inputs {
        let is_variable = name
            .parse::<Expr>()
            .is_ok_and(|expr| expr.variables() == [*name])
            && crate::syntax::is_name(name);
        if !is_variable || taken.contains(&name.to_lowercase()) {
            return Err(Cause::InputName(Excerpt::of(name)).into());
        }
        taken.push(name.to_lowercase());
    }
    Ok(())
}

impl fmt::Display for AnyFunction {
    /// The name, or a formula on one line.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text() {
            Some(text) => f.write_str(&text.replace(char::is_control, " ")),
            None => f.write_str(self.name()),
        }
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.key.fmt(f)
    }
}

impl PartialEq for Definition {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Definition {}

impl Hash for Definition {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.key.hash(state);
    }
}
