//! The dependency graph: which pair can follow which in a chain. An infinite chain ends up in one of its cycles.
//!
//! Whether an instance of one term rewrites to an instance of another is estimated from above, with every occurrence of
//! a variable taken by itself. This refines `tcap`: a step at the top yields a right side, not just any term.

use std::rc::Rc;

use super::pairs::{Definitions, definitions, extensions};
use crate::budget::{Budget, Limited};
use crate::termination::terms::{Laws, Node, Pair, Symbol, Term, Terms};
use crate::util::{Map, deep};

/// What can become of a term's instances.
#[derive(Clone)]
enum Reducts {
    Anything,
    /// Instances of these applications, after steps below the top.
    Below(Rc<[Term]>),
}

#[derive(Default)]
pub struct Graph {
    /// With their extensions.
    rules: Definitions,
    reducts: Map<Term, Reducts>,
    reached: Map<(Term, Term), bool>,
}

impl Graph {
    pub fn new(terms: &mut Terms, rules: &[Pair]) -> Self {
        let extended = [rules, &extensions(terms, rules)].concat();
        Self { rules: definitions(terms, &extended), ..Self::default() }
    }

    /// The strongly connected components that hold a cycle.
    pub fn cycles(&mut self, terms: &Terms, pairs: &[Pair], budget: &Budget) -> Limited<Vec<Vec<Pair>>> {
        let mut by_root: Map<Option<Symbol>, Vec<usize>> = Map::default();
        for (index, pair) in pairs.iter().enumerate() {
            by_root.entry(terms.root(pair.lhs)).or_default().push(index);
        }
        let mut successors = vec![Vec::new(); pairs.len()];
        for (index, pair) in pairs.iter().enumerate() {
            for &next in by_root.get(&terms.root(pair.rhs)).into_iter().flatten() {
                if self.may_follow(terms, pair.rhs, pairs[next].lhs, budget)? {
                    successors[index].push(next);
                }
            }
        }
        let mut components = components(&successors);
        components.retain(|members| members.len() > 1 || successors[members[0]].contains(&members[0]));
        Ok(components.iter().map(|members| members.iter().map(|&index| pairs[index]).collect()).collect())
    }

    fn may_follow(&mut self, terms: &Terms, from: Term, to: Term, budget: &Budget) -> Limited<bool> {
        // Steps at the top of a marked sum are pairs themselves.
        if terms.root(from).is_some_and(|mark| terms.marks_sum(mark)) {
            return self.reaches_below(terms, terms.args(from)[0], terms.args(to)[0], budget);
        }
        self.reaches_below(terms, from, to, budget)
    }

    fn reaches(&mut self, terms: &Terms, from: Term, to: Term, budget: &Budget) -> Limited<bool> {
        if terms.is_variable(to) {
            return Ok(true);
        }
        // Tables of constants would only fill the memory.
        let is_worth_keeping = !terms.args(to).is_empty();
        if is_worth_keeping && let Some(&known) = self.reached.get(&(from, to)) {
            return Ok(known);
        }
        let Reducts::Below(shapes) = self.reducts(terms, from, budget)? else { return Ok(true) };
        let mut reaches = false;
        for &shape in shapes.iter() {
            reaches = reaches || deep(|| self.reaches_below(terms, shape, to, budget))?;
        }
        if is_worth_keeping {
            self.reached.insert((from, to), reaches);
        }
        Ok(reaches)
    }

    /// Without a step at the top. A sum may also lose summands.
    fn reaches_below(&mut self, terms: &Terms, from: Term, to: Term, budget: &Budget) -> Limited<bool> {
        budget.tick()?;
        let Node::Application(root, own) = terms.node(from) else { return Ok(true) };
        if terms.root(to) != Some(root) {
            return Ok(false);
        }
        let theirs = terms.args(to);
        match terms.laws(root) {
            Laws::Free => self.each_reaches(terms, &own, theirs, budget),
            Laws::Commutative => Ok(self.each_reaches(terms, &own, theirs, budget)?
                || self.each_reaches(terms, &[own[1], own[0]], theirs, budget)?),
            Laws::Ac => self.summands_reach(terms, root, &own, theirs, budget),
        }
    }

    fn each_reaches(&mut self, terms: &Terms, own: &[Term], theirs: &[Term], budget: &Budget) -> Limited<bool> {
        for (&from, &to) in own.iter().zip(theirs) {
            if !self.reaches(terms, from, to, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Each summand that is wanted must come from some summand, unless one of those can become a sum.
    fn summands_reach(
        &mut self,
        terms: &Terms,
        sum: Symbol,
        own: &[Term],
        theirs: &[Term],
        budget: &Budget,
    ) -> Limited<bool> {
        for &summand in own {
            match self.reducts(terms, summand, budget)? {
                Reducts::Below(shapes) if shapes.iter().all(|&shape| terms.root(shape) != Some(sum)) => {}
                _ => return Ok(true),
            }
        }
        'wanted: for &to in theirs {
            for &from in own {
                if self.reaches(terms, from, to, budget)? {
                    continue 'wanted;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    fn reducts(&mut self, terms: &Terms, term: Term, budget: &Budget) -> Limited<Reducts> {
        if let Some(known) = self.reducts.get(&term) {
            return Ok(known.clone());
        }
        // This safe answer serves if the question comes up again on the way.
        self.reducts.insert(term, Reducts::Anything);
        let mut shapes = vec![term];
        let mut next = 0;
        while let Some(&shape) = shapes.get(next) {
            next += 1;
            let Some(root) = terms.root(shape) else { return Ok(Reducts::Anything) };
            for rule in self.rules.get(&root).cloned().unwrap_or_default() {
                budget.spend(shapes.len())?;
                if !shapes.contains(&rule.rhs) && deep(|| self.reaches_below(terms, shape, rule.lhs, budget))? {
                    shapes.push(rule.rhs);
                }
            }
        }
        let reducts = Reducts::Below(shapes.into());
        self.reducts.insert(term, reducts.clone());
        Ok(reducts)
    }
}

/// Kosaraju's algorithm: in the reverse of the order in which a search finishes them, each node that is not yet placed
/// is reached, among such nodes, from its own component only.
fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    let mut finished = Vec::new();
    let mut seen = vec![false; successors.len()];
    for (node, targets) in successors.iter().enumerate() {
        visit(successors, node, &mut seen, &mut finished);
        for &target in targets {
            predecessors[target].push(node);
        }
    }
    let mut components = Vec::new();
    seen.fill(false);
    for &node in finished.iter().rev() {
        let mut members = Vec::new();
        visit(&predecessors, node, &mut seen, &mut members);
        if !members.is_empty() {
            members.sort_unstable();
            components.push(members);
        }
    }
    components
}

fn visit(edges: &[Vec<usize>], node: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[node], true) {
        for &target in &edges[node] {
            deep(|| visit(edges, target, seen, finished));
        }
        finished.push(node);
    }
}

#[test]
fn components_group_the_nodes_that_reach_each_other() {
    assert_eq!(components(&[vec![1], vec![0, 2], vec![3], vec![2], vec![0]]), [vec![4], vec![0, 1], vec![2, 3]]);
}
