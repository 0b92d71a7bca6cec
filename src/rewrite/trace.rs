//! The instrumented view of a normalisation: every equation, built-in operation and use of the axioms.
//!
//! The store hides the axioms, so each redex is shown as a literal instance of its left side, in a term that is not
//! canonical. Wherever one step's result is not literally the next one's start, an axiom step joins them.

use super::redex::Context;
use super::{EquationId, Rewriter};
use crate::budget::{Budget, Limited};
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

struct Frame {
    parent: TermId,
    arguments: Short<TermId>,
    place: usize,
}

pub(super) struct Tracer {
    frames: Vec<Frame>,
    steps: Vec<TraceStep>,
    current: TermId,
    symbols: u64,
    elided: bool,
}

impl Rewriter {
    /// The steps from `term` to `end`, a normal form that it was found to have. Each one's `after` is the next one's
    /// `before`. If the theory is not confluent and another normal form is reached now, the steps are elided.
    pub fn trace(&mut self, store: &mut Store, term: TermId, end: TermId, budget: &Budget) -> Limited<Vec<TraceStep>> {
        if term == end {
            return Ok(Vec::new());
        }
        let counts = (self.rewrites, self.by_equation.clone());
        self.tracer = Some(Tracer { frames: Vec::new(), steps: Vec::new(), current: term, symbols: 0, elided: false });
        let normal = self.normalize(store, term, budget);
        let tracer = self.tracer.take();
        (self.rewrites, self.by_equation) = counts;
        let (normal, Some(mut tracer)) = (normal?, tracer) else { return Ok(Vec::new()) };
        if normal != end {
            return Ok(vec![TraceStep { by: Justification::Elided, before: term, after: end }]);
        }
        if tracer.elided && tracer.current != normal {
            tracer.steps.push(TraceStep { by: Justification::Elided, before: tracer.current, after: normal });
        } else {
            tracer.rearrange(store, normal);
        }
        Ok(tracer.steps)
    }
}

impl Tracer {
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
        number: EquationId,
        (lhs, rhs): (TermId, TermId),
        bindings: &[TermId],
        context: &Context,
    ) {
        let sides = [lhs, rhs].map(|side| {
            let instance = literal_instance(store, side, bindings);
            context.fill(store, instance, Store::make_raw)
        });
        self.record(store, Justification::Equation(number), context.subject, sides);
    }

    /// `redex` is canonical and decides where the two `sides` stand among commutative arguments.
    fn record(&mut self, store: &mut Store, by: Justification, mut redex: TermId, mut sides: [TermId; 2]) {
        self.elided |= self.steps.len() >= MOST_STEPS || self.symbols >= MOST_SYMBOLS;
        if self.elided {
            return;
        }
        for Frame { parent, arguments, place } in self.frames.iter().rev() {
            let (mut arguments, mut place, axioms) = (arguments.clone(), *place, store.axioms(*parent));
            arguments[place] = redex;
            if axioms.comm {
                store.order(&mut arguments);
                place = arguments.iter().position(|&argument| argument == redex).unwrap_or(place);
            }
            redex = store.remake(*parent, &arguments);
            for side in &mut sides {
                arguments[place] = *side;
                *side = if axioms.iter {
                    store.remake(*parent, &arguments)
                } else {
                    store.make_raw(store.op(*parent), &arguments)
                };
            }
        }
        store.keep();
        self.rearrange(store, sides[0]);
        self.steps.push(TraceStep { by, before: sides[0], after: sides[1] });
        self.current = sides[1];
        self.symbols += u64::from(store.size(sides[0]));
    }

    fn rearrange(&mut self, store: &Store, after: TermId) {
        let (mut a, mut b) = (self.current, after);
        if a == b {
            return;
        }
        while store.op(a) == store.op(b) && store.arity(a) == store.arity(b) {
            let (left, right) = (store.ordered_args(a), store.ordered_args(b));
            let differing: Short<_> = left.iter().zip(right.iter()).filter(|(x, y)| x != y).collect();
            match differing[..] {
                [(&x, &y), ..] if differing.len() == 1 || store.axioms(a).is_free() => (a, b) = (x, y),
                _ => break,
            }
        }
        // An identity is put in or taken out on the larger side.
        let larger = if (store.size(a), store.arity(a)) >= (store.size(b), store.arity(b)) { a } else { b };
        if !store.is_variable(larger) {
            self.steps.push(TraceStep { by: Justification::Axioms(store.op(larger)), before: self.current, after });
        }
        self.current = after;
    }
}

fn literal_instance(store: &mut Store, pattern: TermId, bindings: &[TermId]) -> TermId {
    if store.is_ground(pattern) || store.is_variable(pattern) {
        return store.apply(pattern, bindings);
    }
    let mut arguments = Short::from_slice(&store.ordered_args(pattern));
    for argument in &mut arguments {
        *argument = deep(|| literal_instance(store, *argument, bindings));
    }
    if store.axioms(pattern).iter {
        store.remake(pattern, &arguments)
    } else {
        store.make_raw(store.op(pattern), &arguments)
    }
}
