//! Hash-consed terms: nodes, what is cached on them, and the freeing of scratch terms.

use std::hash::Hash;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::table::Table;
use super::walk::Memo;
use super::{VarId, Variable};
use crate::signature::{Axioms, OpId, Signature, SortId};
use crate::util::{Map, make_room};

/// A term of one store. Two canonical terms are equal modulo the axioms exactly when their ids are equal.
/// Arguments have smaller ids than their parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(u32);

impl TermId {
    /// No term: in a substitution, a variable that is left alone.
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(super) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A yes-or-no fact that a higher layer caches on a node.
#[derive(Clone, Copy)]
pub enum Note {
    /// Some variant equation rewrites the term.
    Reducible,
    /// The top symbol of some subterm is one that narrowing must look at.
    Defined,
    /// The term is being normalised.
    Active,
}

pub(super) const COLLAPSIBLE: u8 = 1;
pub(super) const MAY_VANISH: u8 = 2;
/// Some subterm is collapsible.
pub(super) const UNSTABLE: u8 = 4;
/// The `data` of an application that was not made canonical.
pub(super) const RAW: u32 = u32::MAX;
/// Counts from here on are indices into the table of large counts.
const LARGE: u32 = 1 << 31;

#[derive(Clone)]
pub(super) struct Node {
    pub op: OpId,
    /// A variable's index, an iteration count, or one more than a literal's index.
    pub data: u32,
    pub start: u32,
    pub len: u32,
    /// The first node whose youngest argument this one is. Only the later ones need the hash table, so building on
    /// new terms stays in memory that was just touched.
    pub first_parent: TermId,
    pub size: u32,
    pub normal: TermId,
    pub sort: SortId,
    pub flags: u8,
    /// Two bits for each [`Note`]: known, and true.
    pub notes: u8,
    /// Bit `i % 64` for each variable `i` in the term.
    pub variables: u64,
}

#[derive(Clone, Default)]
struct Interner<T> {
    values: Vec<T>,
    indices: Map<T, u32>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    fn intern(&mut self, value: T) -> u32 {
        *self.indices.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}

/// A point that [`Store::release`] can go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    nodes: usize,
    normalised: usize,
}

/// Terms over one signature, canonical modulo its axioms: associative operators are flattened, identities are
/// removed, the arguments of a commutative operator are sorted by id and repeated as often as they occur, and a
/// tower of an `iter` operator is one node.
///
/// A variable is an index and a sort. One problem uses an index with one sort only.
#[derive(Clone)]
pub struct Store {
    pub(super) signature: Arc<Signature>,
    /// By operator. A copy, because nearly every step on a term asks.
    pub(super) axioms: Vec<Axioms>,
    pub(super) nodes: Vec<Node>,
    pub(super) arguments: Vec<TermId>,
    table: Table,
    pub(super) identities: Vec<TermId>,
    /// The distinct identity elements.
    pub(super) units: Vec<TermId>,
    counts: Interner<BigUint>,
    texts: Interner<Arc<str>>,
    /// Nodes whose normal form is younger than they are.
    normalised: Vec<TermId>,
    /// Nodes below this are never released.
    floor: usize,
    pub(super) scratch: Vec<TermId>,
    pub(super) memo: Memo,
}

impl Store {
    pub fn new(signature: Arc<Signature>) -> Self {
        Self {
            axioms: signature.ops().chain([signature.problem_op()]).map(|op| signature.op(op).axioms).collect(),
            identities: vec![TermId::NONE; signature.problem_op().index() + 1],
            signature,
            nodes: Vec::new(),
            arguments: Vec::new(),
            table: Table::new(),
            units: Vec::new(),
            counts: Interner::default(),
            texts: Interner::default(),
            normalised: Vec::new(),
            floor: 0,
            scratch: Vec::new(),
            memo: Memo::default(),
        }
    }

    #[inline]
    pub fn signature(&self) -> &Arc<Signature> {
        &self.signature
    }

    #[inline]
    pub(super) fn node(&self, term: TermId) -> &Node {
        &self.nodes[term.index()]
    }

    /// The top symbol, which is [`OpId::VARIABLE`] for a variable.
    #[inline]
    pub fn op(&self, term: TermId) -> OpId {
        self.node(term).op
    }

    /// The axioms of the top symbol. A variable has none.
    #[inline]
    pub fn axioms(&self, term: TermId) -> Axioms {
        self.axioms.get(self.op(term).index()).copied().unwrap_or_default()
    }

    #[inline]
    pub fn args(&self, term: TermId) -> &[TermId] {
        let node = self.node(term);
        &self.arguments[node.start as usize..][..node.len as usize]
    }

