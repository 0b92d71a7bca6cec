//! Tree views, exports and saved sessions.

mod common;

use std::fs;

use common::{command, json, root, run, run_in, theory};
use serde_json::{Value, json as value};

fn numbers(tree: &Value, field: &str) -> Vec<Option<u64>> {
    tree["nodes"].as_array().unwrap().iter().map(|node| node[field].as_u64()).collect()
}

#[test]
fn json_has_the_fields_of_the_contract() {
    let tree = json(&format!("{}explore X * Y .\nexpand .", theory("xor-nofvp")));
    assert_eq!((&tree["format"], &tree["input"], &tree["complete"]), (&value!(1), &value!("X * Y"), &value!(true)));
    assert_eq!((&tree["nodes"][0]["parent"], &tree["nodes"][0]["step"]), (&Value::Null, &Value::Null));
    let step = value!({"label": "idem", "equation": "X * X = mt", "position": [], "redex": "#1:Nat * #2:[NatSet]",
        "unifier": {"#1:Nat": "%1:Nat", "#2:[NatSet]": "%1:Nat"}, "normalization": []});
    let node = value!({"id": 1, "parent": 0, "depth": 1, "term": "mt", "sort": "NatSet", "substitution": {"X": "%1:Nat", "Y": "%1:Nat"},
        "state": "leaf", "subsumed_by": null, "embeds": null, "closed": true, "step": step});
    assert_eq!(tree["nodes"][1], node);
}

#[test]
fn normalisation_steps_chain_to_the_node() {
    let tree = json(&format!("{}explore exp(exp(X, Y * one), inv(Z)) .\nexpand depth 2 .", theory("diffie-hellman")));
    let mut kinds = std::collections::BTreeSet::new();
    for node in tree["nodes"].as_array().unwrap() {
        let steps = if node["step"].is_null() { &tree } else { &node["step"] }["normalization"].as_array().unwrap();
        assert!(steps.windows(2).all(|pair| pair[0]["after"] == pair[1]["before"]));
        assert!(
            steps.iter().all(|step| step["before"] != step["after"])
                && steps.last().is_none_or(|last| last["after"] == node["term"])
        );
        kinds.extend(steps.iter().map(|step| step["by"].as_str().unwrap()));
    }
    assert_eq!(Vec::from_iter(kinds), ["axiom", "equation"]);
    assert_eq!(
        json("explore in NAT : 1 + 2 .")["normalization"],
        value!([{"by": "builtin", "name": "_+_", "before": "1 + 2", "after": "3"}])
    );
}

#[test]
fn every_way_to_grow_by_levels_gives_the_same_numbers() {
    let grown = |commands: &str| json(&format!("{}{commands}", theory("diffie-hellman")));
    let whole = grown("get variants exp(X, Y) .");
    assert_eq!(whole["complete"], true);
    for commands in ["expand all .", "expand variants 7 .\nexpand .\nexpand variants 30 .\nexpand depth 9 ."] {
        assert_eq!(grown(&format!("explore exp(X, Y) .\n{commands}")), whole);
    }
    let part = grown("explore exp(X, Y) .\nexpand variants 2 .");
    assert_eq!(
        (numbers(&part, "id").len(), &part["nodes"][0]["state"], &part["complete"]),
        (2, &value!("open"), &value!(false))
    );
}

#[test]
fn a_subsumed_node_stays_and_is_marked() {
    let tree = json(&format!("{}get variants X + Y + Z .", theory("xor")));
    let subsumed: Vec<(usize, u64)> =
        numbers(&tree, "subsumed_by").into_iter().enumerate().filter_map(|(id, by)| Some((id, by?))).collect();
    assert_eq!(numbers(&tree, "id").len() - subsumed.len(), 57);
    for (id, by) in subsumed {
        assert!(
            run(&format!("{}get variants X + Y + Z .\ncompare {by} {id} .", theory("xor")))
                .ok()
                .contains(&format!("V{by} subsumes V{id}"))
        );
    }
}

