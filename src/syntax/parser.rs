//! The productions of `grammar/argand.ebnf`, loosest first.

use nom::combinator::opt;
use nom::multi::{fold_many0, separated_list1};
use nom::sequence::{preceded, terminated};
use nom::{Err, Input, Parser};

use super::name::spell;
use super::stream::{Enclosure, Miss, Parsed, Stream, fail, just, token};
use super::token::{SUPERSCRIPT_DIGITS, Symbol, Token, tokens};
use super::tree::{Operator, Unary};
use super::{Name, ParseError, Problem, Shape, Span, Statement, Tree, textbook};
use crate::expr::{Function, Limit, Limits, Stop, deep};

const TOO_DEEP: Problem = Problem::Stopped(Stop::Limit(Limit::Nesting));

type Production<T = Tree> = for<'a> fn(Stream<'a>) -> Parsed<'a, T>;

/// Parses a text that holds one statement.
pub(crate) fn parse_statement(text: &str, limits: &Limits) -> Result<Statement, ParseError> {
    parse_all(text, limits, statement)
}

pub(super) fn parse_expression(text: &str, limits: &Limits) -> Result<Tree, ParseError> {
    parse_all(text, limits, expression)
}

fn parse_all<T>(text: &str, limits: &Limits, production: Production<T>) -> Result<T, ParseError> {
    let too_large = |limit| Err(Problem::Stopped(Stop::Limit(limit)).at(Span::default()));
    if text.len() > limits.input_bytes {
        return too_large(Limit::InputBytes);
    }
    let significant = |token: &Token| !matches!(token.symbol, Symbol::Comment | Symbol::Newline);
    let mut tokens: Vec<Token> = tokens(text).filter(significant).collect();
    super::rule::free_inner_words(&mut tokens);
    let leaves = tokens
        .iter()
        .filter(|t| matches!(t.symbol, Symbol::Number | Symbol::Name));
    if leaves.count() > limits.nodes {
        return too_large(Limit::Nodes);
    }
    let input = Stream {
        text,
        tokens: &tokens,
        previous: Token {
            symbol: Symbol::Newline,
            span: Span::default(),
        },
        levels: limits.nesting,
        enclosure: Enclosure::Brackets,
    };
    match deep(|| production(input)) {
        Ok((rest, parsed)) if rest.tokens.is_empty() => Ok(parsed),
        Ok((rest, _)) => Err(leftover(rest).at(rest.here())),
        Err(Err::Failure(Miss::Fault(error))) => Err(error),
        Err(_) => Err(Problem::EndsEarly.at(input.here())),
    }
}

/// What is wrong with a token that follows a whole expression.
pub(super) fn leftover(input: Stream) -> Problem {
    let found = &input.text[input.here().range()];
    match input.peek() {
        Some(Symbol::OpenSquare) if input.previous.symbol == Symbol::Name => {
            Problem::SquareCall(spell(input.previous.text(input.text)))
        }
        Some(Symbol::Stray | Symbol::Bar | Symbol::Minute | Symbol::Second) => {
            Problem::Stray(found.chars().next().unwrap_or_default())
        }
        Some(Symbol::Number | Symbol::Name | Symbol::Open | Symbol::Root(_)) => {
            Problem::MissingOperator
        }
        Some(Symbol::Equals) => Problem::LoneEquals,
        _ => Problem::Unexpected(found.to_owned()),
    }
}

fn statement(input: Stream) -> Parsed<Statement> {
    if let Some((admission, rest)) = super::rule::head(input) {
        let (rest, rule) = super::rule::rule(admission, rest)?;
        return Ok((rest, Statement::Rule(Box::new(rule))));
    }
    let (rest, head) = expression(input)?;
    let (rest, body) = match rest.peek() {
        Some(Symbol::Define) => expression(rest.take_from(1))?,
        Some(Symbol::Equals) if is_definable(&head) => expression(rest.take_from(1))?,
        _ => return Ok((rest, Statement::Bare(head))),
    };
    let plain_name = |tree: &Tree| match tree.as_name() {
        Some(text) => Ok(Name {
            text: text.to_owned(),
            span: tree.span,
        }),
        None => fail(Problem::NotDefinable, tree.span),
    };
    let definition = match head.as_call() {
        Some(call) => {
            let parameters: Result<_, _> = call.arguments.iter().map(plain_name).collect();
            Statement::Function(call.name.clone(), parameters?, body)
        }
        None => Statement::Value(plain_name(&head)?, body),
    };
    Ok((rest, definition))
}

