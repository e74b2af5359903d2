//! LaTeX's math mode: statements, conditions and operators.

mod atoms;
mod functions;
mod lexer;

use std::ops::Range;

pub(super) use lexer::first_piece;
use nom::Input;

use super::context::{Built, Context, check_depth};
use super::grammar::among;
use super::value::{self, Sort, Value, joined, negative, reciprocal};
use super::{Line, Meaning, Mode};
use crate::expr::Relation;
use crate::syntax::parser::nested;
use crate::syntax::stream::{Enclosure, Parsed, Stream, fail};
use crate::syntax::tree::Operator;
use crate::syntax::{Name, ParseError, Problem, Shape, Span, Tree};

struct Latex<'a> {
    context: &'a Context<'a>,
}

pub(super) fn statement(context: &Context) -> Result<Vec<Line>, ParseError> {
    let text = context.text;
    let has_command = text
        .split('\\')
        .skip(1)
        .any(|it| it.starts_with(|c: char| c.is_ascii_alphabetic() || "([".contains(c)));
    let closes_math = text.ends_with('$') || ["$)", "$,", "$."].iter().any(|it| text.contains(it));
    let is_marked = has_command
        || (closes_math && text.matches('$').count() > 1)
        || text.contains("^{")
        || text.contains("_{");
    if context.mode == Mode::Tried && !is_marked {
        return Err(Problem::MissingOperator.at(Span::default()));
    }
    let tokens = lexer::significant(text, 0..text.len());
    context.parse(&tokens, |input| Latex { context }.displayed(input))
}

pub(super) fn argument(context: &Context, range: Range<usize>) -> Result<Tree, ParseError> {
    let tokens = lexer::significant(context.text, range);
    Ok(context
        .parse(&tokens, |input| Latex { context }.expression(input))?
        .tree)
}

fn word(input: Stream<'_>) -> &str {
    input
        .tokens
        .first()
        .map_or("", |it| lexer::word(*it, input.text))
}

fn sees(input: Stream, words: &str) -> bool {
    among(words, word(input))
}

fn skip<'t>(input: Stream<'t>, words: &str) -> Stream<'t> {
    input.take_from(usize::from(sees(input, words)))
}

/// The text between the braces at the start of the input, if it holds no others.
fn braced(input: Stream<'_>) -> Option<(Stream<'_>, &str)> {
    let is_brace = |it: &crate::syntax::token::Token| among("{ }", it.text(input.text));
    let length = input
        .tokens
        .get(1..)
        .filter(|_| sees(input, "{"))?
        .iter()
        .position(is_brace)?;
    let end = input.take_from(length + 1);
    sees(end, "}").then(|| {
        (
            end.take_from(1),
            input.text[input.here().end..end.here().start].trim(),
        )
    })
}

/// `\text{...}` or `\mathrm{...}` with its contents.
fn upright(input: Stream<'_>) -> Option<(Stream<'_>, &str)> {
    let commands =
        r"\text \textrm \mathrm \mathit \mbox \textit \operatorname \mathop \mathsf \texttt";
    let (rest, name) = match sees(input, commands) {
        true => braced(skip(input.take_from(1), r"\cdot"))?,
        false if sees(input, "{") && sees(input.take_from(1), r"\rm") => braced(input)?,
        false => return None,
    };
    Some((rest, name.trim_start_matches(r"\rm").trim_start()))
}

/// Takes one of these words, in `\text` or as bare letters.
fn prose<'t>(input: Stream<'t>, words: &[&str]) -> Option<Stream<'t>> {
    let (rest, written) = upright(input).unwrap_or_else(|| atoms::letters(input));
    words
        .contains(&written.trim_matches([',', '.', ':', ' ', '\\', '~']))
        .then_some(rest)
}

