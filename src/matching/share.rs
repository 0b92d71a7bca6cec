//! Searches the ways to share the atoms of a `system` among its classes.
//!
//! Atom after atom, each class that could take it decides on a number of copies, the largest first. A branch ends as
//! soon as an atom can no longer be used up, or a class can no longer get what it needs.

use std::ops::ControlFlow::{Break, Continue};

use super::goal::{Clash, require};
use super::system::{AtomId, Class, ClassId, System};
use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Flow, Set, deep};

/// Dead ends are remembered only after so many atoms were gone through, since most systems are decided sooner.
const PATIENCE: usize = 64;

/// A class that can take some copies of an atom: one decision of the search.
#[derive(Clone, Copy)]
struct Candidate {
    atom: AtomId,
    class: ClassId,
    /// Whether the atom counts towards the class's need.
    qualifies: bool,
    /// The most qualifying copies that the class can get of later atoms.
    later_supply: i64,
    /// The rows in which the atom's later candidates occur. None for its last.
    later_rows: u64,
    /// The decision in the present branch.
    taken: u32,
}

/// The place of an atom's first candidate, and the [state](Class::state) of each class when the search gets there.
type Situation = (usize, Vec<(i64, u32)>);

/// Takes a way to share, which [`Sharing::share_of`] spells out.
type Receiver<'a> = dyn FnMut(&Sharing) -> Limited<Flow> + 'a;

#[derive(Default)]
pub struct Sharing {
    pub system: System,
    /// By atom, and then by class.
    candidates: Vec<Candidate>,
    /// By class: the most qualifying copies that it can get of the atoms whose candidates are listed.
    supply: Vec<i64>,
    solutions: usize,
    atoms_tried: usize,
    dead_ends: Set<Situation>,
}

/// How an atom suits the sort of a class.
#[derive(PartialEq)]
enum Fit {
    No,
    /// It can be part of a share, beside one that qualifies.
    AsPart,
    Qualifies,
}

#[inline]
fn fit(store: &Store, op: OpId, atom: TermId, class: &Class) -> Fit {
    let Some(sort) = class.sort else { return Fit::Qualifies };
    if store.fits(atom, sort) {
        return Fit::Qualifies;
    }
    if !store.signature().summands(op, sort).sorts.iter().any(|&part| store.fits(atom, part)) {
        return Fit::No;
    }
    if class.closed { Fit::AsPart } else { Fit::Qualifies }
}

impl Sharing {
    /// Prepares the search. It is a clash if some atom or some class cannot be served.
    pub fn list_candidates(&mut self, store: &Store, op: OpId) -> Result<(), Clash> {
        self.candidates.clear();
        self.supply.clear();
        self.supply.resize(self.system.classes.len(), 0);
        // Backwards, because each candidate records what the later ones can do.
        for atom in AtomId::below(self.system.atoms.len()).rev() {
            self.list_candidates_for(store, op, atom)?;
        }
        self.candidates.reverse();
        require(self.system.classes.iter().zip(&self.supply).all(|(class, &supply)| supply >= class.need))
    }

    #[inline]
    fn list_candidates_for(&mut self, store: &Store, op: OpId, atom: AtomId) -> Result<(), Clash> {
        let column = self.system.atoms[atom];
        let mut later_rows = 0;
        for id in ClassId::below(self.system.classes.len()).rev() {
            let class = &self.system.classes[id];
            if class.column.rows & !column.rows != 0 {
                continue;
            }
            let most = self.system.most_copies(id, atom);
            let fit = fit(store, op, column.term, class);
            if most == 0 || fit == Fit::No {
                continue;
            }
            let qualifies = fit == Fit::Qualifies;
            let later_supply = self.supply[id];
            self.candidates.push(Candidate { atom, class: id, qualifies, later_supply, later_rows, taken: 0 });
            if qualifies {
                self.supply[id] += i64::from(most);
            }
            later_rows |= class.column.rows;
        }
        require(later_rows == column.rows)
    }

    /// Hands out the ways to share, once the candidates are listed.
    pub fn solve(&mut self, budget: &Budget, receiver: &mut Receiver) -> Limited<()> {
        self.solutions = 0;
        self.atoms_tried = 0;
        if !self.dead_ends.is_empty() {
            self.dead_ends = Set::default();
        }
        let _ = self.search(0, budget, receiver)?;
        Ok(())
    }

    /// Decides on the candidates from `at` on.
    fn search(&mut self, at: usize, budget: &Budget, receiver: &mut Receiver) -> Limited<Flow> {
        budget.tick()?;
        if at == self.candidates.len() {
            debug_assert!(self.system.is_solved());
            self.solutions += 1;
            return receiver(self);
        }

        // Between two atoms, all that matters of the past is the state of the classes. Many branches reach the same.
        let starts_atom = at > 0 && self.candidates[at - 1].atom != self.candidates[at].atom;
        let situation = (starts_atom && self.atoms_tried > PATIENCE).then(|| self.situation(at));
        if situation.as_ref().is_some_and(|situation| self.dead_ends.contains(situation)) {
            return Ok(Continue(()));
        }

        let solutions_before = self.solutions;
        let flow = self.try_each_number(at, budget, receiver)?;
        self.atoms_tried += usize::from(starts_atom);
        if let Some(situation) = situation
            && self.solutions == solutions_before
        {
            self.dead_ends.insert(situation);
        }
        Ok(flow)
    }

    /// Opens a branch for each number of copies that the candidate at `at` can take.
    #[inline]
    fn try_each_number(&mut self, at: usize, budget: &Budget, receiver: &mut Receiver) -> Limited<Flow> {
        let Candidate { atom, class, qualifies, later_supply, later_rows, .. } = self.candidates[at];
        let Class { need, room, .. } = self.system.classes[class];
        // What later atoms cannot supply, this one must.
        let least = if qualifies { (need - later_supply).max(0) as u32 } else { 0 };
        let most = self.system.most_copies(class, atom).min(room);
        for taken in (least..=most).rev() {
            self.candidates[at].taken = taken;
            let copies = i64::from(taken);
            let qualifying = if qualifies { copies } else { 0 };
            let rows_left = self.system.give(atom, class, copies, qualifying);
            let can_be_used_up = rows_left & !later_rows == 0;
            if can_be_used_up && self.system.has_enough() && deep(|| self.search(at + 1, budget, receiver))?.is_break()
            {
                return Ok(Break(()));
            }
            self.system.give(atom, class, -copies, -qualifying);
            // Fewer copies would leave even more of the atom.
            if !can_be_used_up {
                break;
            }
        }
        Ok(Continue(()))
    }

    fn situation(&self, at: usize) -> Situation {
        (at, self.system.classes.iter().map(Class::state).collect())
    }

    /// The atoms that a class has in the present solution, each with its number of copies. Qualifying ones come first.
    pub fn share_of(&self, class: ClassId) -> impl Iterator<Item = (TermId, usize)> {
        let own = self.candidates.iter().filter(move |candidate| candidate.class == class);
        let qualifying = own.clone().filter(|candidate| candidate.qualifies);
        let others = own.filter(|candidate| !candidate.qualifies);
        qualifying.chain(others).map(|candidate| (self.system.atoms[candidate.atom].term, candidate.taken as usize))
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_variable_of_the_sort_of_elements_has_room_for_one() {
        let mut example = Example::new("sorts E S . subsort E < S . ops a b : -> E . op _+_ : S S -> S [assoc comm] .");
        assert_eq!(example.matchers("X:E + Y:S", "a + a + b"), ["a, a + b", "b, a + a"]);
    }
}
