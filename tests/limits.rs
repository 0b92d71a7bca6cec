//! Large inputs work, and what is beyond a limit is refused with the session intact.

mod common;

use common::{root, run, run_in, theory};

const MODULE: &str = "set show command off .
fmod M is
  sorts N L .  subsort N < L .  ops 0 a : -> N .  ops s g f : N -> N .  op _+_ : N N -> N [assoc comm] .
  op _:_ : N L -> L .  op _*_ : N N -> N .  var X : N .
  eq g(s(X)) = s(g(X)) .  eq g(0) = 0 .  eq f(X) = s(f(s(X))) .  eq X + 0 = X .
endfm\n";

fn tower(height: usize, bottom: &str) -> String {
    format!("{}{bottom}{}", "s(".repeat(height), ")".repeat(height))
}

#[test]
fn deep_terms_and_long_sums_parse_reduce_and_print() {
    let (deep, list) = (tower(100_000, "0"), "a : ".repeat(100_000) + "0");
    let sum = (0..5000).map(|index| format!("X{index}:N + 0")).collect::<Vec<_>>().join(" + ");
    let out =
        run(&format!("{MODULE}red g({deep}) .\nred {list} .\nred {sum} .\nunify {} =? {deep} .", tower(99_999, "X")))
            .ok();
    let results: Vec<&str> = out.lines().filter_map(|line| line.strip_prefix("result ")).collect();
    assert!(results[0] == format!("N: {deep}") && results[1] == format!("L: {list}"));
    assert_eq!(results[2].split(" + ").count(), 5000);
    assert!(out.ends_with("X --> s(0)\n"));
}

#[test]
fn input_beyond_a_limit_is_refused() {
    let refusals = [
        ("(".repeat(1_000_000), "nested too deeply"),
        ("[".repeat(1_000_000), "unexpected `[`"),
        ("= mod a is ".repeat(100_000), "unknown name"),
        ("a * ".repeat(5000) + "a", "too ambiguous"),
        (format!("in NAT : {}", "9".repeat(2_000_000)), "too large"),
        ("in NAT : 1 << (2 ^ 40)".into(), "too large"),
    ];
    for (term, cause) in refusals {
        assert!(run(&format!("{MODULE}red {term} .\nred a .")).refused(cause).out.ends_with("result N: a\n"));
    }
    run(&format!("fmod N is sort S{} . endfm", "{S".repeat(100_000))).refused("nested more than");
}

#[test]
fn endless_rewriting_meets_the_memory_limit() {
    let run =
        run_in(&root(), &["--memory", "50"], format!("{MODULE}red f(0) .\nred a .").as_bytes()).refused("memory limit");
    assert!(
        run.err.contains("f(X) = s(f(s(X)))") && run.err.contains("check theory") && run.out.ends_with("result N: a\n")
    );
}

#[test]
fn an_endless_search_meets_the_time_limit_and_never_looks_complete() {
    let script = format!("{}get irredundant variants X:NatSet * Y:NatSet .\nshow trees .", theory("xor-nofvp"));
    let out = run_in(&root(), &["--timeout", "0.2"], script.as_bytes()).refused("time limit").out;
    assert!(!out.contains("No more") && out.contains("incomplete"));
    let out = run(&format!(
        "{}explore X:NatSet * Y:NatSet .\nset timeout 0.1 .\nexpand all .\nset timeout off .\nexpand .",
        theory("xor-nofvp")
    ))
    .ok();
    assert!(out.contains("Stopped: time limit") && out.ends_with("Stopped: bound.\n"), "{out}");
}
