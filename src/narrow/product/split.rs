//! Splits a term into a frame that narrowing never touches, and parts that share no variable.

use crate::budget::{Budget, Limited};
use crate::narrow::redexes::is_defined;
use crate::rewrite::Theory;
use crate::signature::OpId;
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, Set, Short, deep};

/// Some maximal subterms below the frame, which shared variables link.
#[derive(Default)]
pub struct Group {
    pub terms: Vec<TermId>,
    /// By term: the variable that stands for it in the frame.
    pub holes: Vec<VarId>,
    pub variables: Vec<TermId>,
}

impl Group {
    fn absorb(&mut self, other: Self) {
        self.terms.extend(other.terms);
        self.holes.extend(other.holes);
        self.variables.extend(other.variables);
        self.variables.sort_unstable();
        self.variables.dedup();
    }
}

pub struct Split {
    /// Its variables are the holes, which are numbered after the input's variables.
    pub frame: TermId,
    pub holes: usize,
    /// Each of the input's variables is in exactly one.
    pub groups: Vec<Group>,
}

/// `row` is a normal form, and then the input's variables. None unless two groups or more can be narrowed.
pub fn split(theory: &Theory, store: &mut Store, row: &[TermId], budget: &Budget) -> Limited<Option<Split>> {
    let inputs = &row[1..];
    let Some(rewritten) = rewritten_operators(theory) else { return Ok(None) };
    let mut cutter = Cutter { store, rewritten, first_hole: inputs.len(), pieces: Vec::new(), frames: Map::default() };
    let frame = cutter.cut(row[0]);

    // A variable of the input may have left the normal form. It is a piece all the same.
    let in_term: Set<TermId> = cutter.store.variables(&row[..1]).into_iter().collect();
    let mut pieces = cutter.pieces;
    pieces.extend(inputs.iter().filter(|variable| !in_term.contains(variable)));

    // The groups that cannot be narrowed have one variant each, and so they can be one.
    let mut groups = Vec::new();
    let mut rest = Group::default();
    for group in link(store, &pieces, inputs.len(), budget)? {
        if group.terms.iter().any(|&term| is_defined(theory, store, term)) {
            groups.push(group);
        } else {
            rest.absorb(group);
        }
    }
    if groups.len() < 2 {
        return Ok(None);
    }
    if !rest.terms.is_empty() {
        groups.insert(0, rest);
    }
    Ok(Some(Split { frame, holes: pieces.len(), groups }))
}

/// The top symbols of the left sides. None if a statement may apply under any top symbol, or change a sort.
fn rewritten_operators(theory: &Theory) -> Option<Set<OpId>> {
    if !theory.memberships.is_empty() {
        return None;
    }
    let executable = theory.equations.iter().filter(|equation| equation.executable);
    executable.map(|equation| theory.store.is_rigid(equation.lhs).then(|| theory.store.op(equation.lhs))).collect()
}

/// Gathers the pieces that share variables.
fn link(store: &mut Store, pieces: &[TermId], first_hole: usize, budget: &Budget) -> Limited<Vec<Group>> {
    let mut groups: Vec<Group> = Vec::new();
    for (hole, &piece) in VarId::starting_at(first_hole).zip(pieces) {
        let own = store.variables(&[piece]);
        budget.spend(own.len() * first_hole)?;
        let mut joined = Group::default();
        for group in groups.extract_if(.., |group| group.variables.iter().any(|variable| own.contains(variable))) {
            joined.absorb(group);
        }
        joined.absorb(Group { terms: vec![piece], holes: vec![hole], variables: own });
        groups.push(joined);
    }
    Ok(groups)
}

struct Cutter<'a> {
    store: &'a mut Store,
    rewritten: Set<OpId>,
    first_hole: usize,
    /// By hole.
    pieces: Vec<TermId>,
    /// What each subterm has become.
    frames: Map<TermId, TermId>,
}

impl Cutter<'_> {
    /// The term with a hole for each of its pieces.
    fn cut(&mut self, term: TermId) -> TermId {
        if self.store.is_ground(term) {
            return term;
        }
        if let Some(&known) = self.frames.get(&term) {
            return known;
        }
        let frame = if self.is_inert(term) {
            let mut arguments = Short::from_slice(self.store.args(term));
            for argument in &mut arguments {
                *argument = deep(|| self.cut(*argument));
            }
            self.store.remake(term, &arguments)
        } else {
            let hole = VarId::new(self.first_hole + self.pieces.len());
            self.pieces.push(term);
            self.store.variable(hole, self.store.kind(term))
        };
        self.frames.insert(term, frame);
        frame
    }

    /// Whether the normal form of each instance is the top symbol over the normal forms of the arguments.
    fn is_inert(&self, term: TermId) -> bool {
        if self.store.is_variable(term) {
            return false;
        }
        let op = self.store.op(term);
        let operator = self.store.signature().op(op);
        operator.axioms.is_free()
            && operator.builtin.is_none()
            && operator.strategy.is_empty()
            && !self.rewritten.contains(&op)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::narrow::NodeId;
    use crate::testing::Example;

    fn groups(statement: &str, term: &str) -> Option<usize> {
        let mut example = Example::new(&format!(
            "sorts T S . subsort T < S . ops a e : -> S . op f : S -> S . op p : S S -> S . op c : S S -> S [comm] .
             op lazy : S S -> S [strat (1 0)] . op u : S S -> S [id: e] . vars X Y Z : S .
             eq f(f(X)) = X [variant] . {statement}"
        ));
        let mut tree = example.tree(term);
        let row = tree.row(NodeId::ROOT).to_vec();
        let found = split(&example.module.theory, &mut tree.store, &row, &Budget::default()).unwrap();
        found.map(|found| found.groups.len())
    }

    #[test]
    fn a_shared_variable_links_two_pieces() {
        assert_eq!(groups("", "p(f(X), p(f(Y), f(Z)))"), Some(3));
        assert_eq!(groups("", "p(f(X), p(f(Y), p(f(Z), c(X, Z))))"), Some(2));
        assert_eq!(groups("", "p(f(X), p(f(Y), c(X, Y)))"), None);
    }

    #[test]
    fn nothing_may_act_on_the_frame() {
        assert_eq!(groups("", "c(f(X), f(Y))"), None);
        assert_eq!(groups("", "lazy(f(X), f(Y))"), None);
        for statement in ["eq p(a, a) = a .", "eq u(X, p(a, a)) = X .", "mb p(a, a) : T ."] {
            assert_eq!(groups(statement, "p(f(X), f(Y))"), None, "{statement}");
        }
    }
}
