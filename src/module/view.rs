//! A view: a morphism from a theory to a module or another theory, with an entry for all that the theory requires.

use num_traits::One;

use super::code::{Code, Coder, Instruction, OpKey, TypeName};
use super::failure::{Failure, Messages, refuse};
use super::morphism::{Image, Morphism};
use super::presentation::{Kinds, Presentation, Role};
use super::renaming::{Domain, resolve};
use super::signature::{Blame, build};
use crate::budget::{Budget, Limited};
use crate::syntax::ast::{Mapping, TermMapping, Unit};
use crate::syntax::{Clause, Diagnostic, Scope, Shape, Span, Syntax, Token, Unknowns, quoted};
use crate::term::{Store, VarId};

/// One end of a view.
#[derive(Clone)]
pub struct End {
    /// Its name, if it is a theory.
    pub theory: Option<String>,
    pub presentation: Presentation,
}

#[derive(Clone)]
pub struct View {
    /// The name of its source.
    pub theory: String,
    /// The view's parameters are its target's.
    pub target: End,
    pub morphism: Morphism,
}

impl View {
    /// From a theory to itself.
    pub fn identity(theory: String, presentation: Presentation) -> Self {
        let mut morphism = Morphism::on(&presentation);
        complete(&mut morphism, &presentation);
        Self { theory: theory.clone(), target: End { theory: Some(theory), presentation }, morphism }
    }

    /// The view that `unit` declares. `idle` gets the mappings that are about nothing.
    pub fn read(
        unit: &Unit,
        theory: String,
        source: &Presentation,
        target: End,
        idle: &mut Vec<Diagnostic>,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let mut morphism = resolve(&unit.mappings, source, Domain::Requirements, idle)?;
        complete(&mut morphism, source);
        let mut view = Self { theory, target, morphism };
        // Terms can be read only when the sorts of their variables are known to exist.
        view.check_sorts(source, unit.name.span)?;
        view.map_to_terms(unit, source, budget)?;
        view.check_ops(source, unit.name.span)?;
        Ok(view)
    }

    /// The view that goes on along `next`, which takes its target to `presentation`.
    pub fn then(self, next: &Morphism, presentation: Presentation, budget: &Budget) -> Limited<Self> {
        let morphism = self.morphism.then(next, budget)?;
        Ok(Self { theory: self.theory, target: End { theory: self.target.theory, presentation }, morphism })
    }

    fn check_sorts(&self, source: &Presentation, place: Span) -> Result<(), Failure> {
        for sort in source.sorts.iter().filter(|sort| sort.role == Role::Theory) {
            let sort = &sort.item;
            let image = self.morphism.sort(sort);
            if !self.target.presentation.has_sort(&image) {
                let message = format!("the view takes the sort `{sort}` to `{image}`, which its target does not have");
                return refuse(place, message);
            }
        }
        Ok(())
    }

    fn check_ops(&self, source: &Presentation, place: Span) -> Result<(), Failure> {
        let target = &self.target.presentation;
        let kinds = Kinds::of(target);
        for op in source.ops.iter().filter(|op| op.role == Role::Theory) {
            let key = op.item.key();
            if let Some(Image::Term(_)) = self.morphism.image(&key) {
                continue;
            }
            let image = self.morphism.key(&key);
            let mut namesakes = target.ops.iter().filter(|own| own.item.name == image.name);
            if !namesakes.any(|own| kinds.identifies(&image, &own.item.key())) {
                let message = format!(
                    "the view takes the operator `{}` to `{}`, which its target does not have in those kinds",
                    key.name, image.name
                );
                return refuse(place, message);
            }
        }
        Ok(())
    }

    fn map_to_terms(&mut self, unit: &Unit, source: &Presentation, budget: &Budget) -> Result<(), Failure> {
        let mut mappings = Vec::new();
        for mapping in &unit.mappings {
            if let Mapping::Term(mapping) = mapping {
                mappings.push(mapping);
            }
        }
        if mappings.is_empty() {
            return Ok(());
        }
        let reader = TermReader {
            source: syntax_of(source, unit, &Morphism::default(), budget)?,
            target: syntax_of(&self.target.presentation, unit, &self.morphism, budget)?,
            morphism: &self.morphism,
            budget,
        };
        let entries = mappings.into_iter().map(|mapping| reader.entry(mapping)).collect::<Result<Vec<_>, _>>()?;
        // In front, so that they win against mappings by name alone.
        self.morphism.ops.splice(..0, entries);
        Ok(())
    }
}

