//! `#define`, `#include` and `#ifdef`. Each grammar starts after the keyword.

use super::cursor::Cursor;
use super::parser::{Parsed, Parser};
use crate::util::Set;

/// One of the two parts of an `#ifdef`.
#[derive(Clone, Copy, PartialEq)]
pub enum Branch {
    Then,
    Else,
}

/// Whether an `#ifdef` counts inside a branch that is not taken.
#[derive(Clone, Copy, PartialEq)]
pub enum Nesting {
    Tracked,
    Ignored,
}

impl Nesting {
    /// Tamarin ignores nesting there, so it cannot read a file that relies on it. We track it, except in a file that
    /// relies on Tamarin's way: one that has more `#ifdef`s than `#endif`s.
    pub fn of(text: &str) -> Self {
        let opened = text.match_indices("#ifdef").filter(|&(at, _)| starts_line(text, at)).count();
        let code = text.lines().map(|line| line.split("//").next().unwrap_or_default());
        let closed: usize = code.map(|line| line.matches("#endif").count()).sum();
        if opened > closed { Self::Ignored } else { Self::Tracked }
    }
}

fn starts_line(text: &str, at: usize) -> bool {
    text[..at].trim_end_matches([' ', '\t']).ends_with('\n')
}

impl Cursor<'_> {
    /// Moves from a directive over the branch that follows it: to its `#endif`, or past its `#else`. As in Tamarin, this
    /// is a search of the raw text, in which comments and quotes mean nothing.
    pub fn skip_branch(&mut self, branch: Branch, nesting: Nesting) {
        let text = self.rest();
        let mut depth = 0usize;
        for (at, _) in text.match_indices('#') {
            let rest = &text[at..];
            if rest.starts_with("#ifdef") && nesting == Nesting::Tracked && (at == 0 || starts_line(text, at)) {
                depth += 1;
            } else if rest.starts_with("#else") && depth == 0 && branch == Branch::Then {
                return self.advance(at + "#else".len());
            } else if rest.starts_with("#endif") && depth == 0 {
                return self.advance(at);
            } else if rest.starts_with("#endif") {
                depth -= 1;
            }
        }
        self.advance(text.len());
    }
}

impl Parser<'_, '_> {
    pub(super) fn flag(&mut self) -> Parsed<String> {
        Ok(self.identifier("a flag")?.text)
    }

    pub(super) fn path(&mut self) -> Parsed<String> {
        self.string_in_line()
    }

    /// `conjunction ("|" conjunction)*`. Gives its value when exactly `flags` are defined.
    pub(super) fn condition(&mut self, flags: &Set<String>) -> Parsed<bool> {
        let mut value = self.conjunction(flags)?;
        while self.cursor.eat_any(&["|", "∨"]) {
            value |= self.conjunction(flags)?;
        }
        Ok(value)
    }

    /// `literal ("&" literal)*`
    fn conjunction(&mut self, flags: &Set<String>) -> Parsed<bool> {
        let mut value = self.literal(flags)?;
        while self.cursor.eat_any(&["&", "∧"]) {
            value &= self.literal(flags)?;
        }
        Ok(value)
    }

    /// `"not"* (flag | "(" condition ")")`
    fn literal(&mut self, flags: &Set<String>) -> Parsed<bool> {
        let mut negated = false;
        while self.cursor.eat_word("not") || self.cursor.eat("¬") {
            negated = !negated;
        }
        if !self.cursor.eat("(") {
            return Ok(flags.contains(&self.flag()?) != negated);
        }
        let value = self.nested(|parser| parser.condition(flags))?;
        self.expect(")")?;
        Ok(value != negated)
    }
}
