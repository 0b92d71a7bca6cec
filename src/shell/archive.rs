//! `save session` and `restore session`. The shapes here are a saved format; `docs/formats.md` describes it.
//!
//! Units are saved as their text, and trees node by node with their terms by name, so nothing is narrowed again.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::failure::Outcome;
use super::files;
use super::session::{Settings, Shell, State};
use super::sources::{Sources, printable};
use crate::analysis::Hit;
use crate::budget::Budget;
use crate::module::{Catalog, Definition, TermTable, TypeName};
use crate::narrow::{Fate, Node, NodeId, NodeNumber, Purpose, Query, Step, Tree, TreeId};
use crate::rewrite::EquationId;
use crate::syntax::ast::{Item, Name};
use crate::syntax::{Diagnostic, Next, Reader, Span};
use crate::term::{TermId, Variable};
use crate::unify::Coverage;
use crate::view::Exploration;

const FORMAT: u64 = 1;
const KIND: &str = "glints session";

#[derive(Serialize, Deserialize)]
struct Session {
    settings: Settings,
    includes: Vec<String>,
    units: Vec<SavedUnit>,
    /// Indices into `units`. The others are older versions that trees still use.
    library: Vec<usize>,
    module: Option<String>,
    trees: Vec<SavedTree>,
    tree: Option<usize>,
    trees_made: usize,
}

#[derive(Serialize, Deserialize)]
struct SavedUnit {
    text: String,
    includes: Vec<String>,
    hidden: Vec<String>,
}

/// Terms are indices into `terms`, and nodes into `nodes`.
#[derive(Serialize, Deserialize)]
struct SavedTree {
    number: usize,
    module: String,
    units: Vec<usize>,
    terms: TermTable,
    /// The name, the sort, and whether it was inferred.
    variables: Vec<(String, TypeName, bool)>,
    input: usize,
    irreducible: Vec<usize>,
    solve: bool,
    may_miss_variants: bool,
    /// The label and the two sides of each equation that a step uses.
    equations: Vec<(Option<String>, usize, usize)>,
    nodes: Vec<SavedNode>,
    hits: Vec<(usize, Vec<usize>)>,
}

#[derive(Serialize, Deserialize)]
struct SavedNode {
    number: Option<usize>,
    row: Vec<usize>,
    bound: usize,
    expanded: bool,
    collapsed: bool,
    subsumed_by: Option<usize>,
    set_aside_with: Option<usize>,
    step: Option<SavedStep>,
}

#[derive(Serialize, Deserialize)]
struct SavedStep {
    parent: usize,
    equation: usize,
    redex: usize,
    unifier: Vec<Option<usize>>,
    contractum: usize,
}

/// FNV-1a of the value's compact text, in which keys are sorted.
fn checksum(value: &Value) -> String {
    format!(
        "{:016x}",
        value
            .to_string()
            .bytes()
            .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    )
}

pub(super) fn sealed(session: Value) -> Value {
    let mut file = serde_json::json!({ "format": FORMAT, "kind": KIND, "checksum": checksum(&session) });
    file["session"] = session;
    file
}

impl Shell {
    pub(super) fn save(&mut self, file: &Name) -> Outcome {
        let (State { library, module, trees, tree, trees_made, settings }, mut units) =
            (&self.state, Vec::<Rc<Definition>>::new());
        let mut index = |definition: &Rc<Definition>| {
            units.iter().position(|known| Rc::ptr_eq(known, definition)).unwrap_or_else(|| {
                units.push(definition.clone());
                units.len() - 1
            })
        };
        let entered = library.definitions().iter().map(&mut index).collect();
        let trees = trees.values().map(|exploration| {
            let used = exploration
                .module
                .depends_on
                .iter()
                .chain([&exploration.module.definition])
                .filter(|definition| !definition.prelude);
            save_tree(exploration, used.map(&mut index).collect())
        });
        let trees = trees.collect();
        let units = units
            .iter()
            .map(|own| SavedUnit {
                text: own.unit.text.clone(),
                includes: own.includes.clone(),
                hidden: own.hidden.clone(),
            })
            .collect();
        let session = Session {
            settings: *settings,
            includes: library.includes.clone(),
            units,
            library: entered,
            module: module.clone(),
            trees,
            tree: tree.map(TreeId::index),
            trees_made: *trees_made,
        };
        let written = files::write_whole(&files::resolve(&file.text, "".as_ref()), |out| {
            serde_json::to_writer(&mut *out, &sealed(serde_json::to_value(session)?))?;
            writeln!(out)
        });
        Ok(written.map_err(|error| {
            Diagnostic::at(file.span, format!("cannot write `{}`: {}", file.text, files::reason(&error)))
        })?)
    }

    pub(super) fn restore(&mut self, file: &Name) -> Outcome {
        let path = [files::resolve(&file.text, "".as_ref()), self.locate(&file.text)]
            .into_iter()
            .reduce(|first, second| if first.exists() { first } else { second });
        let bytes = files::read_bytes(&path.unwrap_or_default(), files::LARGEST_SESSION);
        let restored = bytes.and_then(|bytes| self.restore_from(&bytes, &file.text));
        Ok(restored.map_err(|reason| Diagnostic::at(file.span, format!("cannot restore `{}`: {reason}", file.text)))?)
    }

