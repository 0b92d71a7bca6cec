//! A command that has given some of its answers.

use crate::answer::{Enumeration, Harvest, Legend};
use crate::narrow::{Tree, TreeId};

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

impl Paused {
    pub fn session_tree(&self) -> Option<TreeId> {
        if let Origin::SessionTree(number, _) = self.origin { Some(number) } else { None }
    }
}
