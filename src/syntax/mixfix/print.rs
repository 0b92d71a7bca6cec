//! Prints terms so that Maude, and our own parser, read them back as the same term.
//!
//! Parentheses and sort qualifiers are added by the parent, so a subterm's own text is the same wherever it stands.
//! It is written once, and copied from there for each further occurrence, also in later terms.

use std::io::Write;

use super::notation::{LOOSEST, Piece};
use super::table::{Layout, Syntax};
use crate::rewrite::quote;
use crate::signature::OpId;
use crate::term::{Store, TermId, Variable};
use crate::util::{deep, make_room};

/// The longest text of one term, in bytes.
pub const LONGEST_TEXT: usize = 128 << 20;
/// Earlier text is forgotten when there is this much of it: so many times the longest term, within these bounds.
/// Reusing a small buffer is faster than touching new memory, so the first bound rises only as the output goes on.
const REMEMBERED_TERMS: usize = 32;
const REMEMBERED_BYTES: [usize; 2] = [1 << 16, 1 << 20];
const SHORT_TEXT: usize = 64;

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
#[derive(Clone, Copy, PartialEq)]
struct Edges {
    precedence: i16,
    left: i16,
    right: i16,
}

const CLOSED: Edges = Edges { precedence: 0, left: -1, right: -1 };

#[derive(Clone, Copy)]
struct Entry {
    /// The round in which the term's text was written at `start`.
    round: u8,
    start: u32,
    length: u32,
    /// As in [`Edges`]. The precedence is negative until they are known.
    edges: [i8; 3],
}

const BLANK: Entry = Entry { round: 0, start: 0, length: 0, edges: [-1; 3] };

/// Prints the terms of one store. Terms that it has printed must not be released.
pub struct Printer<'a> {
    syntax: &'a Syntax,
    naming: Naming<'a>,
    explicit: bool,
    text: Vec<u8>,
    limit: usize,
    longest: usize,
    least_room: usize,
    entries: Vec<Entry>,
    round: u8,
    last_exposure: (Option<Placement>, bool),
}

/// All that decides an argument's parentheses: its parent's operator, the hole, and its own operator and edges.
type Placement = (OpId, usize, OpId, Edges);

impl<'a> Printer<'a> {
    pub fn new(syntax: &'a Syntax, naming: Naming<'a>) -> Self {
        Self {
            syntax,
            naming,
            explicit: false,
            text: Vec::new(),
            limit: 0,
            longest: 0,
            least_room: REMEMBERED_BYTES[0],
            entries: Vec::new(),
            round: 1,
            last_exposure: (None, false),
        }
    }

    /// Puts parentheses around every mixfix argument, and gives every overloaded constant its sort.
    pub fn explicit(self) -> Self {
        Self { explicit: true, ..self }
    }

    pub fn print(&mut self, store: &Store, term: TermId) -> Result<&str, TooLong> {
        self.bytes(store, term).map(|text| std::str::from_utf8(text).unwrap_or_default())
    }

    /// The same text, for writing out.
    pub fn bytes(&mut self, store: &Store, term: TermId) -> Result<&[u8], TooLong> {
        let (start, outcome) = self.start(store, term, LONGEST_TEXT);
        outcome.map(|()| &self.text[start..])
    }

    /// The text, or its first characters and `...`, in at most `width` characters.
    pub fn elided(&mut self, store: &Store, term: TermId, width: usize) -> String {
        let (start, outcome) = self.start(store, term, width.saturating_mul(4).min(LONGEST_TEXT));
        let text = String::from_utf8_lossy(&self.text[start..]);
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
        if self.text.len() > (self.longest * REMEMBERED_TERMS).max(self.least_room).min(REMEMBERED_BYTES[1]) {
            self.least_room = (self.least_room * 3 / 2).min(REMEMBERED_BYTES[1]);
            self.text.clear();
            self.round = self.round.checked_add(1).unwrap_or_else(|| {
                self.entries.iter_mut().for_each(|entry| entry.round = 0);
                1
            });
        }
        if let Some(more) = term.index().checked_sub(self.entries.len()) {
            make_room(&mut self.entries, more + 1);
            self.entries.resize(term.index() + 1, BLANK);
        }
        make_room(&mut self.text, self.longest + SHORT_TEXT);
        let start = self.text.len();
        self.limit = start + room;
        let outcome = self.argument(store, term, false, false);
        self.longest = self.longest.max(self.text.len() - start).min(REMEMBERED_BYTES[1]);
        (start, outcome)
    }

