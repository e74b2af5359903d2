//! Declarations and assignments.

use std::rc::Rc;

use nom::Input;

use super::blocks::Effects;
use super::context::Built;
use super::grammar::{Blocks, Infix, Integers, among};
use super::operators::converted;
use super::reader::Reader;
use super::value::{self, Sort, Value};
use super::{Line, Meaning, vocabulary};
use crate::expr::{Dialect, Function, Relation};
use crate::syntax::stream::{Parsed, Stream};
use crate::syntax::token::Symbol;
use crate::syntax::{Name, Tree};

/// How a declaration begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lead {
    None,
    /// `let` or `auto`: a new variable of its value's type.
    Untyped,
    Typed(Sort),
}

impl Reader<'_> {
    /// Takes the words of a type, and gives its sort if there were any.
    pub(super) fn type_words<'t>(&self, mut input: Stream<'t>) -> (Stream<'t>, Option<Sort>) {
        let mut sort = None;
        loop {
            let found = match self.word(input, 0) {
                word if self.grammar.among(self.grammar.real_types, word) => Sort::Real,
                word if self.grammar.among(self.grammar.integer_types, word) => Sort::Integer,
                "complex" | "_Complex" if self.dialect == Dialect::C && sort.is_some() => {
                    Sort::Complex
                }
                _ => return (input, sort),
            };
            (input, sort) = (input.take_from(1), sort.max(Some(found)));
        }
    }

    pub(super) fn lead<'t>(&self, input: Stream<'t>) -> (Stream<'t>, Lead) {
        let mut rest = input;
        while self.sees(rest, self.grammar.qualifiers) {
            rest = rest.take_from(1);
        }
        let qualified = rest.tokens.len() < input.tokens.len();
        let (mut rest, sort) = self.type_words(rest);
        if self.dialect == Dialect::Fortran && sort.is_some() {
            let colons = rest
                .tokens
                .iter()
                .take(24)
                .position(|it| it.text(rest.text) == "::");
            let kind = if self.sees(rest, "*") {
                rest.tokens.len().min(2)
            } else {
                0
            };
            rest = rest.take_from(colons.map_or(kind, |at| at + 1));
        }
        match sort {
            _ if !(self.is_name(rest, 0) || (qualified && self.sees(rest, "( ["))) => {
                (input, Lead::None)
            }
            Some(sort) => (rest, Lead::Typed(sort)),
            None if qualified => (rest, Lead::Untyped),
            None => (input, Lead::None),
        }
    }

    /// The declaration, assignment or function at the start of the input, if there is one.
    pub(super) fn definition<'t>(
        &self,
        input: Stream<'t>,
        effects: &mut Effects,
    ) -> Option<Parsed<'t, ()>> {
        if self.dialect == Dialect::C && self.sees(input, "#") && self.word(input, 1) == "define" {
            return Some(self.macro_constant(input.take_from(2)));
        }
        let (rest, lead) = self.lead(input);
        if self.sees(rest, self.grammar.function) && input.tokens.len() > 1 {
            return Some(self.named_function(rest.take_from(1), Sort::Real, effects));
        } else if let (Lead::Typed(sort), "(", Dialect::C) =
            (lead, self.word(rest, 1), self.dialect)
        {
            return Some(self.named_function(rest, sort, effects));
        } else if lead == Lead::None && self.starts_formula(rest) {
            return Some(self.named_function(rest, Sort::Real, effects));
        } else if lead == Lead::None && !self.starts_assignment(rest) {
            return None;
        }
        let is_scoped =
            lead != Lead::None && self.grammar.blocks == Blocks::Braces && !self.sees(input, "var");
        let mut rest = rest;
        Some(loop {
            let hidden = is_scoped.then(|| self.locals.borrow().clone());
            let (after, names) = match self.assignment(rest, lead, effects) {
                Ok(parsed) => parsed,
                Err(error) => break Err(error),
            };
            if let Some(mut hidden) = hidden {
                effects.hidden.extend(
                    names
                        .into_iter()
                        .map(|it| (it.text.clone(), hidden.remove(&it.text))),
                );
            }
            if lead == Lead::None || !self.sees(after, ",") {
                break Ok((after, ()));
            }
            rest = after.take_from(1);
        })
    }

    /// `f(x, y) = ...`, which Fortran and argand have, or Mathematica's `f[x_] := ...`.
    fn starts_formula(&self, input: Stream) -> bool {
        let is_inside = |i: &usize| {
            if i.is_multiple_of(2) {
                self.is_name(input, *i)
            } else {
                self.word(input, *i) == ","
            }
        };
        let end = 2 + (2..).take_while(is_inside).count();
        let is_pattern = self.word(input, 1) == "[" && self.word(input, 2).contains('_');
        let name = self.word(input, 0);
        let is_built_in = !vocabulary::entries(self.dialect, &name.to_ascii_lowercase()).is_empty()
            || !Function::called(name).is_empty();
        self.is_name(input, 0)
            && match self.word(input, end + 1) {
                ":=" => is_pattern || self.word(input, 1) == "(",
                "=" => {
                    is_pattern
                        || (self.word(input, 1) == "("
                            && !is_built_in
                            && self.dialect != Dialect::Excel)
                }
                _ => false,
            }
    }

    fn starts_assignment(&self, input: Stream) -> bool {
        let is_target = |i: &usize| {
            self.is_name(input, *i) || among(". -> , ( ) [ ] { } ~ : 0 1 2", self.word(input, *i))
        };
        let end = (0..).take_while(is_target).count();
        let mark = self.word(input, end);
        let is_compound = mark
            .strip_suffix('=')
            .and_then(|it| self.grammar.infix(it))
            .is_some()
            && self.grammar.infix(mark).is_none();
        let is_call = self.is_name(input, 0) && self.word(input, 1) == "(";
        end > 0
            && !is_call
            && (among("= :=", mark) || is_compound)
            && (end == 1 || self.dialect != Dialect::Excel)
    }

    fn target<'t>(&self, input: Stream<'t>) -> Parsed<'t, Name> {
        if !self.is_name(input, 0) && !self.sees(input, "~") {
            return self.context.unexpected(input);
        }
        let stem = self.spelled(self.word(input, 0));
        let (rest, name) = match self.meaning(&stem) {
            None => self.compound_name(input.take_from(1), &stem)?,
            Some(_) => (input.take_from(1), stem),
        };
        let span = input.here().to(rest.previous.span);
        let text = if among("~ _", &name) {
            String::new()
        } else {
            self.context.free_name(&name, span)
        };
        Ok((rest, Name { text, span }))
    }

    /// One name, or several that take the components of a tuple.
    fn targets<'t>(&self, input: Stream<'t>, lead: Lead) -> Parsed<'t, Vec<Name>> {
        let is_enclosed = self.sees(input, "( [ {");
        let (mut rest, first) = self.target(input.take_from(usize::from(is_enclosed)))?;
        let mut names = vec![first];
        while (is_enclosed || lead == Lead::None) && self.sees(rest, ",") {
            let (after, name) = self.target(rest.take_from(1))?;
            names.push(name);
            rest = after;
        }
        Ok((
            if is_enclosed {
                self.expect(rest, ") ] }")?
            } else {
                rest
            },
            names,
        ))
    }

    fn assignment<'t>(
        &self,
        input: Stream<'t>,
        mut lead: Lead,
        effects: &mut Effects,
    ) -> Parsed<'t, Vec<Name>> {
        let (mut rest, names) = self.targets(input, lead)?;
        if self.sees(rest, ":") && self.is_name(rest, 1) {
            match (self.type_words(rest.take_from(1)), self.dialect) {
                ((_, Some(sort)), _) => lead = Lead::Typed(sort),
                (_, Dialect::Rust) => return self.context.unexpected(rest.take_from(1)),
                _ => {}
            }
            rest = rest.take_from(2);
        }
        let (mark, place) = (self.word(rest, 0), rest.here());
        if !mark.ends_with('=') || mark == "==" {
            let sort = if let Lead::Typed(sort) = lead {
                sort
            } else {
                Sort::Real
            };
            for Name { text, .. } in &names {
                self.context.declare(text, sort);
                self.defined
                    .borrow_mut()
                    .insert(text.clone(), Meaning::Value(sort));
            }
            return if lead == Lead::None {
                self.context.unexpected(rest)
            } else {
                Ok((rest, names))
            };
        }
        let start = rest.take_from(1);
        if let Some(parsed) = self
            .symbols(start, &names, effects)
            .or_else(|| self.lambda(start, &names[0], effects))
        {
            return parsed.map(|(rest, ())| (rest, Vec::new()));
        }
        let (mut rest, mut value) = self.expression(start)?;
        if matches!(self.dialect, Dialect::Python | Dialect::Sympy) && self.sees(rest, ",") {
            let mut items = vec![value];
            while self.sees(rest, ",") {
                let (after, item) = self.expression(rest.take_from(1))?;
                items.push(item);
                rest = after;
            }
            value = self.list(items, start.here().to(rest.previous.span))?;
        }
        if let Some(infix) = self.grammar.infix(&mark[..mark.len() - 1]) {
            if names.len() > 1
                || matches!(infix, Infix::Compare(_) | Infix::Refused(_) | Infix::Then)
            {
                return self.context.refuse(place, "");
            }
            value = self.operation(
                self.variable(&names[0].text, names[0].span)?,
                infix,
                value,
                place,
            )?;
        }
        // MATLAB gives the first results of a function to as many names as there are.
        let has_results = self.dialect == Dialect::Matlab && matches!(value.sort, Sort::List(_));
        if names.len() == 1 && !has_results {
            self.assign(&names[0], value, lead)?;
        } else if value.sort.size() == Some(names.len()) || has_results {
            for (index, name) in names.iter().enumerate() {
                let whole = Value {
                    tree: self.context.copy(&value.tree)?,
                    sort: value.sort,
                };
                let mut part = self.context.component(whole, index, name.span)?;
                if self.dialect == Dialect::Rust
                    && !part
                        .tree
                        .to_string()
                        .contains(|c: char| c == '.' || c.is_alphabetic())
                {
                    part.sort = Sort::Integer;
                }
                self.assign(name, part, lead)?;
            }
        } else {
            return self
                .context
                .refuse(value.tree.span, "it does not have one value for each name");
        }
        Ok((rest, names))
    }

    fn assign(&self, name: &Name, value: Value, lead: Lead) -> Built<()> {
        let sort = match lead {
            _ if self.grammar.integers == Integers::Promoted => Sort::Real,
            Lead::Typed(sort) => sort,
            Lead::Untyped => value.sort,
            Lead::None if self.meaning(&name.text) == Some(Meaning::Value(Sort::Integer)) => {
                Sort::Integer
            }
            Lead::None => Sort::Real,
        };
        let mut locals = self.locals.borrow_mut();
        self.context.charge(locals.len(), name.span)?;
        if !name.text.is_empty() {
            locals.insert(name.text.clone(), Rc::new(converted(value, sort)));
        }
        Ok(())
    }

    /// A macro is pasted in as text, so only one whose body is a single operand is a constant.
    fn macro_constant<'t>(&self, input: Stream<'t>) -> Parsed<'t, ()> {
        let (rest, name) = self.target(input)?;
        if rest.here().start == name.span.end {
            return self
                .context
                .refuse(name.span, "define a function instead of a macro");
        }
        let (rest, value) = self.tighter(rest, super::operators::Binding::Sign)?;
        self.assign(&name, value, Lead::Untyped)
            .map(|()| (rest, ()))
    }

    /// SymPy's `symbols('x y', positive=True)`.
    fn symbols<'t>(
        &self,
        input: Stream<'t>,
        names: &[Name],
        effects: &mut Effects,
    ) -> Option<Parsed<'t, ()>> {
        let call = input.take_from(if self.word(input, 1) == "." { 2 } else { 0 });
        let is_quoted = call
            .tokens
            .get(2)
            .is_some_and(|it| it.symbol == Symbol::Quoted);
        if self.dialect != Dialect::Sympy || !self.sees(call, "symbols Symbol") || !is_quoted {
            return None;
        }
        let statement = |word, tree: Tree| Line::Bare(value::call(word, vec![tree], input.here()));
        let variables = || names.iter().map(|it| value::name(&it.text, it.span));
        let defined =
            variables().filter(|it| it.as_name().is_some_and(|it| self.meaning(it).is_some()));
        effects
            .lines
            .extend(defined.map(|it| statement("forget", it)));
        let mut rest = call.take_from(3);
        while self.sees(rest, ",") && self.word(rest, 2) == "=" && self.word(rest, 3) == "True" {
            let relation = match self.word(rest, 1) {
                "real" => None,
                "positive" => Some(Relation::Greater),
                "negative" => Some(Relation::Less),
                "nonnegative" => Some(Relation::GreaterEqual),
                "nonzero" => Some(Relation::NotEqual),
                _ => return Some(self.context.unexpected(rest.take_from(1))),
            };
            let test = |it| {
                Some(value::compared(
                    it,
                    relation?,
                    Tree::number("0", rest.here()),
                ))
            };
            effects.lines.extend(
                variables()
                    .filter_map(test)
                    .map(|it| statement("assume", it)),
            );
            rest = rest.take_from(4);
        }
        Some(self.expect(rest, ")").map(|rest| (rest, ())))
    }
}
