//! The finite variant property, by the variants of flat terms (Cholewa, Meseguer and Escobar).
//!
//! A convergent theory has it exactly when each `f(X1, …, Xn)` has finitely many most general variants. A search that
//! ends shows that for one operator; only a proof (`pumping`, `distribution`) shows the opposite.

mod distribution;
mod pumping;

use std::sync::Arc;
use std::time::Duration;

use super::Marker;
use super::theory::{self, Report};
use crate::budget::{Budget, Halt, Limited};
use crate::narrow::{Goal, NodeId, Purpose, Query, State, Tree};
use crate::rewrite::{EquationId, Theory};
use crate::signature::{OpId, SortId};
use crate::term::{TermId, Variable};
use crate::unify::{Declarations, Specialiser};
use crate::util::Short;

/// Each search gets this much time in the first round, and twice as much in each further one.
const FIRST_SLICE: Duration = Duration::from_millis(2);
/// A search is given up at this many nodes; more would only fill the memory.
pub const MOST_NODES: usize = 20_000;
/// The tree of an operator with a proof is grown this far, as an illustration.
const ILLUSTRATION: Goal = Goal { from: None, depth: Some(3), variants: Some(30) };
const EVIDENCE_TIME: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Yes,
    No,
    Unknown,
}

pub enum Argument {
    /// The flat term's instance rewrites by these equations to a term that holds the same call again.
    Loop { instance: TermId, result: TermId, equations: Vec<EquationId> },
    /// The operator distributes over a sum.
    Distribution { instance: TermId, result: TermId },
}

/// Why an operator has infinitely many variants. The terms are in its tree's store.
pub struct Proof {
    pub argument: Argument,
    /// The first members of the infinite family: an instance of the flat term, and what it rewrites to.
    pub family: Vec<[TermId; 2]>,
}

pub enum Outcome {
    Finite,
    Infinite(Proof),
    /// The search ended, but associative unification may have left variants out.
    Incomplete,
    /// Without a halt, it reached [`MOST_NODES`].
    Unfinished(Option<Halt>),
}

pub struct Row {
    /// It has no nodes if the flat term has no normal form.
    pub tree: Tree,
    pub outcome: Outcome,
    /// For an unfinished search: the first node that can go on and embeds an ancestor, and that ancestor.
    pub whistle: Option<(NodeId, NodeId)>,
}

pub struct Assessment {
    pub rows: Vec<Row>,
    pub theory: Report,
}

impl Assessment {
    pub fn verdict(&self) -> Verdict {
        if self.rows.iter().any(|row| matches!(row.outcome, Outcome::Infinite(_))) {
            Verdict::No
        } else if self.rows.iter().all(|row| matches!(row.outcome, Outcome::Finite)) && !self.theory.has_fault() {
            Verdict::Yes
        } else {
            Verdict::Unknown
        }
    }
}

/// The flags say which operators and equations are not the prelude's. Only an interrupt is an error.
pub fn assess(
    theory: &Arc<Theory>,
    user_ops: &[bool],
    user_equations: &[bool],
    budget: &Budget,
) -> Limited<Assessment> {
    let report = theory::check(theory, user_equations, &budget.share(2))?;
    let narrowed =
        |op: OpId| theory.variant_equations().any(|number| theory.store.op(theory.equations[number].lhs) == op);
    let mut rows = Vec::new();
    for op in theory.signature().ops().filter(|&op| user_ops[op.index()] || narrowed(op)) {
        for domain in domains(theory, op, budget) {
            let mut row = Row {
                tree: flat_tree(theory, op, &domain),
                outcome: Outcome::Unfinished(Some(Halt::Time)),
                whistle: None,
            };
            let proof = match pumping::prove(&mut row.tree, report.sort_decreasing.is_yes(), &budget.share(8)) {
                Ok(None) if report.confluent.is_yes() && !report.terminating.is_no() => {
                    distribution::prove(&mut row.tree, &budget.share(8))
                }
                other => other,
            };
            if let Ok(Some(proof)) = proof {
                row.outcome = Outcome::Infinite(proof);
                row.advance(ILLUSTRATION, &budget.clone().within(EVIDENCE_TIME)).ok();
            }
            rows.push(row);
        }
    }
    // Once one operator has a proof, the others only get a glance.
    let refuted = rows.iter().any(|row| matches!(row.outcome, Outcome::Infinite(_)));
    search(&mut rows, &if refuted { budget.clone().within(EVIDENCE_TIME) } else { budget.clone() })?;
    for row in rows.iter_mut().filter(|row| matches!(row.outcome, Outcome::Unfinished(_))) {
        row.whistle = first_whistle(&mut row.tree, &budget.renewed(EVIDENCE_TIME)).unwrap_or_default();
    }
    Ok(Assessment { rows, theory: report })
}

