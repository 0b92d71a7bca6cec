//! Lists about whole trees: resultants, statistics, query hits, and the trees of a session.

use super::style::Role;
use super::terms::{Levels, equation_name, equation_text};
use super::{Exploration, Out, Shown, Style, counted};
use crate::budget::{Budget, Limited};
use crate::narrow::{Tree, TreeId};
use crate::util::Set;

pub fn status(tree: &mut Tree, budget: &Budget) -> Limited<&'static str> {
    Ok(match (tree.is_exhausted(None, budget)?, tree.may_miss_variants()) {
        (true, false) => "complete",
        (true, true) => "no node is open, but variants may be missing (associative unification)",
        (false, false) => "some nodes are open",
        (false, true) => "some nodes are open, and variants may be missing (associative unification)",
    })
}

/// The number of published nodes at each depth.
pub fn levels(tree: &Tree) -> Vec<usize> {
    let mut levels = Vec::new();
    for &id in tree.published() {
        let depth = tree.node(id).depth;
        levels.resize(levels.len().max(depth + 1), 0);
        levels[depth] += 1;
    }
    levels
}

/// An equation for the end of each branch.
pub fn resultants(out: Out, exploration: &mut Exploration, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let mut levels = Levels::new(&module.syntax, true);
    for id in exploration.selection(None) {
        budget.spend(64)?;
        let (name, tree) = (exploration.name(id), &mut exploration.tree);
        if tree.children(id).is_empty() {
            let (row, depth) = (tree.row(id).to_vec(), tree.node(id).depth);
            let instance = tree.store.apply(tree.query.term, &row[1..]);
            writeln!(
                out,
                "eq {} = {} .  --- {name}",
                levels.text(depth, &tree.store, instance)?,
                levels.text(depth, &tree.store, row[0])?
            )?;
        }
    }
    Ok(())
}

pub fn stats(out: Out, exploration: &mut Exploration, style: Style, budget: &Budget) -> Shown {
    let status = status(&mut exploration.tree, budget)?;
    let (tree, module) = (&exploration.tree, &exploration.module);
    writeln!(
        out,
        "{}: {}, {}; {status}",
        style.paint(Role::Name, &format!("T{}", exploration.number)),
        counted(tree.published().len(), "node"),
        counted(tree.narrower.rewriter.rewrites as usize, "rewrite")
    )?;
    let plain = |cells: &[String]| cells.iter().map(|cell| (Role::Plain, cell.clone())).collect::<Vec<_>>();
    let rows: Vec<_> = levels(tree)
        .into_iter()
        .enumerate()
        .map(|(depth, nodes)| plain(&[depth.to_string(), nodes.to_string()]))
        .collect();
    style.table(out, &["level", "nodes"], &[0, 1], &rows)?;
    let mut steps = vec![0usize; module.theory.equations.len()];
    tree.published().iter().filter_map(|&id| tree.node(id).step.as_ref()).for_each(|step| steps[step.equation] += 1);
    let (rewrites, time) = (&tree.narrower.rewriter.by_equation, &tree.narrower.time);
    let rows = module
        .theory
        .equation_ids()
        .filter(|&number| module.theory.equations[number].variant || rewrites[number] > 0)
        .map(|number| {
            let equation =
                format!("[{}] {}", equation_name(module, number), equation_text(module, number, false, style.width));
            let time = format!("{:.2} ms", time[number].as_secs_f64() * 1e3);
            plain(&[
                steps[number].to_string(),
                rewrites[number].to_string(),
                time,
                super::style::clipped(&equation, style.width.saturating_sub(36).max(20)),
            ])
        });
    writeln!(out)?;
    style.table(out, &["steps", "rewrites", "time", "equation"], &[0, 1, 2], &rows.collect::<Vec<_>>())
}

pub fn hits(out: Out, exploration: &Exploration, style: Style, budget: &Budget) -> Shown {
    let (tree, mut levels) = (&exploration.tree, Levels::new(&exploration.module.syntax, true));
    for hit in &exploration.hits {
        budget.spend(16)?;
        let terms = hit.terms.iter().map(|&term| levels.text(tree.node(hit.node).depth, &tree.store, term));
        writeln!(
            out,
            "{}: {}",
            style.paint(Role::Name, &exploration.name(hit.node)),
            terms.collect::<Shown<Vec<_>>>()?.join(", ")
        )?;
    }
    let nodes: Set<_> = exploration.hits.iter().map(|hit| hit.node).collect();
    Ok(writeln!(
        out,
        "{} in {} of {}.",
        counted(exploration.hits.len(), "hit"),
        nodes.len(),
        counted(tree.published().len(), "node")
    )?)
}

pub fn trees<'a>(
    out: Out,
    trees: impl Iterator<Item = &'a mut Exploration>,
    current: Option<TreeId>,
    style: Style,
    budget: &Budget,
) -> Shown {
    let mut rows = Vec::new();
    for exploration in trees {
        let state = if exploration.tree.is_complete(budget)? { "complete" } else { "incomplete" };
        let name =
            format!("T{}{}", exploration.number, if current == Some(exploration.number) { " (current)" } else { "" });
        let input = exploration.input(false, style.width.saturating_sub(40 + exploration.module.name().len()).max(20));
        let cells =
            [exploration.module.name().into(), exploration.tree.published().len().to_string(), state.into(), input];
        rows.push([(Role::Name, name)].into_iter().chain(cells.map(|cell| (Role::Plain, cell))).collect());
    }
    if rows.is_empty() {
        return Ok(writeln!(out, "There are no trees. `explore` and `get variants` start one.")?);
    }
    style.table(out, &["tree", "module", "nodes", "state", "input"], &[2], &rows)
}
