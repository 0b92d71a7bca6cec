//! Shares out the arguments of several sums among variables: the hard core of AC matching.
//!
//! Each sum is a row. A variable is the column of its occurrences in the rows, and so is an atom of the subjects.
//! Every atom's column must be a sum of variables' columns. Atoms are independent, except that a variable may need at
//! least one and may hold at most one. When one solution is enough, variables with the same column and sort are one
//! class that only counts its atoms, so a failure does not try every order of them.

use std::cmp::Reverse;

use super::{EXTENSION, Matcher, Search, Want};
use crate::budget::{Budget, Limited};
use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId};
use crate::util::{Set, Short, deep};

/// Failed states are remembered only after this many, since most systems are decided sooner.
const PATIENCE: usize = 64;

/// A distinct term and its occurrences, which are [`System::counts`] from `start` on.
#[derive(Clone, Copy)]
struct Column {
    term: TermId,
    start: usize,
    support: u64,
    weight: u32,
}

/// Variables that can stand in for one another.
struct Class {
    /// A range of [`System::variables`].
    members: std::ops::Range<usize>,
    column: Column,
    /// None for the extension, which takes anything.
    sort: Option<SortId>,
    /// Whether the sort is decided by counting alone.
    closed: bool,
    /// Nothing but this system looks at the members' values.
    private: bool,
    /// The qualifying atoms still needed; negative when there are more than enough.
    need: i64,
    room: u32,
    /// While candidates are listed: how many qualifying atoms it could get from those listed so far.
    potential: i64,
}

/// A class that can take some copies of an atom.
#[derive(Clone, Copy)]
struct Candidate {
    atom: usize,
    class: usize,
    /// The atom alone would give a member its sort.
    qualifies: bool,
    /// The qualifying atoms that the class can get after this one.
    later: i64,
    /// The rows that the atom's later candidates cover. Empty for its last.
    remaining_support: u64,
    taken: u32,
}

#[derive(Default)]
pub(super) struct System {
    rows: usize,
    occurrences: Vec<(TermId, u32)>,
    counts: Vec<u32>,
    variables: Vec<Column>,
    atoms: Vec<Column>,
    classes: Vec<Class>,
    candidates: Vec<Candidate>,
    /// By row: the arguments beyond those that the variables need.
    slack: Vec<i64>,
    /// Every class is private, so all solutions are alike to the rest of the problem.
    private: bool,
    solutions: usize,
    failures: usize,
    failed: Set<(usize, Vec<(i64, u32)>)>,
}

enum Outcome {
    Exhausted,
    /// The search is over; true if the receiver stopped it.
    Over(bool),
}

impl Matcher {
    /// Solves all goals of `op` together. No goal of the frame has a rigid alien left.
    pub(super) fn distribute(&mut self, search: &mut Search, frame: usize, op: OpId) -> Limited<bool> {
        let mut system = self.systems.pop().unwrap_or_default();
        self.tabulate(&mut system, search, frame, op);
        let outcome = match system.list_candidates(search.store, op, search.budget) {
            Ok(true) => system.share(0, search.budget, &mut |system| {
                let bind = !system.private || search.want != Want::Existence;
                let choose = |matcher: &mut Self, store: &mut Store| {
                    if bind {
                        system.hand_out(matcher, store, op);
                    }
                };
                let stopped = self.attempt(search, frame, |_, goal| goal.op != op, choose)?;
                Ok(if stopped || system.private { Outcome::Over(stopped) } else { Outcome::Exhausted })
            }),
            other => other.map(|_| Outcome::Exhausted),
        };
        self.systems.push(system);
        Ok(matches!(outcome?, Outcome::Over(true)))
    }

    fn tabulate(&self, system: &mut System, search: &Search, frame: usize, op: OpId) {
        let store = &*search.store;
        let goals = || self.goals[frame..].iter().filter(|goal| goal.op == op);
        system.rows = goals().count();
        system.counts.clear();
        system.slack.clear();
        system.slack.extend(goals().map(|goal| goal.subjects.len() as i64));
        let (mut variables, mut atoms) = (std::mem::take(&mut system.variables), std::mem::take(&mut system.atoms));
        system.columns(goals().map(|goal| &self.lists[goal.patterns.range()]), &mut variables);
        system.columns(goals().map(|goal| &self.lists[goal.subjects.range()]), &mut atoms);
        (system.variables, system.atoms) = (variables, atoms);
        let mut observed = if search.want == Want::All { u64::MAX } else { 0 };
        for goal in &self.goals[frame..] {
            for &pattern in self.lists[goal.patterns.range()].iter().filter(|&&pattern| pattern != EXTENSION) {
                if goal.op != op || !store.is_variable(pattern) {
                    observed |= store.variable_mask(pattern);
                }
            }
        }
        system.classify(store, op, observed);
    }
}

