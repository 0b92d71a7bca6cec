//! The narrowing steps from one state, one at a time: by position, then by rule, then by unifier.
//!
//! A step unifies a subterm with a rule's left side modulo the variant equations. The rule must cover the whole subterm,
//! also under an associative operator.

use super::Searcher;
use super::posed::Posed;
use super::sites::{Site, position, sites};
use super::solver::{Task, Unfinished};
use super::split::{Apart, Pattern};
use crate::budget::{Budget, Limited};
use crate::narrow::node::NodeId;
use crate::rewrite::{RuleId, Theory};
use crate::signature::SortId;
use crate::term::{Position, Store, TermId, VarId};
use crate::util::Map;

/// The rules that narrow.
pub struct LeftSides {
    /// With the kinds of their sides, in module order.
    rules: Vec<(RuleId, SortId)>,
    /// By rule.
    patterns: Vec<Pattern>,
    /// A rule's two sides and then its variables, with so much added to the indices.
    shifted: Map<(RuleId, usize), Vec<TermId>>,
}

impl LeftSides {
    pub fn new(theory: &Theory) -> Self {
        Self {
            rules: theory.narrowing_rules().map(|id| (id, theory.store.kind(theory.rules[id].lhs))).collect(),
            patterns: theory.rules.iter().map(|rule| Pattern::new(&theory.store, rule.lhs)).collect(),
            shifted: Map::default(),
        }
    }

    /// The rule's two sides and then its variables, apart from those below `offset`.
    pub fn shifted(&mut self, theory: &Theory, store: &mut Store, id: RuleId, offset: usize) -> &[TermId] {
        self.shifted.entry((id, offset)).or_insert_with(|| {
            let rule = &theory.rules[id];
            let mut variables = Vec::new();
            for (index, variable) in VarId::starting_at(offset).zip(&rule.variables) {
                variables.push(store.variable(index, variable.sort));
            }
            let sides = [rule.lhs, rule.rhs].map(|side| store.apply(side, &variables));
            store.keep();
            [&sides[..], &variables].concat()
        })
    }
}

/// A place in the list of one state's steps.
pub struct Steps {
    state: NodeId,
    sites: Vec<Site>,
    /// The sites, by index, and the rules that are yet to be tried. The last pair is next.
    untried: Vec<(usize, RuleId)>,
    /// The unification for that pair, once it is begun.
    posed: Option<Posed>,
    /// The children that the state had before, from steps that now come up again.
    pub earlier_children: Vec<NodeId>,
}

/// A step that is yet to be taken.
pub struct Candidate {
    pub rule: RuleId,
    pub redex: TermId,
    pub position: Position,
    /// For the variables of the state, and then those of the rule.
    pub unifier: Vec<TermId>,
    /// The new state, before normalisation.
    pub contractum: TermId,
}

impl Steps {
    /// Goes past the step that [`Searcher::next_step`] gave.
    pub fn pass(&mut self) {
        if let Some(posed) = &mut self.posed {
            posed.next += 1;
        }
    }
}

impl Searcher<'_> {
    pub(super) fn steps(&mut self, state: NodeId, budget: &Budget) -> Limited<Steps> {
        let sites = sites(self.store, self.nodes.row(state)[0], budget)?;
        let mut untried = Vec::new();
        for (index, site) in sites.iter().enumerate().rev() {
            let kind = self.store.kind(site.term);
            let fitting = self.search.left_sides.rules.iter().rev().filter(|&&(_, own)| own == kind);
            untried.extend(fitting.map(|&(rule, _)| (index, rule)));
        }
        let earlier_children = self.nodes[state].children.clone();
        Ok(Steps { state, sites, untried, posed: None, earlier_children })
    }

    /// Goes on to a site and a rule that have a further unifier, and tells whether there are such.
    pub(super) fn has_next_step(&mut self, steps: &mut Steps, budget: &Budget) -> Limited<bool> {
        while let Some(&(site, rule)) = steps.untried.last() {
            budget.tick()?;
            if steps.posed.is_none() {
                steps.posed = self.pose_step(steps.state, steps.sites[site].term, rule, budget)?;
            }
            if let Some(posed) = &steps.posed
                && self.has_next_unifier(posed, budget)?
            {
                return Ok(true);
            }
            steps.posed = None;
            steps.untried.pop();
        }
        Ok(false)
    }

    fn pose_step(&mut self, state: NodeId, redex: TermId, rule: RuleId, budget: &Budget) -> Limited<Option<Posed>> {
        let theory = self.narrower.rewriter.theory();
        let offset = self.nodes[state].bound;
        let term = self.search.left_sides.shifted(theory, self.store, rule, offset)[0];
        let apart = Apart { term, pattern: &self.search.left_sides.patterns[rule], offset };
        let Some(mut parts) = self.search.splitter.split(self.store, redex, apart) else { return Ok(None) };
        // A lone unifier is all that a filter would leave.
        if self.search.variants_matter && !(self.search.options.filter && parts.rest.is_empty()) {
            parts.release_calls(theory, self.store);
        }
        let bound = offset + theory.rules[rule].variables.len();
        self.pose(parts, bound, Unfinished { state, task: Task::Rule(rule) }, budget).map(Some)
    }

    /// The step that [`Self::has_next_step`] has found. It stays the next one until it is [passed](Steps::pass).
    pub(super) fn next_step(&mut self, steps: &Steps, budget: &Budget) -> Limited<Option<Candidate>> {
        let Some((&(site, rule), posed)) = steps.untried.last().zip(steps.posed.as_ref()) else { return Ok(None) };
        let Some(unifier) = self.next_unifier(posed, budget)? else { return Ok(None) };

        let theory = self.narrower.rewriter.theory();
        let rhs = self.search.left_sides.shifted(theory, self.store, rule, self.nodes[steps.state].bound)[1];
        let replacement = self.store.apply(rhs, &unifier);
        let position = position(&steps.sites, site);
        let contractum = self.store.replace(self.nodes.row(steps.state)[0], &position, replacement, &unifier);
        Ok(Some(Candidate { rule, redex: steps.sites[site].term, position, unifier, contractum }))
    }

    /// Whether there is any step from the node.
    pub fn is_narrowable(&mut self, id: NodeId, budget: &Budget) -> Limited<bool> {
        let mut steps = self.steps(id, budget)?;
        self.has_next_step(&mut steps, budget)
    }
}
