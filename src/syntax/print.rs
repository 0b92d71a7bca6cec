//! Prints terms so that Maude, and our own parser, read them back as the same term.
//!
//! Parentheses and sort qualifiers are added by the parent, so a subterm's own text is the same wherever it stands.
//! It is written once, and copied from there for each further occurrence, also in later terms.

use std::fmt::Write;

use super::lexer::is_special;
use super::notation::{LOOSEST, Piece};
use super::table::{Layout, Syntax};
use crate::rewrite::quote;
use crate::signature::OpId;
use crate::term::{Store, TermId, Variable};
use crate::util::deep;

/// The longest text of one term, in bytes.
pub const LONGEST_TEXT: usize = 128 << 20;
/// Earlier text is forgotten when there is this much of it.
const REMEMBERED: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct TooLong;

/// How variables are called: the first by the user's names, and the others `#1`, `#2`, … in some family.
#[derive(Clone, Copy)]
pub struct Naming<'a> {
    pub user: &'a [Variable],
    pub family: char,
    pub sorts: bool,
    /// A variable that was typed without a sort is shown without one.
    pub as_typed: bool,
}

impl<'a> Naming<'a> {
    pub fn user(user: &'a [Variable]) -> Self {
        Self { user, family: '#', sorts: true, as_typed: false }
    }

    /// The two families alternate by level, as in Maude.
    pub fn level(depth: usize) -> Self {
        Self { user: &[], family: if depth.is_multiple_of(2) { '#' } else { '%' }, sorts: true, as_typed: false }
    }

    pub fn typed(user: &'a [Variable]) -> Self {
        Self { as_typed: true, ..Self::user(user) }
    }

    pub fn with_sorts(self, sorts: bool) -> Self {
        Self { sorts, ..self }
    }
}

/// The highest precedence that the holes along a term's bare left and right edges take; -1 for a closed edge.
#[derive(Clone, Copy)]
struct Edges {
    precedence: i16,
    left: i16,
    right: i16,
}

const CLOSED: Edges = Edges { precedence: 0, left: -1, right: -1 };

#[derive(Clone, Copy)]
struct Entry {
    /// The round in which the term's text was written at `start`.
    round: u32,
    start: u32,
    length: u32,
    edges: Option<Edges>,
}

/// Prints the terms of one store. Terms that it has printed must not be released, unless it is told to forget them.
pub struct Printer<'a> {
    syntax: &'a Syntax,
    naming: Naming<'a>,
    explicit: bool,
    text: String,
    limit: usize,
    entries: Vec<Entry>,
    round: u32,
}

impl<'a> Printer<'a> {
    pub fn new(syntax: &'a Syntax, naming: Naming<'a>) -> Self {
        Self { syntax, naming, explicit: false, text: String::new(), limit: 0, entries: Vec::new(), round: 1 }
    }

    /// Puts parentheses around every mixfix argument, and gives every overloaded constant its sort.
    pub fn explicit(self) -> Self {
        Self { explicit: true, ..self }
    }

    pub fn forget(&mut self) {
        self.entries.clear();
        self.text.clear();
    }

    pub fn print(&mut self, store: &Store, term: TermId) -> Result<&str, TooLong> {
        let (start, outcome) = self.start(store, term, LONGEST_TEXT);
        outcome.map(|()| &self.text[start..])
    }

    /// The text, or its first characters and `...`, in at most `width` characters.
    pub fn elided(&mut self, store: &Store, term: TermId, width: usize) -> String {
        let (start, outcome) = self.start(store, term, width.saturating_mul(4).min(LONGEST_TEXT));
        let text = &self.text[start..];
        if outcome.is_ok() && text.chars().nth(width).is_none() {
            return text.into();
        }
        text.chars().take(width.saturating_sub(3)).chain("...".chars()).collect()
    }

