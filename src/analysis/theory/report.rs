//! Runs the four checks of a theory, and shares the time between them.

use std::time::Duration;

use super::checker::Checker;
use super::coherence::{self, Coherent, Incoherent};
use super::confluence::{self, LocallyConfluent, NotConfluent, NotLocallyConfluent};
use super::error_terms::Losses;
use super::finding::{Finding, Unsure};
use super::inventory::Inventory;
use super::scope::{Scope, Subject};
use super::sorts::{self, RaisesSort, SortDecreasing};
use super::termination::{self, Terminating};
use crate::budget::{Budget, Halt, Limited};
use crate::term::Store;
use crate::termination::{Effort, Loop};

/// For termination, where it can be assumed if it is not proved.
const GLANCE: Duration = Duration::from_millis(500);

pub struct Report {
    /// Holds the witnesses.
    pub store: Store,
    pub terminating: Finding<Terminating, Loop>,
    /// Locally.
    pub confluent: Finding<LocallyConfluent, NotLocallyConfluent>,
    /// Where local confluence is not refuted, confluence still may be.
    pub not_confluent: Option<NotConfluent>,
    pub coherent: Finding<Coherent, Incoherent>,
    pub sort_decreasing: Finding<SortDecreasing, RaisesSort>,
    /// What the theory contains, unless a limit was reached before that was known.
    pub contents: Result<Contents, Halt>,
}

pub struct Contents {
    pub scope: Scope,
    pub inventory: Inventory,
    pub losses: Losses,
}

impl Contents {
    pub fn of(subject: Subject, budget: &Budget) -> Limited<Self> {
        let Checker { scope, inventory, losses, .. } = Checker::new(subject, budget)?;
        Ok(Self { scope, inventory, losses })
    }
}

impl Report {
    pub fn is_convergent(&self) -> bool {
        self.terminating.is_yes() && self.confluent.is_yes()
    }

    /// Whether counting variants proves nothing. A sort that goes up is no such fault: the paper's exclusive-or with
    /// an identity has one.
    pub fn has_fault(&self) -> bool {
        self.terminating.is_no() || self.confluent.is_no() || self.not_confluent.is_some() || self.coherent.is_no()
    }

    fn halted(store: Store, halt: Halt) -> Self {
        Self {
            store,
            terminating: Finding::Unknown(Unsure::Halted(halt)),
            confluent: Finding::Unknown(Unsure::Halted(halt)),
            not_confluent: None,
            coherent: Finding::Unknown(Unsure::Halted(halt)),
            sort_decreasing: Finding::Unknown(Unsure::Halted(halt)),
            contents: Err(halt),
        }
    }
}

/// `effort` is that for termination. Only an interrupt is an error.
pub fn check(subject: Subject, effort: Effort, budget: &Budget) -> Limited<Report> {
    let mut checker = match Checker::new(subject, budget) {
        Ok(checker) => checker,
        Err(Halt::Interrupt) => return Err(Halt::Interrupt),
        Err(halt) => return Ok(Report::halted(subject.theory.store.clone(), halt)),
    };
    let sort_decreasing = sorts::check(&checker);
    let coherent = Finding::settle(coherence::check(&mut checker, &budget.share(3)))?;
    let allowance = match effort {
        Effort::Full => budget.portion(3, 4),
        Effort::Glance => budget.share(2).within(GLANCE),
    };
    let terminating = Finding::settle(termination::check(&mut checker, effort, &allowance))?;
    let confluence = confluence::check(&mut checker, terminating.proof(), budget)?;
    let Checker { store, scope, inventory, losses, .. } = checker;
    Ok(Report {
        store,
        terminating,
        confluent: confluence.local,
        not_confluent: confluence.refuted,
        coherent,
        sort_decreasing,
        contents: Ok(Contents { scope, inventory, losses }),
    })
}
