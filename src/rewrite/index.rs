//! Statements by the top symbol of the terms that they may apply to.

use crate::signature::OpId;
use crate::term::{Store, TermId};

pub struct ByTop<Id> {
    by_op: Vec<Vec<Id>>,
    /// Those whose left side can equal a term with any top symbol of its kind.
    anywhere: Vec<Id>,
}

impl<Id: Copy> ByTop<Id> {
    /// Takes each statement with its left side, in the order to try them.
    pub fn new(store: &Store, sides: impl Iterator<Item = (Id, TermId)>) -> Self {
        let signature = store.signature();
        let mut by_op = vec![Vec::new(); signature.problem_op().index() + 1];
        let mut anywhere = Vec::new();
        for (id, lhs) in sides {
            if store.is_rigid(lhs) {
                by_op[store.op(lhs).index()].push(id);
                continue;
            }
            anywhere.push(id);
            for op in signature.ops().filter(|&op| signature.op(op).range == store.kind(lhs)) {
                by_op[op.index()].push(id);
            }
        }
        Self { by_op, anywhere }
    }

    /// The top symbol may be that of a variable.
    #[inline]
    pub fn at(&self, top: OpId) -> &[Id] {
        self.by_op.get(top.index()).unwrap_or(&self.anywhere)
    }
}
