//! From the saved shapes to a session's state.
//!
//! A checksum does not stop a file from being made by hand, so everything that the engine relies on is checked.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::format::{SavedLaw, SavedNode, SavedSession, SavedStep, SavedTree, SavedUnit};
use super::model;
use super::search;
use crate::analysis::Hit;
use crate::budget::{Budget, Halt};
use crate::module::{Catalog, Definition, Module, Namespace};
use crate::narrow::{Fate, Law, Node, NodeId, NodeNumber, Purpose, Query, StartId, Step, Tree, TreeId};
use crate::rewrite::{EquationId, RuleId, Theory};
use crate::shell::sources::{Sources, printable};
use crate::shell::state::State;
use crate::syntax::ast::{Item, Name};
use crate::syntax::{Next, Reader, Span};
use crate::term::{Store, TermId, Variable};
use crate::unify::Coverage;
use crate::view::Exploration;

/// The error says what is damaged.
pub(super) type Checked<T = ()> = Result<T, String>;

/// Why a session was not restored.
pub enum Refusal {
    Damage(String),
    Halt(Halt),
}

impl From<String> for Refusal {
    fn from(damage: String) -> Self {
        Self::Damage(damage)
    }
}

const MOST_TREES: usize = u32::MAX as usize;

pub(super) fn ensure(holds: bool, damage: &str) -> Checked {
    if holds { Ok(()) } else { Err(damage.into()) }
}

pub(super) fn entry<T: Clone>(items: &[T], index: usize) -> Checked<T> {
    items.get(index).cloned().ok_or_else(|| format!("there is no entry {index}"))
}

fn entries<T: Clone>(items: &[T], indices: &[usize]) -> Checked<Vec<T>> {
    indices.iter().map(|&index| entry(items, index)).collect()
}

/// The units' texts become sources under the name of the `file`.
pub fn state(session: SavedSession, file: &str, sources: &mut Sources, budget: &Budget) -> Result<State, Refusal> {
    let mut units = Vec::new();
    for saved in session.units {
        units.push(definition(saved, file, sources)?);
    }
    let mut catalog = Catalog::of(entries(&units, &session.library)?);
    catalog.includes = session.includes;
    for name in &session.refused_modules {
        catalog.refuse(Namespace::Modules, name);
    }
    for name in &session.refused_views {
        catalog.refuse(Namespace::Views, name);
    }

    // Trees that were made from the same units share one flat module.
    let mut versions = BTreeMap::new();
    let mut trees = BTreeMap::new();
    for saved in session.trees {
        let own_units = entries(&units, &saved.units)?;
        let version = versions.entry(saved.units.clone()).or_insert_with(|| Catalog::of(own_units));
        ensure(
            saved.number <= session.trees_made && session.trees_made < MOST_TREES,
            "a tree's number is out of range",
        )?;
        let name = Name { text: saved.module.clone(), span: Span::NOWHERE };
        let module = version.module(&name, budget);
        // Each tree copies its module's terms. And a module that a limit has cut short is not damaged.
        budget.check().map_err(Refusal::Halt)?;
        let module = module.map_err(|mut errors| errors.swap_remove(0).message)?;
        trees.insert(TreeId::new(saved.number), exploration(&saved, module, budget)?);
    }
    let tree = trees.keys().copied().find(|number| Some(number.index()) == session.tree);
    let trees_made = session.trees_made.min(MOST_TREES);
    Ok(State { catalog, module: session.module, trees, tree, trees_made, settings: session.settings })
}

fn definition(saved: SavedUnit, file: &str, sources: &mut Sources) -> Checked<Rc<Definition>> {
    let text = printable(&saved.text);
    let source = sources.add(file, text.as_str().into(), 0);
    let Next::Item(Item::Unit(unit), _) = Reader::new(&text, source, 0).read() else {
        return Err("a module cannot be read".into());
    };
    let model = saved.model.and_then(|model| model::restore(model, &text, sources));
    Ok(Rc::new(Definition { unit: *unit, includes: saved.includes, hidden: saved.hidden, prelude: false, model }))
}

fn exploration(saved: &SavedTree, module: Rc<Module>, budget: &Budget) -> Checked<Exploration> {
    let mut store = module.theory.store.clone();
    let terms = saved.terms.read(&module.syntax, &mut store)?;
    let query = query(saved, &terms, &module, &mut store)?;
    let input_variables = store.variables(&[query.term]).len();
    let equations = equations(saved, &terms, &module.theory)?;
    let rules = saved.search.as_ref().map_or(Ok(Vec::new()), |own| search::rules(own, &terms, &module.theory))?;
    check_numbers(&saved.nodes)?;

    let reader =
        NodeReader { nodes: &saved.nodes, terms: &terms, equations: &equations, rules: &rules, input_variables };
    let mut tree = Tree::new(module.theory.clone(), store, query);
    for index in 0..saved.nodes.len() {
        reader.add(index, &mut tree)?;
    }
    if let Some(own) = &saved.search {
        search::restore(own, &terms, &mut tree, budget)?;
    } else {
        let is_by_equation = |node: &Node| node.step.as_ref().is_none_or(|step| step.law.equation().is_some());
        let has_disjunction =
            terms.iter().any(|&term| tree.store.op(term) == module.theory.signature().disjunction_op());
        ensure(!has_disjunction && tree.nodes().iter().all(is_by_equation), "a tree of variants has start terms")?;
    }
    if saved.may_miss_variants {
        tree.narrower.coverage = Coverage::Incomplete;
    }

    let mut exploration = Exploration::new(TreeId::new(saved.number), module, tree);
    for (id, node) in NodeId::enumerate(&saved.nodes) {
        if node.collapsed {
            exploration.hidden.insert(id);
        }
    }
    for (node, found) in &saved.hits {
        ensure(*node < saved.nodes.len(), "a hit is out of place")?;
        exploration.hits.push(Hit { node: NodeId::new(*node), terms: entries(&terms, found)? });
    }
    Ok(exploration)
}