/// Adds an entry for each requirement that keeps its name, so that a later morphism can move it.
fn complete(morphism: &mut Morphism, theory: &Presentation) {
    for sort in theory.sorts.iter().filter(|sort| sort.role == Role::Theory) {
        morphism.sorts.entry(sort.item.clone()).or_insert_with(|| sort.item.clone());
    }
    for op in theory.ops.iter().filter(|op| op.role == Role::Theory) {
        let key = op.item.key();
        if morphism.image(&key).is_none() {
            morphism.ops.push((key, Image::named(op.item.name.clone())));
        }
    }
}

/// The syntax at one end of the view, in which the view's variables have the sorts that `morphism` gives them.
fn syntax_of(end: &Presentation, view: &Unit, morphism: &Morphism, budget: &Budget) -> Result<Syntax, Failure> {
    let mut aliases = Vec::new();
    for (name, written) in &view.vars {
        aliases.push((name.text.clone(), TypeName { sort: morphism.sort(&written.sorts[0].text), kind: written.kind }));
    }
    let blame = Blame { unit: view.name.span, first_own_op: end.ops.len() };
    let mut messages = Messages::default();
    match build(end, &aliases, blame, &mut messages, budget) {
        Some(built) => Ok(built.syntax),
        None => Err(Failure::Errors(messages.errors)),
    }
}

/// Reads `op f(X, Y) to term T`: the first part in the theory, and the second in the target.
struct TermReader<'a> {
    source: Syntax,
    target: Syntax,
    morphism: &'a Morphism,
    budget: &'a Budget,
}

impl TermReader<'_> {
    fn entry(&self, mapping: &TermMapping) -> Result<(OpKey, Image), Failure> {
        let span = mapping.span;
        let (pattern, formal) = self.term(&self.source, &mapping.from, span, Shape::Term(None))?;
        let Some((key, arguments)) = as_call(&pattern).filter(|(key, _)| key.arity() == formal.variables.len()) else {
            return refuse(span, "the left of `to term` must be one operator on distinct variables");
        };
        // The kind of the result tells overloaded constants apart.
        let range = self.target.sort(&self.morphism.sort(&key.sorts[key.arity()]));
        let shape = Shape::Term(range.map(|sort| self.target.signature.sorts.kind(sort)));
        let (mut template, used) = self.term(&self.target, &mapping.to, span, shape)?;
        for instruction in &mut template {
            let Instruction::Variable(variable) = instruction else { continue };
            let name = &used.variables[*variable].name;
            let Some(place) = arguments.iter().position(|&argument| formal.variables[argument].name == *name) else {
                return refuse(
                    span,
                    format!("the variable {} is not an argument of the mapped operator", quoted(name)),
                );
            };
            *variable = VarId::new(place);
        }
        Ok((key.clone(), Image::Term(template)))
    }

    fn term(&self, syntax: &Syntax, tokens: &[Token], span: Span, shape: Shape) -> Result<(Code, Scope), Diagnostic> {
        let mut store = Store::new(syntax.signature.clone());
        let mut scope = Scope::default();
        let shapes = [shape];
        let clauses = [Clause::one(&shapes)];
        let phrases = syntax.read((tokens, span), &clauses, Unknowns::Refused, &mut store, &mut scope, self.budget)?;
        Ok((Coder::new(syntax).encode(&store, phrases[0].sides[0]), scope))
    }
}

/// The operator and its arguments, if the term is one application to variables.
fn as_call(term: &Code) -> Option<(&OpKey, Vec<VarId>)> {
    let (top, below) = term.split_last()?;
    let key = match top {
        Instruction::Apply(key, count) if *count == key.arity() => key,
        Instruction::Tower(key, count) if count.is_one() => key,
        _ => return None,
    };
    let mut arguments = Vec::new();
    for instruction in below {
        let Instruction::Variable(variable) = instruction else { return None };
        arguments.push(*variable);
    }
    Some((key, arguments))
}
