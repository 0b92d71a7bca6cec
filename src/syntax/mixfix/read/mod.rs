//! Reads the terms of a command or a statement, with the words between them, and explains what goes wrong.

mod build;
mod derive;
mod mistakes;
mod slips;

pub use mistakes::AMBIGUOUS;

use super::clause::{Clause, Phrase, Scope, Shape, Unknowns};
use super::table::Syntax;
use crate::budget::Budget;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::token::{Span, Token, span_of};
use crate::term::{Store, TermId};
use build::{Builder, Choice};
use derive::derive;

impl Syntax {
    /// The one reading of `tokens` as these clauses. `place` is where to point if there are no tokens.
    pub fn read(
        &self,
        (tokens, place): (&[Token], Span),
        clauses: &[Clause],
        unknowns: Unknowns,
        store: &mut Store,
        scope: &mut Scope,
        budget: &Budget,
    ) -> Result<Vec<Phrase>, Diagnostic> {
        if let Some(phrases) = self.read_prefix(tokens, clauses, store, scope) {
            return Ok(phrases);
        }
        let (parser, derivations) = derive(self, (tokens, place), clauses, unknowns, budget)?;
        let mut builder = Builder { parser: &parser, store, scope };
        let first = builder.phrases(&derivations[0], Choice::First)?;

        // Other readings do no harm if they give the same terms modulo the axioms.
        let rival = derivations[0].has_rival().then_some((&derivations[0], Choice::Rival));
        let others = derivations[1..].iter().map(|other| (other, Choice::First));
        for (derivation, choice) in rival.into_iter().chain(others) {
            builder.scope.inferred.clear();
            let second = builder.phrases(derivation, choice)?;
            if !first.iter().map(|phrase| phrase.sides).eq(second.iter().map(|phrase| phrase.sides)) {
                return Err(mistakes::ambiguity(self, span_of(tokens), [&first, &second], store, scope));
            }
        }
        Ok(first)
    }

    /// Every reading of a query's pattern, with its variables.
    pub fn read_patterns(
        &self,
        tokens: (&[Token], Span),
        store: &mut Store,
        budget: &Budget,
    ) -> Result<Vec<(TermId, Scope)>, Diagnostic> {
        let clauses = [Clause::one(&[Shape::Term(None)])];
        let (parser, derivations) = derive(self, tokens, &clauses, Unknowns::Wildcards, budget)?;
        let mut patterns = Vec::new();
        for derivation in &derivations {
            let choices: &[Choice] =
                if derivation.has_rival() { &[Choice::First, Choice::Rival] } else { &[Choice::First] };
            for &choice in choices {
                let mut scope = Scope::default();
                let phrases = Builder { parser: &parser, store, scope: &mut scope }.phrases(derivation, choice)?;
                patterns.push((phrases[0].sides[0], scope));
            }
        }
        Ok(patterns)
    }
}
