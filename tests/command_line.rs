//! Flags, exit statuses, and files as people save them.

mod common;

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use common::{command, root, run, run_in, theory};

const SCRIPT: &str = "--- café\nfmod M is\n  sort É .\n  ops a é : -> É .\n  op f : É -> É .\n  eq f(a) = é [variant] .\nendfm\nget variants f(X:É) .\n";

#[test]
fn exit_statuses_tell_success_failure_and_a_wrong_call() {
    let status = |arguments: &[&str]| run_in(&root(), arguments, b"").status;
    assert_eq!(status(&["-e", "red in NAT : 1 + 1"]), Some(0));
    assert_eq!(status(&["scripts/models/reencryption.spthy", "-e", "check fvp ."]), Some(0));
    assert_eq!(status(&["-e", "red nothing ."]), Some(1));
    assert_eq!(status(&["no-such-file.maude"]), Some(1));
    for wrong in [&["--nope"][..], &["--timeout", "0"], &["--memory", "x"], &["--color", "blue"], &["--batch", "-i"]] {
        assert_eq!(status(wrong), Some(2));
    }
    assert!(run_in(&root(), &["--version"], b"").ok().starts_with("glints "));
}

#[test]
fn a_script_goes_on_after_an_error_and_keeps_its_session() {
    let out = run(
        "fmod M is sort S . op a : -> S . endfm\nfmod N is sort S . op b : -> T . endfm\nred in NAT : x .\nred in M : a .\n",
    )
    .refused("unknown sort `T`")
    .out;
    assert!(out.ends_with("result S: a\n"));
    run("red in NAT : 1").refused("period is missing");
    assert_eq!(run("quit\nred nothing .").ok(), "");
}

#[test]
fn colour_is_used_only_when_asked_for() {
    let arguments = |colour| ["--color", colour, "scripts/xor.glints"];
    assert!(run_in(&root(), &arguments("always"), b"").ok().contains('\x1b'));
    assert!(run_in(&root(), &arguments("auto"), b"").ok().is_ascii());
    assert!(!run_in(&root(), &arguments("auto"), b"").ok().contains('\x1b'));
}

#[test]
fn saved_forms_give_the_same_result() {
    let folder = tempfile::tempdir().unwrap();
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{SCRIPT}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let forms = [
        format!("\u{feff}{SCRIPT}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        SCRIPT.chars().map(|character| character as u8).collect(),
        SCRIPT.replace('\n', "\r\n").into_bytes(),
        SCRIPT.replace('\n', "\r").into_bytes(),
        SCRIPT.trim_end().into(),
        SCRIPT.replace(' ', "\t").into_bytes(),
        SCRIPT.replace(' ', "\u{a0}").into_bytes(),
        SCRIPT.replace("] .", "].").replace("É .", "É.").into_bytes(),
    ];
    let clean = run(SCRIPT).ok();
    assert!(clean.contains("É: é\nX:É --> a"));
    for form in forms {
        fs::write(folder.path().join("m.maude"), &form).unwrap();
        assert_eq!(run_in(folder.path(), &["m.maude"], b"").ok(), clean);
        assert_eq!(run_in(folder.path(), &[], &form).ok(), clean);
    }
}

#[test]
fn paths_may_have_spaces_quotes_and_a_tilde() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("my files")).unwrap();
    fs::write(folder.path().join("my files/it's (one).maude"), "load two\n").unwrap();
    fs::write(folder.path().join("my files/two.maude"), format!("{SCRIPT}eof\nnot read")).unwrap();
    for load in [
        "load my files/it's (one)",
        "load \"my files/it's (one).maude\" .",
        "in ~/my files/two",
        "sload my\\ files/two.maude  --- a comment",
    ] {
        let output = command(folder.path(), &["-e", load, "-e", "export json to \"my files/a tree.json\""])
            .env("HOME", folder.path())
            .output()
            .unwrap();
        assert!(output.status.success(), "{load}");
        fs::remove_file(folder.path().join("my files/a tree.json")).unwrap();
    }
}

#[test]
fn what_is_not_text_is_refused_and_never_echoed() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.maude"), b"\x7fELF\x02\x01\x01\0\0\0").unwrap();
    run_in(folder.path(), &["a.maude"], b"").refused("binary file");
    run_in(folder.path(), &["."], b"").refused("cannot read");
    let run = run("fmod M is sort S . op \x1b[2J : -> S . endfm\nshow ops .\nred \x1b]0;title\x07 .\n")
        .refused("unknown name");
    assert!(!run.out.contains(['\x1b', '\x07']) && !run.err.contains(['\x1b', '\x07']));
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("tree.json"), "old").unwrap();
    let doubling = format!(
        "fmod M is sort S . ops a b : -> S . op p : S S -> S . op d : S -> S . eq d(X:S) = p(X:S, X:S) . endfm\nexplore {}a{} .\n",
        "d(".repeat(40),
        ")".repeat(40)
    );
    run_in(folder.path(), &[], format!("{doubling}export json to tree.json .").as_bytes())
        .refused("too large to print");
    run_in(folder.path(), &[], format!("{doubling}save session missing/session.json .").as_bytes())
        .refused("cannot write");
    assert_eq!(fs::read_to_string(folder.path().join("tree.json")).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&root(), &["-e", &theory("flip"), "-e", "get variants flip(G)"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().any(|line| line.unwrap() == "Variant 3"));
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
