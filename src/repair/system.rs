//! Rewriting with a set of facts that changes. Unlike a theory's rewriter, it can give a derivation.

use std::ops::ControlFlow::Break;

use super::fact::{Derivation, FactId, Step};
use super::index::Index;
use super::workspace::Workspace;
use crate::analysis::theory::Rule;
use crate::budget::{Budget, Halt, Limited};
use crate::matching::{Want, is_syntactic, match_syntactically};
use crate::term::TermId;
use crate::util::{Map, Short, deep};

/// A normalisation that needs more steps, or a larger term, is taken to loop.
const MOST_STEPS: usize = 5000;
const LARGEST_TERM: u32 = 100_000;
/// The work of a match modulo axioms, in plain matches.
const SEARCH_COST: usize = 4;

/// A fact as it is written, or as an identity collapses it.
#[derive(Clone, Copy)]
struct Form {
    fact: FactId,
    lhs: TermId,
    rhs: TermId,
    /// The length of a substitution, if the left side can be matched without a search.
    plain_bindings: Option<usize>,
}

pub struct System {
    index: Index<Form>,
    /// The left sides of each fact's forms.
    left_sides: Map<FactId, Short<TermId>>,
    normal_forms: Map<TermId, TermId>,
    steps_left: usize,
}

impl System {
    pub fn of(space: &mut Workspace, facts: &[FactId], budget: &Budget) -> Limited<Self> {
        let mut system = Self::new();
        for &fact in facts {
            system.insert(space, fact, budget)?;
        }
        Ok(system)
    }

    pub fn new() -> Self {
        Self { index: Index::new(), left_sides: Map::default(), normal_forms: Map::default(), steps_left: 0 }
    }

    pub fn insert(&mut self, space: &mut Workspace, fact: FactId, budget: &Budget) -> Limited<()> {
        let sides = space.sides(fact);
        let store = &mut space.store;
        for Rule { lhs, rhs, .. } in Rule::unnamed(store, sides).forms(store, budget)? {
            let variables = store.variables(&[lhs]);
            let is_plain = !store.is_variable(lhs) && is_syntactic(store, lhs);
            let plain_bindings = is_plain.then(|| store.index_bound(&variables));
            self.index.items_at(store, lhs).push(Form { fact, lhs, rhs, plain_bindings });
            self.left_sides.entry(fact).or_default().push(lhs);
        }
        self.forget();
        Ok(())
    }

    pub fn remove(&mut self, space: &Workspace, fact: FactId) {
        for lhs in self.left_sides.remove(&fact).unwrap_or_default() {
            self.index.items_at(&space.store, lhs).retain(|form| form.fact != fact);
        }
        self.forget();
    }

    /// Drops the remembered normal forms, as is needed before their terms are released.
    pub fn forget(&mut self) {
        self.normal_forms = Map::default();
    }

    pub fn normalize(&mut self, space: &mut Workspace, term: TermId, budget: &Budget) -> Limited<TermId> {
        self.steps_left = MOST_STEPS;
        self.normal_form(space, term, budget)
    }

    fn normal_form(&mut self, space: &mut Workspace, term: TermId, budget: &Budget) -> Limited<TermId> {
        if let Some(&known) = self.normal_forms.get(&term) {
            return Ok(known);
        }
        let mut current = term;
        let normal = loop {
            let mut arguments = Short::from_slice(space.store.args(current));
            for argument in &mut arguments {
                *argument = deep(|| self.normal_form(space, *argument, budget))?;
            }
            if arguments[..] != *space.store.args(current) {
                current = space.store.remake(current, &arguments);
            }
            if let Some(&known) = self.normal_forms.get(&current) {
                break known;
            }
            let Some(step) = self.step_at_top(space, current, budget)? else { break current };
            self.count_step(space, step)?;
            current = step.result;
        };
        self.normal_forms.insert(term, normal);
        self.normal_forms.insert(normal, normal);
        Ok(normal)
    }

    /// Continues both sides of the derivation to their normal forms.
    pub fn finish(&mut self, space: &mut Workspace, derivation: &mut Derivation, budget: &Budget) -> Limited<()> {
        for side in 0..2 {
            self.finish_side(space, derivation, side, budget)?;
        }
        Ok(())
    }

    pub fn finish_side(
        &mut self,
        space: &mut Workspace,
        derivation: &mut Derivation,
        side: usize,
        budget: &Budget,
    ) -> Limited<()> {
        self.steps_left = MOST_STEPS;
        while let Some(step) = self.step(space, derivation.ends()[side], budget)? {
            self.count_step(space, step)?;
            derivation.steps[side].push(step);
        }
        Ok(())
    }

    pub fn reduces(&mut self, space: &mut Workspace, term: TermId, budget: &Budget) -> Limited<bool> {
        match self.normal_forms.get(&term) {
            Some(&normal) => Ok(normal != term),
            None => Ok(self.step(space, term, budget)?.is_some()),
        }
    }

    fn count_step(&mut self, space: &Workspace, step: Step) -> Limited<()> {
        if self.steps_left == 0 || space.store.size(step.result) > LARGEST_TERM {
            return Err(Halt::Loop);
        }
        self.steps_left -= 1;
        Ok(())
    }

    /// The leftmost of the innermost steps.
    fn step(&mut self, space: &mut Workspace, term: TermId, budget: &Budget) -> Limited<Option<Step>> {
        if self.normal_forms.get(&term) == Some(&term) {
            return Ok(None);
        }
        for place in 0..space.store.arity(term) {
            let argument = space.store.arg(term, place);
            if let Some(Step { by, result }) = deep(|| self.step(space, argument, budget))? {
                space.work += 1;
                let result = space.store.replace(term, &[place as u32], result, &[]);
                return Ok(Some(Step { by, result }));
            }
        }
        let step = self.step_at_top(space, term, budget)?;
        if step.is_none() {
            self.normal_forms.insert(term, term);
        }
        Ok(step)
    }

    fn step_at_top(&self, space: &mut Workspace, term: TermId, budget: &Budget) -> Limited<Option<Step>> {
        space.work += 1;
        budget.spend(4)?;
        for form in self.index.candidates(&space.store, term) {
            if let Some(result) = form.apply(space, term, budget)? {
                return Ok(Some(Step { by: form.fact, result }));
            }
        }
        Ok(None)
    }
}

impl Form {
    /// The result of a step on the term, or on a part of it if it is a sum.
    fn apply(self, space: &mut Workspace, term: TermId, budget: &Budget) -> Limited<Option<TermId>> {
        let store = &mut space.store;
        let is_too_large = store.is_stable(self.lhs) && store.size(self.lhs) > store.size(term);
        if is_too_large || store.kind(self.lhs) != store.kind(term) {
            return Ok(None);
        }
        if let Some(length) = self.plain_bindings {
            space.work += 1;
            let mut bindings = Short::from_elem(TermId::NONE, length);
            let matches = match_syntactically(store, self.lhs, term, &mut bindings);
            return Ok(matches.then(|| store.apply(self.rhs, &bindings)));
        }
        space.work += SEARCH_COST;
        let mut result = None;
        let _ = space.matcher.solve_within(store, (self.lhs, term), Want::First, budget, &mut |store, solution| {
            let contractum = store.apply(self.rhs, solution.bindings);
            result = Some(match solution.extension {
                [[], []] => contractum,
                [before, after] => store.make(store.op(term), &[before, &[contractum], after].concat()),
            });
            Ok(Break(()))
        })?;
        Ok(result)
    }
}
