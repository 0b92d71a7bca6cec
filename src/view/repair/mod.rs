//! The report of `repair`: what changed and why, and the verdicts on the result, or else what stood in the way.

mod proposal;
mod speller;
mod text;

pub use proposal::Suggestion;
pub use speller::Speller;
pub use text::{Contents, built_in_laws, file_text, module_text, repaired_module};

use super::report::Reporter;
use super::style::Role;
use super::terms::INLINE;
use super::{Out, Shown, counted};
use crate::analysis::fvp::Assessment;
use crate::analysis::theory::{Report, Verdict};
use crate::repair::{Equation, Failure, Origin, Repair};

/// The module has all changes, and the report has so many.
const MOST_CHANGES: usize = 40;
/// The width of the column that says what kind a change is.
const COLUMN: usize = 12;

struct Entry {
    what: &'static str,
    equation: String,
    reasons: Vec<String>,
}

/// `result` is the name of the repaired module.
pub fn changes(out: Out, reporter: Reporter, speller: &mut Speller, repair: &Repair, result: &str) -> Shown {
    let mut entries: Vec<Entry> =
        repair.equations.iter().filter_map(|equation| entry(reporter, speller, equation)).collect();
    for &id in &repair.dropped {
        let equation = format!("{} {}", reporter.label(id), speller.inline(&speller.law(id)));
        entries.push(Entry { what: "dropped", equation, reasons: vec!["It follows from the others.".into()] });
    }
    for Entry { what, equation, reasons } in entries.iter().take(MOST_CHANGES) {
        writeln!(out, "  {}{equation}", reporter.style.padded(Role::Name, what, COLUMN))?;
        for reason in reasons {
            writeln!(out, "  {:COLUMN$}  {}", "", reporter.style.paint(Role::Faint, reason))?;
        }
    }
    if entries.len() > MOST_CHANGES {
        reporter.say(out, &format!("and {}", counted(entries.len() - MOST_CHANGES, "more change")))?;
    }
    summary(out, reporter, repair, result, entries.len())?;
    if reporter.module.model().is_some() && !entries.is_empty() {
        block(out, reporter, speller, repair)?;
    }
    Ok(())
}

fn summary(out: Out, reporter: Reporter, repair: &Repair, result: &str, changes: usize) -> Shown {
    let equations = &reporter.module.theory.equations;
    let laws = repair.equations.iter().filter_map(|equation| equation.origin.law());
    let unmarked = laws.filter(|&id| !equations[id].variant || !equations[id].executable).count();
    if changes > 0 {
        let size = counted(repair.equations.len(), "variant equation");
        let steps = counted(repair.equivalent.steps, "step");
        return reporter.say(out, &format!("{result} has {size}. It proves the same equalities (checked in {steps})."));
    }
    let words = match (unmarked, repair.fvp) {
        (0, Verdict::Yes) => format!("There is nothing to repair. {result} has the same equations."),
        (0, _) => format!("No better presentation was found. {result} has the same equations."),
        _ => format!("No equation was changed. In {result} they are all marked `variant`."),
    };
    reporter.say(out, &words)
}

fn block(out: Out, reporter: Reporter, speller: &mut Speller, repair: &Repair) -> Shown {
    writeln!(out, "\nPut this in place of the model's equations:\n\n{}", text::model_block(speller, repair))?;
    let terms: Vec<_> = text::model_statements(speller, repair).iter().flat_map(|statement| statement.sides).collect();
    if let Some(name) = text::reserved_function(speller, &terms) {
        reporter
            .say(out, &format!("Tamarin refuses its built-in `{name}` in an equation: declare a function for it."))?;
    }
    Ok(())
}

fn entry(reporter: Reporter, speller: &mut Speller, equation: &Equation) -> Option<Entry> {
    let statement = speller.statement(equation);
    let text = speller.inline(&statement);
    let labelled = |id| format!("{} {text}", reporter.label(id));
    let mut rule = |sides| {
        let statement = speller.unlabelled(sides);
        speller.inline(&statement)
    };
    Some(match equation.origin {
        Origin::Kept(_) => return None,
        Origin::Reversed(id) => Entry { what: "reversed", equation: labelled(id), reasons: Vec::new() },
        Origin::Simplified(id) => {
            let reason = format!("was {}", speller.inline(&speller.law(id)));
            Entry { what: "simplified", equation: labelled(id), reasons: vec![reason] }
        }
        Origin::Extension(base) => {
            Entry { what: "added", reasons: vec![format!("extends {}", rule(base))], equation: text }
        }
        Origin::Overlap { peak, rules } => {
            let [first, second] = rules.map(rule);
            let variables = speller.variables(&[equation.sides[0], equation.sides[1], peak]);
            let peak = speller.term(peak, &variables, INLINE);
            let parents =
                if first == second { format!("{first} with itself") } else { format!("{first} and {second}") };
            Entry {
                what: "added",
                equation: text,
                reasons: vec![format!("from {peak},"), format!("an overlap of {parents}")],
            }
        }
    })
}

/// The ordinary checks' verdicts on the result, which is the reporter's module.
pub fn verdicts(out: Out, reporter: Reporter, report: &Report, assessment: &Assessment) -> Shown {
    let name = reporter.module.name();
    if report.is_convergent() {
        reporter.verdict(out, "Convergent", Verdict::Yes)?;
    } else {
        reporter.verdict(out, "Convergent", Verdict::Unknown)?;
        let open = if report.terminating.is_yes() { "Local confluence" } else { "Termination" };
        reporter.say(out, &format!("{open} was not proved. `check theory in {name} .` says why."))?;
    }
    reporter.verdict(out, "FVP", assessment.verdict())?;
    if assessment.verdict() != Verdict::Yes {
        reporter.say(out, &format!("`check fvp in {name} .` says why."))?;
    }
    Ok(())
}

pub fn failure(out: Out, reporter: Reporter, speller: &mut Speller, failure: &Failure) -> Shown {
    let ending = failure.halt.map_or(String::new(), |halt| format!(": {halt}"));
    reporter.say(out, &format!("No convergent presentation was found{ending}."))?;
    if let Some((sides, law)) = failure.unorientable {
        match law {
            Some(id) => {
                reporter.say(out, "This equation cannot be oriented:")?;
                reporter.equations(out, &[id])?;
            }
            None => {
                reporter.say(out, "This consequence of the equations cannot be oriented:")?;
                let statement = speller.unlabelled(sides);
                writeln!(out, "    {}", speller.inline(&statement))?;
            }
        }
    }
    if !failure.growing.is_empty() && (failure.halt.is_some() || failure.unorientable.is_none()) {
        reporter.say(out, "Completion keeps adding larger equations:")?;
        for &sides in &failure.growing {
            let statement = speller.unlabelled(sides);
            writeln!(out, "    {}", speller.inline(&statement))?;
        }
        writeln!(out, "    ...")?;
    }
    reporter.verdict(out, "Convergent", Verdict::Unknown)?;
    reporter.verdict(out, "FVP", Verdict::Unknown)
}
