//! A presentation to be judged: the rules of a finished run, made as like the user's equations as they can be, with
//! their extensions.

use std::sync::Arc;

use super::completion::Run;
use super::directions::Compass;
use super::fact::{Derivation, FactId, Sides, Source, Step, reversed};
use super::laws::Laws;
use super::replay::{Equivalent, Replay};
use super::system::System;
use super::workspace::Workspace;
use crate::analysis::theory::{Subject, missing_extensions};
use crate::budget::{Budget, Limited};
use crate::rewrite::{Equation, EquationId, Theory};
use crate::term::Variable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Kept(EquationId),
    Reversed(EquationId),
    /// The law, with its sides rewritten.
    Simplified(EquationId),
    Derived,
    Extension(FactId),
}

impl Role {
    pub fn law(self) -> Option<EquationId> {
        match self {
            Self::Kept(id) | Self::Reversed(id) | Self::Simplified(id) => Some(id),
            Self::Derived | Self::Extension(_) => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub fact: FactId,
    pub role: Role,
}

pub struct Candidate<'a> {
    laws: &'a Laws<'a>,
    pub entries: Vec<Entry>,
}

/// A candidate as the checks take it. Its first equations are the entries, and the others are the prelude's.
pub struct Draft {
    theory: Arc<Theory>,
    user_equations: Vec<bool>,
}

impl Draft {
    pub fn subject<'a>(&'a self, laws: &'a Laws) -> Subject<'a> {
        Subject { theory: &self.theory, user_ops: laws.subject.user_ops, user_equations: &self.user_equations }
    }
}

impl<'a> Candidate<'a> {
    pub fn as_written(laws: &'a Laws, space: &mut Workspace) -> Self {
        Self { laws, entries: laws.all.iter().map(|&id| kept(laws, space, id)).collect() }
    }

    pub fn of_run(laws: &'a Laws, run: &Run, space: &mut Workspace, budget: &Budget) -> Limited<Self> {
        let mut rules = run.rules();
        let mut candidate = Self { laws, entries: Vec::new() };
        for &id in &laws.all {
            let entry = take_counterpart(laws, id, &mut rules, &run.compass, space, budget)?;
            candidate.entries.extend(entry.or_else(|| laws.fixed.contains(&id).then(|| kept(laws, space, id))));
        }
        rules.sort_by_key(|&fact| space.size(space.sides(fact)));
        for fact in rules {
            let role = match space.facts[fact].derivation.source {
                Source::Law(id) => Role::Simplified(id),
                Source::Peak(_) => Role::Derived,
            };
            candidate.entries.push(Entry { fact, role });
        }
        Ok(candidate)
    }

    /// Drops each of the user's equations whose work the others do.
    pub fn drop_redundant(&mut self, space: &mut Workspace, budget: &Budget) -> Limited<()> {
        let mut system = System::of(space, &self.facts(), budget)?;
        for place in (self.laws.fixed.len()..self.entries.len()).rev() {
            let fact = self.entries[place].fact;
            let [lhs, rhs] = space.sides(fact);
            system.remove(space, fact);
            let is_redundant = system.reduces(space, lhs, budget)?
                && system.normalize(space, lhs, budget)? == system.normalize(space, rhs, budget)?;
            if is_redundant {
                self.entries.remove(place);
            } else {
                system.insert(space, fact, budget)?;
            }
        }
        Ok(())
    }

    pub fn has(&self, law: EquationId) -> bool {
        self.entries.iter().any(|entry| entry.role.law() == Some(law))
    }

    pub fn facts(&self) -> Vec<FactId> {
        self.entries.iter().map(|entry| entry.fact).collect()
    }

    pub fn reversals(&self) -> usize {
        self.entries.iter().filter(|entry| matches!(entry.role, Role::Reversed(_))).count()
    }

    /// Adds what coherence needs. An extension that the user has written is taken as it is.
    pub fn extend(&mut self, space: &mut Workspace, budget: &Budget) -> Limited<()> {
        let draft = self.draft(space);
        let missing = missing_extensions(draft.subject(self.laws), &mut space.store, budget)?;
        let mut system = System::of(space, &self.facts(), budget)?;
        for extension in missing {
            let Some(&Entry { fact: base, .. }) = self.entries.get(extension.equation.index()) else { continue };
            if let Some(id) = self.law_covering(extension.sides(), &mut system, space, budget)? {
                if !self.has(id) {
                    self.entries.push(kept(self.laws, space, id));
                }
                continue;
            }
            let step = Step { by: base, result: extension.rhs };
            let mut derivation = Derivation::of_peak(extension.lhs, [Vec::new(), vec![step]]);
            system.finish_side(space, &mut derivation, 1, budget)?;
            self.entries.push(Entry { fact: space.record(derivation), role: Role::Extension(base) });
        }
        self.entries.sort_by_key(|entry| (entry.role.law().is_none(), entry.role.law()));
        Ok(())
    }

