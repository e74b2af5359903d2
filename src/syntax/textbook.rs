//! What textbooks write: bars, square brackets, `sin^2 x`, and degrees with minutes and seconds.
//!
//! Each production starts only at text that the rest of the grammar has no reading for.

use nom::multi::separated_list1;
use nom::{Input, Parser};

use super::name::{is_reserved_function, spell};
use super::parser::{
    arguments, expression, is_juxtaposed, leftover, name, nested, parenthesised, radical, sum,
    superscript, with_signs,
};
use super::stream::{Enclosure, Parsed, Stream, fail, just};
use super::token::{Symbol, Token};
use super::tree::{Operator, Unary};
use super::{Name, Problem, Shape, Span, Tree};
use crate::expr::Function;

/// The input must start with `|`.
pub(super) fn bars(input: Stream) -> Parsed<Tree> {
    let (rest, operand) = nested(input.take_from(1), |inside| {
        let enclosure = Enclosure::Bars;
        sum(Stream {
            enclosure,
            ..inside
        })
    })?;
    if rest.peek() != Some(Symbol::Bar) {
        return fail(Problem::Stray('|'), input.here());
    }
    let span = input.here().to(rest.here());
    Ok((rest.take_from(1), Tree::unary(Unary::Bars, span, operand)))
}

/// A group or a vector. The input must start with `[`.
pub(super) fn square(input: Stream) -> Parsed<Tree> {
    let items = |input| separated_list1(just(Symbol::Comma), expression).parse(input);
    let (rest, mut items) = parenthesised(input, items)?;
    let span = input.here().to(rest.previous.span);
    if items.len() > 1 {
        let shape = Shape::List(Operator::Vector, items);
        return Ok((rest, Tree { span, shape }));
    }
    let mut group = items.remove(0);
    if let Some(gap) = gap_between_elements(&group, input.text) {
        use Symbol::{Close, Comma, Define, Equals, Newline, Open};
        let alone = matches!(
            input.previous.symbol,
            Open | Comma | Define | Equals | Newline
        ) && matches!(rest.peek(), None | Some(Close | Comma));
        let [before, after] =
            [group.span.start..gap, gap..group.span.end].map(|it| &input.text[it]);
        // Brackets around a whole argument group nothing, so they hold MATLAB's vector.
        if alone {
            return fail(Problem::MissingOperator, span);
        } else if after.starts_with(['+', '-']) {
            let readings = [
                format!("({before}{after})"),
                format!("[{}, {after}]", before.trim_end()),
            ];
            return fail(Problem::TwoReadings(readings), span);
        }
    }
    group.span = span;
    Ok((rest, group))
}

/// Where MATLAB would start a second element, as in `[1 -2]` and `[2 x]`.
fn gap_between_elements(tree: &Tree, text: &str) -> Option<usize> {
    let Shape::List(operator @ (Operator::Sum | Operator::Product), parts) = &tree.shape else {
        return None;
    };
    parts.windows(2).find_map(|pair| {
        let between = text.get(pair[0].span.end..pair[1].span.start)?;
        let start = pair[0].span.end + between.len() - between.trim_start().len();
        let mut next = text[start..].chars();
        let begins_element = match operator {
            Operator::Sum => matches!(next.next(), Some('+' | '-')) && next.next() != Some(' '),
            _ => between.trim().is_empty(),
        };
        (start > pair[0].span.end && begins_element).then_some(start)
    })
}

/// The function of one argument that the next token names.
fn function_at(input: Stream) -> Option<Function> {
    let token = input
        .tokens
        .first()
        .filter(|it| it.symbol == Symbol::Name)?;
    Function::called(token.text(input.text)).first().copied()
}

/// Whether the input starts with a built-in function that is applied to something.
pub(super) fn starts_call(input: Stream) -> bool {
    function_at(input).is_some()
        && (input.take_from(1).peek() == Some(Symbol::Open) || starts_application(input))
}

