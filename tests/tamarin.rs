//! Drives the program as Tamarin drives Maude: over pipes, a request at a time, with a strict parser of the replies.

mod common;

use std::io::{Read, Write};
use std::process::{Child, Stdio};

use common::{command, root, run_in};

const PROMPT: &str = "Maude> ";
const MODULE: &str = "fmod MSG is
  protecting NAT .
  sort Pub Fresh Msg Node TOP .
  subsort Pub < Msg .
  subsort Fresh < Msg .
  subsort Msg < TOP .
  subsort Node < TOP .
  op f : Nat -> Fresh .
  op p : Nat -> Pub .
  op list : TOP -> TOP .
  op cons : TOP TOP -> TOP .
  op nil  : -> TOP .
  op tamxor : Msg Msg -> Msg [comm assoc] .
  op tamXCzero : -> Msg .
  eq tamxor(x0:Msg,tamXCzero) = x0:Msg [variant] .
  eq tamxor(x0:Msg,x0:Msg) = tamXCzero [variant] .
  eq tamxor(x0:Msg,x0:Msg,x1:Msg) = x1:Msg [variant] .
endfm";

struct Client(Child);

impl Client {
    fn start() -> Self {
        let flags = ["-interactive", "-no-tecla", "-no-banner", "-no-wrap", "-batch", "-no-advise", "-no-ansi-color"];
        let mut program = command(&root(), &flags);
        program.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut client = Self(program.spawn().unwrap());
        assert_eq!(client.reply(), "");
        for request in ["set show command off .", "set show timing off .", "set show stats off .", MODULE] {
            assert_eq!(client.ask(request), "");
        }
        client
    }

    fn reply(&mut self) -> String {
        let mut text = String::new();
        let mut chunk = vec![0; 1 << 16];
        while !text.contains(PROMPT) {
            let count = self.0.stdout.as_mut().unwrap().read(&mut chunk).unwrap();
            assert!(count > 0, "the pipe closed after {text}");
            text += std::str::from_utf8(&chunk[..count]).unwrap();
        }
        assert_eq!(text.find(PROMPT), Some(text.len() - PROMPT.len()), "bytes follow the prompt: {text}");
        text.replace(PROMPT, "")
    }

    fn ask(&mut self, request: &str) -> String {
        writeln!(self.0.stdin.as_mut().unwrap(), "{request}").unwrap();
        self.reply()
    }

    fn finish(self) {
        let output = self.0.wait_with_output().unwrap();
        assert_eq!((output.stdout, output.stderr), (Vec::new(), Vec::new()));
    }
}

/// The reply grammar. Each method takes its part off the text or panics.
struct Reply<'a> {
    rest: &'a str,
    /// The first characters of the variables in the present answer's values.
    families: Vec<char>,
}

impl Reply<'_> {
    fn eat(&mut self, text: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(text) else { return false };
        self.rest = rest;
        true
    }

    fn expect(&mut self, text: &str) {
        assert!(self.eat(text), "expected {text:?} at {:?}", self.rest);
    }

    fn number(&mut self) {
        let rest = self.rest.trim_start_matches(|character: char| character.is_ascii_digit());
        assert_ne!(rest, self.rest);
        self.rest = rest;
    }

    fn sort(&mut self) {
        assert!(["Pub", "Fresh", "Node", "Msg"].iter().any(|sort| self.eat(sort)), "{}", self.rest);
    }

    fn term(&mut self) {
        if let Some(family) = ['#', '%', 'x'].into_iter().find(|family| self.eat(&family.to_string())) {
            self.families.push(family);
            self.number();
            self.expect(":");
            return self.sort();
        }
        if self.eat("f(") || self.eat("p(") {
            self.number();
            return self.expect(")");
        }
        assert!(["list", "cons", "nil", "tamxor", "tamXCzero"].iter().any(|name| self.eat(name)), "{}", self.rest);
        if self.eat("(") {
            self.term();
            while self.eat(", ") {
                self.term();
            }
            self.expect(")");
        }
    }

    /// Gives their number. All variables in the answer are of one of the `allowed` families.
    fn bindings(&mut self, allowed: &str) -> usize {
        let mut count = 0;
        while self.eat("x") {
            self.number();
            self.expect(":");
            self.sort();
            self.expect(" --> ");
            self.term();
            self.expect("\n");
            count += 1;
        }
        self.families.dedup();
        assert!(self.families.len() < 2 && self.families.drain(..).all(|family| allowed.contains(family)));
        count
    }

    fn line(&mut self, start: &str) -> bool {
        if !self.eat(start) {
            return false;
        }
        self.number();
        self.expect("\n");
        true
    }
}

