//! Finds the stored rows of terms that may subsume a new row, and those that it may subsume, in one walk.
//!
//! A discrimination tree over the rows' keys. A long path is spelled out only as far as is needed to tell rows apart.

use smallvec::{SmallVec, smallvec};

use super::key::{Item, Key, Kind, Token};
use crate::util::{index_type, make_room};

/// The rest of a tracked key is spelled out at once if it is this short.
const SHORT_TAIL: usize = 6;
const RESERVED_VERTICES: usize = 4096;

index_type! {
    /// A row of the folder.
    pub struct RowId(u32);
}

index_type! {
    #[derive(Default)]
    struct VertexId(u32);
}

enum Vertex {
    Inner(SmallVec<[(Token, VertexId); 3]>),
    /// One row whose key may go on, or all rows whose key ends here.
    Leaf(SmallVec<[RowId; 4]>),
}

/// A vertex, and how many items of a key lead to it. The default is the root.
#[derive(Clone, Copy, Default)]
pub struct Place {
    vertex: VertexId,
    item: u32,
}

/// One way through the trie along a key.
#[derive(Clone, Copy)]
struct Cursor {
    place: Place,
    /// Stored subterms to pass before the key is read again.
    skip: u32,
    /// Whether the rows below may still subsume the key's row,
    general: bool,
    /// and whether they may still be instances of it.
    instance: bool,
    /// The mask of the stored variables that stand for a single symbol.
    leaves: u8,
}

#[derive(Default)]
pub struct Trie {
    vertices: Vec<Vertex>,
    /// The ways that are yet to be followed.
    cursors: Vec<Cursor>,
    /// The key of the row whose leaf an insertion pushes down.
    resident: Key,
}

/// No row that qualifies is missing.
#[derive(Default)]
pub struct Candidates {
    pub general: Vec<RowId>,
    pub instances: Vec<RowId>,
    /// Where the key's own path ends.
    pub reached: Place,
}

impl Trie {
    /// Adds row `id`, from a place on its path. `spell` gives the key of an earlier row.
    pub fn insert(&mut self, key: &Key, id: RowId, from: Place, spell: impl Fn(RowId, &mut Key)) {
        if self.vertices.is_empty() {
            self.vertices.push(Vertex::Leaf(smallvec![id]));
            return;
        }
        let first = from.item as usize;
        make_room(&mut self.vertices, key.items.len().saturating_sub(first).min(RESERVED_VERTICES));
        let mut at = from.vertex;
        let mut resident_is_spelled = false;
        for (depth, item) in key.items.iter().enumerate().skip(first) {
            // A leaf in the way moves one step down its own path.
            if let Vertex::Leaf(rows) = &self.vertices[at] {
                if !resident_is_spelled {
                    spell(rows[0], &mut self.resident);
                    resident_is_spelled = true;
                }
                let edge = (self.resident.items[depth].token, self.unused_vertex());
                let leaf = std::mem::replace(&mut self.vertices[at], Vertex::Inner(smallvec![edge]));
                self.vertices.push(leaf);
            }

            // Where no edge has the key's token, the row gets a branch of its own.
            let unused = self.unused_vertex();
            let Vertex::Inner(edges) = &mut self.vertices[at] else { unreachable!("a leaf has just been moved down") };
            let Some(&(_, next)) = edges.iter().find(|(token, _)| *token == item.token) else {
                edges.push((item.token, unused));
                self.push_branch(key, depth + 1, id);
                return;
            };
            at = next;
        }
        let Vertex::Leaf(rows) = &mut self.vertices[at] else { unreachable!("no key is a prefix of another") };
        rows.push(id);
    }

    fn unused_vertex(&self) -> VertexId {
        VertexId::new(self.vertices.len())
    }

    /// Adds the vertices for the items of the key from `first` on.
    fn push_branch(&mut self, key: &Key, first: usize, id: RowId) {
        let tail = &key.items[first..];
        if key.tracked && tail.len() <= SHORT_TAIL {
            for item in tail {
                let next = VertexId::new(self.vertices.len() + 1);
                self.vertices.push(Vertex::Inner(smallvec![(item.token, next)]));
            }
        }
        self.vertices.push(Vertex::Leaf(smallvec![id]));
    }

