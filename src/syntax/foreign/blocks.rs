//! Statements and blocks. A block is followed as it is read: an assignment changes what a name
//! stands for, and an `if` joins what its branches did in a `piecewise`.

use std::rc::Rc;

use nom::Input;

use super::context::Built;
use super::grammar::{Blocks, among};
use super::reader::{Locals, Reader};
use super::split::column;
use super::value::{self, Sort, Value, joined, piecewise};
use super::{Line, Meaning};
use crate::expr::Dialect;
use crate::syntax::parser::nested;
use crate::syntax::stream::{Parsed, Stream, fail};
use crate::syntax::token::Symbol;
use crate::syntax::tree::Operator;
use crate::syntax::{Name, Problem, Span, Tree};

/// What a run of statements has done, besides changing the locals.
#[derive(Default)]
pub(super) struct Effects {
    /// The values that it may end with, each under its condition. The first that holds counts.
    exits: Vec<(Value, Option<Tree>)>,
    /// The names that were declared in it, with what they hid.
    pub(super) hidden: Vec<(String, Option<Rc<Value>>)>,
    /// Statements for the session, which only the outermost level may make.
    pub(super) lines: Vec<Line>,
}

impl Effects {
    fn always_exits(&self) -> bool {
        self.exits.last().is_some_and(|(_, test)| test.is_none())
    }

    pub(super) fn exit(&mut self, value: Value) {
        if !self.always_exits() {
            self.exits.push((value, None));
        }
    }

    pub(super) fn value(self, span: Span) -> Option<Value> {
        let sort = self.exits.iter().map(|(value, _)| value.sort).max()?;
        let is_plain = self.exits.len() == 1 && self.always_exits();
        let branch =
            |(value, test): (Value, _)| (if is_plain { value } else { value.numeric() }.tree, test);
        Some(Value {
            tree: piecewise(self.exits.into_iter().map(branch).collect(), span),
            sort,
        })
    }
}

