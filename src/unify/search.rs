//! The search for a complete set of unifiers (Stickel; Fages showed that it ends for AC).
//!
//! Equations are solved as if there were no sorts, with each binding applied at once. Whatever is forced is done
//! first (`decompose`). Then the theory of the easiest equation left opens a branch for each way to solve it. Sorts only
//! prune on the way, and each solution is specialised at the end in all most general well-sorted ways (`sorts`). The
//! set is complete but need not be minimal.

use std::ops::ControlFlow::{Break, Continue};

use super::clash::{may_have_sort, may_unify};
use super::focus::Focus;
use super::problem::{Coverage, CoverageWatch, Pair, Problem, Receiver, Screen};
use super::sorts::{Declarations, Specialiser};
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId, VarId};
use crate::util::{Flow, deep};

/// Hands out a complete set of unifiers. The variables in each one's values are numbered from 0.
pub fn unify(store: &mut Store, problem: Problem, budget: &Budget, receiver: &mut Receiver) -> Limited<Coverage> {
    unify_focused(store, problem, None, budget, receiver)
}

/// The same, but unifiers that are of no use to the focus may be left out.
pub fn unify_focused(
    store: &mut Store,
    problem: Problem,
    focus: Option<&Focus>,
    budget: &Budget,
    receiver: &mut Receiver,
) -> Limited<Coverage> {
    let coverage = CoverageWatch::default();
    run(store, problem, focus, &coverage, budget, receiver)?;
    Ok(coverage.get())
}

/// Like [`unify`], for a caller that needs the coverage before the search has ended.
pub fn unify_watched(
    store: &mut Store,
    problem: Problem,
    coverage: &CoverageWatch,
    budget: &Budget,
    receiver: &mut Receiver,
) -> Limited<()> {
    run(store, problem, None, coverage, budget, receiver)
}

fn run(
    store: &mut Store,
    problem: Problem,
    focus: Option<&Focus>,
    coverage: &CoverageWatch,
    budget: &Budget,
    receiver: &mut Receiver,
) -> Limited<()> {
    let Problem { equations, variables, guards } = problem;
    debug_assert!(VarId::enumerate(variables).all(|(id, &variable)| store.as_variable(variable) == Some(id)));
    let size: usize = equations.iter().map(|&(l, r)| store.size(l) as usize + store.size(r) as usize).sum();
    let mark = store.mark();
    let mut search = Search {
        store,
        budget,
        variables,
        guards: guards.map(|(terms, rejects)| Guards { terms, rejects }),
        focus,
        matcher: Matcher::default(),
        receiver,
        bindings: vec![TermId::NONE; variables.len()],
        domain: 0,
        trail: Vec::new(),
        pairs: equations.iter().rev().copied().collect(),
        assumed_rigid: Vec::new(),
        word_steps: size / 2 + 2,
        coverage,
    };
    let _ = search.solve()?;
    search.store.release(mark);
    Ok(())
}

/// See [`Problem::guards`].
pub(super) struct Guards<'a> {
    pub terms: &'a [TermId],
    pub rejects: &'a mut Screen<'a>,
}

/// Its methods that return a [`Flow`] give `Break` if the receiver has stopped the search. Their argument `stuck` holds
/// the other equations that wait for a choice, which each branch has to solve as well.
pub(super) struct Search<'a> {
    pub store: &'a mut Store,
    pub budget: &'a Budget,
    variables: &'a [TermId],
    pub guards: Option<Guards<'a>>,
    pub focus: Option<&'a Focus<'a>>,
    /// For the focus.
    pub matcher: Matcher,
    receiver: &'a mut Receiver<'a>,
    /// Triangular: a value may hold bound variables. Its length is the next fresh index.
    bindings: Vec<TermId>,
    /// The mask of the bound variables.
    domain: u64,
    /// The bound variables, oldest first.
    pub trail: Vec<VarId>,
    /// A stack of the equations to look at.
    pub pairs: Vec<Pair>,
    /// Collapsible terms whose collapses an earlier branch has covered.
    pub assumed_rigid: Vec<TermId>,
    /// How many more word equations this branch may solve. Their combination need not end by itself.
    pub word_steps: usize,
    pub coverage: &'a CoverageWatch,
}

