//! The commands about trees: growing, reading, querying, comparing and exporting them.

use std::io::Write;
use std::rc::Rc;

use super::failure::{Failure, Outcome, explained};
use super::files;
use super::questions::Problem;
use super::session::{Shell, State};
use super::streams::INCOMPLETE;
use crate::analysis::{self, Pattern};
use crate::budget::{Budget, Halt, Limited};
use crate::module::{Module, TermTable};
use crate::narrow::{Decision, Goal, NodeId, Purpose, State as NodeState, Stop, Tree, TreeId};
use crate::syntax::ast::{Detail, Format, Listing, Name, NodeName, Reach};
use crate::syntax::{Diagnostic, Naming, Span, Token};
use crate::term::VarId;
use crate::view::compare::Side;
use crate::view::tree::Window;
use crate::view::{self, Exploration, Fault, counted};

/// `show folded` explains this many of a node's unifiers.
const MOST_FOLDED: usize = 500;

impl State {
    /// The tree with this number, or the current one.
    fn exploration(&mut self, number: Option<TreeId>) -> Outcome<&mut Exploration> {
        let Some(number) = number.or(self.tree) else {
            return Err(Diagnostic::new("there is no current tree")
                .note("`explore TERM .` starts one, and `show trees .` lists those there are")
                .into());
        };
        self.trees.get_mut(&number).ok_or_else(|| {
            Diagnostic::new(format!("there is no tree T{number}")).note("`show trees .` lists those there are").into()
        })
    }

    /// The named node, or else none of the current tree.
    fn node(&mut self, name: Option<NodeName>) -> Outcome<(&mut Exploration, Option<NodeId>)> {
        let exploration = self.exploration(name.and_then(|name| name.tree))?;
        let nodes = exploration.tree.published();
        let missing = |name: NodeName| {
            Diagnostic::at(
                name.span,
                format!("T{} has no node V{}: its last is V{}", exploration.number, name.number, nodes.len() - 1),
            )
        };
        let id = name.map(|name| exploration.tree.by_number(name.number).ok_or_else(|| missing(name))).transpose()?;
        Ok((exploration, id))
    }
}

impl Shell {
    /// Makes the tree the current one, and gives its number.
    pub(super) fn keep_tree(&mut self, module: Rc<Module>, tree: Tree) -> TreeId {
        self.state.trees_made += 1;
        let number = TreeId::new(self.state.trees_made);
        self.state.trees.insert(number, Exploration::new(number, module, tree));
        *self.state.tree.insert(number)
    }

    pub(super) fn explore(&mut self, problem: Problem, budget: &Budget) -> Outcome {
        let module = problem.module.clone();
        let mut tree = problem.into_tree(Purpose::Variants, budget)?;
        if tree.is_contradictory(budget)? {
            return Err(Diagnostic::new(
                "an irreducibility constraint is reducible as it stands, so there are no variants to explore",
            )
            .into());
        }
        self.keep_tree(module, tree);
        let (switches, style) = (self.state.settings.show, self.console.style);
        Ok(view::tree::root(&mut self.console, self.state.exploration(None)?, switches, style)?)
    }

