//! `check fvp`, `check theory` and `check model`.

use std::rc::Rc;

use super::Shell;
use super::failure::Outcome;
use crate::analysis::fvp::{self, Assessment, Row};
use crate::analysis::theory::{self, Effort};
use crate::module::Module;
use crate::narrow::TreeId;
use crate::syntax::ast::Name;
use crate::{answer, view};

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

        let numbers = self.tree_numbers(&assessment);
        let style = self.console.style;
        view::fvp::show(&mut self.console, &module, &assessment, &numbers, style)?;
        self.keep_trees(&module, assessment, numbers);
        Ok(())
    }

    /// It keeps the same trees as `check fvp`.
    pub(super) fn check_model(&mut self, name: Option<&Name>) -> Outcome {
        let module = self.module(name)?;
        let budget = self.exploring_budget();
        let progress = self.console.progress("checking", None);
        let report = answer::model::check(module.clone(), &budget)?;
        drop(progress);

        let numbers = self.tree_numbers(&report.assessment);
        let style = self.console.style;
        view::model::show(&mut self.console, &report, &numbers, &|span| self.sources.locate(span), style)?;
        self.keep_trees(&module, report.assessment, numbers);
        Ok(())
    }

    /// For each row, the number that its tree will get.
    fn tree_numbers(&self, assessment: &Assessment) -> Vec<Option<TreeId>> {
        let mut unused = TreeId::starting_at(self.state.trees_made + 1);
        assessment.rows.iter().map(|row| assessment.has_own_tree(row).then(|| unused.next()).flatten()).collect()
    }

    fn keep_trees(&mut self, module: &Rc<Module>, assessment: Assessment, numbers: Vec<Option<TreeId>>) {
        let current = most_telling(&assessment.rows, &numbers).or(self.state.tree);
        for (row, number) in assessment.rows.into_iter().zip(numbers) {
            if let (Some(tree), Some(_)) = (row.tree, number) {
                self.state.keep_tree(module.clone(), tree);
            }
        }
        self.state.module = Some(module.name().into());
        self.state.tree = current;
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
