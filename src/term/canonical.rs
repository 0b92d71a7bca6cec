//! Builds applications in canonical form modulo the axioms, and works out each new node's sort, size and stability.

use std::slice;

use num_bigint::BigUint;
use num_traits::Zero;

use super::store::{COLLAPSIBLE, MAY_VANISH, RAW, UNSTABLE};
use super::{Store, TermId};
use crate::signature::{Axioms, OpId, SortId};
use crate::util::{Map, Short, deep};

impl Store {
    /// Gives operators their identities. Called once, when the store holds nothing but those ground terms.
    pub fn set_identities(&mut self, identities: &[(OpId, TermId)]) {
        for &(op, identity) in identities {
            self.identities[op.index()] = identity;
            if !self.units.contains(&identity) {
                self.units.push(identity);
            }
        }
        for index in 0..self.nodes.len() {
            self.describe(TermId::new(index));
        }
        self.keep();
    }

    /// The canonical form of an application. An associative operator takes any number of arguments: one stands for
    /// itself, and none for the identity, which must then exist.
    #[inline]
    pub fn make(&mut self, op: OpId, arguments: &[TermId]) -> TermId {
        let base = self.scratch.len();
        self.scratch.extend_from_slice(arguments);
        self.build(op, base)
    }

    /// `term`'s top symbol, with its iteration count, over other arguments.
    #[inline]
    pub fn remake(&mut self, term: TermId, arguments: &[TermId]) -> TermId {
        let base = self.scratch.len();
        self.scratch.extend_from_slice(arguments);
        self.rebuild(term, base)
    }

    /// The `iter` operator `op` applied `count` times.
    pub fn iterate(&mut self, op: OpId, count: BigUint, argument: TermId) -> TermId {
        if count.is_zero() {
            return argument;
        }
        let (count, argument) = if self.op(argument) == op {
            (count + self.count(argument), self.arg(argument, 0))
        } else {
            (count, argument)
        };
        let (data, base) = (self.encode_count(count), self.scratch.len());
        self.scratch.push(argument);
        self.intern(op, data, base)
    }

    /// An application just as written, to show what the axioms do. It is only good for printing.
    /// It is the canonical term whenever that reads the same.
    pub fn make_raw(&mut self, op: OpId, arguments: &[TermId]) -> TermId {
        let axioms = self.axioms[op.index()];
        if axioms.is_free() || axioms.iter || (axioms.assoc && arguments.len() < 2) {
            return self.make(op, arguments);
        }
        let canonical = self.make(op, arguments);
        if self.op(canonical) == op && *self.ordered_args(canonical) == *arguments {
            return canonical;
        }
        let base = self.scratch.len();
        self.scratch.extend_from_slice(arguments);
        self.intern(op, RAW, base)
    }

    /// The arguments of `*term` seen as a sum under `op`: none for the identity, and itself for an alien.
    #[inline]
    pub fn summands<'a>(&'a self, op: OpId, term: &'a TermId) -> &'a [TermId] {
        if self.op(*term) == op {
            self.args(*term)
        } else if self.identities[op.index()] == *term {
            &[]
        } else {
            slice::from_ref(term)
        }
    }

    /// Whether some instance of `term` may be `unit`, an identity element. It errs towards yes.
    #[inline]
    pub fn may_equal(&self, term: TermId, unit: TermId) -> bool {
        self.may_vanish(term) && if self.is_ground(term) { term == unit } else { self.has_sort(unit, self.sort(term)) }
    }

    /// Whether some instance of `term` may be the identity of `op`.
    #[inline(always)]
    pub fn may_vanish_under(&self, op: OpId, term: TermId) -> bool {
        self.may_vanish(term) && self.may_be_identity(op, term)
    }

    #[inline(never)]
    fn may_be_identity(&self, op: OpId, term: TermId) -> bool {
        self.identity(op).is_some_and(|identity| self.may_equal(term, identity))
    }

    /// Whether some instance of `term` may be the identity of any operator.
    #[inline]
    pub fn may_vanish(&self, term: TermId) -> bool {
        self.node(term).flags & MAY_VANISH != 0
    }

    /// Whether every instance of `term` is exactly one argument of the associative operator `op`.
    #[inline]
    pub fn is_one_summand(&self, op: OpId, term: TermId) -> bool {
        (self.is_rigid(term) || !self.signature.summands(op, self.sort(term)).many) && !self.may_vanish_under(op, term)
    }

    /// Copies terms of another store over the same signature into this one, in place.
    pub fn import(&mut self, other: &Self, terms: &mut [TermId]) {
        let mut copies = Map::default();
        for term in terms {
            *term = self.copy(other, *term, &mut copies);
        }
    }

    fn copy(&mut self, other: &Self, term: TermId, copies: &mut Map<TermId, TermId>) -> TermId {
        if let Some(&copy) = copies.get(&term) {
            return copy;
        }
        let op = other.op(term);
        let arguments: Short<TermId> =
            other.args(term).iter().map(|&argument| deep(|| self.copy(other, argument, copies))).collect();
        let copy = match (other.as_variable(term), other.text(term)) {
            (Some(index), _) => self.variable(index, other.sort(term)),
            (_, Some(text)) => self.literal(op, text),
            _ if other.axioms(term).iter => self.iterate(op, other.count(term), arguments[0]),
            _ => self.make(op, &arguments),
        };
        copies.insert(term, copy);
        copy
    }

