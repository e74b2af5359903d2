//! Expressions, by precedence climbing over a grammar's operators.

use nom::multi::fold_many0;
use nom::{Input, Parser};
use rug::Rational;

use super::Mode;
use super::context::{Built, check_depth};
use super::grammar::{Conditional, Infix, Integers, Powers};
use super::reader::Reader;
use super::value::{
    self, Sort, Value, compared, is_condition, joined, negative, piecewise, reciprocal,
};
use crate::expr::{Dialect, Expr, Relation};
use crate::syntax::parser::nested;
use crate::syntax::stream::{Enclosure, Parsed, Stream};
use crate::syntax::token::Symbol;
use crate::syntax::tree::{Operator, Unary};
use crate::syntax::{Remark, Shape, Span, Tree};

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Loosest,
    Replacement,
    Rule,
    Or,
    And,
    Comparison,
    BitOr,
    BitAnd,
    Sum,
    Product,
    Sign,
    Power,
}

fn binding(infix: Infix) -> Binding {
    match infix {
        Infix::Replace | Infix::Then => Binding::Replacement,
        Infix::Rule => Binding::Rule,
        Infix::Or => Binding::Or,
        Infix::And => Binding::And,
        Infix::Compare(_) => Binding::Comparison,
        Infix::BitOr => Binding::BitOr,
        Infix::BitAnd => Binding::BitAnd,
        Infix::Add | Infix::Subtract => Binding::Sum,
        Infix::Multiply | Infix::Divide | Infix::Formula(_) => Binding::Product,
        Infix::Power | Infix::Refused(_) => Binding::Power,
    }
}

