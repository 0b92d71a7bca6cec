//! The work that a normalisation has begun and not finished.
//!
//! It is data and not a recursion, because terms get deep and a frame here is a few words. Outside conditions and
//! strategies, which do recurse, it holds every term that the normalisation still needs.

use super::statement::EquationId;
use crate::budget::{Halt, Limited};
use crate::term::{Note, Store, TermId};
use crate::util::make_room;

/// A computation that has applied this many equations without finishing is reported when a limit ends it.
const SUSPICIOUS: usize = 1000;

/// Rewriting that did not end.
#[derive(Clone, Debug)]
pub struct Runaway {
    /// The term that came back, or else the one whose reduction a limit ended.
    pub term: TermId,
    pub equations: Vec<EquationId>,
}

/// A term that is being reduced.
#[derive(Clone, Copy)]
pub struct Active {
    pub term: TermId,
    /// The equation that was applied to it.
    equation: Option<EquationId>,
}

/// What a frame's term stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parent {
    Itself,
    /// Only its top counts: it is a right side whose instance has not been built, or what a collection has left.
    Instance,
}

/// A term whose arguments are being evaluated. They are the last entries of [`Stack::arguments`].
#[derive(Clone, Copy)]
pub struct Frame {
    pub term: TermId,
    pub parent: Parent,
    /// Where the earlier forms of the term start among the active terms.
    pub chain: u32,
    /// The entry of the arguments to evaluate next.
    pub next: u32,
}

#[derive(Default)]
pub struct Stack {
    /// Outermost first. A *chain* is a run of them that are successive forms of one term.
    pub active: Vec<Active>,
    pub frames: Vec<Frame>,
    pub arguments: Vec<TermId>,
    /// The active terms before this one are waiting for the sort of a subterm. A membership's condition may evaluate
    /// them again with the sort that is known so far, and that is no loop.
    pub horizon: usize,
    /// Whether a collection has forgotten active terms.
    pub is_thinned: bool,
}

/// The lengths of a stack's vectors.
#[derive(Clone, Copy)]
pub struct Height {
    pub active: usize,
    pub frames: usize,
    pub arguments: usize,
}

impl Stack {
    pub fn height(&self) -> Height {
        Height { active: self.active.len(), frames: self.frames.len(), arguments: self.arguments.len() }
    }

    /// Gives up the work that was begun above this height.
    pub fn unwind(&mut self, store: &mut Store, height: Height) {
        for Active { term, .. } in self.active.drain(height.active..) {
            store.set_note(term, Note::Active, false);
        }
        self.frames.truncate(height.frames);
        self.arguments.truncate(height.arguments);
    }

    /// A term that is met again while it is still being reduced proves a loop.
    #[inline]
    pub fn activate(&mut self, store: &mut Store, term: TermId) -> Limited<()> {
        let loops = store.note(term, Note::Active) == Some(true) && self.earlier_place(term).is_some();
        make_room(&mut self.active, 1);
        self.active.push(Active { term, equation: None });
        store.set_note(term, Note::Active, true);
        if loops { Err(Halt::Loop) } else { Ok(()) }
    }

    #[cold]
    fn earlier_place(&self, term: TermId) -> Option<usize> {
        let offset = self.active[self.horizon..].iter().position(|active| active.term == term)?;
        Some(self.horizon + offset)
    }

    /// Notes the equation that was applied to the innermost active term.
    #[inline]
    pub fn record(&mut self, equation: EquationId) {
        if let Some(innermost) = self.active.last_mut() {
            innermost.equation = Some(equation);
        }
    }

    /// Starts a frame. The caller then pushes the term's arguments.
    #[inline]
    pub fn open(&mut self, term: TermId, parent: Parent, chain: usize) {
        make_room(&mut self.frames, 1);
        self.frames.push(Frame { term, parent, chain: chain as u32, next: self.arguments.len() as u32 });
    }

    /// The loop, or the latest equations of a long reduction.
    #[cold]
    pub fn runaway(&self, halt: Halt) -> Option<Runaway> {
        let (term, recent) = if halt == Halt::Loop {
            let term = self.active.last()?.term;
            (term, &self.active[self.earlier_place(term)?..])
        } else {
            if self.active.len() < SUSPICIOUS && !self.is_thinned {
                return None;
            }
            (self.active.first()?.term, &self.active[self.active.len().saturating_sub(SUSPICIOUS)..])
        };
        let mut equations: Vec<EquationId> = recent.iter().filter_map(|active| active.equation).collect();
        equations.sort_unstable();
        equations.dedup();
        Some(Runaway { term, equations })
    }
}