    /// If it fails, the session is as it was.
    pub(super) fn restore_from(&mut self, bytes: &[u8], name: &str) -> Result<(), String> {
        let damaged = |what: String| format!("the file is damaged ({what})");
        let mut file: Value = serde_json::from_str(&files::decode(bytes)?)
            .map_err(|error| format!("it is not a session file, or it is damaged ({error})"))?;
        match file["format"].as_u64() {
            Some(format) if format > FORMAT => {
                return Err(format!(
                    "it has format {format}, from a newer version of glints; this one reads up to format {FORMAT}"
                ));
            }
            Some(FORMAT) if file["kind"] == KIND => {}
            _ => return Err("it is not a session file of glints".into()),
        }
        if file["checksum"] != checksum(&file["session"]) {
            return Err(damaged("its checksum does not match".into()));
        }
        let session: Session =
            serde_json::from_value(file["session"].take()).map_err(|error| damaged(error.to_string()))?;
        let budget = self.budget(false);
        self.state = restore_state(session, name, &mut self.sources, &budget).map_err(damaged)?;
        self.stream = None;
        Ok(())
    }
}

fn save_tree(exploration: &Exploration, units: Vec<usize>) -> SavedTree {
    let (tree, syntax, mut terms) = (&exploration.tree, &exploration.module.syntax, TermTable::default());
    let (mut writer, mut used) = (terms.writer(syntax, &tree.store), Vec::new());
    let nodes = NodeId::enumerate(tree.nodes()).map(|(id, node)| SavedNode {
        number: node.number.map(NodeNumber::index),
        row: writer.add_all(tree.row(id)),
        bound: node.bound,
        expanded: node.expanded,
        collapsed: exploration.hidden.contains(&id),
        subsumed_by: if let Fate::Subsumed(by) = node.fate { Some(by.index()) } else { None },
        set_aside_with: if let Fate::Orphaned(with) = node.fate { Some(with.index()) } else { None },
        step: node.parent.zip(node.step.as_ref()).map(|(parent, step)| SavedStep {
            parent: parent.index(),
            equation: used.iter().position(|&known| known == step.equation).unwrap_or_else(|| {
                used.push(step.equation);
                used.len() - 1
            }),
            redex: writer.add(step.redex),
            unifier: step.unifier.iter().map(|&value| (value != TermId::NONE).then(|| writer.add(value))).collect(),
            contractum: writer.add(step.contractum),
        }),
    });
    let nodes = nodes.collect();
    let equations = used.into_iter().map(|number| &tree.theory().equations[number]);
    SavedTree {
        number: exploration.number.index(),
        module: exploration.module.name().into(),
        units,
        variables: tree
            .query
            .variables
            .iter()
            .map(|variable| (variable.name.clone(), TypeName::of(syntax, variable.sort), variable.inferred))
            .collect(),
        input: writer.add(tree.query.term),
        irreducible: writer.add_all(&tree.query.irreducible),
        solve: tree.query.purpose == Purpose::Unifiers,
        may_miss_variants: tree.may_miss_variants(),
        equations: equations
            .map(|equation| (equation.label.clone(), writer.add(equation.lhs), writer.add(equation.rhs)))
            .collect(),
        hits: exploration.hits.iter().map(|hit| (hit.node.index(), writer.add_all(&hit.terms))).collect(),
        nodes,
        terms,
    }
}

fn pick<T: Clone>(items: &[T], indices: &[usize]) -> Result<Vec<T>, String> {
    indices.iter().map(|&index| items.get(index).cloned().ok_or_else(|| format!("there is no entry {index}"))).collect()
}

fn ensure(holds: bool, what: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(what.into()) }
}

fn restore_state(session: Session, name: &str, sources: &mut Sources, budget: &Budget) -> Result<State, String> {
    let units = session.units.into_iter().map(|SavedUnit { text, includes, hidden }| {
        let text = printable(&text);
        match Reader::new(&text, sources.add(name, text.as_str().into(), 0), 0).read() {
            Next::Item(Item::Unit(unit), _) => {
                Ok(Rc::new(Definition { unit: *unit, includes, hidden, prelude: false }))
            }
            _ => Err(String::from("a module cannot be read")),
        }
    });
    let units: Vec<Rc<Definition>> = units.collect::<Result<_, _>>()?;
    let (mut library, mut versions, mut trees) =
        (Catalog::of(pick(&units, &session.library)?), BTreeMap::new(), BTreeMap::new());
    library.includes = session.includes;
    for saved in session.trees {
        let own = pick(&units, &saved.units)?;
        let library = versions.entry(saved.units.clone()).or_insert_with(|| Catalog::of(own));
        ensure(
            saved.number <= session.trees_made && session.trees_made < u32::MAX as usize,
            "a tree's number is out of range",
        )?;
        trees.insert(TreeId::new(saved.number), restore_tree(saved, library, budget)?);
    }
    let tree = session.tree.map(TreeId::new).filter(|number| trees.contains_key(number));
    Ok(State {
        library,
        module: session.module,
        trees,
        tree,
        trees_made: session.trees_made.min(u32::MAX as usize),
        settings: session.settings,
    })
}

