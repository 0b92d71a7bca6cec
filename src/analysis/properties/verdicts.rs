//! Checks each `yes` by brute force on small terms, and replays the witness of each `no`.
//!
//! `FIRST`, `SEEDS` and `EVERY` give the range and the step of the seeds, whose remainder picks the signature. With
//! `VERDICTS_OF=PROGRAM`, the `yes` verdicts are those of another build of glints.

use std::io::Write;
use std::process::{Command, Stdio};

use super::brute_force::{at_top, limit, normal_form, reachable, successors};
use super::theories::{Drawer, draw};
use crate::analysis::fvp::{Argument, Assessment, Marking, Verdict, assess};
use crate::analysis::theory::{Effort, Finding, NotLocallyConfluent, Peak, Remedy, Report, check};
use crate::budget::{Budget, Halt};
use crate::module::Module;
use crate::narrow::{Goal, Purpose, Query, Stop, Tree};
use crate::rewrite::Rewriter;
use crate::term::{Store, TermId, Variable};
use crate::testing::try_module;
use crate::util::{Map, Set};

const QUESTIONS: [&str; 5] = ["Terminating", "Locally confluent", "Coherent", "Sort-decreasing", "FVP"];
const TERMS: usize = 36;

/// The questions that are answered with `yes`.
fn claims(text: &str, assessment: &Assessment) -> Vec<&'static str> {
    if let Ok(program) = std::env::var("VERDICTS_OF") {
        let script =
            format!("set include BOOL off .\nfmod M is {text} endfm\nset timeout 0.1 .\ncheck theory .\ncheck fvp .\n");
        let piped = || Stdio::piped();
        let mut child = Command::new(program).stdin(piped()).stdout(piped()).stderr(piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
        let report = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
        return QUESTIONS.into_iter().filter(|question| report.contains(&format!("{question}: yes"))).collect();
    }
    let Report { terminating, confluent, coherent, sort_decreasing, .. } = &assessment.theory;
    let verdicts = [
        terminating.verdict(),
        confluent.verdict(),
        coherent.verdict(),
        sort_decreasing.verdict(),
        assessment.verdict(),
    ];
    QUESTIONS.into_iter().zip(verdicts).filter(|&(_, verdict)| verdict == Verdict::Yes).map(|(name, _)| name).collect()
}

/// Whether this term shows that the answer to the question is not `yes`.
fn refutes(question: &str, module: &Module, store: &mut Store, term: TermId) -> bool {
    match question {
        "Terminating" => {
            normal_form(module, store, term) == Err(Halt::Loop) || reachable(module, store, term).terms.contains(&term)
        }
        "Locally confluent" => has_results_that_stay_apart(module, store, term),
        "Coherent" => {
            let is_reducible = Rewriter::new(module.theory.clone()).is_reducible(store, term, &Budget::default());
            is_reducible == Ok(true) && !narrowing_sees_a_redex(module, store, term)
        }
        "Sort-decreasing" => raises_its_sort(module, store, term),
        _ => goes_on(module, store, term),
    }
}

fn has_results_that_stay_apart(module: &Module, store: &mut Store, term: TermId) -> bool {
    let mut closures: Vec<Set<TermId>> = Vec::new();
    for result in successors(module, store, term).into_iter().take(6) {
        let mut reached = reachable(module, store, result);
        reached.terms.insert(result);
        closures.extend(reached.is_all.then_some(reached.terms));
    }
    closures.iter().any(|left| closures.iter().any(|right| left.is_disjoint(right)))
}

fn narrowing_sees_a_redex(module: &Module, store: &mut Store, term: TermId) -> bool {
    let subterms = store.subterms(&[term]);
    subterms
        .into_iter()
        .any(|subterm| module.theory.variant_equations().any(|id| !at_top(module, store, id, subterm).is_empty()))
}

