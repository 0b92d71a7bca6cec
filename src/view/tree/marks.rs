//! The words that stand beside a node, and what they mean.

use crate::budget::{Budget, Halt, Limited};
use crate::narrow::{Fate, NodeId, State, Tree};
use crate::view::exploration::{Folding, node_list};
use crate::view::style::Role;
use crate::view::{Exploration, Shown};

/// Of the nodes that a node is folded into.
const MOST_RUNS: usize = 2;

/// Which marks are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marking {
    /// Without embedding and closedness, which warn of nothing once a tree is finished.
    Quiet,
    Full,
    /// Without `folded`, which the DOT format does not have.
    Exported,
}

/// The marks that the legend explains, in its order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::EnumIter)]
pub enum Kind {
    Goal,
    Open,
    Leaf,
    Folded,
    Embeds,
    Closed,
    NotClosed,
    Subsumed,
    SetAside,
    Hidden,
    Hit,
    Unmarked,
}

impl Marking {
    /// For a whole tree, unless the user asks for all marks.
    pub fn of(exploration: &mut Exploration, budget: &Budget) -> Limited<Self> {
        Ok(if exploration.tree.is_exhausted(None, budget)? { Self::Quiet } else { Self::Full })
    }
}

impl Kind {
    pub fn word(self) -> &'static str {
        match self {
            Self::Goal => "goal",
            Self::Open => "open",
            Self::Leaf => "leaf",
            Self::Folded => "folded",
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

    pub fn meaning(self, tree: &Tree) -> &'static str {
        let has_rules = tree.search.is_some();
        match self {
            Self::Leaf if has_rules => "no rule applies",
            Self::Folded if has_rules => "no step gives a new state; `show folded` says why",
            Self::Subsumed if has_rules => "a later state is more general",
            Self::Goal => "the state unifies with the goal",
            Self::Open => "can be expanded",
            Self::Leaf => "no variant equation applies",
            Self::Folded => "no step gives a new variant; `show folded` says why",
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
            Self::Goal | Self::Hit => Role::Highlight,
            Self::Folded | Self::Closed | Self::NotClosed | Self::Subsumed | Self::SetAside | Self::Unmarked => {
                Role::Faint
            }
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
pub fn marks(exploration: &mut Exploration, id: NodeId, marking: Marking, budget: &Budget) -> Shown<Vec<Mark>> {
    let mut marks = Vec::from_iter(eviction(exploration, id));
    match add_costly(&mut marks, exploration, id, marking, budget) {
        Ok(()) => {}
        Err(Halt::Time) => marks.push(Mark::new(Kind::Unmarked)),
        Err(halt) => return Err(halt.into()),
    }
    Ok(marks)
}

fn eviction(exploration: &Exploration, id: NodeId) -> Option<Mark> {
    match exploration.tree.node(id).fate {
        Fate::Subsumed(_) => match exploration.subsumer(id) {
            Some(by) => Some(Mark::followed_by(Kind::Subsumed, &format!(" by {}", exploration.name(by)))),
            None => Some(Mark::new(Kind::Subsumed)),
        },
        Fate::Orphaned(with) => Some(Mark::followed_by(Kind::SetAside, &format!(" with {}", exploration.name(with)))),
        Fate::Live => None,
    }
}

fn add_costly(
    marks: &mut Vec<Mark>,
    exploration: &mut Exploration,
    id: NodeId,
    marking: Marking,
    budget: &Budget,
) -> Limited<()> {
    budget.check()?;
    if exploration.tree.meets_goal(id, budget)? {
        marks.insert(0, Mark::new(Kind::Goal));
    }
    let state = exploration.tree.state(id, budget)?;
    if exploration.tree.is_live(id) {
        let is_folded = marking != Marking::Exported && exploration.tree.children(id).is_empty();
        match state {
            State::Leaf => marks.push(Mark::new(Kind::Leaf)),
            State::Open => marks.push(Mark::new(Kind::Open)),
            State::Expanded if is_folded => marks.push(folded(exploration.folding(id, budget)?)),
            // Its children say that it was expanded.
            State::Expanded => {}
        }
    }
    if marking == Marking::Quiet {
        return Ok(());
    }
    let found = exploration.marks(id, budget)?;
    if let Some(ancestor) = found.embeds {
        marks.push(Mark::followed_by(Kind::Embeds, &format!(" {}", exploration.name(ancestor))));
    }
    if state != State::Leaf && exploration.tree.search.is_none() {
        marks.push(Mark::new(if found.closed { Kind::Closed } else { Kind::NotClosed }));
    }
    Ok(())
}

pub fn folded(folding: Option<Folding>) -> Mark {
    match folding {
        Some(Folding::Into(nodes)) => {
            Mark::followed_by(Kind::Folded, &format!(" into {}", node_list(&nodes, MOST_RUNS)))
        }
        Some(Folding::Reducible) => Mark::followed_by(Kind::Folded, ": reducible"),
        Some(Folding::Solved) => Mark::followed_by(Kind::Folded, ": solved"),
        None => Mark::new(Kind::Folded),
    }
}
