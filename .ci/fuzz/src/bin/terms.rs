//! The mixfix parser, in a module with many kinds of syntax. What it reads must be read back as it is printed.
#![no_main]

use std::cell::RefCell;

const MODULE: &str = "fmod M is
  protecting INT + QID + LIST{Nat} .
  sorts A B C .  subsort A < B .
  ops a nil : -> A .  op a : -> C .  op e : -> B .  op f : B -> B .  op f : C B -> C .  op i : B -> B [iter] .
  op __ : B B -> B [assoc id: e] .  op _,_ : B B -> B [assoc comm] .  op _-_ : B B -> B [gather (E e) prec 33] .
  ops (-_) (_!) ([_]) : B -> B .  ops (_[_]) (<_;_>) (if_then_) : B B -> B .  op _?_:_ : C B B -> B .  op {___} : C A C -> C .
  var X : B .  var Y : [C] .
endfm
set show command off .";

thread_local! {
    static SESSION: RefCell<glints::Session> = {
        let mut session = glints_fuzz::session();
        session.run(&format!("set timeout 1 .\n{MODULE}")).expect("the module is valid");
        RefCell::new(session)
    };
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let is_one_command = |text: &&str| !text.contains(['\n', '\r']) && !text.contains(" . ") && !text.contains("in ");
    let Some(text) = glints_fuzz::harmless(bytes).filter(is_one_command) else { return };
    SESSION.with_borrow_mut(|session| {
        let Ok(printed) = session.run(&format!("parse in M : {text} .")) else { return };
        let Some((_, term)) = printed.trim_end().split_once(": ").filter(|_| printed.lines().count() == 1) else {
            return;
        };
        if let Err(error) = session.run(&format!("parse in M : {term} .")) {
            panic!("`{text}` is printed as `{term}`, and then: {error}");
        }
    });
});