/// The maximal declarations. If a left side has no instance with a sort, their flat terms never meet it, so the kinds
/// count as one more.
fn domains(theory: &Theory, op: OpId, budget: &Budget) -> Vec<Short<SortId>> {
    let (signature, operator) = (theory.signature(), theory.signature().op(op));
    let (mut domains, kinds) = (signature.maximal_domains(op, |_| true), Short::from_slice(&operator.domain));
    let is_sortless = |&number: &EquationId| {
        let (lhs, mut store) = (theory.equations[number].lhs, theory.store.clone());
        let mut fails = |sort| {
            Specialiser::new(&mut store, budget, Declarations::All)
                .solve(&[(lhs, sort)])
                .is_ok_and(|ways| ways.is_empty())
        };
        theory.store.op(lhs) == op && operator.declarations.iter().all(|declaration| fails(declaration.range))
    };
    let unsorted = |number: &&EquationId| signature.sorts.is_kind(theory.store.sort(theory.equations[**number].lhs));
    if !domains.contains(&kinds) && theory.variant_equations_at(op).iter().filter(unsorted).any(is_sortless) {
        domains.push(kinds);
    }
    domains
}

fn flat_tree(theory: &Arc<Theory>, op: OpId, domain: &[SortId]) -> Tree {
    let name = |index: usize| if domain.len() > 3 { format!("X{}", index + 1) } else { ["X", "Y", "Z"][index].into() };
    let variables: Vec<Variable> =
        domain.iter().enumerate().map(|(index, &sort)| Variable { name: name(index), sort, inferred: false }).collect();
    let mut store = theory.store.clone();
    let arguments = store.declare(&variables);
    let term = store.make(op, &arguments);
    Tree::new(theory.clone(), store, Query { term, variables, irreducible: Vec::new(), purpose: Purpose::Variants })
}

fn search(rows: &mut [Row], budget: &Budget) -> Limited<()> {
    let mut slice = FIRST_SLICE;
    loop {
        let mut running: Vec<&mut Row> =
            rows.iter_mut().filter(|row| matches!(row.outcome, Outcome::Unfinished(Some(Halt::Time)))).collect();
        let count = running.len();
        for (done, row) in running.iter_mut().enumerate() {
            let share = if slice == FIRST_SLICE {
                budget.renewed(slice)
            } else {
                budget.share((count - done) as u32).within(slice)
            };
            row.outcome = match row.advance(Goal { variants: Some(MOST_NODES), ..Goal::default() }, &share) {
                Err(Halt::Interrupt) => return Err(Halt::Interrupt),
                Err(halt) => Outcome::Unfinished(Some(halt)),
                Ok(false) => Outcome::Unfinished(None),
                Ok(true) if row.tree.may_miss_variants() => Outcome::Incomplete,
                Ok(true) => Outcome::Finite,
            };
        }
        slice = slice.saturating_mul(2);
        if count == 0 || budget.check().is_err() {
            return budget
                .renewed(slice)
                .check()
                .or_else(|halt| if halt == Halt::Interrupt { Err(halt) } else { Ok(()) });
        }
    }
}

impl Row {
    /// Says whether the search is over.
    fn advance(&mut self, goal: Goal, budget: &Budget) -> Limited<bool> {
        if self.tree.nodes().is_empty() {
            self.tree.plant(budget)?;
        }
        self.tree.grow(goal, budget)?;
        self.tree.is_exhausted(None, budget)
    }
}

fn first_whistle(tree: &mut Tree, budget: &Budget) -> Limited<Option<(NodeId, NodeId)>> {
    let (mut marker, mut fallback) = (Marker::default(), None);
    for id in tree.published().to_vec() {
        match marker.embedded_ancestor(tree, id, budget) {
            // A node with children shows a loop that goes on.
            Ok(Some(ancestor)) if !tree.node(id).children.is_empty() => return Ok(Some((id, ancestor))),
            Ok(Some(ancestor)) if fallback.is_none() && tree.state(id, budget)? == State::Open => {
                fallback = Some((id, ancestor))
            }
            Ok(_) => {}
            Err(_) => break,
        }
    }
    Ok(fallback)
}
