//! The report of `check fvp`: a row for each operator, the verdict, and its proof or its evidence.

use super::listing::levels;
use super::style::Role;
use super::terms::{INLINE, Levels, cited};
use super::theory::{Explainer, painted, role};
use super::{Out, Shown, Style, counted};
use crate::analysis::fvp::{Argument, Assessment, MOST_NODES, Outcome, Proof, Row, Verdict};
use crate::analysis::theory::Finding;
use crate::budget::Halt;
use crate::module::Module;
use crate::narrow::{NodeId, TreeId};
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::syntax::{Naming, Printer};

/// At most this many operators are explained one by one, and this many levels listed.
const MOST_EXPLAINED: usize = 4;
const MOST_LEVELS: usize = 12;

struct Reporter<'a> {
    module: &'a Module,
    style: Style,
}

/// `trees` has the number of each row's tree, if it has one.
pub fn show(out: Out, module: &Module, assessment: &Assessment, trees: &[Option<TreeId>], style: Style) -> Shown {
    let (reporter, verdict) = (Reporter { module, style }, assessment.verdict());
    let rows = assessment.rows.iter().zip(trees).map(|(row, tree)| {
        let count = row.tree.published().iter().filter(|&&id| row.tree.is_live(id)).count();
        let depth = levels(&row.tree).len().saturating_sub(1);
        let (variants, depth, verdict) = match row.outcome {
            Outcome::Finite => {
                (count.to_string(), depth.to_string(), if assessment.theory.has_fault() { "finite" } else { "yes" })
            }
            Outcome::Infinite(_) => ("infinite".into(), "-".into(), "no"),
            _ => (format!("{count}+"), format!("{depth}+"), "unknown"),
        };
        let cells = [reporter.flat(row, style.width.saturating_sub(38).max(20)), variants, depth]
            .map(|cell| (Role::Plain, cell));
        [
            &cells[..],
            &[(role(verdict), verdict.into()), (Role::Name, tree.map_or("-".into(), |number| format!("T{number}")))],
        ]
        .concat()
    });
    style.table(out, &["term", "variants", "depth", "verdict", "tree"], &[1, 2], &rows.collect::<Vec<_>>())?;
    writeln!(out, "FVP: {}", painted(style, ["yes", "no", "unknown"][verdict as usize]))?;
    if verdict == Verdict::Yes {
        return reporter.assumptions(out, assessment);
    }
    let matters = |row: &Row| {
        if verdict == Verdict::No {
            matches!(row.outcome, Outcome::Infinite(_))
        } else {
            !matches!(row.outcome, Outcome::Finite)
        }
    };
    let explained: Vec<_> = assessment.rows.iter().zip(trees).filter(|(row, _)| matters(row)).collect();
    for &(row, tree) in explained.iter().take(MOST_EXPLAINED) {
        match &row.outcome {
            Outcome::Infinite(proof) => reporter.proof(out, row, proof)?,
            _ => reporter.evidence(out, row, *tree)?,
        }
    }
    if explained.len() > MOST_EXPLAINED {
        writeln!(out, "\nThe table has {} like these.", counted(explained.len() - MOST_EXPLAINED, "further row"))?;
    }
    if assessment.theory.has_fault() {
        writeln!(out)?;
        style.paragraph(
            out,
            "",
            "Variant narrowing assumes what this theory lacks, so finite counts prove nothing here.",
        )?;
        Explainer { module, report: &assessment.theory, style }.show(out, true)?;
    }
    Ok(())
}

