//! Reads the terms of a command or a statement, with the words between them, and explains what goes wrong.
//!
//! Those words (`=`, `/\`, `if`, a comma) may be operators too, so the whole sentence is parsed in every way at once.

use std::collections::BTreeMap;

use compact_str::CompactString;
use num_bigint::{BigInt, BigUint};

use super::parser::{DEEPEST_TERM, END, FOREIGN, Overrun, Parser, Reading, Tree, TreeId};
use super::table::{CLOSE, OPEN, Word};
use crate::budget::Budget;
use crate::signature::SortId;
use crate::syntax::keywords::missing_period;
use crate::syntax::lexer::has_open_string;
use crate::syntax::{Diagnostic, Naming, Printer, Span, Syntax, Token, quoted};
use crate::term::{Store, TermId, VarId, Variable};
use crate::util::{Map, Short, deep};

pub const AMBIGUOUS: &str = "ambiguous term: it has two readings";
const LONGEST_NUMERAL: usize = 1_300_000;

/// What a name that the module lacks can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknowns {
    Refused,
    /// If it is capitalised, a variable of the kind of its place.
    Variables,
    /// As before; and each `_` and `?` is a variable of its own.
    Wildcards,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Of this kind, if one is given.
    Term(Option<SortId>),
    /// Two terms of one kind, around this word.
    Pair(&'static str),
    /// Two terms of any kinds, around this word.
    Loose(&'static str),
    /// `term : Sort`
    Sorted,
}

/// A stretch of a sentence: one phrase or several, between fixed words. One that has opening words may be optional.
#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub opening: &'static [&'static str],
    pub shapes: &'a [Shape],
    pub separator: Option<&'static str>,
    pub closing: Option<&'static str>,
    pub optional: bool,
}

impl<'a> Clause<'a> {
    pub const fn one(shapes: &'a [Shape]) -> Self {
        Self { opening: &[], shapes, separator: None, closing: None, optional: false }
    }
}

#[derive(Clone)]
pub struct Phrase<T = TermId> {
    pub clause: usize,
    pub shape: Shape,
    /// A lone term is both.
    pub sides: [T; 2],
    pub sort: Option<SortId>,
}

/// The variables of a sentence, in order of appearance.
#[derive(Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    indices: Map<(CompactString, SortId), VarId>,
    /// The variables that were given the kind of their place, and where.
    pub inferred: Vec<(VarId, Span)>,
}

impl Scope {
    /// The variable's index, which is new if this is its first appearance.
    pub(super) fn index(&mut self, name: &str, sort: SortId, inferred: bool) -> VarId {
        *self.indices.entry((name.into(), sort)).or_insert_with(|| {
            self.variables.push(Variable { name: name.into(), sort, inferred });
            VarId::new(self.variables.len() - 1)
        })
    }
}

#[derive(Clone, Default)]
struct Derivation {
    phrases: Vec<Phrase<Reading>>,
    cost: u32,
}

/// The cheapest derivations that reach each token.
type Reached = BTreeMap<usize, Vec<Derivation>>;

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
        let mut reader = SentenceReader::new(self, (tokens, place), clauses, unknowns, budget)?;
        let derivations = reader.derive()?;
        let first = reader.build(&derivations[0], false, store, scope)?;
        let doubtful = derivations[0].phrases.iter().any(|phrase| phrase.sides.iter().any(|side| side.rival.is_some()));
        for (derivation, rival) in doubtful
            .then_some((&derivations[0], true))
            .into_iter()
            .chain(derivations[1..].iter().map(|other| (other, false)))
        {
            scope.inferred.clear();
            let second = reader.build(derivation, rival, store, scope)?;
            if first.len() != second.len() || first.iter().zip(&second).any(|(a, b)| a.sides != b.sides) {
                return Err(reader.ambiguity([&first, &second], store, scope));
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
        let mut reader = SentenceReader::new(self, tokens, &clauses, Unknowns::Wildcards, budget)?;
        let mut patterns = Vec::new();
        for derivation in reader.derive()? {
            for rival in [false, true].into_iter().take(1 + usize::from(derivation.phrases[0].sides[0].rival.is_some()))
            {
                let mut scope = Scope::default();
                patterns.push((reader.build(&derivation, rival, store, &mut scope)?[0].sides[0], scope));
            }
        }
        Ok(patterns)
    }
}