fn restore_tree(saved: SavedTree, library: &mut Catalog, budget: &Budget) -> Result<Exploration, String> {
    let module = library
        .module(&Name { text: saved.module, span: Span::NOWHERE }, budget)
        .map_err(|mut errors| errors.swap_remove(0).message)?;
    let (theory, mut store) = (module.theory.clone(), module.theory.store.clone());
    let terms = saved.terms.read(&module.syntax, &mut store)?;
    let term = |index: usize| pick(&terms, &[index]).map(|found| found[0]);
    let variables = saved.variables.iter().map(|(name, sort, inferred)| {
        Some(Variable { name: printable(name), sort: sort.resolve(&module.syntax)?, inferred: *inferred })
    });
    let query = Query {
        term: term(saved.input)?,
        variables: variables.collect::<Option<_>>().ok_or("a sort is unknown")?,
        irreducible: pick(&terms, &saved.irreducible)?,
        purpose: if saved.solve { Purpose::Unifiers } else { Purpose::Variants },
    };
    let inputs = store.variables(&[query.term]);
    ensure(
        store.index_bound(&inputs) == inputs.len() && inputs.len() <= query.variables.len(),
        "the input's variables have no names",
    )?;
    ensure(
        saved.solve == (store.op(query.term) == theory.signature().problem_op()),
        "the input is not what the tree is for",
    )?;
    let equations = saved.equations.iter().map(|(label, lhs, rhs)| {
        let sides = (term(*lhs)?, term(*rhs)?);
        theory
            .variant_equations()
            .find(|&number| {
                (&theory.equations[number].label, (theory.equations[number].lhs, theory.equations[number].rhs))
                    == (label, sides)
            })
            .ok_or(String::from("an equation is unknown"))
    });
    let equations: Vec<EquationId> = equations.collect::<Result<_, _>>()?;
    let mut numbers: Vec<usize> = saved.nodes.iter().filter_map(|node| node.number).collect();
    numbers.sort_unstable();
    ensure(
        numbers.iter().copied().eq(0..numbers.len()) && saved.nodes.first().is_some_and(|root| root.number == Some(0)),
        "the nodes' numbers have gaps",
    )?;
    let (mut exploration, count) = (
        Exploration::new(TreeId::new(saved.number), module.clone(), Tree::new(theory, store, query)),
        saved.nodes.len(),
    );
    let tree = &mut exploration.tree;
    for (id, node) in saved.nodes.iter().enumerate() {
        let (row, parent) = (pick(&terms, &node.row)?, node.step.as_ref().map(|step| step.parent));
        let follows = |parent: usize| {
            parent < id && saved.nodes[parent].number.is_some_and(|own| node.number.is_none_or(|number| own < number))
        };
        ensure(
            parent.map_or(id == 0, follows)
                && node.subsumed_by.iter().chain(&node.set_aside_with).all(|&other| other < count),
            "a node is out of place",
        )?;
        let own = tree.store.variables(&row);
        ensure(
            row.len() == 1 + inputs.len() && tree.store.index_bound(&own) <= node.bound && node.bound <= terms.len(),
            "a node's variables do not fit",
        )?;
        ensure(
            own.iter()
                .filter_map(|&variable| tree.store.as_variable(variable))
                .collect::<std::collections::BTreeSet<_>>()
                .len()
                == own.len(),
            "a variable has two sorts",
        )?;
        let step = node.step.as_ref().map(|step| {
            let unifier =
                step.unifier.iter().map(|value| value.map_or(Ok(TermId::NONE), term)).collect::<Result<_, _>>()?;
            Ok::<_, String>(Step {
                equation: pick(&equations, &[step.equation])?[0],
                redex: term(step.redex)?,
                unifier,
                contractum: term(step.contractum)?,
            })
        });
        let parent = parent.map(NodeId::new);
        let fate = node
            .subsumed_by
            .map(NodeId::new)
            .map(Fate::Subsumed)
            .or(node.set_aside_with.map(NodeId::new).map(Fate::Orphaned))
            .unwrap_or(Fate::Live);
        let depth = parent.map_or(0, |parent| tree.node(parent).depth + 1);
        tree.adopt(
            Node {
                parent,
                step: step.transpose()?,
                depth,
                number: node.number.map(NodeNumber::new),
                children: Vec::new(),
                expanded: node.expanded,
                fate,
                bound: node.bound,
            },
            &row,
        );
        exploration.hidden.extend(node.collapsed.then_some(NodeId::new(id)));
    }
    if saved.may_miss_variants {
        tree.narrower.coverage = Coverage::Incomplete;
    }
    for (node, found) in &saved.hits {
        ensure(*node < count, "a hit is out of place")?;
        exploration.hits.push(Hit { node: NodeId::new(*node), terms: pick(&terms, found)? });
    }
    Ok(exploration)
}
