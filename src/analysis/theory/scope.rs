//! The part of a theory that the verdicts are about: the user's operators and equations, and what they use of the
//! prelude. The prelude's equations are taken to be right among themselves.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::rewrite::{Equation, EquationId, Fragment, Theory};
use crate::signature::{Builtin, OpId, Operator, SortId};
use crate::term::{Store, TermId};
use crate::util::{Map, Set};

/// A theory, with what in it is not the prelude's.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub theory: &'a Arc<Theory>,
    /// By operator.
    pub user_ops: &'a [bool],
    /// By equation.
    pub user_equations: &'a [bool],
}

impl Subject<'_> {
    /// The user's equations, whatever their attributes.
    pub fn written(&self) -> impl Iterator<Item = EquationId> {
        self.theory.equation_ids().filter(|&id| self.user_equations[id])
    }

    pub fn declared(&self) -> impl Iterator<Item = OpId> {
        self.theory.signature().ops().filter(|op| self.user_ops[op.index()])
    }
}

pub struct Scope {
    pub theory: Arc<Theory>,
    /// The executable equations that the user answers for: their own, and the prelude's for operators that they declare.
    pub own: BTreeSet<EquationId>,
    /// Those, and the prelude's that they call or that call them.
    pub equations: BTreeSet<EquationId>,
    /// The user's operators, and those of `equations`.
    pub used: BTreeSet<OpId>,
    /// What terms are made of: every operator but the polymorphic built-ins that are not used.
    pub ops: BTreeSet<OpId>,
}

impl Scope {
    pub fn new(subject: Subject, store: &mut Store) -> Self {
        let theory = subject.theory;
        let executable = || theory.equation_ids().filter(|&id| theory.equations[id].executable);
        let is_own = |id: EquationId| {
            let lhs = theory.equations[id].lhs;
            subject.user_equations[id] || (!store.is_variable(lhs) && subject.user_ops[store.op(lhs).index()])
        };
        let own: BTreeSet<EquationId> = executable().filter(|&id| is_own(id)).collect();
        let prelude: Vec<EquationId> = executable().filter(|id| !own.contains(id)).collect();
        let used = subject.declared().collect();
        let mut scope = Self { theory: theory.clone(), equations: own.clone(), own, used, ops: BTreeSet::new() };

        // An equation of the user's may rewrite a part of one of the prelude's.
        let rewritten = rewritten_ops(theory, store, &scope.own);
        let mut by_top: Map<OpId, Vec<EquationId>> = Map::default();
        for id in prelude {
            by_top.entry(store.op(theory.equations[id].lhs)).or_default().push(id);
            if ops_of(store, &terms_of(&theory.equations[id])).iter().any(|op| rewritten.contains(op)) {
                scope.equations.insert(id);
            }
        }

        // Each operator that is used brings the prelude's equations for it.
        let mut unread: Vec<EquationId> = scope.equations.iter().copied().collect();
        while let Some(id) = unread.pop() {
            for op in ops_of(store, &terms_of(&theory.equations[id])) {
                scope.used.insert(op);
                for called in by_top.remove(&op).unwrap_or_default() {
                    if scope.equations.insert(called) {
                        unread.push(called);
                    }
                }
            }
        }
        let signature = theory.signature();
        scope.ops =
            signature.ops().filter(|op| scope.used.contains(op) || !is_polymorphic(signature.op(*op))).collect();
        scope
    }

    /// These kinds, and those of everything that can stand inside their terms.
    pub fn kinds_inside(&self, mut kinds: Set<SortId>) -> Set<SortId> {
        let signature = self.theory.signature();
        let mut arguments: Map<SortId, Vec<SortId>> = Map::default();
        for &op in &self.ops {
            arguments.entry(signature.op(op).range).or_default().extend(&signature.op(op).domain);
        }
        let mut unread: Vec<SortId> = kinds.iter().copied().collect();
        while let Some(kind) = unread.pop() {
            for inner in arguments.remove(&kind).unwrap_or_default() {
                if kinds.insert(inner) {
                    unread.push(inner);
                }
            }
        }
        kinds
    }
}

/// `==`, `if_then_else_fi` and their like stand in every kind, and would link them all.
fn is_polymorphic(operator: &Operator) -> bool {
    matches!(operator.builtin, Some(Builtin::Equal | Builtin::Unequal | Builtin::HasSort(_) | Builtin::Branch))
}

/// The operators at whose top one of these equations may apply.
pub fn rewritten_ops<'a>(
    theory: &Theory,
    store: &Store,
    equations: impl IntoIterator<Item = &'a EquationId>,
) -> Set<OpId> {
    let signature = theory.signature();
    let mut ops = Set::default();
    let mut collapsing_kinds = Set::default();
    for &id in equations {
        let lhs = theory.equations[id].lhs;
        if store.is_rigid(lhs) {
            ops.insert(store.op(lhs));
        } else if collapsing_kinds.insert(store.kind(lhs)) {
            ops.extend(signature.ops().filter(|&op| signature.op(op).range == store.kind(lhs)));
        }
    }
    ops
}

/// The left side, then the right side and the terms of the condition.
pub fn terms_of(equation: &Equation) -> Vec<TermId> {
    let mut terms = vec![equation.lhs, equation.rhs];
    for &fragment in &equation.condition {
        match fragment {
            Fragment::Equal(left, right) | Fragment::Match(left, right) => terms.extend([left, right]),
            Fragment::HasSort(term, _) => terms.push(term),
        }
    }
    terms
}

/// The operators in `terms`, some perhaps more than once.
pub fn ops_of(store: &mut Store, terms: &[TermId]) -> Vec<OpId> {
    let subterms = store.subterms(terms);
    subterms.into_iter().filter(|&term| !store.is_variable(term)).map(|term| store.op(term)).collect()
}
