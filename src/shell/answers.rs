//! Prints the answers of a search as they are found, and goes on with it for `continue`.

use std::io::Write;
use std::time::Instant;

use super::Shell;
use super::console::Console;
use super::failure::{Outcome, explained};
use super::paused::{Origin, Paused, Resumable};
use crate::answer::{Ending, Legend, Method, Question, RewriteCounts, Search, Source};
use crate::budget::Budget;
use crate::syntax::Diagnostic;
use crate::unify::Coverage;
use crate::view::Switches;
use crate::view::answers::{self, Writer};

impl Shell {
    /// Gives the first `bound` answers of a question, or all. A tree that it grows becomes the current one.
    pub(super) fn search(&mut self, question: impl Question, bound: Option<usize>, budget: &Budget) -> Outcome {
        let Search { legend, method } = question.ask(budget)?;
        self.paused = None;
        let origin = match method {
            Method::Axioms(enumeration) => Origin::Axioms(enumeration),
            Method::Narrowing(tree, harvest) => {
                Origin::SessionTree(self.state.keep_tree(legend.module.clone(), *tree), harvest)
            }
            Method::TupleNarrowing(tree, harvest) => Origin::OwnTree(tree, harvest),
            Method::Unsatisfiable => {
                let message = "an irreducibility constraint is reducible as it stands, so nothing can satisfy it";
                self.warn(&Diagnostic::new(message));
                return Ok(answers::ending(&mut self.console, legend.noun, 0, Coverage::Complete)?);
            }
        };
        self.give(Paused { legend, origin, given: 0 }, bound, budget)
    }

    pub(super) fn resume(&mut self, count: Option<usize>) -> Outcome {
        let has_its_tree =
            |paused: &Resumable| paused.session_tree().is_none_or(|tree| self.state.trees.contains_key(&tree));
        let Some(paused) = self.paused.take().filter(has_its_tree) else {
            let error = Diagnostic::new("there is nothing to continue");
            return Err(error
                .note("`continue` follows a command that stopped at its bound `[n]` or at a limit")
                .into());
        };
        match paused {
            Resumable::Answers(paused) => self.give(paused, count, &self.budget()),
            Resumable::Solutions(paused) => self.give_solutions(*paused, count, &self.budget()),
        }
    }

    /// Gives `count` more answers, or all. Unless it runs out of them, the command can be continued.
    fn give(&mut self, mut paused: Paused, count: Option<usize>, budget: &Budget) -> Outcome {
        let mut listing = Listing {
            console: &mut self.console,
            show: self.state.settings.show,
            legend: &paused.legend,
            given: &mut paused.given,
            budget,
        };
        let (ending, coverage) = match &mut paused.origin {
            Origin::Axioms(enumeration) => listing.print(&mut **enumeration, count),
            Origin::OwnTree(tree, harvest) => listing.print(&mut harvest.source(tree), count),
            Origin::SessionTree(number, harvest) => {
                let exploration = self.state.exploration(Some(*number))?;
                let printed = listing.print(&mut harvest.source(&mut exploration.tree), count);
                exploration.is_postponed |= harvest.has_bypassed_tree();
                printed
            }
        };
        if coverage == Coverage::Incomplete {
            self.warn_incomplete();
        }
        let outcome = match ending {
            Ok(Ending::Exhausted) => return Ok(()),
            Ok(Ending::Bound) => Ok(()),
            Ok(Ending::Halted(halted)) => Err(with_what_is_left(explained(&halted), &paused.origin).into()),
            Err(failure) => Err(failure),
        };
        self.paused = Some(Resumable::Answers(paused));
        outcome
    }
}

fn with_what_is_left(error: Diagnostic, origin: &Origin) -> Diagnostic {
    match origin {
        Origin::Axioms(_) => error,
        Origin::OwnTree(..) => error.note("the answers are incomplete"),
        Origin::SessionTree(number, _) => {
            error.note(format!("the answers are incomplete; the tree so far is T{number}"))
        }
    }
}

/// One run of a command's answers on the console.
struct Listing<'a> {
    console: &'a mut Console,
    show: Switches,
    legend: &'a Legend,
    given: &'a mut usize,
    budget: &'a Budget,
}

impl Listing<'_> {
    /// The coverage matters however the run ends.
    fn print(&mut self, source: &mut impl Source, count: Option<usize>) -> (Outcome<Ending>, Coverage) {
        let goal = count.map(|count| self.given.saturating_add(count));
        let ending = self.print_up_to(source, goal);
        (ending, source.coverage())
    }

    fn print_up_to(&mut self, source: &mut impl Source, goal: Option<usize>) -> Outcome<Ending> {
        let start = Instant::now();
        let mut writer = Writer::new(self.legend);
        let mut rewrites = self.rewrites_line(source, start);
        while Some(*self.given) != goal {
            if let Some(answer) = source.take() {
                *self.given += 1;
                writer.answer(self.console, source.store(), &answer, *self.given, &rewrites)?;
                self.budget.spend(answer.printing_cost(source.store()))?;
                continue;
            }
            if source.is_exhausted() {
                writer.exhausted(self.console, *self.given, source.coverage(), &rewrites)?;
                return Ok(Ending::Exhausted);
            }

            // Narrowing may take long, so what there is goes out first.
            let mut progress = None;
            if let Some(tree) = source.tree() {
                self.console.flush()?;
                progress = self.console.progress("narrowing", Some(tree.size.clone()));
            }
            if let Err(halted) = source.advance(goal.map(|goal| goal - *self.given), self.budget) {
                return Ok(Ending::Halted(halted));
            }
            drop(progress);

            rewrites = self.rewrites_line(source, start);
            if self.legend.rewrite_counts == RewriteCounts::Once && self.show.stats {
                self.console.write_all(rewrites.as_bytes())?;
            }
        }
        Ok(Ending::Bound)
    }

    fn rewrites_line(&self, source: &impl Source, start: Instant) -> String {
        let Some(tree) = source.tree() else { return String::new() };
        answers::rewrites_line(tree.narrower.rewriter.rewrites, self.show.timing.then(|| start.elapsed()))
    }
}