    pub(super) fn expand(&mut self, reach: Reach, from: Option<NodeName>) -> Outcome {
        let budget = self.budget(true);
        let (exploration, from) = self.state.node(from)?;
        let before = exploration.tree.published().len();
        let revealed = from.is_some_and(|id| exploration.hidden.remove(&id));
        let progress = self.console.progress("expanding", Some(exploration.tree.size.clone()));
        let grown = grow(exploration, reach, from, &budget);
        let grown = grown
            .and_then(|stop| Ok(if exploration.tree.is_exhausted(from, &budget)? { Stop::Complete } else { stop }));
        drop(progress);
        let (tree, subject) = (
            &exploration.tree,
            from.map_or("the tree".into(), |id| format!("the subtree of {}", exploration.name(id))),
        );
        let added = match tree.published().len() - before {
            0 => "no node".into(),
            1 => format!("1 node (V{before})"),
            count => format!("{count} nodes (V{before} to V{})", before + count - 1),
        };
        let reason = match grown {
            _ if matches!(reach, Reach::Node) && from.is_some_and(|id| !tree.is_live(id)) => {
                "bound; the node is subsumed, so it is not expanded".into()
            }
            Ok(Stop::Complete) if tree.may_miss_variants() => {
                format!("no node of {subject} is open, but variants may be missing")
            }
            Ok(Stop::Complete) if from.is_some() => format!("{subject} is complete"),
            Ok(Stop::Complete) => "complete".into(),
            Ok(Stop::Bound) => "bound".into(),
            Ok(Stop::Held) => "embedding; each open node embeds an ancestor".into(),
            Err(Halt::Time) => "time limit; `expand` again goes on".into(),
            Err(Halt::Memory) => "memory limit".into(),
            Err(Halt::Interrupt) => "interrupt; `expand` again goes on".into(),
            Err(_) => "error".into(),
        };
        let shown = if revealed { " The hidden nodes are shown again." } else { "" };
        writeln!(
            self.console,
            "Added {added}; T{} has {}.{shown} Stopped: {reason}.",
            exploration.number,
            counted(tree.published().len(), "node")
        )?;
        let trouble = grown.err().filter(|halt| {
            tree.narrower.rewriter.runaway.is_some() || !matches!(halt, Halt::Time | Halt::Memory | Halt::Interrupt)
        });
        let trouble = trouble.map(|halt| {
            (halt, explained(halt, &exploration.module, Some((&tree.narrower.rewriter, &tree.store, Naming::level(0)))))
        });
        if tree.may_miss_variants() {
            self.warn(&Diagnostic::new(INCOMPLETE));
        }
        match trouble {
            Some((Halt::Time | Halt::Memory | Halt::Interrupt, warning)) => self.warn(&warning),
            Some((_, error)) => return Err(error.into()),
            None => {}
        }
        Ok(())
    }

    pub(super) fn collapse(&mut self, name: NodeName) -> Outcome {
        let (exploration, id) = self.state.node(Some(name))?;
        exploration.hidden.extend(id.filter(|&id| !exploration.tree.children(id).is_empty()));
        Ok(())
    }

    pub(super) fn show_tree(&mut self, tree: Option<TreeId>, from: Option<NodeName>, depth: Option<usize>) -> Outcome {
        let (budget, switches, style) = (self.budget(false), self.state.settings.show, self.console.style);
        let (exploration, from) =
            if tree.is_some() { (self.state.exploration(tree)?, None) } else { self.state.node(from)? };
        Ok(view::tree::show(
            &mut self.console,
            exploration,
            Window { from: from.unwrap_or(NodeId::ROOT), depth },
            switches,
            style,
            &budget,
        )?)
    }

    pub(super) fn show_node(&mut self, detail: Detail, name: NodeName) -> Outcome {
        let (budget, style) = (self.budget(matches!(detail, Detail::Folded)), self.console.style);
        let (exploration, id) = self.state.node(Some(name))?;
        let (id, out) = (id.unwrap_or(NodeId::ROOT), &mut self.console);
        Ok(match detail {
            Detail::Node => view::node::show(out, exploration, id, style, &budget),
            Detail::Path => view::node::path(out, exploration, id, style, &budget),
            Detail::Meta => view::meta::show(out, exploration, id),
            Detail::Folded => {
                let (found, tree) = (exploration.tree.folded_steps(id, MOST_FOLDED, &budget), &exploration.tree);
                let found = found.map_err(|halt| {
                    explained(halt, &exploration.module, Some((&tree.narrower.rewriter, &tree.store, Naming::level(0))))
                })?;
                view::node::folded(out, exploration, id, &found, style, &budget)
            }
        }?)
    }

    pub(super) fn list(&mut self, listing: Listing) -> Outcome {
        let (budget, style, out) = (self.budget(false), self.console.style, &mut self.console);
        Ok(match listing {
            Listing::Variants => view::answers::tree_variants(out, self.state.exploration(None)?, None, &budget),
            Listing::Resultants => view::listing::resultants(out, self.state.exploration(None)?, &budget),
            Listing::Stats => view::listing::stats(out, self.state.exploration(None)?, style, &budget),
            _ => view::listing::trees(out, self.state.trees.values_mut(), self.state.tree, style, &budget),
        }?)
    }

    pub(super) fn select_tree(&mut self, number: TreeId) -> Outcome {
        self.state.tree = Some(self.state.exploration(Some(number))?.number);
        Ok(())
    }

    pub(super) fn drop_tree(&mut self, number: TreeId) -> Outcome {
        self.state.exploration(Some(number))?;
        self.state.trees.remove(&number);
        if self.state.tree == Some(number) {
            self.state.tree = self.state.trees.keys().next_back().copied();
        }
        Ok(())
    }

