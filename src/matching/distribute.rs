//! Shares out the arguments of several sums among variables: the hard core of AC matching.
//!
//! To match `X + X + Y` against `a + a + b` and `Y + Z` against `b + c`, write a row for each sum, and count how often
//! each variable and each *atom* (a distinct argument of the subjects) occurs in it:
//!
//! ```text
//!   X  Y  Z      a  b  c
//!   2  1  0      2  1  0
//!   0  1  1      0  1  1
//! ```
//!
//! An atom that goes to a variable appears wherever the variable does. So each atom's column must be a sum of
//! variables' columns: here `a` is one `X`, `b` one `Y` and `c` one `Z`. Atoms are independent of each other, except
//! that a variable may need at least one, and may have room for at most one.
//!
//! A pattern that can collapse counts as a variable here, and is matched against its share afterwards. The extension
//! counts as one too. `system` builds the table, and `share` searches it.

use std::iter::repeat_n;
use std::ops::ControlFlow::Continue;

use super::goal::{Clash, EXTENSION, Goal};
use super::matcher::{Matcher, Search, Want};
use super::share::Sharing;
use super::system::{ClassId, System};
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Flow, Short, stop_if};

impl Matcher {
    /// Solves all goals of `op` together. No goal of the frame has a rigid alien left.
    pub(super) fn distribute(&mut self, search: &mut Search, frame: usize, op: OpId) -> Limited<Flow> {
        let mut sharing = self.sharings.pop().unwrap_or_default();
        self.tabulate(&mut sharing.system, search, frame, op);

        // Most systems fail already because some atom fits no variable, or some variable no atom.
        search.budget.spend(sharing.system.atoms.len() * sharing.system.classes.len() / 4)?;
        if let Err(Clash) = sharing.list_candidates(search.store, op) {
            self.sharings.push(sharing);
            return Ok(Continue(()));
        }

        // If nothing else looks at the variables' values, all ways to share are alike to the other goals: one is
        // enough. If the caller does not look at them either, they need not even be built.
        let one_is_enough = sharing.system.is_private();
        let needs_values = !one_is_enough || search.want != Want::Existence;

        // Each way to share opens a branch, in which the goals of other operators are left.
        let mut flow = Continue(());
        let budget = search.budget;
        let outcome = sharing.solve(budget, &mut |sharing| {
            let choose = |matcher: &mut Self, store: &mut Store| {
                if needs_values {
                    matcher.hand_out(store, op, sharing);
                }
            };
            flow = self.attempt(search, frame, |_, goal| goal.op != op, choose)?;
            Ok(stop_if(flow.is_break() || one_is_enough))
        });
        self.sharings.push(sharing);
        outcome?;
        Ok(flow)
    }

    /// Fills `system` with a row for each goal of `op`.
    fn tabulate(&self, system: &mut System, search: &Search, frame: usize, op: OpId) {
        let goals = &self.goals[frame..];
        let rows = goals.iter().filter(|goal| goal.op == op);
        let patterns = rows.clone().map(|goal| &self.lists[goal.patterns]);
        let subjects = rows.map(|goal| &self.lists[goal.subjects]);
        system.fill(patterns, subjects);
        let observed = if search.want == Want::All { u64::MAX } else { self.used_elsewhere(search.store, goals, op) };
        system.classify(search.store, op, observed);
    }

    /// The mask of the variables that occur in the goals other than as arguments of `op`.
    fn used_elsewhere(&self, store: &Store, goals: &[Goal], op: OpId) -> u64 {
        let mut mask = 0;
        for goal in goals {
            for &pattern in &self.lists[goal.patterns] {
                if pattern != EXTENSION && (goal.op != op || !store.is_variable(pattern)) {
                    mask |= store.variable_mask(pattern);
                }
            }
        }
        mask
    }

    /// Pairs each variable with its share. In a class, each member gets one atom, and the last member the rest.
    fn hand_out(&mut self, store: &mut Store, op: OpId, sharing: &Sharing) {
        for (id, class) in ClassId::enumerate(&sharing.system.classes) {
            let mut atoms: Short<TermId> = Short::new();
            for (atom, copies) in sharing.share_of(id) {
                atoms.extend(repeat_n(atom, copies));
            }
            let mut left = &atoms[..];
            for member in class.members.clone() {
                let is_last = member + 1 == class.members.end;
                let (own, rest) = left.split_at(if is_last { left.len() } else { left.len().min(1) });
                left = rest;
                match sharing.system.variables[member].term {
                    EXTENSION => self.extension.after = self.list([own]),
                    pattern => self.pairs.push((pattern, store.make(op, own))),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    const SUMS: &str =
        "sort S . ops a b c : -> S . op _+_ : S S -> S [assoc comm] . op f : S S -> S . vars X Y Z : S .";

    #[test]
    fn each_atom_goes_to_variables_whose_columns_add_up_to_its_own() {
        assert_eq!(Example::new(SUMS).matchers("f(X + X + Y, Y + Z)", "f(a + a + b, b + c)"), ["a, b, c"]);
    }

    #[test]
    fn without_an_identity_every_variable_needs_an_atom() {
        assert_eq!(Example::new(SUMS).matchers("X + Y", "a + b"), ["a, b", "b, a"]);
    }
}
