//! A flat equational theory: what every module, however it was put together, ends as.

use std::sync::Arc;

use super::builtin::Builtins;
use super::gains::Gains;
use super::index::ByTop;
use super::pattern::Trigger;
use super::plan::Plan;
use super::rule::{Rule, RuleId};
use super::statement::{Equation, EquationId, Membership, MembershipId};
use crate::matching::is_syntactic;
use crate::signature::{OpId, Signature};
use crate::term::{Store, TermId};

/// The quickest way to apply an equation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    General,
    /// It has no condition, and a left side that needs no search to match.
    Syntactic,
    /// It is syntactic, and its right side's arguments can be reduced before that side is built.
    Deferred,
}

impl Method {
    fn of(store: &Store, equation: &Equation) -> Self {
        let Equation { lhs, rhs, .. } = *equation;
        if !equation.condition.is_empty() || store.is_variable(lhs) || !is_syntactic(store, lhs) {
            return Self::General;
        }
        if can_defer(store, rhs) { Self::Deferred } else { Self::Syntactic }
    }
}

/// Whether it is right, and saves work, to reduce a right side's arguments before it is built.
#[inline]
pub(super) fn can_defer(store: &Store, rhs: TermId) -> bool {
    let is_call = |&argument: &TermId| store.arity(argument) > 0 && !store.is_ground(argument);
    store.args(rhs).iter().any(is_call)
        && store.axioms(rhs).is_free()
        && store.signature().op(store.op(rhs)).strategy.is_empty()
}

pub struct Theory {
    /// Holds the identities and the statements. Each computation works in a copy, where the same ids are valid.
    pub store: Store,
    /// In module order.
    pub equations: Vec<Equation>,
    pub memberships: Vec<Membership>,
    /// In module order.
    pub rules: Vec<Rule>,
    pub(super) builtins: Builtins,
    /// By equation.
    pub(super) methods: Vec<Method>,
    pub(super) plans: Vec<Option<Plan>>,
    pub(super) equation_triggers: Vec<Trigger>,
    /// By membership.
    pub(super) membership_triggers: Vec<Trigger>,
    /// The executable equations, with the `owise` ones last.
    pub(super) executable: ByTop<EquationId>,
    pub(super) sorting: ByTop<MembershipId>,
    narrowing: ByTop<EquationId>,
}

impl Theory {
    pub fn new(mut store: Store, equations: Vec<Equation>, memberships: Vec<Membership>) -> Self {
        let mut gains = Gains::new(&store, &memberships);
        let mut equation_triggers = Vec::new();
        let mut plans = Vec::new();
        for equation in &equations {
            let trigger = Trigger::new(&mut store, &mut gains, equation.lhs, &equation.condition);
            plans.push(Plan::new(&store, equation, &trigger.pattern));
            equation_triggers.push(trigger);
        }
        let mut membership_triggers = Vec::new();
        for membership in &memberships {
            membership_triggers.push(Trigger::new(&mut store, &mut gains, membership.lhs, &membership.condition));
        }
        store.keep();

        let mut executable: Vec<_> =
            EquationId::below(equations.len()).filter(|&id| equations[id].executable).collect();
        let variant = executable.iter().filter(|&&id| equations[id].variant);
        let narrowing = ByTop::new(&store, variant.map(|&id| (id, equations[id].lhs)));
        executable.sort_by_key(|&id| equations[id].owise);
        let executable = executable.into_iter().map(|id| (id, equation_triggers[id].pattern.term));
        let sorting = MembershipId::enumerate(&membership_triggers).map(|(id, trigger)| (id, trigger.pattern.term));
        Self {
            builtins: Builtins::new(store.signature()),
            methods: equations.iter().map(|equation| Method::of(&store, equation)).collect(),
            executable: ByTop::new(&store, executable),
            sorting: ByTop::new(&store, sorting),
            narrowing,
            plans,
            equation_triggers,
            membership_triggers,
            store,
            equations,
            memberships,
            rules: Vec::new(),
        }
    }

    /// Their terms were in the store that the theory was made with.
    pub fn with_rules(self, rules: Vec<Rule>) -> Self {
        Self { rules, ..self }
    }

    pub fn narrowing_rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        RuleId::below(self.rules.len()).filter(|&id| self.rules[id].narrowing)
    }

    pub fn signature(&self) -> &Arc<Signature> {
        self.store.signature()
    }

    /// Whether truth values and numerals are sure to be normal forms.
    pub(super) fn has_inert_values(&self) -> bool {
        self.builtins.of_small_values().all(|op| self.executable.at(op).is_empty())
    }

    /// All equations, in module order.
    pub fn equation_ids(&self) -> impl Iterator<Item = EquationId> + Clone + use<> {
        EquationId::below(self.equations.len())
    }

    /// The executable variant equations.
    pub fn variant_equations(&self) -> impl Iterator<Item = EquationId> + '_ {
        self.equation_ids().filter(|&id| self.equations[id].is_narrowed())
    }

    /// The variant equations whose left side may have an instance with this top symbol.
    #[inline]
    pub fn variant_equations_at(&self, top: OpId) -> &[EquationId] {
        self.narrowing.at(top)
    }
}
