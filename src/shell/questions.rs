//! The commands about terms: reads their terms, echoes them, and hands them to the `answer` layer.

use std::io::Write;
use std::time::Instant;

use super::Shell;
use super::failure::Outcome;
use crate::answer::Minimality::{Any, Minimal};
use crate::answer::{self, GetConstructorVariants, GetVariants, Match, Problem, Unify, VariantMatch, VariantUnify};
use crate::budget::Budget;
use crate::syntax::Span;
use crate::syntax::ast::{Request, Verb};
use crate::view::answers;

impl Shell {
    pub(super) fn ask(&mut self, request: &Request, place: Span) -> Outcome {
        let budget = self.budget_for(request.verb);
        let problem = self.read_problem(request, place, &budget)?;
        self.answer(request, problem, &budget)
    }

    pub(super) fn budget_for(&self, verb: Verb) -> Budget {
        if matches!(verb, Verb::Embeds | Verb::Closed) { self.exploring_budget() } else { self.budget() }
    }

    pub fn read_problem(&mut self, request: &Request, place: Span, budget: &Budget) -> Outcome<Problem> {
        let module = self.module(request.module.as_ref())?;
        let problem = answer::model::read_problem(module, request, place, budget)?;
        for warning in &problem.warnings {
            self.warn(warning);
        }
        Ok(problem)
    }

    /// If it succeeds, the problem's module becomes the current one.
    pub(super) fn answer(&mut self, request: &Request, problem: Problem, budget: &Budget) -> Outcome {
        self.echo(request, &problem)?;
        let module = problem.module.clone();
        let bound = request.bound;
        match request.verb {
            Verb::Parse => answers::parsed(&mut self.console, &problem)?,
            Verb::Reduce => self.reduce(problem, budget)?,
            Verb::Explore => self.explore(problem, budget)?,
            Verb::Embeds => answers::relation(&mut self.console, "Embeds", answer::embeds(problem, budget)?)?,
            Verb::Closed => answers::relation(&mut self.console, "Closed", answer::is_closed(problem, budget)?)?,
            Verb::Match => self.search(Match(problem), bound, budget)?,
            Verb::Unify => self.search(Unify { problem, minimality: Any, bound }, bound, budget)?,
            Verb::IrredundantUnify => self.search(Unify { problem, minimality: Minimal, bound }, bound, budget)?,
            Verb::Variants => self.search(GetVariants(problem, Any), bound, budget)?,
            Verb::IrredundantVariants => self.search(GetVariants(problem, Minimal), bound, budget)?,
            Verb::ConstructorVariants => self.search(GetConstructorVariants { problem, bound }, bound, budget)?,
            Verb::VariantUnify => self.search(VariantUnify(problem, Any), bound, budget)?,
            Verb::FilteredVariantUnify => self.search(VariantUnify(problem, Minimal), bound, budget)?,
            Verb::VariantMatch => self.search(VariantMatch(problem), bound, budget)?,
        }
        self.state.module = Some(module.name().into());
        Ok(())
    }

    /// Only the commands that Maude echoes.
    pub(super) fn echo(&mut self, request: &Request, problem: &Problem) -> Outcome {
        let is_echoed = !matches!(request.verb, Verb::Parse | Verb::Explore | Verb::Embeds | Verb::Closed);
        if !is_echoed || !self.state.settings.show.command {
            return Ok(());
        }
        if self.console.separates_commands {
            writeln!(self.console, "{}", "=".repeat(42))?;
        }
        Ok(answers::echo(&mut self.console, request, problem)?)
    }

    fn reduce(&mut self, mut problem: Problem, budget: &Budget) -> Outcome {
        let start = Instant::now();
        let progress = self.console.progress("reducing", None);
        let reduction = answer::reduce(&mut problem, budget)?;
        drop(progress);

        let show = self.state.settings.show;
        let mut statistics = String::new();
        if show.stats {
            statistics = answers::rewrites_line(reduction.rewrites, show.timing.then(|| start.elapsed()));
        }
        Ok(answers::reduced(&mut self.console, &problem, &reduction, &statistics)?)
    }
}
