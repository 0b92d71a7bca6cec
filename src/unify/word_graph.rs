//! Solves a word equation by Plotkin's algorithm, with cycle detection.
//!
//! The equations that moves reach form a graph, whose paths to the empty equation are the solutions. If no variable
//! occurs more than twice the graph is finite, and there are infinitely many solutions only if a cycle can reach the
//! end. Otherwise it may be infinite and is cut off.

use std::collections::VecDeque;
use std::ops::ControlFlow::{Break, Continue};

use super::words::{Equation, Letter, Merge, Move, Word};
use crate::budget::{Budget, Limited};
use crate::util::{Flow, Map, deep, index_type, stop_if};

/// Cut-offs for equations that grow: the length relative to the start, and the number of equations.
const GROWTH: usize = 4;
const MOST_GROWING_STATES: usize = 20_000;
/// How many solutions are given when there is no hope of giving all.
const SAMPLE: usize = 12;

index_type! {
    /// An equation of the graph.
    struct State(u32);
}

const START: State = State::new(0);

/// Takes each letter's word.
type Receiver<'a> = dyn FnMut(&[Word]) -> Limited<Flow> + 'a;

/// The equations reached from the first, with only the moves that can lead to a solution.
pub struct Graph {
    letters: usize,
    /// By state.
    edges: Vec<Vec<(Move, State)>>,
    /// By state: the fewest moves to a solution.
    distance: Vec<Option<usize>>,
    finite: bool,
}

impl Graph {
    pub fn new(mut start: Equation, merge: &Merge, budget: &Budget) -> Limited<Self> {
        start.cancel();
        let mut graph = Self { letters: start.lengths.len(), edges: Vec::new(), distance: Vec::new(), finite: true };
        graph.explore(start, merge, budget)?;
        let sources = graph.sources();
        graph.drop_dead_ends(&sources);
        graph.finite &= !graph.has_cycle(&sources);
        Ok(graph)
    }

    /// Whether [`Self::solutions`] gives a complete set.
    pub fn is_finite(&self) -> bool {
        self.finite
    }

    /// Makes the states, breadth first.
    fn explore(&mut self, start: Equation, merge: &Merge, budget: &Budget) -> Limited<()> {
        let first_length = start.len();
        let mut states: Map<Equation, State> = Map::from_iter([(start.clone(), START)]);
        let mut queue = VecDeque::from([start]);
        let mut grows = false;
        while let Some(equation) = queue.pop_front() {
            budget.spend(4 * equation.len())?;
            let mut edges = Vec::new();
            for step in equation.moves(merge) {
                let next = equation.after(step);
                grows |= next.len() > first_length;
                if !next.balances() {
                    continue;
                }
                if next.len() > GROWTH * first_length || (grows && states.len() > MOST_GROWING_STATES) {
                    self.finite = false;
                    continue;
                }
                let unused = State::new(states.len());
                let state = *states.entry(next).or_insert_with_key(|next| {
                    queue.push_back(next.clone());
                    unused
                });
                edges.push((step, state));
            }
            self.edges.push(edges);
            self.distance.push((equation.len() == 0).then_some(0));
        }
        Ok(())
    }

    /// By state: the states with a move to it.
    fn sources(&self) -> Vec<Vec<State>> {
        let mut sources = vec![Vec::new(); self.edges.len()];
        for (from, edges) in State::enumerate(&self.edges) {
            for &(_, to) in edges {
                sources[to].push(from);
            }
        }
        sources
    }

    fn solved_states(&self) -> impl Iterator<Item = State> {
        State::below(self.edges.len()).filter(|&state| self.distance[state] == Some(0))
    }

    /// Works out the distances backwards from the solved states, and drops the moves to states that have none.
    fn drop_dead_ends(&mut self, sources: &[Vec<State>]) {
        let mut queue: VecDeque<State> = self.solved_states().collect();
        while let Some(state) = queue.pop_front() {
            for &source in &sources[state] {
                if self.distance[source].is_none() {
                    self.distance[source] = self.distance[state].map(|distance| distance + 1);
                    queue.push_back(source);
                }
            }
        }
        for edges in &mut self.edges {
            edges.retain(|&(_, to)| self.distance[to].is_some());
        }
    }

    /// Peeling off the states whose moves are all peeled leaves just those that reach a cycle.
    fn has_cycle(&self, sources: &[Vec<State>]) -> bool {
        let mut exits: Vec<usize> = self.edges.iter().map(Vec::len).collect();
        let mut ready: Vec<State> = self.solved_states().collect();
        while let Some(state) = ready.pop() {
            for &source in &sources[state] {
                exits[source] -= 1;
                if exits[source] == 0 {
                    ready.push(source);
                }
            }
        }
        exits.iter().any(|&left| left > 0)
    }

    /// Hands out the solutions. Without a complete set, those with the shortest paths are taken.
    pub fn solutions(&self, budget: &Budget, receiver: &mut Receiver) -> Limited<Flow> {
        let Some(shortest) = self.distance[START] else { return Ok(Continue(())) };
        let words: Vec<Word> = Letter::below(self.letters).map(|letter| vec![letter]).collect();
        if self.finite {
            return self.follow(START, &words, None, budget, receiver);
        }
        let mut given = 0;
        let mut flow = Continue(());
        let mut sample = |words: &[Word]| {
            given += 1;
            flow = receiver(words)?;
            Ok(stop_if(flow.is_break() || given == SAMPLE))
        };
        for moves in shortest..shortest + SAMPLE {
            if self.follow(START, &words, Some(moves), budget, &mut sample)?.is_break() {
                break;
            }
        }
        Ok(flow)
    }

    /// Follows the paths from `state`, or only those of exactly so many `moves`.
    fn follow(
        &self,
        state: State,
        words: &[Word],
        moves: Option<usize>,
        budget: &Budget,
        receiver: &mut Receiver,
    ) -> Limited<Flow> {
        budget.spend(words.len())?;
        if self.distance[state] == Some(0) {
            return if moves.is_none_or(|moves| moves == 0) { receiver(words) } else { Ok(Continue(())) };
        }
        for &(step, next) in &self.edges[state] {
            let too_far = moves.is_some() && self.distance[next] >= moves;
            if too_far {
                continue;
            }
            let words: Vec<Word> = words.iter().map(|word| step.apply(word)).collect();
            let moves_left = moves.map(|moves| moves - 1);
            if deep(|| self.follow(next, &words, moves_left, budget, receiver))?.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::unify::words::Length;

    /// `x a = a x` holds for `a`, `a a`, and so on.
    #[test]
    fn a_cycle_means_infinitely_many_solutions() {
        let [x, a] = [0, 1].map(Letter::new);
        let equation = Equation { sides: [vec![x, a], vec![a, x]], lengths: vec![Length::AtLeastOne, Length::One] };
        let graph = Graph::new(equation, &|_, _| None, &Budget::default()).unwrap();
        assert!(!graph.is_finite());
        let mut values = Vec::new();
        let flow = graph.solutions(&Budget::default(), &mut |words| {
            values.push(words[x].clone());
            Ok(stop_if(values.len() == 2))
        });
        assert_eq!(flow, Ok(Break(())));
        assert_eq!(values, [vec![a], vec![a, a]]);
    }
}