impl Reader<'_> {
    pub(super) fn expression<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (mut rest, mut value) = self.conditional(input)?;
        while self.statements.get() > 0 && self.sees(rest, "where") {
            let (after, condition) = self.conditional(rest.take_from(1))?;
            (rest, value) = (
                after,
                value.map(|it| joined(it, Operator::Where, condition.truth())),
            );
        }
        Ok((rest, value))
    }

    /// A chain of conditionals is one `piecewise`, so that its length does not become depth.
    fn conditional<'t>(&self, input: Stream<'t>) -> Parsed<'t, Value> {
        let (mut rest, mut last) = self.tighter(input, Binding::Loosest)?;
        let (mut branches, mut sort) = (Vec::new(), Sort::Integer);
        loop {
            let (after, value, test) = match self.grammar.conditional {
                Conditional::Question if self.sees(rest, "?") => {
                    let (after, value) = nested(rest.take_from(1), |it| self.expression(it))?;
                    (self.expect(after, ":")?, value, last)
                }
                Conditional::Trailing if self.sees(rest, "if") => {
                    let (after, test) = self.tighter(rest.take_from(1), Binding::Loosest)?;
                    (self.expect(after, "else")?, last, test)
                }
                _ if branches.is_empty() => return Ok((rest, last)),
                _ => break,
            };
            let value = value.numeric();
            sort = sort.max(value.sort);
            branches.push((value.tree, Some(test.truth())));
            (rest, last) = self.tighter(after, Binding::Loosest)?;
        }
        let last = last.numeric();
        branches.push((last.tree, None));
        let tree = piecewise(branches, input.here().to(rest.previous.span));
        Ok((
            rest,
            Value {
                tree,
                sort: sort.max(last.sort),
            },
        ))
    }

    /// The next operator, and the input after it.
    fn infix<'t>(&self, input: Stream<'t>) -> Option<(Stream<'t>, Infix)> {
        let written = self.word(input, 0);
        let argands = || match written {
            _ if self.statements.get() == 0 => None,
            "and" => Some(Infix::And),
            "or" => Some(Infix::Or),
            "=" => Some(Infix::Compare(Relation::Equal)),
            "!=" => Some(Infix::Compare(Relation::NotEqual)),
            _ => None,
        };
        if let Some(infix) = self.grammar.infix(written).or_else(argands) {
            let is_sign = matches!(infix, Infix::Add | Infix::Subtract)
                && input.take_from(1).here().start == input.here().end;
            return (!(is_sign && starts_element(input))).then(|| (input.take_from(1), infix));
        }
        let starts_factor = match input.peek()? {
            Symbol::Number => input.previous.symbol != Symbol::Number,
            Symbol::Name => written != "where",
            _ => matches!(written, "(" | "{" | "°"),
        };
        (self.dialect == Dialect::Mathematica && starts_factor).then_some((input, Infix::Multiply))
    }

    /// An expression whose operators all bind tighter than `floor`.
    pub(super) fn tighter<'t>(&self, input: Stream<'t>, floor: Binding) -> Parsed<'t, Value> {
        let (mut rest, mut left) = self.prefixed(input, floor)?;
        let (mut previous, mut depth) = (None, 0);
        while let Some((after, infix)) = self.infix(rest).filter(|(_, it)| binding(*it) > floor) {
            let mark = rest.here();
            let (after, right) = match (infix, self.grammar.powers) {
                (Infix::Refused(hint), _) => return self.context.refuse(mark, hint),
                (Infix::Then, _) => {
                    let function = self.word(after, 0);
                    rest = after.take_from(usize::from(!function.is_empty()));
                    left = self.apply(
                        &[function],
                        vec![left],
                        after.here(),
                        input.here().to(after.here()),
                    )?;
                    depth += 1;
                    check_depth(rest, depth)?;
                    continue;
                }
                (Infix::Power, Powers::FromRight | Powers::Unsigned) => {
                    nested(after, |it| self.tighter(it, Binding::Sign))?
                }
                _ => self.tighter(after, binding(infix))?,
            };
            let is_chained = previous == Some(Binding::Comparison);
            left = match infix {
                Infix::Compare(relation) if is_chained => {
                    self.chained(left, relation, right, mark)?
                }
                _ => self.operation(left, infix, right, mark)?,
            };
            let truncates = infix == Infix::Divide && left.sort == Sort::Integer;
            depth += u32::from(
                truncates
                    || matches!(
                        infix,
                        Infix::Power | Infix::Formula(_) | Infix::Replace | Infix::Rule
                    ),
            );
            check_depth(after, depth)?;
            (rest, previous) = (after, Some(binding(infix)));
        }
        Ok((rest, left))
    }

    /// Signs, negations and casts, and what they apply to.
    fn prefixed<'t>(&self, input: Stream<'t>, floor: Binding) -> Parsed<'t, Value> {
        let [tight_not, loose_not] = self.grammar.not;
        if self.sees(input, tight_not) || self.sees(input, loose_not) {
            let reach = if self.sees(input, tight_not) {
                Binding::Sign
            } else {
                Binding::And
            };
            let (rest, operand) =
                nested(input.take_from(1), |it| self.tighter(it, reach.max(floor)))?;
            if self.sees(input, "~")
                && self.dialect != Dialect::Matlab
                && !is_condition(&operand.tree)
            {
                return self
                    .context
                    .refuse(input.here(), "it flips the bits of a number");
            }
            return Ok((rest, Value::real(self.context.opposite(&operand.truth())?)));
        }
        if let Some((after, sort)) = self.cast(input) {
            let (rest, operand) = nested(after, |it| self.tighter(it, Binding::Sign))?;
            return Ok((rest, converted(operand, sort)));
        }
        let flip =
            |odd: bool, sign: crate::syntax::token::Token| odd ^ (sign.text(input.text) != "+");
        let (after, is_negative) = fold_many0(self.one_of("+ -"), || false, flip).parse(input)?;
        if after.tokens.len() == input.tokens.len() {
            return self.suffixed(input);
        }
        let reach = match self.grammar.powers {
            Powers::AfterSigns | Powers::Unsigned => Binding::Power,
            Powers::FromRight | Powers::FromLeft => floor.max(Binding::Sign),
        };
        let (rest, operand) = self.tighter(after, reach)?;
        let span = input.here().to(rest.previous.span);
        if self.grammar.powers == Powers::Unsigned && self.sees(rest, "**") {
            return self
                .context
                .refuse(span.to(rest.here()), "write `-(a**b)` or `(-a)**b`");
        }
        let operand = self.operand(operand)?;
        Ok((
            rest,
            if is_negative {
                operand.map(|it| negative(it).spanning(span))
            } else {
                operand
            },
        ))
    }

    /// C's `(double)` or `(long int)`.
    fn cast<'t>(&self, input: Stream<'t>) -> Option<(Stream<'t>, Sort)> {
        if self.dialect != Dialect::C || !self.sees(input, "(") {
            return None;
        }
        let (after, sort) = self.type_words(input.take_from(1));
        self.sees(after, ")").then(|| after.take_from(1)).zip(sort)
    }

    fn operand(&self, value: Value) -> Built<Value> {
        match value.sort {
            Sort::List(_) => self.context.refuse(
                value.tree.span,
                "a list is not a vector there; make it an array",
            ),
            _ => Ok(value.numeric()),
        }
    }

    fn chained(
        &self,
        mut left: Value,
        relation: Relation,
        right: Value,
        mark: Span,
    ) -> Built<Value> {
        let chains = match self.dialect {
            Dialect::Python | Dialect::Sympy => true,
            // `a != b != c` also says that a differs from c.
            Dialect::Mathematica => relation != Relation::NotEqual,
            _ => self.statements.get() > 0,
        };
        left.tree.span = left.tree.span.to(right.tree.span);
        match &mut left.tree.shape {
            Shape::Chain(sides, relations) if chains => {
                sides.push(right.numeric().tree);
                relations.push(relation);
                Ok(left)
            }
            _ => self.context.refuse(
                mark,
                "comparisons do not chain there; join two with a logical and",
            ),
        }
    }

    pub(super) fn operation(
        &self,
        left: Value,
        infix: Infix,
        right: Value,
        mark: Span,
    ) -> Built<Value> {
        let span = left.tree.span.to(right.tree.span);
        let are_conditions = is_condition(&left.tree) && is_condition(&right.tree);
        let gives_operand = matches!(
            self.dialect,
            Dialect::Python | Dialect::Sympy | Dialect::JavaScript
        );
        match infix {
            Infix::BitAnd | Infix::BitOr if !are_conditions => {
                return self.context.refuse(
                    mark,
                    "it joins conditions in parentheses, and otherwise bits",
                );
            }
            // In `x > 0 and y` a comparison is likelier to be missing.
            Infix::And | Infix::Or
                if !are_conditions && self.context.mode == Mode::Tried && gives_operand =>
            {
                return self.context.refuse(mark, "");
            }
            Infix::And | Infix::Or if gives_operand && !are_conditions => {
                let formula = match infix {
                    Infix::And => "piecewise((b, a != 0), (a, true))",
                    _ => "piecewise((b, a == 0), (a, true))",
                };
                return self.formula(formula, vec![left, right], span);
            }
            Infix::And | Infix::BitAnd => {
                return Ok(Value::real(joined(
                    left.truth(),
                    Operator::And,
                    right.truth(),
                )));
            }
            Infix::Or | Infix::BitOr => {
                return Ok(Value::real(joined(
                    left.truth(),
                    Operator::Or,
                    right.truth(),
                )));
            }
            Infix::Rule => {
                return Ok(Value::real(value::as_binding(compared(
                    left.tree,
                    Relation::Equal,
                    right.tree,
                ))));
            }
            Infix::Replace => {
                self.marked.set(true);
                let rules = value::items(&right.tree)
                    .map_or_else(|| vec![right.tree.clone()], <[Tree]>::to_vec);
                let sort = left.sort.max(Sort::Real);
                return Ok(Value {
                    tree: value::call("subs", [vec![left.tree], rules].concat(), span),
                    sort,
                });
            }
            Infix::Formula(formula) => {
                let sort = left.sort.max(right.sort);
                let result = self.formula(formula, vec![left, right], span)?;
                return Ok(Value {
                    sort: if sort == Sort::Integer {
                        sort
                    } else {
                        result.sort
                    },
                    ..result
                });
            }
            _ => {}
        }
        let (left, right) = (self.operand(left)?, self.operand(right)?);
        let sort = left.sort.max(right.sort);
        let is_closed = sort == Sort::Integer && self.grammar.integers == Integers::Closed;
        let drops_fraction = is_closed
            && (infix == Infix::Divide
                || (infix == Infix::Power && !matches!(right.tree.shape, Shape::Number(_))));
        let tree = match infix {
            Infix::Compare(_) if sort > Sort::Real => {
                return self.context.refuse(mark, "only real numbers are compared");
            }
            Infix::Compare(relation) => {
                return Ok(Value::real(compared(left.tree, relation, right.tree)));
            }
            Infix::Add => joined(left.tree, Operator::Sum, right.tree),
            Infix::Subtract => joined(left.tree, Operator::Sum, negative(right.tree)),
            Infix::Multiply => joined(left.tree, Operator::Product, right.tree),
            Infix::Divide => joined(left.tree, Operator::Product, reciprocal(right.tree)),
            _ => self.power(left, right)?,
        };
        if drops_fraction {
            if constant(&tree, 8).is_none_or(|it| !it.is_integer()) {
                self.context.remark(Remark::IntegerDivision(
                    self.context.excerpt(span),
                    self.context.notation,
                ));
            }
            return Ok(Value {
                tree: self.context.built_in("trunc", vec![tree], span)?,
                sort,
            });
        }
        Ok(Value {
            tree,
            sort: if is_closed {
                sort
            } else {
                sort.max(Sort::Real)
            },
        })
    }

    /// These languages give a negative number no real cube root by a power, as argand does.
    pub(super) fn power(&self, base: Value, exponent: Value) -> Built<Tree> {
        let has_odd_root = constant(&exponent.tree, 8).is_some_and(|p| {
            let is_spreadsheet_root = self.dialect == Dialect::Excel && *p.numer().as_abs() == 1;
            !p.is_integer() && p.denom().is_odd() && !is_spreadsheet_root
        });
        let is_real = base.sort <= Sort::Real && self.complex_calls.get() == 0;
        if !has_odd_root || !is_real || matches!(base.tree.shape, Shape::Number(_)) {
            return Ok(base.tree.raised(exponent.tree));
        }
        let span = base.tree.span.to(exponent.tree.span);
        self.context
            .instance("a^b where a >= 0", vec![base.tree, exponent.tree], span)
    }
}