/// Whether the input starts with `sin x`, `sin[x]` or `sin^2(x)`.
pub(super) fn starts_application(input: Stream) -> bool {
    use Symbol::{Bar, Caret, Minus, Number, Open, OpenSquare, Root, Superscript};
    let Some(function) = function_at(input) else {
        return false;
    };
    // Any other name may be a variable, and then `sec² x` and `sec - x` have a meaning already.
    let reserved = || is_reserved_function(input.tokens[0].text(input.text));
    let after = input.take_from(1);
    let starts_operand = |at: Stream| match at.peek() {
        Some(Symbol::Name | Number | Open | OpenSquare | Root(_)) => true,
        Some(Bar) => at.enclosure != Enclosure::Bars,
        _ => false,
    };
    match after.peek() {
        Some(OpenSquare) => true,
        _ if *function.arity().end() > 1 => false,
        Some(Open) => false,
        Some(Minus) => reserved(),
        Some(Superscript) => reserved() && starts_operand(after.take_from(1)),
        Some(Caret) => written_exponent(after).is_some_and(|(rest, _)| starts_operand(rest)),
        _ => starts_operand(after),
    }
}

/// The `^2`, `^-1`, `^(-1)` or `²` after a function's name.
fn written_exponent(input: Stream) -> Option<(Stream, Tree)> {
    use Symbol::{Caret, Close, Minus, Number, Open, Superscript};
    let symbols: Vec<_> = input.tokens.iter().take(5).map(|it| it.symbol).collect();
    let (length, digits) = match symbols[..] {
        [Superscript, ..] => {
            let exponent = superscript(input.tokens[0].text(input.text), input.here());
            return Some((input.take_from(1), exponent));
        }
        [Caret, Number, ..] => (2, 1),
        [Caret, Minus, Number, ..] => (3, 2),
        [Caret, Open, Minus, Number, Close] => (5, 3),
        _ => return None,
    };
    let mut exponent = numeral(input.tokens[digits], input.text);
    if digits > 1 {
        exponent = Tree::unary(Unary::Negative, exponent.span, exponent);
    }
    Some((input.take_from(length), exponent))
}

fn numeral(token: Token, text: &str) -> Tree {
    Tree::number(token.text(text), token.span)
}

/// The input must pass [`starts_application`].
pub(super) fn application(input: Stream) -> Parsed<Tree> {
    let (rest, name) = name(input)?;
    let (rest, exponent) = match written_exponent(rest) {
        Some((rest, exponent)) => (rest, Some(exponent)),
        None => (rest, None),
    };
    let (rest, operands) = match rest.peek() {
        Some(Symbol::Open | Symbol::OpenSquare) => arguments(rest)?,
        _ => nested(rest, |rest| {
            bare_argument(rest, &name).map(|(r, it)| (r, vec![it]))
        })?,
    };
    let span = name.span.to(rest.previous.span);
    match raised_call(name, exponent, operands, span) {
        Ok(tree) => Ok((rest, tree)),
        Err(problem) => fail(problem, span),
    }
}

/// A call with an exponent on the function's name, where −1 means the inverse.
pub(super) fn raised_call(
    mut name: Name,
    exponent: Option<Tree>,
    operands: Vec<Tree>,
    span: Span,
) -> Result<Tree, Problem> {
    let Some(exponent) = exponent else {
        return Ok(Tree::call(name, operands, span));
    };
    let Some(size) = exponent.as_negative() else {
        return Ok(Tree::call(name, operands, span)
            .raised(exponent)
            .spanning(span));
    };
    let inverse = format!("a{}", name.text);
    if size.as_literal().as_deref() == Some("1") && !Function::called(&inverse).is_empty() {
        name.text = inverse;
        return Ok(Tree::call(name, operands, span));
    }
    let reciprocal = Tree::call(name.clone(), operands, span).raised(exponent);
    let other = format!("the inverse of {}", name.text);
    Err(Problem::TwoReadings([reciprocal.to_string(), other]))
}

