//! Verdicts on random theories against brute force.

use std::ops::ControlFlow;
use std::time::Duration;

use crate::analysis::fvp::{Outcome, Verdict, assess};
use crate::analysis::theory::{Finding, Report};
use crate::budget::{Budget, Halt};
use crate::matching::{Matcher, Want};
use crate::module::Module;
use crate::narrow::{Goal, Stop};
use crate::rewrite::Rewriter;
use crate::syntax::{Naming, Printer};
use crate::term::{Store, TermId};
use crate::testing::{Terms, planted, try_module};
use crate::util::Set;

const SIGNATURES: &[&str] = &[
    "sort S . op a : -> S . ops f g h : S -> S . op p : S S -> S .",
    "sorts E S . subsort E < S . op a : -> E . op g : S -> E . ops f h : S -> S . op c : S S -> S [comm] .",
    "sort S . op a : -> S . ops f g : S -> S . op _+_ : S S -> S [assoc comm] .",
];

fn random_theory(seed: u64) -> String {
    let mut text = String::from(SIGNATURES[seed as usize % SIGNATURES.len()]);
    let mut terms = Terms::new(&text, seed);
    for _ in 0..terms.random.usize(1..4) {
        let variables = terms.variables(2);
        let lhs = std::iter::repeat_with(|| terms.any(2, &variables))
            .take(50)
            .collect::<Vec<_>>()
            .into_iter()
            .find(|&lhs| (3..6).contains(&terms.store.size(lhs)))
            .unwrap();
        let own = terms.store.variables(&[lhs]);
        let rhs = terms.any(seed as usize / 3 % 3, &own);
        let mut printer = Printer::new(&terms.module.syntax, Naming::level(0));
        text += &format!(
            "\neq {} = {} [variant] .",
            printer.elided(&terms.store, lhs, 500),
            printer.elided(&terms.store, rhs, 500)
        );
    }
    text
}

/// Every one-step rewrite, at every place and with every matcher.
fn successors(module: &Module, store: &mut Store, term: TermId) -> Vec<TermId> {
    let (arguments, mut found) = (store.args(term).to_vec(), Vec::new());
    for equation in &module.theory.equations {
        let outcome = Matcher::default().solve_within(
            store,
            (equation.lhs, term),
            Want::All,
            &Budget::default(),
            &mut |store, solution| {
                let parts =
                    [solution.extension[0], &[store.apply(equation.rhs, solution.bindings)], solution.extension[1]]
                        .concat();
                found.push(if parts.len() == 1 { parts[0] } else { store.remake(term, &parts) });
                store.keep();
                Ok(ControlFlow::Continue(()))
            },
        );
        let _ = outcome.unwrap();
    }
    for place in 0..arguments.len() {
        for next in successors(module, store, arguments[place]) {
            found.push(store.remake(term, &[&arguments[..place], &[next], &arguments[place + 1..]].concat()));
        }
    }
    store.keep();
    found
}

/// Breadth first, in at least one step, and not for ever.
fn reachable(module: &Module, store: &mut Store, term: TermId) -> Set<TermId> {
    let (mut queue, mut reached, mut next) = (vec![term], Set::default(), 0);
    while let Some(&term) = queue.get(next).filter(|_| next < 300) {
        next += 1;
        if store.size(term) < 40 {
            queue.extend(successors(module, store, term).into_iter().filter(|&successor| reached.insert(successor)));
        }
    }
    reached
}

fn replay(text: &str, report: &mut Report, seed: u64) {
    let (mut terms, store) = (Terms::new(text, seed), &mut report.store);
    let module = terms.module.clone();
    if let Finding::No(cycle) = &report.terminating {
        assert!(reachable(&module, store, cycle.start).contains(&cycle.end) || store.size(cycle.end) >= 40, "{text}");
    }
    if let Finding::No(peak) = &report.confluent {
        let reached = reachable(&module, store, peak.term);
        assert_ne!(peak.normal_forms[0], peak.normal_forms[1]);
        assert!(
            peak.normal_forms.iter().all(|&form| (reached.contains(&form) || reached.len() >= 300)
                && successors(&module, store, form).is_empty()),
            "{text}"
        );
    }
    if let Finding::No(ascent) = &report.sort_decreasing {
        assert!(
            successors(&module, store, ascent.sides[0]).contains(&ascent.sides[1])
                && !store.has_sort(ascent.sides[1], store.sort(ascent.sides[0]))
        );
    }
    for _ in (0..10).filter(|_| report.terminating.is_yes()) {
        let variables = terms.variables(2);
        let term = terms.any(3, &variables);
        assert_ne!(
            Rewriter::new(module.theory.clone()).normalize(&mut terms.store, term, &Budget::default()),
            Err(Halt::Loop)
        );
        let reached = reachable(&module, &mut terms.store, term);
        assert!(!reached.contains(&term), "{text}");
        let normal_forms = reached
            .into_iter()
            .filter(|&other| terms.store.size(other) < 40 && successors(&module, &mut terms.store, other).is_empty())
            .count();
        assert!(normal_forms < 2 || !report.confluent.is_yes(), "{text}\n{}", terms.show(&[term]));
    }
}

/// The time limits only end searches that could go on for ever; no assertion needs one to be reached or not.
#[test]
fn verdicts_agree_with_the_searches_and_witnesses_replay() {
    let (mut counts, limit) = ([0; 3], |milliseconds| Budget::default().within(Duration::from_millis(milliseconds)));
    for seed in 0..240 {
        let text = random_theory(seed);
        let module = try_module(&text).unwrap();
        let mut assessment = assess(&module.theory, &module.user_ops, &module.user_equations, &limit(40)).unwrap();
        let verdict = assessment.verdict();
        counts[verdict as usize] += 1;
        replay(&text, &mut assessment.theory, seed);
        for row in assessment.rows.iter_mut().filter(|row| !row.tree.nodes().is_empty()) {
            if let Outcome::Infinite(proof) = &row.outcome {
                assert_ne!(
                    row.tree.grow(Goal { variants: Some(60), ..Goal::default() }, &limit(100)),
                    Ok(Stop::Complete),
                    "{text}"
                );
                let [instance, result] = proof.family[1];
                assert!(reachable(&module, &mut row.tree.store, instance).contains(&result), "{text}");
            }
        }
        // With the property, a term that is not flat has finitely many variants too.
        let mut terms = Terms::new(&text, seed);
        for _ in (0..3).filter(|_| verdict == Verdict::Yes && assessment.theory.sort_decreasing.is_yes()) {
            let (mut tree, _) = planted(&mut terms);
            assert_ne!(tree.grow(Goal { depth: Some(25), ..Goal::default() }, &limit(500)), Ok(Stop::Bound), "{text}");
        }
    }
    assert!(counts.iter().all(|&count| count > 0), "{counts:?}");
}
