//! `check fvp` and `check theory`.

use super::Shell;
use super::failure::Outcome;
use crate::analysis::fvp::{self, Row};
use crate::analysis::theory::{self, Effort};
use crate::narrow::TreeId;
use crate::syntax::ast::Name;
use crate::view;

impl Shell {
    pub(super) fn check_theory(&mut self, name: Option<&Name>) -> Outcome {
        let module = self.module(name)?;
        let budget = self.exploring_budget();
        let progress = self.console.progress("checking", None);
        let report = theory::check(module.subject(), Effort::Full, &budget)?;
        drop(progress);
        self.state.module = Some(module.name().into());
        let style = self.console.style;
        Ok(view::theory::show(&mut self.console, &module, &report, style)?)
    }

    /// The rows' trees enter the session, and the most telling one becomes the current one.
    pub(super) fn check_fvp(&mut self, name: Option<&Name>) -> Outcome {
        let module = self.module(name)?;
        let budget = self.exploring_budget();
        let progress = self.console.progress("checking", None);
        let assessment = fvp::assess(module.subject(), &budget)?;
        drop(progress);

        let mut unused = TreeId::starting_at(self.state.trees_made + 1);
        let numbers: Vec<Option<TreeId>> =
            assessment.rows.iter().map(|row| assessment.has_own_tree(row).then(|| unused.next()).flatten()).collect();
        let style = self.console.style;
        view::fvp::show(&mut self.console, &module, &assessment, &numbers, style)?;

        let current = most_telling(&assessment.rows, &numbers).or(self.state.tree);
        for (row, number) in assessment.rows.into_iter().zip(numbers) {
            if let (Some(tree), Some(_)) = (row.tree, number) {
                self.state.keep_tree(module.clone(), tree);
            }
        }
        self.state.module = Some(module.name().into());
        self.state.tree = current;
        Ok(())
    }
}

/// The first tree with a refutation, or else the first that goes on, or else the first that has a step.
fn most_telling(rows: &[Row], numbers: &[Option<TreeId>]) -> Option<TreeId> {
    let numbered = || rows.iter().zip(numbers).filter_map(|(row, &number)| Some((row, number?)));
    let preferences: [fn(&Row) -> bool; 4] =
        [|row| row.refutation().is_some(), |row| !row.is_finite(), |row| row.variants > 1, |_| true];
    let (_, number) = preferences.into_iter().find_map(|is_wanted| numbered().find(|(row, _)| is_wanted(row)))?;
    Some(number)
}
