//! A map from the sorts, operators and labels of one presentation to those of another.
//!
//! A renaming, a parameter's copy of its theory, a view and an instantiation are each a morphism. The names that the
//! user wrote are resolved when it is made, so it holds one entry for each operator that it moves, identified by its
//! kinds in the source. Morphisms compose, and that is all that a view with parameters, or between theories, needs.

use num_traits::ToPrimitive;

use super::code::{Code, Instruction, OpKey, TypeName};
use super::presentation::{Atom, Kinds, Op, Presentation, Statement};
use super::spelling::{Structured, backquoted, sort_test, tested_sort};
use crate::budget::{Budget, Limited};
use crate::syntax::Gather;
use crate::util::{Map, deep};

/// What an operator becomes.
#[derive(Clone)]
pub enum Image {
    /// The operator of this name in the kinds that its own are mapped to.
    Op { name: String, precedence: Option<usize>, gather: Vec<Gather> },
    /// A term of the target, in which variable `i` stands for argument `i`.
    Term(Code),
}

impl Image {
    pub fn named(name: String) -> Self {
        Self::Op { name, precedence: None, gather: Vec::new() }
    }
}

/// What stands for a parameter in names like `List{X}`.
#[derive(Clone)]
pub enum Argument {
    Final(String),
    /// A view to a theory leaves the parameter free: `List{X}` becomes `List{View}{X}`.
    ToTheory(String),
}

#[derive(Clone, Default)]
pub struct Morphism {
    /// Those of the source.
    pub kinds: Kinds,
    pub sorts: Map<String, String>,
    pub arguments: Map<String, Argument>,
    /// The first entry for an operator counts.
    pub ops: Vec<(OpKey, Image)>,
    pub labels: Map<String, String>,
}

impl Morphism {
    /// The one that changes nothing.
    pub fn on(source: &Presentation) -> Self {
        Self { kinds: Kinds::of(source), ..Self::default() }
    }

    /// This one and then `next`, on the sorts and operators that this one has entries for.
    pub fn then(&self, next: &Self, budget: &Budget) -> Limited<Self> {
        let mut both = self.clone();
        for sort in both.sorts.values_mut() {
            *sort = next.sort(sort);
        }
        for (key, image) in &mut both.ops {
            *image = match image {
                Image::Term(template) => Image::Term(next.code(template, budget)?),
                Image::Op { .. } => {
                    let between = self.key(key);
                    next.image(&between).cloned().unwrap_or_else(|| Image::named(next.key(&between).name))
                }
            };
        }
        Ok(both)
    }

    pub fn apply(&self, source: &Presentation, budget: &Budget) -> Limited<Presentation> {
        let mut target = Presentation { parameters: source.parameters.clone(), ..Presentation::default() };
        for sort in &source.sorts {
            target.sorts.push(sort.with(self.sort(&sort.item)));
        }
        for subsort in &source.subsorts {
            target.subsorts.push(subsort.with(subsort.item.each_ref().map(|sort| self.sort(sort))));
        }
        for op in &source.ops {
            target.ops.push(op.with(self.op(&op.item, budget)?.into()));
        }
        for statement in &source.statements {
            target.statements.push(statement.with(self.statement(&statement.item, budget)?.into()));
        }
        for rule in &source.rules {
            target.rules.push(rule.with(self.statement(&rule.item, budget)?.into()));
        }
        target.unread_rules = source.unread_rules.clone();
        Ok(target)
    }

    pub fn sort(&self, name: &str) -> String {
        self.sorts.get(name).cloned().unwrap_or_else(|| self.with_arguments(name))
    }

    pub fn image(&self, key: &OpKey) -> Option<&Image> {
        self.ops.iter().find(|(declared, _)| self.kinds.identifies(key, declared)).map(|(_, image)| image)
    }

    /// The key in the target of an operator that is not mapped to a term.
    pub fn key(&self, key: &OpKey) -> OpKey {
        let name = if let Some(Image::Op { name, .. }) = self.image(key) {
            name.clone()
        } else if key.arity() == 0 {
            self.constant(&key.name)
        } else if let Some(sort) = tested_sort(&key.name) {
            sort_test(&self.sort(&sort))
        } else {
            key.name.clone()
        };
        OpKey { name, sorts: key.sorts.iter().map(|sort| self.sort(sort)).collect() }
    }

    /// Replaces the parameters in a name's braces.
    fn with_arguments(&self, name: &str) -> String {
        let Structured { base, groups } = Structured::of(name);
        let mut instance = String::from(base);
        for group in groups {
            let mut replaced = Vec::new();
            let mut still_free = Vec::new();
            for inner in group {
                match self.arguments.get(inner) {
                    None => replaced.push(deep(|| self.with_arguments(inner))),
                    Some(Argument::Final(argument)) => replaced.push(argument.clone()),
                    Some(Argument::ToTheory(view)) => {
                        replaced.push(view.clone());
                        still_free.push(inner);
                    }
                }
            }
            instance += &format!("{{{}}}", replaced.join(","));
            if !still_free.is_empty() {
                instance += &format!("{{{}}}", still_free.join(","));
            }
        }
        instance
    }

