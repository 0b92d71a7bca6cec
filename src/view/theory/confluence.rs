//! The reasons for the verdicts on confluence.

use super::Explainer;
use crate::analysis::theory::{LocallyConfluent, NotConfluent, NotLocallyConfluent, Peak};
use crate::view::{Out, Shown, counted};

impl Explainer<'_> {
    pub(super) fn joined(self, out: Out, proof: &LocallyConfluent) -> Shown {
        match *proof {
            LocallyConfluent::NoCriticalPair { .. } => self.reporter.say(out, "there is no critical pair"),
            LocallyConfluent::AllJoined { pairs, .. } => {
                self.reporter.say(out, &format!("{}, all joinable", counted(pairs, "critical pair")))
            }
        }
    }

    pub(super) fn unjoinable(self, out: Out, witness: &NotLocallyConfluent) -> Shown {
        match witness {
            NotLocallyConfluent::TwoNormalForms(witness) => self.two_normal_forms(out, witness),
            NotLocallyConfluent::StaysApart { peak, .. } => {
                self.reporter.say(out, "This term has two results that can never be joined:")?;
                self.peak(out, peak)
            }
        }
    }

    pub(super) fn two_normal_forms(self, out: Out, witness: &NotConfluent) -> Shown {
        self.reporter.say(out, "This term has two normal forms:")?;
        self.peak(out, &witness.peak)
    }

    pub(super) fn peak(self, out: Out, peak: &Peak) -> Shown {
        let text = |term| self.reporter.term(&self.report.store, &[], term);
        writeln!(out, "    {}", text(peak.term))?;
        for (result, equation) in peak.results.into_iter().zip(peak.equations) {
            writeln!(out, "  starting with {}, it reduces to", self.reporter.cited(equation))?;
            writeln!(out, "    {}", text(result))?;
        }
        Ok(())
    }
}
