//! Each file in `tests/checks` says in its first comments how to run it and what must follow.
//!
//! `flags:` and `run:` give the arguments, and `status:` the exit status if it is not 0. The others are regular
//! expressions: `want:` and `not:` for standard output, `says:` and `not-said:` for standard error.

mod common;

use std::fs;
use std::path::Path;

use common::{files, root, run_in};
use regex::RegexBuilder;
use serde_json::{Value, json};

fn directives<'a>(text: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    let comments = text.lines().filter_map(|line| line.strip_prefix("// ").or(line.strip_prefix("--- ")));
    comments.filter_map(move |comment| comment.strip_prefix(key)?.strip_prefix(": "))
}

fn check(path: &Path) {
    let text = fs::read_to_string(path).unwrap();
    let name = path.to_str().unwrap();
    // No result may depend on the machine's speed.
    let mut arguments = vec!["--timeout", "600", name];
    arguments.extend(directives(&text, "flags").flat_map(str::split_whitespace));
    arguments.extend(directives(&text, "run").flat_map(|command| ["-e", command]));
    let run = run_in(&root(), &arguments, b"");

    let shown = format!("{name}:\n{}{}", run.out, run.err);
    let status = directives(&text, "status").next().map_or(0, |status| status.parse().unwrap());
    assert_eq!(run.status, Some(status), "{shown}");
    let streams =
        [("want", &run.out, true), ("not", &run.out, false), ("says", &run.err, true), ("not-said", &run.err, false)];
    let mut checked = 0;
    for (key, stream, is_wanted) in streams {
        for pattern in directives(&text, key) {
            let is_found = RegexBuilder::new(pattern).multi_line(true).build().unwrap().is_match(stream);
            assert_eq!(is_found, is_wanted, "{key}: {pattern}\n{shown}");
            checked += 1;
        }
    }
    assert!(checked > 0, "{name} wants nothing");
}

#[test]
fn models_give_what_they_say() {
    files("tests/checks", "spthy").iter().for_each(|path| check(path));
}

#[test]
fn modules_give_what_they_say() {
    files("tests/checks", "maude").iter().for_each(|path| check(path));
}

fn data(names: &[&str]) -> (Option<i32>, Value) {
    let arguments = [&["--check", "--json", "--timeout", "600"], names].concat();
    let run = run_in(&root().join("tests/checks"), &arguments, b"");
    assert_eq!(run.err, "");
    (run.status, serde_json::from_str(&run.out).unwrap())
}

#[test]
fn the_data_has_each_file_with_its_lines() {
    let (status, data) = data(&["check-flag.spthy", "combination.maude", "npa-protocol.maude", "odd-rules.spthy"]);
    assert_eq!(status, Some(3));
    assert_eq!([&data["format"], &data["status"]], [1, 3]);
    let module = |index: usize| &data["files"][index]["modules"][0];
    assert_eq!(module(0)["verdicts"]["locally_confluent"], "no");
    assert_eq!(module(0)["faults"][0]["line"], 7);
    assert_eq!([&module(1)["faults"][0]["line"], &module(1)["faults"][1]["line"]], [7, 8]);
    assert_eq!(module(2)["ok"], true);
    assert_eq!([&module(3)["rules"][0]["name"], &module(3)["rules"][0]["variants"]], [&json!("Sums"), &json!(84)]);
    assert_eq!(module(3)["rules"][0]["cures"][1], json!({ "fresh": ["x", "y", "z"], "variants": 4 }));
}

#[test]
fn a_file_that_cannot_be_read_decides_the_status() {
    let (status, data) = data(&["check-flag.spthy", "unreadable.spthy", "absent.maude"]);
    assert_eq!(status, Some(1));
    assert_eq!(data["files"][0]["status"], 3);
    assert_eq!(data["files"][1]["errors"][0]["line"], 7);
    assert_eq!(data["files"][2]["status"], 1);
}

#[test]
fn a_restored_session_still_has_its_model() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.spthy"), "theory M begin\n#include \"rules.spthy\"\nend").unwrap();
    fs::write(folder.path().join("rules.spthy"), "#ifdef ON\nrule R: [ In(x) ] --> [ Out(<fst(x), 'c'>) ]\n#endif")
        .unwrap();
    let save = ["m.spthy", "-D", "ON", "-e", "explore rule R", "-e", "save session s.json"];
    run_in(folder.path(), &save, b"").ok();
    fs::remove_file(folder.path().join("rules.spthy")).unwrap();

    let script = b"restore session s.json .\nexpand .\ncheck model .\nreduce snd(<a, 'd'>) .";
    let out = run_in(folder.path(), &[], script).ok();
    for wanted in ["T1 has 2 nodes", "rules.spthy:2", "result Pub: 'd'"] {
        assert!(out.contains(wanted), "{wanted} is not in:\n{out}");
    }
}
