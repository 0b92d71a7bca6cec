//! A memoised left-corner parser.
//!
//! A term starts with a word, a variable or a parenthesis, and grows by operators that start with a hole. Each call
//! knows which tokens may follow it and drops the readings that stop anywhere else. So a long sum has one reading for
//! each suffix, not one for each segment, and is read in linear time.
//!
//! The recursion is as deep as the term, so helpers are kept out of its frames.

use std::ops::Range;

use smallvec::smallvec;

use super::follow::{FollowId, Follows, Place};
use super::forest::{Forest, Reading, Readings};
use crate::budget::{Budget, Halt};
use crate::signature::SortId;
use crate::syntax::mixfix::clause::Unknowns;
use crate::syntax::mixfix::grammar::{Element, Production, ProductionId, Word};
use crate::syntax::mixfix::notation::LOOSEST;
use crate::syntax::mixfix::table::Syntax;
use crate::syntax::token::Token;
use crate::util::{Map, deep};

pub const DEEPEST_TERM: usize = 400_000;
/// Steps allowed for each token, and beyond those. Only highly ambiguous input needs more.
const STEPS_PER_TOKEN: usize = 60;
const SPARE_STEPS: usize = 2_000_000;

#[derive(Clone, Copy)]
pub enum Overrun {
    Nesting,
    Steps,
    Halted(Halt),
}

/// A term that had the wrong kind for its place.
pub struct Mismatch {
    pub tokens: Range<usize>,
    pub found: SortId,
    pub wanted: SortId,
}

/// A position `at` is the index of a token.
pub struct Parser<'a> {
    pub syntax: &'a Syntax,
    pub tokens: &'a [Token],
    /// For each token, and then [`Word::END`].
    pub words: Vec<Word>,
    pub unknowns: Unknowns,
    pub forest: Forest,
    pub follows: Follows,
    /// The first token that no attempt got past.
    pub furthest: usize,
    /// The one that ends latest.
    pub mismatch: Option<Mismatch>,
    /// For a start and a place, a range of `readings`.
    memo: Map<(usize, Place), Range<usize>>,
    readings: Vec<Reading>,
    depth: usize,
    steps_left: usize,
    budget: &'a Budget,
}

/// A production that is partly read.
#[derive(Clone)]
struct Partial {
    /// The next element, and the token that it must start at.
    element: usize,
    at: usize,
    arguments: Readings,
}

/// What became of a partial production at its next element.
#[derive(PartialEq)]
enum Progress {
    Advanced,
    Ended,
}

impl Partial {
    fn take_argument(&mut self, argument: Reading) {
        self.element += 1;
        self.at = argument.end;
        self.arguments.push(argument);
    }

    fn take_word(&mut self, production: &Production, wanted: Word, next: Word) -> Progress {
        if next == wanted {
            self.element += 1;
        } else if production.variadic && wanted == Word::CLOSE && next == Word::COMMA {
            self.element -= 1;
        } else {
            return Progress::Ended;
        }
        self.at += 1;
        Progress::Advanced
    }
}

impl<'a> Parser<'a> {
    /// There is a word for each token.
    pub fn new(
        syntax: &'a Syntax,
        tokens: &'a [Token],
        mut words: Vec<Word>,
        unknowns: Unknowns,
        budget: &'a Budget,
    ) -> Self {
        debug_assert_eq!(words.len(), tokens.len());
        words.push(Word::END);
        Self {
            syntax,
            tokens,
            words,
            unknowns,
            forest: Forest::with_capacity(tokens.len()),
            follows: Follows::default(),
            furthest: 0,
            mismatch: None,
            memo: Map::with_capacity_and_hasher((tokens.len() / 2).max(14), Default::default()),
            readings: Vec::with_capacity(tokens.len()),
            depth: 0,
            steps_left: SPARE_STEPS + STEPS_PER_TOKEN * tokens.len(),
            budget,
        }
    }