struct SentenceReader<'a> {
    parser: Parser<'a>,
    clauses: &'a [Clause<'a>],
    /// The sentence's own words. Those that the syntax lacks get numbers beyond its own.
    keywords: Short<&'static str>,
    whole: Span,
}

impl<'a> SentenceReader<'a> {
    fn new(
        syntax: &'a Syntax,
        (tokens, place): (&'a [Token], Span),
        clauses: &'a [Clause],
        unknowns: Unknowns,
        budget: &'a Budget,
    ) -> Result<Self, Diagnostic> {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
            return Err(Diagnostic::at(place, "a term is missing here").unfinished());
        };
        let keywords: Short<&str> =
            clauses.iter().flat_map(|clause| clause.opening.iter().copied().chain(inner_words(clause))).collect();
        let mut reader = Self {
            parser: Parser::new(syntax, tokens, Vec::new(), unknowns, budget),
            clauses,
            keywords,
            whole: first.span.to(last.span),
        };
        reader.parser.words = tokens.iter().map(|token| reader.word(&token.text)).chain([END]).collect();
        let mut open = Short::new();
        for (token, &word) in tokens.iter().zip(&reader.parser.words) {
            if word == OPEN {
                open.push(token.span);
            } else if word == CLOSE && open.pop().is_none() {
                return Err(Diagnostic::at(token.span, "this parenthesis closes nothing"));
            } else if word == FOREIGN && has_open_string(&token.text) {
                return Err(Diagnostic::at(token.span, "this string is never closed"));
            }
            if open.len() > DEEPEST_TERM {
                return Err(reader.overrun(Overrun::Nesting));
            }
        }
        match open.pop() {
            Some(span) => {
                Err(missing_period(Diagnostic::at(span, "this parenthesis is never closed"), tokens).unfinished())
            }
            None => Ok(reader),
        }
    }

    fn word(&self, text: &str) -> Word {
        let words = &self.parser.syntax.words;
        let keyword =
            || self.keywords.iter().position(|&keyword| keyword == text).map(|index| (words.len() + index) as Word);
        // An underscore would be a hole in a name, so Tamarin's `get_key` is declared as `get-key`.
        let respelled = || {
            words
                .get(&text.replace('_', "-"))
                .copied()
                .filter(|_| self.parser.unknowns != Unknowns::Refused && text.len() > 2)
        };
        words.get(text).copied().or_else(keyword).or_else(|| text.contains('_').then(respelled)?).unwrap_or(FOREIGN)
    }

    fn derive(&mut self) -> Result<Vec<Derivation>, Diagnostic> {
        let mut reached = Reached::from([(0, vec![Derivation::default()])]);
        for index in 0..self.clauses.len() {
            reached = self.clause(index, reached).map_err(|overrun| self.overrun(overrun))?;
        }
        reached.remove(&self.parser.tokens.len()).ok_or_else(|| missing_period(self.failure(), self.parser.tokens))
    }

    /// The position after `words`, if they stand at `at`.
    fn after(&mut self, at: usize, words: &[&str]) -> Option<usize> {
        let matching = words.iter().zip(&self.parser.tokens[at..]).take_while(|(word, token)| token.is(word)).count();
        self.parser.furthest = self.parser.furthest.max(at + matching);
        (matching == words.len()).then_some(at + matching)
    }

