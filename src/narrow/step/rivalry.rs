//! Drops the steps at one redex that are instances of steps at another. Of equals the first stays.

use std::rc::Rc;

use super::memory::Found;
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::narrow::folder::Folder;
use crate::narrow::moves::Move;
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, Short};

/// Up to this many steps are compared in pairs, which is cheaper than an index.
const FEW: usize = 24;

/// A redex of a variant, with its unifiers.
pub struct Site {
    pub redex: TermId,
    pub variables: Vec<TermId>,
    pub found: Found,
}

#[derive(Default)]
pub struct Rivalry {
    /// By the redexes of a term: whether each of their unguarded unifiers is most general. None until they come again.
    outcomes: Map<Short<TermId>, Option<Rc<[bool]>>>,
    matcher: Matcher,
}

impl Rivalry {
    /// The most general among the allowed steps, in a variant whose indices are below `bound`.
    pub fn moves(&mut self, store: &mut Store, sites: &[Site], bound: usize, budget: &Budget) -> Limited<Vec<Move>> {
        let allowed = sites.iter().flat_map(|site| site.found.allowed.iter().copied());
        if sites.iter().filter(|site| site.found.allowed.contains(&true)).count() < 2 {
            return place(store, sites, allowed, bound, budget);
        }

        // A step that is more general than an allowed one is allowed, or else both are soon dropped as reducible.
        if let Some(general) = self.unguarded_outcome(store, sites, bound, budget)? {
            let wanted = allowed.zip(general.iter()).map(|(is_allowed, &is_general)| is_allowed && is_general);
            return place(store, sites, wanted, bound, budget);
        }
        let moves = place(store, sites, allowed, bound, budget)?;
        let general = self.most_general(store, sites, &moves, budget)?;
        Ok(moves.into_iter().zip(general).filter(|&(_, is_general)| is_general).map(|(step, _)| step).collect())
    }

    /// Many variants have one term. If all its unguarded unifiers are known, they are compared once for all of those.
    fn unguarded_outcome(
        &mut self,
        store: &mut Store,
        sites: &[Site],
        bound: usize,
        budget: &Budget,
    ) -> Limited<Option<Rc<[bool]>>> {
        if !sites.iter().all(|site| site.found.are_unguarded) {
            return Ok(None);
        }
        let redexes: Short<TermId> = sites.iter().map(|site| site.redex).collect();
        let outcome = match self.outcomes.get(&redexes) {
            Some(Some(known)) => return Ok(Some(known.clone())),
            Some(None) => {
                let moves = place(store, sites, std::iter::repeat(true), bound, budget)?;
                Some(self.most_general(store, sites, &moves, budget)?.into())
            }
            None => None,
        };
        store.keep();
        self.outcomes.insert(redexes, outcome.clone());
        Ok(outcome)
    }

    /// By step: whether its unifier is most general on the variables of the redexes.
    fn most_general(
        &mut self,
        store: &mut Store,
        sites: &[Site],
        moves: &[Move],
        budget: &Budget,
    ) -> Limited<Vec<bool>> {
        let narrowed = sites.iter().filter(|site| !site.found.unifiers.is_empty());
        let mut variables: Vec<TermId> = narrowed.flat_map(|site| &site.variables).copied().collect();
        variables.sort_unstable();
        variables.dedup();
        if moves.len() <= FEW {
            return self.compare_in_pairs(store, moves, &variables, budget);
        }
        let mut folder = Folder::default();
        let mut rows = Vec::new();
        for step in moves {
            let values = step.instances(store, &variables);
            rows.push(folder.offer(store, &values, budget)?);
        }
        Ok(rows.into_iter().map(|row| row.is_some_and(|row| folder.is_alive(row))).collect())
    }

    fn compare_in_pairs(
        &mut self,
        store: &mut Store,
        moves: &[Move],
        variables: &[TermId],
        budget: &Budget,
    ) -> Limited<Vec<bool>> {
        let reaches: Vec<Reach> = moves.iter().map(|step| Reach::of(store, step)).collect();
        let mut subsumes = |general: usize, instance: usize| {
            // The unifiers of one redex have been compared already.
            if moves[general].redex == moves[instance].redex || !reaches[general].may_subsume(&reaches[instance]) {
                return Ok(false);
            }
            let patterns = moves[general].instances(store, variables);
            let subjects = moves[instance].instances(store, variables);
            self.matcher.subsumes(store, &patterns, &subjects, budget)
        };
        let mut is_general = vec![true; moves.len()];
        for later in 0..moves.len() {
            for earlier in 0..later {
                if !is_general[earlier] {
                    continue;
                }
                if subsumes(earlier, later)? {
                    is_general[later] = false;
                    break;
                }
                is_general[earlier] = !subsumes(later, earlier)?;
            }
        }
        Ok(is_general)
    }
}

/// Masks of the variables that a step binds.
struct Reach {
    /// To a term whose instances are no variables.
    rigidly: u64,
    /// To anything but a variable.
    to_applications: u64,
}

impl Reach {
    fn of(store: &Store, step: &Move) -> Self {
        let mut reach = Self { rigidly: 0, to_applications: 0 };
        for (variable, &value) in VarId::enumerate(step.for_variant()) {
            if value == TermId::NONE || store.is_variable(value) {
                continue;
            }
            reach.to_applications |= variable.bit();
            if store.is_rigid(value) {
                reach.rigidly |= variable.bit();
            }
        }
        reach
    }

    fn may_subsume(&self, instance: &Self) -> bool {
        self.rigidly & !instance.to_applications == 0
    }
}

/// The steps for the `wanted` ones among the unifiers of all sites.
fn place(
    store: &mut Store,
    sites: &[Site],
    mut wanted: impl Iterator<Item = bool>,
    bound: usize,
    budget: &Budget,
) -> Limited<Vec<Move>> {
    let mut moves = Vec::with_capacity(sites.iter().map(|site| site.found.unifiers.len()).sum());
    for site in sites {
        budget.spend(site.found.unifiers.len() * (1 + bound / 16))?;
        for unifier in site.found.unifiers.iter() {
            if wanted.next() == Some(true) {
                moves.push(unifier.place(store, site.redex, &site.variables, bound));
            }
        }
    }
    Ok(moves)
}
