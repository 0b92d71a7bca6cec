//! Parses terms in the user's mixfix syntax, over kinds, and notices when there are two readings.
//!
//! A memoised left-corner parser: a term starts with a word, a variable or a parenthesis, and grows by operators that
//! start with a hole. Each call knows which tokens may follow it and drops the readings that stop anywhere else. So a
//! long sum has one reading for each suffix, not one for each segment, and is read in linear time.
//! The recursion is as deep as the term, so helpers are kept out of its frames.

use std::ops::Range;

use compact_str::CompactString;
use smallvec::{SmallVec, smallvec};

use super::notation::LOOSEST;
use super::table::{CLOSE, COMMA, Element, OPEN, Syntax, Word};
use crate::budget::Budget;
use crate::signature::{OpId, SortId};
use crate::syntax::{Token, Unknowns};
use crate::util::{Map, Short, deep};

pub const DEEPEST_TERM: usize = 400_000;
/// Steps allowed for each token, and beyond those. Only highly ambiguous input needs more.
const STEPS_PER_TOKEN: usize = 60;
const SPARE_STEPS: usize = 2_000_000;

/// Not words of the syntax: the end of the input, a token that it lacks, and any start of a term.
pub const END: Word = Word::MAX;
pub const FOREIGN: Word = Word::MAX - 1;
const ANY_TERM: Word = Word::MAX - 2;

pub type TreeId = u32;
/// An index into [`Parser::follows`].
pub type Follow = u32;

pub enum Tree {
    Application(OpId, Short<TreeId>),
    /// Of the token at this index, which has the count.
    Tower(OpId, usize, TreeId),
    Literal(OpId, usize),
    /// Of the token at this index, with the length of the name.
    Variable {
        token: usize,
        length: usize,
        sort: SortId,
        inferred: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub end: usize,
    pub kind: SortId,
    pub precedence: i16,
    /// The implicit operators in it. A cheaper reading wins.
    pub cost: u32,
    pub tree: TreeId,
    /// Another reading of the same tokens.
    pub rival: Option<TreeId>,
}

#[derive(Clone, Copy)]
pub enum Overrun {
    Nesting,
    Steps,
    Halted(crate::budget::Halt),
}

pub struct Parser<'a> {
    pub syntax: &'a Syntax,
    pub tokens: &'a [Token],
    /// For each token, and [`END`].
    pub words: Vec<Word>,
    pub unknowns: Unknowns,
    pub budget: &'a Budget,
    pub trees: Vec<Tree>,
    readings: Vec<Reading>,
    memo: Map<(usize, i16, Follow), Range<usize>>,
    follows: Vec<Short<Word>>,
    follow_ids: Map<Short<Word>, Follow>,
    widened: Map<(Follow, i16, usize), Follow>,
    single: Map<(Word, bool), Follow>,
    depth: usize,
    steps: usize,
    /// The first token that no attempt got past.
    pub furthest: usize,
    /// The latest-ending term that had the wrong kind for its place: its tokens, its kind and the one wanted.
    pub mismatch: Option<(Range<usize>, SortId, SortId)>,
}

type Parsed<T> = Result<T, Overrun>;
/// Mostly one or two, and held in the frames of a deep recursion.
pub type Readings = SmallVec<[Reading; 2]>;

/// A production that is partly read.
#[derive(Clone)]
struct Partial {
    element: usize,
    at: usize,
    arguments: Readings,
}

impl<'a> Parser<'a> {
    pub fn new(
        syntax: &'a Syntax,
        tokens: &'a [Token],
        words: Vec<Word>,
        unknowns: Unknowns,
        budget: &'a Budget,
    ) -> Self {
        Self {
            syntax,
            tokens,
            words,
            unknowns,
            budget,
            trees: Vec::with_capacity(tokens.len()),
            readings: Vec::with_capacity(tokens.len()),
            memo: Map::with_capacity_and_hasher((tokens.len() / 2).max(14), Default::default()),
            follows: Vec::new(),
            follow_ids: Map::default(),
            widened: Map::default(),
            single: Map::default(),
            depth: 0,
            steps: SPARE_STEPS + STEPS_PER_TOKEN * tokens.len(),
            furthest: 0,
            mismatch: None,
        }
    }

    pub fn follow(&mut self, mut words: Short<Word>) -> Follow {
        words.sort_unstable();
        words.dedup();
        *self.follow_ids.entry(words).or_insert_with_key(|words| {
            self.follows.push(words.clone());
            self.follows.len() as Follow - 1
        })
    }

    /// The terms that start at `at` and stop before one of the words of `follow`.
    pub fn terms(&mut self, at: usize, follow: Follow) -> Parsed<Readings> {
        let range = self.term(at, LOOSEST, follow)?;
        Ok(self.readings[range].into())
    }

