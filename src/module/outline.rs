//! A module's signature as the declarations of one module, which imports only from the prelude.

use std::rc::Rc;

use super::code::{OpKey, TypeName};
use super::definition::Definition;
use super::flat::Module;
use super::presentation::Op;
use crate::signature::{Axioms, OpId};
use crate::syntax::ast::{Expression, Mapping, Name, UnitKind};
use crate::syntax::{Gather, Naming, Printer};
use crate::util::Map;

impl Module {
    /// The imports, and the user's sorts and operators, each as a sentence. An operator in `axioms` gets those instead.
    pub fn outline(&self, axioms: &Map<OpId, Axioms>) -> Vec<String> {
        let presentation = &self.presentation;
        let mut sentences: Vec<String> =
            self.prelude_imports().iter().map(|text| format!("including {text} .")).collect();
        let sorts: Vec<&str> =
            presentation.sorts.iter().filter(|sort| sort.is_users()).map(|sort| &*sort.item).collect();
        match sorts[..] {
            [] => {}
            [only] => sentences.push(format!("sort {only} .")),
            _ => sentences.push(format!("sorts {} .", sorts.join(" "))),
        }
        for subsort in presentation.subsorts.iter().filter(|subsort| subsort.is_users()) {
            sentences.push(format!("subsort {} < {} .", subsort.item[0], subsort.item[1]));
        }
        for op in presentation.ops.iter().filter(|op| op.is_users()) {
            sentences.push(self.op_sentence(&op.item, axioms));
        }
        sentences
    }

    /// What the module and the user's modules below it import without the help of any unit of the user's.
    fn prelude_imports(&self) -> Vec<String> {
        let is_users = |name: &str| self.depends_on.iter().any(|used| used.name() == name);
        let mut imports = Vec::new();
        let is_module = |definition: &&Rc<Definition>| definition.unit.kind != UnitKind::View;
        for definition in self.depends_on.iter().chain([&self.definition]).filter(is_module) {
            let mut found: Vec<String> = definition.includes.iter().filter(|name| !is_users(name)).cloned().collect();
            let mut unread: Vec<&Expression> = definition.unit.imports.iter().rev().collect();
            while let Some(expression) = unread.pop() {
                match expression {
                    Expression::Sum(summands) => unread.extend(summands.iter().rev()),
                    _ => found.extend(expression_text(expression, &is_users)),
                }
            }
            for import in found {
                if !imports.contains(&import) {
                    imports.push(import);
                }
            }
        }
        imports
    }

    fn op_sentence(&self, op: &Op, new_axioms: &Map<OpId, Axioms>) -> String {
        let id = OpKey::resolve(&op.key(), &self.syntax);
        let mut attributes = Vec::from_iter(op.ctor.then(|| "ctor".to_string()));
        if op.ditto {
            attributes.push("ditto".into());
        } else {
            let axioms = id.and_then(|id| new_axioms.get(&id)).unwrap_or(&op.axioms);
            attributes.extend(self.axiom_attributes(*axioms, id));
            attributes.extend(notation_attributes(op.precedence, &op.gather));
            for (keyword, places) in [("strat", &op.strategy), ("frozen", &op.frozen)] {
                if !places.is_empty() {
                    attributes.push(format!("{keyword} ({})", spaced(places)));
                }
            }
        }
        let mut types: Vec<String> = op.types.iter().map(type_text).collect();
        types.insert(types.len() - 1, "->".into());
        format!("op {} : {}{} .", op.name, types.join(" "), bracketed(&attributes))
    }

    fn axiom_attributes(&self, axioms: Axioms, op: Option<OpId>) -> Vec<String> {
        let flags = [(axioms.assoc, "assoc"), (axioms.comm, "comm"), (axioms.idem, "idem"), (axioms.iter, "iter")];
        let mut attributes: Vec<String> =
            flags.iter().filter(|(is_set, _)| *is_set).map(|&(_, word)| word.into()).collect();
        let store = &self.theory.store;
        if let Some(identity) = op.filter(|_| axioms.has_identity()).and_then(|op| store.identity(op)) {
            let side = match (axioms.left_id, axioms.right_id) {
                (true, false) => "left ",
                (false, true) => "right ",
                _ => "",
            };
            let text = Printer::new(&self.syntax, Naming::user(&[])).elided(store, identity, usize::MAX);
            attributes.push(format!("{side}id: {text}"));
        }
        attributes
    }
}

fn notation_attributes(precedence: Option<usize>, gather: &[Gather]) -> Vec<String> {
    let mut attributes = Vec::from_iter(precedence.map(|precedence| format!("prec {precedence}")));
    let letter = |gather: &Gather| match gather {
        Gather::Lower => "e",
        Gather::Equal => "E",
        Gather::Any => "&",
    };
    if !gather.is_empty() {
        attributes.push(format!("gather ({})", spaced(&gather.iter().map(letter).collect::<Vec<_>>())));
    }
    attributes
}

fn spaced<T: ToString>(items: &[T]) -> String {
    items.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}

fn bracketed(attributes: &[String]) -> String {
    if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(" ")) }
}

fn type_text(name: &TypeName) -> String {
    if name.kind { format!("[{}]", name.sort) } else { name.sort.clone() }
}

/// None if it names a unit of the user's.
fn expression_text(expression: &Expression, is_users: &dyn Fn(&str) -> bool) -> Option<String> {
    let named = |name: &Name| (!is_users(&name.text)).then(|| name.text.clone());
    let inner = |expression: &Expression| expression_text(expression, is_users);
    Some(match expression {
        Expression::Named(name) => named(name)?,
        Expression::Sum(summands) => {
            format!("({})", summands.iter().map(inner).collect::<Option<Vec<_>>>()?.join(" + "))
        }
        Expression::Instance(generic, views) => {
            format!("{}{{{}}}", inner(generic)?, views.iter().map(named).collect::<Option<Vec<_>>>()?.join(", "))
        }
        Expression::Renamed(original, mappings) => {
            let mappings = mappings.iter().map(mapping_text).collect::<Option<Vec<_>>>()?;
            format!("({} * ({}))", inner(original)?, mappings.join(", "))
        }
    })
}

fn mapping_text(mapping: &Mapping) -> Option<String> {
    Some(match mapping {
        Mapping::Sort(from, to) => format!("sort {} to {}", from.text, to.text),
        Mapping::Label(from, to) => format!("label {} to {}", from.text, to.text),
        Mapping::Op(mapping) => {
            let mut from = mapping.from.text.clone();
            if let Some(types) = &mapping.types {
                let names =
                    types.iter().map(|written| TypeName { sort: written.sorts[0].text.clone(), kind: written.kind });
                let mut types: Vec<String> = names.map(|name| type_text(&name)).collect();
                types.insert(types.len() - 1, "->".into());
                from += &format!(" : {}", types.join(" "));
            }
            let attributes = notation_attributes(mapping.attributes.precedence, &mapping.attributes.gather);
            format!("op {from} to {}{}", mapping.to.text, bracketed(&attributes))
        }
        Mapping::Term(_) => return None,
    })
}