/// Whether, inside MATLAB's brackets, a space has ended an element.
pub(super) fn starts_element(input: Stream) -> bool {
    input.enclosure == Enclosure::Row && input.previous.span.end < input.here().start
}

pub(super) fn converted(value: Value, sort: Sort) -> Value {
    let value = value.numeric();
    match sort {
        Sort::Integer => value.truncated(),
        _ => Value {
            sort: value.sort.max(sort),
            ..value
        },
    }
}

/// The value of a few short numbers joined by arithmetic, at most `depth` levels deep.
fn constant(tree: &Tree, depth: u32) -> Option<Rational> {
    let part = |tree| constant(tree, depth.checked_sub(1)?);
    match &tree.shape {
        Shape::Number(text) if text.len() < 40 => text.parse::<Expr>().ok()?.as_rational().cloned(),
        Shape::Unary(Unary::Negative, operand) => Some(-part(operand)?),
        Shape::Unary(Unary::Reciprocal, operand) => {
            part(operand).filter(|it| *it != 0).map(Rational::recip)
        }
        Shape::List(Operator::Sum, parts) if parts.len() < 8 => parts.iter().map(part).sum(),
        Shape::List(Operator::Product, parts) if parts.len() < 8 => {
            parts.iter().map(part).product()
        }
        _ => None,
    }
}
