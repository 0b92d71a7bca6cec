//! Operators: their declarations, axioms and evaluation strategy.

use super::builtin::Builtin;
use super::sorts::{SortId, Sorts};
use crate::budget::Culprit;
use crate::util::Short;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OpId(u32);

impl From<OpId> for Culprit {
    fn from(op: OpId) -> Self {
        Self(op.0)
    }
}

impl From<Culprit> for OpId {
    fn from(culprit: Culprit) -> Self {
        Self(culprit.0)
    }
}

impl OpId {
    /// The top symbol of every variable. It names no operator.
    pub const VARIABLE: Self = Self(u32::MAX);

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A two-sided identity, and any identity of a commutative operator, sets both `left_id` and `right_id`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(align(8))]
pub struct Axioms {
    pub assoc: bool,
    pub comm: bool,
    pub left_id: bool,
    pub right_id: bool,
    pub idem: bool,
    pub iter: bool,
}

impl Axioms {
    #[inline]
    pub fn is_free(self) -> bool {
        self == Self::default()
    }

    #[inline]
    pub fn is_ac(self) -> bool {
        self.assoc && self.comm
    }

    #[inline]
    pub fn has_identity(self) -> bool {
        self.left_id || self.right_id
    }

    /// Whether the identity disappears as argument `place` of `count`.
    #[inline]
    pub fn drops_identity_at(self, place: usize, count: usize) -> bool {
        (self.left_id && place + 1 < count) || (self.right_id && place > 0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub domain: Vec<SortId>,
    pub range: SortId,
    pub ctor: bool,
}

#[derive(Clone, Debug)]
pub struct Operator {
    /// As declared, with `_` for the holes of a mixfix operator.
    pub name: String,
    /// The kinds of the arguments.
    pub domain: Vec<SortId>,
    /// The kind of the result.
    pub range: SortId,
    pub declarations: Vec<Declaration>,
    pub axioms: Axioms,
    /// As in `strat`: arguments count from 1, and 0 tries the equations. Empty for the eager default.
    pub strategy: Vec<usize>,
    /// The arguments inside which no rule applies, counted from 1.
    pub frozen: Vec<usize>,
    pub builtin: Option<Builtin>,
}

/// How the terms of one sort split under one associative operator.
#[derive(Clone, Debug)]
pub struct Summands {
    /// The maximal sorts of the arguments of such a term, or of the term itself.
    pub sorts: Short<SortId>,
    /// Whether a term of the sort can have the operator on top.
    pub many: bool,
    /// Whether a commutative sum of terms of `sorts` has the sort exactly when one of its arguments has.
    pub closed: bool,
}

impl Operator {
    /// A free operator. The declarations are not empty and agree in their kinds.
    pub fn new(name: String, declarations: Vec<Declaration>, sorts: &Sorts) -> Self {
        let domain = declarations[0].domain.iter().map(|&sort| sorts.kind(sort)).collect();
        let range = sorts.kind(declarations[0].range);
        Self {
            name,
            domain,
            range,
            declarations,
            axioms: Axioms::default(),
            strategy: Vec::new(),
            frozen: Vec::new(),
            builtin: None,
        }
    }

    pub fn arity(&self) -> usize {
        self.domain.len()
    }

    /// `place` counts from 0. Under `assoc` or `comm` the arguments change places, so all are frozen if one is.
    pub fn is_frozen(&self, place: usize) -> bool {
        if self.axioms.assoc || self.axioms.comm { !self.frozen.is_empty() } else { self.frozen.contains(&(place + 1)) }
    }

    /// Whether `declaration` takes arguments of these sorts, in either order if the operator is commutative.
    #[inline]
    pub fn accepts(&self, declaration: &Declaration, arguments: &[SortId], sorts: &Sorts) -> bool {
        let domain = &declaration.domain;
        domain.iter().zip(arguments).all(|(&place, &argument)| sorts.leq(argument, place))
            || (self.axioms.comm && sorts.leq(arguments[0], domain[1]) && sorts.leq(arguments[1], domain[0]))
    }

    #[inline]
    pub(super) fn least_sort(&self, arguments: &[SortId], sorts: &Sorts) -> SortId {
        // Most operators have one declaration, and most arguments just its sorts.
        if let [Declaration { domain, range, .. }] = &self.declarations[..]
            && domain.iter().zip(arguments).all(|(place, argument)| place == argument)
        {
            return *range;
        }
        let mut least = self.range;
        for declaration in &self.declarations {
            if sorts.leq(declaration.range, least) && self.accepts(declaration, arguments, sorts) {
                least = declaration.range;
            }
        }
        least
    }

    pub(super) fn can_yield(&self, sort: SortId, sorts: &Sorts) -> bool {
        sort == self.range || self.declarations.iter().any(|declaration| sorts.leq(declaration.range, sort))
    }

    pub(super) fn summands(&self, sort: SortId, sorts: &Sorts) -> Summands {
        let many = self.can_yield(sort, sorts);
        let parts = self.part_sorts(sort, sorts);
        // A sum keeps the sort when a part is added, and has it only if one of its arguments does.
        let absorbs = parts.iter().all(|&part| sorts.leq(self.least_sort(&[sort, part], sorts), sort));
        let mut yielding = self.declarations.iter().filter(|declaration| sorts.leq(declaration.range, sort));
        let inherits = yielding.all(|declaration| declaration.domain.iter().any(|&part| sorts.leq(part, sort)));
        Summands { sorts: parts, many, closed: !many || (absorbs && inherits) }
    }

    /// The maximal sorts that are reached from `sort` by going from a declaration's result to its arguments.
    fn part_sorts(&self, sort: SortId, sorts: &Sorts) -> Short<SortId> {
        let mut parts = Short::from_elem(sort, 1);
        let mut next = 0;
        while let Some(&whole) = parts.get(next) {
            for declaration in self.declarations.iter().filter(|declaration| sorts.leq(declaration.range, whole)) {
                for &part in &declaration.domain {
                    if !parts.contains(&part) {
                        parts.push(part);
                    }
                }
            }
            next += 1;
        }
        sorts.maximal(parts)
    }
}