fn raises_its_sort(module: &Module, store: &mut Store, term: TermId) -> bool {
    let mut results: Vec<TermId> =
        module.theory.equation_ids().flat_map(|id| at_top(module, store, id, term)).collect();
    results.extend(normal_form(module, store, term));
    results.into_iter().any(|result| {
        // Memberships apply to normal forms.
        let normal = normal_form(module, store, result).unwrap_or(term);
        !store.has_sort(result, store.sort(term)) && !store.has_sort(normal, store.sort(term))
    })
}

/// Whether the term's tree is far deeper than that of any small theory with the property.
fn goes_on(module: &Module, store: &mut Store, term: TermId) -> bool {
    let mut term = [term];
    let sorts: Vec<_> = store.renumber(&mut term).into_iter().map(|variable| store.sort(variable)).collect();
    let variables = sorts.into_iter().map(|sort| Variable { name: "X".into(), sort, inferred: false }).collect();
    let query = Query { term: term[0], variables, irreducible: Vec::new(), purpose: Purpose::Variants };
    let mut tree = Tree::new(module.theory.clone(), store.clone(), query);
    let budget = limit(200);
    let goal = Goal { depth: Some(25), ..Goal::default() };
    tree.plant(&budget).is_ok() && tree.grow(goal, &budget) == Ok(Stop::Bound)
}

/// The `yes` verdicts that some small well-sorted term refutes, each with that term.
fn wrong_claims(mut claims: Vec<&'static str>, drawer: &mut Drawer) -> Vec<(&'static str, String)> {
    // `FVP: yes` may assume these two.
    if !claims.contains(&"Terminating") || !claims.contains(&"Locally confluent") {
        claims.retain(|&question| question != "FVP");
    }
    let module = drawer.module.clone();
    let mut wrong = Vec::new();
    for round in 0..TERMS {
        let variables = if round % 2 == 0 { drawer.variables() } else { Vec::new() };
        let near = drawer.near_an_equation(&variables).filter(|_| round % 3 > 0);
        let term = near.unwrap_or_else(|| drawer.application(2, &variables));
        let store = &mut drawer.store;
        if store.size(term) > 9
            || store.signature().sorts.is_kind(store.sort(term))
            || !is_in_scope(&module, store, term)
        {
            continue;
        }
        let refuted: Vec<_> = claims.extract_if(.., |question| refutes(question, &module, store, term)).collect();
        wrong.extend(refuted.into_iter().map(|question| (question, drawer.show(term))));
    }
    wrong
}

/// The verdicts are not about built-in operations that no equation of the user's has, except on numerals.
fn is_in_scope(module: &Module, store: &mut Store, term: TermId) -> bool {
    let is_test = |store: &Store, term: TermId| store.signature().op(store.op(term)).name == "_==_";
    store.subterms(&[term]).into_iter().all(|subterm| store.is_variable(subterm) || !is_test(store, subterm))
        || module
            .theory
            .equations
            .iter()
            .any(|equation| !store.is_variable(equation.rhs) && is_test(store, equation.rhs))
}

fn replay_peak(module: &Module, store: &mut Store, peak: &Peak, text: &str) {
    let reached = reachable(module, store, peak.term);
    let is_exact = reached.is_all && module.theory.memberships.is_empty() && !text.contains("protecting");
    assert!(!is_exact || peak.results.iter().all(|result| reached.terms.contains(result)), "{text}");
    let [mut left, mut right] = peak.results.map(|result| reachable(module, store, result).terms);
    left.insert(peak.results[0]);
    right.insert(peak.results[1]);
    assert!(left.is_disjoint(&right), "{text}");
}

fn replay_theory(module: &Module, report: &mut Report, text: &str) {
    let store = &mut report.store;
    if let Finding::No(NotLocallyConfluent::TwoNormalForms(witness)) = &report.confluent {
        replay_peak(module, store, &witness.peak, text);
    }
    if let Finding::No(NotLocallyConfluent::StaysApart { peak, .. }) = &report.confluent {
        replay_peak(module, store, peak, text);
    }
    if let Some(witness) = &report.not_confluent {
        replay_peak(module, store, &witness.peak, text);
    }
    if let Finding::No(witness) = &report.sort_decreasing {
        let [lhs, rhs] = witness.ascent.sides;
        assert!(at_top(module, store, witness.ascent.equation, lhs).contains(&rhs), "{text}");
        assert!(!store.has_sort(rhs, store.sort(lhs)), "{text}");
    }
    if let Finding::No(witness) = &report.coherent {
        for rule in &witness.missing {
            assert!(
                module.theory.variant_equations().all(|id| at_top(module, store, id, rule.lhs).is_empty()),
                "{text}"
            );
        }
    }
}

