//! A left side, prepared for two things that the matcher does not know of.
//!
//! *Memberships.* To match `E ; P` against `a ; b ; c`, the matcher builds `b ; c`, and knows only its declared sort.
//! So a variable that can take such a new term is widened to its kind, and its sort is checked after the match.
//!
//! *Collapse.* If `1` is the identity of `*`, then `Z * (X + X)` equals the sum `X + X` when `Z` is `1`, and so applies
//! inside a longer sum. Such a *core* tells which parts of a sum or a tower to try the whole pattern on.

use super::gains::Gains;
use super::statement::Fragment;
use crate::signature::SortId;
use crate::term::{Store, TermId, VarId};
use crate::util::{Set, Short, deep};

pub struct Pattern {
    /// What the matcher is given.
    pub term: TermId,
    /// The widened variables, with the sorts that their values must have.
    pub late_checks: Vec<(VarId, SortId)>,
    /// The sums, towers and variables that the pattern can collapse to. A lone variable is its own core.
    pub cores: Vec<TermId>,
    /// Whether a variable may take the whole subject, and depends on the sort that memberships give to that.
    pub needs_subject_sort: bool,
}

/// A conjunct of a condition, with its pattern prepared.
pub enum Premise {
    Equal(TermId, TermId),
    Match(Pattern, TermId),
    HasSort(TermId, SortId),
}

/// All that decides whether a statement applies.
pub struct Trigger {
    pub pattern: Pattern,
    pub condition: Vec<Premise>,
}

impl Trigger {
    pub fn new(store: &mut Store, gains: &mut Gains, lhs: TermId, condition: &[Fragment]) -> Self {
        let pattern = Pattern::new(store, gains, lhs);
        let premises = condition.iter().map(|&fragment| match fragment {
            Fragment::Equal(left, right) => Premise::Equal(left, right),
            Fragment::Match(pattern, subject) => Premise::Match(Pattern::new(store, gains, pattern), subject),
            Fragment::HasSort(term, sort) => Premise::HasSort(term, sort),
        });
        Self { pattern, condition: premises.collect() }
    }
}

impl Pattern {
    pub fn new(store: &mut Store, gains: &mut Gains, written: TermId) -> Self {
        let widened = variables_to_widen(store, gains, written);
        let late_checks = widened.iter().map(|&variable| (store.var_id(variable), store.sort(variable))).collect();
        let mut widening = vec![TermId::NONE; store.index_bound(&widened)];
        for &variable in &widened {
            let id = store.var_id(variable);
            widening[id] = store.variable(id, store.kind(variable));
        }
        let mut cores = Vec::new();
        find_cores(store, written, &mut cores, &mut Set::default());
        let needs_subject_sort =
            cores.iter().any(|&core| store.is_variable(core) && gains.includes(store, store.sort(core)));
        store.apply_all(&mut cores, &widening);
        Self { term: store.apply(written, &widening), late_checks, cores, needs_subject_sort }
    }
}

/// The variables that may be bound to a term which the matcher builds, and which has their sort only by memberships.
fn variables_to_widen(store: &mut Store, gains: &mut Gains, pattern: TermId) -> Vec<TermId> {
    let mut widened = Vec::new();
    if !store.variables(&[pattern]).iter().any(|&variable| gains.includes(store, store.sort(variable))) {
        return widened;
    }
    for parent in store.subterms(&[pattern]) {
        // Under these axioms, an argument may be matched against a shorter sum or a lower tower.
        let axioms = store.axioms(parent);
        if !axioms.assoc && !axioms.iter {
            continue;
        }
        for variable in exposed_variables(store, parent) {
            let sort = store.sort(variable);
            if gains.includes(store, sort)
                && !widened.contains(&variable)
                && gains.may_have(store, store.op(parent), sort)
            {
                widened.push(variable);
            }
        }
    }
    widened
}

/// The variables that can take a whole argument: those just below the top, or below terms that can collapse.
fn exposed_variables(store: &Store, parent: TermId) -> Vec<TermId> {
    let mut variables = Vec::new();
    let mut seen = Set::default();
    let mut pending = store.args(parent).to_vec();
    while let Some(term) = pending.pop() {
        if store.is_variable(term) {
            variables.push(term);
        } else if store.is_collapsible(term) && seen.insert(term) {
            pending.extend_from_slice(store.args(term));
        }
    }
    variables
}

fn find_cores(store: &mut Store, pattern: TermId, cores: &mut Vec<TermId>, seen: &mut Set<TermId>) {
    if store.is_variable(pattern) && !cores.contains(&pattern) {
        cores.push(pattern);
    }
    if !store.is_collapsible(pattern) {
        return;
    }
    for place in 0..store.arity(pattern) {
        let Some(survivor) = survivor(store, pattern, place).filter(|&survivor| seen.insert(survivor)) else {
            continue;
        };
        let axioms = store.axioms(survivor);
        if axioms.assoc || axioms.iter {
            cores.push(survivor);
        }
        deep(|| find_cores(store, survivor, cores, seen));
    }
}

/// What is left of the pattern if it collapses to the argument at `place`, or something more general than that.
fn survivor(store: &mut Store, pattern: TermId, place: usize) -> Option<TermId> {
    let axioms = store.axioms(pattern);
    let arguments = Short::from_slice(store.args(pattern));
    if axioms.idem {
        return Some(arguments[place]);
    }
    let identity = store.identity(store.op(pattern))?;
    let mut vanishing = Vec::new();
    for (other, &argument) in arguments.iter().enumerate().filter(|&(other, _)| other != place) {
        if !axioms.drops_identity_at(other, arguments.len()) || !store.may_equal(argument, identity) {
            return None;
        }
        // A variable that disappears here is the identity in the survivor too, as in `X * X`.
        if let Some(variable) = store.as_variable(argument) {
            vanishing.resize(vanishing.len().max(variable.index() + 1), TermId::NONE);
            vanishing[variable] = identity;
        }
    }
    Some(store.apply(arguments[place], &vanishing))
}

#[cfg(test)]
mod tests {
    use super::{Gains, Pattern};
    use crate::testing::Example;

    fn prepare(example: &mut Example, text: &str) -> Pattern {
        let written = example.term(text);
        let mut gains = Gains::new(&example.store, &example.module.theory.memberships);
        Pattern::new(&mut example.store, &mut gains, written)
    }

    #[test]
    fn only_a_variable_that_can_take_a_part_is_widened() {
        let mut example = Example::new(
            "sorts Edge Path . subsort Edge < Path . op _;_ : [Path] [Path] -> [Path] [assoc] .
             var E : Edge . var P : Path . mb E ; P : Path .",
        );
        let pattern = prepare(&mut example, "E ; P");
        assert_eq!(example.show(&example.store, &[pattern.term]), "#1:Edge ; #2:[Path]");
    }

    #[test]
    fn a_core_is_what_stays_when_the_rest_is_the_identity() {
        let mut example = Example::new(
            "sort S . op 1 : -> S . op _*_ : S S -> S [assoc comm id: 1] . op _+_ : S S -> S [assoc comm] . vars X Z : S .",
        );
        let sum = example.term("X + X");
        assert_eq!(prepare(&mut example, "Z * (X + X)").cores, [sum]);
        assert_eq!(prepare(&mut example, "X * X").cores, []);
    }
}
