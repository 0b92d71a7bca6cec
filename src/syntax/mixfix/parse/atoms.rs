//! The terms that no production gives: variables, built-in constants, towers such as `s^3(X)`, and terms in parentheses.

use compact_str::CompactString;

use super::forest::{Origin, Parse, Reading, Readings};
use super::parser::{Overrun, Parser};
use crate::signature::{OpId, SortId};
use crate::syntax::mixfix::clause::Unknowns;
use crate::syntax::mixfix::grammar::Word;
use crate::util::Short;

/// In tokens.
const LONGEST_SORT_NAME: usize = 200;

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn atoms(&mut self, at: usize, found: &mut Readings) -> Result<(), Overrun> {
        if self.words[at] == Word::OPEN {
            let follow = self.follows.before(Word::CLOSE);
            for inner in self.terms(at + 1, follow)? {
                self.parenthesised(at, inner, found);
            }
            return Ok(());
        }
        self.leaves(at, found);
        if self.words[at] == Word::FOREIGN && self.words[at + 1] == Word::OPEN {
            for op in self.towers(at) {
                let follow = self.follows.before(Word::CLOSE);
                for inner in self.terms(at + 2, follow)? {
                    self.tower(op, at, inner, found);
                }
            }
        }
        Ok(())
    }

    /// `(inner)`, and `(inner).Sort` if a sort follows.
    #[inline(never)]
    fn parenthesised(&mut self, at: usize, inner: Reading, found: &mut Readings) {
        let reading = Reading { end: inner.end + 1, precedence: 0, ..inner };
        self.forest.merge(reading, found);
        let Some(qualifier) = self.tokens.get(reading.end).and_then(|token| token.text.strip_prefix('.')) else {
            return;
        };
        for (end, sort) in self.sorts_at(reading.end, qualifier) {
            let kind = self.syntax.signature.sorts.kind(sort);
            if kind == reading.kind {
                self.forest.merge(Reading { end, ..reading }, found);
            } else {
                self.note_mismatch(at..end, reading.kind, kind);
            }
        }
    }

    #[inline(never)]
    fn tower(&mut self, op: OpId, token: usize, inner: Reading, found: &mut Readings) {
        if inner.kind != self.syntax.signature.op(op).range {
            return;
        }
        let parse = self.forest.add(Parse::Tower { op, token, argument: inner.parse });
        let rival = inner.rival.map(|argument| self.forest.add(Parse::Tower { op, token, argument }));
        self.forest.merge(Reading { end: inner.end + 1, precedence: 0, parse, rival, ..inner }, found);
    }

    /// The first terms to be found at `token`.
    #[inline(never)]
    fn leaves(&mut self, token: usize, found: &mut Readings) {
        debug_assert!(found.is_empty());
        let syntax = self.syntax;
        let text = self.tokens[token].text.as_str();
        let end = token + 1;
        let variable = |name: &str, sort, origin| Parse::Variable { token, length: name.len(), sort, origin };
        if let Some(&sort) = syntax.aliases.get(text) {
            self.leaf(variable(text, sort, Origin::Stated), sort, end, found);
        }
        if let Some(op) = syntax.literal_op(text) {
            self.leaf(Parse::Literal { op, token }, syntax.signature.op(op).range, end, found);
        }
        // A token that means nothing else may be `Name:Sort`.
        if found.is_empty()
            && let Some((name, sort)) = text.rsplit_once(':')
            && !name.is_empty()
        {
            for (end, sort) in self.sorts_at(token, sort) {
                self.leaf(variable(name, sort, Origin::Stated), sort, end, found);
            }
        }
        // A variable without a sort is read in every kind, and its place then takes one.
        if self.is_wildcard(token) || (found.is_empty() && self.may_be_inferred(token)) {
            let origin = if self.is_wildcard(token) { Origin::Wildcard } else { Origin::Inferred };
            for kind in syntax.signature.sorts.kinds() {
                self.leaf(variable(text, kind, origin), kind, end, found);
            }
        }
    }

    fn leaf(&mut self, parse: Parse, sort: SortId, end: usize, found: &mut Readings) {
        let kind = self.syntax.signature.sorts.kind(sort);
        let parse = self.forest.add(parse);
        self.forest.merge(Reading { end, kind, precedence: 0, cost: 0, parse, rival: None }, found);
    }

    pub fn is_wildcard(&self, at: usize) -> bool {
        self.unknowns == Unknowns::Wildcards && (self.tokens[at].is("_") || self.tokens[at].is("?"))
    }

    pub fn may_be_inferred(&self, at: usize) -> bool {
        let text = &self.tokens[at].text;
        self.unknowns != Unknowns::Refused
            && self.words[at] == Word::FOREIGN
            && text.starts_with(char::is_uppercase)
            && !text.contains(':')
            && self.words[at + 1] != Word::OPEN
    }

    /// The `iter` operators of which the token is a power.
    pub fn towers(&self, at: usize) -> Vec<OpId> {
        let Some((name, count)) = self.tokens[at].text.rsplit_once('^') else { return Vec::new() };
        if count.is_empty() || !count.bytes().all(|byte| byte.is_ascii_digit()) {
            return Vec::new();
        }
        self.syntax.ops_named(name).iter().copied().filter(|&op| self.syntax.signature.op(op).axioms.iter).collect()
    }

    /// The sorts whose name starts with `start`, the tail of the token at `at`, and where each name ends. A name may go
    /// on over several tokens, as `List{Nat}` and `[Nat]` do.
    pub fn sorts_at(&self, at: usize, start: &str) -> Short<(usize, SortId)> {
        let mut name: CompactString = start.split('`').collect();
        let mut found = Short::new();
        let mut depth = usize::from(start == "[");
        for end in at + 1..=at + LONGEST_SORT_NAME {
            if depth == 0 {
                found.extend(self.syntax.sort(&name).map(|sort| (end, sort)));
            }
            let opener = if name.is_empty() { "[" } else { "{" };
            let Some(token) = self.tokens.get(end).filter(|token| depth > 0 || token.is(opener)) else { break };
            match token.text.as_str() {
                "[" | "{" => depth += 1,
                "]" | "}" => depth -= 1,
                _ => {}
            }
            name.extend(token.text.split('`'));
        }
        found
    }
}
