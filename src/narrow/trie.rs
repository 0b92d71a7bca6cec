//! Finds the stored rows of terms that may subsume a new row, and those that it may subsume, in one walk.
//!
//! A discrimination tree over the symbols in preorder. Positions mean nothing under an associative or commutative
//! operator, so only the number of its arguments is kept; a collapsible term is like a variable. A long path is spelled
//! out only as far as is needed to tell rows apart.

use smallvec::SmallVec;

use crate::term::{Store, TermId, VarId};
use crate::util::{deep, make_room};

/// A term's key enters this many forks; as a tree it may be exponentially larger than in the store.
const MOST_FORKS: usize = 64;
/// A long row with only these variables has them told apart. In other rows that would widen the trie for little gain.
const TRACKED: u64 = 0b1111;
const UNTRACKED: u8 = u8::MAX;
const LONG: u32 = 24;
/// The rest of a long row's key is spelled out at once if it is this short.
const SHORT_TAIL: usize = 6;
const RESERVED_VERTICES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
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
struct Token {
    value: u32,
    arity: u16,
    kind: Kind,
    /// The variables of a flexible token.
    variables: u8,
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
    /// Whether it stands for many terms.
    #[inline]
    fn is_open(self) -> bool {
        matches!(self.kind, Kind::Flexible | Kind::Unknown)
    }
}

const ANYTHING: Token = Token { value: 0, arity: 0, kind: Kind::Flexible, variables: UNTRACKED };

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
    tracked: bool,
    forks: usize,
}

impl Key {
    pub fn spell(&mut self, store: &Store, row: &[TermId]) {
        self.items.clear();
        self.tracked = row.iter().any(|&term| store.size(term) > LONG)
            && row.iter().all(|&term| store.variable_mask(term) & !TRACKED == 0);
        for &term in row {
            self.forks = 0;
            self.append(store, term);
        }
    }

    #[inline]
    fn push(&mut self, token: Token, size: u32) {
        self.items.push(Item { token, size, end: self.items.len() as u32 + 1 });
    }

    /// Loops along the last arguments, which is where lists and numerals are long.
    fn append(&mut self, store: &Store, mut term: TermId) {
        let start = self.items.len();
        loop {
            let (size, arguments, op, axioms) =
                (store.size(term), store.args(term), store.op(term), store.axioms(term));
            let symbol = |arity| Token { value: op.index() as u32, arity, kind: Kind::Symbol, variables: 0 };
            match *arguments {
                _ if !store.is_rigid(term) => self.push(self.flexible(store, term), size),
                [] => self.push(Token { value: term.index() as u32, kind: Kind::Constant, ..symbol(0) }, size),
                _ if axioms.assoc => {
                    self.items.push(Item { token: symbol(1), size, end: 0 });
                    let exact = arguments.iter().all(|&argument| store.is_one_summand(op, argument));
                    self.push(
                        if exact {
                            Token { value: arguments.len() as u32, kind: Kind::Count, ..symbol(0) }
                        } else {
                            ANYTHING
                        },
                        size,
                    );
                }
                _ if axioms.comm || axioms.iter => self.push(symbol(0), size),
                _ if self.forks > MOST_FORKS || arguments.len() > u16::MAX.into() => {
                    self.push(Token { kind: Kind::Unknown, ..ANYTHING }, size)
                }
                [ref others @ .., last] => {
                    self.items.push(Item { token: symbol(arguments.len() as u16), size, end: 0 });
                    for &other in others {
                        if store.size(other) == 1 && store.is_ground(other) {
                            self.push(Token { value: other.index() as u32, kind: Kind::Constant, ..symbol(0) }, 1);
                        } else {
                            self.forks += usize::from(store.size(other) > 3);
                            deep(|| self.append(store, other));
                        }
                    }
                    term = last;
                    continue;
                }
            }
            break;
        }
        let (mut at, end) = (start, self.items.len() as u32);
        while let Some(item) = self.items.get_mut(at) {
            (at, item.end) = if item.end == 0 { (at + 1, end) } else { (item.end as usize, item.end) };
        }
    }

    fn flexible(&self, store: &Store, term: TermId) -> Token {
        // A mask stands for indices modulo 64.
        let is_exact = |&term: &TermId| store.is_ground(term) || store.as_variable(term).is_some_and(VarId::owns_bit);
        if self.tracked && (is_exact(&term) || (!store.is_variable(term) && store.args(term).iter().all(is_exact))) {
            return Token { value: store.size(term), variables: store.variable_mask(term) as u8, ..ANYTHING };
        }
        ANYTHING
    }
}

enum Vertex {
    Inner(SmallVec<[(Token, u32); 3]>),
    /// One row whose key may go on, or all rows whose key ends here.
    Leaf(SmallVec<[u32; 4]>),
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
    leaves: u8,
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
    /// The last vertex on the key's own path, and its depth.
    pub reached: (usize, usize),
}

