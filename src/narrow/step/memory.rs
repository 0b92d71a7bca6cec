//! Remembers the unifiers of redexes, up to renaming.
//!
//! Guards can cut a unification short, but one redex comes with many sets of them. A unifier that is more general than
//! an irreducible one is irreducible too, so those under any guards are among those under none: the *unguarded* ones.
//! They are tried for when the redex has cost enough, and given up if they cost far more. Once they are known, each
//! guard only strikes some of them out.

use std::rc::Rc;

use smallvec::smallvec;

use super::Narrower;
use super::collect::Effort;
use crate::budget::{Budget, Halt, Limited};
use crate::narrow::guards::add_guards;
use crate::narrow::moves::Unifier;
use crate::term::{Store, TermId, VarId};
use crate::unify::Coverage;
use crate::util::{Map, Short};

/// The unguarded unifiers may cost so many times what a redex has cost so far. After a failure, that must grow as much.
const STAKE: usize = 4;

/// In all keys the redex's variables are numbered from 0.
#[derive(Default)]
pub struct Memory {
    /// By a redex and then its guards.
    unifiers: Map<Box<[TermId]>, Rc<[Unifier]>>,
    /// By a redex whose unguarded unifiers are not known.
    expenses: Map<TermId, Expense>,
    /// By a redex and one guard: whether each unguarded unifier leaves the guard irreducible.
    spared: Map<(TermId, TermId), Box<[bool]>>,
}

#[derive(Default)]
struct Expense {
    /// The effort of unifying under guards.
    so_far: usize,
    /// Beyond this, the unguarded unifiers are tried for.
    next_try: usize,
}

/// The unifiers of a redex under its guards.
pub struct Found {
    pub unifiers: Rc<[Unifier]>,
    /// By unifier: whether it counts.
    pub allowed: Vec<bool>,
    pub are_unguarded: bool,
}

impl Narrower {
    /// The unifiers of a redex that has these variables.
    pub(super) fn unifiers_of(
        &mut self,
        store: &mut Store,
        redex: TermId,
        variables: &[TermId],
        irreducible: &[TermId],
        budget: &Budget,
    ) -> Limited<Found> {
        let mut key: Short<TermId> = smallvec![redex];
        add_guards(self.rewriter.theory(), store, variables, irreducible, &mut key);
        budget.spend(variables.len() + key.len())?;

        // Neither the indices of the variables nor the order of the guards matters.
        let renaming = store.renaming(variables, VarId::starting_at(0));
        store.apply_all(&mut key, &renaming);
        key[1..].sort_unstable();

        if key.len() > 1
            && self.takes_shortcuts()
            && let Some(unifiers) = self.unguarded(store, key[0], budget)?
        {
            let mut allowed = vec![true; unifiers.len()];
            for &guard in &key[1..] {
                self.strike_out(store, (key[0], guard), &unifiers, &mut allowed, budget)?;
            }
            return Ok(Found { unifiers, allowed, are_unguarded: true });
        }
        let unifiers = self.guarded(store, &key, budget)?;
        Ok(Found { allowed: vec![true; unifiers.len()], unifiers, are_unguarded: key.len() == 1 })
    }

    /// `key` is the redex and then its guards.
    fn guarded(&mut self, store: &mut Store, key: &[TermId], budget: &Budget) -> Limited<Rc<[Unifier]>> {
        if let Some(known) = self.memory.unifiers.get(key) {
            return Ok(known.clone());
        }
        let effort = Effort::up_to(usize::MAX);
        let unifiers = self.most_general_unifiers(store, (key[0], &key[1..]), &effort, budget)?;
        store.keep();
        self.memory.unifiers.insert(key.into(), unifiers.clone());
        self.memory.expenses.entry(key[0]).or_default().so_far += effort.spent.get();
        Ok(unifiers)
    }

    /// The unguarded unifiers, if they are known or now turn out to be affordable.
    fn unguarded(&mut self, store: &mut Store, redex: TermId, budget: &Budget) -> Limited<Option<Rc<[Unifier]>>> {
        if let Some(known) = self.memory.unifiers.get(&[redex][..]) {
            return Ok(Some(known.clone()));
        }
        let expense = self.memory.expenses.get(&redex).filter(|expense| expense.so_far > expense.next_try);
        let Some(stake) = expense.map(|expense| expense.so_far.saturating_mul(STAKE)) else { return Ok(None) };

        // The guards may keep unification from a problem that it cannot solve completely, so that must leave no trace.
        let effort = Effort::up_to(stake);
        let coverage_before = std::mem::replace(&mut self.coverage, Coverage::Complete);
        let outcome = self.most_general_unifiers(store, (redex, &[]), &effort, budget);
        let coverage = std::mem::replace(&mut self.coverage, coverage_before);
        let next_try = match outcome {
            Ok(unifiers) if coverage == Coverage::Complete => {
                store.keep();
                self.memory.unifiers.insert([redex].into(), unifiers.clone());
                return Ok(Some(unifiers));
            }
            Ok(_) | Err(Halt::Unsupported(_)) => usize::MAX,
            Err(_) if effort.is_used_up() => stake,
            Err(halt) => return Err(halt),
        };
        self.memory.expenses.entry(redex).or_default().next_try = next_try;
        Ok(None)
    }

    /// Disallows the unguarded unifiers of the redex that make the guard reducible.
    fn strike_out(
        &mut self,
        store: &mut Store,
        (redex, guard): (TermId, TermId),
        unifiers: &[Unifier],
        allowed: &mut [bool],
        budget: &Budget,
    ) -> Limited<()> {
        if !self.memory.spared.contains_key(&(redex, guard)) {
            let mut spared = Vec::new();
            for unifier in unifiers {
                let instance = store.apply(guard, unifier.values());
                spared.push(!self.rewriter.is_reducible(store, instance, budget)?);
            }
            store.keep();
            self.memory.spared.insert((redex, guard), spared.into());
        }
        budget.spend(unifiers.len() / 8)?;
        for (is_allowed, is_spared) in allowed.iter_mut().zip(&self.memory.spared[&(redex, guard)]) {
            *is_allowed &= is_spared;
        }
        Ok(())
    }
}
