//! The prompt, through a pseudo-terminal.
#![cfg(unix)]

mod common;

use std::path::Path;

use rexpect::session::{PtySession, spawn_command};

struct Prompt(PtySession);

impl Prompt {
    fn start(home: &Path, arguments: &[&str]) -> Self {
        let mut command = common::command(&common::root(), arguments);
        command
            .env("HOME", home)
            .env_remove("XDG_STATE_HOME")
            .env("TERM", "xterm")
            .env("LC_ALL", "C.UTF-8")
            .env("NO_COLOR", "1");
        let mut prompt = Self(spawn_command(command, Some(60_000)).unwrap());
        prompt.wait_for_prompt();
        prompt
    }

    fn keys(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// The line editor turns bracketed paste on when it starts to read.
    fn wait_for_prompt(&mut self) -> String {
        self.0.exp_string("\x1b[?2004h").unwrap()
    }

    /// What is shown up to the next prompt.
    fn enter(&mut self, line: &str) -> String {
        self.keys(&format!("{line}\r"));
        self.wait_for_prompt()
    }

    fn leave(mut self) {
        self.keys("\x04");
        self.0.exp_eof().unwrap();
    }
}

#[test]
fn modules_and_commands_may_span_lines_or_be_pasted() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    for line in ["fmod M is", "sort S . ops a b : -> S . op f : S -> S .", "eq f(a) = b [variant] .", "endfm", "red f("]
    {
        assert!(!prompt.enter(line).contains("error"));
    }
    assert!(prompt.enter("a) .").contains("result S: b"));
    assert!(prompt.enter("red f(b)").contains("result S: f(b)"));
    assert!(prompt.enter("red ff(b)").contains("did you mean `f`?"));
    assert!(prompt.enter("\x1b[200~explore f(X:S) .\nexpand .\nshow tree\x1b[201~").contains("V1 [eq1]"));
    prompt.leave();
}

#[test]
fn expand_draws_what_it_added() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &["benches/theories/xor-nofvp.maude"]);
    prompt.enter("explore X:NatSet * Y:NatSet");
    assert!(prompt.enter("expand").contains(" V6 [id]"));
    let added = prompt.enter("expand V4");
    assert!(added.contains(" V10 [idem-Coh]") && !added.contains("V6 ["), "{added}");
    prompt.leave();
}

#[test]
fn enter_ctrl_c_and_ctrl_d_each_come_back_from_browse() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.enter("explore in NAT : 1");
    for key in ["\r", "\x03", "\x04"] {
        prompt.keys("browse\r");
        prompt.0.exp_string("Press Enter").unwrap();
        prompt.keys(key);
        assert!(prompt.wait_for_prompt().contains("no longer served"));
        assert!(prompt.enter("red 6 * 7").contains("result NzNat: 42"));
    }
    prompt.leave();
}

#[test]
fn ctrl_c_stops_a_command_and_keeps_the_session() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &["benches/theories/xor-nofvp.maude", "--timeout", "50"]);
    prompt.enter("explore X:NatSet * Y:NatSet");
    prompt.keys("expand all\r");
    prompt.0.exp_string("Ctrl-C stops").unwrap();
    prompt.keys("\x03");
    assert!(prompt.wait_for_prompt().contains("Stopped: interrupt"));
    prompt.enter("fmod UNFINISHED is");
    prompt.keys("\x03");
    prompt.wait_for_prompt();
    assert!(prompt.enter("show node V1").contains("[idem]"));
    prompt.leave();
}

#[test]
fn tab_completes_and_history_outlives_the_run() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    assert!(!prompt.enter("lo\tbenches/theories/fib\t").contains("error"));
    assert!(prompt.enter("redu\tin FI\t: fib(0)").contains("result Nat: 0"));
    prompt.enter("red in NAT : 6 * 7");
    prompt.leave();
    let mut prompt = Prompt::start(home.path(), &[]);
    assert!(prompt.enter("\x1b[A").contains("result NzNat: 42"));
    prompt.leave();
}
