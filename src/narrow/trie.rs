//! Finds the stored rows of terms that may subsume a new row, and those that it may subsume, in one walk.
//!
//! A discrimination tree over the symbols in preorder. Positions mean nothing under an associative or commutative
//! operator, so only the number of its arguments is kept; a collapsible term is like a variable. A path is spelled
//! out only as far as is needed to tell rows apart.

use smallvec::SmallVec;

use crate::signature::OpId;
use crate::term::{Store, TermId};

/// A term's key enters this many forks; as a tree it may be exponentially larger than in the store.
const MOST_FORKS: usize = 64;
/// The mask of variables that cannot be followed.
const UNTRACKED: u64 = u64::MAX;
const TRACKED_VARIABLES: usize = 63;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Symbol {
        op: OpId,
        arity: u32,
    },
    Constant(TermId),
    Count(u32),
    /// A variable (of size 1), a collapsible term, or a number of arguments that instances may change.
    Flexible {
        variables: u64,
        size: u32,
    },
    /// Not looked into.
    Unknown,
}

impl Token {
    fn arity(self) -> u32 {
        if let Self::Symbol { arity, .. } = self { arity } else { 0 }
    }
}

#[derive(Clone, Copy)]
struct Item {
    token: Token,
    size: u32,
    /// The index after this item's subterm.
    end: u32,
}

#[derive(Default)]
pub struct Key {
    items: Vec<Item>,
    pending: Vec<TermId>,
    ends: Vec<u32>,
}

impl Key {
    pub fn spell(&mut self, store: &Store, row: &[TermId]) {
        self.items.clear();
        for &component in row {
            let mut forks = 0;
            self.pending.push(component);
            while let Some(term) = self.pending.pop() {
                let (size, arguments, op) = (store.size(term), store.args(term), store.op(term));
                let mut push = |token| self.items.push(Item { token, size, end: 0 });
                if !store.is_rigid(term) {
                    let is_tracked = |&term: &TermId| {
                        store.is_ground(term) || store.as_variable(term).is_some_and(|index| index < TRACKED_VARIABLES)
                    };
                    let exact = if arguments.is_empty() { is_tracked(&term) } else { arguments.iter().all(is_tracked) };
                    push(Token::Flexible {
                        variables: if exact { store.variable_mask(term) } else { UNTRACKED },
                        size,
                    });
                    continue;
                }
                let axioms = store.axioms(term);
                if arguments.is_empty() {
                    push(Token::Constant(term));
                } else if axioms.assoc {
                    push(Token::Symbol { op, arity: 1 });
                    let exact = arguments.iter().all(|&argument| store.is_one_summand(op, argument));
                    push(if exact {
                        Token::Count(arguments.len() as u32)
                    } else {
                        Token::Flexible { variables: UNTRACKED, size }
                    });
                } else if axioms.comm || axioms.iter {
                    push(Token::Symbol { op, arity: 0 });
                } else {
                    forks +=
                        usize::from(arguments.iter().filter(|&&argument| store.size(argument) > 3).nth(1).is_some());
                    if forks > MOST_FORKS {
                        push(Token::Unknown);
                    } else {
                        push(Token::Symbol { op, arity: arguments.len() as u32 });
                        self.pending.extend(arguments.iter().rev());
                    }
                }
            }
        }
        self.ends.clear();
        for (index, item) in self.items.iter_mut().enumerate().rev() {
            item.end = (0..item.token.arity()).filter_map(|_| self.ends.pop()).last().unwrap_or(index as u32 + 1);
            self.ends.push(item.end);
        }
    }
}

enum Vertex {
    Inner(SmallVec<[(Token, u32); 2]>),
    /// One row whose key may go on, or all rows whose key ends here.
    Leaf(SmallVec<[u32; 2]>),
}

