//! Maps the sorts, operators and labels of a presentation: for `* (…)`, for a parameter's copy, and along a view.

use std::rc::Rc;

use super::code::{Code, Instruction, OpKey, TypeName};
use super::presentation::{Atom, Op, Owned, Presentation, Statement};
use super::signature::{backquoted, sort_test, tested_sort};
use crate::syntax::ast::{Attributes, Mapping, Name};
use crate::syntax::{Diagnostic, holes, quoted};
use crate::util::Map;

#[derive(Clone)]
pub enum Target {
    Op(String, Attributes),
    /// Variable `i` stands for argument `i`.
    Term(Code),
}

#[derive(Clone)]
pub struct OpMap {
    pub name: String,
    /// A sort of each kind, if only one of the operators with the name is meant.
    pub sorts: Option<Vec<String>>,
    pub target: Target,
}

#[derive(Clone, Default)]
pub struct Renaming {
    pub sorts: Map<String, String>,
    /// What stands for each parameter in names like `List{X}`.
    pub arguments: Map<String, String>,
    pub ops: Vec<OpMap>,
    pub labels: Map<String, String>,
}

impl Renaming {
    /// Mappings to terms are left to the caller.
    pub fn new(mappings: &[Mapping], source: &Presentation) -> Result<Self, Diagnostic> {
        let mut renaming = Self::default();
        let sort = |name: &Name| match source.has_sort(&name.text) {
            true => Ok(name.text.clone()),
            false => Err(unknown_sort(name, source)),
        };
        for mapping in mappings {
            match mapping {
                Mapping::Sort(from, to) => drop(renaming.sorts.insert(sort(from)?, to.text.clone())),
                Mapping::Label(from, to) => drop(renaming.labels.insert(from.text.clone(), to.text.clone())),
                Mapping::Op { from, types, to, attributes } => {
                    let named = || {
                        source.ops.iter().filter(|op| {
                            op.item.name == from.text
                                && types.as_ref().is_none_or(|types| types.len() == op.item.types.len())
                        })
                    };
                    if named().next().is_none() {
                        let error = Diagnostic::at(from.span, format!("unknown operator {}", quoted(&from.text)));
                        return Err(error.suggest(&from.text, source.ops.iter().map(|op| op.item.name.as_str())));
                    }
                    if named().any(|op| ![0, op.item.types.len() - 1].contains(&holes(&to.text))) {
                        return Err(Diagnostic::at(
                            to.span,
                            format!("{} does not have one underscore for each argument", quoted(&to.text)),
                        ));
                    }
                    let sorts = types
                        .as_ref()
                        .map(|types| types.iter().map(|own| sort(&own.sorts[0])).collect())
                        .transpose()?;
                    renaming.ops.push(OpMap {
                        name: from.text.clone(),
                        sorts,
                        target: Target::Op(to.text.clone(), attributes.clone()),
                    });
                }
                Mapping::Term { .. } => {}
            }
        }
        Ok(renaming)
    }

    pub fn sort(&self, name: &str) -> String {
        if let Some(new) = self.sorts.get(name) {
            return new.clone();
        }
        // A parameter stands between a brace or a comma and a comma or a closing brace.
        let parts = name.split_inclusive(['{', ',', '}']).enumerate().map(|(index, part)| {
            let bare = part.trim_end_matches([',', '}']);
            self.arguments
                .get(bare)
                .filter(|_| index > 0)
                .map_or(part.into(), |argument| format!("{argument}{}", &part[bare.len()..]))
        });
        parts.collect()
    }

    /// A constant may have parameters in its name, as in `nil{X}`.
    fn constant(&self, name: &str) -> String {
        let plain = name.replace('`', "");
        let instance = if self.sorts.contains_key(&plain) { plain.clone() } else { self.sort(&plain) };
        if instance == plain { name.into() } else { backquoted(&instance) }
    }

    pub fn apply(&self, source: &Presentation) -> Presentation {
        let mapper = Mapper { renaming: self, kinds: source.kinds() };
        Presentation {
            parameters: source.parameters.clone(),
            sorts: mapped(&source.sorts, |name| self.sort(name)),
            subsorts: mapped(&source.subsorts, |pair| pair.each_ref().map(|name| self.sort(name))),
            ops: mapped(&source.ops, |op| mapper.op(op).into()),
            statements: mapped(&source.statements, |statement| mapper.statement(statement).into()),
        }
    }

    /// Maps a term of `source`.
    pub fn code(&self, source: &Presentation, code: &Code) -> Code {
        Mapper { renaming: self, kinds: source.kinds() }.code(code)
    }
}