/// Whether `=` after this defines it. `sec(x) = 2` and `f(1) = 2` are equations.
pub(super) fn is_definable(head: &Tree) -> bool {
    match head.as_call() {
        Some(call) => {
            Function::called(&call.name.text).is_empty()
                && call.arguments.iter().all(|it| it.as_name().is_some())
        }
        None => head.as_name().is_some(),
    }
}

pub(super) fn expression(input: Stream) -> Parsed<Tree> {
    joined(input, Symbol::Where, Operator::Where, disjunction)
}

fn disjunction(input: Stream) -> Parsed<Tree> {
    joined(input, Symbol::Or, Operator::Or, conjunction)
}

fn conjunction(input: Stream) -> Parsed<Tree> {
    joined(input, Symbol::And, Operator::And, comparison)
}

fn comparison(input: Stream) -> Parsed<Tree> {
    let relation = token(|token| match token.symbol {
        Symbol::Relation(relation) => Some(relation),
        _ => None,
    });
    let (rest, (first, links)) = (sum, repeated((relation, sum))).parse(input)?;
    let Some((_, last)) = links.last() else {
        return Ok((rest, first));
    };
    let span = first.span.to(last.span);
    let (relations, mut sides): (Vec<_>, Vec<_>) = links.into_iter().unzip();
    sides.insert(0, first);
    let shape = Shape::Chain(sides, relations);
    Ok((rest, Tree { span, shape }))
}

pub(super) fn sum(input: Stream) -> Parsed<Tree> {
    let minus = (just(Symbol::Minus), product);
    let term = preceded(just(Symbol::Plus), product)
        .or(minus.map(|(sign, term)| Tree::unary(Unary::Negative, sign.span.to(term.span), term)));
    (product, repeated(term))
        .map(list(Operator::Sum))
        .parse(input)
}

fn product(input: Stream) -> Parsed<Tree> {
    let divisor = preceded(just(Symbol::Divide), |input| tight(input, "`/`"));
    let factor = preceded(just(Symbol::Times), signed)
        .or(divisor.map(|divisor| Tree::unary(Unary::Reciprocal, divisor.span, divisor)));
    (signed, repeated(factor))
        .map(list(Operator::Product))
        .parse(input)
}

fn signed(input: Stream) -> Parsed<Tree> {
    with_signs(input, juxtaposition)
}

fn juxtaposition(input: Stream) -> Parsed<Tree> {
    let next = |input| match is_juxtaposed(input) {
        true => radical(input),
        false => Err(Err::Error(Miss::Mismatch)),
    };
    (radical, repeated(next))
        .map(list(Operator::Product))
        .parse(input)
}

/// Whether the next token starts a factor that needs no `*`.
pub(super) fn is_juxtaposed(input: Stream) -> bool {
    use Symbol::{Bar, Close, CloseSquare, Degree, Number, Open, OpenSquare, Root, Superscript};
    let starts_factor = match input.peek() {
        Some(Symbol::Name | Open | OpenSquare | Root(_)) => true,
        Some(Bar) => input.enclosure != Enclosure::Bars,
        _ => false,
    };
    starts_factor
        && match input.previous.symbol {
            Symbol::Name if is_pi(input.previous.text(input.text)) => true,
            Symbol::Name | Degree => textbook::starts_call(input),
            symbol => matches!(symbol, Number | Close | CloseSquare | Superscript | Bar),
        }
}