impl Reader<'_> {
    pub(super) fn program<'t>(&self, input: Stream<'t>) -> Parsed<'t, Vec<Line>> {
        let (mut rest, mut lines) = (self.separators(input), Vec::new());
        while rest.peek().is_some() {
            let mut effects = Effects::default();
            let (after, ()) = self.statement_in(rest, &mut effects)?;
            let span = rest.here().to(after.previous.span);
            let assigned = self.assignments(span)?;
            rest = self.separators(after);
            lines.append(&mut effects.lines);
            match effects.value(span) {
                Some(_) if rest.peek().is_some() => return self.context.unexpected(after),
                Some(_) if !assigned.is_empty() => {
                    return self
                        .context
                        .refuse(span, "it both assigns and gives a value");
                }
                Some(value) if value.sort == Sort::Complex => {
                    return fail(Problem::ComplexValue, span);
                }
                Some(value) => lines.push(Line::Bare(value.tree)),
                None if rest.peek().is_some() && rest.tokens.len() == after.tokens.len() => {
                    return self.context.unexpected(rest);
                }
                None => lines.extend(assigned),
            }
        }
        Ok((rest, lines))
    }

    /// The locals as definitions. They take effect together, so each comes before those it uses.
    fn assignments(&self, span: Span) -> Built<Vec<Line>> {
        let (mut pending, mut lines) = (Vec::from_iter(self.locals.take()), Vec::new());
        while !pending.is_empty() {
            let size = pending
                .iter()
                .map(|(_, it)| it.tree.descendants().count())
                .sum::<usize>();
            self.context
                .charge(size.saturating_mul(pending.len() - 1), span)?;
            let is_unused = |(name, _): &(String, _)| {
                let mut others = pending.iter().filter(|(other, _)| other != name);
                !others.any(|(_, value)| {
                    value
                        .tree
                        .descendants()
                        .any(|it| it.as_name() == Some(name))
                })
            };
            let Some(next) = pending.iter().position(is_unused) else {
                return self.context.refuse(
                    span,
                    "each of these names is assigned from another; assign them one by one",
                );
            };
            let (text, value) = pending.remove(next);
            self.context.declare(&text, value.sort);
            self.defined
                .borrow_mut()
                .insert(text.clone(), Meaning::Value(value.sort));
            lines.push(Line::Value(
                Name { text, span },
                Rc::unwrap_or_clone(value).tree,
            ));
        }
        Ok(lines)
    }

    fn separators<'t>(&self, mut input: Stream<'t>) -> Stream<'t> {
        let marks = if self.dialect == Dialect::Matlab {
            "; ,"
        } else {
            ";"
        };
        while input.peek() == Some(Symbol::Newline) || self.sees(input, marks) {
            input = input.take_from(1);
        }
        input
    }

    fn statement_in<'t>(&self, input: Stream<'t>, effects: &mut Effects) -> Parsed<'t, ()> {
        let is_command = self.sees(input, self.grammar.ignored)
            && (input.tokens.len() == 1 && self.sees(input, "clc") || self.is_name(input, 1));
        if is_command {
            let length =
                input.position(|it| it.symbol == Symbol::Newline || it.text(input.text) == ";");
            return Ok((input.take_from(length.unwrap_or(input.tokens.len())), ()));
        } else if self.grammar.blocks != Blocks::Absent && self.sees(input, "if") {
            return nested(input, |it| self.branching(it, effects));
        } else if let Some(parsed) = self.definition(input, effects) {
            return parsed;
        }
        let printer = input.take_from(if self.sees(input, "std") && self.word(input, 1) == "::" {
            2
        } else {
            0
        });
        let (rest, value) = if self.sees(printer, self.grammar.printers) && printer.tokens.len() > 1
        {
            self.printed(printer)?
        } else {
            self.marked.set(self.marked.get() || self.sees(input, "="));
            self.expression(self.skip(
                input,
                if self.dialect == Dialect::Excel {
                    "="
                } else {
                    "return"
                },
            ))?
        };
        // Only `return` ends a block early. Any other value has to be the last thing in it.
        let next = self.separators(rest);
        if !self.sees(input, "return")
            && next.peek().is_some()
            && !self.sees(next, "} else elif elseif end endif")
        {
            return self
                .context
                .unexpected(if rest.tokens.len() == next.tokens.len() {
                    rest
                } else {
                    next
                });
        }
        effects.exit(value);
        Ok((rest, ()))
    }

    /// The one value among the arguments of a call that prints.
    fn printed<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let mut rest = input.take_from(1);
        if self.sees(input, "console") {
            rest = self.expect(self.expect(rest, ".")?, "log")?;
        } else if self.sees(input, "write") {
            rest = ["(", "*", ",", "*", ")"]
                .iter()
                .try_fold(rest, |rest, it| self.expect(rest, it))?;
        } else if self.dialect == Dialect::Fortran {
            rest = self.expect(self.expect(rest, "*")?, ",")?;
        }
        let [open, close] = self.grammar.call;
        let is_call = self.dialect != Dialect::Fortran && !self.sees(input, "cout");
        if is_call {
            rest = self.expect(self.skip(rest, "!"), open)?;
        }
        while rest.peek() == Some(Symbol::Quoted) || self.sees(rest, ", <<") {
            rest = rest.take_from(1);
        }
        let (mut rest, value) = nested(rest, |it| self.expression(it))?;
        while !is_call && (rest.peek() == Some(Symbol::Quoted) || self.sees(rest, "<< std :: endl"))
        {
            rest = rest.take_from(1);
        }
        Ok((
            if is_call {
                self.expect(rest, close)?
            } else {
                rest
            },
            value,
        ))
    }

    /// Rust's `if` as a value.
    pub(super) fn block_value<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (mut effects, before) = (Effects::default(), self.locals.borrow().clone());
        let (rest, ()) = nested(input, |it| self.branching(it, &mut effects))?;
        let span = input.here().to(rest.previous.span);
        let returns = input.tokens[..input.tokens.len() - rest.tokens.len()]
            .iter()
            .any(|it| it.text(input.text) == "return");
        let is_pure = !returns && changed(&before, &self.locals.borrow()).is_empty();
        match effects.value(span).filter(|_| is_pure) {
            Some(value) => Ok((rest, value)),
            None => self.context.refuse(span, ""),
        }
    }

    /// The input must start with `if`, or with a word that means `else if`.
    fn branching<'t>(&self, input: Stream<'t>, effects: &mut Effects) -> Parsed<'t, ()> {
        let (rest, test) = match self.dialect {
            Dialect::C | Dialect::JavaScript | Dialect::Fortran => {
                let (rest, test) = self.expression(self.expect(input.take_from(1), "(")?)?;
                (self.expect(rest, ")")?, test)
            }
            _ => self.expression(input.take_from(1))?,
        };
        let (test, before) = (test.truth(), self.locals.borrow().clone());
        self.context.charge(before.len(), test.span)?;
        let is_one_line = self.dialect == Dialect::Fortran && !self.sees(rest, "then");
        let (mut rest, then) = match is_one_line {
            true => self.scoped(rest, |rest, effects| self.statement_in(rest, effects))?,
            false => self.block(self.skip(rest, "then"))?,
        };
        let after_then = self.locals.replace(before);
        let next = self.separators(rest);
        let is_outer = self.grammar.blocks == Blocks::Indented
            && next
                .tokens
                .first()
                .is_some_and(|it| column(input.text, *it) < column(input.text, input.tokens[0]));
        let mut other = Effects::default();
        if !is_one_line && !is_outer && self.sees(next, "else elif elseif") {
            let after = self.skip(next, "else");
            let is_chained = !self.sees(next, "else")
                || (self.sees(after, "if") && self.dialect != Dialect::Matlab);
            (rest, other) = match is_chained {
                true => self.scoped(after, |rest, effects| {
                    nested(rest, |it| self.branching(it, effects))
                })?,
                false => self
                    .block(after)
                    .and_then(|(rest, other)| Ok((self.end(rest)?, other)))?,
            };
        } else if !is_one_line {
            rest = self.end(rest)?;
        }
        self.join(&test, (after_then, then), other, effects)?;
        Ok((rest, ()))
    }

    /// The word that closes a block, in the languages that have one.
    pub(super) fn end<'t>(&self, input: Stream<'t>) -> Built<Stream<'t>> {
        match self.grammar.blocks {
            Blocks::Ended => Ok(self.skip(
                self.expect(self.separators(input), "end endif endfunction")?,
                "if",
            )),
            _ => Ok(input),
        }
    }

    /// Merges the first branch into the present locals, which are those after the second.
    fn join(
        &self,
        test: &Tree,
        (then_locals, then): (Locals, Effects),
        other: Effects,
        effects: &mut Effects,
    ) -> Built<()> {
        let (context, span) = (self.context, test.span);
        if other.always_exits() {
            self.locals.replace(then_locals);
        } else if !then.always_exits() {
            let names = changed(&then_locals, &self.locals.borrow());
            for name in names {
                let outer = || self.variable(&name, span);
                let other = outer()?;
                let then = match then_locals.get(&name) {
                    Some(value) => Value {
                        tree: context.copy(&value.tree)?,
                        sort: value.sort,
                    },
                    None => Value {
                        tree: value::name(&name, span),
                        sort: other.sort,
                    },
                };
                let sort = then.sort.max(other.sort);
                let tree = piecewise(
                    vec![(then.tree, Some(context.copy(test)?)), (other.tree, None)],
                    span,
                );
                self.locals
                    .borrow_mut()
                    .insert(name, Rc::new(Value { tree, sort }));
            }
        }
        if effects.always_exits() {
            return Ok(());
        }
        let falls_through = !then.always_exits();
        let within = |outer: Tree, inner: Option<Tree>| {
            inner
                .into_iter()
                .fold(outer, |it, inner| joined(it, Operator::And, inner))
        };
        for (value, inner) in then.exits {
            effects
                .exits
                .push((value, Some(within(context.copy(test)?, inner))));
        }
        for (value, inner) in other.exits {
            let condition = if falls_through {
                Some(within(context.opposite(test)?, inner))
            } else {
                inner
            };
            effects.exits.push((value, condition));
        }
        Ok(())
    }

    /// Runs `job` in a scope whose declarations end with it.
    fn scoped<'t>(
        &self,
        input: Stream<'t>,
        job: impl FnOnce(Stream<'t>, &mut Effects) -> Parsed<'t, ()>,
    ) -> Parsed<'t, Effects> {
        let mut effects = Effects::default();
        let (rest, ()) = job(input, &mut effects)?;
        if !effects.lines.is_empty() {
            return self.context.refuse(
                input.here().to(rest.previous.span),
                "define functions outside any block",
            );
        }
        let mut locals = self.locals.borrow_mut();
        for (name, value) in effects.hidden.drain(..).rev() {
            locals.remove(&name);
            locals.extend(value.map(|value| (name, value)));
        }
        Ok((rest, effects))
    }

    /// The body of a branch or of a function.
    pub(super) fn block<'t>(&self, input: Stream<'t>) -> Parsed<'t, Effects> {
        let is_indented = self.grammar.blocks == Blocks::Indented;
        let start = if is_indented {
            self.expect(input, ":")?
        } else {
            input
        };
        let first = self.separators(start);
        let is_braced = self.grammar.blocks == Blocks::Braces && self.sees(first, "{");
        if self.grammar.blocks == Blocks::Braces && !is_braced {
            let input = input.take_from(usize::from(input.peek() == Some(Symbol::Newline)));
            return self.scoped(input, |rest, effects| self.statement_in(rest, effects));
        }
        let indent = |at: Stream| at.tokens.first().map_or(0, |it| column(at.text, *it));
        let is_inside = |next: Stream| match self.grammar.blocks {
            Blocks::Indented if next.previous.symbol == Symbol::Newline => {
                start.peek() == Some(Symbol::Newline) && indent(next) >= indent(first)
            }
            _ => !self
                .grammar
                .among("} else elseif end endif endfunction", self.word(next, 0)),
        };
        let (rest, effects) = self.scoped(
            first.take_from(usize::from(is_braced)),
            |mut rest, effects| {
                loop {
                    let next = self.separators(rest);
                    if next.peek().is_none() || !is_inside(next) {
                        return Ok((rest, ()));
                    }
                    (rest, ()) = self.statement_in(next, effects)?;
                    let is_closed =
                        among("} end", rest.previous.text(rest.text)) || self.sees(rest, "}");
                    if !is_closed
                        && rest.peek().is_some()
                        && self.separators(rest).tokens.len() == rest.tokens.len()
                    {
                        return self.context.unexpected(rest);
                    }
                }
            },
        )?;
        Ok((
            if is_braced {
                self.close(self.separators(rest), "}", first)?
            } else {
                rest
            },
            effects,
        ))
    }
}

/// The names that stand for different things in the two.
fn changed(one: &Locals, other: &Locals) -> Vec<String> {
    let differs = |name: &&String| {
        !one.get(*name)
            .zip(other.get(*name))
            .is_some_and(|(a, b)| Rc::ptr_eq(a, b))
    };
    let only_other = other.keys().filter(|name| !one.contains_key(*name));
    one.keys()
        .filter(differs)
        .chain(only_other)
        .cloned()
        .collect()
}