impl Trie {
    /// Adds row `id`, from a vertex on its path. `spell` gives the key of an earlier row.
    pub fn insert(&mut self, key: &Key, id: u32, (mut at, depth): (usize, usize), spell: impl Fn(u32, &mut Key)) {
        if self.vertices.is_empty() {
            return self.vertices.push(Vertex::Leaf(SmallVec::from_elem(id, 1)));
        }
        make_room(&mut self.vertices, key.items.len().saturating_sub(depth).min(RESERVED_VERTICES));
        let mut spelled = false;
        for (depth, item) in key.items.iter().enumerate().skip(depth) {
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
            if let Some(&(_, vertex)) = edges.iter().find(|(token, _)| *token == item.token) {
                at = vertex as usize;
                continue;
            }
            edges.push((item.token, next as u32));
            for item in
                Some(&key.items[depth + 1..]).filter(|tail| key.tracked && tail.len() <= SHORT_TAIL).unwrap_or_default()
            {
                self.vertices.push(Vertex::Inner(SmallVec::from_elem((item.token, self.vertices.len() as u32 + 1), 1)));
            }
            return self.vertices.push(Vertex::Leaf(SmallVec::from_elem(id, 1)));
        }
        if let Vertex::Leaf(rows) = &mut self.vertices[at] {
            rows.push(id);
        }
    }

    pub fn retrieve(&mut self, key: &Key, found: &mut Candidates) {
        found.general.clear();
        found.instance.clear();
        found.reached = (0, 0);
        let start = Cursor { vertex: 0, item: 0, skip: 0, general: true, instance: true, leaves: 0 };
        if self.vertices.is_empty() {
            return;
        }
        found.reached = self.follow(start, key, found);
        while let Some(cursor) = self.cursors.pop() {
            match &self.vertices[cursor.vertex as usize] {
                Vertex::Inner(edges) if cursor.skip > 0 => {
                    self.cursors.extend(edges.iter().map(|&(token, vertex)| Cursor {
                        vertex,
                        skip: cursor.skip - 1 + u32::from(token.arity),
                        ..cursor
                    }));
                }
                _ => drop(self.follow(cursor, key, found)),
            }
        }
    }

    /// Goes along the key's own tokens, and puts the other ways aside. Gives the last vertex and item.
    #[inline(always)]
    fn follow(&mut self, mut cursor: Cursor, key: &Key, found: &mut Candidates) -> (usize, usize) {
        loop {
            let mut own = None;
            match &self.vertices[cursor.vertex as usize] {
                Vertex::Leaf(rows) => {
                    found.general.extend(rows.iter().filter(|_| cursor.general));
                    found.instance.extend(rows.iter().filter(|_| cursor.instance));
                }
                Vertex::Inner(edges) => {
                    let item = key.items[cursor.item as usize];
                    // Most of a long path has no fork.
                    if let [(token, vertex)] = *edges.as_slice()
                        && token == item.token
                        && !token.is_open()
                    {
                        (cursor.vertex, cursor.item) = (vertex, cursor.item + 1);
                        continue;
                    }
                    let open = item.token.is_open();
                    for &(token, vertex) in edges.as_slice() {
                        if token == item.token {
                            own = Some((vertex, cursor.leaves_after(token, item)));
                        } else if (open || token.is_open())
                            && let Some(other) = (Cursor { vertex, ..cursor }).past(token, item, open)
                        {
                            self.cursors.push(other);
                        }
                    }
                }
            }
            let Some((vertex, leaves)) = own else { return (cursor.vertex as usize, cursor.item as usize) };
            cursor = Cursor { vertex, item: cursor.item + 1, leaves, ..cursor };
        }
    }
}

impl Cursor {
    #[inline]
    fn leaves_after(self, stored: Token, item: Item) -> u8 {
        self.leaves
            | if stored.kind == Kind::Flexible && stored.value == 1 && item.size == 1 { stored.variables } else { 0 }
    }

    /// Passes two different tokens, one of which stands for many terms.
    #[inline]
    fn past(mut self, stored: Token, item: Item, open: bool) -> Option<Self> {
        match stored.kind {
            Kind::Flexible => {
                // Single symbols in the place of its variables do not make a term larger.
                self.general &= stored.variables & !self.leaves != 0 || item.size <= stored.value;
                self.instance &= open;
                self.leaves = self.leaves_after(stored, item);
            }
            Kind::Unknown => {}
            _ => (self.general, self.skip) = (self.general && item.token.kind == Kind::Unknown, stored.arity.into()),
        }
        (self.general || self.instance).then_some(Self { item: item.end, ..self })
    }
}
