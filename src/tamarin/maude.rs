//! Writes a model's theory as a Maude module, with a spelling of its own for each name.

use super::signature::{FunctionId, Signature};
use super::theory::{Law, Symbol, variables};
use super::tree::Sort;
use crate::util::{Map, Set};

/// These end a module wherever they stand.
const END_WORDS: [&str; 9] = ["endfm", "endm", "endfth", "endth", "endv", "endom", "endoth", "endsm", "endsth"];
/// In a term, one of these with `is` after it starts a module.
const UNIT_WORDS: [&str; 9] = ["fmod", "mod", "fth", "th", "view", "omod", "oth", "smod", "sth"];

pub fn module(name: &str, signature: &Signature, laws: &[Law]) -> String {
    let spellings = spellings(signature);
    let name = if name == "is" { "is'" } else { name };
    let below = if has_naturals(signature, laws) { "Fresh Pub TamNat" } else { "Fresh Pub" };
    let mut text = format!("fmod {name} is\n  sorts Msg {below} .\n  subsorts {below} < Msg .\n");
    for (id, function) in signature.functions() {
        let sort = function.sort.name();
        let domain = format!("{sort} ").repeat(function.arity);
        text += &format!("  op {} : {domain}-> {sort}{} .\n", spellings[&id], function.axioms.attributes());
    }
    for law in laws {
        let left = term(&law.left, &spellings);
        let right = term(&law.right, &spellings);
        text += &format!("  eq [{}] : {left} = {right} [variant] .\n", label(&law.label));
    }
    text + "endfm"
}

fn has_naturals(signature: &Signature, laws: &[Law]) -> bool {
    let mut variables = laws.iter().flat_map(|law| variables(&law.left));
    signature.functions().any(|(_, function)| function.sort == Sort::Nat)
        || variables.any(|variable| variable.sort == Sort::Nat)
}

/// The text with `substitute` for each character that is neither alphanumeric nor among `kept`.
fn respelled(text: &str, kept: &str, substitute: char) -> String {
    let is_kept = |character: char| character.is_alphanumeric() || kept.contains(character);
    text.chars().map(|character| if is_kept(character) { character } else { substitute }).collect()
}

/// An underscore would be a hole, and a blank or a bracket would end the token.
fn token(name: &str) -> String {
    respelled(name, "'.~%", '-')
}

/// Dashes at its start would make it a comment.
fn label(text: &str) -> String {
    let (file, line) = text.split_at(text.rfind(':').unwrap_or(text.len()));
    format!("{}{line}", respelled(file, ".-_", '_').trim_start_matches('-'))
}

/// A different token for each function.
pub fn spellings(signature: &Signature) -> Map<FunctionId, String> {
    let mut keywords = Set::from_iter(END_WORDS);
    if UNIT_WORDS.iter().any(|word| signature.find(word).is_some()) {
        keywords.insert("is");
    }
    let mut spellings = Map::default();
    let mut copies: Map<String, usize> = Map::default();
    for (id, function) in signature.functions() {
        let mut spelling = token(&function.name);
        if keywords.contains(spelling.as_str()) {
            spelling.push('\'');
        }
        // Only quoted names can clash, as `'k_1'` and `'k-1'` do. The one that needs no change keeps its spelling, and
        // the others get a number after their last quote, where no name has one.
        if spelling != function.name {
            let kept_by_another = usize::from(signature.find(&spelling).is_some());
            let count = copies.entry(spelling.clone()).or_insert(kept_by_another);
            *count += 1;
            if *count > 1 {
                spelling += &count.to_string();
            }
        }
        spellings.insert(id, spelling);
    }
    spellings
}

fn term(symbols: &[Symbol], spellings: &Map<FunctionId, String>) -> String {
    let mut text = String::new();
    // For each open parenthesis, how many arguments are still to come.
    let mut awaited: Vec<usize> = Vec::new();
    for symbol in symbols {
        match symbol {
            Symbol::Variable(variable) => {
                text += &format!("{}:{}", token(&variable.indexed_name()), variable.sort.name());
            }
            Symbol::Function(id, 0) => text += &spellings[id],
            Symbol::Function(id, count) => {
                text += &spellings[id];
                text.push('(');
                awaited.push(*count);
                continue;
            }
        }
        // An argument is finished, and so is each application of which it was the last.
        while let Some(count) = awaited.pop() {
            if count > 1 {
                awaited.push(count - 1);
                text += ", ";
                break;
            }
            text.push(')');
        }
    }
    text
}
