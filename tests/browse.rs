//! `browse`: what its server does for its own page, what it refuses, and how it ends.
#![cfg(unix)]

mod common;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

const START: &str = "load benches/theories/xor-nofvp.maude\nexplore 0 .\nexplore X:NatSet * Y:NatSet .\nbrowse .\n";

/// The program, while it serves T2.
struct Served {
    child: Child,
    output: BufReader<ChildStdout>,
    host: String,
    secret: String,
}

impl Served {
    fn start(arguments: &[&str]) -> Self {
        let mut command = common::command(&common::root(), arguments);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(START.as_bytes()).unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let line = output.by_ref().lines().map(Result::unwrap).find(|line| line.contains("http://")).unwrap();
        let (host, secret) = line.split_once("http://").unwrap().1.split_once('/').unwrap();
        Self { child, output, host: host.into(), secret: secret.into() }
    }

    /// The status and the body of the response. `head` is the request line and the headers.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        // The server may refuse a request, and close the connection, before it has all of it.
        let _ = stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n{body}").as_bytes());
        let mut response = Vec::new();
        let _ = stream.read_to_end(&mut response);
        let response = String::from_utf8(response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn head(&self, method: &str, path: &str) -> String {
        format!("{method} /{}{path} HTTP/1.1\r\nHost: {}", self.secret, self.host)
    }

    fn post(&self, more_headers: &str, body: &str) -> (u16, String) {
        self.send(&format!("{}\r\nContent-Length: {}{more_headers}", self.head("POST", "/action"), body.len()), body)
    }

    fn act(&self, tree: usize, action: Value) -> Value {
        let origin = format!("\r\nOrigin: http://{}", self.host);
        let (status, body) = self.post(&origin, &json!({"tree": tree, "action": action}).to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }

    /// Sends the rest of the input, and gives the rest of the output.
    fn finish(mut self, input: &str) -> String {
        self.child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let mut text = String::new();
        self.output.read_to_string(&mut text).unwrap();
        assert!(self.child.wait().unwrap().success());
        text
    }

    fn assert_untouched(self) {
        assert!(self.finish("").contains("T2 has 1 node."));
    }
}

const EXPAND: &str = r#"{"tree": 2, "action": {"expand": {"reach": "level"}}}"#;

#[test]
fn the_actions_work_on_the_trees_of_the_session() {
    let served = Served::start(&[]);
    assert!(served.host.starts_with("127.0.0.1:"));
    assert!(served.send(&served.head("GET", ""), "").1.starts_with("<!doctype html>"));

    let grown = served.act(2, json!({"expand": {"reach": {"depth": 2}}}));
    assert_eq!(grown["data"]["picture"]["nodes"].as_array().unwrap().len(), 11);
    assert_eq!(served.act(2, json!({"query": {"pattern": "_ * ?"}}))["output"], "3 hits in 3 of 11 nodes.");
    let folded = served.act(2, json!({"folded": {"node": 4}}));
    assert!(folded["output"].as_str().unwrap().contains("reducible substitution"));
    assert_eq!(served.act(1, json!("select"))["data"]["picture"]["input"], "0");

    let after = served.finish("\nshow tree T2 .\n");
    assert!(after.contains("T1 has 1 node.") && after.contains("11 nodes, depth 2"), "{after}");
}

#[test]
fn a_mistake_on_the_page_is_told_there_and_fails_nothing() {
    let served = Served::start(&[]);
    let mistakes = [
        (9, json!("select"), "there is no tree T9"),
        (2, json!({"folded": {"node": u64::MAX}}), "has no node"),
        (2, json!({"query": {"pattern": "nope"}}), "unknown name `nope`"),
        // A pattern is never read as commands.
        (2, json!({"query": {"pattern": "_ .\nexpand all ."}}), "error"),
    ];
    for (tree, action, cause) in mistakes {
        let answer = served.act(tree, action);
        assert!(answer["messages"].as_str().unwrap().contains(cause), "{answer}");
    }
    served.assert_untouched();
}

#[test]
fn a_request_without_the_secret_is_refused() {
    let served = Served::start(&[]);
    let secret = &served.secret;
    for guess in ["", "action", &secret[1..], &format!("{secret}0"), &"0".repeat(secret.len())] {
        let page = served.send(&served.head("GET", "").replace(secret, guess), "");
        assert!(page.0 == 403 && page.1.contains("secret"), "{guess}");
        let head = format!("{}\r\nContent-Length: {}", served.head("POST", "/action"), EXPAND.len());
        assert_eq!(served.send(&head.replace(secret, guess), EXPAND).0, 403);
    }
    let other = Served::start(&[]);
    assert!(secret.len() >= 32 && *secret != other.secret);
    other.assert_untouched();
    served.assert_untouched();
}

#[test]
fn a_foreign_host_is_refused() {
    let served = Served::start(&[]);
    let own = served.head("GET", "");
    let heads = [
        own.replace("127.0.0.1", "other.example"),
        own.replace("127.0.0.1", "127.0.0.1.other.example"),
        own.replace(&served.host, "127.0.0.1:1"),
        own.replace("GET /", "GET http://other.example/"),
        format!("{own}\r\nHost: other.example"),
        format!("GET /{} HTTP/1.0", served.secret),
    ];
    for head in heads {
        assert_eq!(served.send(&head, ""), (403, "the request is for another host\n".into()), "{head}");
    }
    served.assert_untouched();
}

#[test]
fn a_foreign_origin_is_refused() {
    let served = Served::start(&[]);
    for origin in ["http://other.example", "null", "http://127.0.0.1:1", &format!("https://{}", served.host)] {
        let response = served.post(&format!("\r\nOrigin: {origin}"), EXPAND);
        assert_eq!(response, (403, "the request comes from another origin\n".into()), "{origin}");
    }
    served.assert_untouched();
}

#[test]
fn there_is_nothing_but_the_page_and_its_actions() {
    let served = Served::start(&[]);
    for path in ["/Cargo.toml", "/../Cargo.toml", "/action/more"] {
        assert_eq!(served.send(&served.head("GET", path), "").0, 404);
    }
    assert_eq!(served.send(&served.head("GET", "/action"), "").0, 405);
    assert_eq!(served.send(&served.head("PUT", ""), "").0, 405);
    let bodies = [
        "export json to tree.json .",
        r#"{"tree": 2, "action": {"load": {"file": "Cargo.toml"}}}"#,
        r#"{"tree": 2, "action": {"expand": {"reach": "level", "to": "tree.json"}}}"#,
        r#"{"tree": 2, "action": {"expand": {"reach": {"depth": -1}}}}"#,
    ];
    for body in bodies {
        assert_eq!(served.post("", body).0, 400, "{body}");
    }
    served.assert_untouched();
}

#[test]
fn a_large_request_is_refused() {
    let served = Served::start(&[]);
    let head = served.head("POST", "/action");
    assert_eq!(served.send(&format!("{head}\r\nContent-Length: 99999999999"), "").0, 413);
    let padded = EXPAND.to_owned() + &" ".repeat(64 << 10);
    let chunks = format!("{:x}\r\n{padded}\r\n0\r\n\r\n", padded.len());
    assert_eq!(served.send(&format!("{head}\r\nTransfer-Encoding: chunked"), &chunks).0, 413);
    assert_eq!(served.post(&format!("\r\nCookie: {}", "a".repeat(200 << 10)), EXPAND).0, 431);
    served.assert_untouched();
}

#[test]
fn an_endless_action_stops_at_the_time_limit() {
    let served = Served::start(&["--timeout", "1"]);
    let answer = served.act(2, json!({"expand": {"reach": "all"}}));
    assert!(answer["output"].as_str().unwrap().contains("Stopped: time limit"), "{}", answer["output"]);
    served.finish("");
}

#[test]
fn an_idle_connection_holds_up_nothing_and_the_port_is_closed_afterwards() {
    let mut served = Served::start(&[]);
    let mut idle = TcpStream::connect(&served.host).unwrap();
    served.act(2, json!("select"));
    served.child.stdin.as_mut().unwrap().write_all(b"\n").unwrap();
    assert!(served.output.by_ref().lines().any(|line| line.unwrap().contains("no longer served")));
    assert!(!matches!(idle.read(&mut [0]), Ok(1)));
    assert!(TcpStream::connect(&served.host).is_err());
    served.finish("");
}

#[test]
fn the_browser_is_given_the_address() {
    let folder = tempfile::tempdir().unwrap();
    // Reading from a named pipe waits for the browser to write.
    let pipe = folder.path().join("opened");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let browser = folder.path().join("browser");
    std::fs::write(&browser, format!("echo \"$@\" > '{}'\n", pipe.display())).unwrap();

    let mut command = common::command(&common::root(), &["-e", START]);
    command.env("BROWSER", format!("no-such-browser:sh {} --new %s", browser.display())).stdin(Stdio::null());
    let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let arguments = std::fs::read_to_string(pipe).unwrap();
    assert!(output.contains(&arguments.replace("--new ", "Serving T2 at ")), "{arguments}");
}

#[test]
fn it_needs_a_tree_and_the_program() {
    common::run("browse .").refused("there is no current tree");
    let client = common::run_in(&common::root(), &["-interactive"], b"explore in NAT : 1 .\nbrowse .\n");
    assert!(!client.out.contains("http://") && (client.out + &client.err).contains("only for the glints program"));
}
