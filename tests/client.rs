//! What a client gets when something is wrong, and the details of a reply that its stored proofs depend on.

mod common;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Output, Stdio};

use common::{command, root};

const PROMPT: &str = "Maude> ";
const ADVICE: &str = "glints model.spthy -e 'check fvp'";
/// What a pipe holds at least.
const PIPE: usize = 16 << 10;

/// Two requests.
fn opening(statements: &str) -> String {
    format!(
        "set show command off .
         fmod MSG is
           sorts Pub Fresh Msg .  subsorts Pub Fresh < Msg .
           op a : -> Msg .  op f : Msg Msg -> Msg .  ops g h : Msg -> Msg .
           op sum : Msg Msg -> Msg [comm assoc] .  op em : Msg Msg -> Msg [comm] .  op word : Msg Msg -> Msg [assoc] .
           {statements}
         endfm\n"
    )
}

fn start(flags: &[&str], requests: &[u8]) -> Child {
    let mut program = command(&root(), &[&["-interactive", "-no-tecla", "-no-banner", "-batch"], flags].concat());
    let mut child = program.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(requests).unwrap();
    child
}

fn converse(requests: &[u8]) -> Output {
    start(&[], requests).wait_with_output().unwrap()
}

/// Asserts that `request` gets no byte of a reply, nor does any after it, and that the program waits for the end of its
/// input. Gives what it wrote to standard error.
fn assert_unanswered(flags: &[&str], statements: &str, request: &str) -> String {
    let mut child = start(flags, format!("{}{request}\n", opening(statements)).as_bytes());
    let mut messages = BufReader::new(child.stderr.take().unwrap());
    let mut said = String::new();
    while !said.contains(ADVICE) {
        assert_ne!(messages.read_line(&mut said).unwrap(), 0, "{request}: {said}");
    }
    // More than a pipe holds, so this fails unless the program is still reading.
    child.stdin.as_mut().unwrap().write_all("reduce a .\nquit\n".repeat(20_000).as_bytes()).unwrap();
    assert!(child.try_wait().unwrap().is_none(), "{request}");

    let output = child.wait_with_output().unwrap();
    messages.read_to_string(&mut said).unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), PROMPT.repeat(3), "{request}");
    assert_eq!(output.status.code(), Some(1), "{request}");
    assert!(said.len() < PIPE, "{request}");
    said
}

#[test]
fn no_prompt_follows_a_request_that_cannot_be_read() {
    let cases = [
        ("reduce nonsense .", "nonsense"),
        ("get variants in MSG : g(a .", "parenthesis"),
        ("frobnicate a .", "unknown command"),
        ("rewrite a .", "not supported"),
        ("get variants in OTHER : a .", "unknown module"),
        ("continue .", "nothing to continue"),
        ("load no-such-file", "cannot read"),
        ("fmod MSG is sort Msg . op a : -> Typo . endfm", "Typo"),
    ];
    for (request, cause) in cases {
        assert!(assert_unanswered(&[], "", request).contains(cause), "{request}");
    }
}

#[test]
fn no_prompt_follows_a_loop() {
    let swap = "eq f(x0:Msg,x1:Msg) = f(x1:Msg,x0:Msg) [variant] .";
    assert!(assert_unanswered(&[], swap, "get variants in MSG : f(x0:Msg,x1:Msg) .").contains("loops"));
    assert!(assert_unanswered(&[], swap, "reduce f(a,g(a)) .").contains("loops"));
    // Here the first variant is found before the loop is.
    let late = format!("{swap} eq g(h(x0:Msg)) = f(x0:Msg,a) [variant] .");
    assert!(assert_unanswered(&[], &late, "get variants in MSG : g(x0:Msg) .").contains("loops"));
}

#[test]
fn no_prompt_follows_incomplete_unification() {
    let request = "unify in MSG : word(x0:Msg,x0:Msg,x1:Msg,x1:Msg) =? word(x2:Msg,x2:Msg,x2:Msg) .";
    assert!(assert_unanswered(&[], "", request).contains("incomplete"));
}

#[test]
fn no_prompt_follows_a_limit_and_the_missing_fvp_is_proved() {
    let endless = "eq g(h(x0:Msg)) = h(g(x0:Msg)) [variant] .";
    let said = assert_unanswered(&["--timeout", "0.3"], endless, "get variants in MSG : g(x0:Msg) .");
    assert!(said.contains("time limit") && said.contains("lack the finite variant property"), "{said}");
    let growing = "eq g(x0:Msg) = g(h(x0:Msg)) .";
    assert!(assert_unanswered(&["--memory", "20"], growing, "reduce g(a) .").contains("memory limit"));
}

