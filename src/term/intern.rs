//! Hash-consing: finds the node for a symbol over given arguments, or else makes it.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::id::TermId;
use super::node::{LARGE, Node, youngest};
use super::store::Store;
use super::variable::{VarId, Variable};
use crate::signature::{OpId, SortId};
use crate::util::make_room;

/// What a string or a large count takes in its table, besides its contents.
const ENTRY_BYTES: usize = 96;

impl Store {
    #[inline]
    pub fn variable(&mut self, id: VarId, sort: SortId) -> TermId {
        let data = id.index() as u32;
        let hash = hash_variable(id, sort);
        let is_it = |node: &Node| node.op == OpId::VARIABLE && node.data == data && node.sort == sort;
        self.table.find(hash, |term| is_it(self.node(term))).unwrap_or_else(|slot| {
            let term = self.push(Node { sort, variables: id.bit(), ..self.blank(OpId::VARIABLE, data) });
            self.table.insert(slot, hash, term);
            term
        })
    }

    /// The terms for a list of variables, in which entry `i` names the variable with index `i`.
    pub fn declare(&mut self, variables: &[Variable]) -> Vec<TermId> {
        VarId::enumerate(variables).map(|(id, variable)| self.variable(id, variable.sort)).collect()
    }

    /// A member of the family of constants that the nullary `op` stands for, such as the strings.
    pub fn literal(&mut self, op: OpId, text: &str) -> TermId {
        let data = self.encode_text(text.into());
        self.intern(op, data, self.scratch.len())
    }

    /// The `data` of a literal.
    pub(super) fn encode_text(&mut self, text: Arc<str>) -> u32 {
        1 + self.texts.intern(text, |text| self.literal_bytes += ENTRY_BYTES + text.len())
    }

    /// The `data` of a tower of this height.
    pub(super) fn encode_count(&mut self, count: BigUint) -> u32 {
        match count.to_u32() {
            Some(small @ ..LARGE) => small,
            // The table holds it twice.
            _ => {
                LARGE + self.counts.intern(count, |count| self.literal_bytes += ENTRY_BYTES + count.bits() as usize / 4)
            }
        }
    }

    /// The node for `op` over the arguments that `scratch` holds from `base` on, which it gives up.
    pub(super) fn intern(&mut self, op: OpId, data: u32, base: usize) -> TermId {
        let arguments = &self.scratch[base..];
        let is_it = |term: TermId| {
            let node = self.node(term);
            node.op == op && node.data == data && self.args(term) == arguments
        };
        let term = match youngest(arguments).map(|argument| (argument, self.node(argument).first_parent)) {
            // Nothing has been built on the youngest argument yet, so the term is new.
            Some((argument, TermId::NONE)) => {
                let term = self.push_application(op, data, base);
                self.node_mut(argument).first_parent = term;
                term
            }
            Some((_, first_parent)) if is_it(first_parent) => first_parent,
            // Every other application is in the table.
            _ => {
                let hash = hash_application(op, data, arguments);
                self.table.find(hash, is_it).unwrap_or_else(|slot| {
                    let term = self.push_application(op, data, base);
                    self.table.insert(slot, hash, term);
                    term
                })
            }
        };
        self.scratch.truncate(base);
        term
    }

    /// Lets [`Self::intern`] find a node that was moved. No younger node can be found yet.
    pub(super) fn link(&mut self, term: TermId) {
        if let Some(argument) = youngest(self.args(term))
            && self.node(argument).first_parent == TermId::NONE
        {
            self.node_mut(argument).first_parent = term;
            return;
        }
        let hash = match self.as_variable(term) {
            Some(id) => hash_variable(id, self.sort(term)),
            None => hash_application(self.op(term), self.node(term).data, self.args(term)),
        };
        if let Err(slot) = self.table.find(hash, |_| false) {
            self.table.insert(slot, hash, term);
        }
    }

    fn push_application(&mut self, op: OpId, data: u32, base: usize) -> TermId {
        let arity = self.scratch.len() - base;
        let node = Node { len: arity as u32, ..self.blank(op, data) };
        make_room(&mut self.arguments, arity);
        self.arguments.extend_from_slice(&self.scratch[base..]);
        self.push(node)
    }

    /// A node without arguments that is yet to be described.
    #[inline]
    fn blank(&self, op: OpId, data: u32) -> Node {
        Node {
            op,
            data,
            start: self.arguments.len() as u32,
            len: 0,
            first_parent: TermId::NONE,
            size: 1,
            normal: TermId::NONE,
            sort: SortId::new(0),
            flags: 0,
            notes: 0,
            variables: 0,
            generation: self.generation,
        }
    }

    #[inline]
    fn push(&mut self, node: Node) -> TermId {
        let term = TermId::new(self.nodes.len(), node.generation);
        make_room(&mut self.nodes, 1);
        self.nodes.push(node);
        self.describe(term);
        term
    }
}

const VARIABLE_SEED: u64 = 1;
const APPLICATION_SEED: u64 = 2;

#[inline]
fn hash_variable(id: VarId, sort: SortId) -> u32 {
    finish(mix(mix(VARIABLE_SEED, id.index()), sort.index()))
}

#[inline]
fn hash_application(op: OpId, data: u32, arguments: &[TermId]) -> u32 {
    let head = mix(mix(APPLICATION_SEED, op.index()), data as usize);
    // Two ids fit in a word, which halves the work on a long sum.
    let (pairs, last) = arguments.as_chunks::<2>();
    let mut hash = head;
    for [left, right] in pairs {
        hash = mix(hash, left.index().rotate_left(32) ^ right.index());
    }
    for term in last {
        hash = mix(hash, term.index());
    }
    finish(hash)
}

#[inline]
fn mix(hash: u64, word: usize) -> u64 {
    (hash.rotate_left(26) ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A product mixes upwards only, so the upper half is folded down and mixed again.
#[inline]
fn finish(hash: u64) -> u32 {
    ((hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}