    /// The name of a user's variable, as it was typed.
    pub fn variable_name(syntax: &Syntax, variable: &Variable) -> String {
        let declared = syntax.aliases.get(&variable.name) == Some(&variable.sort);
        if declared || variable.inferred {
            variable.name.clone()
        } else {
            format!("{}:{}", variable.name, syntax.signature.sorts.name(variable.sort))
        }
    }

    fn start(&mut self, store: &Store, term: TermId, room: usize) -> (usize, Result<(), TooLong>) {
        if self.text.len() > REMEMBERED {
            self.text.clear();
            self.round += 1;
        }
        if self.entries.len() <= term.index() {
            self.entries.resize(term.index() + 1, Entry { round: 0, start: 0, length: 0, edges: None });
        }
        let start = self.text.len();
        self.limit = start + room;
        (start, self.argument(store, term, false, false))
    }

    /// Writes a term in its place, which may or may not tell its kind.
    #[inline]
    fn argument(&mut self, store: &Store, term: TermId, parenthesised: bool, kind_known: bool) -> Result<(), TooLong> {
        let qualified = !kind_known && (self.naming.sorts || self.explicit) && self.needs_sort(store, term);
        if parenthesised || qualified {
            self.text.push('(');
        }
        let Entry { round, start, length, .. } = self.entries[term.index()];
        if round == self.round {
            let (start, room) = (start as usize, self.limit.saturating_sub(self.text.len()));
            let end = (start + (length as usize).min(room + 1)..)
                .find(|&end| self.text.is_char_boundary(end))
                .unwrap_or(start);
            self.text.extend_from_within(start..end);
        } else {
            let start = self.text.len();
            if start <= self.limit {
                deep(|| self.write(store, term))?;
                let entry = &mut self.entries[term.index()];
                (entry.round, entry.start, entry.length) = (self.round, start as u32, (self.text.len() - start) as u32);
            }
        }
        if parenthesised || qualified {
            self.text.push(')');
        }
        if qualified {
            let sorts = &self.syntax.signature.sorts;
            let sort = if sorts.is_kind(store.sort(term)) {
                self.syntax.representative(store.sort(term))
            } else {
                store.sort(term)
            };
            self.text.push('.');
            self.text.push_str(sorts.name(sort));
        }
        if self.text.len() > self.limit { Err(TooLong) } else { Ok(()) }
    }

