//! Boolean circuits in a SAT solver. Each gate is a literal that is equivalent to its definition (Tseitin), so it can be
//! required, assumed, negated or left open. Constants are folded, and equal gates are shared.

use std::cell::Cell;

pub use batsat::Lit;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};

use crate::budget::{Budget, Limited};
use crate::util::{Map, Short};

const WORK_OF_A_DECISION: usize = 128;

/// Stops the solver after a number of conflicts, so that its answers do not depend on the machine, or at the budget.
#[derive(Default)]
struct Limits {
    conflicts_left: usize,
    budget: Budget,
    is_halted: Cell<bool>,
}

impl Callbacks for Limits {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        // The solver asks before each decision. `solve` looks at the budget again, to learn why it stopped.
        if self.budget.spend(WORK_OF_A_DECISION).is_err() {
            self.is_halted.set(true);
        }
        self.conflicts_left == 0 || self.is_halted.get()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    TooHard,
}

pub struct Circuit {
    solver: Solver<Limits>,
    truth: Lit,
    conjunctions: Map<Short<Lit>, Lit>,
    parities: Map<[Lit; 2], Lit>,
    /// The last model that was found.
    model: Vec<lbool>,
}

impl Circuit {
    pub fn new() -> Self {
        let mut solver = Solver::new(SolverOpts::default(), Limits::default());
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth, conjunctions: Map::default(), parities: Map::default(), model: Vec::new() }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    pub fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// The number of inputs and gates.
    pub fn size(&self) -> usize {
        self.solver.num_vars() as usize
    }

    /// Requires one of the literals to hold.
    pub fn require(&mut self, clause: &[Lit]) {
        self.solver.add_clause_reuse(&mut clause.to_vec());
    }

    pub fn all(&mut self, inputs: &[Lit]) -> Lit {
        let mut inputs: Short<Lit> = inputs.iter().copied().filter(|&input| input != self.truth).collect();
        inputs.sort_unstable();
        inputs.dedup();
        if inputs.contains(&!self.truth) || inputs.windows(2).any(|pair| pair[0] == !pair[1]) {
            return !self.truth;
        }
        match inputs[..] {
            [] => return self.truth,
            [only] => return only,
            _ => {}
        }
        if let Some(&gate) = self.conjunctions.get(&inputs) {
            return gate;
        }
        let gate = self.fresh();
        let mut converse = vec![gate];
        for &input in &inputs {
            self.require(&[!gate, input]);
            converse.push(!input);
        }
        self.require(&converse);
        self.conjunctions.insert(inputs, gate);
        gate
    }

    pub fn any(&mut self, inputs: &[Lit]) -> Lit {
        let negated: Short<Lit> = inputs.iter().map(|&input| !input).collect();
        !self.all(&negated)
    }

    pub fn and(&mut self, left: Lit, right: Lit) -> Lit {
        self.all(&[left, right])
    }

    pub fn or(&mut self, left: Lit, right: Lit) -> Lit {
        !self.all(&[!left, !right])
    }

    pub fn implies(&mut self, premise: Lit, conclusion: Lit) -> Lit {
        self.or(!premise, conclusion)
    }

    pub fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        let [left, right] = [left.min(right), left.max(right)];
        if left.var() == self.truth.var() {
            return if left == self.truth { !right } else { right };
        }
        if left.var() == right.var() {
            return self.constant(left != right);
        }
        if let Some(&gate) = self.parities.get(&[left, right]) {
            return gate;
        }
        let gate = self.fresh();
        self.require(&[!gate, left, right]);
        self.require(&[!gate, !left, !right]);
        self.require(&[gate, !left, right]);
        self.require(&[gate, left, !right]);
        self.parities.insert([left, right], gate);
        gate
    }

    /// Literals of which at most one holds.
    pub fn choice(&mut self, count: usize) -> Vec<Lit> {
        let options: Vec<Lit> = (0..count).map(|_| self.fresh()).collect();
        for (index, &option) in options.iter().enumerate() {
            for &earlier in &options[..index] {
                self.require(&[!option, !earlier]);
            }
        }
        options
    }

    /// Whether the binary number `left` exceeds `right`, or else equals it and `if_equal` holds. Low bits come first.
    pub fn exceeds(&mut self, left: &[Lit], right: &[Lit], if_equal: Lit) -> Lit {
        let mut so_far = if_equal;
        for place in 0..left.len().max(right.len()) {
            let own = self.bit(left, place);
            let theirs = self.bit(right, place);
            let wins = self.and(own, !theirs);
            let holds = self.or(own, !theirs);
            let keeps = self.and(holds, so_far);
            so_far = self.or(wins, keeps);
        }
        so_far
    }

    pub fn bit(&self, bits: &[Lit], place: usize) -> Lit {
        bits.get(place).copied().unwrap_or(!self.truth)
    }

    pub fn solve(&mut self, assumptions: &[Lit], conflicts: usize, budget: &Budget) -> Limited<Answer> {
        *self.solver.cb_mut() =
            Limits { conflicts_left: conflicts, budget: budget.clone(), is_halted: Cell::new(false) };
        let answer = self.solver.solve_limited(assumptions);
        if answer == lbool::TRUE {
            self.model = self.solver.get_model().to_vec();
            return Ok(Answer::Satisfiable);
        }
        if self.solver.cb().is_halted.get() {
            self.solver.cb().budget.check()?;
        }
        Ok(if answer == lbool::FALSE { Answer::Unsatisfiable } else { Answer::TooHard })
    }

    /// Whether the literal holds in the last model. It must be older than that.
    pub fn holds(&self, literal: Lit) -> bool {
        (self.model[literal.var().idx() as usize] == lbool::TRUE) == literal.sign()
    }

    /// The value of a binary number in the last model.
    pub fn number(&self, bits: &[Lit]) -> u64 {
        bits.iter().rev().fold(0, |high, &bit| 2 * high + u64::from(self.holds(bit)))
    }

    /// Finds a model in which at least one of `wishes` holds, and then models with more of them while that is easy.
    pub fn maximise(&mut self, wishes: &[Lit], conflicts: usize, budget: &Budget) -> Limited<Answer> {
        const ROUNDS: usize = 8;
        const CONFLICTS_FOR_MORE: usize = 100;
        let some = self.any(wishes);
        let answer = self.solve(&[some], conflicts, budget)?;
        if answer != Answer::Satisfiable || self.solve(wishes, CONFLICTS_FOR_MORE, budget)? == Answer::Satisfiable {
            return Ok(answer);
        }
        for _ in 0..ROUNDS {
            let (mut granted, open): (Vec<Lit>, Vec<Lit>) = wishes.iter().partition(|&&wish| self.holds(wish));
            granted.push(self.any(&open));
            if self.solve(&granted, CONFLICTS_FOR_MORE, budget)? != Answer::Satisfiable {
                break;
            }
        }
        Ok(answer)
    }
}

#[test]
fn the_most_wishes_are_granted() {
    let mut circuit = Circuit::new();
    let options = circuit.choice(2);
    let free = circuit.fresh();
    let differ = circuit.xor(options[1], free);
    let wishes = [options[0], free, differ];
    assert_eq!(circuit.maximise(&wishes, 100, &Budget::default()), Ok(Answer::Satisfiable));
    assert!(wishes.iter().all(|&wish| circuit.holds(wish)));
    assert_eq!(circuit.solve(&options, 100, &Budget::default()), Ok(Answer::Unsatisfiable));
}
