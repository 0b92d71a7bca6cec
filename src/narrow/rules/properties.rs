//! Narrowing with rules against plain rewriting, on random rules over small theories.

use std::sync::Arc;

use fastrand::Rng;

use super::{Arrow, Fold, Options, Target};
use crate::budget::Budget;
use crate::matching::Matcher;
use crate::narrow::{Goal, Law, NodeId, Purpose, Query, Stop, Tree};
use crate::rewrite::{Rewriter, Theory};
use crate::term::{Store, TermId, Variable};
use crate::testing::{Terms, product};
use crate::util::Set;

/// Each has the finite variant property. In a pattern, `A` and `B` stand for variables.
const DATA: [(&str, &[&str]); 3] = [
    ("op s : D -> D .", &["A", "B", "0", "a", "s(A)", "s(B)", "s(0)"]),
    ("op _+_ : D D -> D [assoc comm id: 0] .", &["A", "B", "0", "a", "A + a", "B + a", "A + B"]),
    (
        "op _+_ : D D -> D [assoc comm] .
         eq X + 0 = X [variant] . eq X + X = 0 [variant] . eq X + X + Y = Y [variant] .",
        &["A", "B", "0", "a", "A + a", "B + a"],
    ),
];
const SEEDS: u64 = 36;
const DEPTH: usize = 3;
const MOST_STATES: usize = 60;

/// Rules on pairs of data. Nothing holds a pair, so they apply at the top only.
struct System {
    terms: Terms,
    text: String,
    /// Small ground data in normal form.
    values: Vec<TermId>,
}

impl System {
    fn new(seed: u64) -> Self {
        let (declarations, patterns) = DATA[seed as usize % DATA.len()];
        let mut random = Rng::with_seed(seed);
        let mut part = || random.choice(patterns).unwrap();
        let mut text = format!("sorts D S . ops 0 a : -> D . op p : D D -> S . vars A B X Y : D . {declarations}");
        for _ in 0..3 {
            text += &format!(" rl p({}, {}) => p({}, {}) [narrowing nonexec] .", part(), part(), part(), part());
        }
        let mut terms = Terms::new(&text, seed);
        let data = terms.module.syntax.sort("D").unwrap();
        let ground = terms.ground(1);
        let mut values = terms.within(&ground, data);
        values.retain(|&value| normal_form(&terms.module.theory, &mut terms.store, value) == value);
        Self { terms, text, values }
    }

    /// A search from a random state, for another one with variables of its own.
    fn search(&mut self, fold: Fold) -> Tree {
        let terms = &mut self.terms;
        let [data, state] = ["D", "S"].map(|name| terms.module.syntax.sort(name).unwrap());
        let variables = vec![Variable { name: "X".into(), sort: data, inferred: false }; 4];
        let declared = terms.store.declare(&variables);
        let mut start = [terms.of_sort(state, 1, &declared[..2])];
        terms.store.renumber(&mut start);
        let goal = terms.of_sort(state, 2, &declared[2..]);
        let query = Query { term: start[0], variables, irreducible: Vec::new(), purpose: Purpose::Variants };
        let mut tree = Tree::new(terms.module.theory.clone(), terms.store.clone(), query);
        tree.plant(&Budget::default()).unwrap();
        let target = Target { arrow: Arrow::AnySteps, goal };
        tree.search_with(Options { fold, ..Options::default() }, Some(target), &Budget::default()).unwrap();
        tree
    }

    /// The normal forms of the term's instances by the small data.
    fn instances(&self, tree: &mut Tree, term: TermId) -> Vec<TermId> {
        let variables = tree.store.variables(&[term]);
        let mut instances = Vec::new();
        for values in product(&vec![self.values.clone(); variables.len()]) {
            let substitution = substitution(&tree.store, &variables, &values);
            instances.push(instance(tree, term, &substitution));
        }
        instances
    }

    /// The ground states that at most `depth` rewrites reach from the start term, with small data for all variables.
    fn reachable(&self, tree: &mut Tree, depth: usize) -> Set<TermId> {
        let mut rewrites = Vec::new();
        for rule in tree.theory().clone().rules.iter() {
            let both = tree.store.make(tree.store.signature().problem_op(), &[rule.lhs, rule.rhs]);
            for sides in self.instances(tree, both) {
                rewrites.push((tree.store.arg(sides, 0), tree.store.arg(sides, 1)));
            }
        }
        let start = tree.query.term;
        let mut states: Set<TermId> = self.instances(tree, start).into_iter().collect();
        for _ in 0..depth {
            let next: Vec<TermId> =
                rewrites.iter().filter(|(from, _)| states.contains(from)).map(|&(_, to)| to).collect();
            states.extend(next);
        }
        states
    }
}

fn normal_form(theory: &Arc<Theory>, store: &mut Store, term: TermId) -> TermId {
    let normal = Rewriter::new(theory.clone()).normalize(store, term, &Budget::default()).unwrap();
    store.keep();
    normal
}

