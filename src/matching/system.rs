//! The table that `distribute` works on: a row for each sum, and a column for each variable and each atom.
//!
//! When one solution is enough, variables with the same column and sort are one *class* that only counts its atoms. So
//! a failure does not try every order of them.

use std::cmp::Reverse;
use std::ops::Range;

use super::goal::EXTENSION;
use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId};
use crate::util::index_type;

index_type! {
    pub struct AtomId(usize);
}

index_type! {
    pub struct ClassId(usize);
}

/// The room of a class whose sort has sums.
const UNLIMITED: u32 = u32::MAX;

/// A distinct term, and how often it occurs in each row.
#[derive(Clone, Copy)]
pub struct Column {
    pub term: TermId,
    /// Where its entries start in [`System::entries`].
    start: usize,
    /// The rows in which it occurs, as a mask.
    pub rows: u64,
    /// The sum of its entries.
    weight: usize,
}

/// Variables that can stand in for one another.
pub struct Class {
    /// A range of [`System::variables`].
    pub members: Range<usize>,
    pub column: Column,
    /// None for the extension, which takes anything.
    pub sort: Option<SortId>,
    /// Whether counting decides the sort: a share has it exactly when one of its atoms has. Such an atom *qualifies*.
    /// If not, every atom qualifies, and the matcher checks the sort of the whole share later.
    pub closed: bool,
    /// Whether nothing but this system looks at the members' values.
    private: bool,
    /// The qualifying atoms that it still needs; negative when it has more than enough.
    pub need: i64,
    /// The atoms that it can still take.
    pub room: u32,
}

#[derive(Default)]
pub struct System {
    rows: usize,
    /// Column after column. An atom's entries count the copies that are not given away yet.
    entries: Vec<u32>,
    pub variables: Vec<Column>,
    pub atoms: Vec<Column>,
    pub classes: Vec<Class>,
    /// By row: the copies of atoms that are left, less those that the classes still need.
    slack: Vec<i64>,
    /// Spare memory: terms, each with a row that it occurs in.
    occurrences: Vec<(TermId, u32)>,
}

/// Rows that are 64 apart share a bit, so a mask can only show that something is impossible.
#[inline]
fn row_bit(row: usize) -> u64 {
    1 << (row % 64)
}

impl Class {
    /// The class of one variable. `observed` is the mask of those whose values matter outside the system.
    #[inline]
    fn of(store: &Store, op: OpId, member: usize, column: Column, observed: u64) -> Self {
        let members = member..member + 1;
        if column.term == EXTENSION {
            return Self { members, column, sort: None, closed: true, private: true, need: 0, room: UNLIMITED };
        }
        let sort = store.sort(column.term);
        let summands = store.signature().summands(op, sort);
        let may_be_empty = store.may_vanish_under(op, column.term);
        let closed = summands.closed && (!may_be_empty || summands.sorts[..] == [sort]);
        Self {
            members,
            column,
            sort: Some(sort),
            closed,
            private: closed && store.variable_mask(column.term) & observed == 0,
            need: if may_be_empty { 0 } else { 1 },
            room: if summands.many { UNLIMITED } else { 1 },
        }
    }

    /// All that its atoms so far mean to the later ones: its need, and its room if that is limited.
    pub fn state(&self) -> (i64, u32) {
        let is_limited = self.room as usize <= self.members.len();
        (self.need.max(0), if is_limited { self.room } else { UNLIMITED })
    }
}

