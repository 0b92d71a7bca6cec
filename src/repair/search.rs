//! The search for the best presentation: runs many plans, judges those that end, and learns from both.
//!
//! A run that goes on proposes plans that reverse one of its small rules. A convergent result without the finite variant
//! property proposes those that reverse a rule of the refutation's loop.

use super::candidate::Candidate;
use super::completion::{Run, Status, weight};
use super::directions::{Compass, rewrites_its_right_side};
use super::fact::{Sides, Source, reversed};
use super::grade::{Grade, Judged, judge};
use super::laws::Laws;
use super::outcome::{Failure, Outcome, Repair, growing_family};
use super::overlaps::Overlaps;
use super::plan::{Orders, Plan, Wish};
use super::schedule::{Burden, Schedule, Turn, work_at};
use super::system::System;
use super::workspace::Workspace;
use crate::analysis::theory::Effort;
use crate::budget::{Budget, Halt, Limited};
use crate::util::Set;

/// A run proposes to reverse at most so many of its rules, and a plan reverses at most so many.
const MOST_PROPOSED: usize = 12;
const MOST_FORCED: usize = 8;
/// Once a presentation is convergent, the search for a better one gets so much more work, and so many more tries.
const PATIENCE: usize = 1_500_000;
const MOST_TRIES: usize = 10;

struct Search<'a> {
    laws: &'a Laws<'a>,
    space: Workspace,
    overlaps: Overlaps<'a>,
    schedule: Schedule<'a>,
    /// By their fingerprints.
    known_plans: Set<(Orders, Wish, Vec<Sides>)>,
    known_runs: Set<(Orders, Vec<Sides>)>,
    known_candidates: Set<Vec<Sides>>,
    best: Option<Judged<'a>>,
    /// The amount of work at which the search ends.
    last_work: usize,
    tries_left: usize,
    failure: Failure,
}

/// Only an interrupt is an error.
pub fn repair(laws: &Laws, budget: &Budget) -> Limited<Outcome> {
    let mut search = Search {
        laws,
        space: Workspace::new(laws.subject.theory.store.clone()),
        overlaps: Overlaps::new(&laws.losses),
        schedule: Schedule::default(),
        known_plans: Set::default(),
        known_runs: Set::default(),
        known_candidates: Set::default(),
        best: None,
        last_work: usize::MAX,
        tries_left: MOST_TRIES,
        failure: Failure { halt: None, unorientable: None, growing: Vec::new() },
    };
    search.failure.halt = search.run(budget).err();
    if search.failure.halt == Some(Halt::Interrupt) {
        return Err(Halt::Interrupt);
    }
    let Search { mut space, best, failure, .. } = search;
    let result = best.map(|judged| Repair::new(laws, judged, &mut space)).ok_or(failure);
    Ok(Outcome { store: space.store, result })
}

impl<'a> Search<'a> {
    fn run(&mut self, budget: &Budget) -> Limited<()> {
        for plan in Plan::roots() {
            self.propose(plan, 0);
        }
        match self.try_as_written(&budget.share(2)) {
            Ok(()) | Err(Halt::Loop | Halt::Time) => {}
            Err(halt) => return Err(halt),
        }
        self.take_turns(Self::has_convergent, budget)?;

        // The proof of convergence may have been slow, and the caller needs the time to repeat it.
        self.take_turns(Self::is_done, &budget.portion(2, 3))
    }

    fn take_turns(&mut self, is_enough: fn(&Self) -> bool, budget: &Budget) -> Limited<()> {
        while !is_enough(self) {
            budget.check()?;
            match self.schedule.next() {
                Some(Turn::Start(plan)) => self.start(plan, budget)?,
                Some(Turn::Continue { run, level }) => self.advance(run, level, budget)?,
                None => break,
            }
        }
        Ok(())
    }

    fn is_done(&self) -> bool {
        let is_found = self.best.as_ref().is_some_and(|best| {
            // Another family of orders may keep the user's directions.
            best.grade == Grade::WithFvp && (best.candidate.reversals() == 0 || !self.schedule.has_urgent_plan())
        });
        is_found || self.space.work >= self.last_work || self.tries_left == 0
    }