    fn clause(&mut self, index: usize, before: Reached) -> Result<Reached, Overrun> {
        let clause = self.clauses[index];
        let next = self.clauses.get(index + 1).and_then(|next| next.opening.first().copied());
        let follow = inner_words(&clause).chain(next).map(|word| self.word(word)).chain([END]).collect();
        let follow = self.parser.follow(follow);
        let (mut starts, mut reached) = (Reached::new(), Reached::new());
        for (at, derivations) in before {
            if let Some(start) = self.after(at, clause.opening) {
                starts.insert(start, derivations.clone());
            }
            if clause.optional {
                reached.insert(at, derivations);
            }
        }
        while let Some((at, derivations)) = starts.pop_first() {
            for (end, phrase) in self.phrases(index, at, follow)? {
                let more = clause.separator.and_then(|separator| self.after(end, &[separator]));
                let done = self.after(end, clause.closing.as_slice());
                for (target, at) in [(&mut starts, more), (&mut reached, done)] {
                    let Some(known) = at.map(|at| target.entry(at).or_default()) else { continue };
                    for mut derivation in derivations.iter().cloned() {
                        derivation.cost += phrase.sides[0].cost + phrase.sides[1].cost;
                        derivation.phrases.push(phrase.clone());
                        known.push(derivation);
                    }
                    let cheapest = known.iter().map(|derivation| derivation.cost).min();
                    known.retain(|derivation| Some(derivation.cost) == cheapest);
                    known.truncate(if self.parser.unknowns == Unknowns::Wildcards { usize::MAX } else { 3 });
                }
            }
        }
        Ok(reached)
    }

    fn phrases(&mut self, clause: usize, at: usize, follow: u32) -> Result<Vec<(usize, Phrase<Reading>)>, Overrun> {
        let mut found = Vec::new();
        for left in self.parser.terms(at, follow)? {
            for &shape in self.clauses[clause].shapes {
                let phrase = |right, sort| Phrase { clause, shape, sides: [left, right], sort };
                match shape {
                    Shape::Term(Some(kind)) if kind != left.kind => {
                        self.parser.note_mismatch(at..left.end, left.kind, kind)
                    }
                    Shape::Term(_) => found.push((left.end, phrase(left, None))),
                    Shape::Pair(word) | Shape::Loose(word) => {
                        let Some(start) = self.after(left.end, &[word]) else { continue };
                        for right in self.parser.terms(start, follow)? {
                            if right.kind == left.kind || shape == Shape::Loose(word) {
                                found.push((
                                    right.end,
                                    phrase(
                                        Reading { cost: right.cost + u32::from(right.kind != left.kind), ..right },
                                        None,
                                    ),
                                ));
                            } else {
                                self.parser.note_mismatch(start..right.end, right.kind, left.kind);
                            }
                        }
                    }
                    Shape::Sorted => {
                        let Some(start) =
                            self.after(left.end, &[":"]).filter(|&start| start < self.parser.tokens.len())
                        else {
                            continue;
                        };
                        for (end, sort) in self.parser.sorts_at(start, &self.parser.tokens[start].text) {
                            match self.parser.syntax.signature.sorts.kind(sort) {
                                kind if kind == left.kind => found.push((end, phrase(left, Some(sort)))),
                                kind => self.parser.mismatch = Some((at..end, left.kind, kind)),
                            }
                        }
                    }
                }
            }
        }
        Ok(found)
    }

    fn build(
        &self,
        derivation: &Derivation,
        rival: bool,
        store: &mut Store,
        scope: &mut Scope,
    ) -> Result<Vec<Phrase>, Diagnostic> {
        let mut phrases = Vec::new();
        for &Phrase { clause, shape, sides, sort } in &derivation.phrases {
            let [left, right] = sides.map(|side| side.rival.filter(|_| rival).unwrap_or(side.tree));
            let first = self.term(left, store, scope)?;
            phrases.push(Phrase {
                clause,
                shape,
                sort,
                sides: [first, if right == left { first } else { self.term(right, store, scope)? }],
            });
        }
        Ok(phrases)
    }

