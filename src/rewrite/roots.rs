//! What a collection saves of the [`Stack`].
//!
//! A reduction needs only the arguments that wait in its frames, and each frame's top symbol. The active terms are
//! there to learn their normal forms and to show loops. A tail recursion has ever more of them, and a recursion on a
//! list has each tail in one, so they are thinned out.
//!
//! A loop is still found, only later. If it stays in one chain, the forms that are saved at the chain's start grow in
//! number for ever, so one of them is in the loop and comes back. If it opens ever more frames, the forms of some of
//! those are saved, since the allowance grows with each.

use std::ops::Range;

use super::stack::{Height, Parent, Stack};
use crate::term::{Moves, Note, Store, Survivors, TermId};

/// So many forms are saved at each end of a chain. The first are the calls that may be made again, and the last tell
/// which equations a reduction is busy with.
const AT_EACH_END: usize = 16;
/// Each form adds this many bytes to the allowance, so that a deep recursion on small terms keeps them all.
const CREDIT: isize = 512;

/// The choice among the active terms in one collection.
pub struct Thinning {
    /// How many forms are saved at the start of a chain.
    head: usize,
    /// The bytes that may still be saved.
    allowance: isize,
}

impl Thinning {
    pub fn new(collections: u64, allowance: usize) -> Self {
        Self { head: AT_EACH_END + AT_EACH_END * collections.ilog2() as usize, allowance: allowance as isize }
    }

    /// Whether to save the form at this place of its chain. It is then among the survivors.
    fn saves(
        &mut self,
        store: &Store,
        survivors: &mut Survivors,
        form: TermId,
        at: usize,
        chain: &Range<usize>,
    ) -> bool {
        if at >= chain.start + self.head && at + AT_EACH_END < chain.end {
            return false;
        }
        self.allowance += CREDIT;
        if self.allowance > 0 {
            self.allowance -= survivors.add(store, form) as isize;
        }
        survivors.contains(form)
    }
}

impl Stack {
    /// Saves the arguments above `base`. Each frame has one that is being reduced, and gives that up for `stand_in`.
    pub fn save_arguments(&mut self, store: &Store, survivors: &mut Survivors, base: Height, stand_in: TermId) {
        for frame in &self.frames[base.frames..] {
            self.arguments[frame.next as usize] = stand_in;
        }
        for &argument in &self.arguments[base.arguments..] {
            survivors.add(store, argument);
        }
    }

    /// Saves some active terms above `base`, and forgets the others. Gives the new start of the `innermost` chain.
    pub fn save_forms(
        &mut self,
        store: &mut Store,
        survivors: &mut Survivors,
        base: Height,
        innermost: usize,
        mut thinning: Thinning,
    ) -> usize {
        // The inner chains go first, because they mostly hold parts of the outer ones' terms.
        self.thin(store, survivors, innermost..self.active.len(), &mut thinning);
        let mut end = innermost;
        for index in (base.frames..self.frames.len()).rev() {
            let start = self.frames[index].chain as usize;
            self.thin(store, survivors, start..end, &mut thinning);

            // A frame's own term is the last of its chain. If that is forgotten, its top symbol is enough.
            let frame = &mut self.frames[index];
            if frame.parent == Parent::Itself && self.active[end - 1].term == TermId::NONE {
                frame.term = store.outline(frame.term);
                frame.parent = Parent::Instance;
            }
            survivors.add(store, frame.term);
            end = start;
        }
        self.close_gaps(base, innermost)
    }

    /// Leaves a gap for each form of the chain that is not saved.
    fn thin(&mut self, store: &mut Store, survivors: &mut Survivors, chain: Range<usize>, thinning: &mut Thinning) {
        for at in chain.clone() {
            let form = self.active[at].term;
            if !thinning.saves(store, survivors, form, at, &chain) {
                store.set_note(form, Note::Active, false);
                self.active[at].term = TermId::NONE;
                self.is_thinned = true;
            }
        }
    }

    /// Gives the new start of the `innermost` chain.
    fn close_gaps(&mut self, base: Height, innermost: usize) -> usize {
        let mut kept = base.active;
        for index in base.frames..self.frames.len() {
            let start = std::mem::replace(&mut self.frames[index].chain, kept as u32) as usize;
            let end = self.frames.get(index + 1).map_or(innermost, |inner| inner.chain as usize);
            kept = self.move_down(start..end, kept);
        }
        let end = self.move_down(innermost..self.active.len(), kept);
        self.active.truncate(end);
        kept
    }

    /// Moves the forms of a chain to the places from `next` on, and gives the end of those.
    fn move_down(&mut self, chain: Range<usize>, mut next: usize) -> usize {
        for at in chain {
            if self.active[at].term != TermId::NONE {
                self.active[next] = self.active[at];
                next += 1;
            }
        }
        next
    }

    /// Gives the terms above `base` their new ids.
    pub fn follow(&mut self, moves: &Moves, base: Height) {
        let active = self.active[base.active..].iter_mut().map(|active| &mut active.term);
        let frames = self.frames[base.frames..].iter_mut().map(|frame| &mut frame.term);
        for term in active.chain(frames).chain(&mut self.arguments[base.arguments..]) {
            *term = moves.follow(*term);
        }
    }
}

#[test]
fn a_loop_that_is_longer_than_the_nursery_is_found() {
    use super::{Rewriter, Schedule};
    use crate::budget::{Budget, Halt};
    let mut example = crate::testing::Example::new(
        "protecting NAT . ops flat deep : Nat -> Nat . var I : Nat .
         eq flat(I) = flat(if I < 3000 then I + 1 else 2000 fi) .
         eq deep(I) = I + deep(if I < 3000 then I + 1 else 2000 fi) .",
    );
    for text in ["flat(0)", "deep(0)"] {
        let term = example.term(text);
        let schedule = Schedule { patience: 0, nursery: 1000, results: 0, forms: 0 };
        let mut rewriter = Rewriter::for_programs(example.module.theory.clone(), schedule);
        assert_eq!(rewriter.normalize(&mut example.store, term, &Budget::default()), Err(Halt::Loop));
        assert_eq!(rewriter.runaway.unwrap().equations.len(), 1);
    }
}