impl System {
    fn columns<'a>(&mut self, rows: impl Iterator<Item = &'a [TermId]>, columns: &mut Vec<Column>) {
        self.occurrences.clear();
        for (row, terms) in rows.enumerate() {
            self.occurrences.extend(terms.iter().map(|&term| (term, row as u32)));
        }
        self.occurrences.sort_unstable_by_key(|&(term, _)| term);
        columns.clear();
        for run in self.occurrences.chunk_by(|a, b| a.0 == b.0) {
            let mut column = Column { term: run[0].0, start: self.counts.len(), support: 0, weight: run.len() as u32 };
            self.counts.resize(column.start + self.rows, 0);
            for &(_, row) in run {
                self.counts[column.start + row as usize] += 1;
                column.support |= 1 << (row % 64);
            }
            columns.push(column);
        }
    }

    fn classify(&mut self, store: &Store, op: OpId, observed: u64) {
        let (counts, rows) = (&self.counts, self.rows);
        let entries = |column: &Column| &counts[column.start..][..rows];
        let sort = |column: &Column| (column.term != EXTENSION).then(|| store.sort(column.term));
        // Heavy columns choose first, and the extension gets only what nobody else can take.
        let rank = |column: &Column| (column.term == EXTENSION, Reverse(column.weight), column.support, sort(column));
        self.variables.sort_unstable_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| entries(a).cmp(entries(b))));
        self.classes.clear();
        for (index, &column) in self.variables.iter().enumerate() {
            let mut class = Class {
                members: index..index + 1,
                column,
                sort: sort(&column),
                closed: true,
                private: true,
                need: 0,
                room: u32::MAX,
                potential: 0,
            };
            if let Some(sort) = class.sort {
                let (summands, nullable) =
                    (store.signature().summands(op, sort), store.may_vanish_under(op, column.term));
                class.closed = summands.closed && (!nullable || summands.sorts[..] == [sort]);
                class.private = class.closed && store.variable_mask(column.term) & observed == 0;
                class.need = (!nullable).into();
                class.room = if summands.many { u32::MAX } else { 1 };
            }
            for (slack, &count) in self.slack.iter_mut().zip(entries(&column)) {
                *slack -= class.need * i64::from(count);
            }
            match self.classes.last_mut() {
                Some(last)
                    if last.private
                        && class.private
                        && last.sort == class.sort
                        && entries(&last.column) == entries(&column) =>
                {
                    last.members.end += 1;
                    last.need += class.need;
                    last.room = last.room.saturating_add(class.room);
                }
                _ => self.classes.push(class),
            }
        }
        self.private = self.classes.iter().all(|class| class.private);
        (self.solutions, self.failures) = (0, 0);
        if !self.failed.is_empty() {
            self.failed = Set::default();
        }
    }

    /// How many copies of `class` fit in what is left of `atom`.
    #[inline]
    fn fit(&self, class: usize, atom: usize) -> u32 {
        let (class, atom) = (self.classes[class].column.start, self.atoms[atom].start);
        let pairs = self.counts[class..][..self.rows].iter().zip(&self.counts[atom..][..self.rows]);
        pairs.fold(u32::MAX, |most, (&wanted, &left)| match wanted {
            0 => most,
            1 => most.min(left),
            _ => most.min(left / wanted),
        })
    }

    /// False if some atom or some class cannot be served.
    fn list_candidates(&mut self, store: &Store, op: OpId, budget: &Budget) -> Limited<bool> {
        budget.spend(self.atoms.len() * self.classes.len() / 4)?;
        let signature = store.signature();
        self.candidates.clear();
        for atom in (0..self.atoms.len()).rev() {
            let (Column { term, support, .. }, mut covered) = (self.atoms[atom], 0);
            for index in (0..self.classes.len()).rev() {
                if self.classes[index].column.support & !support != 0 {
                    continue;
                }
                let (most, class) = (self.fit(index, atom), &mut self.classes[index]);
                let own = class.sort.is_none_or(|sort| store.fits(term, sort));
                let is_part = |sort| signature.summands(op, sort).sorts.iter().any(|&part| store.fits(term, part));
                if most > 0 && (own || class.sort.is_some_and(is_part)) {
                    let qualifies = own || !class.closed;
                    let later = class.potential;
                    self.candidates.push(Candidate {
                        atom,
                        class: index,
                        qualifies,
                        later,
                        remaining_support: covered,
                        taken: 0,
                    });
                    class.potential += if qualifies { most.into() } else { 0 };
                    covered |= class.column.support;
                }
            }
            if covered != support {
                return Ok(false);
            }
        }
        self.candidates.reverse();
        Ok(self.classes.iter().all(|class| class.potential >= class.need))
    }

    /// Moves `copies` of the candidate's atom to its class, or back if negative. Gives the rows that the atom still has.
    #[inline]
    fn shift(&mut self, candidate: Candidate, copies: i64) -> u64 {
        let class = &mut self.classes[candidate.class];
        let before = class.need.max(0);
        class.need -= if candidate.qualifies { copies } else { 0 };
        class.room = (i64::from(class.room) - copies) as u32;
        let spare = copies - (before - class.need.max(0));
        let (from, to, mut support) = (class.column.start, self.atoms[candidate.atom].start, 0);
        for row in 0..self.rows {
            let wanted = i64::from(self.counts[from + row]);
            self.slack[row] -= spare * wanted;
            self.counts[to + row] = (i64::from(self.counts[to + row]) - copies * wanted) as u32;
            support |= u64::from(self.counts[to + row] > 0) << (row % 64);
        }
        support
    }

    fn share(
        &mut self,
        at: usize,
        budget: &Budget,
        found: &mut dyn FnMut(&Self) -> Limited<Outcome>,
    ) -> Limited<Outcome> {
        budget.tick()?;
        let Some(&candidate) = self.candidates.get(at) else {
            self.solutions += 1;
            return found(self);
        };
        let starts_atom = at > 0 && self.candidates[at - 1].atom != candidate.atom;
        let state = (starts_atom && self.failures > PATIENCE).then(|| (at, self.state()));
        if state.as_ref().is_some_and(|state| self.failed.contains(state)) {
            return Ok(Outcome::Exhausted);
        }
        let (class, solutions) = (&self.classes[candidate.class], self.solutions);
        let least = if candidate.qualifies { (class.need - candidate.later).max(0) as u32 } else { 0 };
        for taken in (least..=self.fit(candidate.class, candidate.atom).min(class.room)).rev() {
            self.candidates[at].taken = taken;
            let covered = self.shift(candidate, taken.into()) & !candidate.remaining_support == 0;
            if covered
                && self.slack.iter().all(|&slack| slack >= 0)
                && let over @ Outcome::Over(_) = deep(|| self.share(at + 1, budget, found))?
            {
                return Ok(over);
            }
            self.shift(candidate, -i64::from(taken));
            if !covered {
                break;
            }
        }
        self.failures += usize::from(starts_atom);
        self.failed.extend(state.filter(|_| solutions == self.solutions));
        Ok(Outcome::Exhausted)
    }

    /// All that the earlier atoms mean to the later ones.
    fn state(&self) -> Vec<(i64, u32)> {
        let bounded = |class: &Class| if class.room as usize > class.members.len() { u32::MAX } else { class.room };
        self.classes.iter().map(|class| (class.need.max(0), bounded(class))).collect()
    }

    /// Gives each member of a class one atom, qualifying ones first, and the last member the rest.
    fn hand_out(&self, matcher: &mut Matcher, store: &mut Store, op: OpId) {
        for (index, class) in self.classes.iter().enumerate() {
            let mut atoms: Short<TermId> = Short::new();
            for qualifies in [true, false] {
                for candidate in self.candidates.iter().filter(|c| c.class == index && c.qualifies == qualifies) {
                    atoms.extend(std::iter::repeat_n(self.atoms[candidate.atom].term, candidate.taken as usize));
                }
            }
            let mut atoms = &atoms[..];
            for member in class.members.clone() {
                let own;
                (own, atoms) =
                    atoms.split_at(if member + 1 == class.members.end { atoms.len() } else { atoms.len().min(1) });
                match self.variables[member].term {
                    EXTENSION => matcher.extension[1] = matcher.list([own]),
                    pattern => matcher.pairs.push((pattern, store.make(op, own))),
                }
            }
        }
    }
}
