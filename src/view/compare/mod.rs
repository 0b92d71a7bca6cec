//! Two variants side by side, with their differences marked, and how they relate.

mod columns;
mod difference;

use super::style::VariableSorts;
use super::terms::{INLINE, Levels};
use super::{Out, Shown, Style};
use crate::analysis::Comparison;
use crate::syntax::Syntax;
use crate::term::{Store, TermId};
use columns::Row;

/// Longer texts are cut off, since lining up their tokens is quadratic.
const LONGEST: usize = 2000;

pub struct Side {
    pub name: String,
    pub depth: usize,
    pub variables: Vec<String>,
    /// The term and then its bindings.
    pub row: Vec<TermId>,
}

impl Side {
    /// The name of the variable that the binding at `place` of the row is for. It is empty if the row is shorter.
    fn variable(&self, place: usize, sorts: VariableSorts) -> &str {
        let Some(name) = self.variables.get(place - 1) else { return "" };
        match name.split_once(':') {
            Some((bare, _)) if sorts == VariableSorts::Hidden => bare,
            _ => name,
        }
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
    let mut levels = Levels::new(syntax, sorts);
    let rows = rows(&mut levels, store, sides, sorts);
    columns::write(out, [&sides[0].name, &sides[1].name], &rows, style)?;
    writeln!(out, "\nThe terms are {}equal up to renaming.", if comparison.renamed { "" } else { "not " })?;

    let [first, second] = sides;
    if comparison.subsumes.iter().all(Option::is_none) {
        writeln!(out, "Neither variant subsumes the other.")?;
    }
    if let Some(matcher) = &comparison.subsumes[0] {
        subsumption(out, &mut levels, store, [first, second], matcher)?;
    }
    if let Some(matcher) = &comparison.subsumes[1] {
        subsumption(out, &mut levels, store, [second, first], matcher)?;
    }
    match comparison.embeds {
        [true, true] => writeln!(out, "Each term embeds the other.")?,
        [true, false] => writeln!(out, "The term of {} embeds that of {}.", first.name, second.name)?,
        [false, true] => writeln!(out, "The term of {} embeds that of {}.", second.name, first.name)?,
        [false, false] => writeln!(out, "Neither term embeds the other.")?,
    }
    Ok(())
}

/// The terms, their sorts, and then the bindings.
fn rows(levels: &mut Levels, store: &Store, sides: &[Side; 2], sorts: VariableSorts) -> Vec<Row> {
    let mut texts_at = |place: usize| {
        sides.each_ref().map(|side| match side.row.get(place) {
            Some(&term) => levels.elided(side.depth, store, term, LONGEST),
            None => String::new(),
        })
    };
    let sort_names = sides.each_ref().map(|side| store.signature().sorts.name(store.sort(side.row[0])).into());
    let mut rows =
        vec![Row { title: "term".into(), texts: texts_at(0) }, Row { title: "sort".into(), texts: sort_names }];
    for place in 1..sides[0].row.len().max(sides[1].row.len()) {
        let [left, right] = sides.each_ref().map(|side| side.variable(place, sorts));
        let title = if left == right { format!("{left} -->") } else { format!("{left} | {right} -->") };
        rows.push(Row { title, texts: texts_at(place) });
    }
    rows
}

fn subsumption(
    out: Out,
    levels: &mut Levels,
    store: &mut Store,
    [general, special]: [&Side; 2],
    matcher: &[TermId],
) -> Shown {
    let ending = if matcher.iter().all(|&value| value == TermId::NONE) { " empty." } else { "" };
    writeln!(out, "{} subsumes {}, with the matcher{ending}", general.name, special.name)?;
    for variable in store.variables(&general.row) {
        let value = store.apply(variable, matcher);
        let variable = levels.elided(general.depth, store, variable, INLINE);
        let value = levels.elided(special.depth, store, value, INLINE);
        writeln!(out, "  {variable} --> {value}")?;
    }
    Ok(())
}
