//! Whether a folded search that ended without a solution shows that the goal cannot be reached.
//!
//! Narrowing covers every rewrite sequence from an instance of a state if unification is complete, and the rules apply
//! at the top and are coherent with the equations (Meseguer and Thati 2007). Folding then loses no reachable state. The
//! finite variant property and coherence are not checked here; what can be seen at a glance is.

use crate::module::Module;
use crate::narrow::{Arrow, NodeId, Target, Tree, below_the_top};
use crate::rewrite::RuleId;
use crate::signature::OpId;
use crate::term::TermId;

/// A reason why the goal may be reachable all the same.
pub enum Gap {
    IncompleteUnification,
    UnreadRules,
    /// A state that is folded is not compared with the goal, and this arrow may leave out the state that subsumes it.
    Arrow(Arrow),
    /// Folding forgets the values of the variables that the goal shares with the start term.
    SharedVariables,
    /// The rule may apply inside an argument of the operator, and so inside the value of a variable.
    BelowTheTop(RuleId, OpId),
    /// A variable is never narrowed.
    VariableState(NodeId),
    /// Unification does not see what this operator computes, by equations that are not `variant` or by being built in.
    Computation(OpId),
    Memberships,
}

pub fn gaps(module: &Module, tree: &mut Tree, target: Target) -> Vec<Gap> {
    let mut gaps = Vec::new();
    if tree.may_miss_variants() {
        gaps.push(Gap::IncompleteUnification);
    }
    if module.unread_rules().next().is_some() {
        gaps.push(Gap::UnreadRules);
    }
    if target.arrow != Arrow::AnySteps {
        gaps.push(Gap::Arrow(target.arrow));
    }
    let in_start = tree.store.variables(&[tree.query.term]);
    if tree.store.variables(&[target.goal]).iter().any(|variable| in_start.contains(variable)) {
        gaps.push(Gap::SharedVariables);
    }
    gaps.extend(below_the_top(&module.theory).map(|(rule, op)| Gap::BelowTheTop(rule, op)));
    let is_variable = |&id: &NodeId| tree.is_live(id) && tree.store.is_variable(tree.term(id));
    gaps.extend(tree.published().iter().copied().find(is_variable).map(Gap::VariableState));
    gaps.extend(computing_operator(module, tree, target.goal).map(Gap::Computation));
    if !module.theory.memberships.is_empty() {
        gaps.push(Gap::Memberships);
    }
    gaps
}

/// One that occurs in the search, or in an equation that narrows.
fn computing_operator(module: &Module, tree: &mut Tree, goal: TermId) -> Option<OpId> {
    let theory = &module.theory;
    let mut terms = vec![tree.query.term, goal];
    terms.extend(tree.published().iter().map(|&id| tree.term(id)));
    terms.extend(theory.narrowing_rules().flat_map(|id| [theory.rules[id].lhs, theory.rules[id].rhs]));
    terms.extend(theory.variant_equations().flat_map(|id| [theory.equations[id].lhs, theory.equations[id].rhs]));

    let plain = theory.equations.iter().filter(|equation| equation.is_plain());
    let defined: Vec<OpId> = plain.map(|equation| theory.store.op(equation.lhs)).collect();
    let subterms = tree.store.subterms(&terms);
    let store = &tree.store;
    let computes = |&term: &TermId| {
        let operator = theory.signature().op(store.op(term));
        let is_evaluated = operator.builtin.is_some() && operator.arity() > 0 && !operator.axioms.iter;
        (is_evaluated && !store.is_ground(term)) || defined.contains(&store.op(term))
    };
    subterms.into_iter().filter(|&term| !store.is_variable(term)).find(computes).map(|term| store.op(term))
}
