//! Printing and parsing against each other, in random notations.

use fastrand::Rng;

use crate::budget::Budget;
use crate::syntax::ast::{Command, Item};
use crate::syntax::{Clause, Naming, Next, Printer, Reader, Scope, Shape, Unknowns};
use crate::term::Variable;
use crate::testing::{Terms, try_module};

/// A name that is listed twice may be overloaded. It keeps its arity: with a constant and a function `f`, and `__`,
/// the text `f(x)` has a second reading that no way of printing avoids.
const NAMES: &[&str] = &[
    "_+_",
    "_,_",
    "-_",
    "g",
    "a",
    "f",
    "f",
    "g",
    "-_",
    "_!",
    "[_]",
    "{_}",
    "|_|",
    "_+_",
    "_-_",
    "_,_",
    "_;_",
    "__",
    "_[_]",
    "_(_)",
    "<_;_>",
    "<_,_>",
    "if_then_",
    "_|_",
    "_._",
    "_->_",
    "if_then_else_",
    "_?_:_",
    "{___}",
    "_->_._",
    "_|_|_",
    "[_,_|_]",
];

fn random_signature(random: &mut Rng) -> String {
    let mut text = String::from("sorts A B C . subsort A < B . op a : -> A . op c : -> C .");
    let mut names = NAMES.to_vec();
    random.shuffle(&mut names);
    for name in names.into_iter().take(random.usize(2..7)) {
        let arity = match name {
            "f" => 2,
            "g" => 1,
            _ => name.matches('_').count(),
        };
        let sorts: Vec<&str> = (0..=arity).map(|_| *random.choice(&["A", "B", "B", "B", "B", "C"]).unwrap()).collect();
        let mut attributes = String::from("ctor");
        if sorts == ["B"; 3] {
            attributes += random.choice(["", " assoc", " comm", " assoc comm", " assoc id: (a).A"]).unwrap();
        }
        if sorts == ["B"; 2] && random.bool() {
            attributes += " iter";
        }
        if name.contains('_') && random.bool() {
            attributes += &format!(" prec {}", random.choice([0, 15, 33, 41, 50]).unwrap());
        }
        if name.contains('_') && random.usize(..3) == 0 {
            attributes += &format!(
                " gather ({})",
                (0..arity).map(|_| random.choice(["e ", "E ", "& "]).unwrap()).collect::<String>()
            );
        }
        text += &format!("\nop {name} : {} -> {} [{attributes}] .", sorts[..arity].join(" "), sorts[arity]);
    }
    text
}

#[test]
fn printing_and_parsing_are_inverse() {
    let mut failures = Vec::new();
    for seed in 0..6000 {
        let signature = random_signature(&mut Rng::with_seed(seed));
        if try_module(&signature).is_none() {
            continue;
        }
        let mut terms = Terms::new(&signature, seed);
        let module = terms.module.clone();
        for _ in 0..20 {
            let variables = terms.variables(2);
            let term = terms.any(3, &variables);
            let names: Vec<Variable> = (0..2)
                .map(|index| Variable {
                    name: format!("X{index}"),
                    sort: terms.store.sort(variables[index]),
                    inferred: false,
                })
                .collect();
            let text = format!(
                "parse {} .",
                Printer::new(&module.syntax, Naming::user(&names)).print(&terms.store, term).unwrap()
            );
            let Next::Item(Item::Command(Command::Ask(question)), place) = Reader::new(&text, 0, 0).read() else {
                panic!("{text}")
            };
            let clauses = [Clause::one(&[Shape::Term(None)])];
            let mut scope = Scope::default();
            let read = module.syntax.read(
                (&question.terms, place),
                &clauses,
                Unknowns::Refused,
                &mut terms.store,
                &mut scope,
                &Budget::default(),
            );
            let renaming: Vec<_> = scope
                .variables
                .iter()
                .map(|own| variables[names.iter().position(|other| other == own).unwrap()])
                .collect();
            let read = read.map(|phrases| terms.store.apply(phrases[0].sides[0], &renaming));
            if read != Ok(term) {
                failures.push(format!("{text}\n{:?}\n{signature}", read.map_err(|error| (error.message, error.notes))));
                break;
            }
        }
    }
    failures.sort_by_key(String::len);
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures[..failures.len().min(6)].join("\n\n"));
}

/// Parentheses around a term send it to the mixfix parser.
#[test]
fn the_prefix_reader_agrees_with_the_mixfix_parser() {
    const LEAVES: &[&str] = &["a", "c", "X:A", "X:B", "Y:C", "Z:D", "X"];
    fn text(random: &mut Rng, depth: usize) -> String {
        if depth == 0 || random.usize(..3) == 0 {
            return (*random.choice(LEAVES).unwrap()).into();
        }
        let (name, arity) = random.choice([("f", 2), ("f", 3), ("g", 1), ("g", 2), ("_+_", 2), ("-_", 1)]).unwrap();
        format!("{name}({})", (0..arity).map(|_| text(random, depth - 1)).collect::<Vec<_>>().join(", "))
    }
    let mut accepted = 0;
    for seed in 0..3000 {
        let mut random = Rng::with_seed(seed);
        let Some(module) = try_module(&random_signature(&mut random)) else { continue };
        for _ in 0..20 {
            let term = text(&mut random, 3);
            let mut store = module.theory.store.clone();
            let [bare, wrapped] = [format!("parse {term} ."), format!("parse ({term}) .")].map(|text| {
                let Next::Item(Item::Command(Command::Ask(question)), place) = Reader::new(&text, 0, 0).read() else {
                    panic!("{text}")
                };
                let clauses = [Clause::one(&[Shape::Term(None)])];
                let mut scope = Scope::default();
                let tokens = (&question.terms[..], place);
                let read = module.syntax.read(
                    tokens,
                    &clauses,
                    Unknowns::Variables,
                    &mut store,
                    &mut scope,
                    &Budget::default(),
                );
                read.ok().map(|phrases| (phrases[0].sides, scope.variables))
            });
            assert_eq!(bare, wrapped, "{term}, seed {seed}");
            accepted += usize::from(bare.is_some() && term.contains('('));
        }
    }
    assert!(accepted > 100, "{accepted}");
}