#[test]
fn a_faulty_statement_is_dropped_alone() {
    let statements = "eq g(one) = a [variant] .  eq g(h(x0:Msg)) = x0:Msg [variant] .  eq h(a) = x1:Msg [variant] .";
    let output = converse(format!("{}get variants in MSG : g(x0:Msg) .\n", opening(statements)).as_bytes());
    let replies = String::from_utf8(output.stdout).unwrap();
    assert_eq!(replies.matches("\nVariant ").count(), 2);
    assert!(replies.starts_with(&PROMPT.repeat(3)) && replies.ends_with(PROMPT));
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.lines().count() == 2 && said.contains("g(one)") && said.contains("h(a)"), "{said}");
    assert_eq!(output.status.code(), Some(0));
}

#[test]
fn a_statement_that_maude_would_keep_is_not_dropped() {
    let module = "fmod M is sort S . op a : -> S . op _+_ : S S -> S . eq a + a + a = a . endfm";
    assert!(assert_unanswered(&[], "", module).contains("ambiguous"));
    let module = "fmod M is sort S . op a : -> S . eq x0:S = a [variant] . endfm";
    assert!(assert_unanswered(&[], "", module).contains("left side"));
}

#[test]
fn many_warnings_do_not_fill_a_pipe() {
    let statements: String = (0..1000).map(|number| format!("eq g(unknown{number}) = a .\n")).collect();
    let output = converse(format!("{}reduce a .\n", opening(&statements)).as_bytes());
    assert!(output.stdout.ends_with(b"result Msg: a\nMaude> "));
    assert!((1..PIPE).contains(&output.stderr.len()));
}

#[test]
fn names_come_back_as_the_bytes_that_were_sent() {
    for name in [&b"\xe9"[..], b"\xc3\xa9", b"x\x85\xa0y"] {
        let module = [b"fmod M is sort S . op a : -> S . op ", name, b" : S -> S . endfm\n"].concat();
        let output = converse(&[b"set show command off .\n", &module[..], b"reduce ", name, b"(a) .\n"].concat());
        assert!(output.stdout.ends_with(&[b"result S: ", name, b"(a)\nMaude> "].concat()), "{name:?}");
    }
}

/// The orders are Maude's.
#[test]
fn binding_lines_are_in_maudes_order() {
    let cases = [
        ("f(x1:Msg,x0:Msg)", "x1 x0"),
        ("sum(x1:Msg,x0:Msg)", "x0 x1"),
        ("sum(x0:Fresh,x1:Msg)", "x1 x0"),
        ("sum(f(x0:Msg,x1:Msg),h(x2:Msg),g(x3:Msg),x4:Msg)", "x4 x3 x2 x0 x1"),
        ("sum(x0:Pub,x1:Fresh)", "x1 x0"),
        ("em(g(x0:Msg),x1:Msg)", "x1 x0"),
        ("sum(g(sum(x0:Msg,x1:Msg,x2:Msg)),g(sum(x3:Msg,x4:Msg)))", "x3 x4 x0 x1 x2"),
        ("sum(g(sum(x0:Msg,x0:Msg,x1:Msg)),g(sum(x2:Msg,x3:Msg)))", "x2 x3 x0 x1"),
    ];
    // The module shows the sort `Msg` first, and then the names `x0` and `x1`.
    let opening = opening("eq f(f(x0:Msg,x1:Msg),a) = a .");
    for (term, order) in cases {
        let output = converse(format!("{opening}get variants in MSG : {term} .\n").as_bytes());
        let reply = String::from_utf8(output.stdout).unwrap();
        let bindings = reply.lines().filter(|line| line.contains(" --> "));
        let names: Vec<&str> = bindings.filter_map(|line| line.split(':').next()).collect();
        assert_eq!(names.join(" "), order, "{term}");
    }
}

/// As in Maude, the unifier with more summands comes first.
#[test]
fn unifiers_are_in_maudes_order() {
    let request = "unify in MSG : sum(x0:Fresh,x1:Msg) =? sum(x2:Msg,g(x3:Msg)) .";
    let reply = String::from_utf8(converse(format!("{}{request}\n", opening("")).as_bytes()).stdout).unwrap();
    let has_sums: Vec<bool> = reply.split("\nUnifier ").skip(1).map(|unifier| unifier.contains("sum(")).collect();
    assert_eq!(has_sums, [true, false]);
}

#[test]
fn an_argument_that_both_sides_have_gives_no_second_unifier() {
    for right in ["em(x0:Msg,x2:Msg)", "em(x2:Msg,x1:Msg)"] {
        let request = format!("unify in MSG : em(x0:Msg,x1:Msg) =? {right} .");
        let reply = String::from_utf8(converse(format!("{}{request}\n", opening("")).as_bytes()).stdout).unwrap();
        assert_eq!(reply.matches("\nUnifier ").count(), 1, "{right}");
    }
}
