//! From a session's state to its saved shapes.

use std::rc::Rc;

use super::format::{SavedLaw, SavedNode, SavedSession, SavedStep, SavedTree, SavedUnit};
use super::model;
use super::search;
use crate::module::{Definition, Namespace, TableWriter, TermTable, TypeName};
use crate::narrow::{Fate, Law, NodeId, NodeNumber, Purpose, Step, TreeId};
use crate::rewrite::{EquationId, RuleId};
use crate::shell::state::State;
use crate::term::TermId;
use crate::view::Exploration;

pub fn session(state: &State) -> SavedSession {
    let mut units = Vec::new();
    let mut index_of = |definition: &Rc<Definition>| place(&mut units, definition.clone(), Rc::ptr_eq);
    let library = state.catalog.definitions().iter().map(&mut index_of).collect();

    // A tree may be of a version of its module that has been replaced since.
    let mut trees = Vec::new();
    for exploration in state.trees.values() {
        let module = &exploration.module;
        let used = module.depends_on.iter().chain([&module.definition]).filter(|definition| !definition.prelude);
        trees.push(tree(exploration, used.map(&mut index_of).collect()));
    }
    SavedSession {
        settings: state.settings,
        includes: state.catalog.includes.clone(),
        units: units.iter().map(|definition| unit(definition)).collect(),
        library,
        refused_modules: refused(state, Namespace::Modules),
        refused_views: refused(state, Namespace::Views),
        module: state.module.clone(),
        trees,
        tree: state.tree.map(TreeId::index),
        trees_made: state.trees_made,
    }
}

fn refused(state: &State, namespace: Namespace) -> Vec<String> {
    let own = state.catalog.refused().filter(|&(own, _)| own == namespace);
    let mut names: Vec<String> = own.map(|(_, name)| name.into()).collect();
    names.sort();
    names
}

/// The item's index in a list, at whose end it is put if it is new.
fn place<T>(list: &mut Vec<T>, item: T, is_same: impl Fn(&T, &T) -> bool) -> usize {
    if let Some(index) = list.iter().position(|known| is_same(known, &item)) {
        return index;
    }
    list.push(item);
    list.len() - 1
}

fn unit(definition: &Definition) -> SavedUnit {
    SavedUnit {
        text: definition.unit.text.clone(),
        includes: definition.includes.clone(),
        hidden: definition.hidden.clone(),
        model: definition.model.as_ref().map(model::save),
    }
}

fn tree(exploration: &Exploration, units: Vec<usize>) -> SavedTree {
    let tree = &exploration.tree;
    let syntax = &exploration.module.syntax;
    let mut terms = TermTable::default();
    let mut writer = terms.writer(syntax, &tree.store);

    let mut used = Used::default();
    let mut nodes = Vec::new();
    for id in NodeId::below(tree.nodes().len()) {
        nodes.push(node(exploration, id, &mut writer, &mut used));
    }
    let mut variables = Vec::new();
    for variable in &tree.query.variables {
        variables.push((variable.name.clone(), TypeName::of(syntax, variable.sort), variable.inferred));
    }
    let input = writer.add(tree.query.term);
    let irreducible = writer.add_all(&tree.query.irreducible);
    let mut equations = Vec::new();
    for id in used.equations {
        let equation = &tree.theory().equations[id];
        equations.push((equation.label.clone(), writer.add(equation.lhs), writer.add(equation.rhs)));
    }
    let hits = exploration.hits.iter().map(|hit| (hit.node.index(), writer.add_all(&hit.terms))).collect();
    let search = tree.search.as_ref().map(|own| search::save(own, tree.theory(), &used.rules, &mut writer));
    SavedTree {
        number: exploration.number.index(),
        module: exploration.module.name().into(),
        units,
        terms,
        variables,
        input,
        irreducible,
        solve: tree.query.purpose == Purpose::Unifiers,
        may_miss_variants: tree.may_miss_variants(),
        equations,
        nodes,
        hits,
        search,
    }
}

/// What the steps of a tree are taken by, in order of first use.
#[derive(Default)]
struct Used {
    equations: Vec<EquationId>,
    rules: Vec<RuleId>,
}

fn node(exploration: &Exploration, id: NodeId, writer: &mut TableWriter, used: &mut Used) -> SavedNode {
    let node = exploration.tree.node(id);
    let mut saved = SavedNode {
        number: node.number.map(NodeNumber::index),
        row: writer.add_all(exploration.tree.row(id)),
        bound: node.bound,
        expanded: node.expanded,
        collapsed: exploration.hidden.contains(&id),
        subsumed_by: None,
        set_aside_with: None,
        step: None,
    };
    match node.fate {
        Fate::Live => {}
        Fate::Subsumed(by) => saved.subsumed_by = Some(by.index()),
        Fate::Orphaned(with) => saved.set_aside_with = Some(with.index()),
    }
    if let (Some(parent), Some(own)) = (node.parent, &node.step) {
        saved.step = Some(step(parent, own, writer, used));
    }
    saved
}

fn step(parent: NodeId, step: &Step, writer: &mut TableWriter, used: &mut Used) -> SavedStep {
    SavedStep {
        parent: parent.index(),
        law: match step.law {
            Law::Equation(id) => SavedLaw::Equation(place(&mut used.equations, id, PartialEq::eq)),
            Law::Rule(id) => SavedLaw::Rule(place(&mut used.rules, id, PartialEq::eq)),
            Law::Start(id) => SavedLaw::Start(id.index() as u32),
        },
        redex: writer.add(step.redex),
        unifier: step.unifier.iter().map(|&value| (value != TermId::NONE).then(|| writer.add(value))).collect(),
        contractum: writer.add(step.contractum),
    }
}