    pub fn note_mismatch(&mut self, tokens: Range<usize>, found: SortId, wanted: SortId) {
        if self.mismatch.as_ref().is_none_or(|(known, ..)| tokens.end > known.end) {
            self.mismatch = Some((tokens, found, wanted));
        }
    }

    fn term(&mut self, at: usize, loosest: i16, follow: Follow) -> Parsed<Range<usize>> {
        if let Some(range) = self.memo.get(&(at, loosest, follow)) {
            return Ok(range.clone());
        }
        self.furthest = self.furthest.max(at);
        if at == self.tokens.len() {
            return Ok(0..0);
        }
        self.depth += 1;
        if self.depth > DEEPEST_TERM {
            return Err(Overrun::Nesting);
        }
        let mut found = deep(|| self.grow(at, loosest.max(self.syntax.lenience), follow))?;
        found.retain(|reading| reading.precedence <= loosest);
        self.depth -= 1;
        let allowed = &self.follows[follow as usize];
        found.retain(|reading| {
            allowed.contains(&self.words[reading.end]) || (allowed.contains(&ANY_TERM) && self.starts_term(reading.end))
        });
        let range = self.readings.len()..self.readings.len() + found.len();
        self.readings.extend_from_slice(&found);
        self.memo.insert((at, loosest, follow), range.clone());
        Ok(range)
    }

    fn starts_term(&self, at: usize) -> bool {
        let word = self.words[at];
        word != END
            && word != CLOSE
            && (self.syntax.starting.get(word as usize).is_none_or(|starting| !starting.is_empty())
                || word == OPEN
                || self.is_atom(at))
    }

    fn is_atom(&self, at: usize) -> bool {
        let text = &self.tokens[at].text;
        self.syntax.aliases.contains_key(text.as_str())
            || self.syntax.literal_kinds(text).next().is_some()
            || self.is_wildcard(at)
    }

    pub fn is_wildcard(&self, at: usize) -> bool {
        self.unknowns == Unknowns::Wildcards && (self.tokens[at].is("_") || self.tokens[at].is("?"))
    }

    /// All terms that start at `at`. They are extended in the order of their ends, so each is merged with its rivals first.
    fn grow(&mut self, at: usize, loosest: i16, follow: Follow) -> Parsed<Readings> {
        let (syntax, mut found) = (self.syntax, Readings::new());
        self.atoms(at, &mut found)?;
        for &production in syntax.starting.get(self.words[at] as usize).into_iter().flatten() {
            self.complete(
                production,
                Partial { element: 1, at: at + 1, arguments: Readings::new() },
                loosest,
                follow,
                &mut found,
            )?;
        }
        let mut next = 0;
        while let Some(&left) = found.get(next) {
            next += 1;
            self.furthest = self.furthest.max(left.end);
            let juxtaposing = if !syntax.juxtaposing.is_empty() && self.starts_term(left.end) {
                &syntax.juxtaposing[..]
            } else {
                &[]
            };
            for &production in
                syntax.continuing.get(self.words[left.end] as usize).into_iter().flatten().chain(juxtaposing)
            {
                let Element::Hole { kind, loosest: allowed } = syntax.productions[production].elements[0] else {
                    continue;
                };
                if left.precedence <= allowed && left.kind == kind {
                    self.complete(
                        production,
                        Partial { element: 1, at: left.end, arguments: smallvec![left] },
                        loosest,
                        follow,
                        &mut found,
                    )?;
                } else if left.precedence <= allowed && !juxtaposing.contains(&production) {
                    self.note_mismatch(at..left.end, left.kind, kind);
                }
            }
        }
        Ok(found)
    }

    /// Reads the rest of a production in all possible ways.
    #[inline(never)]
    fn complete(
        &mut self,
        index: usize,
        start: Partial,
        loosest: i16,
        follow: Follow,
        found: &mut Readings,
    ) -> Parsed<()> {
        let production = &self.syntax.productions[index];
        if production.precedence > loosest {
            return Ok(());
        }
        let (mut partial, mut others) = (start, Vec::new());
        loop {
            self.steps = self.steps.checked_sub(1).ok_or(Overrun::Steps)?;
            self.budget.tick().map_err(Overrun::Halted)?;
            self.furthest = self.furthest.max(partial.at);
            match production.elements.get(partial.element) {
                None => {
                    let reading = self.apply(production.op, &partial, production.precedence);
                    self.merge(reading, found);
                }
                Some(&Element::Word(word)) => {
                    let again = production.variadic && word == CLOSE && self.words[partial.at] == COMMA;
                    if again || self.words[partial.at] == word {
                        (partial.element, partial.at) =
                            (if again { partial.element - 1 } else { partial.element + 1 }, partial.at + 1);
                        continue;
                    }
                }
                Some(&Element::Hole { kind, loosest: allowed }) => {
                    let after = match production.elements.get(partial.element + 1) {
                        Some(&Element::Word(word)) => self.before(word, production.variadic),
                        Some(Element::Hole { .. }) => self.before(ANY_TERM, false),
                        None => self.widen(follow, loosest, index),
                    };
                    let range = self.term(partial.at, allowed, after)?;
                    if self.fill(&mut partial, kind, range, &mut others) {
                        continue;
                    }
                }
            }
            let Some(next) = others.pop() else { return Ok(()) };
            partial = next;
        }
    }