    fn term(&self, tree: TreeId, store: &mut Store, scope: &mut Scope) -> Result<TermId, Diagnostic> {
        let (trees, tokens) = (&self.parser.trees, self.parser.tokens);
        let number = |at: usize, digits: &str| {
            let number = Some(digits)
                .filter(|digits| digits.len() <= LONGEST_NUMERAL)
                .and_then(|digits| digits.parse::<BigInt>().ok());
            number.ok_or_else(|| {
                Diagnostic::at(
                    tokens[at].span,
                    format!("this number is too large: the limit is {LONGEST_NUMERAL} digits"),
                )
                .our_limit()
            })
        };
        Ok(match trees[tree as usize] {
            Tree::Application(op, ref own) => {
                let (mut pending, mut arguments): (Short<TreeId>, _) =
                    (own.iter().rev().copied().collect(), Short::new());
                while let Some(next) = pending.pop() {
                    match &trees[next as usize] {
                        // Flattening here keeps a long sum from being built once for each suffix.
                        Tree::Application(inner, nested) if *inner == op && store.signature().op(op).axioms.assoc => {
                            pending.extend(nested.iter().rev().copied())
                        }
                        _ => arguments.push(deep(|| self.term(next, store, scope))?),
                    }
                }
                store.make(op, &arguments)
            }
            Tree::Tower(op, at, argument) => {
                let count = number(at, tokens[at].text.rsplit('^').next().unwrap_or_default())?;
                let argument = deep(|| self.term(argument, store, scope))?;
                store.iterate(op, BigUint::try_from(count).unwrap_or_default(), argument)
            }
            Tree::Literal(op, at) => {
                let (text, builtins) = (&tokens[at].text, &self.parser.syntax.builtins);
                let literal = match text.as_bytes()[0] {
                    b'"' => builtins.make_string(store, &crate::rewrite::unquote(text)),
                    b'\'' => Some(store.literal(op, &text[1..])),
                    _ => builtins.make_integer(store, number(at, text)?),
                };
                literal.ok_or_else(|| {
                    Diagnostic::at(tokens[at].span, "this constant needs an operator that the module lacks")
                })?
            }
            Tree::Variable { token, length, sort, inferred } => {
                let (name, span, next) =
                    (&tokens[token].text[..length], tokens[token].span, VarId::new(scope.variables.len()));
                if self.parser.is_wildcard(token) {
                    scope.variables.push(Variable { name: name.into(), sort, inferred });
                    return Ok(store.variable(next, sort));
                }
                let index = scope.index(name, sort, inferred);
                if inferred && index == next {
                    if scope.inferred.iter().any(|&(other, _)| scope.variables[other].name == name) {
                        let message = format!("the undeclared variable {} is used in two kinds", quoted(name));
                        return Err(Diagnostic::at(span, message));
                    }
                    scope.inferred.push((index, span));
                }
                store.variable(index, sort)
            }
        })
    }

    fn overrun(&self, overrun: Overrun) -> Diagnostic {
        let message = match overrun {
            Overrun::Nesting => format!("this term is nested too deeply: the limit is {DEEPEST_TERM} levels"),
            Overrun::Steps => "this term is too ambiguous to read; add parentheses".into(),
            Overrun::Halted(halt) => format!("{halt} while reading this term"),
        };
        Diagnostic::at(self.parser.tokens[0].span, message).our_limit()
    }

    fn ambiguity(&self, readings: [&[Phrase]; 2], store: &Store, scope: &Scope) -> Diagnostic {
        let mut printer = Printer::new(self.parser.syntax, Naming::user(&scope.variables)).explicit();
        let [first, second] = readings.map(|phrases| {
            let texts = phrases.iter().map(|phrase| {
                let [left, right] = phrase.sides.map(|side| printer.elided(store, side, 400));
                match phrase.shape {
                    Shape::Pair(word) | Shape::Loose(word) => format!("{left}  {word}  {right}"),
                    _ => format!("{}: {left}", store.signature().sorts.name(store.sort(phrase.sides[0]))),
                }
            });
            texts.collect::<Vec<_>>().join(", ")
        });
        Diagnostic::at(self.whole, AMBIGUOUS)
            .our_limit()
            .note(format!("one:   {first}"))
            .note(format!("other: {second}"))
            .note("add parentheses, or a sort as in `(t).Sort`")
    }