/// The order in which stuck equations are solved. The numbers estimate the work.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// An equation with an identity comes first, because a case split waits for it.
    Identity(u32),
    FewCases,
    Sum(usize),
    /// Words come last, because only they can lose unifiers.
    Word(usize),
}

impl Search<'_> {
    /// Solves `pairs`.
    fn solve(&mut self) -> Limited<Flow> {
        // What is forced comes first, since it may refute the branch without a choice.
        let Some(mut stuck) = self.propagate()? else {
            self.pairs.clear();
            return Ok(Continue(()));
        };
        if !self.trail.is_empty() && self.breaks_guard()? {
            return Ok(Continue(()));
        }

        // With no equation left, the bindings are a solution.
        let Some(easiest) = self.easiest(&stuck)? else { return self.finish() };

        // Otherwise the theory on the left of one equation decides how to branch.
        let (left, right) = stuck.remove(easiest);
        if self.is_cycle((left, right)) {
            self.break_cycle(&stuck, right, left)
        } else if self.store.axioms(left).assoc {
            self.solve_associative(&stuck, (left, right))
        } else {
            self.solve_binary(&stuck, left, right)
        }
    }

    /// Whether a stuck equation has a variable on the right that occurs on the left, where it does not simply cancel.
    pub fn is_cycle(&self, (left, right): Pair) -> bool {
        let cancels = || self.store.axioms(left).assoc && self.store.args(left).contains(&right);
        self.store.is_variable(right) && !cancels()
    }

    fn solve_associative(&mut self, stuck: &[Pair], pair: Pair) -> Limited<Flow> {
        let op = self.store.op(pair.0);
        let assumed = self.assumed_rigid.len();
        // Once the branches in which an alien collapses are done, each alien counts as exactly one argument.
        let flow = match self.collapse_aliens(stuck, op, pair)? {
            Break(()) => Break(()),
            Continue(()) if self.store.axioms(pair.0).comm => self.solve_sums(stuck, op, pair)?,
            Continue(()) => self.solve_word(stuck, op, pair)?,
        };
        self.assumed_rigid.truncate(assumed);
        Ok(flow)
    }

    fn rank(&self, (left, right): Pair) -> Rank {
        let store = &*self.store;
        let axioms = store.axioms(left);
        if store.units().contains(&right) {
            Rank::Identity(store.size(left))
        } else if !axioms.assoc || store.is_variable(right) {
            Rank::FewCases
        } else if axioms.comm {
            Rank::Sum(store.arity(left) * store.arity(right))
        } else {
            Rank::Word(store.arity(left) * store.arity(right))
        }
    }

    /// The place of the equation to solve next.
    fn easiest(&self, stuck: &[Pair]) -> Limited<Option<usize>> {
        let Some(best) = (0..stuck.len()).min_by_key(|&place| self.rank(stuck[place])) else { return Ok(None) };
        // If only words are left, one that loses no unifier may make the others easier.
        if stuck.len() > 1 && matches!(self.rank(stuck[best]), Rank::Word(_)) {
            for (place, &pair) in stuck.iter().enumerate() {
                if self.word_problem(self.store.op(pair.0), pair)?.graph.is_finite() {
                    return Ok(Some(place));
                }
            }
        }
        Ok(Some(best))
    }

    /// Searches one branch, and then undoes it: the equations `stuck`, and first those that `choose` adds.
    pub fn attempt(&mut self, stuck: &[Pair], choose: impl FnOnce(&mut Self)) -> Limited<Flow> {
        debug_assert!(self.pairs.is_empty());
        let bound = self.trail.len();
        let variables = self.bindings.len();
        let domain = self.domain;
        let mark = self.store.mark();

        self.pairs.extend(stuck.iter().rev());
        choose(self);
        let flow = deep(|| self.solve())?;

        for variable in self.trail.drain(bound..) {
            self.bindings[variable] = TermId::NONE;
        }
        self.bindings.truncate(variables);
        self.domain = domain;
        self.store.release(mark);
        Ok(flow)
    }

    /// Hands out the most general well-sorted instances of the present bindings.
    fn finish(&mut self) -> Limited<Flow> {
        let variables = self.variables;
        let values: Vec<TermId> = variables.iter().map(|&variable| self.resolve(variable)).collect();
        if self.is_well_sorted(&values) {
            return self.hand_out(values);
        }
        let sorts = variables.iter().map(|&variable| self.store.sort(variable));
        let bounds: Vec<(TermId, SortId)> = values.iter().copied().zip(sorts).collect();
        for specialisation in Specialiser::new(self.store, self.budget, Declarations::All).solve(&bounds)? {
            let mut values = values.clone();
            self.store.apply_all(&mut values, &specialisation);
            if self.is_well_sorted(&values) && self.hand_out(values)?.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }

    fn is_well_sorted(&self, values: &[TermId]) -> bool {
        let store = &*self.store;
        self.variables.iter().zip(values).all(|(&variable, &value)| store.has_sort(value, store.sort(variable)))
    }

    fn hand_out(&mut self, mut values: Vec<TermId>) -> Limited<Flow> {
        self.store.renumber(&mut values);
        (self.receiver)(self.store, &values)
    }

    /// The term under the present bindings.
    #[inline]
    pub fn resolve(&mut self, term: TermId) -> TermId {
        self.store.resolve(term, &self.bindings, self.domain)
    }

    pub fn bind(&mut self, variable: TermId, value: TermId) {
        let id = self.store.var_id(variable);
        debug_assert_eq!(self.bindings[id], TermId::NONE);
        self.bindings[id] = value;
        self.domain |= id.bit();
        self.trail.push(id);
    }

    pub fn fresh(&mut self, sort: SortId) -> TermId {
        let id = VarId::new(self.bindings.len());
        self.bindings.push(TermId::NONE);
        self.store.variable(id, sort)
    }

    /// Adds an equation between each term and the sum of the parts beside it. The variables go on top of the stack, so
    /// that they are bound before aliens meet.
    pub fn equate_with_sums<'t>(&mut self, op: OpId, sums: impl Iterator<Item = (TermId, &'t [TermId])> + Clone) {
        for (term, parts) in sums.clone() {
            if !self.store.is_variable(term) {
                self.pairs.push((term, self.store.make(op, parts)));
            }
        }
        for (term, parts) in sums {
            if self.store.is_variable(term) {
                self.pairs.push((term, self.store.make(op, parts)));
            }
        }
    }

    /// A sort of everything that can be an argument under `op` in the values of all these variables, if anything can.
    pub fn summand_sort(&self, op: OpId, variables: impl IntoIterator<Item = TermId>) -> Option<SortId> {
        let signature = self.store.signature();
        let mut bound = signature.op(op).range;
        for variable in variables {
            if let [part] = signature.summands(op, self.store.sort(variable)).sorts[..] {
                match signature.sorts.meet(bound, part)[..] {
                    [] => return None,
                    [lower] => bound = lower,
                    _ => {}
                }
            }
        }
        Some(bound)
    }

    /// Whether the values of two arguments of `op` may have an argument in common. Two variables always may.
    pub fn may_share_summand(&self, op: OpId, a: TermId, b: TermId) -> bool {
        let store = &*self.store;
        let can_hold = |variable: TermId, alien: TermId| {
            let parts = &store.signature().summands(op, store.sort(variable)).sorts;
            parts.iter().any(|&part| may_have_sort(store, alien, part))
        };
        match (store.is_variable(a), store.is_variable(b)) {
            (true, true) => true,
            (true, false) => can_hold(a, b),
            (false, true) => can_hold(b, a),
            (false, false) => store.op(a) == store.op(b) && may_unify(store, a, b),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_commutative_operator_gives_two_unifiers() {
        let mut example = Example::new("sort S . ops a b : -> S . op c : S S -> S [comm] . vars X Y : S .");
        assert_eq!(example.unifiers(&[("c(X, Y)", "c(a, b)")]), ["a, b", "b, a"]);
    }
}
