//! Numbers, symbols, fractions, roots, brackets and cases.

use nom::Input;

use super::{Latex, braced, prose, sees, skip, upright, word};
use crate::syntax::foreign::grammar::among;
use crate::syntax::foreign::value::{self, Sort, Value, joined, piecewise};
use crate::syntax::name::{GREEK, spell};
use crate::syntax::parser::nested;
use crate::syntax::stream::{Enclosure, Parsed, Stream, fail};
use crate::syntax::token::Symbol;
use crate::syntax::tree::{Operator, Unary};
use crate::syntax::{Name, Problem, Shape, Tree};

/// No word that the grammar looks for is longer.
const LONGEST_WORD: usize = 32;
const VECTOR_MARKS: &str = r"\vec \mathbf \boldsymbol \bm \overrightarrow";

/// The letters at the start of the input that have no space between them.
pub(super) fn letters(input: Stream<'_>) -> (Stream<'_>, &str) {
    run(
        input,
        |written| written.starts_with(|c: char| c.is_ascii_alphabetic()),
        LONGEST_WORD,
    )
}

/// Up to `most` tokens that pass the test and have no space between them.
pub(super) fn run(input: Stream<'_>, test: fn(&str) -> bool, most: usize) -> (Stream<'_>, &str) {
    let (start, mut end) = (input.here().start, input.here().start);
    let count = input.tokens.iter().take(most).take_while(|token| {
        let goes_on = token.span.start == end && test(token.text(input.text));
        end = if goes_on { token.span.end } else { end };
        goes_on
    });
    (input.take_from(count.count()), &input.text[start..end])
}

fn greek(command: &str) -> Option<&str> {
    let name = command.strip_prefix('\\')?;
    let name = name
        .strip_prefix("var")
        .filter(|it| *it != "pi")
        .unwrap_or(name);
    (GREEK.contains(&name.to_ascii_lowercase().as_str()) || among("ell hbar varpi", name))
        .then_some(name)
}

