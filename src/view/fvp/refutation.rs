//! The proof that a term has infinitely many variants: its loop, and the first members of the family.

use crate::analysis::fvp::{Argument, Refutation, Row};
use crate::term::{Store, TermId};
use crate::view::report::Reporter;
use crate::view::{Out, Shown};

pub fn show(out: Out, reporter: Reporter, store: &Store, row: &Row, refutation: &Refutation) -> Shown {
    let rewriting = |[from, to]: [TermId; 2]| {
        format!("    {}  ->  {}", reporter.variant(store, 0, from), reporter.variant(store, 0, to))
    };
    let term = reporter.term(store, &row.start.variables, row.start.term);
    writeln!(out, "{term} has infinitely many most general variants.")?;
    writeln!(out, "  Narrowing has a loop, which brings the same call back:")?;
    writeln!(out, "{}\n  by", rewriting(refutation.family[0]))?;
    reporter.equations(out, &refutation.equations)?;
    let reason = reason(reporter, refutation.argument);
    reporter.say(out, &format!("{reason}, and no finite set of variants covers the family:"))?;
    for &member in &refutation.family {
        writeln!(out, "{}", rewriting(member))?;
    }
    Ok(writeln!(out, "    ...")?)
}

fn reason(reporter: Reporter, argument: Argument) -> String {
    match argument {
        Argument::Unavoidable => "No step of the loop can be avoided, so these instances need ever more steps".into(),
        Argument::Deeper => {
            "The substitutions stay irreducible, while the normal forms expose ever deeper parts of them".into()
        }
        Argument::Taller => "The substitutions stay irreducible, while the last call sinks ever deeper".into(),
        Argument::More(op) => {
            format!("The normal forms have ever more of {}, which the substitutions cannot supply", reporter.op(op))
        }
        Argument::Erasing => {
            "One step can erase only a small part of a term, so these instances need ever more steps".into()
        }
    }
}
