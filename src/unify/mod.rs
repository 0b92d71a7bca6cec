//! Order-sorted unification modulo axioms.
//!
//! Equations are solved as if there were no sorts, one at a time, with each binding applied at once (Stickel; Fages
//! showed that this ends for AC). Sorts only prune on the way. Each solution is then specialised in all most general
//! well-sorted ways (`sorts`). The set is complete but need not be minimal.

mod ac;
mod assoc;
mod collapse;
mod diophantine;
#[cfg(test)]
mod properties;
mod sorts;
mod words;

pub use sorts::{Declarations, Specialiser};

use crate::budget::{Budget, Halt, Limited};
use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId, VarId};
use crate::util::{Flow, Set, Short, deep};

type Pair = (TermId, TermId);
/// Takes a unifier's values by variable index and says whether to stop. They are released unless it keeps them.
pub type Receiver<'a> = dyn FnMut(&mut Store, &[TermId]) -> Limited<Flow> + 'a;
/// Says whether a term is unwanted. That must hold for its instances too, and for any AC sum that extends it.
pub type Screen<'a> = dyn FnMut(&mut Store, TermId) -> Limited<bool> + 'a;

/// Terms of this size may be small as graphs, so their pairs are remembered.
const MAYBE_SHARED: u32 = 256;

pub struct Problem<'a, 's> {
    pub equations: &'a [Pair],
    /// Variable `i` is entry `i`.
    pub variables: &'a [TermId],
    /// Unifiers under which the screen rejects one of these terms may be left out.
    pub guards: Option<(&'a [TermId], &'a mut Screen<'s>)>,
}

/// Whether associativity made the search leave unifiers out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Complete,
    Incomplete,
}

/// Hands out a complete set of unifiers. The variables in each one's values are numbered from 0.
pub fn unify(store: &mut Store, problem: Problem, budget: &Budget, receiver: &mut Receiver) -> Limited<Coverage> {
    let size = problem.equations.iter().map(|&(left, right)| store.size(left) as usize + store.size(right) as usize);
    let mut search = Search {
        word_steps: size.sum::<usize>() / 2 + 2,
        bindings: vec![TermId::NONE; problem.variables.len()],
        pairs: problem.equations.iter().rev().copied().collect(),
        store,
        budget,
        problem,
        receiver,
        domain: 0,
        trail: Vec::new(),
        assumed_rigid: Vec::new(),
        coverage: Coverage::Complete,
    };
    let mark = search.store.mark();
    search.solve()?;
    search.store.release(mark);
    Ok(search.coverage)
}

/// A quick test on top symbols. False only if the terms have no unifier, even with their variables apart.
pub fn may_unify(store: &Store, left: TermId, right: TermId) -> bool {
    resemble(store, left, right, 4)
}

fn resemble(store: &Store, left: TermId, right: TermId, depth: usize) -> bool {
    match (store.is_rigid(left), store.is_rigid(right)) {
        _ if store.is_ground(left) && store.is_ground(right) => left == right,
        (true, true) => {
            let mut arguments = store.args(left).iter().zip(store.args(right));
            store.op(left) == store.op(right)
                && (depth == 0
                    || !store.axioms(left).is_free()
                    || arguments.all(|(&l, &r)| resemble(store, l, r, depth - 1)))
        }
        (false, true) if store.is_variable(left) => may_have_sort(store, right, store.sort(left)),
        (true, false) if store.is_variable(right) => may_have_sort(store, left, store.sort(right)),
        _ => store.kind(left) == store.kind(right),
    }
}

/// Whether some instance of a term that keeps its top symbol may have `sort`.
fn may_have_sort(store: &Store, term: TermId, sort: SortId) -> bool {
    store.has_sort(term, sort) || (!store.is_ground(term) && store.signature().can_yield(store.op(term), sort))
}

struct Search<'a, 'p, 's, 'r> {
    store: &'a mut Store,
    budget: &'a Budget,
    problem: Problem<'p, 's>,
    receiver: &'a mut Receiver<'r>,
    /// Triangular: a value may hold bound variables. Its length is the next fresh index.
    bindings: Vec<TermId>,
    domain: u64,
    trail: Vec<VarId>,
    pairs: Vec<Pair>,
    /// Collapsible terms whose collapses an earlier branch has covered.
    assumed_rigid: Vec<TermId>,
    /// How many more word equations this branch may solve. Their combination need not end by itself.
    word_steps: usize,
    coverage: Coverage,
}

