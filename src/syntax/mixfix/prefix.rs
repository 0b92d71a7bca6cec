//! Reads a sentence that is all in prefix form, as programs write it, in one pass.
//!
//! If each of its words has one use in the whole syntax, no other reading exists. Anything else, and every mistake, is
//! left to the mixfix parser.

use super::clause::{Clause, Phrase, Scope, Shape};
use super::grammar::{Element, Word};
use super::parse::DEEPEST_TERM;
use super::table::Syntax;
use crate::signature::OpId;
use crate::syntax::token::Token;
use crate::term::{Store, TermId};
use crate::util::Short;

impl Syntax {
    /// For each word, the operator whose prefix form it starts, if that is its only use.
    pub(super) fn find_lone_words(&self) -> Vec<Option<OpId>> {
        let grammar = &self.grammar;
        let mut uses = vec![0; grammar.words.len()];
        for production in &grammar.productions {
            let mut has_own_word = false;
            for &element in &production.elements {
                if let Element::Word(word) = element {
                    uses[word] += 1;
                    has_own_word |= !word.is_punctuation();
                }
            }
            // An operator such as `__` or `_,_` could be anywhere.
            if !has_own_word {
                return Vec::new();
            }
        }
        let mut lone = vec![None; grammar.words.len()];
        for (name, &word) in &grammar.words {
            if uses[word] == 1 {
                lone[word] = self.op_started_by(name, word);
            }
        }
        lone
    }

    /// The one operator of this name, unless the word could also be read as a variable, a literal or a tower.
    fn op_started_by(&self, name: &str, word: Word) -> Option<OpId> {
        let [op] = *self.ops_named(name) else { return None };
        if word.is_punctuation() || self.is_variable_or_literal(name) || name.contains([':', '^']) {
            return None;
        }
        let mut started = self.grammar.starting[word].iter().map(|&production| self.grammar.productions[production].op);
        started.find(|&other| other == op)
    }

    /// The phrases, if the sentence is just its first clause, in prefix form. Otherwise nothing has changed.
    pub(super) fn read_prefix(
        &self,
        tokens: &[Token],
        clauses: &[Clause],
        store: &mut Store,
        scope: &mut Scope,
    ) -> Option<Vec<Phrase>> {
        let [Clause { opening: [], shapes: &[shape], separator, closing: None, .. }, ref later @ ..] = *clauses else {
            return None;
        };
        if self.lone_words.is_empty() || !scope.variables.is_empty() || later.iter().any(|clause| !clause.optional) {
            return None;
        }
        let mark = store.mark();
        let mut reader = PrefixReader { syntax: self, tokens, store, scope: Scope::default() };
        let phrases = reader.phrases(shape, separator);
        if phrases.is_some() {
            *scope = reader.scope;
        } else {
            store.release(mark);
        }
        phrases
    }
}

/// Each method gives None as soon as the sentence is not of the simple form.
struct PrefixReader<'a> {
    syntax: &'a Syntax,
    /// Those that are left.
    tokens: &'a [Token],
    store: &'a mut Store,
    scope: Scope,
}

/// A call whose arguments are being read.
#[derive(Clone, Copy)]
struct Call {
    op: OpId,
    /// Where its arguments start on the stack.
    base: usize,
    commas: usize,
}

impl PrefixReader<'_> {
    fn phrases(&mut self, shape: Shape, separator: Option<&str>) -> Option<Vec<Phrase>> {
        let mut phrases = vec![self.phrase(shape)?];
        while !self.tokens.is_empty() {
            self.keyword(separator?)?;
            phrases.push(self.phrase(shape)?);
        }
        Some(phrases)
    }

    fn phrase(&mut self, shape: Shape) -> Option<Phrase> {
        let left = self.term()?;
        let right = match shape {
            Shape::Term(None) => left,
            Shape::Pair(word) => {
                self.keyword(word)?;
                self.term()?
            }
            _ => return None,
        };
        let is_one_kind = self.store.kind(left) == self.store.kind(right);
        is_one_kind.then_some(Phrase { clause: 0, shape, sides: [left, right], sort: None })
    }

    /// A loop with its own stack, since terms get deep.
    fn term(&mut self) -> Option<TermId> {
        let mut calls: Short<Call> = Short::new();
        let mut stack: Short<TermId> = Short::new();
        loop {
            let text = self.tokens.split_off_first()?.text.as_str();
            if let Some(word) = self.syntax.grammar.word(text) {
                let op = self.syntax.lone_words[word]?;
                if self.syntax.signature.op(op).arity() > 0 {
                    self.expect("(")?;
                    calls.push(Call { op, base: stack.len(), commas: 0 });
                    if calls.len() >= DEEPEST_TERM {
                        return None;
                    }
                    continue;
                }
                stack.push(self.store.make(op, &[]));
            } else {
                stack.push(self.variable(text)?);
            }
            self.end_argument(&mut calls, &mut stack)?;
            if calls.is_empty() {
                return stack.pop();
            }
        }
    }

    /// Goes on to the next comma, and ends each call whose last argument has been read.
    fn end_argument(&mut self, calls: &mut Short<Call>, stack: &mut Short<TermId>) -> Option<()> {
        while let Some(call) = calls.last_mut() {
            let Call { op, base, commas } = *call;
            let operator = self.syntax.signature.op(op);
            let place = if operator.axioms.assoc { 0 } else { commas };
            if self.store.kind(*stack.last()?) != *operator.domain.get(place)? {
                return None;
            }
            if self.expect(",").is_some() {
                call.commas += 1;
                break;
            }
            if commas + 1 < operator.arity() {
                return None;
            }
            self.expect(")")?;
            calls.pop();
            // The arguments of a nested sum stay, so that it is not built once for each suffix.
            if !operator.axioms.assoc || calls.last().is_none_or(|outer| outer.op != op) {
                let term = self.store.make(op, &stack[base..]);
                stack.truncate(base);
                stack.push(term);
            }
        }
        Some(())
    }

    fn variable(&mut self, text: &str) -> Option<TermId> {
        let (name, sort) = match self.syntax.aliases.get(text) {
            Some(&sort) => (text, sort),
            None => {
                let (name, sort) = text.rsplit_once(':')?;
                (name, self.syntax.sort(sort)?)
            }
        };
        let is_plain = name.starts_with(char::is_alphabetic) && !name.contains(['"', '_']);
        is_plain.then(|| self.store.variable(self.scope.sorted(name, sort), sort))
    }

    /// Passes over a word of the sentence's own, which must be no operator's.
    fn keyword(&mut self, word: &str) -> Option<()> {
        if self.syntax.grammar.word(word).is_some() { None } else { self.expect(word) }
    }

    /// Passes over `word`, if it comes next.
    #[inline]
    fn expect(&mut self, word: &str) -> Option<()> {
        let (next, rest) = self.tokens.split_first()?;
        next.is(word).then(|| self.tokens = rest)
    }
}