    /// A law whose left side matches that of the extension, and whose right side is normal.
    fn law_covering(
        &self,
        [lhs, _]: Sides,
        system: &mut System,
        space: &mut Workspace,
        budget: &Budget,
    ) -> Limited<Option<EquationId>> {
        for &id in &self.laws.all {
            let law = self.laws.sides(id);
            let is_kept = self.entries.iter().any(|entry| entry.role == Role::Kept(id));
            if (is_kept || !self.has(id))
                && space.store.op(law[0]) == space.store.op(lhs)
                && space.is_rule(law)
                && space.matcher.subsumes(&mut space.store, &law[..1], &[lhs], budget)?
                && system.normalize(space, law[0], budget)? == law[1]
            {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    pub fn draft(&self, space: &mut Workspace) -> Draft {
        let subject = self.laws.subject;
        let mut store = subject.theory.store.clone();
        let mut equations = Vec::new();
        let mut user_equations = Vec::new();
        for entry in &self.entries {
            if let Role::Kept(id) = entry.role
                && !subject.user_equations[id]
            {
                equations.push(subject.theory.equations[id].clone());
                user_equations.push(false);
                continue;
            }
            let mut sides = space.sides(entry.fact);
            store.import(&space.store, &mut sides);
            let variables = store.renumber(&mut sides).into_iter();
            let unnamed = |variable| Variable { name: String::new(), sort: store.sort(variable), inferred: false };
            equations.push(variant_equation(sides, variables.map(unnamed).collect()));
            user_equations.push(true);
        }
        for id in subject.theory.equation_ids().filter(|id| !self.laws.all.contains(id)) {
            equations.push(subject.theory.equations[id].clone());
            user_equations.push(false);
        }
        Draft { theory: Arc::new(Theory::new(store, equations, Vec::new())), user_equations }
    }

    /// Joins the sides of each law that is not kept, and hands all derivations to the checker.
    pub fn certify(&self, space: &mut Workspace, budget: &Budget) -> Limited<Option<Equivalent>> {
        let presentation = self.facts();
        let mut system = System::of(space, &presentation, budget)?;
        let mut joins = Vec::new();
        for &id in &self.laws.all {
            if self.entries.iter().all(|entry| entry.role != Role::Kept(id)) {
                let mut join = Derivation::of_law(id, self.laws.sides(id));
                system.finish(space, &mut join, budget)?;
                joins.push(join);
            }
        }
        Replay { laws: self.laws, facts: &space.facts, store: &mut space.store, budget }.check(&presentation, &joins)
    }
}

fn variant_equation([lhs, rhs]: Sides, variables: Vec<Variable>) -> Equation {
    Equation { label: None, lhs, rhs, condition: Vec::new(), variables, variant: true, executable: true, owise: false }
}

fn kept(laws: &Laws, space: &mut Workspace, id: EquationId) -> Entry {
    Entry { fact: space.record(Derivation::of_law(id, laws.sides(id))), role: Role::Kept(id) }
}

/// Takes out the rule that the law can stand for in one of its directions. Its right side need not be normal.
fn take_counterpart(
    laws: &Laws,
    id: EquationId,
    rules: &mut Vec<FactId>,
    compass: &Compass,
    space: &mut Workspace,
    budget: &Budget,
) -> Limited<Option<Entry>> {
    let law = laws.sides(id);
    for (sides, role) in [(law, Role::Kept(id)), (reversed(law), Role::Reversed(id))] {
        for place in 0..rules.len() {
            budget.tick()?;
            let rule = space.sides(rules[place]);
            if !space.are_alike(&sides[..1], &rule[..1], budget)? {
                continue;
            }
            let is_descendant = space.facts[rules[place]].derivation.source == Source::Law(id);
            if space.are_alike(&sides, &rule, budget)?
                || (is_descendant && space.is_rule(sides) && compass.decreases(space, sides, budget)?)
            {
                rules.remove(place);
                return Ok(Some(Entry { fact: space.record(Derivation::of_law(id, sides)), role }));
            }
        }
    }
    Ok(None)
}