/// With the equations that the report suggests, the theory is coherent.
fn follow_advice(module: &Module, report: &Report, text: &str) {
    let Finding::No(witness) = &report.coherent else { return };
    let Remedy::Add(extensions) = &witness.remedy else { return };
    let mut drawer = Drawer::new(try_module(text).unwrap(), 0);
    drawer.store = report.store.clone();
    let mut mended = text.to_string();
    for rule in extensions {
        mended += &format!("\neq ({}) = ({}) [variant] .", drawer.show(rule.lhs), drawer.show(rule.rhs));
    }
    let mended_module = try_module(&mended).unwrap_or_else(|| panic!("{}: {mended}", module.name()));
    assert!(!assess(mended_module.subject(), &limit(20)).unwrap().theory.coherent.is_no(), "{mended}");
}

/// Gives the arguments of the refutations.
fn replay_refutations(module: &Module, assessment: &mut Assessment, text: &str) -> Vec<Argument> {
    let is_convergent = assessment.theory.terminating.is_yes() && assessment.theory.confluent.is_yes();
    let store = &mut assessment.store;
    let mut arguments = Vec::new();
    for row in &mut assessment.rows {
        let Some(refutation) = row.refutation() else { continue };
        arguments.push(refutation.argument);
        for &[instance, result] in &refutation.family {
            if is_convergent {
                let normal_forms = [instance, result].map(|term| normal_form(module, store, term));
                assert!(normal_forms[0] == normal_forms[1] || normal_forms.iter().any(Result::is_err), "{text}");
            } else if refutation.argument == Argument::Unavoidable && !text.contains("protecting") {
                let reached = reachable(module, store, instance);
                assert!(!reached.is_all || reached.terms.contains(&result), "{text}");
            }
        }
        let goal = Goal { variants: Some(row.variants + 60), ..Goal::default() };
        let tree = row.tree.as_mut().filter(|tree| !tree.nodes().is_empty());
        assert!(tree.is_none_or(|tree| tree.grow(goal, &limit(30)) != Ok(Stop::Complete)), "the search ends: {text}");
    }
    arguments
}

#[test]
fn no_verdict_is_refuted_by_brute_force() {
    let seeds = std::env::var("SEEDS").map_or(1500, |count| count.parse().unwrap());
    let mut claimed: Map<&str, usize> = Map::default();
    let mut arguments = Vec::new();
    let mut faults = Vec::new();
    let every = std::env::var("EVERY").map_or(1, |step| step.parse().unwrap());
    let first = std::env::var("FIRST").map_or(0, |seed| seed.parse().unwrap());
    for seed in (first..seeds).step_by(every) {
        let Some((text, module)) = draw(seed) else { continue };
        let mut assessment = assess(module.subject(), &limit(40)).unwrap();
        // What is checked as if it were marked is not this module.
        if assessment.basis.marking == Marking::Supplied {
            assessment.theory = check(module.subject(), Effort::Full, &limit(20)).unwrap();
        } else {
            arguments.extend(replay_refutations(&module, &mut assessment, &text));
        }
        replay_theory(&module, &mut assessment.theory, &text);
        follow_advice(&module, &assessment.theory, &text);
        let claims = claims(&text, &assessment);
        for &question in &claims {
            *claimed.entry(question).or_default() += 1;
        }
        for (question, term) in wrong_claims(claims, &mut Drawer::new(module, seed)) {
            faults.push(format!("{question}: yes is wrong for {term} in draw {seed}:\n{text}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(claimed.len() == QUESTIONS.len() && !arguments.is_empty(), "{claimed:?} {arguments:?}");
}