impl System {
    /// Starts anew, with the patterns and the subjects of each row.
    pub fn fill<'a>(
        &mut self,
        patterns: impl Iterator<Item = &'a [TermId]>,
        subjects: impl Iterator<Item = &'a [TermId]> + Clone,
    ) {
        self.slack.clear();
        self.slack.extend(subjects.clone().map(|row| row.len() as i64));
        self.rows = self.slack.len();
        self.entries.clear();
        let spare = std::mem::take(&mut self.variables);
        self.variables = self.count(patterns, spare);
        let spare = std::mem::take(&mut self.atoms);
        self.atoms = self.count(subjects, spare);
    }

    /// A column for each distinct term of the rows, in the memory of `columns`.
    fn count<'a>(&mut self, rows: impl Iterator<Item = &'a [TermId]>, mut columns: Vec<Column>) -> Vec<Column> {
        self.occurrences.clear();
        for (row, terms) in (0..).zip(rows) {
            self.occurrences.extend(terms.iter().map(|&term| (term, row)));
        }
        self.occurrences.sort_unstable_by_key(|&(term, _)| term);
        columns.clear();
        for run in self.occurrences.chunk_by(|a, b| a.0 == b.0) {
            let mut column = Column { term: run[0].0, start: self.entries.len(), rows: 0, weight: run.len() };
            self.entries.resize(column.start + self.rows, 0);
            for &(_, row) in run {
                self.entries[column.start + row as usize] += 1;
                column.rows |= row_bit(row as usize);
            }
            columns.push(column);
        }
        columns
    }

    /// Groups the variables into classes. `observed` is the mask of those whose values matter outside the system.
    pub fn classify(&mut self, store: &Store, op: OpId, observed: u64) {
        // Sorting brings alike variables together. Heavy columns have the fewest options and so choose first, and the
        // extension gets only what nobody else can take.
        let entries = |column: &Column| &self.entries[column.start..][..self.rows];
        let sort = |column: &Column| (column.term != EXTENSION).then(|| store.sort(column.term));
        let rank = |column: &Column| (column.term == EXTENSION, Reverse(column.weight), column.rows, sort(column));
        self.variables.sort_unstable_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| entries(a).cmp(entries(b))));

        // Each variable reserves what it needs in its rows, and joins the class before it if it can.
        self.classes.clear();
        for (member, &column) in self.variables.iter().enumerate() {
            let class = Class::of(store, op, member, column, observed);
            for (slack, &entry) in self.slack.iter_mut().zip(entries(&column)) {
                *slack -= class.need * i64::from(entry);
            }
            let is_alike = |other: &Class| other.sort == class.sort && entries(&other.column) == entries(&column);
            match self.classes.last_mut() {
                Some(last) if last.private && class.private && is_alike(last) => {
                    last.members.end += 1;
                    last.need += class.need;
                    last.room = last.room.saturating_add(class.room);
                }
                _ => self.classes.push(class),
            }
        }
    }

    /// Whether nothing but this system looks at any variable's value.
    pub fn is_private(&self) -> bool {
        self.classes.iter().all(|class| class.private)
    }

    /// Whether every row has enough left for the classes that still need an atom.
    #[inline]
    pub fn has_enough(&self) -> bool {
        self.slack.iter().all(|&slack| slack >= 0)
    }

    /// How often the class's column fits into what is left of the atom's.
    #[inline]
    pub fn most_copies(&self, class: ClassId, atom: AtomId) -> u32 {
        let wanted = &self.entries[self.classes[class].column.start..][..self.rows];
        let left = &self.entries[self.atoms[atom].start..][..self.rows];
        let mut most = u32::MAX;
        for (&wanted, &left) in wanted.iter().zip(left) {
            // Division is slow, and nearly all entries are 0 or 1.
            match wanted {
                0 => {}
                1 => most = most.min(left),
                _ => most = most.min(left / wanted),
            }
        }
        most
    }

    /// Gives `copies` of an atom to a class, of which so many are `qualifying`. Negative numbers take them back.
    /// Returns the mask of the rows in which some of the atom is left.
    #[inline]
    pub fn give(&mut self, atom: AtomId, class: ClassId, copies: i64, qualifying: i64) -> u64 {
        let class = &mut self.classes[class];
        let needed_before = class.need.max(0);
        class.need -= qualifying;
        class.room = (i64::from(class.room) - copies) as u32;

        // The copies that meet a need were reserved. The others come out of the slack.
        let reserved = needed_before - class.need.max(0);
        let mut rows_left = 0;
        for row in 0..self.rows {
            let wanted = i64::from(self.entries[class.column.start + row]);
            self.slack[row] -= (copies - reserved) * wanted;
            let left = &mut self.entries[self.atoms[atom].start + row];
            debug_assert!(i64::from(*left) >= copies * wanted);
            *left = (i64::from(*left) - copies * wanted) as u32;
            if *left > 0 {
                rows_left |= row_bit(row);
            }
        }
        rows_left
    }

    /// Whether every atom is given away, and every class has what it needs.
    pub fn is_solved(&self) -> bool {
        let is_used_up = |atom: &Column| self.entries[atom.start..][..self.rows].iter().all(|&left| left == 0);
        self.atoms.iter().all(is_used_up) && self.classes.iter().all(|class| class.need <= 0)
    }
}
