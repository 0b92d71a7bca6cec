//! Finds the ways to read a sentence as its clauses.
//!
//! The words between its terms (`=`, `/\`, `if`, a comma) may be operators too, so the whole sentence is parsed in every
//! way at once: clause by clause, with the cheapest derivations that reach each token.

use std::collections::BTreeMap;

use super::mistakes;
use crate::budget::Budget;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::keywords::missing_period;
use crate::syntax::mixfix::clause::{Clause, Phrase, Shape, Unknowns};
use crate::syntax::mixfix::grammar::Word;
use crate::syntax::mixfix::parse::{FollowId, Mismatch, Overrun, Parser, Reading};
use crate::syntax::mixfix::table::Syntax;
use crate::syntax::token::{Span, Token};
use crate::util::Short;

/// Two show an ambiguity, and one more is kept in case those two are equal modulo the axioms.
const MOST_DERIVATIONS: usize = 3;

/// One way to read the sentence so far.
#[derive(Clone, Default)]
pub struct Derivation {
    pub phrases: Vec<Phrase<Reading>>,
    cost: u32,
}

impl Derivation {
    pub fn has_rival(&self) -> bool {
        self.phrases.iter().flat_map(|phrase| phrase.sides).any(|side| side.rival.is_some())
    }
}

/// The cheapest derivations that reach each token.
type Reached = BTreeMap<usize, Vec<Derivation>>;

/// The cheapest derivations of the whole sentence, of which there is at least one, and the parser that holds their
/// parse trees.
pub fn derive<'a>(
    syntax: &'a Syntax,
    (tokens, place): (&'a [Token], Span),
    clauses: &'a [Clause],
    unknowns: Unknowns,
    budget: &'a Budget,
) -> Result<(Parser<'a>, Vec<Derivation>), Diagnostic> {
    if tokens.is_empty() {
        return Err(Diagnostic::at(place, "a term is missing here").unfinished());
    }
    let vocabulary = Vocabulary::new(syntax, clauses, unknowns);
    let words = tokens.iter().map(|token| vocabulary.word(&token.text)).collect();
    let parser = Parser::new(syntax, tokens, words, unknowns, budget);
    mistakes::check_brackets(&parser)?;

    let mut deriver = Deriver { parser, clauses, vocabulary };
    let mut reached = Reached::from([(0, vec![Derivation::default()])]);
    for index in 0..clauses.len() {
        reached = deriver.clause(index, reached).map_err(|overrun| mistakes::overrun(tokens, overrun))?;
    }
    match reached.remove(&tokens.len()) {
        Some(derivations) => Ok((deriver.parser, derivations)),
        None => Err(missing_period(mistakes::failure(&deriver.parser, &clauses[0]), tokens)),
    }
}

/// The words of the syntax, and then those of the sentence's own that the syntax lacks.
struct Vocabulary<'a> {
    syntax: &'a Syntax,
    keywords: Short<&'static str>,
    unknowns: Unknowns,
}

impl<'a> Vocabulary<'a> {
    fn new(syntax: &'a Syntax, clauses: &[Clause], unknowns: Unknowns) -> Self {
        let mut keywords = Short::new();
        for clause in clauses {
            keywords.extend_from_slice(clause.opening);
            keywords.extend(clause.inner_words());
        }
        Self { syntax, keywords, unknowns }
    }

    fn word(&self, text: &str) -> Word {
        let grammar = &self.syntax.grammar;
        if let Some(word) = grammar.word(text) {
            return word;
        }
        if let Some(index) = self.keywords.iter().position(|&keyword| keyword == text) {
            return Word::new(grammar.words.len() + index);
        }
        // An underscore would be a hole in a name, so Tamarin's `get_key` is declared as `get-key`.
        if self.unknowns != Unknowns::Refused && text.len() > 2 && text.contains('_') {
            return grammar.word(&text.replace('_', "-")).unwrap_or(Word::FOREIGN);
        }
        Word::FOREIGN
    }
}

struct Deriver<'a> {
    parser: Parser<'a>,
    clauses: &'a [Clause<'a>],
    vocabulary: Vocabulary<'a>,
}

/// A phrase, and the position after it.
type Found = (usize, Phrase<Reading>);

