//! The words that stand beside a node, and what they mean.

use crate::analysis::Marks;
use crate::budget::{Budget, Halt};
use crate::narrow::{Fate, NodeId, State};
use crate::view::style::Role;
use crate::view::{Exploration, Shown};

/// The marks that the legend explains, in its order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Open,
    Leaf,
    Embeds,
    Closed,
    NotClosed,
    Subsumed,
    SetAside,
    Hidden,
    Hit,
    Unmarked,
}

impl Kind {
    pub fn word(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Leaf => "leaf",
            Self::Embeds => "embeds",
            Self::Closed => "closed",
            Self::NotClosed => "not closed",
            Self::Subsumed => "subsumed",
            Self::SetAside => "set aside",
            Self::Hidden => "hidden",
            Self::Hit => "hit",
            Self::Unmarked => "unmarked",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Open => "can be expanded",
            Self::Leaf => "no variant equation applies",
            Self::Embeds => "its term embeds that ancestor's, so the branch may be endless",
            Self::Closed => "each of its calls is an instance of the root",
            Self::NotClosed => "it has a call that is no instance of the root",
            Self::Subsumed => "a later variant is more general, so it is not expanded",
            Self::SetAside => "that ancestor is subsumed, so it is not expanded",
            Self::Hidden => "collapsed; `expand` the node to see them",
            Self::Hit => "matches the last query",
            Self::Unmarked => "there was no time to work out its marks",
        }
    }

    fn role(self) -> Role {
        match self {
            Self::Open => Role::Name,
            Self::Leaf => Role::Warning,
            Self::Embeds => Role::Good,
            Self::Hidden => Role::Label,
            Self::Hit => Role::Highlight,
            Self::Closed | Self::NotClosed | Self::Subsumed | Self::SetAside | Self::Unmarked => Role::Faint,
        }
    }
}

pub struct Mark {
    /// A remark that explains itself has none.
    pub kind: Option<Kind>,
    pub text: String,
}

impl Mark {
    pub fn new(kind: Kind) -> Self {
        Self::followed_by(kind, "")
    }

    fn followed_by(kind: Kind, detail: &str) -> Self {
        Self { kind: Some(kind), text: format!("{}{detail}", kind.word()) }
    }

    pub fn remark(text: String) -> Self {
        Self { kind: None, text }
    }

    pub fn role(&self) -> Role {
        self.kind.map_or(Role::Faint, Kind::role)
    }
}

/// When the time is up, a node has only the marks that cost nothing.
pub fn marks(exploration: &mut Exploration, id: NodeId, budget: &Budget) -> Shown<Vec<Mark>> {
    let found = match budget.check().and_then(|()| exploration.marks(id, budget)) {
        Ok(found) => Some(found),
        Err(Halt::Time) => None,
        Err(halt) => return Err(halt.into()),
    };
    let mut marks = Vec::from_iter(standing(exploration, id, found));
    let Some(found) = found else {
        marks.push(Mark::new(Kind::Unmarked));
        return Ok(marks);
    };
    if let Some(ancestor) = found.embeds {
        marks.push(Mark::followed_by(Kind::Embeds, &format!(" {}", exploration.name(ancestor))));
    }
    if found.state != State::Leaf {
        marks.push(Mark::new(if found.closed { Kind::Closed } else { Kind::NotClosed }));
    }
    Ok(marks)
}

/// Whether the node can be expanded, or why not. One that has been expanded needs no word.
fn standing(exploration: &Exploration, id: NodeId, found: Option<Marks>) -> Option<Mark> {
    match exploration.tree.node(id).fate {
        Fate::Subsumed(_) => match exploration.subsumer(id) {
            Some(by) => Some(Mark::followed_by(Kind::Subsumed, &format!(" by {}", exploration.name(by)))),
            None => Some(Mark::new(Kind::Subsumed)),
        },
        Fate::Orphaned(with) => Some(Mark::followed_by(Kind::SetAside, &format!(" with {}", exploration.name(with)))),
        Fate::Live => match found?.state {
            State::Leaf => Some(Mark::new(Kind::Leaf)),
            State::Open => Some(Mark::new(Kind::Open)),
            State::Expanded => None,
        },
    }
}