fn query(saved: &SavedTree, terms: &[TermId], module: &Module, store: &mut Store) -> Checked<Query> {
    let term = entry(terms, saved.input)?;
    let mut variables = Vec::new();
    for (name, sort, inferred) in &saved.variables {
        let sort = sort.resolve(&module.syntax).ok_or("a sort is unknown")?;
        variables.push(Variable { name: printable(name), sort, inferred: *inferred });
    }
    let irreducible = entries(terms, &saved.irreducible)?;

    let inputs = store.variables(&[term]);
    let are_the_first = store.index_bound(&inputs) == inputs.len();
    ensure(are_the_first && inputs.len() <= variables.len(), "the input's variables have no names")?;
    let is_problem = store.op(term) == module.theory.signature().problem_op();
    ensure(saved.solve == is_problem, "the input is not what the tree is for")?;
    let purpose = if saved.solve { Purpose::Unifiers } else { Purpose::Variants };
    Ok(Query { term, variables, irreducible, purpose })
}

/// They are found by label and sides, since their numbers depend on the prelude.
fn equations(saved: &SavedTree, terms: &[TermId], theory: &Theory) -> Checked<Vec<EquationId>> {
    let mut found = Vec::new();
    for (label, lhs, rhs) in &saved.equations {
        let lhs = entry(terms, *lhs)?;
        let rhs = entry(terms, *rhs)?;
        let is_it = |&id: &EquationId| {
            let equation = &theory.equations[id];
            equation.label == *label && equation.lhs == lhs && equation.rhs == rhs
        };
        found.push(theory.variant_equations().find(is_it).ok_or("an equation is unknown")?);
    }
    Ok(found)
}

fn check_numbers(nodes: &[SavedNode]) -> Checked {
    let mut numbers: Vec<usize> = nodes.iter().filter_map(|node| node.number).collect();
    numbers.sort_unstable();
    let has_root = nodes.first().is_some_and(|root| root.number == Some(0));
    ensure(has_root && numbers.iter().copied().eq(0..numbers.len()), "the nodes' numbers have gaps")
}

/// What the indices in a tree's saved nodes stand for.
struct NodeReader<'a> {
    nodes: &'a [SavedNode],
    terms: &'a [TermId],
    equations: &'a [EquationId],
    rules: &'a [RuleId],
    input_variables: usize,
}

impl NodeReader<'_> {
    /// The nodes before this one are in the tree.
    fn add(&self, index: usize, tree: &mut Tree) -> Checked {
        let saved = &self.nodes[index];
        let row = entries(self.terms, &saved.row)?;
        ensure(self.is_in_place(index), "a node is out of place")?;
        self.check_variables(saved, &row, &mut tree.store)?;

        let parent = saved.step.as_ref().map(|step| NodeId::new(step.parent));
        let fate = match (saved.subsumed_by, saved.set_aside_with) {
            (Some(by), _) => Fate::Subsumed(NodeId::new(by)),
            (None, Some(with)) => Fate::Orphaned(NodeId::new(with)),
            (None, None) => Fate::Live,
        };
        let node = Node {
            parent,
            step: saved.step.as_ref().map(|step| self.step(step)).transpose()?,
            depth: parent.map_or(0, |parent| tree.node(parent).depth + 1),
            number: saved.number.map(NodeNumber::new),
            children: Vec::new(),
            expanded: saved.expanded,
            fate,
            bound: saved.bound,
        };
        tree.adopt(node, &row);
        Ok(())
    }

    /// Only the first node has no parent. A parent comes earlier, is published, and has the lower number.
    fn is_in_place(&self, index: usize) -> bool {
        let node = &self.nodes[index];
        if node.subsumed_by.iter().chain(&node.set_aside_with).any(|&other| other >= self.nodes.len()) {
            return false;
        }
        let Some(step) = &node.step else { return index == 0 };
        if step.parent >= index {
            return false;
        }
        let Some(parent_number) = self.nodes[step.parent].number else { return false };
        node.number.is_none_or(|number| parent_number < number)
    }

    fn check_variables(&self, node: &SavedNode, row: &[TermId], store: &mut Store) -> Checked {
        let variables = store.variables(row);
        let within_bound = store.index_bound(&variables) <= node.bound && node.bound <= self.terms.len();
        ensure(row.len() == 1 + self.input_variables && within_bound, "a node's variables do not fit")?;
        let indices: BTreeSet<_> = variables.iter().map(|&variable| store.var_id(variable)).collect();
        ensure(indices.len() == variables.len(), "a variable has two sorts")
    }

    fn step(&self, saved: &SavedStep) -> Checked<Step> {
        let mut unifier = Vec::new();
        for value in &saved.unifier {
            unifier.push(match *value {
                Some(index) => entry(self.terms, index)?,
                None => TermId::NONE,
            });
        }
        Ok(Step {
            law: match saved.law {
                SavedLaw::Equation(index) => Law::Equation(entry(self.equations, index)?),
                SavedLaw::Rule(index) => Law::Rule(entry(self.rules, index)?),
                SavedLaw::Start(index) => Law::Start(StartId::new(index as usize)),
            },
            redex: entry(self.terms, saved.redex)?,
            unifier: unifier.into(),
            contractum: entry(self.terms, saved.contractum)?,
        })
    }
}
