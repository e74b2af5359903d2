//! What a call means: one of argand's statements, the program's function, or the language's.

use nom::Input;

use super::context::Built;
use super::grammar::{Case, among};
use super::reader::Reader;
use super::value::{self, Sort, Value, is_condition, items, piecewise};
use super::vocabulary::{Entry, entries};
use super::{Meaning, Mode, idioms};
use crate::expr::{Dialect, Function, Relation};
use crate::syntax::stream::{Parsed, Stream, fail};
use crate::syntax::tree::Operator;
use crate::syntax::{IMAGINARY_UNITS, Problem, Shape, Span, Tree, is_reserved};

/// argand's functions that take complex numbers to real ones, and those of vectors.
const OF_COMPLEX: &str = "arg re im modulus";
const OF_VECTORS: &str = "dot cross norm angle";
/// What the languages call the former.
const TAKE_COMPLEX: &str = "arg re im modulus angle phase real imag carg creal cimag Arg Re Im";
/// Languages disagree on these, so where one lacks such a name it does not mean argand's.
const DISPUTED: &str =
    "mod round remainder log sign signum sgn acot arccot root atan2 arctan2 atan2d atan2pi";

impl Reader<'_> {
    /// The call of the name that was just taken, if the input starts with its arguments.
    pub(super) fn call<'t>(
        &self,
        input: Stream<'t>,
        library: &str,
        written: &str,
        place: Span,
    ) -> Option<Parsed<'t, Value>> {
        let ([open, close], names) = (self.grammar.call, self.context.names);
        let mut own = self.spelled(written);
        if is_reserved(&own) {
            own.push('_');
        }
        let result = match self.meaning(&own) {
            Some(Meaning::Function(sort)) if library.is_empty() => Some(sort),
            _ => None,
        };
        let is_own = result.is_some();
        let may_be_statement = library.is_empty() || self.dialect == Dialect::Sympy;
        let is_statement =
            may_be_statement && !is_own && (names.is_statement(written) || written == "ans");
        let spanning = |rest: Stream| place.to(rest.previous.span);
        if is_statement && self.sees(input, "(") {
            let parsed = Self::counting(&self.statements, || self.items(input, ")"));
            return Some(parsed.and_then(|(rest, arguments)| {
                Ok((rest, self.statement(written, arguments, spanning(rest))?))
            }));
        }
        let is_function = is_own
            || !Function::called(written).is_empty()
            || !entries(self.dialect, written).is_empty();
        let close = match self.word(input, 0) {
            found if found == open => close,
            "(" if is_own => ")",
            "(" if is_function
                || (self.context.mode == Mode::Tried
                    && written.len() > 2
                    && place.end == input.here().start) =>
            {
                return Some(self.context.refuse(
                    place.to(input.here()),
                    "arguments go in square brackets there",
                ));
            }
            _ => return None,
        };
        self.marked.set(self.marked.get() || close == "]");
        if self.dialect == Dialect::Fortran && written.eq_ignore_ascii_case("ieee_value") {
            return Some(self.quiet_nan(input, place));
        }
        let parsed = match among(TAKE_COMPLEX, written) && self.dialect != Dialect::Fortran {
            true => Self::counting(&self.complex_calls, || self.items(input, close)),
            false => self.items(input, close),
        };
        Some(parsed.and_then(|(rest, arguments)| {
            let span = spanning(rest);
            if let Some(result) = result {
                let sort = arguments
                    .iter()
                    .map(|it| it.sort)
                    .find(|it| *it == Sort::Complex);
                let trees = arguments.into_iter().map(|it| it.numeric().tree).collect();
                return Ok((
                    rest,
                    Value {
                        tree: value::call(&own, trees, span),
                        sort: sort.unwrap_or(result),
                    },
                ));
            }
            let key = self.key(written, library, place)?;
            let mut value =
                self.apply(&[&format!("{library}.{key}"), &key], arguments, place, span)?;
            if library == "cmath" && written != "phase" {
                value.sort = Sort::Complex;
            }
            Ok((rest, value))
        }))
    }

    fn quiet_nan<'t>(&self, input: Stream<'t>, place: Span) -> Parsed<'t, Value> {
        let rest = self.expect(input.take_from(input.tokens.len().min(2)), ",")?;
        let rest = self.expect(self.expect(rest, "ieee_quiet_nan")?, ")")?;
        Ok((rest, Value::real(value::name("undefined", place))))
    }

    /// The name under which the vocabulary has a function.
    fn key(&self, written: &str, library: &str, place: Span) -> Built<String> {
        let is_tried = self.context.mode == Mode::Tried;
        if matches!(self.dialect, Dialect::JavaScript | Dialect::Rust) && library.is_empty() {
            self.context.strain();
        }
        if self.grammar.case == Case::Ignored {
            let [has_small, has_capital] =
                [char::is_lowercase, char::is_uppercase].map(|it| written.contains(it));
            // `Sin` is a slip, and `atan2` in small letters is hardly a spreadsheet's with x first.
            let is_unlikely = has_small
                && if self.dialect == Dialect::Excel {
                    !self.marked.get()
                } else {
                    has_capital
                };
            if is_tried && is_unlikely {
                return self.context.refuse(place, "");
            }
            self.marked.set(true);
        }
        let mut key = match self.grammar.case {
            Case::Kept => written.to_owned(),
            Case::Ignored => written.to_ascii_lowercase(),
        };
        // C and Fortran mark the precision in a function's name.
        let untyped = match self.dialect {
            Dialect::C if key != "modf" => key.strip_suffix(['f', 'l']),
            Dialect::Fortran => key.strip_prefix('d'),
            _ => None,
        };
        let is_known = |key: &str| !entries(self.dialect, key).is_empty();
        if let Some(stem) = untyped.filter(|stem| !is_known(&key) && is_known(stem)) {
            key = stem.to_owned();
        }
        Ok(key)
    }

    fn statement(&self, name: &str, arguments: Vec<Value>, span: Span) -> Built<Value> {
        let sort = arguments
            .iter()
            .map(|it| it.sort)
            .fold(Sort::Real, Sort::max);
        let mut trees = Vec::from_iter(arguments.into_iter().map(|it| it.tree));
        if name == "subs" && !trees.is_empty() {
            let values = trees.split_off(1);
            let binding = |name: &Tree, value: &Tree| {
                value::compared(name.clone(), Relation::Equal, value.clone())
            };
            let pair = |tree: &Tree| {
                items(tree)
                    .filter(|it| it.len() == 2)
                    .map(|it| binding(&it[0], &it[1]))
            };
            // SymPy and MATLAB give a name and its value side by side, or a list of such pairs.
            let bindings = match &values[..] {
                [name, value] if name.as_name().is_some() => Some(vec![binding(name, value)]),
                [list] => items(list).and_then(|pairs| pairs.iter().map(pair).collect()),
                _ => None,
            };
            trees.extend(
                bindings
                    .unwrap_or(values)
                    .into_iter()
                    .map(value::as_binding),
            );
        }
        Ok(Value {
            tree: value::call(name, trees, span),
            sort,
        })
    }

    /// A call of the first of these keys that the vocabulary has. The name is written at `place`.
    pub(super) fn apply(
        &self,
        keys: &[&str],
        mut arguments: Vec<Value>,
        place: Span,
        span: Span,
    ) -> Built<Value> {
        let name = keys[keys.len() - 1];
        let is_option = |it: &mut Value| matches!(&it.tree.shape, Shape::Binding(name, _) if among("deg kind dtype Assumptions", &name.text));
        if let Some(option) = arguments.pop_if(is_option) {
            let Shape::Binding(option, setting) = &option.tree.shape else {
                return self.context.refuse(span, "");
            };
            match (option.text.as_str(), setting.as_name()) {
                ("deg", Some("true")) if name == "angle" => {
                    return self.formula("degrees(arg(a))", arguments, span);
                }
                ("Assumptions", _) => arguments.push(Value::real((**setting).clone())),
                ("deg", Some("false")) | ("kind", _) | ("dtype", Some("float")) => {}
                _ => return self.context.refuse(option.span, ""),
            }
        }
        if name.eq_ignore_ascii_case("max")
            || name.eq_ignore_ascii_case("min")
            || among("hypot sum", name)
        {
            let spread = match &arguments[..] {
                [only] => items(&only.tree).map(<[Tree]>::to_vec),
                _ => None,
            };
            if let Some(trees) = spread {
                return Ok(Value::real(match name {
                    "sum" => Tree::list(Operator::Sum, trees),
                    _ => value::call(&name.to_ascii_lowercase(), trees, span),
                }));
            }
        }
        // The last argument of Fortran's `merge` is its condition.
        let operands = arguments
            .len()
            .min(if name == "merge" { 2 } else { usize::MAX });
        let all_integers = arguments[..operands]
            .iter()
            .all(|it| it.sort == Sort::Integer);
        let found = keys
            .iter()
            .flat_map(|key| entries(self.dialect, key))
            .find(|it| it.takes(arguments.len()));
        let mut value = match found {
            Some(Entry::Idiom(_, "")) => return self.context.refuse(span, ""),
            Some(Entry::Idiom(_, formula)) => self.formula(formula, arguments, span)?,
            Some(Entry::Function(function, places)) => {
                if places.first() == Some(&1) {
                    arguments.swap(0, 1);
                }
                self.function(function.name(), arguments, span)?
            }
            None => self.other(name, arguments, place, span)?,
        };
        let [always, for_integers] = idioms::integer_valued(self.dialect);
        if among(always, name) || (all_integers && among(for_integers, name)) {
            value.sort = Sort::Integer;
        }
        Ok(value)
    }

    /// A call of the function that argand knows by this name.
    fn function(&self, name: &str, arguments: Vec<Value>, span: Span) -> Built<Value> {
        let mut arguments = Vec::from_iter(arguments.into_iter().map(Value::numeric));
        let sort = arguments
            .iter()
            .map(|it| it.sort)
            .fold(Sort::Real, Sort::max);
        let (name, sort) = match (name, arguments.len()) {
            ("pow", 2) => {
                let (exponent, base) = (arguments.remove(1), arguments.remove(0));
                return Ok(Value {
                    tree: self.power(base, exponent)?.spanning(span),
                    sort,
                });
            }
            _ if among(OF_VECTORS, name) && sort == Sort::Complex => {
                return self.context.refuse(span, "it takes vectors");
            }
            (_, 4..) | ("min" | "max" | "hypot", 3) if self.dialect == Dialect::Rust => {
                return self.context.refuse(span, "");
            }
            ("hypot", 1) => ("abs", sort),
            ("min" | "max", 1) if sort == Sort::Real => return Ok(arguments.remove(0)),
            ("abs", _) if sort == Sort::Complex => ("modulus", Sort::Real),
            ("cross", _) if sort.size() == Some(3) => (name, Sort::Vector(3)),
            _ if among(OF_COMPLEX, name) || among(OF_VECTORS, name) => (name, Sort::Real),
            _ => (name, sort),
        };
        let mut trees = Vec::from_iter(arguments.into_iter().map(|it| it.tree));
        if among(OF_COMPLEX, name)
            && trees.len() == 1
            && let Some(spare) = self.spare_unit(&trees[0])
        {
            trees.push(value::name(spare, span));
        }
        Ok(Value {
            tree: self.context.built_in(name, trees, span)?,
            sort,
        })
    }

    /// A name for the imaginary unit, if argand would take one of the text's real variables for it.
    fn spare_unit(&self, tree: &Tree) -> Option<&'static str> {
        let is_free = |name: &&str| self.meaning(name).is_none();
        let occurs = |name: &&str| tree.descendants().any(|it| it.as_name() == Some(name));
        let mut free = IMAGINARY_UNITS.into_iter().filter(is_free);
        free.clone().find(occurs)?;
        free.find(|it| !occurs(it))
    }

    /// A formula of the tables. In it, `a != 0` stands for the truth of the operand `a`.
    pub(super) fn formula(
        &self,
        formula: &str,
        mut operands: Vec<Value>,
        span: Span,
    ) -> Built<Value> {
        if let Some(name) = formula
            .strip_suffix("(a)")
            .or(formula.strip_suffix("(a, b)"))
            && (among(OF_COMPLEX, name) || among(OF_VECTORS, name))
            && !operands.is_empty()
        {
            return match name == "re"
                && self.dialect == Dialect::Fortran
                && operands[0].sort <= Sort::Real
            {
                true => Ok(Value::real(operands.remove(0).numeric().tree)),
                false => self.function(name, operands, span),
            };
        } else if formula == "min(max(a, b), c)" && operands.len() == 3 {
            // An infinite bound is none.
            if operands[2].tree.as_name() == Some("inf") {
                return self.formula("max(a, b)", operands, span);
            } else if operands[1].tree.as_negative().and_then(Tree::as_name) == Some("inf") {
                return self.formula("min(a, c)", operands, span);
            }
        }
        let (mut formula, mut trees, mut sort) = (formula.to_owned(), Vec::new(), Sort::Real);
        for (operand, place) in operands.into_iter().zip(["a", "b", "c", "d"]) {
            let test = format!("{place} != 0");
            let uses = formula
                .split(|c: char| !c.is_ascii_alphanumeric())
                .filter(|it| *it == place)
                .count();
            sort = sort.max(operand.sort);
            if uses == 1 && formula.contains(&test) {
                formula = formula.replace(&test, place);
                trees.push(operand.truth());
            } else {
                trees.push(if formula == "simplify(a)" {
                    operand.tree
                } else {
                    operand.numeric().tree
                });
            }
        }
        let tree = self.context.instance(&formula, trees, span)?;
        let sort = match sort {
            _ if formula.contains("sqrt(-1)") => Sort::Complex,
            _ if formula.starts_with('[') => Sort::List(formula.matches("), ").count() + 1),
            _ if formula.starts_with("norm(")
                || formula.starts_with("modulus(")
                || formula.contains("(arg(")
                || formula.contains("(angle(") =>
            {
                Sort::Real
            }
            Sort::List(size) => Sort::Vector(size),
            sort => sort,
        };
        Ok(Value { tree, sort })
    }

    /// The functions of any number of arguments, and argand's own where the language has none.
    fn other(&self, name: &str, arguments: Vec<Value>, place: Span, span: Span) -> Built<Value> {
        use Dialect::{Excel, Mathematica, Python, Sympy};
        let count = arguments.len();
        let numbers =
            |values: Vec<Value>| Vec::from_iter(values.into_iter().map(|it| it.numeric().tree));
        let truths = |values: Vec<Value>| Vec::from_iter(values.into_iter().map(Value::truth));
        let is_real = arguments.iter().all(|it| it.sort <= Sort::Real);
        let tree = match (name, self.dialect) {
            _ if count == 0 => return self.context.refuse(place, ""),
            ("Limit", Mathematica) if count == 2 => match &arguments[1].tree.shape {
                Shape::Binding(name, point) => {
                    let variable = value::name(&name.text, name.span);
                    value::call(
                        "limit",
                        vec![arguments[0].tree.clone(), variable, (**point).clone()],
                        span,
                    )
                }
                _ => return self.context.refuse(span, ""),
            },
            (".subs", Sympy) => return self.statement("subs", arguments, span),
            ("And" | "logical_and", _) | ("and", Excel) => {
                Tree::list(Operator::And, truths(arguments))
            }
            ("Or" | "logical_or", _) | ("or", Excel) => Tree::list(Operator::Or, truths(arguments)),
            ("Not" | "logical_not", _) | ("not", Excel) if count == 1 => {
                self.context.opposite(&truths(arguments)[0])?
            }
            ("sum", Excel) | ("Plus", Mathematica) if is_real => {
                Tree::list(Operator::Sum, numbers(arguments))
            }
            ("product", Excel) | ("Times", Mathematica) if is_real => {
                Tree::list(Operator::Product, numbers(arguments))
            }
            ("average", Excel) => Tree::list(Operator::Sum, numbers(arguments))
                .over(Tree::number(&count.to_string(), span)),
            ("sumsq", Excel) => {
                let squares = numbers(arguments)
                    .into_iter()
                    .map(|it| it.raised(Tree::number("2", span)));
                Tree::list(Operator::Sum, squares.collect())
            }
            ("ifs", Excel) | ("Which", Mathematica) if count.is_multiple_of(2) && is_real => {
                let mut parts = arguments.into_iter();
                let branch = || {
                    parts
                        .next()
                        .zip(parts.next())
                        .map(|(test, value)| (value.numeric().tree, Some(test.truth())))
                };
                piecewise(std::iter::from_fn(branch).collect(), span)
            }
            ("Piecewise", Sympy) => self.cases(&numbers(arguments), None, span)?,
            ("Piecewise", Mathematica) if count <= 2 => {
                let mut trees = numbers(arguments);
                let otherwise = if count == 2 {
                    trees.remove(1)
                } else {
                    Tree::number("0", span)
                };
                self.cases(items(&trees[0]).unwrap_or(&trees), Some(otherwise), span)?
            }
            ("Clip", Mathematica) if count == 2 => match items(&arguments[1].tree) {
                Some([low, high]) => self.context.instance(
                    "min(max(a, b), c)",
                    vec![arguments[0].tree.clone(), low.clone(), high.clone()],
                    span,
                )?,
                _ => return self.context.refuse(span, ""),
            },
            ("integer", _) if self.statements.get() > 0 => {
                value::call(name, numbers(arguments), span)
            }
            ("angle", Python) if count == 2 && arguments[1].sort.size().is_none() => {
                return self.context.refuse(span, "");
            }
            _ if among(OF_COMPLEX, name) || among(OF_VECTORS, name) || name == "conj" => {
                return self.function(name, arguments, span);
            }
            _ if !entries(self.dialect, name).is_empty() => {
                let takes = |count: &usize| {
                    entries(self.dialect, name)
                        .iter()
                        .any(|it| it.takes(*count))
                };
                let arity = (0..5).find(takes).unwrap_or(0)..=(0..5).rfind(takes).unwrap_or(0);
                return fail(
                    Problem::Arity {
                        name: self.context.excerpt(place),
                        arity,
                        found: count,
                    },
                    span,
                );
            }
            _ if self.context.mode == Mode::Asked
                && !Function::called(name).is_empty()
                && !among(DISPUTED, name) =>
            {
                return self.function(name, arguments, span);
            }
            _ => return self.context.refuse(place, ""),
        };
        Ok(Value::real(tree.spanning(span)))
    }

    /// Pairs of a value and a condition.
    fn cases(&self, pairs: &[Tree], otherwise: Option<Tree>, span: Span) -> Built<Tree> {
        let branch = |pair: &Tree| match items(pair) {
            Some([value, test]) if is_condition(test) => {
                Ok((self.context.copy(value)?, Some(self.context.copy(test)?)))
            }
            _ => fail(Problem::NotABranch, pair.span),
        };
        let branches = pairs
            .iter()
            .map(branch)
            .chain(otherwise.map(|it| Ok((it, None))));
        Ok(piecewise(branches.collect::<Built<_>>()?, span))
    }
}
