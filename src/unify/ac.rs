//! Unification modulo associativity and commutativity, with or without identity (Stickel; Livesey and Siekmann).
//!
//! The multiplicities of the distinct arguments form a linear equation: `X + X =? Y + a` gives `2x - y - a = 0`. Each
//! minimal solution stands for one possible summand, and says how often each argument holds it. A unifier is a selection
//! of summands that gives every alien exactly one and no variable too few.
//!
//! Equations over one operator that share variables are solved as one system (Boudet, Contejean and Devie). One by one
//! they would give many unifiers that are instances of others.

use std::iter::repeat_n;
use std::ops::ControlFlow::{Break, Continue};

use smallvec::smallvec;

use super::diophantine::{self, Unknown, Vector};
use super::focus::Holder;
use super::hilbert;
use super::problem::Pair;
use super::search::Search;
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::TermId;
use crate::util::{Flow, Short, deep};

/// Equations between sums, as a matrix with a row for each equation.
#[derive(Default)]
struct System {
    /// By column: a distinct argument that does not cancel everywhere.
    terms: Short<TermId>,
    unknowns: Vec<Unknown>,
}

struct Summand {
    vector: Vector,
    /// An alien of the vector, or else a fresh variable.
    term: TermId,
    /// It can become the identity, so a selection without it is an instance of one with it.
    always: bool,
    /// Whether it [ties](Search::ties) variables that the focus observes.
    ties: bool,
}

/// What one argument of the equations has been given so far.
struct Column {
    term: TermId,
    at_least_one: bool,
    at_most_one: bool,
    /// The last summand that it can get.
    last: Option<usize>,
    /// The selected summands, with repetitions.
    parts: Short<TermId>,
}

struct Selection<'a> {
    op: OpId,
    stuck: &'a [Pair],
    summands: &'a [Summand],
    columns: Vec<Column>,
    observed: &'a [TermId],
    /// The places of the selected summands that tie.
    tying: Short<usize>,
    /// By summand, once it has been asked.
    decisive: Vec<Option<bool>>,
}