impl Latex<'_> {
    pub(super) fn atom<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let spanning = |rest: Stream| input.here().to(rest.previous.span);
        let after = input.take_from(usize::from(input.peek().is_some()));
        if let Some(parsed) = self
            .statement_call(input)
            .or_else(|| self.application(input))
        {
            return parsed;
        }
        let (rest, value) = match word(input) {
            "." if after.peek() == Some(Symbol::Number) => self.number(input)?,
            _ if input.peek() == Some(Symbol::Number) => self.number(input)?,
            "{" if upright(input).is_some() => return self.variable(input),
            "{" | "(" | "[" | r"\{" | r"\langle" => self.group(input)?,
            "|" | r"\|" => self.between(input, word(input), |it| {
                Tree::unary(Unary::Bars, it.span, it)
            })?,
            r"\lfloor" => self.between(input, r"\rfloor", |it| {
                value::call("floor", vec![it], input.here())
            })?,
            r"\lceil" => self.between(input, r"\rceil", |it| {
                value::call("ceil", vec![it], input.here())
            })?,
            r"\frac" => {
                let (rest, above) = self.script(after)?;
                let (rest, below) = self.script(rest)?;
                let is_differential = |it: &Value| {
                    let mut names = it.tree.descendants().filter_map(Tree::as_name);
                    names.next().is_some_and(|it| among("d dx dy dz", it))
                        && !matches!(it.tree.shape, Shape::List(Operator::Sum, _))
                };
                if is_differential(&above) && is_differential(&below) {
                    return self
                        .context
                        .refuse(spanning(rest), "write a derivative as `diff(f, x)`");
                }
                (rest, above.map(|it| it.over(below.tree)))
            }
            r"\sqrt" if sees(after, "[") => {
                let (rest, degree) = self.group(after)?;
                let (rest, radicand) = self.script(rest)?;
                (
                    rest,
                    Value::real(value::call(
                        "root",
                        vec![radicand.tree, degree.tree],
                        spanning(rest),
                    )),
                )
            }
            r"\sqrt" | r"\overline" => {
                let (rest, operand) = self.script(after)?;
                let name = if sees(input, r"\sqrt") {
                    "sqrt"
                } else {
                    "conj"
                };
                (
                    rest,
                    Value::real(
                        self.context
                            .built_in(name, vec![operand.tree], spanning(rest))?,
                    ),
                )
            }
            r"\infty" => (after, Value::real(value::name("inf", input.here()))),
            r"\begin" => nested(after, |it| self.environment(it))?,
            _ => return self.variable(input),
        };
        Ok((rest, value.map(|it| it.spanning(spanning(rest)))))
    }

    fn number<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let digits = |input| {
            run(
                input,
                |it| it.starts_with(|c: char| c.is_ascii_digit()),
                usize::MAX,
            )
        };
        let (mut rest, _) = digits(input);
        if sees(rest, ".")
            && rest.take_from(1).peek() == Some(Symbol::Number)
            && rest.tokens[1].span.start == rest.here().end
        {
            rest = digits(rest.take_from(1)).0;
        }
        let span = input.here().to(rest.previous.span);
        let (after, unit) = letters(rest);
        if rest.peek() == Some(Symbol::Number)
            || (among("e E", unit) && after.peek() == Some(Symbol::Number))
        {
            return fail(Problem::MissingOperator, rest.here());
        }
        let written = &input.text[span.range()];
        match crate::syntax::number::literal(written) {
            Ok(("", _)) => Ok((rest, Value::real(Tree::number(written, span)))),
            _ => self.context.refuse(span, ""),
        }
    }

    /// The items between the bracket at the start of the input and its partner.
    pub(super) fn items<'t>(&self, input: Stream<'t>) -> Parsed<'t, Vec<Value>> {
        self.items_by(input, |it, _| self.expression(it))
    }

    pub(super) fn items_by<'t>(
        &self,
        input: Stream<'t>,
        item: impl Fn(Stream<'t>, usize) -> Parsed<'t, Value>,
    ) -> Parsed<'t, Vec<Value>> {
        let close = match word(input) {
            "{" => "}",
            "(" => ")",
            "[" => "]",
            r"\{" => r"\}",
            _ => r"\rangle",
        };
        let (rest, items) = nested(input.take_from(1), |mut rest| {
            rest.enclosure = Enclosure::Brackets;
            let mut items = Vec::new();
            loop {
                let (mut after, mut value) = item(rest, items.len())?;
                if sees(after, r"\over") {
                    let below;
                    (after, below) = self.expression(after.take_from(1))?;
                    value = value.map(|it| it.over(below.tree));
                }
                items.push(value);
                if !sees(after, ",") {
                    return Ok((after, items));
                }
                rest = after.take_from(1);
            }
        })?;
        match rest.peek() {
            None => fail(Problem::Unclosed, input.here()),
            Some(_) => Ok((self.expect(rest, close)?, items)),
        }
    }

    fn group<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (rest, mut items) = self.items(input)?;
        match items.len() {
            1 if !sees(input, r"\langle") => Ok((rest, items.remove(0))),
            2.. if !sees(input, r"{ \{") && items.iter().all(|it| it.sort == Sort::Real) => {
                Ok((rest, vector(items)))
            }
            _ => self.context.refuse(input.here().to(rest.previous.span), ""),
        }
    }

    fn between<'t>(
        &self,
        input: Stream<'t>,
        close: &str,
        make: impl FnOnce(Tree) -> Tree,
    ) -> Parsed<'t, Value> {
        let enclosure = if among(r"| \|", close) {
            Enclosure::Bars
        } else {
            Enclosure::Brackets
        };
        let (rest, inside) = nested(input.take_from(1), |it| {
            self.expression(Stream { enclosure, ..it })
        })?;
        Ok((self.expect(rest, close)?, Value::real(make(inside.tree))))
    }

    /// The input starts after `\begin`.
    fn environment<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let Some((mut rest, name)) =
            braced(input).filter(|(_, it)| among("cases dcases pmatrix bmatrix", it))
        else {
            return self.context.refuse(
                input
                    .previous
                    .span
                    .to(braced(input).map_or(input.here(), |it| it.0.previous.span)),
                "",
            );
        };
        let (mut branches, mut components, mut separator) = (Vec::new(), Vec::new(), None);
        while !sees(rest, r"\end") {
            let (after, value) = self.joined(rest, Operator::Or)?;
            if name.ends_with("cases") {
                let (after, condition) =
                    self.case_condition(self.expect(skip(after, ","), "&")?)?;
                branches.push((value.tree, condition));
                rest = skip(after, ", . ;");
            } else if sees(after, r"& \\") && *separator.get_or_insert(word(after)) != word(after) {
                return self.context.refuse(after.here(), "a matrix is not read");
            } else {
                components.push(value);
                rest = after;
            }
            if !sees(rest, r"\end") {
                rest = self.expect(rest, if branches.is_empty() { r"\\ &" } else { r"\\" })?;
            }
        }
        match braced(rest.take_from(1)).filter(|(_, end)| *end == name) {
            Some((rest, _)) if !branches.is_empty() => {
                Ok((rest, Value::real(piecewise(branches, input.here()))))
            }
            Some((rest, _)) if components.len() > 1 => Ok((rest, vector(components))),
            _ => self.context.unexpected(rest),
        }
    }

    /// Conditions that commas separate must all hold. There is none after "otherwise".
    fn case_condition<'t>(&self, input: Stream<'t>) -> Parsed<'t, Option<Tree>> {
        if let Some(rest) = prose(input, &["otherwise", "else", "Otherwise"]) {
            return Ok((rest, None));
        }
        let start = prose(input, &["if", "else if", "for", "when"]).unwrap_or(input);
        let (mut rest, mut all) = self.joined(start, Operator::Or)?;
        while sees(rest, ",") && !sees(rest.take_from(1), r"\\ \end") {
            let (after, next) = self.joined(rest.take_from(1), Operator::Or)?;
            (rest, all) = (after, all.map(|it| joined(it, Operator::And, next.tree)));
        }
        Ok((rest, Some(all.tree)))
    }

    /// A letter or an upright word, with any accent, subscript and primes, as one name.
    pub(super) fn symbol<'t>(&self, input: Stream<'t>) -> Parsed<'t, Name> {
        let (written, after) = (
            word(input),
            input.take_from(usize::from(input.peek().is_some())),
        );
        let (run_end, run) = letters(input);
        let (mut rest, mut text) = if let Some((rest, name)) = upright(input) {
            let name = name.replace(r"\_", "_");
            if !crate::syntax::is_name(&name)
                || (among("deg rad", &name) && input.previous.symbol == Symbol::Number)
            {
                return self.context.refuse(input.here().to(rest.previous.span), "");
            }
            (rest, name)
        } else if sees(input, VECTOR_MARKS) || sees(input, r"\hat \tilde \bar \dot \ddot") {
            let is_braced = sees(after, "{");
            let (rest, name) = nested(skip(after, "{"), |it| {
                self.symbol(if is_braced {
                    it
                } else {
                    it.take(it.tokens.len().min(1))
                })
            })?;
            let rest = if is_braced {
                self.expect(rest, "}")?
            } else {
                after.take_from(1)
            };
            match sees(input, VECTOR_MARKS) {
                true => (rest, name.text),
                false if written == r"\bar" && among("z w", &name.text) => {
                    return self
                        .context
                        .refuse(input.here(), r"write a conjugate with `\overline`");
                }
                false => (rest, format!("{}_{}", name.text, &written[1..])),
            }
        } else if run.len() > 1
            && (self.context.names.meaning(run).is_some()
                || GREEK.contains(&run) && run != "xi"
                || among("dx dy dz", run))
        {
            (run_end, run.to_owned())
        } else if run.len() > 2
            && (sees(run_end, "(") || run[1..].contains(['a', 'e', 'i', 'o', 'u', 'n']))
        {
            // TeX sets `lat` as a product of three letters, but its author hardly meant one.
            return self.context.refuse(
                input.here().to(run_end.previous.span),
                r"write a word in `\mathrm{...}`, and a product with spaces",
            );
        } else if input.peek() == Some(Symbol::Name) {
            (after, spell(written))
        } else if let Some(letter) = greek(written) {
            // A text that has both forms of a letter means two variables.
            let has_both = written.starts_with(r"\var")
                && input.text.len() < 1 << 16
                && input.text.contains(&format!(r"\{letter}"));
            (
                after,
                if has_both { &written[1..] } else { letter }.to_owned(),
            )
        } else {
            return self.context.unexpected(input);
        };
        let is_letter = rest.peek() == Some(Symbol::Name) || greek(word(rest)).is_some();
        if text == "Delta" && is_letter && self.function_name(rest).is_none() {
            let (after, name) = nested(rest, |it| self.symbol(it))?;
            (rest, text) = (after, text + &name.text);
        }
        if sees(rest, "_") {
            let (after, subscript) = self.subscript(rest.take_from(1))?;
            (rest, text) = (after, format!("{text}_{subscript}"));
        }
        while sees(rest, "'") {
            (rest, text) = (rest.take_from(1), text + "_prime");
        }
        Ok((
            rest,
            Name {
                text,
                span: input.here().to(rest.previous.span),
            },
        ))
    }

    /// The letters and digits of a subscript, which only names.
    fn subscript<'t>(&self, input: Stream<'t>) -> Parsed<'t, String> {
        let (mut rest, mut text, mut open) = (input, String::new(), 0_usize);
        loop {
            match word(rest) {
                "{" => open += 1,
                "}" if open > 0 => open -= 1,
                r"\text" | r"\mathrm" | r"\mathit" | r"\rm" => {
                    rest = rest.take_from(1);
                    continue;
                }
                "," | r"\_" if open > 0 => text.push('_'),
                written @ (r"\max" | r"\min") => text += &written[1..],
                written if matches!(rest.peek(), Some(Symbol::Name | Symbol::Number)) => {
                    text += &spell(written)
                }
                written => {
                    text += greek(written).map_or_else(|| self.context.unexpected(rest), Ok)?
                }
            }
            rest = rest.take_from(1);
            if open == 0 {
                return Ok((rest, text));
            }
        }
    }

    fn variable<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        use crate::syntax::foreign::Meaning;
        let (rest, Name { text, span }) = self.symbol(input)?;
        let names = self.context.names;
        let is_constant = among("pi e undefined true false ans", &text)
            && names.meaning(&format!("{text}_")).is_none();
        let name = if is_constant {
            text
        } else {
            self.context.free_name(&text, span)
        };
        let sort = self.sort_of(&name);
        if sees(input, VECTOR_MARKS) && sort == Sort::Real {
            return self.context.refuse(
                span,
                "give the vector its components first, as in `u = (1, 2)`",
            );
        } else if !sees(rest, "(") {
            return Ok((
                rest,
                Value {
                    tree: value::name(&name, span),
                    sort,
                },
            ));
        } else if let Some(Meaning::Function(_)) = names.meaning(&name) {
            let (rest, arguments) = self.items(rest)?;
            let trees = arguments.into_iter().map(|it| it.tree).collect();
            return Ok((
                rest,
                Value::real(value::call(&name, trees, span.to(rest.previous.span))),
            ));
        }
        // `f(x + 1)`, `r(t)` and `\mathrm{erf}(x)` are calls of what is not defined, and no products.
        let has_one_symbol = self
            .symbol(rest.take_from(1))
            .is_ok_and(|(end, _)| sees(end, ") ,"));
        let is_spaced = input.text[span.end..rest.here().start].contains(' ');
        let is_named = among("f g Gamma zeta", &name)
            || (upright(input).is_some() && !sees(input, r"\mathit"));
        if !is_constant
            && !is_spaced
            && names.meaning(&name).is_none()
            && (has_one_symbol || is_named)
        {
            return self.context.refuse(
                span,
                r"define the function first, or write a product with `\cdot`",
            );
        } else if sees(input, r"\operatorname") {
            return self.context.refuse(span, "");
        }
        Ok((
            rest,
            Value {
                tree: value::name(&name, span),
                sort,
            },
        ))
    }
}

fn vector(components: Vec<Value>) -> Value {
    let sort = Sort::Vector(components.len());
    let tree = Tree::list(
        Operator::Vector,
        components.into_iter().map(|it| it.tree).collect(),
    );
    Value { tree, sort }
}