    /// A constant may have parameters in its name, as in `nil{X}`.
    fn constant(&self, name: &str) -> String {
        let plain = name.replace('`', "");
        let instance = self.with_arguments(&plain);
        if instance == plain { name.into() } else { backquoted(&instance) }
    }

    fn type_name(&self, name: &TypeName) -> TypeName {
        TypeName { sort: self.sort(&name.sort), kind: name.kind }
    }

    fn op(&self, op: &Op, budget: &Budget) -> Limited<Op> {
        let key = op.key();
        let mut new = op.clone();
        new.name = self.key(&key).name;
        new.types = op.types.iter().map(|name| self.type_name(name)).collect();
        if let Some(identity) = &op.identity {
            new.identity = Some(self.code(identity, budget)?);
        }
        // The way to write the old name says nothing about the new one.
        if let Some(Image::Op { precedence, gather, .. }) = self.image(&key) {
            new.precedence = *precedence;
            new.gather = gather.clone();
        }
        Ok(new)
    }

    fn statement(&self, statement: &Statement, budget: &Budget) -> Limited<Statement> {
        Ok(Statement {
            label: statement.label.as_ref().map(|label| self.labels.get(label).unwrap_or(label).clone()),
            variables: statement.variables.iter().map(|(name, sort)| (name.clone(), self.type_name(sort))).collect(),
            conclusion: self.atom(&statement.conclusion, budget)?,
            condition: statement.condition.iter().map(|atom| self.atom(atom, budget)).collect::<Limited<_>>()?,
            ..*statement
        })
    }

    fn atom(&self, atom: &Atom, budget: &Budget) -> Limited<Atom> {
        Ok(match atom {
            Atom::Equal(left, right) => Atom::Equal(self.code(left, budget)?, self.code(right, budget)?),
            Atom::Match(left, right) => Atom::Match(self.code(left, budget)?, self.code(right, budget)?),
            Atom::Rewrite(left, right) => Atom::Rewrite(self.code(left, budget)?, self.code(right, budget)?),
            Atom::HasSort(term, sort) => Atom::HasSort(self.code(term, budget)?, self.type_name(sort)),
        })
    }

    fn code(&self, code: &Code, budget: &Budget) -> Limited<Code> {
        let mut result = Code::new();
        // Where each finished subterm starts in the result.
        let mut starts: Vec<usize> = Vec::new();
        for instruction in code {
            budget.tick()?;
            let argument_starts = starts.split_off(starts.len() - instruction.operands());
            starts.push(argument_starts.first().copied().unwrap_or(result.len()));
            let Some(key) = instruction.key() else {
                result.push(instruction.clone());
                continue;
            };
            let Some(Image::Term(template)) = self.image(key) else {
                result.push(instruction.with_key(self.key(key)));
                continue;
            };
            // The arguments are taken back out of the result, and go where the template has its variables.
            let mut arguments: Vec<Code> = argument_starts.iter().rev().map(|&start| result.split_off(start)).collect();
            arguments.reverse();
            for _ in 0..applications(instruction, key) {
                let innermost = arguments.split_off(arguments.len() - key.arity());
                arguments.push(fill(template, &innermost, budget)?);
            }
            debug_assert_eq!(arguments.len(), 1);
            result.extend(arguments.into_iter().flatten());
        }
        Ok(result)
    }
}

/// A tower or a flattened sum stands for several applications of its operator, nested to the right.
fn applications(instruction: &Instruction, key: &OpKey) -> usize {
    match instruction {
        Instruction::Tower(_, count) => count.to_usize().unwrap_or(usize::MAX),
        _ => instruction.operands() - key.arity() + 1,
    }
}

fn fill(template: &Code, arguments: &[Code], budget: &Budget) -> Limited<Code> {
    let mut instance = Code::new();
    for instruction in template {
        match instruction {
            Instruction::Variable(place) => instance.extend_from_slice(&arguments[*place]),
            other => instance.push(other.clone()),
        }
    }
    budget.spend(instance.len())?;
    Ok(instance)
}

#[test]
fn a_view_to_a_theory_leaves_its_parameter_in_braces_of_its_own() {
    let mut morphism = Morphism::default();
    morphism.arguments.insert("X".into(), Argument::ToTheory("Ord".into()));
    morphism.arguments.insert("Y".into(), Argument::Final("Nat".into()));
    assert_eq!(morphism.sort("Map{X,Y}"), "Map{Ord,Nat}{X}");
    assert_eq!(morphism.sort("List{Set{X}}"), "List{Set{Ord}{X}}");
}
