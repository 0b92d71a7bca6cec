//! Text of which only the end matters: prose, strings, quoted formulas, proof goals, and the values of attributes.

use super::cursor::Cursor;
use super::parser::{Parsed, Parser};
use crate::syntax::Diagnostic;
use crate::tamarin::tree::{Attribute, Word};

/// What a backslash means in a string.
#[derive(Clone, Copy, PartialEq)]
pub enum Backslash {
    Escapes,
    Plain,
}

/// The length of `text` up to and with the first `close`.
fn length_through(text: &str, close: &str, backslash: Backslash) -> Option<usize> {
    let mut length = 0;
    loop {
        let rest = text.as_bytes().get(length..).filter(|rest| !rest.is_empty())?;
        if rest.starts_with(close.as_bytes()) {
            return Some(length + close.len());
        }
        length += if rest[0] == b'\\' && backslash == Backslash::Escapes { 2 } else { 1 };
    }
}

fn never_closed(opening: Cursor, what: &str) -> Diagnostic {
    opening.fault(format!("this {what} is never closed"))
}

impl Parser<'_, '_> {
    /// `ident "{*" text "*}"`. Comments and quotes mean nothing in it, and `\*` does not close it.
    pub(super) fn prose(&mut self) -> Parsed<Word> {
        let name = self.identifier("a word")?;
        let text = &self.cursor.rest()["{*".len()..];
        let length =
            length_through(text, "*}", Backslash::Escapes).ok_or_else(|| never_closed(self.cursor, "prose"))?;
        self.cursor.advance("{*".len() + length);
        Ok(name)
    }

    /// `"text"`, in which comments and single quotes mean nothing. Gives the text.
    pub(super) fn string(&mut self, backslash: Backslash) -> Parsed<String> {
        let Some(text) = self.cursor.rest().strip_prefix('"') else { return Err(self.cursor.unexpected("`\"`")) };
        let length = length_through(text, "\"", backslash).ok_or_else(|| never_closed(self.cursor, "quote"))?;
        self.cursor.advance(1 + length);
        Ok(text[..length - 1].into())
    }

    /// A string that ends in its own line, so that a missing quote cannot hide the items below.
    pub(super) fn string_in_line(&mut self) -> Parsed<String> {
        let opening = self.cursor;
        let text = self.string(Backslash::Plain)?;
        if text.contains('\n') { Err(never_closed(opening, "quote")) } else { Ok(text) }
    }

    /// `"formula"`. It is made of tokens, so a double quote in a comment or in a name does not close it.
    pub(super) fn quoted_formula(&mut self) -> Parsed {
        let opening = self.cursor;
        if !self.cursor.eat("\"") {
            return Err(self.cursor.unexpected("a formula in double quotes"));
        }
        while !self.cursor.eat("\"") {
            self.skip_inside(opening, "quote")?;
        }
        Ok(())
    }

    /// From the bracket here to the one that closes it. `<` and `>` do not count, since they also compare.
    pub(super) fn group(&mut self) -> Parsed {
        let opening = self.cursor;
        let mut depth = 0usize;
        loop {
            if self.cursor.at_any(&["(", "[", "{"]) {
                depth += 1;
            } else if self.cursor.at_any(&[")", "]", "}"]) {
                depth = depth.saturating_sub(1);
            }
            self.skip_inside(opening, "bracket")?;
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Takes a token of what starts at `opening`. That can hold no item, so one shows that it is not closed.
    fn skip_inside(&mut self, opening: Cursor, what: &str) -> Parsed {
        if self.cursor.is_exhausted() || self.cursor.at_theory_item() || self.cursor.at_title_line() {
            return Err(never_closed(opening, what));
        }
        self.cursor.skip_token();
        Ok(())
    }

    /// `["[" list(word ["=" value]) "]"]`, of a rule, a lemma or a restriction.
    pub(super) fn attributes(&mut self) -> Parsed<Vec<Attribute>> {
        let opening = self.cursor;
        if !opening.at("[") {
            return Ok(Vec::new());
        }
        self.bracketed(["[", "]"], |parser| {
            let name = parser.take(parser.cursor.hyphenated(), "an attribute")?;
            let value = if parser.cursor.eat("=") { Some(parser.value(opening)?) } else { None };
            Ok(Attribute { name, value })
        })
    }

    /// Anything up to the next comma or `]` of the attributes that start at `opening`.
    fn value(&mut self, opening: Cursor) -> Parsed<Word> {
        let start = self.cursor;
        while !self.cursor.at_any(&[",", "]"]) {
            if self.cursor.at("\"") {
                self.string(Backslash::Plain)?;
            } else if self.cursor.at_any(&["(", "[", "{"]) {
                self.group()?;
            } else {
                self.skip_inside(opening, "bracket")?;
            }
        }
        Ok(Word { text: self.cursor.text_since(start).into(), span: self.cursor.since(start) })
    }
}
