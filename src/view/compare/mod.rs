//! Two variants side by side, with their differences marked, and how they relate.

mod columns;
mod difference;

use std::rc::Rc;

use super::exploration::Speller;
use super::style::VariableSorts;
use super::terms::{INLINE, printer};
use super::{Exploration, Out, Shown, Style};
use crate::analysis::Comparison;
use crate::narrow::NodeId;
use crate::syntax::{Naming, Printer, Syntax};
use crate::term::{Store, TermId, VarId};
use columns::Row;
use difference::{Twins, differences};

/// Longer texts are cut off, since lining up their tokens is quadratic.
const LONGEST: usize = 2000;

pub struct Side {
    name: String,
    /// The names of the variables that it binds.
    inputs: Vec<String>,
    /// The names of the row's variables, by index.
    names: Rc<[String]>,
    /// The term and then its bindings.
    pub row: Vec<TermId>,
    /// Whether it is of a search with rules.
    pub is_state: bool,
}

impl Side {
    /// `row` is a copy of the node's, in the store of the comparison.
    pub fn new(exploration: &mut Exploration, id: NodeId, name: String, row: Vec<TermId>) -> Self {
        let tree = &mut exploration.tree;
        let names = Speller::new(&exploration.module.syntax, tree, VariableSorts::Hidden).names(tree, id).list;
        let inputs = tree.query.variables.iter().take(row.len() - 1).map(|input| input.name.clone()).collect();
        Self { name, inputs, names, row, is_state: tree.search.is_some() }
    }

    /// The name of the variable that the binding at `place` of the row is for. It is empty if the row is shorter.
    fn input(&self, place: usize) -> &str {
        self.inputs.get(place - 1).map_or("", String::as_str)
    }

    fn name_of(&self, store: &Store, variable: TermId) -> String {
        self.names.get(store.var_id(variable).index()).cloned().unwrap_or_default()
    }

    fn elided(&self, printer: &mut Printer, store: &Store, term: TermId, width: usize) -> String {
        printer.rename(&self.names);
        printer.elided(store, term, width)
    }

    /// The same variant, whose variables have the indices of their partners in `first`. Then the arguments of a
    /// commutative operator are printed in the same order on both sides.
    fn aligned_with(&self, first: &Self, store: &mut Store, pairs: &[(TermId, TermId)]) -> Self {
        let variables = store.variables(&self.row);
        let mut names = vec![String::new(); first.names.len()];
        let mut indices = Vec::new();
        for &variable in &variables {
            let partner = pairs.iter().find(|pair| pair.1 == variable);
            let index = partner.map_or(names.len(), |pair| store.var_id(pair.0).index());
            names.resize(names.len().max(index + 1), String::new());
            names[index] = self.name_of(store, variable);
            indices.push(VarId::new(index));
        }
        let renaming = store.renaming(&variables, indices);
        let mut row = self.row.clone();
        store.apply_all(&mut row, &renaming);
        Self { name: self.name.clone(), inputs: self.inputs.clone(), names: names.into(), row, ..*self }
    }
}

pub fn show(
    out: Out,
    (syntax, store): (&Syntax, &mut Store),
    sides: &[Side; 2],
    comparison: &Comparison,
    sorts: VariableSorts,
    style: Style,
) -> Shown {
    let mut printer = printer(syntax, Naming::level(0), sorts);
    let [first, second] = sides;
    let twins = twins(store, sides, &comparison.pairs);
    let aligned = second.aligned_with(first, store, &comparison.pairs);
    let rows = rows(&mut printer, store, [first, &aligned], &twins);
    columns::write(out, [&first.name, &second.name], &rows, style)?;
    writeln!(out, "\nThe terms are {}equal up to renaming.", if comparison.renamed { "" } else { "not " })?;

    if comparison.subsumes.iter().all(Option::is_none) {
        let noun = if first.is_state && second.is_state { "state" } else { "variant" };
        writeln!(out, "Neither {noun} subsumes the other.")?;
    }
    if let Some(matcher) = &comparison.subsumes[0] {
        subsumption(out, &mut printer, store, [first, second], matcher)?;
    }
    if let Some(matcher) = &comparison.subsumes[1] {
        subsumption(out, &mut printer, store, [second, first], matcher)?;
    }
    match comparison.embeds {
        [true, true] => writeln!(out, "Each term embeds the other.")?,
        [true, false] => writeln!(out, "The term of {} embeds that of {}.", first.name, second.name)?,
        [false, true] => writeln!(out, "The term of {} embeds that of {}.", second.name, first.name)?,
        [false, false] => writeln!(out, "Neither term embeds the other.")?,
    }
    Ok(())
}

fn twins(store: &mut Store, [first, second]: &[Side; 2], pairs: &[(TermId, TermId)]) -> Twins {
    let mut twins = Twins::default();
    for variable in store.variables(&first.row) {
        twins.left.insert(first.name_of(store, variable), None);
    }
    for variable in store.variables(&second.row) {
        twins.right.insert(second.name_of(store, variable));
    }
    for &(one, other) in pairs {
        twins.left.insert(first.name_of(store, one), Some(second.name_of(store, other)));
    }
    twins
}

/// The terms, their sorts, and then the bindings.
fn rows(printer: &mut Printer, store: &Store, sides: [&Side; 2], twins: &Twins) -> Vec<Row> {
    let mut row_at = |place: usize, title: String| {
        let [left, right] = sides.map(|side| match side.row.get(place) {
            Some(&term) => side.elided(printer, store, term, LONGEST),
            None => String::new(),
        });
        Row { title, tokens: differences(&left, &right, twins) }
    };
    let [left_sort, right_sort] = sides.map(|side| store.signature().sorts.name(store.sort(side.row[0])));
    let sorts = Row { title: "sort".into(), tokens: differences(left_sort, right_sort, &Twins::default()) };
    let mut rows = vec![row_at(0, "term".into()), sorts];
    for place in 1..sides[0].row.len().max(sides[1].row.len()) {
        let [left, right] = sides.map(|side| side.input(place));
        let title = if left == right { format!("{left} -->") } else { format!("{left} | {right} -->") };
        rows.push(row_at(place, title));
    }
    rows
}

fn subsumption(
    out: Out,
    printer: &mut Printer,
    store: &mut Store,
    [general, special]: [&Side; 2],
    matcher: &[TermId],
) -> Shown {
    let ending = if matcher.iter().all(|&value| value == TermId::NONE) { " empty." } else { "" };
    writeln!(out, "{} subsumes {}, with the matcher{ending}", general.name, special.name)?;
    let compared = if general.is_state && special.is_state { &general.row[..1] } else { &general.row[..] };
    for variable in store.variables(compared) {
        let value = store.apply(variable, matcher);
        let variable = general.elided(printer, store, variable, INLINE);
        let value = special.elided(printer, store, value, INLINE);
        writeln!(out, "  {variable} --> {value}")?;
    }
    Ok(())
}
