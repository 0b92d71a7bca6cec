//! Reads a sentence that is all in prefix form, as programs write it, in one pass.
//!
//! If each of its words has one use in the whole syntax, no other reading exists. Anything else, and every mistake, is
//! left to the mixfix parser.

use super::parser::DEEPEST_TERM;
use super::table::{COMMA, Element, Production, Word};
use crate::signature::OpId;
use crate::syntax::{Clause, Phrase, Scope, Shape, Syntax, Token};
use crate::term::{Store, TermId};
use crate::util::Short;

/// A call whose arguments are being read.
#[derive(Clone, Copy)]
struct Call {
    op: OpId,
    /// Where its arguments start on the stack.
    base: usize,
    commas: usize,
}

impl Syntax {
    /// For each word, the operator whose prefix form it starts, if that is its only use.
    pub(super) fn find_lone_words(&self) -> Vec<Option<OpId>> {
        let words = |production: &Production| -> Short<Word> {
            let elements = production.elements.iter();
            elements.filter_map(|&element| if let Element::Word(word) = element { Some(word) } else { None }).collect()
        };
        let (mut uses, mut lone) = (vec![0; self.starting.len()], vec![None; self.starting.len()]);
        for production in &self.productions {
            let own = words(production);
            // An operator such as `__` or `_,_` could be anywhere.
            if own.iter().all(|&word| word <= COMMA) {
                return Vec::new();
            }
            own.into_iter().for_each(|word| uses[word as usize] += 1);
        }
        for (name, &word) in self.words.iter().filter(|&(_, &word)| word > COMMA && uses[word as usize] == 1) {
            let is_only_a_name = !self.aliases.contains_key(name) && self.literal_kinds(name).next().is_none();
            if let [op] = *self.ops_named(name)
                && is_only_a_name
                && !name.contains([':', '^'])
                && self.starting[word as usize].iter().any(|&production| self.productions[production].op == op)
            {
                lone[word as usize] = Some(op);
            }
        }
        lone
    }

    /// The phrases, if the sentence is just its first clause, in prefix form. Otherwise nothing has changed.
    pub(super) fn read_prefix(
        &self,
        mut tokens: &[Token],
        clauses: &[Clause],
        store: &mut Store,
        scope: &mut Scope,
    ) -> Option<Vec<Phrase>> {
        let [Clause { opening: [], shapes: &[shape], separator, closing: None, .. }, ref later @ ..] = *clauses else {
            return None;
        };
        let is_unused = |word: &str| !self.words.contains_key(word);
        if self.lone_words.is_empty() || !scope.variables.is_empty() || later.iter().any(|clause| !clause.optional) {
            return None;
        }
        let (mark, mut phrases, mut own) = (store.mark(), Vec::new(), Scope::default());
        let mut phrase = |tokens: &mut &[Token]| {
            let left = self.prefix_term(tokens, store, &mut own)?;
            let right = match shape {
                Shape::Term(None) => left,
                Shape::Pair(word) if is_unused(word) && skip(tokens, word) => {
                    self.prefix_term(tokens, store, &mut own)?
                }
                _ => return None,
            };
            (store.kind(left) == store.kind(right)).then_some(Phrase {
                clause: 0,
                shape,
                sides: [left, right],
                sort: None,
            })
        };
        while let Some(next) = phrase(&mut tokens) {
            phrases.push(next);
            if tokens.is_empty() {
                *scope = own;
                return Some(phrases);
            }
            if !separator.is_some_and(|word| is_unused(word) && skip(&mut tokens, word)) {
                break;
            }
        }
        store.release(mark);
        None
    }

    fn prefix_term(&self, tokens: &mut &[Token], store: &mut Store, scope: &mut Scope) -> Option<TermId> {
        let (mut calls, mut stack): (Short<Call>, Short<TermId>) = Default::default();
        loop {
            let text = tokens.split_off_first()?.text.as_str();
            match self.words.get(text) {
                Some(&word) => {
                    let op = self.lone_words[word as usize]?;
                    if self.signature.op(op).arity() > 0 {
                        (skip(tokens, "(") && calls.len() + 1 < DEEPEST_TERM).then_some(())?;
                        calls.push(Call { op, base: stack.len(), commas: 0 });
                        continue;
                    }
                    stack.push(store.make(op, &[]));
                }
                None => stack.push(self.sorted_variable(text, store, scope)?),
            }
            // An argument has ended, and with it perhaps some calls.
            loop {
                let Some(call) = calls.last_mut() else { return stack.pop() };
                let (Call { op, base, commas }, operator) = (*call, self.signature.op(call.op));
                let place = if operator.axioms.assoc { 0 } else { commas };
                (store.kind(*stack.last()?) == *operator.domain.get(place)?).then_some(())?;
                if skip(tokens, ",") {
                    call.commas += 1;
                    break;
                }
                (commas + 1 >= operator.arity() && skip(tokens, ")")).then_some(())?;
                calls.pop();
                // The arguments of a nested sum stay, so that it is not built once for each suffix.
                if !operator.axioms.assoc || calls.last().is_none_or(|outer| outer.op != op) {
                    let term = store.make(op, &stack[base..]);
                    stack.truncate(base);
                    stack.push(term);
                }
            }
        }
    }

    fn sorted_variable(&self, text: &str, store: &mut Store, scope: &mut Scope) -> Option<TermId> {
        let colon = text.bytes().rposition(|byte| byte == b':');
        let (name, sort) = match self.aliases.get(text) {
            Some(&sort) => (text, sort),
            None => (&text[..colon?], self.sort(&text[colon? + 1..])?),
        };
        let is_plain = name.starts_with(char::is_alphabetic) && !name.bytes().any(|byte| matches!(byte, b'"' | b'_'));
        is_plain.then(|| store.variable(scope.index(name, sort, false), sort))
    }
}

/// Passes over `word`, if it comes next.
fn skip(tokens: &mut &[Token], word: &str) -> bool {
    tokens.first().is_some_and(|token| token.is(word)) && tokens.split_off_first().is_some()
}
