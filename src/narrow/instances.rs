//! Instantiates a variant's bindings in a step, without walking down the long ones again.
//!
//! Along a list or a numeral, a binding is one symbol on top of an earlier variant's, and the same steps come again.
//! So for a step that binds one variable, the instances of long bindings are remembered.

use super::moves::Move;
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, Short};

/// Walking a smaller term costs no more than looking it up.
const LONG: u32 = 16;

/// A variable, and its value.
type Binding = (VarId, TermId);

#[derive(Default)]
pub struct Instances(Map<(TermId, Binding), TermId>);

impl Instances {
    /// The same as [`Move::instances`].
    pub fn of(&self, store: &mut Store, step: &Move, terms: &[TermId]) -> Short<TermId> {
        let Some(binding) = lone_binding(store, step, terms) else { return step.instances(store, terms) };
        let instance = |&term: &TermId| match self.recall_arguments(store, term, binding) {
            Some(arguments) => store.remake(term, &arguments),
            None => step.instances(store, &[term])[0],
        };
        terms.iter().map(instance).collect()
    }

    /// The instances of the term's arguments, if it has some and all are known.
    fn recall_arguments(&self, store: &Store, term: TermId, binding: Binding) -> Option<Short<TermId>> {
        if store.arity(term) == 0 {
            return None;
        }
        let (variable, _) = binding;
        let mut arguments = Short::from_slice(store.args(term));
        for argument in &mut arguments {
            if store.variable_mask(*argument) & variable.bit() != 0 {
                *argument = *self.0.get(&(*argument, binding))?;
            }
        }
        Some(arguments)
    }

    /// The caller keeps all these terms in the store.
    pub fn remember(&mut self, store: &Store, step: &Move, terms: &[TermId], instances: &[TermId]) {
        let Some(binding) = lone_binding(store, step, terms) else { return };
        for (&term, &instance) in terms.iter().zip(instances) {
            if store.size(term) > LONG && instance != term {
                self.0.insert((term, binding), instance);
            }
        }
    }
}

/// If some term is long, and the step binds just one of the variant's variables.
fn lone_binding(store: &Store, step: &Move, terms: &[TermId]) -> Option<Binding> {
    if terms.iter().all(|&term| store.size(term) <= LONG) {
        return None;
    }
    let mut bindings = VarId::enumerate(step.for_variant()).filter(|&(_, &value)| value != TermId::NONE);
    match (bindings.next(), bindings.next()) {
        (Some((variable, &value)), None) => Some((variable, value)),
        _ => None,
    }
}
