//! Grows the trees that their commands did without, before another command looks at them.

use crate::answer::Halted;
use crate::narrow::{Goal, TreeId};
use crate::shell::Shell;
use crate::shell::failure::{Outcome, explained};
use crate::syntax::ast::{Command, Listing, NodeName};

impl Shell {
    /// If a limit ends the growth, the command is not carried out, and the tree stays as far as it has come.
    pub(in crate::shell) fn grow_postponed_trees(&mut self, command: &Command) -> Outcome {
        for number in self.trees_read_by(command) {
            if self.state.trees.get(&number).is_some_and(|exploration| exploration.is_postponed) {
                self.grow_postponed(number)?;
            }
        }
        Ok(())
    }

    fn grow_postponed(&mut self, number: TreeId) -> Outcome {
        let budget = self.budget();
        let exploration = self.state.exploration(Some(number))?;
        exploration.is_postponed = false;
        let _progress = self.console.progress("narrowing", Some(exploration.tree.size.clone()));
        let Err(halt) = exploration.tree.grow(Goal::default(), &budget) else { return Ok(()) };
        let halted = Halted::in_tree(halt, &exploration.module, &exploration.tree);
        let note = format!("T{number} was being grown for this command; it is kept so far, and `expand all .` goes on");
        Err(explained(&halted).note(note).into())
    }

    fn trees_read_by(&self, command: &Command) -> Vec<TreeId> {
        let tree_of = |node: &Option<NodeName>| node.and_then(|node| node.tree);
        // None stands for the current tree.
        let named = match command {
            Command::List(Listing::Trees) | Command::Save(_) | Command::Browse => {
                return self.state.trees.keys().copied().collect();
            }
            Command::List(Listing::Variants | Listing::Resultants | Listing::Stats) | Command::Query { .. } => {
                vec![None]
            }
            Command::Expand(_, node) | Command::Export { path: node, .. } => vec![tree_of(node)],
            Command::ShowTree { tree, from, .. } => vec![tree_of(from).or(*tree)],
            Command::Collapse(node) | Command::ShowNode(_, node) => vec![node.tree],
            Command::Compare(first, second) => vec![first.tree, second.tree],
            _ => Vec::new(),
        };
        named.into_iter().filter_map(|tree| tree.or(self.state.tree)).collect()
    }
}
