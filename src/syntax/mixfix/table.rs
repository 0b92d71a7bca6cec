//! A module's term syntax, as the tables that parsing and printing look things up in.

use std::sync::Arc;

use super::grammar::Grammar;
use super::layout::Layout;
use super::notation::{Notation, Piece};
use crate::rewrite::Builtins;
use crate::signature::{OpId, Signature, SortId};
use crate::util::Map;

pub struct Syntax {
    pub signature: Arc<Signature>,
    pub builtins: Builtins,
    /// The module's `var` declarations.
    pub aliases: Map<String, SortId>,
    sorts: Map<String, SortId>,
    pub(super) named: Map<String, Vec<OpId>>,
    pub(super) grammar: Grammar,
    /// By operator.
    pub(super) layouts: Vec<Layout>,
    /// By word, for `prefix`; empty if that cannot read this syntax.
    pub(super) lone_words: Vec<Option<OpId>>,
}

impl Syntax {
    /// There is a notation for each declared operator.
    pub fn new(signature: Arc<Signature>, notations: &[Notation], aliases: Map<String, SortId>) -> Self {
        debug_assert_eq!(notations.len(), signature.ops().count());
        let mut named: Map<String, Vec<OpId>> = Map::default();
        let mut grammar = Grammar::new();
        let mut layouts = Vec::new();
        for (op, notation) in signature.ops().zip(notations) {
            let operator = signature.op(op);
            let layout = Layout::new(operator, notation, &signature.sorts);
            named.entry(operator.name.clone()).or_default().push(op);
            grammar.add_operator(op, operator, &layout);
            layouts.push(layout);
        }
        let mut syntax = Self {
            builtins: Builtins::new(&signature),
            sorts: signature.sorts.declared().map(|sort| (signature.sorts.name(sort).into(), sort)).collect(),
            signature,
            aliases,
            named,
            grammar,
            layouts,
            lone_words: Vec::new(),
        };
        syntax.find_clashes();
        syntax.avoid_hopeless_forms();
        syntax.lone_words = syntax.find_lone_words();
        syntax
    }

    /// The operator of which this token is a built-in constant: a numeral, a string or a quoted identifier.
    pub(super) fn literal_op(&self, text: &str) -> Option<OpId> {
        let is_positive =
            |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit()) && digits.bytes().any(|byte| byte != b'0');
        match text.as_bytes() {
            [b'"', .., b'"'] => self.builtins.string,
            [b'\'', ..] => self.builtins.qid,
            [b'-', ..] if is_positive(&text[1..]) => self.builtins.minus,
            _ if is_positive(text) => self.builtins.successor,
            _ => None,
        }
    }

    /// Whether the token alone is a declared variable or a built-in constant.
    pub(super) fn is_variable_or_literal(&self, text: &str) -> bool {
        self.aliases.contains_key(text) || self.literal_op(text).is_some()
    }

    /// A sort by its name, or a kind as `[A]` or `[A,B]`.
    pub fn sort(&self, name: &str) -> Option<SortId> {
        let Some(members) = name.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')) else {
            return self.sorts.get(name).copied();
        };
        let mut kind = None;
        for member in split_outside_braces(members) {
            let own = self.signature.sorts.kind(*self.sorts.get(member)?);
            if *kind.get_or_insert(own) != own {
                return None;
            }
        }
        kind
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
        let members = sorts.declared().filter(|&sort| sorts.leq(sort, kind));
        sorts.maximal(members).first().copied().unwrap_or(kind)
    }

    /// The precedence of a mixfix operator, and the highest that each argument may have.
    pub fn precedences(&self, op: OpId) -> Option<(i16, Vec<i16>)> {
        let layout = &self.layouts[op.index()];
        let mut arguments = Vec::new();
        for piece in &layout.pieces {
            if let Piece::Hole(loosest) = *piece {
                arguments.push(loosest);
            }
        }
        layout.mixfix.then_some((layout.precedence, arguments))
    }
}

/// At commas, but for those in a name such as `Map{X,Y}`.
fn split_outside_braces(names: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    names.split(move |character| {
        match character {
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
        character == ',' && depth == 0
    })
}