impl Latex<'_> {
    fn expect<'t>(&self, input: Stream<'t>, words: &str) -> Built<Stream<'t>> {
        match sees(input, words) {
            true => Ok(input.take_from(1)),
            false => self.context.unexpected(input),
        }
    }

    /// A statement in any `equation` environment, and the punctuation of its sentence.
    fn displayed<'t>(&self, input: Stream<'t>) -> Parsed<'t, Vec<Line>> {
        let environment = |input: Stream<'t>, command| {
            let (rest, name) = braced(Some(input).filter(|it| sees(*it, command))?.take_from(1))?;
            among(
                "equation displaymath align aligned gather",
                name.trim_end_matches('*'),
            )
            .then_some(rest)
        };
        let start = environment(input, r"\begin").unwrap_or(input);
        if start.peek().is_none() {
            return Ok((start, Vec::new()));
        }
        let (rest, line) = self.line(start)?;
        let mut rest = skip(rest, ". ,");
        while let Some((after, _)) = sees(rest, r"\label \tag")
            .then(|| braced(rest.take_from(1)))
            .flatten()
        {
            rest = after;
        }
        Ok((environment(rest, r"\end").unwrap_or(rest), vec![line]))
    }

    fn line<'t>(&self, input: Stream<'t>) -> Parsed<'t, Line> {
        if let Some((rest, mut names)) = self.head(input) {
            let (rest, body) = self.expression(rest)?;
            if value::is_condition(&body.tree) {
                return self
                    .context
                    .refuse(body.tree.span, "a definition has one `=`");
            }
            let name = names.remove(0);
            return Ok((
                rest,
                if names.is_empty() {
                    Line::Value(name, body.tree)
                } else {
                    Line::Function(name, names, body.tree)
                },
            ));
        }
        self.expression(input)
            .map(|(rest, value)| (rest, Line::Bare(value.tree)))
    }

    /// `x =` or `f(x, y) =`: the name, then any parameters.
    fn head<'t>(&self, input: Stream<'t>) -> Option<(Stream<'t>, Vec<Name>)> {
        let (letters, written) = atoms::letters(input);
        let (mut rest, first) = match written.len() > 2 && sees(letters, "= :=") {
            true => (
                letters,
                Name {
                    text: written.to_owned(),
                    span: input.here(),
                },
            ),
            false if self.function_name(input).is_some() => return None,
            false => self.symbol(input).ok()?,
        };
        let mut names = vec![first];
        if sees(rest, "(") {
            while sees(rest, "( ,") {
                let (after, name) = self.symbol(rest.take_from(1)).ok()?;
                names.push(name);
                rest = after;
            }
            rest = self.expect(rest, ")").ok()?;
        }
        let rest = self.expect(skip(rest, "&"), "= :=").ok()?;
        // `\pi = 4 \arctan 1` is a claim.
        if names[0].text == "pi" {
            return None;
        }
        names
            .iter_mut()
            .for_each(|it| it.text = self.context.free_name(&it.text, it.span));
        Some((rest, names))
    }

    fn expression<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        self.joined(input, Operator::Where)
    }

    fn joined<'t>(&self, input: Stream<'t>, operator: Operator) -> Parsed<'t, Value> {
        let part = |input| match operator {
            Operator::Where => self.joined(input, Operator::Or),
            Operator::Or => self.joined(input, Operator::And),
            _ => self.comparison(input),
        };
        let (mut rest, mut left) = part(input)?;
        while let Some(after) = Self::joiner(rest, operator) {
            let (after, right) = part(after)?;
            (rest, left) = (after, left.map(|it| joined(it, operator, right.tree)));
        }
        Ok((rest, left))
    }

    fn joiner(input: Stream<'_>, operator: Operator) -> Option<Stream<'_>> {
        let (words, commands): (&[&str], _) = match operator {
            Operator::Where => (&["where", "for", "if"], ""),
            Operator::Or => (&["or"], r"\lor \vee"),
            _ => (&["and"], r"\land \wedge"),
        };
        prose(input, words).or_else(|| sees(input, commands).then(|| input.take_from(1)))
    }

    fn comparison<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (mut rest, first) = self.remainder(input)?;
        if sees(rest, r"\in") {
            let set =
                braced(skip(rest.take_from(1), r"\mathbb \mathbf")).filter(|(_, set)| *set == "Z");
            let Some((after, _)) = set else {
                return self.context.unexpected(rest);
            };
            return Ok((
                after,
                first.map(|it| {
                    value::call("integer", vec![it], input.here().to(after.previous.span))
                }),
            ));
        }
        let (sort, mut sides, mut relations) = (first.sort, vec![first.tree], Vec::new());
        loop {
            relations.push(match word(rest) {
                "<" => Relation::Less,
                ">" => Relation::Greater,
                "=" => Relation::Equal,
                r"\le" => Relation::LessEqual,
                r"\ge" => Relation::GreaterEqual,
                r"\ne" => Relation::NotEqual,
                _ if relations.is_empty() => {
                    return Ok((
                        rest,
                        Value {
                            tree: sides.remove(0),
                            sort,
                        },
                    ));
                }
                _ => break,
            });
            let (after, side) = self.remainder(rest.take_from(1))?;
            sides.push(side.tree);
            rest = after;
        }
        let (span, shape) = (
            input.here().to(rest.previous.span),
            Shape::Chain(sides, relations),
        );
        Ok((rest, Value::real(Tree { span, shape })))
    }

    /// `a \bmod b`. Readers disagree on how it binds beside a sum, so that needs parentheses.
    fn remainder<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (rest, (dividend, terms)) = self.sum(input)?;
        let Some(after) = Self::modulo(rest) else {
            return Ok((rest, dividend));
        };
        let (after, (divisor, more)) = self.sum(after)?;
        let span = input.here().to(after.previous.span);
        if more > 1 || (terms > 1 && !sees(rest, r"\pmod")) {
            return self.context.refuse(
                span,
                "put parentheses around the operands of the remainder, or around all of it",
            );
        }
        Ok((
            after,
            Value::real(value::call("mod", vec![dividend.tree, divisor.tree], span)),
        ))
    }

    fn modulo(input: Stream<'_>) -> Option<Stream<'_>> {
        match sees(input, r"\bmod \mod \pmod") {
            true => Some(input.take_from(1)),
            false => prose(input, &["mod"]).filter(|after| !sees(*after, "(")),
        }
    }

    /// With the number of its terms.
    fn sum<'t>(&self, input: Stream<'t>) -> Parsed<'t, (Value, usize)> {
        let (mut rest, mut total) = self.signed(input, Self::product)?;
        let mut count = 1;
        while sees(rest, "+ -") {
            let (after, term) = self.signed(rest, Self::product)?;
            total.sort = total.sort.max(term.sort);
            (rest, total, count) = (
                after,
                total.map(|it| joined(it, Operator::Sum, term.tree)),
                count + 1,
            );
        }
        Ok((rest, (total, count)))
    }

    fn signed<'t>(
        &self,
        input: Stream<'t>,
        operand: fn(&Self, Stream<'t>) -> Parsed<'t, Value>,
    ) -> Parsed<'t, Value> {
        let (mut rest, mut is_negative) = (input, false);
        while sees(rest, "+ -") {
            (rest, is_negative) = (rest.take_from(1), is_negative ^ sees(rest, "-"));
        }
        let (rest, value) = operand(self, rest)?;
        Ok((
            rest,
            if is_negative {
                value.map(negative)
            } else {
                value
            },
        ))
    }

    fn product<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (mut rest, mut left) = self.juxtaposition(input)?;
        let mut depth = 0;
        while sees(rest, r"\cdot \times /") {
            let is_quotient = sees(rest, "/");
            let (after, right) = self.signed(
                rest.take_from(1),
                if is_quotient {
                    Self::factor
                } else {
                    Self::juxtaposition
                },
            )?;
            let span = input.here().to(after.previous.span);
            if is_quotient && self.starts_factor(after) {
                return fail(Problem::Ambiguous("`/`"), right.tree.span.to(after.here()));
            }
            left = match (left.sort, right.sort, word(rest)) {
                (Sort::Vector(size), Sort::Vector(_), mark @ (r"\cdot" | r"\times")) => {
                    let name = if mark == r"\cdot" { "dot" } else { "cross" };
                    let sort = if name == "cross" && size == 3 {
                        left.sort
                    } else {
                        Sort::Real
                    };
                    depth += 1;
                    check_depth(after, depth)?;
                    Value {
                        tree: self
                            .context
                            .built_in(name, vec![left.tree, right.tree], span)?,
                        sort,
                    }
                }
                _ => times(
                    left,
                    if is_quotient {
                        right.map(reciprocal)
                    } else {
                        right
                    },
                ),
            };
            rest = after;
        }
        Ok((rest, left))
    }

    fn juxtaposition<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (mut rest, mut left) = self.factor(input)?;
        while self.starts_factor(rest) {
            let (after, right) = self.factor(rest)?;
            if let (Shape::Number(_), true) = (
                &left.tree.shape,
                right
                    .tree
                    .descendants()
                    .all(|it| it.as_name().is_none() && it.as_call().is_none()),
            ) && (sees(rest, r"\frac") || matches!(right.tree.shape, Shape::Number(_)))
            {
                let (whole, part) = (&left.tree, &right.tree);
                return fail(
                    Problem::TwoReadings([
                        format!("{whole} + {part}"),
                        format!("{whole}*({part})"),
                    ]),
                    whole.span.to(part.span),
                );
            }
            (rest, left) = (after, times(left, right));
        }
        Ok((rest, left))
    }

    /// Whether the next token starts a factor that needs no sign of multiplication.
    fn starts_factor(&self, input: Stream) -> bool {
        const ENDS: &str = r"+ - / \cdot \times < > = := \le \ge \ne \in ) ] } \} , . ; & \\ \end \rfloor \rceil \rangle \label \tag \over";
        let before = input.text[..input.here().start].trim_end();
        let is_joiner = [Operator::Where, Operator::Or, Operator::And]
            .iter()
            .any(|it| Self::joiner(input, *it).is_some());
        match word(input) {
            "" => false,
            "|" | r"\|"
                if before.ends_with(r"\left")
                    || input.tokens[0].text(input.text).starts_with(r"\l") =>
            {
                true
            }
            "|" | r"\|" => input.enclosure != Enclosure::Bars,
            written => {
                !among(ENDS, written)
                    && !is_joiner
                    && Self::modulo(input).is_none()
                    && prose(input, &["otherwise", "else", "else if", "when"]).is_none()
            }
        }
    }

    /// An atom with any exponent.
    fn factor<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (rest, base) = self.atom(input)?;
        if let Some(rest) = Self::degree_mark(rest) {
            let span = input.here().to(rest.previous.span);
            return Ok((
                rest,
                base.map(|it| Tree::unary(crate::syntax::tree::Unary::Degrees, span, it)),
            ));
        } else if !sees(rest, "^") {
            return Ok((rest, base));
        }
        let (rest, exponent) = self.script(rest.take_from(1))?;
        Ok((rest, base.map(|it| it.raised(exponent.tree))))
    }

    fn degree_mark(input: Stream<'_>) -> Option<Stream<'_>> {
        let after = skip(input, "^");
        match braced(after) {
            _ if sees(input, "°") => Some(input.take_from(1)),
            _ if !sees(input, "^") => None,
            Some((rest, r"\circ")) => Some(rest),
            _ => sees(after, r"\circ").then(|| after.take_from(1)),
        }
    }

    /// The argument of a command or of `^`: a group in braces, or one token.
    fn script<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        use crate::syntax::token::Symbol::{Name, Number};
        let is_digit = |place: usize| {
            input
                .tokens
                .get(place)
                .is_some_and(|it| it.symbol == Number)
        };
        if input.previous.text(input.text) == "^"
            && is_digit(0)
            && is_digit(1)
            && input.tokens[1].span.start == input.here().end
        {
            return self.context.refuse(
                input.here().to(input.tokens[1].span),
                "an exponent of several digits needs braces",
            );
        } else if sees(input, "{") || sees(input, r"\frac \sqrt") {
            return nested(input, |it| self.atom(it));
        } else if !matches!(input.peek(), Some(Name | Number)) && !word(input).starts_with('\\') {
            return self.context.unexpected(input);
        }
        let (_, value) = self.atom(input.take(1))?;
        Ok((input.take_from(1), value))
    }

    fn sort_of(&self, name: &str) -> Sort {
        match self.context.names.meaning(name) {
            Some(Meaning::Value(sort)) => sort.size().map_or(Sort::Real, Sort::Vector),
            _ => Sort::Real,
        }
    }
}

fn times(left: Value, right: Value) -> Value {
    Value {
        sort: left.sort.max(right.sort),
        tree: joined(left.tree, Operator::Product, right.tree),
    }
}
