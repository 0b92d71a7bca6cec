//! Unifies a state with the goal, modulo the variant equations.
//!
//! The goal may share variables with the start term. They have the values that they got on the way to the state.

use super::posed::Posed;
use super::solver::{Task, Unfinished};
use super::split::Apart;
use super::{Searcher, is_disjunction, steps_to};
use crate::budget::{Budget, Limited};
use crate::narrow::node::NodeId;
use crate::term::{TermId, VarId};

/// Which states are compared with the goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    OneStep,
    SomeSteps,
    AnySteps,
    /// Those from which there is no step.
    Final,
}

impl Arrow {
    pub const ALL: [Self; 4] = [Self::OneStep, Self::SomeSteps, Self::AnySteps, Self::Final];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::OneStep => "=>1",
            Self::SomeSteps => "=>+",
            Self::AnySteps => "=>*",
            Self::Final => "=>!",
        }
    }

    pub fn named(symbol: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|arrow| arrow.symbol() == symbol)
    }
}

#[derive(Clone, Copy)]
pub struct Target {
    pub arrow: Arrow,
    /// Over the variables of the tree's query.
    pub goal: TermId,
}

/// The unification of one state with the goal.
pub struct Meeting {
    pub state: NodeId,
    /// Those of the goal and then those of the state. One that only the goal has is the query's, with the state's
    /// [bound](crate::narrow::Node::bound) added to its index.
    pub variables: Vec<TermId>,
    posed: Posed,
}

impl Searcher<'_> {
    /// None if there is no goal, the arrow rules the state out, or it is plain that the two do not unify.
    pub fn meeting(&mut self, state: NodeId, budget: &Budget) -> Limited<Option<Meeting>> {
        let Some(Target { arrow, goal }) = self.search.target else { return Ok(None) };
        if !self.is_reached_by(arrow, state, budget)? {
            return Ok(None);
        }

        // The shared variables get their values, and the goal's own move beyond those of the state.
        let row = self.nodes.row(state);
        let offset = self.nodes[state].bound;
        let mut substitution = row[1..].to_vec();
        let inputs = substitution.len();
        let in_goal = self.store.variables(&[goal]);
        substitution.resize(inputs.max(self.store.index_bound(&in_goal)), TermId::NONE);
        for variable in in_goal {
            let index = self.store.var_id(variable).index();
            if index >= inputs {
                substitution[index] = self.store.variable(VarId::new(offset + index), self.store.sort(variable));
            }
        }
        let term = self.store.apply(goal, &substitution);
        self.store.keep();

        let Some(pattern) = &self.search.goal else { return Ok(None) };
        let apart = Apart { term, pattern, offset };
        let Some(parts) = self.search.splitter.split(self.store, row[0], apart) else { return Ok(None) };
        let variables = self.store.variables(&[term, row[0]]);
        let posed = self.pose(parts, offset + substitution.len(), Unfinished { state, task: Task::Goal }, budget)?;
        Ok(Some(Meeting { state, variables, posed }))
    }

    fn is_reached_by(&mut self, arrow: Arrow, state: NodeId, budget: &Budget) -> Limited<bool> {
        if is_disjunction(self.store, self.nodes, state) {
            return Ok(false);
        }
        Ok(match arrow {
            Arrow::OneStep => steps_to(self.store, self.nodes, state) == 1,
            Arrow::SomeSteps => steps_to(self.store, self.nodes, state) >= 1,
            Arrow::AnySteps => true,
            Arrow::Final => self.nodes[state].children.is_empty() && !self.is_narrowable(state, budget)?,
        })
    }

    /// The values of the meeting's variables under its next unifier. Their own variables are numbered from 0.
    pub fn next_solution(&mut self, meeting: &mut Meeting, budget: &Budget) -> Limited<Option<Vec<TermId>>> {
        let Some(unifier) = self.next_unifier(&meeting.posed, budget)? else { return Ok(None) };
        meeting.posed.next += 1;
        let mut values = meeting.variables.clone();
        self.store.apply_all(&mut values, &unifier);
        self.store.renumber(&mut values);
        self.store.keep();
        Ok(Some(values))
    }

    pub fn meets_goal(&mut self, state: NodeId, budget: &Budget) -> Limited<bool> {
        let Some(meeting) = self.meeting(state, budget)? else { return Ok(false) };
        self.has_next_unifier(&meeting.posed, budget)
    }
}