#[derive(Clone, Copy)]
struct Cursor {
    vertex: u32,
    item: u32,
    /// Stored subterms to pass before the key is read again.
    skip: u32,
    general: bool,
    instance: bool,
    /// The stored variables that stand for a single symbol.
    leaves: u64,
}

#[derive(Default)]
pub struct Trie {
    vertices: Vec<Vertex>,
    cursors: Vec<Cursor>,
    resident: Key,
}

/// Row numbers. No row that qualifies is missing.
#[derive(Default)]
pub struct Candidates {
    pub general: Vec<u32>,
    pub instance: Vec<u32>,
}

impl Trie {
    /// Adds row `id`. `spell` gives the key of an earlier row.
    pub fn insert(&mut self, key: &Key, id: u32, spell: impl Fn(u32, &mut Key)) {
        if self.vertices.is_empty() {
            return self.vertices.push(Vertex::Leaf(SmallVec::from_elem(id, 1)));
        }
        let (mut at, mut spelled) = (0, false);
        for (depth, item) in key.items.iter().enumerate() {
            let next = self.vertices.len();
            if let Vertex::Leaf(rows) = &mut self.vertices[at] {
                if !std::mem::replace(&mut spelled, true) {
                    spell(rows[0], &mut self.resident);
                }
                let edge = (self.resident.items[depth].token, next as u32);
                let leaf = std::mem::replace(&mut self.vertices[at], Vertex::Inner(SmallVec::from_elem(edge, 1)));
                self.vertices.push(leaf);
            }
            let next = self.vertices.len();
            let Vertex::Inner(edges) = &mut self.vertices[at] else { return };
            match edges.iter().find(|(token, _)| *token == item.token) {
                Some(&(_, vertex)) => at = vertex as usize,
                None => {
                    edges.push((item.token, next as u32));
                    return self.vertices.push(Vertex::Leaf(SmallVec::from_elem(id, 1)));
                }
            }
        }
        if let Vertex::Leaf(rows) = &mut self.vertices[at] {
            rows.push(id);
        }
    }

    pub fn retrieve(&mut self, key: &Key, found: &mut Candidates) {
        found.general.clear();
        found.instance.clear();
        let start = Cursor { vertex: 0, item: 0, skip: 0, general: true, instance: true, leaves: 0 };
        self.cursors.extend((!self.vertices.is_empty()).then_some(start));
        while let Some(cursor) = self.cursors.pop() {
            match &self.vertices[cursor.vertex as usize] {
                Vertex::Leaf(rows) => {
                    found.general.extend_from_slice(if cursor.general { rows } else { &[] });
                    found.instance.extend_from_slice(if cursor.instance { rows } else { &[] });
                }
                Vertex::Inner(edges) => {
                    for &(token, vertex) in edges {
                        let next = Cursor { vertex, ..cursor }.after(token, key);
                        if next.general || next.instance {
                            self.cursors.push(next);
                        }
                    }
                }
            }
        }
    }
}

impl Cursor {
    #[inline]
    fn after(mut self, stored: Token, key: &Key) -> Self {
        if self.skip > 0 {
            self.skip = self.skip - 1 + stored.arity();
            return self;
        }
        let item = key.items[self.item as usize];
        let open = matches!(item.token, Token::Flexible { .. } | Token::Unknown);
        match stored {
            Token::Flexible { variables, size } => {
                // Single symbols in the place of its variables do not make a term larger.
                self.general &= variables & !self.leaves != 0 || item.size <= size;
                self.leaves |= if size == 1 && item.size == 1 && variables != UNTRACKED { variables } else { 0 };
                self.instance &= open;
            }
            Token::Unknown => {}
            _ if open => {
                self.general &= item.token == Token::Unknown;
                self.skip = stored.arity();
            }
            _ => {
                let same = stored == item.token;
                return Self {
                    item: self.item + 1,
                    general: self.general && same,
                    instance: self.instance && same,
                    ..self
                };
            }
        }
        Self { item: item.end, ..self }
    }
}
