//! Unification modulo associativity and commutativity, with or without identity (Stickel; Livesey and Siekmann).
//!
//! The multiplicities of the distinct arguments form a linear equation. Each minimal solution stands for one possible
//! summand, and a unifier is a selection of them that gives every alien exactly one and no variable too few.
//! A summand that makes a guard unwanted does so in every selection, so it is dropped before any is built.

use std::iter::repeat_n;

use super::diophantine::{Unknown, Vector, basis};
use super::{Pair, Search, may_unify};
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::{TermId, Visit};
use crate::util::{Short, deep};

struct Column {
    term: TermId,
    unknown: Unknown,
    required: bool,
    /// The last summand that touches it.
    last: Option<usize>,
    /// The selected summands, with repetitions.
    parts: Short<TermId>,
}

struct Summand {
    vector: Vector,
    /// An alien of the vector, or else a fresh variable.
    term: TermId,
    /// It can become the identity, so a selection without it is an instance of one with it.
    always: bool,
}

struct Selection<'a> {
    op: OpId,
    stuck: &'a [Pair],
    columns: Vec<Column>,
    summands: Vec<Summand>,
}

/// A sum inside a guard: how often each column's variable occurs in it, and its other arguments.
#[derive(PartialEq)]
struct GuardedSum {
    occurrences: Short<usize>,
    others: Short<TermId>,
}

impl Search<'_, '_, '_, '_> {
    pub(super) fn solve_sum(&mut self, stuck: &[Pair], op: OpId, pair: Pair) -> Limited<bool> {
        let mut columns = self.columns(op, pair);
        for sign in [1, -1] {
            let mut side = columns.iter().filter(|column| column.unknown.coefficient * sign > 0);
            if let (Some(only), None) = (side.next(), side.next())
                && only.unknown.coefficient == sign
                && self.store.is_variable(only.term)
            {
                let others = columns.iter().filter(|column| column.term != only.term);
                let others: Short<TermId> = others
                    .flat_map(|column| repeat_n(column.term, column.unknown.coefficient.unsigned_abs() as usize))
                    .collect();
                if !others.is_empty() {
                    let pair = (only.term, self.store.make(op, &others));
                    return self.attempt(stuck, |search| search.pairs.push(pair));
                }
            }
        }
        let summands = self.summands(op, &columns)?;
        for (index, summand) in summands.iter().enumerate() {
            for &column in &summand.vector {
                columns[column as usize].last = Some(index);
            }
        }
        if columns.iter().any(|column| column.required && column.last.is_none()) {
            return Ok(false);
        }
        self.select(&mut Selection { op, stuck, columns, summands }, 0)
    }

    /// The distinct arguments that do not cancel.
    fn columns(&self, op: OpId, (left, right): Pair) -> Vec<Column> {
        let store = &*self.store;
        let signed =
            |side: &TermId, sign: i64| store.summands(op, side).iter().map(|&term| (term, sign)).collect::<Short<_>>();
        let mut occurrences = signed(&left, 1);
        occurrences.extend(signed(&right, -1));
        occurrences.sort_unstable();
        let columns = occurrences.chunk_by(|a, b| a.0 == b.0).map(|run| {
            let (term, alien) = (run[0].0, !store.is_variable(run[0].0));
            let at_most_one = alien || !store.signature().summands(op, store.sort(term)).many;
            let unknown = Unknown { coefficient: run.iter().map(|&(_, sign)| sign).sum(), at_most_one };
            Column {
                term,
                unknown,
                required: alien || !store.may_vanish_under(op, term),
                last: None,
                parts: Short::new(),
            }
        });
        columns.filter(|column| column.unknown.coefficient != 0).collect()
    }

