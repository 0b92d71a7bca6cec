//! A module's term syntax, as the tables that parsing and printing look things up in.

use std::sync::Arc;

use super::notation::{LOOSEST, Notation, Piece, gaps, layout};
use crate::rewrite::Builtins;
use crate::signature::{OpId, Signature, SortId};
use crate::util::Map;

/// A token that the syntax uses.
pub type Word = u32;
pub const OPEN: Word = 0;
pub const CLOSE: Word = 1;
pub const COMMA: Word = 2;

#[derive(Clone, Copy)]
pub enum Element {
    Word(Word),
    Hole { kind: SortId, loosest: i16 },
}

/// One way to write an operator.
pub struct Production {
    pub op: OpId,
    pub elements: Vec<Element>,
    pub precedence: i16,
    /// The prefix form of an associative operator, whose last comma and hole may repeat.
    pub variadic: bool,
}

/// How an operator is printed.
pub struct Layout {
    pub precedence: i16,
    pub pieces: Vec<Piece>,
    /// The text before each hole, with its blanks, and then the text after the last.
    pub gaps: Vec<String>,
    pub mixfix: bool,
    pub implicit: bool,
    /// One of its words, or its juxtaposition, also has another use.
    pub shares_words: bool,
    /// A run of it must show its nesting, because the flat text has another reading.
    pub nests: bool,
    /// An operator of the same name has another precedence, so precedences cannot be relied on.
    pub irregular: bool,
    /// No place needs it in parentheses.
    pub self_contained: bool,
    /// Another operator is written the same way, or nearly, so this one does not tell the kinds of its arguments.
    pub overloaded: bool,
    /// Not even the kinds of its arguments tell it from another.
    pub needs_sort: bool,
}

pub struct Syntax {
    pub signature: Arc<Signature>,
    pub builtins: Builtins,
    /// The module's `var` declarations.
    pub aliases: Map<String, SortId>,
    sorts: Map<String, SortId>,
    pub(super) words: Map<String, Word>,
    pub(super) layouts: Vec<Layout>,
    pub(super) productions: Vec<Production>,
    /// By word: the productions that start with it, and those that start with a hole and then it.
    pub(super) starting: Vec<Vec<usize>>,
    pub(super) continuing: Vec<Vec<usize>>,
    /// The productions that start with two holes.
    pub(super) juxtaposing: Vec<usize>,
    /// The highest precedence that a first hole takes where that is above its operator's own. A term that is too loose
    /// for its place may still fit as such an argument.
    pub(super) lenience: i16,
    pub(super) named: Map<String, Vec<OpId>>,
    /// By word, for `prefix`; empty if that cannot read this syntax.
    pub(super) lone_words: Vec<Option<OpId>>,
}

impl Syntax {
    /// There is a notation for each declared operator.
    pub fn new(signature: Arc<Signature>, notations: &[Notation], aliases: Map<String, SortId>) -> Self {
        let mut syntax = Self {
            builtins: Builtins::new(&signature),
            sorts: signature.sorts.declared().map(|sort| (signature.sorts.name(sort).into(), sort)).collect(),
            signature: signature.clone(),
            aliases,
            words: Map::default(),
            layouts: Vec::new(),
            productions: Vec::new(),
            starting: Vec::new(),
            continuing: Vec::new(),
            juxtaposing: Vec::new(),
            lenience: 0,
            named: Map::default(),
            lone_words: Vec::new(),
        };
        for punctuation in ["(", ")", ","] {
            syntax.word(punctuation);
        }
        for (op, notation) in signature.ops().zip(notations) {
            let (precedence, pieces) = layout(signature.op(op), notation, &signature.sorts);
            let mixfix = pieces.iter().any(|piece| matches!(piece, Piece::Hole(_)));
            let layout = Layout {
                precedence,
                gaps: gaps(&pieces),
                pieces,
                mixfix,
                implicit: notation.implicit,
                shares_words: false,
                self_contained: false,
                nests: false,
                irregular: false,
                overloaded: false,
                needs_sort: false,
            };
            syntax.named.entry(signature.op(op).name.clone()).or_default().push(op);
            syntax.add_productions(op, &layout);
            syntax.layouts.push(layout);
        }
        syntax.find_clashes();
        syntax.avoid_hopeless_forms();
        syntax.lone_words = syntax.find_lone_words();
        syntax
    }