    /// The terms that start at `at` and stop before one of the words of `follow`.
    pub fn terms(&mut self, at: usize, follow: FollowId) -> Result<Readings, Overrun> {
        let range = self.terms_for(at, Place { loosest: LOOSEST, follow })?;
        Ok(self.readings[range].into())
    }

    pub fn note_mismatch(&mut self, tokens: Range<usize>, found: SortId, wanted: SortId) {
        if self.mismatch.as_ref().is_none_or(|known| tokens.end > known.tokens.end) {
            self.mismatch = Some(Mismatch { tokens, found, wanted });
        }
    }

    pub fn reach(&mut self, at: usize) {
        self.furthest = self.furthest.max(at);
    }

    /// The terms that start at `at` and fit the place, as a range of `readings`.
    fn terms_for(&mut self, at: usize, place: Place) -> Result<Range<usize>, Overrun> {
        if let Some(range) = self.memo.get(&(at, place)) {
            return Ok(range.clone());
        }
        self.reach(at);
        if at == self.tokens.len() {
            return Ok(0..0);
        }
        self.depth += 1;
        if self.depth > DEEPEST_TERM {
            return Err(Overrun::Nesting);
        }
        // A term that is too loose for the place may be the first argument of one that is not.
        let lenient = Place { loosest: place.loosest.max(self.syntax.grammar.lenience), ..place };
        let mut found = deep(|| self.grow(at, lenient))?;
        self.depth -= 1;
        found.retain(|reading| reading.precedence <= place.loosest && self.may_stop(reading.end, place.follow));
        let start = self.readings.len();
        self.readings.extend_from_slice(&found);
        self.memo.insert((at, place), start..self.readings.len());
        Ok(start..self.readings.len())
    }

    fn may_stop(&self, at: usize, follow: FollowId) -> bool {
        let allowed = self.follows.words(follow);
        allowed.contains(&self.words[at]) || (allowed.contains(&Word::ANY_TERM) && self.may_start_term(at))
    }

    fn may_start_term(&self, at: usize) -> bool {
        match self.words[at] {
            Word::END | Word::CLOSE => false,
            Word::OPEN => true,
            word => {
                // A token that the syntax lacks may be a variable.
                let may_start =
                    self.syntax.grammar.starting.get(word.index()).is_none_or(|started| !started.is_empty());
                may_start || self.syntax.is_variable_or_literal(&self.tokens[at].text) || self.is_wildcard(at)
            }
        }
    }

    /// All terms that start at `at`.
    fn grow(&mut self, at: usize, place: Place) -> Result<Readings, Overrun> {
        // First come the terms that do not start with another term.
        let mut found = Readings::new();
        self.atoms(at, &mut found)?;
        for &production in self.syntax.grammar.starting_with(self.words[at]) {
            self.complete(
                production,
                Partial { element: 1, at: at + 1, arguments: Readings::new() },
                place,
                &mut found,
            )?;
        }
        // Each may start longer ones. They are taken in the order of their ends, so each has met its rivals by then.
        let mut next = 0;
        while let Some(&left) = found.get(next) {
            self.extend(at, left, place, &mut found)?;
            next += 1;
        }
        Ok(found)
    }

    /// Adds the terms whose first argument is `left`, which starts at `at`.
    #[inline]
    fn extend(&mut self, at: usize, left: Reading, place: Place, found: &mut Readings) -> Result<(), Overrun> {
        let grammar = &self.syntax.grammar;
        self.reach(left.end);
        let may_juxtapose = !grammar.juxtaposing.is_empty() && self.may_start_term(left.end);
        let juxtaposing = if may_juxtapose { &grammar.juxtaposing[..] } else { &[] };
        for &production in grammar.continuing_with(self.words[left.end]).iter().chain(juxtaposing) {
            let Element::Hole { kind, loosest } = grammar.productions[production].elements[0] else { continue };
            if left.precedence > loosest {
                continue;
            }
            if left.kind == kind {
                self.complete(
                    production,
                    Partial { element: 1, at: left.end, arguments: smallvec![left] },
                    place,
                    found,
                )?;
            } else if !juxtaposing.contains(&production) {
                self.note_mismatch(at..left.end, left.kind, kind);
            }
        }
        Ok(())
    }