    /// The summands that sorts, top symbols and guards allow. Those with an alien come first.
    fn summands(&mut self, op: OpId, columns: &[Column]) -> Limited<Vec<Summand>> {
        let unknowns: Short<Unknown> = columns.iter().map(|column| column.unknown).collect();
        let compatible = |a: usize, b: usize| {
            let (a, b) = (columns[a].term, columns[b].term);
            match (self.store.is_variable(a), self.store.is_variable(b)) {
                (true, true) => true,
                (true, false) => self.can_hold(op, a, b),
                (false, true) => self.can_hold(op, b, a),
                (false, false) => self.store.op(a) == self.store.op(b) && may_unify(self.store, a, b),
            }
        };
        let vectors = basis(&unknowns, &compatible, self.budget)?;
        let guarded = self.guarded_sums(op, columns);
        let mut summands = Vec::new();
        for vector in vectors {
            let terms = || vector.iter().map(|&column| columns[column as usize].term);
            let term = match terms().find(|&term| !self.store.is_variable(term)) {
                Some(alien) => alien,
                None => match self.summand_sort(op, terms()) {
                    Some(sort) => self.fresh(sort),
                    None => continue,
                },
            };
            if !self.spoils(op, &guarded, &vector, term)? {
                let unbounded = vector.iter().all(|&column| !unknowns[column as usize].at_most_one);
                summands.push(Summand { always: unbounded && self.store.may_vanish_under(op, term), vector, term });
            }
        }
        summands.sort_by_key(|summand| self.store.is_variable(summand.term));
        Ok(summands)
    }

    fn guarded_sums(&mut self, op: OpId, columns: &[Column]) -> Vec<GuardedSum> {
        let guards = self.problem.guards.as_ref().map_or(&[][..], |(guards, _)| guards);
        let guards: Short<TermId> = guards.iter().map(|&guard| self.resolve(guard)).collect();
        let mut sums = Vec::new();
        self.store.walk(&guards, |store, term| {
            let mut sum = GuardedSum { occurrences: Short::new(), others: Short::new() };
            for &argument in store.summands(op, &term) {
                match columns.iter().position(|column| column.term == argument && store.is_variable(argument)) {
                    Some(column) => sum.occurrences.push(column),
                    None => sum.others.push(argument),
                }
            }
            if !sum.occurrences.is_empty() {
                sums.push(sum);
            }
            Visit::enter_if(!store.is_ground(term))
        });
        sums
    }

    fn spoils(&mut self, op: OpId, guarded: &[GuardedSum], vector: &Vector, summand: TermId) -> Limited<bool> {
        let Some((_, rejects)) = &mut self.problem.guards else { return Ok(false) };
        for sum in guarded {
            let copies: usize =
                vector.iter().map(|&column| sum.occurrences.iter().filter(|&&at| at == column as usize).count()).sum();
            if copies > 0 && copies + sum.others.len() > 1 {
                let mut arguments = sum.others.clone();
                arguments.extend(repeat_n(summand, copies));
                let part = self.store.make(op, &arguments);
                if rejects(self.store, part)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Smaller selections come first: they tend to be the more general ones.
    fn select(&mut self, selection: &mut Selection, at: usize) -> Limited<bool> {
        self.budget.tick()?;
        let Some(summand) = selection.summands.get(at) else {
            return self.attempt(selection.stuck, |search| search.assign(selection));
        };
        let touched = || summand.vector.iter().map(|&column| &selection.columns[column as usize]);
        let optional = !summand.always
            && !touched().any(|column| column.required && column.parts.is_empty() && column.last == Some(at));
        let allowed = !touched().any(|column| column.unknown.at_most_one && !column.parts.is_empty());
        if optional && deep(|| self.select(selection, at + 1))? {
            return Ok(true);
        }
        if !allowed {
            return Ok(false);
        }
        let Summand { vector, term, .. } = &selection.summands[at];
        for &column in vector {
            selection.columns[column as usize].parts.push(*term);
        }
        let stopped = deep(|| self.select(selection, at + 1))?;
        for &column in &selection.summands[at].vector {
            selection.columns[column as usize].parts.pop();
        }
        Ok(stopped)
    }

    /// Variables are bound before aliens meet.
    fn assign(&mut self, selection: &Selection) {
        for variables in [false, true] {
            for column in &selection.columns {
                if self.store.is_variable(column.term) == variables {
                    self.pairs.push((column.term, self.store.make(selection.op, &column.parts)));
                }
            }
        }
    }
}
