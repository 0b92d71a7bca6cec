//! Word equations, by Nielsen transformations (Plotkin's algorithm, with cycle detection).
//!
//! The first letters of the two sides are equal, or one is a prefix of the other. Each case rewrites the equation, and
//! the equations reached form a graph whose paths to the empty equation are the solutions. If no variable occurs more
//! than twice the graph is finite, and there are infinitely many solutions only if a cycle can reach the end.
//! Otherwise it may be infinite and is cut off.

use num_integer::Integer;

use crate::budget::{Budget, Limited};
use crate::util::{Map, deep};

/// Cut-offs for equations that grow: the length relative to the start, and the number of equations.
const GROWTH: usize = 4;
const MOST_GROWING_STATES: usize = 20_000;
/// How many solutions are given when there is no hope of giving all.
const SAMPLE: usize = 12;

pub type Word = Vec<usize>;

/// What a letter stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Length {
    Any,
    AtLeastOne,
    AtMostOne,
    One,
}

#[derive(Clone, Copy)]
enum Move {
    Erase(usize),
    /// The letter is not empty.
    Require(usize),
    /// `x := y`
    Rename(usize, usize),
    /// `x := y x`
    Prefix(usize, usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Equation {
    pub sides: [Word; 2],
    pub lengths: Vec<Length>,
}

impl Move {
    fn apply(self, word: &Word) -> Word {
        let mut result = Word::with_capacity(word.len() + 2);
        for &letter in word {
            match self {
                Self::Erase(x) if x == letter => {}
                Self::Rename(x, y) if x == letter => result.push(y),
                Self::Prefix(x, y) if x == letter => result.extend([y, x]),
                _ => result.push(letter),
            }
        }
        result
    }
}

impl Equation {
    fn len(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }

    fn after(&self, step: Move) -> Self {
        let mut next =
            Self { sides: self.sides.each_ref().map(|side| step.apply(side)), lengths: self.lengths.clone() };
        if let Move::Require(x) = step {
            next.lengths[x] = if self.lengths[x] == Length::Any { Length::AtLeastOne } else { Length::One };
        }
        next.cancel();
        next
    }

    fn cancel(&mut self) {
        let [left, right] = &mut self.sides;
        while !left.is_empty() && left.last() == right.last() {
            left.pop();
            right.pop();
        }
        let shared = left.iter().zip(right.iter()).take_while(|(a, b)| a == b).count();
        left.drain(..shared);
        right.drain(..shared);
    }

    /// Whether the two sides can have the same length.
    fn balances(&self) -> bool {
        let mut excess = vec![0i64; self.lengths.len()];
        for (side, sign) in self.sides.iter().zip([1, -1]) {
            side.iter().for_each(|&letter| excess[letter] += sign);
        }
        let (mut least, mut step, mut up, mut down) = (0, 0, false, false);
        for (&excess, &length) in excess.iter().zip(&self.lengths) {
            least += if matches!(length, Length::AtLeastOne | Length::One) { excess } else { 0 };
            if length != Length::One {
                (step, up, down) = (excess.gcd(&step), up || excess > 0, down || excess < 0);
            }
        }
        least == 0 || (if least > 0 { down } else { up } && least % step == 0)
    }

    /// `merge` says which of two single letters should stand for both, if they can be equal.
    fn moves(&self, merge: &dyn Fn(usize, usize) -> Option<usize>) -> Vec<Move> {
        use Length::{Any, AtLeastOne, AtMostOne, One};
        let length = |letter: usize| self.lengths[letter];
        let equate = |x, y| Vec::from_iter(merge(x, y).map(|kept| Move::Rename(x + y - kept, kept)));
        let once = |letter| self.sides.iter().flatten().filter(|&&other| other == letter).count() == 1;
        let (x, y) = match (&self.sides[0][..], &self.sides[1][..]) {
            ([], []) => return Vec::new(),
            (&[x, ..], []) | ([], &[x, ..]) => {
                return Vec::from_iter(matches!(length(x), Any | AtMostOne).then_some(Move::Erase(x)));
            }
            (&[.., x], &[.., y]) if length(x) == One && length(y) == One => return equate(x, y),
            (&[x, ..], &[y, ..]) => {
                if length(x) as u8 <= length(y) as u8 {
                    (x, y)
                } else {
                    (y, x)
                }
            }
        };
        match (length(x), length(y)) {
            (One, One) => equate(x, y),
            (Any, Any) if once(x) && once(y) => vec![Move::Prefix(x, y), Move::Prefix(y, x)],
            (Any, One) if once(x) => vec![Move::Erase(x), Move::Prefix(x, y)],
            (_, AtMostOne) => vec![Move::Erase(y), Move::Require(y)],
            (Any | AtMostOne, _) => vec![Move::Erase(x), Move::Require(x)],
            (AtLeastOne, One) => vec![Move::Rename(x, y), Move::Prefix(x, y)],
            _ => vec![Move::Rename(x, y), Move::Prefix(x, y), Move::Prefix(y, x)],
        }
    }
}

/// The equations reached from the first, with only the moves that can lead to a solution.
pub struct Graph {
    letters: usize,
    edges: Vec<Vec<(Move, usize)>>,
    /// The fewest moves to a solution.
    distance: Vec<Option<usize>>,
    finite: bool,
}

impl Graph {
    pub fn new(mut start: Equation, merge: &dyn Fn(usize, usize) -> Option<usize>, budget: &Budget) -> Limited<Self> {
        start.cancel();
        let (letters, length) = (start.lengths.len(), start.len());
        let mut graph = Self { letters, edges: Vec::new(), distance: Vec::new(), finite: true };
        let mut numbers: Map<Equation, usize> = Map::from_iter([(start.clone(), 0)]);
        let (mut states, mut grows) = (vec![start], false);
        while let Some(state) = states.get(graph.edges.len()).cloned() {
            budget.spend(4 * state.len())?;
            let mut edges = Vec::new();
            for step in state.moves(merge) {
                let next = state.after(step);
                grows |= next.len() > length;
                if !next.balances() {
                    continue;
                }
                if next.len() > GROWTH * length || (grows && states.len() > MOST_GROWING_STATES) {
                    graph.finite = false;
                    continue;
                }
                let number = *numbers.entry(next).or_insert_with_key(|next| {
                    states.push(next.clone());
                    states.len() - 1
                });
                edges.push((step, number));
            }
            graph.edges.push(edges);
            graph.distance.push((state.len() == 0).then_some(0));
        }
        graph.prune();
        Ok(graph)
    }

    /// Whether [`Self::solutions`] gives a complete set.
    pub fn is_finite(&self) -> bool {
        self.finite
    }

    fn prune(&mut self) {
        let mut sources = vec![Vec::new(); self.edges.len()];
        for (from, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|&(_, to)| sources[to].push(from));
        }
        let ends: Vec<usize> = (0..self.edges.len()).filter(|&state| self.distance[state].is_some()).collect();
        let (mut live, mut next) = (ends.clone(), 0);
        while let Some(&state) = live.get(next) {
            next += 1;
            for &source in &sources[state] {
                if self.distance[source].is_none() {
                    self.distance[source] = self.distance[state].map(|distance| distance + 1);
                    live.push(source);
                }
            }
        }
        for edges in &mut self.edges {
            edges.retain(|&(_, to)| self.distance[to].is_some());
        }
        // Peeling off states whose moves are all peeled leaves just those that reach a cycle.
        let mut exits: Vec<usize> = self.edges.iter().map(Vec::len).collect();
        let (mut ready, mut peeled) = (ends, 0);
        while let Some(state) = ready.pop() {
            peeled += 1;
            for &source in &sources[state] {
                exits[source] -= 1;
                ready.extend((exits[source] == 0).then_some(source));
            }
        }
        self.finite &= peeled == live.len();
    }

    /// Hands out each letter's word, until `receiver` says to stop. Without a complete set, the shortest paths are taken.
    pub fn solutions(&self, budget: &Budget, receiver: &mut dyn FnMut(&[Word]) -> Limited<bool>) -> Limited<bool> {
        let Some(shortest) = self.distance[0] else { return Ok(false) };
        let words: Vec<Word> = (0..self.letters).map(|letter| vec![letter]).collect();
        if self.finite {
            return self.follow(0, &words, None, budget, receiver);
        }
        let (mut given, mut stopped) = (0, false);
        for moves in shortest..shortest + SAMPLE {
            let mut count = |words: &[Word]| {
                (given, stopped) = (given + 1, receiver(words)?);
                Ok(stopped || given == SAMPLE)
            };
            if self.follow(0, &words, Some(moves), budget, &mut count)? {
                break;
            }
        }
        Ok(stopped)
    }

    /// Follows the paths from `state`, or only those of exactly so many `moves`.
    fn follow(
        &self,
        state: usize,
        words: &[Word],
        moves: Option<usize>,
        budget: &Budget,
        receiver: &mut dyn FnMut(&[Word]) -> Limited<bool>,
    ) -> Limited<bool> {
        budget.spend(words.len())?;
        if self.distance[state] == Some(0) {
            return if moves.is_none_or(|moves| moves == 0) { receiver(words) } else { Ok(false) };
        }
        for &(step, next) in
            self.edges[state].iter().filter(|&&(_, next)| moves.is_none() || self.distance[next] < moves)
        {
            let words: Vec<Word> = words.iter().map(|word| step.apply(word)).collect();
            if deep(|| self.follow(next, &words, moves.map(|moves| moves - 1), budget, receiver))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
