//! The steps of unification that need no choice: decomposing free symbols and towers, and eliminating variables.

use super::clash::may_have_sort;
use super::problem::Pair;
use super::search::Search;
use crate::budget::{Halt, Limited};
use crate::term::{Store, TermId};
use crate::util::{Set, Short};

/// Terms of this size may be small as graphs, so their pairs are remembered.
const MAYBE_SHARED: u32 = 256;

/// What became of one equation.
enum Progress {
    /// It has no solution.
    Clash,
    /// It is solved, or replaced by simpler ones.
    Reduced,
    /// It needs a choice. The side whose theory makes the choice is on the left.
    Stuck(Pair),
}

impl Search<'_> {
    /// Empties `pairs`, and gives the equations that need a choice, under the present bindings. None after a clash.
    pub(super) fn propagate(&mut self) -> Limited<Option<Short<Pair>>> {
        let mut stuck = Short::new();
        loop {
            let mut seen = Set::default();
            let mut bound_when_stuck = self.trail.len();
            while let Some(pair) = self.pairs.pop() {
                self.budget.tick()?;
                if stuck.is_empty() {
                    bound_when_stuck = self.trail.len();
                }
                match self.decompose(pair, &mut seen)? {
                    Progress::Clash => return Ok(None),
                    Progress::Reduced => {}
                    Progress::Stuck(pair) => stuck.push(pair),
                }
            }
            if stuck.is_empty() || bound_when_stuck == self.trail.len() {
                return Ok(Some(stuck));
            }
            // A binding that was made after an equation got stuck may free it.
            self.pairs.extend(stuck.drain(..).rev());
        }
    }

    fn decompose(&mut self, (mut left, mut right): Pair, seen: &mut Set<Pair>) -> Limited<Progress> {
        // Bindings cannot change a free top symbol, so under two of those they can wait.
        let is_free = |store: &Store, term| !store.is_variable(term) && store.axioms(term).is_free();
        if !is_free(self.store, left) || !is_free(self.store, right) {
            left = self.resolve(left);
            right = self.resolve(right);
        }
        if left == right {
            return Ok(Progress::Reduced);
        }
        if self.store.is_ground(left) && self.store.is_ground(right) {
            return Ok(Progress::Clash);
        }
        match (self.store.is_variable(left), self.store.is_variable(right)) {
            (true, true) => Ok(self.identify(left, right)),
            (true, false) => self.eliminate(left, right),
            (false, true) => self.eliminate(right, left),
            (false, false) => self.decompose_applications(left, right, seen),
        }
    }

    /// Binds one of two variables to the other.
    fn identify(&mut self, left: TermId, right: TermId) -> Progress {
        let store = &*self.store;
        let left_fits = store.has_sort(left, store.sort(right));
        let right_fits = store.has_sort(right, store.sort(left));
        if !left_fits && !right_fits && store.signature().sorts.meet(store.sort(left), store.sort(right)).is_empty() {
            return Progress::Clash;
        }
        // The lower sort stays, because it prunes more. Of equal sorts the older variable stays.
        if left_fits && (!right_fits || store.var_id(left) < store.var_id(right)) {
            self.bind(right, left);
        } else {
            self.bind(left, right);
        }
        Progress::Reduced
    }

    /// Binds a variable to an application.
    fn eliminate(&mut self, variable: TermId, term: TermId) -> Limited<Progress> {
        let sort = self.store.sort(variable);
        if self.store.is_rigid(term) && !may_have_sort(self.store, term, sort) {
            return Ok(Progress::Clash);
        }
        // Only an identity can take the variable out of its own value.
        if self.store.occurs(variable, term) {
            self.require_support(term)?;
            let has_compound_identity = self.store.units().iter().any(|&unit| self.store.arity(unit) > 0);
            let breakable = self.store.is_collapsible(term) || has_compound_identity;
            return Ok(if breakable { Progress::Stuck((term, variable)) } else { Progress::Clash });
        }
        if !self.store.has_sort(term, sort) {
            self.require_support(term)?;
        }
        self.bind(variable, term);
        Ok(Progress::Reduced)
    }

    fn decompose_applications(&mut self, left: TermId, right: TermId, seen: &mut Set<Pair>) -> Limited<Progress> {
        let store = &mut *self.store;
        let op = store.op(left);
        let axioms = store.axioms(left);
        let rigid = store.is_rigid(left) && store.is_rigid(right);
        if rigid && op != store.op(right) {
            return Ok(Progress::Clash);
        }

        // The choice belongs to a side that can collapse, or else to an associative one, or else to an open one.
        if !rigid || axioms.assoc || axioms.comm {
            let claim = |term| (store.is_collapsible(term), store.axioms(term).assoc, !store.is_ground(term));
            let pair = if claim(left) >= claim(right) { (left, right) } else { (right, left) };
            self.require_support(pair.0)?;
            self.require_support(pair.1)?;
            return Ok(Progress::Stuck(pair));
        }

        // Two towers lose the height that they share.
        if axioms.iter {
            let shared = store.count(left).min(store.count(right));
            let mut lowered = |tower| store.iterate(op, store.count(tower) - &shared, store.arg(tower, 0));
            self.pairs.push((lowered(left), lowered(right)));
            return Ok(Progress::Reduced);
        }

        // Under a free symbol the arguments are equal one by one.
        let may_recur = store.size(left) >= MAYBE_SHARED && store.arity(left) > 1;
        if !may_recur || seen.insert((left, right)) {
            let arguments = store.args(left).iter().copied().zip(store.args(right).iter().copied());
            self.pairs.extend(arguments.rev());
        }
        Ok(Progress::Reduced)
    }

    /// Halts at an open term under idempotence, or under associativity with a one-sided identity.
    pub(super) fn require_support(&self, term: TermId) -> Limited<()> {
        let axioms = self.store.axioms(term);
        let unsupported = axioms.idem || (axioms.assoc && axioms.left_id != axioms.right_id);
        if unsupported && !self.store.is_ground(term) {
            return Err(Halt::Unsupported(self.store.op(term).into()));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    const FREE: &str = "sort S . op a : -> S . op g : S -> S . op f : S S -> S . vars X Y : S .";

    #[test]
    fn bindings_are_applied_to_each_other() {
        assert_eq!(Example::new(FREE).unifiers(&[("f(X, Y)", "f(g(Y), a)")]), ["g(a), a"]);
    }

    #[test]
    fn a_variable_does_not_unify_with_a_term_around_it() {
        assert!(Example::new(FREE).unifiers(&[("X", "g(X)")]).is_empty());
    }
}
