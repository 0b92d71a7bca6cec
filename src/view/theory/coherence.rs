//! The reasons for the verdicts on coherence, and the equations to add.

use super::Explainer;
use crate::analysis::theory::{Coherent, Incoherent, Remedy, Rule};
use crate::term::Variable;
use crate::view::{Out, Shown, counted};

impl Explainer<'_> {
    pub(super) fn covered(self, out: Out, proof: &Coherent) -> Shown {
        match proof.extended {
            0 => self.reporter.say(out, "no variant equation needs an extension"),
            count => self.reporter.say(out, &format!("the extensions of {} are covered", counted(count, "equation"))),
        }
    }

    pub(super) fn uncovered(self, out: Out, witness: &Incoherent) -> Shown {
        let reporter = self.reporter;
        match &witness.remedy {
            Remedy::Add(extensions) => {
                writeln!(out, "  Narrowing does not look inside a longer sum, so it misses variants. Add:")?;
                for extension in extensions {
                    let remark = format!("extends {}", reporter.label(extension.equation));
                    reporter.suggestion(out, &self.sides(extension), &remark)?;
                }
                Ok(())
            }
            Remedy::Endless(equation) => {
                let example = witness.missing.iter().find(|rule| rule.equation == *equation);
                let example = example.unwrap_or(&witness.missing[0]);
                writeln!(out, "  Narrowing does not look inside this term, so it misses variants:")?;
                writeln!(out, "    {}", self.sides(example)[0])?;
                let op = reporter.op(self.report.store.op(example.lhs));
                let axiom = if self.report.store.axioms(example.lhs).iter { "`iter`" } else { "its axioms" };
                let advice = format!(
                    "No finite set of extensions will do, because each calls for another. Declare {op} without \
                     {axiom}, or replace"
                );
                reporter.say(out, &advice)?;
                reporter.equations(out, &[*equation])
            }
        }
    }

    /// The variables for the rest of the sum get names that the module does not use.
    fn sides(self, rule: &Rule) -> [String; 2] {
        let module = self.reporter.module;
        let mut variables = module.theory.equations[rule.equation].variables.clone();
        let names = (1..).map(|count| if count == 1 { "Rest".into() } else { format!("Rest{count}") });
        let is_free = |name: &String| {
            variables.iter().all(|variable| variable.name != *name) && !module.syntax.aliases.contains_key(name)
        };
        let rests: Vec<Variable> = names
            .filter(is_free)
            .zip(&rule.rest)
            .map(|(name, &sort)| Variable { name, sort, inferred: false })
            .collect();
        variables.extend(rests);
        rule.sides().map(|side| self.reporter.term(&self.report.store, &variables, side))
    }
}
