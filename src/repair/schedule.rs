//! Shares the work between runs, by asynchronous successive halving (Li and others).
//!
//! Every plan gets a short turn. Of the runs that have had a turn of some length, the most promising third gets a
//! longer one. So there are many short tries and a few long ones, and each length has about the same share.

use std::collections::BTreeMap;

use super::completion::Run;
use super::plan::Plan;

/// The work of a first turn, in matches.
const FIRST_TURN: usize = 40_000;
const GROWTH: usize = 4;
const PROMOTED_ONE_IN: usize = 3;

/// How little a plan or a run promises. The least goes first.
pub type Burden = usize;

pub enum Turn<'a> {
    Start(Plan),
    Continue { run: Box<Run<'a>>, level: usize },
}

/// The runs that have had the same number of turns.
#[derive(Default)]
struct Rung<'a> {
    /// By burden, and then by age.
    waiting: BTreeMap<(Burden, usize), Box<Run<'a>>>,
    arrived: usize,
    promoted: usize,
}

#[derive(Default)]
pub struct Schedule<'a> {
    plans: BTreeMap<(Burden, usize), Plan>,
    proposed: usize,
    rungs: Vec<Rung<'a>>,
}

pub fn work_at(level: usize) -> usize {
    FIRST_TURN.saturating_mul(GROWTH.saturating_pow(level as u32))
}

impl<'a> Schedule<'a> {
    pub fn propose(&mut self, plan: Plan, burden: Burden) {
        self.proposed += 1;
        self.plans.insert((burden, self.proposed), plan);
    }

    /// Drops the plans that are only guesses.
    pub fn keep_urgent_plans(&mut self) {
        self.plans.retain(|&(burden, _), _| burden == 0);
    }

    pub fn has_urgent_plan(&self) -> bool {
        self.plans.first_key_value().is_some_and(|(&(burden, _), _)| burden == 0)
    }

    /// Takes back a run that has had its turn at this level.
    pub fn park(&mut self, run: Box<Run<'a>>, level: usize, burden: Burden) {
        if self.rungs.len() <= level {
            self.rungs.resize_with(level + 1, Rung::default);
        }
        let rung = &mut self.rungs[level];
        rung.arrived += 1;
        rung.waiting.insert((burden, rung.arrived), run);
    }

    pub fn next(&mut self) -> Option<Turn<'a>> {
        let is_due = |rung: &Rung| rung.promoted < rung.arrived / PROMOTED_ONE_IN;
        if !self.has_urgent_plan()
            && let Some(level) = self.rungs.iter().rposition(is_due)
        {
            return self.promote(level);
        }
        if let Some((_, plan)) = self.plans.pop_first() {
            return Some(Turn::Start(plan));
        }
        let lowest = self.rungs.iter().position(|rung| !rung.waiting.is_empty())?;
        self.promote(lowest)
    }

    fn promote(&mut self, level: usize) -> Option<Turn<'a>> {
        let rung = &mut self.rungs[level];
        rung.promoted += 1;
        let (_, run) = rung.waiting.pop_first()?;
        Some(Turn::Continue { run, level: level + 1 })
    }
}
