//! Maude's commands that show the paths and the states of a search. They look at the current tree.

use std::io::Write;

use crate::answer::{frontier, most_general};
use crate::narrow::{Fold, NodeId, NodeNumber};
use crate::shell::Shell;
use crate::shell::failure::Outcome;
use crate::syntax::ast::{Detail, NodeName, StateView};
use crate::syntax::{Diagnostic, Span};
use crate::view::Exploration;
use crate::view::search::{Edges, Writer};

impl Shell {
    pub(in crate::shell) fn show_states(&mut self, view: StateView) -> Outcome {
        let budget = self.budget();
        let is_search = self.state.exploration(None).is_ok_and(|exploration| exploration.tree.search.is_some());
        if !is_search {
            // In a tree of variants, a bare number is that of a node.
            if let StateView::Path(number, span) = view {
                return self.show_node(Detail::Path, NodeName { tree: None, number: NodeNumber::new(number), span });
            }
            let error = Diagnostic::new("the current tree is not that of a search with rules");
            return Err(error
                .note("`vu-narrow` and `explore rules` start one, and `select tree` goes back to one")
                .into());
        }

        let exploration = self.state.exploration(None)?;
        let module = exploration.module.clone();
        let mut writer = Writer::new(&module, &exploration.tree);
        let out = &mut self.console;
        match view {
            StateView::Path(number, span) | StateView::PathStates(number, span) => {
                let edges = if matches!(view, StateView::Path(..)) { Edges::Rules } else { Edges::Labels };
                let path = exploration.path(state(exploration, number, span)?);
                writer.path(out, &mut exploration.tree, &path, edges, &budget)?;
            }
            StateView::Frontier => {
                let states = frontier(&exploration.tree);
                if states.is_empty() {
                    writeln!(out, "*** frontier is empty ***")?;
                }
                writer.states(out, &exploration.tree, &states, &budget)?;
            }
            StateView::MostGeneral => {
                if exploration.tree.search.as_ref().is_some_and(|search| search.options.fold == Fold::Never) {
                    let error = Diagnostic::new("only a search that folds has most general states");
                    return Err(error.note("start it with `{fold} vu-narrow` or `{vfold} vu-narrow`").into());
                }
                writer.states(out, &exploration.tree, &most_general(&exploration.tree), &budget)?;
            }
        }
        Ok(())
    }
}

fn state(exploration: &Exploration, number: usize, span: Span) -> Result<NodeId, Diagnostic> {
    let tree = &exploration.tree;
    let is_it = |&id: &NodeId| !tree.is_disjunction(id) && tree.state_number(id) == number;
    NodeId::below(tree.nodes().len()).find(is_it).ok_or_else(|| {
        let was_made = tree.search.as_ref().is_some_and(|search| number < search.states_made);
        let cause = if was_made { "it was folded" } else { "the search has not made so many" };
        let error = Diagnostic::at(span, format!("T{} has no state {number}: {cause}", exploration.number));
        error.note("`{path} vu-narrow` gives the state of each solution, and `show path V4 .` takes a node of the tree")
    })
}