    /// Puts the last of these readings that has `kind` in the hole, and the others in copies. False if none has.
    #[inline(never)]
    fn fill(&mut self, partial: &mut Partial, kind: SortId, range: Range<usize>, copies: &mut Vec<Partial>) -> bool {
        let mut fitting = self.readings[range.clone()].iter().filter(|argument| argument.kind == kind);
        let Some(last) = fitting.next_back() else {
            if let Some(&wrong) = self.readings[range].last() {
                self.note_mismatch(partial.at..wrong.end, wrong.kind, kind);
            }
            return false;
        };
        let advance = |partial: &mut Partial, argument: &Reading| {
            (partial.element, partial.at) = (partial.element + 1, argument.end);
            partial.arguments.push(*argument);
        };
        for argument in fitting {
            self.steps = self.steps.saturating_sub(partial.arguments.len());
            let mut copy = partial.clone();
            advance(&mut copy, argument);
            copies.push(copy);
        }
        advance(partial, last);
        true
    }

    #[inline(never)]
    fn before(&mut self, word: Word, variadic: bool) -> Follow {
        if let Some(&follow) = self.single.get(&(word, variadic)) {
            return follow;
        }
        let follow = self.follow(if variadic { smallvec![COMMA, CLOSE] } else { smallvec![word] });
        self.single.insert((word, variadic), follow);
        follow
    }

    /// What may follow a production's last hole: what may follow the whole term, or an operator that extends it.
    #[inline(never)]
    fn widen(&mut self, follow: Follow, loosest: i16, index: usize) -> Follow {
        if let Some(&wider) = self.widened.get(&(follow, loosest, index)) {
            return wider;
        }
        let (own, mut words) = (&self.syntax.productions[index], self.follows[follow as usize].clone());
        for other in self.syntax.productions.iter().filter(|other| other.precedence <= loosest) {
            if let [Element::Hole { kind, loosest: allowed }, second, ..] = other.elements[..]
                && kind == self.syntax.signature.op(own.op).range
                && own.precedence <= allowed
            {
                words.push(if let Element::Word(word) = second { word } else { ANY_TERM });
            }
        }
        let wider = self.follow(words);
        self.widened.insert((follow, loosest, index), wider);
        wider
    }

    fn add(&mut self, tree: Tree) -> TreeId {
        self.trees.push(tree);
        self.trees.len() as TreeId - 1
    }

    #[inline(never)]
    fn apply(&mut self, op: OpId, partial: &Partial, precedence: i16) -> Reading {
        let arguments: Short<TreeId> = partial.arguments.iter().map(|argument| argument.tree).collect();
        let doubt = partial.arguments.iter().enumerate().find_map(|(place, argument)| Some((place, argument.rival?)));
        let rival = doubt.map(|(place, rival)| {
            let mut arguments = arguments.clone();
            arguments[place] = rival;
            self.add(Tree::Application(op, arguments))
        });
        let cost = partial.arguments.iter().map(|argument| argument.cost).sum::<u32>()
            + u32::from(self.syntax.layouts[op.index()].implicit);
        Reading {
            end: partial.at,
            kind: self.syntax.signature.op(op).range,
            precedence,
            cost,
            tree: self.add(Tree::Application(op, arguments)),
            rival,
        }
    }

    /// Keeps `found` in the order of the ends, with one entry for all readings that fit the same places.
    #[inline(never)]
    fn merge(&mut self, reading: Reading, found: &mut Readings) {
        let place = found.partition_point(|other| other.end <= reading.end);
        let mut same_end = found[..place].iter_mut().rev().take_while(|other| other.end == reading.end);
        match same_end.find(|other| (other.kind, other.precedence) == (reading.kind, reading.precedence)) {
            Some(other) if reading.cost < other.cost => *other = reading,
            Some(other) if reading.cost == other.cost => {
                let top = |tree: TreeId| {
                    if let Tree::Application(op, _) = self.trees[tree as usize] { Some(op) } else { None }
                };
                // Readings with one top symbol may be equal modulo its axioms, so another is the better witness.
                if other.rival.is_none() || top(reading.tree) != top(other.tree) {
                    other.rival = Some(reading.tree);
                }
            }
            Some(_) => {}
            None => found.insert(place, reading),
        }
    }

