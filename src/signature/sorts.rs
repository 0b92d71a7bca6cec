//! The subsort order and its connected components, the kinds.

use crate::util::{Short, deep};

/// A sort or a kind. A kind is the top of its component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SortId(u16);

impl SortId {
    pub const fn new(index: usize) -> Self {
        Self(index as u16)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Declared sorts first, in the order given; then their kinds; last the kind of unification problems.
#[derive(Debug)]
pub struct Sorts {
    names: Vec<String>,
    declared: usize,
    kinds: Vec<SortId>,
    pub(super) proper: Vec<SortId>,
    /// Row `s` is the bit set of the sorts at or below `s`.
    below: Vec<u64>,
    /// The words in a row.
    row: usize,
}

struct Graph {
    subsorts: Vec<Vec<usize>>,
    supersorts: Vec<Vec<usize>>,
}

impl Graph {
    fn new(sorts: usize, pairs: &[(usize, usize)]) -> Self {
        let mut graph = Self { subsorts: vec![Vec::new(); sorts], supersorts: vec![Vec::new(); sorts] };
        for &(lower, upper) in pairs {
            graph.subsorts[upper].push(lower);
            graph.supersorts[lower].push(upper);
        }
        graph
    }

    /// Adds a name for each component, and one for the kind of problems. Gives the kind for each name.
    fn name_kinds(&self, names: &mut Vec<String>) -> Vec<SortId> {
        let declared = names.len();
        let mut kinds = vec![None; declared];
        for sort in 0..declared {
            if kinds[sort].is_none() {
                let mut maximal = Vec::new();
                self.label(sort, SortId::new(names.len()), &mut kinds, &mut maximal);
                let maximal: Vec<&str> = maximal.iter().map(|&sort| names[sort].as_str()).collect();
                names.push(format!("[{}]", maximal.join(",")));
            }
        }
        names.push("[Problem]".into());
        let of_kinds = (declared..names.len()).map(SortId::new);
        kinds.into_iter().flatten().chain(of_kinds).collect()
    }

    /// Labels the component of `sort`, and lists its maximal sorts in the order in which Maude names a kind.
    fn label(&self, sort: usize, kind: SortId, kinds: &mut [Option<SortId>], maximal: &mut Vec<usize>) {
        if kinds[sort].is_some() {
            return;
        }
        kinds[sort] = Some(kind);
        for &next in &self.subsorts[sort] {
            deep(|| self.label(next, kind, kinds, maximal));
        }
        if self.supersorts[sort].is_empty() {
            maximal.push(sort);
        }
        for &next in &self.supersorts[sort] {
            deep(|| self.label(next, kind, kinds, maximal));
        }
    }
}

impl Sorts {
    /// The most sorts that a signature may declare.
    pub const LIMIT: usize = 10_000;

    /// Takes at most [`Self::LIMIT`] names and `(subsort, supersort)` pairs of indices.
    /// The error is the index of the first pair that closes a cycle.
    pub fn new(mut names: Vec<String>, subsorts: &[(usize, usize)]) -> Result<Self, usize> {
        let declared = names.len();
        let kinds = Graph::new(declared, subsorts).name_kinds(&mut names);
        let row = names.len().div_ceil(64);
        let proper = (0..names.len()).map(SortId::new).collect();
        let mut sorts = Self { below: vec![0; row * names.len()], names, declared, kinds, proper, row };

        // Each sort is below itself and its kind.
        for sort in sorts.all() {
            for upper in [sort, sorts.kind(sort)] {
                let (word, bit) = sorts.bit(sort, upper);
                sorts.below[word] |= bit;
            }
        }

        for (index, &(lower, upper)) in subsorts.iter().enumerate() {
            if sorts.leq(SortId::new(upper), SortId::new(lower)) {
                return Err(index);
            }
            sorts.add_subsort(SortId::new(lower), SortId::new(upper));
        }
        Ok(sorts)
    }

    /// Puts all that is below `lower` below all that is above `upper`, so the order stays transitive.
    fn add_subsort(&mut self, lower: SortId, upper: SortId) {
        for above in self.declared() {
            if self.leq(upper, above) {
                for word in 0..self.row {
                    self.below[above.index() * self.row + word] |= self.below[lower.index() * self.row + word];
                }
            }
        }
    }

    /// The word of `below`, and the bit in it, that say whether `lower` is at or below `upper`.
    #[inline]
    fn bit(&self, lower: SortId, upper: SortId) -> (usize, u64) {
        (upper.index() * self.row + lower.index() / 64, 1 << (lower.index() % 64))
    }

    /// Every sort and kind.
    pub fn all(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.names.len()).map(SortId::new)
    }

    pub fn declared(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.declared).map(SortId::new)
    }

    /// The kinds of the declared sorts.
    pub fn kinds(&self) -> impl Iterator<Item = SortId> + use<> {
        (self.declared..self.problem().index()).map(SortId::new)
    }

    pub fn problem(&self) -> SortId {
        SortId::new(self.names.len() - 1)
    }

    /// `Nat`, or `[Nat,List]` for a kind.
    pub fn name(&self, sort: SortId) -> &str {
        &self.names[sort.index()]
    }

    #[inline]
    pub fn kind(&self, sort: SortId) -> SortId {
        self.kinds[sort.index()]
    }

    /// The sort itself; but for a kind in which every ground term has the one maximal sort, that sort.
    #[inline]
    pub fn proper(&self, sort: SortId) -> SortId {
        self.proper[sort.index()]
    }

    /// Whether `sort` is the only one in a `kind` without error terms.
    #[inline]
    pub fn fills(&self, sort: SortId, kind: SortId) -> bool {
        self.proper(kind) == sort && self.below(sort).nth(1).is_none()
    }

    #[inline]
    pub fn is_kind(&self, sort: SortId) -> bool {
        sort.index() >= self.declared
    }

    #[inline]
    pub fn leq(&self, lower: SortId, upper: SortId) -> bool {
        if lower == upper {
            return true;
        }
        let (word, bit) = self.bit(lower, upper);
        self.below[word] & bit != 0
    }

    /// The sorts at or below `sort`.
    pub fn below(&self, sort: SortId) -> impl Iterator<Item = SortId> + '_ {
        self.all().filter(move |&lower| self.leq(lower, sort))
    }

    /// The maximal elements of a set of sorts.
    pub fn maximal(&self, sorts: impl IntoIterator<Item = SortId>) -> Short<SortId> {
        let mut tops = Short::new();
        for sort in sorts {
            if !tops.iter().any(|&top| self.leq(sort, top)) {
                tops.retain(|top| !self.leq(*top, sort));
                tops.push(sort);
            }
        }
        tops
    }

    /// The maximal common subsorts.
    pub fn meet(&self, a: SortId, b: SortId) -> Short<SortId> {
        if self.leq(a, b) {
            Short::from_elem(a, 1)
        } else if self.leq(b, a) {
            Short::from_elem(b, 1)
        } else {
            self.maximal(self.below(a).filter(|&sort| self.leq(sort, b)))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn connected_sorts_share_a_kind_and_a_cycle_is_refused() {
        let names = || Vec::from(["A", "B", "C"].map(String::from));
        let sorts = Sorts::new(names(), &[(2, 0), (2, 1)]).unwrap();
        let [a, b, c] = [0, 1, 2].map(SortId::new);
        assert_eq!(sorts.kind(a), sorts.kind(b));
        assert_eq!(sorts.meet(a, b)[..], [c]);
        assert_eq!(Sorts::new(names(), &[(0, 1), (1, 2), (2, 0)]).err(), Some(2));
    }
}