impl Reporter<'_> {
    fn flat(&self, row: &Row, width: usize) -> String {
        Printer::new(&self.module.syntax, Naming::user(&row.tree.query.variables)).elided(
            &row.tree.store,
            row.tree.query.term,
            width,
        )
    }

    fn assumptions(&self, out: Out, assessment: &Assessment) -> Shown {
        let report = &assessment.theory;
        self.style.paragraph(out, "  ", "Every flat term has finitely many most general variants.")?;
        let properties = [
            ("terminating", report.terminating.is_yes()),
            ("confluent", report.confluent.is_yes()),
            ("coherent", report.coherent.is_yes()),
        ];
        let assumed: Vec<&str> = properties.into_iter().filter(|&(_, shown)| !shown).map(|(name, _)| name).collect();
        match assumed[..] {
            [] => self.style.paragraph(out, "  ", "The theory is terminating, locally confluent and coherent.")?,
            _ => self.style.paragraph(
                out,
                "  ",
                &format!(
                    "It is assumed, not proved, that the theory is {}; `check theory .` says why.",
                    assumed.join(" and ")
                ),
            )?,
        }
        if let Finding::No(ascent) = &report.sort_decreasing {
            self.style.paragraph(
                out,
                "  ",
                &format!(
                    "It is assumed to do no harm that {} can raise a sort; `check theory .` shows how.",
                    cited(self.module, ascent.equation)
                ),
            )?;
        }
        let signature = self.module.theory.signature();
        let is_word = |&op: &OpId| signature.op(op).axioms.assoc && !signature.op(op).axioms.comm;
        if let Some(op) = signature.ops().find(|op| is_word(op) && self.module.theory.variant_equations().count() > 0) {
            let caveat = format!(
                "A term with {} may still have infinitely many, because unification modulo associativity can have infinitely many answers; `get variants` then warns.",
                signature.op(op).name
            );
            self.style.paragraph(out, "  ", &caveat)?;
        }
        let plain = self
            .module
            .theory
            .equations
            .iter()
            .zip(&self.module.user_equations)
            .filter(|&(equation, &own)| own && equation.executable && !equation.variant);
        match plain.count() {
            0 => Ok(()),
            count => self.style.paragraph(
                out,
                "  ",
                &format!(
                    "This is about the `variant` equations only; the module has {} without that attribute.",
                    counted(count, "equation")
                ),
            ),
        }
    }

    fn proof(&self, out: Out, row: &Row, proof: &Proof) -> Shown {
        let mut printer = Printer::new(&self.module.syntax, Naming::level(0).with_sorts(false));
        let mut rewriting = |[from, to]: [_; 2]| {
            format!(
                "    {}  ->  {}",
                printer.elided(&row.tree.store, from, INLINE),
                printer.elided(&row.tree.store, to, INLINE)
            )
        };
        writeln!(out, "\n{} has infinitely many most general variants.", self.flat(row, INLINE))?;
        let conclusion = match &proof.argument {
            Argument::Loop { instance, result, equations } => {
                writeln!(
                    out,
                    "  Narrowing has a loop, which brings the same call back:\n{}\n  by",
                    rewriting([*instance, *result])
                )?;
                for &number in equations {
                    writeln!(out, "    {}", cited(self.module, number))?;
                }
                "No step of the loop can be avoided, so these instances need ever more steps, and no finite set of variants covers the family:"
            }
            Argument::Distribution { instance, result } => {
                writeln!(out, "  It distributes over a sum:\n{}", rewriting([*instance, *result]))?;
                "These normal forms have ever more calls, and no finite set of variants covers the family:"
            }
        };
        self.style.paragraph(out, "  ", conclusion)?;
        for &member in &proof.family {
            writeln!(out, "{}", rewriting(member))?;
        }
        Ok(writeln!(out, "    ...")?)
    }

    fn evidence(&self, out: Out, row: &Row, tree: Option<TreeId>) -> Shown {
        let reason = match row.outcome {
            Outcome::Unfinished(None) => format!("the search was given up at {MOST_NODES} variants"),
            Outcome::Unfinished(Some(Halt::Time)) => {
                "the search did not end in time (`set timeout` gives it more)".into()
            }
            Outcome::Unfinished(Some(halt)) => format!("the search was stopped: {halt}"),
            _ => "the search ended, but unification modulo associativity may have missed variants".into(),
        };
        writeln!(out, "\n{}: {reason}.", self.flat(row, INLINE))?;
        if let Some(runaway) = row
            .tree
            .narrower
            .rewriter
            .runaway
            .as_ref()
            .filter(|_| matches!(row.outcome, Outcome::Unfinished(Some(Halt::Loop))))
        {
            writeln!(
                out,
                "  This term has no normal form: {}",
                Levels::new(&self.module.syntax, true).at(0).elided(&row.tree.store, runaway.term, INLINE)
            )?;
            runaway.equations.iter().try_for_each(|&number| writeln!(out, "    {}", cited(self.module, number)))?;
        }
        let Some(number) = tree else { return Ok(()) };
        let counts = levels(&row.tree);
        let listed: Vec<String> = counts
            .iter()
            .take(MOST_LEVELS)
            .map(usize::to_string)
            .chain((counts.len() > MOST_LEVELS).then(|| "...".into()))
            .collect();
        writeln!(out, "  Variants per level: {}", listed.join(", "))?;
        let name = |id: NodeId| format!("V{}", row.tree.number(id));
        let Some((id, ancestor)) = row.whistle else {
            return Ok(writeln!(out, "  To look:  select tree T{number} .  show tree .")?);
        };
        writeln!(
            out,
            "  The embedding whistles at {}, which embeds {}: a hint of a loop, not a proof.",
            name(id),
            name(ancestor)
        )?;
        let mut printers = Levels::new(&self.module.syntax, false);
        for id in [ancestor, id] {
            writeln!(
                out,
                "    {}  {}",
                name(id),
                printers.at(row.tree.node(id).depth).elided(&row.tree.store, row.tree.term(id), INLINE)
            )?;
        }
        writeln!(out, "  The equations on that loop:")?;
        let between = [id].into_iter().chain(row.tree.ancestors(id)).take_while(|&node| node != ancestor);
        let mut equations: Vec<EquationId> =
            between.filter_map(|node| Some(row.tree.node(node).step.as_ref()?.equation)).collect();
        equations.sort_unstable();
        equations.dedup();
        equations.iter().try_for_each(|&number| writeln!(out, "    {}", cited(self.module, number)))?;
        Ok(writeln!(
            out,
            "  To look:  select tree T{number} .  show path {} .  compare {} {} .",
            name(id),
            name(ancestor),
            name(id)
        )?)
    }
}