    /// Variables, built-in constants, towers such as `s^3(X)`, and terms in parentheses.
    #[inline(never)]
    fn atoms(&mut self, at: usize, found: &mut Readings) -> Parsed<()> {
        let (syntax, sorts) = (self.syntax, &self.syntax.signature.sorts);
        if self.words[at] == OPEN {
            let follow = self.before(CLOSE, false);
            for inner in self.terms(at + 1, follow)? {
                let reading = Reading { end: inner.end + 1, precedence: 0, ..inner };
                self.merge(reading, found);
                let qualifier = self.tokens.get(reading.end).and_then(|token| token.text.strip_prefix('.'));
                for (end, sort) in qualifier.map_or(Short::new(), |name| self.sorts_at(reading.end, name)) {
                    if sorts.kind(sort) == reading.kind {
                        self.merge(Reading { end, ..reading }, found);
                    } else {
                        self.note_mismatch(at..end, reading.kind, sorts.kind(sort));
                    }
                }
            }
            return Ok(());
        }
        self.leaves(at, found);
        if self.words[at] == FOREIGN && self.words[at + 1] == OPEN {
            for op in self.towers(at) {
                let follow = self.before(CLOSE, false);
                for inner in
                    self.terms(at + 2, follow)?.into_iter().filter(|inner| inner.kind == syntax.signature.op(op).range)
                {
                    let (tree, rival) = (
                        self.add(Tree::Tower(op, at, inner.tree)),
                        inner.rival.map(|rival| self.add(Tree::Tower(op, at, rival))),
                    );
                    self.merge(Reading { end: inner.end + 1, precedence: 0, tree, rival, ..inner }, found);
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn leaves(&mut self, at: usize, found: &mut Readings) {
        let (syntax, text) = (self.syntax, self.tokens[at].text.as_str());
        let sorts = &syntax.signature.sorts;
        let mut leaves: SmallVec<[(usize, SortId, Tree); 2]> = SmallVec::new();
        let variable =
            |end, length, sort, inferred| (end, sorts.kind(sort), Tree::Variable { token: at, length, sort, inferred });
        leaves.extend(syntax.aliases.get(text).map(|&sort| variable(at + 1, text.len(), sort, false)));
        leaves.extend(
            syntax.literal_kinds(text).map(|op| (at + 1, syntax.signature.op(op).range, Tree::Literal(op, at))),
        );
        if let Some((name, sort)) = text.rsplit_once(':').filter(|(name, _)| !name.is_empty() && leaves.is_empty()) {
            leaves
                .extend(self.sorts_at(at, sort).into_iter().map(|(end, sort)| variable(end, name.len(), sort, false)));
        }
        if self.is_wildcard(at) || (leaves.is_empty() && self.may_be_inferred(at)) {
            leaves.extend(sorts.kinds().map(|kind| variable(at + 1, text.len(), kind, true)));
        }
        for (end, kind, tree) in leaves {
            let tree = self.add(tree);
            self.merge(Reading { end, kind, precedence: 0, cost: 0, tree, rival: None }, found);
        }
    }

    pub fn may_be_inferred(&self, at: usize) -> bool {
        let text = &self.tokens[at].text;
        self.unknowns != Unknowns::Refused
            && self.words[at] == FOREIGN
            && text.starts_with(char::is_uppercase)
            && !text.contains(':')
            && self.words[at + 1] != OPEN
    }

    /// The `iter` operators of which the token is a power.
    pub fn towers(&self, at: usize) -> Vec<OpId> {
        let power = self.tokens[at]
            .text
            .rsplit_once('^')
            .filter(|(_, count)| !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit()));
        let ops = power.map_or(&[][..], |(name, _)| self.syntax.ops_named(name));
        ops.iter().copied().filter(|&op| self.syntax.signature.op(op).axioms.iter).collect()
    }

    /// The sorts whose name starts with `start`, the tail of the token at `at`, and where each name ends.
    pub fn sorts_at(&self, at: usize, start: &str) -> Short<(usize, SortId)> {
        let (mut name, mut found) = (start.split('`').collect::<CompactString>(), Short::new());
        let (mut end, mut depth) = (at + 1, usize::from(start == "["));
        loop {
            if depth == 0 {
                found.extend(self.syntax.sort(&name).map(|sort| (end, sort)));
            }
            let opens = |token: &&Token| depth > 0 || token.is(if name.is_empty() { "[" } else { "{" });
            let Some(token) = self.tokens.get(end).filter(opens).filter(|_| end < at + 200) else { return found };
            depth = depth + usize::from(token.is("[") || token.is("{")) - usize::from(token.is("]") || token.is("}"));
            name.extend(token.text.split('`'));
            end += 1;
        }
    }
}
