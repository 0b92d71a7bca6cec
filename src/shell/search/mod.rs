//! `vu-narrow`, `explore rules`, and the commands that show the states of a search.

mod remarks;
mod states;

use std::io::Write;
use std::time::{Duration, Instant};

use super::Shell;
use super::console::Console;
use super::failure::{Outcome, explained};
use super::paused::Resumable;
use crate::answer::{Event, Extent, Halted, Problem, Reachability, Solutions};
use crate::budget::{Budget, Halt};
use crate::narrow::TreeId;
use crate::syntax::ast::{Narrowing, Request};
use crate::syntax::{Diagnostic, Span};
use crate::view::search::Writer;
use crate::view::{self, Exploration, Fault, Switches, answers};

/// Solutions wait this long at most before they go out, and before a search says that it is at work.
const LULL: Duration = Duration::from_millis(50);
/// So many pieces of work pass between two looks at the clock.
const STRIDE: usize = 16;

/// A search that has given some of its solutions.
pub struct PausedSearch {
    pub tree: TreeId,
    solutions: Solutions,
    /// Whether a solution names its state, for `show path`.
    names_states: bool,
    given: usize,
}

/// Why a run of solutions ended.
enum Ending {
    Search(Extent),
    Bound,
    Halted(Halt),
}

impl Shell {
    pub(super) fn narrow(&mut self, command: &Narrowing, place: Span) -> Outcome {
        let budget = self.budget();
        let question = self.read_search(command, place, &budget)?;
        let Some(target) = question.target else { return Err(remarks::missing_arrow(place).into()) };
        if self.state.settings.show.command {
            if self.console.separates_commands {
                writeln!(self.console, "{}", "=".repeat(42))?;
            }
            view::search::echo(&mut self.console, command, &question)?;
        }
        self.paused = None;
        let tree = self.plant_search(question, command, &budget)?;
        let solutions = Solutions::new(target.arrow, command.depth);
        self.give_solutions(
            PausedSearch { tree, solutions, names_states: command.path, given: 0 },
            command.bound,
            &budget,
        )
    }

    /// `plain` is the same command read as `explore TERM`, in case `rules` is a word of the module's.
    pub(super) fn explore_rules(&mut self, command: &Narrowing, plain: &Request, place: Span) -> Outcome {
        let budget = self.budget();
        if self.module(None).is_ok_and(|module| Problem::read(module, plain, place, &budget).is_ok()) {
            return self.ask(plain, place);
        }
        let question = self.read_search(command, place, &budget)?;
        self.plant_search(question, command, &budget)?;
        let switches = self.state.settings.show;
        let style = self.console.style;
        Ok(view::tree::root(&mut self.console, self.state.exploration(None)?, switches, style)?)
    }

    fn read_search(&mut self, command: &Narrowing, place: Span, budget: &Budget) -> Outcome<Reachability> {
        let module = self.module(command.module.as_ref())?;
        if let Some(error) = remarks::unknown_arrow(&module, &command.terms) {
            return Err(error.into());
        }
        let question = Reachability::read(module, command, place, budget)?;
        for warning in &question.warnings {
            self.warn(warning);
        }
        Ok(question)
    }

    /// The tree and its module become the current ones.
    fn plant_search(&mut self, question: Reachability, command: &Narrowing, budget: &Budget) -> Outcome<TreeId> {
        let module = question.module.clone();
        let tree = question.plant(command.options, budget)?;
        self.state.module = Some(module.name().into());
        Ok(self.state.keep_tree(module, tree))
    }

    /// Gives `count` more solutions, or all. Unless the search ends, it can be continued.
    pub(super) fn give_solutions(
        &mut self,
        mut paused: PausedSearch,
        count: Option<usize>,
        budget: &Budget,
    ) -> Outcome {
        let settings = self.state.settings;
        let exploration = self.state.exploration(Some(paused.tree))?;
        if let Some(search) = &mut exploration.tree.search {
            search.allow(settings.patience());
        }
        let mut run =
            Run { console: &mut self.console, exploration, show: settings.show, start: Instant::now(), budget };
        let ending = match run.print(&mut paused, count) {
            Ok(ending) => ending,
            Err(Fault::Halted(halt)) => Ending::Halted(halt),
            Err(fault) => return Err(fault.into()),
        };

        let outcome = match ending {
            Ending::Halted(halt) => Err(cut_off(halt, exploration).into()),
            Ending::Search(_) | Ending::Bound => Ok(()),
        };
        if exploration.tree.may_miss_variants() {
            self.warn_incomplete();
        }
        match ending {
            Ending::Search(extent) => return self.remark_on_end(paused.tree, extent, paused.given),
            Ending::Bound => self.note(&remarks::stopped_at_bound(paused.given)),
            Ending::Halted(_) => {}
        }
        self.paused = Some(Resumable::Solutions(Box::new(paused)));
        outcome
    }
}

fn cut_off(halt: Halt, exploration: &Exploration) -> Diagnostic {
    let error = explained(&Halted::in_tree(halt, &exploration.module, &exploration.tree));
    error.note(format!("the solutions are incomplete; the search so far is T{}", exploration.number))
}

/// One run of a search's solutions on the console.
struct Run<'a> {
    console: &'a mut Console,
    exploration: &'a mut Exploration,
    show: Switches,
    start: Instant,
    budget: &'a Budget,
}

impl Run<'_> {
    fn print(&mut self, paused: &mut PausedSearch, count: Option<usize>) -> Result<Ending, Fault> {
        let module = self.exploration.module.clone();
        let mut writer = Writer::new(&module, &self.exploration.tree);
        // As in Maude, `continue` counts its rewrites from 0.
        let earlier_rewrites = if paused.given == 0 { 0 } else { self.exploration.tree.narrower.rewriter.rewrites };
        let goal = count.map(|count| paused.given.saturating_add(count));
        while Some(paused.given) != goal {
            let event = self.wait(&mut paused.solutions)?;
            let rewrites = self.rewrites_line(earlier_rewrites);
            let tree = &mut self.exploration.tree;
            match event {
                Event::Solution(solution) => {
                    paused.given += 1;
                    let state = paused.names_states.then(|| tree.state_number(solution.state));
                    view::search::heading(self.console, paused.given, state, &rewrites)?;
                    writer.solution(self.console, tree, &solution)?;
                    self.budget.spend(64)?;
                }
                Event::End(extent) => {
                    view::search::ending(self.console, paused.given, tree.narrower.coverage, &rewrites)?;
                    return Ok(Ending::Search(extent));
                }
                Event::Working => {}
            }
        }
        Ok(Ending::Bound)
    }

    /// Works until there is something to print. If that takes long, what there is goes out first.
    fn wait(&mut self, solutions: &mut Solutions) -> Result<Event, Fault> {
        let tree = &mut self.exploration.tree;
        let start = Instant::now();
        let mut progress = None;
        for round in 1usize.. {
            let event = solutions.advance(tree, self.budget)?;
            if !matches!(event, Event::Working) {
                return Ok(event);
            }
            if progress.is_none() && round.is_multiple_of(STRIDE) && start.elapsed() > LULL {
                self.console.flush()?;
                progress = Some(self.console.progress("narrowing", Some(tree.size.clone())));
            }
        }
        Ok(Event::Working)
    }

    fn rewrites_line(&self, earlier: u64) -> String {
        if !self.show.stats {
            return String::new();
        }
        let rewrites = self.exploration.tree.narrower.rewriter.rewrites - earlier;
        answers::rewrites_line(rewrites, self.show.timing.then(|| self.start.elapsed()))
    }
}
