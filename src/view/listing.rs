//! Lists about whole trees: resultants, statistics, query hits, and the trees of a session.

use super::exploration::Speller;
use super::rules::{rule_name, rule_text};
use super::style::{Role, VariableSorts, clipped};
use super::terms::{Levels, equation_name, equation_text};
use super::{Exploration, Out, Shown, Style, counted};
use crate::budget::{Budget, Limited};
use crate::narrow::{Law, Tree, TreeId};
use crate::util::Set;

pub fn status(tree: &mut Tree, budget: &Budget) -> Limited<&'static str> {
    let is_exhausted = tree.is_exhausted(None, budget)?;
    Ok(match (is_exhausted, tree.may_miss_variants()) {
        (true, false) => "complete",
        (true, true) if tree.search.is_some() => "no node is open, but states may be missing (associative unification)",
        (false, true) if tree.search.is_some() => {
            "some nodes are open, and states may be missing (associative unification)"
        }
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

/// An equation or a rule for the end of each branch. In the tree of a problem, that is a simpler problem instead.
pub fn resultants(out: Out, exploration: &mut Exploration, style: Style, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let is_problem = exploration.is_problem();
    // Maude can read an equation only with its sorts.
    let sorts = if is_problem { VariableSorts::Hidden } else { VariableSorts::Shown };
    let mut speller = Speller::new(&module.syntax, &exploration.tree, sorts);
    if is_problem {
        writeln!(out, "T{} is the tree of a problem, so each branch ends in a simpler problem.", exploration.number)?;
    }
    for id in exploration.selection(None) {
        budget.spend(64)?;
        if !exploration.tree.children(id).is_empty() {
            continue;
        }
        let name = exploration.name(id);
        let tree = &mut exploration.tree;
        let substitution = tree.row(id)[1..].to_vec();
        let instance = tree.store.apply(tree.start_term(id), &substitution);
        let left = speller.text(tree, id, instance)?;
        let right = speller.text(tree, id, tree.term(id))?;
        if is_problem {
            writeln!(
                out,
                "{}: {left}\n    {} {right}",
                style.paint(Role::Name, &name),
                style.paint(Role::Faint, "becomes")
            )?;
        } else if tree.search.is_some() {
            writeln!(out, "rl {left} => {right} .  --- {name}")?;
        } else {
            writeln!(out, "eq {left} = {right} .  --- {name}")?;
        }
    }
    Ok(())
}

fn plain(cells: impl IntoIterator<Item = String>) -> Vec<(Role, String)> {
    cells.into_iter().map(|cell| (Role::Plain, cell)).collect()
}

pub fn stats(out: Out, exploration: &mut Exploration, style: Style, budget: &Budget) -> Shown {
    let status = status(&mut exploration.tree, budget)?;
    let tree = &exploration.tree;
    let name = style.paint(Role::Name, &format!("T{}", exploration.number));
    let nodes = counted(tree.published().len(), "node");
    let rewrites = counted(tree.narrower.rewriter.rewrites as usize, "rewrite");
    writeln!(out, "{name}: {nodes}, {rewrites}; {status}")?;
    let mut rows = Vec::new();
    for (depth, nodes) in levels(tree).into_iter().enumerate() {
        rows.push(plain([depth.to_string(), nodes.to_string()]));
    }
    style.table(out, &["level", "nodes"], &[0, 1], &rows)?;
    writeln!(out)?;
    if tree.search.is_some() { rule_stats(out, exploration, style) } else { equation_stats(out, exploration, style) }
}

/// A row for each rule that narrows, with the steps by it that gave a node.
fn rule_stats(out: Out, exploration: &Exploration, style: Style) -> Shown {
    let tree = &exploration.tree;
    let module = &exploration.module;
    let room = style.width.saturating_sub(12).max(20);
    let mut rows = Vec::new();
    for rule in module.theory.narrowing_rules() {
        let steps = tree.published().iter().filter_map(|&id| tree.node(id).step.as_ref());
        let count = steps.filter(|step| step.law == Law::Rule(rule)).count();
        let text = rule_text(module, rule, VariableSorts::Hidden, style.width);
        rows.push(plain([count.to_string(), clipped(&format!("[{}] {text}", rule_name(module, rule)), room)]));
    }
    style.table(out, &["steps", "rule"], &[0], &rows)
}

/// A row for each equation that can narrow, or that has rewritten.
fn equation_stats(out: Out, exploration: &Exploration, style: Style) -> Shown {
    let tree = &exploration.tree;
    let module = &exploration.module;
    let mut steps = vec![0usize; module.theory.equations.len()];
    for &id in tree.published() {
        if let Some(equation) = tree.node(id).step.as_ref().and_then(|step| step.law.equation()) {
            steps[equation] += 1;
        }
    }
    let room = style.width.saturating_sub(36).max(20);
    let mut rows = Vec::new();
    for number in module.theory.equation_ids() {
        let rewrites = tree.narrower.rewriter.by_equation[number];
        if !module.theory.equations[number].variant && rewrites == 0 {
            continue;
        }
        let time = format!("{:.2} ms", tree.narrower.time[number].as_secs_f64() * 1e3);
        let text = equation_text(module, number, VariableSorts::Hidden, style.width);
        let equation = clipped(&format!("[{}] {text}", equation_name(module, number)), room);
        rows.push(plain([steps[number].to_string(), rewrites.to_string(), time, equation]));
    }
    style.table(out, &["steps", "rewrites", "time", "equation"], &[0, 1, 2], &rows)
}

pub fn hits(out: Out, exploration: &Exploration, style: Style, budget: &Budget) -> Shown {
    let mut levels = Levels::new(&exploration.module.syntax, VariableSorts::Shown);
    for hit in &exploration.hits {
        budget.spend(16)?;
        let mut terms = Vec::new();
        for &term in &hit.terms {
            terms.push(levels.text(exploration.depth(hit.node), &exploration.tree.store, term)?);
        }
        writeln!(out, "{}: {}", style.paint(Role::Name, &exploration.name(hit.node)), terms.join(", "))?;
    }
    let hits = counted(exploration.hits.len(), "hit");
    let nodes_hit: Set<_> = exploration.hits.iter().map(|hit| hit.node).collect();
    let nodes = counted(exploration.tree.published().len(), "node");
    Ok(writeln!(out, "{hits} in {} of {nodes}.", nodes_hit.len())?)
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
        let mut name = format!("T{}", exploration.number);
        if current == Some(exploration.number) {
            name += " (current)";
        }
        let module = exploration.module.name();
        let nodes = exploration.tree.published().len();
        let room = style.width.saturating_sub(40 + module.len()).max(20);
        let input = exploration.input(VariableSorts::Hidden, room);
        let mut row = vec![(Role::Name, name)];
        row.extend(plain([module.into(), nodes.to_string(), state.into(), input]));
        rows.push(row);
    }
    if rows.is_empty() {
        return Ok(writeln!(out, "There are no trees. `explore` and `get variants` start one.")?);
    }
    style.table(out, &["tree", "module", "nodes", "state", "input"], &[2], &rows)
}
