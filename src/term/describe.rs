//! Works out a new node's sort, size and variables, and what identities can do to its instances.

use super::id::TermId;
use super::node::{COLLAPSIBLE, MAY_VANISH, UNSTABLE};
use super::store::Store;
use crate::signature::{OpId, SortId};
use crate::util::Short;

/// From this many arguments on, a second pass over them is worth avoiding.
const LONG_SUM: usize = 8;

/// The flags of an application's arguments.
#[derive(Clone, Copy)]
struct Inherited {
    some: u8,
    all: u8,
}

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
            self.describe(self.id_at(index));
        }
        self.keep();
    }

    /// Whether some instance of `term` may be `unit`, an identity element. It errs towards yes.
    #[inline]
    pub fn may_equal(&self, term: TermId, unit: TermId) -> bool {
        if !self.may_vanish(term) {
            return false;
        }
        if self.is_ground(term) { term == unit } else { self.has_sort(unit, self.sort(term)) }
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
        let at_most_one = self.is_rigid(term) || !self.signature.summands(op, self.sort(term)).many;
        at_most_one && !self.may_vanish_under(op, term)
    }

    /// The least sort that the declarations give to an application, from its arguments' present sorts.
    #[inline]
    pub fn declared_sort(&self, term: TermId) -> SortId {
        let op = self.op(term);
        let axioms = self.axioms(term);
        let sorts = self.args(term).iter().map(|&argument| self.sort(argument));
        match *self.args(term) {
            _ if op == OpId::VARIABLE => self.sort(term),
            [only] if axioms.iter => self.tower_sort(term, self.sort(only)),
            [only] => self.signature.least_sort(op, &[self.sort(only)]),
            [left, right] => self.signature.least_sort(op, &[self.sort(left), self.sort(right)]),
            _ if axioms.assoc => self.signature.sum_sort(op, sorts),
            _ => self.signature.least_sort(op, &sorts.collect::<Short<SortId>>()),
        }
    }

    #[inline]
    fn tower_sort(&self, tower: TermId, foot: SortId) -> SortId {
        // Mostly the first application gives the sort of all higher ones, as with the numbers.
        let op = self.op(tower);
        let first = self.signature.least_sort(op, &[foot]);
        if self.signature.least_sort(op, &[first]) == first {
            return first;
        }
        self.signature.iterated_sort(op, foot, &self.count(tower))
    }

    /// [`Self::declared_sort`] of a long application whose arguments all have one sort, mostly without reading them.
    fn uniform_sort(&self, term: TermId, common: SortId) -> SortId {
        let op = self.op(term);
        if self.axioms(term).assoc {
            let of_two = self.signature.least_sort(op, &[common, common]);
            if self.signature.least_sort(op, &[of_two, common]) == of_two {
                return of_two;
            }
        }
        self.declared_sort(term)
    }

    /// Fills in what a node inherits from its arguments.
    pub(super) fn describe(&mut self, term: TermId) {
        if self.is_variable(term) {
            self.node_mut(term).flags = if self.has_unit(self.sort(term)) { MAY_VANISH } else { 0 };
            return;
        }
        let mut size = u64::from(self.top_size(term));
        let mut variables = 0;
        let mut inherited = Inherited { some: 0, all: u8::MAX };
        let mut sort_changes = 0;
        let mut last_sort = None;
        for &argument in self.args(term) {
            let node = self.node(argument);
            sort_changes += usize::from(last_sort != Some(node.sort));
            last_sort = Some(node.sort);
            size += u64::from(node.size);
            variables |= node.variables;
            inherited.some |= node.flags;
            inherited.all &= node.flags;
        }
        let sort = match last_sort {
            Some(common) if sort_changes == 1 && self.arity(term) > LONG_SUM => self.uniform_sort(term, common),
            _ => self.declared_sort(term),
        };
        let mut flags = if variables == 0 { self.ground_flags(term) } else { self.open_flags(term, inherited) };
        // So an instance has no flag that its pattern lacks.
        if flags & MAY_VANISH != 0 && !self.has_unit(sort) {
            flags &= !MAY_VANISH;
        }
        let node = self.node_mut(term);
        node.size = u32::try_from(size).unwrap_or(u32::MAX);
        node.variables = variables;
        node.flags = flags;
        node.sort = sort;
    }

    /// Whether some identity element has the sort.
    #[inline]
    fn has_unit(&self, sort: SortId) -> bool {
        self.units.iter().any(|&unit| self.has_sort(unit, sort))
    }

    #[inline]
    fn ground_flags(&self, term: TermId) -> u8 {
        if self.units.contains(&term) { MAY_VANISH } else { 0 }
    }

    #[inline]
    fn open_flags(&self, term: TermId, inherited: Inherited) -> u8 {
        let mut flags = inherited.some & UNSTABLE;
        // A term that can collapse can vanish too, if all its arguments can.
        if self.axioms(term).idem || (inherited.some & MAY_VANISH != 0 && self.may_lose_all_but_one(term)) {
            flags |= COLLAPSIBLE | UNSTABLE | (inherited.all & MAY_VANISH);
        }
        // An identity need not be a constant.
        if self.units.iter().any(|&unit| self.op(unit) == self.op(term)) {
            flags |= MAY_VANISH;
        }
        flags
    }

    fn may_lose_all_but_one(&self, term: TermId) -> bool {
        let Some(identity) = self.identity(self.op(term)) else { return false };
        let axioms = self.axioms(term);
        let arguments = self.args(term);
        let stays = |&place: &usize| {
            !axioms.drops_identity_at(place, arguments.len()) || !self.may_equal(arguments[place], identity)
        };
        let second_to_stay = (0..arguments.len()).filter(stays).nth(1);
        second_to_stay.is_none()
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_sum_is_collapsible_if_at_most_one_argument_must_stay() {
        let mut example = Example::new("sort S . ops a e : -> S . op _+_ : S S -> S [assoc comm id: e] . var X : S .");
        let [short, long] = ["X + a", "X + a + a"].map(|text| example.term(text));
        assert!(example.store.is_collapsible(short));
        assert!(example.store.is_rigid(long));
    }
}
