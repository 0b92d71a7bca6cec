//! Names for the variables of a node, by which a person can follow them down a branch.
//!
//! The root has the input's names. A variable that a step leaves alone keeps its name. A new one is called after the
//! first variable in whose value it occurs: `X1`, `X2`, … No name is given twice along a branch.

use std::rc::Rc;

use crate::syntax::Syntax;
use crate::term::{Store, TermId, Variable};
use crate::util::Map;

/// For a variable that no other one gives a name to.
const ANONYMOUS: &str = "X";

#[derive(Clone)]
pub struct Names {
    /// By the index of the variable. An index that is not in use has an empty name.
    pub list: Rc<[String]>,
    /// For each stem, the last number that it was given on the branch.
    numbers: Map<String, usize>,
}

impl Names {
    pub fn root(inputs: &[Variable]) -> Self {
        Self { list: inputs.iter().map(|input| input.name.clone()).collect(), numbers: Map::default() }
    }

    /// It is empty for a variable that has none.
    pub fn of(&self, store: &Store, variable: TermId) -> &str {
        self.list.get(store.var_id(variable).index()).map_or("", String::as_str)
    }
}

/// Gives the names after one step.
pub struct Namer<'a> {
    pub syntax: &'a Syntax,
    /// Their names are never given to a new variable.
    pub inputs: &'a [Variable],
}

impl Namer<'_> {
    /// `unifier` binds the variables of `row`, which have the names `before`. `result` is what the step gave.
    pub fn after(
        &self,
        before: &Names,
        store: &mut Store,
        row: &[TermId],
        unifier: &[TermId],
        result: &[TermId],
    ) -> Names {
        // The bindings come in the input's order, so of two variables that become one, the earlier name stays.
        let mut old = store.variables(&row[1..]);
        old.extend(store.variables(&row[..1]));
        let values: Vec<TermId> = old.iter().map(|&variable| store.apply(variable, unifier)).collect();
        let mut list = Vec::new();
        let mut numbers = before.numbers.clone();

        // A variable that is only renamed keeps its name.
        for (&variable, &value) in old.iter().zip(&values) {
            if store.is_variable(value) && store.sort(value) == store.sort(variable) {
                name_once(&mut list, store, value, || before.of(store, variable).into());
            }
        }

        // The others are called after the variable whose value they are in.
        for (&variable, &value) in old.iter().zip(&values) {
            for new in variables_by_index(store, &[value]) {
                name_once(&mut list, store, new, || self.fresh(before.of(store, variable), &mut numbers));
            }
        }

        // An equation may bring variables of its own.
        for new in variables_by_index(store, result) {
            name_once(&mut list, store, new, || self.fresh(ANONYMOUS, &mut numbers));
        }
        Names { list: list.into(), numbers }
    }

    /// The stem of `origin`, with the next number that makes a name of nothing else.
    fn fresh(&self, origin: &str, numbers: &mut Map<String, usize>) -> String {
        let stem = origin.trim_end_matches(|character: char| character.is_ascii_digit());
        let stem = if stem.is_empty() { ANONYMOUS } else { stem };
        let number = numbers.entry(stem.into()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            let is_input = self.inputs.iter().any(|input| input.name == name);
            if !is_input && self.syntax.ops_named(&name).is_empty() {
                return name;
            }
        }
    }
}

/// In the order in which a sum of them is printed.
fn variables_by_index(store: &mut Store, terms: &[TermId]) -> Vec<TermId> {
    let mut variables = store.variables(terms);
    variables.sort_by_key(|&variable| store.var_id(variable));
    variables
}

fn name_once(list: &mut Vec<String>, store: &Store, variable: TermId, name: impl FnOnce() -> String) {
    let index = store.var_id(variable).index();
    if list.len() <= index {
        list.resize(index + 1, String::new());
    }
    if list[index].is_empty() {
        list[index] = name();
    }
}
