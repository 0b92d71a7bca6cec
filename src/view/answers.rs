//! The commands about terms and their answers, in the lines that Maude prints.

use std::time::Duration;

use super::style::VariableSorts;
use super::terms::Levels;
use super::{Exploration, Out, Shown};
use crate::answer::{Answer, Form, Legend, Noun, Problem, Reduction, RewriteCounts};
use crate::budget::Budget;
use crate::narrow::NodeId;
use crate::syntax::ast::Request;
use crate::syntax::{Naming, Printer};
use crate::term::{Store, TermId};
use crate::unify::Coverage;

/// An echo is for orientation, so a huge term is cut off.
pub(super) const LONGEST_ECHO: usize = 10_000;

/// The command as it was understood.
pub fn echo(out: Out, request: &Request, problem: &Problem) -> Shown {
    let form = Form::of(request.verb);
    let mut printer = Printer::new(&problem.module.syntax, Naming::typed(&problem.variables));
    let mut text = |term| printer.elided(&problem.store, term, LONGEST_ECHO);

    write!(out, "{}", form.words)?;
    if let Some(bound) = request.bound {
        write!(out, " [{bound}]")?;
    }
    let mut pairs = Vec::new();
    for &(left, right) in &problem.pairs {
        pairs.push(match form.relation() {
            Some(relation) => format!("{} {relation} {}", text(left), text(right)),
            None => text(left),
        });
    }
    write!(out, " in {} : {}", problem.module.name(), pairs.join(" /\\ "))?;
    if !problem.irreducible.is_empty() {
        let constraints: Vec<String> = problem.irreducible.iter().map(|&term| text(term)).collect();
        write!(out, " such that {} irreducible", constraints.join(", "))?;
    }
    Ok(writeln!(out, " .")?)
}

/// The line `rewrites: N`, with the time if that is wanted.
pub fn rewrites_line(rewrites: u64, time: Option<Duration>) -> String {
    match time {
        Some(time) => format!("rewrites: {rewrites} in {}ms real\n", time.as_millis()),
        None => format!("rewrites: {rewrites}\n"),
    }
}

/// The answer of `parse`.
pub fn parsed(out: Out, problem: &Problem) -> Shown {
    let mut printer = Printer::new(&problem.module.syntax, Naming::user(&problem.variables));
    sorted(out, &mut printer, &problem.store, problem.term())
}

/// The answer of `reduce`, after `statistics`. Nothing is written if the term is too long.
pub fn reduced(out: Out, problem: &Problem, reduction: &Reduction, statistics: &str) -> Shown {
    let store = &problem.store;
    let mut printer = Printer::new(&problem.module.syntax, Naming::user(&problem.variables));
    let term = printer.print(store, reduction.normal_form)?;
    let sort = store.signature().sorts.name(store.sort(reduction.normal_form));
    Ok(writeln!(out, "{statistics}result {sort}: {term}")?)
}

/// `Embeds: yes` or the like.
pub fn relation(out: Out, name: &str, holds: bool) -> Shown {
    Ok(writeln!(out, "{name}: {}", if holds { "yes" } else { "no" })?)
}

/// Writes the answers of one search.
pub struct Writer<'a> {
    legend: &'a Legend,
    for_variants: Levels<'a>,
    for_substitutions: Printer<'a>,
}

impl<'a> Writer<'a> {
    pub fn new(legend: &'a Legend) -> Self {
        let syntax = &legend.module.syntax;
        Self {
            legend,
            for_variants: Levels::new(syntax, VariableSorts::Shown),
            for_substitutions: Printer::new(syntax, legend.naming()),
        }
    }

    /// `number` counts from 1. `rewrites` is the line with the count so far.
    pub fn answer(&mut self, out: Out, store: &Store, answer: &Answer, number: usize, rewrites: &str) -> Shown {
        heading(out, self.legend.noun, number)?;
        if self.legend.rewrite_counts == RewriteCounts::Throughout {
            out.write_all(rewrites.as_bytes())?;
        }
        let printer = match *answer {
            Answer::Variant { term, depth, .. } => {
                sorted(out, self.for_variants.at(depth), store, term)?;
                self.for_variants.at(depth)
            }
            Answer::Substitution(_) if self.legend.names.is_empty() => return Ok(writeln!(out, "empty substitution")?),
            Answer::Substitution(_) => &mut self.for_substitutions,
        };
        bindings(out, printer, store, &self.legend.names, answer.values())
    }

