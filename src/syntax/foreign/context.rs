//! What both grammars need while they read one statement: names, remarks and limits.

use std::cell::{Cell, RefCell};

use nom::Err;

use super::value::{self, Sort, Value};
use super::{Meaning, Mode, Names, Reading};
use crate::caps;
use crate::expr::{Expr, Function, Limit, Limits, Stop, deep};
use crate::syntax::parser::parse_expression;
use crate::syntax::stream::{Enclosure, Miss, Parsed, Stream, fail};
use crate::syntax::token::{Symbol, Token};
use crate::syntax::{
    Notation, ParseError, Problem, Remark, Shape, Span, Tree, is_name, is_reserved,
};

pub(super) type Built<T> = Result<T, Err<Miss>>;

/// The names of the operands in a formula of the tables.
const PLACES: [&str; 4] = ["a", "b", "c", "d"];

pub(super) struct Context<'a> {
    pub(super) text: &'a str,
    pub(super) notation: Notation,
    pub(super) mode: Mode,
    pub(super) names: &'a dyn Names,
    limits: &'a Limits,
    /// How many more nodes may be copied. Each copy of a copy doubles a formula.
    room: Cell<usize>,
    reading: RefCell<Reading>,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        text: &'a str,
        notation: Notation,
        mode: Mode,
        names: &'a dyn Names,
        limits: &'a Limits,
    ) -> Self {
        Self {
            text,
            notation,
            mode,
            names,
            limits,
            room: Cell::new(limits.nodes),
            reading: RefCell::default(),
        }
    }

    pub(super) fn finish(self) -> Reading {
        self.reading.into_inner()
    }

    /// Runs a production that has to take all the tokens.
    pub(super) fn parse<'t, T>(
        &self,
        tokens: &'t [Token],
        production: impl FnOnce(Stream<'t>) -> Parsed<'t, T>,
    ) -> Result<T, ParseError>
    where
        'a: 't,
    {
        let leaves = tokens
            .iter()
            .filter(|it| matches!(it.symbol, Symbol::Number | Symbol::Name));
        if leaves.count() > self.limits.nodes {
            return Err(Problem::Stopped(Stop::Limit(Limit::Nodes)).at(Span::default()));
        }
        let previous = Token {
            symbol: Symbol::Newline,
            span: Span::default(),
        };
        let (text, levels, enclosure) = (self.text, self.limits.nesting, Enclosure::Brackets);
        let input = Stream {
            text,
            tokens,
            previous,
            levels,
            enclosure,
        };
        let outcome = deep(|| production(input)).and_then(|(rest, parsed)| match rest.peek() {
            None => Ok(parsed),
            Some(_) => self.unexpected(rest),
        });
        outcome.map_err(|error| match error {
            Err::Failure(Miss::Fault(error)) => error,
            _ => Problem::EndsEarly.at(input.here()),
        })
    }

    /// The text, cut short and safe to show in a message.
    pub(super) fn excerpt(&self, span: Span) -> String {
        let mut written = self.text[span.range()]
            .chars()
            .map(|c| if c.is_control() { ' ' } else { c });
        let start = String::from_iter(written.by_ref().take(caps::QUOTED_CHARACTERS));
        start + if written.next().is_some() { "..." } else { "" }
    }

    pub(super) fn refuse<T>(&self, span: Span, hint: &'static str) -> Built<T> {
        let (what, notation) = (self.excerpt(span), self.notation);
        fail(
            Problem::NotRead {
                what,
                notation,
                hint,
            },
            span,
        )
    }

    pub(super) fn unexpected<T>(&self, input: Stream) -> Built<T> {
        match input.peek() {
            None => fail(Problem::EndsEarly, input.here()),
            Some(_) => self.refuse(input.here(), ""),
        }
    }

    pub(super) fn remark(&self, remark: Remark) {
        let remarks = &mut self.reading.borrow_mut().remarks;
        if remarks.len() < caps::REMARKS && !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }

    pub(super) fn strain(&self) {
        self.reading.borrow_mut().strained = true;
    }

    pub(super) fn declare(&self, name: &str, sort: Sort) {
        self.reading
            .borrow_mut()
            .sorts
            .push((name.to_owned(), sort));
    }

    /// The name, or one like it if argand keeps it for something else.
    pub(super) fn free_name(&self, name: &str, span: Span) -> String {
        let mut free = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !free.starts_with(|c: char| c.is_ascii_alphabetic()) {
            free.insert(0, 'v');
        }
        if is_reserved(&free) || !is_name(&free) {
            free.push('_');
        }
        if free != name && self.names.meaning(&free).is_none() {
            self.remark(Remark::Renamed {
                written: self.excerpt(span),
                name: free.clone(),
            });
        }
        free
    }

    pub(super) fn charge(&self, nodes: usize, span: Span) -> Built<()> {
        let Some(room) = self.room.get().checked_sub(nodes) else {
            return fail(Problem::Stopped(Stop::Limit(Limit::Nodes)), span);
        };
        self.room.set(room);
        Ok(())
    }

    pub(super) fn copy(&self, tree: &Tree) -> Built<Tree> {
        self.charge(tree.descendants().count(), tree.span)?;
        Ok(tree.clone())
    }

    pub(super) fn opposite(&self, condition: &Tree) -> Built<Tree> {
        self.charge(2 * condition.descendants().count(), condition.span)?;
        Ok(value::opposite(condition))
    }

    /// A formula of the tables, in argand's notation, with operands for `a`, `b`, `c` and `d`.
    pub(super) fn instance(&self, formula: &str, operands: Vec<Tree>, span: Span) -> Built<Tree> {
        let mut tree =
            parse_expression(formula, &Limits::default()).or_else(|_| self.refuse(span, ""))?;
        let uses = |place| {
            tree.descendants()
                .filter(|it| it.as_name() == Some(place))
                .count()
        };
        let mut operands = Vec::from_iter(operands.into_iter().zip(PLACES.map(uses)));
        self.fill(&mut tree, &mut operands, span)?;
        Ok(tree.spanning(span))
    }

    /// Each operand comes with the number of its uses that are left.
    fn fill(&self, tree: &mut Tree, operands: &mut [(Tree, usize)], span: Span) -> Built<()> {
        tree.span = span;
        let place = PLACES.iter().position(|it| tree.as_name() == Some(it));
        if let Some((operand, uses)) = place.and_then(|place| operands.get_mut(place)) {
            *uses -= 1;
            match uses {
                0 => std::mem::swap(tree, operand),
                _ => *tree = self.copy(operand)?,
            }
            return Ok(());
        }
        match &mut tree.shape {
            Shape::Number(_) | Shape::Name(_) => {}
            Shape::Unary(_, part) | Shape::Binding(_, part) => self.fill(part, operands, span)?,
            Shape::Power(base, exponent) => {
                self.fill(base, operands, span)?;
                self.fill(exponent, operands, span)?;
            }
            Shape::List(_, parts) | Shape::Chain(parts, _) => {
                parts
                    .iter_mut()
                    .try_for_each(|part| self.fill(part, operands, span))?;
            }
            Shape::Call(call) => {
                let mut arguments = std::mem::take(&mut call.arguments);
                arguments
                    .iter_mut()
                    .try_for_each(|part| self.fill(part, operands, span))?;
                *tree = self.built_in(&call.name.text.clone(), arguments, span)?;
            }
        }
        Ok(())
    }

    /// A call of argand's own function, or its formula if the program has taken the name.
    pub(super) fn built_in(&self, name: &str, arguments: Vec<Tree>, span: Span) -> Built<Tree> {
        let fits = |function: &&Function| function.arity().contains(&arguments.len());
        let taken = self.names.meaning(name);
        match Function::called(name)
            .iter()
            .find(fits)
            .filter(|_| taken.is_some())
        {
            Some(function) if arguments.len() <= PLACES.len() => {
                let places = PLACES[..arguments.len()].iter().map(|it| Expr::symbol(it));
                let call = Expr::call(*function, places.collect());
                self.instance(
                    &call.unabbreviated().unwrap_or(call).to_string(),
                    arguments,
                    span,
                )
            }
            _ if matches!(taken, Some(Meaning::Function(_))) => self.refuse(
                span,
                "it needs a built-in function whose name the program has taken",
            ),
            _ => Ok(value::call(name, arguments, span)),
        }
    }

    /// One component of a vector, counting from 0.
    pub(super) fn component(&self, vector: Value, index: usize, span: Span) -> Built<Value> {
        let size = vector.sort.size().unwrap_or(0);
        if index >= size {
            return self.refuse(span, "there is no such component");
        } else if let Some(items) = value::items(&vector.tree) {
            return Ok(Value::real(items[index].clone()));
        }
        let axis = Vec::from_iter((0..size).map(|it| if it == index { "1" } else { "0" }));
        let formula = format!("dot(a, [{}])", axis.join(", "));
        self.instance(&formula, vec![vector.tree], span)
            .map(Value::real)
    }
}

/// Fails if this many operations, each on the result of the one before, are too deep.
pub(super) fn check_depth(input: Stream, depth: u32) -> Built<()> {
    match depth > input.levels {
        true => fail(
            Problem::Stopped(Stop::Limit(Limit::Nesting)),
            input.previous.span,
        ),
        false => Ok(()),
    }
}
