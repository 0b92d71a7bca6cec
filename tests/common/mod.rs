//! Runs the built program.
#![allow(dead_code, reason = "each test crate uses its own part")]

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_glints");

pub fn root() -> PathBuf {
    env!("CARGO_MANIFEST_DIR").into()
}

pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    /// The output of a run that must have succeeded.
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.err);
        self.out
    }

    /// Asserts that the run failed with a message that has this text.
    pub fn refused(self, cause: &str) -> Self {
        assert_eq!(self.status, Some(1), "{}", self.err);
        assert!(self.err.contains(cause), "`{cause}` is not in: {}", self.err);
        self
    }
}

pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(PROGRAM);
    command.current_dir(folder).args(arguments).env_remove("COLUMNS").env_remove("NO_COLOR");
    // No test opens a window.
    command.env("BROWSER", "true");
    command
}

pub fn run_in(folder: &Path, arguments: &[&str], input: &[u8]) -> Run {
    let mut child =
        command(folder, arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.to_vec());
    // The program need not read all of it.
    let writer = std::thread::spawn(move || drop(pipe.write_all(&input)));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    Run {
        status: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs a script on standard input, in the project's folder.
pub fn run(script: &str) -> Run {
    run_in(&root(), &[], script.as_bytes())
}

/// Both streams, as a terminal would show them.
pub fn transcript(folder: &Path, arguments: &[&str]) -> String {
    let ((mut reader, writer), mut text) = (std::io::pipe().unwrap(), String::new());
    let mut child = command(folder, arguments)
        .stdin(Stdio::null())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    reader.read_to_string(&mut text).unwrap();
    assert!(matches!(child.wait().unwrap().code(), Some(0 | 1 | 3)), "{text}");
    text
}

pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> = paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

pub fn theory(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("benches/theories/{name}.maude"))).unwrap()
}

pub fn json(script: &str) -> serde_json::Value {
    let out = run(&format!("{script}\nexport json .")).ok();
    serde_json::from_str(&out[out.find("\n{").unwrap()..]).unwrap()
}