fn solutions(text: &str, heading: &str, allowed: &str) -> usize {
    let mut reply = Reply { rest: text, families: Vec::new() };
    let mut count = 0;
    while reply.line(heading) {
        assert!(reply.eat("empty substitution\n") || reply.bindings(allowed) > 0);
        count += 1;
    }
    assert_eq!(reply.rest, "");
    count
}

fn variants(text: &str) -> usize {
    let mut reply = Reply { rest: text, families: Vec::new() };
    let mut count = 0;
    reply.expect("\n");
    while reply.line("Variant ") {
        assert!(reply.line("rewrites: "));
        if !reply.eat("TOP") {
            reply.sort();
        }
        reply.expect(": ");
        reply.term();
        reply.expect("\n");
        reply.bindings("#%");
        reply.expect("\n");
        count += 1;
    }
    reply.expect("No more variants.\n");
    assert!(reply.line("rewrites: ") && reply.rest.is_empty());
    count
}

#[test]
fn replies_follow_the_grammar() {
    let mut client = Client::start();
    assert_eq!(client.ask("unify in MSG : p(0) =? f(1) ."), "No unifier.\n");
    assert_eq!(client.ask("unify in MSG : p(0) =? p(0) ."), "\nUnifier 1\nempty substitution\n");
    assert_eq!(client.ask("match in MSG : p(0) <=? x0:Msg ."), "No match.\n");
    assert_eq!(client.ask("reduce tamxor(p(1),x2:Fresh,tamXCzero) ."), "result Msg: tamxor(x2:Fresh, p(1))\n");
    assert_eq!(
        client.ask("get variants in MSG : p(0) ."),
        "\nVariant 1\nrewrites: 0\nPub: p(0)\n\nNo more variants.\nrewrites: 0\n"
    );
    let unifiers = client.ask("unify in MSG : tamxor(x0:Msg,x1:Msg) =? tamxor(x2:Msg,x3:Msg) /\\ x4:Pub =? x4:Pub .");
    assert_eq!(solutions(&unifiers, "\nUnifier ", "#%"), 7);
    let matchers =
        client.ask("match in MSG : list(cons(tamxor(x0:Msg,x1:Msg),nil)) <=? list(cons(tamxor(f(3),x2:Msg),nil)) .");
    assert_eq!(solutions(&matchers, "\nMatcher ", "x"), 2);
    assert_eq!(variants(&client.ask("get variants in MSG : list(cons(tamxor(x0:Msg,x1:Msg,x2:Msg),nil)) .")), 57);
    assert!(client.ask("show trees .").starts_with("There are no trees."));
    client.finish();
}

#[test]
fn the_installation_check_passes_quietly() {
    let run = run_in(&root(), &[], b"quit\n");
    assert_eq!((run.status, run.err.as_str()), (Some(0), ""));
}

/// The counts are those of Maude on the module that Tamarin writes.
#[test]
fn builtins_have_their_variants() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("t.spthy"),
        "theory T begin\n#ifdef ALL\nbuiltins: bilinear-pairing, xor\n#endif\nend",
    )
    .unwrap();
    let counts = [
        ("exp(x:Msg, y:Msg)", 48),
        ("inv(x:Msg)", 4),
        ("mult(x:Msg, y:Msg)", 47),
        ("exp(x:Msg, y:Fresh)", 7),
        ("pmult(x:Msg, y:Msg)", 47),
        ("em(x:Msg, y:Msg)", 48),
        ("xor(x:Msg, y:Msg)", 7),
        ("fst(x:Msg)", 2),
    ];
    for (term, count) in counts {
        let out = run_in(folder.path(), &["-D", "ALL", "t.spthy", "-e", &format!("get variants {term}")], b"").ok();
        assert_eq!(out.matches("\nVariant ").count(), count, "{term}");
    }
    assert!(run_in(folder.path(), &["-D", "ALL", "t.spthy", "-e", "check fvp"], b"").ok().contains("FVP: yes"));
}
