//! Sorts, kinds, operators, axioms and least sorts. Nothing here knows about terms.

mod builtin;
mod operator;
mod preregular;
mod sorts;

pub use builtin::Builtin;
pub use operator::{Axioms, Declaration, OpId, Operator, Summands};
pub use preregular::irregularity;
pub use sorts::{SortId, Sorts};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::util::Short;

/// An order-sorted signature. Subsort overloads are one operator; overloads across kinds are different ones.
#[derive(Debug)]
pub struct Signature {
    pub sorts: Sorts,
    operators: Vec<Operator>,
    /// For each associative operator, by sort.
    summands: Vec<Vec<Summands>>,
}

/// Starts from all kinds with one maximal sort, and strikes out those in which an operator can build an error term.
fn find_error_free_kinds(sorts: &mut Sorts, operators: &[Operator]) {
    for kind in sorts.kinds() {
        if let [top] = sorts.maximal(sorts.below(kind).filter(|&sort| sort != kind))[..] {
            sorts.proper[kind.index()] = top;
        }
    }
    let mut changed = true;
    while changed {
        changed = false;
        for operator in operators {
            let widest: Short<SortId> = operator.domain.iter().map(|&kind| sorts.proper(kind)).collect();
            if sorts.proper(operator.range) != operator.range && operator.least_sort(&widest, sorts) == operator.range {
                sorts.proper[operator.range.index()] = operator.range;
                changed = true;
            }
        }
    }
}

impl Signature {
    /// The operator at index `i` gets the id `OpId::new(i)`.
    pub fn new(mut sorts: Sorts, mut operators: Vec<Operator>) -> Self {
        find_error_free_kinds(&mut sorts, &operators);
        let problem = Declaration { domain: Vec::new(), range: sorts.problem(), ctor: true };
        operators.push(Operator::new("\\/".into(), vec![problem.clone()], &sorts));
        operators.push(Operator::new("=?".into(), vec![problem], &sorts));
        let mut summands = vec![Vec::new(); operators.len()];
        for (by_sort, operator) in summands.iter_mut().zip(&operators) {
            if operator.axioms.assoc {
                by_sort.extend(sorts.all().map(|sort| operator.summands(sort, &sorts)));
            }
        }
        Self { sorts, operators, summands }
    }

    #[inline]
    pub fn op(&self, id: OpId) -> &Operator {
        &self.operators[id.index()]
    }

    /// The declared operators.
    pub fn ops(&self) -> impl Iterator<Item = OpId> + use<> {
        (0..self.disjunction_op().index()).map(OpId::new)
    }

    /// An undeclared operator of any arity. Its arguments are the start terms of one search.
    pub fn disjunction_op(&self) -> OpId {
        OpId::new(self.operators.len() - 2)
    }

    /// An undeclared operator of any arity. Its arguments `l1, r1, l2, r2, …` stand for `l1 =? r1 /\ l2 =? r2 …`.
    pub fn problem_op(&self) -> OpId {
        OpId::new(self.operators.len() - 1)
    }

    #[inline]
    pub fn leq(&self, lower: SortId, upper: SortId) -> bool {
        self.sorts.leq(lower, upper)
    }

    /// What a term of `sort` can be made of under the associative operator `op`.
    #[inline]
    pub fn summands(&self, op: OpId, sort: SortId) -> &Summands {
        &self.summands[op.index()][sort.index()]
    }

    /// Whether some term with `op` on top has `sort`.
    pub fn can_yield(&self, op: OpId, sort: SortId) -> bool {
        self.op(op).can_yield(sort, &self.sorts)
    }

    /// The maximal domains among the `chosen` declarations; for a commutative operator, up to their order.
    pub fn maximal_domains(&self, op: OpId, chosen: impl Fn(&Declaration) -> bool) -> Vec<Short<SortId>> {
        let operator = self.op(op);
        let mut maximal: Vec<&Declaration> = Vec::new();
        for declaration in operator.declarations.iter().filter(|declaration| chosen(declaration)) {
            if !maximal.iter().any(|other| operator.accepts(other, &declaration.domain, &self.sorts)) {
                maximal.retain(|other| !operator.accepts(declaration, &other.domain, &self.sorts));
                maximal.push(declaration);
            }
        }
        maximal.into_iter().map(|declaration| Short::from_slice(&declaration.domain)).collect()
    }

    /// The least sort of `op` applied to arguments of these sorts, one for each declared place.
    #[inline]
    pub fn least_sort(&self, op: OpId, arguments: &[SortId]) -> SortId {
        let sort = self.op(op).least_sort(arguments, &self.sorts);
        if self.sorts.is_kind(sort) { self.only_sort(op) } else { sort }
    }

    /// The sort that all ground terms with `op` on top have, or else their kind. As in Maude, so have the open ones.
    #[cold]
    fn only_sort(&self, op: OpId) -> SortId {
        let operator = self.op(op);
        let widest: Short<SortId> = operator.domain.iter().map(|&kind| self.sorts.proper(kind)).collect();
        let sort = operator.least_sort(&widest, &self.sorts);
        if operator.declarations.iter().all(|declaration| declaration.range == sort) { sort } else { operator.range }
    }

    /// The least sort of a flattened application of the associative operator `op`.
    pub fn sum_sort(&self, op: OpId, mut arguments: impl Iterator<Item = SortId>) -> SortId {
        let mut sort = arguments.next().unwrap_or(self.op(op).range);
        // Long sums repeat one pair of sorts, which gives the same sort again.
        let mut last_pair = None;
        for argument in arguments {
            let pair = [sort, argument];
            if last_pair != Some(pair) {
                last_pair = Some(pair);
                sort = self.least_sort(op, &pair);
            }
        }
        sort
    }

    /// The least sort of `op` applied `count` times. The sequence of sorts is periodic from some point on.
    pub fn iterated_sort(&self, op: OpId, argument: SortId, count: &BigUint) -> SortId {
        let small = count.to_usize();
        let mut seen = vec![argument];
        loop {
            let last = seen[seen.len() - 1];
            if small == Some(seen.len() - 1) {
                return last;
            }
            let next = self.least_sort(op, &[last]);
            if let Some(start) = seen.iter().position(|&sort| sort == next) {
                let phase = (count - start) % (seen.len() - start);
                return seen[start + phase.to_usize().unwrap_or(0)];
            }
            seen.push(next);
        }
    }
}
