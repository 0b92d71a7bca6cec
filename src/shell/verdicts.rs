//! `check fvp` and `check theory`.

use super::Shell;
use super::failure::Outcome;
use crate::analysis::fvp::{self, Outcome as Search};
use crate::analysis::theory;
use crate::narrow::TreeId;
use crate::syntax::ast::Name;
use crate::view;

impl Shell {
    pub(super) fn check_theory(&mut self, name: Option<&Name>) -> Outcome {
        let (module, budget, style) = (self.module(name)?, self.exploring_budget(), self.console.style);
        let progress = self.console.progress("checking", None);
        let report = theory::check(&module.theory, &module.user_equations, &budget)?;
        drop(progress);
        self.state.module = Some(module.name().into());
        Ok(view::theory::Explainer { module: &module, report: &report, style }.show(&mut self.console, false)?)
    }

    /// The tree of the first operator that is not finite becomes the current one.
    pub(super) fn check_fvp(&mut self, name: Option<&Name>) -> Outcome {
        let (module, budget, style) = (self.module(name)?, self.exploring_budget(), self.console.style);
        let progress = self.console.progress("checking", None);
        let assessment = fvp::assess(&module.theory, &module.user_ops, &module.user_equations, &budget)?;
        drop(progress);
        let mut numbers = TreeId::starting_at(self.state.trees_made + 1);
        let numbers: Vec<Option<TreeId>> =
            assessment.rows.iter().map(|row| row.tree.nodes().first().and_then(|_| numbers.next())).collect();
        view::fvp::show(&mut self.console, &module, &assessment, &numbers, style)?;
        let interest = |row: &fvp::Row| {
            (
                matches!(row.outcome, Search::Infinite(_)),
                !matches!(row.outcome, Search::Finite),
                row.tree.nodes().len() > 1,
            )
        };
        let telling = assessment
            .rows
            .iter()
            .zip(&numbers)
            .rev()
            .max_by_key(|(row, number)| (number.is_some(), interest(row)))
            .and_then(|(_, number)| *number);
        for row in assessment.rows.into_iter().filter(|row| !row.tree.nodes().is_empty()) {
            self.state.keep_tree(module.clone(), row.tree);
        }
        (self.state.module, self.state.tree) = (Some(module.name().into()), telling.or(self.state.tree));
        Ok(())
    }
}