    #[inline]
    pub fn arg(&self, term: TermId, place: usize) -> TermId {
        self.arguments[self.node(term).start as usize + place]
    }

    #[inline]
    pub fn arity(&self, term: TermId) -> usize {
        self.node(term).len as usize
    }

    /// The least sort.
    #[inline]
    pub fn sort(&self, term: TermId) -> SortId {
        self.node(term).sort
    }

    pub fn kind(&self, term: TermId) -> SortId {
        self.signature.sorts.kind(self.sort(term))
    }

    #[inline]
    pub fn has_sort(&self, term: TermId, sort: SortId) -> bool {
        self.signature.leq(self.sort(term), sort)
    }

    /// Whether a variable of `sort` matches the term. As in Maude, a kind that is no more than the sort counts as it.
    #[inline]
    pub fn fits(&self, term: TermId, sort: SortId) -> bool {
        self.has_sort(term, sort) || self.signature.sorts.fills(sort, self.sort(term))
    }

    /// The number of symbols in the term as a tree with binary sums, up to `u32::MAX`.
    #[inline]
    pub fn size(&self, term: TermId) -> u32 {
        self.node(term).size
    }

    /// The index of the variable, if the term is one.
    #[inline]
    pub fn as_variable(&self, term: TermId) -> Option<VarId> {
        self.is_variable(term).then(|| self.var_id(term))
    }

    /// The index of a term that is known to be a variable.
    #[inline]
    pub fn var_id(&self, variable: TermId) -> VarId {
        debug_assert!(self.is_variable(variable));
        VarId::new(self.node(variable).data as usize)
    }

    #[inline]
    pub fn is_variable(&self, term: TermId) -> bool {
        self.op(term) == OpId::VARIABLE
    }

    #[inline]
    pub fn is_ground(&self, term: TermId) -> bool {
        self.node(term).variables == 0
    }

    /// Bit `i % 64` for each variable `i` in the term.
    #[inline]
    pub fn variable_mask(&self, term: TermId) -> u64 {
        self.node(term).variables
    }

    /// Whether an instance of this application may equal one of its arguments, by an identity or idempotence.
    /// If not, every instance has the same top symbol.
    #[inline]
    pub fn is_collapsible(&self, term: TermId) -> bool {
        self.node(term).flags & COLLAPSIBLE != 0
    }

    /// Whether the term is an application whose top symbol is that of all its instances.
    #[inline]
    pub fn is_rigid(&self, term: TermId) -> bool {
        !self.is_variable(term) && !self.is_collapsible(term)
    }

    /// Whether no subterm is collapsible.
    #[inline]
    pub fn is_stable(&self, term: TermId) -> bool {
        self.node(term).flags & UNSTABLE == 0
    }

    #[inline]
    pub fn identity(&self, op: OpId) -> Option<TermId> {
        Some(self.identities[op.index()]).filter(|&identity| identity != TermId::NONE)
    }

    /// The identity elements of all operators.
    pub fn units(&self) -> &[TermId] {
        &self.units
    }

    /// How often the `iter` operator on top is applied.
    pub fn count(&self, term: TermId) -> BigUint {
        match self.node(term).data {
            small @ ..LARGE => small.into(),
            large => self.counts.values[(large - LARGE) as usize].clone(),
        }
    }

    /// [`Self::count`], if it is below 2³¹.
    #[inline]
    pub fn small_count(&self, term: TermId) -> Option<u32> {
        Some(self.node(term).data).filter(|&count| count < LARGE)
    }

    pub(super) fn encode_count(&mut self, count: BigUint) -> u32 {
        count.to_u32().filter(|&small| small < LARGE).unwrap_or_else(|| LARGE + self.counts.intern(count))
    }

    /// The text of a term made by [`Self::literal`].
    pub fn text(&self, term: TermId) -> Option<&str> {
        let node = self.node(term);
        (node.op != OpId::VARIABLE && node.len == 0 && node.data > 0)
            .then(|| &*self.texts.values[node.data as usize - 1])
    }

    /// A member of the family of constants that the nullary `op` stands for, such as the strings.
    pub fn literal(&mut self, op: OpId, text: &str) -> TermId {
        let data = self.texts.intern(text.into()) + 1;
        self.intern(op, data, self.scratch.len())
    }

