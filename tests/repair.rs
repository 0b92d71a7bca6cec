//! What `repair` leaves behind: files, and a module that a saved session keeps.

mod common;

use std::fs;

use common::{root, run_in};

const XOR: &str = "set timeout off .
    fmod BASE is sort Msg . op 0 : -> Msg . op _+_ : Msg Msg -> Msg [assoc comm] . eq X:Msg + 0 = X:Msg . endfm
    fmod XOR is including BASE . var X : Msg . eq X + X = 0 . endfm\n";

#[test]
fn the_file_loads_by_itself_and_the_module_outlives_the_session() {
    let folder = tempfile::tempdir().unwrap();
    let run = |script: &str| run_in(folder.path(), &[], script.as_bytes());
    run(&format!("{XOR}repair to \"new xor.maude\" .\nsave session saved.json .\n")).ok();
    for start in ["load \"new xor.maude\"", "restore session saved.json ."] {
        let variants = run(&format!("{start}\nget variants in XOR-REPAIRED : X + Y:Msg .\n")).ok();
        assert_eq!(variants.matches("\nVariant ").count(), 7, "{start}");
    }
}

#[test]
fn a_file_that_cannot_be_written_is_an_error_after_the_report() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("{XOR}repair to missing/xor.maude .\n");
    let run = run_in(folder.path(), &[], script.as_bytes()).refused("cannot write `missing/xor.maude`");
    assert!(run.out.contains("\nFVP: yes\n"));
}

#[test]
fn a_failure_leaves_the_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.maude"), "old").unwrap();
    let script = "fmod M is sort S . op f : S S -> S . eq f(X:S, Y:S) = f(Y:S, X:S) . endfm\nrepair to old.maude .\n";
    assert!(run_in(folder.path(), &[], script.as_bytes()).ok().contains("\nConvergent: unknown\n"));
    assert_eq!(fs::read_to_string(folder.path().join("old.maude")).unwrap(), "old");
}

#[test]
fn the_block_for_a_model_needs_no_repair() {
    let folder = tempfile::tempdir().unwrap();
    let run = |script: &str| run_in(folder.path(), &[], format!("set timeout off .\n{script}").as_bytes()).ok();
    let model = fs::read_to_string(root().join("tests/cases/spthy/padding.spthy")).unwrap();
    fs::write(folder.path().join("old.spthy"), &model).unwrap();
    run("load old.spthy\nrepair to block.txt .\n");
    let block = fs::read_to_string(folder.path().join("block.txt")).unwrap();
    assert!(block.starts_with("equations [convergent]:\n"));
    let (declarations, _) = model.split_once("equations:").unwrap();
    fs::write(folder.path().join("new.spthy"), format!("{declarations}{block}end\n")).unwrap();
    assert!(run("load new.spthy\nrepair .\n").contains("nothing to repair"));
}
