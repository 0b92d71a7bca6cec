//! The table of a model's rules by their variants, and the causes and cures of the largest.

use super::place::Locate;
use crate::analysis::census::Count;
use crate::analysis::theory::Verdict;
use crate::answer::model::{RuleCount, RuleCounts};
use crate::syntax::Span;
use crate::tamarin::Model;
use crate::tamarin::tree::{Kind, Modulo};
use crate::view::report::Reporter;
use crate::view::style::Role;
use crate::view::{Out, Shown, Style, counted};

/// At most this many rules are explained, and this many terms of each.
const MOST_EXPLAINED: usize = 3;
const MOST_CAUSES: usize = 8;
/// Of the rules that are not counted.
const MOST_LISTED: usize = 12;

pub fn show(out: Out, rules: &RuleCounts, model: &Model, soundness: Verdict, locate: Locate, style: Style) -> Shown {
    let reporter = Reporter { module: &rules.module, style };
    let omitted = not_counted(model);
    if rules.counted.is_empty() && rules.skipped.is_empty() && omitted.is_empty() {
        return Ok(());
    }
    let line = |span: Span| {
        let Some(location) = locate(span) else { return "-".into() };
        let is_included = model.files.first().is_some_and(|file| file.source != span.source);
        if is_included { format!("{}:{}", location.file, location.line) } else { location.line.to_string() }
    };
    writeln!(out, "\nVariants of the rules")?;
    table(out, reporter, rules, &line)?;
    if soundness == Verdict::No && !rules.counted.is_empty() {
        reporter.say(out, "The theory has a fault, so Tamarin may find other numbers, or never finish.")?;
    }
    for (name, reason) in rules.skipped.iter().take(MOST_LISTED) {
        let place = line(reason.span.unwrap_or(name.span));
        writeln!(out, "  {} is not counted: {} (line {place})", name.text, reason.message)?;
    }
    if rules.skipped.len() > MOST_LISTED {
        writeln!(out, "  and {} more", rules.skipped.len() - MOST_LISTED)?;
    }
    if !omitted.is_empty() {
        reporter.say(out, &format!("Not counted: {}.", omitted.join("; ")))?;
    }
    for rule in rules.counted.iter().filter(|rule| rule.is_large()).take(MOST_EXPLAINED) {
        explain(out, reporter, rules, rule)?;
    }
    Ok(())
}

fn table(out: Out, reporter: Reporter, rules: &RuleCounts, line: &dyn Fn(Span) -> String) -> Shown {
    let mut rows = Vec::new();
    for rule in rules.counted.iter().filter(|rule| rule.count != Count::Exactly(1)) {
        let role = if rule.is_large() { Role::Warning } else { Role::Plain };
        rows.push(vec![(Role::Name, title(rule)), (Role::Plain, line(rule.name.span)), (role, figure(rule.count))]);
    }
    if !rows.is_empty() {
        reporter.style.table(out, &["rule", "line", "variants"], &[1, 2], &rows)?;
    }
    let others = rules.counted.len() - rows.len();
    if others > 0 {
        let subject = counted(others, if rows.is_empty() { "rule" } else { "other rule" });
        reporter.say(out, &format!("{subject} {} one variant.", if others == 1 { "has" } else { "have" }))?;
    }
    if rules.counted.iter().any(|rule| !rule.count.is_exact()) {
        reporter.say(out, "A number with + is a lower bound: the count met a limit.")?;
    }
    Ok(())
}

fn explain(out: Out, reporter: Reporter, rules: &RuleCounts, rule: &RuleCount) -> Shown {
    let least = if rule.count.is_exact() { "" } else { "at least " };
    let number = grouped(rule.count.number());
    writeln!(out, "\n{} has {least}{number} variants. These terms multiply; alone they have", title(rule))?;
    let causes = &rule.causes[..rule.causes.len().min(MOST_CAUSES)];
    let width = causes.iter().map(|&(_, count)| figure(count).len()).max().unwrap_or(0);
    for &(term, count) in causes {
        let room = reporter.style.width.saturating_sub(width + 6).max(40);
        writeln!(
            out,
            "    {:>width$}  {}",
            figure(count),
            reporter.clipped_term(&rules.store, &rule.variables, term, room)
        )?;
    }
    if rule.causes.len() > causes.len() {
        writeln!(out, "    and {} more", rule.causes.len() - causes.len())?;
    }
    for cure in &rule.cures {
        let names: Vec<String> =
            cure.variables.iter().map(|&variable| reporter.term(&rules.store, &rule.variables, variable)).collect();
        let variants = figure(cure.count);
        let noun = if cure.count == Count::Exactly(1) { "variant" } else { "variants" };
        reporter.say(out, &format!("With {} fresh, it has {variants} {noun}.", enumerated(&names)))?;
    }
    if !rule.cures.is_empty() {
        reporter.say(out, "Write ~ only for a value that is always fresh: else traces are lost.")?;
    }
    Ok(writeln!(out, "  To look:  explore rule {} .", title(rule))?)
}

/// What Tamarin takes variants of, and glints does not.
pub fn not_counted(model: &Model) -> Vec<String> {
    let mut omitted = Vec::new();
    let is_process = |kind| matches!(kind, Kind::Process | Kind::EquivLemma | Kind::DiffEquivLemma);
    if model.outlines.iter().any(|outline| is_process(outline.kind)) {
        omitted.push("processes, which Tamarin turns into further rules".into());
    }
    let variants = model.rules.iter().filter(|rule| rule.modulo == Modulo::Ac).count();
    if variants > 0 {
        omitted.push(format!("{} modulo AC", counted(variants, "rule")));
    }
    if !model.unread.is_empty() {
        omitted.push("the text that could not be read".into());
    }
    omitted
}

/// As `explore rule` takes it.
fn title(rule: &RuleCount) -> String {
    match rule.side {
        Some(side) => format!("{} {side}", rule.name.text),
        None => rule.name.text.clone(),
    }
}

/// `2,304`, or `2,304+` for a lower bound.
fn figure(count: Count) -> String {
    grouped(count.number()) + if count.is_exact() { "" } else { "+" }
}

fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

/// `a, b and c`
fn enumerated(names: &[String]) -> String {
    match names {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