#[test]
fn one_branch_can_be_followed_deep_and_the_tree_fits_its_width() {
    let module = "fmod M is sort S . ops f g h k : S -> S . eq f(g(X:S)) = g(f(X:S)) [variant] . eq f(h(X:S)) = h(f(X:S)) [variant] .
        eq [a-rather-long-label-for-an-equation] : f(k(X:S)) = k(f(X:S)) [variant] . endfm\nexplore f(X:S) .\n";
    let steps: String = (0..50).map(|level| format!("expand V{} .\n", 3 * level)).collect();
    assert_eq!(numbers(&json(&format!("{module}{steps}")), "depth").last(), Some(&Some(50)));
    for width in [80, 120] {
        let script = format!("{module}{steps}set show substitutions on .\nset show unifiers on .\nshow tree .");
        let output = command(&root(), &["-e", &script]).env("COLUMNS", width.to_string()).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(text.contains("V150 ") && text.lines().all(|line| line.len() <= width), "{text}");
    }
    let abridged = run(&format!("{module}expand depth 6 .\nshow tree .")).ok();
    assert!(abridged.contains("Abridged: `show tree V") && !abridged.contains("V200 "));
}

#[test]
fn names_stay_text() {
    let script = "fmod M is pr STRING . op </script><b>&amp;\\ : String -> String . eq </script><b>&amp;\\(\"a\") = \"\\\"\" [variant label <!--] . endfm
        explore </script><b>&amp;\\(S:String) .\nexpand .";
    assert_eq!(json(script)["nodes"][1]["term"], "\"\\\"\"");
    assert!(run(&format!("{script}\nexport dot .")).ok().contains("V0\\n</script><b>&amp;amp;\\\\(#1)"));
    let page = run(&format!("{script}\nexport html .")).ok();
    let page = &page[page.find("<!doctype").unwrap()..];
    assert_eq!(
        (page.matches("</script>").count(), page.matches("<!--").count(), page.matches("<b>").count()),
        (2, 0, 0)
    );
}

const LOOK: &str = "show trees .\nshow tree .\nexport json .\nshow tree T2 .\nshow tree T3 .\nshow module XOR .\nset show substitutions off .\nexpand depth 3 .\nshow tree .\nselect tree T4 .\nexpand all .\nexport json .\nexplore a .";

#[test]
fn a_session_saved_by_the_first_release_opens_whole() {
    let made = fs::read_to_string(root().join("tests/fixtures/session-1.glints")).unwrap();
    let restored = run(&format!("restore session tests/fixtures/session-1.json .\n{LOOK}")).ok();
    assert!(run(&format!("{made}{LOOK}")).ok().ends_with(&restored));
    assert!(restored.contains("2 hidden") && restored.contains("T5 in XOR"));
}

#[test]
fn saving_and_restoring_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let made = fs::read_to_string(root().join("tests/fixtures/session-1.glints")).unwrap();
    let before = run_in(folder.path(), &[], format!("{made}save session s.json .\n{LOOK}").as_bytes()).ok();
    assert!(before.ends_with(&run_in(folder.path(), &[], format!("restore session s.json .\n{LOOK}").as_bytes()).ok()));
}

#[test]
fn a_damaged_or_newer_file_is_refused_and_leaves_the_session_alone() {
    let (folder, saved) =
        (tempfile::tempdir().unwrap(), fs::read_to_string(root().join("tests/fixtures/session-1.json")).unwrap());
    let files = [
        (saved.replace("\"format\":1", "\"format\":3"), "newer version"),
        (saved.replace("\"parent\":0", "\"parent\":1"), "damaged"),
        (saved[..saved.len() / 2].into(), "damaged"),
        ("[1, 2]".into(), "not a session file"),
        ("[".repeat(100_000), "not a session file"),
    ];
    for (text, cause) in files {
        fs::write(folder.path().join("s.json"), text).unwrap();
        let out = run_in(folder.path(), &[], b"explore in NAT : 7 .\nrestore session s.json .\nshow tree .")
            .refused(cause)
            .out;
        assert!(out.contains("1 node, depth 0"));
    }
}