impl Search<'_, '_, '_, '_> {
    /// Solves `pairs`, and says whether the receiver stopped the search.
    fn solve(&mut self) -> Limited<bool> {
        let Some(mut stuck) = self.propagate()? else {
            self.pairs.clear();
            return Ok(false);
        };
        if !self.trail.is_empty() && self.breaks_guard()? {
            return Ok(false);
        }
        let Some(index) = self.easiest(&stuck)? else { return self.finish() };
        let (left, right) = stuck.remove(index);
        let op = self.store.op(left);
        let axioms = self.store.axioms(left);
        if self.store.is_variable(right) && !(axioms.assoc && self.store.args(left).contains(&right)) {
            self.break_cycle(&stuck, right, left)
        } else if !axioms.assoc {
            self.solve_binary(&stuck, left, right)
        } else {
            let assumed = self.assumed_rigid.len();
            let stopped = self.collapse_aliens(&stuck, op, (left, right))?
                || if axioms.comm {
                    self.solve_sum(&stuck, op, (left, right))?
                } else {
                    self.solve_word(&stuck, op, (left, right))?
                };
            self.assumed_rigid.truncate(assumed);
            Ok(stopped)
        }
    }

    /// Does everything that needs no choice, and gives the equations that need one, with the theory on the left.
    fn propagate(&mut self) -> Limited<Option<Short<Pair>>> {
        let mut stuck = Short::new();
        loop {
            let (mut seen, mut bound) = (Set::default(), self.trail.len());
            while let Some((left, right)) = self.pairs.pop() {
                self.budget.tick()?;
                if stuck.is_empty() {
                    bound = self.trail.len();
                }
                if !self.decompose(left, right, &mut stuck, &mut seen)? {
                    return Ok(None);
                }
            }
            if stuck.is_empty() || bound == self.trail.len() {
                return Ok(Some(stuck));
            }
            self.pairs.extend(stuck.drain(..).rev());
        }
    }

    fn decompose(
        &mut self,
        left: TermId,
        right: TermId,
        stuck: &mut Short<Pair>,
        seen: &mut Set<Pair>,
    ) -> Limited<bool> {
        let is_free = |store: &Store, term| !store.is_variable(term) && store.axioms(term).is_free();
        let (left, right) = if is_free(self.store, left) && is_free(self.store, right) {
            (left, right)
        } else {
            (self.resolve(left), self.resolve(right))
        };
        let store = &mut *self.store;
        if left == right || (store.is_ground(left) && store.is_ground(right)) {
            return Ok(left == right);
        }
        match (store.as_variable(left), store.as_variable(right)) {
            (Some(l), Some(r)) => {
                let (below, above) = (store.has_sort(left, store.sort(right)), store.has_sort(right, store.sort(left)));
                let meet =
                    below || above || !store.signature().sorts.meet(store.sort(left), store.sort(right)).is_empty();
                // The lower sort stays, because it prunes more.
                if below && (!above || l < r) {
                    self.bind(r, left)
                } else {
                    self.bind(l, right)
                }
                return Ok(meet);
            }
            (Some(_), None) => return self.eliminate(left, right, stuck),
            (None, Some(_)) => return self.eliminate(right, left, stuck),
            (None, None) => {}
        }
        let (op, axioms) = (store.op(left), store.axioms(left));
        let rigid = store.is_rigid(left) && store.is_rigid(right);
        if rigid && op != store.op(right) {
            return Ok(false);
        }
        if !rigid || axioms.assoc || axioms.comm {
            let claim = |term| (!store.is_rigid(term) || rigid, store.axioms(term).assoc, !store.is_ground(term));
            let (left, right) = if claim(left) >= claim(right) { (left, right) } else { (right, left) };
            self.require_support(left)?;
            self.require_support(right)?;
            stuck.push((left, right));
        } else if axioms.iter {
            let shared = store.count(left).min(store.count(right));
            let [left, right] =
                [left, right].map(|term| store.iterate(op, store.count(term) - &shared, store.arg(term, 0)));
            self.pairs.push((left, right));
        } else if store.size(left) < MAYBE_SHARED || store.arity(left) < 2 || seen.insert((left, right)) {
            self.pairs.extend(store.args(left).iter().copied().zip(store.args(right).iter().copied()).rev());
        }
        Ok(true)
    }

    fn eliminate(&mut self, variable: TermId, term: TermId, stuck: &mut Short<Pair>) -> Limited<bool> {
        let store = &mut *self.store;
        if store.is_rigid(term) && !may_have_sort(store, term, store.sort(variable)) {
            return Ok(false);
        }
        if store.occurs(variable, term) {
            stuck.push((term, variable));
            let breakable = store.is_collapsible(term) || store.units().iter().any(|&unit| store.arity(unit) > 0);
            return self.require_support(term).map(|()| breakable);
        }
        if !store.has_sort(term, store.sort(variable)) {
            self.require_support(term)?;
        }
        if let Some(index) = self.store.as_variable(variable) {
            self.bind(index, term);
        }
        Ok(true)
    }

