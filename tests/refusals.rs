//! After a unit is refused, no command answers about another module in its place.

mod common;

use common::{run, run_in};

const OLD: &str = "fmod TH is sort S . op a : -> S . op f : S -> S . eq f(f(X:S)) = X:S [variant] . endfm\n";
const FAULTY: &str = "fmod TH is sort S . op a : -> S . op f : S -> S . op oops : Typo -> S . endfm\n";
const REFUSED: &str = "`TH` was refused";

fn assert_no_answer(script: &str, cause: &str) {
    let out = run(script).refused(cause).out;
    assert!(!out.contains("result") && !out.contains("Variant") && !out.contains("FVP"), "{script}\n{out}");
}

#[test]
fn a_command_does_not_run_in_the_older_module() {
    for command in ["get variants [3] in TH : f(X:S) .", "reduce f(f(a)) .", "check fvp .", "show module ."] {
        assert_no_answer(&format!("{OLD}{FAULTY}{command}"), REFUSED);
    }
}

#[test]
fn a_command_does_not_run_in_the_module_before() {
    let other = OLD.replace("TH", "OTHER");
    assert_no_answer(&format!("{other}{FAULTY}reduce f(f(a)) ."), REFUSED);
    assert_no_answer(&format!("{FAULTY}{other}select TH .\nreduce f(f(a)) ."), REFUSED);
    assert_no_answer(&format!("{FAULTY}{other}reduce in TH : a .\nreduce f(f(a)) ."), REFUSED);
    assert_no_answer(&format!("{other}fth TH is sort S . op a : -> Typo . endfth\nreduce a ."), REFUSED);
    assert_no_answer(&format!("{OLD}fmod TH is sort S . op a : -> S .\nreduce f(f(a)) ."), REFUSED);
}

#[test]
fn a_module_that_is_set_aside_takes_its_name_too() {
    let aside = "fmod TH is protecting META-LEVEL . endfm\n";
    assert_no_answer(&format!("{OLD}{aside}reduce f(f(a)) ."), "cannot be used");
    assert_no_answer(&format!("{aside}{}reduce in TH : a .\nreduce a .", OLD.replace("TH", "OTHER")), "cannot be used");
}

#[test]
fn no_import_takes_the_older_unit() {
    let user = "fmod USER is protecting TH . endfm\n";
    assert_no_answer(&format!("{OLD}{FAULTY}{user}reduce in USER : a ."), REFUSED);
    assert_no_answer(&format!("{OLD}{user}{FAULTY}reduce in USER : a ."), REFUSED);
    let views = "view V from TRIV to TH is sort Elt to S . endv\nview V from TRIV to TH is sort Elt to Typo . endv\n";
    assert_no_answer(&format!("{OLD}{views}fmod L is protecting LIST{{V}} . endfm\nreduce a ."), "`V` was refused");
}

#[test]
fn trees_go_on_and_a_mended_module_is_used() {
    let out = run(&format!("{OLD}explore f(X:S) .\n{FAULTY}expand all .\n{OLD}reduce f(f(a)) .")).refused("Typo").out;
    assert!(out.contains("T1 has 2 nodes") && out.contains("result S: a"), "{out}");
}

#[test]
fn a_saved_session_remembers_the_refusal() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("{OLD}explore f(X:S) .\n{FAULTY}save session s.json .");
    run_in(folder.path(), &[], script.as_bytes()).refused("Typo");
    let out = run_in(folder.path(), &[], b"restore session s.json .\nexpand all .\nreduce a .").refused(REFUSED).out;
    assert!(out.contains("T1 has 2 nodes") && !out.contains("result"), "{out}");
}

#[test]
fn a_model_that_fails_is_refused_like_a_module() {
    let folder = tempfile::tempdir().unwrap();
    let model = "// The theory of f and g.\ntheory TH begin\nfunctions: f/1, g/1\nequations: f(g(x)) = x\nend\n";
    std::fs::write(folder.path().join("good.spthy"), model).unwrap();
    std::fs::write(folder.path().join("bad.spthy"), model.replace(", g/1", "")).unwrap();
    let cases = [("bad.spthy", "check fvp in TH", REFUSED), ("none.spthy", "check fvp", "`none.spthy` was refused")];
    for (file, command, cause) in cases {
        assert_eq!(run_in(folder.path(), &["good.spthy", file, "-e", command], b"").refused(cause).out, "");
    }
}

#[test]
fn narrowing_warns_when_no_equation_is_marked() {
    let warning = "no variant equation";
    let plain = OLD.replace(" [variant]", "");
    for command in
        ["get variants f(X:S) .", "explore f(X:S) .", "variant unify f(X:S) =? a .", "variant match f(X:S) <=? a ."]
    {
        let unmarked = run(&format!("{plain}{command}"));
        assert!(unmarked.status == Some(0) && unmarked.err.contains(warning), "{command}");
        assert_eq!(run(&format!("{OLD}{command}")).err, "");
    }
    assert_eq!(run(&format!("{plain}reduce f(a) .\nunify f(X:S) =? a .")).err, "");
    assert_eq!(run("fmod FREE is sort S . op f : S -> S . endfm\nget variants f(X:S) .").err, "");
    assert_eq!(
        run_in(&common::root(), &["-interactive"], format!("{plain}get variants f(X:S) .\n").as_bytes()).err,
        ""
    );
}
