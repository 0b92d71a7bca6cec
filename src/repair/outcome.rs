//! What the search gives: a presentation with the reason for each of its equations, or what stood in the way.

use super::candidate::{Entry, Role};
use super::fact::{FactId, Sides};
use super::grade::{Grade, Judged};
use super::laws::Laws;
use super::replay::Equivalent;
use super::workspace::Workspace;
use crate::analysis::theory::Verdict;
use crate::budget::Halt;
use crate::rewrite::EquationId;
use crate::term::{Store, TermId};

/// So many members of a growing family are shown.
const FAMILY: usize = 3;

pub struct Outcome {
    /// Holds all terms, and those of the module's theory under their own ids.
    pub store: Store,
    pub result: Result<Repair, Failure>,
}

pub struct Repair {
    /// Without the prelude's. Those that come from the user's are first, in the user's order.
    pub equations: Vec<Equation>,
    /// The user's equations that follow from the others.
    pub dropped: Vec<EquationId>,
    pub equivalent: Equivalent,
    /// What the checks said in the time that the search gave them.
    pub is_convergent: bool,
    pub fvp: Verdict,
}

pub struct Equation {
    /// A law that is kept or reversed has its own variables.
    pub sides: Sides,
    pub origin: Origin,
}

pub enum Origin {
    Kept(EquationId),
    Reversed(EquationId),
    /// The law with its sides rewritten.
    Simplified(EquationId),
    /// The peak, over the equation's variables and further ones, rewrites to both sides. These rules start the two ways.
    Overlap {
        peak: TermId,
        rules: [Sides; 2],
    },
    /// This rule, inside a longer sum.
    Extension(Sides),
}

impl Origin {
    /// The user's equation whose place it takes.
    pub fn law(&self) -> Option<EquationId> {
        match *self {
            Self::Kept(id) | Self::Reversed(id) | Self::Simplified(id) => Some(id),
            Self::Overlap { .. } | Self::Extension(_) => None,
        }
    }
}

pub struct Failure {
    /// The limit that ended the search, unless it ran out of plans.
    pub halt: Option<Halt>,
    /// A consequence of the laws that got no direction, and the law that it is, if it is one.
    pub unorientable: Option<(Sides, Option<EquationId>)>,
    /// Rules of one run, each an ancestor of the next and smaller than it.
    pub growing: Vec<Sides>,
}

impl Repair {
    pub(super) fn new(laws: &Laws, Judged { candidate, equivalent, grade }: Judged, space: &mut Workspace) -> Self {
        let fvp = match grade {
            Grade::WithFvp => Verdict::Yes,
            Grade::WithoutFvp => Verdict::No,
            Grade::Unproved | Grade::Convergent => Verdict::Unknown,
        };
        let is_users = |entry: &&Entry| !matches!(entry.role, Role::Kept(id) if !laws.subject.user_equations[id]);
        let equations = candidate.entries.iter().filter(is_users).map(|&entry| explained(entry, space)).collect();
        let dropped = laws.own().iter().copied().filter(|&id| !candidate.has(id)).collect();
        Self { equations, dropped, equivalent, is_convergent: grade > Grade::Unproved, fvp }
    }
}

fn explained(Entry { fact, role }: Entry, space: &mut Workspace) -> Equation {
    let sides = space.sides(fact);
    let origin = match role {
        Role::Kept(id) => Origin::Kept(id),
        Role::Reversed(id) => Origin::Reversed(id),
        Role::Simplified(id) => Origin::Simplified(id),
        Role::Extension(base) => Origin::Extension(space.sides(base)),
        Role::Derived => {
            let derivation = &space.facts[fact].derivation;
            let [left, right] = derivation.ends();
            let mut terms = [left, right, derivation.start[0]];
            let parents = derivation.parents().expect("a derived rule comes from a critical pair");
            let rules = parents.map(|parent| space.sides(parent));
            space.store.renumber(&mut terms);
            debug_assert_eq!(terms[..2], sides);
            Origin::Overlap { peak: terms[2], rules }
        }
    };
    Equation { sides, origin }
}

/// The first members of the line of ever larger rules that has led to the largest of `rules`.
pub(super) fn growing_family(space: &Workspace, rules: &[FactId]) -> Vec<Sides> {
    let size = |fact: FactId| space.size(space.sides(fact));
    let mut family = Vec::new();
    let mut next = rules.iter().copied().max_by_key(|&fact| size(fact));
    while let Some(member) = next {
        family.push(space.sides(member));
        let parents = space.facts[member].derivation.parents().into_iter().flatten();
        next = parents.filter(|&parent| size(parent) < size(member)).max_by_key(|&parent| size(parent));
    }
    family.reverse();
    // The first is often a law, and unlike the rest.
    let first = usize::from(family.len() > FAMILY);
    if family.len() < FAMILY { Vec::new() } else { family[first..first + FAMILY].to_vec() }
}
