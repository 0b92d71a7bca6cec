//! Decides the finite variant property as far as it can be: checks the theory, searches the variants of the flat terms,
//! and looks for a proof wherever a search does not end.

use std::time::Duration;

use super::basis::{Basis, Marking};
use super::divergence::Prover;
use super::finite::{self, FiniteVariants, Obstacle};
use super::flat::flat_terms;
use super::inner::inner_terms;
use super::pumping::Pump;
use super::refutation::Refutation;
use super::row::{Outcome, Row, Start};
use super::search::{MOST_NODES, Searcher, advance, first_whistle, only_interrupt};
use crate::analysis::theory::{self, Effort, Report, Subject, Verdict};
use crate::budget::{Budget, Halt, Limited};
use crate::narrow::Goal;
use crate::term::Store;

/// Every tree is grown this far first. Most are finished by then, and it is enough to illustrate a proof.
const PROBE: Goal = Goal { from: None, depth: Some(3), variants: Some(30) };
/// The numbers of variants at which a tree that goes on is searched for a loop.
const FIRST_LOOK: usize = 60;
const SECOND_LOOK: usize = 600;
const HEAD_START: Duration = Duration::from_millis(150);
/// For the searches when the verdict cannot be `yes`, and for each piece of evidence.
const GLANCE: Duration = Duration::from_millis(500);

pub enum Conclusion {
    Yes(FiniteVariants),
    /// Some row has the proof.
    No,
    Unknown(Obstacle),
}

pub struct Assessment {
    pub basis: Basis,
    pub theory: Report,
    /// Holds the rows' terms and refutations.
    pub store: Store,
    /// The flat terms, and perhaps one more term that has a refutation.
    pub rows: Vec<Row>,
    pub conclusion: Conclusion,
}

impl Assessment {
    pub fn verdict(&self) -> Verdict {
        match self.conclusion {
            Conclusion::Yes(_) => Verdict::Yes,
            Conclusion::No => Verdict::No,
            Conclusion::Unknown(_) => Verdict::Unknown,
        }
    }

    /// Whether the row has a tree with a root, grown with the module's equations as they are marked.
    pub fn has_own_tree(&self, row: &Row) -> bool {
        self.basis.marking == Marking::AsWritten && row.tree.as_ref().is_some_and(|tree| !tree.nodes().is_empty())
    }
}

/// Only an interrupt is an error.
pub fn assess(subject: Subject, budget: &Budget) -> Limited<Assessment> {
    let basis = Basis::of(subject);
    let subject = Subject { theory: &basis.theory, ..subject };
    let report = theory::check(subject, Effort::Glance, &budget.share(2))?;
    let mut searcher = Searcher::new(basis.theory.clone());
    let flat = match &report.contents {
        Ok(contents) => flat_terms(subject, contents, &mut searcher.store, budget),
        Err(halt) => Err(*halt),
    };
    let (rows, conclusion) = match flat {
        Ok(flat) => {
            let rows = Inquiry::new(&basis, &report, &mut searcher).run(flat, budget)?;
            let conclusion = conclude(&basis, &report, &rows, &mut searcher.store);
            (rows, conclusion)
        }
        Err(Halt::Interrupt) => return Err(Halt::Interrupt),
        Err(halt) => (Vec::new(), Conclusion::Unknown(Obstacle::Halted(halt))),
    };
    Ok(Assessment { basis, theory: report, store: searcher.store, rows, conclusion })
}

fn conclude(basis: &Basis, report: &Report, rows: &[Row], store: &mut Store) -> Conclusion {
    if is_refuted(rows) {
        return Conclusion::No;
    }
    match finite::prove(basis, report, rows, store) {
        Ok(proof) => Conclusion::Yes(proof),
        Err(obstacle) => Conclusion::Unknown(obstacle),
    }
}

fn is_refuted(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.refutation().is_some())
}

struct Inquiry<'a> {
    searcher: &'a mut Searcher,
    pump: Option<Pump<'a>>,
    prover: Option<Prover<'a>>,
    has_fault: bool,
}

impl<'a> Inquiry<'a> {
    fn new(basis: &'a Basis, report: &'a Report, searcher: &'a mut Searcher) -> Self {
        let prover = Prover::new(report, &mut searcher.store);
        Self { searcher, pump: Pump::new(&basis.theory, report), prover, has_fault: report.has_fault() }
    }

