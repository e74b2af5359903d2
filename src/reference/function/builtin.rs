//! The other functions of the language.

use rug::Integer;

use super::formula::Formula;
use crate::expr::Function;
use crate::number::Excerpt;
use crate::reference::error::{Cause, Error};
use crate::reference::exact::{Depth, Exact, ExactValues};
use crate::reference::{Number, Reference};

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    Function::names()
}

/// The printed name of a function, and its number of inputs: `count`, or the fewest if that is 0.
pub(super) fn find(name: &str, count: usize) -> Result<(&'static str, usize), Error> {
    let named = Function::called(name);
    let fitting = named.iter().find(|it| it.arity().contains(&count));
    let function = fitting
        .or(named.first())
        .ok_or_else(|| Cause::NoSuchFunction(Excerpt::of(name)))?;
    let arity = function.arity();
    match count {
        0 => Ok((function.name(), *arity.start())),
        _ if arity.contains(&count) => Ok((function.name(), count)),
        _ => Err(Cause::Arity(function.name(), count).into()),
    }
}

pub(super) struct Builtin(Formula);

impl Builtin {
    pub(super) fn new(name: &str, arity: usize) -> Result<Self, Error> {
        let inputs: Vec<_> = (0..arity).map(|index| format!("x{index}")).collect();
        let call = format!("{name}({})", inputs.join(","));
        let expr = call.parse().map_err(|error| Cause::formula(&call, error))?;
        Formula::new(
            &expr,
            &inputs.iter().map(String::as_str).collect::<Vec<_>>(),
        )
        .map(Self)
    }
}

impl ExactValues for Builtin {
    fn leading(
        &self,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, Error> {
        self.0.leading(inputs, depth, reference)
    }
}