    fn word(&mut self, text: &str) -> Word {
        if let Some(&word) = self.words.get(text) {
            return word;
        }
        self.words.insert(text.into(), self.starting.len() as Word);
        self.starting.push(Vec::new());
        self.continuing.push(Vec::new());
        self.starting.len() as Word - 1
    }

    fn add_productions(&mut self, op: OpId, layout: &Layout) {
        let signature = self.signature.clone();
        let operator = signature.op(op);
        if operator.builtin.is_some_and(|builtin| builtin.is_literal()) {
            return;
        }
        let mut kinds = operator.domain.iter().copied();
        let spelled = layout.pieces.iter().map(|piece| match *piece {
            Piece::Word(ref text) => Element::Word(self.word(text)),
            Piece::Hole(loosest) => Element::Hole { kind: kinds.next().unwrap_or(operator.range), loosest },
        });
        let spelled: Vec<Element> = spelled.collect();
        let one_token = (spelled.len() > 1 || layout.mixfix).then(|| vec![Element::Word(self.word(&operator.name))]);
        for (index, mut elements) in [spelled].into_iter().chain(one_token).enumerate() {
            let prefix = index == 1 || !layout.mixfix;
            if prefix && operator.arity() > 0 {
                for (place, &kind) in operator.domain.iter().enumerate() {
                    elements.extend([
                        Element::Word(if place == 0 { OPEN } else { COMMA }),
                        Element::Hole { kind, loosest: LOOSEST },
                    ]);
                }
                elements.push(Element::Word(CLOSE));
            }
            match elements[..] {
                [Element::Word(word), ..] => self.starting[word as usize].push(self.productions.len()),
                [_, Element::Word(word), ..] => self.continuing[word as usize].push(self.productions.len()),
                [_, _, ..] => self.juxtaposing.push(self.productions.len()),
                _ => {}
            }
            let precedence = if prefix { 0 } else { layout.precedence };
            if let Some(&Element::Hole { loosest, .. }) = elements.first()
                && loosest > precedence
            {
                self.lenience = self.lenience.max(loosest);
            }
            self.productions.push(Production { op, elements, precedence, variadic: prefix && operator.axioms.assoc });
        }
    }

    /// The operators of which this token is a built-in constant: a numeral, a string or a quoted identifier.
    pub(super) fn literal_kinds(&self, text: &str) -> impl Iterator<Item = OpId> + use<> {
        let is_numeral =
            |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit()) && digits.bytes().any(|byte| byte != b'0');
        let op = match text.as_bytes() {
            [b'"', .., b'"'] => self.builtins.string,
            [b'\'', ..] => self.builtins.qid,
            [b'-', ..] if is_numeral(&text[1..]) => self.builtins.minus,
            _ if is_numeral(text) => self.builtins.successor,
            _ => None,
        };
        op.into_iter()
    }

    /// A sort by its name, or a kind as `[A]` or `[A,B]`.
    pub fn sort(&self, name: &str) -> Option<SortId> {
        let Some(members) = name.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')) else {
            return self.sorts.get(name).copied();
        };
        let mut depth = 0isize;
        let members = members.split(|character| {
            depth += isize::from(character == '{') - isize::from(character == '}');
            character == ',' && depth == 0
        });
        let mut kinds = members.map(|member| self.sorts.get(member).map(|&sort| self.signature.sorts.kind(sort)));
        let first = kinds.next()?;
        first.filter(|_| kinds.all(|kind| kind == first))
    }

    pub fn sort_names(&self) -> impl Iterator<Item = &str> {
        self.sorts.keys().map(String::as_str)
    }

    /// The operators with this name, over whatever kinds.
    pub fn ops_named(&self, name: &str) -> &[OpId] {
        self.named.get(name).map_or(&[], Vec::as_slice)
    }

    /// The first declared sort of a kind, which can name it.
    pub fn representative(&self, kind: SortId) -> SortId {
        let sorts = &self.signature.sorts;
        sorts.maximal(sorts.declared().filter(|&sort| sorts.leq(sort, kind))).first().copied().unwrap_or(kind)
    }

    /// The precedence of a mixfix operator, and the highest that each argument may have.
    pub fn precedences(&self, op: OpId) -> Option<(i16, Vec<i16>)> {
        let layout = Some(&self.layouts[op.index()]).filter(|layout| layout.mixfix)?;
        Some((
            layout.precedence,
            layout
                .pieces
                .iter()
                .filter_map(|piece| if let Piece::Hole(loosest) = *piece { Some(loosest) } else { None })
                .collect(),
        ))
    }
}
