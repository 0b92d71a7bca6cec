//! The words that the reports of the checks share. Every term, equation and operator in them is written here.

use super::style::Role;
use super::tamarin::{TamarinPrinter, function_name};
use super::terms::{INLINE, cited, equation_name};
use super::{Out, Shown, Style};
use crate::analysis::theory::{Feature, Place, Report, Use, Verdict};
use crate::module::Module;
use crate::repair::Laws;
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::syntax::{Naming, Printer};
use crate::term::{Store, TermId, Variable};

/// A list of equations is cut off after this many.
const MOST_LISTED: usize = 12;

#[derive(Clone, Copy)]
pub struct Reporter<'a> {
    pub module: &'a Module,
    pub style: Style,
}

pub fn word(verdict: Verdict) -> (Role, &'static str) {
    match verdict {
        Verdict::Yes => (Role::Good, "yes"),
        Verdict::No => (Role::Bad, "no"),
        Verdict::Unknown => (Role::Warning, "unknown"),
    }
}

impl Reporter<'_> {
    pub fn heading(self, out: Out) -> Shown {
        Ok(writeln!(out, "Module {}", self.style.paint(Role::Name, self.module.name()))?)
    }

    /// Scripts look for this line, so it holds nothing else.
    pub fn verdict(self, out: Out, question: &str, verdict: Verdict) -> Shown {
        let (role, word) = word(verdict);
        Ok(writeln!(out, "{question}: {}", self.style.paint(role, word))?)
    }

    pub fn say(self, out: Out, text: &str) -> Shown {
        self.style.paragraph(out, "  ", text)
    }

    /// A term with these variables. Any further ones are numbered.
    pub fn term(self, store: &Store, variables: &[Variable], term: TermId) -> String {
        self.clipped_term(store, variables, term, 10 * INLINE)
    }

    pub fn clipped_term(self, store: &Store, variables: &[Variable], term: TermId, width: usize) -> String {
        match self.module.model() {
            Some(model) => TamarinPrinter::new(model, store, variables).elided(term, width),
            None => Printer::new(&self.module.syntax, Naming::user(variables)).elided(store, term, width),
        }
    }

    /// A term with the numbered variables of a variant at this depth, without their sorts.
    pub fn variant(self, store: &Store, depth: usize, term: TermId) -> String {
        if self.module.model().is_some() {
            return self.clipped_term(store, &[], term, INLINE);
        }
        Printer::new(&self.module.syntax, Naming::level(depth).with_sorts(false)).elided(store, term, INLINE)
    }

    pub fn op(&self, op: OpId) -> &str {
        let theory = &self.module.theory;
        match self.module.model() {
            Some(model) => function_name(model, &theory.store, op),
            None => &theory.signature().op(op).name,
        }
    }

    pub fn cited(self, id: EquationId) -> String {
        if self.module.model().is_none() {
            return cited(self.module, id);
        }
        let theory = &self.module.theory;
        let equation = &theory.equations[id];
        let side = |term| self.clipped_term(&theory.store, &equation.variables, term, INLINE);
        format!("{} {} = {}", self.label(id), side(equation.lhs), side(equation.rhs))
    }

    /// An equation to paste into the user's file, with a remark under it.
    pub fn suggestion(self, out: Out, [lhs, rhs]: &[String; 2], remark: &str) -> Shown {
        match self.module.model() {
            Some(_) => Ok(writeln!(out, "    equations: {lhs} = {rhs}\n      // {remark}")?),
            None => Ok(writeln!(out, "    eq {lhs} = {rhs} [variant] .\n      --- {remark}")?),
        }
    }

    pub fn label(self, id: EquationId) -> String {
        format!("[{}]", equation_name(self.module, id))
    }

    /// Each once, on a line of its own.
    pub fn equations(self, out: Out, ids: &[EquationId]) -> Shown {
        let mut listed = Vec::new();
        for (index, id) in ids.iter().enumerate() {
            if listed.len() == MOST_LISTED {
                return Ok(writeln!(out, "    and {} more", ids.len() - index)?);
            }
            if !listed.contains(id) {
                listed.push(*id);
                writeln!(out, "    {}", self.cited(*id))?;
            }
        }
        Ok(())
    }

    /// Ends a report that has found a fault, unless `repair` would refuse the theory.
    pub fn point_to_repair(self, out: Out, report: &Report) -> Shown {
        if !report.contents.as_ref().is_ok_and(|contents| contents.inventory.admit::<Laws>().is_ok()) {
            return Ok(());
        }
        Ok(writeln!(out, "\n`repair in {} .` looks for equivalent equations that work.", self.module.name())?)
    }

    /// Says that the theorem for a verdict does not cover this.
    pub fn unhandled(self, out: Out, Use { feature, place }: Use) -> Shown {
        let reason = format!("The check does not cover {}.", described(feature));
        match place {
            Place::Equation(id) => {
                self.say(out, &format!("{reason} See"))?;
                self.equations(out, &[id])
            }
            Place::Operator(op) => self.say(out, &format!("{reason} See the operator {}.", self.op(op))),
            Place::Kind(kind) => {
                let kind = self.module.theory.signature().sorts.name(kind);
                self.say(out, &format!("{reason} See the kind {kind}."))
            }
        }
    }
}

pub fn described(feature: Feature) -> &'static str {
    match feature {
        Feature::Condition => "conditions",
        Feature::Owise => "`owise`",
        Feature::Membership => "memberships, which can change the sorts of the equations' terms",
        Feature::Comparison => "tests such as `==`, whose answer on a term need not hold for its instances",
        Feature::BuiltinOnLeft => "left sides that meet built-in operations or values",
        Feature::BuiltinOnRight => "calls of built-in operations",
        Feature::OverloadedBuiltin => "built-in operations that are declared again",
        Feature::Strategy => "strategies that can leave a redex alone",
        Feature::Idempotence => "`idem`",
        Feature::UnfitSorts => "declarations that give different sorts to terms that are equal by the axioms",
        Feature::OneSidedIdentity => "associativity with a one-sided identity",
        Feature::RewrittenIdentity => "identity elements that are no normal forms",
        Feature::VariableLeftSide => "left sides that are a variable, or collapse to one",
        Feature::CollapsingLeftSide => "left sides that an identity can collapse",
        Feature::RaisedSort => "equations that raise a sort",
        Feature::ErrorTerms => "error terms inside well-sorted ones",
        Feature::PlainEquation => "equations without `variant`",
        Feature::Associativity => "associativity without commutativity",
        Feature::Iteration => "`iter`",
    }
}