/// An argument without parentheses, which runs up to the next operator or function.
fn bare_argument<'a>(input: Stream<'a>, function: &Name) -> Parsed<'a, Tree> {
    let (mut rest, first) = with_signs(input, radical)?;
    let mut factors = vec![first];
    let is_root = matches!(function.text.as_str(), "sqrt" | "cbrt");
    while !is_root && is_juxtaposed(rest) && !starts_call(rest) {
        let (after, factor) = radical(rest)?;
        factors.push(factor);
        rest = after;
    }
    let argument = Tree::list(Operator::Product, factors);
    let next = match rest.peek() {
        Some(Symbol::Times | Symbol::Divide) => rest.take_from(1),
        _ if is_juxtaposed(rest) => rest,
        _ => return Ok((rest, argument)),
    };
    if starts_call(next) {
        return Ok((rest, argument));
    }
    let operator = if rest.peek() == Some(Symbol::Divide) {
        '/'
    } else {
        '*'
    };
    let (after, factor) = with_signs(next, radical)?;
    let (name, factor) = (&function.text, &input.text[factor.span.range()]);
    let readings = [
        format!("{name}({argument}{operator}{factor})"),
        format!("{name}({argument}){operator}{factor}"),
    ];
    fail(
        Problem::TwoReadings(readings),
        function.span.to(after.previous.span),
    )
}

/// Whether the input starts with degrees that have minutes, seconds or a compass letter.
pub(super) fn starts_sexagesimal(input: Stream) -> bool {
    let is = |place: usize, symbol| {
        input
            .tokens
            .get(place)
            .is_some_and(|it| it.symbol == symbol)
    };
    let lead = usize::from(is(1, Symbol::Number) && compass(input).is_some());
    is(lead, Symbol::Number)
        && is(lead + 1, Symbol::Degree)
        && (lead == 1 || is(2, Symbol::Number) || compass(input.take_from(2)).is_some())
}

#[derive(PartialEq, Eq)]
enum Hemisphere {
    NorthOrEast,
    SouthOrWest,
}

fn compass(input: Stream) -> Option<Hemisphere> {
    match spell(
        input
            .tokens
            .first()
            .filter(|it| it.symbol == Symbol::Name)?
            .text(input.text),
    )
    .as_str()
    {
        "N" | "E" => Some(Hemisphere::NorthOrEast),
        "S" | "W" => Some(Hemisphere::SouthOrWest),
        _ => None,
    }
}

/// The input must pass [`starts_sexagesimal`].
pub(super) fn sexagesimal(input: Stream) -> Parsed<Tree> {
    let leading = compass(input);
    let start = input.take_from(usize::from(leading.is_some()));
    let mut last = start.tokens[0];
    let (mut rest, mut parts) = (start.take_from(2), vec![numeral(last, input.text)]);
    for (mark, per_degree) in [(Symbol::Minute, "60"), (Symbol::Second, "3600")] {
        let [count, written, ..] = *rest.tokens else {
            break;
        };
        if count.symbol != Symbol::Number || written.symbol != mark {
            continue;
        }
        let follows_whole = last.text(input.text).bytes().all(|it| it.is_ascii_digit());
        let units = count.text(input.text).split('.').next().unwrap_or_default();
        let is_plain = (count.text(input.text).bytes()).all(|it| it.is_ascii_digit() || it == b'.');
        if !follows_whole || !is_plain || !units.parse().is_ok_and(|it: u32| it < 60) {
            return fail(Problem::NotSexagesimal, count.span);
        }
        parts.push(numeral(count, input.text).over(Tree::number(per_degree, written.span)));
        (rest, last) = (rest.take_from(2), count);
    }
    let trailing = compass(rest).filter(|_| leading.is_none());
    rest = rest.take_from(usize::from(trailing.is_some()));
    if rest.peek() == Some(Symbol::Number) {
        return fail(Problem::NotSexagesimal, rest.here());
    } else if compass(rest).is_some() {
        return fail(leftover(rest), rest.here());
    }
    let span = input.here().to(rest.previous.span);
    let angle = Tree::unary(Unary::Degrees, span, Tree::list(Operator::Sum, parts));
    Ok(match leading.or(trailing) {
        Some(Hemisphere::SouthOrWest) => (rest, Tree::unary(Unary::Negative, span, angle)),
        _ => (rest, angle),
    })
}