    /// What follows the last of all answers, of which there were `count`.
    pub fn exhausted(&self, out: Out, count: usize, coverage: Coverage, rewrites: &str) -> Shown {
        let noun = self.legend.noun;
        match self.legend.rewrite_counts {
            RewriteCounts::Never if count > 0 => {}
            RewriteCounts::Never if noun == Noun::Matcher => writeln!(out, "No match.")?,
            RewriteCounts::Never => writeln!(out, "No unifier.")?,
            RewriteCounts::Once => ending(out, noun, count, coverage)?,
            RewriteCounts::Throughout => {
                ending(out, noun, count, coverage)?;
                out.write_all(rewrites.as_bytes())?;
            }
        }
        Ok(())
    }
}

/// The variants or states of a tree so far, or of one branch.
pub fn tree_variants(out: Out, exploration: &mut Exploration, branch: Option<NodeId>, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    if exploration.tree.search.is_some() {
        let nodes = exploration.selection(branch);
        return super::search::Writer::new(&module, &exploration.tree).listing(
            out,
            &mut exploration.tree,
            &nodes,
            budget,
        );
    }
    let mut levels = Levels::new(&module.syntax, VariableSorts::Shown);
    let names = exploration.variable_names();
    let nodes = exploration.selection(branch);
    let tree = &mut exploration.tree;
    let rewrites = rewrites_line(tree.narrower.rewriter.rewrites, None);
    for &id in &nodes {
        budget.spend(64)?;
        heading(out, Noun::Variant, tree.number(id).index() + 1)?;
        out.write_all(rewrites.as_bytes())?;
        let printer = levels.at(tree.node(id).depth);
        sorted(out, printer, &tree.store, tree.term(id))?;
        bindings(out, printer, &tree.store, &names, &tree.row(id)[1..])?;
    }
    if nodes.len() < tree.published().len() {
        writeln!(out, "\nThese are the variants of one branch.")?;
    } else if tree.is_exhausted(None, budget)? {
        let coverage = if tree.may_miss_variants() { Coverage::Incomplete } else { Coverage::Complete };
        ending(out, Noun::Variant, nodes.len(), coverage)?;
    } else {
        writeln!(out, "\nThe tree has open nodes, so there may be further variants.")?;
    }
    Ok(())
}

/// The last line of a narrowing search that ran out. Only a complete one says that there are no more.
pub fn ending(out: Out, noun: Noun, count: usize, coverage: Coverage) -> Shown {
    let plural = format!("{}s", title(noun).to_lowercase());
    match coverage {
        _ if count == 0 => writeln!(out, "\nNo {plural}.")?,
        Coverage::Complete => writeln!(out, "\nNo more {plural}.")?,
        Coverage::Incomplete => writeln!(out, "\nNo more {plural} were found, but some may be missing.")?,
    }
    Ok(())
}

fn title(noun: Noun) -> &'static str {
    match noun {
        Noun::Variant => "Variant",
        Noun::Unifier => "Unifier",
        Noun::Matcher => "Matcher",
    }
}

// The lines below are most of a long output. They are written in pieces, which is faster than formatting them.

/// A blank line, and `Variant 3` or the like.
fn heading(out: Out, noun: Noun, number: usize) -> Shown {
    let mut digits = itoa::Buffer::new();
    for piece in ["\n", title(noun), " ", digits.format(number), "\n"] {
        out.write_all(piece.as_bytes())?;
    }
    Ok(())
}

/// `Sort: term`
fn sorted(out: Out, printer: &mut Printer, store: &Store, term: TermId) -> Shown {
    let sort = store.signature().sorts.name(store.sort(term));
    for piece in [sort.as_bytes(), b": ", printer.bytes(store, term)?, b"\n"] {
        out.write_all(piece)?;
    }
    Ok(())
}

/// One line `X --> value` for each name.
fn bindings(out: Out, printer: &mut Printer, store: &Store, names: &[String], values: &[TermId]) -> Shown {
    for (name, &value) in names.iter().zip(values) {
        for piece in [name.as_bytes(), b" --> ", printer.bytes(store, value)?, b"\n"] {
            out.write_all(piece)?;
        }
    }
    Ok(())
}
