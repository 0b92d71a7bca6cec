//! Instantiates a variant's bindings in a step, without walking down the long ones again.
//!
//! Along a list or a numeral, a binding is one symbol on top of an earlier variant's, and the same steps come again.
//! So for a step that binds one variable, the instances of long bindings are remembered.

use super::step::Move;
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, Short};

/// Walking a smaller term costs no more than looking it up.
const LONG: u32 = 16;

/// A variable's index, and its value.
type Binding = (VarId, TermId);

#[derive(Default)]
pub struct Instances(Map<(TermId, Binding), TermId>);

impl Instances {
    /// The same as [`Move::instances`].
    pub(super) fn of(&self, store: &mut Store, step: &Move, terms: &[TermId]) -> Short<TermId> {
        let Some(binding) = lone_binding(store, step, terms) else { return step.instances(store, terms) };
        let mut instance = |term: TermId| {
            let recall = |&argument: &TermId| match store.variable_mask(argument) & binding.0.bit() {
                0 => Some(argument),
                _ => self.0.get(&(argument, binding)).copied(),
            };
            let arguments: Option<Short<TermId>> = store.args(term).iter().map(recall).collect();
            match arguments.filter(|arguments| !arguments.is_empty()) {
                Some(arguments) => store.remake(term, &arguments),
                None => step.instances(store, &[term])[0],
            }
        };
        terms.iter().map(|&term| instance(term)).collect()
    }

    /// The caller keeps all these terms in the store.
    pub(super) fn remember(&mut self, store: &Store, step: &Move, terms: &[TermId], instances: &[TermId]) {
        let Some(binding) = lone_binding(store, step, terms) else { return };
        let long = terms.iter().zip(instances).filter(|&(&term, &new)| store.size(term) > LONG && term != new);
        self.0.extend(long.map(|(&term, &instance)| ((term, binding), instance)));
    }
}

/// If some term is long, and the step binds just one of the variant's variables.
fn lone_binding(store: &Store, step: &Move, terms: &[TermId]) -> Option<Binding> {
    terms.iter().find(|&&term| store.size(term) > LONG)?;
    let mut bound =
        VarId::enumerate(step.substitution[..step.split].iter().copied()).filter(|&(_, value)| value != TermId::NONE);
    bound.next().filter(|_| bound.next().is_none())
}
