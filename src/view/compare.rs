//! Two variants side by side, with their differences marked, and how they relate.

use unicode_width::UnicodeWidthStr;

use super::style::{Role, clipped};
use super::terms::INLINE;
use super::{Out, Shown, Style};
use crate::analysis::Comparison;
use crate::syntax::{Naming, Printer, Syntax};
use crate::term::{Store, TermId};

/// Longer texts are cut off, since lining up their tokens is quadratic.
const LONGEST: usize = 2000;

pub struct Side {
    pub name: String,
    pub depth: usize,
    pub variables: Vec<String>,
    /// The term and then its bindings.
    pub row: Vec<TermId>,
}

/// Words and brackets, each with the blank after it.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for word in text.split_inclusive([' ', '(']) {
        let body = word.trim_end().trim_end_matches([')', ',']);
        tokens.extend(
            if body.len() == word.trim_end().len() { [word, ""] } else { [body, &word[body.len()..]] }
                .into_iter()
                .filter(|part| !part.is_empty()),
        );
    }
    tokens
}

/// For each token of each side, whether it is outside a longest common subsequence. `#1` and `%1` are alike.
fn differences([left, right]: [&[&str]; 2]) -> [Vec<bool>; 2] {
    let same = |i: usize, j: usize| {
        left[i].trim_end().trim_start_matches(['#', '%']) == right[j].trim_end().trim_start_matches(['#', '%'])
    };
    let mut common = vec![vec![0u16; right.len() + 1]; left.len() + 1];
    for i in (0..left.len()).rev() {
        for j in (0..right.len()).rev() {
            common[i][j] = if same(i, j) { common[i + 1][j + 1] + 1 } else { common[i + 1][j].max(common[i][j + 1]) };
        }
    }
    let (mut differs, mut i, mut j) = ([vec![true; left.len()], vec![true; right.len()]], 0, 0);
    while i < left.len() && j < right.len() {
        if same(i, j) {
            (differs[0][i], differs[1][j], i, j) = (false, false, i + 1, j + 1);
        } else if common[i + 1][j] >= common[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    differs
}

/// Lines of exactly `width` columns. Without colour, a line of carets follows each that has a difference.
fn cell(tokens: &[&str], differs: &[bool], width: usize, style: Style) -> Vec<[String; 2]> {
    let (mut lines, mut used) = (vec![[String::new(), String::new()]], 0);
    for (token, &differs) in tokens.iter().zip(differs) {
        let token = clipped(token, width);
        if used + token.width() > width {
            lines.last_mut().into_iter().flatten().for_each(|line| *line += &" ".repeat(width - used));
            lines.push(Default::default());
            used = 0;
        }
        let (word, last) = (token.trim_end(), lines.len() - 1);
        lines[last][0] += &style.padded(if differs { Role::Highlight } else { Role::Plain }, word, token.width());
        lines[last][1] += &style.padded(
            Role::Plain,
            &if differs && !style.color { "^" } else { " " }.repeat(word.width()),
            token.width(),
        );
        used += token.width();
    }
    lines.last_mut().into_iter().flatten().for_each(|line| *line += &" ".repeat(width - used));
    lines
}

pub fn show(
    out: Out,
    (syntax, store): (&Syntax, &mut Store),
    sides: &[Side; 2],
    comparison: &Comparison,
    sorts: bool,
    style: Style,
) -> Shown {
    let mut printers = sides.each_ref().map(|side| Printer::new(syntax, Naming::level(side.depth).with_sorts(sorts)));
    let mut rows: Vec<(String, [String; 2])> = Vec::new();
    for index in 0..sides[0].row.len().max(sides[1].row.len()) {
        let names = sides.each_ref().map(|side| {
            side.variables
                .get(index.wrapping_sub(1))
                .map_or("", |name| name.split(':').next().filter(|_| !sorts).unwrap_or(name))
        });
        let title = if index == 0 {
            "term".into()
        } else if names[0] == names[1] {
            format!("{} -->", names[0])
        } else {
            format!("{} | {} -->", names[0], names[1])
        };
        rows.push((
            title,
            [0, 1].map(|side| {
                sides[side].row.get(index).map_or(String::new(), |&term| printers[side].elided(store, term, LONGEST))
            }),
        ));
    }
    rows.insert(
        1,
        ("sort".into(), sides.each_ref().map(|side| store.signature().sorts.name(store.sort(side.row[0])).into())),
    );
    let gutter = rows.iter().map(|(title, _)| title.width()).max().unwrap_or(0).min(24) + 2;
    let widest = rows
        .iter()
        .flat_map(|(_, texts)| texts)
        .chain(sides.iter().map(|side| &side.name))
        .map(|text| text.width() + 1)
        .max()
        .unwrap_or(0);
    let (width, bar) = (
        widest.min(style.width.saturating_sub(gutter + 3) / 2).max(8),
        style.paint(Role::Faint, if style.unicode { " │ " } else { " | " }),
    );
    writeln!(
        out,
        "{:gutter$}{}{bar}{}",
        "",
        style.padded(Role::Name, &sides[0].name, width),
        style.paint(Role::Name, &sides[1].name)
    )?;
    for (title, texts) in &rows {
        let tokens = texts.each_ref().map(|text| tokens(text));
        let differs = differences([&tokens[0], &tokens[1]]);
        let cells = [0, 1].map(|side| cell(&tokens[side], &differs[side], width, style));
        for line in 0..cells[0].len().max(cells[1].len()) {
            for part in 0..2 {
                let [left, right] =
                    cells.each_ref().map(|cell| cell.get(line).map_or(" ".repeat(width), |line| line[part].clone()));
                if part == 0 || left.contains('^') || right.contains('^') {
                    let title = style.padded(
                        Role::Faint,
                        &clipped(if line + part == 0 { title } else { "" }, gutter - 2),
                        gutter,
                    );
                    writeln!(out, "{}", format!("{title}{left}{bar}{right}").trim_end())?;
                }
            }
        }
    }
    writeln!(out, "\nThe terms are {}equal up to renaming.", if comparison.renamed { "" } else { "not " })?;
    if comparison.subsumes.iter().all(Option::is_none) {
        writeln!(out, "Neither variant subsumes the other.")?;
    }
    for (own, other) in [(0, 1), (1, 0)] {
        let Some(matcher) = &comparison.subsumes[own] else { continue };
        writeln!(
            out,
            "{} subsumes {}, with the matcher{}",
            sides[own].name,
            sides[other].name,
            if matcher.iter().all(|&value| value == TermId::NONE) { " empty." } else { "" }
        )?;
        for variable in store.variables(&sides[own].row) {
            let value = store.apply(variable, matcher);
            writeln!(
                out,
                "  {} --> {}",
                printers[own].elided(store, variable, INLINE),
                printers[other].elided(store, value, INLINE)
            )?;
        }
    }
    match comparison.embeds {
        [true, true] => writeln!(out, "Each term embeds the other.")?,
        [false, false] => writeln!(out, "Neither term embeds the other.")?,
        [_, second] => writeln!(
            out,
            "The term of {} embeds that of {}.",
            sides[usize::from(second)].name,
            sides[usize::from(!second)].name
        )?,
    }
    Ok(())
}