pub fn unknown_sort(name: &Name, presentation: &Presentation) -> Diagnostic {
    let error = Diagnostic::at(name.span, format!("unknown sort {}", quoted(&name.text)));
    error.suggest(&name.text, presentation.sorts.iter().map(|sort| sort.item.as_str()))
}

fn mapped<T>(items: &[Owned<T>], map: impl Fn(&T) -> T) -> Vec<Owned<T>> {
    items
        .iter()
        .map(|owned| Owned {
            item: map(&owned.item),
            role: owned.role.clone(),
            prelude: owned.prelude.clone(),
            span: owned.span,
        })
        .collect()
}

struct Mapper<'a> {
    renaming: &'a Renaming,
    kinds: Map<String, usize>,
}

impl Mapper<'_> {
    fn target<'s>(&self, name: &str, sorts: impl Iterator<Item = &'s String> + Clone) -> Option<&Target> {
        let kinds = |name: &String| self.kinds.get(name);
        let fits = |map: &&OpMap| {
            map.name == name && map.sorts.as_ref().is_none_or(|own| own.iter().map(kinds).eq(sorts.clone().map(kinds)))
        };
        self.renaming.ops.iter().filter(fits).min_by_key(|map| map.sorts.is_none()).map(|map| &map.target)
    }

    fn type_name(&self, name: &TypeName) -> TypeName {
        TypeName { sort: self.renaming.sort(&name.sort), kind: name.kind }
    }

    fn op(&self, op: &Op) -> Op {
        let types = op.types.iter().map(|name| self.type_name(name)).collect();
        let mut new = Op { types, identity: op.identity.as_ref().map(|code| self.code(code)), ..op.clone() };
        if let Some(Target::Op(name, attributes)) = self.target(&op.name, op.types.iter().map(|name| &name.sort)) {
            (new.name, new.precedence, new.gather) = (name.clone(), attributes.precedence, attributes.gather.clone());
        } else if op.types.len() == 1 {
            new.name = self.renaming.constant(&op.name);
        }
        new
    }

    fn statement(&self, statement: &Statement) -> Statement {
        let atoms = statement.atoms.iter().map(|atom| match atom {
            Atom::Equal(left, right) => Atom::Equal(self.code(left), self.code(right)),
            Atom::Match(left, right) => Atom::Match(self.code(left), self.code(right)),
            Atom::HasSort(term, sort) => Atom::HasSort(self.code(term), self.type_name(sort)),
        });
        Statement {
            label: statement.label.as_ref().map(|label| self.renaming.labels.get(label).unwrap_or(label).clone()),
            variables: statement.variables.iter().map(|(name, sort)| (name.clone(), self.type_name(sort))).collect(),
            atoms: atoms.collect(),
            ..*statement
        }
    }

    fn code(&self, code: &Code) -> Code {
        // Where each finished subterm starts in the result.
        let (mut result, mut starts) = (Code::new(), Vec::new());
        for instruction in code {
            let mut instruction = instruction.clone();
            let (key, count) = match &mut instruction {
                Instruction::Variable(_) => (None, 0),
                Instruction::Apply(key, count) => (Some(key), *count),
                Instruction::Tower(key, _) => (Some(key), 1),
                Instruction::Literal(key, _) => (Some(key), 0),
            };
            let own: Vec<usize> = starts.split_off(starts.len() - count);
            starts.push(own.first().copied().unwrap_or(result.len()));
            if let Some(key) = key {
                let name = match self.target(&key.name, key.sorts.iter()) {
                    Some(Target::Term(template)) => {
                        let mut arguments: Vec<Code> = own.iter().rev().map(|&start| result.split_off(start)).collect();
                        arguments.reverse();
                        result.extend(expand(template, arguments, key.sorts.len() - 1));
                        continue;
                    }
                    Some(Target::Op(name, _)) => name.clone(),
                    None if key.sorts.len() == 1 => self.renaming.constant(&key.name),
                    None => {
                        tested_sort(&key.name).map_or(key.name.clone(), |sort| sort_test(&self.renaming.sort(&sort)))
                    }
                };
                *key = Rc::new(OpKey { name, sorts: key.sorts.iter().map(|sort| self.renaming.sort(sort)).collect() });
            }
            result.push(instruction);
        }
        result
    }
}

/// A flattened application has more arguments than the template, and is nested to the right.
fn expand(template: &Code, mut arguments: Vec<Code>, arity: usize) -> Code {
    loop {
        let own = arguments.split_off(arguments.len() - arity);
        let parts = template.iter().flat_map(|instruction| match instruction {
            Instruction::Variable(index) => own[*index].clone(),
            other => vec![other.clone()],
        });
        let instance = parts.collect();
        if arguments.is_empty() {
            return instance;
        }
        arguments.push(instance);
    }
}