    /// Both variants are copied into a scratch store of the first one's module, by the names of their symbols.
    pub(super) fn compare(&mut self, names: [NodeName; 2]) -> Outcome {
        let (budget, sorts, style) = (self.budget(true), self.state.settings.show.sorts, self.console.style);
        let module = self.state.node(Some(names[0]))?.0.module.clone();
        let mut store = module.theory.store.clone();
        let [first, second] = names.map(|name| {
            let (exploration, id) = self.state.node(Some(name))?;
            let (tree, id) = (&exploration.tree, id.unwrap_or(NodeId::ROOT));
            let mut table = TermTable::default();
            let roots: Vec<usize> = table.writer(&exploration.module.syntax, &tree.store).add_all(tree.row(id));
            let foreign = |what| {
                Diagnostic::at(
                    name.span,
                    format!("this node is not a term of {}, the module of the other one: {what}", module.name()),
                )
            };
            let terms = table.read(&module.syntax, &mut store).map_err(foreign)?;
            let name =
                format!("{}{}", name.tree.map_or(String::new(), |tree| format!("T{tree}.")), exploration.name(id));
            Ok::<_, Failure>(Side {
                name,
                depth: tree.node(id).depth,
                variables: exploration.variable_names(),
                row: roots.into_iter().map(|root| terms[root]).collect(),
            })
        });
        let sides = [first?, second?];
        let comparison = analysis::compare(&mut store, [&sides[0].row, &sides[1].row], &budget)?;
        Ok(view::compare::show(&mut self.console, (&module.syntax, &mut store), &sides, &comparison, sorts, style)?)
    }

    pub(super) fn query(&mut self, all: bool, tokens: &[Token], place: Span) -> Outcome {
        let (budget, style) = (self.budget(false), self.console.style);
        let exploration = self.state.exploration(None)?;
        let readings =
            exploration.module.syntax.read_patterns((tokens, place), &mut exploration.tree.store, &budget)?;
        let patterns = readings.into_iter().map(|(term, scope)| Pattern {
            term,
            reported: VarId::below(scope.variables.len()).filter(|&index| scope.variables[index].name == "?").collect(),
        });
        exploration.hits = analysis::query(&mut exploration.tree, &patterns.collect::<Vec<_>>(), all, &budget)?;
        Ok(view::listing::hits(&mut self.console, exploration, style, &budget)?)
    }

    pub(super) fn export(&mut self, format: Format, branch: Option<NodeName>, file: Option<&Name>) -> Outcome {
        let (budget, switches, path) = (
            self.budget(false),
            self.state.settings.show,
            file.map(|file| (file, files::resolve(&file.text, "".as_ref()))),
        );
        let (exploration, branch) = self.state.node(branch)?;
        let mut write = |out: &mut dyn Write| match format {
            Format::Json => view::json::export(out, exploration, branch, &budget),
            Format::Meta => view::meta::export(out, exploration, branch, &budget),
            Format::Dot => view::dot::export(out, exploration, branch, switches, &budget),
            Format::Html => view::html::export(out, exploration, branch, &budget),
            Format::Variants => view::answers::tree_variants(out, exploration, branch, &budget),
        };
        let Some((file, path)) = path else { return Ok(write(&mut self.console)?) };
        files::write_whole(&path, write).map_err(|fault| match fault {
            Fault::Io(error) => {
                Diagnostic::at(file.span, format!("cannot write `{}`: {}", file.text, files::reason(&error))).into()
            }
            other => other.into(),
        })
    }
}

fn grow(exploration: &mut Exploration, reach: Reach, from: Option<NodeId>, budget: &Budget) -> Limited<Stop> {
    let (Exploration { tree, marker, .. }, goal) = (exploration, Goal { from, ..Goal::default() });
    match reach {
        Reach::Level => tree.grow_level(None, budget),
        Reach::Node => tree.grow_node(from.unwrap_or(NodeId::ROOT), budget).map(|()| Stop::Bound),
        Reach::Depth(depth) => tree.grow(Goal { depth: Some(depth), ..goal }, budget),
        Reach::Variants(count) => tree.grow(Goal { variants: Some(count), ..goal }, budget),
        Reach::All => tree.grow(goal, budget),
        Reach::Embedding => tree.grow_unless(
            goal,
            &mut |tree, id| {
                let embeds = marker.embedded_ancestor(tree, id, budget)?.is_some();
                Ok(if embeds && tree.state(id, budget)? != NodeState::Leaf { Decision::Hold } else { Decision::Expand })
            },
            budget,
        ),
    }
}
