//! Each script in `tests/cases` must print what its `.expected` file holds. `UPDATE_EXPECTED=1` rewrites those.

mod common;

use common::{files, root, run_in, transcript};

#[test]
fn scripts_print_what_is_expected() {
    for script in files("tests/cases", "glints") {
        let (name, expected) = (script.file_name().unwrap().to_str().unwrap(), script.with_extension("expected"));
        let actual = transcript(script.parent().unwrap(), &[name]);
        if std::env::var_os("UPDATE_EXPECTED").is_some() {
            std::fs::write(&expected, &actual).unwrap();
        }
        let expected = std::fs::read_to_string(expected).unwrap();
        for (number, (actual, expected)) in actual.lines().zip(expected.lines()).enumerate() {
            assert_eq!(actual, expected, "{name}, output line {}", number + 1);
        }
        assert_eq!(actual.lines().count(), expected.lines().count(), "{name}");
    }
}

#[test]
fn the_examples_run() {
    for script in files("scripts", "glints") {
        assert!(!run_in(&root(), &[script.to_str().unwrap()], b"").ok().is_empty());
    }
}

#[test]
fn the_walk_through_the_paper_has_its_figures() {
    let out = run_in(&root(), &["scripts/paper.glints"], b"").ok();
    let variants = |command: &str| {
        out.split(command).nth(1).unwrap().split("No more variants.").next().unwrap().matches("\nVariant ").count()
    };
    assert_eq!((variants("in BOOL : X and Y ."), variants("in EXCLUSIVE-OR : X * Y .")), (5, 7));
    let verdicts: Vec<&str> = out
        .lines()
        .filter_map(|line| {
            line.strip_prefix("FVP: ").or(line.strip_prefix("Closed: ")).or(line.strip_prefix("Embeds: "))
        })
        .collect();
    assert_eq!(verdicts, ["no", "yes", "yes", "yes", "no", "yes", "no", "unknown", "yes"]);
    let figures = [
        "Variant 10\nrewrites: 10\nNat: s(s(s(s(s(0)))))\nX --> s(s(s(s(0))))",
        "7 nodes, depth 1: complete.",
        "has 11 nodes. Stopped: bound.",
        "embeds V0  closed",
        "open  embeds V4  closed",
        "The terms are equal up to renaming.\nNeither variant subsumes the other.",
        "3 hits in 3 of 11 nodes.",
        "has 7 nodes. Stopped: embedding",
        "The embedding whistles at V4, which embeds V0",
        "Locally confluent: no",
    ];
    for figure in figures {
        assert!(out.contains(figure), "{figure}");
    }
}

/// The counts are Maude's.
#[test]
fn the_benchmark_theories_have_their_variants() {
    let rows = [
        ("xor", "X + Y + Z + a", 240),
        ("xor", "pair(X + Y, pair(Y + Z, X + Z))", 127),
        ("diffie-hellman", "exp(X, Y)", 47),
        ("diffie-hellman", "exp(X, Y * a)", 159),
        ("integers", "I + J", 24),
    ];
    for (theory, term, count) in rows {
        let out = common::run(&format!("{}get irredundant variants {term} .", common::theory(theory))).ok();
        assert_eq!(out.matches("\nVariant ").count(), count, "{term}");
    }
}
