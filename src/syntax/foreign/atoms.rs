//! Numbers, names, brackets, and what follows them: calls, methods and indices.

use nom::Input;

use super::context::{Built, check_depth};
use super::grammar::{Conditional, Grammar, among};
use super::operators::{converted, starts_element};
use super::reader::Reader;
use super::value::{self, Sort, Value, joined, piecewise};
use super::{Meaning, Mode, vocabulary};
use crate::expr::Dialect;
use crate::syntax::parser::nested;
use crate::syntax::stream::{Enclosure, Parsed, Stream};
use crate::syntax::token::Symbol;
use crate::syntax::tree::Operator;
use crate::syntax::{Notation, Remark, Shape, Span, Tree, is_reserved, number};

/// Words of the languages' statements, which are never variables.
const KEYWORDS: &str = "if else elif elseif then end endif for while do switch return def lambda \
    function fn let var const new import in is not and or class struct unsigned";

impl Reader<'_> {
    /// An atom with its methods, indices and other suffixes.
    pub(super) fn suffixed<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (mut rest, mut value) = self.atom(input)?;
        for depth in 1.. {
            let so_far = |rest: Stream| input.here().to(rest.previous.span);
            (rest, value) = match (self.word(rest, 0), self.dialect) {
                ("%", Dialect::Excel) => {
                    let hundred = Tree::number("100", rest.here());
                    (
                        rest.take_from(1),
                        Value::real(value.numeric().tree.over(hundred)),
                    )
                }
                ("'", Dialect::Matlab) if value.sort.size().is_some() => (rest.take_from(1), value),
                ("as", Dialect::Rust) => match self.type_words(rest.take_from(1)) {
                    (after, Some(sort)) => (after, converted(value, sort)),
                    (after, None) => return self.context.unexpected(after),
                },
                (".", dialect) if dialect != Dialect::Mathematica && self.is_name(rest, 1) => {
                    self.member(rest, value)?
                }
                ("[" | "(", _) if value.sort.size().is_some() && !starts_element(rest) => {
                    let Some((after, index)) = self.index(rest) else {
                        break;
                    };
                    (after, self.context.component(value, index, so_far(after))?)
                }
                _ => break,
            };
            check_depth(rest, depth)?;
        }
        Ok((rest, value))
    }

    /// A literal index, counted from 0.
    fn index<'t>(&self, input: Stream<'t>) -> Option<(Stream<'t>, usize)> {
        let (pattern, first): (&[&str], usize) = match self.dialect {
            Dialect::Matlab | Dialect::Fortran => (&["(", "", ")"], 1),
            Dialect::Mathematica => (&["[", "[", "", "]", "]"], 1),
            _ => (&["[", "", "]"], 0),
        };
        let fits =
            (pattern.iter().enumerate()).all(|(i, it)| it.is_empty() || self.word(input, i) == *it);
        let index = self
            .word(input, pattern.len() / 2)
            .parse::<usize>()
            .ok()
            .filter(|_| fits)?;
        Some((input.take_from(pattern.len()), index.checked_sub(first)?))
    }

    /// `.name` or `.name(...)` after a value.
    fn member<'t>(&self, input: Stream<'t>, receiver: Value) -> Parsed<'t, Value> {
        let (name, place, after) = (
            self.word(input, 1),
            input.take_from(1).here(),
            input.take_from(2),
        );
        let start = receiver.tree.span;
        if let Some(index) = ["x", "y", "z"].iter().position(|it| *it == name) {
            return Ok((
                after,
                self.context.component(receiver, index, start.to(place))?,
            ));
        }
        let (rest, mut arguments) = match self.sees(after, "(") {
            true => self.items(after, ")")?,
            false if among("real imag", name) => (after, Vec::new()),
            false => return self.context.refuse(place, ""),
        };
        arguments.insert(0, receiver);
        let method = format!(".{name}");
        let key = if self.dialect == Dialect::Rust {
            name
        } else {
            &method
        };
        Ok((
            rest,
            self.apply(&[key], arguments, place, start.to(rest.previous.span))?,
        ))
    }

    fn atom<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (written, span) = (self.word(input, 0), input.here());
        let constant = |formula| Ok((input.take_from(1), self.formula(formula, Vec::new(), span)?));
        match (input.peek(), written, self.dialect) {
            (Some(Symbol::Number), ..) => Ok((input.take_from(1), self.literal(written, span)?)),
            (_, "if", _) if self.grammar.conditional == Conditional::Block => {
                self.block_value(input)
            }
            (_, "feval", Dialect::Matlab) => self.lazy_choice(input),
            (Some(Symbol::Name), ..) => self.named(input),
            (_, "(", _) => self.group(input),
            _ if self.sees(input, self.grammar.list[0]) => {
                let (rest, items) = self.items(input, self.grammar.list[1])?;
                Ok((rest, self.list(items, span.to(rest.previous.span))?))
            }
            (_, "=", Dialect::Excel) if self.statements.get() > 0 && self.word(input, 1) != "=" => {
                self.marked.set(true);
                nested(input.take_from(1), |it| self.expression(it))
            }
            (_, "°", Dialect::Mathematica) => constant("pi/180"),
            _ if self.sees(input, ".true.") => constant("true"),
            _ if self.sees(input, ".false.") => constant("false"),
            _ => self.context.unexpected(input),
        }
    }

    fn group<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (rest, mut items) = self.items(input, ")")?;
        let span = input.here().to(rest.previous.span);
        let value = match (items.len(), self.dialect) {
            (1, _) => items.remove(0).map(|it| it.spanning(span)),
            (2, Dialect::Fortran) => self.formula("a + b*sqrt(-1)", items, span)?,
            (2.., Dialect::Python | Dialect::Sympy | Dialect::Rust) => self.list(items, span)?,
            _ => return self.context.refuse(span, ""),
        };
        Ok((rest, value))
    }

    pub(super) fn list(&self, mut items: Vec<Value>, span: Span) -> Built<Value> {
        let sort = match (items.len(), self.dialect) {
            (0, _) => return self.context.refuse(span, ""),
            (1, dialect)
                if self.context.mode == Mode::Tried
                    && !matches!(dialect, Dialect::Matlab | Dialect::Mathematica) =>
            {
                return self.context.refuse(span, "");
            }
            (1, Dialect::Matlab) => return Ok(items.remove(0)),
            _ if items.iter().any(|it| it.sort == Sort::Complex) => {
                return self.context.refuse(span, "a vector is real");
            }
            (size, Dialect::Matlab | Dialect::Fortran | Dialect::Mathematica) => Sort::Vector(size),
            (size, _) => Sort::List(size),
        };
        let shape = Shape::List(
            Operator::Vector,
            items.into_iter().map(|it| it.tree).collect(),
        );
        Ok(Value {
            tree: Tree { span, shape },
            sort,
        })
    }

    /// The expressions between the bracket at the start of the input and `close`.
    pub(super) fn items<'t>(&self, input: Stream<'t>, close: &str) -> Parsed<'t, Vec<Value>> {
        let is_row = self.dialect == Dialect::Matlab && close == "]";
        let separators = if is_row || self.dialect == Dialect::Excel {
            ", ;"
        } else {
            ","
        };
        let (rest, items) = nested(input.take_from(1), |mut rest| {
            rest.enclosure = if is_row {
                Enclosure::Row
            } else {
                Enclosure::Brackets
            };
            let (mut items, mut in_columns) = (Vec::new(), None);
            while rest.peek().is_some() && !self.sees(rest, close) {
                let (after, item) = self.item(rest)?;
                items.push(item);
                rest = self.skip(after, separators);
                let is_separated = self.sees(after, separators) || starts_element(after);
                if !is_separated || self.sees(rest, close) {
                    break;
                } else if *in_columns.get_or_insert(self.sees(after, ";")) != self.sees(after, ";")
                {
                    return self.context.refuse(
                        after.here(),
                        "a list has one kind of separator, and a matrix is not read",
                    );
                }
            }
            Ok((rest, items))
        })?;
        Ok((self.close(rest, close, input)?, items))
    }

    /// An expression, or `name=value` where a function takes options.
    fn item<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let takes_options = matches!(self.dialect, Dialect::Python | Dialect::Fortran);
        if takes_options && self.sees(input, "deg kind dtype") && self.word(input, 1) == "=" {
            let (rest, value) = self.expression(input.take_from(2))?;
            let name = value::name(&self.word(input, 0).to_ascii_lowercase(), input.here());
            let option = value::compared(name, crate::expr::Relation::Equal, value.tree);
            return Ok((rest, Value::real(value::as_binding(option))));
        }
        self.expression(input)
    }

    fn literal(&self, written: &str, span: Span) -> Built<Value> {
        let mut text = written.replace(',', ".").replace("*^", "e");
        match self.dialect {
            Dialect::Mathematica if written.contains(['e', 'E']) => {
                return self.context.refuse(span, "a power of ten is `*^3` there");
            }
            Dialect::Mathematica if written.contains('`') => {
                let (digits, rest) = text.split_once('`').unwrap_or_default();
                text = format!("{digits}{}", rest.trim_start_matches(|c| c != 'e'));
            }
            Dialect::Fortran
                if text.split_once('_').is_some_and(|(_, kind)| {
                    kind.starts_with(|c: char| c.is_ascii_digit()) && !among("4 8 10 16", kind)
                }) =>
            {
                return self.context.refuse(span, "");
            }
            Dialect::Fortran => {
                text = text
                    .split('_')
                    .next()
                    .unwrap_or_default()
                    .replace(['d', 'D'], "e")
            }
            Dialect::Python | Dialect::Sympy | Dialect::Rust | Dialect::JavaScript => {
                text = text.replace('_', "")
            }
            _ => {}
        }
        let suffix = number::literal(&text).map_or(text.as_str(), |(suffix, _)| suffix);
        let digits = &text[..text.len() - suffix.len()];
        let is_hex = digits.starts_with("0x") || digits.starts_with("0X");
        let is_whole = !digits.contains(if is_hex {
            ['.', 'p', 'P']
        } else {
            ['.', 'e', 'E']
        });
        let reads_octal = matches!(self.dialect, Dialect::C | Dialect::JavaScript);
        if reads_octal && is_whole && !is_hex && digits.len() > 1 && digits.starts_with('0') {
            return self
                .context
                .refuse(span, "a leading zero makes a number octal there");
        }
        let tree = Tree::number(digits, span);
        let sort = match (suffix, self.dialect) {
            _ if among(self.grammar.imaginary, suffix) => {
                let unit = self.formula("sqrt(-1)", Vec::new(), span)?;
                return Ok(if digits == "1" {
                    unit
                } else {
                    unit.map(|unit| joined(tree, Operator::Product, unit))
                });
            }
            ("", _) | ("l" | "L" | "ll" | "LL", Dialect::C) if is_whole => Sort::Integer,
            ("", _) | ("f" | "F" | "l" | "L", Dialect::C) | ("f32" | "f64", Dialect::Rust) => {
                Sort::Real
            }
            (_, Dialect::Rust) if among(self.grammar.integer_types, suffix) => Sort::Integer,
            _ => return self.context.refuse(span, "a product needs `*`"),
        };
        Ok(Value { tree, sort })
    }

    /// A variable, a constant or a call, after any namespaces.
    fn named<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (mut rest, mut library) = (input, "");
        while self.sees(rest, self.grammar.namespaces)
            && among(". ::", self.word(rest, 1))
            && self.is_name(rest, 2)
        {
            library = match self.word(rest, 0) {
                "numpy" | "jnp" | "torch" => "np",
                "numbers" | "linalg" if !library.is_empty() => library,
                other => other,
            };
            rest = rest.take_from(2);
        }
        let written = self.word(rest, 0);
        rest = rest.take_from(1);
        let span = input.here().to(rest.previous.span);
        if self.dialect == Dialect::C
            && among("static_cast complex pi_v", written)
            && self.sees(rest, "<")
        {
            let (after, sort) = self.type_words(rest.take_from(1));
            rest = self.expect(after, ">")?;
            if let (Some(sort), "static_cast", true) = (sort, written, self.sees(rest, "(")) {
                return self
                    .group(rest)
                    .map(|(rest, value)| (rest, converted(value, sort)));
            }
        }
        let name = self.spelled(written);
        let is_vector = library.is_empty()
            && matches!(self.meaning(&name), Some(Meaning::Value(it)) if it.size().is_some());
        let is_indexed = is_vector && self.index(rest).is_some();
        if !is_indexed
            && !starts_element(rest)
            && let Some(call) = self.call(rest, library, written, span)
        {
            return call;
        }
        if library.is_empty() && self.meaning(&name).is_none() {
            let (after, compound) = self.compound_name(rest, &name)?;
            if compound != name {
                return Ok((
                    after,
                    self.variable(&compound, span.to(after.previous.span))?,
                ));
            }
        }
        let is_defined = library.is_empty()
            && [name.clone(), format!("{name}_")]
                .iter()
                .any(|it| self.meaning(it).is_some());
        let constant = vocabulary::constant(self.dialect, &format!("{library}.{name}"))
            .or_else(|| vocabulary::constant(self.dialect, &name));
        match constant.filter(|_| !is_defined) {
            Some("") => self.context.refuse(span, ""),
            Some(formula) => {
                self.marked.set(
                    self.marked.get()
                        || written.starts_with(char::is_uppercase) && written.len() > 1,
                );
                Ok((rest, self.formula(formula, Vec::new(), span)?))
            }
            None if !library.is_empty() || self.grammar.among(KEYWORDS, written) => {
                self.context.refuse(span, "")
            }
            None if self.dialect == Dialect::C && name == "I" && !is_defined => {
                Ok((rest, self.formula("sqrt(-1)", Vec::new(), span)?))
            }
            None => Ok((rest, self.variable(&name, span)?)),
        }
    }

    /// `p.x`, `p->x` and `v[0]` as one name, where `p` and `v` have no value.
    pub(super) fn compound_name<'t>(&self, mut rest: Stream<'t>, stem: &str) -> Parsed<'t, String> {
        let (mut name, start) = (stem.to_owned(), rest.previous.span);
        let joiners = match self.dialect {
            Dialect::C => ". ->",
            Dialect::Fortran => "%",
            Dialect::Mathematica | Dialect::Excel => return Ok((rest, name)),
            _ => ".",
        };
        // `Math.PI`, `np.hypot(x, y)` and `Sqrt[2]` are other languages' constants and calls.
        let mut dialects = Notation::ALL.iter().filter_map(|it| it.dialect());
        let is_foreign = (stem.len() > 3 && stem.starts_with(char::is_uppercase))
            || !vocabulary::entries(Dialect::Mathematica, stem).is_empty()
            || (stem.len() > 1 && dialects.any(|it| among(Grammar::of(it).namespaces, stem)));
        if is_foreign && self.sees(rest, ". [") {
            return self.context.refuse(start.to(rest.take_from(1).here()), "");
        }
        loop {
            let member = self.word(rest, 1);
            let is_field = self.is_name(rest, 1)
                || (self.dialect == Dialect::Rust && member.parse::<u8>().is_ok());
            if self.sees(rest, joiners)
                && is_field
                && self.word(rest, 2) != "("
                && !among("real imag", member)
            {
                if member.eq_ignore_ascii_case("pi") {
                    return self.context.refuse(start.to(rest.take_from(1).here()), "");
                }
                name = format!("{name}_{}", self.spelled(member));
                rest = rest.take_from(2);
            } else if let Some((after, index)) = self.index(rest).filter(|_| self.sees(rest, "[")) {
                (rest, name) = (after, format!("{name}_{index}"));
            } else {
                break;
            }
        }
        if name != stem && self.meaning(&name).is_none() {
            let written = self.context.excerpt(start.to(rest.previous.span));
            self.context.remark(Remark::Renamed {
                written,
                name: name.clone(),
            });
        }
        Ok((rest, name))
    }

    pub(super) fn variable(&self, name: &str, span: Span) -> Built<Value> {
        let is_known = [name.to_owned(), format!("{name}_")]
            .iter()
            .any(|it| self.meaning(it).is_some());
        // A function without its arguments is a mistake, and `M_PI` is C's.
        let is_stray = (is_reserved(name) && name != "e")
            || (self.dialect != Dialect::C && name.starts_with("M_PI"));
        let name = match name {
            "ans" if !is_known => name.to_owned(),
            _ if is_stray && !is_known && self.context.mode == Mode::Tried => {
                return self.context.refuse(span, "");
            }
            _ => self.context.free_name(name, span),
        };
        if let Some(local) = self.locals.borrow().get(&name) {
            return Ok(Value {
                tree: self.context.copy(&local.tree)?.spanning(span),
                sort: local.sort,
            });
        }
        let sort = match self.meaning(&name) {
            Some(Meaning::Value(sort)) => sort,
            _ => Sort::Real,
        };
        Ok(Value {
            tree: value::name(&name, span),
            sort,
        })
    }

    /// MATLAB has no conditional expression, so export picks one of two functions and calls it.
    fn lazy_choice<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let words = |rest, words: &str| {
            words
                .split(' ')
                .try_fold(rest, |rest, word| self.expect(rest, word))
        };
        let part = |rest, lead| {
            let rest: Stream<'t> = words(rest, lead)?;
            self.expect(rest, "(").and_then(|_| self.group(rest))
        };
        let (rest, other) = part(input, "feval ( subsref ( { @ ( )")?;
        let (rest, then) = part(rest, ", @ ( )")?;
        let (rest, test) = part(rest, "} , substruct ( '{}' , { 1 +")?;
        let rest = words(rest, "} ) ) )")?;
        let branches = vec![
            (then.numeric().tree, Some(test.truth())),
            (other.numeric().tree, None),
        ];
        Ok((
            rest,
            Value::real(piecewise(branches, input.here().to(rest.previous.span))),
        ))
    }
}
