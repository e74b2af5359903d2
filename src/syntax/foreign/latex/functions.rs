//! Functions, with or without brackets, and argand's statements around a formula.

use nom::Input;

use super::atoms::{letters, run};
use super::{Latex, sees, skip, times, upright, word};
use crate::expr::Function;
use crate::syntax::foreign::context::Built;
use crate::syntax::foreign::grammar::among;
use crate::syntax::foreign::value::{self, Sort, Value};
use crate::syntax::parser::{nested, parse_expression};
use crate::syntax::stream::{Parsed, Stream, fail};
use crate::syntax::textbook::raised_call;
use crate::syntax::token::Symbol;
use crate::syntax::{Name, Problem, Remark, Shape, Span, Tree};

/// Operators that are not in the records under these names, as formulas of `a`.
#[rustfmt::skip]
const OPERATORS: [(&str, &str); 13] = [
    ("arg Arg angle", "arg(a)"), ("Re re", "re(a)"), ("Im im", "im(a)"), ("lg", "log10(a)"),
    ("coth", "1/tanh(a)"), ("sech", "1/cosh(a)"), ("csch", "1/sinh(a)"), ("cosec", "csc(a)"),
    ("tg", "tan(a)"), ("arctg Arctan", "atan(a)"), ("hav", "sin(a/2)^2"), ("conj", "conj(a)"),
    ("norm", "norm(a)"),
];

fn formula(name: &str) -> Option<&'static str> {
    OPERATORS
        .iter()
        .find(|(names, _)| among(names, name))
        .map(|(_, formula)| *formula)
}

fn is_function(name: &str) -> bool {
    !Function::called(name).is_empty()
        || formula(name).is_some()
        || among("dot cross modulus", name)
}

