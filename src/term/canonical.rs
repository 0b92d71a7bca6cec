//! Builds applications in canonical form modulo the axioms.
//!
//! The arguments of the term being built are the top of [`Store::scratch`], from `base` on, and are rearranged there.

use std::slice;

use num_bigint::BigUint;
use num_traits::Zero;

use super::id::TermId;
use super::node::RAW;
use super::store::Store;
use crate::signature::{Axioms, OpId};

/// From this many arguments on the stable sort is faster: it is linear on the few sorted runs that flattening leaves.
const LONG: usize = 33;

impl Store {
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
    pub fn iterate(&mut self, op: OpId, mut count: BigUint, mut argument: TermId) -> TermId {
        if count.is_zero() {
            return argument;
        }
        // A tower on a tower is one tower.
        if self.op(argument) == op {
            count += self.count(argument);
            argument = self.arg(argument, 0);
        }
        let data = self.encode_count(count);
        let base = self.scratch.len();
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

    /// [`Self::remake`], for arguments that are in `scratch`.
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
        let keeps_shape = axioms.is_free() || !(rearranges || self.has_identity_argument(op, base));
        if keeps_shape { self.intern(op, 0, base) } else { self.build_modulo(op, axioms, base) }
    }

    fn build_modulo(&mut self, op: OpId, axioms: Axioms, base: usize) -> TermId {
        if axioms.iter {
            let argument = self.scratch[base];
            self.scratch.truncate(base);
            return self.iterate(op, 1u32.into(), argument);
        }
        if axioms.assoc {
            self.flatten(op, base);
        }
        if axioms.has_identity() && self.has_identity_argument(op, base) {
            self.drop_identities(op, axioms, base);
        }
        if axioms.comm {
            let arguments = &mut self.scratch[base..];
            if arguments.len() >= LONG { arguments.sort() } else { arguments.sort_unstable() }
        }

        // What is left may be too little for an application.
        let collapsed = match self.scratch[base..] {
            [] => self.identities[op.index()],
            [only] => only,
            [left, right] if axioms.idem && left == right => left,
            _ => return self.intern(op, 0, base),
        };
        self.scratch.truncate(base);
        collapsed
    }

    #[inline]
    fn has_identity_argument(&self, op: OpId, base: usize) -> bool {
        self.scratch[base..].contains(&self.identities[op.index()])
    }

    /// Puts their own arguments in the place of those that have `op` on top.
    #[inline]
    fn flatten(&mut self, op: OpId, base: usize) {
        if self.scratch[base..].iter().all(|&argument| self.op(argument) != op) {
            return;
        }
        let end = self.scratch.len();
        for place in base..end {
            let argument = self.scratch[place];
            if self.op(argument) == op {
                let inner = self.node(argument).arguments();
                self.scratch.extend_from_slice(&self.arguments[inner]);
            } else {
                self.scratch.push(argument);
            }
        }
        self.scratch.drain(base..end);
    }

    #[inline]
    fn drop_identities(&mut self, op: OpId, axioms: Axioms, base: usize) {
        let identity = self.identities[op.index()];
        let count = self.scratch.len() - base;
        let mut kept = base;
        for place in 0..count {
            let argument = self.scratch[base + place];
            if argument != identity || !axioms.drops_identity_at(place, count) {
                self.scratch[kept] = argument;
                kept += 1;
            }
        }
        self.scratch.truncate(kept);
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn terms_that_are_equal_modulo_the_axioms_have_one_id() {
        let mut example = Example::new("sort S . ops a b e : -> S . op _+_ : S S -> S [assoc comm id: e] .");
        assert_eq!(example.term("(b + e) + (a + b)"), example.term("a + b + b"));
        assert_ne!(example.term("a + b"), example.term("a + b + b"));
    }
}
