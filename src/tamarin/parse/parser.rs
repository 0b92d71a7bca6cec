//! What all the grammars share: the state of a parse, and words, lists and brackets.

use super::cursor::Cursor;
use crate::syntax::Diagnostic;
use crate::tamarin::signature::Signature;
use crate::tamarin::tree::Word;
use crate::util::{Set, deep};

const DEEPEST_BRACKETS: usize = 2000;

pub type Parsed<T = ()> = Result<T, Diagnostic>;

/// Processes and commands add to the syntax of terms.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Plain,
    /// A variable may have a type, `x:bitstring`, and a pattern may say `=x`.
    Process,
    /// A variable may have its sort as in Maude, `x:Msg`.
    Command,
    /// As a command; and each `_` and `?` is a variable of its own, with that name.
    Pattern,
}

/// Reads one item, or one term.
pub struct Parser<'a, 's> {
    pub cursor: Cursor<'a>,
    pub(super) signature: &'s Signature,
    /// The names that `let` has given to processes.
    pub(super) processes: &'s Set<String>,
    pub dialect: Dialect,
    depth: usize,
}

impl<'a, 's> Parser<'a, 's> {
    pub fn new(cursor: Cursor<'a>, signature: &'s Signature, processes: &'s Set<String>) -> Self {
        Self { cursor, signature, processes, dialect: Dialect::Plain, depth: 0 }
    }

    pub(super) fn expect(&mut self, sign: &str) -> Parsed {
        if self.cursor.eat(sign) { Ok(()) } else { Err(self.cursor.unexpected(&format!("`{sign}`"))) }
    }

    pub(super) fn expect_word(&mut self, word: &str) -> Parsed {
        if self.cursor.eat_word(word) { Ok(()) } else { Err(self.cursor.unexpected(&format!("`{word}`"))) }
    }

    /// Takes `text`, which stands here. If it is empty, then what was `expected` is missing.
    pub(super) fn take(&mut self, text: &str, expected: &str) -> Parsed<Word> {
        if text.is_empty() {
            return Err(self.cursor.unexpected(expected));
        }
        let word = Word { text: text.into(), span: self.cursor.span(text.len()) };
        self.cursor.advance(text.len());
        Ok(word)
    }

    pub(super) fn identifier(&mut self, expected: &str) -> Parsed<Word> {
        self.take(self.cursor.word(), expected)
    }

    /// `open [element ("," element)* [","]] close`
    pub(super) fn bracketed<T>(
        &mut self,
        [open, close]: [&str; 2],
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.nested(|parser| {
            parser.expect(open)?;
            let mut elements = Vec::new();
            while !parser.cursor.eat(close) {
                elements.push(element(parser)?);
                if !parser.cursor.eat(",") && !parser.cursor.at(close) {
                    return Err(parser.cursor.unexpected(&format!("`,` or `{close}`")));
                }
            }
            Ok(elements)
        })
    }

    /// Runs one level of a recursion that follows the brackets of the input.
    pub(super) fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST_BRACKETS {
            let message = format!("brackets are nested too deeply: the limit is {DEEPEST_BRACKETS} levels");
            return Err(self.cursor.fault(message));
        }
        self.depth += 1;
        let parsed = deep(|| level(self));
        self.depth -= 1;
        parsed
    }
}