    pub fn retrieve(&mut self, key: &Key, found: &mut Candidates) {
        found.general.clear();
        found.instances.clear();
        found.reached = Place::default();
        if self.vertices.is_empty() {
            return;
        }
        let start = Cursor { place: Place::default(), skip: 0, general: true, instance: true, leaves: 0 };
        found.reached = self.follow(start, key, found);
        while let Some(cursor) = self.cursors.pop() {
            match &self.vertices[cursor.place.vertex] {
                Vertex::Inner(edges) if cursor.skip > 0 => {
                    self.cursors.extend(edges.iter().map(|&(token, vertex)| cursor.skipping(token, vertex)));
                }
                _ => {
                    self.follow(cursor, key, found);
                }
            }
        }
    }

    /// Goes along the key's own tokens as far as it can, and puts the other ways aside.
    #[inline(always)]
    fn follow(&mut self, mut cursor: Cursor, key: &Key, found: &mut Candidates) -> Place {
        loop {
            let edges = match &self.vertices[cursor.place.vertex] {
                Vertex::Inner(edges) => edges.as_slice(),
                Vertex::Leaf(rows) => {
                    found.general.extend(rows.iter().filter(|_| cursor.general));
                    found.instances.extend(rows.iter().filter(|_| cursor.instance));
                    return cursor.place;
                }
            };
            let item = key.items[cursor.place.item as usize];

            // Most of a long path has no fork.
            if let [(token, vertex)] = *edges
                && token == item.token
                && !token.is_open()
            {
                cursor.place = Place { vertex, item: cursor.place.item + 1 };
                continue;
            }

            let mut own = None;
            for &(token, vertex) in edges {
                if token == item.token {
                    own = Some(vertex);
                } else if (item.token.is_open() || token.is_open())
                    && let Some(other) = cursor.past(token, vertex, item)
                {
                    self.cursors.push(other);
                }
            }
            let Some(vertex) = own else { return cursor.place };
            cursor.note_leaf(item.token, item);
            cursor.place = Place { vertex, item: cursor.place.item + 1 };
        }
    }
}

impl Cursor {
    /// Passes one stored token of a subterm that a flexible item of the key stands for.
    #[inline]
    fn skipping(mut self, stored: Token, vertex: VertexId) -> Self {
        self.place.vertex = vertex;
        self.skip = self.skip - 1 + u32::from(stored.arity);
        self
    }

    /// Records it if `stored` is a variable that meets a single symbol.
    #[inline]
    fn note_leaf(&mut self, stored: Token, item: Item) {
        if stored.kind == Kind::Flexible && stored.value == 1 && item.size == 1 {
            self.leaves |= stored.variables;
        }
    }

    /// Passes two different tokens, one of which stands for many terms. None if no row below can qualify any more.
    #[inline]
    fn past(mut self, stored: Token, vertex: VertexId, item: Item) -> Option<Self> {
        match stored.kind {
            Kind::Flexible => {
                // Single symbols in the place of its variables do not make a term larger.
                let may_grow = stored.variables & !self.leaves != 0;
                self.general &= may_grow || item.size <= stored.value;
                self.instance &= item.token.is_open();
                self.note_leaf(stored, item);
            }
            Kind::Unknown => {}
            Kind::Symbol | Kind::Constant | Kind::Count => {
                self.general &= item.token.kind == Kind::Unknown;
                self.skip = stored.arity.into();
            }
        }
        self.place = Place { vertex, item: item.end };
        (self.general || self.instance).then_some(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn one_walk_finds_the_more_general_rows_and_the_instances() {
        let mut example = Example::new("sort S . ops a b : -> S . op f : S S -> S . vars X Y : S .");
        let stored = ["f(X, Y)", "f(a, a)", "f(b, a)"].map(|text| example.term(text));
        let probed = example.term("f(a, X)");
        let spell = |id: RowId, key: &mut Key| key.spell(&example.store, &[stored[id.index()]]);
        let mut trie = Trie::default();
        let mut key = Key::default();
        for id in RowId::below(stored.len()) {
            spell(id, &mut key);
            trie.insert(&key, id, Place::default(), spell);
        }
        let mut found = Candidates::default();
        key.spell(&example.store, &[probed]);
        trie.retrieve(&key, &mut found);
        let [general, instance, unrelated] = [0, 1, 2].map(RowId::new);
        assert!(found.general.contains(&general) && !found.general.contains(&unrelated));
        assert_eq!(found.instances, [instance]);
    }
}