    #[inline]
    pub(super) fn rebuild(&mut self, term: TermId, base: usize) -> TermId {
        let op = self.op(term);
        if self.axioms[op.index()].iter {
            let argument = self.scratch[base];
            if self.op(argument) != op {
                return self.intern(op, self.node(term).data, base);
            }
            self.scratch.truncate(base);
            return self.iterate(op, self.count(term), argument);
        }
        self.build(op, base)
    }

    #[inline]
    fn build(&mut self, op: OpId, base: usize) -> TermId {
        let axioms = self.axioms[op.index()];
        let rearranges = axioms.assoc || axioms.comm || axioms.iter || axioms.idem;
        let keeps_shape =
            axioms.is_free() || !(rearranges || self.scratch[base..].contains(&self.identities[op.index()]));
        if keeps_shape { self.intern(op, 0, base) } else { self.build_modulo(op, axioms, base) }
    }

    fn build_modulo(&mut self, op: OpId, axioms: Axioms, base: usize) -> TermId {
        if axioms.iter {
            let argument = self.scratch[base];
            self.scratch.truncate(base);
            return self.iterate(op, 1u32.into(), argument);
        }
        if axioms.assoc && self.scratch[base..].iter().any(|&argument| self.op(argument) == op) {
            let end = self.scratch.len();
            for index in base..end {
                let (argument, node) = (self.scratch[index], &self.nodes[self.scratch[index].index()]);
                if node.op == op {
                    self.scratch.extend_from_slice(&self.arguments[node.start as usize..][..node.len as usize]);
                } else {
                    self.scratch.push(argument);
                }
            }
            self.scratch.drain(base..end);
        }
        let identity = self.identities[op.index()];
        if identity != TermId::NONE && self.scratch[base..].contains(&identity) {
            let (count, mut kept) = (self.scratch.len() - base, base);
            for place in 0..count {
                let argument = self.scratch[base + place];
                if argument != identity || !axioms.drops_identity_at(place, count) {
                    self.scratch[kept] = argument;
                    kept += 1;
                }
            }
            self.scratch.truncate(kept);
        }
        if axioms.comm {
            // The stable sort is linear on the few sorted runs that flattening leaves.
            if self.scratch.len() - base > 32 {
                self.scratch[base..].sort()
            } else {
                self.scratch[base..].sort_unstable()
            }
        }
        let collapsed = match self.scratch[base..] {
            [] => identity,
            [only] => only,
            [left, right] if axioms.idem && left == right => left,
            _ => return self.intern(op, 0, base),
        };
        self.scratch.truncate(base);
        collapsed
    }

    /// The least sort that the declarations give to an application, from its arguments' present sorts.
    #[inline]
    pub fn declared_sort(&self, term: TermId) -> SortId {
        let (op, axioms) = (self.op(term), self.axioms(term));
        let sorts = self.args(term).iter().map(|&argument| self.sort(argument));
        match *self.args(term) {
            _ if op == OpId::VARIABLE => self.sort(term),
            [only] if axioms.iter => self.signature.iterated_sort(op, self.sort(only), &self.count(term)),
            [only] => self.signature.least_sort(op, &[self.sort(only)]),
            [left, right] => self.signature.least_sort(op, &[self.sort(left), self.sort(right)]),
            _ if axioms.assoc => self.signature.sum_sort(op, sorts),
            _ => self.signature.least_sort(op, &sorts.collect::<Short<SortId>>()),
        }
    }

    /// Fills in what a node inherits from its arguments.
    pub(super) fn describe(&mut self, term: TermId) {
        if self.is_variable(term) {
            let vanishes = self.units.iter().any(|&unit| self.has_sort(unit, self.sort(term)));
            self.nodes[term.index()].flags = if vanishes { MAY_VANISH } else { 0 };
            return;
        }
        let (op, axioms, arguments) = (self.op(term), self.axioms(term), self.args(term));
        let own = match axioms {
            Axioms { iter: true, .. } => self.small_count(term).unwrap_or(u32::MAX),
            Axioms { assoc: true, .. } => arguments.len() as u32 - 1,
            _ => 1,
        };
        let (mut size, mut variables, mut some, mut all) = (u64::from(own), 0, 0, u8::MAX);
        for &argument in arguments {
            let node = self.node(argument);
            size += u64::from(node.size);
            variables |= node.variables;
            some |= node.flags;
            all &= node.flags;
        }
        let mut flags = some & UNSTABLE;
        if variables == 0 {
            flags |= if self.units.contains(&term) { MAY_VANISH } else { 0 };
        } else {
            if axioms.idem || (some & MAY_VANISH != 0 && self.loses_all_but_one(term)) {
                flags |= COLLAPSIBLE | UNSTABLE | (all & MAY_VANISH);
            }
            if self.units.iter().any(|&unit| self.op(unit) == op) {
                flags |= MAY_VANISH;
            }
        }
        let sort = self.declared_sort(term);
        // So an instance has no flag that its pattern lacks.
        if flags & MAY_VANISH != 0 && !self.units.iter().any(|&unit| self.has_sort(unit, sort)) {
            flags &= !MAY_VANISH;
        }
        let node = &mut self.nodes[term.index()];
        (node.size, node.variables, node.flags, node.sort) = (size.min(u32::MAX.into()) as u32, variables, flags, sort);
    }

    fn loses_all_but_one(&self, term: TermId) -> bool {
        let Some(identity) = self.identity(self.op(term)) else { return false };
        let (axioms, arguments) = (self.axioms(term), self.args(term));
        let stays = |&(place, &argument): &(usize, &TermId)| {
            !axioms.drops_identity_at(place, arguments.len()) || !self.may_equal(argument, identity)
        };
        arguments.iter().enumerate().filter(stays).nth(1).is_none()
    }
}