    fn require_support(&self, term: TermId) -> Limited<()> {
        let axioms = self.store.axioms(term);
        let unsupported = axioms.idem || (axioms.assoc && axioms.left_id != axioms.right_id);
        if unsupported && !self.store.is_ground(term) {
            Err(Halt::Unsupported(self.store.op(term).index() as u32))
        } else {
            Ok(())
        }
    }

    /// Equations with an identity come first, because a case split waits for them. Words come last, because only they
    /// can lose unifiers, and among words one that loses none.
    fn easiest(&mut self, stuck: &[Pair]) -> Limited<Option<usize>> {
        let store = &*self.store;
        let rank = |&(left, right): &Pair| match store.axioms(left) {
            _ if store.units().contains(&right) => (0, store.size(left) as usize),
            axioms if !axioms.assoc || store.is_variable(right) => (1, 0),
            axioms => (if axioms.comm { 2 } else { 3 }, store.arity(left) * store.arity(right)),
        };
        let best = (0..stuck.len()).min_by_key(|&index| rank(&stuck[index]));
        if stuck.len() > 1 && best.is_some_and(|index| rank(&stuck[index]).0 == 3) {
            for (index, &pair) in stuck.iter().enumerate() {
                if self.word_equation(self.store.op(pair.0), pair)?.1.is_finite() {
                    return Ok(Some(index));
                }
            }
        }
        Ok(best)
    }

    /// Searches one branch: the equations `stuck`, and first those that `choose` adds.
    fn attempt(&mut self, stuck: &[Pair], choose: impl FnOnce(&mut Self)) -> Limited<bool> {
        let (trail, fresh, domain, mark) = (self.trail.len(), self.bindings.len(), self.domain, self.store.mark());
        self.pairs.extend(stuck.iter().rev());
        choose(self);
        let stopped = deep(|| self.solve())?;
        for index in self.trail.drain(trail..) {
            self.bindings[index] = TermId::NONE;
        }
        self.bindings.truncate(fresh);
        self.domain = domain;
        self.store.release(mark);
        Ok(stopped)
    }

    fn breaks_guard(&mut self) -> Limited<bool> {
        let Some((guards, rejects)) = &mut self.problem.guards else { return Ok(false) };
        for &guard in guards.iter() {
            let instance = self.store.resolve(guard, &self.bindings, self.domain);
            if rejects(self.store, instance)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn finish(&mut self) -> Limited<bool> {
        let variables = self.problem.variables;
        let mut values: Vec<TermId> = variables.iter().map(|&variable| self.resolve(variable)).collect();
        let store = &mut *self.store;
        if variables.iter().zip(&values).all(|(&variable, &value)| store.has_sort(value, store.sort(variable))) {
            store.renumber(&mut values);
            return Ok((self.receiver)(store, &values)?.is_break());
        }
        let bounds: Vec<(TermId, SortId)> =
            values.iter().zip(variables).map(|(&value, &variable)| (value, store.sort(variable))).collect();
        for specialisation in Specialiser::new(store, self.budget, Declarations::All).solve(&bounds)? {
            let mut values = values.clone();
            store.apply_all(&mut values, &specialisation);
            if bounds.iter().zip(&values).all(|(&(_, sort), &value)| store.has_sort(value, sort)) {
                store.renumber(&mut values);
                if (self.receiver)(store, &values)?.is_break() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    #[inline]
    fn resolve(&mut self, term: TermId) -> TermId {
        self.store.resolve(term, &self.bindings, self.domain)
    }

    fn bind(&mut self, index: VarId, value: TermId) {
        self.bindings[index] = value;
        self.domain |= index.bit();
        self.trail.push(index);
    }

    fn fresh(&mut self, sort: SortId) -> TermId {
        self.bindings.push(TermId::NONE);
        self.store.variable(VarId::new(self.bindings.len() - 1), sort)
    }

    /// A sort of everything that can be an argument under `op` in the values of all these variables, if anything can.
    fn summand_sort(&self, op: OpId, variables: impl Iterator<Item = TermId>) -> Option<SortId> {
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

    /// Whether the value of `variable` can have `alien` as an argument under `op`.
    fn can_hold(&self, op: OpId, variable: TermId, alien: TermId) -> bool {
        let parts = &self.store.signature().summands(op, self.store.sort(variable)).sorts;
        parts.iter().any(|&part| may_have_sort(self.store, alien, part))
    }
}
