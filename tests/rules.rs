//! Searches with rules, where an expected text would not do: limits, saving, and growth in another order.

mod common;

use std::fs;

use common::{root, run, run_in};

const PEANO: &str = "mod PEANO is sorts N State . ops 0 never : -> N . op s : N -> N . op _+_ : N N -> N .
    op at : N -> State . vars X Y : N . eq 0 + Y = Y [variant] . eq s(X) + Y = s(X + Y) [variant] .
    rl [stuck] : at(never) => at(0) [narrowing] . endm set timeout 0.5 .\n";

/// Looks at each tree of the fixture, and grows it further.
fn look() -> String {
    let look = "show tree .\nshow node V1 .\nshow folded V0 .\nexport json .\nexpand depth 3 .\nshow tree .";
    (2..=4).map(|tree| format!("select tree T{tree} .\n{look}\nshow frontier states .\n")).collect()
}

fn fixture() -> String {
    fs::read_to_string(root().join("tests/fixtures/session-2.glints")).unwrap()
}

#[test]
fn a_unification_that_does_not_end_is_named() {
    let step = run(&format!("{PEANO}vu-narrow at(X + X) =>+ at(s(0)) .")).refused("check fvp");
    assert!(step.err.contains("state 0, at(#1:N + #1:N)") && step.err.contains("[stuck] at(never) => at(0)"));
    assert!(!step.out.contains("No solution"));
    run(&format!("{PEANO}vu-narrow at(X + X) =>* at(never) .")).refused("the unification of the goal with state 0");
    run(&format!("{PEANO}{{vfold}} vu-narrow at(X + X) =>* at(0) .")).refused("`vfold`");
}

#[test]
fn a_session_of_the_second_format_opens_whole_and_grows_on() {
    let restored = run(&format!("restore session tests/fixtures/session-2.json .\n{}", look())).ok();
    assert!(run(&format!("{}{}", fixture(), look())).ok().ends_with(&restored));
    assert!(restored.contains("goal") && restored.contains("[start]"));
}

#[test]
fn only_a_session_with_a_search_needs_the_second_format() {
    let folder = tempfile::tempdir().unwrap();
    let drops = "drop tree T2 .\ndrop tree T3 .\ndrop tree T4 .";
    let script = format!("{}save session with.json .\n{drops}\nsave session without.json .", fixture());
    run_in(folder.path(), &[], script.as_bytes()).ok();
    for (name, format) in [("with.json", 2), ("without.json", 1)] {
        let saved: serde_json::Value = serde_json::from_slice(&fs::read(folder.path().join(name)).unwrap()).unwrap();
        assert_eq!(saved["format"], format);
    }
    let restored = run_in(folder.path(), &[], format!("restore session with.json .\n{}", look()).as_bytes()).ok();
    assert!(run(&format!("{}{}", fixture(), look())).ok().ends_with(&restored));
}

#[test]
fn growing_a_paused_search_by_hand_loses_no_solution() {
    let search = "vu-narrow [2, 3] in VENDING : < P:Money > =>* < tea Q:Marking > .";
    let solutions = |between: &str| {
        let out = run(&format!("{}{search}\n{between}\ncontinue .", common::theory("vending"))).ok();
        out.matches("\nSolution ").count()
    };
    let plain = solutions("");
    assert!(plain > 20);
    assert_eq!(solutions("expand V2 .\nexpand depth 2 ."), plain);
}