fn is_pi(written: &str) -> bool {
    matches!(written, "π" | "𝜋")
}

/// The operand of `operator`, where readers disagree on how far an unmarked product reaches.
fn tight<'a>(input: Stream<'a>, operator: &'static str) -> Parsed<'a, Tree> {
    let (rest, operand) = with_signs(input, radical)?;
    if is_juxtaposed(rest) {
        return fail(Problem::Ambiguous(operator), operand.span.to(rest.here()));
    }
    Ok((rest, operand))
}

pub(super) fn radical(input: Stream) -> Parsed<Tree> {
    let Some(Symbol::Root(degree)) = input.peek() else {
        return power(input);
    };
    let (rest, operand) = nested(input.take_from(1), |input| tight(input, "a root sign"))?;
    let span = input.here().to(operand.span);
    Ok((rest, Tree::unary(Unary::Root(degree), span, operand)))
}

fn power(input: Stream) -> Parsed<Tree> {
    let exponent = preceded(just(Symbol::Caret), |input| {
        nested(input, |input| tight(input, "`^`"))
    });
    let raise = |(base, exponent)| match exponent {
        Some(exponent) => Tree::raised(base, exponent),
        None => base,
    };
    (postfix, opt(exponent)).map(raise).parse(input)
}

fn postfix(input: Stream) -> Parsed<Tree> {
    let suffix = just(Symbol::Superscript).or(just(Symbol::Degree));
    let (rest, (operand, suffixes)) = (primary, repeated(suffix)).parse(input)?;
    if let Some(excess) = suffixes.get(input.levels as usize) {
        return fail(TOO_DEEP, excess.span);
    }
    let apply = |operand: Tree, suffix: Token| match suffix.symbol {
        Symbol::Degree => Tree::unary(Unary::Degrees, operand.span.to(suffix.span), operand),
        _ => operand.raised(superscript(suffix.text(input.text), suffix.span)),
    };
    Ok((rest, suffixes.into_iter().fold(operand, apply)))
}

pub(super) fn superscript(written: &str, span: Span) -> Tree {
    let digit = |c| {
        SUPERSCRIPT_DIGITS
            .chars()
            .zip('0'..='9')
            .find(|pair| pair.0 == c)
    };
    let shape = Shape::Number(
        written
            .chars()
            .filter_map(digit)
            .map(|pair| pair.1)
            .collect(),
    );
    match written.starts_with('⁻') {
        true => Tree::unary(Unary::Negative, span, Tree { span, shape }),
        false => Tree { span, shape },
    }
}

fn primary(input: Stream) -> Parsed<Tree> {
    let span = input.here();
    let written = &input.text[span.range()];
    let leaf = |shape| Ok((input.take_from(1), Tree { span, shape }));
    match input.peek() {
        _ if textbook::starts_sexagesimal(input) => textbook::sexagesimal(input),
        _ if textbook::starts_application(input) => textbook::application(input),
        Some(Symbol::Bar) => textbook::bars(input),
        Some(Symbol::OpenSquare) => textbook::square(input),
        Some(Symbol::Number) => leaf(Shape::Number(written.to_owned())),
        Some(Symbol::Name)
            if input.take_from(1).peek() == Some(Symbol::Open) && !is_pi(written) =>
        {
            call(input)
        }
        Some(Symbol::Name) => leaf(Shape::Name(spell(written))),
        Some(Symbol::Open) => {
            let items = |input| separated_list1(just(Symbol::Comma), expression).parse(input);
            let (rest, mut items) = parenthesised(input, items)?;
            let first = items.remove(0);
            let mut group = list(Operator::Comma)((first, items));
            group.span = span.to(rest.previous.span);
            Ok((rest, group))
        }
        Some(Symbol::Stray) => fail(leftover(input), span),
        Some(_) => fail(Problem::NotAValue(written.to_owned()), span),
        None => fail(Problem::EndsEarly, span),
    }
}