    #[inline]
    fn layout(&self, op: OpId) -> Option<&'a Layout> {
        self.syntax.layouts.get(op.index())
    }

    fn needs_sort(&self, store: &Store, term: TermId) -> bool {
        match self.syntax.builtins.integer(store, term).filter(|_| store.arity(term) > 0) {
            Some(number) => {
                number.bits() < 64
                    && self
                        .syntax
                        .ops_named(&number.to_string())
                        .iter()
                        .any(|&op| store.signature().op(op).arity() == 0)
            }
            None => self.layout(store.op(term)).is_some_and(|layout| layout.needs_sort),
        }
    }

    /// The layout, if the term is written with its operator's holes filled.
    #[inline]
    fn mixfix(&self, store: &Store, term: TermId) -> Option<&'a Layout> {
        let layout = self.layout(store.op(term)).filter(|layout| layout.mixfix)?;
        let operator = store.signature().op(store.op(term));
        let is_numeral = operator.builtin.is_some() && self.syntax.builtins.integer(store, term).is_some();
        (!is_numeral && (!operator.axioms.iter || store.small_count(term) == Some(1))).then_some(layout)
    }

    #[inline]
    fn edges(&mut self, store: &Store, term: TermId) -> Edges {
        if let Some(edges) = self.entries[term.index()].edges {
            return edges;
        }
        let edges = self.mixfix(store, term).map_or(CLOSED, |layout| {
            let arguments = store.ordered_args(term);
            let mut edge = |at: usize, argument: TermId, side: fn(Edges) -> i16| match layout.pieces[at] {
                Piece::Word(_) => -1,
                Piece::Hole(loosest) if deep(|| self.needs_parentheses(store, term, layout, at, argument)) => loosest,
                Piece::Hole(loosest) => loosest.max(side(self.edges(store, argument))),
            };
            let left = edge(0, arguments[0], |edges| edges.left);
            Edges {
                precedence: layout.precedence,
                left,
                right: edge(layout.pieces.len() - 1, arguments[arguments.len() - 1], |edges| edges.right),
            }
        });
        self.entries[term.index()].edges = Some(edges);
        edges
    }

    /// For `argument` in the hole that is piece `at` of its parent.
    #[inline]
    fn needs_parentheses(
        &mut self,
        store: &Store,
        parent: TermId,
        layout: &Layout,
        at: usize,
        argument: TermId,
    ) -> bool {
        let (Piece::Hole(loosest), Some(own)) = (&layout.pieces[at], self.layout(store.op(argument))) else {
            return false;
        };
        let edges = self.edges(store, argument);
        let is_hole = |at: usize| matches!(layout.pieces.get(at), Some(Piece::Hole(_)));
        let (first, last, juxtaposed) =
            (at == 0, at + 1 == layout.pieces.len(), is_hole(at.wrapping_sub(1)) || is_hole(at + 1));
        let (bare, nested) = (edges.left >= 0 || edges.right >= 0, store.op(argument) == store.op(parent));
        let open = is_hole(0) || is_hole(layout.pieces.len() - 1);
        // The argument's own edge could take in the parent; or its words could be read as another operator's.
        let captures = (first && edges.right >= layout.precedence) || (last && edges.left >= layout.precedence);
        let confusable = own.shares_words && (juxtaposed || (bare && (open || layout.shares_words)));
        let chain = nested
            && (first || last)
            && layout.pieces.len() <= 3
            && is_hole(0) == is_hole(layout.pieces.len() - 1)
            && !store.axioms(parent).assoc;
        let flattenable = nested && store.axioms(parent).assoc;
        edges.precedence > *loosest
            || captures
            || (confusable && !chain)
            || flattenable
            || (bare && (self.explicit || (juxtaposed && !first && !last) || (nested && !first && !last && open)))
    }

    fn write(&mut self, store: &Store, term: TermId) -> Result<(), TooLong> {
        if let Some(index) = store.as_variable(term) {
            self.write_variable(index, store.signature().sorts.name(store.sort(term)));
            return Ok(());
        }
        let (op, arguments) = (store.op(term), store.ordered_args(term));
        let Some(layout) = self.layout(op) else {
            for (place, &side) in arguments.iter().enumerate() {
                self.text.push_str(if place == 0 {
                    ""
                } else if place % 2 == 1 {
                    " =? "
                } else {
                    " /\\ "
                });
                let bare = self
                    .layout(store.op(side))
                    .is_some_and(|_| store.signature().op(store.op(side)).name.contains("/\\"));
                self.argument(store, side, bare, false)?;
            }
            return Ok(());
        };
        if self.mixfix(store, term).is_some() {
            return self.write_mixfix(store, term, layout, &arguments);
        }
        let operator = store.signature().op(op);
        if operator.builtin.is_some() && self.write_literal(store, term) {
            return Ok(());
        }
        if operator.axioms.iter && store.small_count(term) != Some(1) {
            let _ = write!(self.text, "{}^{}", operator.name, store.count(term));
        } else {
            for (at, piece) in layout.pieces.iter().enumerate() {
                self.write_piece(layout, at, piece);
            }
        }
        for (place, &argument) in arguments.iter().enumerate() {
            self.text.push_str(if place == 0 { "(" } else { ", " });
            let shares = self.layout(store.op(argument)).is_some_and(|own| own.shares_words && own.mixfix);
            let has_comma = shares
                && (arguments.len() > 1 || layout.shares_words)
                && store.signature().op(store.op(argument)).name.contains(',');
            let parenthesised =
                has_comma && self.edges(store, argument).left.max(self.edges(store, argument).right) >= 0;
            self.argument(store, argument, parenthesised, !layout.overloaded)?;
        }
        if !arguments.is_empty() {
            self.text.push(')');
        }
        Ok(())
    }

    fn write_variable(&mut self, index: usize, sort: &str) {
        let mut sorted = self.naming.sorts;
        match self.naming.user.get(index) {
            Some(Variable { name, sort, inferred }) => {
                self.text.push_str(name);
                sorted &= !(*inferred && self.naming.as_typed);
                sorted &= self.syntax.aliases.get(name) != Some(sort) || self.syntax.words.contains_key(name);
            }
            None => {
                self.text.push(self.naming.family);
                self.text.push_str(itoa::Buffer::new().format(index - self.naming.user.len() + 1));
            }
        }
        if sorted {
            self.text.push(':');
            self.text.push_str(sort);
        }
    }

    fn write_literal(&mut self, store: &Store, term: TermId) -> bool {
        let builtins = &self.syntax.builtins;
        let _ = match (builtins.integer(store, term), store.text(term)) {
            (Some(number), _) if store.arity(term) > 0 => write!(self.text, "{number}"),
            (_, Some(text)) if builtins.qid == Some(store.op(term)) => write!(self.text, "'{text}"),
            (_, Some(text)) => self.text.write_str(&quote(text)),
            _ => return false,
        };
        true
    }

    /// Writes the space before a piece, if it takes one, and the piece if it is a word.
    #[inline]
    fn write_piece(&mut self, layout: &Layout, at: usize, piece: &Piece) {
        let opens = |piece: &Piece| matches!(piece, Piece::Word(word) if matches!(word.as_bytes(), b"(" | b"[" | b"{"));
        let word = if let Piece::Word(word) = piece { word.as_str() } else { "" };
        if at > 0 && !opens(&layout.pieces[at - 1]) && !word.starts_with(is_special) {
            self.text.push(' ');
        }
        self.text.push_str(word);
    }

    /// A flattened application is written as if it were nested to the right.
    fn write_mixfix(
        &mut self,
        store: &Store,
        term: TermId,
        layout: &Layout,
        arguments: &[TermId],
    ) -> Result<(), TooLong> {
        let is_hole = |piece: &Piece| matches!(piece, Piece::Hole(_));
        let last_hole = layout.pieces.iter().rposition(is_hole).unwrap_or(0);
        let levels = arguments.len() + 1 - store.signature().op(store.op(term)).arity();
        let chains = match (&layout.pieces[0], &layout.pieces[last_hole]) {
            (&Piece::Hole(left), &Piece::Hole(right)) if last_hole + 1 == layout.pieces.len() => {
                left.max(right) >= layout.precedence && !self.explicit
            }
            (_, inner) => *inner == Piece::Hole(LOOSEST) && !layout.shares_words,
        };
        let mut arguments = arguments.iter().copied();
        for level in 1..=levels {
            for (at, piece) in layout.pieces[..=last_hole].iter().enumerate() {
                self.write_piece(layout, at, piece);
                if at == last_hole && level < levels {
                    self.text.push_str(if chains { "" } else { "(" });
                } else if is_hole(piece)
                    && let Some(argument) = arguments.next()
                {
                    // In the middle of a chain an argument has the operator on both sides.
                    let parenthesised = self.needs_parentheses(store, term, layout, at, argument)
                        || (levels > 1
                            && level > 1
                            && store.arity(argument) > 0
                            && [0, last_hole]
                                .iter()
                                .any(|&at| self.needs_parentheses(store, term, layout, at, argument)));
                    self.argument(store, argument, parenthesised, !layout.overloaded)?;
                }
            }
        }
        if !chains || last_hole + 1 < layout.pieces.len() || levels == 1 {
            for level in 1..=levels {
                for (at, piece) in layout.pieces.iter().enumerate().skip(last_hole + 1) {
                    self.write_piece(layout, at, piece);
                }
                self.text.push_str(if chains || level == levels { "" } else { ")" });
            }
        }
        Ok(())
    }
}
