//! Proofs and loops of random systems, against rewriting by brute force.

use super::{Effort, Loop, Rule, Sorting, find_loop, loop_by_identity, prove};
use crate::budget::Budget;
use crate::matching::{Matcher, Want};
use crate::rewrite::EquationId;
use crate::term::{Store, TermId};
use crate::testing::{SIGNATURES, Terms, try_module};
use crate::util::{Flow, Set};

const MORE_SIGNATURES: &[&str] = &[
    "sort S . ops a b : -> S . ops f g : S -> S . op p : S S -> S .",
    "sort S . ops a b : -> S . op g : S -> S . op _+_ : S S -> S [assoc comm] .",
    "sort S . ops a b : -> S . op g : S -> S . op c : S S -> S [comm] .",
];

fn random_rules(terms: &mut Terms) -> Vec<Rule> {
    let mut rules = Vec::new();
    for equation in EquationId::below(terms.random.usize(1..4)) {
        let variables = terms.variables(2);
        let lhs = terms.any(2, &variables);
        let own = terms.store.variables(&[lhs]);
        let depth = terms.random.usize(1..4);
        let rhs = terms.any(depth, &own);
        if !terms.store.is_variable(lhs) && terms.store.size(rhs) < 10 {
            rules.push(Rule { equation, lhs, rhs });
        }
    }
    terms.store.keep();
    rules
}

/// Every step, at every place and with every matcher.
fn successors(store: &mut Store, rules: &[Rule], term: TermId) -> Vec<TermId> {
    let mut found = Vec::new();
    for rule in rules {
        let sides = (rule.lhs, term);
        let outcome = Matcher::default().solve_within(store, sides, Want::All, &Budget::default(), &mut |store, by| {
            let parts = [by.extension[0], &[store.apply(rule.rhs, by.bindings)], by.extension[1]].concat();
            found.push(if parts.len() == 1 { parts[0] } else { store.remake(term, &parts) });
            store.keep();
            Ok(Flow::Continue(()))
        });
        assert!(outcome.is_ok());
    }
    let op = store.op(term);
    let mut arguments = store.args(term).to_vec();
    if store.axioms(term).iter {
        arguments[0] = store.iterate(op, store.count(term) - 1u32, arguments[0]);
    }
    for place in 0..arguments.len() {
        for next in successors(store, rules, arguments[place]) {
            found.push(store.make(op, &[&arguments[..place], &[next], &arguments[place + 1..]].concat()));
        }
    }
    store.keep();
    found
}

/// Small terms that are reached in at least one step.
fn reachable(store: &mut Store, rules: &[Rule], term: TermId) -> Vec<TermId> {
    let mut reached = vec![term];
    let mut seen = Set::default();
    for next in 0..30 {
        let Some(&term) = reached.get(next) else { break };
        if store.size(term) < 12 {
            reached.extend(successors(store, rules, term).into_iter().filter(|&successor| seen.insert(successor)));
        }
    }
    reached.split_off(1)
}

/// The loop's equations, in their order, take its start to its end.
fn assert_replays(store: &mut Store, rules: &[Rule], found: &Loop) {
    let mut reached = Set::from_iter([found.start()]);
    for &equation in found.equations() {
        let rule: Vec<Rule> = rules.iter().copied().filter(|rule| rule.equation == equation).collect();
        reached = reached.into_iter().flat_map(|term| successors(store, &rule, term)).collect();
    }
    assert!(reached.contains(&found.end()));
}

#[test]
fn what_is_proved_has_no_loop_and_loops_replay() {
    let rounds = 240;
    let budget = Budget::default();
    let mut proofs = 0;
    let mut loops = 0;
    for (seed, signature) in (0..rounds).zip(SIGNATURES.iter().chain(MORE_SIGNATURES).cycle()) {
        let mut terms = Terms::new(signature, seed);
        let rules = random_rules(&mut terms);
        let shown: Vec<String> = rules.iter().map(|rule| terms.show(&[rule.lhs, rule.rhs])).collect();
        let proof = prove(&terms.store, &rules, Sorting::ByDeclarations, Effort::Glance, &budget).unwrap();
        let hidden = loop_by_identity(&mut terms.store, &rules, &budget).unwrap();
        let found = find_loop(&mut terms.store, &rules, Effort::Glance, &budget).unwrap();
        if let Some(found) = found.as_ref().filter(|found| found.equations().len() < 4) {
            assert_replays(&mut terms.store, &rules, found);
            loops += 1;
        }
        if proof.is_none() {
            continue;
        }
        proofs += 1;
        assert!(found.is_none() && hidden.is_none(), "{signature}\n{shown:#?}");
        for rule in &rules {
            let variables = terms.store.variables(&[rule.lhs]);
            let mut values = vec![TermId::NONE; terms.store.index_bound(&variables)];
            for (&variable, value) in variables.iter().zip(terms.substitution(&variables, 1, &[])) {
                values[terms.store.var_id(variable)] = value;
            }
            let start = terms.store.apply(rule.lhs, &values);
            let reached = reachable(&mut terms.store, &rules, start);
            assert!(!terms.store.subterms(&reached).contains(&start), "{signature}\n{shown:#?}");
        }
    }
    assert!(proofs > rounds / 5 && loops > rounds / 10, "{proofs} proofs, {loops} loops");
}

fn is_proved(text: &str, sorting: Sorting) -> bool {
    let theory = try_module(text).unwrap().theory.clone();
    let rules: Vec<Rule> = theory.equation_ids().map(|id| Rule::of(&theory, id)).collect();
    prove(&theory.store, &rules, sorting, Effort::Full, &Budget::default()).unwrap().is_some()
}

#[test]
fn only_sorts_say_that_an_element_is_not_the_identity() {
    let text = "sorts E S . subsort E < S . op a : -> E . op n : -> S . op _;_ : S S -> S [assoc comm id: n] .
        ops f g : S -> S . eq f(X:E ; Y:S) = g(g(f(Y:S))) .";
    assert!(is_proved(text, Sorting::ByDeclarations));
    assert!(!is_proved(text, Sorting::Unknown));
}

/// None of these terminates, and each would be proved to if one premise were forgotten.
#[test]
fn known_pitfalls_are_avoided() {
    let signature = "sort S . ops a b c e : -> S . ops f g : S -> S . op h : S S S -> S . vars X Y : S .";
    let sum = "op _+_ : S S -> S [assoc comm] .";
    for (axioms, equations) in [
        // Only the extensions loop.
        (sum, "eq a + a = b + c . eq b + b = a + c . eq c + c = a + b ."),
        // A part of a sum loops.
        (sum, "eq a + b = f(a + b + c) ."),
        (sum, "eq f(a + X) = f(X + g(X)) . eq g(X) = a + X ."),
        // An argument becomes a sum.
        (sum, "eq a + b = f(c) + b . eq f(X) = a + X ."),
        ("op p : S S -> S [comm] .", "eq p(f(X), Y) = p(X, f(Y)) ."),
        // The copies of an argument go different ways, with the help of an identity that no equation mentions.
        ("op p : S S -> S [id: e] .", "eq h(a, b, X) = h(X, X, X) . eq f(X) = X . eq f(X) = e ."),
        ("op p : S S -> S [id: e] .", "eq e = a ."),
        ("op p : S S -> S [idem] .", "eq f(X) = X ."),
        ("op p : S S -> S [left id: e] .", "eq f(p(X, Y)) = f(Y) ."),
    ] {
        assert!(!is_proved(&format!("{signature} {axioms} {equations}"), Sorting::ByDeclarations), "{equations}");
    }
}
