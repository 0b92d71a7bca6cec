//! What a verdict on the finite variant property is about, what a `yes` assumes, and which premise an `unknown` lacks.

use crate::analysis::fvp::{Basis, Marking, Obstacle};
use crate::analysis::theory::{Finding, Report};
use crate::view::report::Reporter;
use crate::view::{Out, Shown};

pub fn basis(out: Out, reporter: Reporter, basis: &Basis) -> Shown {
    if basis.marking == Marking::Supplied {
        let notice = "No executable equation is marked `variant`, so narrowing uses none. They are checked here as if \
                      they were marked, `nonexec` ones too.";
        reporter.say(out, notice)?;
    }
    if !basis.left_out.is_empty() {
        let lead = match basis.marking {
            Marking::AsWritten => "Narrowing leaves out these equations, which lack `variant` or are `nonexec`:",
            Marking::Supplied => "These equations cannot be marked, and are left out:",
        };
        reporter.say(out, lead)?;
        reporter.equations(out, &basis.left_out)?;
    }
    if !basis.not_narrowed.is_empty() {
        let names: Vec<&str> = basis.not_narrowed.iter().map(|&op| reporter.op(op)).collect();
        reporter.say(out, &format!("Called by a right side, but not narrowed: {}", names.join(" ")))?;
    }
    Ok(())
}

pub fn assumptions(out: Out, reporter: Reporter, report: &Report) -> Shown {
    reporter.say(out, "Every flat term has finitely many most general variants.")?;
    let assumed = match (report.terminating.is_yes(), report.confluent.is_yes()) {
        (true, true) => None,
        (true, false) => Some("confluent"),
        (false, true) => Some("terminating"),
        (false, false) => Some("terminating and confluent"),
    };
    let sentence = match assumed {
        None => "The theory is terminating, locally confluent and coherent.".into(),
        Some(assumed) => format!("It is assumed, not proved, that the theory is {assumed}; `check theory .` says why."),
    };
    reporter.say(out, &sentence)?;
    if let Finding::No(witness) = &report.sort_decreasing {
        let equation = reporter.cited(witness.ascent.equation);
        reporter.say(out, &format!("The searches allow for the sort that {equation} can raise."))?;
    }
    Ok(())
}

pub fn obstacle(out: Out, reporter: Reporter, obstacle: Obstacle) -> Shown {
    let (reason, equation) = match obstacle {
        Obstacle::Unhandled(found) => return reporter.unhandled(out, found),
        Obstacle::Halted(halt) => (format!("The check was not finished: {halt}."), None),
        Obstacle::Unfinished => ("Not every search has ended.".into(), None),
        Obstacle::Fault => {
            ("Variant narrowing assumes what this theory lacks, so finite counts prove nothing here.".into(), None)
        }
        Obstacle::CoherenceUnknown => {
            ("The theory is not known to be coherent; `check theory .` says why.".into(), None)
        }
        Obstacle::Unmarkable(id) => {
            ("No verdict is given without an equation that cannot be `variant`:".into(), Some(id))
        }
        Obstacle::Evaluated(id, op) => {
            let op = reporter.op(op);
            (format!("Rewriting evaluates {op} in ways that the flat terms do not show, and it occurs in"), Some(id))
        }
        Obstacle::CallsBack(id, op) => {
            let op = reporter.op(op);
            (
                format!("An equation without `variant` can bring back a call of {op}, unseen by the flat terms:"),
                Some(id),
            )
        }
        Obstacle::Fed(id, op) => {
            let op = reporter.op(op);
            (
                format!("Narrowing makes terms with {op}, which may keep this equation without `variant` going:"),
                Some(id),
            )
        }
        Obstacle::Words(id, op) => {
            let op = reporter.op(op);
            let reason = format!(
                "Two terms with the associative {op} can have infinitely many unifiers, and a repeated variable makes \
                 narrowing unify such terms in"
            );
            (reason, Some(id))
        }
    };
    reporter.say(out, &reason)?;
    reporter.equations(out, equation.as_slice())
}
