//! Proves that a term has infinitely many variants in a convergent theory, from a loop in its tree.
//!
//! The loop is composed with itself (`loops`), and it is checked for all numbers of rounds at once that the substitution
//! stays irreducible and that rewriting leaves the way down to the last call alone (`unfolding`, `redexes`). Normal forms
//! are unique, so a variant that covers such an instance has that way in it. One of four arguments then shows that no
//! finite set of variants covers them all. `docs/fvp.md` has the proofs.

use super::erasure;
use super::loops::{Loop, Recurrence, arguments, new_hole};
use super::redexes::mark_restless;
use super::refutation::{Argument, Refutation};
use super::unfolding::{Template, Unfolding, Usage};
use crate::analysis::theory::{ByTop, Feature, Handled, LocallyConfluent, Report, Scope, Theorem, ops_of};
use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Receiver, Want};
use crate::narrow::{NodeId, Tree};
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Set, Short, stop_if};

/// Larger variants are not looked at.
const LARGEST: u32 = 120;
/// For one subterm.
const MOST_MATCHERS: usize = 64;

/// The premises about the theory as a whole. If it does not terminate, it does not have the property either.
pub struct Prover<'a> {
    _handled: Handled<Divergence>,
    _confluent: &'a LocallyConfluent,
    scope: &'a Scope,
    calls: Calls,
    left_sides: ByTop<TermId>,
    /// The most summands that one left side has.
    picks: usize,
}

struct Divergence;

impl Theorem for Divergence {
    const HANDLES: &[Feature] = &[
        Feature::BuiltinOnRight,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

/// Where narrowing can take up a call again.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Calls {
    Subterms,
    /// The theory is coherent.
    PartsOfSumsToo,
}

impl<'a> Prover<'a> {
    pub fn new(report: &'a Report, store: &mut Store) -> Option<Self> {
        let contents = report.contents.as_ref().ok()?;
        let handled = contents.inventory.admit().ok()?;
        let confluent = report.confluent.proof()?;
        if report.terminating.is_no() || report.not_confluent.is_some() {
            return None;
        }
        let scope = &contents.scope;
        let sides: Vec<TermId> = scope.equations.iter().map(|&id| scope.theory.equations[id].lhs).collect();
        let picks = sides.iter().map(|&lhs| summands_in(store, lhs)).max().unwrap_or(0);
        let left_sides = ByTop::new(store, sides.iter().map(|&lhs| (lhs, lhs)));
        let calls = if report.coherent.is_yes() { Calls::PartsOfSumsToo } else { Calls::Subterms };
        Some(Self { _handled: handled, _confluent: confluent, scope, calls, left_sides, picks })
    }

    /// Looks for a loop from the root to each node in turn. The refutation's terms are in `shared`.
    pub fn refute(&self, tree: &mut Tree, shared: &mut Store, budget: &Budget) -> Limited<Option<Refutation>> {
        for id in NodeId::below(tree.nodes().len()).skip(1) {
            for found in self.loops_to(tree, id, budget)? {
                if let Some(argument) = self.argument(&mut tree.store, &found, budget)? {
                    let equations = equations_to(tree, id);
                    return Ok(Some(Refutation::new(argument, &found, equations, &mut tree.store, shared)));
                }
            }
        }
        Ok(None)
    }

    /// One for each way in which the node's term holds an instance of the root's that can go round again.
    fn loops_to(&self, tree: &mut Tree, id: NodeId, budget: &Budget) -> Limited<Vec<Loop>> {
        let term = tree.query.term;
        let row = tree.row(id).to_vec();
        let store = &mut tree.store;
        let mut loops = Vec::new();
        if row.iter().any(|&part| store.size(part) > LARGEST) {
            return Ok(loops);
        }
        let hole = new_hole(store, &row, term);
        for subterm in store.subterms(&row[..1]) {
            if store.op(subterm) != store.op(term) {
                continue;
            }
            let position = store.position(row[0], subterm).unwrap_or_default();
            let mut matchers = 0;
            let receiver: &mut Receiver = &mut |store, solution| {
                let [before, after] = solution.extension;
                let around = [before, &[hole], after].concat();
                let filler = if around.len() == 1 { hole } else { store.remake(subterm, &around) };
                let context = store.replace(row[0], &position, filler, &[]);
                let recurrence = Recurrence { term, inputs: &row[1..], next_inputs: solution.bindings, context, hole };
                loops.extend(Loop::new(store, recurrence));
                matchers += 1;
                Ok(stop_if(matchers == MOST_MATCHERS))
            };
            let mut matcher = Matcher::default();
            let _stopped = match self.calls {
                Calls::Subterms => matcher.solve(store, (term, subterm), Want::All, budget, receiver)?,
                Calls::PartsOfSumsToo => matcher.solve_within(store, (term, subterm), Want::All, budget, receiver)?,
            };
        }
        Ok(loops)
    }