fn instance(tree: &mut Tree, term: TermId, substitution: &[TermId]) -> TermId {
    let instance = tree.store.apply(term, substitution);
    normal_form(&tree.theory().clone(), &mut tree.store, instance)
}

fn substitution(store: &Store, variables: &[TermId], values: &[TermId]) -> Vec<TermId> {
    let mut substitution = vec![TermId::NONE; store.index_bound(variables)];
    for (&variable, &value) in variables.iter().zip(values) {
        substitution[store.var_id(variable)] = value;
    }
    substitution
}

/// A ground substitution, with `filler` for every variable that is left.
fn grounded(store: &mut Store, values: &[TermId], filler: TermId) -> Vec<TermId> {
    let mut values: Vec<TermId> =
        values.iter().map(|&value| if value == TermId::NONE { filler } else { value }).collect();
    store.apply_all(&mut values, &[filler; 64]);
    values.resize(64, filler);
    values
}

/// Follows a ground instance of a state back to the start, and checks that each step is a rewrite by its rule.
fn replay(tree: &mut Tree, mut id: NodeId, mut ground: Vec<TermId>, text: &str) {
    let inputs = tree.row(id)[1..].to_vec();
    let promised: Vec<TermId> = inputs.iter().map(|&value| tree.store.apply(value, &ground)).collect();
    while let Some((parent, step)) = tree.node(id).parent.zip(tree.node(id).step.clone()) {
        let Law::Rule(rule) = step.law else { panic!("a step without a rule in {text}") };
        let rule = tree.theory().rules[rule].clone();
        let mut unifier = step.unifier.to_vec();
        tree.store.apply_all(&mut unifier, &ground);
        let (for_parent, for_rule) = unifier.split_at(tree.node(parent).bound);
        assert_eq!(instance(tree, rule.rhs, for_rule), instance(tree, tree.term(id), &ground), "{text}");
        assert_eq!(instance(tree, rule.lhs, for_rule), instance(tree, tree.term(parent), for_parent), "{text}");
        ground = for_parent.to_vec();
        id = parent;
    }
    assert_eq!(instance(tree, tree.query.term, &promised), instance(tree, tree.term(id), &ground), "{text}");
}

#[test]
fn each_solution_is_a_sequence_of_rewrites() {
    let budget = Budget::default();
    let mut replayed = 0;
    for seed in 0..SEEDS {
        let mut system = System::new(seed);
        let fold = [Fold::Never, Fold::Axioms, Fold::Variants][seed as usize / DATA.len() % 3];
        let mut tree = system.search(fold);
        tree.grow(Goal { depth: Some(DEPTH), variants: Some(MOST_STATES), from: None }, &budget).unwrap();
        let goal = tree.search.as_ref().unwrap().target.unwrap().goal;
        for id in tree.published().to_vec() {
            let Some(mut meeting) = tree.searcher().unwrap().meeting(id, &budget).unwrap() else { continue };
            while let Some(values) = tree.searcher().unwrap().next_solution(&mut meeting, &budget).unwrap() {
                let filler = *system.terms.random.choice(&system.values).unwrap();
                let unifier = substitution(&tree.store, &meeting.variables, &values);
                let ground = grounded(&mut tree.store, &unifier, filler);
                let state = tree.term(id);
                let bound = tree.node(id).bound;
                assert_eq!(
                    instance(&mut tree, goal, &ground[bound..]),
                    instance(&mut tree, state, &ground),
                    "{}",
                    system.text
                );
                replay(&mut tree, id, ground, &system.text);
                replayed += 1;
            }
        }
    }
    assert!(replayed > 100, "{replayed}");
}

/// Whether a ground state is an instance of the node's term modulo the equations.
fn covers(system: &System, tree: &mut Tree, id: NodeId, state: TermId) -> bool {
    let term = tree.term(id);
    // Under exclusive or, the small data are all there are. The other theories have no equations.
    if !tree.theory().equations.is_empty() {
        return system.instances(tree, term).contains(&state);
    }
    Matcher::default().subsumes(&mut tree.store, &[term], &[state], &Budget::default()).unwrap()
}

#[test]
fn folding_loses_no_reachable_state() {
    let mut finished = 0;
    for seed in 0..SEEDS {
        for fold in [Fold::Axioms, Fold::Variants] {
            let mut system = System::new(seed);
            let mut tree = system.search(fold);
            let goal = Goal { depth: Some(2 * DEPTH), variants: Some(MOST_STATES), from: None };
            if tree.grow(goal, &Budget::default()) != Ok(Stop::Complete) {
                continue;
            }
            finished += 1;
            let kept: Vec<NodeId> = tree.nodes.living().collect();
            for state in system.reachable(&mut tree, 4 * DEPTH) {
                assert!(kept.iter().any(|&id| covers(&system, &mut tree, id, state)), "{}", system.text);
            }
        }
    }
    assert!(finished > SEEDS, "{finished}");
}
