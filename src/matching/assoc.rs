//! Matching modulo associativity, with or without identity: both sides are words.
//!
//! Patterns of known length are taken off both ends. Then the first pattern tries each prefix of the subject.

use super::{EXTENSION, Goal, List, Matcher, Progress, Search};
use crate::budget::Limited;
use crate::term::Store;
use crate::util::Short;

impl Matcher {
    /// The fewest arguments that the pattern at `place` takes, and whether it can take more than one.
    fn extent(&self, store: &Store, goal: &Goal, place: usize) -> (usize, bool) {
        match self.lists[place] {
            EXTENSION => (0, true),
            pattern => (
                usize::from(place == goal.firm as usize || !store.may_vanish_under(goal.op, pattern)),
                !store.is_rigid(pattern) && store.signature().summands(goal.op, store.sort(pattern)).many,
            ),
        }
    }

    /// Under a one-sided identity, a value can have it on the side where only the neighbouring argument removes it.
    fn may_hide_identity(&self, store: &Store, goal: &Goal, place: u32) -> bool {
        ![u32::MAX, place].contains(&goal.firm) && self.extent(store, goal, place as usize).1
    }

    pub(super) fn simplify_word(&mut self, store: &mut Store, goal: &mut Goal) -> Progress {
        for front in [true, false] {
            while goal.patterns.len() > 0 {
                let place = if front { goal.patterns.start } else { goal.patterns.end - 1 } as usize;
                let (pattern, subjects) = (self.lists[place], &self.lists[goal.subjects.range()]);
                let value = if pattern == EXTENSION { None } else { self.known(store, pattern) };
                let taken = if let Some(value) = value {
                    let mut word = Short::from_slice(store.summands(goal.op, &value));
                    if place != goal.firm as usize {
                        word.retain(|letter| Some(*letter) != store.identity(goal.op));
                    } else if word.is_empty() {
                        word.push(value);
                    }
                    if !if front { subjects.starts_with(&word) } else { subjects.ends_with(&word) } {
                        return Progress::Failed;
                    }
                    word.len() as u32
                } else if self.extent(store, goal, place) == (1, false) {
                    let Some(&letter) = (if front { subjects.first() } else { subjects.last() }) else {
                        return Progress::Failed;
                    };
                    self.pairs.push((pattern, letter));
                    1
                } else {
                    break;
                };
                if front {
                    (goal.patterns.start, goal.subjects.start) = (goal.patterns.start + 1, goal.subjects.start + taken);
                } else {
                    (goal.patterns.end, goal.subjects.end) = (goal.patterns.end - 1, goal.subjects.end - taken);
                }
            }
        }
        let least: usize = goal.patterns.range().map(|place| self.extent(store, goal, place).0).sum();
        match self.lists[goal.patterns.range()] {
            _ if least > goal.subjects.len() => return Progress::Failed,
            [] if goal.subjects.len() > 0 => return Progress::Failed,
            [] => {}
            [EXTENSION] => self.extension[1] = goal.subjects,
            [only] if !self.may_hide_identity(store, goal, goal.patterns.start) => {
                self.pairs.push((only, store.make(goal.op, &self.lists[goal.subjects.range()])))
            }
            _ => return Progress::Stuck,
        }
        Progress::Solved
    }

    pub(super) fn split_word(&mut self, search: &mut Search, frame: usize, index: usize) -> Limited<bool> {
        let goal = self.goals[index];
        let first = self.lists[goal.patterns.start as usize];
        let (least, many) = self.extent(search.store, &goal, goal.patterns.start as usize);
        let rest = List { start: goal.patterns.start + 1, ..goal.patterns };
        let reserved: usize = rest.range().map(|place| self.extent(search.store, &goal, place).0).sum();
        let most = (goal.subjects.len() - reserved).min(if many { usize::MAX } else { 1 });
        let paddings =
            1 + usize::from(first != EXTENSION && self.may_hide_identity(search.store, &goal, goal.patterns.start));
        for (length, padded) in
            (least..=most).flat_map(|length| [(length, false), (length, true)].into_iter().take(paddings))
        {
            let cut = goal.subjects.start + length as u32;
            let (prefix, subjects) = (List { end: cut, ..goal.subjects }, List { start: cut, ..goal.subjects });
            let choose = |matcher: &mut Self, store: &mut Store| {
                matcher.goals.push(Goal { patterns: rest, subjects, ..goal });
                match first {
                    EXTENSION => matcher.extension[0] = prefix,
                    _ => {
                        let mut word = Short::from_slice(&matcher.lists[prefix.range()]);
                        if let Some(identity) = store.identity(goal.op).filter(|_| padded) {
                            word.insert(
                                if store.signature().op(goal.op).axioms.left_id { length } else { 0 },
                                identity,
                            );
                        }
                        matcher.pairs.push((first, store.make(goal.op, &word)));
                    }
                }
            };
            if self.attempt(search, frame, |other, _| other != index, choose)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