    #[inline]
    pub fn variable(&mut self, id: VarId, sort: SortId) -> TermId {
        let data = id.index() as u32;
        let hash = finish(mix(mix(1, data), sort.index() as u32));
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

    /// The node for `op` over the arguments that `scratch` holds from `base` on, which it gives up.
    pub(super) fn intern(&mut self, op: OpId, data: u32, base: usize) -> TermId {
        let arguments = &self.scratch[base..];
        let is_it = |term: TermId| {
            let node = self.node(term);
            node.op == op
                && node.data == data
                && node.len as usize == arguments.len()
                && self.args(term).iter().zip(arguments).all(|(own, other)| own == other)
        };
        let term = match youngest(arguments).map(|argument| (argument, self.node(argument).first_parent)) {
            Some((argument, TermId::NONE)) => {
                let term = self.push_application(op, data, base);
                self.nodes[argument.index()].first_parent = term;
                term
            }
            Some((_, parent)) if is_it(parent) => parent,
            _ => {
                let seed = mix(mix(2, op.index() as u32), data);
                let hash = finish(arguments.iter().fold(seed, |hash, term| mix(hash, term.0)));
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

    fn push_application(&mut self, op: OpId, data: u32, base: usize) -> TermId {
        let node = Node { len: (self.scratch.len() - base) as u32, ..self.blank(op, data) };
        make_room(&mut self.arguments, node.len as usize);
        self.arguments.extend_from_slice(&self.scratch[base..]);
        self.push(node)
    }

    #[inline]
    fn blank(&self, op: OpId, data: u32) -> Node {
        let (start, sort) = (self.arguments.len() as u32, SortId::new(0));
        let (first_parent, normal) = (TermId::NONE, TermId::NONE);
        Node { op, data, start, len: 0, first_parent, size: 1, normal, sort, flags: 0, notes: 0, variables: 0 }
    }

    #[inline]
    fn push(&mut self, node: Node) -> TermId {
        let term = TermId::new(self.nodes.len());
        make_room(&mut self.nodes, 1);
        self.nodes.push(node);
        self.describe(term);
        term
    }

    /// Records a sort that a membership has shown the term to have.
    pub fn lower_sort(&mut self, term: TermId, sort: SortId) {
        if self.signature.leq(sort, self.sort(term)) {
            self.nodes[term.index()].sort = sort;
        }
    }

    #[inline]
    pub fn note(&self, term: TermId, note: Note) -> Option<bool> {
        let bits = self.node(term).notes >> (2 * note as u8);
        (bits & 1 != 0).then_some(bits & 2 != 0)
    }

    #[inline]
    pub fn set_note(&mut self, term: TermId, note: Note, value: bool) {
        let (notes, shift) = (&mut self.nodes[term.index()].notes, 2 * note as u8);
        *notes = *notes & !(3 << shift) | (1 | u8::from(value) << 1) << shift;
    }

    #[inline]
    pub fn normal_form(&self, term: TermId) -> Option<TermId> {
        Some(self.node(term).normal).filter(|&normal| normal != TermId::NONE)
    }

    #[inline]
    pub fn set_normal_form(&mut self, term: TermId, normal: TermId) {
        self.nodes[term.index()].normal = normal;
        if normal > term {
            self.normalised.push(term);
        }
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), normalised: self.normalised.len() }
    }

    /// Makes every present term permanent. A search that hands out its solutions releases their terms
    /// afterwards, so the receiver calls this to hold on to one.
    #[inline]
    pub fn keep(&mut self) {
        self.floor = self.nodes.len();
    }

    /// Frees the terms made since `mark` and since the last [`Self::keep`]. Their ids will be used again.
    #[inline]
    pub fn release(&mut self, mark: Mark) {
        let survivors = mark.nodes.max(self.floor);
        if survivors >= self.nodes.len() {
            return;
        }
        let first = mark.normalised.min(self.normalised.len());
        let mut kept = first;
        for index in first..self.normalised.len() {
            let term = self.normalised[index];
            let normal = &mut self.nodes[term.index()].normal;
            if normal.index() >= survivors {
                *normal = TermId::NONE;
            } else {
                self.normalised[kept] = term;
                kept += 1;
            }
        }
        self.normalised.truncate(kept);
        for term in (survivors..self.nodes.len()).rev().map(TermId::new) {
            if !self.table.remove_newest(term)
                && let Some(argument) = youngest(self.args(term))
            {
                self.nodes[argument.index()].first_parent = TermId::NONE;
            }
        }
        self.arguments.truncate(self.nodes[survivors].start as usize);
        self.nodes.truncate(survivors);
    }
}

#[inline]
fn youngest(terms: &[TermId]) -> Option<TermId> {
    match *terms {
        [only] => Some(only),
        [left, right] => Some(left.max(right)),
        _ => terms.iter().map(|term| term.0).max().map(TermId),
    }
}

#[inline]
fn mix(hash: u64, word: u32) -> u64 {
    (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[inline]
fn finish(hash: u64) -> u32 {
    (hash >> 32) as u32
}