impl Search<'_> {
    /// Solves `first` together with the equations of `stuck` that belong with it.
    pub(super) fn solve_sums(&mut self, stuck: &[Pair], op: OpId, first: Pair) -> Limited<Flow> {
        let mut stuck = Short::from_slice(stuck);
        let equations = self.gather(op, first, &mut stuck)?;
        let system = self.tabulate(op, &equations)?;

        // An equation that only defines a variable needs no choice, and leaves a smaller system.
        for row in 0..equations.len() {
            if let Some(definition) = self.definition(op, &system, row) {
                stuck.extend_from_slice(&equations[..row]);
                stuck.extend_from_slice(&equations[row + 1..]);
                return self.attempt(&stuck, |search| search.pairs.push(definition));
            }
        }

        // Otherwise every selection of summands is a branch.
        let observed = self.observed_variables();
        let summands = self.summands(op, &system, &observed)?;
        let columns = self.columns(op, &system, &summands);
        if columns.iter().any(|column| column.at_least_one && column.last.is_none()) {
            return Ok(Continue(()));
        }
        let mut selection = Selection {
            op,
            stuck: &stuck,
            summands: &summands,
            columns,
            observed: &observed,
            tying: Short::new(),
            decisive: vec![None; summands.len()],
        };
        self.select(&mut selection, 0)
    }

    /// Gives `first` and the equations under `op` that shared variables link to it, which it takes out of `stuck`.
    /// An equation that still needs a case split on its aliens stays behind.
    fn gather(&self, op: OpId, first: Pair, stuck: &mut Short<Pair>) -> Limited<Short<Pair>> {
        let variables_of = |(left, right): Pair| self.store.variable_mask(left) | self.store.variable_mask(right);
        let is_ready =
            |pair: Pair| self.store.op(pair.0) == op && !self.is_cycle(pair) && self.has_rigid_aliens(op, pair);
        let mut equations: Short<Pair> = smallvec![first];
        let mut variables = variables_of(first);
        while let Some(place) = stuck.iter().position(|&pair| variables_of(pair) & variables != 0 && is_ready(pair)) {
            self.budget.spend(stuck.len())?;
            variables |= variables_of(stuck[place]);
            equations.push(stuck.remove(place));
        }
        Ok(equations)
    }

    /// An argument counts 1 on the left of its equation, and -1 on the right.
    fn tabulate(&self, op: OpId, equations: &[Pair]) -> Limited<System> {
        let store = &*self.store;
        let mut occurrences: Short<(TermId, usize, i64)> = Short::new();
        for (row, (left, right)) in equations.iter().enumerate() {
            occurrences.extend(store.summands(op, left).iter().map(|&term| (term, row, 1)));
            occurrences.extend(store.summands(op, right).iter().map(|&term| (term, row, -1)));
        }
        occurrences.sort_unstable_by_key(|&(term, ..)| term);

        let mut system = System::default();
        for run in occurrences.chunk_by(|a, b| a.0 == b.0) {
            self.budget.spend(equations.len())?;
            let (term, ..) = run[0];
            let at_most_one = !store.is_variable(term)
                || !store.signature().summands(op, store.sort(term)).many
                || self.is_single(op, term);
            let mut unknown = Unknown { coefficients: smallvec![0; equations.len()], at_most_one };
            for &(_, row, sign) in run {
                unknown.coefficients[row] += sign;
            }
            if unknown.coefficients.iter().any(|&coefficient| coefficient != 0) {
                system.terms.push(term);
                system.unknowns.push(unknown);
            }
        }
        Ok(system)
    }

    /// The row as `variable =? sum`, if a single variable is all that is left on one side, and something on the other.
    fn definition(&mut self, op: OpId, system: &System, row: usize) -> Option<Pair> {
        let entries =
            system.terms.iter().zip(&system.unknowns).map(|(&term, unknown)| (term, unknown.coefficients[row]));
        for sign in [1, -1] {
            let mut side = entries.clone().filter(|&(_, coefficient)| coefficient.signum() == sign);
            let (Some((variable, coefficient)), None) = (side.next(), side.next()) else { continue };
            if coefficient != sign || !self.store.is_variable(variable) {
                continue;
            }
            let mut others = Short::new();
            for (term, coefficient) in entries.clone().filter(|&(term, _)| term != variable) {
                others.extend(repeat_n(term, coefficient.unsigned_abs() as usize));
            }
            if !others.is_empty() {
                return Some((variable, self.store.make(op, &others)));
            }
        }
        None
    }

    /// The summands that sorts, top symbols and guards allow. Those with an alien come first.
    fn summands(
        &mut self,
        op: OpId,
        System { terms, unknowns }: &System,
        observed: &[TermId],
    ) -> Limited<Vec<Summand>> {
        let compatible = |a: usize, b: usize| self.may_share_summand(op, terms[a], terms[b]);
        let basis = if unknowns.iter().all(|unknown| unknown.coefficients.len() == 1) {
            diophantine::basis(unknowns, &compatible, self.budget)?
        } else {
            hilbert::basis(unknowns, &compatible, self.budget)?
        };
        let guarded = self.guarded_sums(op, terms);
        let mut summands = Vec::new();
        for vector in basis {
            let Some(term) = self.common_summand(op, vector.iter().map(|&column| terms[column])) else { continue };
            // A summand that spoils a guard does so in every selection, so it is dropped before any is built.
            if self.spoils(op, &guarded, &vector, term)? {
                continue;
            }
            let unbounded = vector.iter().all(|&column| !unknowns[column].at_most_one);
            let always = unbounded && self.store.may_vanish_under(op, term);
            let ties = self.ties(&vector, terms, observed);
            summands.push(Summand { vector, term, always, ties });
        }
        summands.sort_by_key(|summand| self.store.is_variable(summand.term));
        Ok(summands)
    }

    /// The term for a summand that all these arguments hold, unless their sorts leave none.
    fn common_summand(&mut self, op: OpId, holders: impl Iterator<Item = TermId> + Clone) -> Option<TermId> {
        if let Some(alien) = holders.clone().find(|&term| !self.store.is_variable(term)) {
            return Some(alien);
        }
        let sort = self.summand_sort(op, holders)?;
        Some(self.fresh(sort))
    }

    fn columns(&self, op: OpId, system: &System, summands: &[Summand]) -> Vec<Column> {
        let column = |(&term, unknown): (&TermId, &Unknown)| Column {
            term,
            at_least_one: !self.store.is_variable(term) || !self.store.may_vanish_under(op, term),
            at_most_one: unknown.at_most_one,
            last: None,
            parts: Short::new(),
        };
        let mut columns: Vec<Column> = system.terms.iter().zip(&system.unknowns).map(column).collect();
        for (place, summand) in summands.iter().enumerate() {
            for &column in &summand.vector {
                columns[column].last = Some(place);
            }
        }
        columns
    }

    /// Decides on the summands from `at` on.
    fn select(&mut self, selection: &mut Selection, at: usize) -> Limited<Flow> {
        self.budget.tick()?;
        let Some(summand) = selection.summands.get(at) else {
            let sums = selection.columns.iter().map(|column| (column.term, &column.parts[..]));
            return self.attempt(selection.stuck, |search| search.equate_with_sums(selection.op, sums));
        };
        let holders = || summand.vector.iter().map(|&column| &selection.columns[column]);
        let last_chance =
            holders().any(|column| column.at_least_one && column.parts.is_empty() && column.last == Some(at));
        let overfills = holders().any(|column| column.at_most_one && !column.parts.is_empty());

        // First without the summand: smaller selections tend to be the more general ones.
        if !summand.always && !last_chance && deep(|| self.select(selection, at + 1))?.is_break() {
            return Ok(Break(()));
        }

        // Then with it.
        if overfills || (summand.ties && self.ties_needlessly(selection, at)?) {
            return Ok(Continue(()));
        }
        let tying_before = selection.tying.len();
        if summand.ties {
            selection.tying.push(at);
        }
        for &column in &summand.vector {
            selection.columns[column].parts.push(summand.term);
        }
        let flow = deep(|| self.select(selection, at + 1))?;
        for &column in &summand.vector {
            selection.columns[column].parts.pop();
        }
        selection.tying.truncate(tying_before);
        Ok(flow)
    }

    /// Whether the summand at `at`, which ties, would make two that do, one of which is decisive.
    fn ties_needlessly(&mut self, selection: &mut Selection, at: usize) -> Limited<bool> {
        // If several are selected already, none of them is decisive.
        let Some(&first) = selection.tying.first() else { return Ok(false) };
        Ok(self.decides(selection, first)? || self.decides(selection, at)?)
    }

    fn decides(&mut self, selection: &mut Selection, at: usize) -> Limited<bool> {
        if let Some(known) = selection.decisive[at] {
            return Ok(known);
        }
        let summand = &selection.summands[at];
        let mut holders: Short<Holder> = Short::new();
        for run in summand.vector.chunk_by(|a, b| a == b) {
            let Column { term, at_most_one, .. } = selection.columns[run[0]];
            if selection.observed.contains(&term) {
                holders.push(Holder { variable: term, copies: run.len(), at_most_one });
            }
        }
        let is_fresh = self.store.is_variable(summand.term);
        let decides = is_fresh && self.is_decisive(selection.op, summand.term, &holders)?;
        selection.decisive[at] = Some(decides);
        Ok(decides)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    const BAGS: &str = "sort S . ops a b : -> S . op _+_ : S S -> S [assoc comm] . vars W X Y Z : S .";

    #[test]
    fn two_sums_of_two_variables_have_seven_unifiers() {
        assert_eq!(Example::new(BAGS).unifiers(&[("W + X", "Y + Z")]).len(), 7);
    }

    #[test]
    fn equations_that_share_variables_are_solved_together() {
        let unifiers = Example::new(BAGS).unifiers(&[("W + X", "Y + Z"), ("W + Y", "X + Z")]);
        assert_eq!(unifiers, ["#1:S, #2:S, #2:S, #1:S"]);
    }
}
