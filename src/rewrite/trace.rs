//! The instrumented view of a normalisation: every equation, built-in operation and use of the axioms.
//!
//! The store hides the axioms, so each redex is shown as a literal instance of its left side, in a term that is not
//! canonical. Wherever one step's result is not literally the next one's start, an axiom step joins them.

use super::context::Context;
use super::statement::EquationId;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Short, deep};

/// Beyond this many steps or symbols, the rest of a trace is one [`Justification::Elided`] step.
const MOST_STEPS: usize = 2000;
const MOST_SYMBOLS: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Justification {
    Equation(EquationId),
    Builtin(OpId),
    /// The axioms of this operator, and perhaps of others below it.
    Axioms(OpId),
    Elided,
}

#[derive(Clone, Copy, Debug)]
pub struct TraceStep {
    pub by: Justification,
    pub before: TermId,
    pub after: TermId,
}

/// One argument of a term is being reduced.
struct Frame {
    parent: TermId,
    arguments: Short<TermId>,
    place: usize,
}

pub struct Tracer {
    /// The way from the top of the whole term down to the one being reduced.
    frames: Vec<Frame>,
    steps: Vec<TraceStep>,
    /// The whole term, as the last step left it.
    current: TermId,
    symbols: u64,
    elided: bool,
}

impl Tracer {
    pub fn new(term: TermId) -> Self {
        Self { frames: Vec::new(), steps: Vec::new(), current: term, symbols: 0, elided: false }
    }

    /// The steps, which end in the normal form just as the store has it.
    pub fn finish(mut self, store: &Store, normal: TermId) -> Vec<TraceStep> {
        if self.elided && self.current != normal {
            self.steps.push(TraceStep { by: Justification::Elided, before: self.current, after: normal });
        } else {
            self.rearrange(store, normal);
        }
        self.steps
    }

    pub fn is_full(&self) -> bool {
        self.elided
    }

    pub fn enter(&mut self, parent: TermId, arguments: &[TermId], place: usize) {
        self.frames.push(Frame { parent, arguments: Short::from_slice(arguments), place });
    }

    pub fn leave(&mut self) {
        self.frames.pop();
    }

    pub fn builtin(&mut self, store: &mut Store, redex: TermId, result: TermId) {
        self.record(store, Justification::Builtin(store.op(redex)), redex, [redex, result]);
    }

    pub fn equation(
        &mut self,
        store: &mut Store,
        equation: EquationId,
        sides: [TermId; 2],
        bindings: &[TermId],
        context: &Context,
    ) {
        let sides = sides.map(|side| {
            let instance = literal_instance(store, side, bindings);
            context.fill(store, instance, Store::make_raw)
        });
        self.record(store, Justification::Equation(equation), context.subject, sides);
    }

    /// `sides` are the redex before and after the step, as they are shown. `redex` is its canonical form.
    fn record(&mut self, store: &mut Store, by: Justification, mut redex: TermId, mut sides: [TermId; 2]) {
        self.elided |= self.steps.len() >= MOST_STEPS || self.symbols >= MOST_SYMBOLS;
        if self.elided {
            return;
        }
        for frame in self.frames.iter().rev() {
            frame.wrap(store, &mut redex, &mut sides);
        }
        store.keep();
        let [before, after] = sides;
        self.rearrange(store, before);
        self.steps.push(TraceStep { by, before, after });
        self.current = after;
        self.symbols += u64::from(store.size(before));
    }

    /// Goes on to `after`, which equals the current term modulo the axioms.
    fn rearrange(&mut self, store: &Store, after: TermId) {
        if self.current == after {
            return;
        }
        // An identity is put in or taken out on the larger side.
        let [one, other] = innermost_difference(store, self.current, after);
        let bulk = |term: TermId| (store.size(term), store.arity(term));
        let larger = if bulk(one) >= bulk(other) { one } else { other };
        if !store.is_variable(larger) {
            self.steps.push(TraceStep { by: Justification::Axioms(store.op(larger)), before: self.current, after });
        }
        self.current = after;
    }
}

impl Frame {
    /// Puts the parent around a redex and around both sides of its step.
    fn wrap(&self, store: &mut Store, redex: &mut TermId, sides: &mut [TermId; 2]) {
        let mut arguments = self.arguments.clone();
        let mut place = self.place;
        arguments[place] = *redex;
        // The canonical redex decides where the sides stand among commutative arguments.
        if store.axioms(self.parent).comm {
            store.order(&mut arguments);
            place = arguments.iter().position(|argument| argument == redex).unwrap_or(place);
        }
        *redex = store.remake(self.parent, &arguments);
        for side in sides {
            arguments[place] = *side;
            *side = remake_raw(store, self.parent, &arguments);
        }
    }
}

/// The subterms of two different terms at which an axiom must have been used.
fn innermost_difference(store: &Store, mut one: TermId, mut other: TermId) -> [TermId; 2] {
    while store.op(one) == store.op(other) && store.arity(one) == store.arity(other) {
        let left = store.ordered_args(one);
        let right = store.ordered_args(other);
        let differing: Short<usize> = (0..left.len()).filter(|&place| left[place] != right[place]).collect();
        // Several differences under an operator with axioms may be that operator's doing.
        let Some(&place) = differing.first().filter(|_| differing.len() == 1 || store.axioms(one).is_free()) else {
            break;
        };
        one = left[place];
        other = right[place];
    }
    [one, other]
}

/// The instance of a pattern just as it is written, with no axiom applied.
fn literal_instance(store: &mut Store, pattern: TermId, bindings: &[TermId]) -> TermId {
    if store.is_ground(pattern) || store.is_variable(pattern) {
        return store.apply(pattern, bindings);
    }
    let mut arguments = Short::from_slice(&store.ordered_args(pattern));
    for argument in &mut arguments {
        *argument = deep(|| literal_instance(store, *argument, bindings));
    }
    remake_raw(store, pattern, &arguments)
}

fn remake_raw(store: &mut Store, term: TermId, arguments: &[TermId]) -> TermId {
    if store.axioms(term).iter { store.remake(term, arguments) } else { store.make_raw(store.op(term), arguments) }
}