    fn failure(&self) -> Diagnostic {
        let Parser { tokens, syntax, furthest, mismatch, .. } = &self.parser;
        if let Some(error) = (*furthest..tokens.len()).take(8).find_map(|at| self.unknown_name(at)) {
            return error;
        }
        if let Some((range, found, wanted)) = mismatch.clone().filter(|(range, ..)| range.end >= *furthest) {
            let [found, wanted] = [found, wanted].map(|kind| syntax.signature.sorts.name(kind));
            let message = format!("this term has the kind {found}, but its place needs {wanted}");
            return Diagnostic::at(tokens[range.start].span.to(tokens[range.end - 1].span), message);
        }
        let missing = self.clauses[0].shapes.iter().find_map(|&shape| match shape {
            Shape::Pair(word) | Shape::Loose(word) => {
                Some(word).filter(|word| !tokens.iter().any(|token| token.is(word)))
            }
            _ => None,
        });
        let error = match tokens.get(*furthest) {
            Some(token) => Diagnostic::at(token.span, format!("unexpected {} in this term", quoted(&token.text))),
            None => Diagnostic::at(tokens[tokens.len() - 1].span, "the term ends too early").unfinished(),
        };
        match missing {
            Some(word) => error.note(format!("two terms are needed, with `{word}` between them")),
            None if tokens.get(*furthest).is_some_and(|token| token.is(",") || token.is(")")) => {
                error.note("does the operator take this many arguments?")
            }
            None => error,
        }
    }

    /// An error if the token means nothing in the module.
    fn unknown_name(&self, at: usize) -> Option<Diagnostic> {
        let (parser, syntax) = (&self.parser, self.parser.syntax);
        let Token { text, span, .. } = &parser.tokens[at];
        let is_known = syntax.aliases.contains_key(text.as_str())
            || syntax.literal_kinds(text).next().is_some()
            || parser.may_be_inferred(at)
            || parser.is_wildcard(at);
        let punctuation = ["[", "]", "{", "}"].contains(&text.as_str());
        let in_sort =
            at > 0 && ["[", "{"].contains(&parser.tokens[at - 1].text.as_str()) && syntax.sort(text).is_some();
        if parser.words[at] != FOREIGN || is_known || punctuation || in_sort || !parser.towers(at).is_empty() {
            return None;
        }
        let after_colon = (at > 0 && parser.tokens[at - 1].is(":")).then_some(text.as_str());
        let sort = text
            .rsplit_once(':')
            .map(|(_, sort)| sort)
            .or(text.strip_prefix('.'))
            .or(after_colon)
            .filter(|_| text.len() > 1 || after_colon.is_some());
        Some(match sort {
            Some(sort) if !parser.sorts_at(at, sort).is_empty() => return None,
            Some(sort) => {
                let sort = parser.tokens.get(at + 2).filter(|_| sort.is_empty()).map_or(sort, |token| &token.text);
                Diagnostic::at(*span, format!("unknown sort {}", quoted(sort))).suggest(sort, syntax.sort_names())
            }
            None => {
                let known = syntax
                    .words
                    .keys()
                    .chain(syntax.aliases.keys())
                    .map(String::as_str)
                    .chain(["variant", "nonexec", "owise"]);
                Diagnostic::at(
                    *span,
                    format!("unknown name {}: no operator or variable is declared with it", quoted(text)),
                )
                .suggest(text, known)
            }
        })
    }
}

/// The words that can follow a term within the clause.
fn inner_words<'a>(clause: &Clause<'a>) -> impl Iterator<Item = &'static str> + use<'a> {
    let between = clause.shapes.iter().filter_map(|&shape| match shape {
        Shape::Pair(word) | Shape::Loose(word) => Some(word),
        Shape::Sorted => Some(":"),
        Shape::Term(_) => None,
    });
    between.chain(clause.separator).chain(clause.closing)
}
