//! The four verdicts of `check theory`, each with its reason or its witness.

use super::style::Role;
use super::terms::{INLINE, cited, equation_name};
use super::{Out, Shown, Style, counted};
use crate::analysis::theory::{Ascent, Cycle, Doubt, Extension, Finding, Linear, Measure, Peak, Report, Unsure};
use crate::module::Module;
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::syntax::{Naming, Printer};
use crate::term::{TermId, Variable};

pub struct Explainer<'a> {
    pub module: &'a Module,
    pub report: &'a Report,
    pub style: Style,
}

pub fn painted(style: Style, verdict: &str) -> String {
    style.paint(role(verdict), verdict)
}

pub fn role(verdict: &str) -> Role {
    match verdict {
        "yes" => Role::Good,
        "no" => Role::Bad,
        _ => Role::Warning,
    }
}

impl Explainer<'_> {
    /// All four verdicts, or only those that are `no`.
    pub fn show(&self, out: Out, only_faults: bool) -> Shown {
        let Report { terminating, confluent, coherent, sort_decreasing, .. } = self.report;
        self.finding(
            out,
            "Terminating",
            terminating,
            only_faults,
            |measure| self.measure(measure),
            |out, cycle| self.cycle(out, cycle),
        )?;
        let joined = |&pairs: &usize| {
            if pairs == 0 {
                "there is no critical pair".into()
            } else {
                format!("{}, all joinable", counted(pairs, "critical pair"))
            }
        };
        self.finding(out, "Locally confluent", confluent, only_faults, joined, |out, peak| {
            writeln!(out, "  This term has two normal forms:")?;
            self.peak(out, peak)
        })?;
        let covered = |&count: &usize| {
            if count == 0 {
                "no variant equation needs an extension".into()
            } else {
                format!("the extensions of {} are covered", counted(count, "equation"))
            }
        };
        self.finding(out, "Coherent", coherent, only_faults, covered, |out, missing| self.missing(out, missing))?;
        self.finding(
            out,
            "Sort-decreasing",
            sort_decreasing,
            only_faults,
            |()| String::new(),
            |out, ascent| self.ascent(out, ascent),
        )
    }

    fn finding<P, W>(
        &self,
        out: Out,
        title: &str,
        finding: &Finding<P, W>,
        only_faults: bool,
        proof: impl Fn(&P) -> String,
        witness: impl Fn(Out, &W) -> Shown,
    ) -> Shown {
        let verdict = match finding {
            Finding::No(_) => "no",
            _ if only_faults => return Ok(()),
            Finding::Yes(_) => "yes",
            Finding::Unknown(_) => "unknown",
        };
        writeln!(out, "{title}: {}", painted(self.style, verdict))?;
        match finding {
            Finding::Yes(found) => Some(proof(found))
                .filter(|reason| !reason.is_empty())
                .map_or(Ok(()), |reason| self.style.paragraph(out, "  ", &reason)),
            Finding::No(found) => witness(out, found),
            Finding::Unknown(unsure) => self.unsure(out, unsure),
        }
    }

    fn term(&self, variables: &[Variable], term: TermId) -> String {
        Printer::new(&self.module.syntax, Naming::user(variables)).elided(&self.report.store, term, 10 * INLINE)
    }

    fn op(&self, op: OpId) -> &str {
        &self.module.theory.signature().op(op).name
    }

    fn measure(&self, measure: &Measure) -> String {
        match measure {
            Measure::NoEquations => "there are no equations".into(),
            Measure::Size => {
                "every equation lowers the size of a term: the number of its symbols, identities aside".into()
            }
            Measure::PathOrder(precedence) if precedence.is_empty() => {
                "by a recursive path order, with any precedence".into()
            }
            Measure::PathOrder(precedence) => {
                let pairs: Vec<String> = precedence
                    .iter()
                    .map(|&(above, below)| format!("{} > {}", self.op(above), self.op(below)))
                    .collect();
                format!("by a recursive path order, with the precedence {}", pairs.join(", "))
            }
            Measure::Interpretation(meanings) => {
                let formula = |Linear { factors, constant }: &Linear| {
                    let terms = factors.iter().enumerate().map(|(place, &factor)| {
                        format!("{}x{} + ", if factor == 1 { String::new() } else { format!("{factor} ") }, place + 1)
                    });
                    format!("{}{constant}", terms.collect::<String>())
                };
                let meanings: Vec<String> = meanings
                    .iter()
                    .map(|(op, meaning)| format!("{} counts {}", self.op(*op), formula(meaning)))
                    .collect();
                format!(
                    "by a linear interpretation: every equation lowers the size of a term if {}",
                    meanings.join(", ")
                )
            }
        }
    }

    fn equations(&self, out: Out, numbers: &[EquationId]) -> Shown {
        for (index, &number) in numbers.iter().enumerate() {
            if !numbers[..index].contains(&number) {
                writeln!(out, "    {}", cited(self.module, number))?;
            }
        }
        Ok(())
    }

    fn cycle(&self, out: Out, Cycle { start, end, equations, identity }: &Cycle) -> Shown {
        let variables = &self.module.theory.equations[equations[0]].variables;
        writeln!(out, "  This term loops:\n    {}", self.term(variables, *start))?;
        if let &Some(op) = identity {
            let name = &self.module.theory.signature().op(op).name;
            writeln!(out, "  Modulo the axioms it holds the identity of {name}, which is no normal form.")?;
        }
        writeln!(
            out,
            "  It rewrites to a term that holds an instance of it again:\n    {}\n  by",
            self.term(variables, *end)
        )?;
        self.equations(out, equations)
    }

    fn peak(&self, out: Out, Peak { term, normal_forms, equations }: &Peak) -> Shown {
        writeln!(out, "    {}", self.term(&[], *term))?;
        for (&form, &number) in normal_forms.iter().zip(equations) {
            writeln!(
                out,
                "  starting with {}, it reduces to\n    {}",
                cited(self.module, number),
                self.term(&[], form)
            )?;
        }
        Ok(())
    }

    fn missing(&self, out: Out, missing: &[Extension]) -> Shown {
        writeln!(out, "  Narrowing does not look inside a longer sum, so it misses variants. Add:")?;
        for Extension { equation, sides, rest } in missing {
            let mut variables = self.module.theory.equations[*equation].variables.clone();
            for &sort in rest {
                let is_free = |name: &String| {
                    variables.iter().all(|variable| variable.name != *name)
                        && !self.module.syntax.aliases.contains_key(name)
                };
                let name = (1..)
                    .map(|count| if count == 1 { "Rest".into() } else { format!("Rest{count}") })
                    .find(is_free)
                    .unwrap_or_default();
                variables.push(Variable { name, sort, inferred: false });
            }
            let [lhs, rhs] = sides.map(|side| self.term(&variables, side));
            writeln!(
                out,
                "    eq {lhs} = {rhs} [variant] .\n      --- extends [{}]",
                equation_name(self.module, *equation)
            )?;
        }
        Ok(())
    }

    fn ascent(&self, out: Out, Ascent { equation, sides, .. }: &Ascent) -> Shown {
        let (mut store, mut variables) =
            (self.report.store.clone(), self.module.theory.equations[*equation].variables.clone());
        for variable in store.variables(sides) {
            variables[store.var_id(variable)].sort = store.sort(variable);
        }
        writeln!(out, "  In this instance of {} the sort goes up:", cited(self.module, *equation))?;
        for (lead, side) in ["    ", "  = "].into_iter().zip(*sides) {
            writeln!(
                out,
                "{lead}{}   has the sort {}",
                self.term(&variables, side),
                store.signature().sorts.name(store.sort(side))
            )?;
        }
        Ok(())
    }

    fn unsure(&self, out: Out, unsure: &Unsure) -> Shown {
        let (reason, equations): (String, &[EquationId]) = match unsure {
            Unsure::Halted(halt) => (format!("The check was not finished: {halt}."), &[]),
            Unsure::Conditional(number) => ("Conditions and `owise` are not analysed, and matter in".into(), std::slice::from_ref(number)),
            Unsure::Builtin(number) => ("Built-in operations are not analysed, and one is called in".into(), std::slice::from_ref(number)),
            Unsure::Memberships => ("Memberships are not analysed, and may change the sorts of the equations' terms.".into(), &[]),
            Unsure::NoOrderFound => ("No size measure, path order or linear interpretation was found, and no loop either.".into(), &[]),
            Unsure::Pairs(Doubt::Unlisted(equations)) => ("Unification cannot list all the overlaps of".into(), equations),
            Unsure::Pairs(Doubt::Endless(equations)) => ("No normal form was reached for an overlap of".into(), equations),
            Unsure::Pairs(Doubt::LostSort(equations)) => ("A step that raises a sort may stop a variable from matching, and critical pairs do not show that. See".into(), equations),
            Unsure::Pairs(Doubt::JoinsByCases(_)) => ("Some normal forms differ only until each variable is known to be the identity or not, so all their ground instances agree. For example:".into(), &[]),
        };
        self.style.paragraph(out, "  ", &reason)?;
        if let Unsure::Pairs(Doubt::JoinsByCases(peak)) = unsure {
            self.peak(out, peak)
        } else {
            self.equations(out, equations)
        }
    }
}