    /// Writes a term in its place, which may or may not tell its kind.
    #[inline(always)]
    fn argument(&mut self, store: &Store, term: TermId, parenthesised: bool, kind_known: bool) -> Result<(), TooLong> {
        let Entry { round, start, length, .. } = self.entries[term.index()];
        if round == self.round && kind_known && !parenthesised && self.text.len() + length as usize <= self.limit {
            self.text.extend_from_within(start as usize..(start + length) as usize);
            return Ok(());
        }
        self.dress(store, term, parenthesised, kind_known)
    }

    /// The same, for a term that is new or needs parentheses or its sort.
    #[inline(never)]
    fn dress(&mut self, store: &Store, term: TermId, parenthesised: bool, kind_known: bool) -> Result<(), TooLong> {
        let qualified = !kind_known && (self.naming.sorts || self.explicit) && self.needs_sort(store, term);
        if parenthesised || qualified {
            self.text.push(b'(');
        }
        let Entry { round, start, length, .. } = self.entries[term.index()];
        if round == self.round {
            let (start, room) = (start as usize, self.limit.saturating_sub(self.text.len()));
            self.text.extend_from_within(start..start + (length as usize).min(room + 1));
        } else {
            let start = self.text.len();
            if start <= self.limit {
                deep(|| self.write(store, term))?;
                self.remember(term, start..self.text.len());
            }
        }
        if parenthesised || qualified {
            self.text.push(b')');
        }
        if qualified {
            let sorts = &self.syntax.signature.sorts;
            let sort = if sorts.is_kind(store.sort(term)) {
                self.syntax.representative(store.sort(term))
            } else {
                store.sort(term)
            };
            self.text.push(b'.');
            self.push(sorts.name(sort));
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

    #[inline(always)]
    fn edges(&mut self, store: &Store, term: TermId) -> Edges {
        let [precedence, left, right] = self.entries[term.index()].edges.map(i16::from);
        if precedence < 0 { self.find_edges(store, term) } else { Edges { precedence, left, right } }
    }

    #[inline(never)]
    fn find_edges(&mut self, store: &Store, term: TermId) -> Edges {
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
        self.entries[term.index()].edges = [edges.precedence, edges.left, edges.right].map(|level| level as i8);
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
        if self.layout(store.op(argument)).is_none_or(|own| own.self_contained) {
            return false;
        }
        // Down a list the same question comes again and again.
        let question = Some((store.op(parent), at, store.op(argument), self.edges(store, argument)));
        if self.last_exposure.0 != question {
            self.last_exposure = (question, self.is_exposed(store, parent, layout, at, argument));
        }
        self.last_exposure.1
    }

    #[inline(never)]
    fn is_exposed(&mut self, store: &Store, parent: TermId, layout: &Layout, at: usize, argument: TermId) -> bool {
        let (Piece::Hole(loosest), Some(own)) = (&layout.pieces[at], self.layout(store.op(argument))) else {
            return false;
        };
        let edges = self.edges(store, argument);
        let is_hole = |at: usize| matches!(layout.pieces.get(at), Some(Piece::Hole(_)));
        let (first, last, juxtaposed) =
            (at == 0, at + 1 == layout.pieces.len(), is_hole(at.wrapping_sub(1)) || is_hole(at + 1));
        let (bare, nested) = (edges.left >= 0 || edges.right >= 0, store.op(argument) == store.op(parent));
        let barred = own.mixfix && !bare && own.pieces.first() == own.pieces.last();
        let open = is_hole(0) || is_hole(layout.pieces.len() - 1);
        // The argument's own edge could take in the parent; or its words could be read as another operator's.
        let captures = (first && edges.right >= layout.precedence) || (last && edges.left >= layout.precedence);
        let captures = captures || (bare && (first || last) && edges.precedence > layout.precedence);
        let confusable = own.shares_words
            && (juxtaposed || (bare && (open || layout.shares_words)) || (barred && layout.shares_words));
        let chain = nested
            && !layout.nests
            && (first || last)
            && layout.pieces.len() <= 3
            && is_hole(0) == is_hole(layout.pieces.len() - 1)
            && !store.axioms(parent).assoc;
        let flattenable = nested && store.axioms(parent).assoc;
        edges.precedence > *loosest
            || captures
            || (confusable && !chain)
            || flattenable
            || (bare
                && (self.explicit
                    || layout.irregular
                    || own.irregular
                    || (juxtaposed && !first && !last)
                    || ((nested || layout.shares_words) && !first && !last && open)))
    }

    fn write(&mut self, store: &Store, term: TermId) -> Result<(), TooLong> {
        if let Some(index) = store.as_variable(term) {
            self.write_variable(index.index(), store.signature().sorts.name(store.sort(term)));
            return Ok(());
        }
        let (op, arguments) = (store.op(term), store.ordered_args(term));
        let Some(layout) = self.layout(op) else {
            for (place, &side) in arguments.iter().enumerate() {
                self.push(if place == 0 {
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
        if arguments.len() == 1 && store.op(arguments[0]) == op && !layout.needs_sort {
            return self.write_tower(store, term, layout);
        }
        if operator.axioms.iter && store.small_count(term) != Some(1) {
            let _ = write!(self.text, "{}^{}", operator.name, store.count(term));
        } else {
            self.push(&layout.gaps[0]);
        }
        for (place, &argument) in arguments.iter().enumerate() {
            self.push(if place == 0 { "(" } else { ", " });
            if layout.nests && place > 0 && place + 1 < arguments.len() {
                self.push(&layout.gaps[0]);
                self.push("(");
            }
            let shares = self.layout(store.op(argument)).is_some_and(|own| own.shares_words && own.mixfix);
            let has_comma = shares
                && (arguments.len() > 1 || layout.shares_words)
                && store.signature().op(store.op(argument)).name.contains(',');
            let parenthesised =
                has_comma && self.edges(store, argument).left.max(self.edges(store, argument).right) >= 0;
            self.argument(store, argument, parenthesised, !layout.overloaded)?;
        }
        let open = if layout.nests { arguments.len() - 1 } else { arguments.len().min(1) };
        self.text.resize(self.text.len() + open, b')');
        Ok(())
    }

    /// A run of one unary operator, such as a Peano numeral, is written in a loop.
    fn write_tower(&mut self, store: &Store, top: TermId, layout: &Layout) -> Result<(), TooLong> {
        let (opening, mut term, start) = ([&layout.gaps[0], "("].concat(), top, self.text.len());
        let is_next = |printer: &Self, term: TermId| {
            store.op(term) == store.op(top) && printer.entries[term.index()].round != printer.round
        };
        while is_next(self, term) && self.text.len() <= self.limit {
            self.push(&opening);
            term = store.arg(term, 0);
        }
        let height = (self.text.len() - start) / opening.len();
        self.argument(store, term, false, !layout.overloaded)?;
        self.text.resize(self.text.len() + height, b')');
        term = top;
        for level in 0..height {
            self.remember(term, start + level * opening.len()..self.text.len() - level);
            term = store.arg(term, 0);
        }
        Ok(())
    }

    #[inline]
    fn remember(&mut self, term: TermId, text: std::ops::Range<usize>) {
        let entry = &mut self.entries[term.index()];
        (entry.round, entry.start, entry.length) = (self.round, text.start as u32, text.len() as u32);
    }

    fn write_variable(&mut self, index: usize, sort: &str) {
        let mut sorted = self.naming.sorts;
        match self.naming.user.get(index) {
            Some(Variable { name, sort, inferred }) => {
                self.push(name);
                sorted &= !(*inferred && self.naming.as_typed);
                sorted &= self.syntax.aliases.get(name) != Some(sort) || self.syntax.words.contains_key(name);
            }
            None => {
                self.text.push(self.naming.family as u8);
                self.push(itoa::Buffer::new().format(index - self.naming.user.len() + 1));
            }
        }
        if sorted {
            self.text.push(b':');
            self.push(sort);
        }
    }

    fn write_literal(&mut self, store: &Store, term: TermId) -> bool {
        let builtins = &self.syntax.builtins;
        let _ = match (builtins.integer(store, term), store.text(term)) {
            (Some(number), _) if store.arity(term) > 0 => write!(self.text, "{number}"),
            (_, Some(text)) if builtins.qid == Some(store.op(term)) => write!(self.text, "'{text}"),
            (_, Some(text)) => self.text.write_all(quote(text).as_bytes()),
            _ => return false,
        };
        true
    }

    /// A flattened application is written as if it were nested to the right.
    fn write_mixfix(
        &mut self,
        store: &Store,
        term: TermId,
        layout: &Layout,
        arguments: &[TermId],
    ) -> Result<(), TooLong> {
        let holes = || (0..layout.pieces.len()).filter(|&at| matches!(layout.pieces[at], Piece::Hole(_)));
        let (gaps, known) = (&layout.gaps, !layout.overloaded);
        if arguments.len() < gaps.len() {
            for ((at, gap), &argument) in holes().zip(gaps).zip(arguments) {
                self.push(gap);
                let parenthesised = self.needs_parentheses(store, term, layout, at, argument);
                self.argument(store, argument, parenthesised, known)?;
            }
            self.push(&gaps[arguments.len()]);
            return Ok(());
        }
        let [first, second] = [holes().next(), holes().next_back()].map(Option::unwrap_or_default);
        let chains = match (&layout.pieces[0], &layout.pieces[second]) {
            (&Piece::Hole(left), &Piece::Hole(right)) if second + 1 == layout.pieces.len() => {
                left.max(right) >= layout.precedence && !self.explicit && !layout.nests
            }
            (_, inner) => *inner == Piece::Hole(LOOSEST) && !layout.shares_words,
        };
        let (open, close) = if chains { ("", "") } else { ("(", ")") };
        let between = [&gaps[1], open, &gaps[0]].concat();
        let (mut shape, mut exposed) = (None, [false; 2]);
        for (place, &argument) in arguments.iter().enumerate() {
            let (is_first, is_last) = (place == 0, place + 1 == arguments.len());
            self.push(if is_first {
                &gaps[0]
            } else if is_last {
                &gaps[1]
            } else {
                &between
            });
            // An argument's top symbol and edges decide its parentheses, and in a long chain they repeat.
            let own = Some((store.op(argument), self.edges(store, argument)));
            if std::mem::replace(&mut shape, own) != own {
                exposed = [first, second].map(|at| self.needs_parentheses(store, term, layout, at, argument));
            }
            // In the middle of a chain an argument has the operator on both sides.
            self.argument(store, argument, (exposed[0] && !is_last) || (exposed[1] && !is_first), known)?;
        }
        self.push(&gaps[2]);
        self.push(&[close, &gaps[2]].concat().repeat(arguments.len() - 2));
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, text: &str) {
        // Most pieces are so short that a call to copy them costs more than the copy.
        match *text.as_bytes() {
            [] => {}
            [only] => self.text.push(only),
            [a, b] => self.text.extend_from_slice(&[a, b]),
            [a, b, c] => self.text.extend_from_slice(&[a, b, c]),
            ref longer => self.text.extend_from_slice(longer),
        }
    }
}