    fn run(mut self, flat: Vec<Start>, budget: &Budget) -> Limited<Vec<Row>> {
        let mut rows: Vec<Row> = flat.into_iter().map(Row::new).collect();
        self.probe(&mut rows, budget)?;

        // Most searches that end do so at once, and most loops are near the root.
        self.searcher.run(&mut rows, FIRST_LOOK, &budget.share(8).within(HEAD_START))?;
        self.look_for_loops(&mut rows, &budget.share(4).within(GLANCE))?;

        // With a fault or a proof in hand, the other searches get only a glance.
        let share = if self.is_settled(&rows) { budget.clone().within(GLANCE) } else { budget.share(3) };
        self.grow_and_refute(&mut rows, FIRST_LOOK, &share)?;
        if !self.is_settled(&rows) {
            let inner = self.refute_inner_term(&mut rows, &budget.share(3))?;
            rows.extend(inner);
        }
        if !self.is_settled(&rows) {
            self.grow_and_refute(&mut rows, SECOND_LOOK, &budget.share(3))?;
        }
        if !self.is_settled(&rows) {
            self.searcher.run(&mut rows, MOST_NODES, budget)?;
        }
        Ok(with_evidence(rows, budget))
    }

    /// Whether the verdict cannot be `yes`.
    fn is_settled(&self, rows: &[Row]) -> bool {
        self.has_fault || is_refuted(rows)
    }

    /// Grows each tree a little, and tries the cheap proof on those that go on.
    fn probe(&mut self, rows: &mut [Row], budget: &Budget) -> Limited<()> {
        let probing = if self.has_fault { budget.clone().within(4 * GLANCE) } else { budget.clone() };
        for row in rows.iter_mut() {
            if let Err(halt) = probing.check() {
                row.outcome = Outcome::Halted(halt);
                only_interrupt(halt)?;
                continue;
            }
            self.searcher.with_tree(row, |tree, row, shared| {
                advance(tree, row, PROBE, &probing.share(8).within(GLANCE))?;
                match self.pump.as_ref().filter(|_| !row.is_finite()) {
                    Some(pump) => record(row, pump.refute(&mut tree.store, tree.query.term, shared, &probing.share(8))),
                    None => Ok(()),
                }
            })?;
        }
        Ok(())
    }

    fn grow_and_refute(&mut self, rows: &mut [Row], most_nodes: usize, budget: &Budget) -> Limited<()> {
        self.searcher.run(rows, most_nodes, &budget.share(2))?;
        self.look_for_loops(rows, budget)
    }

    fn look_for_loops(&mut self, rows: &mut [Row], budget: &Budget) -> Limited<()> {
        let Some(prover) = &self.prover else { return Ok(()) };
        let mut open: Vec<&mut Row> = rows.iter_mut().filter(|row| row.is_open()).collect();
        let count = open.len();
        for (done, row) in open.iter_mut().enumerate() {
            let Some(tree) = &mut row.tree else { continue };
            let share = budget.share((count - done).min(4) as u32);
            let attempt = prover.refute(tree, &mut self.searcher.store, &share);
            record(row, attempt)?;
        }
        Ok(())
    }

    /// A loop may come back to a term that is not flat, such as `f(g(X))`.
    fn refute_inner_term(&mut self, rows: &mut [Row], budget: &Budget) -> Limited<Option<Row>> {
        let Some(prover) = &self.prover else { return Ok(None) };
        let goal = Goal { variants: Some(FIRST_LOOK), ..Goal::default() };
        for start in inner_terms(rows, &mut self.searcher.store) {
            let mut row = Row::new(start);
            let mut tree = self.searcher.new_tree(&row.start);
            advance(&mut tree, &mut row, goal, &budget.share(8))?;
            if row.is_open() {
                record(&mut row, prover.refute(&mut tree, &mut self.searcher.store, &budget.share(8)))?;
            }
            if row.refutation().is_some() {
                row.tree = Some(tree);
                return Ok(Some(row));
            }
            self.searcher.recycle(tree);
        }
        Ok(None)
    }
}

fn record(row: &mut Row, attempt: Limited<Option<Refutation>>) -> Limited<()> {
    match attempt {
        Ok(Some(refutation)) => row.outcome = Outcome::Infinite(refutation),
        Ok(None) => {}
        Err(halt) => only_interrupt(halt)?,
    }
    Ok(())
}

/// Evidence is only shown when there is no proof.
fn with_evidence(mut rows: Vec<Row>, budget: &Budget) -> Vec<Row> {
    if !is_refuted(&rows) {
        let look = budget.renewed(GLANCE);
        for row in rows.iter_mut().filter(|row| row.is_open()) {
            row.whistle = row.tree.as_mut().and_then(|tree| first_whistle(tree, &look.share(2)));
        }
    }
    rows
}
