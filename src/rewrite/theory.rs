//! A flat equational theory: what every module, however it was put together, ends as.

use std::sync::Arc;

use super::builtin::Builtins;
use crate::matching::is_syntactic;
use crate::signature::{OpId, Signature, SortId};
use crate::term::{Store, TermId, Variable};
use crate::util::index_type;

index_type! {
    /// An equation's place in [`Theory::equations`].
    pub struct EquationId(u32);
}

/// One conjunct of a condition. A bare Boolean term `t` is `Equal(t, true)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fragment {
    Equal(TermId, TermId),
    /// `pattern := subject`
    Match(TermId, TermId),
    HasSort(TermId, SortId),
}

/// Its terms use the variables `0..variables.len()`. If it is executable, each is bound before it is used.
#[derive(Clone, Debug)]
pub struct Equation {
    pub label: Option<String>,
    pub lhs: TermId,
    pub rhs: TermId,
    pub condition: Vec<Fragment>,
    pub variables: Vec<Variable>,
    pub variant: bool,
    pub executable: bool,
    pub owise: bool,
}

/// An executable `mb` or `cmb`, with variables as in [`Equation`].
#[derive(Clone, Debug)]
pub struct Membership {
    pub lhs: TermId,
    pub sort: SortId,
    pub condition: Vec<Fragment>,
}

/// The statements that may apply at the top of a term, by its top symbol and in the order to try them.
pub(super) struct ByTop<Id> {
    by_op: Vec<Vec<Id>>,
    /// Those whose left side can equal a term with any top symbol of its kind.
    anywhere: Vec<Id>,
}

impl<Id: Copy> ByTop<Id> {
    fn new(store: &Store, sides: impl Iterator<Item = (Id, TermId)>) -> Self {
        let signature = store.signature();
        let mut index = Self { by_op: vec![Vec::new(); signature.problem_op().index() + 1], anywhere: Vec::new() };
        for (number, lhs) in sides {
            if store.is_rigid(lhs) {
                index.by_op[store.op(lhs).index()].push(number);
            } else {
                index.anywhere.push(number);
                for op in signature.ops().filter(|&op| signature.op(op).range == store.kind(lhs)) {
                    index.by_op[op.index()].push(number);
                }
            }
        }
        index
    }

    #[inline]
    pub fn at(&self, top: OpId) -> &[Id] {
        self.by_op.get(top.index()).unwrap_or(&self.anywhere)
    }
}

pub struct Theory {
    /// Holds the identities and the statements. Each computation works in a copy, where the same ids are valid.
    pub store: Store,
    /// In module order.
    pub equations: Vec<Equation>,
    pub memberships: Vec<Membership>,
    pub(super) builtins: Builtins,
    pub(super) executable: ByTop<EquationId>,
    pub(super) sorting: ByTop<usize>,
    narrowing: ByTop<EquationId>,
    /// By equation: whether it has no condition, and a left side that needs no search to match.
    pub(super) syntactic: Vec<bool>,
    /// By equation: whether it is syntactic, and its right side's arguments can be reduced before that side is built.
    pub(super) deferred: Vec<bool>,
}

impl Theory {
    pub fn new(mut store: Store, equations: Vec<Equation>, memberships: Vec<Membership>) -> Self {
        store.keep();
        let sides = |wanted: fn(&Equation) -> bool| {
            let chosen =
                EquationId::enumerate(&equations).filter(move |(_, equation)| equation.executable && wanted(equation));
            chosen.map(|(number, equation)| (number, equation.lhs))
        };
        let is_plain = |Equation { lhs, condition, .. }: &Equation| {
            condition.is_empty() && !store.is_variable(*lhs) && is_syntactic(&store, *lhs)
        };
        let is_deferred = |equation: &Equation| {
            let (rhs, is_call) = (equation.rhs, |&term: &TermId| store.arity(term) > 0 && !store.is_ground(term));
            is_plain(equation)
                && store.args(rhs).iter().any(is_call)
                && store.axioms(rhs).is_free()
                && store.signature().op(store.op(rhs)).strategy.is_empty()
        };
        Self {
            builtins: Builtins::new(store.signature()),
            executable: ByTop::new(&store, sides(|equation| !equation.owise).chain(sides(|equation| equation.owise))),
            sorting: ByTop::new(&store, memberships.iter().map(|membership| membership.lhs).enumerate()),
            narrowing: ByTop::new(&store, sides(|equation| equation.variant)),
            syntactic: equations.iter().map(is_plain).collect(),
            deferred: equations.iter().map(is_deferred).collect(),
            store,
            equations,
            memberships,
        }
    }

    pub fn signature(&self) -> &Arc<Signature> {
        self.store.signature()
    }

    /// All equations, in module order.
    pub fn equation_ids(&self) -> impl Iterator<Item = EquationId> + Clone + use<> {
        EquationId::below(self.equations.len())
    }

    /// The executable variant equations.
    pub fn variant_equations(&self) -> impl Iterator<Item = EquationId> + '_ {
        self.equation_ids().filter(|&number| self.equations[number].variant && self.equations[number].executable)
    }

    /// The variant equations whose left side may have an instance with this top symbol.
    #[inline]
    pub fn variant_equations_at(&self, top: OpId) -> &[EquationId] {
        self.narrowing.at(top)
    }
}
