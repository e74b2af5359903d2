//! The definitions of functions.

use std::rc::Rc;

use nom::Input;

use super::blocks::Effects;
use super::context::Built;
use super::definitions::Lead;
use super::grammar::{Blocks, among};
use super::operators::converted;
use super::reader::Reader;
use super::value::{self, Sort, Value};
use super::{Line, Meaning};
use crate::expr::Dialect;
use crate::syntax::parser::nested;
use crate::syntax::stream::{Parsed, Stream};
use crate::syntax::{Name, Span};

type Parameters = Vec<(Name, Sort)>;

impl Reader<'_> {
    /// Names with any types before or after them, up to one of the words `close`.
    fn parameters<'t>(&self, mut rest: Stream<'t>, close: &str) -> Parsed<'t, Parameters> {
        let mut parameters = Vec::new();
        while !self.sees(rest, close) {
            let (after, lead) = self.lead(rest);
            if !self.is_name(after, 0) {
                return self.context.unexpected(after);
            }
            let (mut written, span) = (self.word(after, 0), after.here());
            if self.dialect == Dialect::Mathematica {
                written = written.trim_end_matches("Real").trim_end_matches('_');
            }
            let mut sort = if let Lead::Typed(sort) = lead {
                sort
            } else {
                Sort::Real
            };
            rest = after.take_from(1);
            if close != ":" && self.sees(rest, ":") && self.is_name(rest, 1) {
                sort = self.type_words(rest.take_from(1)).1.unwrap_or(sort);
                rest = rest.take_from(2);
            }
            parameters.push((
                Name {
                    text: self.context.free_name(&self.spelled(written), span),
                    span,
                },
                sort,
            ));
            if !self.sees(rest, close) {
                rest = self.expect(rest, ",")?;
            }
        }
        Ok((rest.take_from(1), parameters))
    }

    /// The input starts at the function's name, or at the result of MATLAB's `r = f(x)`.
    pub(super) fn named_function<'t>(
        &self,
        mut input: Stream<'t>,
        mut sort: Sort,
        effects: &mut Effects,
    ) -> Parsed<'t, ()> {
        let result = (self.word(input, 1) == "=").then(|| self.spelled(self.word(input, 0)));
        input = input.take_from(if result.is_some() { 2 } else { 0 });
        if !self.is_name(input, 0) {
            return self.context.unexpected(input);
        }
        self.marked
            .set(self.marked.get() || self.word(input, 1) == "[");
        let span = input.here();
        let name = Name {
            text: self
                .context
                .free_name(&self.spelled(self.word(input, 0)), span),
            span,
        };
        let (mut rest, parameters) =
            self.parameters(self.expect(input.take_from(1), "( [")?, ") ]")?;
        let is_typed =
            self.sees(rest, "->") || (self.dialect == Dialect::JavaScript && self.sees(rest, ":"));
        if is_typed && self.is_name(rest, 1) {
            sort = self.type_words(rest.take_from(1)).1.unwrap_or(sort);
            rest = rest.take_from(2);
        }
        self.function_body(rest, name, parameters, effects, |rest| {
            if self.sees(rest, "= :=") {
                return self.expression(rest.take_from(1));
            }
            let (rest, mut body) = self.block(rest)?;
            if let Some(result) = &result {
                body.exit(self.variable(result, span)?);
            }
            let rest = self.end(rest)?;
            Ok((rest, converted(self.returned(body, span)?, sort)))
        })
    }

    fn returned(&self, body: Effects, span: Span) -> Built<Value> {
        body.value(span)
            .map_or_else(|| self.context.refuse(span, "it returns no value"), Ok)
    }

    /// A function without a name: `lambda x: ...`, `@(x) ...`, `(x) => ...` or `|x| ...`.
    pub(super) fn lambda<'t>(
        &self,
        input: Stream<'t>,
        name: &Name,
        effects: &mut Effects,
    ) -> Option<Parsed<'t, ()>> {
        let is_head = |i: &usize| self.is_name(input, *i) || among("( ) , :", self.word(input, *i));
        let has_arrow = || self.word(input, (0..).take_while(is_head).count()) == "=>";
        let (skipped, close) = match (self.word(input, 0), self.dialect) {
            ("lambda", Dialect::Python | Dialect::Sympy) => (1, ":"),
            ("@", Dialect::Matlab) | ("function", Dialect::JavaScript)
                if self.word(input, 1) == "(" =>
            {
                (2, ")")
            }
            ("|", Dialect::Rust) => (1, "|"),
            ("(", Dialect::JavaScript) if has_arrow() => (1, ")"),
            (_, Dialect::JavaScript) if has_arrow() => (0, "=>"),
            _ => return None,
        };
        Some(
            self.parameters(input.take_from(skipped), close)
                .and_then(|(rest, parameters)| {
                    self.function_body(
                        self.skip(rest, "=>"),
                        name.clone(),
                        parameters,
                        effects,
                        |rest| {
                            if self.grammar.blocks != Blocks::Braces || !self.sees(rest, "{") {
                                return self.expression(rest);
                            }
                            let (rest, body) = self.block(rest)?;
                            Ok((rest, self.returned(body, name.span)?))
                        },
                    )
                }),
        )
    }

    fn function_body<'t>(
        &self,
        input: Stream<'t>,
        name: Name,
        parameters: Parameters,
        effects: &mut Effects,
        body: impl FnOnce(Stream<'t>) -> Parsed<'t, Value>,
    ) -> Parsed<'t, ()> {
        let local = |(name, sort): &(Name, Sort)| {
            let value = converted(Value::real(value::name(&name.text, name.span)), *sort);
            (name.text.clone(), Rc::new(value))
        };
        let outer = self.locals.replace(parameters.iter().map(local).collect());
        self.defined
            .borrow_mut()
            .insert(name.text.clone(), Meaning::Function(Sort::Real));
        let (rest, value) = nested(input, body)?;
        self.locals.replace(outer);
        let value = value.numeric();
        self.context.declare(&name.text, value.sort);
        let parameters = parameters.into_iter().map(|(name, _)| name).collect();
        effects
            .lines
            .push(Line::Function(name, parameters, value.tree));
        Ok((rest, ()))
    }
}