impl Deriver<'_> {
    /// Takes the derivations that reach the start of a clause to its end.
    fn clause(&mut self, index: usize, before: Reached) -> Result<Reached, Overrun> {
        let clause = self.clauses[index];
        let follow = self.follow(index);
        let mut starts = Reached::new();
        let mut ends = Reached::new();
        for (at, derivations) in before {
            if let Some(start) = self.after(at, clause.opening) {
                starts.insert(start, derivations.clone());
            }
            if clause.optional {
                ends.insert(at, derivations);
            }
        }
        // From left to right, so all derivations that reach a start are known before a phrase is read there.
        while let Some((at, derivations)) = starts.pop_first() {
            for (end, phrase) in self.phrases(index, at, follow)? {
                if let Some(next) = clause.separator.and_then(|separator| self.after(end, &[separator])) {
                    self.extend(&derivations, &phrase, starts.entry(next).or_default());
                }
                if let Some(last) = self.after(end, clause.closing.as_slice()) {
                    self.extend(&derivations, &phrase, ends.entry(last).or_default());
                }
            }
        }
        Ok(ends)
    }

    /// What may come after a term of this clause.
    fn follow(&mut self, index: usize) -> FollowId {
        let next_opening = self.clauses.get(index + 1).and_then(|next| next.opening.first().copied());
        let texts = self.clauses[index].inner_words().chain(next_opening);
        let mut words: Short<Word> = texts.map(|text| self.vocabulary.word(text)).collect();
        words.push(Word::END);
        self.parser.follows.of(words)
    }

    /// Adds each derivation with one more phrase to those that are `known`, and keeps the cheapest.
    fn extend(&self, derivations: &[Derivation], phrase: &Phrase<Reading>, known: &mut Vec<Derivation>) {
        for mut derivation in derivations.iter().cloned() {
            derivation.cost += phrase.sides[0].cost + phrase.sides[1].cost;
            derivation.phrases.push(phrase.clone());
            known.push(derivation);
        }
        let cheapest = known.iter().map(|derivation| derivation.cost).min();
        known.retain(|derivation| Some(derivation.cost) == cheapest);
        // A query means all of its readings.
        if self.parser.unknowns != Unknowns::Wildcards {
            known.truncate(MOST_DERIVATIONS);
        }
    }

    /// The position after `words`, if they stand at `at`.
    fn after(&mut self, at: usize, words: &[&str]) -> Option<usize> {
        let matching = words.iter().zip(&self.parser.tokens[at..]).take_while(|(word, token)| token.is(word)).count();
        self.parser.reach(at + matching);
        (matching == words.len()).then_some(at + matching)
    }

    /// The phrases of a clause that start at `at`.
    fn phrases(&mut self, clause: usize, at: usize, follow: FollowId) -> Result<Vec<Found>, Overrun> {
        let mut found = Vec::new();
        for left in self.parser.terms(at, follow)? {
            for &shape in self.clauses[clause].shapes {
                let begun = Phrase { clause, shape, sides: [left, left], sort: None };
                match shape {
                    Shape::Term(Some(kind)) if kind != left.kind => {
                        self.parser.note_mismatch(at..left.end, left.kind, kind)
                    }
                    Shape::Term(_) => found.push((left.end, begun)),
                    Shape::Pair(word) | Shape::Loose(word) => self.add_right_sides(&begun, word, follow, &mut found)?,
                    Shape::Sorted => self.add_sorts(at, &begun, &mut found),
                }
            }
        }
        Ok(found)
    }

    fn add_right_sides(
        &mut self,
        begun: &Phrase<Reading>,
        word: &'static str,
        follow: FollowId,
        found: &mut Vec<Found>,
    ) -> Result<(), Overrun> {
        let left = begun.sides[0];
        let Some(start) = self.after(left.end, &[word]) else { return Ok(()) };
        for mut right in self.parser.terms(start, follow)? {
            if right.kind != left.kind {
                if begun.shape != Shape::Loose(word) {
                    self.parser.note_mismatch(start..right.end, right.kind, left.kind);
                    continue;
                }
                // Even where the kinds may differ, a reading in one kind is the better one.
                right.cost += 1;
            }
            found.push((right.end, Phrase { sides: [left, right], ..*begun }));
        }
        Ok(())
    }

    fn add_sorts(&mut self, at: usize, begun: &Phrase<Reading>, found: &mut Vec<Found>) {
        let term = begun.sides[0];
        let Some(start) = self.after(term.end, &[":"]) else { return };
        let Some(token) = self.parser.tokens.get(start) else { return };
        for (end, sort) in self.parser.sorts_at(start, &token.text) {
            let kind = self.parser.syntax.signature.sorts.kind(sort);
            if kind == term.kind {
                found.push((end, Phrase { sort: Some(sort), ..*begun }));
            } else {
                self.parser.mismatch = Some(Mismatch { tokens: at..end, found: term.kind, wanted: kind });
            }
        }
    }
}

#[test]
fn the_words_of_a_statement_may_be_operators_too() {
    let example =
        crate::testing::Example::new("sorts S E . ops a b : -> S . op _=_ : S S -> E . op e : -> E . eq a = b = e .");
    let equation = &example.module.theory.equations[0];
    assert_eq!(example.show(&example.store, &[equation.lhs, equation.rhs]), "a = b, e");
}
