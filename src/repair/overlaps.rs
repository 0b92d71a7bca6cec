//! The critical pairs of two rules, modulo the axioms (Peterson and Stickel).
//!
//! They do not depend on the order, so they are remembered for all runs.

use std::rc::Rc;

use super::fact::Sides;
use super::workspace::Workspace;
use crate::analysis::theory::{Losses, Rule};
use crate::budget::{Budget, Halt, Limited};
use crate::term::{Store, TermId};
use crate::unify::{Problem, may_unify, unify};
use crate::util::{Flow, Map, Short, stop_if};

/// Sums can have millions. What this leaves out is missed by completion, but not by the check of its result.
const MOST_UNIFIERS: usize = 3000;
/// The work of finding one, in matches.
const UNIFIER_COST: usize = 10;

pub struct CriticalPair {
    pub peak: TermId,
    /// By the outer rule, and by the inner one.
    pub results: Sides,
    /// If one of these terms is reducible, smaller peaks cover this one (Kapur, Musser and Narendran).
    pub below: Short<TermId>,
}

/// A rule, ready to be overlapped.
struct Prepared {
    /// The rule itself, and then its extensions.
    versions: Vec<Sides>,
    /// The proper subterms of its left side that are no variables.
    inside: Vec<TermId>,
}

pub struct Overlaps<'a> {
    losses: &'a Losses,
    prepared: Map<Sides, Rc<Prepared>>,
    known: Map<[Sides; 2], Rc<[CriticalPair]>>,
}

impl<'a> Overlaps<'a> {
    pub fn new(losses: &'a Losses) -> Self {
        Self { losses, prepared: Map::default(), known: Map::default() }
    }

    /// The pairs in which `inner` rewrites the left side of `outer`, or a part of it.
    pub fn between(
        &mut self,
        space: &mut Workspace,
        [outer, inner]: [Sides; 2],
        budget: &Budget,
    ) -> Limited<Rc<[CriticalPair]>> {
        space.work += 1;
        budget.tick()?;
        if let Some(known) = self.known.get(&[outer, inner]) {
            return Ok(known.clone());
        }
        let host = self.prepare(space, outer, budget)?;
        let guest = self.prepare(space, inner, budget)?;
        let mut pairs = Vec::new();
        for &version in &guest.versions {
            for &subterm in &host.inside {
                overlap(space, outer, subterm, version, &mut pairs, budget)?;
            }
            // Two rules meet at their tops in the same way whichever is the outer one.
            if outer >= inner {
                for &whole in &host.versions {
                    overlap(space, whole, whole[0], version, &mut pairs, budget)?;
                }
            }
        }
        if pairs.is_empty() {
            return Ok(Rc::default());
        }
        Ok(self.known.entry([outer, inner]).or_insert(pairs.into()).clone())
    }

    fn prepare(&mut self, space: &mut Workspace, sides: Sides, budget: &Budget) -> Limited<Rc<Prepared>> {
        if let Some(known) = self.prepared.get(&sides) {
            return Ok(known.clone());
        }
        let store = &mut space.store;
        let mut versions = vec![sides];
        for form in Rule::unnamed(store, sides).forms(store, budget)? {
            if !store.axioms(form.lhs).assoc {
                continue;
            }
            let sorts = self.losses.rest_sorts(store, form.lhs);
            for extension in form.extensions(store, &sorts) {
                if !space.matcher.subsumes(store, &sides, &extension.sides(), budget)? {
                    versions.push(extension.sides());
                }
            }
        }
        let mut inside = store.subterms(&sides[..1]);
        inside.retain(|&subterm| subterm != sides[0] && !store.is_variable(subterm));
        Ok(self.prepared.entry(sides).or_insert(Rc::new(Prepared { versions, inside })).clone())
    }
}

/// Adds the pairs in which `inner` applies at this subterm of the left side of `outer`.
fn overlap(
    space: &mut Workspace,
    outer: Sides,
    subterm: TermId,
    mut inner: Sides,
    pairs: &mut Vec<CriticalPair>,
    budget: &Budget,
) -> Limited<()> {
    let store = &mut space.store;
    if store.kind(subterm) != store.kind(inner[0]) || !may_unify(store, subterm, inner[0]) {
        return Ok(());
    }
    // Rename the rules apart, and take the inner step before anything is instantiated.
    let taken = store.variables(&outer);
    store.shift(&mut inner, store.index_bound(&taken));
    let position = store.position(outer[0], subterm).unwrap_or_default();
    let rewritten = store.replace(outer[0], &position, inner[1], &[]);
    let mut terms = [outer[0], outer[1], rewritten, subterm, inner[0]];
    let variables = store.renumber(&mut terms);
    let [peak, by_outer, by_inner, site, redex] = terms;

    let mut unifiers = 0;
    let mut receiver = |store: &mut Store, values: &[TermId]| -> Limited<Flow> {
        unifiers += 1;
        let results = [by_outer, by_inner].map(|result| store.apply(result, values));
        if results[0] != results[1] {
            let instance = store.apply(redex, values);
            let mut below = Short::from_slice(store.args(instance));
            if !store.axioms(redex).is_free() {
                below.extend(values.iter().copied().filter(|&value| value != instance));
            }
            pairs.push(CriticalPair { peak: store.apply(peak, values), results, below });
            store.keep();
        }
        Ok(stop_if(unifiers == MOST_UNIFIERS))
    };
    let problem = Problem { equations: &[(site, redex)], variables: &variables, guards: None };
    let outcome = unify(store, problem, budget, &mut receiver);
    space.work += (1 + unifiers) * UNIFIER_COST;
    match outcome {
        Ok(_) | Err(Halt::Unsupported(_)) => Ok(()),
        Err(halt) => Err(halt),
    }
}

#[test]
fn an_extension_overlaps_where_the_rule_itself_does_not() {
    let mut example = crate::testing::Example::new("sort S . ops a b c d e : -> S . op _+_ : S S -> S [assoc comm] .");
    let mut rules = [["a + b", "d"], ["a + c", "e"]].map(|rule| rule.map(|text| example.term(text)));
    rules.sort_by(|first, second| second.cmp(first));
    let peak = example.term("a + b + c");
    let budget = Budget::default();
    let laws = super::Laws::of(example.module.subject(), &[], &budget).unwrap().unwrap();
    let mut space = Workspace::new(example.store.clone());
    let pairs = Overlaps::new(&laws.losses).between(&mut space, rules, &budget).unwrap();
    assert!(pairs.iter().any(|pair| pair.peak == peak));
}