    /// Reads the rest of a production in all possible ways.
    #[inline(never)]
    fn complete(
        &mut self,
        id: ProductionId,
        start: Partial,
        place: Place,
        found: &mut Readings,
    ) -> Result<(), Overrun> {
        let production = &self.syntax.grammar.productions[id];
        if production.precedence > place.loosest {
            return Ok(());
        }
        let mut partial = start;
        let mut alternatives = Vec::new();
        loop {
            self.steps_left = self.steps_left.checked_sub(1).ok_or(Overrun::Steps)?;
            self.budget.tick().map_err(Overrun::Halted)?;
            self.reach(partial.at);
            let progress = match production.elements.get(partial.element) {
                Some(&Element::Word(word)) => partial.take_word(production, word, self.words[partial.at]),
                Some(&Element::Hole { kind, loosest }) => {
                    let follow = self.after_hole(id, partial.element, place);
                    let range = self.terms_for(partial.at, Place { loosest, follow })?;
                    self.fill(&mut partial, kind, range, &mut alternatives)
                }
                None => {
                    self.finish(production, &partial, found);
                    Progress::Ended
                }
            };
            if progress == Progress::Ended {
                let Some(next) = alternatives.pop() else { return Ok(()) };
                partial = next;
            }
        }
    }

    /// What may follow a hole of a production that stands in `place`.
    #[inline(never)]
    fn after_hole(&mut self, id: ProductionId, hole: usize, place: Place) -> FollowId {
        let production = &self.syntax.grammar.productions[id];
        match production.elements.get(hole + 1) {
            Some(Element::Word(_)) if production.variadic => self.follows.in_call(),
            Some(&Element::Word(word)) => self.follows.before(word),
            Some(Element::Hole { .. }) => self.follows.before(Word::ANY_TERM),
            None => self.follows.after_last_hole(self.syntax, id, place),
        }
    }

    /// Puts the last of these readings that has `kind` in the hole, and each of the others in a copy.
    #[inline(never)]
    fn fill(
        &mut self,
        partial: &mut Partial,
        kind: SortId,
        range: Range<usize>,
        copies: &mut Vec<Partial>,
    ) -> Progress {
        let mut fitting = self.readings[range.clone()].iter().filter(|argument| argument.kind == kind);
        let Some(&last) = fitting.next_back() else {
            if let Some(&wrong) = self.readings[range].last() {
                self.note_mismatch(partial.at..wrong.end, wrong.kind, kind);
            }
            return Progress::Ended;
        };
        for &argument in fitting {
            self.steps_left = self.steps_left.saturating_sub(partial.arguments.len());
            let mut copy = partial.clone();
            copy.take_argument(argument);
            copies.push(copy);
        }
        partial.take_argument(last);
        Progress::Advanced
    }

    #[inline(never)]
    fn finish(&mut self, production: &Production, partial: &Partial, found: &mut Readings) {
        let Production { op, precedence, .. } = *production;
        let (parse, rival) = self.forest.apply(op, &partial.arguments);
        let own_cost = u32::from(self.syntax.layouts[op.index()].implicit);
        let cost = own_cost + partial.arguments.iter().map(|argument| argument.cost).sum::<u32>();
        let kind = self.syntax.signature.op(op).range;
        self.forest.merge(Reading { end: partial.at, kind, precedence, cost, parse, rival }, found);
    }
}

#[test]
fn precedence_and_gathering_decide_the_reading() {
    let mut example = crate::testing::Example::new(
        "sort S . ops a b c : -> S . op _-_ : S S -> S [prec 33 gather (E e)] . op _*_ : S S -> S [prec 31] .",
    );
    assert_eq!(example.term("a - b * c - a"), example.term("_-_(_-_(a, _*_(b, c)), a)"));
}
