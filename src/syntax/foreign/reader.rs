//! The state of the one grammar for programming languages, and its smallest parsers.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use nom::Input;
use rustc_hash::FxHashMap;

use super::context::{Built, Context};
use super::grammar::{Case, Grammar};
use super::lexer::{Lexer, word};
use super::value::{Sort, Value};
use super::{Line, Meaning, Mode};
use crate::expr::Dialect;
use crate::syntax::name::spell;
use crate::syntax::stream::{Parsed, Stream, fail, token};
use crate::syntax::token::{Symbol, Token};
use crate::syntax::{ParseError, Problem, Span, Tree};

/// The values that the names in a block or a function stand for.
pub(super) type Locals = BTreeMap<String, Rc<Value>>;

pub(super) struct Reader<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) dialect: Dialect,
    pub(super) grammar: &'static Grammar,
    pub(super) locals: RefCell<Locals>,
    /// What this statement has defined so far, which the session does not know yet.
    pub(super) defined: RefCell<FxHashMap<String, Meaning>>,
    /// The first spelling of each name, where case is ignored.
    spellings: RefCell<FxHashMap<String, String>>,
    /// How many of argand's statements are open. Inside one, its conditions are read too.
    pub(super) statements: Cell<u32>,
    /// How many calls are open whose arguments may be complex.
    pub(super) complex_calls: Cell<u32>,
    /// Whether the text has shown a mark of this language, for those that would read any text.
    pub(super) marked: Cell<bool>,
}

pub(super) fn statement(context: &Context, dialect: Dialect) -> Result<Vec<Line>, ParseError> {
    let (reader, text) = (Reader::new(context, dialect), context.text);
    let tokens = Lexer::new(text, 0..text.len(), dialect).significant();
    let lines = context.parse(&tokens, |input| reader.program(input));
    // After a value, `// 2` and `% (2*pi)` are likelier to be operators than comments.
    let tail = tokens
        .last()
        .map_or("", |last| &text[last.span.end..])
        .trim_start();
    let remark = tail.trim_start_matches(['/', '%', ' ']);
    if remark.starts_with(|c: char| c.is_ascii_digit() || c == '(')
        || (tail.starts_with('%') && !remark.contains(' '))
    {
        context.strain();
    }
    reader.check_marks().and(lines)
}

/// A formula as an argument of one of argand's statements.
pub(super) fn argument(
    context: &Context,
    dialect: Dialect,
    range: Range<usize>,
) -> Result<Tree, ParseError> {
    let reader = Reader::new(context, dialect);
    let tokens = Lexer::new(context.text, range, dialect).significant();
    reader.statements.set(1);
    Ok(context
        .parse(&tokens, |input| reader.expression(input))?
        .tree)
}

impl<'a> Reader<'a> {
    fn new(context: &'a Context<'a>, dialect: Dialect) -> Self {
        Self {
            context,
            dialect,
            grammar: Grammar::of(dialect),
            locals: RefCell::default(),
            defined: RefCell::default(),
            spellings: RefCell::default(),
            statements: Cell::new(0),
            complex_calls: Cell::new(0),
            marked: Cell::new(false),
        }
    }

    /// Mathematica would read `x y` and a spreadsheet `x^2 = 4`, which are likelier mistakes.
    fn check_marks(&self) -> Result<(), ParseError> {
        let needs_mark = matches!(self.dialect, Dialect::Excel | Dialect::Mathematica);
        match needs_mark && self.context.mode == Mode::Tried && !self.marked.get() {
            true => Err(Problem::MissingOperator.at(Span::default())),
            false => Ok(()),
        }
    }

    /// The text of the token that is `ahead` places on, or nothing.
    pub(super) fn word<'t>(&self, input: Stream<'t>, ahead: usize) -> &'t str {
        input
            .tokens
            .get(ahead)
            .map_or("", |it| word(*it, input.text))
    }

    /// Whether the next token is one of these words.
    pub(super) fn sees(&self, input: Stream, words: &str) -> bool {
        self.grammar.among(words, self.word(input, 0))
    }

    /// Takes one of these words.
    pub(super) fn one_of<'t>(
        &self,
        words: &'static str,
    ) -> impl Fn(Stream<'t>) -> Parsed<'t, Token> + use<'t, 'a> {
        let (grammar, text) = (self.grammar, self.context.text);
        token(move |found| grammar.among(words, word(found, text)).then_some(found))
    }

    pub(super) fn skip<'t>(&self, input: Stream<'t>, words: &str) -> Stream<'t> {
        input.take_from(usize::from(self.sees(input, words)))
    }

    pub(super) fn expect<'t>(&self, input: Stream<'t>, words: &str) -> Built<Stream<'t>> {
        match self.sees(input, words) {
            true => Ok(input.take_from(1)),
            false => self.context.unexpected(input),
        }
    }

    /// Takes the bracket that closes the one at the start of `opening`.
    pub(super) fn close<'t>(
        &self,
        input: Stream<'t>,
        bracket: &str,
        opening: Stream,
    ) -> Built<Stream<'t>> {
        match input.peek() {
            None => fail(Problem::Unclosed, opening.here()),
            Some(_) => self.expect(input, bracket),
        }
    }

    pub(super) fn is_name(&self, input: Stream, ahead: usize) -> bool {
        input
            .tokens
            .get(ahead)
            .is_some_and(|it| it.symbol == Symbol::Name)
    }

    /// A name in ASCII, in the spelling that the program first used for it.
    pub(super) fn spelled(&self, written: &str) -> String {
        let name = match written
            .strip_prefix("\\[")
            .and_then(|it| it.split_once(']'))
        {
            Some((kept @ ("Pi" | "Degree" | "Infinity"), "")) => kept.to_owned(),
            Some(("ExponentialE", "")) => "E".to_owned(),
            Some(("ImaginaryI", "")) => "I".to_owned(),
            Some((letter, rest)) => match letter.strip_prefix("Capital") {
                Some(capital) => spell(&format!("{capital}{rest}")),
                None => letter.trim_start_matches("Curly").to_ascii_lowercase() + &spell(rest),
            },
            None if self.dialect == Dialect::Excel => spell(&written.replace('$', "")),
            None => spell(written),
        };
        if self.grammar.case == Case::Kept {
            return name;
        }
        let mut spellings = self.spellings.borrow_mut();
        let known = || {
            self.context
                .names
                .spelled_like(&name)
                .unwrap_or_else(|| name.clone())
        };
        spellings
            .entry(name.to_ascii_lowercase())
            .or_insert_with(known)
            .clone()
    }

    pub(super) fn meaning(&self, name: &str) -> Option<Meaning> {
        let local = self
            .locals
            .borrow()
            .get(name)
            .map(|it| Meaning::Value(it.sort));
        let own = local.or_else(|| self.defined.borrow().get(name).copied());
        match own.or_else(|| self.context.names.meaning(name))? {
            // Where `i` and `j` are plain variables, a value that holds one is real.
            Meaning::Value(Sort::Complex)
                if matches!(self.dialect, Dialect::Rust | Dialect::JavaScript) =>
            {
                Some(Meaning::Value(Sort::Real))
            }
            meaning => Some(meaning),
        }
    }

    pub(super) fn counting<T>(counter: &Cell<u32>, job: impl FnOnce() -> T) -> T {
        counter.set(counter.get() + 1);
        let outcome = job();
        counter.set(counter.get() - 1);
        outcome
    }
}
