//! Where a statement ends in another notation.

use super::grammar::{Blocks, Grammar, among};
use super::latex;
use super::lexer::{Lexer, continues_line, needs_more, word};
use crate::caps;
use crate::expr::{Dialect, Limits};
use crate::syntax::source::Piece;
use crate::syntax::token::{Symbol, Token, ends_line};
use crate::syntax::{Notation, Span, parse_statement};

/// The first statement of the text from `start` on.
pub(in crate::syntax) fn first_piece(
    text: &str,
    start: usize,
    notation: Notation,
) -> Option<Piece> {
    match notation.dialect() {
        Some(dialect) => code_piece(text, start, dialect),
        None => latex::first_piece(text, start),
    }
}

/// The statement that starts where `own` does, if it is plainly not argand's and ends by other
/// rules: a comment, a declaration, a block, or LaTeX.
pub(in crate::syntax) fn recognised_piece(text: &str, own: Span) -> Option<Piece> {
    const LEADS: &str = "if def fn function const let var auto double float int static return from";
    let (written, start) = (&text[own.range()], own.start);
    let line = || text[start..].split(ends_line).next().unwrap_or_default();
    if ["//", "%", "! "]
        .iter()
        .any(|mark| written.starts_with(mark))
    {
        let end = start + line().len();
        return Some(Piece {
            span: Span { start, end },
            unfinished: false,
        });
    }
    let lead = written
        .split(|c: char| !c.is_ascii_alphanumeric())
        .next()?
        .to_ascii_lowercase();
    let is_latex = written.starts_with('$') || written.contains('\\');
    let is_bare_test = lead == "if"
        && written.contains(['<', '>'])
        && written[2..].trim_start().starts_with('(')
        && !written.contains(":=");
    if !(is_latex || among(LEADS, &lead))
        || (!is_bare_test && parse_statement(written, &Limits::default()).is_ok())
    {
        return None;
    }
    let head = written.split(ends_line).next()?;
    let ended = |dialect| {
        let near = (start..=text.len().min(start + caps::BLOCK_LOOKAHEAD_BYTES))
            .rfind(|it| text.is_char_boundary(*it))?;
        code_piece(&text[..near], start, dialect).filter(|piece| !piece.unfinished)
    };
    match lead.as_str() {
        _ if written.contains("\\\n") && !written.contains('{') => {
            code_piece(text, start, Dialect::Python)
        }
        _ if is_latex && !among(LEADS, &lead) => latex::first_piece(text, start),
        "def" | "from" => code_piece(text, start, Dialect::Python),
        "if" if head.contains(':') && !head.contains(['?', '{']) && !head.contains("::") => {
            code_piece(text, start, Dialect::Python)
        }
        "if" if head.to_ascii_lowercase().contains("then") => {
            code_piece(text, start, Dialect::Fortran)
        }
        "if" | "function" if !head.contains('{') => {
            ended(Dialect::Matlab).or_else(|| code_piece(text, start, Dialect::C))
        }
        _ => code_piece(text, start, Dialect::C),
    }
}

fn code_piece(text: &str, start: usize, dialect: Dialect) -> Option<Piece> {
    let grammar = Grammar::of(dialect);
    let is_separator = |it: &Token| it.symbol == Symbol::Newline || it.text(text) == ";";
    let all =
        Lexer::new(text, start..text.len(), dialect).filter(|it| it.symbol != Symbol::Comment);
    let mut tokens = all.skip_while(is_separator).peekable();
    let first = *tokens.peek()?;
    let is = |token: Token, words: &str| grammar.among(words, token.text(text));
    let opens_block =
        grammar.blocks != Blocks::Absent && (is(first, "if") || is(first, grammar.function));
    let (mut last, mut brackets, mut blocks) = (first, 0_usize, 0_usize);
    // Whether the last token closed the test of an `if`, whose statement is still to come.
    let (mut testing, mut awaits_body) = (false, false);
    let finished = |last: Token| {
        Some(Piece {
            span: first.span.to(last.span),
            unfinished: false,
        })
    };
    while let Some(token) = tokens.next() {
        if is_separator(&token) {
            let is_break = token.symbol == Symbol::Newline;
            if brackets > 0
                || blocks > 0
                || (is_break && (awaits_body || needs_more(grammar, word(last, text))))
            {
                continue;
            }
            while tokens.next_if(is_separator).is_some() {}
            let Some(&next) = tokens.peek() else {
                // A further branch may be yet to come, unless a blank line says otherwise.
                let open = opens_block
                    && grammar.blocks != Blocks::Ended
                    && text[last.span.end..].matches('\n').count() < 2;
                return Some(Piece {
                    span: first.span.to(last.span),
                    unfinished: open,
                });
            };
            let goes_on = match grammar.blocks {
                Blocks::Indented if opens_block => {
                    is(next, "elif else")
                        || !text[last.span.end..next.span.start].contains(ends_line)
                        || column(text, next) > column(text, first)
                }
                _ => {
                    (opens_block && is(next, "else"))
                        || (is_break && continues_line(grammar, word(next, text)))
                }
            };
            if !goes_on {
                return finished(last);
            }
            continue;
        }
        match token.text(text) {
            "(" | "[" | "{" => brackets += 1,
            ")" | "]" | "}" => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        if grammar.blocks == Blocks::Braces && brackets == 0 {
            awaits_body = (testing && is(token, ")")) || is(token, "else");
            testing = is(token, "if");
            let is_definition = opens_block || grammar.declares(first.text(text));
            let continues = |next: &Token| next.symbol != Symbol::Name || is(*next, "else as");
            if is_definition && is(token, "}") && !tokens.peek().is_none_or(continues) {
                return finished(token);
            }
        } else if grammar.blocks == Blocks::Ended && brackets == 0 {
            let continues_chain =
                || is(last, "else") && !text[last.span.end..token.span.start].contains(ends_line);
            if dialect == Dialect::Fortran {
                blocks += usize::from(is(token, "then") && !testing);
                testing = is(token, "elseif")
                    || (is(token, "if") && continues_chain())
                    || (testing && !is(token, "then"));
            } else {
                blocks += usize::from(is(token, "if function"));
            }
            blocks = blocks.saturating_sub(usize::from(is(token, "end endif endfunction")));
        }
        last = token;
    }
    let unfinished = brackets > 0
        || blocks > 0
        || awaits_body
        || last.symbol == Symbol::Unterminated
        || needs_more(grammar, word(last, text))
        || (opens_block && grammar.blocks == Blocks::Indented);
    Some(Piece {
        span: first.span.to(last.span),
        unfinished,
    })
}

/// How far the token is indented, or 0 if it does not start its line.
pub(super) fn column(text: &str, token: Token) -> usize {
    let before = &text[..token.span.start];
    let kept = before.trim_end_matches([' ', '\t']);
    match kept.is_empty() || kept.ends_with(ends_line) {
        true => before.len() - kept.len(),
        false => 0,
    }
}