impl Latex<'_> {
    /// `N(...)` or another of argand's statements, whose later arguments may be plain words.
    pub(super) fn statement_call<'t>(&self, input: Stream<'t>) -> Option<Parsed<'t, Value>> {
        let (rest, name) = run(
            input,
            |it| it.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'),
            16,
        );
        // Anywhere but at the start, `N` is a variable.
        let is_inner_n = name == "N" && input.previous.symbol != Symbol::Newline;
        if !sees(rest, "(")
            || is_inner_n
            || !(self.context.names.is_statement(name) || name == "integer")
        {
            return None;
        }
        let item = |at: Stream<'t>, place: usize| {
            let (after, written) = run(
                at,
                |it| {
                    it.chars()
                        .all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
                },
                64,
            );
            let is_word = match name {
                "N" => place == 2,
                "export" | "rewrite" | "apply" => place > 0,
                _ => among("inf -inf left right", written),
            };
            match parse_expression(written, &Default::default()) {
                Ok(_) if is_word && sees(after, ", )") => {
                    let span = at.here().to(after.previous.span);
                    let name = value::name(
                        &written
                            .trim_start_matches('-')
                            .replace('-', if name == "apply" { "-" } else { "_" }),
                        span,
                    );
                    let tree = match name.as_name().is_some_and(|it| it.contains('-')) {
                        true => self.context.instance(written, Vec::new(), span)?,
                        false if written.starts_with('-') => value::negative(name),
                        false => name,
                    };
                    Ok((after, Value::real(tree)))
                }
                _ if name == "subs" && place > 0 => self
                    .expression(at)
                    .map(|(rest, it)| (rest, it.map(value::as_binding))),
                _ => self.expression(at),
            }
        };
        Some(self.items_by(rest, item).map(|(rest, arguments)| {
            let trees = arguments.into_iter().map(|it| it.tree).collect();
            (
                rest,
                Value::real(value::call(
                    name,
                    trees,
                    input.here().to(rest.previous.span),
                )),
            )
        }))
    }

    /// `\sin`, `\operatorname{atan2}`, or a function's name in bare letters.
    pub(super) fn function_name<'t>(&self, input: Stream<'t>) -> Option<(Stream<'t>, String)> {
        let (mut rest, name) = match (upright(input), word(input).strip_prefix('\\')) {
            (Some(found), _) => found,
            (None, Some("sqrt" | "dot" | "mod")) => return None,
            (None, Some(name)) => (input.take_from(1), name),
            (None, None) => Some(letters(input))
                .filter(|(rest, it)| it.len() > 2 || *it == "ln" || sees(*rest, "("))?,
        };
        let mut name = name.replace(r"\_", "_").replace(' ', "");
        if sees(input, r"\mathit")
            || !is_function(&name)
            || self
                .context
                .names
                .meaning(&name)
                .is_some_and(|_| !sees(rest, "("))
        {
            return None;
        }
        // `\arctan2(y, x)` has two arguments, and `\arctan 2(x + 1)` one.
        let digit = skip(rest, "_");
        if among("atan arctan", &name) && sees(digit, "2") && has_comma(digit.take_from(1)) {
            (rest, name) = (digit.take_from(1), "atan2".to_owned());
        }
        Some((rest, name))
    }

    pub(super) fn application<'t>(&self, input: Stream<'t>) -> Option<Parsed<'t, Value>> {
        let (rest, name) = self.function_name(input)?;
        Some(nested(rest, |rest| {
            self.applied(rest, name, input.here().to(rest.previous.span))
        }))
    }

    fn applied<'t>(&self, mut rest: Stream<'t>, name: String, place: Span) -> Parsed<'t, Value> {
        let (mut base, mut exponent) = (None, None);
        loop {
            let script = match word(rest) {
                "_" if base.is_none() && among("log exp", &name) => &mut base,
                "^" if exponent.is_none() => &mut exponent,
                _ => break,
            };
            let (after, value) = self.script(rest.take_from(1))?;
            (rest, *script) = (after, Some(value.tree));
        }
        let (rest, mut arguments) = self.arguments(rest, &name, place)?;
        let span = place.to(rest.previous.span);
        let sort = if name == "cross" {
            arguments[0].sort
        } else {
            Sort::Real
        };
        let mut trees = Vec::from_iter(arguments.drain(..).map(|it| it.tree));
        let is_inverse = exponent
            .as_ref()
            .is_some_and(|it| it.as_negative().is_some());
        let call = match (base, formula(&name)) {
            (Some(base), _) if trees.len() == 1 => {
                trees.push(base);
                self.context.instance(
                    if name == "log" { "log(a, b)" } else { "b^a" },
                    trees,
                    span,
                )?
            }
            (Some(_), _) => return self.context.refuse(span, ""),
            (_, Some(formula)) if trees.len() == 1 => {
                self.context.instance(formula, trees, span)?
            }
            _ if is_inverse => {
                let call = raised_call(
                    Name {
                        text: name,
                        span: place,
                    },
                    exponent,
                    trees,
                    span,
                );
                return call.map_or_else(
                    |problem| fail(problem, span),
                    |it| Ok((rest, Value::real(it))),
                );
            }
            _ => {
                if name == "log" {
                    self.context.remark(Remark::NaturalLogarithm);
                }
                self.context.built_in(&name, trees, span)?
            }
        };
        if is_inverse {
            return self
                .context
                .refuse(span, "write a reciprocal as a fraction");
        }
        let sort = if sort == Sort::Vector(3) {
            sort
        } else {
            Sort::Real
        };
        Ok((
            rest,
            Value {
                tree: exponent.into_iter().fold(call, Tree::raised),
                sort,
            },
        ))
    }

    fn arguments<'t>(&self, input: Stream<'t>, name: &str, place: Span) -> Parsed<'t, Vec<Value>> {
        if sees(input, r"( [ \{") {
            return self.items(input);
        } else if sees(input, "{")
            && sees(input.take_from(1), "(")
            && closes_twice(input.take_from(1))
        {
            let (rest, arguments) = self.items(input.take_from(1))?;
            return Ok((self.expect(rest, "}")?, arguments));
        } else if sees(input, "{") {
            let (rest, argument) = self.factor(input)?;
            return Ok((rest, vec![argument]));
        }
        let (mut rest, mut argument) = self.signed(input, Self::factor)?;
        let is_spaced = |at: Stream| {
            at.text[at.previous.span.end..at.here().start]
                .replace(r"\left", "")
                .contains(['\\', '~'])
        };
        while self.starts_factor(rest) && self.function_name(rest).is_none() && !is_spaced(rest) {
            let is_symbol = rest.peek() == Some(Symbol::Name) || self.symbol(rest).is_ok();
            let is_coefficient = matches!(argument.tree.shape, Shape::Number(_))
                || argument.tree.as_name() == Some("pi");
            let (after, factor) = self.factor(rest)?;
            let is_exponential =
                matches!(&factor.tree.shape, Shape::Power(base, _) if base.as_name() == Some("e"));
            if (!is_symbol || is_exponential) && !is_coefficient {
                return self.two_readings(name, &argument.tree, '*', &factor.tree, place);
            }
            (rest, argument) = (after, times(argument, factor));
        }
        if sees(rest, "/") && self.function_name(rest.take_from(1)).is_none() {
            let (_, divisor) = self.factor(rest.take_from(1))?;
            return self.two_readings(name, &argument.tree, '/', &divisor.tree, place);
        }
        Ok((rest, vec![argument]))
    }

    fn two_readings<T>(
        &self,
        name: &str,
        argument: &Tree,
        operator: char,
        next: &Tree,
        place: Span,
    ) -> Built<T> {
        let after = match next.shape {
            Shape::List(..) => format!("({next})"),
            _ => next.to_string(),
        };
        let readings = [
            format!("{name}({argument}{operator}{after})"),
            format!("{name}({argument}){operator}{after}"),
        ];
        fail(Problem::TwoReadings(readings), place.to(next.span))
    }
}

/// The tokens inside the parenthesis at the start of the input, each with its depth, to its partner.
fn enclosed(input: Stream<'_>) -> impl Iterator<Item = (usize, &str)> {
    let mut depth = 0_usize;
    input.tokens.iter().map_while(move |token| {
        let written = token.text(input.text);
        depth = (depth + usize::from(among("( { [", written)))
            .checked_sub(usize::from(among(") } ]", written)))?;
        (depth > 0).then_some((depth, written))
    })
}

fn has_comma(input: Stream) -> bool {
    sees(input, "(") && enclosed(input).any(|it| it == (1, ","))
}

/// Whether a brace closes right after the parenthesis at the start of the input does.
fn closes_twice(input: Stream) -> bool {
    input
        .tokens
        .get(enclosed(input).count() + 1)
        .is_some_and(|it| it.text(input.text) == "}")
}