    fn has_convergent(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.grade > Grade::Unproved)
    }

    /// The smallest change is none, or only extensions. The checks are dear, so a look at the critical pairs comes first.
    fn try_as_written(&mut self, budget: &Budget) -> Limited<()> {
        let space = &mut self.space;
        let rules: Vec<Sides> = self.laws.all.iter().map(|&id| self.laws.sides(id)).collect();
        for &rule in &rules {
            if !space.is_rule(rule) || rewrites_its_right_side(space, rule, budget)? {
                return Ok(());
            }
        }
        let mut candidate = Candidate::as_written(self.laws, space);
        let mut system = System::of(space, &candidate.facts(), budget)?;
        for &outer in &rules {
            for &inner in &rules {
                for pair in self.overlaps.between(space, [outer, inner], budget)?.iter() {
                    if weight(&mut system, space, pair.results, budget)?.is_some() {
                        return Ok(());
                    }
                }
            }
        }

        // Equations that work as they are stay, even if some are redundant.
        candidate.extend(space, budget)?;
        if candidate.entries.len() > rules.len() {
            candidate = Candidate::as_written(self.laws, space);
            candidate.drop_redundant(space, budget)?;
        }
        self.consider(candidate, &Plan::roots().collect::<Vec<_>>(), budget)
    }

    fn propose(&mut self, plan: Plan, burden: Burden) {
        let fingerprint = (plan.orders, plan.wish, self.space.fingerprint(&plan.forced));
        if plan.forced.len() <= MOST_FORCED && self.known_plans.insert(fingerprint) {
            self.schedule.propose(plan, burden);
        }
    }

    fn start(&mut self, plan: Plan, budget: &Budget) -> Limited<()> {
        let Some(compass) = Compass::new(self.laws, plan, &mut self.space, budget)? else { return Ok(()) };
        self.advance(Run::new(self.laws, compass, &self.space).into(), 0, budget)
    }

    fn advance(&mut self, mut run: Box<Run<'a>>, level: usize, budget: &Budget) -> Limited<()> {
        let work = work_at(level).min(self.last_work.saturating_sub(self.space.work));
        let status = run.advance(&mut self.space, &mut self.overlaps, work, budget);
        self.note_obstacles(&run, status);
        let status = status?;
        if status == Status::Complete {
            let candidate = Candidate::of_run(self.laws, &run, &mut self.space, budget)?;
            return match self.consider(candidate, std::slice::from_ref(&run.compass.plan), budget) {
                Err(Halt::Loop) => Ok(()),
                outcome => outcome,
            };
        }
        let rules = run.rule_sides(&self.space);
        if level == 0 && !self.known_runs.insert((run.compass.plan.orders, self.space.fingerprint(&rules))) {
            return Ok(());
        }
        let burden = self.burden(&run);
        if !self.has_convergent() {
            self.propose_reversals(&run.compass.plan, rules, burden, budget)?;
        }
        if status == Status::Open {
            // The first plan is the one that gathers, so it is the best hope for the finite variant property.
            let plan = &run.compass.plan;
            let is_first = plan.forced.is_empty() && (plan.orders, plan.wish) == (Orders::KnuthBendix, Wish::Written);
            let is_favoured = is_first && (level < 2 || self.has_convergent());
            self.schedule.park(run, level, if is_favoured { 0 } else { burden });
        }
        Ok(())
    }

    /// In a run that diverges the rules get ever larger, or equations without a direction pile up.
    fn burden(&self, run: &Run) -> Burden {
        let rules = run.rule_sides(&self.space);
        let of_rules: usize = rules.iter().map(|&rule| self.space.size(rule)).sum();
        let of_others: usize = run.set_aside.iter().map(|equation| self.space.size(equation.ends())).sum();
        1 + 100 * (of_rules + 2 * of_others) / (1 + rules.len())
    }

    fn propose_reversals(
        &mut self,
        plan: &Plan,
        mut rules: Vec<Sides>,
        burden: Burden,
        budget: &Budget,
    ) -> Limited<()> {
        rules.sort_by_key(|&rule| self.space.size(rule));
        let mut proposed = 0;
        for rule in rules {
            if proposed < MOST_PROPOSED && self.is_reversible(plan, rule, budget)? {
                proposed += 1;
                self.propose(plan.reversing(rule), burden * (8 + 2 * plan.forced.len() + proposed));
            }
        }
        Ok(())
    }

    fn is_reversible(&mut self, plan: &Plan, rule: Sides, budget: &Budget) -> Limited<bool> {
        let space = &mut self.space;
        let shape = space.shape(rule);
        Ok(space.is_rule(reversed(rule))
            && !space.fingerprint(&plan.forced).contains(&shape)
            && !rewrites_its_right_side(space, reversed(rule), budget)?)
    }

    /// Keeps the smallest equation that a run ended on, and the family of the first run that goes on.
    fn note_obstacles(&mut self, run: &Run, status: Limited<Status>) {
        let space = &self.space;
        let is_root = run.compass.plan.forced.is_empty();
        if is_root && status != Ok(Status::Stuck) && self.failure.growing.is_empty() {
            self.failure.growing = growing_family(space, &run.rules());
        }
        let Some(smallest) = run.set_aside.iter().min_by_key(|equation| space.size(equation.ends())) else { return };
        let sides = smallest.ends();
        let is_smaller = self.failure.unorientable.is_none_or(|(known, _)| space.size(sides) < space.size(known));
        if is_root && is_smaller && (status == Ok(Status::Stuck) || run.compass.plan.orders == Orders::Unchecked) {
            let law = match smallest.source {
                Source::Law(id) if sides == self.laws.sides(id) => Some(id),
                _ => None,
            };
            self.failure.unorientable = Some((sides, law));
        }
    }

    /// Judges a candidate by the ordinary checks. If it has a loop of narrowing, `plans` are varied to avoid that.
    fn consider(&mut self, mut candidate: Candidate<'a>, plans: &[Plan], budget: &Budget) -> Limited<()> {
        let rules: Vec<Sides> = candidate.facts().into_iter().map(|fact| self.space.sides(fact)).collect();
        if !self.known_candidates.insert(self.space.fingerprint(&rules)) {
            return Ok(());
        }
        candidate.extend(&mut self.space, budget)?;
        let Some(equivalent) = candidate.certify(&mut self.space, budget)? else { return Ok(()) };
        self.tries_left -= usize::from(self.has_convergent());
        let effort = if self.has_convergent() { Effort::Glance } else { Effort::Full };
        let Some((grade, culprits)) = judge(self.laws, &candidate, effort, &mut self.space, budget)? else {
            return Ok(());
        };
        if grade > Grade::Unproved && !self.has_convergent() {
            self.last_work = self.space.work + PATIENCE;
            self.schedule.keep_urgent_plans();
        }
        let judged = Judged { candidate, equivalent, grade };
        if self.best.as_ref().is_none_or(|best| judged.rank() > best.rank()) {
            self.best = Some(judged);
        }
        for culprit in culprits {
            let rule = self.space.sides(culprit);
            for plan in plans {
                if self.is_reversible(plan, rule, budget)? {
                    self.propose(plan.reversing(rule), usize::from(grade != Grade::WithoutFvp));
                }
            }
        }
        Ok(())
    }
}
