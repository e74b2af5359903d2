//! `rule NAME: pattern -> replacement when condition`.
//!
//! None of its words is reserved. They are keywords only after a head that is no expression.

use nom::Input;

use super::name::spell;
use super::parser::{expression, leftover, parse_expression};
use super::stream::{Parsed, Stream, fail};
use super::token::{Symbol, Token};
use super::tree::{Operator, Unary};
use super::{Name, Problem, Shape, Tree};
use crate::expr::{Function, Limits, Relation, deep};

/// What a rule needs in order to be accepted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Admission {
    Proof,
    /// That no counterexample is found.
    Trust,
}

pub(crate) struct WrittenRule {
    pub(crate) name: Name,
    pub(crate) admission: Admission,
    pub(crate) pattern: Tree,
    pub(crate) replacement: Tree,
    pub(crate) guard: Option<Tree>,
}

/// Follows the tokens of one statement, to tell which of them are a rule's own.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Progress {
    #[default]
    Start,
    Trusted,
    Head,
    Body,
    NoRule,
}

impl Progress {
    /// Takes a token, and says whether it is the `:` or the `when`, which something must follow.
    pub(super) fn advance(&mut self, written: &str) -> bool {
        let is_own = matches!((*self, written), (Self::Head, ":") | (Self::Body, "when"));
        *self = match (*self, written) {
            (Self::Start, "trusted") => Self::Trusted,
            (Self::Start | Self::Trusted, "rule") => Self::Head,
            (Self::Start | Self::Trusted, _) => Self::NoRule,
            (Self::Head, ":") => Self::Body,
            (same, _) => same,
        };
        is_own
    }
}

/// Whether a statement starts with `rule NAME:`, and so is in argand's notation whatever is set.
pub(crate) fn is_rule(text: &str) -> bool {
    let mut progress = Progress::default();
    let mut stages = super::token::tokens(text).map(|token| {
        progress.advance(token.text(text));
        progress
    });
    stages.find(|stage| matches!(stage, Progress::Body | Progress::NoRule)) == Some(Progress::Body)
}

/// The admission and the text after `rule`, if the statement is meant as a rule.
pub(super) fn head(input: Stream) -> Option<(Admission, Stream)> {
    let word = |place: usize| Some(input.tokens.get(place)?.text(input.text));
    match (word(0)?, word(1)?) {
        ("trusted", "rule") => Some((Admission::Trust, input.take_from(2))),
        ("rule", next) => {
            // `rule sin(x)` is a product.
            let is_named = input.tokens[1].symbol == Symbol::Name
                && Function::called(&spell(next)).is_empty()
                && word(2) != Some("(");
            let has_colon = (1..input.tokens.len()).any(|place| word(place) == Some(":"));
            let is_name = matches!(input.tokens[1].symbol, Symbol::Name | Symbol::Number);
            (is_named || next == ":" || (is_name && has_colon))
                .then(|| (Admission::Proof, input.take_from(1)))
        }
        _ => None,
    }
}

pub(super) fn rule(admission: Admission, input: Stream) -> Parsed<WrittenRule> {
    let is = |word: &'static str| move |token: Token| token.text(input.text) == word;
    let Some(colon @ 1..) = input.position(is(":")) else {
        return fail(Problem::NotARule("a name and `:`"), input.here());
    };
    let span = input.here().to(input.tokens[colon - 1].span);
    let text = spell_name(&input.text[span.range()]);
    let spoken = parse_expression(&text, &Limits::default()).ok();
    if spoken.and_then(|tree| tree.as_rule_name()).as_ref() != Some(&text) {
        return fail(
            Problem::NotARule("a name, or words joined by hyphens"),
            span,
        );
    }
    let body = input.take_from(colon + 1);
    let is_arrow = |pair: &[Token]| {
        (pair[0].symbol, pair[1].symbol) == (Symbol::Minus, Symbol::Relation(Relation::Greater))
    };
    let arrow = (body.tokens.windows(2).position(is_arrow).map(|at| (at, 2)))
        .or_else(|| Some((body.position(is("→"))?, 1)));
    let end = body.take_from(body.tokens.len());
    let Some((arrow, width)) = arrow else {
        return fail(Problem::NotARule("`->` and a replacement"), end.here());
    };
    let (_, pattern) = all_of(body.take(arrow))?;
    let after = body.take_from(arrow + width);
    let when = after.position(is("when"));
    let (_, replacement) = all_of(after.take(when.unwrap_or(after.tokens.len())))?;
    let guard = when.map(|when| all_of(after.take_from(when + 1)));
    let rule = WrittenRule {
        name: Name { text, span },
        admission,
        pattern,
        replacement,
        guard: guard.transpose()?.map(|(_, guard)| guard),
    };
    Ok((end, rule))
}

/// Lets a keyword between two hyphens be a word of a rule's name, as in `zero-and-one`. It is no
/// keyword there, and lowering refuses it as a value.
pub(super) fn free_inner_words(tokens: &mut [Token]) {
    for place in 2..tokens.len() {
        if let [before, word, after] = &mut tokens[place - 2..=place]
            && matches!(word.symbol, Symbol::And | Symbol::Or | Symbol::Where)
            && (before.symbol, after.symbol) == (Symbol::Minus, Symbol::Minus)
            && (before.span.end, after.span.start) == (word.span.start, word.span.end)
        {
            word.symbol = Symbol::Name;
        }
    }
}

fn spell_name(written: &str) -> String {
    match written
        .chars()
        .all(|c| c == '-' || super::name::continues_name(c))
    {
        true => spell(written),
        false => String::new(),
    }
}

fn all_of(input: Stream) -> Parsed<Tree> {
    match expression(input)? {
        (rest, _) if !rest.tokens.is_empty() => fail(leftover(rest), rest.here()),
        parsed => Ok(parsed),
    }
}

impl Tree {
    /// The words of a name such as `half-angle`, which was read as a difference, or of
    /// `sign-product`, which was read as sign(-product).
    pub(crate) fn as_rule_name(&self) -> Option<String> {
        fn words(tree: &Tree) -> Option<String> {
            deep(|| match &tree.shape {
                Shape::Name(word) | Shape::Number(word) => Some(word.clone()),
                Shape::Unary(Unary::Negative, rest) => Some(format!("-{}", words(rest)?)),
                Shape::List(Operator::Sum, parts) => {
                    let others = parts[1..].iter().map(|it| it.as_negative().and(words(it)));
                    [words(&parts[0])].into_iter().chain(others).collect()
                }
                Shape::Call(call) if call.arguments.len() == 1 => {
                    let rest = words(&call.arguments[0]).filter(|it| it.starts_with('-'))?;
                    Some(format!("{}{rest}", call.name.text))
                }
                _ => None,
            })
        }
        words(self).filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()))
    }
}
