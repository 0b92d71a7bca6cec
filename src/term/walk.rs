//! Walks over terms that enter each shared subterm once.

use super::{Store, TermId};
use crate::util::{Map, Short, make_room};

/// A path from the root, as indices into [`Store::args`].
pub type Position = Short<u32>;

/// Whether a [walk](Store::walk) goes on to the arguments of the term that it is at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    Enter,
    Skip,
}

impl Visit {
    #[inline]
    pub fn enter_if(wanted: bool) -> Self {
        if wanted { Self::Enter } else { Self::Skip }
    }
}

/// A table from terms to terms that is emptied in constant time.
#[derive(Clone, Default)]
pub struct Memo {
    entries: Vec<(u32, TermId)>,
    round: u32,
}

impl Memo {
    /// Empties the table and makes room for ids below `terms`.
    #[inline]
    pub fn reset(&mut self, terms: usize) {
        if self.round == u32::MAX {
            *self = Self::default();
        }
        self.round += 1;
        if let Some(more @ 1..) = terms.checked_sub(self.entries.len()) {
            make_room(&mut self.entries, more);
            self.entries.resize(terms, (0, TermId::NONE));
        }
    }

    #[inline]
    pub fn get(&self, term: TermId) -> Option<TermId> {
        let (round, value) = self.entries[term.index()];
        (round == self.round).then_some(value)
    }

    #[inline]
    pub fn set(&mut self, term: TermId, value: TermId) {
        self.entries[term.index()] = (self.round, value);
    }
}

impl Store {
    /// Visits the distinct subterms of `roots` in preorder, and enters those for which `visit` says so.
    #[inline]
    pub fn walk(&mut self, roots: &[TermId], mut visit: impl FnMut(&Self, TermId) -> Visit) {
        self.memo.reset(self.nodes.len());
        let base = self.scratch.len();
        self.scratch.extend(roots.iter().rev());
        while self.scratch.len() > base {
            let Some(term) = self.scratch.pop().filter(|&term| self.memo.get(term).is_none()) else { continue };
            self.memo.set(term, term);
            if visit(self, term) == Visit::Enter {
                let node = &self.nodes[term.index()];
                self.scratch.extend(self.arguments[node.start as usize..][..node.len as usize].iter().rev());
            }
        }
    }

    /// The distinct subterms of `roots`, in preorder.
    pub fn subterms(&mut self, roots: &[TermId]) -> Vec<TermId> {
        let mut found = Vec::new();
        self.walk(roots, |_, term| {
            found.push(term);
            Visit::Enter
        });
        found
    }

    /// The distinct variables of `roots`, in order of appearance.
    pub fn variables(&mut self, roots: &[TermId]) -> Vec<TermId> {
        let mut found = Vec::new();
        self.walk(roots, |store, term| {
            if store.is_variable(term) {
                found.push(term);
            }
            Visit::enter_if(!store.is_ground(term))
        });
        found
    }

    pub fn occurs(&mut self, variable: TermId, term: TermId) -> bool {
        let (bit, mut found) = (self.variable_mask(variable), false);
        if self.variable_mask(term) & bit != 0 {
            self.walk(&[term], |store, subterm| {
                found |= subterm == variable;
                Visit::enter_if(!found && store.variable_mask(subterm) & bit != 0)
            });
        }
        found
    }

    /// The first position of `subterm` in breadth-first order.
    pub fn position(&self, term: TermId, subterm: TermId) -> Option<Position> {
        let mut position = Position::new();
        if term == subterm {
            return Some(position);
        }
        if let Some(place) = self.args(term).iter().position(|&argument| argument == subterm) {
            return Some(Position::from_elem(place as u32, 1));
        }
        let mut parents: Map<TermId, (TermId, u32)> = Map::default();
        let (mut queue, mut next) = (vec![term], 0);
        while !parents.contains_key(&subterm) {
            let parent = *queue.get(next)?;
            next += 1;
            for (place, &argument) in self.args(parent).iter().enumerate().filter(|&(_, &child)| child >= subterm) {
                parents.entry(argument).or_insert_with(|| {
                    queue.push(argument);
                    (parent, place as u32)
                });
            }
        }
        let mut at = subterm;
        while let Some(&(parent, place)) = parents.get(&at) {
            position.push(place);
            at = parent;
        }
        position.reverse();
        Some(position)
    }

    /// Applies `substitution` to `term` except at `position`, where it puts `replacement` as it is.
    pub fn replace(&mut self, term: TermId, position: &[u32], replacement: TermId, substitution: &[TermId]) -> TermId {
        let mut spine = Short::new();
        position.iter().fold(term, |parent, &place| {
            spine.push((parent, place as usize));
            self.arg(parent, place as usize)
        });
        spine.into_iter().rev().fold(replacement, |inner, (parent, place)| {
            let mut arguments = Short::from_slice(self.args(parent));
            arguments.remove(place);
            self.apply_all(&mut arguments, substitution);
            arguments.insert(place, inner);
            self.remake(parent, &arguments)
        })
    }
}
