//! A command that has given some of its answers.

use super::search::PausedSearch;
use crate::answer::{Enumeration, Harvest, Legend};
use crate::narrow::{Tree, TreeId};

pub enum Resumable {
    Answers(Paused),
    Solutions(Box<PausedSearch>),
}

pub struct Paused {
    pub legend: Legend,
    pub origin: Origin,
    /// How many answers were given.
    pub given: usize,
}

/// Where its further answers come from.
pub enum Origin {
    Axioms(Box<Enumeration>),
    /// A tree of the session. The user may grow or drop it meanwhile.
    SessionTree(TreeId, Harvest),
    OwnTree(Box<Tree>, Harvest),
}

impl Resumable {
    pub fn session_tree(&self) -> Option<TreeId> {
        match self {
            Self::Answers(Paused { origin: Origin::SessionTree(number, _), .. }) => Some(*number),
            Self::Answers(_) => None,
            Self::Solutions(search) => Some(search.tree),
        }
    }
}