    fn argument(&self, store: &mut Store, found: &Loop, budget: &Budget) -> Limited<Option<Argument>> {
        let mut unfolding = Unfolding::new(store, found, self.picks);
        mark_restless(&mut unfolding, &self.left_sides, budget)?;
        let restless = unfolding.restless;
        let mut survey = Survey { store, found, restless: &restless };

        // The substitutions are normalised, and the last call stays in the normal forms.
        let Some(in_inputs) = survey.input_ops() else { return Ok(None) };
        let in_context = survey.lasting((found.context, Usage::Every));
        let in_call = survey.lasting((found.call, Usage::Last));
        if !in_context.contains(&found.hole) || in_call.is_empty() {
            return Ok(None);
        }

        // No substitution has that call, or the next one would have a redex. So no matcher can supply it.
        let is_new = survey.is_calm((found.call, Usage::Last)) || !in_inputs.contains(&survey.store.op(found.call));
        let keeps_consumed = in_call.iter().any(|term| found.consumed.contains_key(term));
        if is_new && keeps_consumed && survey.consumes_in_depth() {
            return Ok(Some(Argument::Deeper));
        }
        if is_new && lies_deep(survey.store, found.context, found.hole) {
            return Ok(Some(Argument::Taller));
        }
        if let Some(op) = survey.piling_up(in_context, &in_call).into_iter().find(|op| !in_inputs.contains(op)) {
            return Ok(Some(Argument::More(op)));
        }
        let is_erasing = restless.is_empty() && erasure::needs_ever_more_steps(self.scope, store, found);
        Ok(is_erasing.then_some(Argument::Erasing))
    }
}

/// What is known of a loop's templates.
struct Survey<'a> {
    store: &'a mut Store,
    found: &'a Loop,
    restless: &'a Set<Template>,
}

impl Survey<'_> {
    /// The subterms, variables too, that have no restless template at or above them.
    fn lasting(&mut self, (term, usage): Template) -> Vec<TermId> {
        let mut lasting = Vec::new();
        let mut unread = vec![term];
        while let Some(term) = unread.pop() {
            if !self.restless.contains(&(term, usage)) && !lasting.contains(&term) {
                lasting.push(term);
                unread.extend(arguments(self.store, term));
            }
        }
        lasting
    }

    /// The templates that this one is made of in any round, itself included.
    fn parts(&mut self, template: Template) -> Vec<Template> {
        let mut parts = Vec::new();
        let mut unread = vec![template];
        while let Some((term, usage)) = unread.pop() {
            if parts.contains(&(term, usage)) {
                continue;
            }
            parts.push((term, usage));
            unread.extend(arguments(self.store, term).into_iter().map(|argument| (argument, usage)));
            let pattern = self.found.consumed.get(&term).filter(|_| usage != Usage::Last);
            let value = self.found.carried.get(&term).filter(|_| usage != Usage::First);
            unread.extend(pattern.or(value).map(|&linked| (linked, Usage::Every)));
        }
        parts
    }

    fn is_calm(&mut self, template: Template) -> bool {
        self.parts(template).iter().all(|part| !self.restless.contains(part))
    }

    /// The operators in the substitutions, if those are irreducible.
    fn input_ops(&mut self) -> Option<Set<OpId>> {
        let mut terms = Vec::new();
        for &input in &self.found.inputs {
            if !self.is_calm((input, Usage::First)) {
                return None;
            }
            terms.extend(self.parts((input, Usage::First)).into_iter().map(|(term, _)| term));
        }
        Some(ops_of(self.store, &terms).into_iter().collect())
    }

    /// Whether each round puts every consumed variable one level further down.
    fn consumes_in_depth(&self) -> bool {
        let consumed = &self.found.consumed;
        consumed.values().all(|&pattern| consumed.keys().all(|&variable| !lies_on_top(self.store, pattern, variable)))
    }

    /// The operators of which each round adds a copy to the normal form: around the call, or to a value that it carries.
    fn piling_up(&mut self, mut added: Vec<TermId>, in_call: &[TermId]) -> Vec<OpId> {
        for (variable, &value) in &self.found.carried {
            let in_value = self.lasting((value, Usage::Every));
            if in_value.contains(variable) && in_call.contains(variable) {
                added.extend(in_value);
            }
        }
        let applications = added.into_iter().filter(|&term| !self.store.is_variable(term));
        let mut ops: Vec<OpId> = applications.map(|term| self.store.op(term)).collect();
        // A sum is the less telling example.
        ops.sort_by_key(|&op| (self.store.signature().op(op).axioms.assoc, op));
        ops
    }
}

/// Whether `variable` occurs in `term` with nothing but sums above it, which add no depth.
fn lies_on_top(store: &Store, term: TermId, variable: TermId) -> bool {
    let is_inside = || store.args(term).iter().any(|&argument| lies_on_top(store, argument, variable));
    term == variable || (store.axioms(term).assoc && is_inside())
}

/// The hole occurs once.
fn lies_deep(store: &Store, context: TermId, hole: TermId) -> bool {
    !lies_on_top(store, context, hole)
}

fn summands_in(store: &mut Store, lhs: TermId) -> usize {
    let mut count = 0;
    let mut unread: Short<TermId> = Short::from_elem(lhs, 1);
    while let Some(term) = unread.pop() {
        count += if store.axioms(term).assoc { store.arity(term) } else { 0 };
        unread.extend_from_slice(store.args(term));
    }
    count
}

/// Those of the steps from the root to the node.
fn equations_to(tree: &Tree, id: NodeId) -> Vec<EquationId> {
    let path = [id].into_iter().chain(tree.ancestors(id));
    let mut equations: Vec<EquationId> =
        path.filter_map(|node| tree.node(node).step.as_ref()?.law.equation()).collect();
    equations.reverse();
    equations
}