pub(super) fn name(input: Stream) -> Parsed<Name> {
    let (rest, token) = just(Symbol::Name)(input)?;
    let (text, span) = (spell(token.text(input.text)), token.span);
    Ok((rest, Name { text, span }))
}

fn call(input: Stream) -> Parsed<Tree> {
    let (rest, (name, arguments)) = (name, arguments).parse(input)?;
    let span = name.span.to(rest.previous.span);
    Ok((rest, Tree::call(name, arguments, span)))
}

pub(super) fn arguments(input: Stream) -> Parsed<Vec<Tree>> {
    parenthesised(input, |input| match input.peek() {
        Some(Symbol::Close) => Ok((input, Vec::new())),
        _ => separated_list1(just(Symbol::Comma), argument).parse(input),
    })
}

fn argument(input: Stream) -> Parsed<Tree> {
    let bind = |(name, value): (Option<Name>, Tree)| match name {
        Some(name) => Tree {
            span: name.span.to(value.span),
            shape: Shape::Binding(Box::new(name), Box::new(value)),
        },
        None => value,
    };
    (opt(terminated(name, just(Symbol::Equals))), expression)
        .map(bind)
        .parse(input)
}

/// The input must start with `(` or `[`.
pub(super) fn parenthesised<'a, T>(
    input: Stream<'a>,
    inside: impl FnOnce(Stream<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    let (rest, parsed) = nested(input.take_from(1), inside)?;
    let close = match input.peek() {
        Some(Symbol::OpenSquare) => Symbol::CloseSquare,
        _ => Symbol::Close,
    };
    match rest.peek() {
        Some(found) if found == close => Ok((rest.take_from(1), parsed)),
        Some(_) => fail(leftover(rest), rest.here()),
        None => fail(Problem::Unclosed, input.here()),
    }
}

/// Every cycle in the grammar passes through here.
pub(super) fn nested<'a, T>(
    input: Stream<'a>,
    inside: impl FnOnce(Stream<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    let Some(levels) = input.levels.checked_sub(1) else {
        return fail(TOO_DEEP, input.previous.span);
    };
    let enclosure = match input.previous.symbol {
        Symbol::Open | Symbol::OpenSquare => Enclosure::Brackets,
        _ => input.enclosure,
    };
    let (mut rest, parsed) = deep(|| {
        inside(Stream {
            levels,
            enclosure,
            ..input
        })
    })?;
    (rest.levels, rest.enclosure) = (input.levels, input.enclosure);
    Ok((rest, parsed))
}

/// Any number of signs cost no nesting, since only their parity matters.
pub(super) fn with_signs(input: Stream<'_>, operand: Production) -> Parsed<'_, Tree> {
    let sign = just(Symbol::Plus).or(just(Symbol::Minus));
    let flip = |odd: bool, sign: Token| odd ^ (sign.symbol == Symbol::Minus);
    let (rest, (negative, operand)) = (fold_many0(sign, || false, flip), operand).parse(input)?;
    match negative {
        true => Ok((
            rest,
            Tree::unary(Unary::Negative, input.here().to(operand.span), operand),
        )),
        false => Ok((rest, operand)),
    }
}

fn joined(input: Stream<'_>, by: Symbol, operator: Operator, part: Production) -> Parsed<'_, Tree> {
    (part, repeated(preceded(just(by), part)))
        .map(list(operator))
        .parse(input)
}

/// `many0` without its allocation for an empty list, which is the usual case at every level.
fn repeated<'a, T>(
    item: impl Parser<Stream<'a>, Output = T, Error = Miss>,
) -> impl Parser<Stream<'a>, Output = Vec<T>, Error = Miss> {
    fold_many0(item, Vec::new, |mut items, item| {
        items.push(item);
        items
    })
}

fn list(operator: Operator) -> impl Fn((Tree, Vec<Tree>)) -> Tree {
    move |(first, mut others)| match others.last() {
        None => first,
        Some(last) => {
            let span = first.span.to(last.span);
            others.insert(0, first);
            let shape = Shape::List(operator, others);
            Tree { span, shape }
        }
    }
}
