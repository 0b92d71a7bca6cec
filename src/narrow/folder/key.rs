//! The key of a row of terms in the trie: its symbols in preorder, as far as instances must keep them.
//!
//! Positions mean nothing under an associative or commutative operator, so only the number of its arguments is kept.
//! A collapsible term is like a variable.

use crate::term::{Store, TermId, VarId};
use crate::util::deep;

/// A term's key enters this many forks; as a tree it may be exponentially larger than in the store.
const MOST_FORKS: usize = 64;
/// An argument of at most this size does not count as a fork.
const TWIG: u32 = 3;
/// A long row with only these variables has them told apart. In other rows that would widen the trie for little gain.
const TRACKED: u64 = 0b1111;
const UNTRACKED: u8 = u8::MAX;
const LONG: u32 = 24;
/// The [`Item::end`] of a subterm that is still being spelled.
const UNFINISHED: u32 = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The value is an operator.
    Symbol,
    /// The value is a term.
    Constant,
    /// The value is a number of arguments.
    Count,
    /// A variable, a collapsible term, or a number of arguments that instances may change. The value is its size.
    Flexible,
    /// Not looked into.
    Unknown,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Token {
    pub value: u32,
    /// The subterms that follow it in a key.
    pub arity: u16,
    pub kind: Kind,
    /// The mask of a flexible token's variables.
    pub variables: u8,
}

impl PartialEq for Token {
    /// As one word, without a branch for each field.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let word = |&Self { value, arity, kind, variables }: &Self| {
            u64::from(value) | u64::from(arity) << 32 | (kind as u64) << 48 | u64::from(variables) << 56
        };
        word(self) == word(other)
    }
}

impl Token {
    const ANYTHING: Self = Self { value: 0, arity: 0, kind: Kind::Flexible, variables: UNTRACKED };
    const UNKNOWN: Self = Self { kind: Kind::Unknown, ..Self::ANYTHING };

    #[inline]
    fn fixed(kind: Kind, value: usize, arity: usize) -> Self {
        Self { value: value as u32, arity: arity as u16, kind, variables: 0 }
    }

    /// Whether it stands for many terms.
    #[inline]
    pub fn is_open(self) -> bool {
        matches!(self.kind, Kind::Flexible | Kind::Unknown)
    }
}

#[derive(Clone, Copy)]
pub struct Item {
    pub token: Token,
    /// Of the subterm that starts here.
    pub size: u32,
    /// The index after that subterm.
    pub end: u32,
}

#[derive(Default)]
pub struct Key {
    pub items: Vec<Item>,
    /// Whether flexible tokens have their size and variables.
    pub tracked: bool,
    /// Whether the row has an associative or commutative operator, whose arguments the key leaves out.
    pub has_sums: bool,
    /// Entered so far in the present term.
    forks: usize,
}

impl Key {
    /// Becomes the key of `row`.
    pub fn spell(&mut self, store: &Store, row: &[TermId]) {
        self.items.clear();
        self.has_sums = false;
        let is_long = row.iter().any(|&term| store.size(term) > LONG);
        self.tracked = is_long && row.iter().all(|&term| store.variable_mask(term) & !TRACKED == 0);
        for &term in row {
            self.forks = 0;
            self.append(store, term);
        }
    }

    /// Loops along the last arguments, which is where lists and numerals are long.
    fn append(&mut self, store: &Store, mut term: TermId) {
        let mut at = self.items.len();
        while let Some(last_argument) = self.append_all_but_last(store, term) {
            term = last_argument;
        }

        // All subterms along the last arguments end here.
        let end = self.items.len() as u32;
        while let Some(item) = self.items.get_mut(at) {
            if item.end == UNFINISHED {
                item.end = end;
                at += 1;
            } else {
                at = item.end as usize;
            }
        }
    }

    /// Appends the term, except for a last argument that it returns.
    #[inline(always)]
    fn append_all_but_last(&mut self, store: &Store, term: TermId) -> Option<TermId> {
        let size = store.size(term);
        let op = store.op(term);
        let axioms = store.axioms(term);
        let arguments = store.args(term);
        let symbol = |arity| Token::fixed(Kind::Symbol, op.index(), arity);
        self.has_sums |= axioms.assoc || axioms.comm;
        match *arguments {
            _ if !store.is_rigid(term) => self.push_leaf(self.flexible(store, term), size),
            [] => self.push_constant(term, size),
            _ if axioms.assoc => {
                self.push_parent(symbol(1), size);
                let is_exact = arguments.iter().all(|&argument| store.is_one_summand(op, argument));
                let count = if is_exact { Token::fixed(Kind::Count, arguments.len(), 0) } else { Token::ANYTHING };
                self.push_leaf(count, size);
            }
            _ if axioms.comm || axioms.iter => self.push_leaf(symbol(0), size),
            _ if self.forks > MOST_FORKS || arguments.len() > u16::MAX.into() => self.push_leaf(Token::UNKNOWN, size),
            [ref others @ .., last] => {
                self.push_parent(symbol(arguments.len()), size);
                for &other in others {
                    self.append_fork(store, other);
                }
                return Some(last);
            }
        }
        None
    }

    #[inline(always)]
    fn append_fork(&mut self, store: &Store, term: TermId) {
        if store.size(term) == 1 && store.is_ground(term) {
            self.push_constant(term, 1);
        } else {
            self.forks += usize::from(store.size(term) > TWIG);
            deep(|| self.append(store, term));
        }
    }

    #[inline]
    fn push_parent(&mut self, token: Token, size: u32) {
        self.items.push(Item { token, size, end: UNFINISHED });
    }

    #[inline]
    fn push_leaf(&mut self, token: Token, size: u32) {
        self.items.push(Item { token, size, end: self.items.len() as u32 + 1 });
    }

    #[inline]
    fn push_constant(&mut self, term: TermId, size: u32) {
        self.push_leaf(Token::fixed(Kind::Constant, term.index(), 0), size);
    }

    fn flexible(&self, store: &Store, term: TermId) -> Token {
        if !self.tracked {
            return Token::ANYTHING;
        }
        // The mask can be trusted only if no variable in the term shares its bit.
        let is_plain = |&term: &TermId| store.is_ground(term) || store.as_variable(term).is_some_and(VarId::owns_bit);
        let is_exact = if store.is_variable(term) { is_plain(&term) } else { store.args(term).iter().all(is_plain) };
        if !is_exact {
            return Token::ANYTHING;
        }
        Token { value: store.size(term), variables: store.variable_mask(term) as u8, ..Token::ANYTHING }
    }
}
